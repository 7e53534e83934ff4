//! A set as a long run of support queries sees it: on the coordinates that are not always 0.

use crate::cuts::oracle;
use crate::kernel::columns::Columns;
use crate::kernel::linear::Matrix;
use crate::kernel::vector::{are_zero, max_abs};
use crate::options::Watch;
use crate::polytope::graph::magnitudes::counted;
use crate::polytope::packed::form::Packed;
use crate::polytope::packed::intervals;
use crate::support::of_sides;
use crate::{Polytope, Result};
use std::sync::Arc;

/// The linear programs of a cut set round as if its coordinates were this many times their uncut width.
const CUT_MAGNITUDE: f64 = 4.0;

/// Its directions and points have only the coordinates that are `seen`.
pub(crate) struct Probe {
    /// They rise, and there is at least one.
    pub seen: Vec<usize>,
    /// The set's bounds.
    pub sides: Vec<[f64; 2]>,
    /// The size of the numbers that went into each coordinate.
    pub magnitudes: Vec<f64>,
    /// The dimension of the whole space.
    dim: usize,
    set: Polytope,
    /// It is `None` if the set is the box of its sides.
    packed: Option<Arc<Packed>>,
}

impl Probe {
    pub fn of(whole: &Polytope, watch: &Watch) -> Result<Self> {
        let (sides, is_box) = sides_of(whole, watch)?;
        let mut seen: Vec<usize> = (0..sides.len()).filter(|&i| !are_zero(&sides[i])).collect();
        seen.resize(seen.len().max(1), 0);
        let set = if seen.len() < sides.len() { whole.project(&seen)? } else { whole.clone() };
        let sides: Vec<[f64; 2]> = seen.iter().map(|&i| sides[i]).collect();
        let packed = (!is_box).then(|| set.packed()).transpose()?;
        let mut magnitudes: Vec<f64> = sides.iter().map(|ends| max_abs(ends)).collect();
        if let Some(packed) = &packed {
            let (lower, upper) = intervals::bounds(packed)?;
            let share = if set.is_cut() { CUT_MAGNITUDE } else { 0.0 };
            let own = lower.iter().zip(&upper).map(|(&a, &b)| max_abs(&[a, b]) + share * (b - a));
            magnitudes = counted(set.magnitudes(packed)?, &own.collect::<Vec<_>>());
        }
        Ok(Self { seen, sides, magnitudes, dim: whole.dim(), set, packed })
    }

    pub fn is_point(&self) -> bool {
        self.sides.iter().all(|[lower, upper]| lower == upper)
    }

    /// The support in directions whose products don't overflow. That of a cut set errs upward.
    pub fn values(&self, directions: &[f64], watch: &Watch) -> Result<Vec<f64>> {
        match &self.packed {
            None => of_sides::values(&self.sides, directions, watch),
            Some(packed) => oracle::values(packed, directions, watch),
        }
    }

    /// The support in one direction, and a point of the set that attains it.
    pub fn point(&self, direction: &[f64], watch: &Watch) -> Result<(f64, Vec<f64>)> {
        let (values, points) = match &self.packed {
            None => of_sides::values_and_points(&self.sides, direction, watch)?,
            Some(packed) => oracle::values_and_points(packed, direction, watch)?,
        };
        Ok((values[0], points.into_data()))
    }

    /// Points of the set in the whole space. Rounding takes none beyond the set's bounds.
    pub fn embedded(&self, points: &[f64]) -> Result<Columns> {
        let mut whole = Columns::zeros(self.dim, points.len() / self.seen.len(), "the trajectory")?;
        for (point, whole) in points.chunks_exact(self.seen.len()).zip(whole.iter_mut()) {
            for ((&i, x), [lower, upper]) in self.seen.iter().zip(point).zip(&self.sides) {
                whole[i] = x.min(*upper).max(*lower);
            }
        }
        Ok(whole)
    }

    /// The image under a column-major matrix.
    pub fn image(&self, matrix: &[f64]) -> Result<Polytope> {
        self.set
            .image(&Matrix::Dense { entries: matrix.into(), rows: matrix.len() / self.seen.len() })
    }

    /// About the bytes of an image in so many dimensions.
    pub fn image_bytes(&self, dim: usize) -> f64 {
        let vectors =
            self.packed.as_ref().map_or(self.set.basis_count() + 1, |it| it.vector_count());
        8.0 * dim as f64 * vectors as f64
    }
}

/// The bounds of a set, and whether it is known to fill them.
fn sides_of(set: &Polytope, watch: &Watch) -> Result<(Vec<[f64; 2]>, bool)> {
    if let Some(long) = set.long_box()? {
        return Ok((long.sides().to_vec(), true));
    }
    let packed = set.packed()?;
    if let Some(given) = packed.given().filter(|given| given.is_box()) {
        return Ok((given.sides.clone(), true));
    }
    let (lower, upper) = oracle::bounds(&packed, watch)?;
    let is_point = set.basis_count() == 0 && !set.is_cut();
    Ok((lower.into_iter().zip(upper).map(<[f64; 2]>::from).collect(), is_point))
}
