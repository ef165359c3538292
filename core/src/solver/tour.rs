//! The solver's working solution: linked routes that may be overloaded, too long or incomplete.
//!
//! An iteration takes a few customers out and puts them back, and is mostly undone. Links make each of those
//! steps constant in time, where flat routes would have to shift.

use bytemuck::{Pod, Zeroable};

use super::costs::ArcCosts;
use crate::Problem;
use crate::memory::{Arena, Need, lent_slices};
use crate::problem::DEPOT;
use crate::random::Random;

/// The route of a customer that is in none. It has no room.
pub(super) const NO_ROUTE: u32 = 0;
pub(super) const NO_ROOM: i64 = i64::MIN;
/// The links of such a customer. Inserting beside it is then so dear that it needs no test.
const NO_LINK: i64 = -(1 << 40);

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(32))]
pub(super) struct Stop {
    pub link_in: i64,
    pub link_out: i64,
    pub previous: u32,
    pub next: u32,
    pub route: u32,
    pub demand: u32,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(32))]
pub(super) struct Route {
    /// Spare capacity and spare length, negative beyond the limit.
    pub room: i64,
    pub spare_length: i64,
    pub first: u32,
    pub last: u32,
    pub customers: u32,
    /// Where the route stands in `order`.
    rank: u32,
}

/// A solution's cost, and by how much its routes exceed their limits in all.
#[derive(Clone, Copy, Default, PartialEq, Debug)]
pub(super) struct Totals {
    pub cost: i64,
    pub overload: i64,
    pub overtime: i64,
}

impl Totals {
    pub fn is_feasible(self) -> bool {
        self.overload == 0 && self.overtime == 0
    }
}

/// A place in a route, with the costs of the arcs that join a customer to it.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Gap {
    pub route: u32,
    pub previous: u32,
    pub next: u32,
    pub link_in: u32,
    pub link_out: u32,
    /// The cost from `previous` to `next`.
    pub bridge: u32,
}

lent_slices! {
    struct Arrays(customers: usize) {
        /// The depot's entry takes writes, so that route ends need no branch, and is never read.
        stops: [Stop; customers + 1],
        routes: [Route; customers + 2],
        /// The routes in use, then the empty ones.
        order: [u32; customers + 1],
    }
}

pub(super) struct Tour<'m> {
    arrays: Arrays<'m>,
    in_use: usize,
    pub max_routes: usize,
    service_time: i64,
    pub totals: Totals,
}

impl<'m> Tour<'m> {
    pub const fn need(customers: usize) -> Need {
        Arrays::need(customers)
    }

    pub fn new(arena: &mut Arena<'m>, customers: usize) -> Self {
        let arrays = Arrays::take(arena, customers);
        Self { arrays, in_use: 0, max_routes: 0, service_time: 0, totals: Totals::default() }
    }

