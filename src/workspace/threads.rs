//! Work shared among threads, with results in the order of the items.

use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, OnceLock};
use std::thread;

use crate::diagnostic::Error;

/// Trees, patterns and libxml2 all recurse. Only the pages that are touched cost memory.
const STACK_SIZE: usize = 256 << 20;

/// Runs `work` on a thread with room for a deep document. The inner error is its panic.
pub fn on_large_stack<T: Send>(
    work: impl FnOnce() -> T + Send,
) -> Result<thread::Result<T>, Error> {
    thread::scope(|scope| {
        match thread::Builder::new()
            .stack_size(STACK_SIZE)
            .spawn_scoped(scope, work)
        {
            Ok(thread) => Ok(thread.join()),
            Err(why) => Err(Error::new(format!(
                "the system gives no thread to work in: {why}"
            ))),
        }
    })
}

/// Starts work whose result is kept somewhere for later. It may never be done.
pub fn ahead_of_need(work: impl FnOnce() + Send + 'static) {
    let _ = thread::Builder::new().spawn(work);
}

/// Asked of the system only once, since on Linux that reads several files.
pub fn default_jobs() -> NonZeroUsize {
    static CORES: OnceLock<NonZeroUsize> = OnceLock::new();
    *CORES.get_or_init(|| thread::available_parallelism().unwrap_or(NonZeroUsize::MIN))
}

/// Each thread makes one `state`, such as a checker, and keeps it for all its items.
/// The calling thread is one of the `jobs`.
pub fn map_in_order<T: Sync, S, R: Send>(
    items: &[T],
    jobs: NonZeroUsize,
    state: impl Fn() -> S + Sync,
    work: impl Fn(&mut S, &T) -> R + Sync,
) -> Vec<R> {
    let next = AtomicUsize::new(0);
    let results = Mutex::new(items.iter().map(|_| None).collect::<Vec<Option<R>>>());
    let worker = || {
        let mut own = None;
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let Some(item) = items.get(index) else { return };
            let result = work(own.get_or_insert_with(&state), item);
            if let Ok(mut results) = results.lock() {
                results[index] = Some(result);
            }
        }
    };
    thread::scope(|scope| {
        for _ in 1..jobs.get().min(items.len()) {
            // Where the system gives no further thread, the others do its share.
            let _ = thread::Builder::new()
                .stack_size(STACK_SIZE)
                .spawn_scoped(scope, worker);
        }
        worker();
    });
    results
        .into_inner()
        .unwrap_or_else(|poisoned| poisoned.into_inner())
        .into_iter()
        // Unlike `flatten`, this reuses the vector's memory.
        .map_while(|result| result)
        .collect()
}
