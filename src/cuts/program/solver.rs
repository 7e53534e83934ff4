//! The support of one section.

use super::rounds::{Objective, Rounds};
use super::witness;
use crate::kernel::vector::{dot, sum_abs};
use crate::options::Watch;
use crate::polytope::packed::form::Cut;
use crate::polytope::packed::model::{Model, Share};
use crate::simplex::{Bound, Outcome, Program, Simplex, Window, stalled};
use crate::solve::tolerance::ROUNDING;
use crate::{Error, Result};
use std::borrow::Cow;

/// A bound is loose if its duality gap is above this share of the objective's range: a tenth of the
/// default tolerance.
const LOOSE: f64 = 1e-10;

pub(crate) struct SectionSolver<'a> {
    cut: &'a Cut,
    model: &'a Model,
    method: Method<'a>,
    /// How much further each row may be widened to end a conflict.
    give: Vec<f64>,
}

struct Optimum {
    bound: f64,
    /// Whether the solution comes near to the bound.
    is_tight: bool,
}

enum Method<'a> {
    /// With whether a row has been widened.
    Whole(Simplex<'a>, bool),
    /// While the newest part of a long program is enough.
    Newest(Window<'a>),
    Pooled(Rounds<'a>),
}

impl<'a> SectionSolver<'a> {
    pub fn new(cut: &'a Cut) -> Result<Self> {
        let model = Model::of(cut)?;
        let method = if !model.pooled.is_empty() {
            Method::Pooled(Rounds::new(cut, model)?)
        } else if !cut.witness.is_empty()
            && let Some(window) = Window::around(&model.program, witness::point(cut, model))?
        {
            Method::Newest(window)
        } else {
            Method::Whole(Simplex::new(Cow::Borrowed(&model.program))?, false)
        };
        Ok(Self { cut, model, method, give: model.program.give() })
    }

    /// The program of a cut of a sum of zonotopes, whose columns are the generators.
    pub fn program_of(cut: &Cut) -> Result<&Program> {
        Ok(&Model::of(cut)?.program)
    }

    /// Whether the rows have a point in common, if each gives way by at most `give`. No rests on
    /// multipliers that combine them into a row that no point of the program meets. A yes leaves a
    /// solution only if a row was [widened](Self::is_widened).
    pub fn has_point(&mut self, give: &[f64], watch: &Watch) -> Result<bool> {
        watch.tick()?;
        if self.model.pooled.is_empty() && self.model.program.holds_middle() {
            return Ok(true);
        }
        // Half of what there is for rounding stays for the questions to come.
        self.give.iter_mut().for_each(|own| *own /= 2.0);
        self.allow(give);
        Ok(self.solve(&vec![0.0; self.cut.rows.vector_count()], watch)?.is_some())
    }

    /// A bound on the objective whose product with each vector is given, which errs upward.
    pub fn maximize(&mut self, products: &[f64], watch: &Watch) -> Result<f64> {
        let first = self.solve(products, watch)?.ok_or_else(stalled)?;
        if first.is_tight {
            return Ok(first.bound);
        }
        // A basis that earlier objectives have left may be what is ill-conditioned, so it starts afresh.
        match Self::new(relaxed(self.cut, self.model))?.solve(products, watch) {
            // The rows may have given way by more than their noise, which the solution shows.
            Ok(Some(second)) => Ok(second.bound.max(self.objective(products)).min(first.bound)),
            Ok(None) | Err(Error::Numerical(_)) => Ok(first.bound),
            Err(error) => Err(error),
        }
    }

    /// A bound that may be far from tight, and leaves no solution.
    pub fn rough_bound(&mut self, products: &[f64], watch: &Watch) -> Result<f64> {
        if let Method::Newest(_) = self.method {
            self.method = Method::Whole(Simplex::new(Cow::Borrowed(&self.model.program))?, false);
        }
        let Method::Whole(simplex, _) = &mut self.method else {
            return self.maximize(products, watch);
        };
        let bound = simplex.rough_bound(&self.model.costs(products), watch)?;
        Ok(self.model.cost(&self.model.fixed, products) + bound.above())
    }

    /// Lets each of the cut's rows give way by this much.
    pub fn allow(&mut self, give: &[f64]) {
        self.give.iter_mut().zip(give).for_each(|(own, given)| *own = given.max(*own));
    }

    /// An objective's value at the last solution.
    pub fn objective(&self, products: &[f64]) -> f64 {
        let mut value = 0.0;
        self.shares(|share| value += self.model.cost(&[share], products));
        value
    }

    pub fn is_widened(&self) -> bool {
        match &self.method {
            Method::Whole(_, is_widened) => *is_widened,
            Method::Newest(_) => false,
            Method::Pooled(rounds) => rounds.is_widened(),
        }
    }

    /// The value of each of the cut's rows at the last solution.
    pub fn row_values(&self) -> Vec<f64> {
        let origins = self.model.origin.iter().enumerate();
        match &self.method {
            Method::Whole(simplex, _) => origins.map(|(i, x)| x + simplex.row_value(i)).collect(),
            Method::Newest(window) => origins.map(|(i, x)| x + window.row_value(i)).collect(),
            Method::Pooled(rounds) => rounds.row_values.clone(),
        }
    }

    /// The multipliers of the cut's rows at the last solution.
    pub fn multipliers(&self) -> Vec<f64> {
        match &self.method {
            Method::Whole(simplex, _) => {
                simplex.multipliers().take(self.cut.limits.len()).collect()
            }
            Method::Newest(window) => window.multipliers().take(self.cut.limits.len()).collect(),
            Method::Pooled(rounds) => rounds.multipliers[..self.cut.limits.len()].to_vec(),
        }
    }

    /// Tells what the last solution is made of.
    #[inline(always)]
    pub(super) fn shares(&self, mut visit: impl FnMut(Share)) {
        let mut add = |shares: &[Share], factor: f64| {
            for share in shares.iter().filter(|_| factor != 0.0) {
                visit(Share { weight: factor * share.weight, ..*share });
            }
        };
        add(&self.model.fixed, 1.0);
        let solution = match &self.method {
            Method::Whole(simplex, _) => simplex.solution(),
            Method::Newest(window) => window.solution(),
            Method::Pooled(rounds) => return rounds.shares(add),
        };
        self.model.variables.iter().zip(solution).for_each(|(shares, &x)| add(shares, x));
    }

    /// The corners in the pool can make a far worse conditioned program than the summands themselves.
    /// So where the rounds stall, the whole program takes over, if it fits the memory limit.
    fn solve(&mut self, products: &[f64], watch: &Watch) -> Result<Option<Optimum>> {
        let give = matches!(self.method, Method::Pooled(_)).then(|| self.give.clone());
        match (self.by_method(products, watch), give) {
            (Err(Error::Numerical(_)), Some(give)) => {
                let model = match self.model.written_out(self.cut) {
                    Err(Error::Limit(_)) => return Err(stalled()),
                    model => model?,
                };
                self.method = Method::Whole(Simplex::new(Cow::Borrowed(&model.program))?, false);
                (self.model, self.give) = (model, model.program.give());
                let count = self.cut.limits.len();
                self.give[..count].copy_from_slice(&give[..count]);
                self.by_method(products, watch)
            }
            (outcome, _) => outcome,
        }
    }

    fn by_method(&mut self, products: &[f64], watch: &Watch) -> Result<Option<Optimum>> {
        let Self { model, give, .. } = self;
        let costs = model.costs(products);
        let bound = match &mut self.method {
            Method::Pooled(rounds) => {
                rounds.solve(Objective { products, costs: &costs }, give, watch)?
            }
            Method::Newest(window) => match window.maximize(&costs, watch)? {
                Some(bound) => Some(bound),
                None => {
                    self.method = Method::Whole(window.whole(watch)?, false);
                    return self.by_method(products, watch);
                }
            },
            Method::Whole(simplex, is_widened) => {
                *is_widened |= match simplex.maximize_within(&costs, give, watch)? {
                    Outcome::Conflict => return Ok(None),
                    outcome => matches!(outcome, Outcome::Widened),
                };
                Some(simplex.bound())
            }
        };
        let Some(bound) = bound.map(Bound::above) else { return Ok(None) };
        let fixed = self.model.cost(&self.model.fixed, products);
        let (attained, range) = match &self.method {
            Method::Whole(simplex, _) => (dot(&costs, simplex.solution()), sum_abs(&costs)),
            Method::Newest(window) => (dot(&costs, window.solution()), sum_abs(&costs)),
            Method::Pooled(_) => (self.objective(products) - fixed, sum_abs(products)),
        };
        Ok(Some(Optimum { bound: fixed + bound, is_tight: bound - attained <= LOOSE * range }))
    }
}

/// A cut without noise that holds whatever a cut with noise stands for.
///
/// A bound's margin is each row's noise and rounding times its multiplier. At a degenerate optimum,
/// as where two thin sets share a vertex, the multipliers may be huge although small ones would do.
/// Here the margin is part of the limits, so the optimum itself makes it least.
fn relaxed<'a>(cut: &'a Cut, model: &Model) -> &'a Cut {
    cut.relaxed.get_or_init(|| {
        let rows = cut.limits.iter().zip(&cut.noise).zip(&model.widths);
        let limits = rows.map(|(([lower, upper], noise), width)| {
            let step = noise + ROUNDING * width;
            [(lower - step).next_down(), (upper + step).next_up()]
        });
        let plain =
            Cut::new(cut.rows.clone(), limits.collect(), vec![0.0; cut.noise.len()], cut.blur);
        Box::new(plain.with_witness(cut.witness.clone()))
    })
}
