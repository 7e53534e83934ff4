//! A cut set as a list of corners, which the methods for plain sets then take.

use super::hull::asked;
use super::hull::dual::Dual;
use super::hull::incremental::Indices;
use super::parts::Part;
use super::pivoting::Graph;
use super::{Budget, Search};
use crate::cuts::row_set::RowSet;
use crate::kernel::columns::Columns;
use crate::kernel::qr::Qr;
use crate::kernel::vector::{Total, norm, normalize};
use crate::rows::bounding_box::BoundingBox;
use crate::solve::exact::{Solution, System};
use crate::solve::rows::{Builder, Rows};
use crate::solve::tolerance::{COARSE, ROUNDING};
use crate::{Error, Polytope, Result};

/// The first budget of the two methods that take turns, and its growth each time.
const FIRST_BYTES: usize = 1 << 20;
const GROWTH: usize = 4;
/// A unit normal this near to the span of the equalities is in it, but for rounding.
const IMPLIED: f64 = 4.0 * ROUNDING;

/// A set of rows whose generators are independent, with their factorisation in units of slack.
pub(super) fn regular(set: &Polytope, search: &Search) -> Result<Option<(RowSet, Qr)>> {
    let Some(rows) = RowSet::of(set)? else { return Ok(None) };
    Ok(rows.span(&search.slack.units)?.map(|span| (rows, span)))
}

pub(crate) enum Listed {
    /// Points whose hull is the set.
    Corners(Columns),
    /// The same, if each is a vertex.
    Extreme(Columns),
    /// The vertices of a set of rows, in its own variables.
    Vertices { set: RowSet, found: Found },
}

pub(crate) struct Found {
    pub vertices: Columns,
    /// The places of those on each row.
    pub on_rows: Vec<Indices>,
    /// If it is known, the direction in which each is 1 above all the others.
    pub outward: Option<Columns>,
}

impl Listed {
    /// A set with few rows may have very many vertices, and one with few vertices very many rows.
    /// So working from its rows and from its support take turns, within a growing budget.
    pub fn of(part: &Part, search: &Search) -> Result<Self> {
        if let Some(corners) = part.simplex(search)? {
            return Ok(Self::Corners(corners));
        }
        let mut rows = regular(&part.set, search)?.map(|(rows, _)| rows);
        let mut limit = search.limit.min(FIRST_BYTES);
        while let Some(set) = &rows {
            match of_rows(set, part.rank(), Budget { limit, ..search.budget() }) {
                Ok(Some(found)) => {
                    return Ok(Self::Vertices { set: rows.expect("it was just used"), found });
                }
                Ok(None) => rows = None,
                Err(Error::Limit(_)) if limit == search.limit => rows = None,
                Err(Error::Limit(_)) => match asked::corners(part, &search.limited(limit)) {
                    Err(Error::Limit(_)) => limit = search.limit.min(limit.saturating_mul(GROWTH)),
                    corners => return corners.map(Self::Corners),
                },
                Err(error) => return Err(error),
            }
        }
        asked::corners(part, search).map(Self::Corners)
    }

    pub fn into_chain(self) -> Result<Polytope> {
        Polytope::of_computed_points(self.into_points()?)
    }

    pub fn into_points(self) -> Result<Columns> {
        Ok(match self {
            Self::Corners(corners) | Self::Extreme(corners) => corners,
            Self::Vertices { set, found } => found.vertices.mapped(set.center.len(), |vertex| {
                let mut point = Total::new(set.center.len());
                point.add(1.0, &set.center);
                set.generators.iter().zip(vertex).for_each(|(g, &y)| point.add(y, g));
                point.entries().collect::<Vec<_>>()
            })?,
        })
    }
}

/// It is `None` if rows meet or touch only within rounding, which exact arithmetic would not see.
fn of_rows(set: &RowSet, rank: usize, budget: Budget) -> Result<Option<Found>> {
    let count = set.generators.len();
    let all = set.rows.with_sides(&reached_sides(set, budget)?)?;
    let (mut rows, mut span) = (Builder::new(count)?, Qr::new(count));
    // Rounded, an equality that the others imply would conflict with them, and so might any row that
    // is constant on them.
    let mut units = all.normals.clone();
    units.iter_mut().for_each(|normal| _ = normalize(normal));
    let equalities: Vec<usize> =
        (0..all.len()).filter(|&i| all.limits[i][0] == all.limits[i][1]).collect();
    let candidates = units.select(equalities.iter().copied())?;
    for j in
        span.push_farthest(&candidates, |height| budget.watch.tick().map(|()| height > IMPLIED))?
    {
        rows.push(&all.normals[equalities[j]], all.limits[equalities[j]])?;
    }
    if rank + span.rank() != count {
        return Ok(None);
    }
    for (unit, (normal, limits)) in units.iter_mut().zip(all.iter()) {
        span.reject(unit);
        if norm(unit) > IMPLIED {
            rows.push(normal, limits)?;
        }
    }
    let rows = rows.finish();
    if let Some(graph) = Graph::of(&rows, budget)? {
        let on_rows = graph.on_rows();
        return Ok(Some(Found { vertices: graph.vertices, on_rows, outward: Some(graph.outward) }));
    }
    let system = System::of(&rows, budget.watch)?;
    if system.equality_count != span.rank() {
        return Ok(None);
    }
    let Solution::Vertex(corner) = system.solve(true, budget.watch)? else { return Ok(None) };
    let dual = Dual::of(&system, corner, budget)?;
    Ok(Some(Found { vertices: dual.vertices(budget)?, on_rows: dual.on_rows(), outward: None }))
}

/// The sides of the unit box, without those that the set stays clear of. In a hull they would make
/// far more vertices on the way than the set has.
fn reached_sides(set: &RowSet, budget: Budget) -> Result<Vec<[f64; 2]>> {
    let sides = vec![[-1.0, 1.0]; set.generators.len()];
    let outer = match BoundingBox::within(&set.rows, &sides, budget.watch) {
        Err(Error::Empty(_) | Error::Numerical(_) | Error::Unbounded(_)) => return Ok(sides),
        found => found?.outer(&sides),
    };
    let reached = |ends: &[f64; 2], end: usize| match (ends[end] - sides[0][end]).abs() > COARSE {
        true => Rows::OPEN[end],
        false => sides[0][end],
    };
    Ok(outer.iter().map(|ends| [reached(ends, 0), reached(ends, 1)]).collect())
}
