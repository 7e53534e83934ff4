//! Estimators and invariant sets of 100 steps or more, against one sparse program over the states of all steps.
//!
//! That program never forms a power of the map. It is in units of the noise, and the library gets the
//! same loop in units of its own.

use crate::highs::{FREE, Sparse, Terms, terms};
use crate::tools::*;

const STEPS: usize = 100;
/// Of the set's own width.
const ACCURACY: f64 = 1e-6;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Dynamics {
    Stable,
    Unstable,
    NearlySingular,
}

/// A map and its inverse, as T·D·T⁻¹ with rotations in D. The first mode is always stable.
fn map(rng: &mut Rng, dim: usize, dynamics: Dynamics, growth: f64) -> [Matrix; 2] {
    let (mut forward, mut backward, mut i) = (Matrix::eye(dim), Matrix::eye(dim), 0);
    while i < dim {
        let is_last = i + 1 == dim;
        let size = if is_last || i + 2 == dim || rng.between(0, 1) == 0 { 1 } else { 2 };
        let radius = match dynamics {
            Dynamics::Unstable if is_last => growth,
            Dynamics::Unstable if i > 0 => 0.7 + (growth - 0.7) * rng.uniform(),
            Dynamics::NearlySingular if is_last => 10f64.powi(-(rng.between(3, 6) as i32)),
            _ => 0.6 + 0.39 * rng.uniform(),
        };
        let (sin, cos) = (3.0 * rng.uniform()).sin_cos();
        let turn = if size == 1 { array![[cos.signum()]] } else { array![[cos, -sin], [sin, cos]] };
        forward.slice_mut(s![i..i + size, i..i + size]).assign(&(radius * &turn));
        backward.slice_mut(s![i..i + size, i..i + size]).assign(&(&turn.t() / radius));
        i += size;
    }
    let (left, right) = (rng.rotation(dim, dim), rng.rotation(dim, dim));
    let stretch = Vector::from_shape_simple_fn(dim, || 1.0 + 2.0 * rng.uniform());
    let (to, from) = ((&left * &stretch).dot(&right), (&right.t() / &stretch).dot(&left.t()));
    [forward, backward].map(|modes| to.dot(&modes).dot(&from))
}

/// hull(generators·[−1, 1]ⁿ, corners), where either may have no columns. It is about 1 wide.
struct Noise {
    generators: Matrix,
    corners: Matrix,
}

impl Noise {
    fn random(rng: &mut Rng, dim: usize) -> Self {
        let (none, count) = (Matrix::zeros((dim, 0)), rng.between(1, dim + 1));
        let generators = rng.matrix(dim, count) / count as f64;
        let mut corners = rng.matrix(dim, count + 2);
        corners -= &column(&corners.mean_axis(Axis(1)).unwrap());
        match rng.between(0, 3) {
            0 => Self { generators: Matrix::eye(dim), corners: none },
            1 => Self { generators, corners: none },
            2 => Self { generators: none, corners },
            _ => Self { generators: generators.slice_move(s![.., ..count.min(3)]), corners },
        }
    }

    fn set(&self, units: &Vector) -> Polytope {
        let [generators, corners] = [&self.generators, &self.corners].map(|m| m * &column(units));
        match (generators.ncols(), corners.ncols()) {
            (_, 0) => zonotope(&generators),
            (0, _) => points(&corners),
            _ => zonotope(&generators).convex_hull(&points(&corners)).unwrap(),
        }
    }

    fn support(&self, directions: &Matrix) -> Vector {
        let mut support = self.generators.t().dot(directions).abs().sum_axis(Axis(0));
        support.zip_mut_with(&support_of_points(&self.corners, directions), |a, b| *a = a.max(*b));
        support
    }

    fn point(&self, rng: &mut Rng) -> Vector {
        match self.corners.ncols() {
            0 => self.generators.dot(&rng.vector(self.generators.ncols()).clamp(-0.99, 0.99)),
            count => 0.99 * rng.uniform() * &self.corners.column(rng.between(0, count - 1)),
        }
    }

    /// The terms of each coordinate of a point.
    fn written(&self, program: &mut Sparse) -> Vec<Terms> {
        let factors = program.variables(self.generators.ncols(), [-1.0, 1.0]);
        let weights = program.variables(self.corners.ncols(), [0.0, 1.0]);
        let total: Terms = weights.iter().map(|&weight| (weight, 1.0)).collect();
        if factors.is_empty() {
            program.require(total, [1.0; 2]);
        } else if !weights.is_empty() {
            for (&factor, sign) in factors.iter().flat_map(|factor| [(factor, -1.0), (factor, 1.0)])
            {
                program.require([&total[..], &[(factor, sign)]].concat(), [FREE[0], 1.0]);
            }
        }
        let rows = self.generators.rows().into_iter().zip(self.corners.rows());
        rows.map(|(g, v)| [terms(&factors, g), terms(&weights, v)].concat()).collect()
    }
}

