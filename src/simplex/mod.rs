//! The LP solver for cuts: max costs·x within the bounds of a [`Program`], by the dual simplex method.
//!
//! Every variable has two finite bounds, so every basis is dual feasible once each nonbasic variable
//! is at the right one. New costs and bounds therefore start from the last basis.

mod basics;
mod pivots;
mod program;
mod ratio;
mod tableau;

pub(crate) use program::{ARITHMETIC, Bound, Limits, Program, relaxation};

use crate::kernel::vector::{max_abs, power_of_two, sum_abs};
use crate::options::Watch;
use crate::{Error, Result};
use basics::Basics;
use program::{OUT_OF_REACH, Padded, padded_from};
use ratio::RatioTest;
use std::sync::Arc;
use tableau::Tableau;

/// Costs are first moved by this share of the largest, which breaks ties and so prevents cycles.
const FIRST_PERTURBATION: f64 = 1e-8;
/// If that changed the optimum, the next pass moves them by this share of the last.
const NEXT_PERTURBATION: f64 = 1e-3;
/// Passes that refinement may ask for. Three take the perturbation down to rounding.
const MOST_PASSES: usize = 12;
/// After the last pass, a gap of this share of the objective is accepted: a tenth of the default slack.
const LAST_GAP: f64 = 1e-10;
/// A program that stalls starts afresh until it has had this many attempts, each with this many times
/// the perturbation of the last.
const ATTEMPTS: i32 = 4;
const RETRY: f64 = 30.0;

pub(crate) enum Outcome {
    Optimal,
    /// Optimal, after a feasibility relaxation of the rows.
    Widened,
    /// The [multipliers](Simplex::multipliers) are a Farkas certificate: they combine the rows into one
    /// that no x meets.
    Infeasible,
}

pub(crate) struct Simplex {
    program: Arc<Program>,
    tableau: Tableau,
    /// Of each variable, rows first.
    values: Vec<f64>,
    /// For each column of the tableau: the way to its other bound, and its reduced cost.
    travel: Vec<f64>,
    reduced: Padded,
    /// The costs, and the multipliers of the scaled rows, are divided by `cost_unit`.
    costs: Vec<f64>,
    multipliers: Vec<f64>,
    cost_unit: f64,
    ratio_test: RatioTest,
    /// While it pivots, the values of the basic variables are here.
    basics: Basics,
}

impl Simplex {
    pub fn new(program: impl Into<Arc<Program>>) -> Result<Self> {
        let program = program.into();
        Ok(Self {
            tableau: Tableau::new(&program)?,
            values: program.lower.clone(),
            travel: Vec::with_capacity(program.columns()),
            reduced: Padded::new(),
            costs: Vec::new(),
            multipliers: vec![0.0; program.rows()],
            cost_unit: 1.0,
            ratio_test: RatioTest::default(),
            basics: Basics::default(),
            program,
        })
    }

    /// The value of each column.
    pub fn solution(&self) -> &[f64] {
        &self.values[self.program.rows()..]
    }

    pub fn row_value(&self, row: usize) -> f64 {
        self.values[row] * self.program.units[row]
    }

    /// One for each row. A positive one is on the row's upper limit.
    pub fn multipliers(&self) -> impl Iterator<Item = f64> {
        self.multipliers
            .iter()
            .zip(&self.program.units)
            .map(|(y, unit)| y * (self.cost_unit / unit))
    }

    /// What the multipliers prove: a bound on the optimum, or a negative one after a conflict.
    pub fn bound(&self) -> Bound {
        let Bound { value, margin } = self.program.bound(&self.costs, &self.multipliers);
        Bound { value: value * self.cost_unit, margin: margin * self.cost_unit }
    }

    /// The bounds of a variable, to [restore](Self::restore) them later.
    pub fn limits(&self, variable: usize) -> [f64; 2] {
        [self.program.lower[variable], self.program.upper[variable]]
    }

    pub fn restore(&mut self, variable: usize, [lower, upper]: [f64; 2]) {
        let program = Arc::make_mut(&mut self.program);
        (program.lower[variable], program.upper[variable]) = (lower, upper);
    }

