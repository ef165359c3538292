//! Cold iterations in place of the first descent, where that would take too long on long routes or the model
//! has none.

use crate::Problem;
use crate::arcs::Neighbors;
use crate::effort::Budget;
use crate::solver::anneal::schedule::PERIOD;
use crate::solver::anneal::{Annealer, Batch, window};
use crate::solver::model::RouteModel;

const ITERATIONS_PER_CUSTOMER: u32 = 2;
/// On a day, an iteration takes the longer the longer its routes are.
const MOST_ITERATIONS_PER_ROUTE: u32 = 256;
const TEMPERATURE: f32 = 0.05;
const PACE_OF_PRICES: f32 = 0.1;

/// Runs at most one period after `done` iterations. Returns how many are done then, or `None` if all were.
pub(crate) fn advance<M: RouteModel>(
    problem: &Problem<'_>,
    neighbors: &Neighbors<'_>,
    annealer: &mut Annealer<'_, M>,
    done: u32,
    budget: &mut Budget,
) -> Option<u32> {
    let customers = neighbors.members();
    let mut iterations = ITERATIONS_PER_CUSTOMER * customers.len() as u32;
    if !M::IS_PLAIN {
        iterations = iterations
            .min(MOST_ITERATIONS_PER_ROUTE.saturating_mul(annealer.tour.routes_in_use().len() as u32));
    }
    // It ends only with a period, wherever the steps have paused.
    if done.is_multiple_of(PERIOD) && done >= iterations {
        return None;
    }
    annealer.temperature = TEMPERATURE;
    let visits = (done - done % PERIOD) * (window::ITERATIONS_PER_VISIT / ITERATIONS_PER_CUSTOMER);
    let batch = Batch {
        seeds: window::seeds(customers, visits),
        iterations: PERIOD - done % PERIOD,
        customers: customers.len(),
    };
    let done = done + annealer.iterate(problem, neighbors, batch, budget);
    if done.is_multiple_of(PERIOD) {
        annealer.adapt_prices(customers.len(), PACE_OF_PRICES);
    }
    Some(done)
}
