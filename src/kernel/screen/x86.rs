//! The screen's integer products with SSE2, AVX2, AVX-512 and AVX-512 VNNI.

use super::search::Instructions;
use bytemuck::cast;
use pulp::x86::{V3, V4};
use pulp::{Scalar, f64x4, f64x8};
use std::arch::x86_64::*;

impl Instructions for Scalar {
    type Doubles = Self;
    type Words = [__m128i; 2];
    type Sums = [__m128i; 2];
    const TILE: usize = V3::TILE;

    #[inline(always)]
    fn doubles(self) -> Self {
        self
    }

    #[inline(always)]
    fn run<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }

    #[inline(always)]
    fn multiply_add(self, mut sums: Self::Sums, row: Self::Words, word: [i16; 2]) -> Self::Sums {
        for (sum, row) in sums.iter_mut().zip(row) {
            // SAFETY: every x86-64 has SSE2.
            *sum = unsafe { _mm_add_epi32(*sum, _mm_madd_epi16(row, _mm_set1_epi32(cast(word)))) };
        }
        sums
    }
}

impl Instructions for V3 {
    type Doubles = Self;
    type Words = [__m256i; 2];
    type Sums = [__m256i; 2];
    const TILE: usize = 5;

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
        let word = self.avx._mm256_set1_epi32(cast(word));
        for (sum, row) in sums.iter_mut().zip(row) {
            *sum = self.avx2._mm256_add_epi32(*sum, self.avx2._mm256_madd_epi16(row, word));
        }
        sums
    }

    #[inline(always)]
    fn totals(self, sums: [f64x4; 4]) -> [f64; 4] {
        let (avx, [a, b, c, d]): (_, [__m256d; 4]) = (self.avx, cast(sums));
        let (ab, cd) = (avx._mm256_hadd_pd(a, b), avx._mm256_hadd_pd(c, d));
        let crossed = avx._mm256_permute2f128_pd::<0x21>(ab, cd);
        cast(avx._mm256_add_pd(crossed, avx._mm256_blend_pd::<0b1100>(ab, cd)))
    }
}

impl Instructions for V4 {
    type Doubles = Self;
    type Words = [__m512i; 2];
    type Sums = [__m512i; 2];
    const TILE: usize = 12;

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
        let word = self.avx512f._mm512_set1_epi32(cast(word));
        for (sum, row) in sums.iter_mut().zip(row) {
            *sum = self.avx512f._mm512_add_epi32(*sum, self.avx512bw._mm512_madd_epi16(row, word));
        }
        sums
    }

    #[inline(always)]
    fn totals(self, sums: [f64x8; 4]) -> [f64; 4] {
        let halves: [[__m256d; 2]; 4] = cast(sums);
        let mut folded = [halves[0][0]; 4];
        for (folded, [low, high]) in folded.iter_mut().zip(halves) {
            *folded = self.avx._mm256_add_pd(low, high);
        }
        V3::totals(*self, cast(folded))
    }
}

/// Proof that the processor has AVX-512 VNNI.
#[derive(Clone, Copy)]
pub(super) struct Vnni(V4);

impl Vnni {
    pub fn new(simd: V4) -> Option<Self> {
        is_x86_feature_detected!("avx512vnni").then_some(Self(simd))
    }
}

impl Instructions for Vnni {
    type Doubles = V4;
    type Words = [__m512i; 2];
    type Sums = [__m512i; 2];
    const TILE: usize = V4::TILE;

    #[inline(always)]
    fn doubles(self) -> V4 {
        self.0
    }

    #[inline(always)]
    fn run<T>(self, work: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vl,avx512vnni,bmi1,popcnt")]
        fn with_vnni<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: `self` proves VNNI, and the `V4` in it the others.
        unsafe { with_vnni(work) }
    }

    #[inline(always)]
    fn multiply_add(self, mut sums: Self::Sums, row: Self::Words, word: [i16; 2]) -> Self::Sums {
        let word = self.0.avx512f._mm512_set1_epi32(cast(word));
        for (sum, row) in sums.iter_mut().zip(row) {
            // SAFETY: `self` proves that the processor has the instruction.
            *sum = unsafe { _mm512_dpwssd_epi32(*sum, row, word) };
        }
        sums
    }

    #[inline(always)]
    fn totals(self, sums: [f64x8; 4]) -> [f64; 4] {
        self.0.totals(sums)
    }
}
