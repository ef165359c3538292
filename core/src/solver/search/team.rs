//! What `gls-plan` needs to make several solvers of one problem work together. The core itself starts no thread.

use core::ops::Range;

use super::annealer::Aim;
use super::course::{Preparation, Sweep};
use super::engine::Search;
use super::model::{Batch, Model};
use super::plan::Plan;
use super::population::{self, Seat};
use super::schedule::{self, PERIOD, Run};
use super::strings;
use super::sweeps::Stage;
use crate::Status;
use crate::effort::Budget;
use crate::problem::DEPOT;

/// Is shown each route's kind of vehicle and its stops.
pub type Visitor<'v> = &'v mut dyn FnMut(u32, &mut dyn Iterator<Item = u32>);

/// What a solver is dealt for one turn in a common annealing run. It sees no other routes, so turns never conflict.
pub struct Hand<'h> {
    /// Each with its kind of vehicle.
    pub routes: &'h mut dyn Iterator<Item = (u32, &'h [u32])>,
    /// In ascending order: those of the routes, and some that are left out. There is at least one.
    pub customers: &'h [u32],
    /// How many vehicles of each kind it may use. Afterwards the numbers mean nothing.
    pub fleet: &'h mut [u32],
    /// The iterations of the whole run for each customer.
    pub iterations_per_customer: f32,
    /// The turn ends after these at the latest.
    pub most_iterations: u64,
}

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

    /// The share of a single run's iterations that should first go into this. Ask once the first plan is
    /// [`Done`](Status::Done).
    fn share_for(&mut self, preparation: Preparation, iterations: u64) -> f32;

    /// Makes searches from now on consist of this alone.
    fn keep_to(&mut self, preparation: Option<Preparation>);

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

impl<M: Model> Teammate for Search<'_, M> {
    fn get_ready(&mut self, effort: u64) -> Status {
        Status::of(self.phases.get_ready(&mut self.state, &mut Budget::new(effort)))
    }

    fn start_alone(&mut self) {
        self.phases.start_over();
    }

    fn population_size(&self, iterations: u64) -> usize {
        let size = population::size_for(self.state.task.problem().customers(), iterations);
        if self.phases.sweeps.population.is_some() { size } else { 1 }
    }

    fn take_seat(&mut self, seat: usize, seats: usize) {
        if let Some(population) = &mut self.phases.sweeps.population {
            population.seat = Seat { number: seat, among: seats };
        }
    }

    fn members(&self) -> Range<usize> {
        let sweeps = &self.phases.sweeps;
        let is_breeding = sweeps.stage != Stage::Choose && sweeps.course.sweep == Sweep::Whole;
        0..sweeps.population.as_ref().filter(|_| is_breeding).map_or(0, |it| it.size())
    }

    fn member(&self, number: usize) -> Option<(i64, &[u32])> {
        let population =
            self.phases.sweeps.population.as_ref().filter(|_| self.members().contains(&number))?;
        population.founded_member(number).map(|(cost, plan)| (cost, bytemuck::cast_slice(plan.0)))
    }

    fn adopt_member(&mut self, number: usize, cost: i64, words: &[u32]) {
        if self.members().contains(&number)
            && let Some(population) = &mut self.phases.sweeps.population
        {
            population.admit(Plan(bytemuck::cast_slice(words)), cost, number, None);
        }
    }

    fn takes_missing_road(&self) -> bool {
        let (problem, plan) = (self.state.task.problem(), self.plan());
        let mut arcs = plan.firsts().flat_map(|first| plan.arcs(first));
        arcs.any(|(from, to)| problem.is_missing_road(problem.cost(from, to)))
    }

    fn share_for(&mut self, preparation: Preparation, iterations: u64) -> f32 {
        let Self { state, phases, .. } = self;
        if state.best.cost.is_none() {
            return 0.0;
        }
        state.load_best();
        phases.sweeps.size_up(state);
        let (course, customers) = (&phases.sweeps.course, state.task.customers().len());
        match preparation {
            Preparation::Squeezing => course.share_for_squeezing(),
            Preparation::Trials => course.share_for_trials(iterations as f32, customers as f32),
        }
    }

    fn keep_to(&mut self, preparation: Option<Preparation>) {
        self.state.preparation = preparation;
    }

    fn begin_run(&mut self) {
        self.state.load_best();
        self.state.calibrate();
    }

    fn take_turn(&mut self, hand: Hand<'_>, progress: &mut dyn FnMut(u64) -> Option<f64>) -> u64 {
        let Hand { routes, customers, fleet, iterations_per_customer, most_iterations } = hand;
        let (state, mut done) = (&mut self.state, 0);
        state.model.swap_fleet(fleet);
        state.model.load(&state.task, routes.map(|(kind, stops)| (kind, stops.iter().copied())), customers);
        state.annealer.aim = Aim::LowCost;
        state.restart_record();

        let run = Run::whole(0.0, 1.0, iterations_per_customer);
        let pace = schedule::pace_of_prices(iterations_per_customer * customers.len() as f32);
        while done < most_iterations
            && let Some(progress) = progress(done)
        {
            let annealer = &mut state.annealer;
            annealer.temperature = run.temperature(progress, annealer.extra_heat);
            let seeds = strings::seeds(customers, (state.iterations + done) as u32);
            let iterations = (most_iterations - done).min(PERIOD.into()) as u32;
            let batch = Batch { seeds, iterations, customers: customers.len() };
            done += u64::from(state.model.iterate(&state.task, annealer, batch, &mut Budget::new(u64::MAX)));
            annealer.adapt_prices(pace);
        }
        state.model.swap_fleet(fleet);
        state.iterations += done;
        done
    }

    fn ended_within_limits(&self) -> bool {
        self.state.model.totals().is_feasible()
    }

    fn show_working_routes(&self, visit: Visitor<'_>) {
        let model = &self.state.model;
        let after = |&stop: &u32| Some(model.word(stop).next()).filter(|&next| next != DEPOT);
        for first in self.state.task.instance.present() {
            if let Some(vehicle) = model.word(first).vehicle() {
                visit(vehicle, &mut core::iter::successors(Some(first), after));
            }
        }
    }

    fn record(&self, customers: &[u32]) -> Option<(i64, i64)> {
        let annealer = &self.state.annealer;
        let left_out = customers.iter().filter(|&&customer| !annealer.record.plan().serves(customer));
        let forfeits = left_out.map(|&customer| self.state.model.forfeit_of(customer)).filter(|&it| it > 0);
        Some(forfeits.fold((0, annealer.record.cost?), |(count, cost), forfeit| (count + 1, cost - forfeit)))
    }

    fn show_record(&self, visit: Visitor<'_>) {
        self.state
            .annealer
            .record
            .plan()
            .routes()
            .for_each(|(vehicle, mut stops)| visit(vehicle, &mut stops));
    }
}
