//! The search for one customer's cheapest gap. This is the plain solver's inner loop.

use super::costs::ArcCosts;
use super::tour::{Gap, NO_ROOM, NO_ROUTE, Tour};
use crate::Problem;
use crate::problem::DEPOT;
use crate::random::some_of;
use crate::solver::search::prices::Prices;
use crate::target::{apply, inlined_on_hosts, outlined_in_firmware};

/// Where an iteration looks for a gap.
pub(super) struct Vicinity<'v> {
    pub neighbors: &'v [u32],
    /// The routes that the iteration has cut customers out of.
    pub ruined: &'v [u32],
    /// A gap that adds more than this would get the iteration rejected.
    pub allowance: f64,
    /// Random bits.
    pub luck: u32,
}

/// Puts a customer that is in no route where it adds least: `beside` one of these, at a route's end, or in a new route.
/// It never goes into the route `barred`. Returns whether there was a gap.
pub(super) fn insert(
    problem: &Problem<'_>,
    tour: &mut Tour<'_>,
    prices: &Prices,
    customer: u32,
    beside: &[u32],
    barred: u32,
) -> bool {
    let mut placement = Placement::new(problem, tour, prices, customer);
    let ends = tour.routes_in_use().iter().map(|&route| tour.route(route));
    for stop in beside.iter().copied().chain(ends.flat_map(|route| [route.first, route.last])) {
        if tour.stop(stop).route != barred {
            placement.try_beside(stop);
        }
    }
    placement.gap().inspect(|gap| tour.insert(customer, gap)).is_some()
}

pub(super) struct Placement<'p, C> {
    costs: C,
    tour: &'p Tour<'p>,
    prices: &'p Prices,
    customer: u32,
    demand: i64,
    /// The least added value so far in the high bits, and the stop that it is beside in the low ones.
    best: i64,
}

/// Those of up to 64 numbers that pass a test. The test cannot be predicted, so they are collected without a branch.
struct Shortlist {
    numbers: [u32; 64],
    len: usize,
}

impl Default for Shortlist {
    #[inline(always)]
    fn default() -> Self {
        Self { numbers: [0; 64], len: 0 }
    }
}

impl Shortlist {
    /// A second list would take more stack than firmware has to spare.
    fn emptied(&mut self) -> &mut Self {
        self.len = 0;
        self
    }

    #[inline(always)]
    fn push_if(&mut self, number: u32, passes: bool) {
        self.numbers[self.len % 64] = number;
        self.len += usize::from(passes);
    }

    #[inline(always)]
    fn first(&self, most: usize) -> &[u32] {
        &self.numbers[..self.len.min(most)]
    }
}

/// Of so many neighbours, the first few whose routes have room are tried.
const NEIGHBORS_SEEN: usize = 32;
const NEIGHBORS_TRIED: usize = 8;
/// The same for the ends of routes.
const ROUTES_SEEN: usize = 24;
const ROUTES_TRIED: usize = 12;
/// Those are skipped if a gap adds less than this share of the way to the eighth neighbour.
const GOOD_ENOUGH: f64 = 0.45;
const STOP_BITS: u32 = 20;
/// Dearer than any real gap.
const NOWHERE: i64 = 1 << 40;

impl<'p, C: ArcCosts> Placement<'p, C> {
    #[apply(inlined_on_hosts)]
    pub fn new(costs: C, tour: &'p Tour<'p>, prices: &'p Prices, customer: u32) -> Self {
        let demand = tour.stop(customer).demand.into();
        let mut placement = Self { costs, tour, prices, customer, demand, best: NOWHERE << STOP_BITS };
        if tour.can_open_route() {
            let round_trip =
                i64::from(costs.inward(DEPOT, customer)) + i64::from(costs.outward(customer, DEPOT));
            placement.offer(tour.empty_route(), round_trip, DEPOT);
        }
        placement
    }

    #[apply(inlined_on_hosts)]
    fn offer(&mut self, route: u32, detour: i64, stop: u32) {
        let route = self.tour.route(route);
        let mut added = detour + self.prices.overload.of((self.demand - route.room.max(0)).max(0));
        if self.tour.has_length_limit() {
            let length = detour + i64::from(self.tour.service_time(self.customer));
            added += self.prices.overrun.of((length - route.spare_length.max(0)).max(0));
        }
        self.best = self.best.min(added << STOP_BITS | i64::from(stop));
    }

