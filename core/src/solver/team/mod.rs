//! What `gls-plan` needs to make several solvers of one problem work together. The core itself starts no thread.

mod turn;

use core::ops::Range;

pub use turn::{Hand, Visitor};

use super::anneal::course::Sweep;
use super::evolve::{self, Seat};
use super::model::RouteModel;
use super::search::Search;
use super::state::Goal;
use super::sweeps::Stage;
use super::tour::Plan;
use crate::Status;
use crate::effort::Budget;
use crate::problem::DEPOT;

/// One solver as a member of a team. All members must have the same problem, without locks.
///
/// A team either keeps one population, or shares one annealing run in turns.
pub trait Teammate {
    /// Sets up what a search needs, without looking for a plan. Before the solver searches, it needs a start, or a
    /// call of [`start_alone`](Self::start_alone).
    fn get_ready(&mut self, effort: u64) -> Status;

    /// Makes a solver that only got ready look for a first plan of its own.
    fn start_alone(&mut self);

    /// How many members a population would have with so many iterations in all. 1 means a single run.
    fn population_size(&self, iterations: u64) -> usize;

    /// Makes this solver one of so many that keep one population. It then breeds only its share of the members.
    fn take_seat(&mut self, seat: usize, seats: usize);

    /// The numbers of the members; none while there is no population.
    fn members(&self) -> Range<usize>;

    /// A member's cost, and its plan in the form that [`adopt_member`](Self::adopt_member) takes.
    fn member(&self, number: usize) -> Option<(i64, &[u32])>;

    /// Takes over a teammate's member if it is cheaper than this solver's of that number.
    fn adopt_member(&mut self, number: usize, cost: i64, words: &[u32]);

    /// Whether the best plan still takes a missing road. Only a search of the whole problem mends that.
    fn takes_missing_road(&self) -> bool;

    /// The share of a single run's iterations that should first go into trials on a contracted plan. Ask once the
    /// first plan is [`Done`](Status::Done).
    fn share_for_trials(&mut self, iterations: u64) -> f32;

    /// Whether searches from now on consist of such trials alone.
    fn keep_to_trials(&mut self, keeps: bool);

    /// Takes the scale of temperatures and the first prices from the best plan, for the turns that follow.
    fn begin_run(&mut self);

    /// Anneals some routes of the common run. `progress` is told the iterations so far, and answers how far the run
    /// has come, from 0 to 1, or with `None` ends the turn. Returns the iterations. Before the solver searches on
    /// its own again, it needs a new start.
    fn take_turn(&mut self, hand: Hand<'_>, progress: &mut dyn FnMut(u64) -> Option<f64>) -> u64;

    /// Whether the routes with which the turn ended keep all limits.
    fn ended_within_limits(&self) -> bool;

    /// Shows the routes with which the turn ended. They may break limits.
    fn show_working_routes(&self, visit: Visitor<'_>);

    /// The best state of the turn that kept all limits, if there was one: how many required stops of these
    /// customers it left out, and its cost.
    fn record(&self, customers: &[u32]) -> Option<(i64, i64)>;

    /// Shows the routes of that state.
    fn show_record(&self, visit: Visitor<'_>);
}

impl<M: RouteModel> Teammate for Search<'_, M> {
    fn get_ready(&mut self, effort: u64) -> Status {
        Status::of(self.phases.get_ready(&mut self.state, &mut Budget::new(effort)))
    }

    fn start_alone(&mut self) {
        self.phases.start_over();
    }

    fn population_size(&self, iterations: u64) -> usize {
        let size = evolve::size_for(self.state.instance.problem().customers(), iterations);
        if self.phases.sweeps.population.is_some() { size } else { 1 }
    }

    fn take_seat(&mut self, seat: usize, seats: usize) {
        if let Some(population) = &mut self.phases.sweeps.population {
            population.evolution.seat = Seat { number: seat, among: seats };
        }
    }

    fn members(&self) -> Range<usize> {
        let sweeps = &self.phases.sweeps;
        let is_breeding = sweeps.stage != Stage::Choose && sweeps.course.sweep == Sweep::Whole;
        0..sweeps.population.as_ref().filter(|_| is_breeding).map_or(0, |it| it.evolution.size())
    }

    fn member(&self, number: usize) -> Option<(i64, &[u32])> {
        let population =
            self.phases.sweeps.population.as_ref().filter(|_| self.members().contains(&number))?;
        population.evolution.founded_member(number).map(|(cost, plan)| (cost, plan.0))
    }

    fn adopt_member(&mut self, number: usize, cost: i64, words: &[u32]) {
        if self.members().contains(&number)
            && let Some(population) = &mut self.phases.sweeps.population
        {
            population.evolution.admit(Plan(words), cost, number, None);
        }
    }

    fn takes_missing_road(&self) -> bool {
        let (problem, plan) = (self.state.instance.problem(), self.plan());
        let is_missing = |from, to| problem.is_missing_road(problem.cost(from, to));
        let has_one =
            |first| is_missing(DEPOT, first) || plan.route(first).any(|it| is_missing(it, plan.next(it)));
        M::IS_PLAIN && plan.firsts().any(has_one)
    }

    fn share_for_trials(&mut self, iterations: u64) -> f32 {
        let Self { state, phases, .. } = self;
        if state.best.cost.is_none() {
            return 0.0;
        }
        state.load_best();
        phases.sweeps.weigh_groups(state);
        phases.sweeps.course.share_for_trials(iterations as f32, state.neighbors.members().len() as f32)
    }

    fn keep_to_trials(&mut self, keeps: bool) {
        self.state.goal = if keeps { Goal::Trials } else { Goal::BestPlan };
    }

    fn begin_run(&mut self) {
        let state = &mut self.state;
        state.load_best();
        state.annealer.calibrate(&state.instance.problem(), &state.neighbors);
    }

    fn take_turn(&mut self, hand: Hand<'_>, progress: &mut dyn FnMut(u64) -> Option<f64>) -> u64 {
        turn::take(&mut self.state, hand, progress)
    }

    fn ended_within_limits(&self) -> bool {
        self.state.annealer.tour.totals.is_feasible()
    }

    fn show_working_routes(&self, visit: Visitor<'_>) {
        let tour = &self.state.annealer.tour;
        for &route in tour.routes_in_use() {
            visit(tour.vehicle(route), &mut tour.customers_of(route));
        }
    }

    fn record(&self, customers: &[u32]) -> Option<(i64, i64)> {
        let annealer = &self.state.annealer;
        let left_out = customers.iter().filter(|&&customer| !annealer.record.plan().serves(customer));
        let forfeits = left_out.map(|&customer| annealer.model.forfeit_of(customer)).filter(|&it| it > 0);
        Some(forfeits.fold((0, annealer.record.cost?), |(count, cost), forfeit| (count + 1, cost - forfeit)))
    }

    fn show_record(&self, visit: Visitor<'_>) {
        let plan = self.state.annealer.record.plan();
        plan.firsts().for_each(|first| visit(plan.vehicle(first), &mut plan.route(first)));
    }
}
