//! The magnitudes that went into each coordinate of a set, which its rounding errors follow.
//!
//! A flat set that is rotated and rotated back has errors of its large coordinates in the small
//! one, and its vectors don't show that. So a set that is computed from another keeps a record.
//!
//! A map takes the record to |M|·m, which grows like the powers of |M| even where the set stays the
//! same. While all coordinates are alike, the slack's limit of the largest one undoes that. Otherwise
//! the set is [measured](measured), and the record shrinks as much as the set has by cancellation.

use super::node::Body;
use crate::kernel::columns::Columns;
use crate::kernel::linear::Matrix;
use crate::kernel::vector::{larger, max_abs};
use crate::kernel::vectorized;
use crate::polytope::Polytope;
use crate::polytope::packed::form::Packed;
use crate::polytope::packed::steps::{Operation, Slots, Step};
use crate::{Result, memory};
use rustc_hash::FxHashMap;
use std::cell::Cell;
use std::sync::{Arc, OnceLock};

const WHAT: &str = "the work space";
/// Magnitudes within this factor are alike. That many times the rounding is still far below the
/// default tolerance.
const ALIKE: f64 = 1024.0;

impl Polytope {
    /// The magnitudes of this set, whose packed form is `packed`.
    pub(crate) fn magnitudes<'a>(&self, packed: &'a Packed) -> Result<&'a [f64]> {
        if let Some(known) = packed.magnitudes.get() {
            return Ok(known);
        }
        let found = self.gather_magnitudes()?;
        Ok(packed.magnitudes.get_or_init(|| found.into()))
    }

    /// The same set, as one that was computed from coordinates of these magnitudes.
    pub(crate) fn inheriting(&self, magnitudes: &[f64]) -> Result<Self> {
        let packed = self.packed()?;
        let own = self.magnitudes(&packed)?;
        if own.iter().zip(magnitudes).all(|(own, other)| own >= other) {
            return Ok(self.clone());
        }
        let both = own.iter().zip(magnitudes).map(|(&own, &other)| larger(own, other)).collect();
        Self::leaf(
            Packed::clone(&packed).with_magnitudes(both),
            self.0.counts,
            self.overflow_bound(),
        )
    }

    /// A sum adds those of its operands, and a hull takes the larger.
    pub(super) fn gather_magnitudes(&self) -> Result<Vec<f64>> {
        let dim = self.dim();
        let mut pending = smallvec::SmallVec::<[_; 8]>::from_slice(&[(self, false)]);
        let (mut stack, mut seen) = (Vec::new(), FxHashMap::<usize, Vec<f64>>::default());
        while let Some((set, operands_done)) = pending.pop() {
            memory::reserve(&mut stack, dim, WHAT)?;
            let Some((operation, [a, b])) = set.operands() else {
                match &set.0.body {
                    Body::Leaf(leaf) => push_leaf(leaf, &mut stack),
                    Body::Box(long) => stack.extend_from_slice(&long.magnitudes),
                    Body::Inner { .. } => unreachable!("the node is alive"),
                }
                continue;
            };
            let shared = !pending.is_empty() && Arc::strong_count(&set.0) > 1;
            if operands_done {
                let top = stack.len() - dim;
                let (below, last) = stack[top - dim..].split_at_mut(dim);
                for (x, &other) in below.iter_mut().zip(&*last) {
                    *x = match operation {
                        Operation::Sum => (*x + other).min(f64::MAX),
                        Operation::Hull => larger(*x, other),
                    };
                }
                if shared {
                    memory::check(8.0 * dim as f64 * seen.len() as f64, WHAT)?;
                    memory::insert(&mut seen, set.identity(), below.to_vec(), WHAT)?;
                }
                stack.truncate(top);
            } else if let Some(known) = seen.get(&set.identity()) {
                stack.extend(known);
            } else {
                // The deeper operand goes first, so that the stack stays short.
                let (early, late) = if b.0.depth > a.0.depth { (b, a) } else { (a, b) };
                pending.extend([(set, true), (late, false), (early, false)]);
            }
        }
        Ok(stack)
    }
}

