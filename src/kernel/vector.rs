//! Operations on short vectors, written so that the compiler vectorises them.

use super::double_double::{DoubleDouble, two_sum};

#[inline(always)]
pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    debug_assert_eq!(a.len(), b.len());
    let (a_chunks, a_tail) = a.as_chunks::<8>();
    let (b_chunks, b_tail) = b.as_chunks::<8>();
    let tail = a_tail.iter().zip(b_tail).fold(0.0, |s, (x, y)| s + x * y);
    if a_chunks.is_empty() {
        return tail;
    }
    let mut sums = [0.0; 8];
    for (x, y) in a_chunks.iter().zip(b_chunks) {
        for lane in 0..8 {
            sums[lane] += x[lane] * y[lane];
        }
    }
    let half: [f64; 4] = std::array::from_fn(|lane| sums[lane] + sums[lane + 4]);
    (half[0] + half[2]) + (half[1] + half[3]) + tail
}

/// y += factor · x
#[inline(always)]
pub(crate) fn add_scaled(y: &mut [f64], factor: f64, x: &[f64]) {
    for (y, x) in y.iter_mut().zip(x) {
        *y += factor * x;
    }
}

#[inline(always)]
pub(crate) fn scale(x: &mut [f64], factor: f64) {
    x.iter_mut().for_each(|x| *x *= factor);
}

/// The entries of a − b.
#[inline(always)]
pub(crate) fn minus<'a>(a: &'a [f64], b: &'a [f64]) -> impl Iterator<Item = f64> + 'a {
    a.iter().zip(b).map(|(a, b)| a - b)
}

/// The entries of a + b.
#[inline(always)]
pub(crate) fn plus<'a>(a: &'a [f64], b: &'a [f64]) -> impl Iterator<Item = f64> + 'a {
    a.iter().zip(b).map(|(a, b)| a + b)
}

/// The larger of two numbers that are not NaN, in one instruction.
#[inline(always)]
pub(crate) fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[inline(always)]
pub(crate) fn max_abs(x: &[f64]) -> f64 {
    // Without its sign, a double orders as its bits do, and that maximum vectorises.
    f64::from_bits(x.iter().fold(0, |most, x| x.abs().to_bits().max(most)))
}

/// It has no early exit, and so it vectorises.
#[inline(always)]
pub(crate) fn are_zero(x: &[f64]) -> bool {
    x.iter().fold(0, |bits, x| bits | x.to_bits()) << 1 == 0
}

#[inline(always)]
pub(crate) fn sum_abs(x: &[f64]) -> f64 {
    let (chunks, tail) = x.as_chunks::<4>();
    let mut sums = [0.0; 4];
    for x in chunks {
        sums = std::array::from_fn(|lane| sums[lane] + x[lane].abs());
    }
    tail.iter().fold((sums[0] + sums[2]) + (sums[1] + sums[3]), |sum, x| sum + x.abs())
}

/// Σ |xᵢ|·weightᵢ
#[inline(always)]
pub(crate) fn weighted_size(x: &[f64], weights: &[f64]) -> f64 {
    let ((chunks, tail), (weight_chunks, rest)) =
        (x.as_chunks::<4>(), weights[..x.len()].as_chunks::<4>());
    let mut sums = [0.0; 4];
    for (x, weights) in chunks.iter().zip(weight_chunks) {
        sums = std::array::from_fn(|lane| sums[lane] + x[lane].abs() * weights[lane]);
    }
    tail.iter()
        .zip(rest)
        .fold((sums[0] + sums[2]) + (sums[1] + sums[3]), |sum, (x, weight)| sum + x.abs() * weight)
}

/// The index and value of the first largest of some numbers.
#[inline(always)]
pub(crate) fn arg_max(values: impl IntoIterator<Item = f64>) -> (usize, f64) {
    let mut best = (0, f64::NEG_INFINITY);
    for (index, value) in values.into_iter().enumerate() {
        best.0 = std::hint::select_unpredictable(value > best.1, index, best.0);
        best.1 = larger(value, best.1);
    }
    best
}

/// The index of an entry whose size is the largest but for its last log₂(length) bits.
#[inline(always)]
pub(crate) fn arg_max_abs(x: &[f64]) -> usize {
    // The index takes the place of the last bits, so that one maximum, which vectorises, finds both.
    let mask = x.len().next_power_of_two() as i64 - 1;
    let keys = x.iter().zip(0..).map(|(x, index)| x.abs().to_bits() as i64 & !mask | index);
    (keys.fold(0, i64::max) & mask) as usize
}

