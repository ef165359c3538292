//! What the kernel needs to know about the surroundings of an arc's tail and head, laid out for vector loads.
//!
//! A move changes some twenty records and makes hundreds of arcs stale, so all that can be worked out per
//! customer is worked out here: route ends, mirroring and the price of reversing a string.

use bytemuck::{Pod, Zeroable};
use fearless_simd::prelude::*;
use fearless_simd::{i32x4, u32x4};

use super::lanes::STRINGLESS;
use super::tiles::{DEAREST, Key, Nodes, Tiles};
use crate::moves::MAX_STRING;
use crate::routes::{Stretch, View};

/// More than four added arcs and the other string's saving can outweigh.
const SURE_GAIN: i32 = 5 * DEAREST + 1;
/// The saving of a string that would reach past its route's end: a loss that nothing can outweigh.
const NO_STRING: i32 = -SURE_GAIN - (1 << 20);

/// What changes for all of a route's customers whenever the route does.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Site {
    pub route: u32,
    /// That of j, or of the node after i.
    pub index: i32,
    /// The route's spare capacity.
    pub slack: i32,
    /// The load that a `2*` would hand over.
    pub rest: i32,
}

/// Four nodes in a row, and the strings of the first 1, 2, 3 and 0 of them.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Side {
    pub nodes: Nodes,
    /// What cutting each string out saves. It may be overstated, never understated.
    pub saving: [i32; 4],
}

/// What follows i: the strings A.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(32))]
pub(super) struct Tail {
    pub side: Side,
    pub inverted_saving: [i32; 4],
    pub load: [i32; 4],
    pub site: Site,
}

/// The strings B that begin at j, and those that end there. What every job reads comes first.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(32))]
pub(super) struct Head {
    pub ahead: Side,
    pub behind: Side,
    /// The arc that closes the gap when B moves away and nothing takes its place.
    pub bridge: [i32; 4],
    pub site: Site,
    pub ahead_load: [i32; 4],
    pub behind_load: [i32; 4],
}

/// The keys of the node at one index and of the three beyond it, in each direction.
#[derive(Clone, Copy)]
pub(super) struct Window<S: Simd> {
    ahead: [i32x4<S>; 2],
    behind: [i32x4<S>; 2],
}

#[derive(Clone, Copy)]
pub(super) struct Recorder<'r, S, T> {
    pub simd: S,
    pub tiles: T,
    pub keys: &'r [Key],
    pub capacity: u32,
}

#[inline(always)]
fn nodes<S: Simd>([x, y]: [i32x4<S>; 2]) -> Nodes {
    Nodes { x: x.to_array(), y: y.to_array() }
}

fn bounded(saving: i64) -> i32 {
    saving.clamp(i64::from(-DEAREST), i64::from(SURE_GAIN)) as i32
}

/// With asymmetric costs, what a reversal saves at its first customer and at its last, if this is one of them.
/// Its inner links are priced as a difference of two ways from the route's start, so any change renews these.
#[inline(always)]
pub(super) fn reversal_savings<const MIRROR: bool>(route: View<'_, MIRROR>, q: usize) -> [i32; 2] {
    let from_start = route.reversal_cost(1, q);
    [bounded(route.link(q - 1) + from_start), bounded(route.link(q) - from_start)]
}

