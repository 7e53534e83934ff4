//! Uniform points of a set that is given by rows, without its bounds, its vertices or its faces.
//!
//! The set is center + generators·y, for the y of the unit box that meet the rows. Variables that
//! no row connects are independent, so each block of them is drawn apart: exactly, from an
//! [`envelope`] that it nearly fills, or else by a [walk](row_walk).

mod block;
mod envelope;
mod interior;
mod row_walk;

use crate::cuts::row_set::RowSet;
use crate::kernel::columns::Columns;
use crate::kernel::random::Random;
use crate::kernel::vector::{add_scaled, arg_max_abs};
use crate::kernel::vectorized;
use crate::options::Watch;
use crate::solve::tolerance::Slack;
use crate::{Options, Polytope, Result};
use block::Block;
use envelope::Envelope;
use interior::Interior;

/// Below this many variables, listing the faces is cheap for any rows.
const LEAST_VARIABLES: usize = 4;

enum Method {
    Drawn(Envelope),
    Walked(Interior),
}

pub(crate) struct RowSampler {
    center: Vec<f64>,
    generators: Columns,
    /// The axis of each generator, if each has one of its own.
    axes: Option<Vec<usize>>,
    blocks: Vec<(Block, Method)>,
}

impl RowSampler {
    /// It is `None` for a set without rows, and for one that is flat in a way that no equality states.
    pub fn of(set: &Polytope, tolerance: f64, watch: &Watch) -> Result<Option<Self>> {
        let found = RowSet::of(set)?.filter(|set| set.generators.len() >= LEAST_VARIABLES);
        let Some(found) = found else { return Ok(None) };
        // A set that is thinner than the default tolerance needs the care of the general method.
        let units = Slack::before_cuts(set, tolerance.max(Options::default().tolerance()))?.units;
        let axes = own_axes(&found.generators);
        // The change in each variable that moves the point by a slack.
        let resolutions: Vec<f64> = match &axes {
            Some(axes) => {
                found.generators.iter().zip(axes).map(|(g, &i)| units[i] / g[i].abs()).collect()
            }
            None => {
                let Some(span) = found.span(&units)? else { return Ok(None) };
                span.heights().map(|height| 1.0 / height).collect()
            }
        };
        let (RowSet { center, generators, rows }, mut blocks) = (found, Vec::new());
        for block in Block::all_of(&rows, &resolutions)? {
            let Some(method) = Method::of(&block, watch)? else { return Ok(None) };
            blocks.push((block, method));
        }
        Ok(Some(Self { center, generators, axes, blocks }))
    }

    /// Whether the points are independent and exactly uniform.
    pub fn is_exact(&self) -> bool {
        self.blocks.iter().all(|(_, method)| matches!(method, Method::Drawn(_)))
    }

    /// The dimension of the affine hull.
    pub fn rank(&self) -> usize {
        let rank = |(block, method): &(Block, Method)| match method {
            Method::Drawn(envelope) => envelope.rank(block),
            Method::Walked(interior) => interior.rank(),
        };
        self.blocks.iter().map(rank).sum()
    }

    /// Writes a point to each column of zeros.
    pub fn fill(&self, points: &mut Columns, random: &mut Random, watch: &Watch) -> Result<()> {
        for (block, method) in &self.blocks {
            let mut y = vec![0.0; block.variables.len()];
            match method {
                Method::Drawn(envelope) => {
                    for point in points.iter_mut() {
                        while !envelope.try_point(block, &mut y, random, watch)? {}
                        self.add(point, &block.variables, &y);
                    }
                }
                Method::Walked(interior) => {
                    let mut walk = row_walk::Walk::new(interior, random, watch)?;
                    for point in points.iter_mut() {
                        walk.next_point(block, &mut y, random)?;
                        self.add(point, &block.variables, &y);
                    }
                }
            }
        }
        // The position comes last, so that only one sum is rounded beside it.
        points.iter_mut().for_each(|point| add_scaled(point, 1.0, &self.center));
        Ok(())
    }

    fn add(&self, point: &mut [f64], variables: &[usize], values: &[f64]) {
        vectorized(
            #[inline(always)]
            || {
                for (&j, &y) in variables.iter().zip(values) {
                    match &self.axes {
                        Some(axes) => point[axes[j]] = y * self.generators[j][axes[j]],
                        None => add_scaled(point, y, &self.generators[j]),
                    }
                }
            },
        );
    }
}

impl Method {
    fn of(block: &Block, watch: &Watch) -> Result<Option<Self>> {
        if block.has_hidden_variable() {
            return Ok(None);
        }
        if let Some(envelope) = Envelope::upright(block)
            && envelope.is_filled_by(block, watch)?
        {
            return Ok(Some(Self::Drawn(envelope)));
        }
        let Some(interior) = Interior::of(block, watch)? else { return Ok(None) };
        Ok(Some(match Envelope::around(&interior)? {
            Some(envelope) if envelope.is_filled_by(block, watch)? => Self::Drawn(envelope),
            _ => Self::Walked(interior),
        }))
    }
}

fn own_axes(generators: &Columns) -> Option<Vec<usize>> {
    let mut is_taken = vec![false; generators.dim()];
    let mut axes = Vec::new();
    for generator in generators.iter() {
        let (axis, used) = vectorized(
            #[inline(always)]
            || (arg_max_abs(generator), generator.iter().filter(|&&x| x != 0.0).count()),
        );
        if used > 1 || generator[axis] == 0.0 || std::mem::replace(&mut is_taken[axis], true) {
            return None;
        }
        axes.push(axis);
    }
    Some(axes)
}
