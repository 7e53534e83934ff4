//! Products whose intermediate values would overflow or underflow.

use super::vector::power_of_two;

/// mantissa · 2^exponent, which is not negative.
#[derive(Clone, Copy)]
pub(crate) struct LongProduct {
    mantissa: f64,
    exponent: i64,
}

impl LongProduct {
    pub fn of(factors: impl IntoIterator<Item = f64>) -> Self {
        factors.into_iter().fold(Self { mantissa: 1.0, exponent: 0 }, |product, factor| {
            product.times(Self::new(factor, 0))
        })
    }

    fn new(value: f64, exponent: i64) -> Self {
        let unit = power_of_two(value);
        Self { mantissa: value / unit, exponent: exponent + (unit.to_bits() >> 52) as i64 - 1023 }
    }

    pub fn times(self, other: Self) -> Self {
        Self::new(self.mantissa * other.mantissa, self.exponent + other.exponent)
    }

    pub fn over(self, other: Self) -> Self {
        Self::new(self.mantissa / other.mantissa, self.exponent - other.exponent)
    }

    /// The nearest double, which may be 0 or infinite.
    pub fn value(self) -> f64 {
        let exponent = self.exponent.clamp(-2000, 2000) as i32;
        self.mantissa * 2f64.powi(exponent / 2) * 2f64.powi(exponent - exponent / 2)
    }
}
