//! The order of the phases: set-up, proofs, a first solution, a descent, annealing, and a last descent.

use super::anneal::course::Course;
use super::build::{Polish, Progress, Remedies, Repair, Room, Savings, quench};
use super::infeasible::Infeasible;
use super::model::RouteModel;
use super::proof::{Labels, Proofs, Reach};
use super::state::State;
use super::sweeps::{Stage, Sweeps};
use super::tour::Settled;
use crate::effort::{Budget, Paused};
use crate::moves::SHORT_ROUTE;
use crate::target::{apply, outlined_in_firmware};
use crate::trace;

enum Phase {
    Begin,
    Reach(Reach),
    Savings(Savings),
    /// The tour is to be made from the best plan, and mended if it takes missing roads.
    Inspect(Purpose),
    Repair {
        purpose: Purpose,
        iterations: u32,
    },
    Quench {
        iterations: u32,
    },
    /// The best plan, if there is one, is to be made locally optimal where the model has a descent.
    Ready,
    Polish,
    /// Out of iterations, until the caller gives more.
    Idle,
    Sweeps,
    Infeasible(Infeasible),
}

/// What a repair belongs to.
#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    /// Its first round takes none of the caller's iterations. Later ones take all of them while there is no plan.
    FirstPlan,
    /// The plan may take missing roads. Most of the iterations may go into doing without them.
    Search,
}

/// After so many iterations a missing road is taken to be unavoidable, until the next search.
const MOST_ITERATIONS_FOR_ROADS: u32 = 1 << 21;

pub(crate) struct Phases<'m, M> {
    phase: Phase,
    pub proofs: Proofs,
    pub remedies: Remedies<M>,
    repair: Repair,
    polish: Polish<'m>,
    pub sweeps: Sweeps<'m, M>,
}

impl<'m, M: RouteModel> Phases<'m, M> {
    #[inline(always)]
    pub fn new(proofs: Proofs, remedies: Remedies<M>, polish: Polish<'m>, sweeps: Sweeps<'m, M>) -> Self {
        Self { phase: Phase::Begin, proofs, remedies, repair: Repair::new(), polish, sweeps }
    }

    pub fn infeasibility(&self) -> Option<Infeasible> {
        if let Phase::Infeasible(proof) = self.phase { Some(proof) } else { None }
    }

    /// Builds the lists of neighbours and sets the model up, for a solver that will be given its start.
    #[cfg(feature = "std")]
    pub fn get_ready(&mut self, state: &mut State<'_, M>, budget: &mut Budget) -> Result<(), Paused> {
        let State { instance, neighbors, annealer, .. } = state;
        if matches!(self.phase, Phase::Begin) {
            neighbors.reset(instance.present());
            annealer.model.forget_set_up();
            self.phase = Phase::Idle;
        }
        neighbors.build(&instance.problem(), budget)?;
        if !annealer.model.is_set_up() {
            // The teammate that looks for the first plan finds the same proof, if there is one.
            annealer.model.set_up(&instance.problem(), neighbors, budget)?;
        }
        Ok(())
    }

    /// Begins again, because a problem without a plan has changed.
    pub fn start_over(&mut self) {
        self.phase = Phase::Begin;
    }

    /// Begins again from a best plan that the caller has given.
    pub fn start_from_best(&mut self, state: &mut State<'_, M>) {
        self.sweeps.leave_coarse_view(state);
        if matches!(self.phase, Phase::Begin) {
            state.neighbors.reset(state.instance.present());
            state.annealer.model.forget_set_up();
        }
        state.scratch.changed.fill(0);
        (self.sweeps.course, self.sweeps.stage) = (Course::new(), Stage::Choose);
        (self.repair, self.phase) = (Repair::new(), Phase::Inspect(Purpose::FirstPlan));
    }

    /// Goes on after a change to the best plan.
    pub fn resume(&mut self, state: &State<'_, M>) {
        self.phase = if self.sweeps.stage != Stage::Choose {
            Phase::Sweeps
        } else if M::IS_PLAIN && state.instance.problem().lacks_roads {
            self.repair = Repair::new();
            Phase::Inspect(Purpose::FirstPlan)
        } else {
            Phase::Ready
        };
    }

