//! Random inputs and comparisons.

pub use mrep::ndarray::{Array1, Array2, ArrayView1, Axis, array, concatenate, s};
pub use mrep::{Error, Options, Polytope};
use rand::{RngExt, SeedableRng};

pub type Matrix = Array2<f64>;
pub type Vector = Array1<f64>;

pub struct Rng(rand_xoshiro::Xoshiro256PlusPlus);

impl Rng {
    pub fn new(seed: u64) -> Self {
        Self(SeedableRng::seed_from_u64(seed))
    }

    pub fn between(&mut self, least: usize, most: usize) -> usize {
        self.0.random_range(least..=most)
    }

    pub fn uniform(&mut self) -> f64 {
        self.0.random()
    }

    pub fn matrix(&mut self, rows: usize, cols: usize) -> Matrix {
        Matrix::from_shape_simple_fn((rows, cols), || {
            (0..3).map(|_| 2.0 * self.uniform() - 1.0).sum()
        })
    }

    pub fn vector(&mut self, dim: usize) -> Vector {
        self.matrix(dim, 1).column(0).to_owned()
    }

    /// Integers from −most to most.
    pub fn grid(&mut self, rows: usize, cols: usize, most: usize) -> Matrix {
        Matrix::from_shape_simple_fn((rows, cols), || {
            self.between(0, 2 * most) as f64 - most as f64
        })
    }

    /// A matrix with orthonormal columns.
    pub fn rotation(&mut self, rows: usize, cols: usize) -> Matrix {
        let mut q = self.matrix(rows, cols);
        for j in 0..cols {
            for k in (0..j).chain(0..j) {
                let earlier = q.column(k).to_owned();
                let along = earlier.dot(&q.column(j));
                q.column_mut(j).scaled_add(-along, &earlier);
            }
            let length = length(q.column(j));
            q.column_mut(j).mapv_inplace(|x| x / length);
        }
        q
    }

    /// A diagonal matrix whose entries are up to 1e9 apart.
    pub fn units(&mut self, dim: usize) -> Matrix {
        Matrix::from_diag(&Vector::from_shape_simple_fn(dim, || {
            10f64.powf(9.0 * self.uniform() - 4.0)
        }))
    }

    pub fn shuffled(&mut self, points: &Matrix) -> Matrix {
        let mut order: Vec<usize> = (0..points.ncols()).collect();
        (1..order.len()).for_each(|j| order.swap(j, self.between(0, j)));
        points.select(Axis(1), &order)
    }

    /// The sum of `count` sets of `size` points each.
    pub fn sum(&mut self, dim: usize, count: usize, size: usize) -> Polytope {
        let sets = (0..count).map(|_| points(&self.matrix(dim, size)));
        sets.reduce(|a, b| a.minkowski_sum(&b).unwrap()).unwrap()
    }
}

/// Runs a test for each seed, and names the seed that fails.
pub fn for_seeds(count: u64, test: impl Fn(&mut Rng)) {
    for_numbered_seeds(count, |_, rng| test(rng));
}

pub fn for_numbered_seeds(count: u64, test: impl Fn(u64, &mut Rng)) {
    struct Naming(u64);
    impl Drop for Naming {
        fn drop(&mut self) {
            if std::thread::panicking() {
                eprintln!("failed with seed {}", self.0);
            }
        }
    }
    let factor = std::env::var("MREP_CASES").map_or(1.0, |text| text.parse().unwrap());
    let only = std::env::var("MREP_SEED").ok().map(|text| text.parse().unwrap());
    for seed in only.map_or(0..f64::ceil(count as f64 * factor) as u64, |seed| seed..seed + 1) {
        let _naming = Naming(seed);
        test(seed, &mut Rng::new(seed));
    }
}

pub fn defaults() -> Options {
    Options::default()
}

pub fn points(columns: &Matrix) -> Polytope {
    Polytope::from_vertices(columns.view()).unwrap()
}

/// The matrix whose columns are the given points.
pub fn columns<const D: usize>(list: &[[f64; D]]) -> Matrix {
    Matrix::from_shape_fn((D, list.len()), |(i, j)| list[j][i])
}

pub fn column(vector: &Vector) -> Matrix {
    vector.clone().insert_axis(Axis(1))
}

pub fn beside(a: &Matrix, b: &Matrix) -> Matrix {
    concatenate![Axis(1), *a, *b]
}

pub fn zonotope(generators: &Matrix) -> Polytope {
    Polytope::from_zonotope(Vector::zeros(generators.nrows()).view(), generators.view()).unwrap()
}

pub fn cube(dim: usize) -> Polytope {
    let ones = Vector::ones(dim);
    Polytope::from_box((-&ones).view(), ones.view()).unwrap()
}

/// All of {low, 1}^count, as columns.
pub fn cube_corners(count: usize, low: f64) -> Matrix {
    Matrix::from_shape_fn((count, 1 << count), |(i, j)| if j >> i & 1 == 1 { 1.0 } else { low })
}

/// The definition of the M- and Z-representation, at each column of `factors`.
pub fn by_definition(
    start: &Vector,
    basis: &Matrix,
    exponents: &Matrix,
    factors: &Matrix,
) -> Matrix {
    let monomials = Matrix::from_shape_fn((basis.ncols(), factors.ncols()), |(i, j)| {
        factors.column(j).iter().zip(exponents.column(i)).map(|(a, &e)| a.powi(e as i32)).product()
    });
    basis.dot(&monomials) + column(start)
}

