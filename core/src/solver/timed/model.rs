//! How the shared search sees the routes of a day.

use arrayvec::ArrayVec;

use super::build::Build;
use super::placement::{Placement, Tariff};
use super::prizes::{LeftOut, Mood};
use super::related::Related;
use super::routes::{Facts, NO_ROUTE, Routes};
use super::rulebook::{MEAN_DEMAND, Rules};
use super::set_up::SetUp;
use super::squeeze::Squeeze;
use super::work::Work;
use super::{fleet, screen, units};
use crate::effort::{Budget, Paused};
use crate::memory::{Arena, Need};
use crate::solver::infeasible::Infeasible;
use crate::solver::search::annealer::{Aim, Annealer, Units};
use crate::solver::search::coarse::Strings;
use crate::solver::search::engine::Size;
use crate::solver::search::model::{Batch, Model, Outcome};
use crate::solver::search::plan::Word;
use crate::solver::search::prices::{Prices, Totals};
use crate::solver::search::task::{self, Scratch, Task};
use crate::{Day, Error, Simd, Stop};

#[derive(Clone, Copy)]
pub(crate) enum Remedy {
    /// Placing the required stops that are left out whatever that breaks, from this one of the list on.
    Place(usize),
    /// Leaving stops out of the routes that break a limit. If it `insists`, required stops go too, and are then
    /// squeezed in again.
    Evict { insists: bool },
}

impl Default for Remedy {
    fn default() -> Self {
        Self::Place(0)
    }
}

pub(crate) struct Timed<'m> {
    pub rules: Rules<'m>,
    routes: Routes<'m>,
    left_out: LeftOut<'m>,
    related: Related<'m>,
    has_related: bool,
    set_up: SetUp,
    build: Build,
    squeeze: Squeeze,
    /// How many vehicles the routes with locks take that are not there.
    overbooked: i64,
}

impl<'m> Timed<'m> {
    pub const fn need(size: Size, kinds: usize) -> Need {
        let nodes = size.customers + 1;
        Rules::need(nodes, kinds)
            .and(Routes::need(size, kinds))
            .and(LeftOut::need(nodes))
            .and(Related::need(nodes, size.footprint.neighbors()))
    }

    #[inline(always)]
    pub fn new(arena: &mut Arena<'m>, size: Size, day: &Day<'m>) -> Result<Self, Error> {
        let nodes = size.customers + 1;
        Ok(Self {
            rules: Rules::new(arena, nodes, day)?,
            routes: Routes::new(arena, size, day.vehicles.len()),
            left_out: LeftOut::new(arena, nodes),
            related: Related::new(arena, nodes, size.footprint.neighbors()),
            has_related: false,
            set_up: SetUp::Begin,
            build: Build::default(),
            squeeze: Squeeze::NEW,
            overbooked: 0,
        })
    }

    /// Takes in a stop that is about to join the task. The routes must not be contracted.
    pub fn arrive(&mut self, task: &mut Task<'_>, node: u32, stop: &Stop) -> Result<(), Error> {
        let (problem, others) = (&task.instance.problem(), task.neighbors.members());
        self.rules.admit(problem, node, stop)?;
        if self.uses_related(task) {
            self.related.join(&self.rules, problem, others, node);
        }
        if screen::needs_new_proofs(&mut self.rules, problem, others, node) {
            task.set_up = task::SetUp::Due;
        }
        Ok(())
    }

    /// Takes back `arrive`, since the stop's number may cease to exist.
    pub fn turn_away(&mut self, task: &Task<'_>, node: u32) {
        if self.uses_related(task) {
            self.related.leave(task.customers(), node);
        }
    }

    pub fn set_simd(&mut self, simd: Simd) {
        self.routes.simd = simd;
    }

    fn uses_related(&self, task: &Task<'_>) -> bool {
        self.has_related && task.set_up == task::SetUp::Done && !self.rules.is_coarse
    }

    fn push_all(&mut self, task: &Task<'_>, routes: impl Iterator<Item = (u32, impl Iterator<Item = u32>)>) {
        let facts = Facts { rules: &self.rules, problem: &task.problem() };
        self.routes.clear(facts);
        routes.for_each(|(kind, stops)| self.routes.push(facts, kind, stops, |stop| task.is_locked(stop)));
        self.routes.set_desk();
        fleet::fit_to_fleet(facts, &mut self.routes);
        self.overbooked =
            (0..self.rules.kinds.len() as u32).map(|kind| (-self.routes.left(kind)).max(0)).sum();
        self.squeeze = Squeeze::NEW;
    }

