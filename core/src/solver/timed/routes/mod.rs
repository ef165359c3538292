//! The working routes, and the changes of one iteration to them.
//!
//! Each route has a *home* in the pool. A change first copies it to the *desk*, which is the rest of the pool, and
//! works on the copy. Most iterations are undone, and that only has to forget the copies.

mod changes;
mod layout;
mod outcome;
mod survey;

use core::ops::Range;

use bytemuck::{Pod, Zeroable};

use super::pool::{self, Pool};
use super::rulebook::Rules;
use super::usage::Usage;
use super::ways::Ways;
use crate::memory::{Arena, Need, lent_slices};
use crate::solver::search::engine::Size;
use crate::solver::search::plan::{Plan, Word};
use crate::solver::search::prices::Totals;
use crate::{Problem, Simd};

/// The route of a stop that is in none.
pub(super) const NO_ROUTE: u32 = 0;
/// The kind of vehicle of an empty route.
const NO_KIND: u32 = u32::MAX;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Route {
    pub usage: Usage,
    pub value: Totals,
    pub kind: u32,
    /// How many stops it has, and how many of the first are locked.
    pub len: u32,
    pub locked: u32,
    /// Its first position, and how many positions it may use from there.
    start: u32,
    room: u32,
    /// Its first stop and its place in `order`, as of the last change that was kept.
    first: u32,
    rank: u32,
    is_touched: u32,
}

impl Route {
    /// With those of its start and its end.
    #[inline(always)]
    pub fn positions(&self) -> Range<usize> {
        self.start as usize..self.start as usize + self.len as usize + 2
    }

    #[inline(always)]
    fn stops(&self) -> Range<usize> {
        self.start as usize + 1..self.start as usize + self.len as usize + 1
    }
}

const fn most_touched(size: Size) -> usize {
    if size.footprint.is_full() { 32 } else { 10 }
}

/// In the worst case each stop has a route of its own, which takes three positions in every column. The first routes are
/// put together in the same cells, which takes one more for each kind of vehicle.
const fn cells(size: Size, kinds: usize) -> usize {
    pool::COLUMNS * (3 * size.customers + if size.footprint.is_full() { 1024 } else { 176 }) + kinds
}

lent_slices! {
    struct Arrays(size: Size, kinds: usize) {
        routes: [Route; size.customers + 2],
        spare: [f32; size.customers + 2],
        /// The routes in use, and then the empty ones.
        order: [u32; size.customers + 1],
        route_of: [u32; size.customers + 1],
        /// The routes as of the last change that was kept.
        words: [Word; size.customers + 1],
        /// How many vehicles of each kind are left. It is negative if too many are taken.
        free: [i64; kinds],
        /// The routes that this iteration has changed, and how they were before.
        touched: [u32; most_touched(size)],
        saved: [Route; most_touched(size)],
    }
}

pub(super) struct Routes<'m> {
    arrays: Arrays<'m>,
    pub pool: Pool<'m>,
    pub ways: Ways,
    pub simd: Simd,
    pub totals: Totals,
    totals_before: Totals,
    in_use: usize,
    /// How many routes this iteration has changed, and how many it has opened.
    touched: usize,
    opened: usize,
    /// The first position that is no home, the first of the desk, and the first that is free there.
    homes_end: usize,
    desk: usize,
    desk_end: usize,
    /// The work since it was last charged.
    pub effort: usize,
}

/// What a change to the routes needs to look up.
#[derive(Clone, Copy)]
pub(super) struct Facts<'f> {
    pub rules: &'f Rules<'f>,
    pub problem: &'f Problem<'f>,
}

impl core::ops::Index<u32> for Routes<'_> {
    type Output = Route;

    #[inline(always)]
    fn index(&self, route: u32) -> &Route {
        &self.arrays.routes[route as usize]
    }
}

impl<'m> Routes<'m> {
    pub const fn need(size: Size, kinds: usize) -> Need {
        Arrays::need(size, kinds).slice::<u32>(cells(size, kinds))
    }

    #[inline(always)]
    pub fn new(arena: &mut Arena<'m>, size: Size, kinds: usize) -> Self {
        let arrays = Arrays::take(arena, size, kinds);
        arrays.words.fill(Word::LEFT_OUT);
        Self {
            arrays,
            pool: Pool::new(arena.take(cells(size, kinds))),
            ways: Ways::OneByOne,
            simd: Simd::best(),
            totals: Totals::default(),
            totals_before: Totals::default(),
            in_use: 0,
            touched: 0,
            opened: 0,
            homes_end: 0,
            desk: 0,
            desk_end: 0,
            effort: 0,
        }
    }

    /// The routes that had stops before this iteration.
    #[inline]
    pub fn in_use(&self) -> &[u32] {
        &self.arrays.order[..self.in_use]
    }

    #[inline]
    pub fn touched(&self) -> &[u32] {
        &self.arrays.touched[..self.touched]
    }

    /// The kinds of vehicle that the touched routes had before this iteration.
    pub fn earlier_kinds(&self) -> impl Iterator<Item = u32> {
        self.arrays.saved[..self.touched].iter().map(|route| route.kind).filter(|&kind| kind != NO_KIND)
    }

    #[inline(always)]
    pub fn of(&self, stop: u32) -> u32 {
        self.arrays.route_of[stop as usize]
    }

    /// How much more of the first kind of load a route could take. One that this iteration has changed may get the
    /// largest vehicle of its class for that.
    #[inline(always)]
    pub fn spare(&self, route: u32) -> f32 {
        self.arrays.spare[route as usize]
    }

    #[inline]
    pub fn stops(&self, route: u32) -> &[u32] {
        self.pool.nodes(self[route].stops())
    }

    pub fn plan(&self) -> Plan<'_> {
        Plan(self.arrays.words)
    }

    /// How many vehicles of this kind are left.
    #[inline(always)]
    pub fn left(&self, kind: u32) -> i64 {
        self.arrays.free[kind as usize]
    }

    /// What this iteration has added to the totals so far.
    #[inline(always)]
    pub fn change(&self) -> Totals {
        self.totals - self.totals_before
    }

    /// Whether this iteration has left all routes as they were.
    #[inline]
    pub fn is_unchanged(&self) -> bool {
        let is_same = |(&route, saved): (&u32, &Route)| {
            self[route].kind == saved.kind && self.stops(route) == self.pool.nodes(saved.stops())
        };
        self.change().cost == 0 && self.touched().iter().zip(&*self.arrays.saved).all(is_same)
    }
}
