//! One route, read forwards or backwards.

use super::{Path, Piece, Route, Routes};
use crate::Problem;
use crate::target::IS_FIRMWARE;

/// Whether moves are compiled a second time for mirrored views. Bare metal keeps the flash, and asks at run time.
pub(crate) const MIRROR_COPY: bool = !IS_FIRMWARE;

/// A route as a move sees it: index 0 is the depot, the customers are 1 to `len`, and `len + 1` is the depot
/// again. With `MIRROR` it is read from its end, which turns an arc into the depot into one out of it.
#[derive(Clone, Copy)]
pub(crate) struct View<'r, const MIRROR: bool> {
    routes: &'r Routes<'r>,
    route: &'r Route,
    pub slot: u32,
    mirrored: bool,
}

/// Consecutive nodes, the cost from each to the next, and the load through each but for a constant. Beyond the
/// route's ends the nodes are valid numbers, and nothing else means anything.
pub(crate) struct Stretch<const N: usize> {
    pub node: [u32; N],
    pub link: [u32; N],
    pub load: [u32; N],
}

impl Routes<'_> {
    #[inline]
    pub fn view<const MIRROR: bool>(&self, slot: u32) -> View<'_, MIRROR> {
        View { routes: self, route: self.route(slot), slot, mirrored: false }
    }

    /// A customer's route, and its index there.
    #[inline]
    pub fn locate<const MIRROR: bool>(&self, customer: u32) -> (View<'_, MIRROR>, usize) {
        let place = self.place(customer);
        let view = self.view(place.route);
        (view, view.turn(place.index as usize))
    }
}

impl<const MIRROR: bool> View<'_, MIRROR> {
    #[inline]
    pub fn is_mirrored(self) -> bool {
        MIRROR || !MIRROR_COPY && self.mirrored
    }

    /// The other way of mirroring a view, where there is no [`MIRROR_COPY`].
    #[inline]
    pub fn mirrored(self) -> Self {
        Self { mirrored: true, ..self }
    }

    #[inline]
    pub fn cost_between(self, problem: &Problem<'_>, from: u32, to: u32) -> i64 {
        let (from, to) = if self.is_mirrored() { (to, from) } else { (from, to) };
        problem.cost(from, to).into()
    }

    #[inline]
    fn turn(self, index: usize) -> usize {
        if self.is_mirrored() { self.len() + 1 - index } else { index }
    }

    #[inline]
    fn position(self, index: usize) -> usize {
        self.route.start as usize + self.turn(index)
    }

    #[inline]
    pub fn len(self) -> usize {
        self.route.customers as usize
    }

    #[inline]
    pub fn load(self) -> i64 {
        i64::from(self.route.load)
    }

    #[inline]
    pub fn cost(self) -> i64 {
        self.route.cost
    }

    #[inline]
    pub fn node(self, index: usize) -> u32 {
        self.routes.arrays.node[self.position(index)]
    }

    /// The node that is driven to on the link between this index and the next.
    pub fn entered_after(self, index: usize) -> u32 {
        self.node(index + usize::from(!self.is_mirrored()))
    }

    /// The cost from this index to the next.
    #[inline]
    pub fn link(self, index: usize) -> i64 {
        i64::from(self.routes.arrays.link[self.position(index) - usize::from(self.is_mirrored())])
    }

    /// The demand of the customers up to and including this index, which is at most `len`.
    #[inline]
    pub fn load_through(self, index: usize) -> i64 {
        let prefix =
            i64::from(self.routes.arrays.load[self.position(index) - usize::from(self.is_mirrored())]);
        if self.is_mirrored() { self.load() - prefix } else { prefix }
    }

    /// The demand of the `count` customers after this index.
    #[inline]
    pub fn load_after(self, index: usize, count: usize) -> i64 {
        self.load_through(index + count) - self.load_through(index)
    }

    #[inline]
    fn path(self, index: usize) -> Path {
        self.routes.arrays.path[self.node(index) as usize]
    }

    /// The cost from the depot to this index, which is at most `len`.
    #[inline]
    pub fn cost_through(self, index: usize) -> i64 {
        match index {
            0 => 0,
            _ if self.is_mirrored() => self.cost() - self.path(index).forward,
            _ => self.path(index).forward,
        }
    }

    /// The cost of the links between two customers, as they are driven or reversed.
    #[inline]
    pub fn inner_cost(self, first: usize, last: usize, reversed: bool) -> i64 {
        let (first, last) = (self.path(first), self.path(last));
        if reversed { last.backward - first.backward } else { last.forward - first.forward }.abs()
    }

    /// What reversing the customers from `first` to `last` adds to the links between them.
    #[inline]
    pub fn reversal_cost(self, first: usize, last: usize) -> i64 {
        self.inner_cost(first, last, true) - self.inner_cost(first, last, false)
    }

    /// The stretch from this index on, which may begin up to two places before the depot.
    #[inline(always)]
    pub fn stretch<const N: usize>(self, first: isize) -> Stretch<N> {
        let start = self.route.start as isize;
        let lowest = if MIRROR { start + self.len() as isize + 2 - first - N as isize } else { start + first }
            as usize;
        let read = |array: &[u32], from: usize| {
            let values = &array[from..from + N];
            core::array::from_fn::<_, N, _>(|index| values[if MIRROR { N - 1 - index } else { index }])
        };
        let arrays = &self.routes.arrays;
        Stretch {
            node: read(arrays.node, lowest),
            link: read(arrays.link, lowest - usize::from(MIRROR)),
            load: read(arrays.load, lowest - usize::from(MIRROR))
                .map(|load| if MIRROR { load.wrapping_neg() } else { load }),
        }
    }

    /// The customers after one index, up to and including another.
    pub fn piece(self, after: usize, through: usize) -> Piece {
        let start = if self.is_mirrored() { self.position(through) } else { self.position(after + 1) };
        Piece { start: start as u32, len: (through - after) as u32, reversed: false, moved: false }
    }
}