/// The library's coordinates are those of the reference times `units`.
struct Scene {
    units: Vector,
    name: String,
}

impl Scene {
    fn new(rng: &mut Rng, dim: usize, unit: f64, name: String) -> Self {
        let is_mixed = rng.between(0, 2) == 0;
        let exponent = |rng: &mut Rng| f64::from(is_mixed) * (6.0 * rng.uniform() - 3.0);
        let units = Vector::from_shape_simple_fn(dim, || unit * 10f64.powf(exponent(rng)));
        Self { units, name: format!("d = {dim}, {name}, mixed units: {is_mixed}") }
    }

    fn map(&self, map: &Matrix) -> Matrix {
        map * &column(&self.units) / &self.units
    }

    fn mapped(&self, set: &Polytope, map: &Matrix) -> Polytope {
        set.linear_map(self.map(map).view()).unwrap()
    }

    fn cube(&self, radius: f64) -> Polytope {
        zonotope(&Matrix::from_diag(&(radius * &self.units)))
    }

    /// The state is inside. Every few steps, a point that is barely beyond the set's box is not.
    fn check_step(&self, set: &Polytope, state: &Vector, step: usize) {
        let (name, dim) = (&self.name, set.dim());
        assert!(holds(set, &(state * &self.units)), "{name}: the state is lost at step {step}");
        if step <= dim + 1 || step.is_multiple_of(10) {
            let axis = Matrix::eye(dim).slice_move(s![.., step % dim..=step % dim]);
            let (values, ends) = set.support_points(beside(&axis, &-&axis).view()).unwrap();
            let beyond = &ends.column(0) + ACCURACY * values.sum() * &axis.column(0);
            assert!(!holds(set, &beyond), "{name}: the slack is too wide at step {step}");
        }
    }

    fn check_end(&self, rng: &mut Rng, set: &Polytope, program: Sparse, state: &[usize]) {
        let dim = set.dim();
        let directions = beside(&rng.matrix(dim, 2), &Matrix::eye(dim).slice_move(s![.., ..2]));
        let directions = beside(&directions, &-&directions);
        let found = set.support((&directions / &column(&self.units)).view()).unwrap();
        let expected = program.support(state, &directions);
        let widths = &expected.slice(s![..4]) + &expected.slice(s![4..]);
        let error = largest(&((found - expected) / concatenate![Axis(0), widths, widths]));
        println!("{}: off by {error:.1e} of the width, k = {}", self.name, set.constraint_count());
        assert!(error <= ACCURACY, "{}: off by {error:e} of the width", self.name);
    }
}

/// Requires next = map·state + shift + added.
fn link(
    program: &mut Sparse,
    next: &[usize],
    map: &Matrix,
    state: &[usize],
    shift: &Vector,
    added: Vec<Terms>,
) {
    for (i, added) in added.into_iter().enumerate() {
        let row = [terms(state, map.row(i)), added, vec![(next[i], -1.0)]].concat();
        program.require(row, [-shift[i]; 2]);
    }
}

fn dynamics(rng: &mut Rng) -> Dynamics {
    [Dynamics::Stable, Dynamics::Unstable, Dynamics::NearlySingular][rng.between(0, 2)]
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Sensors {
    Strips,
    /// Each strip comes as two cuts.
    Halves,
    /// Each row has a new direction, and only one side.
    OneSided,
    /// The rows are equalities.
    Exact,
    /// The error of all coordinates is a zonotope, and the cut an intersection.
    Whole,
}

struct Measurement<'a> {
    sensors: Sensors,
    rows: &'a Matrix,
    error: f64,
    state: &'a Vector,
}

