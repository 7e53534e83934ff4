//! Shared, immutable entries.

use std::ops::Range;
use std::sync::Arc;

/// An `Arc<Vec<f64>>` that is read without a visit to its header. A pass over many short ones would
/// otherwise wait for memory twice at each. `Arc<[f64]>` can't be made without a copy.
#[derive(Clone)]
pub(crate) struct Shared {
    entries: *const [f64],
    /// `None` for a part of [`ZEROS`].
    _owner: Option<Arc<Vec<f64>>>,
}

static ZEROS: [f64; Shared::MOST_ZEROS] = [0.0; Shared::MOST_ZEROS];

impl Shared {
    pub const MOST_ZEROS: usize = 4096;

    /// Some of the entries, which keep all alive.
    pub fn part(&self, range: Range<usize>) -> Self {
        Self { entries: &self[range], _owner: self._owner.clone() }
    }

    /// These entries in runs that are not empty, with zeros put in at a range. Those take no memory.
    pub fn around_zeros(self, zeros: Range<usize>) -> impl Iterator<Item = Self> {
        let (before, after) = self.split_at(zeros.start);
        let before = Self { entries: before, _owner: self._owner.clone() };
        let zeros = Self { entries: &ZEROS[..zeros.len()], _owner: None };
        let after = Self { entries: after as *const [f64], _owner: self._owner };
        [before, zeros, after].into_iter().filter(|run| !run.is_empty())
    }
}

// SAFETY: the pointer only stands for a shared borrow of what is static or the `Arc` keeps alive.
unsafe impl Send for Shared {}
// SAFETY: as above.
unsafe impl Sync for Shared {}

impl From<Vec<f64>> for Shared {
    fn from(entries: Vec<f64>) -> Self {
        let owner = Arc::new(entries);
        Self { entries: owner.as_slice(), _owner: Some(owner) }
    }
}

impl std::ops::Deref for Shared {
    type Target = [f64];

    #[inline(always)]
    fn deref(&self) -> &[f64] {
        // SAFETY: the vector lives as long as `self`, and nothing can change or move its entries.
        unsafe { &*self.entries }
    }
}
