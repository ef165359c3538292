//! The changes of one iteration, kept so that they can be undone.

use bytemuck::{Pod, Zeroable};

use super::costs::ArcCosts;
use super::tour::{Gap, NO_ROUTE, Tour};
use crate::random::Random;
use crate::solver::search::record::Record;
use crate::target::{apply, inlined_on_hosts};

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Entry {
    pub customer: u32,
    /// The gap that the customer left or filled.
    pub gap: Gap,
}

/// What the moves of one iteration work with.
pub(super) struct Cutter<'c, 'm, C> {
    pub costs: C,
    pub tour: &'c mut Tour<'m>,
    pub journal: &'c mut Journal<'m>,
    pub random: &'c mut Random,
}

pub(crate) struct Journal<'m> {
    entries: &'m mut [Entry],
    len: usize,
}

impl<'m> Journal<'m> {
    pub fn new(entries: &'m mut [Entry]) -> Self {
        Self { entries, len: 0 }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn room(&self) -> usize {
        self.entries.len() - self.len
    }

    #[apply(inlined_on_hosts)]
    pub fn remove(&mut self, tour: &mut Tour<'_>, costs: impl ArcCosts, customer: u32) {
        self.entries[self.len] = Entry { customer, gap: tour.remove(costs, customer) };
        self.len += 1;
    }

    #[apply(inlined_on_hosts)]
    pub fn insert(&mut self, tour: &mut Tour<'_>, customer: u32, gap: Gap) {
        tour.insert(customer, &gap);
        self.entries[self.len] = Entry { customer, gap };
        self.len += 1;
    }

    /// Makes the changes final, and tells the record who has moved.
    #[inline]
    pub fn keep(&mut self, record: &mut Record<'_>) {
        for Entry { customer, gap } in &self.entries[..self.len] {
            [gap.previous, *customer, gap.next].into_iter().for_each(|node| record.note(node));
        }
        self.len = 0;
    }

    pub fn undo(&mut self, tour: &mut Tour<'_>) {
        for Entry { customer, gap } in self.entries[..self.len].iter().rev() {
            if tour.stop(*customer).route == NO_ROUTE {
                tour.insert(*customer, gap);
            } else {
                tour.vacate(*customer, gap);
            }
        }
        self.len = 0;
    }
}
