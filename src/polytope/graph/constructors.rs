//! The constructors of point sets and zonotopes.

use crate::kernel::columns::Columns;
use crate::kernel::vector::{Total, max_abs};
use crate::polytope::Polytope;
use crate::polytope::packed::counts::Counts;
use crate::polytope::packed::form::Packed;
use crate::polytope::packed::given::Given;
use crate::polytope::packed::long_box::{LONG, LongBox, center_and_radius};
use crate::polytope::packed::steps::{Step, narrow};
use crate::{Error, Result, input};
use ndarray::{ArrayView1, ArrayView2};

impl Polytope {
    /// The convex hull of the columns v₁ … vₙ, as the chain ⟨vₙ, [v₁−v₂, …, vₙ₋₁−vₙ], Lₙ₋₁⟩.
    ///
    /// It takes O(nd), and keeps the order and every point, extreme or not.
    ///
    /// ```
    /// # use mrep::{Polytope, ndarray::array};
    /// let triangle = Polytope::from_vertices(array![[0., 2., 0.], [0., 0., 2.]].view())?;
    /// assert_eq!((triangle.dim(), triangle.basis_count()), (2, 2));
    /// # Ok::<(), mrep::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Empty`](crate::Error) if there are no columns. `Dimension` if there are no rows. `Value` for an entry
    /// that is not finite.
    pub fn from_vertices(vertices: ArrayView2<f64>) -> Result<Self> {
        let dim = input::dimension(vertices.nrows())?;
        if vertices.ncols() == 0 {
            return Err(Error::Empty("vertices has no columns, so the set is empty".into()));
        }
        Self::of_points(Columns::copied(dim, &input::matrix("vertices", vertices, dim)?)?)
    }

    /// The chain ⟨s, B, Lₕ⟩, which starts at s and walks B from its last column to its first.
    ///
    /// # Errors
    ///
    /// [`Dimension`](crate::Error) if a size doesn't fit. `Value` for an entry that is not finite, or if the
    /// set overflows.
    pub fn from_chain(start: ArrayView1<f64>, basis: ArrayView2<f64>) -> Result<Self> {
        let dim = input::dimension(start.len())?;
        let basis = input::matrix("B", basis, dim)?;
        let mut total = Total::new(input::vector("s", start, dim)?.len());
        let mut points = Columns::zeros(dim, basis.len() / dim + 1, "the chain")?;
        let start = start.to_vec();
        let steps = std::iter::once(&start[..]).chain(basis.chunks_exact(dim).rev());
        for (step, point) in steps.zip(points.iter_mut().rev()) {
            total.add(1.0, step);
            total.write(point);
        }
        Self::of_computed_points(points)
    }

    /// The zonotope center + generators · [−1, 1]ʰ.
    ///
    /// ```
    /// # use mrep::{Options, Polytope, ndarray::array};
    /// # let options = &Options::default();
    /// let hexagon = Polytope::from_zonotope(array![0., 0.].view(), array![[1., 0., 1.], [0., 1., 1.]].view())?;
    /// assert_eq!(hexagon.vertices(options)?.ncols(), 6);
    /// # Ok::<(), mrep::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Dimension`](crate::Error) if a size doesn't fit. `Value` for an entry that is not finite, or if the
    /// set overflows.
    pub fn from_zonotope(center: ArrayView1<f64>, generators: ArrayView2<f64>) -> Result<Self> {
        let dim = input::dimension(center.len())?;
        let generators = input::matrix("generators", generators, dim)?;
        let mut vectors = Columns::with_capacity(dim, generators.len() / dim + 1, "the zonotope")?;
        vectors.push(&input::vector("center", center, dim)?)?;
        vectors.push(&generators)?;
        Self::of_zonotope(vectors)
    }

    /// The Minkowski sum of the segments from `starts[:, i]` to `ends[:, i]`.
    ///
    /// # Errors
    ///
    /// [`Dimension`](crate::Error) if a size doesn't fit. `Value` for an entry that is not finite, or if the
    /// set overflows.
    pub fn from_segments(starts: ArrayView2<f64>, ends: ArrayView2<f64>) -> Result<Self> {
        let dim = input::dimension(starts.nrows())?;
        input::size("ends", "columns", ends.ncols(), starts.ncols())?;
        let starts = input::matrix("starts", starts, dim)?;
        let ends = input::matrix("ends", ends, dim)?;
        let mut vectors = Columns::zeros(dim, 1, "the zonotope")?;
        let mut center = Total::new(dim);
        for (start, end) in starts.chunks_exact(dim).zip(ends.chunks_exact(dim)) {
            center.add(0.5, start);
            center.add(0.5, end);
            vectors.push_entries(start.iter().zip(end).map(|(a, b)| b / 2.0 - a / 2.0))?;
        }
        center.write(&mut vectors[0]);
        Self::of_zonotope(vectors)
    }

