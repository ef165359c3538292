//! The first routes: the savings, and then a vehicle for each chain.

use super::chains::{Chain, Joiner};
use super::related::Related;
use super::rulebook::Rules;
use crate::effort::{Budget, Paused};
use crate::solver::search::plan::{Draft, Plan, Word};
use crate::solver::search::savings::{Savings, sift_down};
use crate::solver::search::task::Task;

#[derive(Default)]
pub(super) struct Build {
    savings: Savings,
    chains: usize,
    /// How many chains are still waiting for a vehicle, once the savings are done.
    waiting: Option<usize>,
    /// Once all have been asked: the next stop to place if it is left over, and whether too many are.
    pub placing: Option<(usize, bool)>,
}

impl Build {
    /// Returns the routes that have found a vehicle. `cells` and `heap` are scratch.
    pub fn join<'w>(
        &mut self,
        rules: &Rules<'_>,
        related: Option<&Related<'_>>,
        task: &Task<'_>,
        (cells, heap, words): (&mut [u32], &mut [u64], &'w mut [Word]),
        budget: &mut Budget,
    ) -> Result<Plan<'w>, Paused> {
        let (chains, taken) =
            cells.split_at_mut(task.instance.nodes() * size_of::<Chain>() / size_of::<u32>());
        let joiner = &mut Joiner {
            rules,
            problem: &task.problem(),
            chains: bytemuck::cast_slice_mut(chains),
            count: &mut self.chains,
            nearest: |stop| related.map_or_else(|| task.neighbors.of(stop), |related| related.of(stop)),
        };
        if self.waiting.is_none() {
            self.savings.advance(joiner, task, (heap, bytemuck::cast_slice_mut(words)), budget)?;
            // The longest chains choose first.
            let firsts = task.customers().iter().filter(|&&stop| joiner.chains[stop as usize].first == stop);
            let keys = firsts
                .map(|&first| u64::from(joiner.chains[first as usize].stops()) << 32 | u64::from(first));
            let len = heap.iter_mut().zip(keys).map(|(slot, key)| *slot = key).count();
            (0..len / 2).rev().for_each(|parent| sift_down(&mut heap[..len], parent));
            words.fill(Word::LEFT_OUT);
            taken[..rules.kinds.len()].fill(0);
            self.waiting = Some(len);
        }
        while let Some(len @ 1..) = self.waiting {
            budget.check()?;
            budget.spend(16 + rules.kinds.len());
            let is_free = |kind: u32| taken[kind as usize] < rules.kind(kind).count;
            if let Some(kind) = joiner.hand_over(heap[0] as u32, is_free, &mut Draft(words)) {
                taken[kind as usize] += 1;
            }
            heap[0] = heap[len - 1];
            sift_down(&mut heap[..len - 1], 0);
            self.waiting = Some(len - 1);
        }
        Ok(Plan(words))
    }
}
