//! Whether a set is a zonotope, and which.

use super::spanned_zonotope;
use crate::boundary::generators::merge_parallel;
use crate::boundary::{Search, vertices};
use crate::cuts::oracle;
use crate::kernel::columns::Columns;
use crate::kernel::random::Random;
use crate::kernel::vector::{Total, direction_in, dot, minus, negated, plus};
use crate::polytope::packed::indexed::Indexed;
use crate::polytope::packed::summands::Summands;
use crate::{Error, Options, Polytope, Result};
use ndarray::{Array1, Array2};

/// The directions in which a set must be symmetric before anything is listed.
const PROBES: usize = 16;

/// The set center + generators · [−1, 1]ʰ.
#[derive(Clone, Debug, PartialEq)]
pub struct Zonotope {
    /// Its centre.
    pub center: Array1<f64>,
    /// None is zero, and no two are parallel.
    pub generators: Array2<f64>,
}

impl Polytope {
    /// The set as a zonotope, or an [`Error::Value`] if it is none within the tolerance.
    ///
    /// Segments and zonotopes in the graph are taken as they are. Only the other summands have their
    /// vertices listed, and only if the set is symmetric.
    ///
    /// # Errors
    ///
    /// [`Value`](crate::Error) if the set is no zonotope. `Limit` if the list is above the memory limit.
    pub fn to_zonotope(&self, options: &Options) -> Result<Zonotope> {
        let watch = options.start()?;
        let (dim, packed, search) =
            (self.dim(), self.packed()?, &Search::new(self, options.tolerance(), &watch)?);
        let indexed = Indexed::new(&packed)?;
        let Summands { center, mut generators, others } = Summands::of(&indexed)?;
        let mut middle = Total::new(dim);
        middle.add(1.0, &center);
        if !others.is_empty() && !is_symmetric(self, search)? {
            return Err(none());
        }
        let shared = &Search { slack: search.slack.shared_by(others.len() + 1), ..*search };
        let mut take = |vectors: Columns| {
            middle.add(1.0, &vectors[0]);
            generators.push(&vectors.data()[dim..])
        };
        let mut rest: Option<Self> = None;
        for (step, weight) in others {
            let summand = indexed.extract(step, weight)?;
            match spanned_by_vertices(&summand, shared)? {
                Some(vectors) => take(vectors)?,
                None => {
                    rest =
                        Some(rest.map_or(Ok(summand.clone()), |rest| rest.minkowski_sum(&summand))?)
                }
            }
        }
        // Summands that are none may add up to one, as a triangle and its mirror image do.
        if let Some(rest) = rest {
            take(spanned_by_vertices(&rest, shared)?.ok_or_else(none)?)?;
        }
        let generators = merge_parallel(&generators, &search.slack, &watch)?.into_array();
        Ok(Zonotope { center: middle.entries().collect(), generators })
    }
}

fn none() -> Error {
    Error::Value("the set is no zonotope".into())
}

/// Whether the set reaches equally far both ways from the middle of its box, in some directions.
fn is_symmetric(set: &Polytope, search: &Search) -> Result<bool> {
    let (dim, Search { slack, watch, .. }) = (set.dim(), search);
    let (random, mut directions) = (&mut Random::new(0), Columns::new(dim));
    for _ in 0..PROBES {
        let direction = direction_in(&slack.units, random.gaussian(dim));
        directions.push(&[negated(&direction), direction].concat())?;
    }
    let points = oracle::points(&*set.packed()?, &directions, watch)?;
    let is_even = |j: usize| {
        let [down, up] = [(2 * j, &slack.lower), (2 * j + 1, &slack.upper)]
            .map(|(j, end)| minus(&points[j], end).collect::<Vec<_>>());
        dot(&directions[2 * j], &plus(&down, &up).collect::<Vec<_>>()).abs()
            <= 4.0 * slack.along(&directions[2 * j])
    };
    Ok((0..PROBES).all(is_even))
}

/// The centre and the generators, if the vertices of a summand are those of a zonotope.
fn spanned_by_vertices(set: &Polytope, search: &Search) -> Result<Option<Columns>> {
    let search = &Search { slack: search.slack.around(set, search.watch)?, ..*search };
    if !is_symmetric(set, search)? {
        return Ok(None);
    }
    let points = vertices::list(set, search)?;
    if points.len() <= 2 {
        return spanned_zonotope::zonotope(&points, &[0, 1][..points.len()]).map(Some);
    }
    Ok(spanned_zonotope::find(&points, search)?
        .filter(|found| found.covered.len() == points.len())
        .map(|found| found.vectors))
}
