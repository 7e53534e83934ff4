//! The primal simplex method, which climbs from a vertex to the optimum or to a ray.

use super::active_rows::Refined;
use super::{ActiveSet, CLEAR, Kind, MOST_WEAR, Outcome, SUSPECT, Top};
use crate::Result;
use crate::kernel::vector::{add_scaled, arg_max, dot, max_abs, scale};
use crate::kernel::vectorized;
use crate::simplex::stalled;

/// Rows that a step reaches within this share of its length are reached together.
const TIED: f64 = 1e-12;
/// A climb of this many pivots for each variable is long, and goes on with one row in `SAMPLED`.
const LONG: usize = 4;
const SAMPLED: usize = 7;
/// The lengths that are passed over at once, without a branch for each.
const RUN: usize = 32;

impl ActiveSet<'_> {
    /// Whether the rows, which must have a point, hold a ray. That is then the last one.
    pub fn has_ray(&mut self) -> Result<bool> {
        let Some(inward) = self.inward_from_vertex()? else { return Ok(true) };
        Ok(matches!(self.climb(&inward, false)?, Top::Ray))
    }

    /// A box around the rows' points by one program, unless they hold a ray or are ill-conditioned. It
    /// is that of a simplex: the cone at one vertex, as far as the rows reach into it.
    pub fn rough_box(&mut self) -> Result<Option<Vec<[f64; 2]>>> {
        let Some(inward) = self.inward_from_vertex()? else { return Ok(None) };
        let (apex, mut ends) = (self.vertex.values.clone(), vec![[0.0f64; 2]; inward.len()]);
        for place in (0..inward.len()).filter(|&k| self.kind_at(k) == Kind::Inequality) {
            for (ends, x) in ends.iter_mut().zip(self.active.edge(place)) {
                *ends = [ends[0].min(-x), ends[1].max(-x)];
            }
        }
        let (longest, wear) = (max_abs(ends.as_flattened()), self.active.wear);
        let Outcome::Optimal { value, margin } = self.maximize_scaled(&inward, [1.0; 2])? else {
            return Ok(None);
        };
        // An edge is off by less than a share `SUSPECT` of the longest, by many orders of magnitude.
        let (depth, error) = (value + 2.0 * margin - dot(&inward, &apex), SUSPECT * longest);
        let ends = ends.iter().zip(apex).zip(&self.units).map(|(([down, up], x), unit)| {
            [down - error, up + error].map(|reach| (x + depth * reach) * unit)
        });
        Ok((longest * SUSPECT < 1.0 && wear <= MOST_WEAR).then(|| ends.collect()))
    }

    /// Goes to a vertex, and gives a direction in which every ray from there rises. It is `None` if it
    /// finds a ray on the way.
    fn inward_from_vertex(&mut self) -> Result<Option<Vec<f64>>> {
        self.is_feasible()?;
        // A coordinate that is held at 0 gives way to a row, unless it can move for ever.
        while let Some(axis) = self.active.rows.iter().position(Option::is_none) {
            self.freshen()?;
            if !self.step(axis, 1.0, &mut Vec::new())? {
                return Ok(None);
            }
            self.is_feasible()?;
        }
        let mut inward = vec![0.0; self.units.len()];
        for &row in
            self.active.rows.iter().flatten().filter(|&&row| self.kinds[row] == Kind::Inequality)
        {
            add_scaled(&mut inward, -1.0, &self.normals[row]);
        }
        Ok(Some(inward))
    }

    /// The primal simplex method along the steepest edges.
    ///
    /// The way round a polygon passes every edge. So a long climb goes on among a random sample of the
    /// rows, as in Clarkson's method, and the dual method then brings back those that matter.
    pub(super) fn climb(&mut self, costs: &[f64], may_sample: bool) -> Result<Top> {
        let (mut shifts, long) = (Vec::new(), LONG * (costs.len() + 1));
        // The rows whose edges have turned out level, at this vertex.
        let (mut level, mut sure) = (Vec::new(), usize::MAX);
        for pivots in 0..self.most_pivots() {
            self.freshen()?;
            if may_sample && pivots % long == long - 1 {
                self.keep_sample();
                sure = sure.min(self.blocking.len());
            }
            self.blocking.truncate(sure);
            let mut multipliers = self.active.express(costs);
            let mut best =
                self.steepest(&multipliers, &level, |k| CLEAR * self.active.squares[k].sqrt());
            if best.is_none() {
                let Refined { values, errors } = self.weights(costs)?;
                (best, multipliers) = (self.steepest(&values, &level, |k| errors[k]), values);
            }
            let Some(place) = best else {
                self.multipliers = multipliers;
                return Ok(Top::Vertex);
            };
            let holder = self.holder(place);
            if self.step(place, multipliers[place].signum(), &mut shifts)? {
                level.clear();
            } else if may_sample && pivots + 1 >= long {
                return Ok(Top::RayOfSample);
            } else if self.side(costs, 0.0, &self.ray).is_gt() {
                return Ok(Top::Ray);
            } else {
                level.push(holder);
            }
        }
        Err(stalled())
    }

    /// What holds a place, which stays the same when the rows change places.
    fn holder(&self, place: usize) -> usize {
        self.active.rows[place].unwrap_or(self.limits.len() + place)
    }

    fn place_of(&self, holder: usize) -> usize {
        (0..self.units.len()).find(|&k| self.holder(k) == holder).expect("it is still active")
    }

    /// Lets most of the rows that the vertex is not on stop no step, until the next vertex is settled.
    fn keep_sample(&mut self) {
        let offset = (self.random.uniform() * SAMPLED as f64) as usize;
        let live = self.slacks.iter_mut().filter(|slack| **slack > 0.0 && slack.is_finite());
        for (_, slack) in live.enumerate().filter(|(i, _)| i % SAMPLED != offset) {
            *slack = f64::INFINITY;
        }
    }

    fn steepest(
        &self,
        multipliers: &[f64],
        level: &[usize],
        least: impl Fn(usize) -> f64,
    ) -> Option<usize> {
        let slope = |(k, &y): (usize, &f64)| {
            let gain = match self.kind_at(k) {
                Kind::Idle => y.abs(),
                Kind::Inequality => -y,
                Kind::Equality => 0.0,
            };
            let is_rising = gain > 0.0 && gain > least(k) && !level.contains(&self.holder(k));
            if is_rising { gain / self.active.squares[k].sqrt() } else { -1.0 }
        };
        let (place, slope) = arg_max(multipliers.iter().enumerate().map(slope));
        (slope >= 0.0).then_some(place)
    }

    /// Follows an edge to the first row that stops it. Returns `false` if none does.
    fn step(&mut self, mut place: usize, sign: f64, shifts: &mut Vec<f64>) -> Result<bool> {
        let mut edge = self.active.edge(place);
        scale(&mut edge, sign);
        let mut rates = self.rates(&edge, place);
        let mut found = self.stopping(&rates, CLEAR * max_abs(&edge), shifts);
        let is_sound = self.active.wear <= MOST_WEAR
            && found.is_some_and(|(row, _)| rates[row] > SUSPECT * max_abs(&edge));
        if !is_sound {
            // A small pivot may be the rounding of a 0, and a ray must pass every row.
            let holder = self.holder(place);
            self.ray = self.solved(|own| {
                let mut targets = vec![0.0; edge.len()];
                targets[own.place_of(holder)] = sign;
                own.active.point(&own.normals, &targets)
            })?;
            place = self.place_of(holder);
            rates = self.rates(&self.ray.values.clone(), place);
            loop {
                found = self.stopping(&rates, 0.0, shifts);
                match found {
                    Some((row, _)) if self.side(&self.normals[row], 0.0, &self.ray).is_le() => {
                        rates[row] = 0.0
                    }
                    _ => break,
                }
            }
        }
        let Some((row, is_alone)) = found else { return Ok(false) };
        self.blocking.extend(is_alone.then_some(row));
        let length = self.slacks[row] / rates[row];
        if length > 0.0 {
            shifts.clear();
            vectorized(
                #[inline(always)]
                || {
                    for (slack, rate) in self.slacks.iter_mut().zip(&rates) {
                        let left = *slack - length * rate;
                        *slack = if left < TIED * *slack { 0.0 } else { left };
                    }
                },
            );
        } else {
            let length = shifts[row] / rates[row];
            shifts
                .iter_mut()
                .zip(&rates)
                .for_each(|(shift, rate)| *shift = (*shift - length * rate).max(0.0));
        }
        self.slacks[row] = 0.0;
        self.enter(place, row, sign * rates[row]);
        self.is_settled = false;
        Ok(true)
    }

    /// How fast each row grows along the edge of a place. The other active rows don't, so what they
    /// seem to shows the error of the inverse.
    fn rates(&mut self, edge: &[f64], place: usize) -> Vec<f64> {
        let (mut rates, mut drift) = (self.products(edge), 0.0f64);
        for (_, row) in self.active.rows.iter().enumerate().filter(|&(k, _)| k != place) {
            row.inspect(|&row| drift = drift.max(std::mem::take(&mut rates[row]).abs()));
        }
        self.active.wear = self.active.wear.max(drift / (f64::EPSILON * max_abs(edge)));
        rates
    }

    /// The primal ratio test, on the rows that grow faster than `least`. At a degenerate vertex the
    /// rows are taken as moved out by infinitesimal random `shifts`, which keeps it from cycling (Wolfe).
    /// It also tells whether the row stops the step alone.
    fn stopping(
        &mut self,
        rates: &[f64],
        least: f64,
        shifts: &mut Vec<f64>,
    ) -> Option<(usize, bool)> {
        let mut lengths = vec![0.0; rates.len()];
        let shortest = vectorized(
            #[inline(always)]
            || {
                let mut shortest = f64::INFINITY.to_bits();
                for ((length, slack), &rate) in lengths.iter_mut().zip(&self.slacks).zip(rates) {
                    *length = if rate > least { (slack / rate).abs() } else { f64::INFINITY };
                    // Numbers that are not negative order as their bits do, and that vectorises.
                    shortest = shortest.min(length.to_bits());
                }
                f64::from_bits(shortest)
            },
        );
        if shortest == 0.0 && shifts.is_empty() {
            shifts.extend(rates.iter().map(|_| 1.0 + self.random.uniform()));
            self.active.rows.iter().flatten().for_each(|&row| shifts[row] = 0.0);
        }
        let most = (shortest * (1.0 + TIED)).min(f64::MAX);
        let (mut best, mut count) = ((None, f64::INFINITY), 0);
        for (first, run) in (0..).step_by(RUN).zip(lengths.chunks(RUN)) {
            if run.iter().fold(false, |any, &length| any | (length <= most)) {
                for i in (first..first + run.len()).filter(|&i| lengths[i] <= most) {
                    let cost = if shortest > 0.0 { 1.0 } else { shifts[i] } / rates[i];
                    best = if count == 0 || cost < best.1 { (Some(i), cost) } else { best };
                    count += 1;
                }
            }
        }
        best.0.map(|row| (row, count == 1 && shortest > 0.0))
    }
}
