//! The order of the phases: set-up, first routes, repairs, a descent, annealing, and a last descent.

use core::mem::{replace, take};

use super::course::Course;
use super::model::{Batch, Model};
use super::repair::{Progress, Repair};
use super::schedule::PERIOD;
use super::state::State;
use super::strings;
use super::sweeps::{Stage, Sweeps};
use super::task::SetUp;
use crate::effort::{Budget, Paused};
use crate::solver::infeasible::Infeasible;
use crate::trace;

/// After so many iterations a missing road is taken to be unavoidable, until the next search.
const MOST_ITERATIONS_FOR_ROADS: u32 = 1 << 21;
const QUENCH_TEMPERATURE: f32 = 0.05;
const QUENCH_PACE_OF_PRICES: f32 = 0.1;

#[derive(Clone, Copy)]
enum Phase {
    Begin,
    Build {
        is_new: bool,
    },
    /// The best plan is to be loaded, and mended if it takes missing roads.
    Inspect(Purpose),
    Repair {
        purpose: Purpose,
        iterations: u32,
    },
    /// Cold iterations improve the first plan, where a descent would take too long or the model has none.
    Quench {
        done: u32,
        wanted: u32,
    },
    /// The best plan, if there is one, is being made locally optimal.
    Polish {
        is_new: bool,
    },
    /// Out of iterations, until the caller gives more.
    Idle,
    Sweeps,
    Infeasible(Infeasible),
}

const POLISH: Phase = Phase::Polish { is_new: true };

/// What a repair is for.
#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    /// Its first round takes none of the caller's iterations. Later ones take all of them while there is no plan.
    FirstPlan,
    /// There is a plan, but it may take missing roads. Most of the iterations may go into doing without them.
    Search,
}

pub(crate) struct Phases<'m, M: Model> {
    phase: Phase,
    repair: Repair<M>,
    pub(super) sweeps: Sweeps<'m, M>,
}

impl<'m, M: Model> Phases<'m, M> {
    pub(super) fn new(sweeps: Sweeps<'m, M>) -> Self {
        Self { phase: Phase::Begin, repair: Repair::new(), sweeps }
    }

    pub fn infeasibility(&self) -> Option<Infeasible> {
        if let Phase::Infeasible(proof) = self.phase { Some(proof) } else { None }
    }

    /// Does only the set-up, for a solver that will be given its start.
    #[cfg(feature = "std")]
    pub(super) fn get_ready(&mut self, state: &mut State<'m, M>, budget: &mut Budget) -> Result<(), Paused> {
        if matches!(self.phase, Phase::Begin) {
            state.task.forget_set_up();
            self.phase = Phase::Idle;
        }
        // The teammate that looks for the first plan finds the same proof, if there is one.
        set_up(state, budget).map(drop)
    }

    /// Begins again, because a problem without a plan has changed.
    pub(super) fn start_over(&mut self) {
        self.phase = Phase::Begin;
    }

    /// Begins again from a best plan that the caller has given.
    pub(super) fn start_from_best(&mut self, state: &mut State<'m, M>) {
        self.sweeps.leave_coarse_view(state);
        if matches!(self.phase, Phase::Begin) {
            state.task.forget_set_up();
        }
        state.changed.fill(0);
        (self.sweeps.course, self.sweeps.stage) = (Course::new(), Stage::Choose);
        (self.repair, self.phase) = (Repair::new(), Phase::Inspect(Purpose::FirstPlan));
    }

    /// Goes on after a change to the best plan.
    pub(super) fn resume(&mut self, state: &State<'_, M>) {
        self.phase = if self.sweeps.stage != Stage::Choose {
            Phase::Sweeps
        } else if state.task.problem().lacks_roads {
            self.repair = Repair::new();
            Phase::Inspect(Purpose::FirstPlan)
        } else {
            POLISH
        };
    }

