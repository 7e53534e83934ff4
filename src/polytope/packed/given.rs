//! The rows that a polytope was given by, in the user's own coordinates.
//!
//! The form with factors is rounded beside the set's box. These rows are not, so a set that is cut
//! small from a huge box is as accurate as one that never had it.

use crate::Result;
use crate::kernel::columns::Columns;
use crate::kernel::vector::{divided, max_abs, precise_dot};

/// Above this [condition](Given::condition), a linear program leaves more than a hundredth of the
/// default tolerance open.
pub(crate) const SHARP: f64 = 1e4;
/// Up to this [condition](Given::condition), one more rounding of the rows moves the set by less
/// than half the default tolerance.
pub(crate) const MOST_CONDITION: f64 = 4e6;
/// Below this [thinness](Given::thinness), the slack of a set's box would be a hundred-thousandth of
/// the set across a row, or more.
pub(crate) const THIN: f64 = 1e-4;

/// The points within the sides that have lower ≤ normal·x ≤ upper for each row.
#[derive(Clone)]
pub(crate) struct Given {
    /// The two ends of each coordinate, which may be infinite.
    pub sides: Vec<[f64; 2]>,
    pub normals: Columns,
    pub limits: Vec<[f64; 2]>,
    /// The magnitudes that have cancelled in the limits, along each coordinate. They are 0 for rows
    /// that nothing has been computed from.
    pub inherited: Vec<f64>,
    /// How many times the rounding of the rows is magnified in the set's bounds.
    pub condition: f64,
    /// If far limits stand in for none, the least share of a row's range on the box that it has on the
    /// set. Otherwise it is 1.
    pub thinness: f64,
}

impl Given {
    pub fn of_box(sides: Vec<[f64; 2]>) -> Self {
        let (normals, inherited) = (Columns::new(sides.len()), vec![0.0; sides.len()]);
        Self { sides, normals, limits: Vec::new(), inherited, condition: 1.0, thinness: 1.0 }
    }

    pub fn is_box(&self) -> bool {
        self.limits.is_empty() && self.finite_ends() == 2 * self.sides.len()
    }

    pub fn has_same_rows(&self, other: &Self) -> bool {
        (&self.sides, &self.limits, self.normals.data())
            == (&other.sides, &other.limits, other.normals.data())
    }

    /// The rows moved by an offset that is given as two parts, unless rounding them would move a
    /// set of these widths.
    pub fn translated(&self, [high, low]: [&[f64]; 2], widths: &[f64]) -> Option<Self> {
        let ratios = divided(high.iter().copied(), widths).filter(|ratio| ratio.is_finite());
        let distance = ratios.fold(0.0, |most, ratio| ratio.abs().max(most));
        if !self.limits.is_empty() && self.condition * (1.0 + distance) > MOST_CONDITION {
            return None;
        }
        let mut moved = self.clone();
        for (j, (sides, size)) in moved.sides.iter_mut().zip(&mut moved.inherited).enumerate() {
            (*sides, *size) = (sides.map(|x| (x + high[j]) + low[j]), size.max(high[j].abs()));
        }
        for (normal, limits) in self.normals.iter().zip(&mut moved.limits) {
            let (value, left) = precise_dot(normal, high);
            *limits = limits.map(|x| (x + value) + (left + precise_dot(normal, low).0));
        }
        self.unless_overflowed(moved)
    }

    /// The rows after each coordinate is multiplied by its factor, unless one is lost by that.
    pub fn stretched(&self, factors: &[f64]) -> Result<Option<Self>> {
        let is_regular = factors.iter().all(|factor| factor.is_normal());
        if !(self.is_box() || is_regular && self.condition <= MOST_CONDITION) {
            return Ok(None);
        }
        let times = |factor: f64, [lower, upper]: [f64; 2]| {
            if factor < 0.0 { [upper, lower] } else { [lower, upper] }.map(|x| factor * x + 0.0)
        };
        // The first factor goes into the limits, so that scaling all alike leaves the normals exact.
        let ratios: Vec<f64> = factors.iter().map(|factor| factor / factors[0]).collect();
        let normals =
            self.normals.mapped(factors.len(), |a| divided(a.iter().copied(), &ratios))?;
        let mut entries = self.normals.data().iter().zip(normals.data());
        if entries.any(|(old, new)| *old != 0.0 && !new.is_normal()) {
            return Ok(None);
        }
        Ok(self.unless_overflowed(Self {
            sides: self.sides.iter().zip(factors).map(|(&ends, &f)| times(f, ends)).collect(),
            normals,
            limits: self.limits.iter().map(|&limits| times(factors[0], limits)).collect(),
            inherited: self.inherited.iter().zip(factors).map(|(x, f)| x * f.abs()).collect(),
            ..*self
        }))
    }

    fn finite_ends(&self) -> usize {
        self.sides.iter().chain(&self.limits).flatten().filter(|x| x.is_finite()).count()
    }

    fn unless_overflowed(&self, new: Self) -> Option<Self> {
        let is_number = !new.sides.iter().chain(&new.limits).flatten().any(|x| x.is_nan());
        let is_finite = max_abs(&new.inherited).is_finite();
        (is_number && is_finite && new.finite_ends() == self.finite_ends()).then_some(new)
    }
}
