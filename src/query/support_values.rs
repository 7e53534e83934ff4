//! The support function h(c) = max { c·x : x ∈ P }, and what follows from it directly.

use crate::cuts::oracle;
use crate::kernel::columns::Columns;
use crate::options::Watch;
use crate::polytope::packed::form::Packed;
use crate::polytope::packed::long_box::LongBox;
use crate::support::panel::Root;
use crate::support::{batch, of_sides};
use crate::{Options, Polytope, Result, input, memory};
use ndarray::{Array1, Array2, ArrayView1, ArrayView2, ArrayViewMut2};
use std::borrow::Cow;
use std::sync::Arc;

/// What a support value is computed from.
enum Form<'a> {
    Box(Cow<'a, LongBox>),
    Packed(Arc<Packed>),
}

impl Polytope {
    /// max { c·x : x ∈ self } for each column c of `directions`, in O(d) a stored vector each.
    ///
    /// Each cut takes a linear program besides. Its value comes from multipliers, and errs upward.
    ///
    /// ```
    /// # use mrep::{Polytope, ndarray::array};
    /// let triangle = Polytope::from_vertices(array![[0., 2., 0.], [0., 0., 2.]].view())?;
    /// assert_eq!(triangle.support(array![[1., -1.], [3., -1.]].view())?, array![6., 0.]);
    /// # Ok::<(), mrep::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Dimension`](crate::Error) if a size doesn't fit. `Value` for an entry that is not finite, or if a
    /// value overflows. `Numerical` if a linear program of a cut set stalls.
    pub fn support(&self, directions: ArrayView2<f64>) -> Result<Array1<f64>> {
        Ok(match self.checked(directions)? {
            (Form::Box(long), all) => of_sides::values(long.sides(), &all, &Watch::idle())?,
            (Form::Packed(packed), all) => values(&packed, &all)?,
        }
        .into())
    }

    /// [`Self::support`] as a call that reports its progress and can be cancelled.
    ///
    /// # Errors
    ///
    /// Those of [`Self::support`].
    pub fn support_with(
        &self,
        directions: ArrayView2<f64>,
        options: &Options,
    ) -> Result<Array1<f64>> {
        Ok(match self.checked(directions)? {
            (Form::Box(long), all) => of_sides::values(long.sides(), &all, &options.start()?)?,
            (Form::Packed(packed), all) => oracle::values(&packed, &all, &options.start()?)?,
        }
        .into())
    }

    /// [`Self::support_points`] as a call that reports its progress and can be cancelled.
    ///
    /// # Errors
    ///
    /// Those of [`Self::support_points`].
    pub fn support_points_with(
        &self,
        directions: ArrayView2<f64>,
        options: &Options,
    ) -> Result<(Array1<f64>, Array2<f64>)> {
        let ((form, all), watch) = (self.checked(directions)?, &options.start()?);
        finite(match form {
            Form::Box(long) => of_sides::values_and_points(long.sides(), &all, watch)?,
            Form::Packed(packed) => oracle::values_and_points(&packed, &all, watch)?,
        })
    }

