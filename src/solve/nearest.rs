//! The solver behind containment, intersection and distance: how near is P − Q to 0?
//!
//! Every verdict rests on evidence in the caller's coordinates: a convex combination of corners
//! that is within the slack of 0, or a direction in which the gap is wider than the slack. The
//! choice of metric only affects how fast one is found.

use super::block_fit;
use super::box_fit::{self, Fit, Method};
use super::corners::Corners;
use super::corral::Corral;
use super::metric::Metric;
use super::tolerance::{COARSE, Slack};
use crate::kernel::vector::{
    add_scaled, arg_max, divided, dot, max_abs, minus, negated, normalize, plus,
};
use crate::options::Watch;
use crate::polytope::packed::form::Packed;
use crate::polytope::packed::model::Share;
use crate::{Error, Result};

/// The steps that a search among corners gets before anything else is tried, and those that it gets
/// for each dimension before it is preconditioned.
const FIRST_STEPS: usize = 30;
const STEPS_A_DIMENSION: usize = 8;
/// A zonotope's factors are guessed after the first steps if it has from this many vectors up to this
/// many for each dimension. With fewer the search is about to end, and more leave the factors too open.
const LEAST_GUESSED: usize = FIRST_STEPS;
const GUESSED_A_DIMENSION: usize = 2;
/// A step on known corners costs far less than one that solves every program.
const CHEAP_STEPS: usize = 8;
/// Rounding may leave the slack of a cut set a little above that of the set before its cuts.
const SURE_GAP: f64 = 2.0;

/// A gap within this share of the slack of the distance is as good as the widest.
const NEAR_ENOUGH: f64 = 1.0 / 16.0;

/// The second operand.
pub(crate) enum Target<'a> {
    Point(&'a [f64]),
    Set(Box<dyn Corners + 'a>),
}

/// The corners of P and Q that are nearest to each other along a direction.
pub(crate) struct Atom {
    pub direction: Vec<f64>,
    /// The [record](Corners::record) of P's corner, if the solver keeps them.
    pub shares: Vec<Share>,
    first: Vec<f64>,
    offset: Vec<f64>,
    /// How much nearer than these corners the sets may come, if they have cuts.
    duality_gap: f64,
}

/// A convex combination.
pub(crate) type Mixture = Vec<(f64, Atom)>;

pub(crate) enum Verdict {
    /// The mixture's offset is within the slack of 0.
    Meets(Mixture),
    /// All of Q is beyond P in this unit direction.
    Apart(Vec<f64>),
}

fn mixed_offset<'a>(members: impl Iterator<Item = (f64, &'a Atom)>, dim: usize) -> Vec<f64> {
    let mut offset = vec![0.0; dim];
    members.for_each(|(weight, atom)| add_scaled(&mut offset, weight, &atom.offset));
    offset
}

/// The point of P that a mixture stands for, and its offset from that of Q.
pub(crate) fn mixed(mixture: &Mixture) -> (Vec<f64>, Vec<f64>) {
    // Relative to one corner, so that the rounding of the weights doesn't act on the position.
    let base = &mixture[0].1.first;
    let mut point = vec![0.0; base.len()];
    for (weight, atom) in mixture {
        point.iter_mut().zip(minus(&atom.first, base)).for_each(|(x, step)| *x += weight * step);
    }
    add_scaled(&mut point, 1.0, base);
    (point, mixed_offset(mixture.iter().map(|(weight, atom)| (*weight, atom)), base.len()))
}

pub(crate) struct Solver<'a> {
    pub first: &'a mut dyn Corners,
    pub second: Target<'a>,
    /// Its box is that of P − Q.
    pub slack: &'a Slack,
    pub watch: &'a Watch<'a>,
    /// Whether the factors of the verdict are wanted.
    pub records: bool,
}

