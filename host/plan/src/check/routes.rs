//! Judges a whole plan: who is visited how often, how many vehicles are used, and each route in turn.

use super::sums::{exceeds, sum};
use super::trip::Driver;
use super::{RouteTotals, Unserved, Verdict};
use crate::Instance;
use crate::messages::Violation;
use crate::problem::{Problem, Rounding};

/// Checks routes of customer numbers, which may be any numbers at all. On a day, each route belongs to the
/// vehicle with its index, so unused vehicles have empty routes.
pub fn check(instance: &Instance, routes: &[Vec<u32>]) -> Verdict {
    check_with(instance, instance.problem().rounding, routes)
}

/// The same under the given rounding.
pub fn check_with(instance: &Instance, rounding: Rounding, routes: &[Vec<u32>]) -> Verdict {
    let problem = instance.problem();
    let (mut violations, unserved) = coverage(problem, routes);
    // The paper's problem has no stops that are left out, only violations.
    let unserved = if instance.is_plain() { Vec::new() } else { unserved };
    let (mut totals, mut costs, mut used) = (Vec::new(), Vec::new(), vec![0; problem.vehicles.len()]);
    for (route, stops) in (1..).zip(routes) {
        let unpriced = |cost| RouteTotals { cost, load: 0.0, trip: None };
        let kind = problem.kind_of(route - 1);
        kind.into_iter().for_each(|kind| used[kind] += u32::from(!stops.is_empty()));
        let driver = kind.map(|kind| Driver { problem, rounding, route, kind, stops });
        let (first_leg, is_known) =
            (costs.len(), |&stop: &u32| problem.customers().contains(&(stop as usize)));
        let found = match driver {
            _ if stops.is_empty() => unpriced(0.0),
            None => {
                violations.push(Violation::NoVehicle { route, vehicles: problem.numbered_vehicles.len() });
                unpriced(f64::INFINITY)
            }
            Some(driver) if instance.is_plain() => check_plain(driver, &mut costs, &mut violations),
            _ if !stops.iter().all(is_known) => unpriced(f64::INFINITY),
            Some(driver) => driver.check(&mut violations),
        };
        // A plain route has added its arcs one by one, so that the sum does not depend on how routes group them.
        costs.extend((costs.len() == first_leg).then_some(found.cost));
        totals.push(found);
    }
    for (kind, used) in problem.vehicles.iter().zip(used) {
        let exceeded = kind.count.filter(|&limit| used > limit);
        violations.extend(exceeded.map(|limit| Violation::TooManyRoutes { used, limit }));
    }
    let prizes = unserved.iter().filter_map(|unserved| problem.stop(unserved.stop as usize).prize);
    let cost = sum(costs.into_iter().chain(prizes.filter(|_| !problem.objective.prizes_only_rank)));
    Verdict { cost, routes: totals, violations, unserved }
}

/// The rules broken by who is visited how often, and who is left out.
fn coverage(problem: &Problem, routes: &[Vec<u32>]) -> (Vec<Violation>, Vec<Unserved>) {
    let (mut violations, mut first_visit) = (Vec::new(), vec![None; problem.nodes()]);
    let customers = problem.customers();
    for (route, stops) in (1_usize..).zip(routes) {
        for &stop in stops {
            if !customers.contains(&(stop as usize)) {
                violations.push(Violation::UnknownCustomer { route, stop, known: customers.clone() });
            } else if let Some(first) = first_visit[stop as usize] {
                let stop = problem.mention(stop as usize);
                violations.push(Violation::VisitedAgain { route, stop, first });
            } else {
                first_visit[stop as usize] = Some(route);
            }
        }
    }
    for stop in problem.cancelled.iter().map(|&stop| stop as usize) {
        let route = first_visit[stop].replace(0);
        violations.extend(route.map(|route| Violation::Cancelled { route, stop: problem.mention(stop) }));
    }
    let missing = customers.filter(|&customer| first_visit[customer].is_none());
    let is_required = |&stop: &usize| !problem.objective.is_partial && problem.stop(stop).prize.is_none();
    violations
        .extend(missing.clone().filter(is_required).map(|stop| Violation::NotVisited(problem.mention(stop))));
    (violations, missing.map(|stop| Unserved { stop: stop as u32, reason: None }).collect())
}

/// A route of the paper's problem needs no timetable, which matters with a million customers. Adds the costs of its
/// arcs to `legs`.
fn check_plain(driver: Driver, legs: &mut Vec<f64>, violations: &mut Vec<Violation>) -> RouteTotals {
    let Driver { problem, rounding, route, stops, .. } = driver;
    let known = || stops.iter().filter(|&&customer| problem.customers().contains(&(customer as usize)));
    let (load, capacity) =
        (sum(known().map(|&stop| problem.stop(stop as usize).delivery[0])), problem.capacity());
    violations.extend(exceeds(load, capacity).then_some(Violation::AboveCapacity { route, load, capacity }));
    if known().count() < stops.len() {
        return RouteTotals { cost: f64::INFINITY, load, trip: None };
    }
    let first = legs.len();
    legs.extend(driver.along(|from, to| problem.distance_with(rounding, from, to)));
    violations.extend(driver.missing_roads(legs[first..].iter().copied()));
    let (cost, has_service) = (sum(legs[first..].iter().copied()), problem.service_time() > 0.0);
    let length = cost + problem.service_time() * stops.len() as f64;
    if let Some(limit) = problem.max_length().filter(|&limit| cost.is_finite() && exceeds(length, limit)) {
        violations.push(Violation::AboveLength { route, length, limit, has_service });
    }
    RouteTotals { cost, load, trip: None }
}
