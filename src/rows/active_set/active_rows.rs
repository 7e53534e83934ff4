//! A basis of the simplex method on free variables: the d rows that fix a vertex, with their inverse.
//!
//! The inverse only sways the choice of pivots. Each solution is refined against the rows themselves.

use crate::Result;
use crate::kernel::columns::Columns;
use crate::kernel::vector::{add_scaled, arg_max, dot, max_abs, sizes_of, weighted_size};
use crate::kernel::vectorized;
use crate::options::Watch;
use crate::simplex::stalled;
use crate::solve::tolerance::ROUNDING;

/// A residual within this share of its terms is their rounding, and is not corrected.
const CONVERGED: f64 = 8.0 * f64::EPSILON;
/// A basis whose condition is 10¹⁴ gains about two digits in a pass.
const MOST_PASSES: usize = 10;
/// An entry that a correction takes below this share of itself was the rounding error of a 0.
const CANCELLED: f64 = 1.0 / 1024.0;

#[derive(Clone)]
pub(super) struct ActiveRows {
    /// The row in each place. Place k has none while coordinate k is held at 0 instead.
    pub rows: Vec<Option<usize>>,
    /// The inverse by rows. Its column k is the edge along which only the row in place k changes.
    inverse: Columns,
    /// The squared length of each edge.
    pub squares: Vec<f64>,
    /// About the error of the inverse in units of ε, from the exchanges since it was computed.
    pub wear: f64,
}

/// A solution of the basis's equations.
#[derive(Clone, Default)]
pub(super) struct Refined {
    pub values: Vec<f64>,
    /// For each equation, the change that rounding can't tell from none.
    pub errors: Vec<f64>,
}

impl ActiveRows {
    /// The origin, where every coordinate is held at 0.
    pub fn new(dim: usize) -> Result<Self> {
        let mut inverse = Columns::zeros(dim, dim, "the linear program")?;
        (0..dim).for_each(|j| inverse[j][j] = 1.0);
        Ok(Self { rows: vec![None; dim], inverse, squares: vec![1.0; dim], wear: 0.0 })
    }

    /// A vector as a combination of the active rows, unrefined.
    pub fn express(&self, vector: &[f64]) -> Vec<f64> {
        let mut weights = vec![0.0; vector.len()];
        vectorized(
            #[inline(always)]
            || {
                for (&x, line) in vector.iter().zip(self.inverse.iter()).filter(|(x, _)| **x != 0.0)
                {
                    add_scaled(&mut weights, x, line);
                }
            },
        );
        weights
    }

    /// How far each variable moves if each row does by its error.
    pub fn spread(&self, errors: &[f64]) -> impl Iterator<Item = f64> {
        self.inverse.iter().map(move |line| weighted_size(line, errors))
    }

    pub fn edge(&self, place: usize) -> Vec<f64> {
        self.inverse.iter().map(|line| line[place]).collect()
    }

    /// Puts a row in a place, given its [weights](Self::express), of which that place's is not 0.
    pub fn exchange(&mut self, place: usize, row: usize, weights: &[f64]) {
        self.wear += max_abs(weights) / weights[place].abs();
        let Self { inverse, squares, .. } = self;
        squares.fill(0.0);
        vectorized(
            #[inline(always)]
            || {
                for line in inverse.iter_mut() {
                    if line[place] != 0.0 {
                        let share = line[place] / weights[place];
                        add_scaled(line, -share, weights);
                        line[place] = share;
                    }
                    squares.iter_mut().zip(&*line).for_each(|(square, x)| *square += x * x);
                }
            },
        );
        self.rows[place] = Some(row);
    }

    /// Computes the inverse afresh, by Gauss–Jordan elimination. The rows may change places.
    pub fn rebuild(&mut self, normals: &Columns, watch: &Watch) -> Result<()> {
        let mut new = Self::new(self.rows.len())?;
        for &row in self.rows.iter().flatten() {
            watch.tick()?;
            let weights = new.express(&normals[row]);
            let is_open = |k: usize| self.rows[k].is_some() && new.rows[k].is_none();
            let sizes = weights.iter().enumerate().map(|(k, x)| f64::from(is_open(k)) * x.abs());
            let (place, size) = arg_max(sizes);
            if !size.is_normal() {
                return Err(stalled());
            }
            new.exchange(place, row, &weights);
        }
        *self = Self { wear: 0.0, ..new };
        Ok(())
    }

