//! Which customers' arcs a move concerns. A level turns these marks into stale arcs when a scan reaches it.

use super::customer_arcs::CustomerArcs;
use crate::arcs::{Arcs, Sizes, arc_end};
use crate::effort::{Budget, Paused};
use crate::memory::{Arena, Need, lent_slices};
use crate::moves::{Change, Reach};
use crate::routes::Routes;
use crate::{Problem, bits};

lent_slices! {
    /// Each holds one row per level, with an entry per arc end.
    struct Arrays(sizes: Sizes) {
        /// A link within reach has changed: all arcs are stale.
        moved: [u64; sizes.levels * bits::words_for(sizes.arc_ends())],
        /// The route has changed elsewhere: the blocked arcs are stale.
        woken: [u64; sizes.levels * bits::words_for(sizes.arc_ends())],
        /// Not 0 if some arc may be blocked. Most of a long route's customers have none.
        waits: [u8; sizes.levels * sizes.arc_ends()],
    }
}

pub(super) struct Marks<'m> {
    arrays: Arrays<'m>,
    arc_ends: usize,
    /// No scan has got to this level yet, so all its arcs are still stale.
    unreached: usize,
}

impl<'m> Marks<'m> {
    pub const fn need(sizes: Sizes) -> Need {
        Arrays::need(sizes)
    }

    pub fn new(arena: &mut Arena<'m>, sizes: Sizes) -> Self {
        Self { arrays: Arrays::take(arena, sizes), arc_ends: sizes.arc_ends(), unreached: 0 }
    }

    pub fn forget_all(&mut self) {
        self.arrays.moved.fill(0);
        self.arrays.woken.fill(0);
        self.arrays.waits.fill(0);
        self.unreached = 0;
    }

    pub fn waits(&mut self, level: usize) -> &mut [u8] {
        &mut self.arrays.waits[level * self.arc_ends..][..self.arc_ends]
    }

    /// Marks the first level. Each level hands its marks on to the next.
    pub fn note(&mut self, problem: &Problem<'_>, routes: &Routes<'_>, change: &Change, reach: Reach) {
        let any_change_matters = change.traded_tails || problem.length_limit.is_some() || !problem.symmetric;
        for rewritten in &change.routes {
            let customers = routes.customers(rewritten.slot);
            for moved in &rewritten.moved {
                let (tails, heads) = reach.around(moved, customers.len() as u32);
                tails.for_each(|p| bits::insert(self.arrays.moved, arc_end(customers[p - 1], false)));
                heads.for_each(|q| bits::insert(self.arrays.moved, arc_end(customers[q - 1], true)));
            }
            // Capacity blocks a move until the load before or after one of its ends falls.
            let woken = match &rewritten.moved[..] {
                _ if any_change_matters || rewritten.lighter => customers,
                [first, second] => &customers[first.end as usize - 1..second.start as usize - 1],
                _ => &[],
            };
            for &customer in woken {
                let end = arc_end(customer, false);
                self.arrays.woken[end / bits::WORD_BITS] |= bits::bit(end) * 0b11;
            }
        }
    }

    pub fn spread(
        &mut self,
        arcs: &Arcs<'_>,
        level: usize,
        state: &mut CustomerArcs<'_>,
        budget: &mut Budget,
    ) -> Result<(), Paused> {
        let words = bits::words_for(self.arc_ends);
        let Arrays { moved, woken, waits } = &mut self.arrays;
        let waits = &mut waits[level * self.arc_ends..][..self.arc_ends];
        let (stale, blocked) = (&mut *state.stale, &*state.blocked);
        if level == self.unreached {
            self.unreached += 1;
            moved[level * words..].fill(0);
            woken[level * words..].fill(0);
            return Ok(());
        }
        for word in 0..words {
            let here = level * words + word;
            let (all, some) = (moved[here], woken[here]);
            if all | some == 0 {
                continue;
            }
            budget.check()?;
            if level + 1 < self.unreached {
                moved[here + words] |= all;
                woken[here + words] |= some;
            }
            for one in bits::ones(all | some) {
                budget.check()?;
                let end = word * bits::WORD_BITS + one;
                let (incident, waiting) = (arcs.incident(level, end), core::mem::take(&mut waits[end]) != 0);
                if all >> one & 1 != 0 {
                    for &arc in incident {
                        bits::insert(stale, arc as usize);
                    }
                } else if waiting {
                    for &arc in incident {
                        let word = arc as usize / bits::WORD_BITS;
                        stale[word] |= blocked[word] & bits::bit(arc as usize);
                    }
                }
                budget.spend(1 + incident.len() / 4);
                moved[here] &= !(1 << one);
                woken[here] &= !(1 << one);
            }
        }
        Ok(())
    }
}
