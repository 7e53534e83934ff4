//! The linear program of one cut: its support, and whether it is feasible.
//!
//! It starts with a [window](super::window) on the newest rows, and ends with the whole table.

use super::model_solver::{ModelSolver, Optimum};
use super::window::{FIRST_ROWS, Window};
use super::witness::{self, Point};
use crate::options::Watch;
use crate::polytope::packed::form::{Cut, Witness};
use crate::polytope::packed::model::{Model, Share};
use crate::polytope::packed::steps::first_vectors;
use crate::polytope::packed::table::Split;
use crate::route::Route;
use crate::simplex::stalled;
use crate::solve::tolerance::ROUNDING;
use crate::{Error, Result};
use std::ops::ControlFlow;

/// A bound is loose if its duality gap is above this share of the objective's range: a tenth of the
/// default tolerance.
const LOOSE: f64 = 1e-10;

pub(crate) struct SectionSolver<'a> {
    cut: &'a Cut,
    solver: ModelSolver,
    /// `None` once the solver has the whole table.
    window: Option<Box<Window<'a>>>,
    /// How far each of the first rows may give way, if that is more than it may for rounding.
    relaxation: &'a [f64],
    /// Whether it only looks for a point.
    is_search: bool,
    /// The objective at the last solution.
    attained: f64,
}

pub(crate) enum Feasibility {
    /// With a witness, which is empty unless the cut is long enough to gain by it.
    Feasible(Witness),
    /// Once rows have given way, which then have these values.
    Widened(Vec<f64>),
    /// Multipliers combine the rows into one that no point of the program meets.
    Infeasible,
}

/// Whether the rows of a cut have a point in common, if each gives way by at most `relaxation`.
pub(crate) fn feasibility(cut: &Cut, relaxation: &[f64], watch: &Watch) -> Result<Feasibility> {
    watch.tick()?;
    let Cut { table, witness, .. } = cut;
    let point = Point::of(table, &witness.choices)?;
    let missed: Vec<usize> = point.missed(table, witness.checked).collect();
    let is_long = cut.len() > FIRST_ROWS && table.vector_count > cut.len();
    let mut found = Witness::default();
    if !missed.is_empty() {
        let window = Window::around(table, point, &missed, true)?;
        let mut solver = SectionSolver::starting(cut, window, relaxation, true)?;
        if solver.solve(&vec![0.0; table.vector_count], watch)?.is_none() {
            return Ok(Feasibility::Infeasible);
        } else if solver.is_widened() {
            return Ok(Feasibility::Widened(solver.row_values()?));
        } else if is_long {
            found = solver.witness()?;
        }
    } else if is_long {
        found = Witness { choices: witness.choices.clone(), checked: cut.len() };
        found.choices.resize(found.choices.len().max(1), 0.0);
    }
    Ok(Feasibility::Feasible(found))
}

impl<'a> SectionSolver<'a> {
    pub fn new(cut: &'a Cut) -> Result<Self> {
        Self::allowing(cut, &[])
    }

    /// A solver that lets each of the cut's rows give way by this much.
    pub fn allowing(cut: &'a Cut, relaxation: &'a [f64]) -> Result<Self> {
        let (Cut { table, witness, .. }, mut window) = (cut, None);
        if !witness.choices.is_empty() {
            let point = Point::of(table, &witness.choices)?;
            let missed: Vec<usize> = point.missed(table, witness.checked).collect();
            window = Window::around(table, point, &missed, false)?;
        }
        Self::starting(cut, window, relaxation, false)
    }

    fn starting(
        cut: &'a Cut,
        window: Option<Window<'a>>,
        relaxation: &'a [f64],
        is_search: bool,
    ) -> Result<Self> {
        let solver = match &window {
            Some(window) => window.solver()?,
            None => whole_solver(cut, relaxation, is_search)?,
        };
        Ok(Self { cut, solver, window: window.map(Box::new), relaxation, is_search, attained: 0.0 })
    }

    /// A bound on the objective whose product with each vector is given, which errs upward.
    pub fn maximize(&mut self, products: &[f64], watch: &Watch) -> Result<f64> {
        let first = self.solve(products, watch)?.ok_or_else(stalled)?;
        let bound = |optimum: &Optimum| optimum.constant + optimum.bound.above();
        self.attained = first.constant + first.attained;
        if first.bound.above() - first.attained <= LOOSE * first.range {
            return Ok(bound(&first));
        }
        // A basis that earlier objectives have left may be what is ill-conditioned, so it starts afresh.
        Route::Relaxed.take();
        match Self::new(relaxed(self.cut)?)?.solve(products, watch) {
            // The rows may have given way by more than their noise, which the solution shows.
            Ok(Some(second)) => Ok(bound(&second).max(self.attained).min(bound(&first))),
            Ok(None) | Err(Error::Numerical(_)) => Ok(bound(&first)),
            Err(error) => Err(error),
        }
    }

