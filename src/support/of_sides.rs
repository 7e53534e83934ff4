//! The support function of a box, from its ends.

use crate::kernel::columns::Columns;
use crate::kernel::vector::larger;
use crate::kernel::vectorized_if;
use crate::options::Watch;
use crate::{Error, Result, memory};

/// The entries that are read between two looks at the clock.
const BATCH: usize = 1 << 16;

/// The support in each direction. It is an [`Error::Value`] if one overflows.
pub(crate) fn values(sides: &[[f64; 2]], directions: &[f64], watch: &Watch) -> Result<Vec<f64>> {
    let dim = sides.len();
    let mut values = memory::with_capacity(directions.len() / dim, "the support values")?;
    for (index, batch) in directions.chunks(BATCH.next_multiple_of(dim)).enumerate() {
        if index > 0 {
            watch.tick()?;
        }
        vectorized_if(
            dim >= 8,
            #[inline(always)]
            || batch.chunks_exact(dim).for_each(|direction| values.push(value(sides, direction))),
        );
    }
    match values.iter().position(|value| !value.is_finite()) {
        Some(at) => Err(Error::overflow(&format!("the support for vector {at} of directions"))),
        None => Ok(values),
    }
}

#[inline(always)]
fn value(sides: &[[f64; 2]], direction: &[f64]) -> f64 {
    let term = |c: f64, [lower, upper]: [f64; 2]| larger(c * upper, c * lower);
    let ((chunks, tail), (ends, rest)) = (direction.as_chunks::<8>(), sides.as_chunks::<8>());
    let tail = tail.iter().zip(rest).fold(0.0, |sum, (&c, &ends)| sum + term(c, ends));
    if chunks.is_empty() {
        return tail;
    }
    let mut sums = [0.0; 8];
    for (c, ends) in chunks.iter().zip(ends) {
        sums = std::array::from_fn(|lane| sums[lane] + term(c[lane], ends[lane]));
    }
    sums.iter().fold(tail, |sum, lane| sum + lane)
}

/// The support and a corner that attains it.
pub(crate) fn values_and_points(
    sides: &[[f64; 2]],
    directions: &[f64],
    watch: &Watch,
) -> Result<(Vec<f64>, Columns)> {
    let values = values(sides, directions, watch)?;
    let mut points = Columns::with_capacity(sides.len(), values.len(), "the support points")?;
    for direction in directions.chunks_exact(sides.len()) {
        points.push_entries(
            direction.iter().zip(sides).map(|(&c, ends)| ends[usize::from(c > 0.0)]),
        )?;
    }
    Ok((values, points))
}
