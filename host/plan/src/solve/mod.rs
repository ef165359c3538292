//! The core's solver with a clock and threads around it.

mod explain;
mod islands;
mod job;
mod pace;
mod part;
mod regions;
mod team;

use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use job::Job;
pub use pace::Limit;
use team::{Failure, Searched};

use crate::check::{Verdict, check};
use crate::formats::Plan;
use crate::instance::Instance;

/// The time that the solver's last descent takes, per customer.
const LAST_DESCENT: Duration = Duration::from_micros(2);

/// How to [`solve`].
pub struct Options<'o> {
    pub limit: Limit,
    pub threads: usize,
    pub seed: u64,
    /// A feasible solution. The result is never worse.
    pub start: Option<&'o Vec<Vec<u32>>>,
    /// Once it is set, the search ends as soon as there is a solution.
    pub stop: &'o AtomicBool,
    /// Is shown the costs of feasible solutions in the file's units, from any thread and in any order.
    pub progress: &'o (dyn Fn(f64) + Sync),
}

impl Options<'_> {
    /// One thread and a fixed number of iterations: the same result every time.
    pub fn repeatable(iterations: u64) -> Self {
        static NEVER: AtomicBool = AtomicBool::new(false);
        let limit = Limit { deadline: None, iterations: Some(iterations) };
        Self { limit, threads: 1, seed: 1, start: None, stop: &NEVER, progress: &|_| () }
    }
}

/// Routes that [`check`] has found feasible.
#[derive(Debug)]
pub struct Solved {
    pub routes: Vec<Vec<u32>>,
    pub verdict: Verdict,
    /// Of all threads together.
    pub iterations: u64,
    pub first_solution_at: Instant,
}

impl Solved {
    /// The routes as the writers take them.
    pub fn plan<'p>(&'p self, instance: &'p Instance) -> Plan<'p> {
        Plan { instance, routes: &self.routes, verdict: &self.verdict }
    }
}

/// Why [`solve`] has no routes.
#[derive(Debug, thiserror::Error)]
pub enum Unsolved {
    /// There is no feasible solution, or none was found. The text says which, in the file's own terms.
    #[error("{0}")]
    NoPlan(String),
    #[error("the search cannot take this start")]
    BadStart(#[source] gls_core::Error),
}

/// Finds the best routes that the limit allows, and checks them against the instance's own numbers.
pub fn solve(instance: &Instance, options: &Options<'_>) -> Result<Solved, Unsolved> {
    let &Options { limit, threads, seed, start, stop, progress } = options;
    let (last_descent, scale) = (LAST_DESCENT * instance.customers() as u32, instance.cost_scale());
    let report = &|cost| progress(scale.to_real(cost));
    let job = Job { limit, last_descent, threads: threads.max(1), seed, stop, report };
    let Searched { mut routes, iterations, first_solution_at } =
        team::search(&job, &instance.problem(), start).map_err(|failure| match failure {
            Failure::BadStart(error) => Unsolved::BadStart(error),
            _ => Unsolved::NoPlan(explain::explain(instance, &failure)),
        })?;
    let mut verdict = check(instance, &routes);
    // Real costs are searched in fixed point, so a start can be better by a hair than what the search prefers.
    if let Some(start) = start.filter(|start| check(instance, start).cost < verdict.cost) {
        (routes, verdict) = (start.clone(), check(instance, start));
    }
    if !verdict.is_feasible() {
        return Err(Unsolved::NoPlan(format!(
            "found no feasible solution: in the best one, {}",
            verdict.summary()
        )));
    }
    Ok(Solved { routes, verdict, iterations, first_solution_at })
}
