//! Threads for large calls.
//!
//! Workers start and end within a call. Nothing runs between calls, so the host may fork or unload
//! the library at any time that it is not inside it. A task's result never depends on which thread
//! ran it, which keeps results the same for any number of threads.

use crate::Result;
use std::cell::Cell;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread;
use std::time::Duration;

/// The multiply-adds that take about as long as starting and joining a thread.
const START_COST: f64 = 2e6;

static REQUESTED: AtomicUsize = AtomicUsize::new(0);
static CORES: AtomicUsize = AtomicUsize::new(0);

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Alone,
    Leader,
    Worker,
}

thread_local! {
    static ROLE: Cell<Role> = const { Cell::new(Role::Alone) };
}

/// Sets the most threads that one call uses, for the whole process. 0, the default, is all cores.
pub fn set_threads(count: usize) {
    REQUESTED.store(count, Relaxed);
}

/// Whether the library started the current thread.
pub(crate) fn on_worker() -> bool {
    ROLE.get() == Role::Worker
}

/// How many threads are worth using for `work` multiply-adds.
pub(crate) fn count_for(work: f64) -> usize {
    // n threads take work/n + n·START_COST, which is least at the square root.
    let useful = (work / START_COST).sqrt() as usize;
    if useful < 2 || ROLE.get() != Role::Alone {
        return 1;
    }
    if CORES.load(Relaxed) == 0 {
        CORES.store(thread::available_parallelism().map_or(1, usize::from), Relaxed);
    }
    useful.min(match REQUESTED.load(Relaxed) {
        0 => CORES.load(Relaxed),
        count => count,
    })
}

/// Runs `job` on each task, on up to `threads` threads, and stops at the first error.
///
/// `job` gets a work space that belongs to its thread. The calling thread takes part, and calls
/// `waiting` regularly once only the others are still busy.
pub(crate) fn for_each<T, W: Default>(
    threads: usize,
    mut tasks: impl ExactSizeIterator<Item = T> + Send,
    waiting: impl Fn(),
    job: impl Fn(&mut W, T) -> Result<()> + Sync,
) -> Result<()> {
    let threads = threads.min(tasks.len());
    if threads <= 1 {
        let mut space = W::default();
        return tasks.try_for_each(|task| job(&mut space, task));
    }
    let queue = Mutex::new((tasks, Ok(())));
    let lock = || queue.lock().unwrap_or_else(|poison| poison.into_inner());
    let next = || {
        let (tasks, outcome) = &mut *lock();
        outcome.is_ok().then(|| tasks.next()).flatten()
    };
    let drain = &|role| {
        let _role = Acting::as_role(role);
        let mut space = W::default();
        while let Some(task) = next() {
            if let Err(error) = job(&mut space, task) {
                lock().1 = Err(error);
            }
        }
    };
    thread::scope(|scope| {
        let (alive, ended) = channel::<()>();
        let start = |alive| {
            thread::Builder::new().spawn_scoped(scope, move || {
                let _alive = alive;
                drain(Role::Worker);
            })
        };
        // If the system refuses a thread, the others do its share.
        let workers: Vec<_> = (1..threads).map_while(|_| start(alive.clone()).ok()).collect();
        drop(alive);
        drain(Role::Leader);
        while ended.recv_timeout(Duration::from_millis(10)) == Err(RecvTimeoutError::Timeout) {
            waiting();
        }
        for worker in workers {
            worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        }
    });
    lock().1.clone()
}

/// Holds the thread's role, which keeps a task from starting threads of its own.
struct Acting;

impl Acting {
    fn as_role(role: Role) -> Self {
        ROLE.set(role);
        Self
    }
}

impl Drop for Acting {
    fn drop(&mut self) {
        ROLE.set(Role::Alone);
    }
}
