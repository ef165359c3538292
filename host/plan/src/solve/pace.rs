//! Driving a solver against a clock or a count of iterations.

use std::time::Instant;

use gls_core::Status;

use super::Limit;
use super::model::Search;
use super::terms::{STEP, Terms};

/// A search under way, which may be run in several stretches.
pub struct Pace<'p> {
    limit: Limit,
    /// The time, and the solver's iterations until then.
    began: (Instant, u64),
    terms: &'p Terms<'p>,
}

impl<'p> Pace<'p> {
    pub fn begin(solver: &mut Search<'_>, limit: Limit, terms: &'p Terms<'p>) -> Self {
        solver.set_iterations(limit.expected_iterations());
        Self { limit, began: (Instant::now(), solver.iterations()), terms }
    }

    /// Runs until the search ends, or for the length of `stretch`. Reports the cost after each step.
    pub fn run(&self, solver: &mut Search<'_>, stretch: Option<Limit>) {
        let so_far = solver.iterations() - self.began.1;
        let until = stretch.and_then(|stretch| stretch.iterations).map(|count| so_far + count);
        while !self.terms.is_stopped() && solver.step(STEP) == Status::Running {
            solver.cost().into_iter().for_each(|cost| self.terms.report(cost));
            let done = solver.iterations() - self.began.1;
            if self.limit.has_passed() {
                solver.set_iterations(0);
                return;
            }
            if done > 0 {
                let in_time = self.limit.iterations_at(done as f64 / self.began.0.elapsed().as_secs_f64());
                solver.set_iterations(match self.limit.iterations {
                    Some(all) => all - done,
                    None => in_time,
                });
            }
            if until.map_or_else(|| stretch.is_some_and(Limit::has_passed), |until| done >= until) {
                return;
            }
        }
    }
}
