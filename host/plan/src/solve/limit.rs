//! When a search ends: by the clock, or after a count of iterations.

use std::time::{Duration, Instant};

/// Only for the first plan of a search. The measured speed takes over after one step.
const ITERATIONS_PER_SECOND: f64 = 400_000.0;

/// When a search ends: at whichever comes first. At least one is given.
#[derive(Clone, Copy, Debug)]
pub struct Limit {
    pub deadline: Option<Instant>,
    /// For each thread.
    pub iterations: Option<u64>,
}

impl Limit {
    /// A year.
    pub const LONGEST: Duration = Duration::from_secs(365 * 24 * 3600);

    /// How long to search if the user does not say.
    pub fn default_time(customers: usize) -> Duration {
        Duration::from_millis(1000 + 10 * customers as u64).min(Duration::from_secs(60))
    }

    pub fn has_passed(self) -> bool {
        self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    pub fn earlier_by(self, reserve: Duration) -> Self {
        Self {
            deadline: self.deadline.map(|deadline| deadline.checked_sub(reserve).unwrap_or(deadline)),
            ..self
        }
    }

    pub(super) fn iterations_at(self, per_second: f64) -> u64 {
        let seconds =
            self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()).as_secs_f64());
        seconds.map_or(u64::MAX, |seconds| (seconds * per_second) as u64)
    }

    /// What to plan for. A count of iterations decides alone, so that the clock cannot change its result.
    pub fn expected_iterations(self) -> u64 {
        self.iterations.unwrap_or_else(|| self.iterations_at(ITERATIONS_PER_SECOND))
    }

    /// Splits off the first of this many equal shares of what is left.
    pub fn take_share(&mut self, shares: usize) -> Self {
        self.take(1.0 / shares as f64)
    }

    /// Splits off this share of what is left. Beside a count of iterations the clock only ends the whole search.
    pub fn take(&mut self, share: f64) -> Self {
        let Some(all) = self.iterations else {
            let now = Instant::now();
            let deadline = self.deadline.map(|end| now + end.saturating_duration_since(now).mul_f64(share));
            return Self { deadline, iterations: None };
        };
        let taken = ((all as f64 * share) as u64).min(all);
        self.iterations = Some(all - taken);
        Self { deadline: self.deadline, iterations: Some(taken) }
    }

    /// How much of it a search has used that began then and has made so many iterations; `None` once that is all.
    pub fn share_spent(self, began: Instant, done: u64) -> Option<f64> {
        let share = match (self.iterations, self.deadline) {
            (Some(all), _) => done as f64 / all as f64,
            (None, end) => began.elapsed().div_duration_f64(end?.saturating_duration_since(began)),
        };
        Some(share).filter(|&share| share < 1.0 && !self.has_passed())
    }
}
