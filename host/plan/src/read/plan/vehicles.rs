//! Which vehicle a route in a file belongs to.

use crate::Instance;
use crate::messages::{PlanError, Result, ensure, refuse};

/// A route after its vehicle's number.
pub type Numbered = (u64, Vec<u32>);

/// Puts each route at the index that its number from 1 gives. Where all vehicles are alike, the numbers do not
/// matter.
pub fn by_vehicle(numbered: Vec<Numbered>, instance: &Instance) -> Result<Vec<Vec<u32>>> {
    let problem = instance.problem();
    if problem.vehicles.len() == 1 {
        return Ok(numbered.into_iter().map(|(_, route)| route).collect());
    }
    let unlimited = problem.vehicles.iter().filter(|kind| kind.count.is_none()).count();
    let vehicles = problem.numbered_vehicles.len() + unlimited * instance.customers();
    let mut routes: Vec<Vec<u32>> = Vec::new();
    for (number, route) in numbered.into_iter().filter(|(_, route)| !route.is_empty()) {
        ensure!((1..=vehicles as u64).contains(&number), PlanError::NoVehicle { number, vehicles });
        routes.resize(routes.len().max(number as usize), Vec::new());
        if !std::mem::replace(&mut routes[number as usize - 1], route).is_empty() {
            refuse!(PlanError::TwoRoutes { number });
        }
    }
    Ok(routes)
}
