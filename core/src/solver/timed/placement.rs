//! The search for one stop's cheapest gap. This is the inner loop of a day's solver.

use core::ops::Range;

use super::floats::{Floats, WIDEST, with_floats};
use super::kind::{KINDS_TRIED, Kind, NOWHERE};
use super::pool::Gaps;
use super::routes::{Facts, NO_ROUTE, Route, Routes};
use super::rules::windows::Slot;
use super::rules::{distance, duration, load, skills};
use super::visit::Visit;
use super::ways::{Detours, Target};
use crate::LOAD_KINDS;
use crate::solver::search::prices::{Prices, Totals};

/// The prices of excess in single precision.
#[derive(Clone, Copy)]
pub(super) struct Tariff {
    pub overload: f32,
    pub overrun: f32,
}

impl Tariff {
    /// No stop is worth this much, so no excess is allowed at this price.
    pub const FORBIDDING: f32 = 1e22;
    pub const STRICT: Self = Self { overload: Self::FORBIDDING, overrun: Self::FORBIDDING };

    pub fn of(prices: &Prices) -> Self {
        Self { overload: prices.overload.exactly(1) as f32, overrun: prices.overrun.exactly(1) as f32 }
    }

    #[inline(always)]
    pub fn value(self, totals: Totals) -> f32 {
        totals.cost as f32 + self.overload * totals.overload as f32 + self.overrun * totals.overrun as f32
    }
}

/// A way to serve the stop: after so many stops of a route, which then has this kind of vehicle.
#[derive(Clone, Copy)]
pub(super) struct Offer {
    /// It is `NO_ROUTE` for a new route.
    pub route: u32,
    pub gap: usize,
    pub kind: u32,
}

/// Some gaps of one route that are to be priced.
#[derive(Clone, Copy, Default)]
struct Stretch {
    route: u32,
    /// The vehicle that the route would have, and what the stop adds to it whichever gap it takes.
    kind: u32,
    toll: f32,
    position: u32,
    /// At most `WIDEST`.
    len: u32,
}

/// So many stretches are collected before they are priced.
const STRETCHES: usize = 16;

pub(super) struct Placement<'p> {
    target: Target<'p>,
    routes: &'p Routes<'p>,
    visit: &'p Visit,
    demand: [u32; LOAD_KINDS],
    slot: Slot,
    tariff: Tariff,
    /// A route that must keep its vehicle.
    pinned: u32,
    /// The best offer so far, and what the next one must undercut.
    pub best: Option<Offer>,
    pub ceiling: f32,
    pub effort: usize,
}

impl<'p> Placement<'p> {
    #[inline(always)]
    pub fn new(
        Facts { rules, problem }: Facts<'p>,
        routes: &'p Routes<'p>,
        stop: u32,
        (tariff, ceiling): (Tariff, f32),
        pinned: u32,
    ) -> Self {
        let (ways, visit) = (routes.ways, rules.visit(stop));
        let target = Target { rules, problem, ways, stop, place: ways.place(problem, stop) };
        let (demand, slot) = (visit.demand(), Slot::of(rules, &visit.hours));
        Self { target, routes, visit, demand, slot, tariff, pinned, best: None, ceiling, effort: 0 }
    }

    /// Tries all gaps of these routes, which must have stops. Where the stop does not fit a route's vehicle, it also
    /// tries a larger one.
    #[inline(never)]
    pub fn try_routes(&mut self, routes: &[u32]) {
        with_floats!(self.routes.simd, floats => self.try_with(routes, floats));
    }