impl Measurement<'_> {
    /// Adds it to the program's variables of the state, and returns what it leaves of the set.
    fn taken(
        &self,
        rng: &mut Rng,
        set: &Polytope,
        units: &Vector,
        (program, variables): (&mut Sparse, &[usize]),
    ) -> Option<Polytope> {
        let &Self { sensors, rows, state, .. } = self;
        let (dim, error) = (set.dim(), self.error * f64::from(sensors != Sensors::Exact));
        if sensors == Sensors::Whole {
            let spread = Noise {
                generators: error * beside(&Matrix::eye(dim), &rows.t().to_owned()),
                corners: Matrix::zeros((dim, 0)),
            };
            let (center, written) = (state + spread.point(rng), spread.written(program));
            link(program, variables, &Matrix::zeros((dim, 0)), &[], &center, written);
            let possible = spread.set(units).translate((center * units).view()).unwrap();
            return set.intersection(&possible, &defaults()).unwrap();
        }
        let measured = rows.dot(state) + error * rng.vector(rows.nrows()).clamp(-0.99, 0.99);
        for (row, y) in rows.rows().into_iter().zip(&measured) {
            let lower = if sensors == Sensors::OneSided { FREE[0] } else { y - error };
            program.require(terms(variables, row), [lower, y + error]);
        }
        let [(a, above), (b, below)] =
            [1.0, -1.0].map(|sign| (sign * rows / units, sign * &measured + error));
        match sensors {
            Sensors::OneSided => cut(set, &a, &above),
            Sensors::Halves => cut(&cut(set, &a, &above)?, &b, &below),
            _ => cut(set, &concatenate![Axis(0), a, b], &concatenate![Axis(0), above, below]),
        }
    }
}

/// X ← (A·X + u + W) ∩ measurements, where the input u keeps the true state near the origin.
fn estimator(rng: &mut Rng, dims: [usize; 2], kinds: &[Sensors]) {
    let (dim, dynamics) = (rng.between(dims[0], dims[1]), dynamics(rng));
    estimator_of(rng, (dim, dynamics, STEPS), kinds);
}

