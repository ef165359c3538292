//! Meeting a fleet limit: doing without a route, and packing the loads into those that are left.

use crate::Problem;
use crate::arcs::Neighbors;
use crate::random::Random;
use crate::solver::anneal::Annealer;
use crate::solver::model::RouteModel;
use crate::solver::tour::{Route, Tour};

/// The most customers that one step looks at, in the route and elsewhere.
const OWN_SEEN: usize = 4;
const OTHERS_SEEN: usize = 128;
/// The share of steps that disturb a route that fits, so that the search cannot get stuck.
const SHAKE: f32 = 0.002;

/// Moves one customer of `route` into the others. If that is empty, it first becomes the lightest. Returns the
/// effort.
pub(super) fn dissolve<M: RouteModel>(
    problem: &Problem<'_>,
    neighbors: &Neighbors<'_>,
    annealer: &mut Annealer<'_, M>,
    route: &mut u32,
) -> usize {
    let tour = &mut annealer.tour;
    if tour.route(*route).customers == 0 {
        let unlocked = tour.routes_in_use().iter().filter(|&&route| !tour.has_locks(route));
        *route =
            *unlocked.max_by_key(|&&route| tour.route(route).room).expect("the locked routes fit the fleet");
    }
    let (customer, effort) = (tour.route(*route).first, 3 * tour.routes_in_use().len() + neighbors.row_len());
    tour.remove(problem, customer);
    annealer.model.leave_out(tour, customer);
    annealer.model.follow_route(problem, tour, *route, false);
    annealer.insert_outside(problem, customer, neighbors.of(customer), *route);
    effort + annealer.model.take_effort()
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
/// other customer's route, so the trouble wanders until it meets its opposite.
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

    let seen = customers.len().min(OTHERS_SEEN);
    let others = &customers[random.below((customers.len() - seen + 1) as u32) as usize..][..seen];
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
    Some(4 * routes + seen)
}
