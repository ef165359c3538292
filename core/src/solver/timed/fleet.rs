//! Which vehicle drives which route.

use super::kind::KINDS_TRIED;
use super::placement::Tariff;
use super::routes::{Facts, Routes};
use super::work::Work;
use crate::random::some_of;

/// The most routes that an accepted iteration asks whether they would swap vehicles.
const SWAPS_TRIED: usize = 32;

/// Gives each route without locks another vehicle if too many of its kind are taken, or drops it if none is left. The
/// last routes give way first.
pub(super) fn fit_to_fleet(facts: Facts<'_>, routes: &mut Routes<'_>) {
    let Facts { rules, problem } = facts;
    for rank in (0..routes.in_use().len()).rev() {
        let route = routes.in_use()[rank];
        if routes[route].locked > 0 || routes.left(routes[route].kind) >= 0 {
            continue;
        }
        let value = |kind: &u32| {
            let (kind, own) = (rules.kind(*kind), &routes[route]);
            let walk = || rules.walk(rules.visits, problem, kind, routes.stops(route).iter().copied()).0;
            let usage = if kind.class == rules.kind(own.kind).class { own.usage } else { walk() };
            let value = rules.judge(kind, &usage);
            (value.overload, value.overrun, value.cost)
        };
        let free = (0..rules.kinds.len() as u32).filter(|&kind| routes.left(kind) > 0);
        let done = match free.take(4 * SWAPS_TRIED).min_by_key(value) {
            Some(kind) => routes.set_kind(facts, route, kind),
            None => routes.remove(facts, route, 0..routes[route].len as usize),
        };
        done.expect("the first change finds room");
        routes.settle(rules, route);
        routes.keep(facts, |_, _| ());
    }
}

impl Work<'_, '_, '_> {
    #[inline(always)]
    pub fn tariff(&self) -> Tariff {
        if self.mood.is_strict { Tariff::STRICT } else { Tariff::of(&self.annealer.prices) }
    }

    fn may_change_vehicle(&self, route: u32) -> bool {
        self.routes[route].len > 0 && self.routes[route].locked == 0
    }

    /// What a route's value would rise by with another kind of its class.
    #[inline]
    fn rise_with(&self, route: u32, kind: u32) -> f32 {
        let (rules, route) = (self.facts.rules, &self.routes[route]);
        self.tariff().value(rules.judge(rules.kind(kind), &route.usage) - route.value)
    }

    /// Gives a touched route the cheapest free vehicle of its class.
    pub fn refit(&mut self, route: u32) {
        if self.may_change_vehicle(route) {
            let (own, mut best) = (self.routes[route].kind, (0.0, None));
            for kind in self.facts.rules.classmates(own).filter(|&kind| self.routes.left(kind) > 0) {
                let rise = self.rise_with(route, kind);
                best = if rise < best.0 { (rise, Some(kind)) } else { best };
            }
            self.routes.effort += 2 * self.facts.rules.kinds.len().min(KINDS_TRIED);
            best.1.and_then(|kind| self.routes.set_kind(self.facts, route, kind));
        }
    }

    /// Lets a touched route swap vehicles with one of its class, if that pays.
    pub fn swap_vehicle(&mut self, route: u32) {
        if !self.may_change_vehicle(route) {
            return;
        }
        let (rules, own, mut best) = (self.facts.rules, self.routes[route].kind, (0.0, None));
        let others = some_of(self.routes.in_use(), SWAPS_TRIED, self.annealer.random.bits());
        for &other in others.iter().filter(|&&other| self.may_change_vehicle(other)) {
            let theirs = self.routes[other].kind;
            if theirs != own && rules.kind(theirs).class == rules.kind(own).class {
                let rise = self.rise_with(route, theirs) + self.rise_with(other, own);
                best = if rise < best.0 { (rise, Some((other, theirs))) } else { best };
            }
        }
        self.routes.effort += others.len();
        if let Some((other, theirs)) = best.1
            && self.routes.set_kind(self.facts, other, own).is_some()
        {
            self.routes.set_kind(self.facts, route, theirs);
        }
    }

    /// Gives a route a vehicle of another kind, whatever that breaks, since the ruin that follows may mend it. If none
    /// is free, it swaps with a route that has one. Returns the route to ruin together with this one.
    pub fn force_vehicle(&mut self, route: u32, near: &[u32]) -> Option<u32> {
        if !self.may_change_vehicle(route) {
            return Some(route);
        }
        let (random, own, kinds) =
            (&mut self.annealer.random, self.routes[route].kind, self.facts.rules.kinds.len() as u32);
        let mut kind = (own + 1 + random.below(kinds - 1)) % kinds;
        // Among very many kinds, most have their depot far away. That of a neighbouring stop has not.
        if kinds as usize > SWAPS_TRIED && !near.is_empty() && random.bits() & 3 != 0 {
            kind = self.facts.rules.visit(random.pick(near)).best_kind;
        }
        let mut partner = route;
        if self.routes.left(kind) <= 0 {
            let in_use = self.routes.in_use();
            let has_it = |&other: &u32| self.routes[other].kind == kind && self.routes[other].locked == 0;
            let Some(other) = random.round(in_use).find(has_it) else { return Some(route) };
            self.routes.effort += in_use.len() / 2;
            self.routes.set_kind(self.facts, other, own)?;
            partner = other;
        }
        self.routes.set_kind(self.facts, route, kind)?;
        self.pinned = route;
        Some(partner)
    }
}
