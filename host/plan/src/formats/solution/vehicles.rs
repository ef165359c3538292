//! Which vehicle a route in a file belongs to.

use crate::formats::error::{Parsed, refuse};
use crate::instance::Instance;

/// A route after its vehicle's number.
pub type Numbered = (u64, Vec<u32>);

/// Puts each route at the index that its number from 1 gives. Where all vehicles are alike, the numbers do not
/// matter.
pub fn by_vehicle(numbered: Vec<Numbered>, instance: &Instance) -> Parsed<Vec<Vec<u32>>> {
    let Some(day) = instance.description().day.as_ref().filter(|day| day.fleet.len() > 1) else {
        return Ok(numbered.into_iter().map(|(_, route)| route).collect());
    };
    let unlimited = day.fleet.iter().filter(|kind| kind.count.is_none()).count();
    let vehicles = day.numbered_vehicles.len() + unlimited * instance.customers();
    let mut routes: Vec<Vec<u32>> = Vec::new();
    for (number, route) in numbered.into_iter().filter(|(_, route)| !route.is_empty()) {
        if !(1..=vehicles as u64).contains(&number) {
            refuse!(None, "route {number} has no vehicle: their numbers run from 1 to {vehicles}");
        }
        routes.resize(routes.len().max(number as usize), Vec::new());
        if !std::mem::replace(&mut routes[number as usize - 1], route).is_empty() {
            refuse!(None, "vehicle {number} has two routes");
        }
    }
    Ok(routes)
}
