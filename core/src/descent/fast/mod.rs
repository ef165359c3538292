//! The fast engine: the literal scan's moves in the literal scan's order, without looking at what is known
//! to be fruitless.
//!
//! A scan reaches a level only when the levels before it are fruitless, so it looks at just the arcs that
//! the level adds. Each of those is *stale* until the filter has judged it, and then a *candidate* if some
//! shape passed. A move makes the arcs near it stale again.

mod customer_arcs;
mod depot_arcs;
mod marks;

use core::ops::ControlFlow;

use bytemuck::{Pod, Zeroable};
use customer_arcs::CustomerArcs;
use depot_arcs::DepotArcs;
use marks::Marks;

use super::scan::Scan;
use super::search::{Finding, Search};
use crate::Problem;
use crate::arcs::{Arcs, Sizes};
use crate::effort::{Budget, Paused};
use crate::filter::{BLOCKED, Lanes};
use crate::memory::{Arena, Need};
use crate::moves::Change;

/// The first batch of an iteration holds this many arcs for each improving move that the rule waits for.
const ARCS_PER_MOVE: usize = 16;

/// What is known of a candidate.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Known {
    /// All lanes that improve, and perhaps more.
    lanes: Lanes,
    /// No lane of the first operator among them gains more. A scan with a later operator only comes once
    /// this one's lanes have been struck off, which also resets the bound.
    bound: u32,
}

impl Known {
    fn unpriced(verdict: u32) -> Self {
        Self { lanes: verdict & !BLOCKED, bound: u32::MAX }
    }

    #[inline]
    fn matters(self, lanes: Lanes, indifference: u32) -> bool {
        (self.lanes & lanes != 0) & (self.bound > indifference)
    }

    /// After the lanes of a scan have been priced.
    fn priced(self, lanes: Lanes, finding: Finding) -> Self {
        let bound = if finding.best_gain == 0 { u32::MAX } else { finding.best_gain };
        Self { lanes: self.lanes & !lanes | finding.verdict & !BLOCKED, bound }
    }
}

/// How far one iteration has brought a level up to date.
#[derive(Clone, Copy)]
struct Progress {
    level: usize,
    /// No customer arc and no depot arc before these is stale.
    fresh: usize,
    fresh_depot: usize,
    /// How many customer arcs to judge next. Those beyond the scan's end may go stale before they are of use.
    batch: usize,
    /// The lanes of all candidates passed so far, and whether that is all of the level's.
    seen: Lanes,
    seen_all: bool,
}

pub(super) struct Tracker<'m> {
    marks: Marks<'m>,
    customer_arcs: CustomerArcs<'m>,
    depot_arcs: DepotArcs<'m>,
    progress: Option<Progress>,
}

impl<'m> Tracker<'m> {
    pub const fn need(sizes: Sizes, remember: bool) -> Need {
        Marks::need(sizes).and(CustomerArcs::need(sizes, remember)).and(DepotArcs::need(sizes))
    }

    /// Unless it may `remember`, it stores no lanes for customer arcs, and prices candidates again instead.
    pub fn new(arena: &mut Arena<'m>, sizes: Sizes, remember: bool) -> Self {
        Self {
            marks: Marks::new(arena, sizes),
            customer_arcs: CustomerArcs::take(arena, sizes, remember),
            depot_arcs: DepotArcs::new(arena, sizes),
            progress: None,
        }
    }

    pub fn forget_all(&mut self) {
        self.marks.forget_all();
        self.customer_arcs.stale.fill(u64::MAX);
        self.depot_arcs.forget_all();
        self.progress = None;
    }

    pub fn note(&mut self, problem: &Problem<'_>, search: &Search<'_>, change: &Change) {
        self.marks.note(problem, &search.routes, change, search.filter.reach());
        self.progress = None;
    }

    /// Runs a scan until the pivoting rule is met or the arcs end.
    pub fn scan(
        &mut self,
        problem: &Problem<'_>,
        arcs: &Arcs<'_>,
        search: &mut Search<'_>,
        scan: &mut Scan,
        budget: &mut Budget,
    ) -> Result<(), Paused> {
        let level = scan.level;
        let [added, added_depot] = arcs.added_at(level);
        let progress = match &mut self.progress {
            Some(progress) if progress.level == level => progress,
            other => {
                self.marks.spread(arcs, level, &mut self.customer_arcs, budget)?;
                let (fresh, fresh_depot) = (added.start, added_depot.start);
                let batch = search.pivot.missing().min(u16::MAX.into()) as usize * ARCS_PER_MOVE;
                other.insert(Progress { level, fresh, fresh_depot, batch, seen: 0, seen_all: false })
            }
        };
        scan.arc = scan.arc.max(added.start);
        scan.depot_arc = scan.depot_arc.max(added_depot.start);
        if progress.seen_all && progress.seen & scan.lanes == 0 {
            (scan.arc, scan.depot_arc) = (added.end, added_depot.end);
        }
        let depot = &arcs.depot()[..added_depot.end];
        // The customer arcs, the whole depot arcs and the further copies that the literal scan would visit.
        let (customer_arcs, depot_arcs, copies) = loop {
            budget.check()?;
            let indifference = search.pivot.indifference();
            scan.arc = self.customer_arcs.next_candidate(scan, progress, indifference, budget);
            if let Some(arc) = depot.get(scan.depot_arc)
                && (arc.rank as usize <= scan.arc || scan.arc == added.end)
            {
                if scan.depot_arc == progress.fresh_depot {
                    let stale = scan.depot_arc..added_depot.end;
                    progress.fresh_depot = self.depot_arcs.refresh(problem, arcs, search, stale, budget);
                }
                let (index, until) =
                    (scan.depot_arc, if scan.arc == added.end { usize::MAX } else { scan.arc });
                scan.depot_arc = self.depot_arcs.next_candidate(depot, until, scan, progress, indifference);
                if scan.depot_arc == index {
                    if let ControlFlow::Break(copies) =
                        self.depot_arcs.confirm(problem, arcs, search, scan, budget)
                    {
                        break (added.end.min(arc.rank as usize), index, copies);
                    }
                    scan.depot_arc += 1;
                }
            } else if scan.arc < progress.fresh {
                let waits = self.marks.waits(level);
                let flow = self.customer_arcs.confirm(problem, arcs, search, scan, waits, budget);
                scan.arc += 1;
                if flow.is_break() {
                    break (scan.arc, depot.partition_point(|arc| (arc.rank as usize) < scan.arc), 0);
                }
            } else if scan.arc < added.end {
                let (stale, waits) = (scan.arc..added.end, self.marks.waits(level));
                progress.fresh =
                    self.customer_arcs.refresh(problem, arcs, search, (stale, progress.batch), waits, budget);
                progress.batch += ARCS_PER_MOVE / 2;
            } else {
                progress.seen_all = true;
                break (added.end, added_depot.end, 0);
            }
        };
        scan.visits =
            (customer_arcs + copies) as u64 + self.depot_arcs.copies(arcs, &search.routes, depot_arcs);
        Ok(())
    }
}
