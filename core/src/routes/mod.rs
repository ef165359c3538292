//! A feasible solution as flat arrays.
//!
//! Each route lies in one run of positions, with the depot at both ends. A move writes its new routes to
//! the free end of the arrays and abandons the old runs, so it costs what its own routes cost; the gaps are
//! closed when room runs out.

mod load;
mod rewrite;
mod view;

use bytemuck::{Pod, Zeroable};
pub(crate) use load::validate;
pub(crate) use rewrite::{Draft, Piece, Rewritten};
pub(crate) use view::Stretch;
pub(crate) use view::{MIRROR_COPY, View};

use crate::bits;
use crate::memory::{Arena, Need, lent_slices};

/// The slot of the one empty route that moves may fill. It stays empty: what fills it gets another slot.
pub(crate) const EMPTY_ROUTE: u32 = 0;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Route {
    pub cost: i64,
    /// The position of the leading depot; in a vacant slot, the next vacant slot.
    start: u32,
    pub customers: u32,
    pub load: u32,
    /// The `version` at which the route last changed.
    pub changed: u32,
}

/// Where a customer is. Index 0 is the route's leading depot.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Place {
    pub route: u32,
    pub index: u32,
}

/// The cost from a route's start to a customer, and of the same path driven backwards.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Path {
    forward: i64,
    backward: i64,
}

/// Unused positions at both ends, so that a [`Stretch`] can overhang any route.
const MARGIN: usize = 4;
/// The first position after the margin and the empty route.
const FIRST_FREE: usize = MARGIN + 2;

/// The routes and a move's new ones take at most 3n + 8 positions. The rest makes closing gaps rare.
const fn positions(customers: usize) -> usize {
    3 * customers + 8 + customers / 4 + 2 * MARGIN
}

/// The most slots in use at once: a route per customer, the empty one, and one being filled.
pub(crate) const fn route_slots(customers: usize) -> usize {
    customers + 2
}

lent_slices! {
    struct Arrays(customers: usize) {
        node: [u32; positions(customers)],
        /// The route's load up to and including each position.
        load: [u32; positions(customers)],
        /// The cost from each position to the next.
        link: [u32; positions(customers)],
        place: [Place; customers + 1],
        path: [Path; customers + 1],
        route: [Route; route_slots(customers)],
        firsts: [u64; bits::words_for(customers + 1)],
        lasts: [u64; bits::words_for(customers + 1)],
    }
}

pub(crate) struct Routes<'m> {
    arrays: Arrays<'m>,
    /// The first free position.
    top: usize,
    /// No slot from here on has been used.
    slots: u32,
    /// The first vacant slot below `slots`, or `EMPTY_ROUTE` for none.
    vacant: u32,
    in_use: u32,
    max_routes: u32,
    cost: i64,
    version: u32,
}

impl<'m> Routes<'m> {
    pub const fn need(customers: usize) -> Need {
        Arrays::need(customers)
    }

    /// No routes yet.
    pub fn new(arena: &mut Arena<'m>, customers: usize) -> Self {
        let arrays = Arrays::take(arena, customers);
        let mut routes = Self {
            arrays,
            top: 0,
            slots: 0,
            vacant: EMPTY_ROUTE,
            in_use: 0,
            max_routes: 0,
            cost: 0,
            version: 0,
        };
        routes.clear();
        routes
    }

    pub fn cost(&self) -> i64 {
        self.cost
    }

    /// 1 for a start solution, and one more after each move.
    pub fn version(&self) -> u32 {
        self.version
    }

    #[inline]
    pub fn place(&self, customer: u32) -> Place {
        self.arrays.place[customer as usize]
    }

    #[inline]
    pub fn route(&self, slot: u32) -> &Route {
        &self.arrays.route[slot as usize]
    }

    /// How many routes a depot arc can join: those in use, and the empty one if the fleet allows.
    pub fn joinable_count(&self) -> usize {
        self.in_use as usize + usize::from(self.can_open_route())
    }

    pub fn can_open_route(&self) -> bool {
        self.in_use < self.max_routes
    }

    /// The slots that a depot arc can join, in no useful order.
    pub fn joinable(&self) -> impl Iterator<Item = u32> {
        let in_use = (0..self.slots).filter(|&slot| self.route(slot).customers > 0);
        in_use.chain(self.can_open_route().then_some(EMPTY_ROUTE))
    }

    /// Whether a customer is its route's first, or its last.
    #[inline]
    pub fn is_end(&self, customer: u32, last: bool) -> bool {
        bits::contains(if last { self.arrays.lasts } else { self.arrays.firsts }, customer as usize)
    }

    /// Counts a route as changed.
    pub fn touch(&mut self, slot: u32) {
        self.version += 1;
        self.arrays.route[slot as usize].changed = self.version;
    }

    /// The slots in use, by ascending first customer or by ascending last one.
    pub fn in_order(&self, by_last: bool) -> impl Iterator<Item = u32> + Clone {
        let ends: &[u64] = if by_last { self.arrays.lasts } else { self.arrays.firsts };
        bits::members(ends).map(|customer| self.arrays.place[customer].route)
    }

    /// The load through each of a route's customers.
    #[inline]
    pub fn loads(&self, slot: u32) -> &[u32] {
        let route = self.route(slot);
        &self.arrays.load[route.start as usize + 1..][..route.customers as usize]
    }

    #[inline]
    pub fn customers(&self, slot: u32) -> &[u32] {
        let route = self.route(slot);
        &self.arrays.node[route.start as usize + 1..][..route.customers as usize]
    }
}
