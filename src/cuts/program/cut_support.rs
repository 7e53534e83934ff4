//! The support function of a graph with sections, for one direction at a time.

use super::contenders::{self, outside};
use super::found::Found;
use super::solver::SectionSolver;
use super::sweep::Sweep;
use crate::kernel::ceiling::Ceiling;
use crate::kernel::dots::{dots, dots_on};
use crate::kernel::simd::arch;
use crate::kernel::vector::{Total, weighted_size};
use crate::kernel::vectorized;
use crate::options::Watch;
use crate::polytope::packed::form::Packed;
use crate::polytope::packed::given::THIN;
use crate::polytope::packed::model::Share;
use crate::route::Route;
use crate::rows::active_set::{ActiveSet, Outcome};
use crate::rows::row_program::RowProgram;
use crate::solve::rows::only_axis;
use crate::{Error, Result};

/// Besides the terms of its products, a support value is rounded this often, each time by at most
/// ε/2 of the set's size: in a cost, which may be a difference of two products and so counts twice,
/// in the sum of a section's fixed part, in that plus its bound, and in the value itself. All longer
/// sums are compensated, and one more rounding covers what they leave.
const OTHER_ROUNDINGS: usize = 6;

/// A point that only has to reach a level asks the programs in this many turns, until it does.
/// Fewer solve programs that weren't needed, and more leave the search creeping along known corners.
const TURNS: usize = 12;

/// Each section keeps its last basis, so the last bits of a result depend on the directions before.
pub(crate) struct CutOracle<'a> {
    packed: &'a Packed,
    /// The vectors of each step.
    vectors: Vec<&'a [f64]>,
    /// The most that the vectors of a point add up to in each coordinate, without their signs.
    sizes: Vec<f64>,
    sweep: Sweep,
    solvers: Vec<SectionSolver<'a>>,
    /// Whether sections that can't be the farthest stay unsolved.
    skips_sections: bool,
    /// For [`Self::point_reaching`]: the corners of each section, and the next section to ask.
    found: Vec<Found>,
    turn: usize,
    /// The program on the rows of a set that is far thinner than its box, and its last bound.
    on_rows: Option<(Box<ActiveSet<'a>>, Option<Ceiling>)>,
    watch: &'a Watch<'a>,
}

impl<'a> CutOracle<'a> {
    pub fn new(packed: &'a Packed, watch: &'a Watch<'a>) -> Result<Self> {
        let solvers = packed
            .sections()
            .iter()
            .map(|section| watch.tick().and_then(|()| SectionSolver::new(&section.cut)));
        let on_rows = match packed.given().filter(|given| given.thinness < THIN) {
            Some(given) => unless_stalled(RowProgram::of(&given.merged()?, watch))?,
            None => None,
        };
        Ok(Self {
            on_rows: on_rows.map(|program| (Box::new(program.solver), None)),
            vectors: packed.walk().map(|(_, vectors)| vectors).collect(),
            sizes: packed.kept_sizes()?,
            sweep: Sweep::new(packed.shared_steps())?,
            solvers: solvers.collect::<Result<_>>()?,
            skips_sections: contenders::compete(packed),
            found: Vec::new(),
            turn: 0,
            packed,
            watch,
        })
    }

    /// Makes [`Self::support_of`] tight for every step, and not only for the last.
    pub fn solve_every_section(&mut self) {
        self.skips_sections = false;
    }

    /// The support, which errs upward.
    pub fn choose(&mut self, direction: &[f64]) -> Result<f64> {
        self.multiply(direction)?;
        self.solve(direction)
    }

    fn multiply(&mut self, direction: &[f64]) -> Result<()> {
        let Self { packed, sweep, .. } = self;
        match only_axis(direction) {
            Some(i) => {
                let vectors = packed.blocks().flat_map(|block| block.chunks_exact(direction.len()));
                sweep
                    .products
                    .iter_mut()
                    .zip(vectors)
                    .for_each(|(x, vector)| *x = direction[i] * vector[i]);
            }
            None => dots(direction, packed.blocks(), &mut sweep.products)?,
        }
        Ok(())
    }