    /// The axis-aligned box between two corners. A coordinate of width 0 takes no basis vector.
    ///
    /// It takes O(d) memory, and so do its support, bounds, containment, translation, scaling,
    /// projection and bytes. Its image under k rows takes O(kd). Anything else may write out its d² entries.
    ///
    /// ```
    /// # use mrep::{Polytope, ndarray::array};
    /// let square = Polytope::from_box(array![-1., -1.].view(), array![1., 1.].view())?;
    /// assert_eq!(square.bounds()?, (array![-1., -1.], array![1., 1.]));
    /// # Ok::<(), mrep::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Dimension`](crate::Error) if a size doesn't fit. `Value` for an entry that is not finite. `Empty` if a
    /// lower end is above its upper.
    pub fn from_box(lower: ArrayView1<f64>, upper: ArrayView1<f64>) -> Result<Self> {
        let dim = input::dimension(lower.len())?;
        let lower = input::vector("lower", lower, dim)?;
        let upper = input::vector("upper", upper, dim)?;
        let sides = lower.iter().zip(&*upper).map(|(&a, &b)| [a, b]).collect();
        if dim >= LONG && lower != upper {
            uncrossed(&lower, &upper)?;
            return Self::of_long_box(LongBox::of_sides(sides)?);
        }
        Self::of_box(&lower, &upper)?.holding(Given::of_box(sides))
    }

    pub(crate) fn of_sides(sides: &[[f64; 2]]) -> Result<Self> {
        let end = |end: usize| sides.iter().map(|ends| ends[end]).collect::<Vec<_>>();
        Self::of_box(&end(0), &end(1))
    }

    pub(crate) fn of_box(lower: &[f64], upper: &[f64]) -> Result<Self> {
        let dim = lower.len();
        uncrossed(lower, upper)?;
        let wide = (0..dim).filter(|&i| lower[i] < upper[i]);
        let mut vectors = Columns::zeros(dim, wide.clone().count() + 1, "the box")?;
        vectors[0].copy_from_slice(lower);
        for (column, i) in wide.enumerate() {
            (vectors[0][i], vectors[column + 1][i]) = center_and_radius([lower[i], upper[i]]);
        }
        Self::of_zonotope(vectors)
    }

    /// The chain of at least one finite point.
    pub(crate) fn of_points(points: Columns) -> Result<Self> {
        let (count, overflow_bound) = (points.len(), max_abs(points.data()));
        let packed = Packed::new(vec![Step::Points(narrow(count)?)], points);
        Self::leaf(packed, Counts::chain(count), overflow_bound)
    }

    /// The chain of at least one point, which may have overflowed.
    pub(crate) fn of_computed_points(points: Columns) -> Result<Self> {
        input::no_overflow("the result", points.data())?;
        Self::of_points(points)
    }

    /// The zonotope whose centre is the first vector, and whose generators are the others.
    pub(crate) fn of_zonotope(vectors: Columns) -> Result<Self> {
        input::no_overflow("the result", &vectors[0])?;
        let count = vectors.len();
        if count == 1 {
            return Self::of_points(vectors);
        }
        let overflow_bound = count as f64 * max_abs(vectors.data());
        let packed = Packed::new(vec![Step::zonotope(count - 1)?], vectors);
        Self::leaf(packed, Counts::zonotope(count - 1), overflow_bound)
    }

    /// center + generators · [−1, 1]ʰ + Σ others
    pub(crate) fn of_summands(
        center: &[f64],
        generators: &Columns,
        others: impl IntoIterator<Item = Result<Self>>,
    ) -> Result<Self> {
        let mut vectors = Columns::copied(center.len(), center)?;
        vectors.push(generators.data())?;
        let mut others = others.into_iter();
        let needless = generators.is_empty() && center.iter().all(|&x| x == 0.0);
        let first = needless.then(|| others.next()).flatten();
        let first = first.unwrap_or_else(|| Self::of_zonotope(vectors))?;
        others.try_fold(first, |sum, other| sum.minkowski_sum(&other?))
    }
}

fn uncrossed(lower: &[f64], upper: &[f64]) -> Result<()> {
    match (0..lower.len()).find(|&i| lower[i] > upper[i]) {
        Some(i) => Err(Error::Empty(format!(
            "lower[{i}] = {:?} is above upper[{i}] = {:?}, so the box is empty",
            lower[i], upper[i]
        ))),
        None => Ok(()),
    }
}
