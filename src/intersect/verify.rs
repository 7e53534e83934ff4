//! The check of a new set against the sets that it was made from.
//!
//! Each operation's definition says that its result, moved or mapped, lies in an operand. That is
//! tested at the result's two ends along one direction in general position. It proves nothing, but it
//! finds a tip that has run away or a row that was lost, at the cost of two support values a set.

use crate::cuts::oracle;
use crate::cuts::row_set::given_rows;
use crate::cuts::slack::CUT_FLAT;
use crate::kernel::ceiling::Ceiling;
use crate::kernel::columns::Columns;
use crate::kernel::random::Random;
use crate::kernel::vector::{add_scaled, direction_in, dot, negated, precise_dot, weighted_size};
use crate::options::Watch;
use crate::solve::tolerance::{COARSE, Slack};
use crate::{Error, Options, Polytope, Result, input};

/// The support of a set in two opposite directions.
pub(crate) struct Ends {
    directions: Columns,
    values: Vec<f64>,
    points: Columns,
    /// How far the points may be off in each coordinate.
    errors: Vec<f64>,
}

impl Ends {
    /// Along a direction that gives each coordinate of a set the same weight.
    pub fn of(set: &Polytope, watch: &Watch) -> Result<Self> {
        Self::along(set, across(set)?, watch)
    }

    /// Those of M·set, where M takes it into `target`. It may be a part of a `domain`, and as rounded.
    pub fn of_image(
        matrix: &Columns,
        set: &Polytope,
        domain: Option<&Polytope>,
        target: &Polytope,
        watch: &Watch,
    ) -> Result<Self> {
        let (directions, lines) = (across(target)?, matrix.transposed()?);
        let pulled =
            directions.mapped(set.dim(), |c| matrix.iter().map(|m| precise_dot(c, m).0))?;
        input::no_overflow("M on the result", pulled.data())?;
        let inherited = domain.map_or(Ok(Vec::new()), |domain| errors(domain, 0.0))?;
        let Self { values, points, errors, .. } =
            Self::along(set, pulled, watch)?.allowing(&inherited);
        let points = points.mapped(target.dim(), |x| lines.iter().map(|m| precise_dot(m, x).0))?;
        let errors = lines.iter().map(|line| weighted_size(line, &errors)).collect();
        Ok(Self { directions, values, points, errors })
    }

    fn along(set: &Polytope, directions: Columns, watch: &Watch) -> Result<Self> {
        let packed = set.packed()?;
        packed.check_products(&[set], directions.data(), "the check of the result")?;
        let (values, points) = oracle::values_and_points(&packed, directions.data(), watch)?;
        Ok(Self { directions, values, points, errors: errors(set, 0.0)? })
    }

    /// Those of the sum with another set.
    pub fn plus(mut self, other: &Polytope, watch: &Watch) -> Result<Self> {
        let other = Self::along(other, self.directions.clone(), watch)?;
        add_scaled(&mut self.values, 1.0, &other.values);
        add_scaled(self.points.data_mut(), 1.0, other.points.data());
        Ok(self.allowing(&other.errors))
    }

    /// With more room for error in each coordinate.
    pub fn allowing(mut self, errors: &[f64]) -> Self {
        add_scaled(&mut self.errors, 1.0, errors);
        self
    }

    /// It is an [`Error::Numerical`] if a point is beyond a set's slack, or a value far beyond it.
    pub fn confirm_within(&self, outer: &Polytope, tolerance: f64, watch: &Watch) -> Result<()> {
        let mut slack = Slack::for_cutting(outer, 0.0)?;
        // The linear programs promise no more than a tenth of the default tolerance.
        slack.units = errors(outer, tolerance.max(Options::default().tolerance()))?;
        add_scaled(&mut slack.units, 1.0, &self.errors);
        let (direction, widths) = (&self.directions[0], slack.widths().collect::<Vec<_>>());
        // A value errs upward by its rounding over the angle between the rows, which its point doesn't.
        let (allowed, above) = (slack.along(direction), COARSE * weighted_size(direction, &widths));
        let each = || self.directions.iter().zip(self.points.iter()).zip(&self.values);
        if outer.is_cut()
            && each().all(|((c, x), value)| value - dot(c, x) <= allowed + above)
            && let Some(rows) = given_rows(outer)?
        {
            let is_inside = |x: &[f64]| rows.hold(x, &slack) != Some(false);
            return self.points.iter().all(is_inside).then_some(()).ok_or_else(failed);
        }
        let limits = oracle::ceilings(&*outer.packed()?, &self.directions, watch)?;
        let is_within = each().zip(limits).all(|(((c, x), value), limit)| {
            Ceiling::of_dot(c, x).minus(limit) <= allowed
                && value - limit.value() <= allowed + above
        });
        is_within.then_some(()).ok_or_else(failed)
    }
}

/// The result of `careful`, if the first has failed its check or stalled.
pub(crate) fn or_else(
    first: Result<Polytope>,
    careful: impl FnOnce() -> Result<Polytope>,
) -> Result<Polytope> {
    match first {
        Err(Error::Numerical(_)) => careful(),
        outcome => outcome,
    }
}

/// The slack of a set or more, by no linear program.
pub(crate) fn errors(set: &Polytope, tolerance: f64) -> Result<Vec<f64>> {
    let slack = Slack::before_cuts(set, tolerance)?;
    let share = if set.is_cut() { CUT_FLAT } else { 0.0 };
    Ok(slack.units.iter().zip(slack.widths()).map(|(unit, width)| unit + share * width).collect())
}

fn across(set: &Polytope) -> Result<Columns> {
    let units = Slack::for_cutting(set, Options::default().tolerance())?.units;
    let direction = direction_in(&units, Random::new(0).gaussian(set.dim()));
    Ok(Columns::from_data(set.dim(), [negated(&direction), direction].concat()))
}

fn failed() -> Error {
    Error::Numerical("rounding has put the result outside the set that it must lie in".into())
}
