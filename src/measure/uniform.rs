//! Uniform random points of a set.

use super::billiards;
use super::solid::Solid;
use super::triangulation::face_bytes;
use super::uniform_rows::RowSampler;
use crate::boundary::Search;
use crate::boundary::parts::Part;
use crate::cuts::oracle;
use crate::kernel::columns::Columns;
use crate::kernel::random::Random;
use crate::kernel::vector::{add_scaled, direction_in};
use crate::{Error, Options, Polytope, Result};
use ndarray::Array2;

/// A part whose faces take more than this is walked. Listing that much takes some seconds.
const MOST_LISTED: usize = 1 << 24;
/// Above this rank, rows have so few faces only if they are nearly a product of simplices, and such
/// sets are drawn without a list.
const LARGEST_LISTED_ROWS: usize = 16;
/// Up to this rank, a hull has about as many faces as its input has points or rows.
const LARGEST_UNCOUNTED: usize = 3;
/// So many support points are asked that this many pairs of them are expected to be the same vertex,
/// if the vertices only just fit. They are taken to fit once this many are.
const EXPECTED_REPEATS: f64 = 16.0;
const ENOUGH_REPEATS: usize = 12;
/// The support points that are asked at a time.
const BATCH: usize = 16;

impl Polytope {
    /// `count` points that are uniform in the set's affine hull, as columns. The same seed gives the
    /// same points.
    ///
    /// They are independent and exactly uniform for rows that make a simplex, a box, a large part of
    /// either or a product of such sets, and as a rule where the faces that give the volume take at
    /// most 16 MiB. Otherwise they come from a billiard walk in coordinates that make the set round.
    ///
    /// # Errors
    ///
    /// [`Limit`](crate::Error) if the points are above the memory limit. `Numerical` if a linear program of a
    /// cut set stalls.
    pub fn sample_uniform(
        &self,
        count: usize,
        seed: u64,
        options: &Options,
    ) -> Result<Array2<f64>> {
        let mut points = Columns::zeros(self.dim(), count, "the sample")?;
        let (watch, random) = (options.start()?, &mut Random::new(seed));
        if count == 0 {
            return Ok(points.into_array());
        }
        let set = &self.for_listing(&watch)?;
        let rows = RowSampler::of(set, options.tolerance(), &watch)?;
        if let Some(rows) = &rows
            && (rows.is_exact() || rows.rank() > LARGEST_LISTED_ROWS)
        {
            return rows.fill(&mut points, random, &watch).map(|()| points.into_array());
        }
        let mut search = Search::new(set, options.tolerance(), &watch)?;
        let parts = Part::all_of(set, &search)?;
        search.limit = search.limit.min(MOST_LISTED);
        // The parts are independent, and the position comes last so that only one sum is rounded beside it.
        for part in parts.iter().rev() {
            let own = match (listed(part, &search)?, &rows) {
                (Some(solid), _) => solid.sample(count, random, &search)?,
                (None, Some(rows)) if parts.len() == 1 => {
                    return rows.fill(&mut points, random, &watch).map(|()| points.into_array());
                }
                (None, _) => billiards::walk(&part.set, &part.frame, count, random, &watch)?,
            };
            add_scaled(points.data_mut(), 1.0, own.data());
        }
        Ok(points.into_array())
    }
}

/// The part taken apart, if that fits the limit.
fn listed<'a>(part: &'a Part, search: &'a Search) -> Result<Option<Solid<'a>>> {
    // A zonotope counts its own tiles, and a chain's points are there already.
    let is_known = part.set.is_chain() || (!part.set.is_cut() && part.packed.sums_zonotopes());
    if part.rank() > LARGEST_UNCOUNTED && !is_known && !has_few_vertices(part, search)? {
        return Ok(None);
    }
    match Solid::of(part, search) {
        Err(Error::Limit(_)) => Ok(None),
        solid => solid.map(Some),
    }
}

/// Whether the faces may fit the limit.
///
/// Two random directions have the same support point with a chance of at least one over the number
/// of vertices. So about the root of the number that fits is enough to show that there are more.
fn has_few_vertices(part: &Part, search: &Search) -> Result<bool> {
    let (dim, slack) = (part.set.dim(), &search.slack);
    let (rank, faces) = (part.rank() as f64, (search.limit / face_bytes(part.rank())) as f64);
    // Random rows have twice the faces for each vertex with each dimension, but a set that is nearly a
    // simplex has few in any.
    let fitting = (faces / (rank - LARGEST_UNCOUNTED as f64).exp2()).max((faces * rank).sqrt());
    let (random, mut seen, mut repeats) = (&mut Random::new(0), Columns::new(dim), 0);
    while (seen.len().pow(2) as f64) < 2.0 * EXPECTED_REPEATS * fitting {
        let mut directions = Columns::new(dim);
        for _ in 0..BATCH {
            directions.push(&direction_in(&slack.units, random.gaussian(dim)))?;
        }
        for point in oracle::points(&part.packed, &directions, search.watch)?.iter() {
            let is_same = |other: &&[f64]| slack.offset(point, other).all(|x| x.abs() <= 1.0);
            repeats += seen.iter().filter(is_same).count();
            seen.push(point)?;
        }
        if repeats >= ENOUGH_REPEATS {
            return Ok(true);
        }
    }
    Ok(false)
}
