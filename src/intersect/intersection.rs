//! The intersection of two sets: the pairs (x₁, x₂) with x₁ − x₂ = 0, as their x₁.

use super::unless_empty;
use super::verify::{self, Ends};
use crate::cuts::make::held::Held;
use crate::cuts::make::restrict::Cutter;
use crate::cuts::row_set::RowSet;
use crate::polytope::packed::intervals;
use crate::solve::rows::Builder;
use crate::solve::tolerance::Slack;
use crate::{Error, Options, Polytope, Result};

impl Polytope {
    /// The points that both sets hold, or `None` if there is none. Nothing is listed.
    ///
    /// It adds d constraints, or the rows of a set that is given by rows. Sets that are apart by less
    /// than the larger of their slacks touch, and meet in their common face.
    ///
    /// ```
    /// # use mrep::{Options, Polytope, ndarray::array};
    /// # let options = &Options::default();
    /// let triangle = Polytope::from_vertices(array![[0., 2., 0.], [0., 0., 2.]].view())?;
    /// let square = Polytope::from_box(array![-1., -1.].view(), array![1., 1.].view())?;
    /// let common = triangle.intersection(&square, options)?.expect("they overlap");
    /// assert!((common.volume(options)? - 1.0).abs() < 1e-12);
    /// # Ok::<(), mrep::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Dimension`](crate::Error) if the dimensions differ. `Numerical` if the result fails its check, or a
    /// linear program stalls.
    pub fn intersection(&self, other: &Self, options: &Options) -> Result<Option<Self>> {
        unless_empty(self.nonempty_intersection(other, options))
    }

    /// [`Self::intersection`], with the cause of an empty result.
    pub(crate) fn nonempty_intersection(&self, other: &Self, options: &Options) -> Result<Self> {
        self.same_dim(other, "the second polytope")?;
        self.meet(other, options).map_err(|error| match error {
            Error::Empty(_) => Error::Empty("the sets have no point in common".into()),
            other => other,
        })
    }

    fn meet(&self, other: &Self, options: &Options) -> Result<Self> {
        let (dim, watch, tolerance) = (self.dim(), &options.start()?, options.tolerance());
        if self.packed()?.same_contents(&*other.packed()?) {
            return Ok(self.clone());
        }
        if let Some(mut first) = Held::of(self)?
            && let Some(mut second) = Held::of(other)?
        {
            // Each row of the second takes a program on those of the first.
            if second.row_count() > first.row_count() {
                std::mem::swap(&mut first, &mut second);
            }
            let (rows, before) = (second.given.merged()?, first.row_count());
            if let Some(set) =
                first.cut((&rows, &second.given.inherited), before, tolerance, watch)?
            {
                return Ok(set);
            }
        }
        let has_tight = self.is_cut() || other.is_cut();
        let slack = |tight| {
            Ok(self.slack(tight, tolerance, watch)?.between(&other.slack(tight, tolerance, watch)?))
        };
        let checked = |result: Self| {
            let ends = Ends::of(&result, watch)?.allowing(&slack(false)?.units);
            [self, other].iter().try_for_each(|set| ends.confirm_within(set, tolerance, watch))?;
            Ok(result)
        };
        let span = |set: &Self| {
            Ok::<_, Error>(
                set.slack(false, 0.0, watch)?
                    .widths()
                    .map(|w| w.max(f64::MIN_POSITIVE).ln())
                    .sum::<f64>(),
            )
        };
        // The result is known to a share of the set that is cut, so the smaller one goes first.
        let sets = if span(other)? < span(self)? { [other, self] } else { [self, other] };
        let mut forms = [RowSet::of(sets[0])?, RowSet::of(sets[1])?];
        let mut sets = sets;
        // Of two sets of rows, the more slanted one keeps its variables. Its rows in space would be
        // nearly parallel where it is thin, and soon lose it in a loop.
        if let [Some(first), Some(second)] = &forms
            && second.slant()? > first.slant()?
        {
            sets.reverse();
            forms.reverse();
        }
        let by_pairs = || {
            let [first, second] = sets.map(|set| set.cheapest_form(watch));
            let mut rows = Builder::new(2 * dim)?;
            for i in 0..dim {
                let row: Vec<f64> =
                    (0..2 * dim).map(|j| f64::from(j == i) - f64::from(j == dim + i)).collect();
                rows.push(&row, [0.0; 2])?;
            }
            let pairs = first?.cartesian_product(&second?)?;
            let equal = pairs.restricted(
                &Cutter::exact(&rows.finish()),
                has_tight,
                |tight| Ok(slack(tight)?.padded(2 * dim)),
                watch,
            )?;
            let result = equal.project(&(0..dim).collect::<Vec<_>>())?;
            // Unless a row was dropped, moved or rebased, the result is its own definition.
            let is_as_defined = result.constraint_count()
                == pairs.constraint_count().saturating_add(dim)
                && result.packed()?.blur() == 0.0
                && intervals::bounds(&*equal.packed()?)? == intervals::bounds(&*pairs.packed()?)?;
            if is_as_defined { Ok(result) } else { checked(result) }
        };
        for (set, cutter) in [(0, 1), (1, 0)] {
            let Some(form) = &forms[cutter] else { continue };
            // A plain zonotope has as many rows as an intersection has constraints, so those only
            // pay if the result is a set of rows.
            let rows = match sets[cutter].is_cut() || forms[set].is_some() {
                _ if let Some(given) = sets[cutter].packed()?.given() => Some(given.merged()?),
                true => form.in_space()?,
                false => form.upright_rows()?,
            };
            if let Some(rows) = rows {
                let cutter = Cutter::of_set(&rows, Slack::for_cutting(sets[cutter], 0.0)?.rounding);
                let cut =
                    sets[set].cheapest_form(watch)?.restricted(&cutter, has_tight, slack, watch);
                return verify::or_else(cut.and_then(checked), by_pairs);
            }
        }
        by_pairs()
    }
}