pub fn support_of_points(points: &Matrix, directions: &Matrix) -> Vector {
    points.t().dot(directions).fold_axis(Axis(0), f64::NEG_INFINITY, |a, &b| a.max(b))
}

pub fn length(vector: ArrayView1<f64>) -> f64 {
    let most = largest(vector).max(f64::MIN_POSITIVE);
    most * vector.iter().map(|x| (x / most).powi(2)).sum::<f64>().sqrt()
}

pub fn largest<'a>(values: impl IntoIterator<Item = &'a f64>) -> f64 {
    values
        .into_iter()
        .fold(0.0, |most, x| if x.is_nan() { f64::INFINITY } else { x.abs().max(most) })
}

/// The least that the slack is at the default tolerance: that of a set of given points.
pub fn least_slack(set: &Polytope) -> Vector {
    let (lower, upper) = set.bounds().unwrap();
    let (rounding, reach) = (64.0 * f64::EPSILON, largest(lower.iter().chain(&upper)));
    let own = Vector::from_shape_fn(set.dim(), |i| lower[i].abs().max(upper[i].abs()));
    1e-9 * (&upper - &lower)
        + rounding * own.mapv(|own| if own <= rounding * reach { reach } else { own })
}

/// The most that the slack is, when every coordinate has gone into every other.
pub fn slack(set: &Polytope) -> Vector {
    let (lower, upper) = set.bounds().unwrap();
    1e-9 * (&upper - &lower) + 64.0 * f64::EPSILON * largest(lower.iter().chain(&upper))
}

pub fn holds(set: &Polytope, point: &Vector) -> bool {
    set.contains(column(point).view(), &defaults()).unwrap()[0]
}

#[track_caller]
pub fn assert_close<'a>(
    actual: impl IntoIterator<Item = &'a f64>,
    expected: impl IntoIterator<Item = &'a f64>,
    relative: f64,
) {
    let (actual, expected): (Vec<f64>, Vec<f64>) =
        (actual.into_iter().copied().collect(), expected.into_iter().copied().collect());
    assert_eq!(actual.len(), expected.len());
    let errors: Vec<f64> = actual.iter().zip(&expected).map(|(a, e)| a - e).collect();
    let (error, size) = (largest(&errors), largest(&expected));
    assert!(error <= relative * size, "off by {error:e} in values up to {size:e}");
}

/// The set has the support function of the points' hull, in 200 directions.
#[track_caller]
pub fn assert_hull_of(set: &Polytope, points: &Matrix) {
    let directions = Rng::new(7).matrix(set.dim(), 200);
    let (actual, expected) =
        (set.support(directions.view()).unwrap(), support_of_points(points, &directions));
    assert_close(actual.iter().chain([&1.0]), expected.iter().chain([&1.0]), 1e-12);
}

/// The sets have the same support function within the slack, in 200 directions.
#[track_caller]
pub fn assert_same_set(actual: &Polytope, expected: &Polytope) {
    let slack = slack(expected) + f64::MIN_POSITIVE;
    let directions = Rng::new(7).matrix(slack.len(), 200) / column(&(&slack / largest(&slack)));
    // From the points, which keep their digits where operands cancel and the values don't.
    let [a, b] = [actual, expected].map(|set| set.support_points(directions.view()).unwrap().1);
    let errors = ((a - b) * &directions).sum_axis(Axis(0));
    let share = largest(&(errors / directions.abs().t().dot(&slack)));
    if share > 1.0 {
        for s in [actual, expected] {
            eprintln!("{:?}\n{:?}\n{:?}", s, s.bounds(), s.to_basis());
        }
    }
    assert!(share <= 1.0, "the supports differ by {share} times the slack");
}

/// The two lists have the same points, in any order.
#[track_caller]
pub fn assert_same_points(actual: &Matrix, expected: &Matrix, within: f64) {
    assert_eq!(actual.dim(), expected.dim());
    for (from, to) in [(actual, expected), (expected, actual)] {
        for point in from.columns() {
            let same = |other: ArrayView1<f64>| {
                point.iter().zip(other).all(|(a, b)| (a - b).abs() <= within)
            };
            assert!(to.columns().into_iter().any(same), "{point} is in one list only");
        }
    }
}

/// No rows in `dim` dimensions.
pub fn no_rows(dim: usize) -> (Matrix, Vector) {
    (Matrix::zeros((0, dim)), Vector::zeros(0))
}

/// The points with a·x ≤ b.
#[track_caller]
pub fn cut(set: &Polytope, a: &Matrix, b: &Vector) -> Option<Polytope> {
    let (ae, be) = no_rows(set.dim());
    set.cut(a.view(), b.view(), ae.view(), be.view(), &defaults()).unwrap()
}

/// The points with ae·x = be.
#[track_caller]
pub fn slice(set: &Polytope, ae: &Matrix, be: &Vector) -> Option<Polytope> {
    let (a, b) = no_rows(set.dim());
    set.cut(a.view(), b.view(), ae.view(), be.view(), &defaults()).unwrap()
}

pub fn constrained(a: &Matrix, b: &Vector) -> Result<Option<Polytope>, Error> {
    let (ae, be) = no_rows(a.ncols());
    Polytope::from_constraints(a.view(), b.view(), ae.view(), be.view(), &defaults())
}

pub fn support(set: &Polytope, direction: &Vector) -> f64 {
    set.support(column(direction).view()).unwrap()[0]
}
