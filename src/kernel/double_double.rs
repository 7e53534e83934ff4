//! Double-double arithmetic: a number as the unevaluated sum of two doubles (Dekker; Knuth's two-sum).

use std::iter::Sum;
use std::ops::Add;

/// high + low, where `high` is the nearest double. That makes the derived order the right one.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub(crate) struct DoubleDouble {
    pub high: f64,
    pub low: f64,
}

/// a + b as the nearest double and what that leaves over.
#[inline(always)]
pub(crate) fn two_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let absorbed = sum - a;
    (sum, (a - (sum - absorbed)) + (b - absorbed))
}

impl DoubleDouble {
    /// a + b, which may be infinite.
    #[inline(always)]
    pub fn of_sum(a: f64, b: f64) -> Self {
        let (high, low) = two_sum(a, b);
        Self { high, low: if high.is_finite() { low } else { 0.0 } }
    }

    /// A step of a compensated dot product, which must be [rounded](Self::rounded) before it is read.
    #[inline(always)]
    pub fn accumulate_product(&mut self, factor: f64, other: Self) {
        let product = factor * other.high;
        self.accumulate(product);
        self.low += factor.mul_add(other.high, -product) + factor * other.low;
    }

    #[inline(always)]
    pub fn times(self, factor: f64) -> Self {
        let mut product = Self::default();
        product.accumulate_product(factor, self);
        product.rounded()
    }

    #[inline(always)]
    pub fn over(self, divisor: f64) -> Self {
        let high = self.high / divisor;
        Self::of_sum(high, (high.mul_add(-divisor, self.high) + self.low) / divisor)
    }

    /// first + Σ |x|, whatever the number of terms.
    #[inline(always)]
    pub fn of_sizes(first: f64, x: &[f64]) -> Self {
        let (chunks, tail) = x.as_chunks::<8>();
        let (mut sums, mut lost) = ([0.0; 8], [0.0; 8]);
        for chunk in chunks {
            for lane in 0..8 {
                let (next, left) = two_sum(sums[lane], chunk[lane].abs());
                (sums[lane], lost[lane]) = (next, lost[lane] + left);
            }
        }
        let lanes = &sums[..if chunks.is_empty() { 0 } else { 8 }];
        let mut sum = Self { high: first, low: lost.iter().sum() };
        tail.iter().chain(lanes).for_each(|x| sum.accumulate(x.abs()));
        sum.rounded()
    }

    /// A step of compensated summation, whose result must be [rounded](Self::rounded) before it is read.
    #[inline(always)]
    pub fn accumulate(&mut self, term: f64) {
        let (high, left) = two_sum(self.high, term);
        *self = Self { high, low: self.low + left };
    }

    #[inline(always)]
    pub fn rounded(self) -> Self {
        Self::of_sum(self.high, if self.high.is_finite() { self.low } else { 0.0 })
    }
}

impl From<f64> for DoubleDouble {
    #[inline(always)]
    fn from(high: f64) -> Self {
        Self { high, low: 0.0 }
    }
}

impl Add for DoubleDouble {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let mut sum = Self { high: self.high, low: self.low + other.low };
        sum.accumulate(other.high);
        sum.rounded()
    }
}

/// Compensated summation, whose error doesn't grow with the number of terms.
impl Sum<f64> for DoubleDouble {
    #[inline(always)]
    fn sum<I: Iterator<Item = f64>>(terms: I) -> Self {
        let mut sum = Self::default();
        terms.for_each(|term| sum.accumulate(term));
        sum.rounded()
    }
}
