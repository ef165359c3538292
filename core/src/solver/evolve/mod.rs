//! A population, for budgets that one annealing run cannot use.
//!
//! A run settles the rough shape of its routes early and never leaves it. Several runs settle differently,
//! each getting other regions right, and crossover brings those regions together. A child is annealed again
//! where it was disturbed, and replaces its parent if it is better and no better member is too much like it.

mod crossover;

use crossover::Crossover;

use super::anneal::Annealer;
use super::anneal::schedule::{Run, Schedule};
use super::model::RouteModel;
use super::tour::{Best, Plan, plan};
use crate::Problem;
use crate::arcs::Neighbors;
use crate::memory::{Arena, Need, lent_slices};

const FEWEST_MEMBERS: usize = 4;
const MOST_MEMBERS: usize = 32;
/// Beyond this no budget is likely to be long enough.
const MOST_CUSTOMERS: usize = 4000;
/// The cost of a member that is not there.
const VACANT: i64 = i64::MAX;

/// The shares of the budget for the members' first runs, and for a last cold run from the best.
const FOUNDING_SHARE: f64 = 0.33;
const FINAL_SHARE: f64 = 0.03;
/// A later founder begins where the last one ended, so it needs more heat to settle elsewhere.
const LATER_FOUNDERS_HEAT: f32 = 2.5;
/// A child's run: iterations per disturbed customer, and temperatures.
const CHILD_ITERATIONS: usize = 15;
const CHILD_HOT: f32 = 0.35;
const CHILD_COLD: f32 = 0.03;
/// The share of links in which members must differ, were there no progress yet.
const ALIKE: f64 = 0.25;

lent_slices! {
    struct Members(customers: usize) {
        words: [u32; MOST_MEMBERS * (customers + 1)],
        costs: [i64; MOST_MEMBERS],
    }
}

/// What the next run begins with.
pub(crate) enum Origin {
    Tour,
    Best,
}

/// Leaves a changed plan in the annealer's tour, and returns whether that is complete.
type Change<'c, M> = &'c dyn Fn(Plan<'_>, &mut Annealer<'_, M>) -> bool;
type NextRun<M> =
    fn(&mut Evolution<'_>, &Problem<'_>, &Neighbors<'_>, &mut Annealer<'_, M>, &Schedule) -> (Run, Origin);
type Revise<M> = fn(&mut Evolution<'_>, &Problem<'_>, &Best<'_>, &mut Annealer<'_, M>, Change<'_, M>) -> bool;

/// A population with pointers to its larger methods. Firmware that never makes one then links none of them.
pub(crate) struct Population<'m, M> {
    pub evolution: Evolution<'m>,
    pub begin: fn(&mut Evolution<'_>, &Problem<'_>, &Schedule) -> Run,
    pub next_run: NextRun<M>,
    pub revise: Revise<M>,
}

impl<'m, M: RouteModel> Population<'m, M> {
    pub fn new(arena: &mut Arena<'m>, customers: usize) -> Self {
        Self {
            evolution: Evolution::new(arena, customers),
            begin: |evolution, problem, schedule| evolution.begin(problem, schedule),
            next_run: |evolution, problem, neighbors, annealer, schedule| {
                evolution.next_run(problem, neighbors, annealer, schedule)
            },
            revise: |evolution, problem, best, annealer, change| {
                evolution.revise(problem, best, annealer, change)
            },
        }
    }
}

/// A solver's place in a team that keeps one population. It founds and breeds every `among`-th member.
#[derive(Clone, Copy)]
pub(crate) struct Seat {
    pub number: usize,
    pub among: usize,
}

pub(crate) struct Evolution<'m> {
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

impl<'m> Evolution<'m> {
    pub const fn need(customers: usize) -> Need {
        Members::need(capped(customers)).and(Crossover::need(capped(customers)))
    }

    fn new(arena: &mut Arena<'m>, customers: usize) -> Self {
        let (members, crossover) =
            (Members::take(arena, capped(customers)), Crossover::take(arena, capped(customers)));
        Self {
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
    fn begin(&mut self, problem: &Problem<'_>, schedule: &Schedule) -> Run {
        let Seat { number, among } = self.seat;
        self.customers = problem.customers();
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
    fn revise<M: RouteModel>(
        &mut self,
        problem: &Problem<'_>,
        best: &Best<'_>,
        annealer: &mut Annealer<'_, M>,
        change: Change<'_, M>,
    ) -> bool {
        if problem.demands.len() > self.stride {
            return false;
        }
        self.disturbed = 0;
        for (words, cost) in
            self.members.words.chunks_mut(self.stride).zip(&mut *self.members.costs).take(self.founded)
        {
            if change(Plan(words), annealer) && annealer.tour.totals.is_feasible() {
                plan::store(&annealer.tour, words);
                *cost = annealer.tour.totals.cost;
            } else {
                words.copy_from_slice(&best.words[..self.stride]);
                *cost = best.cost.unwrap_or(VACANT);
            }
        }
        true
    }

    /// Takes in the result of the run that has ended, and sets up the next.
    fn next_run<M: RouteModel>(
        &mut self,
        problem: &Problem<'_>,
        neighbors: &Neighbors<'_>,
        annealer: &mut Annealer<'_, M>,
        schedule: &Schedule,
    ) -> (Run, Origin) {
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
            return (self.founding_run(schedule), Origin::Tour);
        }
        let (Seat { number, among }, size) = (self.seat, self.size);
        let own = (size - number % size).div_ceil(among);
        self.parent = number % size + among * annealer.random.below(own as u32) as usize;
        let donor = (self.parent + 1 + annealer.random.below(size as u32 - 1) as usize) % size;
        // A teammate's member may not have arrived yet.
        let donor = if self.members.costs[donor] == VACANT { self.parent } else { donor };
        let plan = |index: usize| Plan(&self.members.words[index * self.stride..][..self.stride]);
        self.disturbed = self.crossover.cross(problem, neighbors, [plan(self.parent), plan(donor)], annealer);
        let (hot, iterations) = if self.disturbed > 0 {
            (CHILD_HOT, CHILD_ITERATIONS * self.disturbed)
        } else {
            annealer.load(problem, plan(self.parent), neighbors.members());
            (1.0, 200 * (self.customers + 1))
        };
        let to = schedule.after(iterations as u64).min(1.0 - FINAL_SHARE);
        (Run { from: progress, to, hot, cold: CHILD_COLD }, Origin::Tour)
    }

    /// Members that differ in no more links than this are too much alike. It shrinks to let them converge.
    fn radius(&self, progress: f64) -> usize {
        (ALIKE * (1.0 - progress) * (self.customers + 1) as f64) as usize
    }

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
