//! The memory limit, and allocations that respect it and report failure.

use crate::{Error, Result};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

const DEFAULT_LIMIT: usize = (1usize << 30).saturating_mul(4);

static LIMIT: AtomicUsize = AtomicUsize::new(DEFAULT_LIMIT);

/// Sets the most that the result or the work space of one call may take, for the whole process.
///
/// 0 restores the default of 4 GiB.
pub fn set_memory_limit(bytes: usize) {
    LIMIT.store(if bytes == 0 { DEFAULT_LIMIT } else { bytes }, Relaxed);
}

pub(crate) fn limit() -> usize {
    LIMIT.load(Relaxed).min(isize::MAX as usize)
}

/// Fails if `bytes` is above `limit`. Sizes are floats, so that their products cannot wrap.
pub(crate) fn check_against(limit: usize, bytes: f64, what: &str) -> Result<()> {
    if bytes <= limit as f64 {
        return Ok(());
    }
    Err(Error::Limit(format!(
        "{what} would take {bytes:.3e} bytes, above the memory limit of {limit}"
    )))
}

pub(crate) fn check(bytes: f64, what: &str) -> Result<()> {
    check_against(limit(), bytes, what)
}

/// Makes room for `extra` more items. Growth is geometric as far as the limit allows.
#[inline]
pub(crate) fn reserve<T>(items: &mut Vec<T>, extra: usize, what: &str) -> Result<()> {
    if extra <= items.capacity() - items.len() {
        return Ok(());
    }
    let needed = items.len().saturating_add(extra);
    check(needed as f64 * size_of::<T>() as f64, what)?;
    let doubled = (2 * items.capacity()).min(limit() / size_of::<T>());
    items.try_reserve_exact(needed.max(doubled) - items.len()).map_err(|_| exhausted(what))
}

#[inline]
pub(crate) fn push<T>(items: &mut Vec<T>, item: T, what: &str) -> Result<()> {
    reserve(items, 1, what)?;
    items.push(item);
    Ok(())
}

pub(crate) fn with_capacity<T>(count: usize, what: &str) -> Result<Vec<T>> {
    let mut items = Vec::new();
    reserve(&mut items, count, what)?;
    Ok(items)
}

pub(crate) fn filled<T: Clone>(value: T, count: usize, what: &str) -> Result<Vec<T>> {
    let mut items = with_capacity(count, what)?;
    items.resize(count, value);
    Ok(items)
}

/// A column-major matrix of zeros, of any shape.
pub(crate) fn zeros(rows: usize, cols: usize, what: &str) -> Result<ndarray::Array2<f64>> {
    use ndarray::ShapeBuilder;
    let data = filled(0.0, rows.saturating_mul(cols), what)?;
    ndarray::Array2::from_shape_vec((rows, cols).f(), data)
        .map_err(|_| Error::Limit(format!("{what} has too many rows or columns")))
}

pub(crate) fn insert<K: Eq + std::hash::Hash, V>(
    map: &mut rustc_hash::FxHashMap<K, V>,
    key: K,
    value: V,
    what: &str,
) -> Result<()> {
    if map.len() == map.capacity() {
        check(2.0 * map.len() as f64 * size_of::<(K, V)>() as f64, what)?;
        map.try_reserve(1).map_err(|_| exhausted(what))?;
    }
    map.insert(key, value);
    Ok(())
}

fn exhausted(what: &str) -> Error {
    Error::Limit(format!("the system has no memory left for {what}"))
}
