//! The plainest zonotope around a simplex.
//!
//! The star about the mean has a small mean width, but is wider than the simplex along every axis:
//! by a third in the plane, and by more in each further dimension. A sum of many simplices is then
//! wider than the sum of their boxes. So the star competes with two parallelotopes, the one that
//! the edges at a vertex span and the box, by the product of mean width and size of bounding box.

use super::mean_width::MeanWidth;
use super::outline::Outline;
use crate::Result;
use crate::kernel::columns::Columns;
use crate::kernel::vector::{Total, divided, minus};
use crate::options::Watch;

/// The parallelotope at a vertex may cost this much more. For a right corner that a loop turns step
/// by step, it is the image of the first box, so the result keeps up with a loop on that box.
const CORNER_FAVOUR: f64 = 1.3;

/// The cheapest of the outlines. The box takes part only if the simplex `is_solid`, as it would
/// thicken a flat or thin one.
pub(super) fn plainest(
    star: Outline,
    points: &Columns,
    is_solid: bool,
    mean_width: &MeanWidth,
    watch: &Watch,
) -> Result<Outline> {
    let cost = |outline: &Outline| {
        let shares = |g: &[f64]| divided(g.iter().map(|x| x.abs()), &mean_width.units).sum::<f64>();
        mean_width.size(outline) * outline.generators.iter().map(shares).sum::<f64>()
    };
    let corner = at_best_vertex(points, mean_width, watch)?;
    let mut rivals = vec![(cost(&corner) / CORNER_FAVOUR, corner)];
    if is_solid {
        let bounding = bounding_box(points)?;
        rivals.push((cost(&bounding), bounding));
    }
    let cheaper = |best: (f64, Outline), rival: (f64, Outline)| match rival.0 < best.0 {
        true => rival,
        false => best,
    };
    Ok(rivals.into_iter().fold((cost(&star), star), cheaper).1)
}

/// The sum of the edges at the vertex where they are shortest.
fn at_best_vertex(points: &Columns, mean_width: &MeanWidth, watch: &Watch) -> Result<Outline> {
    let mut best = (f64::INFINITY, &points[0]);
    for vertex in points.iter() {
        watch.tick()?;
        let length: f64 = points.iter().map(|point| mean_width.length(minus(point, vertex))).sum();
        // Without the margin, rounding would choose among the vertices of a symmetric simplex.
        if length < best.0 * (1.0 - f64::EPSILON.sqrt()) {
            best = (length, vertex);
        }
    }
    let (mut corner, mut center) = (Outline::point(best.1), Total::new(points.dim()));
    center.add(1.0, best.1);
    for point in points.iter() {
        let half: Vec<f64> = point.iter().zip(best.1).map(|(a, b)| a.midpoint(-b)).collect();
        center.add(1.0, &half);
        corner.push(half)?;
    }
    Ok(Outline { center: center.entries().collect(), ..corner })
}

fn bounding_box(points: &Columns) -> Result<Outline> {
    let dim = points.dim();
    let mut bounding = Outline::point(&points[0]);
    for i in 0..dim {
        let coordinates = || points.iter().map(|point| point[i]);
        let lower = coordinates().fold(f64::INFINITY, f64::min);
        let upper = coordinates().fold(f64::NEG_INFINITY, f64::max);
        bounding.center[i] = lower.midpoint(upper);
        bounding.push((0..dim).map(|k| if k == i { upper.midpoint(-lower) } else { 0.0 }))?;
    }
    Ok(bounding)
}
