//! Watching work as it runs: the time limit, progress and statistics.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use crate::error::{Error, Result};
use crate::parallel::lock;

/// A window on a reasoner's work, which another thread may look through. Clones share one state.
#[derive(Clone, Debug, Default)]
pub struct Monitor(Arc<State>);

#[derive(Debug, Default)]
struct State {
    done: AtomicUsize,
    total: AtomicUsize,
    phases: Mutex<Vec<Phase>>,
    counts: Mutex<Vec<(&'static str, usize)>>,
}

#[derive(Debug)]
struct Phase {
    name: &'static str,
    time: Duration,
}

impl Monitor {
    /// How many steps of the current task are done, and how many it has. Both are 0 if that is unknown.
    pub fn progress(&self) -> (usize, usize) {
        let total = self.0.total.load(Relaxed);
        (self.0.done.load(Relaxed).min(total), total)
    }

    /// The time spent in each phase so far. The names are for people, and may change.
    pub fn phases(&self) -> Vec<(&'static str, Duration)> {
        lock(&self.0.phases).iter().map(|phase| (phase.name, phase.time)).collect()
    }

    /// What the engines counted so far. The names are for people, and may change.
    pub fn counts(&self) -> Vec<(&'static str, usize)> {
        lock(&self.0.counts).clone()
    }

    /// Runs the work and adds its time to the named phase.
    pub fn time<T>(&self, name: &'static str, work: impl FnOnce() -> T) -> T {
        let start = Instant::now();
        let result = work();
        let mut phases = lock(&self.0.phases);
        match phases.iter_mut().find(|phase| phase.name == name) {
            Some(phase) => phase.time += start.elapsed(),
            None => phases.push(Phase { name, time: start.elapsed() }),
        }
        result
    }

    pub(crate) fn count(&self, name: &'static str, amount: usize) {
        let mut counts = lock(&self.0.counts);
        match counts.iter_mut().find(|count| count.0 == name) {
            Some(count) => count.1 += amount,
            None => counts.push((name, amount)),
        }
    }

    pub(crate) fn expect_steps(&self, total: usize) {
        self.0.done.store(0, Relaxed);
        self.0.total.store(total, Relaxed);
    }

    pub(crate) fn advance(&self, steps: usize) {
        self.0.done.fetch_add(steps, Relaxed);
    }
}

/// What one question may spend, and where it reports.
#[derive(Clone, Debug, Default)]
pub(crate) struct Budget {
    pub monitor: Monitor,
    limit: Option<(Instant, Duration)>,
}

/// Steps between two looks at the clock.
const STEPS_PER_CHECK: u32 = 64;

impl Budget {
    pub fn new(monitor: Monitor, timeout: Option<Duration>) -> Self {
        Self { monitor, limit: timeout.map(|timeout| (Instant::now(), timeout)) }
    }

    /// The same limit, for work whose details are of no interest.
    pub fn unwatched(&self) -> Self {
        Self { monitor: Monitor::default(), limit: self.limit }
    }

    pub fn check(&self) -> Result<()> {
        match self.limit {
            Some((start, timeout)) if start.elapsed() >= timeout => Err(Error::Timeout(timeout)),
            _ => Ok(()),
        }
    }

    /// Counts a step of a hot loop, and checks the limit now and then.
    pub fn step(&self, steps: &mut u32) -> Result<()> {
        *steps = steps.wrapping_add(1);
        if *steps % STEPS_PER_CHECK == 1 { self.check() } else { Ok(()) }
    }
}
