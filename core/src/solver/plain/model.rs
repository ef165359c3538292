//! How the shared search sees the plain routes.

use super::chains::{Joiner, Merge};
use super::journal::{Entry, Journal};
use super::polish::Polish;
use super::reach::{Labels, Reach};
use super::remedies::{self, Remedy};
use super::tour::{NO_ROUTE, Tour};
use super::{bounds, iterate, placement, roads};
use crate::Problem;
use crate::arcs::Neighbors;
use crate::effort::{Budget, Paused};
use crate::memory::{Arena, Need};
use crate::moves::SHORT_ROUTE;
use crate::solver::infeasible::Infeasible;
use crate::solver::search::annealer::{self, Annealer, Units};
use crate::solver::search::coarse::Strings;
use crate::solver::search::engine::Size;
use crate::solver::search::model::{Batch, Model, Outcome};
use crate::solver::search::plan::Word;
use crate::solver::search::prices::{Prices, Totals};
use crate::solver::search::record::Best;
use crate::solver::search::savings::Savings;
use crate::solver::search::task::{Scratch, Task};

/// The cold iterations for each customer that stand in for most of the first descent, where routes are long.
const QUENCH: u32 = 2;

enum Build {
    Proving(Reach),
    Joining(Savings, Merge),
}

/// The proofs and repairs for a fleet limit, a length limit and missing roads. They are called through pointers, which
/// only such problems get, so that other firmware links none of them.
struct Limits {
    refute: fn(&Problem<'_>, &[u32]) -> Option<Infeasible>,
    prove: fn(&mut Reach, &Problem<'_>, &mut Neighbors<'_>, Labels<'_>, &mut Budget) -> Proof,
    mend: fn(&mut Remedy, &Task<'_>, &mut Tour<'_>, &mut Annealer<'_>, &mut Budget) -> Outcome,
}

type Proof = Result<Option<Infeasible>, Paused>;

const LIMITS: Limits =
    Limits { refute: bounds::fleet_too_small, prove: Reach::advance, mend: remedies::apply };

pub(crate) struct Plain<'m> {
    tour: Tour<'m>,
    journal: Journal<'m>,
    polish: Polish<'m>,
    build: Build,
    limits: Option<&'static Limits>,
}

const fn journal_len(size: Size) -> usize {
    if size.footprint.is_full() { 512 } else { 64 }
}

impl<'m> Plain<'m> {
    pub const fn need(size: Size) -> Need {
        Tour::need(size.customers)
            .slice::<Entry>(journal_len(size))
            .and(Polish::need(size.customers, size.footprint.is_full()))
    }

    #[inline(always)]
    pub fn new(arena: &mut Arena<'m>, size: Size, problem: &Problem<'_>) -> Self {
        Self {
            tour: Tour::new(arena, size.customers, problem.max_routes),
            journal: Journal::new(arena.take(journal_len(size))),
            polish: Polish::new(arena, size.customers, size.footprint.is_full()),
            build: Build::Proving(Reach::default()),
            limits: (problem.max_routes.is_some() || problem.length_limit.is_some() || problem.lacks_roads)
                .then_some(&LIMITS),
        }
    }
}

impl Model for Plain<'_> {
    type Remedy = Remedy;

    fn refute(&self, task: &Task<'_>) -> Option<Infeasible> {
        (self.limits?.refute)(&task.problem(), task.customers())
    }

    fn build(
        &mut self,
        task: &mut Task<'_>,
        scratch: &mut Scratch<'_>,
        words: &mut [Word],
        is_new: bool,
        budget: &mut Budget,
    ) -> Proof {
        if is_new {
            self.tour.clear(&task.problem());
            self.build = Build::Proving(Reach::default());
        }
        if let Build::Proving(reach) = &mut self.build {
            let labels = Labels { ways: bytemuck::cast_slice_mut(scratch.words), pending: scratch.seen };
            if let Some(limits) = self.limits
                && let Some(proof) =
                    (limits.prove)(reach, &task.instance.problem(), &mut task.neighbors, labels, budget)?
            {
                return Ok(Some(proof));
            }
            self.build = Build::Joining(Savings::default(), Merge::default());
        }
        if let Build::Joining(savings, merge) = &mut self.build {
            let (problem, neighbors) = (&task.problem(), &task.neighbors);
            let joiner = &mut Joiner { problem, neighbors, tour: &mut self.tour, merge };
            savings.advance(joiner, task, (scratch.words, bytemuck::cast_slice_mut(words)), budget)?;
        }
        Ok(None)
    }

    fn load(
        &mut self,
        task: &Task<'_>,
        routes: impl Iterator<Item = (u32, impl Iterator<Item = u32>)>,
        _: &[u32],
    ) {
        let problem = &task.problem();
        self.tour.clear(problem);
        for (_, customers) in routes {
            if self.tour.can_open_route() {
                self.tour.push_route(problem, customers, task.locked);
            }
        }
    }

    fn contract(&mut self, task: &Task<'_>, strings: &Strings<'_>) {
        let problem = &task.problem();
        for &middle in task.customers().iter().filter(|&&customer| strings.plan().serves(customer)) {
            self.tour.absorb(problem, middle, strings.of(middle));
        }
    }

    fn insert(&mut self, task: &Task<'_>, prices: &Prices, customer: u32, beside: &[u32]) -> bool {
        placement::insert(&task.problem(), &mut self.tour, prices, customer, beside, NO_ROUTE)
    }

    fn word(&self, customer: u32) -> Word {
        self.tour.word(customer)
    }

    fn totals(&self) -> Totals {
        self.tour.totals
    }

    fn units(&self, task: &Task<'_>) -> Units {
        let (tour, served) = (&self.tour, task.customers().len());
        let demand: u64 = task.customers().iter().map(|&it| u64::from(tour.stop(it).demand)).sum();
        let is_long = |&route: &u32| tour.route(route).customers as usize > SHORT_ROUTE;
        let smallness = annealer::smallness(served);
        Units {
            distance: tour.totals.cost as f32,
            served,
            routes: tour.routes_in_use().len(),
            cost_per_distance: 1.0,
            mean_demand: (demand as f32 / served.max(1) as f32).max(1.0),
            overrun_price: 2.0,
            feasible_share: 1.0 - 0.2 * smallness * smallness,
            heat: 1.0,
            first_heat: 1.0,
            may_contract: true,
            is_reversible: task.problem().symmetric,
            may_squeeze: false,
            quench: if tour.routes_in_use().iter().any(is_long) { QUENCH * served as u32 } else { 0 },
        }
    }

    fn iterate(
        &mut self,
        task: &Task<'_>,
        annealer: &mut Annealer<'_>,
        batch: Batch<'_>,
        budget: &mut Budget,
    ) -> u32 {
        iterate::run((&mut self.tour, &mut self.journal), task, annealer, batch, budget)
    }

    fn missing_roads(&self, task: &Task<'_>) -> usize {
        let problem = &task.problem();
        if problem.lacks_roads { roads::missing(problem, &self.tour, task.customers()) } else { 0 }
    }

    fn choose_remedy(&self, task: &Task<'_>, round: u32) -> Option<Remedy> {
        let problem = task.problem();
        if problem.lacks_roads && (round % 2 == 1 || self.missing_roads(task) > 0) {
            return Some(Remedy::Cut(0));
        }
        (problem.max_routes.is_some() && self.tour.totals.overrun == 0).then_some(Remedy::Pack)
    }

    fn apply_remedy(
        &mut self,
        remedy: &mut Remedy,
        task: &Task<'_>,
        annealer: &mut Annealer<'_>,
        budget: &mut Budget,
    ) -> Outcome {
        self.limits
            .map_or(Outcome::Finished, |limits| (limits.mend)(remedy, task, &mut self.tour, annealer, budget))
    }

    fn polish(
        &mut self,
        task: &Task<'_>,
        best: &mut Best<'_>,
        scale: f32,
        is_new: bool,
        budget: &mut Budget,
    ) -> Result<(), Paused> {
        if is_new {
            budget.spend(4 * task.instance.nodes());
            self.polish.begin(task, best, scale);
        }
        self.polish.advance(task, best, budget)
    }

    #[cfg(feature = "std")]
    fn swap_fleet(&mut self, counts: &mut [u32]) {
        core::mem::swap(&mut self.tour.max_routes, &mut counts[0]);
    }
}
