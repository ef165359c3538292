//! The best feasible solution of one annealing run.

use super::journal::Entry;
use super::plan::{self, Plan};
use super::tour::Tour;
use crate::bits;
use crate::memory::{Arena, Need, lent_slices};

lent_slices! {
    struct Arrays(customers: usize) {
        words: [u32; customers + 1],
        /// The routes of the tour that the words no longer show. A new record copies only these.
        changed: [u64; bits::words_for(customers + 2)],
    }
}

pub(super) struct Record<'m> {
    arrays: Arrays<'m>,
    pub cost: Option<i64>,
    /// Whether the words differ from the tour in the changed routes alone.
    follows_tour: bool,
}

impl<'m> Record<'m> {
    pub const fn need(customers: usize) -> Need {
        Arrays::need(customers)
    }

    pub fn new(arena: &mut Arena<'m>, customers: usize) -> Self {
        Self { arrays: Arrays::take(arena, customers), cost: None, follows_tour: false }
    }

    pub fn plan(&self) -> Plan<'_> {
        Plan(self.arrays.words)
    }

    /// Forgets the record, and takes the tour as the new one if it is feasible.
    pub fn restart(&mut self, tour: &Tour<'_>) {
        (self.cost, self.follows_tour) = (None, false);
        self.offer(tour);
    }

    #[inline]
    pub fn note(&mut self, changes: &[Entry]) {
        changes.iter().for_each(|change| bits::insert(self.arrays.changed, change.gap.route as usize));
    }

    #[inline]
    pub fn offer(&mut self, tour: &Tour<'_>) {
        if tour.totals.is_feasible() && self.cost.is_none_or(|cost| tour.totals.cost < cost) {
            self.copy(tour);
        }
    }

    fn copy(&mut self, tour: &Tour<'_>) {
        let Arrays { words, changed } = &mut self.arrays;
        if self.follows_tour {
            let customers = bits::members(changed).flat_map(|route| tour.customers_of(route as u32));
            customers.for_each(|customer| words[customer as usize] = plan::word(tour, customer));
        } else {
            plan::store(tour, words);
        }
        changed.fill(0);
        (self.cost, self.follows_tour) = (Some(tour.totals.cost), true);
    }
}
