//! The volume of a set.

use super::Search;
use super::cut_sets::Listed;
use super::facets::normals::independent;
use super::hull::grow::Grown;
use super::hull::incremental::{Indices, intersection};
use super::hull::lattice::RESOLUTION;
use super::parts::Part;
use super::polygon::Polygon;
use super::zonotope::Zonotope;
use crate::kernel::columns::Columns;
use crate::kernel::long_product::LongProduct;
use crate::kernel::vector::{add_scaled, dot, minus, normalize};
use crate::{Options, Polytope, Result, input};
use rustc_hash::FxHashMap;
use std::rc::Rc;

impl Polytope {
    /// The d-dimensional volume, which is 0 for a set that is flat within the tolerance.
    pub fn volume(&self, options: &Options) -> Result<f64> {
        let watch = options.start()?;
        let search = &Search::new(self, options.tolerance(), &watch)?;
        let whole = Part::new(self.clone(), search)?;
        if whole.rank() < self.dim() {
            return Ok(0.0);
        }
        let volume = match whole.split(search)? {
            None if self.is_cut() => of_cut(&whole, search)?,
            None => of_part(&whole, search)?,
            Some(parts) => {
                // Each part is measured in parallelotopes of its own frame.
                let mut volume = spanned(&whole, &Part::edges_of(&parts)?, search)?;
                for part in parts.iter().filter(|part| part.rank() > 0) {
                    let frame = spanned(part, &part.frame.corners.edges()?, search)?;
                    volume = volume.times(of_part(part, search)?.over(frame));
                }
                volume
            }
        };
        input::no_overflow("the volume", [&volume.value()])?;
        Ok(volume.value())
    }
}

/// The volume of a cut set that is not flat.
fn of_cut(part: &Part, search: &Search) -> Result<LongProduct> {
    let (set, vertices, on_rows) = match Listed::of(part, search)? {
        Listed::Vertices { set, vertices, on_rows } => (set, vertices, on_rows),
        corners => {
            let chain = Part::new(corners.into_chain()?, search)?;
            let is_flat = chain.rank() < part.rank();
            return if is_flat { Ok(LongProduct::of([0.0])) } else { of_part(&chain, search) };
        }
    };
    let all: Indices = (0..vertices.len() as u32).collect();
    let mut faces = Faces { points: vertices, known: FxHashMap::default(), search };
    let size = faces.measure(&all, part.rank(), &mut on_rows.iter())?.size;
    Ok(spanned(part, &set.generators, search)?
        .times(LongProduct::of([size]))
        .over(factorial(part.rank())))
}

fn factorial(count: usize) -> LongProduct {
    LongProduct::of((1..=count).map(|k| k as f64))
}

/// The volume of a part's shadow on its coordinates.
fn of_part(part: &Part, search: &Search) -> Result<LongProduct> {
    let factorial = factorial(part.rank());
    match part.rank() {
        2 => Ok(LongProduct::of(Polygon::of(part, search)?.area())),
        _ if let Some(corners) = part.simplex(search)? => {
            Ok(spanned(part, &corners.edges()?, search)?.over(factorial))
        }
        _ if let Some(zonotope) = Zonotope::of(part, search)? => zonotope.volume(),
        _ => {
            let Grown { hull, units, .. } = Grown::of(part, search)?;
            let points =
                hull.points.mapped(part.rank(), |point| point.iter().map(|x| x / RESOLUTION))?;
            let mut faces = Faces { points, known: FxHashMap::default(), search };
            let mut sum = 0.0;
            // The first point may have ceased to be a vertex, but it is still in the hull.
            for (_, facet) in hull.alive().filter(|(_, facet)| facet.points[0] != 0) {
                let others =
                    facet.neighbours.iter().map(|&other| &hull.facets[other as usize].points);
                search.watch.tick()?;
                sum += faces
                    .measure(&facet.points, part.rank() - 1, &mut others.into_iter())?
                    .cone(&faces.points[0])
                    .0;
            }
            Ok(LongProduct::of(units.into_iter().chain([sum])).over(factorial))
        }
    }
}

