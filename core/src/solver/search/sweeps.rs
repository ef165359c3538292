//! The annealing phases: one sweep after another, until the iterations are spent.

use super::annealer::Aim;
use super::coarse::{self, Strings};
use super::course::{Course, Leg, Outlook, Sweep};
use super::model::{Batch, Model};
use super::population::{Origin, Population};
use super::schedule::{PERIOD, Schedule};
use super::state::{self, State};
use super::strings;
use crate::effort::{Budget, Paused};
use crate::{bits, trace};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stage {
    /// No sweep is under way.
    Choose,
    /// The working routes are to be contracted if the sweep is coarse.
    Launch,
    /// The working routes are in place, and the annealer is to be told of them.
    Warm,
    Anneal,
}

pub(super) struct Sweeps<'m, M> {
    pub stage: Stage,
    pub course: Course,
    pub schedule: Schedule,
    pub population: Option<Population<'m, M>>,
    /// Whether the annealer's scale and prices suit the routes of this sweep.
    pub is_calibrated: bool,
    /// The iterations before the current sweep.
    began: u64,
}

impl<'m, M: Model> Sweeps<'m, M> {
    pub fn new(population: Option<Population<'m, M>>) -> Self {
        let (course, schedule) = (Course::new(), Schedule::default());
        Self { stage: Stage::Choose, course, schedule, population, is_calibrated: false, began: 0 }
    }

