//! A part of a set, taken apart so far that its volume, its centre of mass and uniform points follow.

use super::triangulation::{Faces, Shape};
use crate::Result;
use crate::boundary::Search;
use crate::boundary::cut_sets::{Found, Listed};
use crate::boundary::hull::grow::Grown;
use crate::boundary::hull::incremental::Indices;
use crate::boundary::hull::lattice::RESOLUTION;
use crate::boundary::parts::{Part, independent};
use crate::boundary::polar;
use crate::boundary::polygon::Polygon;
use crate::boundary::zonotope::Zonotope;
use crate::kernel::columns::Columns;
use crate::kernel::long_product::LongProduct;
use crate::kernel::random::Random;
use crate::kernel::vector::{add_scaled, minus};
use std::rc::Rc;

pub(super) enum Solid<'a> {
    Simplices { corners: Columns, shape: Rc<Shape>, rank: usize, volume: LongProduct },
    Tiles(Zonotope<'a>),
}

impl<'a> Solid<'a> {
    pub fn of(part: &'a Part, search: &'a Search) -> Result<Self> {
        if part.set.is_cut() {
            return Self::of_cut(part, search);
        }
        Zonotope::of(part, search)?
            .map_or_else(|| Self::of_corners(part, search), |zonotope| Ok(Self::Tiles(zonotope)))
    }

    /// `size` is rank! times the volume of the part's shadow on its coordinates.
    fn simplices(corners: Columns, shape: Rc<Shape>, rank: usize, size: LongProduct) -> Self {
        Self::Simplices {
            corners,
            shape,
            rank,
            volume: size.over(LongProduct::of((1..=rank).map(|k| k as f64))),
        }
    }

    fn of_corners(part: &Part, search: &Search) -> Result<Self> {
        let (rank, mut bases) = (part.rank(), Vec::new());
        if let Some(corners) = part.simplex(search)? {
            let size = if rank == 0 {
                LongProduct::of([])
            } else {
                spanned(part, &corners.edges()?, search)?
            };
            return Ok(Self::simplices(
                corners,
                Shape::Simplex((0..=rank as u32).collect()).into(),
                rank,
                size,
            ));
        }
        let (corners, units) = if rank == 2 {
            let polygon = Polygon::of(part, search)?;
            for (size, j) in polygon.triangles().zip(0..) {
                bases.push((
                    Shape::size(&bases) + size,
                    Shape::Simplex([j, j + 1].into_iter().collect()).into(),
                ));
            }
            (polygon.points, polygon.units)
        } else {
            let Grown { hull, corners, units } = Grown::of(part, search)?;
            let mut faces = Faces::new(
                hull.points.mapped(rank, |point| point.iter().map(|x| x / RESOLUTION))?,
                search,
            );
            // The first point may have ceased to be a vertex, but it is still in the hull.
            for (_, facet) in hull.alive().filter(|(_, facet)| facet.points[0] != 0) {
                let mut others =
                    facet.neighbours.iter().map(|&other| &hull.facets[other as usize].points);
                let base = faces.measure(&facet.points, rank - 1, &mut others)?;
                bases.push((
                    Shape::size(&bases) + base.cone(&faces.points[0]).0,
                    base.shape.clone(),
                ));
            }
            (corners, units)
        };
        let size = LongProduct::of(units.into_iter().chain([Shape::size(&bases)]));
        Ok(Self::simplices(corners, Shape::Cones(0, bases).into(), rank, size))
    }

    fn of_cut(part: &Part, search: &Search) -> Result<Self> {
        let listed = polar::corners(part, search)?;
        let Listed::Vertices { set, found: Found { vertices, on_rows, .. } } = &listed else {
            return Self::of_corners(&Part::new(listed.into_chain()?, search)?, search);
        };
        let all: Indices = (0..vertices.len() as u32).collect();
        let whole =
            Faces::new(vertices.clone(), search).measure(&all, part.rank(), &mut on_rows.iter())?;
        // The size of a flat set is not asked for.
        let is_solid = part.rank() == set.generators.len();
        let scale =
            if is_solid { spanned(part, &set.generators, search)? } else { LongProduct::of([0.0]) };
        Ok(Self::simplices(
            listed.into_points()?,
            whole.shape.clone(),
            part.rank(),
            scale.times(LongProduct::of([whole.size])),
        ))
    }

    /// The volume of the part's shadow on its coordinates, or 0 if it has proved flatter than `rank`.
    pub fn volume(&self, rank: usize) -> Result<LongProduct> {
        match self {
            Self::Simplices { volume, rank: own, .. } => {
                Ok(if *own == rank { *volume } else { LongProduct::of([0.0]) })
            }
            Self::Tiles(zonotope) => zonotope.volume(),
        }
    }

    pub fn centroid(&self) -> Vec<f64> {
        match self {
            Self::Simplices { corners, shape, rank, .. } => {
                let mut centroid = shape.centroid(*rank, corners, &mut Default::default());
                add_scaled(&mut centroid, 1.0, &corners[0]);
                centroid
            }
            Self::Tiles(zonotope) => zonotope.center.clone(),
        }
    }

    /// Independent uniform points.
    pub fn sample(&self, count: usize, random: &mut Random, search: &Search) -> Result<Columns> {
        let (corners, shape) = match self {
            Self::Simplices { corners, shape, .. } => (corners, shape),
            Self::Tiles(zonotope) => return zonotope.sample(count, random),
        };
        let mut points = Columns::zeros(corners.dim(), count, "the sample")?;
        for (index, point) in points.iter_mut().enumerate() {
            search.watch.tick_at(index)?;
            let picked = shape.pick(random);
            let weights: Vec<f64> = picked.iter().map(|_| random.exponential()).collect();
            let (total, first) = (weights.iter().sum::<f64>(), &corners[picked[0] as usize]);
            for (&corner, weight) in picked.iter().zip(weights) {
                point
                    .iter_mut()
                    .zip(minus(&corners[corner as usize], first))
                    .for_each(|(x, edge)| *x += weight / total * edge);
            }
            add_scaled(point, 1.0, first);
        }
        Ok(points)
    }
}

/// The volume of the shadow of the parallelotope that some edges span.
pub(super) fn spanned(part: &Part, edges: &Columns, search: &Search) -> Result<LongProduct> {
    let units = part.units(&search.slack);
    Ok(LongProduct::of(independent(&part.shadow(edges, &units)?)?.heights().chain(units)))
}
