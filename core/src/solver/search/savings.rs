//! The first routes, by Clarke and Wright's savings.
//!
//! Each customer begins as a chain of its own. The first pass joins each to its nearest. That never links two groups of
//! stops which are larger than a list of neighbours, so later passes join the ends of the chains that still have room.
//!
//! A join that is ruled out stays ruled out. So a heap of each customer's best join, checked again when it comes to
//! the top, does the work of the sorted list of all savings.

use super::task::Task;
use crate::effort::{Budget, Paused};

const INDEX_BITS: u32 = 24;
/// A saving shares a word with an index.
pub(crate) const MOST_SAVING: u64 = (1 << 39) - 1;
/// Points are listed in spatial order, so an end is compared only with so many before and after it.
const ENDS_COMPARED: usize = 48;

/// Routes that are being put together. They need not fit the fleet. The methods that change them return the effort.
pub(crate) trait Chains {
    /// Gives a customer a chain of its own.
    fn open(&mut self, customer: u32) -> usize;

    /// The best saving of driving on from this customer to one of the others, and that other. Both must be at ends of
    /// their chains, and the joined chain must keep its limits.
    fn best_join(&self, from: u32, others: &[u32]) -> Option<(u64, u32)>;

    fn join(&mut self, from: u32, to: u32) -> usize;

    /// Does a piece of a join that is under way, if there is one.
    fn go_on_joining(&mut self) -> Option<usize> {
        None
    }

    fn count(&self) -> usize;

    /// A test of whether a customer is at an end of a chain that could still grow.
    fn open_ends(&self) -> impl Fn(u32) -> bool;

    /// The customers that could best follow this one.
    fn nearest(&self, customer: u32) -> &[u32];
}

#[derive(Default)]
pub(crate) struct Savings {
    /// How many customers have been given a chain.
    opened: usize,
    /// How many ends this pass joins. It is 0 in the first pass.
    ends: usize,
    heap_len: usize,
    chains_before_pass: usize,
}

impl Savings {
    /// Joins chains until no join saves anything. `heap` and `ends` are scratch.
    pub fn advance(
        &mut self,
        chains: &mut impl Chains,
        task: &Task<'_>,
        (heap, ends): (&mut [u64], &mut [u32]),
        budget: &mut Budget,
    ) -> Result<(), Paused> {
        let members = task.customers();
        while let Some(&customer) = members.get(self.opened) {
            budget.check()?;
            budget.spend(chains.open(customer));
            self.enter(heap);
            self.opened += 1;
        }
        let compared = if task.problem().points().is_some() { ENDS_COMPARED } else { members.len() };
        loop {
            budget.check()?;
            if let Some(effort) = chains.go_on_joining() {
                budget.spend(effort);
            } else if self.heap_len > 0 {
                let index = (heap[0] & ((1 << INDEX_BITS) - 1)) as usize;
                let (customer, others) = if self.ends == 0 {
                    (members[index], chains.nearest(members[index]))
                } else {
                    (ends[index], &ends[index.saturating_sub(compared)..self.ends.min(index + compared)])
                };
                budget.spend(16 + others.len());
                let best = chains.best_join(customer, others);
                match best.map(|(saving, other)| (saving << INDEX_BITS | index as u64, other)) {
                    Some((key, other)) if key >= heap[0] => budget.spend(chains.join(customer, other)),
                    Some((key, _)) => heap[0] = key,
                    None => {
                        self.heap_len -= 1;
                        heap[0] = heap[self.heap_len];
                    }
                }
                sift_down(&mut heap[..self.heap_len], 0);
            } else if self.chains_before_pass == chains.count() {
                return Ok(());
            } else {
                budget.spend(members.len());
                let is_open = chains.open_ends();
                for &customer in members.iter().filter(|&&customer| is_open(customer)) {
                    ends[self.heap_len] = customer;
                    self.enter(heap);
                }
                (self.ends, self.chains_before_pass) = (self.heap_len, chains.count());
            }
        }
    }

    /// Adds the next index to the heap with a key above any saving. Those keys descend, so they form a heap already.
    fn enter(&mut self, heap: &mut [u64]) {
        let index = self.heap_len as u64;
        heap[self.heap_len] = !index << INDEX_BITS | index;
        self.heap_len += 1;
    }
}

/// Restores a heap with the largest key on top, after the key at `parent` has fallen.
pub(crate) fn sift_down(heap: &mut [u64], mut parent: usize) {
    loop {
        let left = 2 * parent + 1;
        let child = left + usize::from(heap.get(left + 1) > heap.get(left));
        if heap.get(child) <= heap.get(parent) {
            return;
        }
        heap.swap(parent, child);
        parent = child;
    }
}
