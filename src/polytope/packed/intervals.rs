//! The bounding boxes of a program's steps.

use super::form::Packed;
use super::steps::{Slots, Step};
use crate::kernel::ceiling::lane_sum_upward;
use crate::kernel::columns::Columns;
use crate::kernel::vector::{larger, max_abs};
use crate::kernel::vectorized;
use crate::{Result, input};

/// Calls `visit(step, extent)` for each step. An extent is the d upper bounds followed by the d
/// negated lower bounds, which is the support in the directions ±eᵢ.
#[inline(always)]
pub(crate) fn for_each(packed: &Packed, visit: impl FnMut(usize, &[f64])) -> Result<()> {
    for_each_rounded::<false>(packed, visit)
}

/// a + b, rounded up or to nearest.
#[inline(always)]
fn add<const UPWARD: bool>(a: f64, b: f64) -> f64 {
    if UPWARD { lane_sum_upward(a, b) } else { a + b }
}

#[inline(always)]
fn for_each_rounded<const UPWARD: bool>(
    packed: &Packed,
    mut visit: impl FnMut(usize, &[f64]),
) -> Result<()> {
    let dim = packed.dim();
    let slots = Slots::for_vectors(packed.steps(), 2 * dim)?;
    let mut extents = Columns::zeros(2 * dim, slots.count, "the work space")?;
    vectorized(
        #[inline(always)]
        || {
            for (index, (step, vectors)) in packed.walk().enumerate() {
                if let Some([a, b]) = step.operands() {
                    let range = |step| slots.of(step) * 2 * dim..(slots.of(step) + 1) * 2 * dim;
                    let cells = std::cell::Cell::from_mut(extents.data_mut()).as_slice_of_cells();
                    let operands = cells[range(a)].iter().zip(&cells[range(b)]);
                    let entries = cells[range(index)].iter().zip(operands);
                    match step {
                        Step::Sum(..) => {
                            entries.for_each(|(x, (a, b))| x.set(add::<UPWARD>(a.get(), b.get())))
                        }
                        _ => entries.for_each(|(x, (a, b))| x.set(larger(a.get(), b.get()))),
                    }
                } else {
                    leaf_extent::<UPWARD>(step, vectors, &mut extents[slots.of(index)]);
                }
                visit(index, &extents[slots.of(index)]);
            }
        },
    );
    Ok(())
}

#[inline(always)]
fn leaf_extent<const UPWARD: bool>(step: Step, vectors: &[f64], extent: &mut [f64]) {
    let dim = extent.len() / 2;
    // Strips of fixed width stay in registers, whatever the dimension.
    let mut done = 0;
    while done < dim {
        done += match dim - done {
            8.. => leaf_strip::<8, UPWARD>(step, vectors, done, extent),
            4.. => leaf_strip::<4, UPWARD>(step, vectors, done, extent),
            2.. => leaf_strip::<2, UPWARD>(step, vectors, done, extent),
            _ => leaf_strip::<1, UPWARD>(step, vectors, done, extent),
        };
    }
}

#[inline(always)]
fn leaf_strip<const W: usize, const UPWARD: bool>(
    step: Step,
    vectors: &[f64],
    at: usize,
    extent: &mut [f64],
) -> usize {
    let dim = extent.len() / 2;
    let strip =
        |j: usize| -> [f64; W] { *vectors[j * dim + at..].first_chunk().expect("in range") };
    let mut up = strip(0);
    let mut down = up.map(|x| -x);
    if let Step::Points(count) = step {
        for point in (1..count as usize).map(strip) {
            up = std::array::from_fn(|i| larger(point[i], up[i]));
            down = std::array::from_fn(|i| larger(-point[i], down[i]));
        }
    } else {
        let mut radius = [0.0; W];
        for generator in (1..step.vectors()).map(strip) {
            radius = std::array::from_fn(|i| add::<UPWARD>(radius[i], generator[i].abs()));
        }
        up = std::array::from_fn(|i| add::<UPWARD>(up[i], radius[i]));
        down = std::array::from_fn(|i| add::<UPWARD>(down[i], radius[i]));
    }
    extent[at..at + W].copy_from_slice(&up);
    extent[dim + at..dim + at + W].copy_from_slice(&down);
    W
}

/// The lower and upper bounds of the set without its constraints. A set that has some keeps them.
pub(crate) fn bounds(packed: &Packed) -> Result<(Vec<f64>, Vec<f64>)> {
    let kept = packed.sections.as_ref().map(|sections| &sections.uncut_bounds);
    if let Some(known) = kept.and_then(|kept| kept.get()) {
        return Ok(known.clone());
    }
    let found = rounded_bounds::<false>(packed)?;
    kept.inspect(|kept| _ = kept.set(found.clone()));
    Ok(found)
}

/// [`bounds`] with every sum rounded outward, so that they hold in exact arithmetic.
pub(crate) fn outer_bounds(packed: &Packed) -> Result<(Vec<f64>, Vec<f64>)> {
    rounded_bounds::<true>(packed)
}

fn rounded_bounds<const UPWARD: bool>(packed: &Packed) -> Result<(Vec<f64>, Vec<f64>)> {
    let mut bounds = (Vec::new(), Vec::new());
    for_each_rounded::<UPWARD>(packed, |step, extent| {
        if step == packed.root() {
            let (up, down) = extent.split_at(packed.dim());
            bounds = (down.iter().map(|x| 0.0 - x).collect(), up.to_vec());
        }
    })?;
    Ok(bounds)
}

/// For each coordinate, its largest absolute value in any step.
pub(crate) fn magnitudes(packed: &Packed) -> Result<Vec<f64>> {
    let mut most = crate::memory::filled(0.0, packed.dim(), "the work space")?;
    for_each(packed, |_, extent| {
        let (up, down) = extent.split_at(packed.dim());
        for ((most, &up), &down) in most.iter_mut().zip(up).zip(down) {
            *most = larger(larger(up, down), *most);
        }
    })?;
    Ok(most)
}

/// The largest absolute coordinate in any step, or an error if a step overflows.
pub(in crate::polytope) fn magnitude(packed: &Packed) -> Result<f64> {
    // A maximum would pass over a NaN, so the vectors are checked on their own.
    input::no_overflow("the result", packed.blocks().flatten())?;
    let magnitude = max_abs(&magnitudes(packed)?);
    input::no_overflow("the result", [&magnitude])?;
    Ok(magnitude)
}
