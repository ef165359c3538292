//! Mending working routes that do not fit the fleet, break a limit, or take missing roads.
//!
//! Annealing mends most routes, and keeps them short. When it stalls, the model may try a remedy that cares for nothing
//! but the fault. That ends a *round*. Each round is more patient than the last.

use super::annealer::Aim;
use super::model::{Batch, Model, Outcome};
use super::schedule::PERIOD;
use super::state::State;
use crate::effort::Budget;

/// In the first round, annealing has stalled after so many iterations without progress, plus a quarter of an iteration
/// for each customer.
const PATIENCE: u32 = 2048;
/// A fault must fall below this share of the least so far to count as progress.
const PROGRESS: f32 = 0.97;
const TEMPERATURE: f32 = 0.2;
const PACE_OF_PRICES: f32 = 0.3;

#[derive(Clone, Copy)]
enum Turn<R> {
    /// The model's default remedy.
    Begin(R),
    Anneal,
    Remedy(R),
}

pub(super) struct Repair<M: Model> {
    turn: Turn<M::Remedy>,
    /// The rounds that have ended.
    rounds: u32,
    /// The iterations of this turn, and their number when it last made progress.
    iterations: u32,
    progressed_at: u32,
    least_fault: f32,
}

/// What came of one piece of work.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Progress {
    Prepared,
    Iterated,
    Mended,
}

impl<M: Model> Repair<M> {
    pub fn new() -> Self {
        let turn = Turn::Begin(M::Remedy::default());
        Self { turn, rounds: 0, iterations: 0, progressed_at: 0, least_fault: f32::MAX }
    }

    /// Begins the current round again, for other working routes.
    pub fn restart(&mut self) {
        *self = Self { rounds: self.rounds, ..Self::new() };
    }

    /// Whether so many rounds have ended, and the routes that the last of them left have been judged.
    pub fn has_had(&self, rounds: u32) -> bool {
        self.rounds >= rounds && !self.is_between_rounds()
    }

    /// Whether the next step may start the annealer's record afresh.
    pub fn is_between_rounds(&self) -> bool {
        matches!(self.turn, Turn::Begin(_))
    }

    /// Whether annealing has not stalled yet. A remedy may leave the routes much longer.
    pub fn is_gentle(&self) -> bool {
        self.rounds == 0 && !matches!(self.turn, Turn::Remedy(_))
    }

    /// Does one piece of work. Feasible routes go into the annealer's record.
    pub fn step(&mut self, state: &mut State<'_, M>, budget: &mut Budget) -> Progress {
        let State { task, model, annealer, .. } = state;
        let (Turn::Begin(remedy) | Turn::Remedy(remedy)) = &mut self.turn else {
            let batch = Batch { seeds: task.customers(), iterations: 1, customers: task.customers().len() };
            model.iterate(task, annealer, batch, budget);
            return self.review(state, budget);
        };
        match model.apply_remedy(remedy, task, annealer, budget) {
            Outcome::Prepared => Progress::Prepared,
            Outcome::Iterated => self.review(state, budget),
            Outcome::Finished if self.is_between_rounds() => self.begin_annealing(state, budget),
            Outcome::Finished => {
                self.end_round();
                Progress::Prepared
            }
        }
    }

    fn begin_annealing(&mut self, state: &mut State<'_, M>, budget: &mut Budget) -> Progress {
        budget.spend(8 * state.task.customers().len());
        state.calibrate();
        state.restart_record();
        (state.annealer.aim, state.annealer.temperature) = (Aim::Feasibility, TEMPERATURE);
        self.turn = Turn::Anneal;
        let is_sound = state.model.totals().is_feasible() && state.model.missing_roads(&state.task) == 0;
        if is_sound { Progress::Mended } else { Progress::Prepared }
    }

    fn end_round(&mut self) {
        self.rounds = self.rounds.saturating_add(1);
        self.restart();
    }

    /// Counts an iteration, and ends the turn if it has stalled.
    fn review(&mut self, state: &mut State<'_, M>, budget: &mut Budget) -> Progress {
        let State { task, model, annealer, .. } = state;
        let (totals, anneals) = (model.totals(), matches!(self.turn, Turn::Anneal));
        let customers = task.customers().len() as u32;
        self.iterations += 1;
        if anneals && self.iterations.is_multiple_of(PERIOD) {
            annealer.adapt_prices(PACE_OF_PRICES);
        }
        // Counting the missing roads takes a pass over the customers, so it is done only now and then.
        if task.problem().lacks_roads {
            if !self.iterations.is_multiple_of(PERIOD + customers / 16) {
                return Progress::Iterated;
            }
            budget.spend(customers as usize);
        }
        let missing = model.missing_roads(task);
        if anneals && totals.is_feasible() && missing == 0 {
            return Progress::Mended;
        }
        let fault = if missing > 0 { missing as i64 } else { totals.overload + totals.overrun } as f32;
        if fault < PROGRESS * self.least_fault {
            (self.least_fault, self.progressed_at) = (fault, self.iterations);
        }
        let doublings = if anneals { self.rounds.min(3) } else { 2 * self.rounds.min(5) };
        if self.iterations - self.progressed_at > (PATIENCE + customers / 4) << doublings {
            match anneals.then(|| model.choose_remedy(task, self.rounds)).flatten() {
                Some(remedy) => {
                    *self = Self { turn: Turn::Remedy(remedy), rounds: self.rounds, ..Self::new() }
                }
                None => self.end_round(),
            }
        }
        Progress::Iterated
    }
}
