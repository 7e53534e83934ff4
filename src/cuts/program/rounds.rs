//! Column generation, for a cut whose linear program doesn't write out all summands.
//!
//! Each round solves the program on the [pool's](super::pool) corners. Its multipliers turn the rows
//! into part of the objective, and one run of the support function then finds better corners. A
//! summand with two corners is a segment and needs no row, so a long sum costs what a zonotope does.
//!
//! The rows start out moved so that the first corners meet them, and are first moved back.

use super::guess;
use super::pool::Pool;
use crate::Result;
use crate::kernel::vector::{Total, arg_max, dot, sum_abs, weighted_size};
use crate::options::Watch;
use crate::polytope::packed::model::{Model, Share};
use crate::simplex::{Bound, Limits, Outcome, Program, Simplex, stalled};
use std::sync::Arc;

/// With few summands the multipliers swing about, so corners are sought this share of the way from
/// them to the best so far (Wentges's smoothing). That is for fewer than `FEW` for each row.
const SMOOTHING: f64 = 0.8;
const FEW: usize = 4;
/// The pool holds about this many corners for each row, and at least two of each summand.
const CORNERS_A_ROW: usize = 6;
/// Moving the rows back is worth this many times all that the first corners can gain.
const PENALTY: f64 = 16.0;
/// The rows are back in place once this share of their first move is left.
const BACK: f64 = 4.0 * f64::EPSILON;

pub(super) struct Rounds {
    model: Arc<Model>,
    limits: Vec<[f64; 2]>,
    pool: Pool,
    /// How far each row has been widened, downward and upward.
    widened: Vec<[f64; 2]>,
    /// How far the first corners miss each row, and the share of that by which the rows are still moved.
    misses: Vec<f64>,
    moved: f64,
    /// Of the last round: the written variables, the rows that were held, and those variables' basis.
    solution: Vec<f64>,
    basis: (Vec<usize>, Vec<usize>),
    pub row_values: Vec<f64>,
    pub multipliers: Vec<f64>,
}

/// The objective, by its product with each vector and its cost for each written variable.
#[derive(Clone, Copy)]
pub(super) struct Objective<'a> {
    pub products: &'a [f64],
    pub costs: &'a [f64],
}

impl Rounds {
    pub fn new(model: &Arc<Model>) -> Result<Self> {
        Ok(Self {
            pool: Pool::new(model)?,
            widened: vec![[0.0; 2]; model.table.rows.len()],
            misses: Vec::new(),
            moved: 0.0,
            solution: Vec::new(),
            basis: Default::default(),
            row_values: Vec::new(),
            multipliers: Vec::new(),
            limits: model.table.rows.iter().map(|row| row.limits).collect(),
            model: model.clone(),
        })
    }

    pub fn is_widened(&self) -> bool {
        self.widened.iter().any(|&widened| widened != [0.0; 2])
    }

    /// Tells what the last solution is made of, beside the model's fixed shares.
    #[inline(always)]
    pub fn shares(&self, mut visit: impl FnMut(&[Share], f64)) {
        self.model.variables.iter().zip(&self.solution).for_each(|(shares, &x)| visit(shares, x));
        self.pool
            .corners
            .iter()
            .flatten()
            .for_each(|corner| visit(self.pool.shares(corner), corner.weight));
    }

    /// A bound on the objective without the fixed shares, or `None` if the rows conflict by more than `relaxation`.
    pub fn solve(
        &mut self,
        objective: Objective,
        relaxation: &mut [f64],
        watch: &Watch,
    ) -> Result<Option<Bound>> {
        let count = self.limits.len();
        self.begin(objective)?;
        let kept = (CORNERS_A_ROW * (count + 1) / self.model.pooled.len()).max(2);
        let (mut best, mut reached) = (None, f64::NEG_INFINITY);
        for round in 0..1000 + 1000 * count {
            // The first round tries for both at once.
            let (is_both, cost_weight) =
                (round == 0 && self.moved > BACK, f64::from(round == 0 || self.moved <= BACK));
            let Some(value) = self.round(objective, cost_weight, watch)? else {
                if !self.relax(None, relaxation) {
                    return Err(stalled());
                }
                continue;
            };
            if (cost_weight == 0.0 && self.moved <= BACK) || (is_both && self.moved > BACK) {
                (best, reached) = (None, f64::NEG_INFINITY);
                continue;
            }
            let (bound, added) = self.price(objective, cost_weight, &mut best)?;
            if cost_weight == 0.0
                && -bound.above() > weighted_size(&self.multipliers[..count], relaxation)
            {
                return Ok(None);
            }
            if added == 0 && cost_weight == 1.0 && !is_both {
                return Ok(Some(bound));
            }
            if added == 0 && cost_weight == 0.0 && !self.relax(Some(-bound.value), relaxation) {
                return Err(stalled());
            }
            // Without progress nothing is forgotten, so that no round can come twice.
            if value > reached {
                self.pool.forget(kept);
                reached = value;
            }
        }
        Err(stalled())
    }

