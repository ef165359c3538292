//! The search for one stop's cheapest gap.

use bytemuck::Zeroable;

use super::ledger::{Ledger, Slot};
use super::records::{Kind, Leg, NOWHERE, Usage, Visit};
use super::rules::Rules;
use crate::problem::DEPOT;
use crate::solver::model::{Insertion, Prices, Vicinity};
use crate::solver::tour::{ArcCosts, Gap, LONGEST_WALK, NO_ROUTE, Totals, Tour};

/// Both sides of so many related stops are tried, counting only those whose routes could take the load.
const NEIGHBORS_TRIED: usize = 14;
/// The rest is skipped if a gap adds less than this share of the way to the eighth neighbour.
const GOOD_ENOUGH: f64 = 0.5;
/// So many gaps of each ruined route are tried.
const GAPS_IN_WINDOW: u32 = 4;
/// Of so many other routes, the ends of the first few that have room are tried.
const ENDS_SEEN: usize = 48;
const ENDS_TRIED: usize = 6;
/// Of more kinds of vehicle than this, an iteration tries only some for a new route.
const KINDS_TRIED: usize = 16;

/// A way to serve the stop.
#[derive(Clone, Copy)]
pub(super) struct Offer {
    pub route: u32,
    pub previous: u32,
    pub kind: u32,
    /// The drives to the stop and from it, and the route's usage afterwards.
    pub legs: [Leg; 2],
    pub usage: Usage,
}

impl Offer {
    pub fn none() -> Self {
        Self { route: NO_ROUTE, previous: DEPOT, kind: 0, legs: Zeroable::zeroed(), usage: Usage::zeroed() }
    }
}

/// What an offer must meet.
#[derive(Clone, Copy)]
pub(super) struct Terms {
    /// It must add less than this.
    pub ceiling: f64,
    /// Whether it must not add to any excess.
    pub is_strict: bool,
    /// A route that must keep its vehicle.
    pub pinned: u32,
}

/// A route that might take the stop, with what the first test of its gaps needs.
#[derive(Clone, Copy)]
struct Host {
    route: u32,
    start: u32,
    rate: f64,
    /// The least that the stop's load adds, by an overload or a larger vehicle.
    toll: f64,
}

pub(super) struct Placement<'p, C> {
    rules: &'p Rules<'p>,
    ledger: &'p Ledger<'p>,
    costs: C,
    tour: &'p Tour<'p>,
    prices: &'p Prices,
    stop: u32,
    visit: &'p Visit,
    terms: Terms,
    best: &'p mut Offer,
    pub tried: usize,
}

impl<'p, C: ArcCosts> Placement<'p, C> {
    #[inline(always)]
    pub fn new(
        rules: &'p Rules<'p>,
        ledger: &'p Ledger<'p>,
        insertion: Insertion<'p, C>,
        terms: Terms,
        best: &'p mut Offer,
    ) -> Self {
        let Insertion { costs, tour, prices, customer: stop } = insertion;
        best.route = NO_ROUTE;
        Self { rules, ledger, costs, tour, prices, stop, visit: rules.visit(stop), terms, best, tried: 0 }
    }

    /// `radius` is the way to the eighth neighbour.
    #[inline(always)]
    pub fn try_nearby(&mut self, Vicinity { neighbors, ruined, luck, .. }: Vicinity<'_>, radius: u32) {
        let (tour, mut left) = (self.tour, NEIGHBORS_TRIED);
        for &neighbor in neighbors {
            let stop = tour.stop(neighbor);
            if stop.route != NO_ROUTE
                && let Some(host) = self.host(stop.route)
            {
                self.try_gap(host, stop.previous);
                self.try_gap(host, neighbor);
                left -= 1;
                if left == 0 {
                    break;
                }
            }
        }
        if self.best.route != NO_ROUTE
            && self.terms.ceiling < GOOD_ENOUGH * f64::from(radius) * self.any_host(self.best.route).rate
        {
            return;
        }
        for &route in ruined.iter().filter(|&&route| tour.route(route).customers > 0) {
            match self.host(route) {
                Some(host) if self.rules.has_windows => self.try_in_window(host),
                Some(host) => self.try_ends(host),
                None => {}
            }
        }
        let mut left = ENDS_TRIED;
        for &route in some_of(tour.routes_in_use(), ENDS_SEEN, luck) {
            let account = self.ledger.account(route);
            if account.usage.load[0] + i64::from(self.visit.delivery[0])
                <= self.rules.kind(account.kind).capacity[0]
            {
                self.try_ends(self.any_host(route));
                left -= 1;
                if left == 0 {
                    break;
                }
            }
        }
        self.try_new_route(KINDS_TRIED, luck);
    }

