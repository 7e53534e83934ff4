//! Boxes and simplices around a block of rows. Those of their uniform points that meet the rows are
//! independent and exactly uniform in the block, and it need not be known which rows are redundant.

use super::block::Block;
use super::interior::{Chart, Interior};
use crate::Result;
use crate::kernel::columns::Columns;
use crate::kernel::qr::{DEPENDENT, Qr};
use crate::kernel::random::Random;
use crate::kernel::vector::{dot, scale, sum_abs};
use crate::options::Watch;
use crate::solve::deepest::sides;

/// An envelope is used if this many of so many trial points are in the block. At that rate, a point
/// costs about what one of a walk does.
const KEPT: usize = 4;
const TRIALS: usize = 128;

pub(super) enum Envelope {
    Box,
    /// What one row cuts off at a corner of the box, with the signed length of each edge from there.
    /// For an equality it is only the facet opposite the corner.
    Corner {
        edges: Vec<f64>,
        is_facet: bool,
    },
    /// The z with gapᵢ − depthᵢ·λᵢ as their product with normal i, for λ ≥ 0 and Σλ ≤ 1.
    Simplex {
        chart: Chart,
        normals: Qr,
        gaps: Vec<f64>,
        depths: Vec<f64>,
    },
}

impl Envelope {
    /// The smallest of the box and its corners. There is none under more than one equality.
    pub fn upright(block: &Block) -> Option<Self> {
        let mut equalities = block.rows.iter().filter(|(_, [lower, upper])| lower == upper);
        let (equality, count) = (equalities.next(), block.variables.len());
        if equalities.next().is_some() {
            return None;
        }
        let candidates: Vec<_> = match equality {
            Some((normal, [value, _])) => vec![(normal, 1.0, value), (normal, -1.0, -value)],
            None => sides(&block.rows).collect(),
        };
        // The logarithm of count! times the volume.
        let mut least = match equality {
            Some(_) => f64::INFINITY,
            None => (1..=count).map(|k| (2.0 * k as f64).ln()).sum(),
        };
        let mut smallest = equality.is_none().then_some(Self::Box);
        for (normal, sign, limit) in candidates {
            let depth = limit + sum_abs(normal);
            let edges: Vec<f64> = normal.iter().map(|a| sign * depth / a).collect();
            let size = edges.iter().map(|edge| edge.abs().ln()).sum();
            if size < least && depth > block.flat_across(normal) {
                (least, smallest) =
                    (size, Some(Self::Corner { edges, is_facet: equality.is_some() }));
            }
        }
        smallest
    }

    /// The simplex of the sides that hold the largest ball, if they make one. A simplex is its own.
    pub fn around(interior: &Interior) -> Result<Option<Self>> {
        let (rank, rows) = (interior.rank(), interior.unit_rows()?);
        let mut nearest: Vec<_> = sides(&rows).collect();
        nearest.sort_by(|a, b| a.2.total_cmp(&b.2));
        let (mut outward, mut gaps) = (Columns::new(rank), Vec::new());
        for &(normal, sign, gap) in &nearest[..rank] {
            outward.push_entries(normal.iter().map(|a| sign * a))?;
            gaps.push(gap);
        }
        let Some(normals) = Qr::of(&outward, DEPENDENT)? else { return Ok(None) };
        // The last normal is −Σ shareᵢ·normalᵢ, and closes the cone of the others if all are positive.
        let (last, sign, gap) = nearest[rank];
        let mut shares = normals.least_squares(last);
        scale(&mut shares, -sign);
        let height = gap + dot(&shares, &gaps);
        let depths: Vec<f64> = shares.iter().map(|share| height / share).collect();
        let is_closed = shares.iter().all(|&share| share > DEPENDENT);
        Ok(is_closed.then(|| Self::Simplex {
            chart: interior.chart.clone(),
            normals,
            gaps,
            depths,
        }))
    }

    pub fn rank(&self, block: &Block) -> usize {
        match self {
            Self::Box => block.variables.len(),
            Self::Corner { edges, is_facet } => edges.len() - usize::from(*is_facet),
            Self::Simplex { gaps, .. } => gaps.len(),
        }
    }

    /// The trials have a seed of their own, so that the method depends on the set alone.
    pub fn is_filled_by(&self, block: &Block, watch: &Watch) -> Result<bool> {
        let (random, mut y, mut kept) = (&mut Random::new(0), vec![0.0; block.variables.len()], 0);
        for _ in 0..TRIALS {
            kept += usize::from(self.try_point(block, &mut y, random, watch)?);
            if kept == KEPT {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Writes a uniform point of the envelope, and tells whether the block holds it.
    pub fn try_point(
        &self,
        block: &Block,
        y: &mut [f64],
        random: &mut Random,
        watch: &Watch,
    ) -> Result<bool> {
        watch.tick()?;
        match self {
            Self::Box => y.fill_with(|| 2.0 * random.uniform() - 1.0),
            Self::Corner { edges, is_facet } => {
                draw_weights(y, *is_facet, random);
                y.iter_mut().zip(edges).for_each(|(y, edge)| *y = *y * edge - edge.signum());
            }
            Self::Simplex { chart, normals, gaps, depths } => {
                let mut products = vec![0.0; gaps.len()];
                draw_weights(&mut products, false, random);
                for ((x, gap), depth) in products.iter_mut().zip(gaps).zip(depths) {
                    *x = gap - depth * *x;
                }
                chart.write(&normals.with_products(&products), y);
            }
        }
        Ok(block.holds(y))
    }
}

/// Uniform among the weights whose sum is 1, or with `is_whole` false, at most 1.
fn draw_weights(weights: &mut [f64], is_whole: bool, random: &mut Random) {
    weights.fill_with(|| random.exponential());
    let rest = if is_whole { 0.0 } else { random.exponential() };
    scale(weights, 1.0 / (sum_abs(weights) + rest));
}