    /// Starts from the corners of a guess or of the objective alone, and from others past the limits.
    fn begin(&mut self, Objective { products, .. }: Objective) -> Result<()> {
        let (count, model) = (self.limits.len(), &*self.model);
        self.pool.clear();
        let [_, size] = self.pool.support(products, 1.0, &vec![0.0; count]);
        let past = guess::approach(&mut self.pool, model, &self.limits, products, size);
        self.pool.add_gains(products, 1.0, &vec![0.0; count])?;
        self.pool.corners.iter_mut().for_each(|corners| corners[0].weight = 1.0);
        let values = self.first_values();
        let miss = |(value, [lower, upper]): (&f64, &[f64; 2])| value - value.clamp(*lower, *upper);
        self.misses = values.iter().zip(&self.limits).map(miss).collect();
        self.moved = f64::from(self.misses.iter().any(|&miss| miss != 0.0));
        self.basis = Default::default();
        let against_misses = || {
            let shares = self
                .misses
                .iter()
                .zip(&model.widths)
                .map(|(miss, width)| miss / width.max(miss.abs()).max(f64::MIN_POSITIVE));
            let pull = |(share, width): (f64, &f64)| {
                if *width > 0.0 {
                    8.0 * share * (size.max(f64::MIN_POSITIVE.sqrt()) / width)
                } else {
                    0.0
                }
            };
            shares.zip(&model.widths).map(pull).collect()
        };
        let second = past.unwrap_or_else(against_misses);
        if second.iter().any(|&multiplier| multiplier != 0.0) {
            self.pool.support(products, 1.0, &second);
            self.pool.add_gains(products, 1.0, &second)?;
        }
        Ok(())
    }

    /// The rows on the fixed shares and the first corner of each summand.
    fn first_values(&self) -> Vec<f64> {
        let mut total = Total::new(self.limits.len());
        total.add(1.0, &self.model.origin);
        self.pool.corners.iter().for_each(|corners| total.add(1.0, self.pool.rows(&corners[0])));
        total.entries().collect()
    }

    /// Solves the program for the objective, or with a `cost_weight` of 0 for feasibility (phase I). Returns
    /// the optimum, unless rounding has made the rows conflict.
    fn round(
        &mut self,
        objective: Objective,
        cost_weight: f64,
        watch: &Watch,
    ) -> Result<Option<f64>> {
        // The others are measured from the heaviest corner.
        for &index in &self.pool.open {
            let corners = &mut self.pool.corners[index];
            let heaviest = arg_max(corners.iter().map(|corner| corner.weight)).0;
            (0..heaviest).rev().for_each(|j| corners.swap(j, j + 1));
        }
        let Self { model, pool, .. } = &*self;
        let (count, written, origin) =
            (self.limits.len(), model.variables.len(), self.first_values());
        let mut columns = Vec::with_capacity(2 * pool.open.len());
        for corners in pool.choices() {
            columns.extend(corners[1..].iter().map(|corner| (corner, &corners[0])));
        }
        let mut bounds: Vec<[f64; 2]> = model.program.bounds().collect();
        bounds.push([0.0, if self.moved > BACK { 1.0 } else { self.moved }]);
        bounds.resize(written + 1 + columns.len(), [0.0, 1.0]);
        let spans = pool.choices().scan(written + 1, |next, corners| {
            *next += corners.len() - 1;
            Some(*next + 1 - corners.len()..*next)
        });
        let spans: Vec<_> = spans.filter(|span| span.len() > 1).collect();
        let program = Program::new(&bounds, model.program.rows() + spans.len(), |i, row| {
            if let Some(index) = i.checked_sub(model.program.rows()) {
                row[spans[index].clone()].fill(1.0);
                return Ok((Limits::at_most(1.0), 0.0));
            }
            let limits = model.program.copy_row(i, &mut row[..written]);
            if i >= count {
                return Ok((limits, 0.0));
            }
            row[written] = -self.misses[i];
            for (x, (corner, first)) in row[written + 1..].iter_mut().zip(&columns) {
                *x = pool.rows(corner)[i] - pool.rows(first)[i];
            }
            let ([lower, upper], [down, up]) = (self.limits[i], self.widened[i]);
            let (lower, upper) = (lower - origin[i] - down, upper - origin[i] + up);
            Ok((Limits { lower, upper, ..limits }, model.widths[i] / 16.0))
        })?;
        let mut costs: Vec<f64> = objective
            .costs
            .iter()
            .map(|cost| cost_weight * cost)
            .chain([cost_weight - 1.0])
            .collect();
        costs
            .extend(columns.iter().map(|(corner, first)| cost_weight * (corner.cost - first.cost)));
        if self.moved > BACK && cost_weight == 1.0 {
            costs[written] = -(PENALTY * sum_abs(&costs)).max(f64::MIN_POSITIVE.sqrt());
        }
        let mut basic = self.basis.1.clone();
        basic.extend(
            (0..columns.len()).filter(|&j| columns[j].0.is_used()).map(|j| written + 1 + j),
        );
        let mut simplex = Simplex::new(program)?;
        simplex.start_from(&self.basis.0, basic, watch)?;
        let outcome = simplex.maximize(&costs, watch)?;
        let firsts: f64 = pool.corners.iter().map(|corners| cost_weight * corners[0].cost).sum();
        self.multipliers = simplex.multipliers().take(model.program.rows()).collect();
        if let Outcome::Infeasible = outcome {
            return Ok(None);
        }
        let value = firsts + dot(&costs, simplex.solution());
        self.row_values = (0..count).map(|i| origin[i] + simplex.row_value(i)).collect();
        self.keep(&simplex);
        Ok(Some(value))
    }

