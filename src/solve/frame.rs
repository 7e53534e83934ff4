//! The affine hull of a set, found with the support function.

use super::corners::Points;
use super::tolerance::Slack;
use crate::Result;
use crate::kernel::columns::Columns;
use crate::kernel::qr::Qr;
use crate::kernel::vector::{direction_in, dot, max_abs, minus, negated, plus};
use crate::options::Watch;

/// A large simplex of corners, whose affine hull is within half the slack of the whole set.
pub(crate) struct Frame {
    pub corners: Columns,
    /// The direction in which each corner is the support point.
    pub directions: Columns,
    /// The edges from the first corner, in units of slack.
    pub span: Qr,
}

impl Frame {
    /// The coordinates in `axes` must determine the others on the set.
    pub fn of(points: Points, axes: &[usize], slack: &Slack, watch: &Watch) -> Result<Self> {
        let dim = slack.units.len();
        let (corners, directions) = (Columns::new(dim), Columns::new(dim));
        let mut frame = Self { corners, directions, span: Qr::new(dim) };
        while frame.rank() < dim {
            let directions = frame.probes(axes, slack, watch)?;
            if directions.is_empty() {
                break;
            }
            let points = points(&directions)?;
            let mut edges = Columns::new(dim);
            for point in points.iter() {
                if frame.corners.is_empty() {
                    frame.corners.push(point)?;
                    frame.directions.push(&directions[0])?;
                }
                edges.push_entries(slack.offset(point, &frame.corners[0]))?;
            }
            let mut sticks_out = false;
            for edge in edges.iter() {
                watch.tick()?;
                let mut rest = edge.to_vec();
                frame.span.reject(&mut rest);
                sticks_out = sticks_out || max_abs(&rest) > 0.5;
            }
            // A corner that is low over the span tilts it by its rounding errors, so those wait for
            // the next round, which probes for better ones.
            let mut least = None;
            let taken = frame.span.push_farthest(&edges, |height| {
                watch.tick()?;
                Ok(sticks_out && height >= *least.get_or_insert((height / 4.0).max(0.5)))
            })?;
            if taken.is_empty() {
                break;
            }
            for j in taken {
                frame.corners.push(&points[j])?;
                frame.directions.push(&directions[j])?;
            }
        }
        Ok(frame)
    }

    /// Both ways along what is left of each axis outside the span.
    fn probes(&self, axes: &[usize], slack: &Slack, watch: &Watch) -> Result<Columns> {
        let dim = self.corners.dim();
        let mut directions = Columns::with_capacity(dim, 2 * axes.len(), "the work space")?;
        for &i in axes {
            watch.tick()?;
            let mut axis = vec![0.0; dim];
            axis[i] = 1.0;
            self.span.reject(&mut axis);
            if dot(&axis, &axis) > f64::EPSILON {
                let direction = direction_in(&slack.units, axis);
                directions.push(&direction)?;
                directions.push(&negated(&direction))?;
            }
        }
        Ok(directions)
    }

    /// The mean of the corners, which is well inside the set.
    pub fn center(&self) -> Vec<f64> {
        let (first, mut center) = (&self.corners[0], vec![0.0; self.corners.dim()]);
        for corner in self.corners.iter() {
            center
                .iter_mut()
                .zip(minus(corner, first))
                .for_each(|(x, edge)| *x += edge / self.corners.len() as f64);
        }
        plus(&center, first).collect()
    }

    /// The dimension of the affine hull.
    pub fn rank(&self) -> usize {
        self.span.rank()
    }

    /// As many coordinates as the rank, in order, which determine the others best.
    pub fn coordinates(&self) -> Result<Vec<usize>> {
        determining(&self.span)
    }
}

/// As many coordinates as a span has dimensions, in order, which determine the others on it best.
pub(crate) fn determining(span: &Qr) -> Result<Vec<usize>> {
    let (dim, rank) = (span.basis().dim(), span.rank());
    if rank == 0 || rank == dim {
        return Ok((0..rank).collect());
    }
    let rows = span.basis().transposed()?;
    let mut chosen = Qr::new(rank).push_farthest(&rows, |_| Ok(true))?;
    chosen.sort_unstable();
    Ok(chosen)
}
