//! What the fast engine knows of each depot arc, for all its copies together.
//!
//! Nothing is stored per copy. A copy is stale if either of its routes has changed since the arc was last
//! judged, and the order of the copies only matters once one of them may improve.

use core::ops::{ControlFlow, Range};

use bytemuck::{Pod, Zeroable};

use super::{Known, Progress};
use crate::arcs::{Arcs, Copies, DepotArc, Sizes};
use crate::descent::scan::Scan;
use crate::descent::search::{Finding, Search};
use crate::effort::Budget;
use crate::filter::{Job, Verdicts};
use crate::memory::{Arena, Need, lent_slices};
use crate::routes::{EMPTY_ROUTE, Routes, route_slots};
use crate::{Problem, bits};

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct State {
    known: Known,
    /// The version of the routes at which all copies were last judged; 0 for never.
    judged_at: u32,
    /// How many copies it has, where that differs from arc to arc.
    copies: u32,
}

lent_slices! {
    struct Arrays(sizes: Sizes) {
        state: [State; sizes.depot_arcs],
        changed: [u32; route_slots(sizes.customers)],
    }
}

pub(super) struct DepotArcs<'m> {
    arrays: Arrays<'m>,
}

impl<'m> DepotArcs<'m> {
    pub const fn need(sizes: Sizes) -> Need {
        Arrays::need(sizes)
    }

    pub fn new(arena: &mut Arena<'m>, sizes: Sizes) -> Self {
        Self { arrays: Arrays::take(arena, sizes) }
    }

    pub fn forget_all(&mut self) {
        self.arrays.state.fill(State::zeroed());
    }

    /// How many copies the first `count` depot arcs have. They must be fresh.
    pub fn copies(&self, arcs: &Arcs<'_>, routes: &Routes<'_>, count: usize) -> u64 {
        if arcs.copies_everywhere() {
            count as u64 * routes.joinable_count() as u64
        } else {
            self.arrays.state[..count].iter().map(|state| u64::from(state.copies)).sum()
        }
    }

    /// Judges about a batch of stale copies from the start of the range. Returns how far that got.
    pub fn refresh(
        &mut self,
        problem: &Problem<'_>,
        arcs: &Arcs<'_>,
        search: &mut Search<'_>,
        range: Range<usize>,
        budget: &mut Budget,
    ) -> usize {
        let Search { routes, filter, scratch, .. } = search;
        let Arrays { state, changed } = &mut self.arrays;
        let (batch, mut count, mut judged) = (scratch.jobs.len(), 0, 0);
        // Neighbouring arcs were mostly judged at one time, so they share the list of routes changed since.
        let (mut changed_since, mut changed_len, mut all_len) = (u32::MAX, 0, 0);
        let mut index = range.start;
        while index < range.end.min(range.start + 4 * batch) && judged < batch {
            let arc = arcs.depot()[index];
            let (customer, into_depot) = (u32::from(arc.customer), arc.is_into_depot());
            let since = core::mem::replace(&mut state[index].judged_at, routes.version());
            let has_changed = |slot: u32| routes.route(slot).changed > since;
            let own_changed = has_changed(routes.place(customer).route);
            let (stale, all_stale): (&[u32], _) = match arcs.copies(customer) {
                _ if since == routes.version() => (&[], false),
                Copies::Everywhere if own_changed => {
                    if all_len == 0 {
                        all_len = fill(scratch.slots, routes.joinable());
                    }
                    (&scratch.slots[..all_len], true)
                }
                Copies::Everywhere => {
                    if changed_since != since {
                        changed_len = fill(changed, routes.joinable().filter(|&slot| has_changed(slot)));
                        changed_since = since;
                        budget.spend(routes.joinable_count() / 4);
                    }
                    (&changed[..changed_len], false)
                }
                around @ Copies::Around(neighbors) => {
                    let newest =
                        |newest: u32, &other| newest.max(routes.route(routes.place(other).route).changed);
                    if own_changed || neighbors.iter().fold(routes.route(EMPTY_ROUTE).changed, newest) > since
                    {
                        let copies = around.list(routes, into_depot, scratch.slots);
                        state[index].copies = copies.len() as u32;
                        (copies, true)
                    } else {
                        (&[], false)
                    }
                }
            };
            if all_stale {
                state[index].known = Known::unpriced(0);
            }
            if !stale.is_empty() {
                let jobs = filter.depot_jobs(problem, routes, (customer, into_depot), index);
                for &route in stale {
                    if count == batch {
                        record(state, filter.judge(problem, routes, scratch.jobs), scratch.jobs);
                        count = 0;
                    }
                    scratch.jobs[count] = jobs.copy_for(route);
                    count += 1;
                }
                judged += stale.len();
            }
            index += 1;
        }
        record(state, filter.judge(problem, routes, &mut scratch.jobs[..count]), scratch.jobs);
        budget.spend(index - range.start + judged * filter.effort());
        index
    }

    /// The next fresh depot arc before customer arc `until` that the scan must price, or else the end of those.
    #[inline]
    pub fn next_candidate(
        &self,
        depot: &[DepotArc],
        until: usize,
        scan: &Scan,
        progress: &mut Progress,
        indifference: u32,
    ) -> usize {
        let mut index = scan.depot_arc;
        while index < progress.fresh_depot && depot[index].rank as usize <= until {
            let known = self.arrays.state[index].known;
            progress.seen |= known.lanes;
            if known.matters(scan.lanes, indifference) {
                break;
            }
            index += 1;
        }
        index
    }

    /// Prices the copies of the scan's next depot arc in order. Breaks with how many it had got to.
    pub fn confirm(
        &mut self,
        problem: &Problem<'_>,
        arcs: &Arcs<'_>,
        search: &mut Search<'_>,
        scan: &Scan,
        budget: &mut Budget,
    ) -> ControlFlow<usize> {
        let arc = arcs.depot()[scan.depot_arc];
        let (customer, into_depot) = (u32::from(arc.customer), arc.is_into_depot());
        let copies = arcs.copies(customer).list(&search.routes, into_depot, self.arrays.changed);
        let jobs = search.filter.depot_jobs(problem, &search.routes, (customer, into_depot), 0);
        budget.spend(8 + copies.len() * search.filter.effort());
        let (mut finding, batch) = (Finding::default(), search.scratch.jobs.len().min(16));
        for (done, routes) in (0..).step_by(batch).zip(copies.chunks(batch)) {
            for (job, &route) in search.scratch.jobs.iter_mut().zip(routes) {
                *job = jobs.copy_for(route);
            }
            let flow = search.try_jobs(problem, routes.len(), (scan.shapes, scan.lanes), &mut finding);
            flow.map_break(|count| done + count)?;
        }
        let known = &mut self.arrays.state[scan.depot_arc].known;
        *known = known.priced(scan.lanes, finding);
        ControlFlow::Continue(())
    }
}

fn fill(list: &mut [u32], slots: impl Iterator<Item = u32>) -> usize {
    slots.fold(0, |len, slot| {
        list[len] = slot;
        len + 1
    })
}

fn record(state: &mut [State], verdicts: Verdicts, jobs: &[Job]) {
    for job in bits::ones(verdicts.passed).map(|index| &jobs[index]) {
        let known = &mut state[job.target as usize].known;
        *known = Known::unpriced(known.lanes | job.lanes);
    }
}