impl<S: Simd, T: Tiles> Recorder<'_, S, T> {
    #[inline(always)]
    fn slide<const MIRROR: bool>(self, Window { ahead, behind }: &mut Window<S>, node: u32) {
        let [x, y] = self.keys[node as usize];
        let key = if MIRROR && T::DIRECTED { [y, x] } else { [x, y] };
        for half in 0..2 {
            ahead[half] = ahead[half].shift_elements_left::<1>(key[half]);
            behind[half] = behind[half].shift_elements_right::<1>(ahead[half][0]);
        }
    }

    /// The window for [`records`](Self::records) to begin with at index `q`.
    #[inline(always)]
    pub fn window_before<const MIRROR: bool>(self, route: View<'_, MIRROR>, q: usize) -> Window<S> {
        let nothing = [i32x4::splat(self.simd, 0); 2];
        let mut window = Window { ahead: nothing, behind: nothing };
        for node in route.stretch::<6>(q as isize - 3).node {
            self.slide::<MIRROR>(&mut window, node);
        }
        window
    }

    /// What it saves to cut `link` and each string's other link.
    #[inline(always)]
    fn saving(self, link: u32, others: u32x4<S>, longest: usize) -> [i32; 4] {
        const MOST: u32 = SURE_GAIN as u32;
        let others = others.min(u32x4::load_array(self.simd, [MOST, MOST, MOST, 0]));
        let exists = i32x4::load_array(self.simd, [1, 2, 3, 0]).simd_le(longest as i32);
        exists
            .select((others + link.min(MOST)).min(MOST).bitcast(), i32x4::splat(self.simd, NO_STRING))
            .to_array()
    }

    /// The site of the link that leads to index `q`.
    #[inline(always)]
    pub fn site<const MIRROR: bool>(self, route: View<'_, MIRROR>, q: usize) -> Site {
        Site {
            route: route.slot,
            index: q as i32,
            slack: (i64::from(self.capacity) - route.load()) as i32,
            rest: (route.load() - route.load_through(q - 1)) as i32,
        }
    }

    /// The head at index `q` and the tail before it, which see the same strings ahead. The window moves on.
    #[inline(always)]
    pub fn records<const MIRROR: bool>(
        self,
        route: View<'_, MIRROR>,
        q: usize,
        window: &mut Window<S>,
    ) -> (Tail, Head) {
        // Index q lies at 3 in the stretch.
        let Stretch { node, link, load } = route.stretch::<7>(q as isize - 3);
        self.slide::<MIRROR>(window, node[6]);
        let (simd, room) = (self.simd, route.len() + 1 - q);
        let back = |values: &[u32]| u32x4::from_slice(simd, values).reverse().rotate_elements_left::<1>();
        let ahead = Side {
            nodes: nodes(window.ahead),
            saving: self.saving(link[2], u32x4::from_slice(simd, &link[3..]), room),
        };
        let mut behind =
            Side { nodes: nodes(window.behind), saving: self.saving(link[3], back(&link[..4]), q) };
        let mut inverted_saving = ahead.saving;
        if !T::SYMMETRIC {
            let cut = |one: usize, other: usize| i64::from(link[one]) + i64::from(link[other]);
            for a in 2..=MAX_STRING.min(room) {
                inverted_saving[a - 1] = bounded(cut(2, 2 + a) - route.reversal_cost(q, q - 1 + a));
            }
            if room > 0 {
                for b in 2..=MAX_STRING.min(q) {
                    behind.saving[b - 1] = bounded(cut(3, 3 - b) - route.reversal_cost(q + 1 - b, q));
                }
                [inverted_saving[STRINGLESS], behind.saving[STRINGLESS]] = reversal_savings(route, q);
            }
        }
        let strings = u32x4::load_array(simd, [u32::MAX, u32::MAX, u32::MAX, 0]);
        let ahead_load =
            ((u32x4::from_slice(simd, &load[3..]) - load[2]) & strings).bitcast::<i32x4<S>>().to_array();
        let behind_load = (u32x4::splat(simd, load[3]) - back(&load[..4])).bitcast::<i32x4<S>>().to_array();
        let bridge =
            self.tiles.fan(simd, behind.nodes.key(1), &ahead.nodes).shift_elements_left::<1>(0).to_array();
        let site = self.site(route, q);
        (
            Tail { side: ahead, inverted_saving, load: ahead_load, site },
            Head { ahead, behind, bridge, site, ahead_load, behind_load },
        )
    }
}