    /// Puts a stop into the cheapest gap of any route, if that adds less than leaving it out. `is_strict` allows no
    /// excess. Returns whether it is served.
    fn place(&mut self, task: &Task<'_>, prices: &Prices, stop: u32, is_strict: bool) -> bool {
        let (facts, visit) = (Facts { rules: &self.rules, problem: &task.problem() }, self.rules.visit(stop));
        let (tariff, routes) =
            (if is_strict { Tariff::STRICT } else { Tariff::of(prices) }, &mut self.routes);
        let is_free_to_go = visit.is_optional() && (is_strict || !visit.is_precious());
        let ceiling = if is_free_to_go { visit.prize as f32 } else { f32::MAX };
        let mut placement = Placement::new(facts, routes, stop, (tariff, ceiling), NO_ROUTE);
        placement.try_routes(routes.in_use());
        placement.try_new_route(usize::MAX, 0);
        let Placement { best, effort, .. } = placement;
        routes.effort += effort;
        let Some(offer) = best.filter(|_| visit.is_servable() || !visit.is_optional()) else { return false };
        offer.accept(facts, routes, stop).expect("the first change finds room");
        routes.survey(facts.rules, routes.of(stop));
        // The offer's price was only an estimate.
        if is_strict && routes.change().overload.max(routes.change().overrun) > 0 {
            routes.undo(facts.rules, &[stop]);
            return false;
        }
        routes.keep(facts, |stop, is_served| self.left_out.note(facts.rules, stop, is_served));
        true
    }

    #[inline(always)]
    fn work<'a, T>(
        &mut self,
        task: &Task<'_>,
        annealer: &mut Annealer<'a>,
        with: impl FnOnce(&mut Work<'_, 'm, 'a>, &mut Squeeze) -> T,
    ) -> T {
        let work = &mut Work {
            related: self.uses_related(task).then_some(&self.related),
            facts: Facts { rules: &self.rules, problem: &task.problem() },
            neighbors: &task.neighbors,
            routes: &mut self.routes,
            left_out: &mut self.left_out,
            annealer,
            mood: Mood::SOBER,
            removed: ArrayVec::new(),
            charges: 0.0,
            pinned: NO_ROUTE,
        };
        with(work, &mut self.squeeze)
    }
}

