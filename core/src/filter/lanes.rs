//! Which bit of a verdict stands for which shape.
//!
//! A tile has sixteen lanes, four per row. The trade of a and b customers has lane b − 1 of row a: in the
//! first tile if B begins at j, in the second if it ends there. The first row's last lane holds `2*` and `2`.

use crate::bits;
use crate::moves::{MAX_STRING, SHAPES, Shape, Shapes};

/// A set of lanes. `rel` and the first shape of `strel` share one.
pub(crate) type Lanes = u32;

/// In a verdict: a move that gains was blocked, so the arc needs another look when its routes change.
pub(crate) const BLOCKED: u32 = 1 << 31;

pub(super) const TILE: usize = 16;
/// The lane of a tile that holds the move without strings.
pub(super) const STRINGLESS: usize = 3;
const TAILS: Lanes = 1 << STRINGLESS;
pub(super) const REVERSE: Lanes = TAILS << TILE;
pub(super) const RELOCATIONS: Lanes = 0b111;
pub(super) const INVERTED: Lanes = 0x7770 << TILE;

const fn lane(shape: Shape) -> Lanes {
    match shape {
        Shape::Reverse => REVERSE,
        Shape::Tails => TAILS,
        Shape::Trade { a, b, inverted } => 1 << (4 * a + (b - 1) + if inverted { TILE as u8 } else { 0 }),
    }
}

const SHAPES_IN_LANE: [u32; 2 * TILE] = {
    let (mut table, mut index) = ([0; 2 * TILE], 0);
    while index < SHAPES.len() {
        table[lane(SHAPES[index]).trailing_zeros() as usize] |= 1 << index;
        index += 1;
    }
    table
};

#[inline]
pub(crate) fn lane_of(shape_index: usize) -> Lanes {
    lane(SHAPES[shape_index])
}

pub(crate) fn lanes_of(shapes: Shapes) -> Lanes {
    shapes.indices().fold(0, |lanes, index| lanes | lane_of(index))
}

/// Those of `among` that have one of these lanes.
#[inline]
pub(crate) fn shapes_in(lanes: Lanes, among: Shapes) -> Shapes {
    Shapes(bits::ones(lanes.into()).fold(0, |shapes, lane| shapes | SHAPES_IN_LANE[lane]) & among.0)
}

/// What the distance from i to j along their common route allows.
#[derive(Clone, Copy)]
pub(super) struct Overlap {
    /// The lanes whose moves exist and are priced as between two routes.
    pub plain: Lanes,
    /// The lanes whose strings touch. Each such move equals a relocation or the reversal.
    pub touching: Lanes,
}

/// Beyond these distances, nothing overlaps.
pub(super) const NEAREST_BEHIND: i32 = -(MAX_STRING as i32);
pub(super) const NEAREST_AHEAD: i32 = 2 * MAX_STRING as i32 + 1;
/// The entry of `OVERLAPS` for two different routes.
pub(super) const APART: usize = (NEAREST_AHEAD - NEAREST_BEHIND) as usize + 1;

/// By j's index minus i's, from `NEAREST_BEHIND` on.
pub(super) const OVERLAPS: [Overlap; APART + 1] = {
    let mut table = [Overlap { plain: 0, touching: 0 }; APART + 1];
    let mut index = 0;
    while index < SHAPES.len() {
        let shape = SHAPES[index];
        table[APART].plain |= lane(shape) & !REVERSE;
        let mut distance = NEAREST_BEHIND;
        while distance <= NEAREST_AHEAD {
            let (plain, touching) = match shape {
                Shape::Reverse => (distance > 1, false),
                Shape::Tails => (false, false),
                Shape::Trade { a, b, inverted } => {
                    let (a, b) = (a as i32, b as i32);
                    let before_b = distance - if inverted { b } else { 1 };
                    (before_b > a || before_b + b < 0, before_b == a && a > 0)
                }
            };
            let entry = &mut table[(distance - NEAREST_BEHIND) as usize];
            entry.plain |= if plain { lane(shape) } else { 0 };
            entry.touching |= if touching { lane(shape) } else { 0 };
            distance += 1;
        }
        index += 1;
    }
    table
};
