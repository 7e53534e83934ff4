//! The facets of a cut set P = { x : (x, 0) ∈ Q }, as those of Q that cross the section.
//!
//! Linear programs round P's corners, so their hull splits each facet into simplices: some hundred
//! for a face of a cube. Q has no cuts, and its facets come whole.

use crate::boundary::Search;
use crate::boundary::hull::incremental::facet_bytes;
use crate::boundary::parts::{Part, independent};
use crate::boundary::prune::{Cloud, polar_tolerance};
use crate::boundary::zonotope::subset_count;
use crate::cuts::oracle;
use crate::kernel::columns::Columns;
use crate::kernel::vector::{add_scaled, divided, dot, minus, normalize};
use crate::kernel::vectorized;
use crate::solve::tolerance::Slack;
use crate::{Polytope, Result, memory};

const WHAT: &str = "the work space";
/// Below this rank, a facet falls into only as many pieces as it has corners.
const LEAST_RANK: usize = 4;
/// With more constraints, finding Q's affine hull takes as long as a small hull of corners.
const MOST_CONSTRAINTS: usize = 64;
/// A hull gets about this many times dearer with each dimension.
const DEARER: f64 = 8.0;
/// So one of Q may have only this many more.
const MOST_EXTRA_RANK: usize = 2;
/// Q gets this share of the tolerance, as a section magnifies errors by Q's width over its depth.
const FINER: f64 = 1.0 / 4096.0;
/// Q's errors may grow the set by this share of the slack.
const ALLOWANCE: f64 = 0.25;
/// A point counts as on a plane within this share of the plane's height, far above any rounding that
/// the slack leaves out. Too large a share costs only time.
const NEAR: f64 = 1e-6;
/// The points whose products are taken at once.
const STRIP: usize = 16;
/// The facets that a hull is taken to have before anything is known of it.
const FEW_FACETS: f64 = 1024.0;

/// Q, on the coordinates that describe P followed by the constraints.
pub(super) struct Uncut<'a> {
    pub whole: Part,
    pub parts: Option<Vec<Part>>,
    pub search: Search<'a>,
    /// The size of a hull of P's corners that takes about as long as Q's facets do at the least.
    pub bytes: f64,
}

impl<'a> Uncut<'a> {
    /// `None` if its facets are too dear or too coarse to stand for those of the part.
    pub fn of(part: &Part, search: &Search<'a>) -> Result<Option<Self>> {
        let (dim, rank, count) = (part.set.dim(), part.rank(), part.set.constraint_count());
        if rank < LEAST_RANK || count > MOST_CONSTRAINTS {
            return Ok(None);
        }
        let kept: Vec<usize> = part.coordinates.iter().copied().chain(dim..dim + count).collect();
        let pick = |all: &[f64], own: &mut [f64]| {
            own.iter_mut().zip(&kept).for_each(|(x, &i)| *x = all[i]);
        };
        let (set, mut magnitudes) = (part.set.uncut()?, vec![0.0; kept.len()]);
        let packed = set.packed()?;
        pick(set.magnitudes(&packed)?, &mut magnitudes);
        let set =
            Polytope::from_packed(packed.rewritten(kept.len(), pick)?)?.inheriting(&magnitudes)?;
        let slack = Slack::before_cuts(&set, FINER * search.slack.tolerance)?;
        if ALLOWANCE * slack.span() < kept.len() as f64 * search.slack.span() {
            return Ok(None);
        }
        let search = Search { slack, ..*search };
        let whole = Part::new(set, &search)?;
        if whole.rank() < kept.len() {
            return Ok(None);
        }
        let (parts, mut facets) = (whole.split(&search)?, 0.0);
        for own in parts.as_deref().unwrap_or(std::slice::from_ref(&whole)) {
            facets += match own.rank() {
                0 | 1 => 0.0,
                size if own.packed.sums_zonotopes() => subset_count(own.set.basis_count(), size),
                size if size <= rank + MOST_EXTRA_RANK => {
                    FEW_FACETS * DEARER.powi(size.saturating_sub(rank) as i32)
                }
                _ => return Ok(None),
            };
        }
        let bytes = (facets + kept.len() as f64) * facet_bytes(rank);
        Ok(Some(Self { whole, parts, search, bytes }))
    }

