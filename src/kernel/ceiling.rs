//! Sums of products in twice the working precision, which never err downward.

use super::vector::larger;

/// Below this, the rounding error of a product may itself be rounded.
const LEAST_EXACT_PRODUCT: f64 = f64::MIN_POSITIVE / f64::EPSILON / f64::EPSILON;

/// high + low is at least the exact sum, and equal to it unless that has over 100 bits.
#[derive(Clone, Copy, Default)]
pub(crate) struct Ceiling {
    high: f64,
    low: f64,
}

/// a + b as the nearest double and what that leaves over.
#[inline(always)]
pub(crate) fn two_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let absorbed = sum - a;
    (sum, (a - (sum - absorbed)) + (b - absorbed))
}

#[inline(always)]
fn sum_upward(a: f64, b: f64) -> f64 {
    let (sum, left) = two_sum(a, b);
    if left > 0.0 { sum.next_up() } else { sum }
}

impl From<f64> for Ceiling {
    fn from(high: f64) -> Self {
        Self { high, low: 0.0 }
    }
}

impl Ceiling {
    #[inline(always)]
    pub fn of_dot(a: &[f64], b: &[f64]) -> Self {
        let mut sum = Self::default();
        for (&a, &b) in a.iter().zip(b) {
            sum.add_product(a, b);
        }
        sum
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

    /// The least double that is not below it.
    pub fn value(self) -> f64 {
        sum_upward(self.high, self.low) + 0.0
    }

    /// self − other, to the nearest double.
    pub fn minus(self, other: Self) -> f64 {
        (self.high - other.high) + (self.low - other.low)
    }
}
