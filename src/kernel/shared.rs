//! Shared, immutable entries.

use std::sync::Arc;

/// An `Arc<Vec<f64>>` that is read without a visit to its header. A pass over many short ones would
/// otherwise wait for memory twice at each. `Arc<[f64]>` can't be made without a copy.
#[derive(Clone)]
pub(crate) struct Shared {
    entries: *const [f64],
    _owner: Arc<Vec<f64>>,
}

// SAFETY: the pointer only stands for a shared borrow of what the `Arc` keeps alive.
unsafe impl Send for Shared {}
// SAFETY: as above.
unsafe impl Sync for Shared {}

impl From<Vec<f64>> for Shared {
    fn from(entries: Vec<f64>) -> Self {
        let owner = Arc::new(entries);
        Self { entries: owner.as_slice(), _owner: owner }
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
