//! The annealing phases: one sweep after another, until the iterations are spent.

use super::Solver;
use super::course::{Leg, Outlook, Sweep};
use super::evolution::{Evolution, Origin};
use super::phases::Phase;
use super::plan::Plan;
use super::schedule::PERIOD;
use super::strings::{self, Strings};
use super::tour::NO_ROUTE;
use crate::effort::{Budget, Paused};
use crate::{bits, trace};

/// A slice hands on the best of its last few iterations, so that the next slice carries on from there.
const SLICE_END: f64 = 0.95;
/// The iterations that each customer gets while the window of seeds passes over it.
const ITERATIONS_PER_VISIT: u32 = 4;
/// The iterations per customer that belong to a first plan with long routes, and their temperature.
const QUENCH_ITERATIONS: u32 = 2;
const QUENCH_TEMPERATURE: f32 = 0.05;

impl Solver<'_> {
    /// Only the feature `unstable` can make a slice, and saying so spares firmware the code for one.
    #[inline(always)]
    pub(super) fn is_slice(&self) -> bool {
        cfg!(feature = "unstable") && self.slice.is_some()
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn choose_sweep(&mut self, budget: &mut Budget) -> Phase {
        let slice = self.slice.filter(|_| self.is_slice());
        let Self { instance, neighbors, annealer, schedule, course, arrays, .. } = self;
        let (problem, customers) = (&instance.problem(), neighbors.members());
        if customers.is_empty() || schedule.remaining() == 0 {
            schedule.set_remaining(0);
            return Phase::Ready;
        }
        budget.spend(8 * problem.demands.len());
        Plan(arrays.best).load(problem, &mut annealer.tour);
        if !self.is_calibrated && slice.is_none() {
            budget.spend(16 * customers.len());
            let labels = bytemuck::cast_slice_mut(arrays.scratch);
            course.weigh_groups(strings::share_between_groups(problem, neighbors, &annealer.tour, labels));
        }
        let any = customers[annealer.random.below(customers.len() as u32) as usize];
        let centre = bits::members(arrays.changed).next().map_or(any, |customer| customer as u32);
        let outlook = Outlook {
            customers: customers.len(),
            routes: annealer.tour.routes_in_use().len(),
            remaining: schedule.remaining(),
            centre,
        };
        let leg = slice
            .map_or_else(|| course.next(&outlook, &mut annealer.random), |run| Leg { run, most: u64::MAX });
        if matches!(course.sweep, Sweep::Patch { .. }) {
            bits::assign(arrays.changed, centre as usize, false);
        }
        self.begin_sweep(leg);
        if self.course.sweep == Sweep::Whole {
            self.arrays.changed.fill(0);
            let has_locks = self.annealer.tour.locks().iter().any(|&word| word != 0);
            if let Some((evolution, calls)) =
                self.evolution.as_mut().filter(|_| !has_locks).zip(self.linked.population)
            {
                self.schedule.run = (calls.begin)(evolution, &self.instance.problem(), &self.schedule);
            }
        }
        Phase::Launch
    }

    fn begin_sweep(&mut self, Leg { run, most }: Leg) {
        self.schedule.begin_sweep(most);
        (self.schedule.run, self.sweep_began) = (run, self.iterations);
        self.evolution.iter_mut().for_each(Evolution::end);
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn launch(&mut self, budget: &mut Budget) -> Phase {
        let Self { instance, neighbors, annealer, arrays, .. } = self;
        if let Sweep::Coarse { string_len } = self.course.sweep {
            budget.spend(16 * neighbors.members().len());
            let mut strings = Strings(bytemuck::cast_slice_mut(arrays.scratch));
            strings.contract(
                &instance.problem(),
                &mut annealer.tour,
                neighbors.members(),
                string_len,
                &mut annealer.random,
            );
            neighbors
                .reset(instance.present().filter(|&customer| annealer.tour.stop(customer).route != NO_ROUTE));
            self.is_calibrated = false;
        }
        Phase::Warm
    }

    /// Whether the tour and the lists of neighbours are those of a contracted tour.
    fn is_coarse(&self) -> bool {
        matches!((&self.phase, self.course.sweep), (Phase::Warm | Phase::Anneal, Sweep::Coarse { .. }))
    }

    /// Expands the tour if it is contracted. The lists of neighbours must then be built again.
    pub(super) fn leave_coarse_view(&mut self) {
        if self.is_coarse() {
            let Self { instance, neighbors, annealer, arrays, .. } = self;
            Strings(bytemuck::cast_slice_mut(arrays.scratch)).expand(
                &instance.problem(),
                &mut annealer.tour,
                neighbors.members(),
            );
            neighbors.reset(instance.present());
            (self.is_calibrated, self.phase) = (false, Phase::Launch);
        }
    }

    pub(super) fn warm(&mut self, budget: &mut Budget) -> Phase {
        let is_coarse = self.is_coarse();
        let Self { instance, neighbors, annealer, .. } = self;
        budget.spend(8 * neighbors.members().len());
        if !core::mem::replace(&mut self.is_calibrated, true) {
            annealer.calibrate(&instance.problem(), neighbors);
        }
        (annealer.desperate, annealer.splits) = (false, is_coarse);
        if is_coarse {
            annealer.record.close();
        } else {
            annealer.record.restart(&annealer.tour);
        }
        Phase::Anneal
    }

    /// Finishes the current run, and sets up the next if the sweep has one.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn anneal(&mut self, budget: &mut Budget) -> Result<Phase, Paused> {
        while !self.schedule.run_has_ended() {
            let before = self.schedule.progress;
            self.finish_period(budget)?;
            if self.is_slice() && before < SLICE_END && self.schedule.progress >= SLICE_END {
                self.keep_record();
                self.annealer.record.restart(&self.annealer.tour);
            }
        }
        budget.spend(32 * self.instance.problem().demands.len());
        let Self { instance, neighbors, annealer, schedule, evolution, .. } = self;
        let next = (evolution.as_mut().filter(|_| !schedule.sweep_has_ended()).zip(self.linked.population))
            .map(|(evolution, calls)| {
                (calls.next_run)(evolution, &instance.problem(), neighbors, annealer, schedule)
            });
        self.keep_record();
        if let Some((run, origin)) = next {
            if matches!(origin, Origin::Best) {
                Plan(self.arrays.best).load(&self.instance.problem(), &mut self.annealer.tour);
            }
            self.schedule.run = run;
            return Ok(Phase::Warm);
        }
        self.course.book(self.iterations - self.sweep_began);
        if self.is_coarse() {
            self.leave_coarse_view();
            let leg = self.course.refine();
            self.begin_sweep(leg);
            return Ok(Phase::Warm);
        }
        if self.is_slice() {
            self.schedule.set_remaining(0);
        }
        Ok(Phase::Choose)
    }

    /// One period of the iterations that belong to a first plan with long routes.
    pub(super) fn quench(&mut self, done: u32, budget: &mut Budget) -> Phase {
        let Self { instance, neighbors, annealer, .. } = self;
        if done >= QUENCH_ITERATIONS * neighbors.members().len() as u32 {
            self.keep_record();
            return Phase::Ready;
        }
        annealer.temperature = QUENCH_TEMPERATURE;
        let seeds =
            window(neighbors.members(), (done - done % PERIOD) * (ITERATIONS_PER_VISIT / QUENCH_ITERATIONS));
        let done =
            done + annealer.iterate(&instance.problem(), neighbors, seeds, PERIOD - done % PERIOD, budget);
        if done.is_multiple_of(PERIOD) {
            annealer.prices.adapt(PERIOD, neighbors.members().len(), 0.1);
        }
        Phase::Quench(done)
    }

    /// Iterates at one temperature, and then adapts the prices.
    #[inline]
    fn finish_period(&mut self, budget: &mut Budget) -> Result<(), Paused> {
        let Self { instance, neighbors, annealer, schedule, evolution, .. } = self;
        let period = (self.iterations - u64::from(schedule.in_period)) as u32;
        let seeds = match self.course.sweep {
            // The nearest of one of the centre's nearest, another one in each period.
            Sweep::Patch { centre } if instance.is_present(centre) && neighbors.row_len() > 0 => {
                neighbors.of(neighbors.of(centre)[(period / PERIOD) as usize % neighbors.row_len()])
            }
            _ => evolution
                .as_ref()
                .and_then(Evolution::seeds)
                .unwrap_or_else(|| window(neighbors.members(), period)),
        };
        let most = schedule.horizon().min((PERIOD - schedule.in_period).into()) as u32;
        annealer.temperature = schedule.run.temperature(schedule.progress, annealer.extra_heat);
        let known = [self.best_cost, annealer.record.cost];
        let done = annealer.iterate(&instance.problem(), neighbors, seeds, most, budget);
        self.iterations += u64::from(done);
        trace::best(self.iterations, &known, annealer.record.cost);
        if !schedule.advance(done) {
            return Err(Paused);
        }
        annealer.prices.adapt(PERIOD, neighbors.members().len(), schedule.pace_of_prices());
        Ok(())
    }
}

/// Where iterations begin. Among many customers, which are in spatial order, that is a window that moves on
/// with the iterations, so that what they touch is in the cache.
fn window(customers: &[u32], iterations: u32) -> &[u32] {
    const WIDTH: usize = 512;
    if customers.len() < 4 * WIDTH {
        return customers;
    }
    let end = 1 + (iterations / ITERATIONS_PER_VISIT) as usize % (customers.len() + WIDTH - 1);
    &customers[end.saturating_sub(WIDTH)..end.min(customers.len())]
}
