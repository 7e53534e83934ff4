//! Growing a hull from the support function, until every facet supports the set.

use super::incremental::{Hull, Indices, facet_bytes};
use super::lattice::{Lattice, RESOLUTION};
use super::listed;
use crate::boundary::cones::too_many;
use crate::boundary::parts::Part;
use crate::boundary::{Search, prune};
use crate::kernel::columns::Columns;
use crate::kernel::qr::Qr;
use crate::kernel::tile::Panels;
use crate::kernel::vector::{add_scaled, divided, dot, minus, sum_abs};
use crate::support::panel::{Plan, Run};
use crate::support::trace::{Choices, Tracer};
use crate::{Result, memory};
use std::collections::VecDeque;

/// The exact hull of enough corners that the set is within a quarter of the slack of it.
pub(crate) struct Grown {
    pub hull: Hull<Columns>,
    /// The hull's points, as the corners of the set that they stand for.
    pub corners: Columns,
    /// See [`Lattice::units`].
    pub units: Vec<f64>,
}

impl Grown {
    pub fn of(part: &Part, search: &Search) -> Result<Self> {
        Ok(Self::with_rest(part, search)?.0)
    }

    /// For a list, also the few more points that make the corners' hull exactly the part, if known.
    pub fn with_rest(part: &Part, search: &Search) -> Result<(Self, Option<Columns>)> {
        // A vertex lies on at least `rank` facets, which is about as dear as half a facet of its own.
        too_many::check(part, facet_bytes(part.rank()) / 2.0, search)?;
        let (rank, dim) = (part.rank(), part.set.dim());
        let lattice = Lattice::of(part)?;
        let panels = Panels::detect();
        let (mut run, mut tracer) = (Run::default(), Tracer::new(&lattice.packed)?);
        let mut original = Tracer::new(&part.packed)?;
        let (mut point, mut corner) = (vec![0.0; rank], vec![0.0; dim]);

        // The frame's directions pick the first simplex.
        let (mut simplex, mut corners) = (Columns::new(rank), Columns::new(dim));
        let plan = Plan::new(&part.packed, panels)?;
        for direction in part.frame.directions.iter() {
            search.watch.tick()?;
            plan.choose(direction, &mut run)?;
            tracer.point(&lattice.packed, run.choices(0), &mut point);
            original.point(&part.packed, run.choices(0), &mut corner);
            simplex.push_entries(point.iter().map(|x| x.round()))?;
            corners.push(&corner)?;
        }
        let mut hull = Hull::of_corners(simplex, search.budget())?;

        // If no facet is exceeded by more than this share of its height over the centre, the set
        // lies in the hull scaled about the centre, whatever the angles between the facets.
        let margin = 0.25 / search.slack.span();
        if listed::is_list(part) {
            let rest =
                listed::grow(&mut hull, &mut corners, (part, &lattice), margin, search.budget())?;
            return Ok((Self { hull, corners, units: lattice.units }, rest));
        }
        let center = hull.center();
        let plan = Plan::new(&lattice.packed, panels)?;
        let width = panels.width(usize::MAX, 1);
        let mut unproven: VecDeque<(u32, u32)> =
            (0..=rank as u32).map(|facet| (facet, 0)).collect();
        let (mut batch, mut normals) = (Vec::new(), Vec::new());
        let stands = |hull: &Hull<Columns>, (index, born): (u32, u32)| {
            let facet = &hull.facets[index as usize];
            facet.born == born && !facet.points.is_empty()
        };
        loop {
            search.watch.tick()?;
            batch.clear();
            batch.extend(
                std::iter::from_fn(|| unproven.pop_front())
                    .filter(|&f| stands(&hull, f))
                    .take(width),
            );
            if batch.is_empty() {
                return Ok((Self { hull, corners, units: lattice.units }, None));
            }
            normals.clear();
            normals.extend(
                batch.iter().flat_map(|&(facet, _)| &hull.facets[facet as usize].normal.rounded),
            );
            plan.choose(&normals, &mut run)?;
            for (j, (&entry, &support)) in batch.iter().zip(plan.values(&run)).enumerate() {
                if !stands(&hull, entry) {
                    continue;
                }
                let facet = &hull.facets[entry.0 as usize];
                let (normal, anchor) = (&facet.normal.rounded, hull.anchor(facet));
                let offset = dot(normal, anchor);
                let allowed = margin * (offset - dot(normal, &center));
                let error = (rank + 2) as f64 * f64::EPSILON * RESOLUTION * sum_abs(normal);
                if support - offset + error <= allowed {
                    continue;
                }
                let mut is_beyond = |choices: Choices| {
                    tracer.point(&lattice.packed, choices, &mut point);
                    point.iter_mut().for_each(|x| *x = x.round());
                    let is_beyond = facet.normal.side(anchor, &point).is_gt();
                    if is_beyond {
                        original.point(&part.packed, choices, &mut corner);
                    }
                    is_beyond
                };
                // On a thin set, a corner that leads by a rounding error can be far from the hull.
                let exact;
                if is_beyond(run.choices(j))
                    || (error > allowed && {
                        search.watch.tick()?;
                        exact = lattice.exact_choices(&facet.normal)?;
                        is_beyond(Choices { values: &exact, stride: 1 })
                    })
                {
                    corners.push(&corner)?;
                    let born = hull.points.len() as u32;
                    hull.points.push(&point)?;
                    let made = hull.insert(entry.0, search.budget())?;
                    unproven.extend(made.iter().map(|&facet| (facet, born)));
                }
            }
        }
    }

