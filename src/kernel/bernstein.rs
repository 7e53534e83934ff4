//! Polynomial curves on [0, 1] in Bernstein form, which lie in the convex hull of their control points.

use super::columns::Columns;
use super::vector::{add_scaled, scale};
use super::vectorized;
use crate::Result;
use std::cell::Cell;

/// The highest degree.
pub(crate) const MOST_DEGREE: usize = 63;

/// Pascal's triangle.
static BINOMIALS: [[f64; MOST_DEGREE + 1]; MOST_DEGREE + 1] = {
    let (mut table, mut row, mut n) = ([[0.0; MOST_DEGREE + 1]; MOST_DEGREE + 1], [0u64; 65], 0);
    row[0] = 1;
    while n <= MOST_DEGREE {
        let mut k = n + 1;
        while k > 0 {
            k -= 1;
            table[n][k] = row[k] as f64;
            row[k + 1] += row[k];
        }
        n += 1;
    }
    table
};

/// Σᵢ C(n, i)·tⁱ·(1 − t)ⁿ⁻ⁱ·pᵢ, for the control points p₀ … pₙ.
#[derive(Clone)]
pub(crate) struct Bernstein(pub Columns);

/// x[i] ← a·x[i] + b·x[i + shift] from the first i on, for all that have a partner.
#[inline(always)]
fn blend_forward(x: &mut [f64], shift: usize, [a, b]: [f64; 2]) {
    let cells = Cell::from_mut(x).as_slice_of_cells();
    for (own, next) in cells.iter().zip(&cells[shift..]) {
        own.set(a * own.get() + b * next.get());
    }
}

/// x[i] ← a·x[i − shift] + b·x[i] from the last i back.
#[inline(always)]
fn blend_backward(x: &mut [f64], shift: usize, [a, b]: [f64; 2]) {
    let cells = Cell::from_mut(x).as_slice_of_cells();
    for (before, own) in cells[..cells.len() - shift].iter().zip(&cells[shift..]).rev() {
        own.set(a * before.get() + b * own.get());
    }
}

impl Bernstein {
    /// The curve Σⱼ aⱼ·tʲ.
    pub fn of_powers(mut coefficients: Columns) -> Self {
        let (dim, degree) = (coefficients.dim(), coefficients.len() - 1);
        vectorized(
            #[inline(always)]
            || {
                for (term, binomial) in coefficients.iter_mut().zip(&BINOMIALS[degree]) {
                    scale(term, 1.0 / binomial);
                }
                for level in 0..degree {
                    blend_backward(&mut coefficients.data_mut()[level * dim..], dim, [1.0; 2]);
                }
            },
        );
        Self(coefficients)
    }

    pub fn dim(&self) -> usize {
        self.0.dim()
    }

    pub fn degree(&self) -> usize {
        self.0.len() - 1
    }

    pub fn first(&self) -> &[f64] {
        &self.0[0]
    }

    pub fn last(&self) -> &[f64] {
        &self.0[self.degree()]
    }

    /// The Bernstein polynomials of a degree at t.
    pub fn weights(degree: usize, t: f64) -> impl Iterator<Item = f64> {
        let mut falling = [1.0; MOST_DEGREE + 1];
        (0..degree).rev().for_each(|i| falling[i] = falling[i + 1] * (1.0 - t));
        let mut rising = 1.0;
        (0..=degree).map(move |i| {
            let weight = BINOMIALS[degree][i] * rising * falling[i];
            rising *= t;
            weight
        })
    }

    pub fn at(&self, t: f64) -> Vec<f64> {
        let mut point = vec![0.0; self.dim()];
        for (weight, control) in Self::weights(self.degree(), t).zip(self.0.iter()) {
            add_scaled(&mut point, weight, control);
        }
        point
    }

    /// The mean of the curve, which is that of its control points.
    pub fn mean(&self) -> Vec<f64> {
        let mut sum = vec![0.0; self.dim()];
        self.0.iter().for_each(|control| add_scaled(&mut sum, 1.0, control));
        sum.iter_mut().for_each(|x| *x /= self.0.len() as f64);
        sum
    }

    /// The part between two parameters, by de Casteljau's algorithm.
    pub fn restricted(&self, [from, to]: [f64; 2]) -> Result<Self> {
        let (dim, degree) = (self.dim(), self.degree());
        let mut part = Columns::copied(dim, self.0.data())?;
        let (x, share) = (part.data_mut(), if from < to { from / to } else { 1.0 });
        vectorized(
            #[inline(always)]
            || {
                for level in (0..degree).filter(|_| to != 1.0) {
                    blend_backward(&mut x[level * dim..], dim, [1.0 - to, to]);
                }
                for level in (0..degree).filter(|_| from != 0.0) {
                    blend_forward(&mut x[..(degree + 1 - level) * dim], dim, [1.0 - share, share]);
                }
            },
        );
        Ok(Self(part))
    }

    /// The same curve with its degree raised to at least `degree`.
    pub fn elevated(self, degree: usize) -> Result<Self> {
        let (own, dim) = (self.degree(), self.dim());
        if degree <= own {
            return Ok(self);
        }
        let (extra, mut raised) =
            (degree - own, Columns::zeros(dim, degree + 1, "the work space")?);
        for (i, out) in raised.iter_mut().enumerate() {
            for j in i.saturating_sub(extra)..=i.min(own) {
                let weight = BINOMIALS[own][j] * BINOMIALS[extra][i - j] / BINOMIALS[degree][i];
                add_scaled(out, weight, &self.0[j]);
            }
        }
        Ok(Self(raised))
    }

    /// start + length·∫₀ᵗ, which is one degree higher.
    pub fn integrated(&self, start: &[f64], length: f64) -> Result<Self> {
        let (dim, step) = (self.dim(), length / self.0.len() as f64);
        let mut sums = Columns::zeros(dim, self.0.len() + 1, "the work space")?;
        let x = sums.data_mut();
        // The start comes last, so that it is rounded once.
        self.0
            .data()
            .iter()
            .enumerate()
            .for_each(|(i, control)| x[i + dim] = x[i] + step * control);
        sums.iter_mut().for_each(|sum| add_scaled(sum, 1.0, start));
        Ok(Self(sums))
    }

    /// The scalar curve of its products with a vector.
    pub fn along(&self, vector: &[f64]) -> Result<Self> {
        Ok(Self(self.0.mapped(1, |control| [super::vector::dot(control, vector)])?))
    }

    /// Where a scalar curve that starts above 0 and ends below it is 0, by the Illinois method.
    pub fn root(&self) -> f64 {
        let value = |t: f64| -> f64 {
            Self::weights(self.degree(), t).zip(self.0.data()).map(|(w, p)| w * p).sum()
        };
        let (mut ends, mut values) = ([0.0, 1.0], [self.first()[0], self.last()[0]]);
        let (mut root, mut moved) = (f64::NAN, None);
        // It converges faster than linearly, and a root that is off only costs its user another split.
        for _ in 0..32 {
            let next = ends[0] + (ends[1] - ends[0]) * (values[0] / (values[0] - values[1]));
            if (next - root).abs() <= 16.0 * f64::EPSILON {
                return next;
            }
            let found = value(next);
            let side = usize::from(found < 0.0);
            if moved == Some(side) {
                values[1 - side] /= 2.0;
            }
            (root, ends[side], values[side], moved) = (next, next, found, Some(side));
        }
        root
    }
}
