//! The part of the byte format that holds the rows that a set was given by.

use super::reading::{doubles, invalid};
use crate::Result;
use crate::kernel::columns::Columns;
use crate::polytope::packed::given::Given;

/// The condition and the thinness come first.
const MEASURES: usize = 2;

pub(super) fn byte_count(given: &Given) -> usize {
    8 * (MEASURES + 3 * given.sides.len() + 2 * given.limits.len() + given.normals.data().len())
}

pub(super) fn write(given: &Given, bytes: &mut Vec<u8>) {
    let Given { sides, normals, limits, inherited, condition, thinness } = given;
    let measures = [*condition, *thinness];
    let lists = [&measures, &inherited[..], sides.as_flattened(), limits.as_flattened()];
    bytes.extend(lists.into_iter().chain([normals.data()]).flatten().flat_map(|x| x.to_le_bytes()));
}

/// It is `None` if there are no bytes.
pub(super) fn read(dim: usize, bytes: &[u8]) -> Result<Option<Given>> {
    if bytes.is_empty() {
        return Ok(None);
    }
    let (mut numbers, fixed) = (doubles(bytes)?, MEASURES + 3 * dim);
    let count = numbers.len().saturating_sub(fixed) / (dim + 2);
    if bytes.len() != 8 * (fixed + count * (dim + 2)) {
        return Err(invalid("the rows don't fit the dimension"));
    }
    let normals = Columns::from_data(dim, numbers.split_off(fixed + 2 * count));
    let [limits, sides] =
        [fixed, MEASURES + dim].map(|at| numbers.split_off(at).as_chunks().0.to_vec());
    let (inherited, condition, thinness) = (numbers.split_off(MEASURES), numbers[0], numbers[1]);
    let is_sound = |&[lower, upper]: &[f64; 2]| {
        lower <= upper && lower < f64::INFINITY && upper > f64::NEG_INFINITY
    };
    if !(sides.iter().chain(&limits).all(is_sound)
        && normals.data().iter().all(|x| x.is_finite())
        && inherited.iter().all(|x| (0.0..=f64::MAX).contains(x))
        && condition >= 1.0
        && (0.0..=1.0).contains(&thinness))
    {
        return Err(invalid("the rows have a number that is NaN, infinite or out of order"));
    }
    Ok(Some(Given { sides, normals, limits, inherited, condition, thinness }))
}
