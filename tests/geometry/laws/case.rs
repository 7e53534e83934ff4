//! A set under test, with a measure that owes nothing to the library's slack.

use mrep::ndarray::{Array1, Array2, Axis, concatenate, s};
use mrep::{Options, Polytope, Result};

pub type Matrix = Array2<f64>;
pub type Vector = Array1<f64>;
pub type Law = (&'static str, fn(&Case) -> Result<bool>);

/// An error counts from this share of the set's own width,
const OF_WIDTH: f64 = 1e-6;
/// plus this share of the largest number that went into it, as a common face is known no better.
const OF_REACH: f64 = 1e-11;
/// A point has no width of its own, so it gets this share of the sets that it was cut from.
const OF_POINT: f64 = 1e-8;
/// A coordinate is flat if it is less than this many margins wide.
const FLAT: f64 = 1e3;
/// The directions besides the axes.
const SLANTED: usize = 12;

#[derive(Clone)]
pub struct Case {
    pub set: Polytope,
    pub dim: usize,
    pub options: Options,
    pub lower: Vector,
    pub upper: Vector,
    /// The error that is allowed along each coordinate, and that plus the width.
    pub margins: Vector,
    pub sizes: Vector,
    /// The axes, some other directions and the opposites of all, with the support and its points.
    pub directions: Matrix,
    pub values: Vector,
    pub corners: Matrix,
    pub middle: Vector,
    /// A hull around 0 of a twentieth of the set's size, and within its affine hull.
    pub small: Polytope,
    /// A box of three times the set's size.
    pub around: Polytope,
}

impl Case {
    /// `reach` is the largest coordinate of the sets that this one was cut from.
    pub fn of(set: &Polytope, reach: f64, options: &Options) -> Result<Self> {
        let (dim, (lower, upper)) = (set.dim(), set.bounds_with(options)?);
        let reach = lower.iter().chain(&upper).fold(reach, |most, x| x.abs().max(most));
        let is_point = (&upper - &lower).iter().all(|&width| width < OF_POINT * reach);
        let margins =
            OF_WIDTH * (&upper - &lower) + if is_point { OF_POINT } else { OF_REACH } * reach;
        let sizes = &upper - &lower + &margins;
        let mut half =
            concatenate![Axis(1), Matrix::eye(dim), noise(dim, SLANTED)] / column(&sizes);
        // A row that weighs a flat coordinate as much as the others would cut by its rounding errors.
        let flat: Vec<usize> = (0..dim).filter(|&i| sizes[i] < FLAT * margins[i]).collect();
        flat.iter().filter(|_| flat.len() < dim).for_each(|&i| half[[i, dim]] = 0.0);
        let directions = concatenate![Axis(1), half, -&half];
        let (values, corners) = set.support_points_with(directions.view(), options)?;
        let spokes = &corners - &corners.slice(s![.., ..1]);
        let middle = spokes.mean_axis(Axis(1)).expect("there are corners") + corners.column(0);
        let spokes = 0.05 * (&corners.slice(s![.., ..dim + 2]) - column(&middle));
        let small = Polytope::from_vertices(spokes.view())?;
        let around = Polytope::from_box((&lower - &sizes).view(), (&upper + &sizes).view())?;
        let (set, options) = (set.clone(), options.clone());
        Ok(Self {
            set,
            dim,
            options,
            lower,
            upper,
            margins,
            sizes,
            directions,
            values,
            corners,
            middle,
            small,
            around,
        })
    }

    /// Whether its widths are too near to its rounding for a tenth of them to count.
    pub fn is_point(&self) -> bool {
        (0..self.dim).all(|i| self.is_flat(i))
    }

    pub fn is_flat(&self, axis: usize) -> bool {
        self.sizes[axis] < FLAT * self.margins[axis]
    }

    /// The error that is allowed in each direction.
    pub fn allowed(&self) -> Vector {
        self.directions.abs().t().dot(&self.margins)
    }

    pub fn support_of(&self, other: &Polytope) -> Result<Vector> {
        other.support_with(self.directions.view(), &self.options)
    }

    pub fn is_at_most(&self, values: &Vector, limits: &Vector) -> bool {
        (values - limits - self.allowed()).iter().all(|&excess| excess <= 0.0)
    }

    pub fn agree(&self, values: &Vector, others: &Vector) -> bool {
        self.is_at_most(values, others) && self.is_at_most(others, values)
    }

    pub fn holds(&self, other: &Polytope) -> Result<bool> {
        Ok(self.is_at_most(&self.support_of(other)?, &self.values))
    }

    pub fn lies_in(&self, other: &Polytope) -> Result<bool> {
        Ok(self.is_at_most(&self.values, &self.support_of(other)?))
    }

    pub fn equals(&self, other: &Polytope) -> Result<bool> {
        Ok(self.agree(&self.support_of(other)?, &self.values))
    }

    /// The same for a result that may be empty.
    pub fn is(&self, other: Option<Polytope>) -> Result<bool> {
        other.map_or(Ok(false), |other| self.equals(&other))
    }

    pub fn holds_points(&self, points: &Matrix) -> Result<bool> {
        self.holds(&Polytope::from_vertices(points.view())?)
    }

    /// Whether two points are within some margins of each other.
    pub fn are_near(&self, one: &Vector, other: &Vector, margins: f64) -> bool {
        ((one - other) / &self.margins).iter().all(|share| share.abs() <= margins)
    }

    /// The set scaled about its middle.
    pub fn scaled(&self, factor: f64) -> Result<Polytope> {
        self.set.scale(factor)?.translate(((1.0 - factor) * &self.middle).view())
    }

    /// The first direction that is no axis.
    pub fn slanted(&self) -> Vector {
        self.directions.column(self.dim).to_owned()
    }

    /// The two sides of a plane through its middle, unless one comes out empty.
    pub fn halves(&self) -> Result<Option<[Polytope; 2]>> {
        let half = |sign: f64| {
            let a = sign * self.slanted();
            self.set.cut_by_halfspace(a.view(), a.dot(&self.middle), &self.options)
        };
        Ok(half(1.0)?.zip(half(-1.0)?).map(Into::into))
    }
}

/// Fixed numbers from −1 to 1, in general position.
pub fn noise(rows: usize, cols: usize) -> Matrix {
    Matrix::from_shape_fn((rows, cols), |(i, j)| (((2 + i + 7 * j) as f64).powi(2)).sin())
}

pub fn column(vector: &Vector) -> Matrix {
    vector.clone().insert_axis(Axis(1))
}

pub fn length(vector: &Vector) -> f64 {
    vector.dot(vector).sqrt()
}

/// A table of laws under their own names.
macro_rules! named {
    ($($law:ident),* $(,)?) => { &[$((stringify!($law), $law)),*] };
}
pub(crate) use named;
