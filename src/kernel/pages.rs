//! Huge pages for large results, whose page faults otherwise take as long as a matrix product.

/// Asks for huge pages for room that is about to be filled. It is a hint, and changes no contents.
pub(crate) fn prefer_huge<T>(_room: &mut [std::mem::MaybeUninit<T>]) {
    #[cfg(target_os = "linux")]
    {
        /// The size of one, and a multiple of every ordinary page size.
        const HUGE: usize = 2 << 20;
        let start = _room.as_mut_ptr().cast::<u8>();
        let skipped = start.addr().wrapping_neg() % HUGE;
        let length = size_of_val(_room).saturating_sub(skipped) / HUGE * HUGE;
        if length > 0 {
            // SAFETY: the range lies within `_room`, which is ours alone.
            unsafe { libc::madvise(start.add(skipped).cast(), length, libc::MADV_HUGEPAGE) };
        }
    }
}
