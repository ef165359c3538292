//! Leaving stops out.
//!
//! An ordinary prize is one more offer for a stop. A *precious* one, such as that of a required stop in a
//! partial plan, would buy any excess. So while all precious stops are served, they count as required. Once one
//! is left out the search is *strict*, and allows no excess at all.

use super::Timed;
use crate::problem::DEPOT;
use crate::solver::model::Prices;
use crate::solver::tour::{ArcCosts, Cutter, NO_ROUTE, Tour};
use crate::{Problem, bits};

/// No single stop pays for a new route, or for closing one. So this share of iterations overrates the prizes,
/// by up to this factor, and this share takes out a whole route.
const INFLATED: f32 = 0.05;
const MOST_INFLATION: f32 = 20.0;
const DROPPED_ROUTES: f32 = 0.002;
/// A hot route is longer than it will be, and may not seem to pay. So no route is dropped above the first
/// temperature, and above the second the prizes are overrated by this share for each degree.
const COOL: f32 = 0.15;
const FAIR: f32 = 0.1;
const GENEROSITY: f32 = 0.45;
/// How many left-out stops a ruin takes up, with true prizes and with inflated ones.
const CALLED_BACK: usize = 6;
const CALLED_BACK_INFLATED: usize = 20;

/// The stops that are left out.
#[derive(Clone, Copy, Default, PartialEq, Debug)]
pub(super) struct LeftOut {
    pub prizes: i64,
    /// Those that are precious and might be served.
    pub precious: i32,
}

impl Timed<'_> {
    /// Counts a stop in, or with -1 out.
    #[inline]
    pub(super) fn count_left_out(&mut self, stop: u32, sign: i32) {
        let visit = self.rules.visit(stop);
        self.left_out.prizes += i64::from(sign) * visit.prize;
        self.left_out.precious += sign * i32::from(visit.is_precious() && visit.is_servable());
    }

    /// The most that an offer may add before leaving the stop out is cheaper.
    #[inline]
    pub(super) fn worth(&self, stop: u32, is_strict: bool) -> f64 {
        let visit = self.rules.visit(stop);
        match () {
            () if !visit.is_servable() => f64::NEG_INFINITY,
            () if !visit.is_optional() || visit.is_precious() && !is_strict => f64::INFINITY,
            () => visit.prize as f64 * f64::from(self.inflation * (1.0 + self.generosity)),
        }
    }

    /// Sets what the prizes are worth in this iteration, and perhaps leaves a whole route out. Returns whether
    /// it did.
    #[inline]
    pub(super) fn shake_prizes(
        &mut self,
        Cutter { costs, tour, journal, random }: Cutter<'_, '_, impl ArcCosts>,
        route: u32,
        temperature: Option<f32>,
    ) -> bool {
        self.generosity = temperature.map_or(0.0, |temperature| GENEROSITY * (temperature - FAIR).max(0.0));
        let luck = random.unit();
        if luck < INFLATED {
            self.inflation = 1.0 + MOST_INFLATION * random.unit() * random.unit();
        }
        let is_cheap =
            |stop: u32| self.rules.visit(stop).is_optional() && !self.rules.visit(stop).is_precious();
        let drops = luck > 1.0 - DROPPED_ROUTES
            && route != NO_ROUTE
            && temperature.is_some_and(|temperature| temperature < COOL)
            && (tour.route(route).customers as usize) + 8 < journal.room() / 2
            && !tour.has_locks(route)
            && tour.customers_of(route).all(is_cheap);
        while drops && tour.route(route).customers > 0 {
            let stop = tour.route(route).first;
            journal.remove(tour, costs, stop);
            self.count_left_out(stop, 1);
        }
        drops
    }

    #[inline]
    pub(super) fn most_to_call_back(&self) -> usize {
        match () {
            () if !self.rules.has_optional_stops || self.rules.is_coarse => 0,
            () if self.inflation > 1.0 => CALLED_BACK_INFLATED,
            () => CALLED_BACK,
        }
    }

    /// Takes out the optional stop of a troubled route that mends most for its prize. Returns whether there was one.
    pub(super) fn evict_from(
        &mut self,
        problem: &Problem<'_>,
        tour: &mut Tour<'_>,
        prices: &Prices,
        route: u32,
    ) -> bool {
        let (rules, ledger) = (&self.rules, &self.ledger);
        let (account, mut best) = (ledger.account(route), (f64::NEG_INFINITY, DEPOT));
        let kind = rules.kind(account.kind);
        for stop in
            tour.customers_of(route).filter(|&stop| rules.visit(stop).is_optional() && !tour.is_locked(stop))
        {
            let (visit, previous) = (rules.visit(stop), tour.stop(stop).previous);
            let (into, out_of) = (ledger.slot(ledger.gap(route, previous)), ledger.slot(stop as usize));
            let bridge = rules.leg(problem, if previous == DEPOT { kind.start } else { previous }, out_of.to);
            let mut usage = account.usage;
            [into.leg, out_of.leg].into_iter().for_each(|leg| usage.drop_leg(leg));
            usage.add_leg(bridge);
            usage.load = core::array::from_fn(|load| {
                usage.load[load] - i64::from(visit.delivery[load].max(visit.pickup[load]))
            });
            (usage.stops, usage.skills) = (usage.stops - visit.stops, usage.skills & !visit.skills);
            if rules.minds_time {
                usage.set_times(&into.before.then(bridge.time, &out_of.after));
            }
            let merit = prices.value(account.value - rules.judge(kind, &usage)) / (1 + visit.prize) as f64;
            best = if merit > best.0 { (merit, stop) } else { best };
        }
        if best.1 != DEPOT {
            tour.remove(problem, best.1);
            self.count_left_out(best.1, 1);
            self.ledger.refresh(&mut self.rules, problem, tour, route);
        }
        best.1 != DEPOT
    }

    pub(super) fn count_all_left_out(&mut self, tour: &Tour<'_>, stops: &[u32]) {
        self.left_out = LeftOut::default();
        self.members.fill(0);
        stops.iter().for_each(|&stop| bits::insert(self.members, stop as usize));
        for &stop in stops.iter().filter(|&&stop| tour.stop(stop).route == NO_ROUTE) {
            self.count_left_out(stop, 1);
        }
    }
}
