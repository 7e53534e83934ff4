//! Products of many vectors with one direction, vectorised over the coordinates.

use super::simd::arch;
use super::threads;
use crate::{Result, memory};
use pulp::{Arch, Simd, WithSimd};

/// One multiply-add that waits for memory takes as long as this many in a register tile.
const STREAMING_COST: f64 = 4.0;

/// Writes directionᵀ · [blocks…] to `out`.
pub(crate) fn dots<'a>(
    direction: &[f64],
    blocks: impl Iterator<Item = &'a [f64]>,
    mut out: &mut [f64],
) -> Result<()> {
    let dim = direction.len();
    let threads = threads::count_for(STREAMING_COST * (out.len() * dim) as f64);
    if threads == 1 {
        dots_on(arch(), direction, blocks, out);
        return Ok(());
    }
    let share = out.len().div_ceil(4 * threads) * dim;
    let mut tasks = Vec::new();
    let (mut pieces, mut entries) = (Vec::new(), 0);
    for piece in blocks.flat_map(|block| block.chunks(share)) {
        memory::push(&mut pieces, piece, "the work space")?;
        entries += piece.len();
        if entries >= share || entries == out.len() * dim {
            let part = out.split_off_mut(..std::mem::take(&mut entries) / dim);
            tasks.push((std::mem::take(&mut pieces), part.expect("one entry a vector")));
        }
    }
    threads::for_each(
        threads,
        tasks.into_iter(),
        || {},
        |(), (pieces, part)| {
            dots_on(arch(), direction, pieces.into_iter(), part);
            Ok(())
        },
    )
}

/// [`dots`] on the calling thread, with a given instruction set.
pub(crate) fn dots_on<'a>(
    arch: Arch,
    direction: &[f64],
    blocks: impl Iterator<Item = &'a [f64]>,
    out: &mut [f64],
) {
    match direction.len() {
        1 => short::<1>(direction, blocks, out),
        2 => short::<2>(direction, blocks, out),
        3 => short::<3>(direction, blocks, out),
        4 => short::<4>(direction, blocks, out),
        5 => short::<5>(direction, blocks, out),
        6 => short::<6>(direction, blocks, out),
        7 => short::<7>(direction, blocks, out),
        _ => arch.dispatch(Long { direction, blocks, out }),
    }
}

/// Below a register's width, unrolled scalar code beats a sum across lanes.
fn short<'a, const D: usize>(
    direction: &[f64],
    blocks: impl Iterator<Item = &'a [f64]>,
    mut out: &mut [f64],
) {
    let direction: [f64; D] = direction.try_into().expect("D is the dimension");
    for block in blocks {
        let vectors = block.as_chunks::<D>().0;
        let part = out.split_off_mut(..vectors.len()).expect("one entry a vector");
        for (out, vector) in part.iter_mut().zip(vectors) {
            *out = (1..D).fold(direction[0] * vector[0], |sum, i| sum + direction[i] * vector[i]);
        }
    }
}

struct Long<'a, I> {
    direction: &'a [f64],
    blocks: I,
    out: &'a mut [f64],
}

impl<'a, I: Iterator<Item = &'a [f64]>> WithSimd for Long<'_, I> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let dim = self.direction.len();
        let (body, tail) = S::as_simd_f64s(self.direction);
        // The last register overlaps the one before, where the direction gets zeros.
        let mut last = simd.splat_f64s(0.0);
        bytemuck::cast_slice_mut(std::slice::from_mut(&mut last))[S::F64_LANES - tail.len()..]
            .copy_from_slice(tail);
        let (mut out, mut blocks) = (self.out, self.blocks.peekable());
        let direction = (body, (!tail.is_empty()).then_some(last));
        while let Some(mut block) = blocks.next() {
            // Short blocks lie apart, which the processor's own prefetcher can't foresee.
            let mut ahead = blocks.peek().map_or(block.as_ptr(), |next| next.as_ptr());
            while let Some(vectors) = block.split_off(..4 * dim) {
                several::<S, 4>(simd, direction, vectors, &mut ahead, &mut out);
            }
            while let Some(vector) = block.split_off(..dim) {
                several::<S, 1>(simd, direction, vector, &mut ahead, &mut out);
            }
        }
    }
}

/// The products of `C` vectors, which share the loads of the direction.
#[inline(always)]
fn several<S: Simd, const C: usize>(
    simd: S,
    (body, last): (&[S::f64s], Option<S::f64s>),
    vectors: &[f64],
    ahead: &mut *const f64,
    out: &mut &mut [f64],
) {
    let dim = vectors.len() / C;
    let (mut sums, mut own) = ([simd.splat_f64s(0.0); C], [body; C]);
    for (c, vector) in vectors.chunks_exact(dim).take(C).enumerate() {
        own[c] = &S::as_simd_f64s(vector).0[..body.len()];
        if let Some(last) = last {
            sums[c] = simd.mul_f64s(last, S::as_simd_f64s(&vector[dim - S::F64_LANES..]).0[0]);
        }
    }
    for (k, &part) in body.iter().enumerate() {
        for c in 0..C {
            sums[c] = simd.mul_add_e_f64s(part, own[c][k], sums[c]);
            super::prefetch(*ahead);
            *ahead = ahead.wrapping_add(S::F64_LANES);
        }
    }
    for (out, sum) in out.split_off_mut(..C).expect("one entry a vector").iter_mut().zip(sums) {
        *out = simd.reduce_sum_f64s(sum);
    }
}
