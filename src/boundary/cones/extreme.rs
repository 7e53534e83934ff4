//! Vertices without facets, by testing each corner against the others.

use super::sums::{self, Sums};
use super::too_many;
use crate::boundary::Search;
use crate::boundary::parts::Part;
use crate::boundary::point_lists::fold_points;
use crate::boundary::prune::Cloud;
use crate::kernel::columns::Columns;
use crate::kernel::dots::dots;
use crate::kernel::vector::{add_scaled, arg_max, dot, minus, norm};
use crate::options::Watch;
use crate::polytope::packed::indexed::Indexed;
use crate::polytope::packed::steps::Step;
use crate::solve::tolerance::Slack;
use crate::{Result, memory};

/// The share of the slack that a point must stand out by.
const ALLOWANCE: f64 = 0.25;

/// The vertices of a part, from the leaves up.
pub(in crate::boundary) fn vertices(part: &Part, search: &Search) -> Result<Columns> {
    let (packed, coordinates, watch) = (&part.packed, &part.coordinates[..], search.watch);
    let thin = |points: Columns, slack: &Slack| {
        points.select(indices(&scaled(&points, coordinates, slack)?, watch)?)
    };
    if part.set.is_chain() {
        return thin(Indexed::new(packed)?.chain_points(packed.root())?, &search.slack);
    }
    too_many::check(part, 8.0 * (part.set.dim() + part.rank()) as f64, search)?;
    let (fine, mut last) = (search.slack.shared_by(packed.steps().len()), None);
    let points = fold_points(
        packed,
        search,
        |points| thin(points, &fine),
        |terms| {
            let Sums { points, directions, margins } = sums::sums(terms, part, search)?;
            last = Some((directions, margins));
            Ok(points)
        },
    )?;
    match (packed.steps()[packed.root()], last) {
        (Step::Sum(..) | Step::Zonotope(_), Some((directions, margins))) => {
            let scaled = scaled(&points, coordinates, &search.slack)?;
            points.select(pruned(&scaled, &directions, |index| margins[index] > ALLOWANCE, watch)?)
        }
        _ => thin(points, &search.slack),
    }
}

/// The vertices among points that are each 1 above the others in a direction, in units of slack.
pub(in crate::boundary) fn standing_out(
    points: Columns,
    outward: &Columns,
    search: &Search,
) -> Result<Columns> {
    let scaled = scaled(&points, &Vec::from_iter(0..points.dim()), &search.slack)?;
    let is_sure = |index: usize| ALLOWANCE * norm(&outward[index]) < 1.0;
    points.select(pruned(&scaled, outward, is_sure, search.watch)?)
}

/// Points in some of their coordinates, relative to the first and in units of slack.
fn scaled(points: &Columns, coordinates: &[usize], slack: &Slack) -> Result<Columns> {
    points.mapped(coordinates.len(), |x| {
        coordinates.iter().map(|&i| (x[i] - points[0][i]) / slack.units[i])
    })
}

/// The products of points with a direction, in a buffer that is reused.
fn products<'a>(
    points: &Columns,
    direction: &[f64],
    buffer: &'a mut Vec<f64>,
) -> Result<&'a [f64]> {
    memory::reserve(buffer, points.len().saturating_sub(buffer.len()), "the work space")?;
    buffer.resize(points.len().max(buffer.len()), 0.0);
    dots(direction, std::iter::once(points.data()), &mut buffer[..points.len()])?;
    Ok(&buffer[..points.len()])
}

/// The points that remain when each that is not `sure` is tested against all the others.
fn pruned(
    points: &Columns,
    guesses: &Columns,
    sure: impl Fn(usize) -> bool,
    watch: &Watch,
) -> Result<Vec<usize>> {
    let mut buffer = Vec::new();
    Cloud::new(points, watch).prune(
        guesses,
        vec![true; points.len()],
        |_| ALLOWANCE,
        |alive, index, direction| {
            if sure(index) {
                return Ok(None);
            }
            let values = products(points, direction, &mut buffer)?.iter().enumerate();
            let (best, value) =
                arg_max(values.map(
                    |(j, &value)| if alive[j] && j != index { value } else { f64::NEG_INFINITY },
                ));
            Ok(value.is_finite().then_some(best))
        },
    )
}

/// The extreme points among some, in order.
///
/// This is Clarkson's method. A point is tested against the extreme points found so far. If it is
/// outside their hull, the separating direction finds a new one. That is O(n·v) and not O(n²).
fn indices(points: &Columns, watch: &Watch) -> Result<Vec<usize>> {
    let (dim, count) = (points.dim(), points.len());
    let mut mean = vec![0.0; dim];
    points.iter().for_each(|point| add_scaled(&mut mean, 1.0 / count as f64, point));
    let mut found = Found {
        indices: Vec::new(),
        points: Columns::new(dim),
        directions: Columns::new(dim),
        has: memory::filled(false, count, "the work space")?,
    };
    let (cloud, mut buffer) = (Cloud::new(points, watch), Vec::new());
    for index in 0..count {
        if found.has[index] {
            continue;
        }
        let guess: Vec<f64> = minus(&points[index], &mean).collect();
        let cover = cloud.cover(index, ALLOWANCE, &guess, |direction| {
            let (best, value) =
                arg_max(products(&found.points, direction, &mut buffer)?.iter().copied());
            if dot(direction, &points[index]) - value <= ALLOWANCE / 2.0 {
                return Ok(Some(found.indices[best]));
            }
            let best = arg_max(products(points, direction, &mut buffer)?.iter().copied()).0;
            found.add(best, &points[best], direction)?;
            Ok((best != index).then_some(best))
        })?;
        if cover.is_none() {
            found.add(index, &points[index], &guess)?;
        }
    }
    // A tie may have brought in a point in the middle of a face.
    let kept = pruned(&found.points, &found.directions, |_| false, watch)?;
    let mut kept: Vec<usize> = kept.into_iter().map(|j| found.indices[j]).collect();
    kept.sort_unstable();
    Ok(kept)
}

/// The points that have been the farthest in some direction.
struct Found {
    indices: Vec<usize>,
    points: Columns,
    directions: Columns,
    has: Vec<bool>,
}

impl Found {
    fn add(&mut self, index: usize, point: &[f64], direction: &[f64]) -> Result<()> {
        if std::mem::replace(&mut self.has[index], true) {
            return Ok(());
        }
        self.indices.push(index);
        self.points.push(point)?;
        self.directions.push(direction)
    }
}