    /// What the customer would add before this stop, and after it.
    #[apply(inlined_on_hosts)]
    fn detours(&self, beside: u32) -> (i64, i64) {
        let (costs, customer, stop) = (self.costs, self.customer, self.tour.stop(beside));
        let through =
            |from, to| i64::from(costs.inward(from, customer)) + i64::from(costs.outward(customer, to));
        (through(stop.previous, beside) - stop.link_in, through(beside, stop.next) - stop.link_out)
    }

    #[apply(inlined_on_hosts)]
    fn try_beside(&mut self, stop: u32) {
        let (before, after) = self.detours(stop);
        self.offer(self.tour.stop(stop).route, before.min(after), stop);
    }

    #[inline(always)]
    fn added(&self) -> i64 {
        self.best >> STOP_BITS
    }

    /// The cheapest gap beside the customer's nearest or at the end of a route, in routes where an overload
    /// would cost no more than `allowance`.
    #[apply(inlined_on_hosts)]
    #[apply(outlined_in_firmware)]
    pub fn cheapest_nearby(
        mut self,
        Vicinity { neighbors, ruined, allowance, luck }: Vicinity<'_>,
    ) -> Option<Gap> {
        let tour = self.tour;
        let room = Some(self.demand - self.prices.overload.excess_worth(allowance)).filter(|&room| room > 0);
        let mut stops = Shortlist::default();
        let needed = room.unwrap_or(NO_ROOM + 1);
        for group in neighbors[..neighbors.len().min(NEIGHBORS_SEEN)].chunks(2 * NEIGHBORS_TRIED) {
            for &neighbor in group {
                stops.push_if(neighbor, tour.route(tour.stop(neighbor).route).room >= needed);
            }
            if stops.len >= NEIGHBORS_TRIED {
                break;
            }
        }
        for &stop in stops.first(NEIGHBORS_TRIED) {
            self.try_beside(stop);
        }
        // A link to the depot can pass close by although its customer is far away.
        let radius = neighbors.get(7).map_or(0, |&other| self.costs.outward(self.customer, other));
        if (self.added() as f64) >= GOOD_ENOUGH * f64::from(radius) {
            let (in_use, routes) = (tour.routes_in_use(), stops.emptied());
            for &route in ruined {
                routes.push_if(
                    route,
                    (tour.route(route).customers > 0) & (tour.route(route).room >= room.unwrap_or(NO_ROOM)),
                );
            }
            for &route in some_of(in_use, ROUTES_SEEN, luck) {
                routes.push_if(route, tour.route(route).room >= self.demand);
            }
            for &route in routes.first(ROUTES_TRIED) {
                self.try_ends_of(route);
            }
        }
        self.gap()
    }

    #[inline(always)]
    fn try_ends_of(&mut self, route: u32) {
        let (costs, customer, route_ends) = (self.costs, self.customer, self.tour.route(route));
        let (first, last) = (route_ends.first, route_ends.last);
        let through =
            |from, to| i64::from(costs.inward(from, customer)) + i64::from(costs.outward(customer, to));
        let (before, after) = (
            through(DEPOT, first) - self.tour.stop(first).link_in,
            through(last, DEPOT) - self.tour.stop(last).link_out,
        );
        self.offer(route, before.min(after), core::hint::select_unpredictable(before < after, first, last));
    }

    #[apply(inlined_on_hosts)]
    fn gap(&self) -> Option<Gap> {
        if self.added() >= NOWHERE {
            return None;
        }
        let beside = (self.best & ((1 << STOP_BITS) - 1)) as u32;
        let (route, previous) = if beside == DEPOT {
            (self.tour.empty_route(), DEPOT)
        } else {
            let ((before, after), stop) = (self.detours(beside), self.tour.stop(beside));
            (stop.route, core::hint::select_unpredictable(before < after, stop.previous, beside))
        };
        debug_assert_ne!(route, NO_ROUTE);
        Some(self.tour.gap_after(self.costs, route, previous, self.customer))
    }
}
