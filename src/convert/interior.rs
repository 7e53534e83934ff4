//! A point well inside a list of halfspaces, and the equalities that the list implies.

use super::centering::Rows;
use crate::kernel::columns::Columns;
use crate::kernel::qr::Qr;
use crate::kernel::vector::{
    add_scaled, arg_max, divided, dot, max_abs, negated, norm, normalize, plus, precise_dot, scale,
};
use crate::options::Watch;
use crate::solve::corral::Corral;
use crate::solve::tolerance::ROUNDING;
use crate::{Error, Result};

/// Unit normals that come this close to being dependent are taken to be.
pub(super) const DEPENDENT: f64 = 64.0 * ROUNDING;

pub(super) fn unbounded() -> Error {
    Error::Unbounded("the halfspaces leave a direction unbounded".into())
}

/// Where the search for an interior point ends.
pub(super) struct Interior {
    pub point: Vec<f64>,
    /// An orthonormal basis of the directions that the implied equalities leave.
    pub directions: Columns,
    /// The rows that still vary, in that basis, or `None` if no direction is left.
    pub rows: Option<Rows>,
    /// How far the point is outside the rows that became equalities, beyond rounding.
    pub violation: f64,
    /// How much room those rows may have left, beyond rounding.
    pub thickness: f64,
}

/// Moves to where the nearest of the rows `normals`·x ≤ `offsets` is farthest, by steepest ascent.
/// If that leaves no more room than `flat`, the rows that block each other are equalities, and the
/// search goes on within them. It gives up once the rows conflict by more than `hopeless`.
///
/// The normals have lengths from 1 to 2.
pub(super) fn find(
    normals: &Columns,
    offsets: &[f64],
    [flat, hopeless]: [f64; 2],
    watch: &Watch,
) -> Result<Interior> {
    let dim = normals.dim();
    let (mut point, mut equalities) = (vec![0.0; dim], Qr::new(dim));
    // What is left of each normal beside the equalities.
    let mut rests = normals.clone();
    let mut varying: Vec<usize> = (0..normals.len()).collect();
    let (mut violation, mut thickness) = (0.0f64, 0.0f64);
    for _ in 0..100 * (normals.len() + dim) {
        watch.tick()?;
        let lengths: Vec<f64> = varying.iter().map(|&j| norm(&rests[j])).collect();
        let gap = |&j: &usize| {
            let (product, left) = precise_dot(&normals[j], &point);
            (offsets[j] - product) - left
        };
        let gaps: Vec<f64> = varying.iter().map(gap).collect();
        let distances: Vec<f64> = divided(gaps.iter().copied(), &lengths).collect();
        let room = least(gaps.iter().copied());
        let rounding = ROUNDING * max_abs(&point);
        let has_room = room > rounding.max(flat);
        // Newton's method takes over as soon as the distances are not too unequal for it.
        let mut settled = has_room && room > f64::EPSILON.sqrt() * max_abs(&gaps);
        let mut blocking = Vec::new();
        if !settled {
            let noise = rounding.max(ROUNDING * room.abs()) / 4.0;
            match ascend(&rests.select(varying.iter().copied())?, &distances, noise, watch)? {
                Ascent::Move(mut step) => {
                    equalities.reject(&mut step);
                    add_scaled(&mut point, 1.0, &step);
                    continue;
                }
                Ascent::Blocked(rows) => (settled, blocking) = (has_room, rows),
            }
        }
        if settled {
            let (directions, rows) = within(&equalities, &rests.select(varying)?, distances)?;
            return Ok(Interior { point, directions, rows, violation, thickness });
        }
        let heaviest = arg_max(blocking.iter().map(|&(weight, _)| weight)).1;
        for (weight, k) in blocking.into_iter().filter(|&(weight, _)| weight >= heaviest / 8.0) {
            violation = violation.max(-gaps[k] - rounding);
            thickness = thickness.max((gaps[k] - rounding) / weight);
            equalities.push(&rests[varying[k]], lengths[k] / 8.0)?;
        }
        if violation > hopeless {
            return Err(empty());
        }
        varying.retain(|&j| {
            equalities.reject(&mut rests[j]);
            norm(&rests[j]) > DEPENDENT
        });
    }
    Err(Error::Numerical("the search for a point inside the halfspaces stalled".into()))
}

fn least(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(f64::INFINITY, f64::min)
}

enum Ascent {
    /// The move after which another row is as near as the nearest.
    Move(Vec<f64>),
    /// Weighted rows whose unit normals cancel, so they cannot all be further away than they are.
    Blocked(Vec<(f64, usize)>),
}

/// One step. The steepest direction is against the shortest blend of the nearest rows' normals.
fn ascend(normals: &Columns, distances: &[f64], noise: f64, watch: &Watch) -> Result<Ascent> {
    let mut units = normals.clone();
    let errors: Vec<f64> = units.iter_mut().map(|normal| noise / normalize(normal)).collect();
    let nearest = least(plus(distances, &errors));
    let (near, far): (Vec<usize>, Vec<usize>) =
        (0..units.len()).partition(|&k| distances[k] - errors[k] <= nearest);
    let mut corral = Corral::new(units.dim());
    loop {
        watch.tick()?;
        let best = near[arg_max(near.iter().map(|&k| -dot(&units[k], corral.residual()))).0];
        let moving = corral.insert(units[best].iter().copied(), best)?;
        if corral.distance() <= DEPENDENT {
            return Ok(Ascent::Blocked(corral.members().map(|(weight, &k)| (weight, k)).collect()));
        }
        if !moving {
            break;
        }
    }
    let mut step = negated(corral.residual());
    normalize(&mut step);
    let (rate, level) =
        (corral.distance(), corral.members().map(|(w, &k)| w * distances[k]).sum::<f64>());
    let meetings = far.into_iter().filter_map(|k| {
        let closing = rate + dot(&units[k], &step);
        (closing > DEPENDENT).then(|| (distances[k] - level) / closing)
    });
    let length = meetings.reduce(f64::min).ok_or_else(unbounded)?;
    scale(&mut step, length);
    Ok(Ascent::Move(step))
}

/// The directions that the equalities leave, and the other rows in their basis.
fn within(
    equalities: &Qr,
    rests: &Columns,
    distances: Vec<f64>,
) -> Result<(Columns, Option<Rows>)> {
    let directions = equalities.complement()?;
    if directions.is_empty() {
        return Ok((directions, None));
    }
    let mut normals =
        rests.mapped(directions.len(), |rest| directions.iter().map(|d| dot(d, rest)))?;
    normals.iter_mut().for_each(|normal| _ = normalize(normal));
    Ok((directions, Some(Rows { normals, distances })))
}

pub(super) fn empty() -> Error {
    Error::Empty("the halfspaces have no point in common".into())
}