    /// [`Self::choose`], given the direction's product with each vector.
    pub fn choose_by<'p>(
        &mut self,
        direction: &[f64],
        products: impl Iterator<Item = &'p f64>,
    ) -> Result<f64> {
        self.sweep.products.iter_mut().zip(products).for_each(|(x, product)| *x = *product);
        self.solve(direction)
    }

    fn solve(&mut self, direction: &[f64]) -> Result<f64> {
        if let Some((program, bound)) = &mut self.on_rows {
            Route::OnRows.take();
            let outcome = unless_stalled(program.maximize(direction))?;
            let reaches: Vec<f64> = self.sizes.iter().map(|size| 2.0 * size).collect();
            *bound = matches!(outcome, Some(Outcome::Optimal { .. }))
                .then(|| program.proven_bound(direction, &reaches));
        }
        let Self { packed, sweep, .. } = self;
        if self.skips_sections {
            let solve = |i: usize, own: &[f64]| self.solvers[i].maximize(own, self.watch);
            contenders::rise(packed, sweep, solve)?;
            return Ok(self.support(direction).value());
        }
        let mut next = 0;
        for (section, solver) in packed.sections().iter().zip(&mut self.solvers) {
            (next..section.first).for_each(|step| sweep.rise(step));
            let support = solver.maximize(sweep.products_of(section), self.watch)?;
            sweep.set_value(section.root, support);
            next = section.root + 1;
        }
        (next..=packed.root()).for_each(|step| sweep.rise(step));
        Ok(self.support(direction).value())
    }

    /// The support in the last direction.
    pub fn support(&self, direction: &[f64]) -> Ceiling {
        let by_factors = self.support_of(self.packed.root(), &self.sizes, direction);
        let by_rows = self.on_rows.as_ref().and_then(|(_, bound)| *bound);
        by_rows.filter(|bound| bound.minus(by_factors) < 0.0).unwrap_or(by_factors)
    }

    /// That of any step that is not inside a section, given the sizes of that step.
    ///
    /// A product of n terms is off by at most n·ε/2 of their sizes, in any order of summation.
    pub fn support_of(&self, step: usize, sizes: &[f64], direction: &[f64]) -> Ceiling {
        let roundings = direction.iter().filter(|&&c| c != 0.0).count() + OTHER_ROUNDINGS;
        let error = roundings as f64 * (f64::EPSILON / 2.0) * weighted_size(direction, sizes);
        Ceiling::of_value(self.sweep.value(step), error)
    }

    /// Writes a point that attains the last support.
    pub fn point(&mut self, out: &mut [f64]) {
        let (mut total, vectors) = (Total::new(out.len()), std::mem::take(&mut self.vectors));
        vectorized(
            #[inline(always)]
            || {
                self.shares(
                    #[inline(always)]
                    |share| add_share(&mut total, &vectors, out.len(), share),
                    |_, _, _| {},
                )
            },
        );
        total.write(out);
        self.vectors = vectors;
    }

    /// Writes a point whose product with the direction is at least `level`, or returns the support.
    ///
    /// It is made of corners that earlier calls have found, as far as those go. It has no record.
    pub fn point_reaching(
        &mut self,
        direction: &[f64],
        level: f64,
        out: &mut [f64],
    ) -> Result<Option<f64>> {
        let (packed, sections) = (self.packed, self.packed.sections());
        self.on_rows.iter_mut().for_each(|(_, bound)| *bound = None);
        Route::KnownCorners.take();
        let is_first = self.found.is_empty();
        self.found.resize_with(sections.len(), || Found::new(direction.len()));
        for (section, found) in sections.iter().zip(&mut self.found) {
            self.sweep.set_value(section.root, found.choose(direction));
        }
        for step in outside(packed).filter(|&step| !self.vectors[step].is_empty()) {
            let own =
                &mut self.sweep.products[self.sweep.firsts[step]..self.sweep.firsts[step + 1]];
            dots_on(arch(), direction, std::iter::once(self.vectors[step]), own);
        }
        let mut bounds = Vec::new();
        loop {
            outside(packed).for_each(|step| self.sweep.rise(step));
            if self.sweep.value(packed.root()) >= level {
                break;
            }
            let unasked = sections.len() - bounds.len();
            if unasked == 0 {
                bounds.into_iter().for_each(|(root, bound)| self.sweep.set_value(root, bound));
                outside(packed).for_each(|step| self.sweep.rise(step));
                return Ok(Some(self.support(direction).value()));
            }
            let count =
                if is_first { unasked } else { sections.len().div_ceil(TURNS).min(unasked) };
            for _ in 0..count {
                bounds.push((sections[self.turn].root, self.ask(self.turn, direction)?));
                self.turn = (self.turn + 1) % sections.len();
            }
        }
        let Self { sweep, vectors, found, .. } = self;
        let mut total = Total::new(out.len());
        sweep.weights[packed.root()] = 1.0;
        vectorized(
            #[inline(always)]
            || {
                for step in outside(packed).rev() {
                    sweep.descend(step, |share| add_share(&mut total, vectors, out.len(), share));
                }
                for (section, found) in sections.iter().zip(&*found) {
                    let weight = std::mem::take(&mut sweep.weights[section.root]);
                    if weight > 0.0 {
                        found.add_to(&mut total, weight);
                    }
                }
            },
        );
        total.write(out);
        Ok(None)
    }

    /// Solves the program of one section, keeps its corner, and returns its support.
    fn ask(&mut self, index: usize, direction: &[f64]) -> Result<f64> {
        let (section, solver) = (&self.packed.sections()[index], &mut self.solvers[index]);
        let (Sweep { firsts, products, .. }, vectors) =
            (&mut self.sweep, &self.vectors[section.first..section.root - 1]);
        let products = &mut products[firsts[section.first]..firsts[section.root - 1]];
        dots_on(arch(), direction, vectors.iter().copied(), products);
        let support = solver.maximize(products, self.watch)?;
        let mut corner = Total::new(direction.len());
        vectorized(
            #[inline(always)]
            || {
                solver.shares(
                    #[inline(always)]
                    |share| add_share(&mut corner, vectors, direction.len(), share),
                )
            },
        );
        self.sweep.set_value(section.root, self.found[index].offer(corner, direction)?);
        Ok(support)
    }

    /// What the point of the last support is made of, with the factors of the slack variables that bring its rows to 0.
    pub fn record(&mut self) -> Result<Vec<Share>> {
        let (mut shares, mut slack_variables) = (Vec::new(), Vec::new());
        self.shares(
            |share| shares.push(share),
            |section, weight, solver| slack_variables.push((section, weight, solver.row_values())),
        );
        for (section, weight, values) in slack_variables {
            let section = &self.packed.sections()[section];
            let slack_variables = section.cut.slack_variables()?;
            let values = values?;
            let step = section.root as u32 - 1;
            shares.push(Share { step, index: 0, weight });
            for (row, index) in
                section.cut.ranges().zip(1..).filter(|&(row, _)| slack_variables[row][1] > 0.0)
            {
                let factor = (values[row] - slack_variables[row][0]) / slack_variables[row][1];
                shares.push(Share { step, index, weight: weight * factor });
            }
        }
        Ok(shares)
    }

    /// Visits the shares of the point, and each section that has a weight in it.
    #[inline(always)]
    fn shares(
        &mut self,
        mut visit: impl FnMut(Share),
        mut solved: impl FnMut(usize, f64, &SectionSolver),
    ) {
        let Self { packed, sweep, solvers, .. } = self;
        let mut end = packed.root() + 1;
        sweep.weights[packed.root()] = 1.0;
        for (index, section) in packed.sections().iter().enumerate().rev() {
            (section.root + 1..end).rev().for_each(|step| sweep.descend(step, &mut visit));
            let weight = std::mem::take(&mut sweep.weights[section.root]);
            if weight > 0.0 {
                solvers[index].shares(
                    #[inline(always)]
                    |Share { step, index, weight: own }| {
                        visit(Share {
                            step: step + section.first as u32,
                            index,
                            weight: weight * own,
                        })
                    },
                );
                solved(index, weight, &solvers[index]);
            }
            end = section.first;
        }
        (0..end).rev().for_each(|step| sweep.descend(step, &mut visit));
    }
}

fn unless_stalled<T>(outcome: Result<T>) -> Result<Option<T>> {
    match outcome {
        Err(Error::Numerical(_) | Error::Value(_)) => Ok(None),
        outcome => outcome.map(Some),
    }
}

/// Adds a share's vector, given those of each step. The share of a hull has none.
#[inline(always)]
fn add_share(
    total: &mut Total,
    vectors: &[&[f64]],
    dim: usize,
    Share { step, index, weight }: Share,
) {
    if let Some(vector) = vectors[step as usize].chunks_exact(dim).nth(index as usize) {
        total.add(weight, vector);
    }
}
