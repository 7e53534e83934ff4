//! Containment in a cut set without its linear programs, which settles all points but those at its boundary.

use super::membership::{Location, Membership};
use crate::cuts::make::draft::Draft;
use crate::cuts::oracle;
use crate::cuts::program::solver::{Feasibility, feasibility};
use crate::cuts::row_set::given_rows;
use crate::kernel::vector::{dot, minus, normalize};
use crate::options::Watch;
use crate::polytope::graph::magnitudes::sizes;
use crate::route::Route;
use crate::solve::rows::Rows;
use crate::solve::tolerance::{ROUNDING, Slack};
use crate::{Error, Polytope, Result};

/// Above this many dimensions and constraints, a step of the search costs more than the programs.
const MOST_DIMENSIONS: usize = 256;
/// Above this many constraints in one cut, a linear program of its own settles a point sooner.
const MANY_CONSTRAINTS: usize = 24;

pub(crate) struct Shortcut<'a> {
    /// The set, if a point is tested by a slice of it.
    sliced: Option<&'a Polytope>,
    /// That of the set before its cuts, which is no smaller than its own.
    slack: Slack,
    rows: Option<Rows>,
    /// The uncut set, and its slack for rounding alone. A sharp corner would magnify any more.
    uncut: Option<(Polytope, Slack)>,
}

impl<'a> Shortcut<'a> {
    /// Rows give no factors, so `with_evidence` leaves them out.
    pub fn of(set: &'a Polytope, tolerance: f64, with_evidence: bool) -> Result<Self> {
        let rows = if with_evidence { None } else { given_rows(set)? };
        let (slack, mut uncut) = (Slack::before_cuts(set, tolerance)?, None);
        let is_sliced =
            !with_evidence && set.constraint_count() > MANY_CONSTRAINTS && set.is_one_cut()?;
        let sliced = (is_sliced && rows.is_none()).then_some(set);
        if rows.is_none()
            && sliced.is_none()
            && set.dim().saturating_add(set.constraint_count()) <= MOST_DIMENSIONS
        {
            let lifted = set.uncut()?;
            uncut = Slack::before_cuts(&lifted, 0.0).ok().map(|own| (lifted, own));
        }
        if let Some((lifted, own)) = &mut uncut {
            // No coordinate gets the rounding of another, in whose units it isn't.
            // A row may miss by twice its noise, as in a linear program. Its magnitude is that over ε.
            let packed = lifted.packed()?;
            let both = lifted.magnitudes(&packed)?.iter().zip(sizes(&packed)?).skip(set.dim());
            let rows: Vec<f64> =
                both.map(|(given, own)| (2.0 * f64::EPSILON * given).max(ROUNDING * own)).collect();
            for (i, &most) in slack.rounding.iter().chain(&rows).enumerate() {
                own.rounding[i] = own.rounding[i].min(most).max(f64::MIN_POSITIVE);
            }
            own.units.clone_from(&own.rounding);
        }
        Ok(Self { sliced, slack, rows, uncut })
    }

    pub fn holds(&self, point: &[f64], watch: &Watch) -> Result<Option<bool>> {
        watch.tick()?;
        match &self.rows {
            Some(rows) => Ok(rows.hold(point, &self.slack)),
            None if let Some(set) = self.sliced => self.by_slice(set, point, watch),
            None => Ok(self
                .locate(point, false, watch)?
                .map(|place| matches!(place, Location::Inside { .. }))),
        }
    }

    /// Whether the slice x = point has a point, unless it only has one once it has given way.
    fn by_slice(&self, set: &Polytope, point: &[f64], watch: &Watch) -> Result<Option<bool>> {
        Route::Slice.take();
        let Slack { lower, upper, units, .. } = &self.slack;
        if self.slack.offset(point, upper).chain(self.slack.offset(lower, point)).any(|x| x > 1.0) {
            return Ok(Some(false));
        }
        let (rows, mut is_relaxed) = (Rows::of_box(point.iter().map(|&x| [x; 2]))?, false);
        let Some(draft) = Draft::of(set, &rows, units, &mut is_relaxed, watch)? else {
            return Ok(None);
        };
        match feasibility(&draft.cut, &draft.relaxation(units), watch) {
            Ok(Feasibility::Feasible(_)) => Ok((!is_relaxed).then_some(true)),
            Ok(Feasibility::Infeasible) => Ok(Some(false)),
            Ok(Feasibility::Widened(_)) | Err(Error::Numerical(_)) => Ok(None),
            Err(error) => Err(error),
        }
    }

    pub fn locate(
        &self,
        point: &[f64],
        with_factors: bool,
        watch: &Watch,
    ) -> Result<Option<Location>> {
        let Some((uncut, slack)) = &self.uncut else { return Ok(None) };
        Route::Uncut.take();
        let (packed, mut lifted) = (uncut.packed()?, point.to_vec());
        lifted.resize(uncut.dim(), 0.0);
        let separator =
            match Membership::new(&packed, slack.clone(), watch).locate(&lifted, with_factors) {
                Ok(Location::Outside { separator }) => separator.to_vec(),
                Err(Error::Numerical(_)) => return Ok(None),
                inside => return inside.map(Some),
            };
        // A separator (c, μ) of the uncut set gives c, with the same gap or a wider one.
        let corner = oracle::values_and_points(&packed, &separator, watch)?.1;
        let gap = dot(&separator, &minus(&lifted, &corner[0]).collect::<Vec<_>>())
            - slack.along(&separator);
        let mut separator = separator[..point.len()].to_vec();
        let is_wide = gap > self.slack.along(&separator) && normalize(&mut separator) > 0.0;
        Ok(is_wide.then(|| Location::Outside { separator: separator.into() }))
    }
}
