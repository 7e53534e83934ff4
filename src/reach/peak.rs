//! The largest value of c·x over all trajectories and a window of time, by branch and bound.

use super::adjoint::{Adjoint, Errors, Panel};
use super::scene::{Method, Scene, amplified};
use super::system::{LinearSystem, Trajectory};
use super::worst_case::{Choice, Plan, Stretch, WorstCase};
use crate::kernel::vector::{add_scaled, arg_max, precise_dot, sizes_of, weighted_size};
use crate::solve::tolerance::ROUNDING;
use crate::{Options, Polytope, Result, input};
use ndarray::ArrayView1;
use std::ops::RangeInclusive;

/// The share of the allowed gap that the search in time takes, and that the inputs take. The rest is
/// for the errors of the adjoint.
const SHARE: f64 = 0.25;
/// A maximum is found in some 25 halvings. A stretch that takes this many is halved by noise, and keeps its gap.
const MOST_HALVINGS: usize = 1024;
/// A search ends at a value that is beyond its limit by this many times its tolerance of the terms so far.
/// Later times would have to range hundreds of times wider to excuse it.
const PLAINLY: f64 = 16384.0;
/// It first sees this share of the window, as a system that starts at rest has no terms yet.
const LEAST_TESTED: f64 = 1.0 / 64.0;

/// A bracket of the largest c·x.
#[derive(Clone, Debug, PartialEq)]
pub struct Peak {
    /// The value that `trajectory` attains at its last time.
    pub lower: f64,
    /// No trajectory exceeds it.
    pub upper: f64,
    /// One that attains `lower`.
    pub trajectory: Trajectory,
}

impl LinearSystem {
    /// Brackets the largest direction·x(t) from any point of `start`, with any input, at any time of the
    /// window. There is no step size to choose.
    ///
    /// Both ends hold but for rounding. They differ by at most the tolerance times the range of that
    /// largest value over the window, plus the rounding of its terms.
    ///
    /// # Errors
    ///
    /// [`Dimension`](crate::Error::Dimension) if the sizes disagree. [`Value`](crate::Error::Value) for
    /// a number that is not finite, a window that runs backward or a state that overflows.
    /// [`Limit`](crate::Error::Limit) beyond about 10⁹ steps. [`Numerical`](crate::Error::Numerical) if the
    /// system amplifies rounding beyond that gap.
    pub fn peak(
        &self,
        start: &Polytope,
        direction: ArrayView1<f64>,
        window: RangeInclusive<f64>,
        options: &Options,
    ) -> Result<Peak> {
        let direction = input::vector("direction", direction, self.dim())?;
        let (watch, tolerance) = (&options.start()?, options.tolerance());
        let scene = Scene::new(&self.0, start, window, watch)?;
        for method in scene.methods() {
            let found = Search::run(&scene, &direction, method, Goal::exact(tolerance))?;
            let allowed = tolerance * found.range() + found.errors.rounding(&scene);
            if found.error() > allowed {
                continue;
            }
            let Witness { plan, lower, upper, rounding } = found.witness(&direction, method)?;
            let upper = upper.max(found.upper());
            if upper - lower <= allowed + rounding {
                return Ok(Peak { lower, upper, trajectory: plan.trajectory(&scene)? });
            }
        }
        Err(amplified())
    }
}

/// How far a search refines. The tolerances are shares of the range.
#[derive(Clone, Copy)]
pub(super) struct Goal {
    pub tolerance: f64,
    /// That for the switches of the input.
    pub input_tolerance: f64,
    /// A bound below this is good enough, and so is a value that is plainly above it.
    pub limit: Option<f64>,
}

impl Goal {
    pub fn exact(tolerance: f64) -> Self {
        Self { tolerance, input_tolerance: tolerance, limit: None }
    }
}

/// The worst trajectory that a search has found.
pub(super) struct Witness {
    pub plan: Plan,
    /// Its value by a replay, and the higher of that and its value by the adjoint.
    pub lower: f64,
    pub upper: f64,
    /// Of the replay's last sum, and of the linear programs that chose it.
    pub rounding: f64,
}

pub(super) struct Search<'a> {
    scene: &'a Scene<'a>,
    goal: Goal,
    worst: WorstCase<'a>,
    /// The largest and the least value that were met, and a bound on all that are done with.
    pub best: f64,
    least: f64,
    bound: f64,
    /// The share of this panel at which `best` was met, until that is made the choice.
    found_at: Option<f64>,
    choice: Option<Choice>,
    /// The largest in the window.
    pub errors: Errors,
}

impl<'a> Search<'a> {
    pub fn run(
        scene: &'a Scene<'a>,
        direction: &[f64],
        method: Method,
        goal: Goal,
    ) -> Result<Self> {
        let mut adjoint = Adjoint::new(scene, direction, method, 1)?;
        let mut search = Self {
            scene,
            goal,
            worst: WorstCase::new(scene),
            best: f64::NEG_INFINITY,
            least: f64::INFINITY,
            bound: f64::NEG_INFINITY,
            found_at: None,
            choice: None,
            errors: Errors::default(),
        };
        while let Some(panel) = adjoint.next_panel()? {
            let budget =
                SHARE * goal.input_tolerance * search.range() * (panel.times[1] / scene.to);
            search.worst.advance(panel.times, &panel.on_inputs, budget)?;
            let Some(span) = scene.span(panel.times) else { continue };
            search.errors = search.errors.max(panel.errors);
            search.search(&panel, span)?;
            if let Some(share) = search.found_at.take() {
                search.choice = Some(search.worst.choice(panel.times, &panel.on_start, share));
            }
            if panel.times[1] - scene.from >= LEAST_TESTED * (scene.to - scene.from)
                && search.is_plainly_beyond()
            {
                search.bound = f64::INFINITY;
                break;
            }
        }
        Ok(search)
    }

