//! The inputs that take c·x farthest, found along the adjoint, and the trajectory that they give.
//!
//! On a piece of time of length δ with the control points pᵢ, the integral of h_U is at most
//! δ·mean(h_U(pᵢ)). The input that is best for mean(pᵢ) attains δ·h_U(mean(pᵢ)). The two differ only where
//! the best input switches, and there the piece is split.

use super::scene::Scene;
use super::system::Trajectory;
use crate::kernel::bernstein::Bernstein;
use crate::kernel::columns::Columns;
use crate::kernel::vector::{add_scaled, arg_max, dot, minus, weighted_size};
use crate::query::probe::Probe;
use crate::solve::tolerance::ROUNDING;
use crate::{Result, memory};
use ndarray::Array2;

const WHAT: &str = "the trajectory";
/// A switch is found in a few splits. A panel that takes more than this many for each of the inputs'
/// coordinates is split by noise, and what is left of it stays in the gap.
const MOST_SPLITS: usize = 4096;
/// Every split of this depth is in the middle, so that the pieces shrink whatever the roots are.
const HALVING: usize = 4;
/// A discrete trajectory has each of its steps, up to this many.
const MOST_LISTED_STEPS: f64 = 1e6;

/// A part of a panel on which the input is constant.
pub(super) struct Stretch {
    pub span: [f64; 2],
    /// What the inputs so far add to c·x. If they are constant, it is ∫ Bᵀ·l, which acts on them.
    gain: Bernstein,
    /// How much more other inputs may add.
    pub gap: f64,
}

/// The directions that tell the worst trajectory for one time.
pub(super) struct Choice {
    time: f64,
    on_start: Vec<f64>,
    gain: Vec<f64>,
}

/// A trajectory on the coordinates that are seen.
pub(super) struct Plan {
    pub start: Vec<f64>,
    pub times: Vec<f64>,
    pub inputs: Columns,
}

pub(super) struct WorstCase<'a> {
    scene: &'a Scene<'a>,
    /// Those of the last panel, in order.
    pub stretches: Vec<Stretch>,
    /// That of the last of them.
    pub gap: f64,
    /// The part of the gap that is the margin of linear programs.
    margins: f64,
    /// The adjoint's times from which each input is the best. The last of them acts first.
    switches: Vec<f64>,
    inputs: Columns,
}

impl Stretch {
    /// The shares of it that some shares of its panel are.
    fn own(&self, share: f64) -> f64 {
        ((share - self.span[0]) / (self.span[1] - self.span[0])).clamp(0.0, 1.0)
    }
}

impl<'a> WorstCase<'a> {
    pub fn new(scene: &'a Scene<'a>) -> Self {
        let dim = scene.model.inputs.seen.len();
        let gain_dim = if scene.model.is_varying { 1 } else { dim };
        let gain = Bernstein(Columns::from_data(gain_dim, vec![0.0; 2 * gain_dim]));
        let stretches = vec![Stretch { span: [0.0, 1.0], gain, gap: 0.0 }];
        Self {
            scene,
            stretches,
            gap: 0.0,
            margins: 0.0,
            switches: Vec::new(),
            inputs: Columns::new(dim),
        }
    }

