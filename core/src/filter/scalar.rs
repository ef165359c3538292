//! The kernel without vectors. It looks up an arc only while a shape can still gain.

use super::kernel::Kernel;
use super::lanes::{Lanes, STRINGLESS, TILE};
use super::records::{Head, Tail};
use super::tiles::Tiles;
use crate::bits;
use crate::moves::MAX_STRING;

#[derive(Clone, Copy)]
pub(super) struct Scalar;

/// The exchanges of one tile that gain: `spent` is what all of them add, and `added` gives the two other arcs.
#[inline(always)]
fn exchanges(
    (saving_a, saving_b): (&[i32; 4], &[i32; 4]),
    spent: i32,
    added: impl Fn(usize, usize, bool) -> i32,
) -> Lanes {
    let (mut lanes, best_b) = (0, saving_b[0].max(saving_b[1]).max(saving_b[2]));
    for a in (1..=MAX_STRING).filter(|a| saving_a[a - 1] + best_b > spent) {
        for b in 1..=MAX_STRING {
            let gain = saving_a[a - 1] + saving_b[b - 1] - spent;
            if gain > 0 {
                let gain = gain - added(a, b - 1, false);
                lanes |= Lanes::from(gain > 0 && gain > added(a - 1, b, true)) << (4 * a + b - 1);
            }
        }
    }
    lanes
}

impl Kernel for Scalar {
    #[inline(always)]
    fn gaining<T: Tiles, const INVERTED: bool>(self, tiles: T, tail: &Tail, head: &Head, cost: i32) -> Lanes {
        let (after_i, ahead, behind) = (&tail.side.nodes, &head.ahead.nodes, &head.behind.nodes);
        let (saving, inverted_saving) = (&tail.side.saving, &tail.inverted_saving);
        let spent_ahead = cost + tiles.arc(behind.key(1), after_i.key(0));
        let spent_behind = cost + tiles.arc(after_i.key(0), ahead.key(1));
        let tails = saving[STRINGLESS] + head.ahead.saving[STRINGLESS] > spent_ahead;
        let reversal = inverted_saving[STRINGLESS] + head.behind.saving[STRINGLESS] > spent_behind;
        let mut lanes = (Lanes::from(tails) | Lanes::from(reversal) << TILE) << STRINGLESS;
        for last in 0..MAX_STRING {
            let gain = saving[STRINGLESS] + head.ahead.saving[last] - head.bridge[last] - cost;
            lanes |= Lanes::from(gain > 0 && gain > tiles.arc(ahead.key(last), after_i.key(0))) << last;
        }
        lanes |= exchanges((saving, &head.ahead.saving), spent_ahead, |row, column, outward| {
            let (from, to) = (after_i.key(row), ahead.key(column));
            if outward { tiles.arc(from, to) } else { tiles.arc(to, from) }
        });
        if INVERTED {
            let inward = |row, column, _| tiles.arc(behind.key(column), after_i.key(row));
            lanes |= exchanges((inverted_saving, &head.behind.saving), spent_behind, inward) << TILE;
        }
        lanes
    }

    #[inline(always)]
    fn fitting(self, tail: &Tail, head: &Head, lanes: Lanes) -> Lanes {
        let room = -head.site.slack..=tail.site.slack;
        bits::ones(lanes.into()).fold(0, |fitting, lane| {
            let loads_b = if lane < TILE { &head.ahead_load } else { &head.behind_load };
            let shifted = match lane {
                STRINGLESS => head.site.rest - tail.site.rest,
                // A side lists the empty string last, and a tile has it in its first row.
                _ => loads_b[lane % 4].wrapping_sub(tail.load[(lane / 4 + 3) % 4]),
            };
            fitting | Lanes::from(room.contains(&shifted)) << lane
        })
    }
}
