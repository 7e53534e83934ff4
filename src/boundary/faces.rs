//! Which vertices lie on which facet.

use super::facets::{self, Listing};
use super::{Search, vertices};
use crate::kernel::columns::Columns;
use crate::kernel::dots::dots;
use crate::kernel::vector::{arg_max, divided, dot, minus, weighted_size};
use crate::solve::tolerance::COARSE;
use crate::{Options, Polytope, Result, memory};
use ndarray::Array2;

/// A vertex that is on a facet is no lower than this share of the set's width across it, however
/// thin the set is beside its slack.
const DEEPEST: f64 = 1.0 / 64.0;

/// The vertices of a set, and those on each of its facets.
#[derive(Clone, Debug, PartialEq)]
pub struct Faces {
    /// As from [`Polytope::vertices`].
    pub vertices: Array2<f64>,
    /// For each row of [`Polytope::halfspaces`], the columns of `vertices` on it. For a set of three
    /// dimensions they go round it, which for d = 3 is counter-clockwise from outside. A cap is no
    /// facet, and has just one vertex that it touches.
    pub facets: Vec<Vec<usize>>,
}

impl Polytope {
    /// The vertices, and which of them lie on each facet within the tolerance.
    ///
    /// # Errors
    ///
    /// [`Limit`](crate::Error) if the list is above the memory limit. `Numerical` if rounding hides the
    /// boundary.
    pub fn faces(&self, options: &Options) -> Result<Faces> {
        let watch = options.start()?;
        let set = &self.for_listing(&watch)?;
        let search = &Search::new(set, options.tolerance(), &watch)?;
        let points = vertices::list(set, search)?;
        let Listing { rows, facet_count, whole, .. } = facets::list(set, search)?;
        let (rank, widths) = (whole.rank(), search.slack.widths().collect::<Vec<_>>());
        let edges = points.mapped(self.dim(), |point| minus(point, &points[0]))?;
        let (mut heights, mut facets, mut count) =
            (memory::filled(0.0, points.len(), "the work space")?, Vec::new(), 0);
        for (index, normal) in rows.normals.iter().enumerate() {
            watch.tick()?;
            dots(normal, std::iter::once(edges.data()), &mut heights)?;
            if index >= facet_count {
                facets.push(vec![arg_max(heights.iter().copied()).0]);
                continue;
            }
            let (top, bottom) = heights
                .iter()
                .fold((0.0f64, 0.0f64), |(top, bottom), &x| (top.max(x), bottom.min(x)));
            let least = top - search.slack.along(normal).min(DEEPEST * (top - bottom));
            let mut on: Vec<usize> = (0..points.len()).filter(|&j| heights[j] >= least).collect();
            // The tolerance may have left one of its vertices out of the list. The next stands in for it
            // if that is near the plane. Otherwise two of them have become one, which then comes twice.
            let near = least - COARSE * weighted_size(normal, &widths);
            while on.len() < rank.min(points.len()) {
                let others = (0..points.len())
                    .map(|j| if on.contains(&j) { f64::NEG_INFINITY } else { heights[j] });
                let (next, height) = arg_max(others);
                on.push(if height >= near { next } else { on[0] });
            }
            if let [x, y, z] = whole.coordinates[..] {
                let below = arg_max(heights.iter().map(|height| -height)).0;
                let scaled = |j: usize| -> Vec<f64> {
                    divided(edges[j].iter().copied(), &search.slack.units).collect()
                };
                let place = |j: usize| {
                    let all = scaled(j);
                    [x, y, z].map(|i| all[i])
                };
                go_round(&mut on, place, place(below));
            }
            count += on.len() + 3;
            search.check(8.0 * count as f64, "the faces")?;
            facets.push(on);
        }
        Ok(Faces { vertices: points.into_array(), facets })
    }
}

/// Orders the corners of a polygon in space, counter-clockwise as seen from the side that `inner` is not on.
fn go_round(corners: &mut [usize], place: impl Fn(usize) -> [f64; 3], inner: [f64; 3]) {
    let cross = |a: &[f64], b: &[f64]| {
        [0, 1, 2].map(|i| a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3])
    };
    let middle =
        [0, 1, 2].map(|i| corners.iter().map(|&j| place(j)[i]).sum::<f64>() / corners.len() as f64);
    let spoke = |j: usize| -> Vec<f64> { minus(&place(j), &middle).collect() };
    let spokes = Columns::from_data(3, corners.iter().flat_map(|&j| spoke(j)).collect());
    let first = &spokes[arg_max(spokes.iter().map(|spoke| dot(spoke, spoke))).0];
    let normal = spokes
        .iter()
        .map(|spoke| cross(first, spoke))
        .max_by(|a, b| dot(a, a).total_cmp(&dot(b, b)));
    let normal = normal.expect("a facet has corners");
    let outward = dot(&normal, &minus(&middle, &inner).collect::<Vec<_>>()).signum();
    let mut across = cross(&normal, first).map(|x| outward * x);
    crate::kernel::vector::normalize(&mut across);
    let angle = |j: usize| {
        (dot(&spoke(j), &across) * dot(first, first).sqrt()).atan2(dot(&spoke(j), first))
    };
    corners.sort_by(|&a, &b| angle(a).total_cmp(&angle(b)));
}
