//! The annealing phases: one sweep after another, until the iterations are spent.

use super::anneal::course::{Course, Leg, Outlook, Sweep};
use super::anneal::schedule::{PERIOD, Schedule};
use super::anneal::strings::{self, Strings};
use super::anneal::{Batch, window};
use super::evolve::{Origin, Population};
use super::model::RouteModel;
use super::state::{Goal, State};
use super::tour::NO_ROUTE;
use crate::effort::{Budget, Paused};
use crate::target::{apply, outlined_in_firmware};
use crate::{bits, trace};

/// The share of iterations on a contracted tour that begin by splitting a route in two.
const COARSE_SPLITS: f32 = 0.05;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Stage {
    /// No sweep is under way.
    Choose,
    /// The tour is to be contracted if the sweep is coarse.
    Launch,
    /// The lists of neighbours and the tour are in place, but the annealer has not seen them yet.
    Warm,
    Anneal,
}

pub(crate) struct Sweeps<'m, M> {
    pub stage: Stage,
    pub course: Course,
    pub schedule: Schedule,
    pub population: Option<Population<'m, M>>,
    /// Whether the annealer's scale and prices suit the tour of this sweep.
    pub is_calibrated: bool,
    /// The iterations before the current sweep.
    began: u64,
}

impl<'m, M: RouteModel> Sweeps<'m, M> {
    pub fn new(population: Option<Population<'m, M>>) -> Self {
        let (course, schedule) = (Course::new(), Schedule::default());
        Self { stage: Stage::Choose, course, schedule, population, is_calibrated: false, began: 0 }
    }

    /// Works through one stage. Returns whether there is another.
    #[inline(always)]
    pub fn advance(&mut self, state: &mut State<'_, M>, budget: &mut Budget) -> Result<bool, Paused> {
        self.stage = match self.stage {
            Stage::Choose if state.neighbors.members().is_empty() || self.schedule.remaining() == 0 => {
                self.schedule.set_remaining(0);
                return Ok(false);
            }
            Stage::Choose => self.choose(state, budget),
            Stage::Launch => self.launch(state, budget),
            Stage::Warm => self.warm(state, budget),
            Stage::Anneal => self.anneal(state, budget)?,
        };
        Ok(true)
    }

    /// Measures how much the groups of stops matter to the plan in the tour.
    pub fn weigh_groups(&mut self, State { instance, neighbors, annealer, scratch, .. }: &mut State<'_, M>) {
        let labels = bytemuck::cast_slice_mut(scratch.words);
        let units = annealer.model.units(&annealer.tour, neighbors.members());
        let share = || {
            strings::share_between_groups(
                &instance.problem(),
                neighbors,
                &annealer.tour,
                units.distance,
                labels,
            )
        };
        self.course.weigh_groups(units.may_contract.then(share));
    }

    #[apply(outlined_in_firmware)]
    fn choose(&mut self, state: &mut State<'_, M>, budget: &mut Budget) -> Stage {
        budget.spend(8 * state.instance.problem().demands.len());
        state.load_best();
        if !self.is_calibrated && state.goal.is_best_plan() {
            budget.spend(16 * state.neighbors.members().len());
            self.weigh_groups(state);
        }
        let State { instance, neighbors, annealer, scratch, .. } = state;
        let customers = neighbors.members();
        let any = customers[annealer.random.below(customers.len() as u32) as usize];
        let centre = bits::members(scratch.changed).next().map_or(any, |customer| customer as u32);
        let outlook = Outlook {
            customers: customers.len(),
            routes: annealer.tour.routes_in_use().len(),
            remaining: self.schedule.remaining(),
            centre,
        };
        let leg = match state.goal {
            Goal::BestPlan => self.course.next(&outlook, &mut annealer.random),
            #[cfg(feature = "std")]
            Goal::Trials => self.course.trial(&outlook, outlook.remaining as f32, &mut annealer.random),
        };
        if matches!(self.course.sweep, Sweep::Patch { .. }) {
            bits::assign(scratch.changed, centre as usize, false);
        }
        self.begin(leg, state.iterations);
        if self.course.sweep == Sweep::Whole {
            scratch.changed.fill(0);
            // Crossover knows nothing of locks.
            let has_locks = annealer.tour.locks().iter().any(|&word| word != 0);
            if let Some(Population { evolution, begin, .. }) = self.population.as_mut().filter(|_| !has_locks)
            {
                self.schedule.run = begin(evolution, &instance.problem(), &self.schedule);
            }
        }
        Stage::Launch
    }

    fn begin(&mut self, Leg { run, most }: Leg, iterations: u64) {
        self.schedule.begin_sweep(most);
        (self.schedule.run, self.began) = (run, iterations);
        self.population.iter_mut().for_each(|population| population.evolution.end());
    }

