//! What sets hold on the heap. It is one test in a program of its own, as it counts all allocations.

use mrep::Polytope;
use mrep::ndarray::Array2;
use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

struct Counting;

static HELD: AtomicUsize = AtomicUsize::new(0);

// SAFETY: it passes every call on to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        HELD.fetch_add(layout.size(), Relaxed);
        // SAFETY: the caller's promises are the same.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        HELD.fetch_sub(layout.size(), Relaxed);
        // SAFETY: the caller's promises are the same.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[test]
fn memory_follows_the_stored_vectors_however_many_sets_are_queried() {
    let (count, direction) = (4000, Array2::ones((10, 1)));
    let leaf = || Polytope::from_vertices(Array2::ones((10, 10)).view()).unwrap();
    let before = HELD.load(Relaxed);
    let mut sums = vec![leaf()];
    (1..count).for_each(|k| sums.push(sums[k - 1].minkowski_sum(&leaf()).unwrap()));
    sums[count - 1].support(direction.view()).unwrap();
    let one_queried = HELD.load(Relaxed) - before;
    assert!(one_queried as f64 <= 2.5 * (8 * 10 * sums[count - 1].basis_count()) as f64);

    // A packed form for each would take 380 MB.
    sums.iter().for_each(|sum| _ = sum.support(direction.view()).unwrap());
    assert!(HELD.load(Relaxed) - before < 3 * one_queried);
    drop(sums);
    assert!(HELD.load(Relaxed).saturating_sub(before) < one_queried / 50);
}