/// sum += factor · x, with the rounding error of each addition added to `lost`.
#[inline(always)]
pub(crate) fn add_carrying(sum: &mut [f64], lost: &mut [f64], factor: f64, x: &[f64]) {
    for ((sum, lost), x) in sum.iter_mut().zip(lost).zip(x) {
        let (next, left) = two_sum(*sum, factor * x);
        (*sum, *lost) = (next, *lost + left);
    }
}

/// A sum of vectors that carries its rounding errors, so that its accuracy doesn't depend on the
/// number of terms or on cancellation between them.
#[derive(Clone)]
pub(crate) struct Total {
    sum: Vec<f64>,
    lost: Vec<f64>,
}

impl Total {
    pub fn new(dim: usize) -> Self {
        Self { sum: vec![0.0; dim], lost: vec![0.0; dim] }
    }

    pub fn clear(&mut self) {
        self.sum.fill(0.0);
        self.lost.fill(0.0);
    }

    #[inline(always)]
    pub fn add(&mut self, factor: f64, x: &[f64]) {
        add_carrying(&mut self.sum, &mut self.lost, factor, x);
    }

    #[inline(always)]
    pub fn entries(&self) -> impl Iterator<Item = f64> + '_ {
        plus(&self.sum, &self.lost)
    }

    #[inline(always)]
    pub fn write(&self, out: &mut [f64]) {
        out.iter_mut().zip(self.entries()).for_each(|(o, x)| *o = x);
    }
}

/// The Euclidean length of a vector whose entries are safe to square.
#[inline(always)]
pub(crate) fn norm(x: &[f64]) -> f64 {
    dot(x, x).sqrt()
}

/// Scales a vector of any magnitude to length 1, and returns the length it had. Zero stays zero.
pub(crate) fn normalize(x: &mut [f64]) -> f64 {
    let unit = power_of_two(max_abs(x));
    scale(x, 1.0 / unit);
    let length = norm(x);
    if length > 0.0 {
        x.iter_mut().for_each(|x| *x /= length);
    }
    length * unit
}

/// The largest power of two that is at most |x|, or the least normal number. Scaling by it is exact.
#[inline]
pub(crate) fn power_of_two(x: f64) -> f64 {
    f64::from_bits(x.to_bits() & f64::INFINITY.to_bits()).max(f64::MIN_POSITIVE)
}

/// The entries of a divided by those of b.
#[inline(always)]
pub(crate) fn divided<'a>(
    a: impl IntoIterator<Item = f64> + 'a,
    b: &'a [f64],
) -> impl Iterator<Item = f64> + 'a {
    a.into_iter().zip(b).map(|(a, b)| a / b)
}

/// A direction that acts on x as `direction` acts on x divided by `units`.
pub(crate) fn acting_in(
    units: &[f64],
    direction: impl IntoIterator<Item = f64>,
) -> impl Iterator<Item = f64> {
    let least = power_of_two(units.iter().fold(f64::INFINITY, |least, &unit| unit.min(least)));
    direction.into_iter().zip(units).map(move |(c, u)| c * (least / u))
}

/// [`acting_in`] as a unit vector.
pub(crate) fn direction_in(units: &[f64], direction: impl IntoIterator<Item = f64>) -> Vec<f64> {
    let mut result: Vec<f64> = acting_in(units, direction).collect();
    normalize(&mut result);
    result
}

pub(crate) fn sizes_of(x: &[f64]) -> Vec<f64> {
    x.iter().map(|x| x.abs()).collect()
}

pub(crate) fn negated(x: &[f64]) -> Vec<f64> {
    x.iter().map(|x| 0.0 - x).collect()
}

/// a·b to twice the working precision, as the nearest double and what that leaves over.
pub(crate) fn precise_dot(a: &[f64], b: &[f64]) -> (f64, f64) {
    let mut sum = DoubleDouble::default();
    // A fused product is a call here, and rows along an axis are mostly zeros.
    for (a, b) in a.iter().zip(b).filter(|(a, b)| **a != 0.0 || !b.is_finite()) {
        sum.accumulate(a * b);
        sum.low += a.mul_add(*b, -(a * b));
    }
    two_sum(sum.high, sum.low)
}
