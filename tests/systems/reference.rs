//! Random systems, and their trajectories by a matrix exponential in well-scaled coordinates.

use crate::tools::*;
pub use mrep::{Inputs, LinearSystem, Map, Polyhedron, Region, Time, Trajectory, Verdict};

/// By scaling and squaring, with Taylor's series.
pub fn exponential(matrix: &Matrix) -> Matrix {
    let halvings = (8.0 * largest(&matrix.abs().sum_axis(Axis(0)))).log2().ceil().max(0.0) as i32;
    let (small, identity) = (matrix / 2f64.powi(halvings), Matrix::eye(matrix.nrows()));
    // Without the identity, squaring keeps the digits of the slow modes.
    let rest = (1..=14)
        .rev()
        .fold(0.0 * &identity, |rest, k| small.dot(&(rest + &identity)) / f64::from(k));
    (0..halvings).fold(rest, |rest, _| 2.0 * &rest + rest.dot(&rest)) + identity
}

pub fn dense(matrix: &Matrix) -> Map {
    Map::dense(matrix.view()).unwrap()
}

pub fn sparse(rows: usize, columns: &[Vec<(usize, f64)>]) -> Map {
    let ends = columns
        .iter()
        .scan(0, |count, column| Some(std::mem::replace(count, *count + column.len())));
    let (indices, values): (Vec<usize>, Vec<f64>) = columns.iter().flatten().copied().unzip();
    let starts: Vec<usize> = ends.chain([values.len()]).collect();
    Map::sparse(rows, columns.len(), &starts, &indices, &values).unwrap()
}

pub fn sparse_of(matrix: &Matrix) -> Map {
    let entries = |column: ArrayView1<f64>| {
        column.iter().copied().enumerate().filter(|e| e.1 != 0.0).collect()
    };
    sparse(matrix.nrows(), &matrix.columns().into_iter().map(entries).collect::<Vec<_>>())
}

pub fn boxed(lower: &[f64], upper: &[f64]) -> Polytope {
    Polytope::from_box(lower.into(), upper.into()).unwrap()
}

pub fn rows(a: &Matrix, b: &Vector) -> Polyhedron {
    Polyhedron::of_inequalities(a.view(), b.view()).unwrap()
}

pub fn within(tolerance: f64) -> Options {
    defaults().with_tolerance(tolerance).unwrap()
}

pub fn most(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(f64::NEG_INFINITY, f64::max)
}

/// A set in the library's units, and points whose hull it is in the reference's.
pub struct Shape {
    pub set: Polytope,
    pub points: Matrix,
}

impl Shape {
    fn random(rng: &mut Rng, units: &Vector) -> Self {
        let (dim, scaled) = (units.len(), |points: &Matrix| points * &column(units));
        let shift = column(&rng.vector(dim)) * [0.0, 1.0, 30.0][rng.between(0, 2)];
        let cloud = |rng: &mut Rng| {
            let count = rng.between(2, 5);
            rng.matrix(dim, count) + &shift
        };
        match rng.between(0, 5) {
            0 => Self { set: points(&scaled(&shift)), points: shift.clone() },
            1 | 2 if dim <= 6 => {
                let radii = rng.vector(dim).mapv(|x| x.max(0.0));
                let corners = cube_corners(dim, -1.0) * &column(&radii) + &shift;
                let ends = scaled(&corners);
                let set = Polytope::from_box(ends.column(0), ends.column(ends.ncols() - 1));
                Self { set: set.unwrap(), points: corners }
            }
            3 => {
                // The hull of a sum and a list.
                let (first, step, other) = (cloud(rng), column(&rng.vector(dim)), cloud(rng));
                let sum = points(&scaled(&first)).minkowski_sum(&zonotope(&scaled(&step))).unwrap();
                let set = sum.convex_hull(&points(&scaled(&other))).unwrap();
                Self { set, points: concatenate![Axis(1), &first + &step, &first - &step, other] }
            }
            4 => {
                // A cut keeps the points on one side, and where their segments to the others cross.
                let (all, normal) = (beside(&cloud(rng), &cloud(rng)), rng.vector(dim));
                let values = normal.dot(&all);
                let (limit, mut kept) = (values.mean().unwrap(), Matrix::zeros((dim, 0)));
                for (inner, &low) in
                    all.columns().into_iter().zip(&values).filter(|it| *it.1 <= limit)
                {
                    kept.push_column(inner).unwrap();
                    for (outer, &high) in
                        all.columns().into_iter().zip(&values).filter(|it| *it.1 > limit)
                    {
                        kept.push_column(
                            (&inner + (limit - low) / (high - low) * (&outer - &inner)).view(),
                        )
                        .unwrap();
                    }
                }
                let row = (normal / units).insert_axis(Axis(0));
                Self {
                    set: cut(&points(&scaled(&all)), &row, &array![limit]).unwrap(),
                    points: kept,
                }
            }
            _ => {
                let cloud = cloud(rng);
                Self { set: points(&scaled(&cloud)), points: cloud }
            }
        }
    }

