//! Dealing routes and vehicles out to the threads that share an annealing run.

use rand_core::Rng;

use super::model::{Model, Route};

/// A stop that is left out is dealt out like a route of its own, with this kind of vehicle.
pub const LEFT_OUT: u32 = u32::MAX;

/// Cuts the routes into groups of about equal size, again and again between two that lie far apart.
pub fn divide(
    model: &Model<'_>,
    mut routes: Vec<Route>,
    regions: usize,
    random: &mut impl Rng,
    groups: &mut Vec<Vec<Route>>,
) {
    if regions == 1 || routes.len() < 2 {
        return groups.push(routes);
    }
    let distance = |from: u32, route: &[u32]| -> i64 {
        [1, 2, 3]
            .iter()
            .map(|quarter| i64::from(model.distance(from, route[quarter * route.len() / 4])))
            .sum()
    };
    let mut any = || {
        let route = &routes[random.next_u32() as usize % routes.len()].stops;
        route[route.len() / 2]
    };
    let here = any();
    let there =
        [any(), any(), any()].into_iter().max_by_key(|&other| model.distance(here, other)).unwrap_or(here);
    routes.sort_by_cached_key(|route| distance(here, &route.stops) - distance(there, &route.stops));
    let near_regions = regions / 2;
    let mut wanted = routes.iter().map(|route| route.stops.len()).sum::<usize>() * near_regions / regions;
    let near = routes.iter().take_while(|route| {
        let fits = route.stops.len() / 2 < wanted;
        wanted = wanted.saturating_sub(route.stops.len());
        fits
    });
    let far = routes.split_off(near.count().clamp(1, routes.len() - 1));
    divide(model, routes, near_regions, random, groups);
    divide(model, far, regions - near_regions, random, groups);
}

/// Each group has the vehicles of its routes, and an equal share of those that are spare. `turn` decides which
/// groups get the odd ones.
pub fn fleets(model: &Model<'_>, groups: &[Vec<Route>], turn: usize) -> Vec<Vec<u32>> {
    let whole = model.fleet();
    let mut fleets = vec![vec![0; whole.len()]; groups.len()];
    for (fleet, group) in fleets.iter_mut().zip(groups) {
        group.iter().filter(|route| route.kind != LEFT_OUT).for_each(|route| fleet[route.kind as usize] += 1);
    }
    for (kind, count) in whole.into_iter().enumerate() {
        let spare = count.map(|count| count - fleets.iter().map(|fleet| fleet[kind]).sum::<u32>());
        for (index, fleet) in fleets.iter_mut().enumerate() {
            let odd = ((index + kind + turn) % groups.len()) as u64;
            let share = |spare| ((u64::from(spare) + odd) / groups.len() as u64) as u32;
            fleet[kind] = spare.map_or(u32::MAX, |spare| fleet[kind] + share(spare));
        }
    }
    fleets
}
