//! A polyhedron is its rows, exactly as they were given.

use crate::cuts::row_set::given_rows;
use crate::kernel::columns::Columns;
use crate::kernel::vector::negated;
use crate::options::Watch;
use crate::rows::active_set::ActiveSet;
use crate::{Halfspaces, Options, Polytope, Result, input, memory};
use ndarray::{ArrayView1, ArrayView2};
use std::sync::Arc;

/// The set { x : A·x ≤ b, Ae·x = be }, which may be empty or unbounded. It never changes.
///
/// Its slack belongs to each row: the tolerance times the range of a·x over the set that is tested
/// against it, plus the rounding of a·x − b and of any linear program. A point or an unbounded set
/// gets the rounding alone. Its own width never counts.
///
/// ```
/// use mrep::{Options, Polyhedron, ndarray::array};
///
/// // The position is within ±1, and the speed is free.
/// let strip = Polyhedron::of_inequalities(array![[1., 0.], [-1., 0.]].view(), array![1., 1.].view())?;
/// let values = strip.support(array![[2., 0.], [0., 1.]].view(), &Options::default())?;
/// assert_eq!(values, array![2.0, f64::INFINITY]);
/// # Ok::<(), mrep::Error>(())
/// ```
#[derive(Clone)]
pub struct Polyhedron {
    pub(super) inequalities: Arc<RowList>,
    pub(super) equalities: Arc<RowList>,
}

/// Normals, each with a limit.
#[derive(Clone)]
pub(crate) struct RowList {
    pub normals: Columns,
    pub limits: Vec<f64>,
}

impl RowList {
    pub fn new(dim: usize) -> Self {
        Self { normals: Columns::new(dim), limits: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.limits.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = (&[f64], f64)> + Clone {
        self.normals.iter().zip(self.limits.iter().copied())
    }

    pub fn push(&mut self, normal: &[f64], limit: f64) -> Result<()> {
        self.normals.push(normal)?;
        memory::push(&mut self.limits, limit, "the rows")
    }

    pub fn of<'a>(dim: usize, rows: impl IntoIterator<Item = (&'a [f64], f64)>) -> Result<Self> {
        let mut list = Self::new(dim);
        rows.into_iter().try_for_each(|(normal, limit)| list.push(normal, limit))?;
        Ok(list)
    }

    pub fn views(&self) -> (ArrayView2<'_, f64>, ArrayView1<'_, f64>) {
        let shape = (self.len(), self.normals.dim());
        let normals = ArrayView2::from_shape(shape, self.normals.data()).expect("the sizes agree");
        (normals, self.limits[..].into())
    }
}

impl Polyhedron {
    /// The set { x : a·x ≤ b, ae·x = be }. It only checks the numbers. A b of +∞ is no bound.
    ///
    /// # Errors
    ///
    /// [`Dimension`](crate::Error::Dimension) if the sizes disagree, and [`Value`](crate::Error::Value)
    /// for any other entry that is not finite.
    pub fn new(
        a: ArrayView2<f64>,
        b: ArrayView1<f64>,
        ae: ArrayView2<f64>,
        be: ArrayView1<f64>,
    ) -> Result<Self> {
        let dim = input::dimension(a.ncols())?;
        memory::check(8.0 * dim as f64, "a point")?;
        input::size("Ae", "columns", ae.ncols(), dim)?;
        let normals = |name: &str, a: ArrayView2<f64>| {
            // This order of the checks names a bad entry by its row and then its column.
            input::matrix(name, a, a.nrows())?;
            Columns::copied(dim, &input::matrix(name, a.t(), dim)?)
        };
        Ok(Self::of_lists(
            RowList { normals: normals("A", a)?, limits: input::limits("b", b, a.nrows())?.into() },
            RowList {
                normals: normals("Ae", ae)?,
                limits: input::vector("be", be, ae.nrows())?.into(),
            },
        ))
    }

    /// [`Self::new`] without equalities.
    ///
    /// # Errors
    ///
    /// Those of [`Self::new`].
    pub fn of_inequalities(a: ArrayView2<f64>, b: ArrayView1<f64>) -> Result<Self> {
        let none = RowList::new(input::dimension(a.ncols())?);
        Self::new(a, b, none.views().0, none.views().1)
    }

    /// The rows of a polytope that is given by rows, such as a box. Of any other it lists the
    /// [halfspaces](Polytope::halfspaces), and has their errors.
    ///
    /// # Errors
    ///
    /// Those of [`Polytope::halfspaces`], unless the set is given by rows.
    pub fn of(set: &Polytope, options: &Options) -> Result<Self> {
        let rows = match set.packed()?.given() {
            Some(given) => Some(given.rows()?),
            None => given_rows(set)?,
        };
        let Some(rows) = rows else {
            let Halfspaces { a, b, ae, be } = set.halfspaces(options)?;
            return Self::new(a.view(), b.view(), ae.view(), be.view());
        };
        let [mut inequalities, mut equalities] = [0; 2].map(|_| RowList::new(set.dim()));
        for (normal, [lower, upper]) in rows.iter() {
            if lower == upper {
                equalities.push(normal, upper)?;
                continue;
            }
            for (normal, limit) in [(normal, upper), (&negated(normal), 0.0 - lower)] {
                if limit < f64::INFINITY {
                    inequalities.push(normal, limit)?;
                }
            }
        }
        Ok(Self::of_lists(inequalities, equalities))
    }

    pub(super) fn of_lists(inequalities: RowList, equalities: RowList) -> Self {
        Self { inequalities: inequalities.into(), equalities: equalities.into() }
    }

    /// The dimension d of the space.
    pub fn dim(&self) -> usize {
        self.inequalities.normals.dim()
    }

    /// A and b, as they were given and in their order.
    pub fn inequalities(&self) -> (ArrayView2<'_, f64>, ArrayView1<'_, f64>) {
        self.inequalities.views()
    }

    /// Ae and be, likewise.
    pub fn equalities(&self) -> (ArrayView2<'_, f64>, ArrayView1<'_, f64>) {
        self.equalities.views()
    }

    /// Every row that bounds anything as an inequality, with each equality as two.
    pub(crate) fn sides(&self) -> Result<RowList> {
        let bounding = self.inequalities.iter().filter(|row| row.1.is_finite());
        let mut sides = RowList::of(self.dim(), bounding)?;
        for (normal, value) in self.equalities.iter() {
            sides.push(normal, value)?;
            sides.push(&negated(normal), 0.0 - value)?;
        }
        Ok(sides)
    }

    pub(super) fn normals(&self) -> impl Iterator<Item = &[f64]> {
        self.equalities.normals.iter().chain(self.inequalities.normals.iter())
    }

    /// The linear program on its equalities alone.
    pub(super) fn affine_program<'a>(&self, watch: &'a Watch<'a>) -> Result<ActiveSet<'a>> {
        let mut program = ActiveSet::new(self.dim(), self.normals(), watch)?;
        for (normal, value) in self.equalities.iter() {
            program.push_equality(normal, value)?;
        }
        Ok(program)
    }

    pub(super) fn program<'a>(&self, watch: &'a Watch<'a>) -> Result<ActiveSet<'a>> {
        let mut program = self.affine_program(watch)?;
        for (index, (normal, limit)) in self.inequalities.iter().enumerate() {
            watch.tick_at(index)?;
            program.push(normal, limit)?;
        }
        Ok(program)
    }
}

impl std::fmt::Debug for Polyhedron {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut text = f.debug_struct("Polyhedron");
        text.field("dim", &self.dim()).field("inequalities", &self.inequalities.len());
        text.field("equalities", &self.equalities.len()).finish()
    }
}
