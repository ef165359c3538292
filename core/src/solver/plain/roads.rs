//! Finding routes through a matrix in which most roads are missing.
//!
//! There an insertion rarely finds both of the roads that it needs. So the routes are cut wherever they lack a
//! road, and the fleet limit is set aside. A step takes a *loose end*, which has no road to the depot, along one of
//! its roads to another customer, and takes over the rest of that customer's route. The customer that is left
//! behind becomes the loose end, so the trouble wanders until it meets the depot or another loose end.

use super::tour::{Route, Stop, Tour};
use crate::Problem;
use crate::problem::DEPOT;
use crate::random::Random;

/// The most customers that a step asks for a road.
const MOST_PROBES: usize = 256;
/// The share of steps that split a route although a loose end could wander.
const SPLITS: f32 = 0.3;
/// The same for a route whose only fault is a broken limit. Its other steps join an end to another route's tail.
const SPLITS_OF_FULL_ROUTES: f32 = 0.45;
/// Faults are counted in loose ends. This is the temperature in that unit.
const TEMPERATURE: f32 = 0.35;
/// What a route too many counts, a broken limit, and an excess of an average customer's size on top of that.
const PER_EXTRA_ROUTE: f32 = 0.35;
const PER_BROKEN_LIMIT: f32 = 0.8;
const PER_CUSTOMER_TOO_MANY: f32 = 0.5;

/// The customers from `first` to one end of its route.
#[derive(Clone, Copy)]
struct Tail {
    first: u32,
    forwards: bool,
}

/// What a tail brings to another route.
struct Burden {
    load: i64,
    /// With the link to the depot, unless that road is missing.
    length: i64,
    customers: usize,
    last: u32,
}

struct Search<'s, 'm> {
    problem: &'s Problem<'s>,
    tour: &'s mut Tour<'m>,
}

/// Whether the link into this customer is a missing road.
fn is_cut_off(problem: &Problem<'_>, tour: &Tour<'_>, customer: u32) -> bool {
    !tour.is_fastened(customer) && problem.is_missing_road(tour.stop(customer).link_in as u32)
}

/// How many missing roads the tour takes.
pub(super) fn missing(problem: &Problem<'_>, tour: &Tour<'_>, customers: &[u32]) -> usize {
    let is_stranded = |stop: &Stop| stop.next == DEPOT && problem.is_missing_road(stop.link_out as u32);
    let at = |&customer: &u32| {
        usize::from(is_cut_off(problem, tour, customer)) + usize::from(is_stranded(tour.stop(customer)))
    };
    customers.iter().map(at).sum()
}

/// Makes a new route begin at this customer, if the link into it is a missing road. Returns the effort.
pub(super) fn cut(problem: &Problem<'_>, tour: &mut Tour<'_>, first: u32) -> usize {
    if tour.stop(first).previous == DEPOT || !is_cut_off(problem, tour, first) {
        return 1;
    }
    let route = tour.empty_route();
    Search { problem, tour }.carry(Tail { first, forwards: true }, route, true)
}

impl Search<'_, '_> {
    /// The cost of an arc in one direction of driving or the other, and `None` for a missing road.
    fn road(&self, from: u32, to: u32, forwards: bool) -> Option<i64> {
        let cost = if forwards { self.problem.cost(from, to) } else { self.problem.cost(to, from) };
        (!self.problem.is_missing_road(cost)).then_some(cost.into())
    }

    /// `None` if the tail has a locked customer.
    fn burden(&self, Tail { first, forwards }: Tail) -> Option<Burden> {
        let (mut burden, mut customer) = (Burden { load: 0, length: 0, customers: 0, last: first }, first);
        while customer != DEPOT {
            if self.tour.is_fastened(customer) {
                return None;
            }
            let next = self.tour.beside(customer, forwards);
            burden.load += i64::from(self.tour.stop(customer).demand);
            burden.length += self.road(customer, next, forwards).unwrap_or(0)
                + i64::from(self.tour.service_time(customer));
            (burden.customers, burden.last, customer) = (burden.customers + 1, customer, next);
        }
        Some(burden)
    }

    /// The route's spare length, if its missing roads had no length.
    fn spare_length(&self, route: &Route) -> i64 {
        let missing = [self.road(DEPOT, route.first, true), self.road(route.last, DEPOT, true)];
        route.spare_length
            + missing.map(|road| road.map_or(self.problem.cost_bound.into(), |_| 0)).iter().sum::<i64>()
    }

    /// Moves a tail to the end of a route, or to its start. Returns the effort.
    fn carry(&mut self, tail: Tail, route: u32, to_end: bool) -> usize {
        let (mut customer, mut effort) = (tail.first, 0);
        let end = if to_end { self.tour.route(route).last } else { self.tour.route(route).first };
        // Within one route the tail stops short of the end that it is joined to, and so turns round.
        if self.tour.stop(customer).route == route {
            customer = self.tour.beside(end, !to_end);
            loop {
                let next = self.tour.beside(customer, !to_end);
                self.shift(customer, route, to_end);
                effort += 8;
                if customer == tail.first {
                    return effort;
                }
                customer = next;
            }
        }
        while customer != DEPOT {
            let next = self.tour.beside(customer, tail.forwards);
            self.shift(customer, route, to_end);
            (customer, effort) = (next, effort + 8);
        }
        effort
    }

