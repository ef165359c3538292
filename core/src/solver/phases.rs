//! The solver's course: set-up, a first solution, a descent, annealing, and a last descent.

use super::evolution::Origin;
use super::plan::{self, Plan};
use super::proof::{self, Reach};
use super::savings::Savings;
use super::schedule::{PERIOD, Run, Schedule};
use super::{Infeasible, Solver};
use crate::effort::{Budget, Paused};
use crate::trace;

pub(super) enum Phase {
    Begin,
    Reach(Reach),
    Neighbors,
    Savings(Savings),
    /// Dissolving routes until the fleet limit holds.
    Fit,
    /// A complete solution is there to be improved.
    Ready,
    Polish,
    Anneal,
    /// Out of iterations, until the caller gives more.
    Idle,
    Infeasible(Infeasible),
}

/// How much of the best plan is known to be locally optimal.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Settled {
    No,
    ButForRouteOf(u32),
    Wholly,
}

impl Solver<'_> {
    pub(super) fn advance(&mut self, budget: &mut Budget) -> Result<(), Paused> {
        loop {
            match self.phase {
                Phase::Idle if self.schedule.remaining == 0 => return Ok(()),
                Phase::Infeasible(_) => return Ok(()),
                _ => budget.check()?,
            }
            let Self { instance, neighbors, annealer, polish, arrays, .. } = self;
            let problem = &instance.problem();
            // Some phases take a pass or two over all customers without a pause.
            let one_pass = 4 * problem.demands.len();
            self.phase = match &mut self.phase {
                Phase::Begin => {
                    budget.spend(one_pass);
                    neighbors.reset(instance.present());
                    match proof::fleet_too_small(problem, neighbors.members()) {
                        Some(proof) => Phase::Infeasible(proof),
                        None => Phase::Reach(Reach::default()),
                    }
                }
                Phase::Reach(reach) => {
                    let scratch = (bytemuck::cast_slice_mut(arrays.scratch), &mut *arrays.seen);
                    reach
                        .advance(problem, neighbors.members(), scratch, budget)?
                        .map_or(Phase::Neighbors, Phase::Infeasible)
                }
                Phase::Neighbors => {
                    neighbors.build(problem, budget)?;
                    annealer.tour.clear(problem);
                    if self.best_cost.is_some() { Phase::Ready } else { Phase::Savings(Savings::default()) }
                }
                Phase::Savings(savings) => {
                    savings.advance(problem, neighbors, &mut annealer.tour, arrays.scratch, budget)?;
                    annealer.calibrate(problem, neighbors);
                    Phase::Fit
                }
                Phase::Fit => self.fit(budget),
                Phase::Ready if self.best_cost.is_some() && self.slice.is_none() => {
                    budget.spend(one_pass);
                    polish.begin(problem, Plan(arrays.best));
                    if let Settled::ButForRouteOf(customer) = self.settled {
                        polish.focus_on(customer);
                    }
                    Phase::Polish
                }
                Phase::Ready => Phase::Idle,
                Phase::Polish => {
                    let cost = Some(polish.advance(instance, neighbors, arrays.best, budget)?);
                    trace::best(self.iterations, &[self.best_cost], cost);
                    (self.best_cost, self.settled) = (cost, Settled::Wholly);
                    Phase::Idle
                }
                Phase::Idle => {
                    budget.spend(one_pass);
                    self.begin_annealing()
                }
                Phase::Anneal => self.anneal(budget)?,
                Phase::Infeasible(proof) => Phase::Infeasible(*proof),
            };
        }
    }

    #[cfg_attr(target_os = "none", inline(never))]
    fn fit(&mut self, budget: &mut Budget) -> Phase {
        let (problem, annealer) = (&self.instance.problem(), &mut self.annealer);
        let tour = &mut annealer.tour;
        let routes = tour.routes_in_use();
        let lightest = routes.iter().copied().max_by_key(|&route| tour.route(route).room);
        let Some(lightest) = lightest.filter(|_| routes.len() > tour.max_routes) else {
            annealer.record.restart(tour);
            trace::best(self.iterations, &[self.best_cost], annealer.record.cost);
            self.keep_record();
            return Phase::Ready;
        };
        let effort = 2 * routes.len() + self.neighbors.row_len();
        let mut count = 0;
        while tour.route(lightest).customers > 0 {
            let customer = tour.route(lightest).first;
            tour.remove(problem, customer);
            (self.arrays.scratch[count], count) = (customer.into(), count + 1);
        }
        for &customer in &self.arrays.scratch[..count] {
            annealer.insert(problem, customer as u32, self.neighbors.of(customer as u32));
        }
        budget.spend(count * effort);
        Phase::Fit
    }

    /// Moves the annealer's record into `best` if it is better.
    pub(super) fn keep_record(&mut self) {
        let record = &mut self.annealer.record;
        if let Some(cost) = record.cost.take()
            && (self.slice.is_some() || self.best_cost.is_none_or(|best| cost < best))
        {
            self.arrays.best.copy_from_slice(record.plan().0);
            (self.best_cost, self.settled) = (Some(cost), Settled::No);
        }
    }

    #[cfg_attr(target_os = "none", inline(never))]
    fn begin_annealing(&mut self) -> Phase {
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
        let schedule = &mut self.schedule;
        *schedule = Schedule { remaining: schedule.remaining, ..Schedule::default() };
        schedule.run = match (self.slice, self.evolution.as_mut()) {
            (Some(run), _) => run,
            (None, Some(evolution)) => evolution.begin(problem, schedule),
            (None, None) => Run::whole(0.0, 1.0, schedule.remaining as f32 / customers as f32),
        };
        Phase::Anneal
    }

    #[cfg_attr(target_os = "none", inline(never))]
    fn anneal(&mut self, budget: &mut Budget) -> Result<Phase, Paused> {
        let Self { instance, neighbors, annealer, schedule, evolution, .. } = self;
        let problem = &instance.problem();
        while schedule.remaining > 0 && schedule.progress < schedule.run.to {
            let seeds = self
                .slice
                .is_none()
                .then_some(evolution.as_ref())
                .flatten()
                .and_then(|evolution| evolution.seeds());
            let period = (self.iterations - u64::from(schedule.in_period)) as u32;
            let seeds = seeds.unwrap_or_else(|| window(neighbors.members(), period));
            let most = schedule.remaining.min((PERIOD - schedule.in_period).into()) as u32;
            annealer.temperature = schedule.run.temperature(schedule.progress, annealer.extra_heat);
            let known = [self.best_cost, annealer.record.cost];
            let done = annealer.iterate(problem, neighbors, seeds, most, budget);
            self.iterations += u64::from(done);
            trace::best(self.iterations, &known, annealer.record.cost);
            let before = schedule.progress;
            if !schedule.advance(done) {
                return Err(Paused);
            }
            annealer.desperate &= annealer.record.cost.is_none();
            annealer.prices.adapt(
                PERIOD,
                neighbors.members().len(),
                if annealer.desperate { 0.1 } else { schedule.pace_of_prices() },
            );
            if self.slice.is_some() && before < SLICE_END && schedule.progress >= SLICE_END {
                if let Some(cost) = annealer.record.cost {
                    self.arrays.best.copy_from_slice(annealer.record.plan().0);
                    self.best_cost = Some(cost);
                }
                annealer.record.restart(&annealer.tour);
            }
        }
        budget.spend(32 * problem.demands.len());
        let next = evolution.as_mut().filter(|_| schedule.remaining > 0 && self.slice.is_none());
        let next = next
            .zip(self.next_run)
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

    /// Takes feasible routes as the best, and starts over from them.
    pub(super) fn adopt(&mut self, routes: impl Iterator<Item: AsRef<[u32]>>) {
        plan::store_routes(routes, self.arrays.best);
        self.best_cost = Some(Plan(self.arrays.best).cost(&self.instance.problem()));
        (self.annealer.record.cost, self.settled) = (None, Settled::No);
        self.phase = if self.has_neighbors() { Phase::Ready } else { Phase::Begin };
    }

    pub(super) fn has_neighbors(&self) -> bool {
        !matches!(self.phase, Phase::Begin | Phase::Reach(_) | Phase::Neighbors | Phase::Infeasible(_))
    }
}

/// A slice hands on the best of its last few iterations, so that the next slice carries on from there.
const SLICE_END: f64 = 0.95;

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