    /// Which gaps are worth a price cannot be predicted, and nor can which is the cheapest. So they are collected
    /// first, and then priced without a branch.
    #[inline(always)]
    fn try_with(&mut self, routes: &[u32], floats: impl Floats) {
        let (rules, mut stretches, mut count) = (self.target.rules, [Stretch::default(); STRETCHES], 0);
        // A few gaps are priced sooner than screened, unless each takes a look into a matrix.
        let unscreened =
            if self.target.ways.axes() > 0 && !rules.has_travel_matrix() { WIDEST } else { WIDEST / 4 };
        let (mut routes, mut upgrade) = (routes.iter(), None);
        let (mut next, mut gaps) = (Stretch::default(), 0..0);
        loop {
            while count < STRETCHES {
                if gaps.is_empty() {
                    next = if let Some(upgrade) = upgrade.take() {
                        upgrade
                    } else if let Some(&route) = routes.next() {
                        self.with_tolls(route, &mut upgrade)
                    } else {
                        break;
                    };
                    let route = &self.routes[next.route];
                    gaps = route.positions().start + route.locked as usize..route.positions().end - 1;
                    if next.toll >= self.ceiling.at_least(1.0) {
                        gaps.end = gaps.start;
                    } else if rules.has_windows && gaps.len() > unscreened && route.value.overrun == 0 {
                        // The slack is never 0, so that being just in time counts.
                        let slack = ((self.ceiling - next.toll) / self.tariff.overrun).at_least(0.5);
                        gaps = self.slot.in_reach(&self.routes.pool, gaps, slack, floats);
                    }
                    self.effort += 2 + route.len as usize / 16;
                }
                let len = gaps.len().min(WIDEST);
                stretches[count] = Stretch { position: gaps.start as u32, len: len as u32, ..next };
                (count, gaps.start) = (count + usize::from(len > 0), gaps.start + len);
            }
            self.try_stretches(&stretches[..count], floats);
            if core::mem::take(&mut count) < STRETCHES {
                return;
            }
        }
    }

    /// The route with its own vehicle. If the stop may not fit that, `upgrade` is set to the best other one.
    #[inline(always)]
    fn with_tolls(&self, number: u32, upgrade: &mut Option<Stretch>) -> Stretch {
        let route = &self.routes[number];
        let (kind, own) = (
            self.target.rules.kind(route.kind),
            Stretch { route: number, kind: route.kind, ..Stretch::default() },
        );
        let fits = |kind| {
            skills::allow(kind, &route.usage, self.visit)
                & load::surely_fits(kind, &route.usage, &self.demand)
        };
        if fits(kind) {
            return own;
        }
        let rules = self.target.rules;
        // With pickups, what the stop adds to the load depends on its gap.
        let for_load = if rules.has_pickups {
            0.0
        } else {
            load::added_at_start(rules, kind, &route.usage, &self.demand)
        };
        let toll = self.tariff.overload * (for_load + skills::added_overload(kind, &route.usage, self.visit));
        if u32::from(kind.next_in_class) != route.kind && number != self.pinned && route.locked == 0 {
            let mut least = if rules.has_pickups { self.ceiling } else { toll.at_most(self.ceiling) };
            for other in rules.classmates(route.kind) {
                if (self.routes.left(other) > 0) & fits(rules.kind(other)) {
                    let toll = self.tariff.value(rules.judge(rules.kind(other), &route.usage) - route.value);
                    if toll < least {
                        (least, *upgrade) = (toll, Some(Stretch { kind: other, toll, ..own }));
                    }
                }
            }
        }
        Stretch { toll, ..own }
    }

