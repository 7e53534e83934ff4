//! Multilinear maps with vector coefficients, as ⟨s, B, E⟩ and ⟨c, G, E⟩ are.

use crate::Result;
use crate::kernel::columns::Columns;
use crate::kernel::partition::Partition;
use crate::kernel::vector::{add_scaled, max_abs};
use rustc_hash::FxHashMap;

/// constant + Σᵢ (Π of the factors in mask i) · vector i. Masks differ and none is empty, and no
/// vector is zero.
pub(super) struct Multilinear {
    pub constant: Vec<f64>,
    pub vectors: Columns,
    masks: Vec<u64>,
    /// The words in a mask.
    words: usize,
}

fn has(mask: &[u64], factor: usize) -> bool {
    mask[factor / 64] >> (factor % 64) & 1 == 1
}

fn factors(mask: &[u64]) -> impl Iterator<Item = usize> {
    mask.iter().enumerate().flat_map(|(index, &word)| {
        let nonzero = |word: u64| (word != 0).then_some(word);
        let rests = std::iter::successors(nonzero(word), move |rest| nonzero(rest & (rest - 1)));
        rests.map(move |rest| 64 * index + rest.trailing_zeros() as usize)
    })
}

impl Multilinear {
    /// `exponents` is the column-major p×h matrix of zeros and ones.
    pub fn new(constant: &[f64], vectors: &[f64], exponents: &[f64], p: usize) -> Result<Self> {
        let (dim, words) = (constant.len(), p.div_ceil(64).max(1));
        let mut masks = crate::memory::filled(0, words * (vectors.len() / dim), "E")?;
        for (at, _) in exponents.iter().enumerate().filter(|(_, e)| **e == 1.0) {
            masks[at / p * words + at % p / 64] |= 1 << (at % p % 64);
        }
        Self::collect(
            constant,
            &masks,
            words,
            vectors.chunks_exact(dim).map(|vector| (1.0, vector)),
        )
    }

    /// Adds up the scaled vectors that have the same mask.
    fn collect<'a>(
        constant: &[f64],
        masks: &[u64],
        words: usize,
        vectors: impl Iterator<Item = (f64, &'a [f64])>,
    ) -> Result<Self> {
        let mut constant = constant.to_vec();
        let (mut sums, mut distinct) = (Columns::new(constant.len()), Vec::new());
        let mut places = FxHashMap::default();
        for (mask, (factor, vector)) in masks.chunks_exact(words).zip(vectors) {
            if factor == 0.0 {
                continue;
            }
            if mask.iter().all(|&word| word == 0) {
                add_scaled(&mut constant, factor, vector);
            } else if let Some(&place) = places.get(mask) {
                for (sum, x) in sums[place].iter_mut().zip(vector) {
                    // A pair that cancelled before a linear map may differ in the last bit after it.
                    let cancels = (*sum + factor * x).abs() <= 2.0 * f64::EPSILON * x.abs();
                    *sum = if cancels { 0.0 } else { *sum + factor * x };
                }
            } else {
                places.insert(mask, sums.len());
                sums.push_entries(vector.iter().map(|x| factor * x))?;
                distinct.push(mask);
            }
        }
        crate::input::no_overflow("the result", sums.data().iter().chain(&constant))?;
        let kept = (0..sums.len()).filter(|&j| max_abs(&sums[j]) > 0.0);
        let masks = kept.clone().flat_map(|j| distinct[j]).copied().collect();
        Ok(Self { constant, vectors: sums.select(kept)?, masks, words })
    }

    fn masks(&self) -> std::slice::ChunksExact<'_, u64> {
        self.masks.chunks_exact(self.words)
    }

    pub fn bytes(&self) -> f64 {
        self.vectors.bytes()
            + (8 * (self.masks.len() + self.constant.len()) + size_of::<Self>()) as f64
    }

    /// The map with one factor fixed.
    pub fn at(&self, factor: usize, value: f64) -> Result<Self> {
        let mut masks = self.masks.clone();
        masks
            .chunks_exact_mut(self.words)
            .for_each(|mask| mask[factor / 64] &= !(1 << (factor % 64)));
        let scales = self.masks().map(|mask| if has(mask, factor) { value } else { 1.0 });
        Self::collect(&self.constant, &masks, self.words, scales.zip(self.vectors.iter()))
    }

    fn fold_masks(&self, start: u64, combine: impl Fn(u64, u64) -> u64) -> Vec<u64> {
        let mut result = vec![start; self.words];
        for mask in self.masks() {
            result.iter_mut().zip(mask).for_each(|(word, &other)| *word = combine(*word, other));
        }
        result
    }

    /// The last factor that every term has.
    pub fn common_factor(&self) -> Option<usize> {
        factors(&self.fold_masks(u64::MAX, |a, b| a & b)).last()
    }

    pub fn shares_a_factor(&self, other: &Self) -> bool {
        let [a, b] = [self, other].map(|map| map.fold_masks(0, |a, b| a | b));
        a.iter().zip(b).any(|(a, b)| a & b != 0)
    }

    /// The factors in use, from those in the most terms to those in the fewest.
    pub fn factors_by_use(&self) -> Vec<usize> {
        let mut uses = vec![0usize; 64 * self.words];
        self.masks().flat_map(factors).for_each(|factor| uses[factor] += 1);
        let mut used: Vec<usize> =
            (0..uses.len()).rev().filter(|&factor| uses[factor] > 0).collect();
        used.sort_by_key(|&factor| std::cmp::Reverse(uses[factor]));
        used
    }

    /// The terms, in groups that have no factor in common with each other.
    pub fn independent_groups(&self) -> Vec<Vec<usize>> {
        let mut sets = Partition::new(64 * self.words);
        let first = |mask| factors(mask).next().expect("no mask is empty");
        let firsts: Vec<usize> = self.masks().map(first).collect();
        for (mask, &first) in self.masks().zip(&firsts) {
            factors(mask).for_each(|factor| sets.join(first, factor));
        }
        sets.groups(0..firsts.len(), |&term| firsts[term])
    }

    /// Some of the terms, without the constant.
    pub fn select(&self, terms: &[usize]) -> Result<Self> {
        Ok(Self {
            constant: vec![0.0; self.constant.len()],
            vectors: self.vectors.select(terms.iter().copied())?,
            masks: terms
                .iter()
                .flat_map(|&j| &self.masks[j * self.words..][..self.words])
                .copied()
                .collect(),
            words: self.words,
        })
    }
}
