//! The solver's course: set-up, a first solution, a descent, annealing, and a last descent.

use super::plan::{self, Plan};
use super::proof::{self, Reach};
use super::savings::Savings;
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
            let is_slice = self.is_slice();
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
                Phase::Ready if self.best_cost.is_some() && !is_slice => {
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

    /// Moves the annealer's record into `best` if it is better, or if it is where a slice has got to.
    pub(super) fn keep_record(&mut self) {
        let (is_slice, record) = (self.is_slice(), &mut self.annealer.record);
        if let Some(cost) = record.cost.take()
            && (is_slice || self.best_cost.is_none_or(|best| cost < best))
        {
            self.arrays.best.copy_from_slice(record.plan().0);
            (self.best_cost, self.settled) = (Some(cost), Settled::No);
        }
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