    fn keep(&mut self, simplex: &Simplex) {
        let (written, (mut rows, mut columns)) = (self.model.variables.len(), simplex.basis());
        let solution = simplex.solution();
        let mut is_basic = vec![false; solution.len()];
        columns.iter().for_each(|&column| is_basic[column] = true);
        let mut others = solution.iter().zip(is_basic).skip(written + 1);
        for &index in &self.pool.open {
            let (corners, mut rest) = (&mut self.pool.corners[index], 1.0);
            for (corner, (&weight, is_basic)) in corners[1..].iter_mut().zip(&mut others) {
                (corner.weight, corner.is_basic, rest) = (weight, is_basic, rest - weight);
            }
            (corners[0].weight, corners[0].is_basic) = (rest, false);
        }
        rows.retain(|&row| row < self.model.program.rows());
        columns.retain(|&column| column <= written);
        self.moved = solution[written].clamp(0.0, self.moved);
        (self.solution, self.basis) = (solution[..written].to_vec(), (rows, columns));
    }

    /// Adds the corners that gain, and counts them. If none does, the bound is that of the program's
    /// own multipliers. `best` are those with the lowest bound so far.
    fn price(
        &mut self,
        objective: Objective,
        cost_weight: f64,
        best: &mut Option<(Vec<f64>, f64)>,
    ) -> Result<(Bound, usize)> {
        let count = self.limits.len();
        let costs = if cost_weight == 0.0 { &[] } else { objective.costs };
        let is_smoothed = self.model.pooled.len() < FEW * count && cost_weight == 1.0;
        let mut center = best.as_ref().filter(|_| is_smoothed).map(|best| best.0.clone());
        loop {
            let toward = self.multipliers.iter().zip(center.as_ref().unwrap_or(&self.multipliers));
            let trial: Vec<f64> =
                toward.map(|(own, center)| own + SMOOTHING * (center - own)).collect();
            let [support, size] =
                self.pool.support(objective.products, cost_weight, &trial[..count]);
            let widened =
                trial.iter().zip(&self.widened).map(|(y, [down, up])| (y * up).max(-y * down));
            let mut bound = self.model.program.bound_at(costs, &trial);
            bound.value += support + widened.sum::<f64>();
            bound.margin += 2.0 * f64::EPSILON * size;
            if best.as_ref().is_none_or(|best| bound.value < best.1) {
                *best = Some((trial, bound.value));
            }
            let added =
                self.pool.add_gains(objective.products, cost_weight, &self.multipliers[..count])?;
            if added > 0 || center.take().is_none() {
                return Ok((bound, added));
            }
        }
    }

    /// Widens the rows of the last multipliers so that they close a gap, or by a little for rounding.
    fn relax(&mut self, gap: Option<f64>, relaxation: &mut [f64]) -> bool {
        let available = weighted_size(&self.multipliers[..self.widened.len()], relaxation);
        let share = gap.map_or(0.0, |gap| (gap / available).min(1.0));
        let mut any = false;
        for (i, &multiplier) in
            self.multipliers[..self.widened.len()].iter().enumerate().filter(|(_, y)| **y != 0.0)
        {
            let amount =
                (share * relaxation[i]).max(relaxation[i].min(BACK * self.model.widths[i]));
            self.widened[i][usize::from(multiplier > 0.0)] += amount;
            (relaxation[i], any) = (relaxation[i] - amount, any || amount > 0.0);
        }
        any
    }
}