    pub fn try_beside(&mut self, stops: impl Iterator<Item = u32>) {
        for beside in stops {
            let stop = self.tour.stop(beside);
            if stop.route != NO_ROUTE {
                self.try_gap(self.any_host(stop.route), stop.previous);
                self.try_gap(self.any_host(stop.route), beside);
            }
        }
        self.try_new_route(usize::MAX, 0);
    }

    #[inline(always)]
    fn try_ends(&mut self, host: Host) {
        self.try_gap(host, DEPOT);
        self.try_gap(host, self.tour.route(host.route).last);
    }

    /// Tries the first few gaps of a route that are open while the stop's window is. A long link can pass close
    /// by although its ends are far away.
    #[inline(always)]
    fn try_in_window(&mut self, host: Host) {
        let (tour, window) = (self.tour, &self.visit.span);
        let (mut previous, mut next, mut walked) = (DEPOT, tour.route(host.route).first, 0);
        while next != DEPOT
            && self.ledger.slot(next as usize).before.end() <= window.earliest
            && walked < LONGEST_WALK
        {
            (previous, next, walked) = (next, tour.stop(next).next, walked + 1);
        }
        self.tried += walked as usize / 4;
        for _ in 0..GAPS_IN_WINDOW {
            self.try_gap(host, previous);
            if next == DEPOT || self.ledger.slot(next as usize).before.end() > window.latest {
                break;
            }
            (previous, next) = (next, tour.stop(next).next);
        }
    }

    /// Whether the route's vehicle may change to another of its class.
    #[inline(always)]
    fn may_upgrade(&self, route: u32, kind: u32) -> bool {
        self.rules.kind(kind).next_in_class != kind
            && route != self.terms.pinned
            && !self.tour.has_locks(route)
    }

    #[inline(always)]
    fn any_host(&self, route: u32) -> Host {
        let kind = self.rules.kind(self.ledger.account(route).kind);
        Host { route, start: kind.start, rate: kind.rate, toll: 0.0 }
    }

    /// `None` if the skills or the overload alone rule the route out.
    #[inline(always)]
    fn host(&self, route: u32) -> Option<Host> {
        let (rules, account) = (self.rules, self.ledger.account(route));
        let kind = rules.kind(account.kind);
        let lacks_skills = self.visit.skills & !kind.skills != 0;
        // With pickups, the peak may lie where this stop adds nothing to it.
        let load =
            if rules.has_pickups { 0 } else { account.usage.load[0] + i64::from(self.visit.delivery[0]) };
        if load <= kind.capacity[0] && !lacks_skills {
            return Some(self.any_host(route));
        }
        let overload = |kind: &Kind| {
            self.prices.overload.exactly(rules.weigh(0, load - kind.capacity[0]) - account.value.overload)
        };
        let mut toll = if lacks_skills { f64::INFINITY } else { overload(kind) };
        if self.may_upgrade(route, account.kind) {
            let is_better = |other: &Kind| lacks_skills || other.capacity[0] > kind.capacity[0];
            for (_, other) in rules
                .classmates(account.kind)
                .take(KINDS_TRIED)
                .filter(|(_, other)| other.is_free() && is_better(other))
            {
                toll =
                    toll.min((other.cost_of(&account.usage) - account.value.cost) as f64 + overload(other));
            }
        }
        (toll < self.terms.ceiling).then(|| Host { toll, ..self.any_host(route) })
    }

    /// Takes the offer if it is the best so far.
    #[inline(always)]
    fn consider(&mut self, added: Totals, offer: impl FnOnce() -> Offer) {
        let price = self.prices.value(added);
        if price < self.terms.ceiling && !(self.terms.is_strict && added.overload.max(added.overtime) > 0) {
            (self.terms.ceiling, *self.best) = (price, offer());
        }
    }

    /// Most gaps are ruled out by their detour alone. An insertion hardly ever lowers the rest of a route's value.
    #[inline(always)]
    fn try_gap(&mut self, host: Host, previous: u32) {
        let slot = self.ledger.slot(self.ledger.gap(host.route, previous));
        let from = core::hint::select_unpredictable(previous == DEPOT, host.start, previous);
        let into = if from == NOWHERE { 0 } else { self.costs.inward(from, self.stop) };
        let out_of = if slot.to == NOWHERE { 0 } else { self.costs.outward(self.stop, slot.to) };
        let detour = i64::from(into) + i64::from(out_of) - i64::from(slot.leg.distance);
        self.tried += 1;
        if host.toll + host.rate * (detour as f64) < self.terms.ceiling || self.rules.lacks_roads {
            self.try_times(host, previous, slot, [into, out_of]);
        }
    }

