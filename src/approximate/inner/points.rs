//! A few support points whose hull is wide.
//!
//! They are chosen one by one for what they add to the support in some directions. Then each gives way
//! to the support point for the mean of the directions in which it is the farthest.

use super::whitening::Whitening;
use crate::cuts::oracle;
use crate::kernel::columns::Columns;
use crate::kernel::product::Product;
use crate::kernel::tile::Panels;
use crate::kernel::vector::{Total, add_scaled, arg_max, minus, plus, scale};
use crate::options::Watch;
use crate::{Error, Options, Polytope, Result};
use std::collections::BinaryHeap;

/// The pairs of directions for each point, and the least and the most of them.
const PAIRS: [usize; 3] = [16, 256, 1024];
/// The candidates for each point, of a plain set and of a cut one, but no fewer than `FEW` in all.
const CANDIDATES: [usize; 2] = [8, 2];
const FEW: usize = 64;
/// The rounds of giving way, likewise.
const ROUNDS: [usize; 2] = [6, 1];
/// A point that adds less than this share of the width is a copy of another.
const NOTHING: f64 = 1e-12;
/// The points of linear programs move this share toward their mean, which is far more than their error.
const INWARD: f64 = 1.0 / (1 << 26) as f64;

/// The hull of at most `count` ≥ 1 points of a set. A single one is well inside.
pub(super) fn hull(
    set: &Polytope,
    count: usize,
    whitening: &Whitening,
    options: &Options,
    watch: &Watch,
) -> Result<Polytope> {
    let (packed, kind) = (set.packed()?, usize::from(set.is_cut()));
    let directions =
        whitening.directions(count.saturating_mul(PAIRS[0]).clamp(PAIRS[1], PAIRS[2]))?;
    let asked = count.saturating_mul(CANDIDATES[kind]).clamp(FEW, directions.len());
    let pool = oracle::points(&packed, &directions.select(0..asked)?, watch)?;
    let origin = mean(&pool);
    let product =
        Product::new(Panels::detect(), directions.transposed()?.data(), directions.len())?;
    // The product of each point, less the origin, with every direction.
    let heights = |points: &Columns| -> Result<Columns> {
        let edges = points.mapped(set.dim(), |point| minus(point, &origin))?;
        Ok(Columns::from_data(directions.len(), product.of([edges.data()].into_iter())?))
    };
    let mut points = match count {
        1 => Columns::copied(set.dim(), &origin)?,
        _ => pool.select(most_useful(&heights(&pool)?, count, watch)?)?,
    };
    for _ in 0..if count > 1 { ROUNDS[kind] } else { 0 } {
        let mut sums = Columns::zeros(set.dim(), points.len(), "the work space")?;
        let (by_direction, mut is_used) =
            (heights(&points)?.transposed()?, vec![false; points.len()]);
        for (direction, heights) in directions.iter().zip(by_direction.iter()) {
            let farthest = arg_max(heights.iter().copied()).0;
            add_scaled(&mut sums[farthest], 1.0 / directions.len() as f64, direction);
            is_used[farthest] = true;
        }
        points =
            oracle::points(&packed, &sums.select((0..sums.len()).filter(|&j| is_used[j]))?, watch)?;
    }
    Polytope::of_computed_points(settled(set, points, options, watch)?)
}

fn mean(points: &Columns) -> Vec<f64> {
    let (mut total, share) = (Total::new(points.dim()), 1.0 / points.len() as f64);
    points.iter().for_each(|point| total.add(share, &minus(point, &points[0]).collect::<Vec<_>>()));
    plus(&total.entries().collect::<Vec<_>>(), &points[0]).collect()
}

/// Takes the point that adds most, again and again. What a point adds only falls, so few are looked at.
fn most_useful(heights: &Columns, count: usize, watch: &Watch) -> Result<Vec<usize>> {
    let mut reached = heights[0].to_vec();
    for own in heights.iter() {
        reached.iter_mut().zip(own).for_each(|(least, x)| *least = least.min(*x));
    }
    // The bits of a double that is not negative are in its order.
    let gain = |j: usize, reached: &[f64]| {
        (minus(&heights[j], reached).map(|x| x.max(0.0)).sum::<f64>().abs().to_bits(), j)
    };
    let mut open: BinaryHeap<_> = (0..heights.len()).map(|j| gain(j, &reached)).collect();
    let least = NOTHING * open.peek().map_or(0.0, |first| f64::from_bits(first.0));
    let mut chosen = Vec::new();
    while let Some((_, j)) = open.pop().filter(|_| chosen.len() < count) {
        watch.tick()?;
        let now = gain(j, &reached);
        if open.peek().is_some_and(|next| *next > now) {
            open.push(now);
        } else if f64::from_bits(now.0) > least || chosen.is_empty() {
            reached.iter_mut().zip(&heights[j]).for_each(|(most, x)| *most = most.max(*x));
            chosen.push(j);
        }
    }
    Ok(chosen)
}

/// Support points of a set, which for a cut one are moved inward and tested. One that fails the test
/// is replaced by one that passes.
pub(super) fn settled(
    set: &Polytope,
    mut points: Columns,
    options: &Options,
    watch: &Watch,
) -> Result<Columns> {
    if !set.is_cut() {
        return Ok(points);
    }
    let middle = mean(&points);
    for point in points.iter_mut() {
        let mut step: Vec<f64> = minus(&middle, point).collect();
        scale(&mut step, INWARD);
        add_scaled(point, 1.0, &step);
    }
    let columns = points.clone().into_array();
    let inside = options.within(watch, |options| set.contains(columns.view(), options))?;
    let Some(sound) = inside.iter().position(|&is_inside| is_inside) else {
        return Err(Error::Numerical(
            "the set's linear programs give no point that is inside it".into(),
        ));
    };
    points.select((0..points.len()).map(|j| if inside[j] { j } else { sound }))
}
