//! The vertices of a system of rows, which are exact data.

use super::Budget;
use super::hull::dual::Dual;
use super::pivoting::Graph;
use crate::kernel::columns::Columns;
use crate::kernel::vector::{add_scaled, max_abs, negated, normalize, power_of_two, weighted_size};
use crate::rows::bounding_box::BoundingBox;
use crate::solve::conflicts::{Consistent, resolve};
use crate::solve::rows::{Rows, empty};
use crate::solve::tolerance::Slack;
use crate::support::upward::ceilings;
use crate::{Polytope, Result, memory};

/// Vertices within this share of the slack are one. Rounded rows split a vertex that many meet in.
const SAME: f64 = 0.125;

/// The chain of the vertices. Rows that conflict are relaxed, by no more than the slack of the result.
pub(crate) fn chain(
    rows: &Rows,
    is_bounded: bool,
    tolerance: f64,
    budget: Budget,
) -> Result<Polytope> {
    Ok(exactly(rows, is_bounded, tolerance, budget)?.0)
}

/// The [`chain`] of bounded rows without sharp corners, and whether they meet without being relaxed.
pub(crate) fn of_blunt_rows(
    rows: &Rows,
    tolerance: f64,
    budget: Budget,
) -> Result<(Polytope, bool)> {
    let open = vec![Rows::OPEN; rows.dim()];
    if Graph::suits(rows) {
        // Powers of two take the set into the unit box without rounding.
        let ends = BoundingBox::within(rows, &open, budget.watch)?.ends;
        let units: Vec<f64> = ends.iter().map(|ends| 2.0 * power_of_two(max_abs(ends))).collect();
        let times_units = |x: &[f64]| x.iter().zip(&units).map(|(x, u)| x * u).collect::<Vec<_>>();
        let scaled = Rows {
            normals: rows.normals.mapped(rows.dim(), times_units)?,
            limits: rows.limits.clone(),
        };
        if let Some(graph) = Graph::of(&scaled, budget)? {
            return Ok((
                Polytope::of_points(graph.vertices.mapped(rows.dim(), times_units)?)?,
                true,
            ));
        }
    }
    exactly(rows, true, tolerance, budget)
}

fn exactly(
    rows: &Rows,
    is_bounded: bool,
    tolerance: f64,
    budget: Budget,
) -> Result<(Polytope, bool)> {
    let Consistent { system, corner, is_relaxed } =
        resolve(rows, is_bounded, tolerance, budget.watch)?;
    let dual = Dual::of(&system, corner, budget)?;
    let vertices = dual.vertices(budget)?;
    let all = Polytope::of_points(vertices.clone())?;
    let magnitudes = coupled(rows, all.magnitudes(&*all.packed()?)?, is_relaxed);
    let slack = Slack::before_cuts(&all.inheriting(&magnitudes)?, tolerance)?;
    let set = Polytope::of_points(distinct(&dual, &vertices, &slack)?)?.inheriting(&magnitudes)?;
    if is_relaxed {
        let (packed, opposite) = (set.packed()?, rows.normals.mapped(rows.dim(), negated)?);
        let up = ceilings(&packed, &rows.normals, budget.watch)?;
        let down = ceilings(&packed, &opposite, budget.watch)?;
        for (i, (normal, [lower, upper])) in rows.iter().enumerate() {
            if (up[i].value() - upper).max(lower + down[i].value()) > slack.along(normal) {
                return Err(empty());
            }
        }
    }
    Ok((set, !is_relaxed))
}

/// An equality makes each of its coordinates out of the others, and so gives it their rounding.
fn coupled(rows: &Rows, own: &[f64], is_relaxed: bool) -> Vec<f64> {
    let mut magnitudes = vec![0.0; own.len()];
    let is_equality = |[lower, upper]: [f64; 2]| lower == upper || (is_relaxed && lower > upper);
    for (normal, _) in rows.iter().filter(|row| is_equality(row.1)) {
        let mut sizes: Vec<f64> = normal.iter().map(|a| a.abs()).collect();
        normalize(&mut sizes);
        add_scaled(&mut magnitudes, weighted_size(&sizes, own), &sizes);
    }
    magnitudes.iter().map(|x| x.min(f64::MAX)).collect()
}

/// One of each cluster of vertices that edges connect.
fn distinct(dual: &Dual, vertices: &Columns, slack: &Slack) -> Result<Columns> {
    let facets = &dual.hull.facets;
    // The place of each vertex in the list, until it has joined a cluster.
    let mut places = memory::filled(None, facets.len(), "the work space")?;
    dual.hull.alive().enumerate().for_each(|(place, (index, _))| places[index] = Some(place));
    let (mut kept, mut pending) = (Vec::new(), Vec::new());
    for index in 0..facets.len() {
        let Some(first) = places[index].take() else { continue };
        kept.push(first);
        pending.push(index);
        while let Some(member) = pending.pop() {
            for next in facets[member].neighbours.iter().map(|&next| next as usize) {
                let is_near = |place: &mut usize| {
                    slack.offset(&vertices[*place], &vertices[first]).all(|x| x.abs() <= SAME)
                };
                pending.extend(places[next].take_if(is_near).map(|_| next));
            }
        }
    }
    vertices.select(kept)
}
