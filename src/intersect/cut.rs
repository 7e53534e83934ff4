//! A set cut by halfspaces and hyperplanes.

use super::unless_empty;
use crate::boundary::{Search, vertices};
use crate::cuts::make::draft::Draft;
use crate::cuts::make::held::Held;
use crate::cuts::make::presolve::{self, Side};
use crate::cuts::make::restrict::Cutter;
use crate::cuts::make::{missed, redundant};
use crate::options::Watch;
use crate::route::Route;
use crate::solve::rows::Builder;
use crate::{Error, Options, Polytope, Result};
use ndarray::{ArrayView1, ArrayView2, Axis};
use std::borrow::Cow;

/// A set with more constraints than this, in few dimensions, is cut as the chain of its vertices.
/// Hulls of its images would otherwise multiply them at each crossing of a guard.
const MANY_CONSTRAINTS: usize = 24;
const FEW_DIMENSIONS: usize = 4;
/// That is given up if the list takes more bytes than this for each constraint.
const BYTES_A_CONSTRAINT: usize = 1 << 13;

impl Polytope {
    /// The points of this set with a·x ≤ b and ae·x = be, or `None` if there is none.
    ///
    /// Nothing is listed: the result keeps the rows as [constraints](Self::constraint_count), but for
    /// those that the set already meets. Rows that miss the set by less than its slack touch it.
    /// A b of +∞ is no bound.
    ///
    /// # Errors
    ///
    /// [`Dimension`](crate::Error) if a size doesn't fit. `Value` for NaN, or an infinite entry outside b.
    /// `Numerical` if a linear program stalls.
    pub fn cut(
        &self,
        a: ArrayView2<f64>,
        b: ArrayView1<f64>,
        ae: ArrayView2<f64>,
        be: ArrayView1<f64>,
        options: &Options,
    ) -> Result<Option<Self>> {
        unless_empty(self.nonempty_cut((a, b), (ae, be), options))
    }

    /// [`Self::cut`] by the one halfspace normal·x ≤ limit.
    ///
    /// ```
    /// # use mrep::{Options, Polytope, ndarray::array};
    /// let square = Polytope::from_box(array![-1., -1.].view(), array![1., 1.].view())?;
    /// let half = square.cut_by_halfspace(array![1., 1.].view(), 0.0, &Options::default())?;
    /// assert!((half.expect("it has points").support(array![[2.], [1.]].view())?[0] - 1.0).abs() < 1e-12);
    /// assert!(square.cut_by_halfspace(array![1., 1.].view(), -3.0, &Options::default())?.is_none());
    /// # Ok::<(), mrep::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`Self::cut`].
    pub fn cut_by_halfspace(
        &self,
        normal: ArrayView1<f64>,
        limit: f64,
        options: &Options,
    ) -> Result<Option<Self>> {
        let (a, b) = (normal.insert_axis(Axis(0)), ArrayView1::from(std::slice::from_ref(&limit)));
        self.cut(a, b, a.split_at(Axis(0), 0).0, b.split_at(Axis(0), 0).0, options)
    }

    /// [`Self::cut`], with the cause of an empty result.
    pub(crate) fn nonempty_cut(
        &self,
        inequalities: (ArrayView2<f64>, ArrayView1<f64>),
        equalities: (ArrayView2<f64>, ArrayView1<f64>),
        options: &Options,
    ) -> Result<Self> {
        let shape = |(a, b): (ArrayView2<f64>, ArrayView1<f64>)| (a.dim(), b.len());
        let shapes = [shape(inequalities), shape(equalities)];
        let is_halfspace = shapes == [((1, self.dim()), 1), ((0, self.dim()), 0)];
        let (watch, tolerance) = (&options.start()?, options.tolerance());
        if let Some(held) = Held::of(self)? {
            let rows = Builder::of(self.dim(), inequalities, equalities)?;
            let before = held.row_count();
            if let Some(set) = held.cut((&rows, &[]), before, tolerance, watch)? {
                Route::HeldRows.take();
                return Ok(set);
            }
        }
        let side = match is_halfspace.then(|| inequalities.0.row(0)) {
            Some(row) => {
                let normal = row.to_slice().map_or_else(|| row.to_vec().into(), Cow::Borrowed);
                presolve::side(self, (&normal, inequalities.1[0]), tolerance, watch)?
            }
            None => Side::Unknown,
        };
        if !matches!(side, Side::Unknown) {
            Route::Presolve.take();
        }
        let rows = match side {
            Side::Inside => return Ok(self.clone()),
            Side::Outside => return Err(missed()),
            Side::Both | Side::Unknown => Builder::of(self.dim(), inequalities, equalities)?,
        };
        let count = self.constraint_count();
        // Beyond a few rows, it pays to look for redundant ones.
        let is_due = count >= MANY_CONSTRAINTS && redundant::is_due(count, count.saturating_add(1));
        if matches!(side, Side::Both)
            && !is_due
            && self.is_one_cut()?
            && let Some(draft) = Draft::of(self, &rows, &[0.0], &mut false, watch)?
        {
            return draft.into_set();
        }
        let set = self.cheapest_form(watch)?;
        set.restricted(
            &Cutter::exact(&rows),
            self.is_cut(),
            |tight| self.slack(tight, tolerance, watch),
            watch,
        )
    }

    /// The same set, as its vertices where those are fewer than the constraints of its several cuts.
    ///
    /// The list has no tolerance, so it is as accurate as the set's own points are.
    pub(super) fn cheapest_form(&self, watch: &Watch) -> Result<Self> {
        let count = self.constraint_count();
        if count <= MANY_CONSTRAINTS || self.dim() > FEW_DIMENSIONS || self.is_one_cut()? {
            return Ok(self.clone());
        }
        Route::Vertices.take();
        let listed = Search::new(self, 0.0, watch).and_then(|mut search| {
            search.limit = search.limit.min(count.saturating_mul(BYTES_A_CONSTRAINT));
            vertices::chain(self, &search)
        });
        match listed {
            Err(Error::Limit(_) | Error::Numerical(_)) => Ok(self.clone()),
            chain => chain,
        }
    }
}
