//! Gram–Schmidt on the coordinates and the constraints of a section.
//!
//! A *line* is one coordinate of all vectors. Taking a multiple of an equality's line off another
//! line changes no point of the section, so the multiples need only be good, and the sums exact.

use crate::Result;
use crate::kernel::random::Random;
use crate::kernel::vector::{add_scaled, dot, max_abs, power_of_two, weighted_size};
use crate::kernel::vectorized;
use crate::kernel::wide::Wide;
use crate::options::Watch;

/// A line is orthogonal to another once the cosine between them is below this.
const ORTHOGONAL: f64 = 1e-13;
/// Lines that a cut has left that orthogonal pass a test of this cosine, whatever their number.
const STILL_ORTHOGONAL: f64 = 1e-10;
/// A pass takes off ten digits or more, and a line has 32.
const MOST_PASSES: usize = 6;

/// Its entries are those on the vectors, and then on the *error columns*. Each of those stands for the
/// rounding error of one line as it was given. It has no weight, and shows where that error has gone,
/// as in a running error analysis.
#[derive(Clone)]
pub(super) struct Line {
    pub entries: Wide,
    /// The power of two that the entries have been divided by.
    pub unit: f64,
}

/// The equalities that are orthogonal to each other.
pub(super) struct Pivots {
    /// Of each vector, and 0 for the position.
    pub weights: Vec<f64>,
    pub lines: Vec<Line>,
    squares: Vec<f64>,
}

impl Line {
    /// Brings the largest of the first `count` entries near 1, so that they are safe to square.
    pub fn normalize(&mut self, count: usize) {
        vectorized(
            #[inline(always)]
            || {
                let most = max_abs(&self.entries.high[..count]);
                if most.is_normal() && (most * self.unit).is_normal() {
                    self.entries.scale(1.0 / power_of_two(most));
                    self.unit *= power_of_two(most);
                }
            },
        );
    }
}

impl Pivots {
    pub fn new(weights: Vec<f64>) -> Self {
        Self { weights, lines: Vec::new(), squares: Vec::new() }
    }

    fn own<'a>(&self, line: &'a Line) -> &'a [f64] {
        &line.entries.high[..self.weights.len()]
    }

    /// About how far a line varies either way, in its own unit.
    pub fn extent(&self, line: &Line) -> f64 {
        vectorized(
            #[inline(always)]
            || weighted_size(self.own(line), &self.weights),
        )
    }

    /// The entries whose product with a line is the inner product.
    #[inline(always)]
    fn weighted(&self, entries: &[f64]) -> Vec<f64> {
        entries.iter().zip(&self.weights).map(|(x, weight)| x * weight * weight).collect()
    }

    fn square(&self, line: &Line) -> f64 {
        vectorized(
            #[inline(always)]
            || dot(&self.weighted(self.own(line)), self.own(line)),
        )
    }

    /// The multiple of `pivot` that [`Self::reduce`] would take off a line.
    pub fn multiple(&self, line: &Line, pivot: &Line) -> f64 {
        dot(&self.weighted(self.own(line)), self.own(pivot)) / self.square(pivot)
    }

    /// Adds a line that is orthogonal to the others.
    pub fn push(&mut self, line: Line) {
        self.squares.push(self.square(&line));
        self.lines.push(line);
    }

    /// Whether some lines are orthogonal, by their products with one random sum of them all.
    pub fn are_orthogonal(&self, lines: &[&Line]) -> bool {
        let shares = Random::new(0).gaussian(lines.len());
        let lengths: Vec<f64> = lines.iter().map(|line| self.square(line).sqrt()).collect();
        let mut sum = vec![0.0; self.weights.len()];
        for (i, line) in lines.iter().enumerate() {
            add_scaled(&mut sum, shares[i] / lengths[i], self.own(line));
        }
        let sum = self.weighted(&sum);
        let found =
            lines.iter().zip(lengths).map(|(line, length)| dot(&sum, self.own(line)) / length);
        found.zip(shares).all(|(found, share)| (found - share).abs() <= STILL_ORTHOGONAL)
    }

    /// Makes a line orthogonal to the pivots from `first` on.
    pub fn reduce(&self, line: &mut Line, first: usize, watch: &Watch) -> Result<()> {
        for _ in 0..MOST_PASSES {
            watch.tick()?;
            let weighted = self.weighted(self.own(line));
            let (least, mut changed) = (ORTHOGONAL * dot(&weighted, self.own(line)).sqrt(), false);
            for (pivot, square) in self.lines.iter().zip(&self.squares).skip(first) {
                let product = vectorized(
                    #[inline(always)]
                    || dot(&weighted, self.own(pivot)),
                );
                if product.abs() > least * square.sqrt() {
                    line.entries.add_scaled(-product / square, &pivot.entries);
                    changed = true;
                }
            }
            if !changed {
                break;
            }
        }
        Ok(())
    }

    /// About the most weight that each vector has in a point of the section: that of the
    /// least-squares point, and a few standard deviations around it.
    pub fn weights_in_section(&self, position: usize) -> Vec<f64> {
        const DEVIATIONS: f64 = 2.0;
        let (mut mean, mut pinned) = (vec![0.0; self.weights.len()], vec![0.0; self.weights.len()]);
        for (line, square) in self.lines.iter().zip(&self.squares) {
            let (inverse, offset) =
                (1.0 / square.sqrt(), line.entries.high[position] / square.sqrt());
            let entries = self.own(line).iter().zip(&self.weights);
            for ((mean, pinned), (x, weight)) in mean.iter_mut().zip(&mut pinned).zip(entries) {
                let x = x * weight * inverse;
                (*mean, *pinned) = (*mean + offset * x, *pinned + x * x);
            }
        }
        let share = |j: usize| mean[j].abs() + DEVIATIONS * (1.0 - pinned[j]).max(0.0).sqrt();
        (0..mean.len()).map(|j| self.weights[j] * share(j).min(1.0)).collect()
    }
}
