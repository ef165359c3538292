//! How the model takes part in the search.

use super::Timed;
use super::fleet::Choice;
use super::ledger::UNBOOKED;
use super::placement::{Placement, Terms};
use super::set_up::SetUp;
use crate::arcs::Neighbors;
use crate::effort::{Budget, Paused};
use crate::random::Random;
use crate::solver::infeasible::Infeasible;
use crate::solver::model::{Insertion, Prices, RouteModel, Trade, Units, Vicinity};
use crate::solver::tour::{ArcCosts, Cutter, Entry, Gap, NO_ROUTE, Record, Totals, Tour};
use crate::{Problem, bits};

/// The share of iterations that force another vehicle on a route, and of those that refit ruined routes at once.
const FORCED_VEHICLES: f32 = 0.1;
const EARLY_REFITS: f32 = 0.5;
/// The share of ruins that spread over related stops, and of those whose stops go back in an order of their windows.
const RELATED_RUINS: f32 = 0.5;
const WINDOW_ORDERS: f32 = 0.3;

impl Timed<'_> {
    fn conclude(&mut self, tour: &mut Tour<'_>) {
        self.ledger.keep();
        (self.left_out_before, self.pinned, self.inflation) = (self.left_out, NO_ROUTE, 1.0);
        self.publish(tour);
    }

    /// Whether the ledger has what a walk along the route gives.
    fn is_true(&self, costs: impl ArcCosts, tour: &Tour<'_>, route: u32) -> bool {
        let account = self.ledger.account(route);
        let Some(kind) = self.rules.kinds.get(account.kind as usize) else {
            return tour.route(route).customers == 0 && account.value == Totals::default();
        };
        let usage = self.rules.walk(costs, kind, tour.customers_of(route));
        (usage, self.rules.judge(kind, &usage), tour.vehicle(route))
            == (account.usage, account.value, account.kind)
    }
}

impl<'m> RouteModel for Timed<'m> {
    const IS_PLAIN: bool = false;
    const SPLITS: f32 = 0.05;

    #[inline(always)]
    fn cheapest_nearby(
        &mut self,
        insertion: Insertion<'_, impl ArcCosts>,
        vicinity: Vicinity<'_>,
    ) -> Option<Gap> {
        let is_strict = self.is_strict;
        let ceiling = self.worth(insertion.customer, is_strict).min(vicinity.allowance + 0.5);
        let uses_related = self.has_related && !self.rules.is_coarse;
        let neighbors = if uses_related { self.related.of(insertion.customer) } else { vicinity.neighbors };
        let mut placement = Placement::new(
            &self.rules,
            &self.ledger,
            insertion,
            Terms { ceiling, is_strict, pinned: self.pinned },
            &mut self.offer,
        );
        placement.try_nearby(
            Vicinity { neighbors, ..vicinity },
            vicinity.neighbors.get(7).map_or(0, |&other| insertion.costs.outward(insertion.customer, other)),
        );
        let (gap, tried) = (placement.gap(), placement.tried);
        self.ledger.effort += tried;
        gap
    }

    fn cheapest_beside(
        &mut self,
        insertion: Insertion<'_, impl ArcCosts>,
        stops: impl Iterator<Item = u32>,
    ) -> Option<Gap> {
        let is_optional = self.rules.visit(insertion.customer).is_optional();
        let is_strict = is_optional && (self.is_strict || insertion.prices.are_prohibitive());
        let terms = Terms { ceiling: self.worth(insertion.customer, is_strict), is_strict, pinned: NO_ROUTE };
        let mut placement = Placement::new(&self.rules, &self.ledger, insertion, terms, &mut self.offer);
        placement.try_beside(stops);
        placement.gap()
    }

    #[inline]
    fn is_reversible(&self, problem: &Problem<'_>) -> bool {
        problem.symmetric && self.has_round_trips && !self.rules.minds_time && !self.rules.has_pickups
    }

    fn saving(&self, problem: &Problem<'_>, tour: &Tour<'_>, from: u32, to: u32) -> Option<u64> {
        self.saving_of(problem, tour, from, to)
    }

    #[inline]
    fn trade_penalty(&self, costs: impl ArcCosts, tour: &Tour<'_>, prices: &Prices, trade: &Trade) -> f64 {
        let rate = self.rules.kind(self.ledger.account(trade.routes[0]).kind).rate;
        self.trade_price(costs, tour, prices, trade) / rate.max(1.0)
    }

    fn units(&self, tour: &Tour<'_>, customers: &[u32]) -> Units {
        self.measure(tour, customers)
    }

    fn is_set_up(&self) -> bool {
        matches!(self.set_up, SetUp::Done)
    }