    /// Prices the gap only if its driving and its lateness leave it a chance.
    #[inline(always)]
    fn try_times(&mut self, host: Host, previous: u32, slot: &Slot, distances: [u32; 2]) {
        let (rules, from) = (self.rules, if previous == DEPOT { host.start } else { previous });
        let legs =
            [rules.leg_over(distances[0], from, self.stop), rules.leg_over(distances[1], self.stop, slot.to)];
        let detour =
            |of: fn(Leg) -> u32| i64::from(of(legs[0])) + i64::from(of(legs[1])) - i64::from(of(slot.leg));
        let mut least = host.toll + host.rate * detour(|leg| leg.distance) as f64;
        if rules.has_travel_matrix() {
            least += (rules.kind(self.ledger.account(host.route).kind).per_travel_time
                * detour(|leg| leg.time)) as f64;
        }
        if rules.minds_time {
            let (ready, due, own) = (slot.before.end(), slot.after.latest, &self.visit.span);
            let arrival = ready + i64::from(legs[0].time);
            let onward = arrival.max(own.earliest).min(own.latest) + own.duration + i64::from(legs[1].time);
            let late = (arrival - own.latest).max(0) + (onward - due).max(0)
                - (ready + i64::from(slot.leg.time) - due).max(0);
            least += self.prices.overtime.exactly(late);
        }
        if least < self.terms.ceiling || slot.leg.missing > 0 {
            self.price_gap(host.route, previous, legs);
        }
    }

    #[inline(never)]
    fn price_gap(&mut self, route: u32, previous: u32, legs: [Leg; 2]) {
        let (rules, visit, gap) = (self.rules, self.visit, self.ledger.gap(route, previous));
        let (slot, account) = (self.ledger.slot(gap), self.ledger.account(route));
        let next =
            if previous == DEPOT { self.tour.route(route).first } else { self.tour.stop(previous).next };
        if self.tour.is_locked(next) {
            return;
        }
        let mut usage = account.usage;
        usage.drop_leg(slot.leg);
        legs.into_iter().for_each(|leg| usage.add_leg(leg));
        usage.add_visit(visit);
        if rules.minds_time {
            usage.set_times(&slot.before.then(legs[0].time, &visit.span).then(legs[1].time, &slot.after));
        }
        if rules.has_pickups {
            let peaks = self.ledger.peaks(gap);
            usage.load = core::array::from_fn(|load| {
                (peaks.before[load] + i64::from(visit.delivery[load]))
                    .max(peaks.after[load] + i64::from(visit.pickup[load]))
            });
        }
        let offer = |kind| move || Offer { route, previous, kind, legs, usage };
        let added = rules.judge(rules.kind(account.kind), &usage) - account.value;
        self.consider(added, offer(account.kind));
        let is_outgrown = added.overload > 0 || added.overtime > usage.lateness - account.usage.lateness;
        if is_outgrown && self.may_upgrade(route, account.kind) {
            for (other, kind) in
                rules.classmates(account.kind).take(KINDS_TRIED).filter(|(_, kind)| kind.is_free())
            {
                self.consider(rules.judge(kind, &usage) - account.value, offer(other));
            }
        }
    }

    fn try_new_route(&mut self, most_kinds: usize, luck: u32) {
        let (rules, count) = (self.rules, self.rules.kinds.len());
        if !self.tour.can_open_route() {
            return;
        }
        let first = ((u64::from(luck) * count as u64) >> 32) as usize;
        let free = (first..count).chain(0..first).filter(|&index| rules.kinds[index].is_free());
        for index in free.take(most_kinds) {
            let kind = &rules.kinds[index];
            let legs = rules.round_trip(self.costs, kind, self.stop);
            self.tried += 1;
            if ((kind.fixed_cost + kind.per_distance * i64::from(legs[0].distance)) as f64)
                < self.terms.ceiling
            {
                let (route, usage) = (self.tour.empty_route(), rules.alone(kind, self.visit, legs));
                self.consider(rules.judge(kind, &usage), || Offer {
                    route,
                    previous: DEPOT,
                    kind: index as u32,
                    legs,
                    usage,
                });
            }
        }
    }

    #[inline(always)]
    pub fn gap(&self) -> Option<Gap> {
        (self.best.route != NO_ROUTE)
            .then(|| self.tour.gap_after(self.costs, self.best.route, self.best.previous, self.stop))
    }
}

/// So many consecutive items, from a place that the luck chooses.
#[inline(always)]
fn some_of(items: &[u32], most: usize, luck: u32) -> &[u32] {
    let count = items.len().min(most);
    &items[((u64::from(luck) * (items.len() - count + 1) as u64) >> 32) as usize..][..count]
}
