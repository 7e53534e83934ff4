//! exp(t·A)·v for a symmetric A that is about stable, by Chebyshev polynomials in A.
//!
//! One recurrence serves all times up to t, and takes about √(‖A‖·t) products where Taylor's series
//! takes ‖A‖·t (Druskin and Knizhnerman). Errors can't grow under such a flow, so a bound on the
//! function of one eigenvalue is a bound in the 2-norm.

use super::dynamics::Flow;
use crate::kernel::bernstein::Bernstein;
use crate::kernel::columns::Columns;
use crate::kernel::vector::{add_scaled, max_abs};
use crate::kernel::vectorized;
use crate::options::Watch;
use crate::{Error, Result, memory};
use std::f64::consts::PI;

/// Below this ‖A‖·t, Taylor's series is as quick.
const LEAST_NORM: f64 = 256.0;
/// Gershgorin's bound may let the flow grow by the exponential of this.
const MOST_GROWTH: f64 = 0.5;
/// The recurrence starts again after this many products, as its coefficients take their square.
pub(super) const MOST_PRODUCTS: usize = 4096;
/// A panel takes the last quarter of the time so far. Each degree then quarters its error, whatever
/// the eigenvalue.
const PANEL_SHARE: f64 = 0.25;
/// The first panel has ‖A‖·t ≤ 1, whose series is as accurate from this degree on.
const LEAST_DEGREE: usize = 8;
/// The error has three parts, each magnified by a Lebesgue constant below 7 and by the growth.
const PARTS: f64 = 32.0;
/// The coordinates whose control points stay in the first-level cache while all vectors pass.
const RUN: usize = 128;

#[derive(Clone, Copy)]
pub(super) struct Chebyshev {
    /// The ends of the spectrum.
    top: f64,
    width: f64,
    /// The error as a share of the vector's length.
    pub truncation: f64,
}

impl Chebyshev {
    /// It is `None` unless it suits a spectrum for a duration.
    pub fn of([bottom, top]: [f64; 2], duration: f64, truncation: f64) -> Option<Self> {
        let suits = top * duration <= MOST_GROWTH && -bottom * duration >= LEAST_NORM;
        suits.then_some(Self { top, width: top - bottom, truncation })
    }

    /// The degree that a time takes. The coefficients are the probabilities of Skellam's distribution,
    /// and this is Chernoff's bound on its tail.
    fn degree(&self, time: f64) -> usize {
        let (z, wanted) = (self.width * time / 2.0, (2.0 * PARTS / self.truncation).ln());
        // This is k·(θ − tanh(θ/2)) with θ = asinh(k/z). Rust's `asinh` and `hypot` would need glibc 2.35.
        let exponent = |k: f64| {
            let ratio = z / k;
            let tanh = 1.0 / (ratio + (1.0 + ratio * ratio).sqrt());
            k * (((1.0 + tanh) / ratio).ln_1p() - tanh)
        };
        let least = (2.0 * z * wanted).sqrt() as usize + 1;
        (least..).find(|&k| exponent(k as f64) >= wanted).expect("the exponent has no bound")
    }

    /// The number of equal segments that keep a duration within so many products each.
    pub fn segment_count(&self, duration: f64, products: usize) -> usize {
        let mut count = 1usize;
        while self.degree(duration / count as f64) > products {
            count += count.div_ceil(4);
        }
        count
    }

    /// The eigenvalues at `count` Chebyshev nodes, from the top.
    fn nodes(&self, count: usize) -> impl Iterator<Item = f64> {
        let angle = move |q: usize| PI * (2 * q + 1) as f64 / (4 * count) as f64;
        (0..count).map(move |q| self.top - self.width * angle(q).sin().powi(2))
    }

    /// The coefficients of the polynomials that take some values at the first nodes, and 0 at the
    /// others. It is the discrete cosine transform.
    fn interpolating(values: &Columns, count: usize) -> Result<Columns> {
        let cosines: Vec<f64> =
            (0..4 * count).map(|j| (PI * j as f64 / (2 * count) as f64).cos()).collect();
        let mut coefficients = Columns::zeros(values.dim(), count, "the work space")?;
        vectorized(
            #[inline(always)]
            || {
                for (k, out) in coefficients.iter_mut().enumerate() {
                    let (weight, mut at) = (if k == 0 { 1.0 } else { 2.0 } / count as f64, k);
                    for value in values.iter() {
                        add_scaled(out, weight * cosines[at], value);
                        at += 2 * k;
                        at -= if at >= cosines.len() { cosines.len() } else { 0 };
                    }
                }
            },
        );
        Ok(coefficients)
    }

    fn has_weight(&self, eigenvalue: f64, time: f64) -> bool {
        eigenvalue * time > (self.truncation / PARTS).ln()
    }

