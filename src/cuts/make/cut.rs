//! A set cut by halfspaces and hyperplanes.

use super::unless_empty;
use crate::boundary::{Search, vertices};
use crate::cuts::make::draft::Draft;
use crate::cuts::row_set::{RowSet, given_rows};
use crate::kernel::vector::negated;
use crate::options::Watch;
use crate::solve::oracle;
use crate::solve::rows::{Builder, Rows};
use crate::solve::tolerance::Slack;
use crate::{Error, Options, Polytope, Result};
use ndarray::{ArrayView1, ArrayView2};

/// Up to this many rows, a linear program each finds those that a cut set already meets.
const MOST_TESTED: usize = 16;
/// A set with more constraints than this, in few dimensions, is cut as the chain of its vertices.
/// Hulls of its images would otherwise multiply them at each crossing of a guard.
const MANY_CONSTRAINTS: usize = 24;
const FEW_DIMENSIONS: usize = 4;
/// That is given up if the list takes more bytes than this for each constraint.
const BYTES_A_CONSTRAINT: usize = 1 << 13;
/// The list is this much finer than the tolerance, so that a thousand in a row stay within it.
const FINER: f64 = 1e-3;

impl Polytope {
    /// The points of this set with a·x ≤ b and ae·x = be, or `None` if there is none.
    ///
    /// Nothing is listed: the result keeps the rows as [constraints](Self::constraint_count), but for
    /// those that the set already meets. Rows that miss the set by less than its slack touch it.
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

    /// [`Self::cut`], with the cause of an empty result.
    pub(crate) fn nonempty_cut(
        &self,
        inequalities: (ArrayView2<f64>, ArrayView1<f64>),
        equalities: (ArrayView2<f64>, ArrayView1<f64>),
        options: &Options,
    ) -> Result<Self> {
        let rows = Builder::of(self.dim(), inequalities, equalities)?;
        let (watch, tolerance) = (&options.start()?, options.tolerance());
        let set = self.cheapest_form(tolerance, watch)?;
        set.restricted(
            &set.binding(rows, watch)?,
            self.is_cut(),
            |tight| self.slack(tight, tolerance, watch),
            watch,
        )
    }

    /// The slack, or one that is no smaller and takes no linear program.
    pub(super) fn slack(&self, tight: bool, tolerance: f64, watch: &Watch) -> Result<Slack> {
        if tight { Slack::of(self, tolerance, watch) } else { Slack::before_cuts(self, tolerance) }
    }

    /// The same set, as its vertices where those are fewer than its constraints.
    pub(super) fn cheapest_form(&self, tolerance: f64, watch: &Watch) -> Result<Self> {
        let count = self.constraint_count();
        if count <= MANY_CONSTRAINTS || self.dim() > FEW_DIMENSIONS || RowSet::of(self)?.is_some() {
            return Ok(self.clone());
        }
        let mut search = Search::new(self, FINER * tolerance, watch)?;
        search.limit = search.limit.min(count.saturating_mul(BYTES_A_CONSTRAINT));
        match vertices::chain(self, &search) {
            Err(Error::Limit(_) | Error::Numerical(_)) => Ok(self.clone()),
            chain => chain,
        }
    }

    /// The rows without the limits that this set's constraints already keep it within.
    fn binding(&self, mut rows: Rows, watch: &Watch) -> Result<Rows> {
        if !self.is_cut() || rows.len() > MOST_TESTED {
            return Ok(rows);
        }
        let (packed, slack) = (self.packed()?, Slack::before_cuts(self, 0.0)?);
        crate::query::support::check_products(
            &packed,
            self.magnitude(),
            rows.normals.data(),
            "the rows",
        )?;
        let mut oracle = oracle::Oracle::new(&packed, watch)?;
        let mut point = vec![0.0; self.dim()];
        for (normal, limits) in rows.normals.iter().zip(&mut rows.limits) {
            let mut met = [true; 2];
            for (end, direction) in [negated(normal), normal.to_vec()]
                .iter()
                .enumerate()
                .filter(|(end, _)| limits[*end].is_finite())
            {
                let doubt = oracle.point(direction, &mut point)?;
                let reach =
                    crate::kernel::vector::dot(direction, &point) - limits[end] * [-1.0, 1.0][end];
                met[end] = reach.max(doubt / 16.0) <= slack.rounding_along(normal) / 8.0;
            }
            if met == [true; 2] {
                *limits = [f64::NEG_INFINITY, f64::INFINITY];
            }
        }
        rows.select(|i| rows.limits[i].iter().any(|limit| limit.is_finite()))
    }

    /// The points that meet the rows, which may give way by a slack. If `has_tight` one, that is
    /// only computed once they need to.
    pub(crate) fn restricted(
        &self,
        rows: &Rows,
        has_tight: bool,
        slack: impl Fn(bool) -> Result<Slack>,
        watch: &Watch,
    ) -> Result<Self> {
        let (set, moved) = self.restricted_within(rows, &slack(false)?, watch)?;
        if moved && has_tight {
            Ok(self.restricted_within(rows, &slack(true)?, watch)?.0)
        } else {
            Ok(set)
        }
    }

    /// Also returns whether the slack was needed.
    fn restricted_within(&self, rows: &Rows, slack: &Slack, watch: &Watch) -> Result<(Self, bool)> {
        let (set, mut rows, mut moved) = self.narrowed(rows, slack)?;
        let mut give: Vec<f64> = rows.normals.iter().map(|normal| slack.along(normal)).collect();
        for (limits, give) in rows.limits.iter_mut().zip(&mut give).filter(|([a, b], _)| a > b) {
            (*give, moved) = (*give - (limits[0] - limits[1]) / 2.0, true);
            if *give < 0.0 {
                return Err(missed());
            }
            *limits = [limits[0].midpoint(limits[1]); 2];
        }
        let Some(mut draft) = Draft::of(&set, &rows, &give, &mut moved)? else {
            return Ok((set, moved));
        };
        moved |= draft.settle(&give, slack.tolerance, watch)?.ok_or_else(missed)?;
        Ok((Self::of_cut(draft.vectors, draft.cut, set.magnitudes(&*set.packed()?)?)?, moved))
    }

    /// A box takes the rows along the axes as its new sides. Also returns whether one only touched it.
    fn narrowed(&self, rows: &Rows, slack: &Slack) -> Result<(Self, Rows, bool)> {
        let (new, others) = rows.split_off_box()?;
        let sides = (others.len() < rows.len() && !self.is_cut()).then(|| given_rows(self));
        let Some(sides) = sides.transpose()?.flatten() else {
            return Ok((self.clone(), rows.clone(), false));
        };
        let (mut lower, mut upper, mut touches) = (Vec::new(), Vec::new(), false);
        for (i, (old, new)) in sides.split_off_box()?.0.into_iter().zip(new).enumerate() {
            let [least, most] = [old[0].max(new[0]), old[1].min(new[1])];
            if least - most > slack.units[i] {
                return Err(missed());
            }
            touches |= least > most;
            let meeting = least.midpoint(most).clamp(old[0], old[1]);
            // The old sides are rounded, so a row that leaves a rounding error of the box only touches it.
            let is_flat = least > most
                || (most - least <= slack.rounding[i] && (least == old[0]) != (most == old[1]));
            lower.push(if is_flat { meeting } else { least });
            upper.push(if is_flat { meeting } else { most });
        }
        Ok((
            Self::of_box(&lower, &upper)?.inheriting(self.magnitudes(&*self.packed()?)?)?,
            others,
            touches,
        ))
    }
}

pub(super) fn missed() -> Error {
    Error::Empty("no point of the set meets the rows".into())
}
