//! What the kernel needs to know about the surroundings of an arc's tail and head, laid out for vector loads.
//!
//! A move changes some twenty records and makes hundreds of arcs stale, so all that can be worked out per
//! customer is worked out here: route ends, mirroring and the price of reversing a string.

use bytemuck::{Pod, Zeroable};

use crate::Problem;
use crate::moves::MAX_STRING;
use crate::routes::View;

/// The kernel counts no added arc as dearer than this, so that its sums stay within 32 bits.
pub(super) const DEAREST: i32 = 1 << 27;
/// More than four added arcs and the other string's saving can outweigh.
const SURE_GAIN: i32 = 5 * DEAREST + 1;
/// The saving of a string that would reach past its route's end: a loss that nothing can outweigh.
const NO_STRING: i32 = -SURE_GAIN - (1 << 20);

/// Four consecutive nodes, and the strings that can be cut there.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Window {
    /// The two halves of each node's [`Key`].
    pub x: [i32; 4],
    pub y: [i32; 4],
    /// What cutting each string out saves. It may be overstated, never understated.
    pub saving: [i32; 4],
    pub load: [i32; 4],
}

/// What changes for all of a route's customers whenever the route does.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Site {
    pub route: u32,
    pub index: i32,
    /// The route's spare capacity.
    pub slack: i32,
    /// The load that a `2*` would hand over.
    pub rest: i32,
}

/// The nodes 1 to 4 places after i, and the strings A of 0 to 3 customers.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(32))]
pub(super) struct Tail {
    pub window: Window,
    pub inverted_saving: [i32; 4],
    pub site: Site,
}

/// In each direction: j and the three nodes beyond it, the strings B of 1 to 3 customers, and no string.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(32))]
pub(super) struct Head {
    pub ahead: Window,
    pub behind: Window,
    /// The arc that closes the gap when B moves away and nothing takes its place.
    pub bridge: [i32; 4],
    pub site: Site,
}

/// How the kernel gets from a node to its costs: two `f32` coordinates, or the node's share of an index as
/// an arc's tail and as its head.
pub(super) type Key = [i32; 2];

pub(super) struct Recorder<'r> {
    pub problem: &'r Problem<'r>,
    pub keys: &'r [Key],
    /// Whether keys are indices, which a mirrored route must swap.
    pub directed: bool,
}

fn saving(exact: i64) -> i32 {
    exact.clamp(i64::from(-DEAREST), i64::from(SURE_GAIN)) as i32
}

pub(super) fn capped(cost: u32) -> i32 {
    cost.min(DEAREST as u32) as i32
}

impl Recorder<'_> {
    /// A window without strings. Places beyond the route's ends stand at the depot.
    #[inline(always)]
    fn window<const MIRROR: bool>(&self, route: View<'_, MIRROR>, indices: [usize; 4]) -> Window {
        let keys = indices.map(|index| self.keys[route.node(index.min(route.len() + 1)) as usize]);
        let (x, y) = (keys.map(|key| key[0]), keys.map(|key| key[1]));
        let (x, y) = if MIRROR && self.directed { (y, x) } else { (x, y) };
        Window { x, y, saving: [NO_STRING; 4], load: [0; 4] }
    }

    /// The site of a tail at this index, or of a head at the next but for its `index`.
    #[inline]
    pub fn site<const MIRROR: bool>(&self, route: View<'_, MIRROR>, index: usize) -> Site {
        Site {
            route: route.slot,
            index: index as i32,
            slack: (i64::from(self.problem.capacity) - route.load()) as i32,
            rest: (route.load() - route.load_through(index)) as i32,
        }
    }

    #[inline]
    pub fn head_site<const MIRROR: bool>(&self, route: View<'_, MIRROR>, q: usize) -> Site {
        Site { index: q as i32, ..self.site(route, q - 1) }
    }

    pub fn tail<const MIRROR: bool>(&self, route: View<'_, MIRROR>, p: usize) -> Tail {
        let mut window = self.window(route, [p + 1, p + 2, p + 3, p + 4]);
        window.saving[0] = saving(route.link(p));
        let mut inverted_saving = window.saving;
        for (a, inverted) in (1..=route.len() - p).zip(&mut inverted_saving[1..]) {
            let cut = route.link(p) + route.link(p + a);
            window.saving[a] = saving(cut);
            window.load[a] = route.load_after(p, a) as i32;
            *inverted = saving(cut - self.reversal_cost(route, p + 1, p + a));
        }
        Tail { window, inverted_saving, site: self.site(route, p) }
    }

    pub fn head<const MIRROR: bool>(&self, route: View<'_, MIRROR>, q: usize) -> Head {
        let mut ahead = self.window(route, [q, q + 1, q + 2, q + 3]);
        let mut behind = self.window(route, [0, 1, 2, 3].map(|back| q.saturating_sub(back)));
        let mut bridge = [0; 4];
        for b in 1..=MAX_STRING.min(route.len() + 1 - q) {
            ahead.saving[b - 1] = saving(route.link(q - 1) + route.link(q + b - 1));
            ahead.load[b - 1] = route.load_after(q - 1, b) as i32;
            bridge[b - 1] =
                capped(View::<MIRROR>::arc_cost(self.problem, route.node(q - 1), route.node(q + b)) as u32);
        }
        for b in 1..=MAX_STRING.min(q) {
            let cut = route.link(q) + route.link(q - b);
            behind.saving[b - 1] = saving(cut - self.reversal_cost(route, q - b + 1, q));
            behind.load[b - 1] = route.load_after(q - b, b) as i32;
        }
        ahead.saving[MAX_STRING] = saving(route.link(q - 1));
        behind.saving[MAX_STRING] = saving(route.link(q));
        Head { ahead, behind, bridge, site: self.head_site(route, q) }
    }

    #[inline]
    fn reversal_cost<const MIRROR: bool>(&self, route: View<'_, MIRROR>, first: usize, last: usize) -> i64 {
        if self.problem.symmetric { 0 } else { route.reversal_cost(first, last) }
    }
}
