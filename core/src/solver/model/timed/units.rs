//! The sizes of things in a day's tour, from which temperatures and first prices are taken.

use super::Timed;
use super::rules::MEAN_DEMAND;
use crate::solver::model::Units;
use crate::solver::tour::Tour;

/// Windows make each move dearer than the distances between neighbours suggest.
const HEAT_OF_WINDOWS: f32 = 3.0;
/// What a unit of lateness costs at first, in costs of driving for as long.
const FIRST_OVERTIME_PRICE: f32 = 50.0;

impl Timed<'_> {
    pub(super) fn measure(&self, tour: &Tour<'_>, customers: &[u32]) -> Units {
        let (mut distance, mut time, mut variable_cost, mut served) = (0, 0, 0, 0);
        for &route in tour.routes_in_use() {
            let account = self.ledger.account(route);
            (distance, time) = (distance + account.usage.distance, time + account.usage.travel_time);
            variable_cost += account.value.cost - self.rules.kind(account.kind).fixed_cost;
            served += tour.route(route).customers as usize;
        }
        let routes = tour.routes_in_use();
        let half_a_trip = routes.iter().map(|&route| self.ledger.account(route).usage.duration).sum::<i64>()
            / (2 * routes.len().max(1)) as i64;
        let spans = customers.iter().map(|&stop| &self.rules.visit(stop).span);
        let narrow = spans.filter(|span| span.latest - span.earliest < half_a_trip).count();
        let dearest = self
            .rules
            .kinds
            .iter()
            .map(|kind| kind.per_distance + kind.per_travel_time + kind.per_duration)
            .max();
        let per = |amount: i64| {
            if amount > 0 && variable_cost > 0 {
                variable_cost as f32 / amount as f32
            } else {
                dearest.unwrap_or(1).max(1) as f32
            }
        };
        Units {
            cost_per_distance: per(distance),
            distance: distance as f32,
            served,
            may_contract: 4 * narrow <= served,
            mean_demand: MEAN_DEMAND as f32,
            overtime_price: FIRST_OVERTIME_PRICE * per(time),
            heat: if self.rules.has_windows { HEAT_OF_WINDOWS } else { 1.0 },
        }
    }
}
