//! The screen's integer products with NEON, which keeps a word's two products apart until the end.

use super::search::Instructions;
use pulp::aarch64::Neon;
use std::arch::aarch64::*;

impl Instructions for Neon {
    type Doubles = Self;
    type Words = [int16x8_t; 2];
    type Sums = [[int32x4_t; 2]; 2];
    const TILE: usize = 6;

    #[inline(always)]
    fn doubles(self) -> Self {
        self
    }

    #[inline(always)]
    fn run<T>(self, work: impl FnOnce() -> T) -> T {
        self.vectorize(work)
    }

    #[inline(always)]
    fn multiply_add(self, mut sums: Self::Sums, row: Self::Words, word: [i16; 2]) -> Self::Sums {
        let word: int16x8_t = bytemuck::cast([word; 4]);
        for ([low, high], row) in sums.iter_mut().zip(row) {
            // SAFETY: `self` proves that the processor has NEON.
            unsafe {
                *low = vmlal_s16(*low, vget_low_s16(row), vget_low_s16(word));
                *high = vmlal_high_s16(*high, row, word);
            }
        }
        sums
    }

    #[inline(always)]
    fn store(self, sums: Self::Sums, out: &mut [i32]) {
        let pairs: &[[i32; 2]] = bytemuck::cast_slice(&sums);
        out.iter_mut().zip(pairs).for_each(|(out, pair)| *out = pair[0].wrapping_add(pair[1]));
    }
}