    pub fn support(&self, directions: &Matrix) -> Vector {
        support_of_points(&self.points, directions)
    }

    fn assert_holds(&self, points: &Matrix) {
        let directions = Rng::new(0).matrix(points.nrows(), 100);
        let excess = most(support_of_points(points, &directions) - self.support(&directions));
        assert!(
            points.ncols() == 0 || excess <= 1e-11 * largest(&self.points),
            "{excess:e} outside"
        );
    }

    pub fn random_point(&self, rng: &mut Rng) -> Vector {
        self.points.column(rng.between(0, self.points.ncols() - 1)).to_owned()
    }
}

/// The library gets the states times `units`, and the inputs times `input_units`.
pub struct Case {
    pub name: String,
    pub a: Matrix,
    pub b: Matrix,
    pub start: Shape,
    pub inputs: Shape,
    pub is_discrete: bool,
    pub is_constant: bool,
    pub to: f64,
    pub units: Vector,
    input_units: Vector,
    pub system: LinearSystem,
}

/// A matrix of some kind, and a duration that shows its motion.
fn dynamics(rng: &mut Rng, dim: usize) -> (&'static str, Matrix, f64) {
    let (noise, turn, identity) = (rng.matrix(dim, dim), rng.rotation(dim, dim), Matrix::eye(dim));
    let rates = Vector::from_shape_simple_fn(dim, || 10f64.powf(3.0 * rng.uniform()));
    match rng.between(0, 6) {
        0 => ("stable", &noise - &noise.t() - 0.3 * noise.dot(&noise.t()), 6.0),
        1 => ("unstable", noise, 3.0),
        2 => ("stiff", -(&turn * &rates).dot(&turn.t()) + 0.5 * noise, 2.0),
        3 => ("oscillating", 3.0 * (&noise - &noise.t()), 8.0),
        4 => {
            ("integrators", Matrix::from_shape_fn((dim, dim), |(i, j)| f64::from(j == i + 1)), 4.0)
        }
        5 => (
            "defective",
            Matrix::from_shape_fn((dim, dim), |(i, j)| f64::from(j == i + 1)) * 2.0 - identity,
            9.0,
        ),
        _ => {
            let weights = 200.0 * (&noise + &noise.t()).mapv(|x| x.max(0.0)) + 1.0;
            let leaks = weights.sum_axis(Axis(0)) + rng.vector(dim).mapv(|x| x.max(0.0));
            ("diffusing", &weights - Matrix::from_diag(&leaks), 3.0)
        }
    }
}

impl Case {
    pub fn random(rng: &mut Rng) -> Self {
        let (dim, is_discrete, is_constant) =
            (rng.between(1, 7), rng.between(0, 4) == 0, rng.between(0, 3) == 0);
        let (kind, mut a, mut to) = dynamics(rng, dim);
        if is_discrete {
            let steps = rng.between(1, 60) as f64;
            (a, to) = (exponential(&(a * to / steps)), steps);
        }
        let (has_inputs, has_b, is_mixed) =
            (rng.between(0, 4) > 0, rng.between(0, 3) > 0, rng.between(0, 2) == 0);
        let count = if has_b { rng.between(1, 3) } else { dim };
        let b =
            f64::from(has_inputs) * if has_b { rng.matrix(dim, count) } else { Matrix::eye(dim) };
        let mut some_units =
            |dim| if is_mixed { rng.units(dim).into_diag() } else { Vector::ones(dim) };
        let (units, own_units) = (some_units(dim), some_units(count));
        let input_units = if has_b { own_units } else { units.clone() };
        let (start, inputs) = (Shape::random(rng, &units), Shape::random(rng, &input_units));
        let map = if rng.between(0, 1) == 0 { dense } else { sparse_of };
        let system = LinearSystem::new(
            &map(&(&a * &column(&units) / &units)),
            (has_inputs && has_b).then(|| map(&(&b * &column(&units) / &input_units))).as_ref(),
            match (has_inputs, is_constant) {
                (false, _) => Inputs::None,
                (true, true) => Inputs::Constant(&inputs.set),
                (true, false) => Inputs::Varying(&inputs.set),
            },
            if is_discrete { Time::Discrete } else { Time::Continuous },
        );
        let name = format!(
            "{kind}, d = {dim}, discrete: {is_discrete}, constant: {is_constant}, mixed: {is_mixed}"
        );
        Self {
            name,
            a,
            b,
            start,
            inputs,
            is_discrete,
            is_constant,
            to,
            units,
            input_units,
            system: system.unwrap(),
        }
    }

