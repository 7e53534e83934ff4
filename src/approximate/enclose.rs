//! The two calls that enclose a set.

use super::fold::fold;
use super::leaves_up;
use super::mean_width::MeanWidth;
use super::slabs::{Slab, Slabs};
use super::whole::Outlined;
use crate::options::Watch;
use crate::polytope::packed::indexed::Indexed;
use crate::polytope::packed::summands::Summands;
use crate::{Error, Options, Polytope, Result, memory};
use ndarray::{Array1, ArrayView1};

impl Polytope {
    /// A set that holds this one and has at most `basis_count` ≥ d basis vectors.
    ///
    /// It is far tighter than [`Self::reduce`], so that a loop can call it at every step. A set
    /// without cuts gives one without, in which point sets and hulls stay whole where that pays. A
    /// cut set may give one with fewer than `basis_count` constraints. A set that is small enough
    /// is returned as it is.
    ///
    /// ```
    /// # use mrep::{Options, Polytope, ndarray::array};
    /// # let options = &Options::default();
    /// let triangle = Polytope::from_vertices(array![[0., 2., 0.], [0., 0., 2.]].view())?;
    /// let square = Polytope::from_box(array![-1., -1.].view(), array![1., 1.].view())?;
    /// let sum = triangle.minkowski_sum(&square)?;
    /// let outer = sum.overapproximate(2, options)?;
    /// assert!(outer.basis_count() <= 2 && sum.is_subset(&outer, options)?);
    /// # Ok::<(), mrep::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Value`](crate::Error) if `basis_count` is below d. `Numerical` if a linear program of a cut set
    /// stalls.
    pub fn overapproximate(&self, basis_count: usize, options: &Options) -> Result<Self> {
        let watch = &self.start_enclosing(basis_count, options)?;
        if self.basis_count() <= basis_count && self.constraint_count() < basis_count {
            return Ok(self.clone());
        }
        self.enclosure(basis_count, watch, |outlined| {
            let (plain, zonotope, ratio) = outlined.narrowest(basis_count)?;
            if !self.is_cut() {
                return Ok(plain);
            }
            let slabs = Slabs::around(self, basis_count - self.dim(), watch)?;
            Ok(match options.within(watch, |options| meet(slabs, basis_count, options))? {
                Some(cut) if outlined.mean_width.ratio(&cut, &zonotope, watch)? < ratio => cut,
                _ => plain,
            })
        })
    }

    /// A zonotope that holds this set and has at most `basis_count` ≥ d generators.
    ///
    /// [`Self::to_zonotope`] gives them at once. A zonotope that is small enough is returned as it is.
    ///
    /// # Errors
    ///
    /// [`Value`](crate::Error) if `basis_count` is below d. `Numerical` if a linear program of a cut set
    /// stalls.
    pub fn enclosing_zonotope(&self, basis_count: usize, options: &Options) -> Result<Self> {
        let watch = &self.start_enclosing(basis_count, options)?;
        self.enclosure(basis_count, watch, |outlined| outlined.zonotope(basis_count)?.to_polytope())
    }

    fn start_enclosing<'a>(&self, basis_count: usize, options: &'a Options) -> Result<Watch<'a>> {
        let dim = self.dim();
        if basis_count < dim {
            return Err(Error::Value(format!(
                "h is {basis_count}, but an enclosure in {dim} dimensions needs {dim} basis vectors"
            )));
        }
        options.start()
    }

    /// Folds a zonotope, and leaves any other set to `general`.
    fn enclosure(
        &self,
        budget: usize,
        watch: &Watch,
        general: impl FnOnce(&Outlined) -> Result<Self>,
    ) -> Result<Self> {
        let packed = self.packed()?;
        let indexed = &Indexed::new(&packed)?;
        let summands = Summands::of(indexed)?;
        let result = if !summands.others.is_empty() {
            let mean_width = &MeanWidth::of(self, watch)?;
            let tops: Vec<usize> = summands.others.iter().map(|other| other.0).collect();
            let outlines = leaves_up::outlines(indexed, &tops, budget, mean_width, watch)?;
            general(&Outlined {
                set: self,
                indexed,
                summands: &summands,
                outlines,
                mean_width,
                watch,
            })?
        } else if self.basis_count() <= budget {
            return Ok(self.clone());
        } else {
            Self::of_summands(&summands.center, &fold(summands.generators, budget, watch)?, [])?
        };
        result.inheriting(self.magnitudes(&packed)?)
    }
}

/// The parallelotope cut by the other slabs, or `None` if the cut fails or is above the budget.
fn meet(slabs: Slabs, budget: usize, options: &Options) -> Result<Option<Polytope>> {
    let Slabs { parallelotope, others } = slabs;
    let (set, dim) = (parallelotope.to_polytope()?, parallelotope.center.len());
    let mut rows = memory::zeros(2 * others.len(), dim, "the slabs")?;
    let mut limits = Array1::zeros(2 * others.len());
    for (k, Slab { normal, lower, upper, .. }) in others.iter().enumerate() {
        rows.row_mut(2 * k).assign(&ArrayView1::from(normal));
        rows.row_mut(2 * k + 1).assign(&-&ArrayView1::from(normal));
        (limits[2 * k], limits[2 * k + 1]) = (*upper, -lower);
    }
    let none = (memory::zeros(0, dim, "the slabs")?, Array1::zeros(0));
    match set.cut(rows.view(), limits.view(), none.0.view(), none.1.view(), options) {
        Ok(cut) => {
            Ok(cut.filter(|cut| cut.basis_count() <= budget && cut.constraint_count() < budget))
        }
        Err(Error::Numerical(_)) => Ok(None),
        Err(error) => Err(error),
    }
}
