//! One solver's turn in a common annealing run.
//!
//! Its tour holds only the routes that it was dealt. All other customers are in no route, and an iteration passes
//! over such customers anyway. So turns on different routes never conflict.

use crate::effort::Budget;
use crate::solver::anneal::schedule::{self, PERIOD, Run};
use crate::solver::anneal::{Batch, window};
use crate::solver::model::RouteModel;
use crate::solver::state::State;

/// Is shown each route's kind of vehicle and its stops.
pub type Visitor<'v> = &'v mut dyn FnMut(u32, &mut dyn Iterator<Item = u32>);

/// What a solver is dealt for one turn.
pub struct Hand<'h> {
    /// Each with its kind of vehicle.
    pub routes: &'h mut dyn Iterator<Item = (u32, &'h [u32])>,
    /// In ascending order: those of the routes, and some that are left out. There is at least one.
    pub customers: &'h [u32],
    /// How many vehicles of each kind it may use. Afterwards the numbers mean nothing.
    pub fleet: &'h mut [u32],
    /// The iterations of the whole run for each customer.
    pub iterations_per_customer: f32,
    /// The turn ends after these at the latest.
    pub most_iterations: u64,
}

pub(super) fn take<M: RouteModel>(
    state: &mut State<'_, M>,
    Hand { routes, customers, fleet, iterations_per_customer, most_iterations }: Hand<'_>,
    progress: &mut dyn FnMut(u64) -> Option<f64>,
) -> u64 {
    let State { instance, neighbors, annealer, iterations, .. } = state;
    let (problem, began) = (&instance.problem(), *iterations);
    annealer.tour.clear(problem);
    for (kind, stops) in routes {
        annealer.tour.set_vehicle(annealer.tour.empty_route(), kind);
        annealer.tour.push_route(problem, stops.iter().copied());
    }
    annealer.tour.max_routes = fleet.iter().fold(0, |sum: usize, &count| sum.saturating_add(count as usize));
    for (count, share) in annealer.model.vehicle_counts().zip(&mut *fleet) {
        (*count, *share) = ((*count).min(*share), *count);
    }
    annealer.follow_all(problem, customers);
    annealer.desperate = false;
    annealer.splits = M::SPLITS;
    annealer.restart_record();

    let run = Run::whole(0.0, 1.0, iterations_per_customer);
    let pace = schedule::pace_of_prices(iterations_per_customer * customers.len() as f32);
    while *iterations - began < most_iterations
        && let Some(progress) = progress(*iterations - began)
    {
        annealer.temperature = run.temperature(progress, annealer.extra_heat);
        let seeds = window::seeds(customers, *iterations as u32);
        let left = most_iterations - (*iterations - began);
        let batch = Batch { seeds, iterations: left.min(PERIOD.into()) as u32, customers: customers.len() };
        *iterations += u64::from(annealer.iterate(problem, neighbors, batch, &mut Budget::new(u64::MAX)));
        annealer.adapt_prices(customers.len(), pace);
    }
    annealer.model.vehicle_counts().zip(fleet).for_each(|(count, whole)| *count = *whole);
    *iterations - began
}