    #[inline(always)]
    fn try_stretches<F: Floats>(&mut self, stretches: &[Stretch], floats: F) {
        // Each lane keeps its least price, and the number of that gap among those of all stretches.
        let (mut least, mut cheapest, never) =
            (floats.all(self.ceiling), floats.all(0.0), floats.all(f32::INFINITY));
        for (index, stretch) in stretches.iter().enumerate() {
            let (route, kind) = (&self.routes[stretch.route], self.target.rules.kind(stretch.kind));
            for offset in (0..if F::WIDTH == WIDEST { 1 } else { stretch.len as usize }).step_by(F::WIDTH) {
                let (position, count) = (stretch.position as usize + offset, stretch.len as usize - offset);
                let gaps = Gaps { pool: &self.routes.pool, position, floats };
                let open_ends = (kind.start == NOWHERE || kind.end == NOWHERE).then(|| {
                    let Range { start, end } = route.positions();
                    let last = 1 << (end - 2 - position).min(WIDEST);
                    [
                        u32::from(position == start && kind.start == NOWHERE),
                        if kind.end == NOWHERE { last } else { 0 },
                    ]
                });
                let prices = self.prices(route, kind, gaps, self.target.detours(gaps, count, open_ends));
                let prices = floats.lanes().if_below(floats.all(count as f32), prices + stretch.toll, never);
                cheapest =
                    prices.if_below(least, floats.lanes() + (index * WIDEST + offset) as f32, cheapest);
                least = prices.if_below(least, prices, least);
            }
        }
        self.effort += 4 * stretches.len();
        let price = least.least();
        if price < self.ceiling {
            let number = floats.all(price).if_below(least, never, cheapest).least() as usize;
            let Stretch { route, kind, position, .. } = stretches[number / WIDEST];
            let gap = position as usize + number % WIDEST - self.routes[route].positions().start;
            (self.ceiling, self.best) = (price, Some(Offer { route, gap, kind }));
        }
    }

    /// What the stop adds in each gap, by all rules that depend on the gap.
    #[inline(always)]
    fn prices<F: Floats>(&self, route: &Route, kind: &Kind, gaps: Gaps<'_, F>, detours: Detours<F>) -> F {
        let (rules, usage) = (self.target.rules, &route.usage);
        let (distance, time) = (detours.distance.added(), detours.time.added());
        let mut price = distance * kind.per_distance as f32 + time * kind.per_travel_time as f32;
        let mut overrun = gaps.floats.all(0.0);
        if rules.minds_time {
            overrun = self.slot.added_lateness(gaps, detours.time);
        }
        if rules.minds_duration {
            let duration = time + self.slot.service + duration::added_waiting(&self.slot, gaps, detours.time);
            price = price + duration * kind.per_duration as f32;
            overrun = overrun + duration::added_overrun(kind, usage, duration, overrun);
        }
        if rules.limits_distance || rules.lacks_roads {
            overrun = overrun + distance::added_overrun(rules, kind, usage, distance, detours.missing);
        }
        if rules.has_pickups {
            price = price + load::added_overload(rules, kind, usage, self.visit, gaps) * self.tariff.overload;
        }
        price + overrun * self.tariff.overrun
    }

    /// Tries a route of its own, with at most so many kinds of vehicle beside the likeliest.
    #[inline(always)]
    pub fn try_new_route(&mut self, most_kinds: usize, luck: u32) {
        if self.visit.cost_alone < self.ceiling {
            self.try_kinds(most_kinds, luck);
        }
    }

    fn try_kinds(&mut self, most_kinds: usize, luck: u32) {
        let (Target { rules, problem, stop, .. }, routes) = (self.target, self.routes);
        let likeliest = routes.earlier_kinds().chain([self.visit.best_kind]);
        let likeliest = likeliest.take(if rules.kinds.len() > most_kinds { KINDS_TRIED } else { 0 });
        for index in likeliest.chain(rules.kinds_from(luck).take(most_kinds)) {
            let kind = rules.kind(index);
            if routes.left(index) > 0 && (kind.fixed_cost as f32) < self.ceiling {
                let usage = rules.alone(kind, self.visit, rules.depot_legs(problem, kind, stop, stop));
                let price = self.tariff.value(rules.judge(kind, &usage));
                self.effort += 4;
                if price < self.ceiling {
                    (self.ceiling, self.best) = (price, Some(Offer { route: NO_ROUTE, gap: 0, kind: index }));
                }
            }
        }
    }
}

impl Offer {
    /// Puts the stop there.
    #[inline(always)]
    pub fn accept(self, facts: Facts<'_>, routes: &mut Routes<'_>, stop: u32) -> Option<()> {
        let mut route = self.route;
        if route == NO_ROUTE {
            route = routes.open(facts, self.kind)?;
            routes.survey(facts.rules, route);
        }
        routes.insert(facts, route, self.gap, stop, self.kind)
    }
}
