//! Solving one model: by the simplex method, or by column generation if it has a pool.

use super::rounds::{Objective, Rounds};
use crate::kernel::vector::{dot, sum_abs};
use crate::options::Watch;
use crate::polytope::packed::model::{Model, Share};
use crate::route::Route;
use crate::simplex::{Bound, Outcome, Simplex, stalled};
use crate::{Error, Result};
use std::sync::Arc;

pub(super) struct ModelSolver {
    model: Arc<Model>,
    method: Method,
    /// How much further each row may be widened to end a conflict.
    pub relaxation: Vec<f64>,
}

enum Method {
    /// With whether a row has been widened.
    Simplex(Simplex, bool),
    Rounds(Rounds),
}

/// The objective is a constant and a part that varies.
pub(super) struct Optimum {
    pub constant: f64,
    /// Of the part that varies: a bound, its value at the solution, and about its range.
    pub bound: Bound,
    pub attained: f64,
    pub range: f64,
}

impl ModelSolver {
    pub fn new(model: Arc<Model>) -> Result<Self> {
        let method = if model.pooled.is_empty() {
            Method::Simplex(Simplex::new(model.program.clone())?, false)
        } else {
            Route::ColumnGeneration.take();
            Method::Rounds(Rounds::new(&model)?)
        };
        Ok(Self { relaxation: model.program.relaxation(), model, method })
    }

    /// Goes on from the basis of a model of fewer steps, whose variables and rows of weights come first
    /// here too. `place` finds its other rows, and `weights` has a point for the new variables.
    pub fn continue_from(
        &mut self,
        smaller: &Self,
        place: impl Fn(usize) -> usize,
        weights: &[f64],
        watch: &Watch,
    ) -> Result<()> {
        let (Method::Simplex(next, _), Method::Simplex(last, _)) =
            (&mut self.method, &smaller.method)
        else {
            return Ok(());
        };
        let [count, before] = [&self.model, &smaller.model].map(|model| model.table.rows.len());
        let (mut rows, columns) = last.basis();
        rows.iter_mut()
            .for_each(|i| *i = if *i < before { place(*i) } else { *i - before + count });
        next.start_from(&rows, columns, watch)?;
        let value =
            |share: &Share| self.model.places.of(share).map(|at| weights[at] / share.weight);
        let new = self.model.variables[last.solution().len()..].iter();
        let new = new.map(|shares| value(&shares[0]).unwrap_or(0.0));
        next.start_near(last.solution().iter().copied().chain(new));
        Ok(())
    }

    pub fn is_widened(&self) -> bool {
        match &self.method {
            Method::Simplex(_, is_widened) => *is_widened,
            Method::Rounds(rounds) => rounds.is_widened(),
        }
    }

    /// The value of each of the table's rows at the last solution.
    pub fn row_values(&self) -> Vec<f64> {
        let origins = self.model.origin.iter().enumerate();
        match &self.method {
            Method::Simplex(simplex, _) => origins.map(|(i, x)| x + simplex.row_value(i)).collect(),
            Method::Rounds(rounds) => rounds.row_values.clone(),
        }
    }

    /// The multipliers of the table's rows. After a conflict they are its Farkas certificate.
    pub fn multipliers(&self) -> Vec<f64> {
        let count = self.model.table.rows.len();
        match &self.method {
            Method::Simplex(simplex, _) => simplex.multipliers().take(count).collect(),
            Method::Rounds(rounds) => rounds.multipliers[..count].to_vec(),
        }
    }

    /// Tells what the last solution is made of.
    #[inline(always)]
    pub fn shares(&self, mut visit: impl FnMut(Share)) {
        let mut add = |shares: &[Share], factor: f64| {
            for share in shares.iter().filter(|_| factor != 0.0) {
                visit(Share { weight: factor * share.weight, ..*share });
            }
        };
        add(&self.model.fixed, 1.0);
        match &self.method {
            Method::Simplex(simplex, _) => {
                let values = self.model.variables.iter().zip(simplex.solution());
                values.for_each(|(shares, &x)| add(shares, x))
            }
            Method::Rounds(rounds) => rounds.shares(add),
        }
    }

