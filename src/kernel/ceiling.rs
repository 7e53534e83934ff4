//! Sums of products in twice the working precision, which never err downward.

use super::double_double::two_sum;
use super::vector::larger;

/// Below this, the rounding error of a product may itself be rounded.
const LEAST_EXACT_PRODUCT: f64 = f64::MIN_POSITIVE / f64::EPSILON / f64::EPSILON;

/// high + low is at least the exact sum, and equal to it unless that has over 100 bits.
#[derive(Clone, Copy, Default)]
pub(crate) struct Ceiling {
    high: f64,
    low: f64,
}

#[inline(always)]
fn sum_upward(a: f64, b: f64) -> f64 {
    let (sum, left) = two_sum(a, b);
    if left > 0.0 { sum.next_up() } else { sum }
}

/// [`sum_upward`] without a branch, so that it vectorises. A sum that was rounded is not 0.
#[inline(always)]
pub(crate) fn lane_sum_upward(a: f64, b: f64) -> f64 {
    let (sum, left) = two_sum(a, b);
    let bits = sum.to_bits() as i64;
    f64::from_bits((bits + (-i64::from(left > 0.0) & (bits >> 63 | 1))) as u64)
}

impl Ceiling {
    /// A computed value, with a proven bound on how far it is below the exact one.
    pub fn of_value(value: f64, error: f64) -> Self {
        let (high, low) = two_sum(value, error);
        Self { high, low }
    }

    #[inline(always)]
    pub fn of_dot(a: &[f64], b: &[f64]) -> Self {
        let mut sum = Self::default();
        for (&a, &b) in a.iter().zip(b) {
            sum.add_product(a, b);
        }
        sum
    }

    /// The largest of [`Self::of_dot`] with some vectors, which share the lanes of a register.
    #[inline(always)]
    pub fn of_largest_dot<const N: usize>(a: &[f64], vectors: [&[f64]; N]) -> Self {
        let (mut highs, mut lows) = ([0.0; N], [0.0; N]);
        let (vectors, mut least) = (vectors.map(|vector| &vector[..a.len()]), [f64::INFINITY; N]);
        for (i, &a) in a.iter().enumerate() {
            let mut entries = [0.0; N];
            entries.iter_mut().zip(vectors).for_each(|(b, vector)| *b = vector[i]);
            for lane in 0..N {
                let (b, product) = (entries[lane], a * entries[lane]);
                let (high, left) = two_sum(highs[lane], product);
                let error = lane_sum_upward(left, a.mul_add(b, -product));
                (highs[lane], lows[lane]) = (high, lane_sum_upward(lows[lane], error));
                least[lane] = if product.abs() < least[lane] { product.abs() } else { least[lane] };
            }
        }
        let is_tiny =
            |(&a, &b): (&f64, &f64)| (a * b).abs() < LEAST_EXACT_PRODUCT && a != 0.0 && b != 0.0;
        if least.iter().any(|&least| least < LEAST_EXACT_PRODUCT)
            && vectors.iter().any(|b| a.iter().zip(*b).any(is_tiny))
        {
            return vectors
                .iter()
                .map(|b| Self::of_dot(a, b))
                .reduce(Self::max)
                .unwrap_or_default();
        }
        for lane in 0..N {
            (highs[lane], lows[lane]) = two_sum(highs[lane], lows[lane]);
        }
        // Which of a facet's points leads is a matter of rounding, so nothing here branches on it.
        let high = highs.into_iter().fold(f64::NEG_INFINITY, larger);
        for lane in 0..N {
            lows[lane] = if highs[lane] < high { f64::NEG_INFINITY } else { lows[lane] };
        }
        // The sum of zeros passes on an overflow, which a maximum may hide.
        let overflow: f64 = highs.iter().map(|x| x * 0.0).sum();
        Self { high: high + overflow, low: lows.into_iter().fold(f64::NEG_INFINITY, larger) }
    }

    #[inline(always)]
    pub fn add_product(&mut self, a: f64, b: f64) {
        let product = a * b;
        let (high, left) = two_sum(self.high, product);
        let mut low = sum_upward(self.low, sum_upward(left, a.mul_add(b, -product)));
        if product.abs() < LEAST_EXACT_PRODUCT && a != 0.0 && b != 0.0 {
            low = low.next_up();
        }
        *self = Self { high, low };
    }

    /// Adds a multiple of another, by a weight that is not negative.
    #[inline(always)]
    pub fn add(&mut self, weight: f64, other: Self) {
        self.add_product(weight, other.high);
        self.add_product(weight, other.low);
    }

    #[inline(always)]
    pub fn max(self, other: Self) -> Self {
        let (a, b) = (two_sum(self.high, self.low), two_sum(other.high, other.low));
        Self { high: larger(a.0, b.0), low: if a > b { a.1 } else { b.1 } }
    }

    #[inline(always)]
    pub fn is_zero(self) -> bool {
        self.high == 0.0 && self.low == 0.0
    }

    /// The least double that is not below it.
    pub fn value(self) -> f64 {
        sum_upward(self.high, self.low) + 0.0
    }

    /// self − other, to the nearest double.
    pub fn minus(self, other: Self) -> f64 {
        (self.high - other.high) + (self.low - other.low)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::random::Random;

    #[test]
    fn lanes_give_what_one_product_at_a_time_does_down_to_underflow() {
        let random = &mut Random::new(0);
        for (dim, exponent) in (1..9).flat_map(|dim| [0, -960, -1060].map(|e| (dim, e))) {
            let scale = 2f64.powi(exponent / 2);
            let mut draw = || -> Vec<f64> {
                let spread =
                    random.gaussian(dim).into_iter().zip([1.0, 1e-20, 1e-9].iter().cycle());
                spread.map(|(x, size)| x * size * scale).collect()
            };
            let (a, vectors) = (draw(), [draw(), draw(), draw(), draw()]);
            let each = vectors.iter().map(|vector| Ceiling::of_dot(&a, vector));
            let expected = each.reduce(Ceiling::max).unwrap();
            let found = Ceiling::of_largest_dot(&a, vectors.each_ref().map(Vec::as_slice));
            assert_eq!((found.high, found.low), (expected.high, expected.low));
        }
    }
}
