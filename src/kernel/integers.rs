//! Vectors of integers of any size, with the doubles that settle most questions about them.

use dashu_int::IBig;
use dashu_int::ops::{BitTest, Gcd, UnsignedAbs};
use smallvec::SmallVec;
use std::cmp::Ordering;

/// A vector that only its direction matters of.
#[derive(Clone)]
pub(crate) struct Integers {
    pub exact: Vec<IBig>,
    /// See [`rounded`].
    pub rounded: SmallVec<[f64; 4]>,
}

impl From<Vec<IBig>> for Integers {
    fn from(exact: Vec<IBig>) -> Self {
        Self { rounded: rounded(&exact), exact }
    }
}

impl Integers {
    /// The vector with entries `value · 2^shift`, as integers and the power of two that they lack.
    pub fn of_doubles(entries: impl Iterator<Item = (f64, i32)>) -> (Self, i32) {
        let parts: Vec<(i64, i32)> =
            entries.map(|(x, shift)| (split(x).0, split(x).1 + shift)).collect();
        let least = parts.iter().filter(|part| part.0 != 0).map(|part| part.1).min().unwrap_or(0);
        let exact =
            parts.iter().map(|&(odd, power)| IBig::from(odd) << (power - least).max(0) as usize);
        (exact.collect::<Vec<_>>().into(), least)
    }

    pub fn dot(&self, other: &Self) -> IBig {
        let pairs = self.exact.iter().zip(&other.exact);
        pairs.filter(|(a, b)| !a.is_zero() && !b.is_zero()).map(|(a, b)| a * b).sum()
    }

    /// The sign of the product.
    #[inline]
    pub fn side(&self, other: &Self) -> Ordering {
        certain_sign(self.rounded.iter().zip(&other.rounded).map(|(a, b)| a * b))
            .unwrap_or_else(|| self.dot(other).cmp(&IBig::ZERO))
    }

    pub fn negated(&self) -> Self {
        self.exact.iter().map(|x| -x).collect::<Vec<_>>().into()
    }
}

/// The sign of a sum of products of nearly correctly rounded numbers, unless rounding could hide it.
#[inline(always)]
pub(crate) fn certain_sign(terms: impl Iterator<Item = f64>) -> Option<Ordering> {
    let (mut sum, mut size, mut count) = (0.0, f64::MIN_POSITIVE / f64::EPSILON.powi(3), 3.0);
    for term in terms {
        (sum, size, count) = (sum + term, size + term.abs(), count + 1.0);
    }
    let sign = if sum > 0.0 { Ordering::Greater } else { Ordering::Less };
    (sum.abs() > count * f64::EPSILON * size).then_some(sign)
}

/// An odd integer or 0, and the power of two that makes it `x`.
fn split(x: f64) -> (i64, i32) {
    let (field, fraction) =
        ((x.to_bits() >> 52 & 0x7ff) as i32, (x.to_bits() & ((1 << 52) - 1)) as i64);
    let whole = if field == 0 { fraction } else { fraction | 1 << 52 };
    let zeros = whole.trailing_zeros().min(52);
    ((whole >> zeros) * if x < 0.0 { -1 } else { 1 }, field.max(1) - 1075 + zeros as i32)
}

/// The e with 2^e ≤ |x| < 2^(e+1), for x other than 0.
pub(crate) fn exponent(x: f64) -> i32 {
    let (odd, power) = split(x);
    power + odd.unsigned_abs().ilog2() as i32
}

/// x · 2^power, also where that power is no double.
pub(crate) fn times_power_of_two(x: f64, power: i64) -> f64 {
    let power = power.clamp(-3000, 3000) as i32;
    [power / 3, power / 3, power - power / 3 * 2].iter().fold(x, |x, &part| x * 2f64.powi(part))
}

/// The entries times the power of two that takes the largest below 1, each nearly correctly rounded.
pub(crate) fn rounded(exact: &[IBig]) -> SmallVec<[f64; 4]> {
    let shift = exact.iter().map(BitTest::bit_len).max().unwrap_or(0);
    let rounded = exact.iter().map(|x| {
        let dropped = x.bit_len().saturating_sub(62);
        let leading = if dropped == 0 { x.clone() } else { x >> dropped };
        let leading = i64::try_from(leading).expect("it has at most 63 bits") as f64;
        leading * 2f64.powi(dropped as i32 - shift as i32)
    });
    rounded.collect()
}

/// The double that is nearest to 2^power · above / below.
pub(crate) fn quotient(above: &IBig, below: &IBig, power: i32) -> f64 {
    let (top, bottom) = (above.unsigned_abs(), below.unsigned_abs());
    let shift = 62 + bottom.bit_len() as i64 - top.bit_len() as i64;
    let (top, bottom) = (top << shift.max(0) as usize, bottom << (-shift).max(0) as usize);
    let whole = &top / &bottom;
    // The last bit tells a tie from what is just above one.
    let inexact = u64::from(&whole * &bottom != top);
    let size = (u64::try_from(whole).expect("it has at most 63 bits") | inexact) as f64;
    let sign = if above.sign() == below.sign() { 1.0 } else { -1.0 };
    times_power_of_two(sign * size, i64::from(power) - shift) + 0.0
}

/// b·value_a − a·value_b without common factors, which is zero where a and b have those values.
pub(crate) fn combination(a: &[IBig], value_a: &IBig, b: &[IBig], value_b: &IBig) -> Vec<IBig> {
    let mut result: Vec<IBig> = a.iter().zip(b).map(|(a, b)| b * value_a - a * value_b).collect();
    let mut entries = result.iter().filter(|x| !x.is_zero());
    let first = entries.next().expect("the two are independent").unsigned_abs();
    let common = IBig::from(entries.fold(first, |common, x| (&common).gcd(x)));
    if !common.is_one() {
        result.iter_mut().for_each(|x| *x /= &common);
    }
    result
}
