//! Checks on arguments, and their conversion to column-major slices.

use crate::kernel::vectorized_if;
use crate::{Error, Result, memory};
use ndarray::{ArrayView1, ArrayView2};
use std::borrow::Cow;

pub(crate) fn dimension(dim: usize) -> Result<usize> {
    if dim == 0 {
        return Err(Error::Dimension("the dimension must be at least 1".into()));
    }
    Ok(dim)
}

/// Requires that `name` has `expected` of `unit`, as in "M has 3 columns, but needs 2".
pub(crate) fn size(name: &str, unit: &str, actual: usize, expected: usize) -> Result<()> {
    if actual == expected {
        return Ok(());
    }
    Err(Error::Dimension(format!("{name} has {actual} {unit}, but needs {expected}")))
}

/// The entries of a finite matrix with `rows` rows, column by column.
pub(crate) fn matrix<'a>(
    name: &str,
    view: ArrayView2<'a, f64>,
    rows: usize,
) -> Result<Cow<'a, [f64]>> {
    size(name, "rows", view.nrows(), rows)?;
    let entries = entries(name, view)?;
    match first_not_finite(&entries) {
        Some(at) => Err(not_finite(format!("{name}[{},{}]", at % rows, at / rows), entries[at])),
        None => Ok(entries),
    }
}

/// The entries of a finite vector of length `len`.
pub(crate) fn vector<'a>(
    name: &str,
    view: ArrayView1<'a, f64>,
    len: usize,
) -> Result<Cow<'a, [f64]>> {
    size(name, "entries", view.len(), len)?;
    let entries = entries(name, view.insert_axis(ndarray::Axis(1)))?;
    match first_not_finite(&entries) {
        Some(at) => Err(not_finite(format!("{name}[{at}]"), entries[at])),
        None => Ok(entries),
    }
}

/// The entries of a vector of upper limits, in which +∞ stands for none.
pub(crate) fn limits<'a>(
    name: &str,
    view: ArrayView1<'a, f64>,
    len: usize,
) -> Result<Cow<'a, [f64]>> {
    size(name, "entries", view.len(), len)?;
    let entries = entries(name, view.insert_axis(ndarray::Axis(1)))?;
    match entries.iter().position(|&x| x.is_nan() || x == f64::NEG_INFINITY) {
        Some(at) => Err(not_finite(format!("{name}[{at}]"), entries[at])),
        None => Ok(entries),
    }
}

pub(crate) fn scalar(name: &str, value: f64) -> Result<f64> {
    if value.is_finite() {
        return Ok(value);
    }
    Err(not_finite(name.into(), value))
}

/// Requires that computed values are finite.
pub(crate) fn no_overflow<'a>(what: &str, values: impl IntoIterator<Item = &'a f64>) -> Result<()> {
    if values.into_iter().fold(true, |all, x| all & x.is_finite()) {
        return Ok(());
    }
    Err(Error::overflow(what))
}

fn entries<'a>(name: &str, view: ArrayView2<'a, f64>) -> Result<Cow<'a, [f64]>> {
    // Before any entry is read, so that an absurd size is an error and not a wild read.
    memory::check(8.0 * view.len() as f64, name)?;
    let by_column = view.reversed_axes();
    if let Some(slice) = by_column.to_slice() {
        return Ok(Cow::Borrowed(slice));
    }
    let mut copy = memory::with_capacity(view.len(), name)?;
    copy.extend(by_column.iter());
    Ok(Cow::Owned(copy))
}

fn first_not_finite(values: &[f64]) -> Option<usize> {
    // The pass without an early exit vectorises.
    let all_finite = vectorized_if(
        values.len() > 64,
        #[inline(always)]
        || values.iter().fold(true, |all, x| all & x.is_finite()),
    );
    if all_finite {
        return None;
    }
    values.iter().position(|x| !x.is_finite())
}

fn not_finite(place: String, value: f64) -> Error {
    let cause = if value.is_nan() { "NaN" } else { "infinite" };
    Error::Value(format!("{place} is {cause}"))
}