/// A leaf without a record is a point set or a zonotope as it was given.
fn push_leaf(leaf: &Packed, stack: &mut Vec<f64>) {
    if let Some(known) = leaf.magnitudes.get() {
        return stack.extend_from_slice(known);
    }
    let top = stack.len();
    stack.resize(top + leaf.dim(), 0.0);
    leaf.walk().for_each(|(step, vectors)| add_leaf(step, vectors, &mut stack[top..]));
}

#[inline(always)]
fn add_leaf(step: Step, vectors: &[f64], sizes: &mut [f64]) {
    for vector in vectors.chunks_exact(sizes.len()) {
        let entries = sizes.iter_mut().zip(vector);
        match step {
            Step::Points(_) => entries.for_each(|(most, x)| *most = larger(x.abs(), *most)),
            _ => entries.for_each(|(sum, x)| *sum += x.abs()),
        }
    }
}

/// The magnitudes that a set would have if its vectors had been given as they are.
pub(crate) fn sizes(packed: &Packed) -> Result<Vec<f64>> {
    sizes_of_steps(packed, |_, _| {})
}

/// [`sizes`], which tells `visit` those of each step on the way.
pub(crate) fn sizes_of_steps(
    packed: &Packed,
    mut visit: impl FnMut(usize, &[f64]),
) -> Result<Vec<f64>> {
    let (dim, slots) = (packed.dim(), Slots::for_vectors(packed.steps(), packed.dim())?);
    let mut sizes = Columns::zeros(dim, slots.count, WHAT)?;
    vectorized(
        #[inline(always)]
        || {
            for (index, (step, vectors)) in packed.walk().enumerate() {
                if let Some([a, b]) = step.operands() {
                    let cells = Cell::from_mut(sizes.data_mut()).as_slice_of_cells();
                    let of = |step: usize| &cells[slots.of(step) * dim..][..dim];
                    for (x, (a, b)) in of(index).iter().zip(of(a).iter().zip(of(b))) {
                        x.set(match step {
                            Step::Sum(..) => (a.get() + b.get()).min(f64::MAX),
                            _ => larger(a.get(), b.get()),
                        });
                    }
                } else {
                    sizes[slots.of(index)].fill(0.0);
                    add_leaf(step, vectors, &mut sizes[slots.of(index)]);
                }
                visit(index, &sizes[slots.of(index)]);
            }
        },
    );
    Ok(sizes[slots.of(packed.root())].to_vec())
}

impl Packed {
    /// [`sizes`], which a set with cuts keeps.
    pub fn kept_sizes(&self) -> Result<Vec<f64>> {
        let kept = self.sections.as_ref().map(|sections| &sections.sizes);
        if let Some(known) = kept.and_then(OnceLock::get) {
            return Ok(known.clone());
        }
        let found = sizes(self)?;
        kept.inspect(|kept| _ = kept.set(found.clone()));
        Ok(found)
    }
}

/// Whether those that are not 0 are within [`ALIKE`] of each other.
pub(super) fn are_alike(magnitudes: &[f64]) -> bool {
    let least = max_abs(magnitudes) / ALIKE;
    magnitudes.iter().fold(true, |all, &x| all & ((x >= least) | (x == 0.0)))
}

/// A record as it counts: no less than the set's own sizes, and no more than the largest of those.
pub(crate) fn counted(magnitudes: &[f64], sizes: &[f64]) -> Vec<f64> {
    let most = max_abs(sizes);
    magnitudes.iter().zip(sizes).map(|(given, &own)| given.clamp(own, most)).collect()
}

/// The record of a coordinate of the size `own`, whose terms had the size `fresh` and the record
/// `inherited`. What they inherited is taken to cancel as they do, so it can't compound.
pub(crate) fn renewed(own: f64, fresh: f64, inherited: f64) -> f64 {
    let share = if own < fresh { own / fresh } else { 1.0 };
    fresh.max(own).max(share * inherited).min(f64::MAX)
}

