//! The data of a linear program, and the bound that any multipliers put on it.

use crate::Result;
use crate::kernel::double_double::DoubleDouble;
use crate::kernel::grid::{Grid, padded};
use crate::kernel::vector::{add_scaled, larger, power_of_two, scale, weighted_size};
use crate::kernel::vectorized;
use smallvec::{SmallVec, smallvec};
use std::sync::Arc;

/// A variable may be this far outside its bounds, as no sum of some terms of size 1 is better known.
pub(crate) const ARITHMETIC: f64 = 16.0 * f64::EPSILON;

/// Ill-conditioned bases may hide that much more.
const HIDDEN: f64 = 1024.0 * ARITHMETIC;
/// A row reaches less than two of its units.
pub(super) const OUT_OF_REACH: f64 = 3.0;

/// A number for each column, with zeros after them as in a row of a [`Grid`]. A small program would spend
/// much of its time on allocating those.
pub(super) type Padded = SmallVec<[f64; 16]>;

pub(super) fn padded_from(columns: usize, entries: impl Iterator<Item = f64>) -> Padded {
    let mut all: Padded = smallvec![0.0; padded(columns)];
    all.iter_mut().zip(entries).for_each(|(x, entry)| *x = entry);
    all
}

/// How far a row of a feasible program may give way, where rounding hides its points.
pub(crate) fn relaxation(reach: f64, noise: f64) -> f64 {
    HIDDEN * reach + 8.0 * noise
}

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
    pub(super) matrix: Arc<Grid>,
    pub(super) units: Vec<f64>,
    pub(super) lower: Vec<f64>,
    pub(super) upper: Vec<f64>,
    pub(super) noise: Vec<f64>,
}

impl Program {
    /// `write(i, entries)` fills row i, which starts as zeros. It returns the row's limits, and the
    /// most that terms which are left out can add to its size.
    pub fn new(
        bounds: &[[f64; 2]],
        rows: usize,
        mut write: impl FnMut(usize, &mut [f64]) -> Result<(Limits, f64)>,
    ) -> Result<Self> {
        let sizes: Vec<f64> = bounds.iter().map(|[low, high]| larger(-low, *high)).collect();
        let mut program = Self {
            matrix: Grid::zeros(rows, bounds.len())?.into(),
            units: Vec::new(),
            lower: Vec::new(),
            upper: Vec::new(),
            noise: Vec::new(),
        };
        for i in 0..rows {
            let matrix = Arc::get_mut(&mut program.matrix).expect("it is not shared yet");
            let row = &mut matrix.row_mut(i)[..bounds.len()];
            let (limits, later) = write(i, row)?;
            let size = vectorized(
                #[inline(always)]
                || weighted_size(row, &sizes),
            ) + later
                + limits.noise;
            let unit = power_of_two(size.max(limits.lower).max(-limits.upper));
            vectorized(
                #[inline(always)]
                || scale(row, 1.0 / unit),
            );
            program.units.push(unit);
            // A limit that is out of reach is as good as any other that is.
            program.lower.push((limits.lower / unit).max(-OUT_OF_REACH));
            program.upper.push((limits.upper / unit).min(OUT_OF_REACH));
            program.noise.push(limits.noise / unit);
        }
        program.lower.extend(bounds.iter().map(|ends| ends[0]));
        program.upper.extend(bounds.iter().map(|ends| ends[1]));
        program.noise.resize(rows + bounds.len(), 0.0);
        Ok(program)
    }

    pub fn rows(&self) -> usize {
        self.matrix.rows()
    }

    pub fn columns(&self) -> usize {
        self.matrix.columns()
    }

    pub fn bounds(&self) -> impl Iterator<Item = [f64; 2]> {
        (self.rows()..self.lower.len()).map(|variable| [self.lower[variable], self.upper[variable]])
    }

    /// Writes the entries of a row as they were given, and returns its limits.
    pub fn copy_row(&self, row: usize, entries: &mut [f64]) -> Limits {
        let unit = self.units[row];
        entries.iter_mut().zip(self.matrix.row(row)).for_each(|(x, scaled)| *x = scaled * unit);
        Limits {
            lower: self.lower[row] * unit,
            upper: self.upper[row] * unit,
            noise: self.noise[row] * unit,
        }
    }

    /// Moves all bounds and limits inward by a share of their units, unless they would meet.
    pub fn inset(&mut self, share: f64) {
        for (lower, upper) in self.lower.iter_mut().zip(&mut self.upper) {
            if *upper - *lower > 2.0 * share {
                (*lower, *upper) = (*lower + share, *upper - share);
            }
        }
    }

    /// The [`relaxation`] of each row.
    pub fn relaxation(&self) -> Vec<f64> {
        self.units
            .iter()
            .zip(&self.noise)
            .map(|(&unit, noise)| relaxation(unit, noise * unit))
            .collect()
    }

    /// The bound that some multipliers, one for each row, put on costs·x.
    pub fn bound_at(&self, costs: &[f64], multipliers: &[f64]) -> Bound {
        let scaled: Vec<f64> =
            multipliers.iter().zip(&self.units).map(|(y, unit)| y * unit).collect();
        self.bound(costs, &scaled)
    }

    /// How far a variable may be outside its bounds.
    pub(super) fn tolerance(&self, variable: usize) -> f64 {
        ARITHMETIC + 2.0 * self.noise[variable]
    }

    /// The most that `factor` times a variable can be.
    #[inline(always)]
    pub(super) fn most(&self, variable: usize, factor: f64) -> f64 {
        larger(factor * self.lower[variable], factor * self.upper[variable])
    }

    /// costs − Aᵀ·multipliers, with padding.
    pub(super) fn reduced(&self, costs: &[f64], multipliers: &[f64]) -> Padded {
        let mut reduced = padded_from(self.columns(), costs.iter().copied());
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
        let (mut size, mut noise, mut active) = (0.0, 0.0, 0.0f64);
        let of_rows = multipliers.iter().enumerate().filter(|(_, y)| **y != 0.0).map(|(i, &y)| {
            let term = self.most(i, y);
            size += 2.0 * y.abs() + term.abs();
            (noise, active) = (noise + y.abs() * self.noise[i], active + 1.0);
            term
        });
        let of_columns = (0..self.columns()).map(|j| self.most(rows + j, reduced[j]));
        let value = of_rows.chain(of_columns).sum::<DoubleDouble>().high;
        for (cost, [lower, upper]) in costs.iter().zip(self.bounds()) {
            size += cost.abs() * larger(-lower, upper);
        }
        let rounding = (active + 3.0) * f64::EPSILON / 2.0 * size;
        Bound { value, margin: rounding + noise }
    }
}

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