    fn shift(&mut self, customer: u32, route: u32, to_end: bool) {
        self.tour.remove(self.problem, customer);
        self.tour.insert_after(
            self.problem,
            route,
            if to_end { self.tour.route(route).last } else { DEPOT },
            customer,
        );
    }
}

/// One step on a tour that lacks no road between customers. Returns the effort, or `None` if it has no fault left.
pub(super) fn connect(
    problem: &Problem<'_>,
    tour: &mut Tour<'_>,
    customers: &[u32],
    random: &mut Random,
) -> Option<usize> {
    let mut search = Search { problem, tour };
    let (routes, empty) = (search.tour.routes_in_use().len(), *search.tour.route(search.tour.empty_route()));
    let too_many = routes > search.tour.max_routes as usize;
    let mut forwards = random.bits() & 1 == 0;
    let end_of = |route: &Route, forwards| if forwards { route.last } else { route.first };
    let is_loose = |route: &Route, forwards| search.road(end_of(route, forwards), DEPOT, forwards).is_none();
    let is_over = |route: &Route| route.room < 0 || search.spare_length(route) < 0;
    let route = search.tour.any_route(random, &|route| {
        too_many || is_loose(route, true) || is_loose(route, false) || is_over(route)
    })?;
    let own = *search.tour.route(route);
    forwards ^= !is_loose(&own, forwards);
    let mut effort = 8 + routes;

    let per_route = customers.len() as f32 / routes as f32 * PER_CUSTOMER_TOO_MANY;
    let excess = |room: i64, spare_length: i64| {
        let share = |spare: i64, limit: i64| {
            if spare < 0 { PER_BROKEN_LIMIT + per_route * -spare as f32 / limit.max(1) as f32 } else { 0.0 }
        };
        share(room, empty.room) + share(spare_length, empty.spare_length)
    };
    let loose = |road: Option<i64>| f32::from(u8::from(road.is_none()));
    let allowed = -TEMPERATURE * libm::logf(1.0 - random.unit());
    let has_reason_to_wander = is_loose(&own, forwards) || too_many;
    let splits = random.unit() < if has_reason_to_wander { SPLITS } else { SPLITS_OF_FULL_ROUTES };

    let (target, end, first) = if splits {
        let route = if is_over(&own) { route } else { search.tour.stop(random.pick(customers)).route };
        (search.tour.empty_route(), DEPOT, search.tour.any_customer(route, random))
    } else {
        let end = end_of(&own, forwards);
        let mut probes = (0..MOST_PROBES).map(|_| random.pick(customers));
        let Some(first) = probes.find(|&other| {
            effort += 1;
            other != end && search.road(end, other, forwards).is_some()
        }) else {
            return Some(effort);
        };
        (route, end, first)
    };
    let (own, source) = (*search.tour.route(target), search.tour.stop(first).route);
    let turns = source == target || problem.symmetric && random.bits() & 1 == 0;
    if turns && !problem.symmetric || !forwards && end != DEPOT && search.tour.is_fastened(end) {
        return Some(effort);
    }
    let mut tail = Tail { first, forwards: forwards ^ turns };
    let stays = search.tour.beside(first, !tail.forwards);
    let (left_open, old_end) = (search.road(stays, DEPOT, tail.forwards), search.road(end, DEPOT, forwards));
    let (old_link, new_link) = (search.road(stays, first, tail.forwards), search.road(end, first, forwards));
    let mut change = loose(left_open) + loose(new_link) - loose(old_end) - loose(old_link);
    let grows = left_open.unwrap_or(0) - old_link.unwrap_or(0);
    let own_grows = new_link.unwrap_or(0) - old_end.unwrap_or(0);
    let own_spare = search.spare_length(&own);
    if source == target {
        if stays == end || search.tour.is_fastened(stays) {
            return Some(effort);
        }
        tail.first = stays;
        change += excess(own.room, own_spare - grows - own_grows) - excess(own.room, own_spare);
    } else {
        let Some(burden) = search.burden(tail) else { return Some(effort) };
        let from = search.tour.route(source);
        let spare = search.spare_length(from);
        effort += burden.customers;
        change += excess(own.room - burden.load, own_spare - own_grows - burden.length)
            - excess(own.room, own_spare);
        change += excess(from.room + burden.load, spare - grows + burden.length) - excess(from.room, spare);
        let after = routes + usize::from(end == DEPOT) - usize::from(stays == DEPOT);
        let extra = |routes: usize| routes.saturating_sub(search.tour.max_routes as usize) as f32;
        change += PER_EXTRA_ROUTE * (extra(after) - extra(routes));
    }
    if change <= allowed {
        effort += search.carry(tail, target, forwards);
    }
    Some(effort)
}