    /// Takes the lower (0) or the upper (1) limit off a row.
    pub fn release(&mut self, row: usize, end: usize) {
        let Program { lower, upper, .. } = Arc::make_mut(&mut self.program);
        [lower, upper][end][row] = [-OUT_OF_REACH, OUT_OF_REACH][end];
    }

    /// Moves the lower and the upper bound of a variable outward.
    pub fn widen(&mut self, variable: usize, [down, up]: [f64; 2]) {
        let program = Arc::make_mut(&mut self.program);
        let unit = program.units.get(variable).unwrap_or(&1.0);
        program.lower[variable] -= down / unit;
        program.upper[variable] += up / unit;
    }

    /// [`Self::maximize`], where each row may be widened by what is left of its `relaxation`.
    /// The outcome is infeasible only if the rows are so even then.
    pub fn maximize_within(
        &mut self,
        costs: &[f64],
        relaxation: &mut [f64],
        watch: &Watch,
    ) -> Result<Outcome> {
        let mut outcome = Outcome::Optimal;
        while let Outcome::Infeasible = self.maximize(costs, watch)? {
            if !self.reconcile(relaxation) {
                return if self.bound().above() < 0.0 {
                    Ok(Outcome::Infeasible)
                } else {
                    Err(stalled())
                };
            }
            outcome = Outcome::Widened;
        }
        Ok(outcome)
    }

    /// Widens the rows of a Farkas certificate by what they need if `relaxation` has that much left for each.
    fn reconcile(&mut self, relaxation: &mut [f64]) -> bool {
        let multipliers: Vec<f64> = self.multipliers().collect();
        let available: f64 =
            multipliers.iter().zip(&*relaxation).map(|(y, relaxation)| y.abs() * relaxation).sum();
        let share = -self.bound().value / available;
        if !(0.0..=1.0).contains(&share) {
            return false;
        }
        for (row, (y, relaxation)) in
            multipliers.into_iter().zip(relaxation).enumerate().filter(|(_, (y, _))| *y != 0.0)
        {
            // Any less would be lost in rounding.
            let amount = (share * *relaxation)
                .max(relaxation.min(ARITHMETIC / 4.0 * self.program.units[row]));
            self.widen(row, if y > 0.0 { [0.0, amount] } else { [amount, 0.0] });
            *relaxation -= amount;
        }
        true
    }

    /// The rows that are held at a limit, and the basic columns.
    pub fn basis(&self) -> (Vec<usize>, Vec<usize>) {
        let columns = self.tableau.basic.iter().filter_map(|v| v.checked_sub(self.program.rows()));
        (self.tableau.active().map(|(_, row)| row).collect(), columns.collect())
    }

    /// Makes a new solver start from a basis, or from as much of it as is one.
    pub fn start_from(&mut self, rows: &[usize], columns: Vec<usize>, watch: &Watch) -> Result<()> {
        self.tableau.hold(&self.program, rows, columns, watch)
    }

    /// Where a variable may be at either bound, it starts at the one that is nearer to a point.
    pub fn start_near(&mut self, point: impl Iterator<Item = f64>) {
        let Self { program, values, .. } = self;
        let point = padded_from(program.columns(), point);
        values[program.rows()..].copy_from_slice(&point[..program.columns()]);
        program.matrix.products(0..program.rows(), &point, |row, value| values[row] = value);
    }

    pub fn maximize(&mut self, costs: &[f64], watch: &Watch) -> Result<Outcome> {
        self.start(costs, watch)?;
        for attempt in 0..ATTEMPTS {
            match self.attempt(attempt, watch) {
                Err(Error::Numerical(_)) => self.tableau.reset(&self.program),
                outcome => return outcome,
            }
            self.reduced = self.tableau.substitute(&self.costs);
        }
        Err(stalled())
    }

