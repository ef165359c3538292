//! A population, for budgets that one annealing run cannot use.
//!
//! A run settles the rough shape of its routes early and never leaves it. Several runs settle differently,
//! each getting other regions right, and crossover brings those regions together. A child is annealed again
//! where it was disturbed, and replaces its parent if it is better and no better member is too much like it.

use super::crossover::Crossover;
use super::edit::Edit;
use super::model::Model;
use super::plan::{Draft, Plan, Word};
use super::schedule::{Run, Schedule};
use super::state::{self, State};
use crate::memory::{Arena, Need, lent_slices};

const FEWEST_MEMBERS: usize = 4;
const MOST_MEMBERS: usize = 32;
/// Beyond this no budget is likely to be long enough.
const MOST_CUSTOMERS: usize = 4000;
/// The cost of a member that is not there.
const VACANT: i64 = i64::MAX;

/// The first members come from separate annealing runs, which *found* them. These are the shares of the budget for
/// those runs, and for a last cold run from the best.
const FOUNDING_SHARE: f64 = 0.33;
const FINAL_SHARE: f64 = 0.03;
/// A later founding run begins where the last one ended, so it needs more heat to end somewhere else.
const LATER_FOUNDERS_HEAT: f32 = 2.5;
/// A child's run: iterations per disturbed customer, and temperatures.
const CHILD_ITERATIONS: usize = 15;
const CHILD_HOT: f32 = 0.35;
const CHILD_COLD: f32 = 0.03;
/// The share of links in which members must differ at first. It falls to 0 by the end.
const ALIKE: f64 = 0.25;

lent_slices! {
    struct Members(customers: usize) {
        words: [Word; MOST_MEMBERS * (customers + 1)],
        costs: [i64; MOST_MEMBERS],
    }
}

/// What the next run begins with.
pub(crate) enum Origin {
    WorkingRoutes,
    Best,
}

/// A solver's place in a team that keeps one population. It founds and breeds every `among`-th member.
#[derive(Clone, Copy)]
pub(crate) struct Seat {
    pub number: usize,
    pub among: usize,
}

pub(crate) struct Population<'m, M> {
    /// This is [`next_run`](Self::next_run). Through a pointer, firmware without a population need not link it.
    pub breed: fn(&mut Self, &mut State<'m, M>, &Schedule) -> (Run, Origin),
    pub seat: Seat,
    members: Members<'m>,
    crossover: Crossover<'m>,
    /// The words that each member takes.
    stride: usize,
    customers: usize,
    size: usize,
    /// The member that the current run may replace.
    parent: usize,
    /// The next member to found.
    founded: usize,
    /// How many customers the current run begins its iterations at; 0 for all.
    disturbed: usize,
}

const fn capped(customers: usize) -> usize {
    if customers < MOST_CUSTOMERS { customers } else { MOST_CUSTOMERS }
}

/// How many members a budget can bring to maturity. 1 means a single run.
pub(crate) fn size_for(customers: usize, iterations: u64) -> usize {
    let per_customer = (iterations / customers.max(1) as u64) as f32;
    // Large problems gain from one long run for longer.
    let size =
        libm::sqrtf(per_customer / (capped(customers) * customers.min(400) / 800).max(20) as f32) as usize;
    if size < FEWEST_MEMBERS || customers > MOST_CUSTOMERS { 1 } else { size.min(MOST_MEMBERS) }
}

pub(crate) const fn need(customers: usize) -> Need {
    Members::need(capped(customers)).and(Crossover::need(capped(customers)))
}

impl<'m, M: Model> Population<'m, M> {
    pub fn new(arena: &mut Arena<'m>, customers: usize) -> Self {
        let (members, crossover) =
            (Members::take(arena, capped(customers)), Crossover::take(arena, capped(customers)));
        Self {
            breed: Self::next_run,
            seat: Seat { number: 0, among: 1 },
            members,
            crossover,
            stride: capped(customers) + 1,
            customers: 0,
            size: 1,
            parent: 0,
            founded: 0,
            disturbed: 0,
        }
    }

    pub fn end(&mut self) {
        (self.size, self.disturbed) = (1, 0);
    }

    /// Plans a new sweep, and returns its first run.
    pub fn begin(&mut self, customers: usize, schedule: &Schedule) -> Run {
        let Seat { number, among } = self.seat;
        self.customers = customers;
        self.size = size_for(self.customers, schedule.horizon().saturating_mul(among as u64));
        if among > 1 {
            self.size = self.size.max(FEWEST_MEMBERS).next_multiple_of(among).min(MOST_MEMBERS);
        }
        (self.parent, self.founded, self.disturbed) = (number % self.size, number % self.size, 0);
        self.members.costs.fill(VACANT);
        self.founding_run(schedule)
    }

