//! Filling the lists of generator arcs, in bounded steps.

use super::select::{BUCKETS, Selection, Source};
use super::{Arcs, Arrays, DepotArc, Ends, arc_end};
use crate::Problem;
use crate::effort::{Budget, Paused};

#[derive(Clone, Copy, Default, PartialEq)]
enum Stage {
    #[default]
    Neighbors,
    NeighborCosts,
    CustomerArcs,
    DepotArcs,
    Ranks,
    Degrees,
    Incidence,
    Built,
}

#[derive(Default)]
pub(super) struct Progress {
    stage: Stage,
    next: usize,
    selection: Selection,
}

impl Arcs<'_> {
    pub fn build(&mut self, problem: &Problem<'_>, budget: &mut Budget) -> Result<(), Paused> {
        loop {
            self.progress.stage = match self.progress.stage {
                Stage::Neighbors => {
                    self.neighbors.build(problem, budget)?;
                    if self.sizes.levels > 0 { Stage::CustomerArcs } else { Stage::NeighborCosts }
                }
                Stage::NeighborCosts => self.price_neighbors(problem, budget).map(|()| Stage::Built)?,
                Stage::CustomerArcs => self.select(problem, false, budget).map(|()| Stage::DepotArcs)?,
                Stage::DepotArcs => self.select(problem, true, budget).map(|()| Stage::Ranks)?,
                Stage::Ranks => self.rank_depot_arcs(problem, budget).map(|()| Stage::Degrees)?,
                Stage::Degrees => self.count_degrees(problem, budget).map(|()| Stage::Incidence)?,
                Stage::Incidence => self.fill_incidence(budget).map(|()| Stage::Built)?,
                Stage::Built => return Ok(()),
            };
        }
    }

    fn select(&mut self, problem: &Problem<'_>, depot: bool, budget: &mut Budget) -> Result<(), Paused> {
        let Arrays { ends, incident, offsets, cuts, .. } = &mut self.arrays;
        let (sparsification, for_queue) = (&self.sparsification, self.for_queue);
        let top = sparsification.levels() - 1;
        // The queue has one level, the largest, and finds its own depot arcs.
        let share = |level: usize, total| match (depot, for_queue) {
            (false, false) => sparsification.customer_share(level, total),
            (false, true) => sparsification.customer_share(top, total),
            (true, false) => sparsification.depot_share(level, total),
            (true, true) => 0,
        };
        let scratch: &mut [Ends] = bytemuck::cast_slice_mut(incident);
        let (source, buffers) = match (depot, self.sizes.nearest) {
            (true, _) => (Source::Depot, scratch.split_at_mut(self.sizes.depot_arcs).into()),
            (false, 0) => (Source::Customers, [&mut **ends, scratch]),
            (false, _) => (Source::Nearest(&self.neighbors), [&mut **ends, scratch]),
        };
        let selection = &mut self.progress.selection;
        selection.advance(
            problem,
            source,
            &|total| share(top, total),
            buffers,
            &mut offsets[..BUCKETS],
            budget,
        )?;
        let total = core::mem::take(selection).total;
        for (level, cut) in cuts.iter_mut().enumerate() {
            cut[usize::from(depot)] = share(level.min(top), total) as u32;
        }
        Ok(())
    }

    fn price_neighbors(&mut self, problem: &Problem<'_>, budget: &mut Budget) -> Result<(), Paused> {
        let (costs, k) = (&mut *self.arrays.costs, self.sizes.nearest);
        budget.each(&mut self.progress.next, costs.len() / k, |row| {
            let customer = row as u32 + 1;
            for (cost, &head) in costs[row * k..].iter_mut().zip(self.neighbors.of(customer)) {
                *cost = problem.cost(customer, head);
            }
            k
        })
    }

    fn stored(&self) -> [usize; 2] {
        self.arrays.cuts[self.sizes.levels - 1].map(|cut| cut as usize)
    }

    fn rank_depot_arcs(&mut self, problem: &Problem<'_>, budget: &mut Budget) -> Result<(), Paused> {
        let [customer_arcs, depot_arcs] = self.stored();
        let Arrays { ends, depot, incident, offsets, .. } = &mut self.arrays;
        let key = |[tail, head]: Ends| (problem.cost(tail.into(), head.into()), tail, head);
        budget.each(&mut self.progress.next, depot_arcs, |index| {
            let arc: Ends = bytemuck::cast(incident[index]);
            let rank = ends[..customer_arcs].partition_point(|&other| key(other) < key(arc)) as u32;
            depot[index] =
                DepotArc { customer: arc[0].max(arc[1]), into_depot: u16::from(arc[1] == 0), rank };
            32
        })?;
        offsets.fill(0);
        Ok(())
    }

    fn count_degrees(&mut self, problem: &Problem<'_>, budget: &mut Budget) -> Result<(), Paused> {
        let ([arcs, _], arc_ends) = (self.stored(), self.sizes.arc_ends());
        let Arrays { ends, costs, offsets, cuts, .. } = &mut self.arrays;
        budget.each(&mut self.progress.next, arcs, |arc| {
            if let Some(cost) = costs.get_mut(arc) {
                *cost = problem.cost(ends[arc][0].into(), ends[arc][1].into());
            }
            lists_of(arc, ends, cuts, arc_ends).into_iter().for_each(|list| offsets[list] += 1);
            2
        })?;
        // Each offset becomes its list's end, and filling from the back moves it to the start.
        let mut sum = 0;
        for offset in offsets.iter_mut() {
            sum += *offset;
            *offset = sum;
        }
        Ok(())
    }

    fn fill_incidence(&mut self, budget: &mut Budget) -> Result<(), Paused> {
        let ([arcs, _], arc_ends) = (self.stored(), self.sizes.arc_ends());
        let Arrays { ends, incident, offsets, cuts, .. } = &mut self.arrays;
        budget.each(&mut self.progress.next, arcs, |done| {
            let arc = arcs - 1 - done;
            for list in lists_of(arc, ends, cuts, arc_ends) {
                offsets[list] -= 1;
                // The queue has no use for an arc's rank, and wants its head.
                incident[offsets[list] as usize] =
                    if self.for_queue { ends[arc][1].into() } else { arc as u32 };
            }
            2
        })
    }
}

fn lists_of(arc: usize, ends: &[Ends], cuts: &[[u32; 2]], arc_ends: usize) -> [usize; 2] {
    let level = cuts.iter().take_while(|cut| cut[0] as usize <= arc).count();
    let [tail, head] = ends[arc];
    [arc_end(tail.into(), false), arc_end(head.into(), true)].map(|end| level * arc_ends + end)
}