    /// The x at which the row in each place has its target, unless refinement doesn't converge.
    pub fn point(&self, normals: &Columns, targets: &[f64]) -> Option<Refined> {
        refined(
            targets,
            #[inline(always)]
            |rest| {
                let mut x = vec![0.0; rest.len()];
                for (x, line) in x.iter_mut().zip(self.inverse.iter()) {
                    *x = dot(line, rest);
                }
                x
            },
            #[inline(always)]
            |x, rest, sizes| {
                let own = sizes_of(x);
                for (k, row) in self.rows.iter().enumerate() {
                    let (value, size) = match *row {
                        Some(row) => (dot(&normals[row], x), weighted_size(&normals[row], &own)),
                        None => (x[k], x[k].abs()),
                    };
                    (rest[k], sizes[k]) = (rest[k] - value, sizes[k] + size);
                }
            },
        )
    }

    /// [`Self::express`] with refinement. Each error is that of a weight.
    pub fn weights(&self, normals: &Columns, vector: &[f64]) -> Option<Refined> {
        let Refined { values, errors } = refined(
            vector,
            |rest| self.express(rest),
            #[inline(always)]
            |y, rest, sizes| {
                for (k, (row, &y)) in
                    self.rows.iter().zip(y).enumerate().filter(|(_, (_, y))| **y != 0.0)
                {
                    match *row {
                        Some(row) => {
                            for ((rest, size), a) in
                                rest.iter_mut().zip(&mut *sizes).zip(&normals[row])
                            {
                                (*rest, *size) = (*rest - y * a, *size + (y * a).abs());
                            }
                        }
                        None => (rest[k], sizes[k]) = (rest[k] - y, sizes[k] + y.abs()),
                    }
                }
            },
        )?;
        let mut spread = vec![0.0; errors.len()];
        vectorized(
            #[inline(always)]
            || {
                for (&error, line) in
                    errors.iter().zip(self.inverse.iter()).filter(|it| *it.0 > 0.0)
                {
                    for (sum, x) in spread.iter_mut().zip(line) {
                        *sum += error * x.abs();
                    }
                }
            },
        );
        Some(Refined { values, errors: spread })
    }
}

/// Iterative refinement to a small backward error in each equation (Oettli and Prager). `subtract`
/// takes the left sides at a solution off the targets, and adds the sizes of their terms.
#[inline(always)]
fn refined(
    targets: &[f64],
    solve: impl Fn(&[f64]) -> Vec<f64>,
    subtract: impl Fn(&[f64], &mut [f64], &mut [f64]),
) -> Option<Refined> {
    vectorized(
        #[inline(always)]
        || {
            let (mut values, mut pass) = (solve(targets), 0);
            loop {
                let (mut rest, mut errors) = (targets.to_vec(), sizes_of(targets));
                subtract(&values, &mut rest, &mut errors);
                let largest = max_abs(&errors);
                // The rounding of a large equation, if it were corrected, would leak into the small ones.
                for (rest, error) in rest.iter_mut().zip(&mut errors) {
                    *rest = if rest.abs() <= CONVERGED * *error { 0.0 } else { *rest };
                    *error = ROUNDING * *error + 2.0 * rest.abs();
                }
                pass += 1;
                if rest.iter().all(|&x| x == 0.0) || pass == MOST_PASSES {
                    let is_near = max_abs(&rest) <= CONVERGED * largest;
                    let is_finite = errors.iter().all(|x| x.is_finite());
                    return (is_near && is_finite).then_some(Refined { values, errors });
                }
                for (x, step) in values.iter_mut().zip(solve(&rest)) {
                    *x = if (*x + step).abs() <= CANCELLED * x.abs() { 0.0 } else { *x + step };
                }
            }
        },
    )
}
