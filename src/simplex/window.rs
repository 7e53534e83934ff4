//! The optimum of a long program from its newest [part](super::part), with the other columns at a
//! point that meets the older rows.
//!
//! An estimator forgets: after some steps of measurements, where the state was before them has no
//! bearing on its extremes. The part's multipliers then leave no cost on the other columns, and so
//! prove that its optimum is that of the whole. Until they do, the part grows and keeps its basis.

use super::part::Part;
use super::program::{ARITHMETIC, Bound, Program};
use super::{Outcome, Simplex};
use crate::kernel::grid::padded;
use crate::kernel::vector::{dot, max_abs, sum_abs};
use crate::options::Watch;
use crate::{Error, Result};
use std::borrow::Cow;

/// A smaller part than one of this many rows costs about the same to set up.
const FIRST_ROWS: usize = 12;
/// A first part with more than this share of the rows would save too little.
const LARGEST_FIRST: f64 = 0.5;
/// The other columns may add this share of the objective's terms to the gap. That is the rounding of
/// their reduced costs, which the part's basis amplifies.
const CLOSED: f64 = 64.0 * ARITHMETIC;
/// The least and the most that a part grows by. A cost in the cube of its size makes all earlier
/// parts together cost less than half of the last, while it grows by the most.
const GROWTH: [f64; 2] = [1.06, 1.5];

pub(crate) struct Window<'a> {
    program: &'a Program,
    /// The last solution, padded. It meets the rows outside the part.
    point: Vec<f64>,
    most_uses: usize,
    part: Part,
    simplex: Simplex<'a>,
    /// Of the whole program's scaled rows.
    multipliers: Vec<f64>,
}

impl<'a> Window<'a> {
    /// It is `None` unless the rows that the point misses are in a small part.
    pub fn around(program: &'a Program, mut point: Vec<f64>) -> Result<Option<Self>> {
        for (x, [lower, upper]) in point.iter_mut().zip(program.bounds()) {
            *x = x.clamp(lower, upper);
        }
        point.resize(padded(program.columns()), 0.0);
        let mut missed = Vec::new();
        program.matrix.products(0..program.rows(), &point, |row, value| {
            let excess = (program.lower[row] - value).max(value - program.upper[row]);
            missed.extend((excess > 2.0 * program.tolerance(row)).then_some(row));
        });
        let most_uses = FIRST_ROWS.max(2 * program.uses_to_reach(&missed));
        let part = program.part(most_uses);
        if part.rows.len() as f64 > LARGEST_FIRST * program.rows() as f64 {
            return Ok(None);
        }
        let simplex = solver(program, &part, &point)?;
        Ok(Some(Self { program, point, most_uses, part, simplex, multipliers: Vec::new() }))
    }

    /// A bound on the optimum that the solution attains, or `None` if that takes the whole program.
    pub fn maximize(&mut self, costs: &[f64], watch: &Watch) -> Result<Option<Bound>> {
        loop {
            let growth = match self.solve(costs, watch)? {
                Some((bound, gap)) if gap <= CLOSED => return Ok(Some(bound)),
                Some((_, gap)) => growth(gap),
                None => GROWTH[1],
            };
            let part = loop {
                self.most_uses = (growth * self.most_uses as f64).ceil() as usize;
                let part = self.program.part(self.most_uses);
                // The whole is less than half a step further.
                if part.rows.len() as f64 * growth.sqrt() >= self.program.rows() as f64 {
                    return Ok(None);
                } else if part.columns.len() > self.part.columns.len() {
                    break part;
                }
            };
            let simplex = solver(self.program, &part, &self.point)?;
            self.simplex = self.hand_over(simplex, &part, watch)?;
            self.part = part;
        }
    }

