//! The solver's working solution: linked routes that may be overloaded, too long or incomplete.
//!
//! An iteration takes a few customers out and puts them back, and is mostly undone. Links make each of those
//! steps constant in time, where flat routes would have to shift.

mod best;
mod costs;
mod cutter;
mod journal;
pub(crate) mod plan;
mod record;

pub(crate) use best::{Best, Settled};
use bytemuck::{Pod, Zeroable};
pub(crate) use costs::{ArcCosts, Fastest};
pub(crate) use cutter::Cutter;
pub(crate) use journal::{Entry, Journal};
pub(crate) use plan::Plan;
pub(crate) use record::Record;

use crate::memory::{Arena, Need, lent_slices};
use crate::problem::DEPOT;
use crate::random::Random;
use crate::target::{apply, inlined_on_hosts};
use crate::{Problem, bits};

/// The route of a customer that is in none. It has no room.
pub(crate) const NO_ROUTE: u32 = 0;
pub(crate) const NO_ROOM: i64 = i64::MIN;
/// The links of such a customer. Inserting beside it is then so dear that it needs no test.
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

/// A solution's cost, and by how much its routes exceed their limits in all.
#[derive(Clone, Copy, Default, PartialEq, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Totals {
    pub cost: i64,
    pub overload: i64,
    pub overtime: i64,
}

impl Totals {
    pub fn is_feasible(self) -> bool {
        self.overload == 0 && self.overtime == 0
    }
}

impl core::ops::Add for Totals {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self {
            cost: self.cost + other.cost,
            overload: self.overload + other.overload,
            overtime: self.overtime + other.overtime,
        }
    }
}

impl core::ops::Sub for Totals {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self {
            cost: self.cost - other.cost,
            overload: self.overload - other.overload,
            overtime: self.overtime - other.overtime,
        }
    }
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
    struct Arrays(customers: usize, with_vehicles: bool) {
        /// The depot's entry takes writes, so that route ends need no branch, and is never read.
        stops: [Stop; customers + 1],
        routes: [Route; customers + 2],
        /// The routes in use, then the empty ones.
        order: [u32; customers + 1],
        /// What each customer adds to its route's length. Read only if there is a limit on that.
        service: [u32; customers + 1],
        /// Each route's kind of vehicle.
        vehicles: [u16; if with_vehicles { customers + 2 } else { 0 }],
        /// The customers that stay at the start of their routes. `clear` keeps them.
        locked: [u64; bits::words_for(customers + 1)],
    }
}

pub(crate) struct Tour<'m> {
    arrays: Arrays<'m>,
    in_use: usize,
    pub max_routes: usize,
    has_length_limit: bool,
    pub totals: Totals,
}

impl<'m> Tour<'m> {
    pub const fn need(customers: usize, with_vehicles: bool) -> Need {
        Arrays::need(customers, with_vehicles)
    }

    pub fn new(arena: &mut Arena<'m>, customers: usize, with_vehicles: bool) -> Self {
        let arrays = Arrays::take(arena, customers, with_vehicles);
        arrays.locked.fill(0);
        Self { arrays, in_use: 0, max_routes: 0, has_length_limit: false, totals: Totals::default() }
    }

    /// Takes every customer out.
    pub fn clear(&mut self, problem: &Problem<'_>) {
        let Arrays { stops, routes, order, service, .. } = &mut self.arrays;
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
        self.in_use < self.max_routes
    }

    #[inline]
    pub fn has_length_limit(&self) -> bool {
        self.has_length_limit
    }

    #[inline]
    pub fn service_time(&self, customer: u32) -> u32 {
        if self.has_length_limit { self.arrays.service[customer as usize] } else { 0 }
    }

    /// Sets what a customer adds to its route's load, and to its length.
    pub fn set_burden(&mut self, customer: u32, demand: u32, service_time: u32) {
        let route = self.stop(customer).route;
        self.account(route, -1, customer, 0);
        self.arrays.stops[customer as usize].demand = demand;
        self.arrays.service[customer as usize] = service_time;
        self.account(route, 1, customer, 0);
    }