    pub fn advance(&mut self, state: &mut State<'_, M>, budget: &mut Budget) -> Result<(), Paused> {
        loop {
            let State { instance, neighbors, annealer, best, scratch, .. } = state;
            let problem = &instance.problem();
            match self.phase {
                Phase::Idle if self.sweeps.schedule.remaining() == 0 => return Ok(()),
                Phase::Infeasible(_) => return Ok(()),
                Phase::Begin => {}
                _ => {
                    neighbors.build(problem, budget)?;
                    if !annealer.model.is_set_up()
                        && let Some(proof) = annealer.model.set_up(problem, neighbors, budget)?
                    {
                        self.phase = Phase::Infeasible(proof);
                        return Ok(());
                    }
                }
            }
            budget.check()?;
            // Some phases take a pass or two over all customers without a pause.
            let one_pass = 4 * problem.demands.len();
            self.phase = match &mut self.phase {
                Phase::Begin => {
                    budget.spend(one_pass);
                    neighbors.reset(instance.present());
                    annealer.tour.clear(problem);
                    annealer.model.forget_set_up();
                    let proof = self.proofs.fleet_too_small(problem, neighbors.members());
                    proof.map_or(Phase::Reach(Reach::default()), Phase::Infeasible)
                }
                Phase::Reach(reach) => {
                    let labels =
                        Labels { ways: bytemuck::cast_slice_mut(scratch.words), pending: scratch.changed };
                    let proof = self
                        .proofs
                        .reach
                        .map_or(Ok(None), |prove| prove(reach, problem, neighbors, labels, budget))?;
                    scratch.changed.fill(0);
                    state.follow_all();
                    self.repair = Repair::new();
                    proof.map_or(Phase::Savings(Savings::default()), Phase::Infeasible)
                }
                Phase::Savings(savings) => {
                    let room = Room { heap: scratch.words, ends: best.words };
                    savings.advance(
                        &mut annealer.model,
                        problem,
                        neighbors,
                        &mut annealer.tour,
                        room,
                        budget,
                    )?;
                    annealer.calibrate(problem, neighbors);
                    Phase::Repair { purpose: Purpose::FirstPlan, iterations: 0 }
                }
                &mut Phase::Inspect(purpose) => {
                    budget.spend(one_pass);
                    state.load_best();
                    self.repair.restart();
                    Phase::Repair { purpose, iterations: 0 }
                }
                &mut Phase::Repair { purpose, iterations } => self.repair(state, purpose, iterations, budget),
                &mut Phase::Quench { iterations } => {
                    match quench::advance(problem, neighbors, annealer, iterations, budget) {
                        Some(iterations) => Phase::Quench { iterations },
                        None => {
                            state.keep_record();
                            Phase::Ready
                        }
                    }
                }
                Phase::Ready if M::IS_PLAIN && best.cost.is_some() && state.goal.is_best_plan() => {
                    budget.spend(one_pass);
                    self.polish.begin(problem, best.plan(), annealer.tour.locks(), annealer.scale);
                    if let Settled::ButForRouteOf(customer) = best.settled {
                        self.polish.focus_on(customer);
                    }
                    Phase::Polish
                }
                Phase::Ready => Phase::Idle,
                Phase::Polish if !M::IS_PLAIN => Phase::Idle,
                Phase::Polish => {
                    let cost = Some(self.polish.advance(instance, neighbors, best.words, budget)?);
                    trace::best(state.iterations, &[best.cost], cost);
                    (best.cost, best.settled) = (cost, Settled::Wholly);
                    Phase::Idle
                }
                Phase::Idle if best.cost.is_none() => {
                    Phase::Repair { purpose: Purpose::FirstPlan, iterations: 0 }
                }
                Phase::Idle => {
                    self.sweeps.is_calibrated = false;
                    if M::IS_PLAIN && problem.lacks_roads {
                        Phase::Inspect(Purpose::Search)
                    } else {
                        Phase::Sweeps
                    }
                }
                Phase::Sweeps => {
                    if self.sweeps.advance(state, budget)? {
                        Phase::Sweeps
                    } else {
                        Phase::Ready
                    }
                }
                Phase::Infeasible(proof) => Phase::Infeasible(*proof),
            };
        }
    }

    #[apply(outlined_in_firmware)]
    fn repair(
        &mut self,
        state: &mut State<'_, M>,
        purpose: Purpose,
        mut iterations: u32,
        budget: &mut Budget,
    ) -> Phase {
        let (is_free, remaining) =
            (purpose == Purpose::FirstPlan && !self.repair.has_had(1), self.sweeps.schedule.remaining());
        let may_go_on = match purpose {
            Purpose::FirstPlan => is_free || remaining > 0 && state.best().is_none(),
            Purpose::Search => remaining > (iterations / 8).into() && iterations < MOST_ITERATIONS_FOR_ROADS,
        };
        let mut is_mended = false;
        if self.repair.is_between_rounds() {
            state.keep_record();
        }
        if may_go_on || self.repair.is_between_rounds() {
            let known = [state.best.cost, state.annealer.record.cost];
            let progress = self.repair.step(
                &state.instance.problem(),
                &state.neighbors,
                &mut state.annealer,
                &self.remedies,
                budget,
            );
            trace::best(state.iterations, &known, state.annealer.record.cost);
            if progress == Progress::Iterated && !is_free {
                (state.iterations, iterations) = (state.iterations + 1, iterations.wrapping_add(1));
                self.sweeps.schedule.set_remaining(remaining - 1);
            }
            is_mended = progress == Progress::Mended;
            if !is_mended {
                return Phase::Repair { purpose, iterations };
            }
        }
        state.keep_record();
        let tour = &state.annealer.tour;
        let has_long_route =
            tour.routes_in_use().iter().any(|&route| tour.route(route).customers as usize > SHORT_ROUTE);
        match purpose {
            Purpose::Search => Phase::Sweeps,
            _ if is_mended && (has_long_route || !M::IS_PLAIN) && state.goal.is_best_plan() => {
                Phase::Quench { iterations: 0 }
            }
            _ => Phase::Ready,
        }
    }
}
