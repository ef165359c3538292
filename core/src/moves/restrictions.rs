//! Moves that would improve, but that the solver does not want.

use super::{Ends, Generator, Move, Shape};
use crate::bits;
use crate::routes::{MIRROR_COPY, Routes};

/// Applying a move rewrites its routes. Up to this many customers, that is worth any gain.
pub(crate) const SHORT_ROUTE: usize = 1000;

/// The default allows every move.
#[derive(Default)]
pub(crate) struct Restrictions<'m> {
    /// A bit for each customer that stays at the start of its route. Empty where there are no restrictions.
    pub locked: &'m mut [u64],
    /// What a move on long routes must gain for each customer that it rewrites.
    pub gain_per_customer: f32,
}

impl Restrictions<'_> {
    #[inline]
    pub fn allow(&self, routes: &Routes<'_>, improving: &Move) -> bool {
        self.locked.is_empty() || self.judge(routes, improving)
    }

    #[inline(never)]
    fn judge(&self, routes: &Routes<'_>, improving: &Move) -> bool {
        match improving.generator {
            generator @ Generator::ToEnd { .. } if MIRROR_COPY => {
                self.judge_ends(Ends::<true>::of(routes, generator), improving)
            }
            generator => self.judge_ends(Ends::<false>::of(routes, generator), improving),
        }
    }

    fn judge_ends<const MIRROR: bool>(&self, ends: Ends<'_, MIRROR>, improving: &Move) -> bool {
        let Ends { tail, p, head, q } = ends;
        // The first and the last link that the move cuts in each route.
        let cuts = match improving.shape {
            Shape::Reverse => [p, q, p, q],
            Shape::Tails => [p, p, q - 1, q - 1],
            Shape::Trade { a, b, inverted } => {
                let r = ends.before_b(b.into(), inverted);
                [p, p + usize::from(a), r, r + usize::from(b)]
            }
        };
        let is_free = |cut: usize| {
            !bits::contains(self.locked, if cut < 2 { tail } else { head }.entered_after(cuts[cut]) as usize)
        };
        let beyond_short = tail.len().max(head.len()).saturating_sub(SHORT_ROUTE);
        (0..4).all(is_free)
            && improving.gain >= i64::from((self.gain_per_customer * beyond_short as f32) as u32)
    }
}
