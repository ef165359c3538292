//! A stored solution: one word per customer.

use super::{NO_ROUTE, Tour};
use crate::Problem;
use crate::problem::DEPOT;

/// A word holds the next node in its low bits. That of a route's first customer also holds the kind of vehicle.
/// A customer that is in no route has 0.
const NEXT: u32 = (1 << VEHICLE_SHIFT) - 1;
const VEHICLE_SHIFT: u32 = 20;
const SERVED: u32 = 1 << 30;
const FIRST: u32 = 1 << 31;

#[derive(Clone, Copy)]
pub(crate) struct Plan<'p>(pub &'p [u32]);

/// The word that stands for a customer's place in the tour.
#[inline]
pub(crate) fn word(tour: &Tour<'_>, customer: u32) -> u32 {
    let stop = tour.stop(customer);
    match stop.previous {
        _ if stop.route == NO_ROUTE => 0,
        DEPOT => stop.next | SERVED | FIRST | tour.vehicle(stop.route) << VEHICLE_SHIFT,
        _ => stop.next | SERVED,
    }
}

pub(crate) fn store(tour: &Tour<'_>, words: &mut [u32]) {
    words.fill(0);
    let customers = tour.routes_in_use().iter().flat_map(|&route| tour.customers_of(route));
    customers.for_each(|customer| words[customer as usize] = word(tour, customer));
}

pub(crate) fn store_routes(routes: impl Iterator<Item: AsRef<[u32]>>, words: &mut [u32]) {
    words.fill(0);
    routes.for_each(|route| store_route(route.as_ref(), 0, words));
}

pub(crate) fn store_with_vehicles<R: AsRef<[u32]>>(
    routes: impl Iterator<Item = (u32, R)>,
    words: &mut [u32],
) {
    words.fill(0);
    routes.for_each(|(vehicle, route)| store_route(route.as_ref(), vehicle, words));
}

#[inline(always)]
fn store_route(route: &[u32], vehicle: u32, words: &mut [u32]) {
    let mut marks = SERVED | FIRST | vehicle << VEHICLE_SHIFT;
    for (index, &customer) in route.iter().enumerate() {
        words[customer as usize] = route.get(index + 1).unwrap_or(&DEPOT) | marks;
        marks = SERVED;
    }
}

impl<'p> Plan<'p> {
    #[inline]
    pub fn next(self, customer: u32) -> u32 {
        self.0[customer as usize] & NEXT
    }

    pub fn serves(self, customer: u32) -> bool {
        self.0[customer as usize] & SERVED != 0
    }

    /// The kind of vehicle of the route that begins here.
    pub fn vehicle(self, first: u32) -> u32 {
        (self.0[first as usize] & !(FIRST | SERVED)) >> VEHICLE_SHIFT
    }

    pub fn is_first(self, customer: u32) -> bool {
        self.0[customer as usize] & FIRST != 0
    }

    pub fn firsts(self) -> impl Iterator<Item = u32> + Clone + 'p {
        (0..).zip(self.0).filter(|&(_, word)| word & FIRST != 0).map(|(customer, _)| customer)
    }

    pub fn route(self, first: u32) -> impl Iterator<Item = u32> + Clone + 'p {
        core::iter::successors(Some(first), move |&customer| {
            Some(self.next(customer)).filter(|&next| next != DEPOT)
        })
    }

    pub fn route_cost(self, problem: &Problem<'_>, first: u32) -> i64 {
        let leaving = |customer| i64::from(problem.cost(customer, self.next(customer)));
        i64::from(problem.cost(DEPOT, first)) + self.route(first).map(leaving).sum::<i64>()
    }

    pub fn cost(self, problem: &Problem<'_>) -> i64 {
        self.firsts().map(|first| self.route_cost(problem, first)).sum()
    }

    /// How many links between customers this has that the other lacks, in either direction.
    pub fn distance(self, other: Self) -> usize {
        let lacks = |from, to| to != DEPOT && other.next(from) != to && other.next(to) != from;
        (1..other.0.len() as u32).filter(|&customer| lacks(customer, self.next(customer))).count()
    }

    pub fn load(self, problem: &Problem<'_>, tour: &mut Tour<'_>) {
        tour.clear(problem);
        for first in self.firsts() {
            tour.set_vehicle(tour.empty_route(), self.vehicle(first));
            tour.push_route(problem, self.route(first));
        }
    }
}
