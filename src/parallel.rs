//! Sharing a list of jobs among the threads of the current pool.

use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use crate::error::Result;
use crate::monitor::Budget;

/// Each thread takes about this many batches, so that none is left alone with a long one.
const BATCHES_PER_THREAD: usize = 512;

/// Runs the job on every item, and reports progress. Each thread makes one worker and keeps it,
/// since workers own memory in proportion to the ontology. The first error stops all threads.
pub(crate) fn for_each<T: Sync, W>(
    items: &[T],
    budget: &Budget,
    worker: impl Fn() -> Result<W> + Sync,
    job: impl Fn(&mut W, &T) -> Result<()> + Sync,
) -> Result<()> {
    let threads = rayon::current_num_threads().min(items.len()).max(1);
    let batches: Vec<&[T]> = items.chunks(items.len() / (threads * BATCHES_PER_THREAD) + 1).collect();
    let next = AtomicUsize::new(0);
    budget.monitor.expect_steps(items.len());
    let work = || {
        let mut worker = worker()?;
        while let Some(batch) = batches.get(next.fetch_add(1, Relaxed)) {
            batch.iter().try_for_each(|item| job(&mut worker, item))?;
            budget.monitor.advance(batch.len());
        }
        Ok(())
    };
    (0..threads)
        .into_par_iter()
        .with_max_len(1)
        .try_for_each(|_| work().inspect_err(|_| next.store(batches.len(), Relaxed)))
}

/// The number of threads that was asked for, or else the number of cores.
pub(crate) fn thread_count(wish: Option<NonZeroUsize>) -> usize {
    wish.or_else(|| std::thread::available_parallelism().ok()).map_or(1, usize::from)
}
