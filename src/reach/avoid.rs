//! Whether a trajectory ever meets several rows at once.
//!
//! An interval of time is clear once some mixture of the rows separates all of its states from them.
//! Otherwise a [game](super::separation) at its middle gives a trajectory or a new mixture, and it is halved.

use super::adjoint::Adjoints;
use super::scene::{Method, Scene, amplified};
use super::separation::{self, Ending, Row};
use super::worst_case::{Plan, WorstCase};
use crate::kernel::bernstein::Bernstein;
use crate::kernel::columns::Columns;
use crate::kernel::vector::{add_scaled, dot, minus, precise_dot};
use crate::{Result, memory};

/// The shares of a row's slack within which a trajectory is a hit, and beyond which it may be called
/// clear. They overlap, so that every halving ends.
const HIT: f64 = 15.0 / 16.0;
const CLEAR: f64 = 7.0 / 8.0;
/// The mixtures that are kept. One that has served is tried first, as the next interval is much the same.
const MOST_KEPT: usize = 8;
/// A crossing or a graze takes two intervals for each bit of the time. A panel that takes more than this
/// slides along the edge of the slack.
const MOST_INTERVALS: usize = 1 << 14;

/// A panel of the adjoints of all rows, as the inputs see it.
struct Past {
    times: [f64; 2],
    on_inputs: Vec<Bernstein>,
    /// Their integrals from the time 0.
    integrals: Vec<Bernstein>,
}

/// The direction −Σ mixtureᵢ·rowᵢ / unitᵢ.
struct Separator<'a> {
    mixture: Vec<f64>,
    worst: WorstCase<'a>,
    /// The number of panels that it has taken in, and its curve on the start in the last of them.
    done: usize,
    on_start: Option<Bernstein>,
}

struct Sweep<'a> {
    scene: &'a Scene<'a>,
    rows: &'a [Row<'a>],
    past: Vec<Past>,
    /// Of each row, in the last panel.
    on_start: Vec<Bernstein>,
    errors: Vec<f64>,
}

/// A trajectory that meets all rows within their slack, if there is one. It is a
/// [`Numerical`](crate::Error::Numerical) error if the method is too coarse to tell.
pub(super) fn entering(scene: &Scene, rows: &[Row], method: Method) -> Result<Option<Plan>> {
    let mut adjoints = Adjoints::new(scene, rows.iter().map(|row| row.normal), method)?;
    let mut sweep =
        Sweep { scene, rows, past: Vec::new(), on_start: Vec::new(), errors: Vec::new() };
    let (mut kept, mut bytes) = (Vec::new(), 0.0);
    while let Some(panels) = adjoints.next_panels()? {
        let times = panels[0].times;
        let mut past = Past { times, on_inputs: Vec::new(), integrals: Vec::new() };
        sweep.errors = panels.iter().map(|panel| panel.errors.total(scene)).collect();
        sweep.on_start.clear();
        for (i, panel) in panels.into_iter().enumerate() {
            let zeros = vec![0.0; panel.on_inputs.dim()];
            let before = sweep.past.last().map_or(&zeros[..], |past| past.integrals[i].last());
            past.integrals.push(panel.on_inputs.integrated(before, times[1] - times[0])?);
            bytes += 2.0 * (panel.on_inputs.0.bytes() + 64.0);
            past.on_inputs.push(panel.on_inputs);
            sweep.on_start.push(panel.on_start);
        }
        memory::check(bytes, "the past of the inputs")?;
        memory::push(&mut sweep.past, past, "the past of the inputs")?;
        if let Some(span) = scene.span(times)
            && let Some(plan) = sweep.hit(span, &mut kept)?
        {
            let state = scene.replay(&plan, method)?;
            let meets = |row: &Row| precise_dot(row.normal, &state).0 <= row.limit + row.slack;
            return if rows.iter().all(meets) { Ok(Some(plan)) } else { Err(amplified()) };
        }
    }
    Ok(None)
}

impl<'a> Sweep<'a> {
    fn times(&self) -> [f64; 2] {
        self.past[self.past.len() - 1].times
    }