/// One attempt at a verdict.
struct Stage<'a> {
    metric: &'a Metric,
    iterations: usize,
    /// The share of the slack that the set is grown by.
    padding: f64,
    /// The share of the slack that a gap must exceed.
    least_gap: f64,
}

impl Solver<'_> {
    /// Decides whether the sets meet. `shape` gives the preconditioner, if it comes to that.
    pub fn decide<'m>(&mut self, shape: impl FnOnce() -> Result<&'m Metric>) -> Result<Verdict> {
        let plain = Metric::of_slack(self.slack);
        let start = self.atom(self.first_direction(&plain))?;
        if start.gap() > self.slack.along(&start.direction) {
            return Ok(Verdict::Apart(start.direction));
        }
        let mut atoms = vec![start];
        // Most questions end before they have cost as much as the preconditioner would, or the fit of
        // a zonotope's factors, which takes about a step for each.
        let factored = self.zonotope_and_point();
        let (dim, most) = (
            self.slack.units.len(),
            factored.map_or(usize::MAX, |(zonotope, _)| zonotope.vector_count()),
        );
        let iterations = FIRST_STEPS + most.min(STEPS_A_DIMENSION * dim);
        let mut quick = Stage { metric: &plain, iterations, padding: 0.0, least_gap: 1.0 };
        if (LEAST_GUESSED..=GUESSED_A_DIMENSION * dim).contains(&most) {
            if let Some(verdict) =
                self.run(&Stage { iterations: FIRST_STEPS, ..quick }, &mut atoms)?
            {
                return Ok(verdict);
            }
            if let Some(verdict) = self.by_factors(&plain, block_fit::guess)? {
                return Ok(verdict);
            }
            quick.iterations -= FIRST_STEPS;
        }
        if let Some(verdict) = self.run(&quick, &mut atoms)? {
            return Ok(verdict);
        }
        if let Some(verdict) = self.by_factors(&plain, box_fit::least_squares)? {
            return Ok(verdict);
        }
        let shaped = Stage { metric: shape()?, iterations: usize::MAX, ..quick };
        // What remains is about a slack from the boundary, where the nearest point in a Euclidean
        // metric proves neither. The set grown by most of the slack holds 0 or is apart from it.
        let grown =
            Stage { metric: &plain, iterations: usize::MAX, padding: 0.875, least_gap: 0.75 };
        let last = Stage { least_gap: 0.25, padding: 0.5, ..grown };
        for stage in [shaped, grown, last] {
            if let Some(verdict) = self.run(&stage, &mut atoms)? {
                return Ok(verdict);
            }
        }
        Err(stalled())
    }

    /// Whether a set with several cuts holds a point, unless that is close or takes long.
    ///
    /// The solver's slack is that of the set before its cuts, so no program is spent on its bounds.
    /// Each step takes any point that gets as far as the target, which is progress enough.
    pub fn holds_clearly(&mut self, tolerance: f64) -> Result<Option<bool>> {
        let (slack, metric) = (self.slack, Metric::of_slack(self.slack));
        let (dim, mut direction) = (slack.units.len(), self.first_direction(&metric));
        let mut corral = Corral::new(dim);
        for _ in 0..CHEAP_STEPS * (FIRST_STEPS + STEPS_A_DIMENSION * dim) {
            self.watch.tick()?;
            let Target::Point(point) = self.second else {
                break;
            };
            let mut first = vec![0.0; dim];
            let level = dot(&direction, point);
            if let Some(support) = self.first.point_reaching(&direction, level, &mut first)? {
                return Ok((level - support > SURE_GAP * slack.along(&direction)).then_some(false));
            }
            let offset: Vec<f64> = minus(&first, point).collect();
            let moving = corral.insert(metric.map(&offset), offset)?;
            if is_plainly_within(&corral, slack, tolerance) {
                return Ok(Some(true));
            }
            if !moving {
                break;
            }
            direction = metric.descent(corral.residual());
        }
        Ok(None)
    }

    fn zonotope_and_point(&self) -> Option<(&Packed, &[f64])> {
        let Target::Point(point) = self.second else { return None };
        Some((self.first.zonotope()?, point))
    }

    /// For a zonotope and a point. The evidence is checked as that of any stage is.
    fn by_factors(&mut self, metric: &Metric, method: Method) -> Result<Option<Verdict>> {
        let Some((zonotope, point)) = self.zonotope_and_point() else { return Ok(None) };
        let enough = 0.5 / self.slack.span();
        let Fit { shares, offset, residual } =
            box_fit::fit(zonotope, point, (metric, enough), method, self.watch)?;
        let direction = metric.descent(&residual);
        if offset.iter().zip(&self.slack.units).all(|(x, unit)| x.abs() <= *unit) {
            let first = plus(point, &offset).collect();
            let atom = Atom { direction, shares, first, offset, duality_gap: 0.0 };
            return Ok(Some(Verdict::Meets(vec![(1.0, atom)])));
        }
        let atom = self.atom(direction)?;
        Ok((atom.gap() > self.slack.along(&atom.direction))
            .then_some(Verdict::Apart(atom.direction)))
    }

    /// The axis along which the box is apart from 0, or else the way from its middle to 0.
    fn first_direction(&self, metric: &Metric) -> Vec<f64> {
        let Slack { lower, upper, units, .. } = self.slack;
        let gaps = lower.iter().zip(upper).map(|(lower, upper)| lower.max(-upper));
        let (axis, gap) = arg_max(divided(gaps, units));
        let mut direction = vec![0.0; units.len()];
        if gap > 1.0 {
            direction[axis] = -lower[axis].signum();
            return direction;
        }
        direction.iter_mut().enumerate().for_each(|(i, x)| *x = lower[i].midpoint(upper[i]));
        metric.descent(&metric.map(&direction))
    }

    /// Starts from `atoms`, and leaves its own last ones there unless it has a verdict.
    fn run(&mut self, stage: &Stage, atoms: &mut Vec<Atom>) -> Result<Option<Verdict>> {
        let units = &self.slack.units;
        let mut corral = Corral::new(units.len());
        let insert = |corral: &mut Corral<Atom>, atom: Atom| {
            let mut grown = atom.offset.clone();
            for ((x, c), unit) in grown.iter_mut().zip(&atom.direction).zip(units) {
                *x += (stage.padding * unit).copysign(*c);
            }
            corral.insert(stage.metric.map(&grown), atom)
        };
        for atom in atoms.drain(..) {
            self.watch.tick()?;
            insert(&mut corral, atom)?;
        }
        let mut moving = true;
        for _ in 0..stage.iterations {
            let offset = mixed_offset(corral.members(), units.len());
            let within = offset.iter().zip(units).all(|(x, unit)| x.abs() <= *unit);
            if within && corral.members().next().is_some() {
                return Ok(Some(Verdict::Meets(into_mixture(corral))));
            }
            if !moving {
                break;
            }
            let atom = self.atom(stage.metric.descent(corral.residual()))?;
            if atom.gap() > stage.least_gap * self.slack.along(&atom.direction) {
                return Ok(Some(Verdict::Apart(atom.direction)));
            }
            moving = insert(&mut corral, atom)?;
        }
        *atoms = corral.into_tags();
        Ok(None)
    }

    /// The mixture with the shortest offset, for sets that are apart along `direction`.
    pub fn shortest(&mut self, direction: Vec<f64>) -> Result<Mixture> {
        let dim = direction.len();
        let reach = max_abs(&self.slack.lower).max(max_abs(&self.slack.upper));
        let (metric, mut corral) = (Metric::euclidean(dim, reach), Corral::new(dim));
        let mut atom = self.atom(direction)?;
        // A gap is a lower bound on the distance, and the length of an offset is an upper bound. The
        // two stay apart by the duality gap of a support value, which follows the sets that were cut.
        let bracket = |atom: &Atom, slack: &Slack| {
            (atom.gap(), slack.along(&atom.direction) + atom.duality_gap.min(COARSE * reach))
        };
        let mut widest = bracket(&atom, self.slack);
        // A length mixes the coordinates, so it has the rounding of the largest.
        let rounding = max_abs(&self.slack.rounding);
        let mut length = f64::INFINITY;
        while length - widest.0 > self.slack.rounding_along(&atom.direction) / 64.0 {
            let moving = corral.insert(metric.map(&atom.offset), atom)?;
            length = normalize(&mut mixed_offset(corral.members(), dim));
            if !moving {
                break;
            }
            atom = self.atom(metric.descent(corral.residual()))?;
            if atom.gap() > widest.0 {
                widest = bracket(&atom, self.slack);
            }
        }
        let settled = length - widest.0 <= widest.1 + rounding;
        if settled { Ok(into_mixture(corral)) } else { Err(stalled()) }
    }

    /// The direction in which sets that are apart along `direction` are farthest apart, in units of slack.
    pub fn most_separating(&mut self, direction: Vec<f64>) -> Result<Vec<f64>> {
        let (slack, metric) = (self.slack, Metric::of_slack(self.slack));
        let gap = |atom: &Atom| {
            let steps = atom.direction.iter().zip(&slack.units).map(|(c, unit)| c * unit);
            atom.gap() / normalize(&mut steps.collect::<Vec<_>>())
        };
        let (mut corral, mut atom) = (Corral::new(direction.len()), self.atom(direction)?);
        let mut best = (gap(&atom), atom.direction.clone());
        while corral.insert(metric.map(&atom.offset), ())?
            && corral.distance() * slack.span() > best.0 + NEAR_ENOUGH
        {
            atom = self.atom(metric.descent(corral.residual()))?;
            if gap(&atom) > best.0 {
                best = (gap(&atom), atom.direction.clone());
            }
        }
        Ok(best.1)
    }

    fn atom(&mut self, direction: Vec<f64>) -> Result<Atom> {
        self.watch.tick()?;
        let mut first = vec![0.0; direction.len()];
        let mut duality_gap = self.first.point(&direction, &mut first)?;
        let mut offset = vec![0.0; direction.len()];
        match &mut self.second {
            Target::Point(point) => offset.copy_from_slice(point),
            Target::Set(set) => duality_gap += set.point(&negated(&direction), &mut offset)?,
        }
        offset.iter_mut().zip(&first).for_each(|(x, first)| *x = first - *x);
        let shares = if self.records { self.first.record()? } else { Vec::new() };
        Ok(Atom { direction, shares, first, offset, duality_gap })
    }
}

impl Atom {
    /// How far Q is beyond P in the direction.
    fn gap(&self) -> f64 {
        -dot(&self.direction, &self.offset) - self.duality_gap
    }
}

/// Whether some offsets mix to one within the slack of any set that is as wide as they are apart.
fn is_plainly_within(corral: &Corral<Vec<f64>>, slack: &Slack, tolerance: f64) -> bool {
    corral.members().next().is_some()
        && slack.rounding.iter().enumerate().all(|(i, rounding)| {
            let (mut mixed, mut least, mut most) = (0.0, f64::INFINITY, f64::NEG_INFINITY);
            for (weight, offset) in corral.members() {
                (mixed, least, most) =
                    (mixed + weight * offset[i], least.min(offset[i]), most.max(offset[i]));
            }
            mixed.abs() <= tolerance * (most - least) + rounding
        })
}

fn into_mixture(corral: Corral<Atom>) -> Mixture {
    let weights: Vec<f64> = corral.members().map(|(weight, _)| weight).collect();
    weights.into_iter().zip(corral.into_tags()).collect()
}

fn stalled() -> Error {
    Error::Numerical("the search for the nearest point stalled; try a larger tolerance".into())
}
