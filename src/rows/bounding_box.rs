//! The box around the solutions of some rows.

use super::active_set::{ActiveSet, Outcome};
use super::row_program::RowProgram;
use crate::kernel::vector::max_abs;
use crate::options::Watch;
use crate::solve::conflicts::hopeless;
use crate::solve::rows::{Rows, empty, unbounded};
use crate::solve::tolerance::{ROUNDING, Slack};
use crate::{Error, Result};

/// Rows that conflict are widened by less and less. Each pass gains nine digits at the default
/// tolerance, so this many cross all the exponents of doubles.
const MOST_PASSES: usize = 72;

pub(crate) struct BoundingBox {
    pub ends: Vec<[f64; 2]>,
    /// How far the rounding of the rows can move the ends of each coordinate.
    pub margins: Vec<f64>,
}

impl BoundingBox {
    /// A coordinate keeps its `known` ends once the vertices on the way span a `share` of them.
    ///
    /// It is an [`Error::Empty`] or an [`Error::Unbounded`] if the rows are, but for their rounding.
    pub fn of(solver: &mut ActiveSet, known: &[[f64; 2]], share: f64) -> Result<Self> {
        if !solver.is_feasible()? {
            return Err(empty());
        }
        let (dim, mut seen) = (known.len(), solver.point().map(|x| [x; 2]).collect::<Vec<_>>());
        let (mut found, mut axis) =
            (Self { ends: known.to_vec(), margins: vec![0.0; dim] }, vec![0.0; dim]);
        for (j, &[lower, upper]) in known.iter().enumerate() {
            for (end, sign) in [-1.0, 1.0].into_iter().enumerate() {
                if seen[j][1] - seen[j][0] >= share * (upper - lower) {
                    break;
                } else if seen[j][end] == known[j][end] {
                    continue;
                }
                axis[j] = sign;
                let (value, margin) = match solver.maximize(&axis)? {
                    Outcome::Infeasible => return Err(empty()),
                    Outcome::Unbounded => return Err(unbounded()),
                    Outcome::Optimal { value, margin } => (sign * value, margin),
                };
                found.ends[j][end] = value.clamp(lower, upper);
                found.margins[j] = found.margins[j].max(margin);
                for (seen, x) in seen.iter_mut().zip(solver.point()) {
                    *seen = [seen[0].min(x), seen[1].max(x)];
                }
            }
            let [a, b] = found.ends[j];
            (found.ends[j], axis[j]) = ([a.min(b), a.max(b)], 0.0);
        }
        Ok(found)
    }

    /// That of rows within a box, whose ends may be infinite.
    pub fn within(rows: &Rows, sides: &[[f64; 2]], watch: &Watch) -> Result<Self> {
        Self::of(&mut RowProgram::of(&rows.with_sides(sides)?, watch)?.solver, sides, 1.0)
    }

    /// That of rows that may conflict, if each gives way by twice the slack of that box.
    pub fn relaxed(rows: &Rows, tolerance: f64, watch: &Watch) -> Result<Self> {
        let mut relaxation = vec![hopeless(rows.largest_limit(), tolerance); rows.len()];
        let (mut widened, open, mut passes) = (rows.clone(), vec![Rows::OPEN; rows.dim()], 0);
        loop {
            for ((limits, [lower, upper]), relaxation) in
                widened.limits.iter_mut().zip(&rows.limits).zip(&relaxation)
            {
                *limits = [lower - relaxation, upper + relaxation];
            }
            let found = match Self::within(&widened, &open, watch) {
                // Without bounds there is no slack but that for rounding.
                Err(Error::Unbounded(_)) if tolerance > 0.0 => {
                    return Self::relaxed(rows, 0.0, watch);
                }
                found => found?,
            };
            let (lower, upper) = found.ends.iter().map(|&ends| <(f64, f64)>::from(ends)).unzip();
            let slack = Slack::of_box(lower, upper, &vec![0.0; rows.dim()], tolerance)?;
            let mut is_settled = true;
            for (relaxation, normal) in relaxation.iter_mut().zip(rows.normals.iter()) {
                let less = 2.0 * slack.along(normal);
                is_settled &= 2.0 * less >= *relaxation;
                *relaxation = relaxation.min(less);
            }
            passes += 1;
            if is_settled || passes == MOST_PASSES {
                return Ok(found);
            }
        }
    }

    /// The ends moved out by their margins, but not beyond some sides.
    pub fn outer(&self, sides: &[[f64; 2]]) -> Vec<[f64; 2]> {
        let each = self.ends.iter().zip(&self.margins).zip(sides);
        each.map(|(([a, b], margin), side)| [(a - margin).max(side[0]), (b + margin).min(side[1])])
            .collect()
    }

    /// How many times the rounding of the rows is magnified in an end, as it is at a sharp corner.
    pub fn condition(&self) -> f64 {
        let each = self.ends.iter().zip(&self.margins).filter(|(_, margin)| **margin > 0.0);
        each.map(|(ends, margin)| margin / (ROUNDING * max_abs(ends).max(*margin)))
            .fold(1.0, f64::max)
    }
}
