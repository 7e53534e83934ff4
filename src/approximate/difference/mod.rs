//! A set inside the Minkowski difference P ⊖ W, found without facets.
//!
//! If W lies in a sum of shares tⱼ of P's summands, then what the shares 1 − tⱼ add up to lies in the
//! difference. The shares come from a linear *response* of P's factors to a point of W. Under a cut,
//! the response keeps the equalities, and the limits of the other rows move in by what it does to them.

mod copies;
mod pieces;
mod reserve;
mod response;

use crate::cuts::oracle;
use crate::cuts::row_set::{RowSet, given_rows};
use crate::intersect::difference::{Source, too_large};
use crate::intersect::unless_empty;
use crate::kernel::columns::Columns;
use crate::kernel::vector::{negated, normalize};
use crate::options::Watch;
use crate::solve::rows::Builder;
use crate::solve::tolerance::{ROUNDING, Slack};
use crate::subset::cancel;
use crate::{Error, Options, Polytope, Result};
use reserve::Attempt;

impl Polytope {
    /// A set inside { x : x + other ⊆ self }, found without facets. It errs inward.
    ///
    /// It is the exact difference if this set is given by rows. It is `None` only on proof that the
    /// exact difference is empty. Where it finds neither a point nor that proof, it is an [`Error::Limit`].
    ///
    /// # Errors
    ///
    /// [`Dimension`](crate::Error) if the dimensions differ. `Limit` as above. `Numerical` if the result fails
    /// its check, or a linear program stalls.
    pub fn inner_difference(&self, other: &Self, options: &Options) -> Result<Option<Self>> {
        unless_empty(self.nonempty_inner_difference(other, options))
    }

    /// [`Self::inner_difference`], with the cause of an empty result.
    pub(crate) fn nonempty_inner_difference(
        &self,
        other: &Self,
        options: &Options,
    ) -> Result<Self> {
        self.same_dim(other, "the second polytope")?;
        let watch = &options.start()?;
        let exact = || options.within(watch, |options| self.nonempty_difference(other, options));
        if given_rows(self)?.is_some() {
            return exact();
        }
        let slack =
            Slack::for_cutting(self, 0.0)?.with_rounding_of(&Slack::for_cutting(other, 0.0)?);
        let [taken, whole] = cancel::remainders([other, self], &slack, watch)?
            .unwrap_or_else(|| [other.clone(), self.clone()]);
        let magnitudes: Vec<f64> = slack.rounding.iter().map(|x| x / ROUNDING).collect();
        if taken.basis_count() == 0 {
            return whole.minkowski_sum(&taken.scale(-1.0)?)?.inheriting(&magnitudes);
        }
        let is_rows = RowSet::of(self)?.is_some();
        let checked = |set: Self| {
            self.confirm_difference(set.inheriting(&magnitudes)?, other, options.tolerance(), watch)
        };
        let attempt = match reserve::attempt(&whole, &taken, &slack, watch)? {
            Attempt::Left(set) => match checked(set) {
                Err(Error::Numerical(_)) => Attempt::Failed(Columns::new(self.dim())),
                set => Attempt::Left(set?),
            },
            failed => failed,
        };
        let found = match attempt {
            Attempt::Left(set) if is_rows => return Ok(set),
            Attempt::Left(set) => Some(set),
            Attempt::Failed(_) if is_rows => return exact(),
            Attempt::Failed(directions) => {
                self.refute(other, directions, options.tolerance(), watch)?;
                None
            }
        };
        let better = |options: &Options| copies::better([&whole, &taken], found.as_ref(), options);
        match options.within(watch, better)?.map(checked) {
            None | Some(Err(Error::Numerical(_))) => {}
            Some(best) => return best,
        }
        found.ok_or_else(|| {
            Error::Limit(
                "no point of the difference was found, and no proof that it has none; \
                 the exact difference tells, from the first set's facets"
                    .into(),
            )
        })
    }

    /// It is an [`Error::Empty`] if the other set doesn't fit between this one's supporting planes
    /// along the axes and some more directions.
    fn refute(
        &self,
        other: &Self,
        mut normals: Columns,
        tolerance: f64,
        watch: &Watch,
    ) -> Result<()> {
        let dim = self.dim();
        (0..dim).try_for_each(|j| normals.push_entries((0..dim).map(|i| f64::from(i == j))))?;
        let lengths: Vec<f64> = normals.iter_mut().map(normalize).collect();
        let normals = normals.select((0..lengths.len()).filter(|&j| lengths[j].is_normal()))?;
        let (packed, mut rows) = (self.packed()?, Builder::new(dim)?);
        let [upper, lower] = [normals.data(), &negated(normals.data())]
            .map(|directions| oracle::values(&packed, directions, watch));
        for ((normal, lower), upper) in normals.iter().zip(lower?).zip(upper?) {
            rows.push(normal, [-lower, upper])?;
        }
        match self.eroded(rows.finish(), Source::Programs, other, tolerance, watch) {
            Err(Error::Empty(_)) => Err(too_large()),
            Err(Error::Numerical(_)) | Ok(_) => Ok(()),
            Err(error) => Err(error),
        }
    }
}
