//! Prices routes and tests their feasibility from the file's own numbers, apart from the search.

mod day;

use day::Driver;
pub use day::{Call, Trip};
use gls_core::Reason;

use crate::instance::{DayRules, Description, Instance, Rounding};

/// What summing decimal fractions in binary can add to a load or length, as a share of it.
const NOISE: f64 = 1e-13;

#[derive(Clone, Debug, PartialEq)]
pub struct RouteTotals {
    pub cost: f64,
    pub load: f64,
    /// On a day, for a route that can be driven.
    pub trip: Option<Trip>,
    missing_roads: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Verdict {
    /// In the file's units; infinite if a route takes a missing road or names an unknown customer.
    pub cost: f64,
    pub routes: Vec<RouteTotals>,
    /// One sentence for each broken rule. Routes count from 1, in the order given.
    pub violations: Vec<String>,
    /// How many of the violations are missing roads.
    pub missing_roads: usize,
    /// The stops of a day that are in no route.
    pub unserved: Vec<Unserved>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Unserved {
    pub stop: u32,
    /// Only the solver knows it.
    pub reason: Option<Reason>,
}

impl Verdict {
    /// The verdict on no routes at all.
    pub fn failure(reason: String) -> Self {
        Self {
            cost: f64::INFINITY,
            routes: Vec::new(),
            violations: vec![reason],
            missing_roads: 0,
            unserved: Vec::new(),
        }
    }

    pub fn is_feasible(&self) -> bool {
        self.violations.is_empty()
    }

    /// The first few violations, on one line.
    pub fn summary(&self) -> String {
        let (shown, rest) = self.violations.split_at(self.violations.len().min(3));
        shown.join("; ") + &if rest.is_empty() { String::new() } else { format!("; and {} more", rest.len()) }
    }
}

/// Checks routes of customer numbers, which may be any numbers at all. On a day, each route belongs to the
/// vehicle with its index, so unused vehicles have empty routes.
pub fn check(instance: &Instance, routes: &[Vec<u32>]) -> Verdict {
    let description = instance.description();
    if let Some(day) = &description.day {
        return check_day(description, day, description.rounding, routes);
    }
    let (mut violations, _) = coverage(description, routes);
    let mut legs = Vec::with_capacity(description.nodes() + routes.len());
    let totals = (1..)
        .zip(routes)
        .map(|(number, route)| check_route(description, number, route, &mut legs, &mut violations));
    let totals: Vec<_> = totals.collect();
    let used = routes.iter().filter(|route| !route.is_empty()).count();
    if let Some(limit) = description.vehicles.filter(|&limit| used > limit as usize) {
        violations.push(format!("{used} routes are more than the limit of {limit} vehicles"));
    }
    let missing_roads = totals.iter().map(|route| route.missing_roads).sum();
    Verdict { cost: sum(legs.into_iter()), routes: totals, violations, missing_roads, unserved: Vec::new() }
}

fn check_day(description: &Description, day: &DayRules, rounding: Rounding, routes: &[Vec<u32>]) -> Verdict {
    let (mut violations, unserved) = coverage(description, routes);
    let (mut totals, mut used) = (Vec::new(), vec![0; day.fleet.len()]);
    for (number, stops) in (1..).zip(routes) {
        let unpriced = |cost| RouteTotals { cost, load: 0.0, trip: None, missing_roads: 0 };
        totals.push(match day.kind_of(number - 1) {
            _ if stops.is_empty() => unpriced(0.0),
            None => {
                violations.push(format!(
                    "route {number} has no vehicle: there are only {}",
                    day.numbered_vehicles.len()
                ));
                unpriced(f64::INFINITY)
            }
            _ if !stops.iter().all(|&stop| is_customer(description, stop)) => unpriced(f64::INFINITY),
            Some(kind) => {
                used[kind] += 1;
                Driver { description, day, rounding, number, kind, stops }.check(&mut violations)
            }
        });
    }
    for (kind, used) in day.fleet.iter().zip(used) {
        violations.extend(
            kind.count
                .filter(|&limit| used > limit)
                .map(|limit| format!("{used} routes are more than the limit of {limit} vehicles")),
        );
    }
    let prizes = unserved.iter().filter_map(|unserved| day.stops[unserved.stop as usize].prize);
    let prizes = prizes.filter(|_| !day.prizes_only_rank);
    let cost = sum(totals.iter().map(|route| route.cost).chain(prizes));
    Verdict {
        cost,
        missing_roads: totals.iter().map(|route| route.missing_roads).sum(),
        routes: totals,
        violations,
        unserved,
    }
}

/// The trip of the route with this index, if it can be driven. Its stops must be known customers.
pub fn trip_of(description: &Description, day: &DayRules, index: usize, stops: &[u32]) -> Option<Trip> {
    let (rounding, number, kind) = (description.rounding, index + 1, day.kind_of(index)?);
    Driver { description, day, rounding, number, kind, stops }.check(&mut Vec::new()).trip
}

/// Whether some vehicle of a day could serve this stop by a trip of its own.
pub fn can_serve_alone(description: &Description, stop: u32) -> bool {
    let Some(day) = &description.day else { return false };
    (0..day.fleet.len()).filter(|&kind| day.fleet[kind].count != Some(0)).any(|kind| {
        let mut violations = Vec::new();
        Driver { description, day, rounding: description.rounding, number: 1, kind, stops: &[stop] }
            .check(&mut violations);
        violations.is_empty()
    })
}

/// What the routes would cost under the given rounding.
pub fn cost_with(instance: &Instance, rounding: Rounding, routes: &[Vec<u32>]) -> f64 {
    let description = instance.description();
    if let Some(day) = &description.day {
        return check_day(description, day, rounding, routes).cost;
    }
    if !routes.iter().flatten().all(|&customer| is_customer(description, customer)) {
        return f64::INFINITY;
    }
    let arcs = routes.iter().flat_map(|route| arcs(route));
    sum(arcs.map(|(from, to)| description.cost_with(rounding, from, to)))
}

/// A load or length without the noise of binary fractions: 0.3, not 0.30000000000000004.
pub fn tidy(value: f64) -> f64 {
    if value.fract() == 0.0 { value } else { format!("{value:.13e}").parse().unwrap_or(value) }
}

fn is_customer(description: &Description, number: u32) -> bool {
    (description.depots()..description.nodes()).contains(&(number as usize))
}

fn arcs(route: &[u32]) -> impl Iterator<Item = (usize, usize)> {
    let stops = || route.iter().map(|&customer| customer as usize);
    [0].into_iter().chain(stops()).zip(stops().chain([0]))
}

/// Kahan's sum, whose error does not grow with the number of terms.
fn sum(values: impl Iterator<Item = f64>) -> f64 {
    let (mut total, mut excess) = (0.0, 0.0);
    for value in values {
        if value.is_infinite() {
            return value;
        }
        let next = total + (value - excess);
        (total, excess) = (next, (next - total) - (value - excess));
    }
    total
}

fn exceeds(value: f64, limit: f64) -> bool {
    let whole = value.fract() == 0.0 && limit.fract() == 0.0;
    value > if whole { limit } else { limit * (1.0 + NOISE) }
}

/// The rules broken by who is visited how often, and who is left out.
fn coverage(description: &Description, routes: &[Vec<u32>]) -> (Vec<String>, Vec<Unserved>) {
    let mut violations = Vec::new();
    let mut first_visit = vec![None; description.nodes()];
    for (number, route) in (1_usize..).zip(routes) {
        for &customer in route {
            if !is_customer(description, customer) {
                let (first, last) = (description.depots(), description.nodes() - 1);
                violations.push(format!(
                    "route {number} visits customer {customer}, but the customers are {first} to {last}"
                ));
            } else if let Some(first) = first_visit[customer as usize] {
                let customer = description.mention(customer as usize);
                violations.push(format!(
                    "{customer} is visited more than once: in route {first} and again in route {number}"
                ));
            } else {
                first_visit[customer as usize] = Some(number);
            }
        }
    }
    for &stop in description.cancelled() {
        let number = first_visit[stop as usize].replace(0);
        violations.extend(number.map(|number| {
            format!("route {number} visits {}, which is cancelled", description.mention(stop as usize))
        }));
    }
    let missing =
        (description.depots()..description.nodes()).filter(|&customer| first_visit[customer].is_none());
    let is_required = |&stop: &usize| {
        description.day.as_ref().is_none_or(|day| !day.is_partial && day.stops[stop].prize.is_none())
    };
    violations.extend(
        missing
            .clone()
            .filter(is_required)
            .map(|customer| format!("{} is not visited", description.mention(customer))),
    );
    (violations, missing.map(|stop| Unserved { stop: stop as u32, reason: None }).collect())
}

/// Adds the costs of the route's arcs to `legs`.
fn check_route(
    description: &Description,
    number: usize,
    route: &[u32],
    legs: &mut Vec<f64>,
    violations: &mut Vec<String>,
) -> RouteTotals {
    let known = || route.iter().filter(|&&customer| is_customer(description, customer));
    let load = sum(known().map(|&customer| description.demands[customer as usize]));
    if exceeds(load, description.capacity) {
        violations.push(format!(
            "route {number} carries {}, above the capacity of {}",
            tidy(load),
            description.capacity
        ));
    }
    if known().count() < route.len() {
        legs.push(f64::INFINITY);
        return RouteTotals { cost: f64::INFINITY, load, trip: None, missing_roads: 0 };
    }
    let mut missing_roads = 0;
    let first = legs.len();
    legs.extend(arcs(route).map(|(from, to)| description.cost(from, to)));
    for ((from, to), _) in arcs(route).zip(&legs[first..]).filter(|(_, cost)| cost.is_infinite()) {
        let (from, to) = (description.mention(from), description.mention(to));
        violations.push(format!("route {number} goes from {from} to {to}, where the matrix has no road"));
        missing_roads += 1;
    }
    let cost = sum(legs[first..].iter().copied());
    let length = cost + description.service_time * route.len() as f64;
    if let Some(limit) = description.max_length.filter(|&limit| cost.is_finite() && exceeds(length, limit)) {
        let service = if description.service_time > 0.0 { " with its service times" } else { "" };
        violations
            .push(format!("route {number} has length {}{service}, above the limit of {limit}", tidy(length)));
    }
    RouteTotals { cost, load, trip: None, missing_roads }
}