    /// The corners that stand out from the others by more than rounding and tolerance explain.
    pub fn vertices(&self, part: &Part, search: &Search) -> Result<Columns> {
        let Self { hull, .. } = self;
        let slack = part.coordinates.iter().map(|&i| search.slack.units[i]);
        let steps: Vec<f64> = divided(slack, &self.units).map(|share| share * RESOLUTION).collect();
        let points =
            hull.points.mapped(part.rank(), |point| divided(point.iter().copied(), &steps))?;
        let mut around = memory::filled(Indices::new(), points.len(), "the work space")?;
        let mut outward = Columns::zeros(part.rank(), points.len(), "the work space")?;
        let mut unit = vec![0.0; part.rank()];
        for (index, facet) in hull.alive() {
            search.watch.tick()?;
            facet.normal.write_unit(&steps, &mut unit);
            for &point in &facet.points {
                around[point as usize].push(index as u32);
                add_scaled(&mut outward[point as usize], 1.0, &unit);
            }
        }
        let neighbours =
            |point: usize| around[point].iter().flat_map(|&f| &hull.facets[f as usize].points);
        let alive = around.iter().map(|facets| !facets.is_empty()).collect();
        let kept = prune::on_graph(&points, &outward, alive, |_| 0.5, neighbours, search.watch)?;
        self.corners.select(kept)
    }

    /// The unit normal of every facet of the hull.
    pub fn all_facets(&self, part: &Part) -> Result<Columns> {
        let mut normals = Columns::new(part.set.dim());
        for (_, facet) in self.hull.alive() {
            normals.push(&part.lift(&facet.normal.rounded, &self.units))?;
        }
        Ok(normals)
    }

    /// The unit normals of the facets that the others don't imply within the tolerance.
    ///
    /// These are the vertices of the polar body, so coplanar pieces and slivers go the same way as
    /// points that are not extreme.
    pub fn facets(&self, part: &Part, search: &Search) -> Result<Columns> {
        let Self { hull, .. } = self;
        let (rank, count, center) = (part.rank(), hull.facets.len(), hull.center());
        let spokes = hull.points.select(0..=rank)?;
        let spokes = spokes.mapped(rank, |corner| minus(corner, &center))?;
        // A polar point is given by its products with the spokes, under which the body is round.
        let mut polar = Columns::zeros(rank + 1, count, "the work space")?;
        let mut tolerances = memory::filled(0.0, count, "the work space")?;
        let mut normals = Columns::zeros(part.set.dim(), count, "the facets")?;
        let mut alive = memory::filled(false, count, "the work space")?;
        let mut spoke = vec![0.0; rank];
        for (index, facet) in hull.alive() {
            search.watch.tick()?;
            let normal = &facet.normal.rounded;
            spoke.iter_mut().zip(minus(hull.anchor(facet), &center)).for_each(|(x, own)| *x = own);
            let scale = 1.0 / dot(normal, &spoke);
            polar[index]
                .iter_mut()
                .zip(spokes.iter())
                .for_each(|(y, s)| *y = dot(normal, s) * scale);
            let unit = &mut normals[index];
            part.write_lifted(normal, &self.units, unit);
            let rises = part.coordinates.iter().zip(&spoke).zip(&self.units);
            let height: f64 = rises.map(|((&i, x), u)| unit[i] * (x / RESOLUTION * u)).sum();
            tolerances[index] = prune::polar_tolerance(&search.slack, unit, height);
            alive[index] = true;
        }
        let neighbours = |facet: usize| hull.facets[facet].neighbours.iter();
        normals.select(prune::on_graph(
            &polar,
            self.middles(&spokes)?.as_ref().unwrap_or(&polar),
            alive,
            |facet| tolerances[facet],
            neighbours,
            search.watch,
        )?)
    }

    /// The middle of each facet as a mixture of the spokes, which is the direction in which its polar
    /// point stands out. `None` if doubles can't tell the spokes from dependent ones.
    fn middles(&self, spokes: &Columns) -> Result<Option<Columns>> {
        let (hull, center) = (&self.hull, self.hull.center());
        let Some(edges) = Qr::of(&spokes.edges()?, 0.0)? else { return Ok(None) };
        let mixtures = hull.points.mapped(spokes.len(), |point| {
            let weights = edges.least_squares(&minus(point, &center).collect::<Vec<_>>());
            [-weights.iter().sum::<f64>()].into_iter().chain(weights)
        })?;
        let mut middles = Columns::zeros(spokes.len(), hull.facets.len(), "the work space")?;
        for (middle, facet) in middles.iter_mut().zip(&hull.facets) {
            facet.points.iter().for_each(|&j| add_scaled(middle, 1.0, &mixtures[j as usize]));
        }
        Ok(middles.data().iter().all(|x| x.is_finite()).then_some(middles))
    }
}
