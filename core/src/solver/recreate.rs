//! Putting customers back, each where it adds least.

use super::costs::ArcCosts;
use super::penalty::Penalty;
use super::tour::{Gap, NO_ROOM, NO_ROUTE, Totals, Tour};
use crate::problem::DEPOT;
use crate::random::Random;

#[derive(Clone, Copy)]
pub(super) struct Prices {
    pub overload: Penalty,
    pub overtime: Penalty,
}

impl Prices {
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn value(&self, totals: Totals) -> f64 {
        totals.cost as f64 + self.overload.exactly(totals.overload) + self.overtime.exactly(totals.overtime)
    }

    pub fn adapt(&mut self, iterations: u32, customers: usize, pace: f32) {
        // Among many customers an excess lasts long before an iteration comes by, and no record is set meanwhile.
        let smallness = 500.0 / customers.max(500) as f32;
        let wanted = 1.0 - 0.2 * smallness * smallness;
        self.overload.adapt(iterations, wanted, pace);
        self.overtime.adapt(iterations, wanted, pace);
    }
}

/// Shuffles the customers, and most of the time then sorts them by demand or by distance from the depot.
#[cfg_attr(not(target_os = "none"), inline(always))]
#[cfg_attr(target_os = "none", inline(never))]
pub(super) fn order(costs: impl ArcCosts, tour: &Tour<'_>, customers: &mut [u32], random: &mut Random) {
    let mut keys = [0_u64; super::ruin::MOST_REMOVED];
    let rule = random.below(11);
    for (index, (key, &customer)) in keys.iter_mut().zip(&*customers).enumerate() {
        let rank = match rule {
            0..4 => 0,
            4..8 => !tour.stop(customer).demand,
            8..10 => !costs.outward(DEPOT, customer),
            _ => costs.outward(DEPOT, customer),
        };
        *key = u64::from(rank) << 31
            | u64::from(random.bits() >> 26) << 25
            | (index as u64) << 20
            | u64::from(customer);
    }
    // Counting ranks has no branch to mispredict.
    let keys = &keys[..customers.len()];
    for &key in keys {
        customers[keys.iter().filter(|&&other| other < key).count()] = (key & 0xf_ffff) as u32;
    }
}

/// The search for one customer's cheapest gap.
pub(super) struct Placement<'p, C> {
    costs: C,
    tour: &'p Tour<'p>,
    prices: &'p Prices,
    customer: u32,
    demand: i64,
    /// The least added value so far, shifted left to make room for the stop that it is beside.
    best: i64,
}

/// Those of up to 64 numbers that pass a test. The outcome is a toss-up, so collecting them takes no branch.
struct Shortlist([u32; 64], usize);

impl Default for Shortlist {
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn default() -> Self {
        Self([0; 64], 0)
    }
}

impl Shortlist {
    /// A second list would take more stack than firmware has to spare.
    fn emptied(&mut self) -> &mut Self {
        self.1 = 0;
        self
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn push_if(&mut self, number: u32, passes: bool) {
        self.0[self.1 % 64] = number;
        self.1 += usize::from(passes);
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn first(&self, most: usize) -> &[u32] {
        &self.0[..self.1.min(most)]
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
    #[cfg_attr(not(target_os = "none"), inline(always))]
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

    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn offer(&mut self, route: u32, detour: i64, stop: u32) {
        let route = self.tour.route(route);
        let mut added = detour + self.prices.overload.of((self.demand - route.room.max(0)).max(0));
        if C::GENERAL {
            let length = detour + i64::from(self.tour.service_time(self.customer));
            added += self.prices.overtime.of((length - route.spare_length.max(0)).max(0));
        }
        self.best = self.best.min(added << STOP_BITS | i64::from(stop));
    }

    /// What the customer would add before this stop, and after it.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn detours(&self, beside: u32) -> (i64, i64) {
        let (costs, customer, stop) = (self.costs, self.customer, self.tour.stop(beside));
        let through =
            |from, to| i64::from(costs.inward(from, customer)) + i64::from(costs.outward(customer, to));
        (through(stop.previous, beside) - stop.link_in, through(beside, stop.next) - stop.link_out)
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn try_beside(&mut self, stop: u32) {
        let (before, after) = self.detours(stop);
        self.offer(self.tour.stop(stop).route, before.min(after), stop);
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn added(&self) -> i64 {
        self.best >> STOP_BITS
    }

    /// The cheapest gap beside the customer's nearest or at the end of a route, in routes where an overload
    /// would cost no more than `allowance`.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn cheapest_nearby(
        mut self,
        neighbors: &[u32],
        ruined: &[u32],
        allowance: f64,
        luck: u32,
    ) -> Option<Gap> {
        let tour = self.tour;
        let room = Some(self.demand - self.prices.overload.excess_worth(allowance)).filter(|&room| room > 0);
        let mut stops = Shortlist::default();
        let needed = room.unwrap_or(NO_ROOM + 1);
        for group in neighbors[..neighbors.len().min(NEIGHBORS_SEEN)].chunks(2 * NEIGHBORS_TRIED) {
            for &neighbor in group {
                stops.push_if(neighbor, tour.route(tour.stop(neighbor).route).room >= needed);
            }
            if stops.1 >= NEIGHBORS_TRIED {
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
            let count = in_use.len().min(ROUTES_SEEN);
            for &route in ruined {
                routes.push_if(
                    route,
                    (tour.route(route).customers > 0) & (tour.route(route).room >= room.unwrap_or(NO_ROOM)),
                );
            }
            let from = ((u64::from(luck) * (in_use.len() - count + 1) as u64) >> 32) as usize;
            for &route in &in_use[from..from + count] {
                routes.push_if(route, tour.route(route).room >= self.demand);
            }
            for &route in routes.first(ROUTES_TRIED) {
                self.try_ends_of(route);
            }
        }
        self.gap()
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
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

    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn gap(&self) -> Option<Gap> {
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
