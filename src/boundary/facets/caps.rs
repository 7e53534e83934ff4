//! Rows that cap a needle, so that the set of all rows lies within the slack of the given one.
//!
//! Rows of doubles are tilted and moved by rounding. Two that are nearly parallel then meet far beyond
//! the set's tip. So the vertices of the rows are tested against the set, and each one outside is cut
//! off by a supporting plane, as in Kelley's cutting-plane method.

use super::equalities::{Equalities, make_parallel};
use super::planes::Planes;
use crate::boundary::hull::dual::Dual;
use crate::boundary::hull::incremental::facet_bytes;
use crate::boundary::own_axes::{OwnAxes, RADIUS};
use crate::boundary::parts::Part;
use crate::boundary::{Budget, Search};
use crate::cuts::oracle::{self, Oracle, ceilings};
use crate::kernel::ceiling::Ceiling;
use crate::kernel::columns::Columns;
use crate::kernel::random::Random;
use crate::kernel::vector::{add_scaled, direction_in, dot, negated, weighted_size};
use crate::simplex::{Limits, Outcome, Program, Simplex, stalled};
use crate::solve::exact::{Solution, System};
use crate::solve::nearest::{Solver, Target, Verdict};
use crate::solve::rows::Rows;
use crate::solve::tolerance::{COARSE, Slack};
use crate::{Error, Result};

/// The bytes that the rows' vertices may take: while the rows are likely to be right, and otherwise.
const BYTES: [usize; 2] = [1 << 18, 1 << 24];
/// Where the vertices take more, linear programs find this many of them, in the same two cases.
const PROBES: [usize; 2] = [16, 256];
/// A needle takes one round, and the rim of a disc a few. More mean that there is no end of caps.
const MOST_ROUNDS: usize = 12;
/// A separating direction is only sure to have a quarter of the slack as its gap.
const SURE: f64 = 4.0;

/// Adds the caps that some facets need.
pub(super) fn add(
    facets: &mut Planes,
    whole: &Part,
    hull: &Equalities,
    search: &Search,
) -> Result<()> {
    let Search { slack, watch, .. } = search;
    let growth = most_growth(facets, whole, hull, slack);
    if whole.rank() < 2 || growth * slack.span() <= 0.5 {
        return Ok(());
    }
    let (axes, slack) = (OwnAxes::of(whole, search)?, &with_thickness(slack, hull));
    let shape = oracle::shape(&whole.packed, slack, watch)?;
    let (mut oracle, mut random) = (Oracle::new(&whole.packed, watch)?, Random::new(0));
    for round in 0..MOST_ROUNDS {
        let limits =
            facets.offsets.iter().map(|&b| [Ceiling::of_value(b, 0.0), Ceiling::default()]);
        let (rows, count) = (axes.rows(&facets.normals, limits)?, facets.offsets.len());
        let effort = usize::from(round > 0 || growth > COARSE);
        let budget = Budget { limit: BYTES[effort].min(search.limit), watch };
        let corners = match all_vertices(&rows, budget)? {
            Some(vertices) => vertices,
            None => farthest(&rows, &probes(&axes, PROBES[effort], &mut random, slack)?, search)?,
        };
        for corner in corners.iter() {
            let point = hull.nearest(axes.point(corner));
            let is_cut_off = |facets: &Planes, from: usize| {
                let mut caps = facets.normals.iter().zip(&facets.offsets).skip(from);
                caps.any(|(a, &b)| {
                    Ceiling::of_dot(a, &point).minus(Ceiling::of_value(b, 0.0)) > 0.0
                })
            };
            if is_cut_off(facets, count) {
                continue;
            }
            let (second, slack) = (Target::Point(&point), &slack.seen_from(&point));
            let mut solver = Solver { first: &mut oracle, second, slack, watch, records: false };
            let Verdict::Apart(direction) = solver.decide(|| Ok(&shape))? else { continue };
            let mut normal = Columns::from_data(point.len(), solver.most_separating(direction)?);
            make_parallel(&mut normal, &hull.planes.normals, watch)?;
            facets.offsets.push(ceilings(&whole.packed, &normal, watch)?[0].value());
            facets.normals.push(normal.data())?;
            if !is_cut_off(facets, count) {
                return Err(too_thin());
            }
        }
        if facets.offsets.len() == count {
            return Ok(());
        }
    }
    Err(too_thin())
}

