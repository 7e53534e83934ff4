//! Finding the farthest of a few long vectors with 16-bit integers, four times as fast as doubles.
//!
//! The integers only *choose* a vector, and only when its lead is more than their rounding could
//! explain. Its product is then computed in doubles. Otherwise so are its close rivals', so the result is
//! the same as without the screen.

use super::tile::Aligned;
use super::vector::{dot, larger, max_abs, minus, power_of_two};
use super::vectorized;
use crate::Result;
use std::ops::RangeInclusive;

/// The directions in a panel.
pub(crate) const LANES: usize = 32;
/// The vectors in a group. With fewer, the one product in doubles outweighs the saving.
pub(crate) const GROUP: RangeInclusive<usize> = 7..=13;
/// Shorter vectors gain nothing, and longer ones have too many near ties.
const DIMS: RangeInclusive<usize> = 48..=1024;
/// Vectors are scaled to at most this length. Rounded, they fit 16 bits and their products 31.
pub(super) const LENGTH: f64 = 32_000.0;

/// Proof that the processor has the instructions, and that the dimension suits them.
#[derive(Clone, Copy)]
pub(crate) struct Screen {
    dim: usize,
}

/// Some vectors, as many as [`GROUP`] allows, and their encoding.
#[derive(Clone, Copy)]
pub(crate) struct Group<'a> {
    pub vectors: &'a [f64],
    /// More may follow the group's own.
    pub words: &'a [[i16; 2]],
    /// Vectors to fetch into the cache meanwhile.
    pub upcoming: &'a [f64],
}

/// A panel of directions, in both precisions.
#[derive(Default)]
pub(crate) struct Directions {
    /// Two coordinates of one direction to a lane.
    pub(super) coarse: Aligned,
    /// One after the other, each padded with zeros to whole registers.
    pub(super) fine: Aligned,
    /// How often the integers have left a direction's choice undecided.
    pub undecided: usize,
}

impl Screen {
    pub fn new(dim: usize) -> Option<Self> {
        #[cfg(target_arch = "x86_64")]
        let usable = is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512vnni");
        #[cfg(not(target_arch = "x86_64"))]
        let usable = false;
        (usable && DIMS.contains(&dim)).then_some(Self { dim })
    }

    /// The words that [`Self::encode`] makes of a group.
    pub fn word_count(self, group: &[f64]) -> usize {
        (group.len() / self.dim - 1) * self.dim.div_ceil(2)
    }

    /// Writes the differences of a group's vectors from its first, two coordinates to a word.
    /// Returns whether they are all finite.
    pub fn encode(self, group: &[f64], words: &mut [[i16; 2]], space: &mut Vec<f64>) -> bool {
        let (first, rest) = group.split_at(self.dim);
        vectorized(
            #[inline(always)]
            || {
                space.clear();
                for vector in rest.chunks_exact(self.dim) {
                    space.extend(minus(vector, first));
                    space.extend((self.dim % 2 == 1).then_some(0.0));
                }
                quantize(space, self.dim.next_multiple_of(2), words)
            },
        )
    }

    pub fn prepare(self, directions: &[f64], panel: &mut Directions) -> Result<()> {
        let (dim, padded) = (self.dim, self.dim.next_multiple_of(8));
        let fine = panel.fine.resize(LANES * padded)?;
        let coarse: &mut [[i16; 2]] =
            bytemuck::cast_slice_mut(panel.coarse.resize(LANES * dim.div_ceil(2) / 2)?);
        // Spare lanes repeat directions, as zeros would all be ties.
        let lanes = fine.chunks_exact_mut(padded).zip(directions.chunks_exact(dim).cycle());
        let mut words = vec![[0; 2]; padded / 2];
        for (lane, (fine, direction)) in lanes.enumerate() {
            fine[..dim].copy_from_slice(direction);
            fine[dim..].fill(0.0);
            quantize(&mut fine.to_vec(), padded, &mut words);
            coarse[lane..]
                .iter_mut()
                .step_by(LANES)
                .zip(&words)
                .for_each(|(place, word)| *place = *word);
        }
        Ok(())
    }

    /// For each of four groups and each direction, the largest product with a vector of the group.
    /// With four at once, a direction is loaded once for four products.
    pub fn supports(self, groups: &[Group; 4], panel: &mut Directions) -> [[f64; LANES]; 4] {
        #[cfg(target_arch = "x86_64")]
        // SAFETY: a `Screen` exists only if the processor has these instructions.
        return unsafe { super::screen_x86::supports(self.dim, groups, panel) };
        #[cfg(not(target_arch = "x86_64"))]
        unreachable!("no screen for {} groups and {}", groups.len(), panel.undecided)
    }
}

/// Scales vectors of an even length together so that the longest has [`LENGTH`], and rounds them.
/// Returns whether they were finite.
#[inline(always)]
fn quantize(vectors: &mut [f64], len: usize, words: &mut [[i16; 2]]) -> bool {
    let largest = max_abs(vectors);
    let unit = 1.0 / power_of_two(largest);
    vectors.iter_mut().for_each(|x| *x *= unit);
    let longest = vectors.chunks_exact(len).fold(
        f64::EPSILON,
        #[inline(always)]
        |most, x| larger(dot(x, x), most),
    );
    let scale = LENGTH / longest.sqrt();
    // Adding 1.5·2⁵² leaves the nearest integer in the low bits.
    let round = |x: f64| (x * scale + 1.5 / f64::EPSILON).to_bits() as i16;
    words.as_flattened_mut().iter_mut().zip(vectors).for_each(|(half, x)| *half = round(*x));
    largest.is_finite()
}