    #[apply(outlined_in_firmware)]
    fn launch(&mut self, state: &mut State<'_, M>, budget: &mut Budget) -> Stage {
        let State { instance, neighbors, annealer, scratch, .. } = state;
        // A day may serve nobody, above all after a change. There is then nothing to contract.
        if !M::IS_PLAIN
            && matches!(self.course.sweep, Sweep::Coarse { .. })
            && annealer.tour.routes_in_use().is_empty()
        {
            self.course.sweep = Sweep::Refine;
        }
        if let Sweep::Coarse { string_len } = self.course.sweep {
            budget.spend(16 * neighbors.members().len());
            let (mut strings, tour) = (Strings(bytemuck::cast_slice_mut(scratch.words)), &mut annealer.tour);
            annealer.model.set_coarse(true);
            strings.contract(
                &mut annealer.model,
                &instance.problem(),
                tour,
                neighbors.members(),
                string_len,
                &mut annealer.random,
            );
            neighbors.reset(instance.present().filter(|&customer| tour.stop(customer).route != NO_ROUTE));
            self.is_calibrated = false;
        }
        state.follow_all();
        Stage::Warm
    }

    /// Whether the tour and the lists of neighbours are those of a contracted tour.
    fn is_coarse(&self) -> bool {
        matches!((self.stage, self.course.sweep), (Stage::Warm | Stage::Anneal, Sweep::Coarse { .. }))
    }

    /// Expands the tour if it is contracted. The lists of neighbours must then be built again.
    pub fn leave_coarse_view(&mut self, state: &mut State<'_, M>) {
        if self.is_coarse() {
            let State { instance, neighbors, annealer, scratch, .. } = state;
            let strings = Strings(bytemuck::cast_slice_mut(scratch.words));
            let problem = &instance.problem();
            strings.expand(
                problem,
                &mut annealer.tour,
                neighbors.members(),
                annealer.model.is_reversible(problem),
            );
            annealer.model.set_coarse(false);
            neighbors.reset(instance.present());
            state.follow_all();
            (self.is_calibrated, self.stage) = (false, Stage::Launch);
        }
    }

    fn warm(&mut self, state: &mut State<'_, M>, budget: &mut Budget) -> Stage {
        let (is_coarse, State { instance, neighbors, annealer, .. }) = (self.is_coarse(), state);
        budget.spend(8 * neighbors.members().len());
        if !core::mem::replace(&mut self.is_calibrated, true) {
            annealer.calibrate(&instance.problem(), neighbors);
        }
        (annealer.desperate, annealer.splits) = (false, if is_coarse { COARSE_SPLITS } else { M::SPLITS });
        if is_coarse {
            annealer.model.choose_regime(&annealer.tour);
            annealer.record.close();
        } else {
            annealer.restart_record();
        }
        Stage::Anneal
    }

    /// Finishes the current run, and sets up the next if the sweep has one.
    fn anneal(&mut self, state: &mut State<'_, M>, budget: &mut Budget) -> Result<Stage, Paused> {
        while !self.schedule.run_has_ended() {
            self.finish_period(state, budget)?;
        }
        let State { instance, neighbors, annealer, .. } = state;
        budget.spend(32 * instance.problem().demands.len());
        let population = self.population.as_mut().filter(|_| !self.schedule.sweep_has_ended());
        let next = population.map(|Population { evolution, next_run, .. }| {
            next_run(evolution, &instance.problem(), neighbors, annealer, &self.schedule)
        });
        state.keep_record();
        if let Some((run, origin)) = next {
            if matches!(origin, Origin::Best) {
                state.load_best();
            }
            self.schedule.run = run;
            return Ok(Stage::Warm);
        }
        self.course.book(state.iterations - self.began);
        if self.is_coarse() {
            self.leave_coarse_view(state);
            let leg = self.course.refine();
            self.begin(leg, state.iterations);
            return Ok(Stage::Warm);
        }
        Ok(Stage::Choose)
    }

    /// Iterates at one temperature, and then adapts the prices.
    #[inline]
    fn finish_period(&mut self, state: &mut State<'_, M>, budget: &mut Budget) -> Result<(), Paused> {
        let State { instance, neighbors, annealer, .. } = state;
        let schedule = &mut self.schedule;
        let period = (state.iterations - u64::from(schedule.in_period)) as u32;
        let seeds = match self.course.sweep {
            // The nearest of one of the centre's nearest, another one in each period.
            Sweep::Patch { centre } if instance.is_present(centre) && neighbors.row_len() > 0 => {
                neighbors.of(neighbors.of(centre)[(period / PERIOD) as usize % neighbors.row_len()])
            }
            _ => (self.population.as_ref().and_then(|population| population.evolution.seeds()))
                .unwrap_or_else(|| window::seeds(neighbors.members(), period)),
        };
        let iterations = schedule.horizon().min((PERIOD - schedule.in_period).into()) as u32;
        annealer.temperature = schedule.run.temperature(schedule.progress, annealer.extra_heat);
        let known = [state.best.cost, annealer.record.cost];
        let batch = Batch { seeds, iterations, customers: neighbors.members().len() };
        let done = annealer.iterate(&instance.problem(), neighbors, batch, budget);
        state.iterations += u64::from(done);
        trace::best(state.iterations, &known, annealer.record.cost);
        if !schedule.advance(done) {
            return Err(Paused);
        }
        annealer.adapt_prices(neighbors.members().len(), schedule.pace_of_prices());
        Ok(())
    }
}
