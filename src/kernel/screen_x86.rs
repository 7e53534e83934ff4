//! The AVX-512 kernel of the integer screen.

use super::prefetch;
use super::screen::{Directions, Group, LANES, LENGTH};
use super::vector::larger;
use std::arch::x86_64::*;

/// What the integers say about one group. A mask has a bit for each direction.
#[derive(Clone, Copy, Default)]
struct Picks {
    /// The vector that leads in each direction.
    winners: [u32; LANES],
    /// Where that lead is too small to trust.
    close: u32,
    /// For each vector, where it may be the true leader.
    rivals: [u32; 16],
}

/// For each of four groups and each direction, the largest product with a vector of the group.
#[target_feature(enable = "avx512f,avx512vnni")]
pub(super) fn supports(
    dim: usize,
    groups: &[Group; 4],
    panel: &mut Directions,
) -> [[f64; LANES]; 4] {
    let mut picks = [Picks::default(); 4];
    for (pick, group) in picks.iter_mut().zip(groups) {
        match group.vectors.len() / dim - 1 {
            6 => choose::<6>(group, panel, pick),
            7 => choose::<7>(group, panel, pick),
            8 => choose::<8>(group, panel, pick),
            9 => choose::<9>(group, panel, pick),
            10 => choose::<10>(group, panel, pick),
            11 => choose::<11>(group, panel, pick),
            _ => choose::<12>(group, panel, pick),
        };
    }
    let fine: &[__m512d] = bytemuck::cast_slice(panel.fine.values());
    let direction = |lane: usize| &fine[lane * dim.div_ceil(8)..][..dim.div_ceil(8)];
    let vector = |group: usize, j: usize| &groups[group].vectors[j * dim..][..dim];
    let mut values = [[0.0; LANES]; 4];
    for lane in 0..LANES {
        let winner = |group: usize| vector(group, picks[group].winners[lane] as usize);
        let found = products(direction(lane), [winner(0), winner(1), winner(2), winner(3)]);
        values.iter_mut().zip(found).for_each(|(values, found)| values[lane] = found);
    }
    for (group, (values, picks)) in values.iter_mut().zip(&picks).enumerate() {
        let mut close = picks.close;
        panel.undecided += close.count_ones() as usize;
        while close != 0 {
            let lane = close.trailing_zeros() as usize;
            close &= close - 1;
            let mut rivals =
                (0..16).fold(0u32, |bits, j| bits | (picks.rivals[j] >> lane & 1) << j);
            while rivals != 0 {
                let mut next = || {
                    let j = if rivals == 0 { 0 } else { rivals.trailing_zeros() as usize };
                    rivals &= rivals.wrapping_sub(1);
                    vector(group, j)
                };
                let found = products(direction(lane), [next(), next(), next(), next()]);
                values[lane] = found.into_iter().fold(values[lane], larger);
            }
        }
    }
    values
}

#[target_feature(enable = "avx512f,avx512vnni")]
fn choose<const OTHERS: usize>(group: &Group, panel: &Directions, picks: &mut Picks) {
    let coarse: &[[__m512i; 2]] = bytemuck::cast_slice(panel.coarse.values());
    let (words, upcoming) = (&group.words[..OTHERS * coarse.len()], group.upcoming);
    let dim = group.vectors.len() / (OTHERS + 1);
    let mut sums = [[_mm512_setzero_si512(); 2]; OTHERS];
    for (k, row) in coarse.iter().enumerate() {
        prefetch(upcoming.as_ptr().wrapping_add(8 * k));
        prefetch(words.as_ptr().wrapping_add(4 * words.len() + OTHERS * k));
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
    let mut winners = [_mm512_setzero_si512(); 2];
    for (half, winner) in winners.iter_mut().enumerate() {
        let (mut best, mut second) = (_mm512_setzero_si512(), _mm512_set1_epi32(i32::MIN));
        for (j, sum) in sums.iter().enumerate() {
            let better = _mm512_cmpgt_epi32_mask(sum[half], best);
            *winner = _mm512_mask_set1_epi32(*winner, better, j as i32 + 1);
            second = _mm512_max_epi32(second, _mm512_min_epi32(best, sum[half]));
            best = _mm512_max_epi32(best, sum[half]);
        }
        let least = _mm512_sub_epi32(best, margin);
        let reaches = |sum| u32::from(_mm512_cmpge_epi32_mask(sum, least)) << (16 * half);
        picks.close |= reaches(second);
        picks.rivals[0] |= reaches(_mm512_setzero_si512());
        for (j, sum) in sums.iter().enumerate() {
            picks.rivals[j + 1] |= reaches(sum[half]);
        }
    }
    picks.winners = bytemuck::cast(winners);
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