    /// Takes back `set_burden`.
    pub fn reset_burden(&mut self, problem: &Problem<'_>, customer: u32) {
        let service_time = problem.length_limit.map_or(0, |limit| limit.service_time);
        self.set_burden(customer, problem.demands[customer as usize], service_time);
    }

    #[inline]
    pub fn vehicle(&self, route: u32) -> u32 {
        self.arrays.vehicles.get(route as usize).map_or(0, |&kind| kind.into())
    }

    #[inline]
    pub fn set_vehicle(&mut self, route: u32, kind: u32) {
        if let Some(slot) = self.arrays.vehicles.get_mut(route as usize) {
            *slot = kind as u16;
        }
    }

    /// For a model with limits of its own, which the spare length then stands for.
    #[inline]
    pub fn set_troubled(&mut self, route: u32, is_troubled: bool) {
        self.arrays.routes[route as usize].spare_length = if is_troubled { -1 } else { 1 };
    }

    #[inline]
    pub fn has_locks(&self, route: u32) -> bool {
        self.is_locked(self.route(route).first)
    }

    pub fn locks(&self) -> &[u64] {
        self.arrays.locked
    }

    #[inline]
    pub fn is_locked(&self, customer: u32) -> bool {
        bits::contains(self.arrays.locked, customer as usize)
    }

    /// It takes effect in routes that are pushed or fastened from now on.
    pub fn set_locked(&mut self, customer: u32, locked: bool) {
        bits::assign(self.arrays.locked, customer as usize, locked);
    }

    /// Takes the links between the locked customers at a route's start off offer, as if they were in no route.
    pub fn fasten(&mut self, route: u32) {
        let (mut previous, mut customer) = (DEPOT, self.route(route).first);
        while self.is_locked(customer) {
            self.arrays.stops[previous as usize].link_out = NO_LINK;
            self.arrays.stops[customer as usize].link_in = NO_LINK;
            (previous, customer) = (customer, self.stop(customer).next);
        }
    }

    /// The customer after this one, or before it.
    #[inline(always)]
    pub fn beside(&self, customer: u32, forwards: bool) -> u32 {
        let stop = self.stop(customer);
        core::hint::select_unpredictable(forwards, stop.next, stop.previous)
    }

    /// A route in use that passes the test, if there is any.
    pub fn any_route(&self, random: &mut Random, wanted: &dyn Fn(&Route) -> bool) -> Option<u32> {
        let (routes, start) = (self.routes_in_use(), random.below(self.in_use as u32) as usize);
        (start..start + routes.len())
            .map(|index| routes[if index < routes.len() { index } else { index - routes.len() }])
            .find(|&route| wanted(self.route(route)))
    }

    /// One of a route's customers. In a long route it is one near an end, so that the walk is short.
    pub fn any_customer(&self, route: u32, random: &mut Random) -> u32 {
        let (route, forwards) = (self.route(route), random.bits() & 1 == 0);
        let end = if forwards { route.first } else { route.last };
        (0..random.below(route.customers.min(LONGEST_WALK))).fold(end, |stop, _| self.beside(stop, forwards))
    }

    pub fn customers_of(&self, route: u32) -> impl Iterator<Item = u32> + Clone {
        let unless_depot = |node| (node != DEPOT).then_some(node);
        core::iter::successors(unless_depot(self.route(route).first), move |&c| {
            unless_depot(self.stop(c).next)
        })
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

    /// Adds a route of customers that are in none, whatever the fleet limit.
    pub fn push_route(&mut self, costs: impl ArcCosts, customers: impl Iterator<Item = u32>) {
        let route = self.empty_route();
        customers.for_each(|customer| self.insert_after(costs, route, self.route(route).last, customer));
        self.fasten(route);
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