    /// At most the range of the largest value over the window.
    pub fn range(&self) -> f64 {
        (self.best - self.least - self.worst.gap).max(0.0)
    }

    /// How far the values by the adjoint may be off.
    pub fn error(&self) -> f64 {
        self.errors.total(self.scene)
    }

    /// It is infinite if the search has ended early.
    pub fn upper(&self) -> f64 {
        self.bound.max(self.best) + self.error()
    }

    /// Replays the worst trajectory, which checks the adjoint once more.
    pub fn witness(&self, direction: &[f64], method: Method) -> Result<Witness> {
        let (plan, [value, margins]) =
            self.worst.plan(self.choice.as_ref().expect("a window has a time"))?;
        let state = self.scene.replay(&plan, method)?;
        let (replayed, size) =
            (precise_dot(direction, &state).0, weighted_size(direction, &sizes_of(&state)));
        input::no_overflow("the state", [&size])?;
        let margins = margins.min(Options::default().tolerance() * self.errors.size);
        let (lower, upper) = (replayed.min(value + self.error()), replayed.max(value));
        Ok(Witness { plan, lower, upper, rounding: ROUNDING * size + 4.0 * margins })
    }

    fn is_plainly_beyond(&self) -> bool {
        let slack = self.goal.tolerance * self.errors.size + self.errors.noise();
        self.goal
            .limit
            .is_some_and(|limit| self.best - 2.0 * self.error() - limit > PLAINLY * slack)
    }

    fn meet(&mut self, value: f64, share: f64) {
        self.least = self.least.min(value);
        if value > self.best {
            (self.best, self.found_at) = (value, Some(share));
        }
    }

    /// Whether a bound on some times needs no halving. It then counts.
    fn settles(&mut self, bound: f64, gap: f64) -> bool {
        let allowed = SHARE * (self.goal.tolerance * self.range() + self.errors.noise());
        let is_low = self.goal.limit.is_some_and(|limit| bound + gap < limit.midpoint(self.best));
        let settles = is_low || bound <= self.best + allowed;
        if settles {
            self.bound = self.bound.max(bound + gap);
        }
        settles
    }

    fn search(&mut self, panel: &Panel, [first, _]: [f64; 2]) -> Result<()> {
        if first == 1.0 {
            let value = self.worst.value(&self.worst.choice(panel.times, &panel.on_start, 1.0))?;
            self.meet(value, 1.0);
            self.bound = self.bound.max(value + self.worst.gap);
            return Ok(());
        }
        let heights = self.scene.start.values(panel.on_start.0.data(), self.scene.watch)?;
        let (highest, stretches) =
            (arg_max(heights.iter().copied()).1, std::mem::take(&mut self.worst.stretches));
        // The last one first, as a rising value is best at the end.
        for stretch in stretches.iter().rev().take_while(|stretch| stretch.span[1] > first) {
            let span = [stretch.span[0].max(first), stretch.span[1]];
            let mut values = self.worst.gains_on(stretch, span)?;
            if span[1] == 1.0 {
                self.meet(heights[heights.len() - 1] + values[values.len() - 1], 1.0);
            }
            if span == [0.0, 1.0] {
                add_scaled(&mut values, 1.0, &heights);
            } else if self.settles(highest + arg_max(values).1, stretch.gap) {
                continue;
            } else {
                values = self.worst.values(&panel.on_start, stretch, span)?;
            }
            self.branch(panel, stretch, span, &values)?;
        }
        self.worst.stretches = stretches;
        Ok(())
    }

    /// Halves the span with the highest bound, by de Casteljau's algorithm, until that is low enough.
    fn branch(
        &mut self,
        panel: &Panel,
        stretch: &Stretch,
        span: [f64; 2],
        values: &[f64],
    ) -> Result<()> {
        let mut pending = vec![self.bounded(span, values)];
        for halvings in 0.. {
            let (index, bound) = arg_max(pending.iter().map(|(_, bound)| *bound));
            let [from, to] = pending.swap_remove(index).0;
            let middle = from.midpoint(to);
            if self.settles(bound, stretch.gap)
                || halvings == MOST_HALVINGS
                || middle == from
                || middle == to
            {
                self.bound = self.bound.max(bound + stretch.gap);
                break;
            }
            self.scene.watch.tick()?;
            for half in [[from, middle], [middle, to]] {
                let values = self.worst.values(&panel.on_start, stretch, half)?;
                pending.push(self.bounded(half, &values));
            }
        }
        Ok(())
    }

    fn bounded(&mut self, span: [f64; 2], values: &[f64]) -> ([f64; 2], f64) {
        self.meet(values[0], span[0]);
        self.meet(values[values.len() - 1], span[1]);
        (span, arg_max(values.iter().copied()).1)
    }
}
