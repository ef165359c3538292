//! Finding the cheapest share of a list of arcs and sorting it, without ever storing the whole list.
//!
//! Passes over all arcs find the cost at which the share ends, a byte at a time. One more pass collects the
//! share by ascending (i, j), and a stable radix sort by cost completes the order (c, i, j).

use super::{Ends, Neighbors};
use crate::Problem;
use crate::effort::{Budget, Paused};
use crate::problem::DEPOT;

pub(super) const BUCKETS: usize = 256;

/// The arcs to choose from.
#[derive(Clone, Copy)]
pub(super) enum Source<'s> {
    Depot,
    Customers,
    Nearest(&'s Neighbors<'s>),
}

impl Source<'_> {
    /// Shows `visit` the head and cost of each arc from `tail` whose ends fit in one vehicle. Returns the effort.
    #[inline]
    fn row(self, problem: &Problem<'_>, tail: u32, mut visit: impl FnMut(u32, u32)) -> usize {
        let all = problem.customers() as u32 + 1;
        let (range, nearest): (_, &[u32]) = match (self, tail == DEPOT) {
            (Self::Depot, true) | (Self::Customers, false) => (1..all, &[]),
            (Self::Depot, false) => (DEPOT..1, &[]),
            (Self::Nearest(neighbors), false) => (0..0, neighbors.of(tail)),
            (_, true) => (0..0, &[]),
        };
        let effort = 1 + range.len() + nearest.len();
        let room = problem.capacity - problem.demands[tail as usize];
        range.chain(nearest.iter().copied()).for_each(|head| {
            if head != tail && problem.demands[head as usize] <= room {
                visit(head, problem.cost(tail, head));
            }
        });
        effort
    }
}

#[derive(Clone, Copy, Default)]
enum Stage {
    #[default]
    Begin,
    Narrow {
        byte: u32,
    },
    Collect,
    Count {
        byte: u32,
    },
    Scatter {
        byte: u32,
    },
}

#[derive(Default)]
pub(super) struct Selection {
    stage: Stage,
    next: usize,
    /// The dearest cost in the share, as far as it is known.
    threshold: u32,
    /// How many arcs to keep among those that match the threshold so far.
    quota: u64,
    kept: usize,
    /// The length of the whole list.
    pub total: u64,
}

fn bytes_of(cost: u32) -> u32 {
    cost.checked_ilog2().unwrap_or(0) / 8 + 1
}

fn digit(cost: u32, byte: u32) -> usize {
    usize::from((cost >> (8 * byte)) as u8)
}

impl Selection {
    /// Leaves the first `share(total)` arcs in `sorted`.
    pub fn advance(
        &mut self,
        problem: &Problem<'_>,
        source: Source<'_>,
        share: &dyn Fn(u64) -> u64,
        [sorted, scratch]: [&mut [Ends]; 2],
        buckets: &mut [u32],
        budget: &mut Budget,
    ) -> Result<(), Paused> {
        let (nodes, top_byte) = (problem.demands.len(), bytes_of(problem.cost_bound) - 1);
        let cost = |[tail, head]: Ends| problem.cost(tail.into(), head.into());
        loop {
            let (threshold, passes) = (self.threshold, bytes_of(self.threshold));
            // The passes alternate between the two buffers, and the last must write to `sorted`.
            let byte =
                if let Stage::Count { byte } | Stage::Scatter { byte } = self.stage { byte } else { 0 };
            let (from, to) = if (passes - byte) % 2 == 0 {
                (&mut *sorted, &mut *scratch)
            } else {
                (&mut *scratch, &mut *sorted)
            };
            self.stage = match self.stage {
                Stage::Begin => Stage::Narrow { byte: top_byte },
                Stage::Narrow { byte } => {
                    budget.each(&mut self.next, nodes, |tail| {
                        source.row(problem, tail as u32, |_, cost| {
                            buckets[digit(cost, byte)] += u32::from((cost ^ threshold) >> (8 * byte) < 256);
                        })
                    })?;
                    if byte == top_byte {
                        self.total = buckets.iter().map(|&count| u64::from(count)).sum();
                        self.quota = share(self.total);
                    }
                    self.narrow(buckets, byte);
                    byte.checked_sub(1).map_or(Stage::Collect, |byte| Stage::Narrow { byte })
                }
                Stage::Collect => {
                    budget.each(&mut self.next, nodes, |tail| {
                        source.row(problem, tail as u32, |head, cost| {
                            if cost < threshold || cost == threshold && self.quota > 0 {
                                self.quota -= u64::from(cost == threshold);
                                from[self.kept] = [tail as u16, head as u16];
                                self.kept += 1;
                            }
                        })
                    })?;
                    Stage::Count { byte: 0 }
                }
                Stage::Count { byte } => {
                    budget.each(&mut self.next, self.kept, |arc| {
                        buckets[digit(cost(from[arc]), byte)] += 1;
                        1
                    })?;
                    buckets.iter_mut().fold(0, |start, count| start + core::mem::replace(count, start));
                    Stage::Scatter { byte }
                }
                Stage::Scatter { byte } => {
                    budget.each(&mut self.next, self.kept, |arc| {
                        let slot = &mut buckets[digit(cost(from[arc]), byte)];
                        to[*slot as usize] = from[arc];
                        *slot += 1;
                        1
                    })?;
                    if byte + 1 == passes {
                        return Ok(());
                    }
                    Stage::Count { byte: byte + 1 }
                }
            };
            if !matches!(self.stage, Stage::Scatter { .. }) {
                buckets.fill(0);
            }
        }
    }

    fn narrow(&mut self, buckets: &[u32], byte: u32) {
        for (digit, &count) in (0..).zip(buckets) {
            if self.quota <= u64::from(count) {
                self.threshold |= digit << (8 * byte);
                return;
            }
            self.quota -= u64::from(count);
        }
    }
}
