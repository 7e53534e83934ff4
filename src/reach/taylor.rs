//! Steps of a vector under a matrix M: by the Taylor series of exp(δ·M), or by M itself.

use super::dynamics::Flow;
use crate::kernel::double_double::DoubleDouble;
use crate::kernel::vector::max_abs;
use crate::kernel::vectorized;
use crate::options::Watch;
use crate::{Error, Result, memory};

/// A vector that was started from this multiple is rounded differently at every step.
pub(super) const SHADOW: f64 = 1.1;
/// The series is cut off where the norm bounds its rest by this share of the truncation, as no entry
/// has then shown that its own rest is small.
const BY_NORM: f64 = 1.0 / 256.0;
/// A product with this many entries takes longer than a look at the clock.
const LONG_PRODUCT: usize = 1 << 14;

/// How a vector is stepped.
#[derive(Clone, Copy)]
pub(super) struct Precision {
    /// Whether it is held in double-double.
    pub is_extended: bool,
    /// The series ends at a term that is below this share of the sum in every entry.
    pub truncation: f64,
}

impl Precision {
    pub const PLAIN: Self = Self { is_extended: false, truncation: f64::EPSILON / 2.0 };
    pub const EXTENDED: Self = Self { is_extended: true, truncation: f64::EPSILON * f64::EPSILON };

    /// The largest ‖δ·M‖ of a step. The terms grow to exp(‖δ·M‖) times the vector, and so does their
    /// rounding. They are handed on in doubles, so extended steps must be shorter to gain anything.
    pub fn step_norm(self) -> f64 {
        if self.is_extended { 2.0 } else { 4.0 }
    }

    /// The number of equal steps for a norm of M times a duration. A shadow takes another number.
    pub fn step_count(self, norm: f64, is_shadow: bool) -> usize {
        let count = ((norm / self.step_norm()).ceil() as usize).max(1);
        match (is_shadow, count / 8) {
            (false, _) => count,
            (true, 0) => count + 1,
            (true, fewer) => count - fewer,
        }
    }
}

/// The end of one of `count` equal steps. Its difference from the one before is exact.
pub(super) fn end_of_step(duration: f64, index: usize, count: usize) -> f64 {
    if index + 1 >= count { duration } else { duration * ((index + 1) as f64 / count as f64) }
}

/// What a step has left out.
pub(super) enum Rest<'a> {
    /// At most this share of the terms of each entry.
    Entrywise(f64),
    /// At most this multiple of the last term, in the norm.
    Normwise(f64, &'a [f64]),
}

pub(super) struct Stepper<'a> {
    flow: &'a Flow,
    precision: Precision,
    /// The vector, the last term and room for the next, each as the nearest doubles.
    nearest: [Vec<f64>; 3],
    /// The same in double-double, or empty.
    extended: [Vec<DoubleDouble>; 3],
    watch: &'a Watch<'a>,
}

/// Subnormal numbers take some processors a hundred times as long.
#[inline(always)]
fn flushed(x: f64) -> f64 {
    if x.abs() < f64::MIN_POSITIVE { 0.0 } else { x }
}

impl<'a> Stepper<'a> {
    /// It starts from `factor · start`.
    pub fn new(
        flow: &'a Flow,
        (factor, start): (f64, &[f64]),
        precision: Precision,
        watch: &'a Watch<'a>,
    ) -> Result<Self> {
        memory::check(
            if precision.is_extended { 72.0 } else { 24.0 } * start.len() as f64,
            "the work space",
        )?;
        let exact = start.iter().map(|&x| DoubleDouble::from(x).times(factor));
        let extended: Vec<_> = exact.take_while(|_| precision.is_extended).collect();
        let nearest: Vec<f64> = start.iter().map(|x| factor * x).collect();
        let (nearest, extended) = (
            [nearest.clone(), nearest.clone(), nearest],
            [extended.clone(), extended.clone(), extended],
        );
        Ok(Self { flow, precision, nearest, extended, watch })
    }

    pub fn vector(&self) -> &[f64] {
        &self.nearest[0]
    }

    /// x ← M·x + push, where an empty push is 0.
    pub fn iterate(&mut self, push: &[DoubleDouble]) -> Result<()> {
        self.begin();
        self.nearest[0].fill(0.0);
        self.extended[0].fill(DoubleDouble::default());
        self.add_term(push, 1.0, 1)?;
        self.end()
    }