    /// The last objective at its solution.
    pub fn attained(&self) -> f64 {
        self.attained
    }

    pub fn is_widened(&self) -> bool {
        self.solver.is_widened()
    }

    /// The value of each of the cut's rows at the last solution.
    pub fn row_values(&self) -> Result<Vec<f64>> {
        let Some(window) = &self.window else { return Ok(self.solver.row_values()) };
        let (table, mut weights) = (&self.cut.table, window.point.of_vectors.clone());
        weights[window.split.vector..].fill(0.0);
        let firsts = first_vectors(&table.steps)?;
        self.solver.shares(|Share { step, index, weight }| {
            if table.steps[step as usize].vectors() > 0 {
                weights[firsts[step as usize] + index as usize] += weight;
            }
        });
        Ok(table.rows.iter().map(|row| row.value(&weights)).collect())
    }

    /// The multipliers of the cut's rows at the last solution.
    pub fn multipliers(&self) -> Vec<f64> {
        let Some(window) = &self.window else { return self.solver.multipliers() };
        let mut all = vec![0.0; self.cut.len()];
        window.rows.iter().zip(self.solver.multipliers()).for_each(|(&i, y)| all[i] = y);
        all
    }

    /// Tells what the last solution is made of.
    #[inline(always)]
    pub(super) fn shares(&self, mut visit: impl FnMut(Share)) {
        self.solver.shares(&mut visit);
        self.window.iter().for_each(|window| window.shares(&mut visit));
    }

    /// The last solution, as the witness of the cut.
    fn witness(&self) -> Result<Witness> {
        let (split, first) =
            self.window.as_ref().map_or((Split::default(), 0), |it| (it.split, it.rows[0]));
        let choices = witness::choices(self.cut, split, |visit| self.solver.shares(visit));
        witness::checked(&self.cut.table, choices, first)
    }

    fn solve(&mut self, products: &[f64], watch: &Watch) -> Result<Option<Optimum>> {
        while let Some(window) = &mut self.window {
            let growth = match window.solve(&mut self.solver, products, self.relaxation, watch)? {
                ControlFlow::Break(outcome) => {
                    Route::Window.take();
                    return Ok(outcome);
                }
                ControlFlow::Continue(growth) => growth,
            };
            let (before, is_part) = (window.rows.clone(), window.grow(growth));
            let mut next = match is_part {
                true => window.solver()?,
                false => whole_solver(self.cut, self.relaxation, self.is_search)?,
            };
            let place = |i: usize| match is_part {
                true => window.rows.partition_point(|&row| row < before[i]),
                false => before[i],
            };
            next.continue_from(&self.solver, place, &window.point.of_vectors, watch)?;
            self.solver = next;
            self.window.take_if(|_| !is_part);
        }
        self.solver.solve(products, watch)
    }
}

/// A search uses half of what there is for rounding, and leaves the rest for the questions to come.
fn whole_solver(cut: &Cut, relaxation: &[f64], is_search: bool) -> Result<ModelSolver> {
    let mut solver = ModelSolver::new(Model::of(cut)?.clone())?;
    solver.relaxation.iter_mut().filter(|_| is_search).for_each(|own| *own /= 2.0);
    solver.relaxation.iter_mut().zip(relaxation).for_each(|(own, given)| *own = given.max(*own));
    Ok(solver)
}

/// A cut without noise that holds whatever a cut with noise stands for.
///
/// A bound's margin is each row's noise and rounding times its multiplier. At a degenerate optimum,
/// as where two thin sets share a vertex, the multipliers may be huge although small ones would do.
/// Here the margin is part of the limits, so the optimum itself makes it least.
fn relaxed(cut: &Cut) -> Result<&Cut> {
    if cut.relaxed.get().is_none() {
        let extents = cut.table.extents()?;
        let plain = cut.changed(0, |i, row| {
            let step = std::mem::take(&mut row.noise) + ROUNDING * (extents[i][1] - extents[i][0]);
            row.limits = [(row.limits[0] - step).next_down(), (row.limits[1] + step).next_up()];
        });
        _ = cut.relaxed.set(Box::new(Cut { witness: cut.witness.clone(), ..plain }));
    }
    Ok(cut.relaxed.get().expect("it is set above"))
}
