//! What it is worth to join two routes, or parts of them.

use super::Timed;
use super::ledger::Slot;
use super::records::Usage;
use crate::Problem;
use crate::problem::DEPOT;
use crate::solver::model::{Prices, Trade};
use crate::solver::tour::{ArcCosts, NO_ROUTE, Tour};

/// Savings must fit beside an index in one word.
const MOST_SAVING: i64 = (1 << 39) - 1;
/// Time spent waiting is lost to other stops, so it counts against a saving.
const WAITING_WEIGHT: f32 = 0.2;
/// Most of an excess will be mended by the ruin that follows, so only this share of its price counts against a trade.
const OVERLOAD_WEIGHT: f64 = 0.1;
const LATENESS_WEIGHT: f64 = 0.1;

impl Timed<'_> {
    /// The usage of one route followed by another of its class. With pickups the load is an upper bound.
    fn joined(&self, problem: &Problem<'_>, [first, second]: [u32; 2], from: u32, to: u32) -> Usage {
        let (rules, ledger) = (&self.rules, &self.ledger);
        let (own, other) = (ledger.account(first), &ledger.account(second).usage);
        let (kind, link) = (rules.kind(own.kind), rules.leg(problem, from, to));
        let mut usage = Usage {
            distance: own.usage.distance + other.distance,
            travel_time: own.usage.travel_time + other.travel_time,
            load: core::array::from_fn(|load| own.usage.load[load] + other.load[load]),
            skills: own.usage.skills | other.skills,
            stops: own.usage.stops + other.stops,
            missing_roads: own.usage.missing_roads + other.missing_roads,
            ..own.usage
        };
        usage.drop_leg(rules.leg(problem, from, kind.end));
        usage.drop_leg(rules.leg(problem, kind.start, to));
        usage.add_leg(link);
        if rules.minds_time {
            usage.set_times(
                &ledger
                    .slot(from as usize)
                    .before
                    .then(link.time, &ledger.slot(ledger.gap(second, DEPOT)).after),
            );
        }
        usage
    }

    pub(super) fn saving_of(
        &self,
        problem: &Problem<'_>,
        tour: &Tour<'_>,
        from: u32,
        to: u32,
    ) -> Option<u64> {
        let (rules, routes) = (&self.rules, [from, to].map(|stop| tour.stop(stop).route));
        if routes.contains(&NO_ROUTE) {
            return None;
        }
        let [first, second] = routes.map(|route| self.ledger.account(route));
        let apart = first.value + second.value;
        let is_one_class = rules.kind(first.kind).class == rules.kind(second.kind).class;
        let mut best = None;
        for own in [first.kind, second.kind].into_iter().take(if is_one_class { 1 } else { 2 }) {
            let usage = if is_one_class {
                self.joined(problem, routes, from, to)
            } else {
                rules.walk(
                    problem,
                    rules.kind(own),
                    tour.customers_of(routes[0]).chain(tour.customers_of(routes[1])),
                )
            };
            let waiting = |usage: &Usage| usage.duration - usage.travel_time;
            let waits = if rules.minds_time {
                waiting(&usage) - waiting(&first.usage) - waiting(&second.usage)
            } else {
                0
            };
            for (_, kind) in rules.classmates(own).chain([(own, rules.kind(own))]) {
                let value = rules.judge(kind, &usage);
                // A stop that no road joins to a depot gains from any join that does not add to its trouble.
                let is_mending = value.overtime < apart.overtime && usage.lateness == 0;
                if kind.count > 0
                    && value.overload == 0
                    && (value.overtime == 0 || is_mending)
                    && value.cost <= apart.cost
                {
                    let lost = WAITING_WEIGHT * waits.max(0) as f32 / rules.pace() * kind.per_distance as f32;
                    best =
                        best.max(Some((apart.cost - value.cost - lost as i64).clamp(0, MOST_SAVING) as u64));
                }
            }
        }
        best
    }

    #[inline]
    pub(super) fn trade_price(
        &self,
        costs: impl ArcCosts,
        tour: &Tour<'_>,
        prices: &Prices,
        trade: &Trade,
    ) -> f64 {
        let (rules, ledger) = (&self.rules, &self.ledger);
        let [own, other] = trade.routes.map(|route| ledger.account(route));
        let excess = (own.usage.load[0] + trade.load - rules.kind(own.kind).capacity[0])
            .max(other.usage.load[0] - trade.load - rules.kind(other.kind).capacity[0]);
        let mut price = OVERLOAD_WEIGHT * prices.overload.exactly(rules.weigh(0, excess));
        if rules.minds_time {
            // Each route is cut at one gap, and goes on with what follows the other's gap.
            let cuts = [0, 1].map(|side| {
                let (route, stays) = (trade.routes[side], trade.stays[side]);
                let previous = match (trade.forwards, stays) {
                    (true, _) => stays,
                    (false, DEPOT) => tour.route(route).last,
                    (false, _) => tour.stop(stays).previous,
                };
                let start = rules.kind(ledger.account(route).kind).start;
                (if previous == DEPOT { start } else { previous }, ledger.slot(ledger.gap(route, previous)))
            });
            let lateness = |(from, head): (u32, &Slot), (_, tail): (u32, &Slot)| {
                head.before.then(rules.leg(costs, from, tail.to).time, &tail.after).lateness
            };
            let later = lateness(cuts[0], cuts[1]) + lateness(cuts[1], cuts[0])
                - own.usage.lateness
                - other.usage.lateness;
            price += LATENESS_WEIGHT * prices.overtime.exactly(later);
        }
        price
    }
}