    /// Works through one stage. Returns whether there is another.
    pub fn advance(&mut self, state: &mut State<'m, M>, budget: &mut Budget) -> Result<bool, Paused> {
        let is_prepared = state.preparation.is_some() && self.course.sweep == Sweep::Squeeze;
        self.stage = match self.stage {
            Stage::Choose
                if state.task.customers().is_empty() || self.schedule.remaining() == 0 || is_prepared =>
            {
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

    /// Tells the course what the best plan could gain from. That plan must be loaded.
    pub fn size_up(&mut self, State { task, model, best, scratch, .. }: &mut State<'m, M>) {
        let (units, labels) = (model.units(task), bytemuck::cast_slice_mut(scratch.words));
        let share = || coarse::distance_between_groups(task, best.plan(), labels) / units.distance.max(1.0);
        self.course.size_up(units.may_contract.then(share), units.may_squeeze);
    }

    fn choose(&mut self, state: &mut State<'m, M>, budget: &mut Budget) -> Stage {
        budget.spend(8 * state.task.instance.nodes());
        state.load_best();
        if !self.is_calibrated {
            budget.spend(16 * state.task.customers().len());
            self.size_up(state);
        }
        let State { task, annealer, best, changed, .. } = state;
        let any = annealer.random.pick(task.customers());
        let centre = bits::members(changed).next().map_or(any, |customer| customer as u32);
        let outlook = Outlook {
            customers: task.customers().len(),
            routes: best.plan().firsts().count(),
            remaining: self.schedule.remaining(),
            centre,
        };
        let leg = match state.preparation {
            Some(preparation) => self.course.prepare(preparation, &outlook, &mut annealer.random),
            None => self.course.next(&outlook, &mut annealer.random),
        };
        if matches!(self.course.sweep, Sweep::Patch { .. }) {
            bits::assign(changed, centre as usize, false);
        }
        self.begin(leg, state.iterations);
        if self.course.sweep == Sweep::Whole {
            changed.fill(0);
            // Crossover knows nothing of locks.
            let has_locks = task.locked.iter().any(|&word| word != 0);
            if let Some(population) = self.population.as_mut().filter(|_| !has_locks) {
                self.schedule.run = population.begin(task.problem().customers(), &self.schedule);
            }
        }
        Stage::Launch
    }

    fn begin(&mut self, Leg { run, most }: Leg, iterations: u64) {
        self.schedule.begin_sweep(most);
        (self.schedule.run, self.began) = (run, iterations);
        self.population.iter_mut().for_each(Population::end);
    }

    fn launch(&mut self, state: &mut State<'m, M>, budget: &mut Budget) -> Stage {
        let State { task, model, annealer, scratch, .. } = state;
        let Sweep::Coarse { string_len } = self.course.sweep else { return Stage::Warm };
        budget.spend(16 * task.customers().len());
        let mut draft = annealer.record.close();
        state::store(model, task, &mut draft);
        // After a change the routes may serve nobody. There is then nothing to contract.
        if draft.plan().firsts().next().is_none() {
            self.course.sweep = Sweep::Refine;
            return Stage::Warm;
        }
        let mut strings = Strings::new(scratch.words, draft);
        strings.cut(task, string_len, &mut annealer.random);
        model.contract(task, &strings);
        task.neighbors.reset(task.instance.present().filter(|&customer| strings.plan().serves(customer)));
        self.is_calibrated = false;
        Stage::Warm
    }

    /// Whether the working routes are contracted, and the lists of neighbours with them.
    fn is_coarse(&self) -> bool {
        matches!((self.stage, self.course.sweep), (Stage::Warm | Stage::Anneal, Sweep::Coarse { .. }))
    }

    /// Expands the working routes if they are contracted. The lists of neighbours must then be built again.
    pub fn leave_coarse_view(&mut self, state: &mut State<'m, M>) {
        if self.is_coarse() {
            let State { task, model, annealer, scratch, .. } = state;
            let mut draft = annealer.record.close();
            state::store(model, task, &mut draft);
            let mut strings = Strings::new(scratch.words, draft);
            strings.expand(&task.problem(), task.customers(), model.units(task).is_reversible);
            task.neighbors.reset(task.instance.present());
            state::load(model, task, strings.plan());
            (self.is_calibrated, self.stage) = (false, Stage::Launch);
        }
    }

    fn warm(&mut self, state: &mut State<'m, M>, budget: &mut Budget) -> Stage {
        budget.spend(8 * state.task.customers().len());
        if !core::mem::replace(&mut self.is_calibrated, true) {
            state.calibrate();
        }
        state.annealer.aim = match self.course.sweep {
            Sweep::Coarse { .. } => Aim::Regrouping,
            Sweep::Squeeze => Aim::Squeezing,
            _ => Aim::LowCost,
        };
        if !self.is_coarse() {
            state.restart_record();
        }
        Stage::Anneal
    }

    /// Finishes the current run, and sets up the next if the sweep has one.
    fn anneal(&mut self, state: &mut State<'m, M>, budget: &mut Budget) -> Result<Stage, Paused> {
        while !self.schedule.run_has_ended() {
            self.finish_period(state, budget)?;
            if self.course.sweep == Sweep::Squeeze
                && (state.annealer.aim != Aim::Squeezing || self.schedule.run_has_ended())
            {
                self.schedule.end_sweep();
            }
        }
        budget.spend(32 * state.task.instance.nodes());
        let population = self.population.as_mut().filter(|_| !self.schedule.sweep_has_ended());
        let next = population.map(|population| (population.breed)(population, state, &self.schedule));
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
    fn finish_period(&mut self, state: &mut State<'m, M>, budget: &mut Budget) -> Result<(), Paused> {
        let State { task, model, annealer, .. } = state;
        let (schedule, neighbors) = (&mut self.schedule, &task.neighbors);
        let period = (state.iterations - u64::from(schedule.in_period)) as u32;
        let seeds = match self.course.sweep {
            // Each period takes another of the centre's neighbours, and begins at the neighbours of that one.
            Sweep::Patch { centre } if task.instance.is_present(centre) && neighbors.row_len() > 0 => {
                neighbors.of(neighbors.of(centre)[(period / PERIOD) as usize % neighbors.row_len()])
            }
            _ => (self.population.as_ref().and_then(Population::seeds))
                .unwrap_or_else(|| strings::seeds(task.customers(), period)),
        };
        let iterations = schedule.horizon().min((PERIOD - schedule.in_period).into()) as u32;
        annealer.temperature = schedule.run.temperature(schedule.progress, annealer.extra_heat);
        let known = [state.best.cost, annealer.record.cost];
        let batch = Batch { seeds, iterations, customers: task.customers().len() };
        let done = model.iterate(task, annealer, batch, budget);
        state.iterations += u64::from(done);
        trace::best(state.iterations, &known, annealer.record.cost);
        if !schedule.advance(done) {
            return Err(Paused);
        }
        annealer.adapt_prices(schedule.pace_of_prices());
        Ok(())
    }
}