    /// Follows x′ = M·x + push for a time whose product with the norm of M is `norm`. `visit` gets the
    /// coefficients of x as a polynomial in the share of that time.
    pub fn advance(
        &mut self,
        push: &[DoubleDouble],
        [length, norm]: [f64; 2],
        mut visit: impl FnMut(&[f64]) -> Result<()>,
    ) -> Result<Rest<'_>> {
        self.begin();
        visit(self.vector())?;
        // A short step may still need many terms to reach the entries that are far from the vector's.
        let (nominal, mut bound, mut order) = (norm.max(self.precision.step_norm()), 1.0, 0);
        let is_small = loop {
            order += 1;
            let is_small = self.add_term(if order == 1 { push } else { &[] }, length, order)?;
            visit(&self.nearest[1])?;
            bound *= nominal / order as f64;
            if is_small || bound <= BY_NORM * self.precision.truncation {
                break is_small;
            }
        };
        self.end()?;
        // The later terms fall like a geometric series, or else sum to less than the exponential.
        let ratio = norm / (order + 1) as f64;
        let later =
            if ratio <= 0.75 { ratio / (1.0 - ratio) } else { norm.exp_m1() / (order + 1) as f64 };
        Ok(match is_small {
            true => Rest::Entrywise(later * self.precision.truncation),
            false => Rest::Normwise(later, &self.nearest[1]),
        })
    }

    fn begin(&mut self) {
        let ([sum, term, _], [wide_sum, wide_term, _]) = (&mut self.nearest, &mut self.extended);
        term.copy_from_slice(sum);
        wide_term.copy_from_slice(wide_sum);
    }

    fn end(&self) -> Result<()> {
        self.watch.tick()?;
        max_abs(self.vector()).is_finite().then_some(()).ok_or_else(|| Error::overflow("the state"))
    }

    /// term ← (M·term + push)·length / order, which is added to the vector. Returns whether it is small.
    fn add_term(&mut self, push: &[DoubleDouble], length: f64, order: usize) -> Result<bool> {
        if self.flow.matrix.values().len() >= LONG_PRODUCT {
            self.watch.tick()?;
        }
        let is_small = match self.precision.is_extended {
            true => self.add_extended_term(push, length, order as f64),
            false => self.add_plain_term(push, length / order as f64)?,
        };
        self.nearest.swap(1, 2);
        Ok(is_small)
    }

    fn add_plain_term(&mut self, push: &[DoubleDouble], factor: f64) -> Result<bool> {
        let ([sum, term, next], truncation) = (&mut self.nearest, self.precision.truncation);
        next.iter_mut().zip(push).for_each(|(next, push)| *next = push.high);
        let is_pushed = !push.is_empty();
        self.flow.operator.apply(
            term,
            [next, sum],
            #[inline(always)]
            move |product, _, [next, sum]| {
                let mut is_small = true;
                for ((product, next), sum) in product.iter().zip(next).zip(sum) {
                    let term = flushed(factor * (product + if is_pushed { *next } else { 0.0 }));
                    (*next, *sum) = (term, flushed(*sum + term));
                    is_small &= term.abs() <= truncation * sum.abs();
                }
                is_small
            },
        )
    }

    fn add_extended_term(&mut self, push: &[DoubleDouble], length: f64, order: f64) -> bool {
        let ([sum, term, next], [near_sum, _, near_next]) = (&mut self.extended, &mut self.nearest);
        let (matrix, truncation, mut is_small) =
            (&self.flow.matrix, self.precision.truncation, true);
        vectorized(
            #[inline(always)]
            || {
                for i in 0..sum.len() {
                    let mut product = push.get(i).copied().unwrap_or_default();
                    for (j, entry) in matrix.column(i) {
                        product.accumulate_product(entry, term[j]);
                    }
                    next[i] = product.rounded().times(length).over(order);
                    sum[i] = sum[i] + next[i];
                    (near_next[i], near_sum[i]) = (next[i].high, sum[i].high);
                    is_small &= next[i].high.abs() <= truncation * sum[i].high.abs();
                }
            },
        );
        self.extended.swap(1, 2);
        is_small
    }
}