    /// The coefficients of exp(time·A).
    pub fn exponential(&self, time: f64) -> Result<Vec<f64>> {
        let count = self.degree(time) + 1;
        let nodes = self.nodes(count).take_while(|&x| self.has_weight(x, time));
        let values = Columns::from_data(1, nodes.map(|x| (x * time).exp()).collect());
        Ok(Self::interpolating(&values, count)?.into_data())
    }

    /// Those of its integral from 0 to that time.
    pub fn integral(&self, time: f64) -> Result<Vec<f64>> {
        let count = self.degree(time) + 1;
        let value = |x: f64| if x * time == 0.0 { time } else { (x * time).exp_m1() / x };
        let values = Columns::from_data(1, self.nodes(count).map(value).collect());
        Ok(Self::interpolating(&values, count)?.into_data())
    }

    /// Σ coefficientₖ·Tₖ(A)·start. `visit` gets each Tₖ(A)·start.
    pub fn sum(
        &self,
        flow: &Flow,
        start: &[f64],
        coefficients: &[f64],
        watch: &Watch,
        mut visit: impl FnMut(&[f64]) -> Result<()>,
    ) -> Result<Vec<f64>> {
        memory::check(24.0 * start.len() as f64, "the work space")?;
        let mut sum: Vec<f64> = start.iter().map(|x| coefficients[0] * x).collect();
        // Reinsch's form carries the difference of two vectors, and so keeps the slow modes' digits.
        let (mut vector, mut difference) = (start.to_vec(), vec![0.0; start.len()]);
        let mut next = vector.clone();
        visit(start)?;
        for (k, &coefficient) in coefficients.iter().enumerate().skip(1) {
            watch.tick()?;
            let (factor, top) = (if k == 1 { 2.0 } else { 4.0 } / self.width, self.top);
            flow.operator.apply(
                &vector,
                [&mut next, &mut difference, &mut sum],
                #[inline(always)]
                move |product, vector, [next, difference, sum]| {
                    let outputs = next.iter_mut().zip(difference).zip(sum);
                    for ((product, own), ((next, difference), sum)) in
                        product.iter().zip(vector).zip(outputs)
                    {
                        *difference += factor * (product - top * own);
                        *next = own + *difference;
                        *sum += coefficient * *next;
                    }
                    true
                },
            )?;
            std::mem::swap(&mut vector, &mut next);
            visit(&vector)?;
        }
        max_abs(&sum).is_finite().then_some(sum).ok_or_else(|| Error::overflow("the state"))
    }

    /// The times at which the panels of a segment end, from the last to the first.
    pub fn panel_ends(&self, length: f64) -> Vec<f64> {
        let earlier = |end: &f64| (self.width * end > 1.0).then_some((1.0 - PANEL_SHARE) * end);
        std::iter::successors(Some(length), earlier).collect()
    }

    /// The weight of each Tₖ(A)·v in each control point of exp(t·A)·v between two times. It is Taylor's
    /// series backward from the later one, whose terms are all positive.
    pub fn panel_weights(&self, [from, to]: [f64; 2]) -> Result<Columns> {
        let degree = ((self.truncation / PARTS).ln() / PANEL_SHARE.ln()) as usize;
        let (degree, count) = (degree.max(LEAST_DEGREE), self.degree(to) + 1);
        let nodes: Vec<f64> = self.nodes(count).take_while(|&x| self.has_weight(x, from)).collect();
        let mut term: Vec<f64> = nodes.iter().map(|x| (x * to).exp()).collect();
        let mut powers = Columns::copied(nodes.len(), &term)?;
        for order in 1..=degree {
            term.iter_mut()
                .zip(&nodes)
                .for_each(|(term, x)| *term *= x * (from - to) / order as f64);
            powers.push(&term)?;
        }
        let controls = Bernstein::of_powers(powers).0.select((0..=degree).rev())?;
        Self::interpolating(&controls.transposed()?, count)
    }
}

/// The curve with those weights on some vectors.
pub(super) fn combined(vectors: &Columns, weights: &Columns) -> Result<Bernstein> {
    let mut controls = Columns::zeros(vectors.dim(), weights.dim(), "the work space")?;
    vectorized(
        #[inline(always)]
        || {
            for first in (0..vectors.dim()).step_by(RUN) {
                let run = first..vectors.dim().min(first + RUN);
                for (vector, weights) in vectors.iter().zip(weights.iter()) {
                    for (control, &weight) in controls.iter_mut().zip(weights) {
                        add_scaled(&mut control[run.clone()], weight, &vector[run.clone()]);
                    }
                }
            }
        },
    );
    Ok(Bernstein(controls))
}
