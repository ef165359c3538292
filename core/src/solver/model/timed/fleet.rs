//! Which vehicle drives which route.

use super::Timed;
use super::ledger::UNBOOKED;
use super::records::Usage;
use crate::random::Random;
use crate::solver::model::Prices;
use crate::solver::tour::{ArcCosts, Tour};

/// The most routes that an accepted iteration asks whether they would swap vehicles.
const SWAPS_TRIED: usize = 32;

/// The kinds that a route may choose from.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Choice {
    /// Also those that other routes have taken.
    All,
    /// Those that are left, or any if none is.
    Free,
}

impl Timed<'_> {
    /// Gives a route with stops the cheapest vehicle of any class, and works out all about it.
    pub(super) fn choose_vehicle(
        &mut self,
        costs: impl ArcCosts,
        tour: &mut Tour<'_>,
        prices: &Prices,
        route: u32,
        choice: Choice,
    ) {
        self.ledger.book(&mut self.rules, tour, route, UNBOOKED);
        let rules = &self.rules;
        let only_free = choice == Choice::Free && rules.kinds.iter().any(|kind| kind.is_free());
        let (mut best, mut walked) = ((f64::INFINITY, 0), None::<(u32, Usage)>);
        for (index, kind) in (0..)
            .zip(&*rules.kinds)
            .filter(|(_, kind)| if only_free { kind.is_free() } else { kind.count > 0 })
        {
            if walked.is_none_or(|(class, _)| class != kind.class) {
                walked = Some((kind.class, rules.walk(costs, kind, tour.customers_of(route))));
                self.ledger.effort += 2 * tour.route(route).customers as usize;
            }
            let value = walked.map_or(f64::INFINITY, |(_, usage)| prices.value(rules.judge(kind, &usage)));
            best = if value < best.0 { (value, index) } else { best };
        }
        self.ledger.effort += rules.kinds.len();
        self.ledger.book(&mut self.rules, tour, route, best.1);
        self.ledger.refresh(&mut self.rules, costs, tour, route);
    }

    fn may_change_vehicle(&self, tour: &Tour<'_>, route: u32) -> bool {
        tour.route(route).customers > 0 && !tour.has_locks(route)
    }

    fn value_with(&self, prices: &Prices, route: u32, kind: u32) -> f64 {
        let value = self.rules.judge(self.rules.kind(kind), &self.ledger.account(route).usage);
        if self.is_strict && !value.is_feasible() { f64::INFINITY } else { prices.value(value) }
    }

    fn change_within_class(&mut self, tour: &mut Tour<'_>, route: u32, kind: u32) {
        self.ledger.book(&mut self.rules, tour, route, kind);
        self.ledger.revalue(&self.rules, tour, route);
    }

    /// Gives the route the cheapest free vehicle of its class.
    pub(super) fn refit(&mut self, tour: &mut Tour<'_>, prices: &Prices, route: u32) {
        if !self.may_change_vehicle(tour, route) {
            return;
        }
        let own = self.ledger.account(route).kind;
        let mut best = (prices.value(self.ledger.account(route).value), own);
        for (other, _) in self.rules.classmates(own).filter(|(_, kind)| kind.is_free()) {
            let value = self.value_with(prices, route, other);
            best = if value < best.0 { (value, other) } else { best };
        }
        self.ledger.effort += self.rules.kinds.len();
        if best.1 != own {
            self.change_within_class(tour, route, best.1);
        }
    }

    /// Lets the route swap vehicles with one of its class, if that pays.
    pub(super) fn swap_vehicle(
        &mut self,
        tour: &mut Tour<'_>,
        prices: &Prices,
        route: u32,
        random: &mut Random,
    ) {
        if !self.may_change_vehicle(tour, route) {
            return;
        }
        let (own, in_use) = (*self.ledger.account(route), tour.routes_in_use());
        let count = in_use.len().min(SWAPS_TRIED);
        let mut best = (0.0, route);
        for &other in &in_use[random.below((in_use.len() - count + 1) as u32) as usize..][..count] {
            let theirs = self.ledger.account(other);
            if theirs.kind != own.kind
                && self.rules.kind(theirs.kind).class == self.rules.kind(own.kind).class
                && !tour.has_locks(other)
            {
                let change = self.value_with(prices, route, theirs.kind)
                    + self.value_with(prices, other, own.kind)
                    - prices.value(own.value + theirs.value);
                best = if change < best.0 { (change, other) } else { best };
            }
        }
        self.ledger.effort += count;
        if best.1 != route {
            self.change_within_class(tour, route, self.ledger.account(best.1).kind);
            self.change_within_class(tour, best.1, own.kind);
        }
    }

    /// Gives the route a vehicle of a random other kind, whatever that breaks: the ruin that follows may mend
    /// it. If none is free, it swaps with a route that has one, and returns that route.
    pub(super) fn force_vehicle(
        &mut self,
        costs: impl ArcCosts,
        tour: &mut Tour<'_>,
        route: u32,
        random: &mut Random,
    ) -> Option<u32> {
        let (own, kinds) = (self.ledger.account(route).kind, self.rules.kinds.len() as u32);
        let kind = (own + 1 + random.below(kinds - 1)) % kinds;
        let mut partner = None;
        if !self.may_change_vehicle(tour, route) {
            return None;
        } else if !self.rules.kind(kind).is_free() {
            let in_use = tour.routes_in_use();
            let (later, earlier) = in_use.split_at(random.below(in_use.len() as u32) as usize);
            self.ledger.effort += in_use.len() / 2;
            let has_it = |&&other: &&u32| self.ledger.account(other).kind == kind && !tour.has_locks(other);
            partner = Some(*earlier.iter().chain(later).find(has_it)?);
        }
        for (route, kind) in partner.map(|partner| (partner, own)).into_iter().chain([(route, kind)]) {
            self.ledger.book(&mut self.rules, tour, route, kind);
            self.ledger.refresh(&mut self.rules, costs, tour, route);
        }
        self.pinned = route;
        partner
    }
}