    pub(super) fn advance(&mut self, state: &mut State<'m, M>, budget: &mut Budget) -> Result<(), Paused> {
        loop {
            match self.phase {
                Phase::Idle if self.sweeps.schedule.remaining() == 0 => return Ok(()),
                Phase::Infeasible(_) => return Ok(()),
                Phase::Begin => {}
                _ if let Some(proof) = set_up(state, budget)? => self.phase = Phase::Infeasible(proof),
                _ => {}
            }
            budget.check()?;
            let State { task, model, annealer, best, scratch, .. } = state;
            // Some phases take a pass or two over all customers without a pause.
            let one_pass = 4 * task.instance.nodes();
            self.phase = match self.phase {
                Phase::Begin => {
                    budget.spend(one_pass);
                    task.forget_set_up();
                    model.refute(task).map_or(Phase::Build { is_new: true }, Phase::Infeasible)
                }
                Phase::Build { ref mut is_new } => {
                    let proof = model.build(task, scratch, best.words, take(is_new), budget)?;
                    self.repair = Repair::new();
                    proof.map_or_else(
                        || {
                            state.calibrate();
                            Phase::Repair { purpose: Purpose::FirstPlan, iterations: 0 }
                        },
                        Phase::Infeasible,
                    )
                }
                Phase::Inspect(purpose) => {
                    budget.spend(one_pass);
                    state.load_best();
                    self.repair.restart();
                    Phase::Repair { purpose, iterations: 0 }
                }
                Phase::Repair { purpose, iterations } => self.repair(state, purpose, iterations, budget),
                Phase::Quench { done, wanted } => quench(state, done, wanted, budget),
                Phase::Polish { ref mut is_new } if best.cost.is_some() && state.preparation.is_none() => {
                    let before = best.cost;
                    model.polish(task, best, annealer.scale, take(is_new), budget)?;
                    trace::best(state.iterations, &[before], best.cost);
                    Phase::Idle
                }
                Phase::Polish { .. } => Phase::Idle,
                Phase::Idle if best.cost.is_none() => {
                    Phase::Repair { purpose: Purpose::FirstPlan, iterations: 0 }
                }
                Phase::Idle => {
                    self.sweeps.is_calibrated = false;
                    if task.problem().lacks_roads { Phase::Inspect(Purpose::Search) } else { Phase::Sweeps }
                }
                Phase::Sweeps if self.sweeps.advance(state, budget)? => Phase::Sweeps,
                Phase::Sweeps => POLISH,
                proof @ Phase::Infeasible(_) => proof,
            };
        }
    }

    fn repair(
        &mut self,
        state: &mut State<'m, M>,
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
            let progress = self.repair.step(state, budget);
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
        match purpose {
            Purpose::Search => Phase::Sweeps,
            _ if is_mended && state.preparation.is_none() => {
                Phase::Quench { done: 0, wanted: state.model.units(&state.task).quench }
            }
            _ => POLISH,
        }
    }
}

/// Builds the lists of neighbours and sets the model up, unless that is done.
fn set_up(state: &mut State<'_, impl Model>, budget: &mut Budget) -> Result<Option<Infeasible>, Paused> {
    let State { task, model, .. } = state;
    task.neighbors.build(&task.instance.problem(), budget)?;
    if task.set_up == SetUp::Done {
        return Ok(None);
    }
    let is_new = replace(&mut task.set_up, SetUp::UnderWay) == SetUp::Due;
    model.set_up(task, is_new, budget).inspect(|_| task.set_up = SetUp::Done)
}

/// Runs at most one period. The quench ends only with a whole period, so that pauses make no difference.
fn quench(state: &mut State<'_, impl Model>, done: u32, wanted: u32, budget: &mut Budget) -> Phase {
    if done.is_multiple_of(PERIOD) && done >= wanted {
        state.keep_record();
        return POLISH;
    }
    let State { task, model, annealer, .. } = state;
    let customers = task.customers();
    annealer.temperature = QUENCH_TEMPERATURE;
    // The window of seeds passes over all customers once.
    let all_visits = u64::from(strings::ITERATIONS_PER_VISIT) * customers.len() as u64;
    let visits = u64::from(done - done % PERIOD) * all_visits / u64::from(wanted);
    let seeds = strings::seeds(customers, visits as u32);
    let batch = Batch { seeds, iterations: PERIOD - done % PERIOD, customers: customers.len() };
    let done = done + model.iterate(task, annealer, batch, budget);
    if done.is_multiple_of(PERIOD) {
        annealer.adapt_prices(QUENCH_PACE_OF_PRICES);
    }
    Phase::Quench { done, wanted }
}
