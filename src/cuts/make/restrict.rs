//! The points of a set that meet some rows, which give way by a slack if they only touch it.

use super::fit::Fit;
use super::missed;
use super::thresholds::NOISE;
use crate::options::Watch;
use crate::solve::rows::Rows;
use crate::solve::tolerance::Slack;
use crate::{Polytope, Result};

/// Rows to cut by, with how well they are known along each coordinate.
pub(crate) struct Cutter<'a> {
    pub rows: &'a Rows,
    /// How far they may be off, because a set that they come from is rounded.
    pub rounding: Vec<f64>,
    /// How far that may have tilted them. It is empty if it has only moved them.
    pub tilts: Vec<f64>,
}

impl<'a> Cutter<'a> {
    pub fn exact(rows: &'a Rows) -> Self {
        Self::of_set(rows, vec![0.0; rows.dim()])
    }

    /// The rows that a set with this rounding was given by.
    pub fn of_set(rows: &'a Rows, rounding: Vec<f64>) -> Self {
        Self { rows, rounding, tilts: Vec::new() }
    }

    /// Its facets, which pass through rounded vertices.
    pub fn listed(rows: &'a Rows, rounding: Vec<f64>) -> Self {
        Self { rows, tilts: rounding.iter().map(|x| NOISE * x).collect(), rounding }
    }
}

impl Polytope {
    /// The slack, or one that is no smaller and takes no linear program.
    pub(crate) fn slack(&self, tight: bool, tolerance: f64, watch: &Watch) -> Result<Slack> {
        if tight { Slack::of(self, tolerance, watch) } else { Slack::for_cutting(self, tolerance) }
    }

    /// The points that meet the rows, which may give way by a slack. If `has_tight` one, that is
    /// only computed once they need to.
    pub(crate) fn restricted(
        &self,
        cutter: &Cutter,
        has_tight: bool,
        slack: impl Fn(bool) -> Result<Slack>,
        watch: &Watch,
    ) -> Result<Self> {
        let (set, moved) = self.restricted_within(cutter, &slack(false)?, watch)?;
        if moved && has_tight {
            Ok(self.restricted_within(cutter, &slack(true)?, watch)?.0)
        } else {
            Ok(set)
        }
    }

    /// Also returns whether the slack was needed.
    fn restricted_within(
        &self,
        Cutter { rows, rounding, tilts }: &Cutter,
        slack: &Slack,
        watch: &Watch,
    ) -> Result<(Self, bool)> {
        let (mut rows, mut moved) = (Rows::clone(rows), false);
        let mut relaxation: Vec<f64> =
            rows.normals.iter().map(|normal| slack.along(normal)).collect();
        for (limits, relaxation) in
            rows.limits.iter_mut().zip(&mut relaxation).filter(|([a, b], _)| a > b)
        {
            (*relaxation, moved) = (*relaxation - (limits[0] - limits[1]) / 2.0, true);
            if *relaxation < 0.0 {
                return Err(missed());
            }
            *limits = [limits[0].midpoint(limits[1]); 2];
        }
        let tolerance = slack.tolerance;
        let mut fit = Fit { rows, relaxation, rounding, tilts, tolerance, watch, moved };
        Ok((fit.onto(self)?, fit.moved))
    }
}