    /// Each attempt after the first takes another path, and leaves more to rounding.
    fn attempt(&mut self, attempt: i32, watch: &Watch) -> Result<Outcome> {
        let mut perturbation = FIRST_PERTURBATION * RETRY.powi(attempt);
        let excused =
            if attempt == 0 { 0.0 } else { LAST_GAP * RETRY.powi(attempt + 1 - ATTEMPTS) };
        for pass in 1..=MOST_PASSES {
            self.settle(perturbation);
            if pass > 1 {
                self.refine_values();
            }
            if !self.iterate(perturbation, excused, watch)? {
                return Ok(Outcome::Infeasible);
            }
            let accurate = self.refine_values();
            if !accurate {
                self.tableau.rebuild(&self.program, watch)?;
            }
            let (gap, size) = self.refine_multipliers();
            let allowed = if pass < MOST_PASSES / 2 { ARITHMETIC } else { LAST_GAP };
            if accurate && gap <= allowed * size && self.is_feasible() {
                return Ok(Outcome::Optimal);
            }
            perturbation = (perturbation * NEXT_PERTURBATION).max(f64::EPSILON);
        }
        Err(stalled())
    }

    /// Keeps the last basis if it bounds the new objective better than no rows do.
    fn start(&mut self, costs: &[f64], watch: &Watch) -> Result<()> {
        self.cost_unit = if max_abs(costs) > 0.0 { power_of_two(max_abs(costs)) } else { 1.0 };
        self.costs.clear();
        self.costs.extend(costs.iter().map(|cost| cost / self.cost_unit));
        let (program, tableau) = (&*self.program, &mut self.tableau);
        let rows = program.rows();
        self.reduced = tableau.substitute(&self.costs);
        let warm: f64 =
            tableau.nonbasic.iter().zip(&self.reduced).map(|(&v, &d)| program.most(v, d)).sum();
        let cold: f64 =
            self.costs.iter().enumerate().map(|(j, &c)| program.most(rows + j, c)).sum();
        if warm > cold || warm.is_nan() {
            tableau.reset(program);
        } else if tableau.age > 100 + 20 * rows.min(program.columns()) {
            tableau.rebuild(program, watch)?;
        } else {
            return Ok(());
        }
        self.reduced = tableau.substitute(&self.costs);
        Ok(())
    }

    /// Corrects the basic variables by the program's own rows. Returns whether that converged.
    fn refine_values(&mut self) -> bool {
        let Self { program, tableau, values, .. } = self;
        let (rows, mut changes) = (program.rows(), padded_from(program.columns(), [].into_iter()));
        for _ in 0..4 {
            let point = padded_from(program.columns(), values[rows..].iter().copied());
            let mut columns = tableau.active().map(|(j, _)| j);
            program.matrix.products(
                tableau.active().map(|(_, row)| row),
                &point,
                |row, activity| {
                    changes[columns.next().expect("each row has one")] = values[row] - activity;
                },
            );
            if max_abs(&changes) <= ARITHMETIC / 8.0 * max_abs(&point).max(1.0) {
                let others = tableau.basic.iter().copied().filter(|&variable| variable < rows);
                program.matrix.products(others, &point, |row, activity| values[row] = activity);
                return true;
            }
            tableau.follow(&changes, |variable, change| values[variable] += change);
        }
        max_abs(&changes) <= ARITHMETIC
    }

    /// Computes the multipliers of the true costs. Returns how far the bound that they give is above
    /// the objective, and the size of the terms that the two are made of.
    fn refine_multipliers(&mut self) -> (f64, f64) {
        let Self { program, tableau, values, costs, multipliers, .. } = self;
        multipliers.fill(0.0);
        self.reduced = tableau.refine(program, costs, multipliers);
        let loss =
            |(&variable, &d): (&usize, &f64)| program.most(variable, d) - d * values[variable];
        let objective = costs.iter().zip(&values[program.rows()..]).map(|(c, x)| (c * x).abs());
        let size = 1.0 + objective.sum::<f64>() + sum_abs(multipliers);
        (tableau.nonbasic.iter().zip(&self.reduced).map(loss).sum(), size)
    }
}

pub(crate) fn stalled() -> Error {
    Error::Numerical("a linear program stalled, as its rows are too ill-conditioned".into())
}