/// The volume of the shadow of the parallelotope that some edges span.
fn spanned(part: &Part, edges: &Columns, search: &Search) -> Result<LongProduct> {
    let units = part.units(&search.slack);
    Ok(LongProduct::of(independent(&part.shadow(edges, &units)?)?.heights().chain(units)))
}

/// A face of dimension k.
struct Measured {
    /// k! times its volume.
    size: f64,
    origin: Vec<f64>,
    /// An orthonormal basis of its directions.
    basis: Vec<f64>,
}

impl Measured {
    /// The size of the cone over the face, and the unit direction from the face to the apex.
    fn cone(&self, apex: &[f64]) -> (f64, Vec<f64>) {
        let mut rest: Vec<f64> = minus(apex, &self.origin).collect();
        for q in self.basis.chunks_exact(apex.len()).chain(self.basis.chunks_exact(apex.len())) {
            let along = dot(q, &rest);
            add_scaled(&mut rest, -along, q);
        }
        (self.size * normalize(&mut rest), rest)
    }
}

/// Measures each face as the cones from its first point over its own facets, once.
struct Faces<'a> {
    points: Columns,
    known: FxHashMap<Indices, Rc<Measured>>,
    search: &'a Search<'a>,
}

impl Faces<'_> {
    /// `siblings` are faces of the same dimension, among which are all the face's neighbours. The
    /// recursion is no deeper than the dimension of a hull that could be held.
    fn measure(
        &mut self,
        face: &Indices,
        dim: usize,
        siblings: &mut dyn Iterator<Item = &Indices>,
    ) -> Result<Rc<Measured>> {
        self.search.watch.tick()?;
        let apex = self.points[face[0] as usize].to_vec();
        if face.len() == dim + 1 {
            let mut simplex = Measured { size: 1.0, origin: apex, basis: Vec::new() };
            for &corner in &face[1..] {
                let (size, direction) = simplex.cone(&self.points[corner as usize]);
                simplex.size = size;
                simplex.basis.extend(direction);
            }
            return Ok(Rc::new(simplex));
        }
        if let Some(known) = self.known.get(face) {
            return Ok(known.clone());
        }
        let facets = maximal(siblings.map(|other| intersection(face, other)), face.len(), dim);
        let mut measured = Measured { size: 0.0, origin: apex, basis: Vec::new() };
        let mut largest = 0.0;
        for facet in facets.iter().filter(|facet| facet[0] != face[0]) {
            let base = self.measure(facet, dim - 1, &mut facets.iter())?;
            let (size, direction) = base.cone(&measured.origin);
            measured.size += size;
            // The largest cone has the most accurate directions.
            if size >= largest {
                (largest, measured.basis) = (size, [&base.basis[..], &direction].concat());
            }
        }
        let bytes = 128 + 8 * self.points.dim() * self.points.dim();
        self.search.check((self.known.len() * bytes) as f64, "the faces")?;
        Ok(self.known.entry(face.clone()).or_insert(Rc::new(measured)).clone())
    }
}

/// The facets of a face with `count` points: the largest of its proper intersections.
fn maximal(candidates: impl Iterator<Item = Indices>, count: usize, dim: usize) -> Vec<Indices> {
    let mut candidates: Vec<Indices> =
        candidates.filter(|c| (dim..count).contains(&c.len())).collect();
    candidates.sort_by_key(|candidate| std::cmp::Reverse(candidate.len()));
    let mut facets: Vec<Indices> = Vec::new();
    for candidate in candidates {
        if !facets
            .iter()
            .any(|facet| candidate.iter().all(|point| facet.binary_search(point).is_ok()))
        {
            facets.push(candidate);
        }
    }
    facets
}