    /// Takes in the next panel. The gap may grow to `budget` where that saves splits.
    pub fn advance(
        &mut self,
        [begin, end]: [f64; 2],
        curve: &Bernstein,
        budget: f64,
    ) -> Result<()> {
        let Stretch { gain, mut gap, .. } = self.stretches.pop().expect("a panel has a stretch");
        self.stretches.clear();
        if !self.scene.model.is_varying || begin == end {
            let gain =
                if begin == end { gain } else { curve.integrated(gain.last(), end - begin)? };
            self.stretches.push(Stretch { span: [0.0, 1.0], gain, gap });
            return Ok(());
        }
        let (inputs, watch) = (&self.scene.model.inputs, self.scene.watch);
        let sizes = curve.0.iter().map(|control| weighted_size(control, &inputs.magnitudes));
        let noise = ROUNDING / 4.0 * sizes.fold(0.0, f64::max);
        let (mut pending, mut gained) = (vec![([0.0, 1.0], 1)], gain.last()[0]);
        let mut splits = MOST_SPLITS * curve.dim();
        while let Some((span, depth)) = pending.pop() {
            watch.tick_at(splits)?;
            let (piece, length) = (curve.restricted(span)?, (span[1] - span[0]) * (end - begin));
            let values = inputs.values(piece.0.data(), watch)?;
            let (bound, mean) = (values.iter().sum::<f64>() / values.len() as f64, piece.mean());
            let last = self.inputs.iter().last().filter(|last| bound - dot(last, &mean) <= noise);
            let (support, input) = match last {
                Some(last) => (dot(last, &mean), last.to_vec()),
                None => inputs.point(&mean, watch)?,
            };
            let attained = dot(&input, &mean);
            let (open, margin) = (bound - support, (support - attained).max(0.0));
            // The noise is that of the whole panel, of which a short piece may take a fixed share.
            let allowed = (noise + 4.0 * margin) * length.max((end - begin) / 64.0);
            if open * length > allowed.max((budget - gap) / 2.0) && splits > 0 {
                let root = if depth % HALVING == 0 { None } else { self.switch(&piece, noise)? };
                let at = span[0] + root.unwrap_or(0.5) * (span[1] - span[0]);
                if span[0] < at && at < span[1] {
                    pending.extend([([at, span[1]], depth + 1), ([span[0], at], depth + 1)]);
                    splits -= 1;
                    continue;
                }
            }
            gap += (bound - attained).max(0.0) * length;
            self.margins += margin * length;
            if self.inputs.iter().last() != Some(&input) {
                memory::push(&mut self.switches, begin + span[0] * (end - begin), WHAT)?;
                self.inputs.push(&input)?;
            }
            let gain = piece.along(&input)?.integrated(&[gained], length)?;
            gained = gain.last()[0];
            memory::push(&mut self.stretches, Stretch { span, gain, gap }, WHAT)?;
        }
        self.gap = gap;
        Ok(())
    }

    /// Where the best inputs of a piece's two ends are equally good, if each is plainly better at its own.
    fn switch(&self, piece: &Bernstein, noise: f64) -> Result<Option<f64>> {
        let best = |direction| self.scene.model.inputs.point(direction, self.scene.watch);
        let (first, last) = (best(piece.first())?.1, best(piece.last())?.1);
        let lead = piece.along(&minus(&first, &last).collect::<Vec<_>>())?;
        Ok((lead.first()[0] > noise && lead.last()[0] < -noise).then(|| lead.root()))
    }

    /// The inputs' part of c·x at some control points.
    fn gains(&self, controls: Columns) -> Result<Vec<f64>> {
        match self.scene.model.is_varying {
            true => Ok(controls.into_data()),
            false => self.scene.model.inputs.values(controls.data(), self.scene.watch),
        }
    }

    /// The control values of that part on a span of a stretch.
    pub fn gains_on(&self, stretch: &Stretch, span: [f64; 2]) -> Result<Vec<f64>> {
        self.gains(stretch.gain.restricted(span.map(|share| stretch.own(share)))?.0)
    }

    /// Control values of the largest c·x on a span of a stretch, but for its gap. The two at the ends are attained.
    pub fn values(
        &self,
        on_start: &Bernstein,
        stretch: &Stretch,
        span: [f64; 2],
    ) -> Result<Vec<f64>> {
        let mut values =
            self.scene.start.values(on_start.restricted(span)?.0.data(), self.scene.watch)?;
        add_scaled(&mut values, 1.0, &self.gains_on(stretch, span)?);
        Ok(values)
    }

    fn stretch_at(&self, share: f64) -> &Stretch {
        &self.stretches[self.stretches.partition_point(|stretch| stretch.span[1] < share)]
    }

    /// At a share of the last panel.
    pub fn choice(&self, times: [f64; 2], on_start: &Bernstein, share: f64) -> Choice {
        let stretch = self.stretch_at(share);
        let gain = stretch.gain.at(stretch.own(share));
        Choice { time: self.scene.time(times, share), on_start: on_start.at(share), gain }
    }

    /// A bound on c·x on a span of the last panel, which may be an instant.
    pub fn bound(
        &self,
        times: [f64; 2],
        on_start: &Bernstein,
        [from, to]: [f64; 2],
    ) -> Result<f64> {
        if from == to {
            return Ok(self.value(&self.choice(times, on_start, to))? + self.stretch_at(to).gap);
        }
        let mut most = f64::NEG_INFINITY;
        for stretch in self.stretches.iter().filter(|it| it.span[0] < to && from < it.span[1]) {
            let span = [stretch.span[0].max(from), stretch.span[1].min(to)];
            most = most.max(arg_max(self.values(on_start, stretch, span)?).1 + stretch.gap);
        }
        Ok(most)
    }