    pub fn dim(&self) -> usize {
        self.a.nrows()
    }

    /// A time up to the last.
    pub fn random_time(&self, rng: &mut Rng) -> f64 {
        let time = self.to * rng.uniform();
        if self.is_discrete { time.round() } else { time }
    }

    /// What a time does to the state, and to an input that is held.
    pub fn step(&self, length: f64) -> (Matrix, Matrix) {
        let (dim, all) = (self.dim(), self.dim() + self.b.ncols());
        let mut joint = if self.is_discrete { Matrix::eye(all) } else { Matrix::zeros((all, all)) };
        joint.slice_mut(s![..dim, ..]).assign(&beside(&self.a, &self.b));
        let flow = match self.is_discrete {
            true => (0..length as usize).fold(Matrix::eye(all), |power, _| power.dot(&joint)),
            false => exponential(&(joint * length)),
        };
        (flow.slice(s![..dim, ..dim]).to_owned(), flow.slice(s![..dim, dim..]).to_owned())
    }

    /// The states of a trajectory of the library, which must be admissible.
    pub fn replay(&self, trajectory: &Trajectory) -> Matrix {
        let Trajectory { start, times, inputs } = trajectory;
        assert!(times[0] == 0.0 && times.windows(2).into_iter().all(|t| t[0] < t[1]), "{times}");
        assert_eq!(inputs.dim(), (self.system.input_dim(), times.len() - 1));
        let mut states = column(&(start / &self.units));
        self.start.assert_holds(&states);
        let mut held = Matrix::zeros((self.b.ncols(), inputs.ncols()));
        if inputs.nrows() > 0 {
            held = inputs / &column(&self.input_units);
            self.inputs.assert_holds(&held);
            assert!(!self.is_constant || held.columns().into_iter().all(|u| u == held.column(0)));
        }
        for (k, input) in held.columns().into_iter().enumerate() {
            let (on_state, on_input) = self.step(times[k + 1] - times[k]);
            states
                .push_column((on_state.dot(&states.column(k)) + on_input.dot(&input)).view())
                .unwrap();
        }
        states
    }

    pub fn last_state(&self, trajectory: &Trajectory) -> Vector {
        self.replay(trajectory).column(trajectory.times.len() - 1).to_owned()
    }

    /// The support at the ends of `count` equal steps, with inputs that are held in each. It has a row
    /// for each time. Also returns the size of its terms.
    pub fn on_grid(&self, directions: &Matrix, count: usize) -> (Matrix, f64) {
        let (on_state, on_input) = self.step(self.to / count as f64);
        let (mut adjoint, mut values) =
            (directions.clone(), Matrix::zeros((0, directions.ncols())));
        let (mut gained, mut integral) =
            (Vector::zeros(directions.ncols()), 0.0 * on_input.t().dot(directions));
        let (mut size, mut pushed) = (0.0f64, 0.0);
        for _ in 0..=count {
            let of_inputs =
                if self.is_constant { self.inputs.support(&integral) } else { gained.clone() };
            values.push_row((self.start.support(&adjoint) + of_inputs).view()).unwrap();
            size = size.max(largest(&adjoint) * largest(&self.start.points) + pushed);
            pushed += largest(&adjoint) * largest(&on_input) * largest(&self.inputs.points);
            gained += &self.inputs.support(&on_input.t().dot(&adjoint));
            integral += &on_input.t().dot(&adjoint);
            adjoint = on_state.t().dot(&adjoint);
        }
        (values, size)
    }

    /// The steps of a fine grid.
    pub fn fine(&self) -> usize {
        if self.is_discrete { self.to as usize } else { 2000 }
    }
}
