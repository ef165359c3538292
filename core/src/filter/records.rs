//! What the kernel needs to know about the surroundings of an arc's tail and head, laid out for vector loads.
//!
//! A move changes some twenty records and makes hundreds of arcs stale, so all that can be worked out per
//! customer is worked out here: route ends, mirroring and the price of reversing a string.

use core::array::from_fn;

use bytemuck::{Pod, Zeroable};

use crate::Problem;
use crate::moves::MAX_STRING;
use crate::routes::{Stretch, View};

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

#[inline(always)]
fn saving(exact: i64, exists: bool) -> i32 {
    core::hint::select_unpredictable(
        exists,
        exact.clamp(i64::from(-DEAREST), i64::from(SURE_GAIN)) as i32,
        NO_STRING,
    )
}

pub(super) fn capped(cost: u32) -> i32 {
    cost.min(DEAREST as u32) as i32
}

impl Recorder<'_> {
    #[inline(always)]
    fn window<const MIRROR: bool>(&self, nodes: [u32; 4], saving: [i32; 4], load: [i32; 4]) -> Window {
        let keys = nodes.map(|node| self.keys[node as usize]);
        let (x, y) = (keys.map(|key| key[0]), keys.map(|key| key[1]));
        let (x, y) = if MIRROR && self.directed { (y, x) } else { (x, y) };
        Window { x, y, saving, load }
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
        let Stretch { node, link, load } = route.stretch::<5>(p as isize);
        let cut = |a: usize| link[0] + if a > 0 { link[a] } else { 0 };
        let saved = from_fn(|a| saving(cut(a), p + a <= route.len()));
        let mut inverted_saving = saved;
        if !self.problem.symmetric {
            for (a, inverted) in (1..=route.len() - p).zip(&mut inverted_saving[1..]) {
                *inverted = saving(cut(a) - route.reversal_cost(p + 1, p + a), true);
            }
        }
        let window = self.window::<MIRROR>(
            from_fn(|a| node[a + 1]),
            saved,
            from_fn(|a| load[a].wrapping_sub(load[0])),
        );
        Tail { window, inverted_saving, site: self.site(route, p) }
    }

    pub fn head<const MIRROR: bool>(&self, route: View<'_, MIRROR>, q: usize) -> Head {
        // Where j lies in the stretch.
        const J: usize = MAX_STRING;
        let Stretch { node, link, load } = route.stretch::<{ 2 * J + 1 }>(q as isize - J as isize);
        let mut ahead = self.window::<MIRROR>(
            from_fn(|row| node[J + row]),
            from_fn(|row| saving(link[J - 1] + link[J + row], q + row <= route.len())),
            from_fn(|row| load[J + row].wrapping_sub(load[J - 1])),
        );
        let before = |row: usize| (J - 1).saturating_sub(row);
        let mut behind = self.window::<MIRROR>(
            from_fn(|row| node[J - row]),
            from_fn(|row| saving(link[J] + link[before(row)], row < q)),
            from_fn(|row| load[J].wrapping_sub(load[before(row)])),
        );
        if !self.problem.symmetric {
            for row in 0..MAX_STRING.min(q) {
                behind.saving[row] =
                    saving(link[J] + link[before(row)] - route.reversal_cost(q - row, q), true);
            }
        }
        // The last row has no string: a load of 0 always fits.
        (ahead.saving[MAX_STRING], ahead.load[MAX_STRING]) = (saving(link[J - 1], true), 0);
        (behind.saving[MAX_STRING], behind.load[MAX_STRING]) = (saving(link[J], true), 0);
        let mut bridge = [0; 4];
        for (cost, &after) in bridge.iter_mut().zip(&node[J + 1..]) {
            *cost = capped(View::<MIRROR>::arc_cost(self.problem, node[J - 1], after) as u32);
        }
        Head { ahead, behind, bridge, site: self.head_site(route, q) }
    }
}