    fn set_up(
        &mut self,
        problem: &Problem<'_>,
        neighbors: &mut Neighbors<'_>,
        budget: &mut Budget,
    ) -> Result<Option<Infeasible>, Paused> {
        self.advance_set_up(problem, neighbors, budget)
    }

    fn forget_set_up(&mut self) {
        (self.set_up, self.has_related, self.is_strict) = (SetUp::Begin, false, false);
    }

    #[inline(always)]
    fn nearest<'n>(&'n self, customer: u32, in_space: &'n [u32]) -> &'n [u32] {
        if self.has_related && !self.rules.is_coarse { self.related.of(customer) } else { in_space }
    }

    #[inline]
    fn ruins_related(&self, random: &mut Random) -> bool {
        self.has_related && random.unit() < RELATED_RUINS
    }

    #[inline]
    fn ranks<'r>(&'r self, random: &mut Random) -> Option<impl Fn(u32) -> u32 + use<'r, 'm>> {
        let rule = (self.rules.has_windows && random.unit() < WINDOW_ORDERS).then(|| random.below(3))?;
        Some(move |stop| {
            let span = &self.rules.visit(stop).span;
            let clamped = |time: i64| time.clamp(0, u32::MAX.into()) as u32;
            [clamped(span.latest - span.earliest), clamped(span.earliest), !clamped(span.latest)]
                [rule as usize]
        })
    }

    fn follow_all(&mut self, problem: &Problem<'_>, tour: &mut Tour<'_>, prices: &Prices, customers: &[u32]) {
        self.ledger.clear(&mut self.rules);
        // Routes with locks keep their vehicles, and the others do as far as the fleet goes.
        for locked in [true, false] {
            for rank in 0..tour.routes_in_use().len() {
                let route = tour.routes_in_use()[rank];
                let kind = tour.vehicle(route);
                if tour.has_locks(route) == locked && (locked || self.rules.kind(kind).is_free()) {
                    self.ledger.book(&mut self.rules, tour, route, kind);
                    self.ledger.refresh(&mut self.rules, problem, tour, route);
                }
            }
        }
        for rank in 0..tour.routes_in_use().len() {
            let route = tour.routes_in_use()[rank];
            if self.ledger.account(route).kind == UNBOOKED {
                self.choose_vehicle(problem, tour, prices, route, Choice::Free);
            }
        }
        self.count_all_left_out(tour, customers);
        self.conclude(tour);
    }

    fn follow_route(&mut self, problem: &Problem<'_>, tour: &mut Tour<'_>, route: u32, is_draft: bool) {
        if is_draft && tour.route(route).customers > 0 {
            self.choose_vehicle(problem, tour, &Prices::PROHIBITIVE, route, Choice::All);
        } else {
            self.ledger.refresh(&mut self.rules, problem, tour, route);
        }
        self.conclude(tour);
    }

    #[cfg(feature = "std")]
    fn vehicle_counts(&mut self) -> impl Iterator<Item = &mut u32> {
        self.rules.kinds.iter_mut().map(|kind| &mut kind.count)
    }

    #[cfg(feature = "std")]
    fn forfeit_of(&self, customer: u32) -> i64 {
        if self.rules.visit(customer).is_required() { self.rules.forfeit() } else { 0 }
    }

    fn is_servable(&self, customer: u32) -> bool {
        self.rules.visit(customer).is_servable()
    }

    #[inline]
    fn shake(
        &mut self,
        Cutter { costs, tour, journal, random }: Cutter<'_, '_, impl ArcCosts>,
        seed: u32,
        temperature: Option<f32>,
    ) -> Option<u32> {
        let route = tour.stop(seed).route;
        if self.rules.has_optional_stops
            && self.shake_prizes(Cutter { costs, tour, journal, random }, route, temperature)
        {
            return None;
        }
        if self.rules.kinds.len() > 1 && route != NO_ROUTE {
            let luck = random.unit();
            self.refits_early = luck > 1.0 - EARLY_REFITS;
            if luck < FORCED_VEHICLES {
                return self
                    .force_vehicle(costs, tour, route, random)
                    .map(|partner| tour.any_customer(partner, random));
            }
        }
        None
    }

    #[inline]
    fn most_called_back(&self) -> usize {
        self.most_to_call_back()
    }

    #[inline]
    fn call_back(&mut self, customer: u32, is_forced: bool) -> bool {
        let visit = self.rules.visit(customer);
        let is_wanted = is_forced
            || bits::contains(self.members, customer as usize)
                && visit.is_servable()
                && (self.is_strict || !visit.is_precious());
        if is_wanted {
            self.count_left_out(customer, -1);
        }
        is_wanted
    }

    #[inline]
    fn leave_out(&mut self, tour: &mut Tour<'_>, customer: u32) -> bool {
        self.count_left_out(customer, 1);
        self.publish(tour);
        self.rules.visit(customer).is_optional()
    }

    #[inline]
    fn follow_ruin(&mut self, costs: impl ArcCosts, tour: &mut Tour<'_>, prices: &Prices, changes: &[Entry]) {
        changes.iter().for_each(|change| self.ledger.mark_stale(change.gap.route));
        // Routes that have been emptied come first, since a new one may need their vehicle.
        for is_new in [false, true] {
            for index in 0..self.ledger.touched().len() {
                let route = self.ledger.touched()[index];
                let lacks_vehicle =
                    self.ledger.account(route).kind == UNBOOKED && tour.route(route).customers > 0;
                if lacks_vehicle && is_new {
                    self.choose_vehicle(costs, tour, prices, route, Choice::Free);
                } else if !lacks_vehicle && self.ledger.is_stale(route) {
                    self.ledger.refresh(&mut self.rules, costs, tour, route);
                    if self.refits_early && route != self.pinned {
                        self.refit(tour, prices, route);
                    }
                }
            }
        }
        self.publish(tour);
    }

    #[inline]
    fn follow_insertion(&mut self, costs: impl ArcCosts, tour: &mut Tour<'_>, customer: u32) {
        let offer = &self.offer;
        self.ledger.book(&mut self.rules, tour, offer.route, offer.kind);
        if tour.route(offer.route).customers == 1 {
            self.ledger.refresh(&mut self.rules, costs, tour, offer.route);
        } else {
            self.ledger.insert(&self.rules, tour, customer, offer.legs, &offer.usage);
        }
        debug_assert!(
            self.ledger.account(offer.route).usage == offer.usage && self.is_true(costs, tour, offer.route),
            "an insertion costs its price"
        );
        self.publish(tour);
    }

    #[inline]
    fn biased(&self, value: f64) -> f64 {
        value + f64::from(self.generosity) * (self.left_out.prizes - self.left_out_before.prizes) as f64
    }

    #[inline]
    fn forbids_excess(&self) -> bool {
        self.is_strict
    }

    #[inline]
    fn accept(
        &mut self,
        Cutter { costs, tour, random, .. }: Cutter<'_, '_, impl ArcCosts>,
        prices: &Prices,
        record: &mut Record<'_>,
    ) {
        if self.rules.kinds.len() > 1 {
            for index in 0..self.ledger.touched().len() {
                let route = self.ledger.touched()[index];
                self.refit(tour, prices, route);
                if self.has_scarce_kinds {
                    self.swap_vehicle(tour, prices, route, random);
                }
            }
            // A route's vehicle is stored with its first stop.
            self.ledger.touched().iter().for_each(|&route| record.note_customer(tour.route(route).first));
        }
        debug_assert!(self.ledger.touched().iter().all(|&route| self.is_true(costs, tour, route)));
        self.conclude(tour);
        self.choose_regime(tour);
    }

    #[inline]
    fn reject(&mut self, costs: impl ArcCosts, tour: &mut Tour<'_>) {
        self.ledger.undo(&mut self.rules, costs, tour);
        self.left_out = self.left_out_before;
        self.conclude(tour);
    }

    fn commit(&mut self, tour: &mut Tour<'_>) {
        self.conclude(tour);
    }

    #[inline]
    fn choose_regime(&mut self, tour: &Tour<'_>) {
        self.is_strict = self.left_out.precious > 0 && tour.totals.is_feasible();
    }

    fn evict(&mut self, problem: &Problem<'_>, tour: &mut Tour<'_>, prices: &Prices) -> bool {
        let found = (0..tour.routes_in_use().len()).any(|rank| {
            let route = tour.routes_in_use()[rank];
            self.ledger.effort += 1;
            !self.ledger.account(route).value.is_feasible() && self.evict_from(problem, tour, prices, route)
        });
        self.conclude(tour);
        found
    }

    fn absorb(&mut self, problem: &Problem<'_>, middle: u32, string: impl Iterator<Item = u32>) {
        let rules = &self.rules;
        let whole = string.map(|stop| (stop, *rules.visit(stop))).reduce(|(from, whole), (stop, visit)| {
            (stop, whole.then(rules.leg(problem, from, stop).time, &visit))
        });
        self.rules.visits[middle as usize] = whole.map_or(*rules.visit(middle), |(_, whole)| whole);
    }

    fn set_coarse(&mut self, is_coarse: bool) {
        self.rules.set_coarse(is_coarse);
    }

    #[inline]
    fn take_effort(&mut self) -> usize {
        core::mem::take(&mut self.ledger.effort)
    }
}
