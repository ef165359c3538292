//! The best feasible solutions: that of one annealing run, and that of the whole search.

use super::plan::{Draft, Plan, Word};
use super::prices::Totals;
use crate::bits;
use crate::memory::{Arena, Need, lent_slices};
use crate::problem::DEPOT;

lent_slices! {
    struct Arrays(customers: usize) {
        words: [Word; customers + 1],
        /// The customers that may have moved since the last record. A new record copies only their words.
        moved: [u64; bits::words_for(customers + 1)],
    }
}

/// The best feasible solution of one annealing run.
pub(crate) struct Record<'m> {
    arrays: Arrays<'m>,
    pub cost: Option<i64>,
    /// How many words the first record of a run must copy, or 0 once it has.
    unwritten: usize,
    /// It takes no offers between runs, or while the routes are contracted.
    is_open: bool,
}

impl<'m> Record<'m> {
    pub const fn need(customers: usize) -> Need {
        Arrays::need(customers)
    }

    pub fn new(arena: &mut Arena<'m>, customers: usize) -> Self {
        Self { arrays: Arrays::take(arena, customers), cost: None, unwritten: 0, is_open: false }
    }

    pub fn plan(&self) -> Plan<'_> {
        Plan(self.arrays.words)
    }

    /// Forgets the record, and begins to take offers for a problem with so many nodes.
    pub fn open(&mut self, nodes: usize) {
        (self.cost, self.unwritten, self.is_open) = (None, nodes, true);
    }

    /// Forgets the record, and lends its words as scratch until it is opened again.
    pub fn close(&mut self) -> Draft<'_> {
        (self.cost, self.is_open) = (None, false);
        Draft(self.arrays.words)
    }

    /// Takes note that this node's word may have changed.
    #[inline]
    pub fn note(&mut self, node: u32) {
        bits::insert(self.arrays.moved, node as usize);
    }

    /// Takes the working routes if they are feasible and better. Returns the effort.
    #[inline]
    pub fn offer(&mut self, totals: Totals, word_of: impl Fn(u32) -> Word) -> usize {
        let is_better = totals.is_feasible() && self.cost.is_none_or(|cost| totals.cost < cost);
        if is_better && self.is_open { self.copy(totals.cost, word_of) } else { 0 }
    }

    fn copy(&mut self, cost: i64, word_of: impl Fn(u32) -> Word) -> usize {
        let Arrays { words, moved } = &mut self.arrays;
        let copied = if self.unwritten == 0 {
            bits::assign(moved, DEPOT as usize, false);
            bits::members(moved).map(|customer| words[customer] = word_of(customer as u32)).count()
        } else {
            Draft(words).fill(self.unwritten, word_of);
            words.len()
        };
        moved.fill(0);
        (self.cost, self.unwritten) = (Some(cost), 0);
        copied + moved.len() / 4
    }
}

/// How much of the best plan is known to be locally optimal.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Settled {
    No,
    ButForRouteOf(u32),
    Wholly,
}

/// The best feasible solution of all runs that have ended.
pub(crate) struct Best<'m> {
    /// While there is no plan, these serve as scratch.
    pub words: &'m mut [Word],
    pub cost: Option<i64>,
    pub settled: Settled,
}

impl Best<'_> {
    pub fn plan(&self) -> Plan<'_> {
        Plan(self.words)
    }

    /// This or the record, whichever is cheaper, with its cost.
    pub fn or_record<'p>(&'p self, record: &'p Record<'_>) -> Option<(i64, Plan<'p>)> {
        match (self.cost, record.cost) {
            (best, Some(cost)) if best.is_none_or(|best| cost < best) => Some((cost, record.plan())),
            _ => self.cost.map(|cost| (cost, self.plan())),
        }
    }

    /// Empties the record, and keeps its plan if that is cheaper.
    pub fn take(&mut self, record: &mut Record<'_>) {
        if let Some(cost) = record.cost.take()
            && self.cost.is_none_or(|best| cost < best)
        {
            self.words.copy_from_slice(record.plan().0);
            (self.cost, self.settled) = (Some(cost), Settled::No);
        }
    }
}
