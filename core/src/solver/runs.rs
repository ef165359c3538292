//! The annealing phase: one run, or with a population one after another, until the iterations are spent.

use super::Solver;
use super::evolution::{Evolution, Origin};
use super::phases::Phase;
use super::plan::Plan;
use super::schedule::{PERIOD, Run, Schedule};
use crate::effort::{Budget, Paused};
use crate::trace;

/// A slice hands on the best of its last few iterations, so that the next slice carries on from there.
const SLICE_END: f64 = 0.95;

impl Solver<'_> {
    /// Only the feature `unstable` can make a slice, and saying so spares firmware the code for one.
    #[inline(always)]
    pub(super) fn is_slice(&self) -> bool {
        cfg!(feature = "unstable") && self.slice.is_some()
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn begin_annealing(&mut self) -> Phase {
        let (problem, customers) = (&self.instance.problem(), self.neighbors.members().len());
        if customers == 0 {
            self.schedule.remaining = 0;
            return Phase::Idle;
        }
        if self.best_cost.is_some() {
            Plan(self.arrays.best).load(problem, &mut self.annealer.tour);
        }
        self.annealer.calibrate(problem, &self.neighbors);
        self.annealer.record.restart(&self.annealer.tour);
        self.annealer.desperate = self.best_cost.is_none();
        let (slice, schedule) = (self.slice.filter(|_| self.is_slice()), &mut self.schedule);
        *schedule = Schedule { remaining: schedule.remaining, ..Schedule::default() };
        schedule.run = match (slice, self.evolution.as_mut()) {
            (Some(run), _) => run,
            (None, Some(evolution)) => evolution.begin(problem, schedule),
            (None, None) => Run::whole(0.0, 1.0, schedule.remaining as f32 / customers as f32),
        };
        Phase::Anneal
    }

    /// Finishes the current run, and sets up the next if there is one.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn anneal(&mut self, budget: &mut Budget) -> Result<Phase, Paused> {
        while self.schedule.remaining > 0 && self.schedule.progress < self.schedule.run.to {
            let before = self.schedule.progress;
            self.finish_period(budget)?;
            if self.is_slice() && before < SLICE_END && self.schedule.progress >= SLICE_END {
                self.keep_record();
                self.annealer.record.restart(&self.annealer.tour);
            }
        }
        let Self { instance, neighbors, annealer, schedule, evolution, .. } = self;
        let problem = &instance.problem();
        budget.spend(32 * problem.demands.len());
        let next = (evolution.as_mut().filter(|_| schedule.remaining > 0).zip(self.next_run))
            .map(|(evolution, next_run)| next_run(evolution, problem, neighbors, annealer, schedule));
        self.keep_record();
        let Some((run, origin)) = next else {
            self.schedule.remaining = 0;
            return Ok(Phase::Ready);
        };
        if matches!(origin, Origin::Best) && self.best_cost.is_some() {
            let problem = &self.instance.problem();
            Plan(self.arrays.best).load(problem, &mut self.annealer.tour);
        }
        self.annealer.record.restart(&self.annealer.tour);
        self.schedule.run = run;
        Ok(Phase::Anneal)
    }

    /// Iterates at one temperature, and then adapts the prices.
    #[inline]
    fn finish_period(&mut self, budget: &mut Budget) -> Result<(), Paused> {
        let Self { instance, neighbors, annealer, schedule, evolution, .. } = self;
        let period = (self.iterations - u64::from(schedule.in_period)) as u32;
        let seeds = evolution.as_ref().and_then(Evolution::seeds);
        let seeds = seeds.unwrap_or_else(|| window(neighbors.members(), period));
        let most = schedule.remaining.min((PERIOD - schedule.in_period).into()) as u32;
        annealer.temperature = schedule.run.temperature(schedule.progress, annealer.extra_heat);
        let known = [self.best_cost, annealer.record.cost];
        let done = annealer.iterate(&instance.problem(), neighbors, seeds, most, budget);
        self.iterations += u64::from(done);
        trace::best(self.iterations, &known, annealer.record.cost);
        if !schedule.advance(done) {
            return Err(Paused);
        }
        annealer.desperate &= annealer.record.cost.is_none();
        let pace = if annealer.desperate { 0.1 } else { schedule.pace_of_prices() };
        annealer.prices.adapt(PERIOD, neighbors.members().len(), pace);
        Ok(())
    }
}

/// Where iterations begin. Among many customers, which are in spatial order, that is a window that moves on
/// with the iterations, so that what they touch is in the cache.
fn window(customers: &[u32], iterations: u32) -> &[u32] {
    const WIDTH: usize = 512;
    const ITERATIONS_PER_CUSTOMER: u32 = 4;
    if customers.len() < 4 * WIDTH {
        return customers;
    }
    let end = 1 + (iterations / ITERATIONS_PER_CUSTOMER) as usize % (customers.len() + WIDTH - 1);
    &customers[end.saturating_sub(WIDTH)..end.min(customers.len())]
}
