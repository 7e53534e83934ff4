//! The data of a linear program, and the bound that any multipliers put on it.

use super::grid::{Grid, padded};
use crate::Result;
use crate::kernel::vector::{add_scaled, larger, power_of_two, weighted_size};
use crate::kernel::vectorized;

/// A variable may be this far outside its bounds, as no sum of some terms of size 1 is better known.
pub(super) const ARITHMETIC: f64 = 16.0 * f64::EPSILON;

/// lower ≤ a·x ≤ upper, where either may be infinite.
#[derive(Clone, Copy)]
pub(crate) struct Limits {
    pub lower: f64,
    pub upper: f64,
    /// How far a·x may be from what it stands for, because the entries were rounded.
    pub noise: f64,
}

impl Limits {
    pub fn at_most(upper: f64) -> Self {
        Self { lower: f64::NEG_INFINITY, upper, noise: 0.0 }
    }
}

/// Rows on variables whose bounds are finite and of about the size 1.
///
/// The value of each row is a variable too. The m rows come first, and then the n columns.
#[derive(Clone)]
pub(crate) struct Program {
    /// Each row is divided by its unit, a power of two near the most that it can reach.
    pub(super) matrix: Grid,
    pub(super) units: Vec<f64>,
    pub(super) lower: Vec<f64>,
    pub(super) upper: Vec<f64>,
    pub(super) noise: Vec<f64>,
}

impl Program {
    /// `write(i, entries)` fills row i, which starts as zeros. It returns the row's limits, and the
    /// most that columns which are added later can add to its size.
    pub fn new(
        bounds: &[[f64; 2]],
        rows: usize,
        mut write: impl FnMut(usize, &mut [f64]) -> Result<(Limits, f64)>,
    ) -> Result<Self> {
        let sizes: Vec<f64> = bounds.iter().map(|[low, high]| larger(-low, *high)).collect();
        let mut program = Self {
            matrix: Grid::zeros(rows, bounds.len())?,
            units: Vec::new(),
            lower: Vec::new(),
            upper: Vec::new(),
            noise: Vec::new(),
        };
        for i in 0..rows {
            let row = &mut program.matrix.row_mut(i)[..bounds.len()];
            let (limits, later) = write(i, row)?;
            let size = weighted_size(row, &sizes) + later + limits.noise;
            let unit = power_of_two(size);
            row.iter_mut().for_each(|x| *x /= unit);
            program.units.push(unit);
            // A limit that is out of reach is as good as any other that is.
            let reach = 2.0 * (size / unit).max(1.0);
            program
                .lower
                .push((limits.lower / unit).clamp(-reach, FAR).min(limits.upper / unit).max(-FAR));
            program.upper.push((limits.upper / unit).clamp(-FAR, reach).max(program.lower[i]));
            program.noise.push(limits.noise / unit);
        }
        bounds.iter().for_each(|&bounds| program.push_bounds(bounds));
        Ok(program)
    }

    pub(super) fn push_bounds(&mut self, [lower, upper]: [f64; 2]) {
        self.lower.push(lower);
        self.upper.push(upper);
        self.noise.push(0.0);
    }

    pub fn rows(&self) -> usize {
        self.matrix.rows()
    }

    pub fn columns(&self) -> usize {
        self.matrix.columns()
    }

    /// The most that `factor` times a variable can be.
    #[inline(always)]
    pub(super) fn most(&self, variable: usize, factor: f64) -> f64 {
        larger(factor * self.lower[variable], factor * self.upper[variable])
    }

    /// costs − Aᵀ·multipliers, with padding.
    pub(super) fn reduced(&self, costs: &[f64], multipliers: &[f64]) -> Vec<f64> {
        let mut reduced = costs.to_vec();
        reduced.resize(padded(self.columns()), 0.0);
        vectorized(
            #[inline(always)]
            || {
                for (i, &multiplier) in multipliers.iter().enumerate().filter(|(_, y)| **y != 0.0) {
                    add_scaled(&mut reduced, -multiplier, self.matrix.row(i));
                }
            },
        );
        reduced
    }

    /// No x within the rows has a larger costs·x than this. With no costs, a negative bound proves
    /// that there is no such x. Both hold for any multipliers, whatever the rounding.
    pub(super) fn bound(&self, costs: &[f64], multipliers: &[f64]) -> Bound {
        let (rows, reduced) = (self.rows(), self.reduced(costs, multipliers));
        let (mut sum, mut lost) = ([0.0], [0.0]);
        let (mut size, mut noise, mut active) = (0.0, 0.0, 0.0f64);
        let mut add =
            |term: f64| crate::kernel::vector::add_carrying(&mut sum, &mut lost, 1.0, &[term]);
        for (i, &multiplier) in multipliers.iter().enumerate().filter(|(_, y)| **y != 0.0) {
            let term = self.most(i, multiplier);
            add(term);
            // A row reaches less than two units.
            size += 2.0 * multiplier.abs() + term.abs();
            noise += multiplier.abs() * self.noise[i];
            active += 1.0;
        }
        for (j, &reduced) in reduced[..self.columns()].iter().enumerate() {
            add(self.most(rows + j, reduced));
            let cost = costs.get(j).map_or(0.0, |cost| cost.abs());
            size += cost * larger(-self.lower[rows + j], self.upper[rows + j]);
        }
        let rounding = (active + 3.0) * f64::EPSILON / 2.0 * size;
        Bound { value: sum[0] + lost[0], margin: rounding + noise }
    }
}

/// A limit that a row misses by more than this many units is moved here, where it is safe to square.
const FAR: f64 = 1e30;

/// A computed number, and how much larger the exact one may be.
#[derive(Clone, Copy)]
pub(crate) struct Bound {
    pub value: f64,
    pub margin: f64,
}

impl Bound {
    pub fn above(self) -> f64 {
        self.value + self.margin
    }
}
