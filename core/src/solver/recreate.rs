//! Putting customers back, each where it adds least.

use super::costs::ArcCosts;
use super::knob;
use super::penalty::Penalty;
use super::tour::{Gap, NO_ROUTE, Totals, Tour};
use crate::problem::DEPOT;
use crate::random::Random;

#[derive(Clone, Copy)]
pub(super) struct Prices {
    pub overload: Penalty,
    pub overtime: Penalty,
}

impl Prices {
    #[inline(always)]
    pub fn value(&self, totals: Totals) -> f64 {
        totals.cost as f64 + self.overload.exactly(totals.overload) + self.overtime.exactly(totals.overtime)
    }

    pub fn adapt(&mut self, iterations: u32, pace: f32) {
        self.overload.adapt(iterations, pace);
        self.overtime.adapt(iterations, pace);
    }
}

/// Shuffles the customers, and most of the time then sorts them by demand or by distance from the depot.
#[inline(always)]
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

const MOST_ENDS: usize = 16;
const STOP_BITS: u32 = 20;
/// Dearer than any real gap.
const NOWHERE: i64 = 1 << 40;

impl<'p, C: ArcCosts> Placement<'p, C> {
    #[inline(always)]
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

    #[inline(always)]
    fn offer(&mut self, route: u32, detour: i64, stop: u32) {
        let route = self.tour.route(route);
        let mut added = detour + self.prices.overload.of((self.demand - route.room.max(0)).max(0));
        if C::GENERAL {
            added += self
                .prices
                .overtime
                .of((detour + self.tour.service_time() - route.spare_length.max(0)).max(0));
        }
        self.best = self.best.min(added << STOP_BITS | i64::from(stop));
    }

    /// What the customer would add before this stop, and after it.
    #[inline(always)]
    fn detours(&self, beside: u32) -> (i64, i64) {
        let (costs, customer, stop) = (self.costs, self.customer, self.tour.stop(beside));
        let through =
            |from, to| i64::from(costs.inward(from, customer)) + i64::from(costs.outward(customer, to));
        (through(stop.previous, beside) - stop.link_in, through(beside, stop.next) - stop.link_out)
    }

    #[inline(always)]
    pub fn try_beside(&mut self, stop: u32) {
        let (before, after) = self.detours(stop);
        self.offer(self.tour.stop(stop).route, before.min(after), stop);
    }

    #[inline(always)]
    fn added(&self) -> i64 {
        self.best >> STOP_BITS
    }

    /// The cheapest gap beside the customer's neighbours or at the ends of a route. `luck` now and then hides
    /// one of the nearest, so that the same ruin need not give the same result.
    #[inline(always)]
    pub fn cheapest_nearby(mut self, neighbors: &[u32], ruined: &[u32], luck: u32) -> Option<Gap> {
        let hidden =
            neighbors.get((luck % 128) as usize).copied().filter(|_| knob(12, 1.0) > 0.0).unwrap_or(DEPOT);
        if knob(37, 0.0) > 0.0 {
            for &route in ruined.iter().filter(|&&route| self.tour.route(route).customers > 0) {
                self.try_beside(self.tour.route(route).first);
                self.try_beside(self.tour.route(route).last);
            }
        }
        for chunk in neighbors[..neighbors.len().min(knob(7, 24.0) as usize)].chunks(knob(6, 8.0) as usize) {
            for &neighbor in chunk {
                if neighbor != hidden {
                    self.try_beside(neighbor);
                }
            }
            // A gap between customers that are both farther away seldom adds so little.
            let radius = self.costs.outward(self.customer, chunk[chunk.len() - 1]);
            if (self.added() as f64) < knob(8, 0.5) * f64::from(radius) {
                return self.gap();
            }
        }
        // A link to the depot can pass close by although its customer is far away.
        let (tour, mut ends) = (self.tour, [0; MOST_ENDS + 1]);
        let routes = tour.routes_in_use();
        let routes = if routes.len() <= knob(9, 64.0) as usize {
            routes
        } else {
            let from = (luck >> 8) as usize % (routes.len() - knob(9, 64.0) as usize + 1);
            &routes[from..][..knob(9, 64.0) as usize]
        };
        let mut count = 0;
        for &route in ruined.iter().filter(|_| knob(37, 0.0) == 0.0) {
            ends[count] = route;
            count += usize::from(tour.route(route).customers > 0);
        }
        for &route in routes {
            ends[count] = route;
            count = MOST_ENDS.min(count + usize::from(tour.route(route).room >= self.demand));
        }
        for &route in &ends[..count] {
            self.try_beside(tour.route(route).first);
            self.try_beside(tour.route(route).last);
        }
        self.gap()
    }

    #[inline(always)]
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
