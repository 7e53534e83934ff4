//! The vertices of a Minkowski sum, by their normal cones.
//!
//! One vertex from each summand adds up to a vertex exactly if some direction prefers each of them
//! to all others of its summand. That test doesn't grow with the number of vertices found, and a
//! choice that fails it fails with any further summands, so the search backtracks at once.

use crate::Result;
use crate::boundary::Search;
use crate::boundary::parts::Part;
use crate::boundary::point_lists::Terms;
use crate::kernel::columns::Columns;
use crate::kernel::vector::{Total, arg_max, dot, normalize};
use crate::solve::corral::Corral;

/// The vertices, and some that stand out only by rounding. Directions and margins are in the
/// part's coordinates and in units of slack.
pub(in crate::boundary) struct Sums {
    pub points: Columns,
    /// A unit direction in which each point is the farthest.
    pub directions: Columns,
    /// By how much it leads every other corner in that direction.
    pub margins: Vec<f64>,
}

/// A choice for the summands so far.
struct Level {
    /// The vertex of this level's summand that is tried next.
    next: usize,
    /// The number of edges that the levels before have added.
    edges: usize,
    /// A direction that prefers their choices.
    direction: Vec<f64>,
}

pub(in crate::boundary) fn sums(terms: &Terms, part: &Part, search: &Search) -> Result<Sums> {
    let (dim, rank) = (part.set.dim(), part.rank());
    let mut found =
        Sums { points: Columns::new(dim), directions: Columns::new(rank), margins: Vec::new() };
    let mut cone = Cone::new(part, terms.len(), search);
    let mut levels = vec![Level { next: 0, edges: 0, direction: vec![0.0; rank] }];
    while let Some(depth) = levels.len().checked_sub(1) {
        let ((list, weight), level) = (terms[depth], &mut levels[depth]);
        if level.next == list.len() {
            levels.pop();
            continue;
        }
        level.next += 1;
        if !cone.choose(level.edges, level.next - 1, list, weight)? {
            continue;
        }
        let Some(direction) = cone.axis(&level.direction)? else { continue };
        if depth + 1 < terms.len() {
            levels.push(Level { next: 0, edges: cone.edge_count(), direction });
            continue;
        }
        let mut point = Total::new(dim);
        levels
            .iter()
            .zip(terms)
            .for_each(|(level, (list, weight))| point.add(*weight, &list[level.next - 1]));
        search.check(found.points.bytes() + found.directions.bytes(), "the vertices")?;
        found.margins.push(cone.margin(&direction));
        found.points.push_entries(point.entries())?;
        found.directions.push(&direction)?;
    }
    Ok(found)
}

/// The directions that prefer some chosen vertices to their rivals.
pub(in crate::boundary) struct Cone<'a> {
    coordinates: &'a [usize],
    search: &'a Search<'a>,
    /// Unit vectors from the rivals to the chosen vertices, and their lengths.
    edges: Columns,
    lengths: Vec<f64>,
    /// Leaving out a cone this narrow for each summand moves the boundary by a small part of the slack.
    narrowest: f64,
}

impl<'a> Cone<'a> {
    pub fn new(part: &'a Part, summands: usize, search: &'a Search<'a>) -> Self {
        let narrowest = 1.0 / (32 * summands * part.rank()) as f64 / search.slack.span();
        let (edges, narrowest) = (Columns::new(part.rank()), narrowest.max(8.0 * f64::EPSILON));
        Self { coordinates: &part.coordinates, search, edges, lengths: Vec::new(), narrowest }
    }

    pub fn edge_count(&self) -> usize {
        self.lengths.len()
    }

    /// Keeps the first `kept` edges, and adds those to a vertex from the rest of its scaled list.
    /// Returns whether it is the first of the list at its place, as a repeat must not count again.
    pub fn choose(
        &mut self,
        kept: usize,
        index: usize,
        list: &Columns,
        weight: f64,
    ) -> Result<bool> {
        let (vertex, mut is_first) = (&list[index], true);
        self.edges.truncate(kept);
        self.lengths.truncate(kept);
        for (j, rival) in list.iter().enumerate() {
            let units = &self.search.slack.units;
            self.edges.push_entries(
                self.coordinates.iter().map(|&i| weight * (vertex[i] - rival[i]) / units[i]),
            )?;
            match normalize(&mut self.edges[self.lengths.len()]) {
                0.0 => {
                    self.edges.truncate(self.lengths.len());
                    is_first &= j >= index;
                }
                length => self.lengths.push(length),
            }
        }
        Ok(is_first)
    }

    /// By how much the chosen corner leads every other in a unit direction.
    pub fn margin(&self, direction: &[f64]) -> f64 {
        let leads = self
            .edges
            .iter()
            .zip(&self.lengths)
            .map(|(edge, length)| dot(edge, direction) * length);
        leads.fold(f64::INFINITY, f64::min)
    }

    /// A unit direction well within the cone, unless that is too narrow. The point of the edges'
    /// hull that is nearest to 0 lies on the cone's axis.
    pub fn axis(&self, guess: &[f64]) -> Result<Option<Vec<f64>>> {
        let mut direction = guess.to_vec();
        let (mut corral, mut enough) = (Corral::new(guess.len()), self.narrowest.powf(0.25));
        loop {
            self.search.watch.tick()?;
            let (worst, fall) = arg_max(self.edges.iter().map(|edge| -dot(edge, &direction)));
            // After a stall the point is kept, for the final test to judge.
            if -fall > enough || !corral.insert(self.edges[worst].iter().copied(), ())? {
                return Ok(Some(direction));
            }
            if corral.distance() <= self.narrowest {
                return Ok(None);
            }
            enough = corral.distance() / 4.0;
            direction.copy_from_slice(corral.residual());
            normalize(&mut direction);
        }
    }
}