pub(super) fn too_thin() -> Error {
    Error::Numerical("the set is too thin for rows of doubles; try a larger tolerance".into())
}

/// The largest share of its height over an inner point by which rounding, or the thickness of a flat
/// set, may have moved a facet. The rows' set lies in the given one scaled by that much more.
fn most_growth(facets: &Planes, whole: &Part, hull: &Equalities, slack: &Slack) -> f64 {
    let shares = hull.planes.normals.iter().zip(&hull.radii);
    let thickness = shares.map(|(normal, radius)| radius / slack.along(normal)).fold(0.0, f64::max);
    let errors = slack.rounding.iter().zip(&slack.units);
    let errors: Vec<f64> = errors.map(|(own, unit)| own / 2.0 + 2.0 * thickness * unit).collect();
    let center = whole.frame.center();
    let growth = |(normal, offset): (&[f64], &f64)| {
        weighted_size(normal, &errors) / (offset - dot(normal, &center)).max(f64::MIN_POSITIVE)
    };
    facets.normals.iter().zip(&facets.offsets).map(growth).fold(0.0, f64::max)
}

/// The rows describe the set's projection on its equalities, which is this near to it.
fn with_thickness(slack: &Slack, hull: &Equalities) -> Slack {
    let (mut wider, reaches) = (slack.clone(), slack.reaches());
    for (normal, radius) in hull.planes.normals.iter().zip(&hull.radii) {
        let step = SURE * (radius + f64::EPSILON * weighted_size(normal, &reaches));
        let sizes: Vec<f64> = normal.iter().map(|x| x.abs()).collect();
        add_scaled(&mut wider.units, step, &sizes);
        add_scaled(&mut wider.rounding, step, &sizes);
    }
    wider
}

/// The exact vertices of some rows, if they are within the budget.
fn all_vertices(rows: &Rows, budget: Budget) -> Result<Option<Columns>> {
    let sides = rows.limits.as_flattened().iter().filter(|limit| limit.is_finite()).count();
    // A box has this many, and most sets with as many rows have more.
    let likely = (sides.saturating_sub(rows.dim()).min(rows.dim()) as f64).exp2().max(sides as f64);
    if likely * facet_bytes(rows.dim()) > budget.limit as f64 {
        return Ok(None);
    }
    let system = System::of(rows, budget.watch)?;
    let Solution::Vertex(corner) = system.solve(false, budget.watch)? else {
        return Err(too_thin());
    };
    match Dual::of(&system, corner, budget) {
        Err(Error::Limit(_)) => Ok(None),
        dual => dual?.vertices(budget).map(Some),
    }
}

/// Objectives on u: both ways along each own axis, and random ones in space and in u.
fn probes(axes: &OwnAxes, count: usize, random: &mut Random, slack: &Slack) -> Result<Columns> {
    let mut costs = Columns::new(axes.axes.len());
    for direction in axes.directions.iter() {
        costs.push(&[axes.pulled(direction), axes.pulled(&negated(direction))].concat())?;
    }
    for _ in 0..count / 2 {
        costs
            .push(&axes.pulled(&direction_in(&slack.units, random.gaussian(axes.origin.len()))))?;
        costs.push(&random.gaussian(axes.axes.len()))?;
    }
    Ok(costs)
}

/// The point of some rows that is best for each objective, within a box that the set is well inside.
fn farthest(rows: &Rows, costs: &Columns, search: &Search) -> Result<Columns> {
    let program = Program::new(&vec![[-RADIUS, RADIUS]; rows.dim()], rows.len(), |i, row| {
        row.copy_from_slice(&rows.normals[i]);
        let [lower, upper] = rows.limits[i];
        Ok((Limits { lower, upper, noise: 0.0 }, 0.0))
    })?;
    let (mut simplex, mut points) = (Simplex::new(program)?, Columns::new(rows.dim()));
    for costs in costs.iter() {
        if let Outcome::Infeasible = simplex.maximize(costs, search.watch)? {
            return Err(stalled());
        }
        points.push(simplex.solution())?;
    }
    Ok(points)
}
