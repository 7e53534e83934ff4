//! The AVX-512 kernel of the integer screen.

use super::prefetch;
use super::screen::{Directions, Group, LANES, LENGTH};
use super::vector::larger;
use std::arch::x86_64::*;

/// For each of four groups and each direction, the largest product with a vector of the group.
#[target_feature(enable = "avx512f,avx512vnni")]
pub(super) fn supports(
    dim: usize,
    groups: &[Group; 4],
    panel: &mut Directions,
) -> [[f64; LANES]; 4] {
    let mut picks = [([0; LANES], 0); 4];
    for (pick, group) in picks.iter_mut().zip(groups) {
        *pick = match group.vectors.len() / dim - 1 {
            6 => choose::<6>(group, panel),
            7 => choose::<7>(group, panel),
            8 => choose::<8>(group, panel),
            9 => choose::<9>(group, panel),
            10 => choose::<10>(group, panel),
            11 => choose::<11>(group, panel),
            _ => choose::<12>(group, panel),
        };
    }
    let fine: &[__m512d] = bytemuck::cast_slice(panel.fine.values());
    let direction = |lane: usize| &fine[lane * dim.div_ceil(8)..][..dim.div_ceil(8)];
    let vector = |group: usize, j: usize| &groups[group].vectors[j * dim..][..dim];
    let mut values = [[0.0; LANES]; 4];
    for lane in 0..LANES {
        let winner = |group: usize| vector(group, picks[group].0[lane] as usize);
        let found = products(direction(lane), [winner(0), winner(1), winner(2), winner(3)]);
        values.iter_mut().zip(found).for_each(|(values, found)| values[lane] = found);
    }
    for (group, (values, (_, mut close))) in values.iter_mut().zip(picks).enumerate() {
        let last = groups[group].vectors.len() / dim - 1;
        panel.undecided += close.count_ones() as usize;
        while close != 0 {
            let lane = close.trailing_zeros() as usize;
            close &= close - 1;
            for j in (0..=last).step_by(4) {
                let rival = |i: usize| vector(group, (j + i).min(last));
                let found = products(direction(lane), [rival(0), rival(1), rival(2), rival(3)]);
                values[lane] = found.into_iter().fold(values[lane], larger);
            }
        }
    }
    values
}

/// For each direction the vector that leads in integers, and a bit for each lead that is too close.
#[target_feature(enable = "avx512f,avx512vnni")]
fn choose<const OTHERS: usize>(group: &Group, panel: &Directions) -> ([u32; LANES], u32) {
    let coarse: &[[__m512i; 2]] = bytemuck::cast_slice(panel.coarse.values());
    let (words, group) = (&group.words[..OTHERS * coarse.len()], group.vectors);
    let dim = group.len() / (OTHERS + 1);
    let mut sums = [[_mm512_setzero_si512(); 2]; OTHERS];
    for (k, row) in coarse.iter().enumerate() {
        // The doubles are needed next, and the following group's words after them.
        (0..(OTHERS + 4) / 4).for_each(|line| {
            prefetch(group.as_ptr().wrapping_add(2 * (OTHERS + 1) * k + 8 * line))
        });
        prefetch(words.as_ptr().wrapping_add(words.len() + OTHERS * k));
        for (j, sum) in sums.iter_mut().enumerate() {
            // SAFETY: j < OTHERS and k < coarse.len(), whose product is the length of `words`.
            let word = _mm512_set1_epi32(bytemuck::cast(unsafe {
                *words.get_unchecked(j * coarse.len() + k)
            }));
            *sum = [
                _mm512_dpwssd_epi32(sum[0], row[0], word),
                _mm512_dpwssd_epi32(sum[1], row[1], word),
            ];
        }
    }

    // Rounding moves a product by at most (‖a‖₁ + ‖b‖₁)/2 + d/4, and a lead by twice that.
    let margin = _mm512_set1_epi32((2.0 * (dim as f64).sqrt() * LENGTH) as i32 + dim as i32);
    let (mut winners, mut close) = ([_mm512_setzero_si512(); 2], 0u32);
    for (half, winner) in winners.iter_mut().enumerate() {
        let (mut best, mut second) = (_mm512_setzero_si512(), _mm512_set1_epi32(i32::MIN));
        for (j, sum) in sums.iter().enumerate() {
            let better = _mm512_cmpgt_epi32_mask(sum[half], best);
            *winner = _mm512_mask_set1_epi32(*winner, better, j as i32 + 1);
            second = _mm512_max_epi32(second, _mm512_min_epi32(best, sum[half]));
            best = _mm512_max_epi32(best, sum[half]);
        }
        close |= u32::from(_mm512_cmpge_epi32_mask(second, _mm512_sub_epi32(best, margin)))
            << (16 * half);
    }

    (bytemuck::cast(winners), close)
}

/// The products of a padded direction with four vectors.
#[target_feature(enable = "avx512f")]
#[inline]
fn products(direction: &[__m512d], vectors: [&[f64]; 4]) -> [f64; 4] {
    let (dim, (last, whole)) = (vectors[0].len(), direction.split_last().expect("it has entries"));
    assert!(vectors.iter().all(|vector| vector.len() == dim) && direction.len() == dim.div_ceil(8));
    let tail = u8::MAX >> (dim.wrapping_neg() % 8);
    let mut sums = [_mm512_setzero_pd(); 4];
    for (sum, vector) in sums.iter_mut().zip(vectors) {
        // SAFETY: the mask has just the entries that are left after the whole registers.
        *sum = _mm512_mul_pd(*last, unsafe {
            _mm512_maskz_loadu_pd(tail, vector.as_ptr().add(8 * whole.len()))
        });
    }
    for (k, &part) in whole.iter().enumerate() {
        for (sum, vector) in sums.iter_mut().zip(vectors) {
            // SAFETY: register k is not the last, so all its entries are within the vector.
            *sum =
                _mm512_fmadd_pd(part, unsafe { _mm512_loadu_pd(vector.as_ptr().add(8 * k)) }, *sum);
        }
    }
    let pairwise = |a, b| _mm512_add_pd(_mm512_unpacklo_pd(a, b), _mm512_unpackhi_pd(a, b));
    let (ab, cd) = (pairwise(sums[0], sums[1]), pairwise(sums[2], sums[3]));
    // Each 128-bit quarter holds a part of two sums: ab, ab, cd, cd, and then ab, cd.
    let both =
        _mm512_add_pd(_mm512_shuffle_f64x2::<0x88>(ab, cd), _mm512_shuffle_f64x2::<0xdd>(ab, cd));
    let both = _mm512_add_pd(
        _mm512_shuffle_f64x2::<0x08>(both, both),
        _mm512_shuffle_f64x2::<0x0d>(both, both),
    );
    bytemuck::cast(_mm512_castpd512_pd256(both))
}
