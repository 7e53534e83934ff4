//! A robust invariant set that is as near as asked to the least one.
//!
//! The least is W + A·W + A²·W + …, and this is Z = W + … + Aˢ⁻¹·W + T. There T is the set of Raković
//! et al. for a cube C about 0 that holds Aˢ·W: with Aʳ·C ⊆ α·C, it is (C + … + Aʳ⁻¹·C) / (1 − α).
//! So T holds all the terms that are left out, and Z is within T's width of the least set.

use crate::cuts::oracle;
use crate::kernel::columns::Columns;
use crate::kernel::vector::{max_abs, sum_abs};
use crate::options::Watch;
use crate::{Error, Options, Polytope, Result, input, memory};
use ndarray::{Array2, ArrayView2};

/// The cube is mapped until it has shrunk to this share. Less would take more terms than it saves.
const SHRUNK: f64 = 0.5;
/// The cube and T are this much larger than they need be, so that Z is invariant beyond rounding.
const SPARE: f64 = 1.0 + 1.0 / 1024.0;
/// A matrix whose 2³⁰th power is not small is taken as unstable. No memory would hold the terms.
const SQUARINGS: usize = 30;

/// A set Z with A·Z + W ⊆ Z that lies within `error` of the least such set in each coordinate. The
/// disturbance W may be flat, and need not hold 0. [`Polytope::is_subset`] can prove the inclusion.
///
/// # Errors
///
/// [`Error::Value`] if A is not stable or `error` is not above 0, and [`Error::Limit`] if the terms
/// are beyond the memory limit.
pub fn minimal_invariant_set(
    matrix: ArrayView2<f64>,
    disturbance: &Polytope,
    error: f64,
    options: &Options,
) -> Result<Polytope> {
    let (dim, watch) = (disturbance.dim(), &options.start()?);
    input::size("A", "columns", matrix.ncols(), dim)?;
    input::matrix("A", matrix, dim)?;
    if input::scalar("the error", error)? <= 0.0 {
        return Err(Error::Value(format!("the error is {error:?}, but must be above 0")));
    }
    let tail = tail_for_unit_cube(matrix, watch)?;
    let reach = |set: &Polytope| {
        let (lower, upper) = oracle::bounds(&*set.packed()?, watch)?;
        Ok::<_, Error>(max_abs(&lower).max(max_abs(&upper)))
    };
    let (width, bytes) = (2.0 * reach(&tail)?, 8.0 * disturbance.packed()?.cost());
    let (mut sum, mut term, mut count) =
        (disturbance.clone(), disturbance.linear_map(matrix)?, 1.0);
    loop {
        watch.tick()?;
        let radius = SPARE * reach(&term)?;
        if radius == 0.0 {
            return Ok(sum);
        } else if radius * width <= error {
            return sum.minkowski_sum(&tail.scale(radius)?);
        }
        count += 1.0;
        memory::check(count * bytes, "the terms of the invariant set")?;
        (sum, term) = (sum.minkowski_sum(&term)?, term.linear_map(matrix)?);
    }
}

/// The most that a coordinate of M·x is for x in the unit cube. It is infinite if an entry is NaN.
fn gain(matrix: &Array2<f64>) -> f64 {
    let sums = matrix.rows().into_iter().map(|row| sum_abs(&row.to_vec()));
    sums.fold(0.0, |most, sum| if sum.is_nan() { f64::INFINITY } else { sum.max(most) })
}

fn tail_for_unit_cube(matrix: ArrayView2<f64>, watch: &Watch) -> Result<Polytope> {
    let (dim, mut power) = (matrix.nrows(), matrix.to_owned());
    for squarings in 0.. {
        watch.tick()?;
        if gain(&power) <= SHRUNK {
            break;
        } else if squarings == SQUARINGS || gain(&power).is_infinite() {
            return Err(Error::Value("A is not stable: its powers don't tend to 0".into()));
        }
        power = power.dot(&power);
    }
    let (mut generators, mut power) = (Columns::zeros(dim, 1, "the cube")?, Array2::eye(dim));
    while gain(&power) > SHRUNK {
        watch.tick()?;
        power
            .columns()
            .into_iter()
            .try_for_each(|column| generators.push_entries(column.iter().copied()))?;
        power = matrix.dot(&power);
    }
    input::no_overflow("a power of A", generators.data())?;
    Polytope::of_zonotope(generators)?.scale(SPARE / (1.0 - gain(&power)))
}