    /// The largest c·x at a choice, but for the gap.
    pub fn value(&self, choice: &Choice) -> Result<f64> {
        let gain = self.gains(Columns::from_data(choice.gain.len(), choice.gain.clone()))?;
        Ok(self.scene.start.values(&choice.on_start, self.scene.watch)?[0] + gain[0])
    }

    /// The worst trajectory, with its value and the margins of the linear programs that found it.
    pub fn plan(&self, Choice { time, on_start, gain }: &Choice) -> Result<(Plan, [f64; 2])> {
        let (model, watch) = (self.scene.model, self.scene.watch);
        let (mut support, start) = self.scene.start.point(on_start, watch)?;
        let mut value = dot(&start, on_start);
        let mut plan = Plan { start, times: vec![0.0], inputs: Columns::new(self.inputs.dim()) };
        if model.is_varying {
            (support, value) = (support + gain[0], value + gain[0]);
            for (switch, input) in self.switches.iter().zip(self.inputs.iter()).rev() {
                plan.hold(input, time - switch)?;
            }
        } else {
            let (own, input) = model.inputs.point(gain, watch)?;
            (support, value) = (support + own, value + dot(&input, gain));
            plan.hold(&input, *time)?;
        }
        Ok((plan, [value, self.margins + (support - value).max(0.0)]))
    }
}

impl Plan {
    /// Some trajectory up to the first time that is asked about.
    pub fn any(scene: &Scene) -> Result<Self> {
        let point = |probe: &Probe| probe.point(&vec![0.0; probe.seen.len()], scene.watch);
        let (start, input) = (point(&scene.start)?.1, point(&scene.model.inputs)?.1);
        let mut plan = Self { start, times: vec![0.0], inputs: Columns::new(input.len()) };
        plan.hold(&input, scene.from)?;
        Ok(plan)
    }

    /// The convex combination of some plans that end at the same time.
    pub fn mixture(parts: &[(f64, &Self)]) -> Result<Self> {
        let mut ends: Vec<f64> =
            parts.iter().flat_map(|part| &part.1.times[1..]).copied().collect();
        ends.sort_by(f64::total_cmp);
        let (first, dim) = (parts[0].1, parts[0].1.inputs.dim());
        let mut mixed = Self {
            start: vec![0.0; first.start.len()],
            times: vec![0.0],
            inputs: Columns::new(dim),
        };
        parts.iter().for_each(|(weight, plan)| add_scaled(&mut mixed.start, *weight, &plan.start));
        for end in ends {
            let mut input = vec![0.0; dim];
            for (weight, plan) in parts {
                let piece = plan.times[1..].partition_point(|&time| time < end);
                add_scaled(&mut input, *weight, &plan.inputs[piece]);
            }
            mixed.hold(&input, end)?;
        }
        Ok(mixed)
    }

    pub fn end(&self) -> f64 {
        self.times[self.times.len() - 1]
    }

    /// Lets an input act until a time, if that is later than the end so far.
    pub fn hold(&mut self, input: &[f64], until: f64) -> Result<()> {
        if until <= self.end() {
            return Ok(());
        }
        if self.inputs.iter().last() == Some(input) {
            self.times.pop();
        } else {
            self.inputs.push(input)?;
        }
        memory::push(&mut self.times, until, WHAT)
    }

    pub fn trajectory(&self, scene: &Scene) -> Result<Trajectory> {
        let (mut times, mut inputs) = (self.times.clone(), self.inputs.clone());
        if scene.model.is_discrete && self.end() <= MOST_LISTED_STEPS {
            let held = self.times.windows(2).map(|ends| (ends[1] - ends[0]) as usize).enumerate();
            inputs = inputs.select(held.flat_map(|(i, count)| std::iter::repeat_n(i, count)))?;
            times = (0..=inputs.len()).map(|step| step as f64).collect();
        }
        let inputs = match scene.model.input_dim {
            0 => Array2::zeros((0, inputs.len())),
            _ => scene.model.inputs.embedded(inputs.data())?.into_array(),
        };
        let start = scene.start.embedded(&self.start)?.into_data().into();
        Ok(Trajectory { start, times: times.into(), inputs })
    }
}