impl Model for Timed<'_> {
    type Remedy = Remedy;

    fn set_up(
        &mut self,
        task: &mut Task<'_>,
        is_new: bool,
        budget: &mut Budget,
    ) -> Result<Option<Infeasible>, Paused> {
        if is_new {
            self.set_up = SetUp::Begin;
        }
        self.set_up.advance(&mut self.rules, &mut self.related, task, budget)?;
        self.has_related = self.rules.has_windows;
        // Other stops may count as wanted now.
        self.left_out.recount(&self.rules, self.routes.plan(), task.customers());
        Ok(screen::verdict(&self.rules, task.customers()))
    }

    fn build(
        &mut self,
        task: &mut Task<'_>,
        scratch: &mut Scratch<'_>,
        words: &mut [Word],
        is_new: bool,
        budget: &mut Budget,
    ) -> Result<Option<Infeasible>, Paused> {
        if is_new {
            self.routes.clear(Facts { rules: &self.rules, problem: &task.problem() });
            self.build = Build::default();
        }
        if self.build.placing.is_none() {
            let related = self.uses_related(task).then_some(&self.related);
            let plan = self.build.join(
                &self.rules,
                related,
                task,
                (self.routes.pool.scratch(), scratch.words, words),
                budget,
            )?;
            self.load(task, plan.routes(), task.customers());
            budget.spend(8 * task.customers().len());
            // Where far more stops are left over than the routes could ever take, forcing them in would be in vain.
            self.build.placing = Some((0, self.left_out.wanted as usize > 8 + task.customers().len() / 4));
        }
        while let Some((next, is_hopeless)) = self.build.placing
            && let Some(&stop) = task.customers().get(next)
        {
            budget.check()?;
            let visit = self.rules.visit(stop);
            if self.left_out.has(stop) && visit.is_wanted() {
                self.place(task, &Prices::PROHIBITIVE, stop, is_hopeless && visit.is_optional());
            }
            budget.spend(1 + core::mem::take(&mut self.routes.effort));
            self.build.placing = Some((next + 1, is_hopeless));
        }
        Ok(None)
    }

    fn load(
        &mut self,
        task: &Task<'_>,
        routes: impl Iterator<Item = (u32, impl Iterator<Item = u32>)>,
        customers: &[u32],
    ) {
        self.rules.set_coarse(false);
        self.push_all(task, routes);
        self.left_out.recount(&self.rules, self.routes.plan(), customers);
        self.routes.effort = 0;
    }

    fn contract(&mut self, task: &Task<'_>, strings: &Strings<'_>) {
        let (rules, problem) = (&mut self.rules, &task.problem());
        rules.set_coarse(true);
        for &middle in task.customers().iter().filter(|&&stop| strings.plan().serves(stop)) {
            let visits = strings.of(middle).map(|stop| (stop, *rules.visit(stop)));
            let whole = visits.reduce(|(from, whole), (stop, visit)| {
                (stop, whole.then(rules.leg(problem, from, stop).time, &visit))
            });
            rules.visits[middle as usize] = whole.map_or(*rules.visit(middle), |(_, whole)| whole);
        }
        self.push_all(task, strings.plan().routes());
        self.left_out.recount(&self.rules, self.routes.plan(), &[]);
    }

    fn insert(&mut self, task: &Task<'_>, prices: &Prices, stop: u32, _: &[u32]) -> bool {
        let is_optional = self.rules.visit(stop).is_optional();
        let others_are_out = self.left_out.wanted > 1 && self.routes.totals.is_feasible();
        self.place(task, prices, stop, is_optional && (others_are_out || prices.are_prohibitive()))
            || is_optional
    }

    fn word(&self, stop: u32) -> Word {
        self.routes.plan().0[stop as usize]
    }

    fn totals(&self) -> Totals {
        let totals = self.left_out.added_to(self.routes.totals);
        Totals { overload: totals.overload + MEAN_DEMAND * self.overbooked, ..totals }
    }

    fn units(&self, task: &Task<'_>) -> Units {
        let facts = Facts { rules: &self.rules, problem: &task.problem() };
        units::measure(facts, &self.routes, &self.left_out, task.customers())
    }

    fn iterate(
        &mut self,
        task: &Task<'_>,
        annealer: &mut Annealer<'_>,
        batch: Batch<'_>,
        budget: &mut Budget,
    ) -> u32 {
        // No iteration can free a vehicle that a lock holds, so none may set a record.
        if self.overbooked > 0 {
            annealer.record.close();
        }
        self.work(task, annealer, |work, squeeze| work.run(batch, squeeze, budget))
    }

    fn choose_remedy(&self, _: &Task<'_>, round: u32) -> Option<Remedy> {
        Some(Remedy::Evict { insists: round.is_multiple_of(2) })
    }

    fn apply_remedy(
        &mut self,
        remedy: &mut Remedy,
        task: &Task<'_>,
        annealer: &mut Annealer<'_>,
        budget: &mut Budget,
    ) -> Outcome {
        let outcome = match *remedy {
            Remedy::Place(next)
                if self.left_out.needed > 0
                    && let Some(&stop) = task.customers().get(next) =>
            {
                if self.left_out.has(stop) && !self.rules.visit(stop).is_optional() {
                    self.place(task, &annealer.prices, stop, false);
                }
                *remedy = Remedy::Place(next + 1);
                Outcome::Prepared
            }
            Remedy::Place(_) => Outcome::Finished,
            Remedy::Evict { insists } if self.work(task, annealer, |work, _| work.evict_any(insists)) => {
                Outcome::Prepared
            }
            Remedy::Evict { .. } if self.left_out.needed > 0 && self.routes.totals.is_feasible() => {
                let batch =
                    Batch { seeds: task.customers(), iterations: 1, customers: task.customers().len() };
                debug_assert!(annealer.aim == Aim::Feasibility);
                self.iterate(task, annealer, batch, budget);
                Outcome::Iterated
            }
            Remedy::Evict { .. } => Outcome::Finished,
        };
        budget.spend(1 + core::mem::take(&mut self.routes.effort));
        outcome
    }

    #[cfg(feature = "std")]
    fn swap_fleet(&mut self, counts: &mut [u32]) {
        for (kind, count) in self.rules.kinds.iter_mut().zip(counts) {
            // A kind that may make no stops has no vehicles, whatever the caller counts.
            *count = core::mem::replace(&mut kind.count, if kind.max_stops == 0 { 0 } else { *count });
        }
    }

    #[cfg(feature = "std")]
    fn forfeit_of(&self, stop: u32) -> i64 {
        if self.rules.visit(stop).is_required() { self.rules.forfeit() } else { 0 }
    }
}
