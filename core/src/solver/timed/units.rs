//! The sizes of things in a day's routes, from which temperatures and first prices are taken.

use super::prizes::LeftOut;
use super::routes::{Facts, Routes};
use super::rulebook::MEAN_DEMAND;
use super::squeeze;
use crate::solver::search::annealer::{self, Units};

/// Windows make each move dearer than the distances between neighbours suggest. These are the factors on all
/// temperatures and on the first of a run, where no window is tight and where all are.
const HEAT_OF_WINDOWS: [[f32; 2]; 2] = [[1.4, 2.4], [1.25, 1.7]];
/// A window is tight if a route makes fewer stops than this while it is open.
const TIGHT: i64 = 5;
/// What a unit of lateness costs at first, as a multiple of the cost of driving for as long.
const FIRST_OVERRUN_PRICE: f32 = 100.0;
/// The cold iterations after the first plan, for each stop and at most for each route. An iteration takes the longer
/// the longer its routes are.
const QUENCH_PER_STOP: usize = 2;
const QUENCH_PER_ROUTE: usize = 256;

pub(super) fn measure(facts: Facts<'_>, routes: &Routes<'_>, left_out: &LeftOut<'_>, stops: &[u32]) -> Units {
    let (rules, count) = (facts.rules, routes.in_use().len());
    let sum = |of: &dyn Fn(&super::routes::Route) -> i64| {
        routes.in_use().iter().map(|&it| of(&routes[it])).sum::<i64>()
    };
    let (distance, served) = (sum(&|route| route.usage.distance), sum(&|route| route.len.into()) as usize);
    let variable_cost = sum(&|route| route.value.cost - rules.kind(route.kind).fixed_cost);
    let dearest =
        rules.kinds.iter().map(|kind| kind.per_distance + kind.per_travel_time + kind.per_duration).max();
    let cost_per = |amount: i64| match amount > 0 && variable_cost > 0 {
        true => variable_cost as f32 / amount as f32,
        false => dearest.unwrap_or(1).max(1) as f32,
    };
    let duration = sum(&|route| route.usage.duration());
    let share_within = |width: i64| {
        let hours = stops.iter().map(|&stop| &rules.visit(stop).hours);
        hours.filter(|hours| hours.close - hours.open < width).count() as f32 / stops.len().max(1) as f32
    };
    let tightness = share_within(TIGHT * duration / served.max(1) as i64);
    let heats = HEAT_OF_WINDOWS.map(|[loose, tight]| loose + tightness * (tight - loose));
    let [heat, first_heat] = if rules.has_windows { heats } else { [1.0; 2] };
    Units {
        distance: distance as f32,
        served,
        routes: count,
        cost_per_distance: cost_per(distance),
        mean_demand: MEAN_DEMAND as f32,
        overrun_price: FIRST_OVERRUN_PRICE * cost_per(sum(&|route| route.usage.travel_time)),
        // A day gains more from time spent beyond its limits than a plain problem does.
        feasible_share: 1.0 - 0.15 * libm::sqrtf(annealer::smallness(stops.len())),
        heat,
        first_heat,
        // A window of less than half a trip ties a stop to its own time, so that it cannot move with a string.
        may_contract: share_within(duration / (2 * count.max(1)) as i64) <= 0.25,
        is_reversible: rules.is_reversible(facts.problem),
        may_squeeze: match left_out.wanted as usize {
            0 => squeeze::spare_route(facts, routes).is_some(),
            // With more than half a route's stops left out, the fleet is simply too small.
            wanted => 2 * wanted * count <= served,
        },
        quench: (QUENCH_PER_STOP * stops.len()).min(QUENCH_PER_ROUTE * count) as u32,
    }
}
