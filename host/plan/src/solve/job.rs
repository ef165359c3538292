//! What the searches on all threads share.

use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

use gls_core::Status;

use super::Options;
use super::model::Search;
use super::pace::{Limit, STEP};

/// The time that the solver's last descent takes, per customer.
const LAST_DESCENT: Duration = Duration::from_micros(2);

/// The options, as the searches need them.
pub struct Job<'j> {
    pub limit: Limit,
    pub last_descent: Duration,
    pub threads: usize,
    pub seed: u64,
    pub stop: &'j AtomicBool,
    pub report: &'j (dyn Fn(u64) + Sync),
}

impl<'j> Job<'j> {
    /// `customers` are those of a last descent, for which time is kept back.
    pub fn new(options: &Options<'j>, customers: usize, report: &'j (dyn Fn(u64) + Sync)) -> Self {
        let &Options { limit, threads, seed, stop, .. } = options;
        Self {
            limit,
            last_descent: LAST_DESCENT * customers as u32,
            threads: threads.max(1),
            seed,
            stop,
            report,
        }
    }

    pub fn is_stopped(&self) -> bool {
        self.stop.load(Ordering::Relaxed)
    }

    pub fn must_stop(&self) -> bool {
        self.is_stopped() || self.limit.has_passed()
    }

    pub fn seed_of(&self, search: u64) -> u64 {
        xxhash_rust::xxh64::xxh64(&search.to_le_bytes(), self.seed)
    }

    /// Runs to the next local optimum, or if the time is up, to the first solution.
    pub fn descend(&self, solver: &mut Search<'_>) {
        let mut status = Status::Running;
        loop {
            let cost = solver.cost().inspect(|&cost| (self.report)(cost));
            if status == Status::Done || cost.is_some() && self.must_stop() {
                return;
            }
            status = solver.step(STEP);
        }
    }
}

/// Works on the first item on this thread, and on each of the others on a thread of its own.
pub fn in_parallel<T: Send, R: Send>(items: &mut [T], work: impl Fn(&mut T) -> R + Sync) -> Vec<R> {
    let Some((first, others)) = items.split_first_mut() else { return Vec::new() };
    thread::scope(|scope| {
        let others: Vec<_> = others.iter_mut().map(|item| scope.spawn(|| work(item))).collect();
        let others = others
            .into_iter()
            .map(|other| other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        [work(first)].into_iter().chain(others).collect()
    })
}
