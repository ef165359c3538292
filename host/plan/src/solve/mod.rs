//! The core's solver with a clock and threads around it.

mod deal;
mod explain;
mod job;
mod model;
mod pace;
mod part;
mod population;
mod regions;
mod replan;
mod team;

use std::sync::OnceLock;
use std::sync::atomic::AtomicBool;
use std::time::Instant;

use gls_core::Reason;
use job::Job;
use model::{Model, Route};
pub use pace::Limit;
pub use replan::Replanner;
use team::{Failure, Searched};

use crate::check::{Verdict, can_serve_alone, check};
use crate::formats::Plan;
use crate::instance::{Description, Instance};
use crate::memory::OutOfMemory;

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
#[derive(Clone, Debug)]
pub struct Solved {
    /// On a day, each is at the index of its vehicle.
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
    #[error(transparent)]
    OutOfMemory(#[from] OutOfMemory),
}

/// Finds the best routes that the limit allows, and checks them against the instance's own numbers.
pub fn solve(instance: &Instance, options: &Options<'_>) -> Result<Solved, Unsolved> {
    let &Options { start, progress, .. } = options;
    let scale = instance.cost_scale();
    let first_report = OnceLock::new();
    let report = &|cost| {
        first_report.get_or_init(Instant::now);
        progress(scale.to_real(cost));
    };
    let job = Job::new(options, instance.customers(), report);
    let (description, model) = (
        instance.description(),
        instance.whole_day().map_or_else(|| Model::Plain(instance.problem()), Model::of_day),
    );
    if let Some(cause) = explain::cut_off(description) {
        return Err(Unsolved::NoPlan(cause));
    }
    let searched = match team::search(
        &job,
        model,
        description.cancelled(),
        start.map(|start| with_kinds(description, start)).as_deref(),
    ) {
        // Scaling errs on the safe side, so the search may refuse a start that fits only just. That start
        // still competes below.
        Err(Failure::BadStart(_)) if start.is_some_and(|start| check(instance, start).is_feasible()) => {
            team::search(&job, model, description.cancelled(), None)
        }
        searched => searched,
    };
    let given = start.map(|start| (start.clone(), check(instance, start)));
    let Searched { found, iterations } = match (searched, &given) {
        (Ok(searched), _) => searched,
        (Err(Failure::BadStart(error)), _) => return Err(Unsolved::BadStart(error)),
        (Err(Failure::OutOfMemory(error)), _) => return Err(error.into()),
        (Err(_), Some((routes, verdict))) if verdict.is_feasible() => {
            return Ok(Solved {
                routes: routes.clone(),
                verdict: verdict.clone(),
                iterations: 0,
                first_solution_at: Instant::now(),
            });
        }
        (Err(failure), _) => return Err(Unsolved::NoPlan(explain::explain(instance, &failure))),
    };
    let routes = found.routes.into_iter().map(|route| (route.kind as usize, route.stops));
    let mut routes = match &description.day {
        Some(day) => day.assign(routes.collect()),
        None => routes.map(|(_, stops)| stops).collect(),
    };
    let mut verdict = check(instance, &routes);
    // Real costs are searched in fixed point, so a start can be better by a hair than what the search prefers.
    let rank =
        |verdict: &Verdict| (forfeits(description, verdict), lost_rank(description, verdict), verdict.cost);
    if let Some(better) = given.filter(|(_, given)| rank(given) < rank(&verdict)) {
        (routes, verdict) = better;
    }
    let verdict = check_found(description, verdict, &found.unserved)?;
    Ok(Solved { routes, verdict, iterations, first_solution_at: *first_report.get_or_init(Instant::now) })
}

/// Lets only feasible routes pass, and adds the search's reasons for the stops that they leave out.
fn check_found(
    description: &Description,
    mut verdict: Verdict,
    reasons: &[(u32, Reason)],
) -> Result<Verdict, Unsolved> {
    give_reasons(description, reasons, &mut verdict);
    if !verdict.is_feasible() {
        let cause = format!("found no feasible solution: in the best one, {}", verdict.summary());
        return Err(Unsolved::NoPlan(explain::with_advice(&cause)));
    }
    Ok(verdict)
}

/// A route whose index has no vehicle gets a kind that does not exist.
fn with_kinds(description: &Description, routes: &[Vec<u32>]) -> Vec<Route> {
    let kind_of = |vehicle| description.day.as_ref().map_or(Some(0), |day| day.kind_of(vehicle));
    let route = |(vehicle, stops): (usize, &Vec<u32>)| Route {
        stops: stops.clone(),
        kind: kind_of(vehicle).map_or(u32::MAX, |kind| kind as u32),
    };
    routes.iter().enumerate().map(route).collect()
}

/// How many required stops are left out.
fn forfeits(description: &Description, verdict: &Verdict) -> usize {
    let is_required =
        |stop: u32| description.day.as_ref().is_none_or(|day| day.stops[stop as usize].prize.is_none());
    verdict.unserved.iter().filter(|unserved| is_required(unserved.stop)).count()
}

/// The prizes left out, where they are no part of the cost.
fn lost_rank(description: &Description, verdict: &Verdict) -> f64 {
    let Some(day) = description.day.as_ref().filter(|day| day.prizes_only_rank) else { return 0.0 };
    verdict.unserved.iter().filter_map(|unserved| day.stops[unserved.stop as usize].prize).sum()
}

/// `known` has the search's reasons, by ascending stop.
fn give_reasons(description: &Description, known: &[(u32, Reason)], verdict: &mut Verdict) {
    for unserved in &mut verdict.unserved {
        let index = known.binary_search_by_key(&unserved.stop, |&(stop, _)| stop);
        unserved.reason = Some(match index.map_or(Reason::NoRoom, |index| known[index].1) {
            // Such a proof hangs on the scaling.
            Reason::TooHeavy | Reason::OutOfReach if can_serve_alone(description, unserved.stop) => {
                Reason::NoRoom
            }
            Reason::NotWorthPrize if description.day.as_ref().is_some_and(|day| day.prizes_only_rank) => {
                Reason::NoRoom
            }
            reason => reason,
        });
    }
}
