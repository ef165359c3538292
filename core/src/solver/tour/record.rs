//! The best feasible solution of one annealing run.

use super::Tour;
use super::journal::Entry;
use super::plan::{self, Plan};
use crate::bits;
use crate::memory::{Arena, Need, lent_slices};
use crate::problem::DEPOT;

lent_slices! {
    struct Arrays(customers: usize) {
        words: [u32; customers + 1],
        /// The customers whose words may no longer show the tour. A new record copies only these.
        changed: [u64; bits::words_for(customers + 1)],
    }
}

pub(crate) struct Record<'m> {
    arrays: Arrays<'m>,
    pub cost: Option<i64>,
    /// Whether the words differ from the tour at the changed customers alone.
    follows_tour: bool,
    /// A contracted tour is no solution, and must set no record.
    is_open: bool,
}

impl<'m> Record<'m> {
    pub const fn need(customers: usize) -> Need {
        Arrays::need(customers)
    }

    pub fn new(arena: &mut Arena<'m>, customers: usize) -> Self {
        Self { arrays: Arrays::take(arena, customers), cost: None, follows_tour: false, is_open: false }
    }

    pub fn plan(&self) -> Plan<'_> {
        Plan(self.arrays.words)
    }

    /// Forgets the record, and takes the tour as the new one if it is feasible.
    pub fn restart(&mut self, tour: &Tour<'_>) {
        (self.cost, self.follows_tour, self.is_open) = (None, false, true);
        self.offer(tour);
    }

    /// Takes no more offers until the next restart.
    pub fn close(&mut self) {
        self.is_open = false;
    }

    #[inline]
    pub fn note(&mut self, changes: &[Entry]) {
        for change in changes {
            for node in [change.gap.previous, change.customer, change.gap.next] {
                bits::insert(self.arrays.changed, node as usize);
            }
        }
    }

    #[inline]
    pub fn note_customer(&mut self, customer: u32) {
        bits::insert(self.arrays.changed, customer as usize);
    }

    /// Takes the tour if it is feasible and better. Returns the effort.
    #[inline]
    pub fn offer(&mut self, tour: &Tour<'_>) -> usize {
        let is_better = tour.totals.is_feasible() && self.cost.is_none_or(|cost| tour.totals.cost < cost);
        if is_better && self.is_open { self.copy(tour) } else { 0 }
    }

    fn copy(&mut self, tour: &Tour<'_>) -> usize {
        let Arrays { words, changed } = &mut self.arrays;
        let copied = if self.follows_tour {
            bits::assign(changed, DEPOT as usize, false);
            bits::members(changed).map(|customer| words[customer] = plan::word(tour, customer as u32)).count()
        } else {
            plan::store(tour, words);
            words.len()
        };
        changed.fill(0);
        (self.cost, self.follows_tour) = (Some(tour.totals.cost), true);
        copied + changed.len() / 4
    }
}