/// The record of an image, and the map's gain. `sizes` is only asked if the record is mixed.
pub(super) fn of_image(
    matrix: &Matrix,
    before: &[f64],
    sizes: impl FnOnce() -> Result<[Vec<f64>; 2]>,
) -> Result<Amplified> {
    let mut image = amplified(matrix, before);
    if !(are_alike(before) && are_alike(&image.magnitudes)) {
        let [source, target] = sizes()?;
        image.magnitudes = measured(matrix, before, [&source, &target]);
    }
    Ok(image)
}

/// The record of an image, from the [`sizes`] before and after the map.
pub(super) fn measured(
    matrix: &Matrix,
    magnitudes: &[f64],
    [before, after]: [&[f64]; 2],
) -> Box<[f64]> {
    let fresh = amplified(matrix, before).magnitudes;
    let inherited = amplified(matrix, &counted(magnitudes, before)).magnitudes;
    (0..after.len()).map(|i| renewed(after[i], fresh[i], inherited[i])).collect()
}

/// What a linear map does to magnitudes.
pub(super) struct Amplified {
    pub magnitudes: Box<[f64]>,
    /// No coordinate of an image is more than this times the largest of its source.
    pub gain: f64,
}

/// Σⱼ |Mᵢⱼ|·mⱼ for each row of M, but at most the row's length times the largest
/// mⱼ that it reads. Without that limit, repeated rotations would grow them without end.
pub(super) fn amplified(matrix: &Matrix, magnitudes: &[f64]) -> Amplified {
    let rows = matrix.rows();
    let mut image = Amplified { magnitudes: vec![0.0; rows].into(), gain: 0.0 };
    let mut write = |row: usize, [sum, read, gain, square]: [f64; 4]| {
        let length = if square.is_normal() { square.sqrt() } else { gain };
        image.magnitudes[row] = sum.min(length * read).min(f64::MAX);
        image.gain = larger(gain, image.gain);
    };
    match matrix {
        Matrix::Dense { entries, .. } => {
            for first in (0..rows).step_by(STRIP) {
                let totals = crate::kernel::vectorized(
                    #[inline(always)]
                    || strip_totals(&entries[first..], rows, magnitudes),
                );
                (0..STRIP.min(rows - first)).for_each(|i| write(first + i, totals.map(|x| x[i])));
            }
        }
        Matrix::Sparse(matrix) => {
            let mut totals = vec![[0.0; 4]; rows];
            for (j, &magnitude) in magnitudes.iter().enumerate() {
                for (i, x) in matrix.column(j).map(|(i, x)| (i, x.abs())) {
                    let [sum, read, gain, square] = totals[i];
                    totals[i] =
                        [sum + x * magnitude, larger(magnitude, read), gain + x, square + x * x];
                }
            }
            totals.into_iter().enumerate().for_each(|(row, totals)| write(row, totals));
        }
    }
    image
}

/// The rows of a matrix that one register takes.
const STRIP: usize = 8;

/// For the first rows of a matrix: Σ |x|·m, the largest m that is read, Σ |x| and Σ x². Lanes past
/// the last row read on into the next column, and mean nothing.
#[inline(always)]
fn strip_totals(matrix: &[f64], rows: usize, magnitudes: &[f64]) -> [[f64; STRIP]; 4] {
    let [mut sums, mut reads, mut gains, mut squares] = [[0.0; STRIP]; 4];
    for (j, &magnitude) in magnitudes.iter().enumerate() {
        let rest = &matrix[j * rows..];
        let entries = match rest.first_chunk::<STRIP>() {
            Some(whole) => *whole,
            None => std::array::from_fn(|i| rest.get(i).copied().unwrap_or(0.0)),
        };
        for (i, x) in entries.into_iter().map(f64::abs).enumerate() {
            sums[i] += x * magnitude;
            reads[i] = larger(if x > 0.0 { magnitude } else { 0.0 }, reads[i]);
            gains[i] += x;
            squares[i] += x * x;
        }
    }
    [sums, reads, gains, squares]
}
