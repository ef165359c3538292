//! The 23 moves that one arc can generate.

use core::ops::Range;

use crate::{Operator, Operators, bits};

/// The longest string that a move shifts.
pub(crate) const MAX_STRING: usize = 3;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Shape {
    /// `2`.
    Reverse,
    /// `2*`.
    Tails,
    /// The `a` customers after i trade places with the `b` that begin at j. If `inverted`, those end at j,
    /// and both strings are reversed.
    Trade { a: u8, b: u8, inverted: bool },
}

const EXCHANGES: [(u8, u8); 8] = [(1, 2), (1, 3), (2, 1), (2, 2), (2, 3), (3, 1), (3, 2), (3, 3)];
/// Where each operator's shapes begin in `SHAPES`, and where the last one's end.
const FIRST_SHAPE: [usize; 8] = [0, 1, 2, 3, 4, 7, 15, 23];

/// In the order in which a scan tries them.
pub(crate) const SHAPES: [Shape; 23] = {
    const fn trade(a: u8, b: u8) -> Shape {
        Shape::Trade { a, b, inverted: false }
    }
    let mut shapes = [Shape::Reverse; 23];
    (shapes[1], shapes[2], shapes[3]) = (Shape::Tails, trade(0, 1), trade(1, 1));
    (shapes[4], shapes[5], shapes[6]) = (trade(0, 1), trade(0, 2), trade(0, 3));
    let mut index = 0;
    while index < EXCHANGES.len() {
        let (a, b) = EXCHANGES[index];
        shapes[FIRST_SHAPE[Operator::StringExchange as usize] + index] = trade(a, b);
        shapes[FIRST_SHAPE[Operator::StringExchangeInverted as usize] + index] =
            Shape::Trade { a, b, inverted: true };
        index += 1;
    }
    shapes
};

/// A set of indices into [`SHAPES`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Shapes(pub u32);

impl Shapes {
    pub fn of(operators: Operators) -> Self {
        let of_one = |o: Operator| (1 << FIRST_SHAPE[o as usize + 1]) - (1 << FIRST_SHAPE[o as usize]);
        Self(operators.iter().map(of_one).sum())
    }

    pub fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    #[inline]
    pub fn indices(self) -> impl Iterator<Item = usize> {
        bits::ones(u64::from(self.0))
    }

    pub fn reach(self) -> Reach {
        let mut reach = Reach { after_tail: 1, after_head: 0, before_head: 0 };
        for index in self.indices() {
            let (a, after_head, before_head) = match SHAPES[index] {
                Shape::Reverse => (0, 1, 0),
                Shape::Tails => (0, 0, 1),
                Shape::Trade { a, b, inverted: false } => (a, b, 1),
                Shape::Trade { a, b, inverted: true } => (a, 1, b),
            };
            reach.after_tail = reach.after_tail.max(u32::from(a) + 1);
            reach.after_head = reach.after_head.max(u32::from(after_head));
            reach.before_head = reach.before_head.max(u32::from(before_head));
        }
        reach
    }
}

/// How many links beside an arc's tail i and head j the prices of some shapes depend on.
#[derive(Clone, Copy)]
pub(crate) struct Reach {
    pub after_tail: u32,
    pub after_head: u32,
    pub before_head: u32,
}

impl Reach {
    pub const NONE: Self = Self { after_tail: 0, after_head: 0, before_head: 0 };

    /// The indices of the tails and of the heads whose arcs a moved piece concerns, in a route of `len`.
    #[inline]
    pub fn around(self, moved: &Range<u32>, len: u32) -> (Range<usize>, Range<usize>) {
        let span = |before, after: u32| {
            moved.start.saturating_sub(before).max(1) as usize..(moved.end + after).min(len + 1) as usize
        };
        (span(self.after_tail, 0), span(self.after_head, self.before_head))
    }
}