    /// Clears a span of the last panel, from its beginning on, unless it finds a hit.
    fn hit(&self, span: [f64; 2], kept: &mut Vec<Separator<'a>>) -> Result<Option<Plan>> {
        let mut pending = vec![span];
        for _ in 0..MOST_INTERVALS {
            let Some(span @ [from, to]) = pending.pop() else { return Ok(None) };
            self.scene.watch.tick()?;
            let middle = from.midpoint(to);
            if self.any_clears(kept, span)? {
                continue;
            }
            if !self.any_clears(kept, [middle; 2])? {
                let even = vec![1.0 / self.rows.len() as f64; self.rows.len()];
                let first = kept.first().map_or(even, |last| last.mixture.clone());
                let shares = self.rows.iter().map(|row| row.slack / row.unit);
                let resolution = (HIT - CLEAR) / 4.0 * shares.fold(1.0, f64::min);
                let reply = |mixture: &[f64]| self.reply(mixture, middle);
                match separation::play(first, resolution, self.scene.watch, reply)? {
                    Ending::Meets(parts) => return self.mixed(&parts, middle).map(Some),
                    Ending::Apart((_, separator)) => kept.insert(0, separator),
                }
                kept.truncate(MOST_KEPT);
                if !self.any_clears(&mut kept[..1], [middle; 2])? {
                    break;
                } else if self.any_clears(&mut kept[..1], span)? {
                    continue;
                }
            }
            if middle == from || middle == to {
                break;
            }
            pending.extend([[middle, to], [from, middle]]);
        }
        Err(amplified())
    }

    /// Whether a separator clears a span. It then moves to the front.
    fn any_clears(&self, kept: &mut [Separator], span: [f64; 2]) -> Result<bool> {
        for index in 0..kept.len() {
            self.catch_up(&mut kept[index])?;
            let Separator { mixture, worst, on_start, .. } = &kept[index];
            let rows = mixture.iter().zip(self.rows).zip(&self.errors);
            let level: f64 = rows
                .map(|((w, row), error)| w * (row.limit + CLEAR * row.slack + error) / row.unit)
                .sum();
            if worst.bound(self.times(), on_start.as_ref().expect("it has caught up"), span)?
                < -level
            {
                kept[..=index].rotate_right(1);
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn catch_up(&self, separator: &mut Separator) -> Result<()> {
        let mixed = |curves: &[Bernstein]| -> Result<Bernstein> {
            let mut sum = Columns::zeros(curves[0].dim(), curves[0].0.len(), "the work space")?;
            for ((weight, row), curve) in separator.mixture.iter().zip(self.rows).zip(curves) {
                add_scaled(sum.data_mut(), -weight / row.unit, curve.0.data());
            }
            Ok(Bernstein(sum))
        };
        if separator.done < self.past.len() {
            for past in &self.past[separator.done..] {
                self.scene.watch.tick()?;
                separator.worst.advance(past.times, &mixed(&past.on_inputs)?, 0.0)?;
            }
            (separator.done, separator.on_start) = (self.past.len(), Some(mixed(&self.on_start)?));
        }
        Ok(())
    }

    /// The worst case for a mixture at a share of the last panel, with its excess over each row.
    fn reply(&self, mixture: &[f64], share: f64) -> Result<(Vec<f64>, (Plan, Separator<'a>))> {
        let worst = WorstCase::new(self.scene);
        let mut separator = Separator { mixture: mixture.to_vec(), worst, done: 0, on_start: None };
        self.catch_up(&mut separator)?;
        let on_start = separator.on_start.as_ref().expect("it has caught up");
        let plan = separator.worst.plan(&separator.worst.choice(self.times(), on_start, share))?.0;
        Ok((self.excess(&plan, share, HIT), (plan, separator)))
    }

    /// How far a plan may be beyond a share of the slack of each row, in the row's unit.
    fn excess(&self, plan: &Plan, share: f64, of_slack: f64) -> Vec<f64> {
        let excess = |(i, row): (usize, &Row)| {
            let mut value = dot(&self.on_start[i].at(share), &plan.start);
            let mut later = self.integral(i, plan.end());
            for (input, time) in plan.inputs.iter().zip(&plan.times[1..]) {
                let earlier = self.integral(i, plan.end() - time);
                value += minus(&later, &earlier).zip(input).map(|(x, u)| x * u).sum::<f64>();
                later = earlier;
            }
            (value + self.errors[i] - row.limit - of_slack * row.slack) / row.unit
        };
        self.rows.iter().enumerate().map(excess).collect()
    }

    fn integral(&self, row: usize, time: f64) -> Vec<f64> {
        let Past { times: [begin, end], integrals, .. } =
            &self.past[self.past.partition_point(|past| past.times[1] < time)];
        integrals[row].at(if time < *end { (time - begin) / (end - begin) } else { 1.0 })
    }

    fn mixed(&self, parts: &[(f64, (Plan, Separator))], share: f64) -> Result<Plan> {
        let parts: Vec<_> = parts.iter().map(|(weight, (plan, _))| (*weight, plan)).collect();
        let plan = Plan::mixture(&parts)?;
        let meets = self.excess(&plan, share, 1.0).iter().all(|&excess| excess <= 0.0);
        if meets { Ok(plan) } else { Err(amplified()) }
    }
}
