//! The best feasible solution of the whole search.

use super::{Plan, Record};

/// How much of the best plan is known to be locally optimal.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Settled {
    No,
    ButForRouteOf(u32),
    Wholly,
}

pub(crate) struct Best<'m> {
    /// While there is no plan, the savings use these as scratch.
    pub words: &'m mut [u32],
    /// The record of the run under way may be better still.
    pub cost: Option<i64>,
    pub settled: Settled,
}

impl<'m> Best<'m> {
    pub fn new(words: &'m mut [u32]) -> Self {
        Self { words, cost: None, settled: Settled::No }
    }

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
