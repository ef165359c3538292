//! The solver's working solution: linked routes that may be overloaded, too long or incomplete.
//!
//! An iteration takes a few customers out and puts them back, and is mostly undone. Links make each of those
//! steps constant in time, where flat routes would have to shift.

use bytemuck::{Pod, Zeroable};

use super::costs::ArcCosts;
use crate::memory::{Arena, Need, lent_slices};
use crate::problem::DEPOT;
use crate::random::Random;
use crate::solver::search::plan::Word;
use crate::solver::search::prices::Totals;
use crate::target::{apply, inlined_on_hosts};
use crate::{Problem, bits};

/// The route of a customer that is in none. It has no room.
pub(crate) const NO_ROUTE: u32 = 0;
pub(crate) const NO_ROOM: i64 = i64::MIN;
/// What the links of such a customer cost. Replacing one seems so expensive that no insertion needs a test for it.
const NO_LINK: i64 = -(1 << 40);
/// The most customers that a random choice walks past.
pub(crate) const LONGEST_WALK: u32 = 128;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(32))]
pub(crate) struct Stop {
    pub link_in: i64,
    pub link_out: i64,
    pub previous: u32,
    pub next: u32,
    pub route: u32,
    pub demand: u32,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(32))]
pub(crate) struct Route {
    /// Spare capacity and spare length, negative beyond the limit.
    pub room: i64,
    pub spare_length: i64,
    pub first: u32,
    pub last: u32,
    pub customers: u32,
    /// Where the route stands in `order`.
    rank: u32,
}

/// A place in a route, with the costs of the arcs that join a customer to it.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Gap {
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
        /// The depot's entry is written but never read. That way the ends of a route need no branch.
        stops: [Stop; customers + 1],
        routes: [Route; customers + 2],
        /// The routes in use, then the empty ones.
        order: [u32; customers + 1],
        /// What each customer adds to its route's length. Read only if there is a limit on that.
        service: [u32; customers + 1],
    }
}

pub(crate) struct Tour<'m> {
    arrays: Arrays<'m>,
    in_use: usize,
    pub max_routes: u32,
    has_length_limit: bool,
    pub totals: Totals,
}

impl<'m> Tour<'m> {
    pub const fn need(customers: usize) -> Need {
        Arrays::need(customers)
    }

    pub fn new(arena: &mut Arena<'m>, customers: usize, max_routes: Option<u32>) -> Self {
        let (arrays, max_routes) = (Arrays::take(arena, customers), max_routes.unwrap_or(u32::MAX));
        Self { arrays, in_use: 0, max_routes, has_length_limit: false, totals: Totals::default() }
    }

    /// Takes every customer out, and also those that may still be added.
    pub fn clear(&mut self, problem: &Problem<'_>) {
        let Arrays { stops, routes, order, service, .. } = &mut self.arrays;
        for (stop, &demand) in stops.iter_mut().zip(problem.demands.iter().chain(core::iter::repeat(&0))) {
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
        self.has_length_limit =
            problem.length_limit.inspect(|limit| service.fill(limit.service_time)).is_some();
        (self.in_use, self.totals) = (0, Totals::default());
    }

    #[apply(inlined_on_hosts)]
    pub fn stop(&self, customer: u32) -> &Stop {
        &self.arrays.stops[customer as usize]
    }

    #[apply(inlined_on_hosts)]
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
        self.in_use < self.max_routes as usize
    }

    #[inline]
    pub fn has_length_limit(&self) -> bool {
        self.has_length_limit
    }

    #[inline]
    pub fn service_time(&self, customer: u32) -> u32 {
        if self.has_length_limit { self.arrays.service[customer as usize] } else { 0 }
    }

    /// Takes out all of a string but its `middle` customer, which takes over their load and their length.
    pub fn absorb(&mut self, problem: &Problem<'_>, middle: u32, string: impl Iterator<Item = u32>) {
        let route = self.stop(middle).route;
        let before = *self.route(route);
        string.filter(|&customer| customer != middle).for_each(|customer| _ = self.remove(problem, customer));
        let after = *self.route(route);
        let length = i64::from(self.service_time(middle)) + after.spare_length - before.spare_length;
        self.account(route, -1, middle, 0);
        self.arrays.stops[middle as usize].demand += (after.room - before.room) as u32;
        self.arrays.service[middle as usize] = length.clamp(0, u32::MAX.into()) as u32;
        self.account(route, 1, middle, 0);
    }

    #[inline]
    pub fn word(&self, customer: u32) -> Word {
        let stop = self.stop(customer);
        if stop.route == NO_ROUTE {
            Word::LEFT_OUT
        } else {
            Word::new(stop.next, (stop.previous == DEPOT).then_some(0))
        }
    }

    /// The customer after this one, or before it.
    #[inline(always)]
    pub fn beside(&self, customer: u32, forwards: bool) -> u32 {
        let stop = self.stop(customer);
        core::hint::select_unpredictable(forwards, stop.next, stop.previous)
    }

    /// Whether one of a customer's first ten `neighbors` is in another route than its `own`.
    #[inline]
    pub fn has_other_route(&self, own: u32, neighbors: &[u32]) -> bool {
        neighbors.iter().take(10).any(|&other| ![own, NO_ROUTE].contains(&self.stop(other).route))
    }

