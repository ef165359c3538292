//! Cold iterations in place of the first descent, where that would take too long on long routes or the model has none.

use crate::Problem;
use crate::arcs::Neighbors;
use crate::effort::Budget;
use crate::solver::anneal::schedule::PERIOD;
use crate::solver::anneal::{Annealer, Batch, window};
use crate::solver::model::RouteModel;

const ITERATIONS_PER_CUSTOMER: u32 = 2;
const TEMPERATURE: f32 = 0.05;
const PACE_OF_PRICES: f32 = 0.1;

/// Runs at most one period after `done` iterations. Returns how many are done then, or `None` if all were.
pub(crate) fn advance(
    problem: &Problem<'_>,
    neighbors: &Neighbors<'_>,
    annealer: &mut Annealer<'_, impl RouteModel>,
    done: u32,
    budget: &mut Budget,
) -> Option<u32> {
    let customers = neighbors.members();
    // It ends only with a period, wherever the steps have paused.
    if done - done % PERIOD >= ITERATIONS_PER_CUSTOMER * customers.len() as u32 {
        return None;
    }
    annealer.temperature = TEMPERATURE;
    let visits = (done - done % PERIOD) * (window::ITERATIONS_PER_VISIT / ITERATIONS_PER_CUSTOMER);
    let batch = Batch { seeds: window::seeds(customers, visits), iterations: PERIOD - done % PERIOD };
    let done = done + annealer.iterate(problem, neighbors, batch, budget);
    if done.is_multiple_of(PERIOD) {
        annealer.adapt_prices(customers.len(), PACE_OF_PRICES);
    }
    Some(done)
}