    /// Takes every customer out.
    pub fn clear(&mut self, problem: &Problem<'_>) {
        let Arrays { stops, routes, order } = &mut self.arrays;
        for (stop, &demand) in stops.iter_mut().zip(problem.demands) {
            *stop = Stop {
                link_in: NO_LINK,
                link_out: NO_LINK,
                previous: DEPOT,
                next: DEPOT,
                route: NO_ROUTE,
                demand,
            };
        }
        // No route can come near 2⁶⁰, so a larger limit is none.
        let spare_length = problem.length_limit.map_or(u64::MAX, |limit| limit.limit).min(1 << 60) as i64;
        let empty = Route { room: problem.capacity.into(), spare_length, ..Route::zeroed() };
        routes[NO_ROUTE as usize] = Route { room: NO_ROOM, ..Route::zeroed() };
        for ((rank, route), slot) in (0..).zip(&mut routes[1..]).zip(order.iter_mut()) {
            (*route, *slot) = (Route { rank, ..empty }, rank + 1);
        }
        self.max_routes = problem.max_routes.map_or(usize::MAX, |limit| limit as usize);
        self.service_time = problem.length_limit.map_or(0, |limit| limit.service_time.into());
        (self.in_use, self.totals) = (0, Totals::default());
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn stop(&self, customer: u32) -> &Stop {
        &self.arrays.stops[customer as usize]
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn route(&self, route: u32) -> &Route {
        &self.arrays.routes[route as usize]
    }

    #[inline]
    pub fn routes_in_use(&self) -> &[u32] {
        &self.arrays.order[..self.in_use]
    }

    #[inline]
    pub fn empty_route(&self) -> u32 {
        self.arrays.order[self.in_use]
    }

    #[inline]
    pub fn can_open_route(&self) -> bool {
        self.in_use < self.max_routes
    }

    #[inline]
    pub fn service_time(&self) -> i64 {
        self.service_time
    }

    pub fn customers_of(&self, route: u32) -> impl Iterator<Item = u32> + Clone {
        let unless_depot = |node| (node != DEPOT).then_some(node);
        core::iter::successors(unless_depot(self.route(route).first), move |&c| {
            unless_depot(self.stop(c).next)
        })
    }

    /// Random customers: of a route that exceeds a limit, and of one that has room if there is any.
    pub fn troubled_and_roomy(&self, random: &mut Random) -> (u32, Option<u32>) {
        let mut any_of = |wanted: &dyn Fn(&Route) -> bool| {
            let (before, after) = self.routes_in_use().split_at(random.below(self.in_use as u32) as usize);
            let route = *after.iter().chain(before).find(|&&route| wanted(self.route(route)))?;
            self.customers_of(route).nth(random.below(self.route(route).customers) as usize)
        };
        let troubled = any_of(&|route| route.room < 0 || route.spare_length < 0);
        (troubled.expect("the tour is infeasible"), any_of(&|route| route.room > 0 && route.spare_length > 0))
    }

    /// The gap after `previous`, which is the depot or one of the route's customers.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn gap_after(&self, costs: impl ArcCosts, route: u32, previous: u32, customer: u32) -> Gap {
        let next = if previous == DEPOT { self.route(route).first } else { self.stop(previous).next };
        let (link_in, link_out) = (costs.inward(previous, customer), costs.outward(customer, next));
        Gap { route, previous, next, link_in, link_out, bridge: costs.outward(previous, next) }
    }

    pub fn append(&mut self, costs: impl ArcCosts, route: u32, customer: u32) {
        self.insert(customer, &self.gap_after(costs, route, self.route(route).last, customer));
    }

    /// Adds a route of customers that are in none, whatever the fleet limit.
    pub fn push_route(&mut self, costs: impl ArcCosts, customers: impl Iterator<Item = u32>) {
        let route = self.empty_route();
        customers.for_each(|customer| self.append(costs, route, customer));
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn insert(&mut self, customer: u32, gap: &Gap) {
        let Gap { route, previous, next, .. } = *gap;
        let (link_in, link_out) = (i64::from(gap.link_in), i64::from(gap.link_out));
        let stop = &mut self.arrays.stops[customer as usize];
        *stop = Stop { link_in, link_out, previous, next, route, demand: stop.demand };
        let demand = stop.demand;
        self.link(route, previous, customer, link_in);
        self.link(route, customer, next, link_out);
        self.account(route, 1, demand, link_in + link_out - i64::from(gap.bridge));
        if self.route(route).customers == 1 {
            self.rank_at(route, self.in_use);
            self.in_use += 1;
        }
    }

    /// Takes a customer out, and returns the gap that would take it back.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn remove(&mut self, costs: impl ArcCosts, customer: u32) -> Gap {
        let Stop { link_in, link_out, previous, next, route, .. } = *self.stop(customer);
        let bridge = costs.outward(previous, next);
        let gap = Gap { route, previous, next, link_in: link_in as u32, link_out: link_out as u32, bridge };
        self.vacate(customer, &gap);
        gap
    }

    /// Takes a customer out of the gap that it fills.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn vacate(&mut self, customer: u32, gap: &Gap) {
        let stop = &mut self.arrays.stops[customer as usize];
        (stop.link_in, stop.link_out, stop.route) = (NO_LINK, NO_LINK, NO_ROUTE);
        let (demand, bridge) = (stop.demand, i64::from(gap.bridge));
        self.link(gap.route, gap.previous, gap.next, bridge);
        self.account(gap.route, -1, demand, bridge - i64::from(gap.link_in) - i64::from(gap.link_out));
        if self.route(gap.route).customers == 0 {
            self.in_use -= 1;
            self.rank_at(gap.route, self.in_use);
        }
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn link(&mut self, route: u32, from: u32, to: u32, cost: i64) {
        let Arrays { stops, routes, .. } = &mut self.arrays;
        let (stop, route) = (&mut stops[from as usize], &mut routes[route as usize]);
        (stop.next, stop.link_out) = (to, cost);
        let stop = &mut stops[to as usize];
        (stop.previous, stop.link_in) = (from, cost);
        route.first = core::hint::select_unpredictable(from == DEPOT, to, route.first);
        route.last = core::hint::select_unpredictable(to == DEPOT, from, route.last);
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn account(&mut self, route: u32, customers: i32, demand: u32, cost: i64) {
        let route = &mut self.arrays.routes[route as usize];
        let room = route.room - i64::from(customers) * i64::from(demand);
        let spare_length = route.spare_length - cost - i64::from(customers) * self.service_time;
        self.totals.cost += cost;
        self.totals.overload += route.room.min(0) - room.min(0);
        self.totals.overtime += route.spare_length.min(0) - spare_length.min(0);
        (route.room, route.spare_length) = (room, spare_length);
        route.customers = route.customers.wrapping_add_signed(customers);
    }

    fn rank_at(&mut self, route: u32, rank: usize) {
        let Arrays { routes, order, .. } = &mut self.arrays;
        let (old_rank, other) = (routes[route as usize].rank, order[rank]);
        (order[old_rank as usize], routes[other as usize].rank) = (other, old_rank);
        (order[rank], routes[route as usize].rank) = (route, rank as u32);
    }
}