    fn checked<'a>(&self, directions: ArrayView2<'a, f64>) -> Result<(Form<'_>, Cow<'a, [f64]>)> {
        let directions = input::matrix("directions", directions, self.dim())?;
        if let Some(long) = self.long_box()? {
            return Ok((Form::Box(long), directions));
        }
        let packed = self.packed()?;
        packed.check_products(&[self], &directions, "directions")?;
        Ok((Form::Packed(packed), directions))
    }

    /// The support in each direction, and for each a corner of the set that attains it.
    ///
    /// Where a whole face attains it, the corner need not be an extreme point.
    ///
    /// # Errors
    ///
    /// Those of [`Self::support`].
    pub fn support_points(
        &self,
        directions: ArrayView2<f64>,
    ) -> Result<(Array1<f64>, Array2<f64>)> {
        if self.is_cut() {
            return self.support_points_with(directions, &Options::default());
        }
        finite(match self.checked(directions)? {
            (Form::Box(long), all) => {
                of_sides::values_and_points(long.sides(), &all, &Watch::idle())?
            }
            (Form::Packed(packed), all) => batch::points(&packed, &all)?,
        })
    }

    /// The support of n sets in m directions, as an m×n matrix. Shared parts are computed once.
    ///
    /// # Errors
    ///
    /// Those of [`Self::support`].
    pub fn support_many(sets: &[&Self], directions: ArrayView2<f64>) -> Result<Array2<f64>> {
        Self::support_many_with(sets, directions, &Options::default())
    }

    /// [`Self::support_many`] as a call that reports its progress and can be cancelled.
    ///
    /// # Errors
    ///
    /// Those of [`Self::support_many`].
    pub fn support_many_with(
        sets: &[&Self],
        directions: ArrayView2<f64>,
        options: &Options,
    ) -> Result<Array2<f64>> {
        let mut result = memory::zeros(directions.ncols(), sets.len(), "the support values")?;
        Many::new(sets, directions)?.write(result.view_mut(), options)?;
        Ok(result)
    }

    /// The lower and upper corner of the smallest axis-aligned box around the set.
    ///
    /// # Errors
    ///
    /// [`Numerical`](crate::Error) if a linear program of a cut set stalls.
    pub fn bounds(&self) -> Result<(Array1<f64>, Array1<f64>)> {
        self.bounds_with(&Options::default())
    }

    /// [`Self::bounds`] as a call that reports its progress and can be cancelled.
    ///
    /// # Errors
    ///
    /// Those of [`Self::bounds`].
    pub fn bounds_with(&self, options: &Options) -> Result<(Array1<f64>, Array1<f64>)> {
        let watch = &options.start()?;
        let (lower, upper): (Vec<f64>, Vec<f64>) = match self.long_box()? {
            Some(long) => long.sides().iter().map(|&ends| <(f64, f64)>::from(ends)).unzip(),
            None => oracle::bounds(&*self.packed()?, watch)?,
        };
        Ok((lower.into(), upper.into()))
    }

    /// The b′ for which { x : Ax ≤ b′ } is the Pontryagin difference { x : Ax ≤ b } ⊖ self.
    ///
    /// That difference holds the x for which x + self lies within the halfspaces. It may be empty.
    ///
    /// # Errors
    ///
    /// Those of [`Self::support`].
    pub fn erode_halfspaces(&self, a: ArrayView2<f64>, b: ArrayView1<f64>) -> Result<Array1<f64>> {
        self.erode_halfspaces_with(a, b, &Options::default())
    }

    /// [`Self::erode_halfspaces`] as a call that reports its progress and can be cancelled.
    ///
    /// # Errors
    ///
    /// Those of [`Self::erode_halfspaces`].
    pub fn erode_halfspaces_with(
        &self,
        a: ArrayView2<f64>,
        b: ArrayView1<f64>,
        options: &Options,
    ) -> Result<Array1<f64>> {
        input::size("A", "columns", a.ncols(), self.dim())?;
        let b = input::vector("b", b, a.nrows())?;
        input::matrix("A", a, a.nrows())?;
        let normals = input::matrix("A", a.t(), self.dim())?;
        let packed = self.packed()?;
        packed.check_products(&[self], &normals, "A")?;
        let mut reached = memory::zeros(a.nrows(), 1, "the support values")?;
        let root = [(packed.root(), 0)];
        values_of_roots(&packed, &root, &normals, reached.view_mut(), &options.start()?)?;
        let mut eroded = reached.into_raw_vec_and_offset().0;
        eroded.iter_mut().zip(b.iter()).for_each(|(x, b)| *x = b - *x);
        input::no_overflow("b_eroded", &eroded)?;
        Ok(eroded.into())
    }
}

fn values(packed: &Packed, directions: &[f64]) -> Result<Vec<f64>> {
    if packed.is_cut() {
        oracle::values(packed, directions, &Watch::idle())
    } else {
        batch::values(packed, directions)
    }
}

fn values_of_roots(
    packed: &Packed,
    roots: &[Root],
    directions: &[f64],
    result: ArrayViewMut2<f64>,
    watch: &Watch,
) -> Result<()> {
    if packed.is_cut() {
        oracle::values_of_roots(packed, roots, directions, result, watch)
    } else {
        batch::watched_values_of_roots(packed, roots, directions, result, watch)
    }
}

fn finite((values, points): (Vec<f64>, Columns)) -> Result<(Array1<f64>, Array2<f64>)> {
    input::no_overflow("a support point", points.data())?;
    Ok((values.into(), points.into_array()))
}

/// A checked question about many sets, whose answer can be written where it is needed.
pub(crate) struct Many {
    /// `None` if there is nothing to compute.
    packed: Option<Packed>,
    roots: Vec<Root>,
    directions: Vec<f64>,
}

impl Many {
    pub fn new(sets: &[&Polytope], directions: ArrayView2<f64>) -> Result<Self> {
        let dim = input::dimension(directions.nrows())?;
        for (at, set) in sets.iter().enumerate() {
            if set.dim() != dim {
                input::size(&format!("sets[{at}]"), "dimensions", set.dim(), dim)?;
            }
        }
        memory::check(8.0 * sets.len() as f64 * directions.ncols() as f64, "the support values")?;
        let directions =
            Columns::copied(dim, &input::matrix("directions", directions, dim)?)?.into_data();
        if sets.is_empty() || directions.is_empty() {
            return Ok(Self { packed: None, roots: Vec::new(), directions });
        }
        let (packed, mut roots) = Polytope::pack_together(sets)?;
        packed.check_products(sets, &directions, "directions")?;
        roots.sort_unstable();
        Ok(Self { packed: Some(packed), roots, directions })
    }

    /// `result` is column-major, with a row for each direction and a column for each set.
    pub fn write(&self, result: ArrayViewMut2<f64>, options: &Options) -> Result<()> {
        let watch = options.start()?;
        self.packed.as_ref().map_or(Ok(()), |packed| {
            values_of_roots(packed, &self.roots, &self.directions, result, &watch)
        })
    }
}
