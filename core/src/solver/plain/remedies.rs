//! The ways to mend plain routes that annealing could not.

use super::tour::{NO_ROUTE, Tour};
use super::{fleet, roads};
use crate::effort::Budget;
use crate::solver::search::annealer::Annealer;
use crate::solver::search::model::Outcome;
use crate::solver::search::task::Task;

/// So many steps of packing or connecting count as one iteration.
const STEPS: u32 = 4;

#[derive(Clone, Copy)]
pub(crate) enum Remedy {
    /// Emptying this route into the others, and then more of them, until the fleet limit holds.
    Dissolve(u32),
    /// Packing the loads into a fleet that has next to no room to spare.
    Pack,
    /// Cutting the routes at their missing roads, from this customer of the list on, and then connecting the pieces.
    Cut(usize),
    Connect,
}

impl Default for Remedy {
    fn default() -> Self {
        Self::Dissolve(NO_ROUTE)
    }
}

pub(super) fn apply(
    remedy: &mut Remedy,
    task: &Task<'_>,
    tour: &mut Tour<'_>,
    Annealer { prices, random, .. }: &mut Annealer<'_>,
    budget: &mut Budget,
) -> Outcome {
    let (problem, customers) = (&task.problem(), task.customers());
    let step = match remedy {
        Remedy::Dissolve(_) if tour.routes_in_use().len() <= tour.max_routes as usize => {
            return Outcome::Finished;
        }
        Remedy::Dissolve(route) => {
            budget.spend(fleet::dissolve(task, tour, prices, route));
            return Outcome::Prepared;
        }
        &mut Remedy::Cut(next) => {
            *remedy = customers.get(next).map_or(Remedy::Connect, |&customer| {
                budget.spend(roads::cut(problem, tour, customer));
                Remedy::Cut(next + 1)
            });
            return Outcome::Prepared;
        }
        Remedy::Pack => fleet::pack,
        Remedy::Connect => roads::connect,
    };
    for _ in 0..STEPS {
        let Some(effort) = step(problem, tour, customers, random) else { return Outcome::Finished };
        budget.spend(effort);
    }
    Outcome::Iterated
}