    /// The optimum of the objective with these products, or `None` if the rows are infeasible.
    ///
    /// The corners in the pool can make a far worse conditioned program than the summands themselves.
    /// So where the rounds stall, the summands are written out, if that fits the memory limit.
    pub fn solve(&mut self, products: &[f64], watch: &Watch) -> Result<Option<Optimum>> {
        let relaxation = matches!(self.method, Method::Rounds(_)).then(|| self.relaxation.clone());
        match (self.by_method(products, watch), relaxation) {
            (Err(Error::Numerical(_)), Some(relaxation)) => {
                self.write_out(&relaxation)?;
                self.by_method(products, watch)
            }
            (outcome, _) => outcome,
        }
    }

    /// Starts afresh without a pool, and with so much give for the table's rows.
    fn write_out(&mut self, relaxation: &[f64]) -> Result<()> {
        Route::WrittenOut.take();
        *self = match self.model.written_out() {
            Err(Error::Limit(_)) => return Err(stalled()),
            model => Self::new(model?.clone())?,
        };
        let count = self.model.table.rows.len();
        self.relaxation[..count].copy_from_slice(&relaxation[..count]);
        Ok(())
    }

    fn by_method(&mut self, products: &[f64], watch: &Watch) -> Result<Option<Optimum>> {
        let Self { model, method, relaxation } = self;
        let cost = |shares: &[Share]| model.places.value(shares, products);
        let costs: Vec<f64> = model.variables.iter().map(|shares| cost(shares)).collect();
        let constant = cost(&model.fixed);
        Ok(match method {
            Method::Simplex(simplex, is_widened) => {
                *is_widened |= match simplex.maximize_within(&costs, relaxation, watch)? {
                    Outcome::Infeasible => return Ok(None),
                    outcome => matches!(outcome, Outcome::Widened),
                };
                let (attained, range) = (dot(&costs, simplex.solution()), sum_abs(&costs));
                Some(Optimum { constant, bound: simplex.bound(), attained, range })
            }
            Method::Rounds(rounds) => rounds
                .solve(Objective { products, costs: &costs }, relaxation, watch)?
                .map(|bound| {
                    let mut attained = 0.0;
                    rounds.shares(|shares, factor| attained += factor * cost(shares));
                    Optimum { constant, bound, attained, range: sum_abs(products) }
                }),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::polytope::packed::steps::Step;
    use crate::polytope::packed::table::{Split, Table};

    /// The sum of 200 triangles (0, 0), (1, 0), (0, 1), with x ≤ 50. The most of 2x + y is 250.
    #[test]
    fn a_pool_that_is_written_out_has_the_same_optimum() {
        let mut steps = vec![Step::Points(3)];
        (1..200).for_each(|i| steps.extend([Step::Points(3), Step::Sum(2 * i - 2, 2 * i - 1)]));
        let (mut table, row) = (Table::new(steps), [0.0, 1.0, 0.0].repeat(200));
        table.push_block([(0, &row[..], [f64::NEG_INFINITY, 50.0], 0.0)].into_iter()).unwrap();
        let model = Model::new(table, Split::default(), true).unwrap();
        let mut solver = ModelSolver::new(model.into()).unwrap();
        for is_pooled in [true, false] {
            assert_eq!(matches!(solver.method, Method::Rounds(_)), is_pooled);
            let optimum = solver.solve(&[0.0, 2.0, 1.0].repeat(200), &Watch::idle());
            let Optimum { constant, bound, attained, .. } = optimum.unwrap().unwrap();
            assert!((constant + attained - 250.0).abs() < 1e-10);
            assert!((250.0..250.0 + 1e-9).contains(&(constant + bound.above())));
            assert!(Route::WrittenOut.is_taken_by(|| solver.write_out(&[0.0]).unwrap()).0);
        }
    }
}
