//! The number that a route keeps while the search and the changes rework it.
//!
//! The search knows no lasting routes: it empties, splits and trades them freely. So each customer remembers the
//! number of its route as the caller last saw it, and a new route takes the number that most of its customers have.

use crate::bits;
use crate::memory::{Arena, Need, lent_slices};
use crate::solver::search::plan::Plan;

/// The number of a customer that has not been seen in a route.
const NONE: u32 = 0;

lent_slices! {
    struct Arrays(customers: usize) {
        number: [u32; customers + 1],
        /// While numbering: the numbers that are given out, and the first customers of the routes that have one.
        taken: [u64; bits::words_for(customers + 1)],
        numbered: [u64; bits::words_for(customers + 1)],
    }
}

pub(crate) struct Identities<'m>(Arrays<'m>);

impl<'m> Identities<'m> {
    pub const fn need(customers: usize) -> Need {
        Arrays::need(customers)
    }

    pub fn new(arena: &mut Arena<'m>, customers: usize) -> Self {
        let arrays = Arrays::take(arena, customers);
        arrays.number.fill(NONE);
        Self(arrays)
    }

    pub fn is_possible(&self, number: u32) -> bool {
        (1..self.0.number.len()).contains(&(number as usize))
    }

    pub fn of(&self, customer: u32) -> u32 {
        self.0.number[customer as usize]
    }

    pub fn assign(&mut self, customer: u32, number: u32) {
        self.0.number[customer as usize] = number;
    }

    pub fn forget(&mut self, customer: u32) {
        self.assign(customer, NONE);
    }

    /// Numbers the plan's routes: first those with locked stops, then those with the most customers in common with a
    /// route that the caller has seen. The others get the lowest free numbers.
    pub fn renew(&mut self, plan: Plan<'_>, locked: &[u64]) {
        self.0.taken.fill(0);
        self.0.numbered.fill(0);
        bits::insert(self.0.taken, NONE as usize);
        for first in plan.firsts().filter(|&first| bits::contains(locked, first as usize)) {
            self.give(plan, first, self.of(first));
        }
        let mut enough = usize::MAX;
        while enough > 0 {
            let mut most_left = 0;
            for first in plan.firsts() {
                match self.commonest(plan, first) {
                    (number, count) if count >= enough => self.give(plan, first, number),
                    (_, count) => most_left = most_left.max(count),
                }
            }
            // Near ties may go either way, which keeps the passes few.
            enough = most_left - most_left / 8;
        }
        let mut free = NONE;
        for first in plan.firsts() {
            if !bits::contains(self.0.numbered, first as usize) {
                while bits::contains(self.0.taken, free as usize) {
                    free += 1;
                }
                self.give(plan, first, free);
            }
        }
    }

    fn give(&mut self, plan: Plan<'_>, first: u32, number: u32) {
        bits::insert(self.0.taken, number as usize);
        bits::insert(self.0.numbered, first as usize);
        plan.route(first).for_each(|customer| self.assign(customer, number));
    }

    /// The free number that most of a route's customers have, by Boyer and Moore's vote, and how many have it.
    fn commonest(&self, plan: Plan<'_>, first: u32) -> (u32, usize) {
        if bits::contains(self.0.numbered, first as usize) {
            return (NONE, 0);
        }
        let votes = plan
            .route(first)
            .map(|customer| self.of(customer))
            .filter(|&number| !bits::contains(self.0.taken, number as usize));
        let (leader, _) = votes.clone().fold((NONE, 0), |(leader, lead), number| match lead {
            0 => (number, 1),
            _ => (leader, if number == leader { lead + 1 } else { lead - 1 }),
        });
        (leader, votes.filter(|&number| number == leader).count())
    }
}
