//! One search, from a problem to checked routes.

use gls_core::Reason;

use super::Options;
use super::explain::{check_roads, explain};
use super::model::{Model, Route};
use super::team::{Searched, search};
use super::terms::Terms;
use crate::Instance;
use crate::check::{Plan, Verdict, can_serve_alone, check};
use crate::messages::{Cause, NoPlan, Result, ensure, refuse};
use crate::problem::Problem;

/// Routes that [`check()`] has found feasible.
#[derive(Clone, Debug)]
pub struct Solved {
    /// On a day, each is at the index of its vehicle.
    pub routes: Vec<Vec<u32>>,
    pub verdict: Verdict,
    /// Of all threads together.
    pub iterations: u64,
}

impl Solved {
    /// The routes as the writers take them.
    pub fn plan<'p>(&'p self, instance: &'p Instance) -> Plan<'p> {
        Plan { instance, routes: &self.routes, verdict: &self.verdict }
    }
}

/// Finds the best routes that the limit allows, and checks them against the problem's own numbers.
pub fn solve(instance: &Instance, options: &Options<'_>) -> Result<Solved> {
    let (problem, model) = (instance.problem(), Model::of(instance));
    let terms = Terms::new(options, instance.customers(), instance.cost_scale());
    check_roads(instance)?;
    let given = options.start.map(|start| (start.clone(), check(instance, start)));
    let is_feasible = given.as_ref().is_some_and(|(_, verdict)| verdict.is_feasible());
    let start = options.start.map(|start| with_kinds(problem, start));
    let Searched { found, iterations } = match search(&terms, model, &problem.cancelled, start.as_deref()) {
        // Scaling errs on the safe side, so the search may refuse a start that fits only just. That start
        // still competes below.
        Err(error) if is_feasible && matches!(*error.cause, Cause::BadStart(_)) => {
            search(&terms, model, &problem.cancelled, None)
        }
        searched => searched,
    }?;
    let found = match found {
        Ok(found) => found,
        Err(_) if is_feasible && let Some((routes, verdict)) = given => {
            return Ok(Solved { routes, verdict, iterations: 0 });
        }
        Err(None) if terms.is_cancelled() => refuse!(Cause::Cancelled),
        Err(proof) => refuse!(explain(instance, proof, iterations)),
    };
    let mut routes =
        problem.assign(found.routes.into_iter().map(|it| (it.kind as usize, it.stops)).collect());
    let mut verdict = check(instance, &routes);
    // Real costs are searched in fixed point, so a start can be better by a hair than what the search prefers.
    if let Some(better) = given.filter(|(_, given)| rank(problem, given) < rank(problem, &verdict)) {
        (routes, verdict) = better;
    }
    Ok(Solved { routes, verdict: check_found(problem, verdict, &found.unserved)?, iterations })
}

/// Routes as [`Options::start`] takes them, or else what is wrong with them.
pub fn as_start(instance: &Instance, mut routes: Vec<Vec<u32>>) -> Result<Vec<Vec<u32>>, Verdict> {
    let verdict = check(instance, &routes);
    // The search of a plain problem prices a missing road dearly, and so may well get rid of it.
    let is_bearable = if instance.is_plain() { verdict.lacks_only_roads() } else { verdict.is_feasible() };
    routes.retain(|route| !instance.is_plain() || !route.is_empty());
    if is_bearable { Ok(routes) } else { Err(verdict) }
}

/// How many required stops are left out, the missed prizes where those are no part of the cost, and the cost.
fn rank(problem: &Problem, verdict: &Verdict) -> (usize, f64, f64) {
    let prizes = || verdict.unserved.iter().map(|unserved| problem.stop(unserved.stop as usize).prize);
    let missed = prizes().flatten().filter(|_| problem.objective.prizes_only_rank).sum();
    (prizes().filter(Option::is_none).count(), missed, verdict.cost)
}

/// Lets only feasible routes pass, and adds the search's reasons for the stops that they leave out. Those come by
/// ascending stop.
pub(super) fn check_found(
    problem: &Problem,
    mut verdict: Verdict,
    known: &[(u32, Reason)],
) -> Result<Verdict> {
    ensure!(verdict.is_feasible(), NoPlan::Rejected(verdict.violations));
    for unserved in &mut verdict.unserved {
        let index = known.binary_search_by_key(&unserved.stop, |&(stop, _)| stop);
        unserved.reason = Some(match index.map_or(Reason::NoRoom, |index| known[index].1) {
            // Such a proof hangs on the scaling.
            Reason::TooHeavy | Reason::OutOfReach if can_serve_alone(problem, unserved.stop) => {
                Reason::NoRoom
            }
            Reason::NotWorthPrize if problem.objective.prizes_only_rank => Reason::NoRoom,
            reason => reason,
        });
    }
    Ok(verdict)
}

/// A route whose index has no vehicle gets a kind that does not exist.
pub(super) fn with_kinds(problem: &Problem, routes: &[Vec<u32>]) -> Vec<Route> {
    let kind_of = |vehicle| problem.kind_of(vehicle).map_or(u32::MAX, |kind| kind as u32);
    let route = |(vehicle, stops): (usize, &Vec<u32>)| Route { stops: stops.clone(), kind: kind_of(vehicle) };
    routes.iter().enumerate().map(route).collect()
}