    /// A route in use that passes the test, if there is any.
    pub fn any_route(&self, random: &mut Random, wanted: &dyn Fn(&Route) -> bool) -> Option<u32> {
        random.round(self.routes_in_use()).find(|&route| wanted(self.route(route)))
    }

    /// One of a route's customers. In a long route it is one near an end, so that the walk is short.
    pub fn any_customer(&self, route: u32, random: &mut Random) -> u32 {
        let (route, forwards) = (self.route(route), random.bits() & 1 == 0);
        let end = if forwards { route.first } else { route.last };
        (0..random.below(route.customers.min(LONGEST_WALK))).fold(end, |stop, _| self.beside(stop, forwards))
    }

    /// Whether a customer that is in a route is locked there.
    #[inline(always)]
    pub fn is_fastened(&self, customer: u32) -> bool {
        self.stop(customer).link_in == NO_LINK
    }

    /// The gap after `previous`, which is the depot or one of the route's customers.
    #[apply(inlined_on_hosts)]
    pub fn gap_after(&self, costs: impl ArcCosts, route: u32, previous: u32, customer: u32) -> Gap {
        let next = if previous == DEPOT { self.route(route).first } else { self.stop(previous).next };
        let (link_in, link_out) = (costs.inward(previous, customer), costs.outward(customer, next));
        Gap { route, previous, next, link_in, link_out, bridge: costs.outward(previous, next) }
    }

    pub fn insert_after(&mut self, costs: impl ArcCosts, route: u32, previous: u32, customer: u32) {
        self.insert(customer, &self.gap_after(costs, route, previous, customer));
    }

    /// Adds a route of customers that are in none. The links into those that are `locked` get `NO_LINK`, so that no
    /// insertion goes before them.
    pub fn push_route(&mut self, costs: impl ArcCosts, customers: impl Iterator<Item = u32>, locked: &[u64]) {
        let route = self.empty_route();
        for customer in customers {
            let previous = self.route(route).last;
            self.insert_after(costs, route, previous, customer);
            if bits::contains(locked, customer as usize) {
                self.arrays.stops[previous as usize].link_out = NO_LINK;
                self.arrays.stops[customer as usize].link_in = NO_LINK;
            }
        }
    }

    #[apply(inlined_on_hosts)]
    pub fn insert(&mut self, customer: u32, gap: &Gap) {
        let Gap { route, previous, next, .. } = *gap;
        let (link_in, link_out) = (i64::from(gap.link_in), i64::from(gap.link_out));
        let stop = &mut self.arrays.stops[customer as usize];
        *stop = Stop { link_in, link_out, previous, next, route, demand: stop.demand };
        self.link(route, previous, customer, link_in);
        self.link(route, customer, next, link_out);
        self.account(route, 1, customer, link_in + link_out - i64::from(gap.bridge));
        if self.route(route).customers == 1 {
            self.rank_at(route, self.in_use);
            self.in_use += 1;
        }
    }

    /// Takes a customer out, and returns the gap that would take it back.
    #[apply(inlined_on_hosts)]
    pub fn remove(&mut self, costs: impl ArcCosts, customer: u32) -> Gap {
        let Stop { link_in, link_out, previous, next, route, .. } = *self.stop(customer);
        let bridge = costs.outward(previous, next);
        let gap = Gap { route, previous, next, link_in: link_in as u32, link_out: link_out as u32, bridge };
        self.vacate(customer, &gap);
        gap
    }

    /// Takes a customer out of the gap that it fills.
    #[apply(inlined_on_hosts)]
    pub fn vacate(&mut self, customer: u32, gap: &Gap) {
        let stop = &mut self.arrays.stops[customer as usize];
        (stop.link_in, stop.link_out, stop.route) = (NO_LINK, NO_LINK, NO_ROUTE);
        let bridge = i64::from(gap.bridge);
        self.link(gap.route, gap.previous, gap.next, bridge);
        self.account(gap.route, -1, customer, bridge - i64::from(gap.link_in) - i64::from(gap.link_out));
        if self.route(gap.route).customers == 0 {
            self.in_use -= 1;
            self.rank_at(gap.route, self.in_use);
        }
    }

    #[apply(inlined_on_hosts)]
    fn link(&mut self, route: u32, from: u32, to: u32, cost: i64) {
        let Arrays { stops, routes, .. } = &mut self.arrays;
        let (stop, route) = (&mut stops[from as usize], &mut routes[route as usize]);
        (stop.next, stop.link_out) = (to, cost);
        let stop = &mut stops[to as usize];
        (stop.previous, stop.link_in) = (from, cost);
        route.first = core::hint::select_unpredictable(from == DEPOT, to, route.first);
        route.last = core::hint::select_unpredictable(to == DEPOT, from, route.last);
    }

    #[apply(inlined_on_hosts)]
    fn account(&mut self, route: u32, customers: i32, customer: u32, cost: i64) {
        let (demand, service_time) = (self.stop(customer).demand, self.service_time(customer));
        let route = &mut self.arrays.routes[route as usize];
        let room = route.room - i64::from(customers) * i64::from(demand);
        let spare_length = route.spare_length - cost - i64::from(customers) * i64::from(service_time);
        self.totals.cost += cost;
        self.totals.overload += route.room.min(0) - room.min(0);
        self.totals.overrun += route.spare_length.min(0) - spare_length.min(0);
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