    /// The rows that Q's facets make in the section, without those that pass the part by. It is
    /// `None` if the section only grazes Q.
    pub fn crossing(
        &self,
        normals: &Columns,
        part: &Part,
        search: &Search,
    ) -> Result<Option<Supporting>> {
        let (rank, center, span) = (part.rank(), part.frame.center(), search.slack.span());
        let inner: Vec<f64> = part.coordinates.iter().map(|&i| center[i]).collect();
        let mut depths = oracle::values(&self.whole.packed, normals.data(), search.watch)?;
        let mut directions = Columns::zeros(part.set.dim(), normals.len(), WHAT)?;
        for ((normal, depth), unit) in normals.iter().zip(&mut depths).zip(directions.iter_mut()) {
            search.watch.tick()?;
            *depth -= dot(&normal[..rank], &inner);
            // The facets hold Q and lie within its slack. So if that is a small share of each one's
            // depth, they lie in Q scaled about the centre by that share, and so do their sections.
            if self.search.slack.along(normal) * span >= ALLOWANCE * *depth {
                return Ok(None);
            }
            part.coordinates.iter().zip(normal).for_each(|(&i, &x)| unit[i] = x);
            *depth /= normalize(unit);
        }
        let (values, points) =
            oracle::values_and_points(&part.packed, directions.data(), search.watch)?;
        let height = |j: usize| values[j] - dot(&directions[j], &center);
        let touching: Vec<usize> = (0..normals.len())
            .filter(|&j| depths[j] <= (1.0 + NEAR + 1.0 / span) * height(j))
            .collect();
        Ok(Some(Supporting {
            normals: directions.select(touching.iter().copied())?,
            points: points.select(touching.iter().copied())?,
            heights: touching.into_iter().map(height).collect(),
        }))
    }
}

/// Rows that support a set, and among which are all its facets.
pub(super) struct Supporting {
    pub normals: Columns,
    /// A point of the set on each.
    points: Columns,
    /// Over the centre of the set's frame.
    heights: Vec<f64>,
}

impl Supporting {
    /// The normals of those that the others don't imply within the tolerance, which are the vertices
    /// of the polar body. Each takes a few passes over all the others.
    pub fn facets(&self, part: &Part, search: &Search) -> Result<Columns> {
        let (rank, center, units) = (part.rank(), part.frame.center(), part.units(&search.slack));
        let (corners, count) = (&part.frame.corners, self.normals.len());
        let spokes = corners.mapped(center.len(), |corner| minus(corner, &center))?;
        let mut polar = self.normals.mapped(rank + 1, |c| spokes.iter().map(|s| dot(c, s)))?;
        for (point, height) in polar.iter_mut().zip(&self.heights) {
            point.iter_mut().for_each(|y| *y /= height);
        }
        let strips = Strips::of(&polar)?;

        // A polar point stands out toward the middle of its facet, as a mixture of the spokes.
        let edges = independent(&part.shadow(&corners.edges()?, &units)?)?;
        let mut middles = Columns::zeros(rank + 1, count, WHAT)?;
        for point in self.points.iter() {
            search.watch.tick()?;
            let offset = part.coordinates.iter().map(|&i| point[i] - center[i]);
            let mut mixture = edges.least_squares(&divided(offset, &units).collect::<Vec<_>>());
            mixture.insert(0, -mixture.iter().sum::<f64>());
            strips.above(&mixture, 1.0 - NEAR, |j, _| {
                add_scaled(&mut middles[j], 1.0, &mixture);
                1.0 - NEAR
            });
        }
        let tolerance =
            |j: usize| polar_tolerance(&search.slack, &self.normals[j], self.heights[j]);
        let rival = |alive: &[bool], own: usize, direction: &[f64]| {
            let mut best = (None, f64::NEG_INFINITY);
            strips.above(direction, best.1, |j, product| {
                if alive[j] && j != own {
                    best = (Some(j), product);
                }
                best.1
            });
            Ok(best.0)
        };
        let (cloud, alive) = (Cloud::new(&polar, search.watch), memory::filled(true, count, WHAT)?);
        self.normals.select(cloud.prune(&middles, alive, tolerance, rival)?)
    }
}

/// Points in strips, a coordinate at a time.
struct Strips {
    entries: Vec<[f64; STRIP]>,
    count: usize,
}

impl Strips {
    fn of(points: &Columns) -> Result<Self> {
        let (dim, count) = (points.dim(), points.len());
        let mut entries = memory::filled([0.0; STRIP], count.div_ceil(STRIP) * dim, WHAT)?;
        for (j, point) in points.iter().enumerate() {
            entries[j / STRIP * dim..]
                .iter_mut()
                .zip(point)
                .for_each(|(row, x)| row[j % STRIP] = *x);
        }
        Ok(Self { entries, count })
    }

    /// Calls `visit(index, product)` for each point that is above a level, and takes the next level from it.
    fn above(&self, direction: &[f64], mut level: f64, mut visit: impl FnMut(usize, f64) -> f64) {
        vectorized(
            #[inline(always)]
            || {
                for (first, strip) in
                    (0..).step_by(STRIP).zip(self.entries.chunks_exact(direction.len()))
                {
                    let mut products = [0.0; STRIP];
                    for (c, row) in direction.iter().zip(strip) {
                        for lane in 0..STRIP {
                            products[lane] += c * row[lane];
                        }
                    }
                    if products.iter().fold(false, |any, &product| any | (product > level)) {
                        for (j, product) in (first..self.count).zip(products) {
                            if product > level {
                                level = visit(j, product);
                            }
                        }
                    }
                }
            },
        );
    }
}
