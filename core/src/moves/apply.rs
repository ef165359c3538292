//! Carrying a move out.

use arrayvec::ArrayVec;

use super::{Ends, Generator, Move, Shape};
use crate::Problem;
use crate::routes::{Draft, MIRROR_COPY, Piece, Rewritten, Routes};

/// What a move did.
pub(crate) struct Change {
    pub routes: ArrayVec<Rewritten, 2>,
    pub traded_tails: bool,
}

impl Move {
    pub fn apply(self, problem: &Problem<'_>, routes: &mut Routes<'_>) -> Change {
        let ends = Ends::<false>::of(routes, self.generator);
        routes.make_room([ends.tail.slot, ends.head.slot]);
        let mut drafts = ArrayVec::new();
        match self.generator {
            Generator::ToEnd { .. } if MIRROR_COPY => {
                Ends::<true>::of(routes, self.generator).draft(self.shape, &mut drafts)
            }
            _ => Ends::<false>::of(routes, self.generator).draft(self.shape, &mut drafts),
        }
        let before = routes.cost();
        let rewritten = routes.rewrite(problem, &drafts);
        debug_assert_eq!(before - routes.cost(), self.gain, "{self:?} was priced wrongly");
        Change { routes: rewritten, traded_tails: matches!(self.shape, Shape::Tails) }
    }
}

impl<const MIRROR: bool> Ends<'_, MIRROR> {
    fn draft(self, shape: Shape, drafts: &mut ArrayVec<Draft, 2>) {
        let Self { tail, p, head, q } = self;
        let mut draft = |slot, pieces: &[Piece]| {
            let mut draft = Draft { slot, pieces: ArrayVec::new() };
            for index in 0..pieces.len() {
                draft.pieces.push(pieces[if tail.is_mirrored() { pieces.len() - 1 - index } else { index }]);
            }
            drafts.push(draft);
        };
        let through_i = tail.piece(0, p);
        match shape {
            Shape::Reverse => {
                let between = tail.piece(p, q).reversed_if(true).moved_if(true);
                draft(tail.slot, &[through_i, between, tail.piece(q, tail.len())]);
            }
            Shape::Tails => {
                let (after_i, before_j) = (tail.piece(p, tail.len()), head.piece(0, q - 1));
                let from_j = head.piece(q - 1, head.len());
                // Either both tails moved or both heads did. The fewer customers, the less to look at again.
                let tails = after_i.len() + from_j.len() < through_i.len() + before_j.len();
                draft(tail.slot, &[through_i.moved_if(!tails), from_j.moved_if(tails)]);
                draft(head.slot, &[before_j.moved_if(!tails), after_i.moved_if(tails)]);
            }
            Shape::Trade { a, b, inverted } => {
                let r = self.before_b(b.into(), inverted);
                let (last_a, last_b) = (p + usize::from(a), r + usize::from(b));
                let [string_a, string_b] = [tail.piece(p, last_a), head.piece(r, last_b)]
                    .map(|string| string.reversed_if(inverted).moved_if(true));
                let (after_a, after_b) = (tail.piece(last_a, tail.len()), head.piece(last_b, head.len()));
                if !self.in_one_route() {
                    draft(tail.slot, &[through_i, string_b, after_a]);
                    draft(head.slot, &[head.piece(0, r), string_a, after_b]);
                } else if p < q {
                    draft(tail.slot, &[through_i, string_b, tail.piece(last_a, r), string_a, after_b]);
                } else {
                    draft(tail.slot, &[head.piece(0, r), string_a, tail.piece(last_b, p), string_b, after_a]);
                }
            }
        }
    }
}
