//! What a caller can set for a long call, and how the call reports back.

use crate::kernel::threads;
use crate::{Error, Result, input};
use std::cmp::Ordering;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::time::Instant;

const DEFAULT_TOLERANCE: f64 = 1e-9;

type Progress = dyn Fn(usize) -> bool + Send + Sync;

/// The tolerance and the progress callback of a call.
#[derive(Clone)]
pub struct Options {
    tolerance: f64,
    progress: Option<Arc<Progress>>,
}

impl Default for Options {
    fn default() -> Self {
        Self { tolerance: DEFAULT_TOLERANCE, progress: None }
    }
}

impl std::fmt::Debug for Options {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Options").field("tolerance", &self.tolerance).finish_non_exhaustive()
    }
}

impl Options {
    /// Sets the tolerance, from 0 up to but not including 1. The default is 1e-9.
    ///
    /// Along coordinate i, two things are the same within `relative × widthᵢ + 64 ε × mᵢ`, where
    /// widthᵢ is the set's width along i and mᵢ is the size of the numbers that went into it.
    ///
    /// # Errors
    ///
    /// [`Value`](crate::Error) if it is outside that range.
    pub fn with_tolerance(self, relative: f64) -> Result<Self> {
        if !(0.0..1.0).contains(&input::scalar("the tolerance", relative)?) {
            return Err(Error::Value(format!("the tolerance is {relative:?}, outside [0, 1)")));
        }
        Ok(Self { tolerance: relative, ..self })
    }

    /// Sets a callback that gets a growing count of steps done, and cancels by returning `false`.
    ///
    /// It runs on the caller's thread, when the work starts and then at least every 100 ms.
    pub fn with_progress(self, go_on: impl Fn(usize) -> bool + Send + Sync + 'static) -> Self {
        Self { progress: Some(Arc::new(go_on)), ..self }
    }

    /// Removes the callback.
    pub fn without_progress(self) -> Self {
        Self { progress: None, ..self }
    }

    /// The relative tolerance.
    pub fn tolerance(&self) -> f64 {
        self.tolerance
    }

    /// Runs a public call as a part of the one that `watch` belongs to, with one count of steps.
    pub(crate) fn within<T>(&self, watch: &Watch, call: impl FnOnce(&Self) -> T) -> T {
        let Some(go_on) = self.progress.clone() else { return call(self) };
        let (before, inner) = (watch.done.load(Relaxed), Arc::new(AtomicUsize::new(0)));
        let reported = inner.clone();
        let result = call(&self.clone().with_progress(move |done| {
            reported.store(done, Relaxed);
            go_on(before + done)
        }));
        watch.done.fetch_add(inner.load(Relaxed), Relaxed);
        result
    }

    pub(crate) fn start(&self) -> Result<Watch<'_>> {
        let progress = self.progress.as_deref().map(|go_on| (go_on, Instant::now()));
        let watch = Watch { progress, ..Watch::idle() };
        watch.report()?;
        Ok(watch)
    }
}

/// The progress of one call. Every loop that can run long ticks it.
pub(crate) struct Watch<'a> {
    progress: Option<(&'a Progress, Instant)>,
    done: AtomicUsize,
    /// When the next report is due, in milliseconds from the start.
    due: AtomicU64,
    cancelled: AtomicBool,
}

impl Watch<'_> {
    /// Well under the promised 100 ms, which leaves room for the step that is under way.
    const INTERVAL: u64 = 20;

    /// For a call that takes no options.
    pub fn idle() -> Self {
        let (done, due) = (AtomicUsize::new(0), AtomicU64::new(0));
        Self { progress: None, done, due, cancelled: AtomicBool::new(false) }
    }

    #[inline]
    pub fn tick(&self) -> Result<()> {
        if self.progress.is_none() {
            return Ok(());
        }
        self.done.fetch_add(1, Relaxed);
        self.report()
    }

    /// A tick for the loops whose steps are shorter than a look at the clock.
    #[inline]
    pub fn tick_at(&self, index: usize) -> Result<()> {
        if index % 4096 == 4095 { self.tick() } else { Ok(()) }
    }

    pub fn report(&self) -> Result<()> {
        if let Some((go_on, start)) = self.progress
            && !threads::on_worker()
            && !self.cancelled.load(Relaxed)
            && start.elapsed().as_millis() as u64 >= self.due.load(Relaxed)
        {
            self.cancelled.store(!go_on(self.done.load(Relaxed)), Relaxed);
            self.due.store(start.elapsed().as_millis() as u64 + Self::INTERVAL, Relaxed);
        }
        if self.cancelled.load(Relaxed) { Err(Error::Cancelled) } else { Ok(()) }
    }

    /// Sorts, and ticks on the way if that takes long. Items that compare equal may swap.
    pub fn sort<T>(&self, items: &mut [T], order: impl Fn(&T, &T) -> Ordering) -> Result<()> {
        let mut pending = smallvec::SmallVec::from_buf([items]);
        while let Some(items) = pending.pop() {
            self.tick()?;
            if items.len() <= 1 << 16 {
                items.sort_by(&order);
            } else {
                let (lower, _, upper) = items.select_nth_unstable_by(items.len() / 2, &order);
                pending.extend([lower, upper]);
            }
        }
        Ok(())
    }
}