fn estimator_of(
    rng: &mut Rng,
    (dim, dynamics, steps): (usize, Dynamics, usize),
    kinds: &[Sensors],
) {
    let sensors = kinds[rng.between(0, kinds.len() - 1)];
    let count = rng.between(1, dim.div_ceil(4));
    let growth = 1.0 + rng.uniform() * if sensors == Sensors::OneSided { 0.05 } else { 1.0 };
    let ([a, _], mut noise) = (map(rng, dim, dynamics, growth), Noise::random(rng, dim));
    if sensors == Sensors::Exact {
        // Flat noise would leave a single point, which has no width to judge by.
        noise.generators = beside(&noise.generators, &Matrix::eye(dim));
    }
    let (start, error) =
        (10f64.powi(rng.between(0, 6) as i32), 10f64.powi(rng.between(0, 2) as i32 - 1));
    let name = format!("{dynamics:?} estimator, {count} {sensors:?}, from ±{start:e}");
    // The noise is about 0.01 wide for the library.
    let (scene, start) = (Scene::new(rng, dim, 0.01, name), 100.0 * start);
    let mut rows = if rng.between(0, 1) == 0 || sensors == Sensors::Exact {
        rng.matrix(count, dim)
    } else {
        Matrix::eye(dim).slice_move(s![..count, ..])
    };

    let (mut program, added) = (Sparse::default(), noise.set(&scene.units));
    let (mut set, mut state) = (scene.cube(start), 30.0 * rng.vector(dim));
    let mut variables = program.variables(dim, [-start, start]);
    for step in 1..=steps {
        let (input, next) = (10.0 * rng.vector(dim) - a.dot(&state), program.variables(dim, FREE));
        let written = noise.written(&mut program);
        link(&mut program, &next, &a, &variables, &input, written);
        (state, variables) = (a.dot(&state) + &input + noise.point(rng), next);
        set = scene.mapped(&set, &a).minkowski_sum(&added).unwrap();
        set = set.translate((input * &scene.units).view()).unwrap();

        if sensors == Sensors::OneSided {
            rows = rng.matrix(count, dim);
        }
        let measurement = Measurement { sensors, rows: &rows, error, state: &state };
        set = measurement
            .taken(rng, &set, &scene.units, (&mut program, &variables))
            .unwrap_or_else(|| panic!("{}: empty at step {step}", scene.name));
        scene.check_step(&set, &state, step);
    }
    scene.check_end(rng, &set, program, &variables);
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Iteration {
    /// O ← A⁻¹·O ∩ X
    Invariant,
    /// O ← A⁻¹·(O ⊖ W) ∩ X
    Robust,
    /// O ← A⁻¹·(O + U) ∩ X
    Controlled,
}

/// The states that can stay in X, which is a box, and may have some one-sided rows besides.
/// `by_preimage` takes the place of the inverse, and then some maps are singular.
fn invariant_set(rng: &mut Rng, by_preimage: bool) {
    let (dim, dynamics) = (rng.between(2, 12), dynamics(rng));
    let iteration = match rng.between(0, 2) {
        0 if dynamics != Dynamics::Unstable => Iteration::Robust,
        1 if dim <= 6 => Iteration::Controlled,
        _ => Iteration::Invariant,
    };
    let growth = 1.0 + rng.uniform();
    let ([mut a, inverse], noise) = (map(rng, dim, dynamics, growth), Noise::random(rng, dim));
    if by_preimage && iteration != Iteration::Robust && rng.between(0, 2) == 0 {
        a.column_mut(0).fill(0.0);
    }
    let (size, count) = (10f64.powi(rng.between(0, 6) as i32), rng.between(0, 2));
    let name = format!("{dynamics:?} {iteration:?} set, {count} rows, within ±{size:e}");
    let radius = if iteration == Iteration::Robust { 1e4 } else { 10.0 };
    let scene = Scene::new(rng, dim, size / radius, name);
    let rows = concatenate![Axis(0), Matrix::eye(dim), -Matrix::eye(dim), rng.matrix(count, dim)];
    let mut limits = Vector::from_elem(rows.nrows(), radius);
    let allowed = constrained(&(&rows / &scene.units), &limits).unwrap().unwrap();
    let (added, by_rows) = (noise.set(&scene.units), rng.between(0, 1) == 0);

    let (mut set, mut program) = (allowed.clone(), Sparse::default());
    let first = program.variables(dim, FREE);
    let (mut variables, mut normals, origin) = (first.clone(), rows.clone(), Vector::zeros(dim));
    for step in 0..=STEPS {
        for (row, &limit) in rows.rows().into_iter().zip(&limits) {
            program.require(terms(&variables, row), [FREE[0], limit]);
        }
        if step == STEPS {
            break;
        }
        let (next, mut written) = (program.variables(dim, FREE), vec![Terms::new(); dim]);
        if iteration == Iteration::Robust {
            set = set.minkowski_difference(&added, &defaults()).unwrap().unwrap();
            (limits, normals) = (limits - noise.support(&normals.t().to_owned()), normals.dot(&a));
        } else if iteration == Iteration::Controlled {
            set = set.minkowski_sum(&added.scale(-1.0).unwrap()).unwrap();
            written = noise.written(&mut program);
        }
        link(&mut program, &next, &a, &variables, &origin, written);
        variables = next;
        let (image, sides) =
            (|| scene.mapped(&set, &inverse), Vector::from_elem(rows.nrows(), radius));
        set = match (by_preimage, by_rows) {
            (true, _) => set.preimage(scene.map(&a).view(), Some(&allowed), &defaults()).unwrap(),
            (false, true) => cut(&image(), &(&rows / &scene.units), &sides),
            (false, false) => image().intersection(&allowed, &defaults()).unwrap(),
        }
        .unwrap_or_else(|| panic!("{}: empty at step {step}", scene.name));
        scene.check_step(&set, &origin, step + 1);
    }
    scene.check_end(rng, &set, program, &first);
}

#[test]
#[ignore = "needs HiGHS"]
fn an_estimator_holds_the_true_state_and_has_the_support_of_its_whole_history() {
    for_seeds(10, |rng| {
        estimator(rng, [2, 12], &[Sensors::Strips, Sensors::Halves, Sensors::OneSided])
    });
}

#[test]
#[ignore = "needs HiGHS"]
fn so_does_one_with_exact_sensors_or_with_intersections() {
    for_seeds(8, |rng| estimator(rng, [2, 4], &[Sensors::Exact, Sensors::Whole]));
}

#[test]
#[ignore = "needs HiGHS"]
fn so_does_one_whose_rounds_of_pricing_stall() {
    estimator(&mut Rng::new(53), [2, 4], &[Sensors::Exact, Sensors::Whole]);
}

#[test]
#[ignore = "needs HiGHS"]
fn so_do_estimators_of_a_thousand_steps() {
    let cases = [
        (3, Dynamics::Unstable, Sensors::Strips),
        (4, Dynamics::Unstable, Sensors::Exact),
        (5, Dynamics::NearlySingular, Sensors::Strips),
        (6, Dynamics::Unstable, Sensors::Halves),
        (8, Dynamics::Stable, Sensors::Strips),
    ];
    for (seed, (dim, dynamics, sensors)) in (0..).zip(cases) {
        estimator_of(&mut Rng::new(seed), (dim, dynamics, 1000), &[sensors]);
    }
}

#[test]
#[ignore = "needs HiGHS"]
fn an_invariant_set_has_the_support_of_its_whole_future() {
    for_seeds(16, |rng| invariant_set(rng, false));
}

#[test]
#[ignore = "needs HiGHS"]
fn so_does_one_from_preimages() {
    for_seeds(16, |rng| invariant_set(rng, true));
}

#[test]
#[ignore = "needs HiGHS"]
fn so_does_one_whose_rows_turn_parallel_along_three_unstable_modes() {
    invariant_set(&mut Rng::new(546), true);
}
