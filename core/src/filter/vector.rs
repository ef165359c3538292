//! Prices all shapes of an arc at once, from below, and tests their loads.
//!
//! With i at index p and j at index q, a tile holds the costs between the nodes p + 1 … p + 4 (down) and
//! q … q ± 3 (across). Besides (i, j) itself, a trade adds the arc in its own lane, the arc three lanes
//! before, and one arc that all trades of its tile share, which is lane 1 of the other tile.

use fearless_simd::prelude::*;
use fearless_simd::{i32x16, mask32x16, u32x16};

use super::kernel::Kernel;
use super::lanes::{Lanes, STRINGLESS, TILE};
use super::records::{Head, Tail};
use super::tiles::{Tiles, across, down};

/// The lane whose arc joins the node after i and the node beside j.
const SHARED: usize = 1;

#[inline(always)]
fn bits<S: Simd>(first: mask32x16<S>, second: mask32x16<S>) -> Lanes {
    (first.to_bitmask() | second.to_bitmask() << TILE) as Lanes
}

/// A side's values for 1, 2, 3 and 0 customers, in the rows of those strings A.
#[inline(always)]
fn by_a<S: Simd>(simd: S, &[one, two, three, none]: &[i32; 4]) -> i32x16<S> {
    down(simd, &[none, one, two, three])
}

#[derive(Clone, Copy)]
pub(super) struct Vector<S>(pub S);

impl<S: Simd> Kernel for Vector<S> {
    #[inline(always)]
    fn gaining<T: Tiles, const INVERTED: bool>(self, tiles: T, tail: &Tail, head: &Head, cost: i32) -> Lanes {
        let simd = self.0;
        let lane = i32x16::from_fn(simd, |lane| lane as i32);
        let (first_row, stringless) = (lane.simd_lt(4), lane.simd_eq(STRINGLESS as i32));
        let ahead_out = tiles.outward(simd, &tail.side.nodes, &head.ahead.nodes);
        let ahead_in =
            if T::SYMMETRIC { ahead_out } else { tiles.inward(simd, &tail.side.nodes, &head.ahead.nodes) };
        let behind = if INVERTED {
            tiles.inward(simd, &tail.side.nodes, &head.behind.nodes)
        } else {
            tiles.one_inward(simd, tail.side.nodes.key(0), &head.behind.nodes, SHARED)
        };
        let shared_ahead = i32x16::splat(simd, behind[SHARED]);
        let added_ahead = stringless.select(shared_ahead, ahead_in)
            + first_row
                .select(across(simd, &head.bridge), ahead_out.rotate_elements_right::<3>() + shared_ahead);
        let saved = by_a(simd, &tail.side.saving) - cost;
        let ahead = added_ahead.simd_lt(saved + across(simd, &head.ahead.saving));
        let inverted_saving = if T::SYMMETRIC { &tail.side.saving } else { &tail.inverted_saving };
        if !INVERTED {
            let reverses =
                ahead_out[SHARED] < inverted_saving[STRINGLESS] - cost + head.behind.saving[STRINGLESS];
            return ahead.to_bitmask() as Lanes | Lanes::from(reverses) << (TILE + STRINGLESS);
        }
        let added_behind = stringless
            .select(i32x16::splat(simd, 0), behind + behind.rotate_elements_right::<3>())
            + i32x16::splat(simd, ahead_out[SHARED]);
        let saved = by_a(simd, inverted_saving) - cost;
        bits(ahead, added_behind.simd_lt(saved + across(simd, &head.behind.saving)))
    }

    #[inline(always)]
    fn fitting(self, tail: &Tail, head: &Head, _: Lanes) -> Lanes {
        let simd = self.0;
        // A shift of load fits if it lies in −(j's slack) ..= i's slack: one unsigned comparison.
        let span = tail.site.slack as u32 + head.site.slack as u32;
        let from_a = by_a(simd, &tail.load) - head.site.slack;
        let ahead = (across(simd, &head.ahead_load) - from_a).bitcast::<u32x16<S>>().simd_le(span);
        let behind = (across(simd, &head.behind_load) - from_a).bitcast::<u32x16<S>>().simd_le(span);
        let tails_clash = (head.site.rest - tail.site.rest).wrapping_add(head.site.slack) as u32 > span;
        bits(ahead, behind) ^ Lanes::from(tails_clash) << STRINGLESS
    }
}
