//! What the searches on all threads share.

use std::thread;
use std::time::Duration;

use gls_core::Status;

use super::model::Search;
use super::{Limit, Watch};
use crate::scale::Scale;

/// About half a millisecond.
pub const STEP: u64 = 50_000;
/// The time that the solver's last descent takes, per customer.
const LAST_DESCENT: Duration = Duration::from_micros(2);

/// How to solve.
pub struct Options<'o> {
    pub limit: Limit,
    pub threads: usize,
    pub seed: u64,
    /// A feasible solution. The result is never worse.
    pub start: Option<&'o Vec<Vec<u32>>>,
    pub watch: Option<&'o Watch>,
}

impl Options<'_> {
    /// One thread and a fixed number of iterations: the same result every time.
    pub fn repeatable(iterations: u64) -> Self {
        let limit = Limit { deadline: None, iterations: Some(iterations) };
        Self { limit, threads: 1, seed: 1, start: None, watch: None }
    }
}

/// The options, as the searches need them.
pub struct Terms<'t> {
    pub limit: Limit,
    pub last_descent: Duration,
    pub threads: usize,
    seed: u64,
    watch: Option<&'t Watch>,
    cost_scale: Scale,
}

impl<'t> Terms<'t> {
    /// `customers` are those of a last descent, for which time is kept back.
    pub fn new(options: &Options<'t>, customers: usize, cost_scale: Scale) -> Self {
        let (&Options { limit, threads, seed, watch, .. }, last_descent) =
            (options, LAST_DESCENT * customers as u32);
        Self { limit, last_descent, threads: threads.max(1), seed, watch, cost_scale }
    }

    pub fn report(&self, cost: u64) {
        self.watch.inspect(|watch| watch.note(self.cost_scale.to_real(cost)));
    }

    pub fn is_cancelled(&self) -> bool {
        self.watch.is_some_and(Watch::is_cancelled)
    }

    pub fn is_stopped(&self) -> bool {
        self.watch.is_some_and(Watch::is_finishing)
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
            let cost = solver.cost().inspect(|&cost| self.report(cost));
            if status == Status::Done || self.is_cancelled() || cost.is_some() && self.must_stop() {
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
