//! The routes that a cut or a question about a cut set can take, so that a test can ask which one ran.
//!
//! Each is here because a whole job is over a fifth slower without it, or because an answer needs it.
//! `docs/architecture.md` has the figures.

/// What a call did besides the plain cut, which adds its rows as they are, and the plain linear program.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Route {
    /// Work on the rows that a set holds.
    HeldRows,
    /// One halfspace on a small set, by the row's activity bounds alone.
    Presolve,
    /// Several cuts in few dimensions, as a list of vertices.
    Vertices,
    /// A random projection that tells whether a first cut by equalities needs rebasing.
    Sketch,
    /// A smaller box for a slanted set of rows, and dropping its redundant rows.
    NewBox,
    DropRows,
    /// The second half of a strip joins the first.
    OtherLimit,
    /// Rebasing the rows since the last time, or earlier ones too.
    Rebase,
    RebaseAll,
    /// The linear program on the newest blocks.
    Window,
    /// Column generation, its first multipliers, and what takes over if it stalls.
    ColumnGeneration,
    Guess,
    WrittenOut,
    /// A second program with the rows' noise in their limits.
    Relaxed,
    /// The program on the held rows of a set that is far thinner than its box.
    OnRows,
    /// Pivots on a large table, several at a time.
    DelayedPivots,
    /// Solving only the sections under a hull that may be the farthest.
    Contenders,
    /// Containment by the corners that each section has given, by a slice, or in the uncut set.
    KnownCorners,
    Slice,
    Uncut,
}

impl Route {
    /// Notes that the call on this thread takes the route. Outside the tests it does nothing.
    #[inline(always)]
    pub fn take(self) {
        #[cfg(test)]
        TAKEN.set(TAKEN.get() | 1 << self as u32);
    }

    /// Whether some work takes the route on this thread.
    #[cfg(test)]
    pub fn is_taken_by<T>(self, work: impl FnOnce() -> T) -> (bool, T) {
        TAKEN.set(0);
        let result = work();
        (TAKEN.get() >> self as u32 & 1 == 1, result)
    }
}

#[cfg(test)]
thread_local! {
    static TAKEN: std::cell::Cell<u32> = const { std::cell::Cell::new(0) };
}
