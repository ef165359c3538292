//! Meeting a fleet limit: doing without a route, and packing the loads into those that are left.

use super::placement;
use super::tour::{Route, Tour};
use crate::Problem;
use crate::random::{Random, some_of};
use crate::solver::search::prices::Prices;
use crate::solver::search::task::Task;

/// The most customers that one step looks at, in the route and elsewhere.
const OWN_SEEN: usize = 4;
const OTHERS_SEEN: usize = 128;
/// The share of steps that disturb a route that fits, so that the search cannot get stuck.
const SHAKE: f32 = 0.002;

/// Moves one customer of `route` into the others. If that is empty, it first becomes the lightest. Returns the
/// effort.
pub(super) fn dissolve(task: &Task<'_>, tour: &mut Tour<'_>, prices: &Prices, route: &mut u32) -> usize {
    if tour.route(*route).customers == 0 {
        let unlocked =
            tour.routes_in_use().iter().filter(|&&route| !tour.is_fastened(tour.route(route).first));
        *route =
            *unlocked.max_by_key(|&&route| tour.route(route).room).expect("the locked routes fit the fleet");
    }
    let (problem, customer) = (&task.problem(), tour.route(*route).first);
    tour.remove(problem, customer);
    placement::insert(problem, tour, prices, customer, task.neighbors.of(customer), *route);
    3 * tour.routes_in_use().len() + task.neighbors.row_len()
}

fn exchange(problem: &Problem<'_>, tour: &mut Tour<'_>, one: u32, other: u32) {
    if tour.stop(one).route != tour.stop(other).route && !tour.is_fastened(one) && !tour.is_fastened(other) {
        let gaps = [tour.remove(problem, one), tour.remove(problem, other)];
        tour.insert_after(problem, gaps[0].route, gaps[0].previous, other);
        tour.insert_after(problem, gaps[1].route, gaps[1].previous, one);
    }
}

/// One step of packing a fleet that has next to no room to spare, wherever the customers are. Returns the effort, or
/// `None` if no route is overloaded.
///
/// A route is *loose* if it is overloaded or has more than its share of the spare room. Customers change places at
/// random among the loose routes, until one exchange with any customer makes such a route fit. That may loosen the
/// other customer's route. So an overload moves from route to route until it reaches one with room.
pub(super) fn pack(
    problem: &Problem<'_>,
    tour: &mut Tour<'_>,
    customers: &[u32],
    random: &mut Random,
) -> Option<usize> {
    if tour.totals.overload == 0 {
        return None;
    }
    let routes = tour.routes_in_use().len();
    let spare: i64 = tour.routes_in_use().iter().map(|&route| tour.route(route).room).sum();
    let share = u64::from((spare as f32 / routes as f32) as u32);
    let is_loose = |route: &Route| route.room as u64 > share;
    let route = tour.any_route(random, &is_loose)?;

    let shakes_any = random.unit() < SHAKE;
    if let Some(other) = tour.any_route(random, &|other| shakes_any || is_loose(other)) {
        let (one, other) = (tour.any_customer(route, random), tour.any_customer(other, random));
        let (from, to) = (tour.route(route), *tour.stop(other));
        let is_surplus =
            (from.room + i64::from(tour.stop(one).demand / 2)) < 0 && tour.route(to.route).room > 0;
        if is_surplus && !tour.is_fastened(one) && !tour.is_fastened(other) {
            tour.remove(problem, one);
            tour.insert_after(problem, to.route, other, one);
        } else {
            exchange(problem, tour, one, other);
        }
    }
    if !is_loose(tour.route(route)) {
        return Some(4 * routes);
    }

    let others = some_of(customers, OTHERS_SEEN, random.bits());
    let (mut own, mut best) = (tour.any_customer(route, random), (0, 0, 0));
    for _ in 0..OWN_SEEN.min(tour.route(route).customers as usize) {
        let room = tour.route(route).room + i64::from(tour.stop(own).demand);
        for &other in others {
            let stop = tour.stop(other);
            if (room - i64::from(stop.demand)) as u64 <= share && stop.route != route {
                // Best of all is to loosen no other route.
                let merit = u32::from(is_loose(tour.route(stop.route))) << 31 | random.bits() >> 1 | 1;
                best = best.max((merit, own, other));
            }
        }
        own = if own == tour.route(route).last { tour.route(route).first } else { tour.stop(own).next };
    }
    if best.0 > 0 {
        exchange(problem, tour, best.1, best.2);
    }
    Some(4 * routes + others.len())
}