    fn founding_run(&self, schedule: &Schedule) -> Run {
        let share =
            if self.size == 1 { 1.0 } else { FOUNDING_SHARE / self.size.div_ceil(self.seat.among) as f64 };
        let iterations = schedule.iterations_in(share);
        let mut run = Run::whole(
            schedule.progress,
            schedule.progress + share,
            iterations / (self.customers + 1) as f32,
        );
        if self.founded > 0 && self.size > 1 {
            run.hot *= LATER_FOUNDERS_HEAT;
        }
        run
    }

    pub fn seeds(&self) -> Option<&[u32]> {
        (self.disturbed > 0).then(|| &self.crossover.disturbed[..self.disturbed])
    }

    fn member(&self, index: usize) -> Plan<'_> {
        Plan(&self.members.words[index * self.stride..][..self.stride])
    }

    /// Whether the current sweep has more than one member.
    pub fn is_active(&self) -> bool {
        self.size > 1
    }

    /// Carries a change over to the members. One that it leaves infeasible gives way to the best plan. Returns
    /// whether the population can go on: it has room for only so many customers.
    pub fn revise(&mut self, edit: Edit<'_>, state: &mut State<'m, M>) -> bool {
        let State { task, model, annealer, best, .. } = state;
        if task.instance.nodes() > self.stride {
            return false;
        }
        self.disturbed = 0;
        for (words, cost) in
            self.members.words.chunks_mut(self.stride).zip(&mut *self.members.costs).take(self.founded)
        {
            if edit.apply(Plan(words), task, model, &mut annealer.record) && model.totals().is_feasible() {
                state::store(model, task, &mut Draft(words));
                *cost = model.totals().cost;
            } else {
                words.copy_from_slice(&best.words[..self.stride]);
                *cost = best.cost.unwrap_or(VACANT);
            }
        }
        true
    }

    /// Takes in the result of the run that has ended, and sets up the next.
    fn next_run(&mut self, state: &mut State<'m, M>, schedule: &Schedule) -> (Run, Origin) {
        let annealer = &mut state.annealer;
        let progress = schedule.progress;
        let founding = self.founded < self.size;
        if let Some(cost) = annealer.record.cost {
            let radius = if founding { None } else { Some(self.radius(progress)) };
            self.admit(annealer.record.plan(), cost, self.parent, radius);
            self.founded += if founding { self.seat.among } else { 0 };
        }
        self.disturbed = 0;
        if progress >= 1.0 - FINAL_SHARE {
            return (Run { from: progress, to: 1.0, hot: 0.1, cold: 0.02 }, Origin::Best);
        }
        if self.founded < self.size {
            self.parent = self.founded;
            return (self.founding_run(schedule), Origin::WorkingRoutes);
        }
        let (Seat { number, among }, size) = (self.seat, self.size);
        let own = (size - number % size).div_ceil(among);
        self.parent = number % size + among * annealer.random.below(own as u32) as usize;
        let donor = (self.parent + 1 + annealer.random.below(size as u32 - 1) as usize) % size;
        // A teammate's member may not have arrived yet.
        let donor = if self.members.costs[donor] == VACANT { self.parent } else { donor };
        let plan = |index: usize| Plan(&self.members.words[index * self.stride..][..self.stride]);
        self.disturbed = self.crossover.cross([plan(self.parent), plan(donor)], state);
        let (hot, iterations) = if self.disturbed > 0 {
            (CHILD_HOT, CHILD_ITERATIONS * self.disturbed)
        } else {
            state::load(&mut state.model, &state.task, plan(self.parent));
            (1.0, 200 * (self.customers + 1))
        };
        let to = schedule.after(iterations as u64).min(1.0 - FINAL_SHARE);
        (Run { from: progress, to, hot, cold: CHILD_COLD }, Origin::WorkingRoutes)
    }

    /// Members that differ in no more links than this are too much alike. It shrinks to let them converge.
    fn radius(&self, progress: f64) -> usize {
        (ALIKE * (1.0 - progress) * (self.customers + 1) as f64) as usize
    }

    /// Puts a plan into a slot if it is cheaper than the one there, and no member within `radius` of it is as cheap.
    pub fn admit(&mut self, plan: Plan<'_>, cost: i64, slot: usize, radius: Option<usize>) {
        let outshone = |radius| {
            (0..self.size)
                .any(|other| self.members.costs[other] <= cost && plan.distance(self.member(other)) <= radius)
        };
        if cost < self.members.costs[slot] && !radius.is_some_and(outshone) {
            self.members.costs[slot] = cost;
            self.members.words[slot * self.stride..][..self.stride].copy_from_slice(&plan.0[..self.stride]);
        }
    }

    #[cfg(feature = "std")]
    pub fn size(&self) -> usize {
        self.size
    }

    #[cfg(feature = "std")]
    pub fn founded_member(&self, index: usize) -> Option<(i64, Plan<'_>)> {
        Some((self.members.costs[index], self.member(index))).filter(|&(cost, _)| cost != VACANT)
    }
}
