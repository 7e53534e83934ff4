//! Dropping the points that are within a tolerance of the hull of the others.

use crate::kernel::columns::Columns;
use crate::kernel::vector::{dot, max_abs, minus, normalize};
use crate::options::Watch;
use crate::solve::corral::Corral;
use crate::solve::tolerance::Slack;
use crate::{Error, Result, memory};

/// Leaving a facet out may grow the set by at most this share, however thin it is beside its
/// rounding errors. A share near 1 would let a facet go that nothing else stands in for.
const MOST_GROWTH: f64 = 1.0 / 4096.0;

/// The tolerance of a facet as a point of the polar body, given its height over the centre.
pub(super) fn polar_tolerance(slack: &Slack, normal: &[f64], height: f64) -> f64 {
    (0.5 * slack.across(normal, height) / height).min(MOST_GROWTH)
}

/// Points whose hull comes within `distance` of another.
pub(super) struct Cover {
    distance: f64,
    points: Vec<usize>,
}

/// Points that are safe to square, with a bound on their coordinates.
#[derive(Clone, Copy)]
pub(super) struct Cloud<'a> {
    points: &'a Columns,
    size: f64,
    watch: &'a Watch<'a>,
}

impl<'a> Cloud<'a> {
    pub fn new(points: &'a Columns, watch: &'a Watch<'a>) -> Self {
        Self { points, size: max_abs(points.data()).max(f64::MIN_POSITIVE), watch }
    }

    /// Looks for other points that cover one within `tolerance`, starting from a guess at the
    /// direction in which it stands out. `rival` gives the farthest other point in a unit
    /// direction, or `None` to let the point stand.
    pub fn cover(
        self,
        index: usize,
        tolerance: f64,
        guess: &[f64],
        mut rival: impl FnMut(&[f64]) -> Result<Option<usize>>,
    ) -> Result<Option<Cover>> {
        let point = &self.points[index];
        let mut direction = smallvec::SmallVec::<[f64; 12]>::from_slice(guess);
        let mut corral = None;
        let mut widest = f64::NEG_INFINITY;
        loop {
            self.watch.tick()?;
            normalize(&mut direction);
            let Some(other) = rival(&direction)? else { return Ok(None) };
            let other = (other, &self.points[other]);
            widest = widest.max(minus(point, other.1).zip(&direction).map(|(x, c)| x * c).sum());
            if widest > tolerance {
                return Ok(None);
            }
            let corral = corral.get_or_insert_with(|| Corral::new(point.len()));
            let moving = corral.insert(minus(other.1, point).map(|x| x / self.size), other.0)?;
            let distance = corral.distance() * self.size;
            if !moving || distance - widest.max(0.0) <= tolerance / 32.0 {
                let points = corral.members().map(|(_, &point)| point).collect();
                return match distance {
                    _ if distance <= tolerance => Ok(Some(Cover { distance, points })),
                    _ if widest > 0.0 || distance <= 2.0 * tolerance => Ok(None),
                    _ => Err(Error::Numerical("the test for an extreme point stalled".into())),
                };
            }
            direction = corral.residual().iter().map(|x| 0.0 - x).collect();
        }
    }

    /// The points that remain of those `alive`, when each in turn is dropped if the others cover it.
    ///
    /// A point that covers a dropped one inherits its error, so errors never add up beyond an
    /// tolerance. `rival(alive, index, direction)` is the farthest living point other than `index`.
    pub fn prune(
        self,
        guesses: &Columns,
        mut alive: Vec<bool>,
        tolerance: impl Fn(usize) -> f64,
        mut rival: impl FnMut(&[bool], usize, &[f64]) -> Result<Option<usize>>,
    ) -> Result<Vec<usize>> {
        let mut spent = memory::filled(0.0, alive.len(), "the work space")?;
        let mut candidates: Vec<usize> = (0..alive.len()).filter(|&index| alive[index]).collect();
        // The points that cost least go first, or a dear one could use up what they need.
        for most in [0.0625, 0.25, 1.0] {
            for index in std::mem::take(&mut candidates) {
                let rival = |direction: &[f64]| rival(&alive, index, direction);
                let Some(cover) = self.cover(index, tolerance(index), &guesses[index], rival)?
                else {
                    continue;
                };
                let share = spent[index] + cover.distance / tolerance(index);
                if share > most {
                    candidates.push(index);
                    continue;
                }
                alive[index] = false;
                cover.points.into_iter().for_each(|point| spent[point] = share.max(spent[point]));
            }
        }
        Ok((0..alive.len()).filter(|&index| alive[index]).collect())
    }
}

/// [`Cloud::prune`] for the points of a polytope, with `neighbours` that include those by an edge.
pub(super) fn on_graph<'a, I: Iterator<Item = &'a u32>>(
    points: &Columns,
    guesses: &Columns,
    alive: Vec<bool>,
    tolerance: impl Fn(usize) -> f64,
    neighbours: impl Fn(usize) -> I,
    watch: &Watch,
) -> Result<Vec<usize>> {
    let mut seen = memory::filled(0u64, points.len(), "the work space")?;
    let (mut round, mut pending) = (0, Vec::new());
    // The points above any level are connected, so the way to the best living one leads through
    // dropped points that are better still.
    Cloud::new(points, watch).prune(guesses, alive, tolerance, |alive, index, direction| {
        round += 1;
        seen[index] = round;
        let mut best = (None, f64::NEG_INFINITY);
        pending.push((index, f64::INFINITY));
        while let Some((from, value)) = pending.pop() {
            if value < best.1 {
                continue;
            }
            for next in neighbours(from).map(|&next| next as usize) {
                if std::mem::replace(&mut seen[next], round) != round {
                    let value = dot(direction, &points[next]);
                    if !alive[next] {
                        pending.push((next, value));
                    } else if value > best.1 {
                        best = (Some(next), value);
                    }
                }
            }
        }
        Ok(best.0)
    })
}
