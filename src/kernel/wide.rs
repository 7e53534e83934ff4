//! Vectors in twice the working precision, for sums in which most digits cancel.

use super::double_double::two_sum;
use super::vector::scale;
use super::vectorized;

/// Entry j is `high[j] + low[j]`, and `high[j]` is the double that is nearest to that.
#[derive(Clone)]
pub(crate) struct Wide {
    pub high: Vec<f64>,
    pub low: Vec<f64>,
}

impl From<Vec<f64>> for Wide {
    fn from(high: Vec<f64>) -> Self {
        Self { low: vec![0.0; high.len()], high }
    }
}

/// (high, low) + factor·(x, x_low)
#[inline(always)]
fn sum([high, low]: [f64; 2], factor: f64, [x, x_low]: [f64; 2]) -> (f64, f64) {
    let product = factor * x;
    let (next, left) = two_sum(high, product);
    two_sum(next, left + (low + factor.mul_add(x_low, factor.mul_add(x, -product))))
}

impl Wide {
    pub fn zeros(len: usize) -> Self {
        vec![0.0; len].into()
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> [f64; 2] {
        [self.high[index], self.low[index]]
    }

    /// Adds a multiple of a number to one entry.
    #[inline(always)]
    pub fn add_at(&mut self, index: usize, factor: f64, x: [f64; 2]) {
        (self.high[index], self.low[index]) = sum(self.get(index), factor, x);
    }

    /// Multiplies one entry by a power of two.
    pub fn scale_at(&mut self, index: usize, power: f64) {
        (self.high[index], self.low[index]) = (power * self.high[index], power * self.low[index]);
    }

    /// Multiplies all by a power of two.
    #[inline(always)]
    pub fn scale(&mut self, power: f64) {
        scale(&mut self.high, power);
        scale(&mut self.low, power);
    }

    /// self += factor · other
    pub fn add_scaled(&mut self, factor: f64, other: &Self) {
        let own = self.high.iter_mut().zip(&mut self.low);
        vectorized(
            #[inline(always)]
            || {
                for ((high, low), (&x, &x_low)) in own.zip(other.high.iter().zip(&other.low)) {
                    (*high, *low) = sum([*high, *low], factor, [x, x_low]);
                }
            },
        );
    }
}
