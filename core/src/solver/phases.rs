//! The solver's course: set-up, a first solution, a descent, annealing, and a last descent.

use super::course::Course;
use super::plan::{self, Plan};
use super::proof::{Labels, Reach};
use super::repair::{Progress, Repair};
use super::savings::Savings;
use super::{Infeasible, Solver};
use crate::effort::{Budget, Paused};
use crate::moves::SHORT_ROUTE;
use crate::trace;

pub(super) enum Phase {
    Begin,
    Reach(Reach),
    Savings(Savings),
    /// The tour is to be made from the best plan, and mended if it takes missing roads.
    Inspect(Purpose),
    /// With the iterations that it has taken so far.
    Repair(Purpose, u32),
    /// Cold iterations in place of most of the first descent, which would take too long on long routes. With how
    /// many are done.
    Quench(u32),
    /// The best plan, if there is one, is to be made locally optimal.
    Ready,
    Polish,
    /// Out of iterations, until the caller gives more.
    Idle,
    /// The next sweep is to be chosen.
    Choose,
    /// The tour is to be contracted if the sweep is coarse.
    Launch,
    /// The lists of neighbours and the tour are in place, but the annealer has not seen them yet.
    Warm,
    Anneal,
    Infeasible(Infeasible),
}

/// What a repair belongs to.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    /// Its first round takes none of the caller's iterations. Later ones take all of them while there is no plan.
    FirstPlan,
    /// The plan may take missing roads. Most of the iterations may go into doing without them.
    Search,
}

/// After so many iterations a missing road is taken to be unavoidable, until the next search.
const MOST_ITERATIONS_FOR_ROADS: u32 = 1 << 21;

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
                Phase::Idle if self.schedule.remaining() == 0 => return Ok(()),
                Phase::Infeasible(_) => return Ok(()),
                Phase::Begin => budget.check()?,
                _ => {
                    self.neighbors.build(&self.instance.problem(), budget)?;
                    budget.check()?;
                }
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
                    annealer.tour.clear(problem);
                    match self.linked.fleet_too_small(problem, neighbors.members()) {
                        Some(proof) => Phase::Infeasible(proof),
                        None => Phase::Reach(Reach::default()),
                    }
                }
                Phase::Reach(reach) => {
                    let labels =
                        Labels { ways: bytemuck::cast_slice_mut(arrays.scratch), pending: arrays.changed };
                    let proof = self
                        .linked
                        .reach
                        .map_or(Ok(None), |prove| prove(reach, problem, neighbors, labels, budget))?;
                    arrays.changed.fill(0);
                    self.repair = Repair::new();
                    proof.map_or(Phase::Savings(Savings::default()), Phase::Infeasible)
                }
                Phase::Savings(savings) => {
                    savings.advance(
                        problem,
                        neighbors,
                        &mut annealer.tour,
                        (arrays.scratch, arrays.best),
                        budget,
                    )?;
                    annealer.calibrate(problem, neighbors);
                    Phase::Repair(Purpose::FirstPlan, 0)
                }
                &mut Phase::Inspect(purpose) => {
                    budget.spend(one_pass);
                    Plan(arrays.best).load(problem, &mut annealer.tour);
                    self.repair.restart();
                    Phase::Repair(purpose, 0)
                }
                &mut Phase::Repair(purpose, iterations) => self.repair(purpose, iterations, budget),
                &mut Phase::Quench(done) => self.quench(done, budget),
                Phase::Ready if self.best_cost.is_some() && !is_slice => {
                    budget.spend(one_pass);
                    polish.begin(problem, Plan(arrays.best), annealer.tour.locks(), annealer.scale);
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
                Phase::Idle if self.best_cost.is_none() => Phase::Repair(Purpose::FirstPlan, 0),
                Phase::Idle => {
                    self.is_calibrated = false;
                    if problem.lacks_roads { Phase::Inspect(Purpose::Search) } else { Phase::Choose }
                }
                Phase::Choose => self.choose_sweep(budget),
                Phase::Launch => self.launch(budget),
                Phase::Warm => self.warm(budget),
                Phase::Anneal => self.anneal(budget)?,
                Phase::Infeasible(proof) => Phase::Infeasible(*proof),
            };
        }
    }

    #[cfg_attr(target_os = "none", inline(never))]
    fn repair(&mut self, purpose: Purpose, mut iterations: u32, budget: &mut Budget) -> Phase {
        let (is_free, remaining) =
            (purpose == Purpose::FirstPlan && !self.repair.has_had(1), self.schedule.remaining());
        let may_go_on = match purpose {
            Purpose::FirstPlan => is_free || remaining > 0 && self.cost().is_none(),
            Purpose::Search => remaining > (iterations / 8).into() && iterations < MOST_ITERATIONS_FOR_ROADS,
        };
        let mut is_mended = false;
        if self.repair.is_between_rounds() {
            self.keep_record();
        }
        if may_go_on || self.repair.is_between_rounds() {
            let known = [self.best_cost, self.annealer.record.cost];
            let progress = self.repair.step(
                &self.instance.problem(),
                &self.neighbors,
                &mut self.annealer,
                &self.linked,
                budget,
            );
            trace::best(self.iterations, &known, self.annealer.record.cost);
            if progress == Progress::Iterated && !is_free {
                (self.iterations, iterations) = (self.iterations + 1, iterations.wrapping_add(1));
                self.schedule.set_remaining(remaining - 1);
            }
            is_mended = progress == Progress::Mended;
            if !is_mended {
                return Phase::Repair(purpose, iterations);
            }
        }
        self.keep_record();
        let tour = &self.annealer.tour;
        let has_long_route =
            tour.routes_in_use().iter().any(|&route| tour.route(route).customers as usize > SHORT_ROUTE);
        match purpose {
            Purpose::Search => Phase::Choose,
            _ if is_mended && has_long_route && !self.is_slice() => Phase::Quench(0),
            _ => Phase::Ready,
        }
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
        self.leave_coarse_view();
        plan::store_routes(routes, self.arrays.best);
        self.best_cost = Some(Plan(self.arrays.best).cost(&self.instance.problem()));
        (self.annealer.record.cost, self.settled) = (None, Settled::No);
        if matches!(self.phase, Phase::Begin) {
            self.neighbors.reset(self.instance.present());
        }
        self.arrays.changed.fill(0);
        (self.course, self.repair, self.phase) =
            (Course::new(), Repair::new(), Phase::Inspect(Purpose::FirstPlan));
    }
}
