//! A guess at the factors of a point in a zonotope, from a few solves with all generators at once.
//!
//! The shortest change that would reach the point takes some factors out of their range, and those
//! are nearly always at that end in the answer. They stay there, and the others are solved again.

use crate::Result;
use crate::kernel::cholesky::Cholesky;
use crate::kernel::columns::Columns;
use crate::kernel::dots::dots;
use crate::kernel::vector::{add_scaled, dot, max_abs, scale, sum_abs};
use crate::kernel::vectorized;
use crate::options::Watch;
use ndarray::ArrayView2;

/// Added to a Gram matrix with a diagonal of at most 1. It is just above that matrix's rounding, as
/// the thinnest directions tell the most.
const RIDGE: f64 = 64.0 * f64::EPSILON;
/// The second solve corrects what the ridge and the rounding have left of the first.
const SOLVES: usize = 2;
/// A round that helps fixes about a quarter of the factors.
const MOST_ROUNDS: usize = 16;
/// A gap of this many times what is enough is wider than the slack.
const WIDE: f64 = 4.0;

/// An x in [−1, 1]ʰ that tends to make residual + generators·x short, which it leaves in `residual`.
/// It stops once no entry of that is above `enough`, or once it shows that no x will come that near.
pub(super) fn guess(
    generators: &Columns,
    residual: &mut [f64],
    enough: f64,
    watch: &Watch,
) -> Result<Vec<f64>> {
    let count = generators.len();
    let (mut factors, mut slopes) = (vec![0.0f64; count], vec![0.0; count]);
    let mut free: Vec<usize> = (0..count).collect();
    for _ in 0..MOST_ROUNDS {
        if free.is_empty() {
            break;
        }
        let changes = shortest_change(generators.select(free.iter().copied())?, residual, watch)?;
        if !max_abs(&changes).is_finite() {
            break;
        }
        for (&j, change) in free.iter().zip(changes) {
            let next = (factors[j] + change).clamp(-1.0, 1.0);
            add_scaled(residual, next - std::mem::replace(&mut factors[j], next), &generators[j]);
        }
        dots(residual, std::iter::once(generators.data()), &mut slopes)?;
        let gap = dot(residual, residual) - sum_abs(&slopes) - dot(&slopes, &factors);
        if max_abs(residual) <= enough || gap > WIDE * enough * sum_abs(residual) {
            break;
        }
        let (before, is_inner) = (free.len(), |j: usize| factors[j].abs() < 1.0);
        free.retain(|&j| is_inner(j));
        // Nothing more is gained with these, so those that would leave their ends are freed.
        if free.len() == before || free.is_empty() {
            free = (0..count).filter(|&j| is_inner(j) || slopes[j] * factors[j] > 0.0).collect();
        }
    }
    Ok(factors)
}

/// About the shortest x that makes residual + generators·x shortest, by the smaller Gram matrix.
fn shortest_change(mut generators: Columns, residual: &[f64], watch: &Watch) -> Result<Vec<f64>> {
    let (dim, count) = (generators.dim(), generators.len());
    let longest = generators.iter().map(|g| dot(g, g)).fold(f64::MIN_POSITIVE, f64::max);
    let unit = (longest * (count as f64 / dim as f64).max(1.0)).sqrt();
    scale(generators.data_mut(), 1.0 / unit);
    let lines = ArrayView2::from_shape((count, dim), generators.data()).expect("it is that large");
    let lines = if count <= dim { lines } else { lines.reversed_axes() };
    let factor = Cholesky::with_ridge(lines, RIDGE, || watch.tick())?;
    let mut rest: Vec<f64> = residual.iter().map(|x| x / unit).collect();
    let (mut changes, mut step) = (vec![0.0; count], vec![0.0; count]);
    for _ in 0..SOLVES {
        let mut pull = rest.clone();
        if count > dim {
            factor.solve_vector(&mut pull);
        }
        dots(&pull, std::iter::once(generators.data()), &mut step)?;
        if count <= dim {
            factor.solve_vector(&mut step);
        }
        add_scaled(&mut changes, -1.0, &step);
        vectorized(
            #[inline(always)]
            || {
                for (generator, x) in generators.iter().zip(&step) {
                    add_scaled(&mut rest, -x, generator);
                }
            },
        );
    }
    Ok(changes)
}
