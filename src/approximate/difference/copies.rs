//! The difference as the meet of the copies P − w over the corners w of the second set.
//!
//! That is exact, but has all of P's vectors for each corner. So it is only for small sets of which
//! a response has left little, and it is brought back to a size that a loop can carry.

use crate::approximate::mean_width::MeanWidth;
use crate::boundary::{Search, point_lists, vertices};
use crate::cuts::oracle;
use crate::intersect::difference::too_large;
use crate::kernel::columns::Columns;
use crate::kernel::vector::negated;
use crate::options::Watch;
use crate::polytope::packed::indexed::Indexed;
use crate::{Error, Options, Polytope, Result};
use ndarray::ArrayView1;

/// The most constraints and vectors of all copies together. A support then takes about a millisecond.
const MOST: [usize; 2] = [320, 1 << 14];
/// Up to this dimension, a hull of `POINTS` points for each dimension keeps nearly all of a set.
const FEW_DIMENSIONS: usize = 5;
const POINTS: usize = 16;
/// In so few dimensions, the vertices among this many corners are found at once.
const FEW_CORNERS: f64 = 4096.0;
/// The exact difference is no wider than P's width less W's. A set with this share of that will do.
const ENOUGH: f64 = 2.0 / 3.0;
/// The pairs of directions that widths are compared in.
const PROBES: usize = 8;

/// What the copies give, if that is wider than the set that was `found`. It is an [`Error::Empty`] if they
/// prove that there is none.
pub(super) fn better(
    [whole, taken]: [&Polytope; 2],
    found: Option<&Polytope>,
    options: &Options,
) -> Result<Option<Polytope>> {
    let (dim, watch) = (whole.dim(), &options.start()?);
    let most = (MOST[0] / dim.saturating_add(whole.constraint_count()))
        .min(MOST[1] / whole.basis_count().max(1));
    if most < 2 || (found.is_some() && dim > FEW_DIMENSIONS) {
        return Ok(None);
    }
    let directions = MeanWidth::of(whole, watch)?.directions(PROBES)?;
    let width = |set: &Polytope| -> Result<f64> {
        Ok(oracle::values(&*set.packed()?, directions.data(), watch)?.iter().sum())
    };
    let own = found.map_or(Ok(f64::NEG_INFINITY), width)?;
    if own >= ENOUGH * (width(whole)? - width(taken)?) {
        return Ok(None);
    }
    let strict = options.clone().with_tolerance(0.0)?;
    match strict.within(watch, |options| meet([whole, taken], most, options)) {
        Ok(Some(set)) if width(&set)? > own => Ok(Some(set)),
        Err(Error::Empty(_)) if found.is_none() => Err(too_large()),
        Ok(_) | Err(Error::Empty(_) | Error::Numerical(_)) => Ok(None),
        Err(error) => Err(error),
    }
}

/// With at most `most` copies. If the second set has more corners, a zonotope around it stands in,
/// and an empty meet proves nothing.
fn meet(
    [whole, taken]: [&Polytope; 2],
    most: usize,
    options: &Options,
) -> Result<Option<Polytope>> {
    let (dim, watch, order) = (whole.dim(), &options.start()?, most.ilog2() as usize);
    let Some(corners) = corners(taken, most, watch)? else {
        if order < dim {
            return Ok(None);
        }
        return options.within(watch, |options| {
            match meet(
                [whole, &taken.enclosing_zonotope(order.min(dim + 1), options)?],
                most,
                options,
            ) {
                Err(Error::Empty(_)) => Ok(None),
                result => result,
            }
        });
    };
    let copy = |corner: &[f64]| whole.translate(ArrayView1::from(&negated(corner)));
    let mut set = copy(&corners[0])?;
    for corner in corners.iter().skip(1) {
        set =
            options.within(watch, |options| set.nonempty_intersection(&copy(corner)?, options))?;
    }
    if dim <= FEW_DIMENSIONS && set.basis_count() > POINTS * dim {
        set = options.within(watch, |options| set.underapproximate(POINTS * dim, options))?;
    }
    Ok(Some(set))
}

/// At most `most` points whose hull is the set, if they are at hand.
fn corners(set: &Polytope, most: usize, watch: &Watch) -> Result<Option<Columns>> {
    let packed = set.packed()?;
    let count = if set.is_cut() { f64::INFINITY } else { Indexed::new(&packed)?.corner_count()? };
    let corners = if count <= FEW_CORNERS && set.dim() <= FEW_DIMENSIONS {
        vertices::list(set, &Search::new(set, 0.0, watch)?)?
    } else if count <= most as f64 {
        point_lists::all(&packed, &Search::new(set, 0.0, watch)?)?
    } else {
        return Ok(None);
    };
    Ok((corners.len() <= most).then_some(corners))
}