    /// A solver of the whole program that goes on from here.
    pub fn whole(&self, watch: &Watch) -> Result<Simplex<'a>> {
        let all = self.program.part(self.program.rows());
        self.hand_over(Simplex::new(Cow::Borrowed(self.program))?, &all, watch)
    }

    pub fn solution(&self) -> &[f64] {
        &self.point[..self.program.columns()]
    }

    pub fn row_value(&self, row: usize) -> f64 {
        dot(self.program.matrix.row(row), &self.point) * self.program.units[row]
    }

    /// As [`Simplex::multipliers`].
    pub fn multipliers(&self) -> impl Iterator<Item = f64> {
        self.multipliers.iter().zip(&self.program.units).map(|(y, unit)| y / unit)
    }

    /// The bound that the part's optimum gives, and the share by which the other columns loosen it.
    fn solve(&mut self, costs: &[f64], watch: &Watch) -> Result<Option<(Bound, f64)>> {
        let Self { program, point, part, simplex, multipliers, .. } = self;
        let own: Vec<f64> = part.columns.iter().map(|&j| costs[j]).collect();
        match simplex.maximize(&own, watch) {
            Ok(Outcome::Conflict) | Err(Error::Numerical(_)) => return Ok(None),
            outcome => outcome?,
        };
        part.columns.iter().zip(simplex.solution()).for_each(|(&j, &x)| point[j] = x);
        *multipliers = vec![0.0; program.rows()];
        part.rows.iter().zip(simplex.multipliers()).for_each(|(&i, y)| multipliers[i] = y);
        let (bound, point) = (program.bound(costs, multipliers), &point[..costs.len()]);
        let own_gap = simplex.bound().value - dot(&own, simplex.solution());
        let gap = bound.value - dot(costs, point) - own_gap.max(0.0);
        let terms: f64 = costs.iter().zip(point).map(|(cost, x)| (cost * x).abs()).sum();
        let size = max_abs(costs) + terms + sum_abs(multipliers);
        Ok(Some((bound, gap / size.max(f64::MIN_POSITIVE))))
    }

    /// Gives the basis to the solver of a larger part.
    fn hand_over(&self, mut next: Simplex<'a>, part: &Part, watch: &Watch) -> Result<Simplex<'a>> {
        let places = |indices: Vec<usize>, old: &[usize], new: &[usize]| -> Vec<usize> {
            indices.into_iter().map(|k| new.partition_point(|&other| other < old[k])).collect()
        };
        let (rows, columns) = self.simplex.basis();
        let columns = places(columns, &self.part.columns, &part.columns);
        next.start_from(&places(rows, &self.part.rows, &part.rows), columns, watch)?;
        next.start_near(part.columns.iter().map(|&j| self.point[j]).collect());
        Ok(next)
    }
}

/// The multipliers fall off like the gap, so a part that is far larger than it has to be has bases
/// that are singular but for rounding, and stalls. The gap's digits grow at most with about the
/// fourth power of the size.
fn growth(gap: f64) -> f64 {
    (CLOSED.ln() / gap.min(0.5).ln()).powf(0.25).clamp(GROWTH[0], GROWTH[1])
}

fn solver<'a>(program: &Program, part: &Part, point: &[f64]) -> Result<Simplex<'a>> {
    let limits = |variable: usize| [program.lower[variable], program.upper[variable]];
    Simplex::new(Cow::Owned(program.on_part(part, point, limits)?))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::random::Random;
    use crate::simplex::part::walk;

    /// The steps of a walk of 200, and the middles of its rows. Its steps are often near their bounds.
    fn path(seed: u64) -> (Vec<f64>, Vec<f64>) {
        let mut random = Random::new(seed);
        let steps: Vec<f64> = (0..200).map(|_| 1.0 - 0.03 * random.uniform().powi(4)).collect();
        let sums = steps.iter().scan(0.0, |sum, step| {
            *sum += step;
            Some(*sum + 0.19 * (random.uniform() - 0.5))
        });
        let middles = sums.collect();
        (steps, middles)
    }

    #[test]
    fn the_end_of_a_walk_reaches_as_far_as_its_intervals_say() {
        let mut sizes = Vec::new();
        for seed in 0..20 {
            let (steps, middles) = path(seed);
            let (program, watch) = (walk(&middles), &Watch::idle());
            let mut window = Window::around(&program, steps).unwrap().unwrap();
            for sign in [-1.0, 1.0] {
                let reach = |end: f64, middle: &f64| (end + 1.0).min(sign * middle + 0.1);
                let expected = middles.iter().fold(0.0, reach);
                let bound = window.maximize(&[sign; 200], watch).unwrap().unwrap();
                assert!(expected <= bound.above() && bound.above() < expected + 1e-10);
                assert!((sign * window.solution().iter().sum::<f64>() - expected).abs() < 1e-10);
                assert!((0..200).all(|i| (window.row_value(i) - middles[i]).abs() < 0.1 + 1e-11));
            }
            sizes.push(window.part.rows.len());
        }
        assert!(sizes.contains(&FIRST_ROWS) && sizes.iter().any(|&size| size > FIRST_ROWS));
    }

    #[test]
    fn a_cost_on_the_first_step_takes_the_whole_program() {
        let (steps, middles) = path(0);
        let (program, watch, mut costs) = (walk(&middles), &Watch::idle(), [0.0; 200]);
        costs[0] = -1.0;
        let mut window = Window::around(&program, steps).unwrap().unwrap();
        assert!(window.maximize(&costs, watch).unwrap().is_none());
        let mut whole = window.whole(watch).unwrap();
        whole.maximize(&costs, watch).unwrap();
        let least = (0..200).map(|i| middles[i] - 0.1 - i as f64).fold(-1.0, f64::max);
        assert!((whole.bound().value + least).abs() < 1e-10);
    }

    #[test]
    fn a_point_that_misses_an_old_row_is_not_used() {
        let (mut steps, middles) = path(0);
        (steps[3], steps[4]) = (0.0, 1.0);
        assert!(Window::around(&walk(&middles), steps).unwrap().is_none());
    }
}
