//! What the model knows about the tour: each route's usage and value, and summaries at each of its gaps.

use bytemuck::{Pod, Zeroable};

use super::records::{Leg, Load, Usage};
use super::rules::{MEAN_DEMAND, Rules};
use super::span::Span;
use crate::memory::{Arena, Need, lent_slices};
use crate::problem::DEPOT;
use crate::solver::tour::{ArcCosts, Totals, Tour};

/// The kind of vehicle of an empty route.
pub(super) const UNBOOKED: u32 = u32::MAX;

/// The gap after a stop, or after a route's start.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Slot {
    /// The times of the route up to the gap, and from the gap on.
    pub before: Span,
    pub after: Span,
    /// The drive across the gap, and the node that it leads to.
    pub leg: Leg,
    pub to: u32,
}

/// The most that is aboard up to a gap, and from the gap on. It is kept only if there are pickups.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Peaks {
    pub before: Load,
    pub after: Load,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Account {
    pub usage: Usage,
    pub value: Totals,
    pub kind: u32,
    /// The kind that it had when this iteration first touched it.
    kind_before: u32,
    is_touched: u32,
    /// Whether the slots no longer show the route.
    is_stale: u32,
}

lent_slices! {
    struct Arrays(nodes: usize) {
        /// One for each node, and then one for each route.
        slots: [Slot; 2 * nodes + 1],
        peaks: [Peaks; 2 * nodes + 1],
        accounts: [Account; nodes + 1],
        touched: [u32; nodes + 1],
    }
}

pub(super) struct Ledger<'m> {
    arrays: Arrays<'m>,
    nodes: usize,
    touched: usize,
    /// Of all routes together, with the vehicles that are booked twice as overload.
    pub routes_total: Totals,
    /// The stops that were looked at since the last charge.
    pub effort: usize,
}

impl<'m> Ledger<'m> {
    pub const fn need(nodes: usize) -> Need {
        Arrays::need(nodes)
    }

    pub fn new(arena: &mut Arena<'m>, nodes: usize) -> Self {
        Self {
            arrays: Arrays::take(arena, nodes),
            nodes,
            touched: 0,
            routes_total: Totals::default(),
            effort: 0,
        }
    }

    /// Forgets all routes.
    pub fn clear(&mut self, rules: &mut Rules<'_>) {
        self.arrays.accounts.fill(Account { kind: UNBOOKED, ..Account::zeroed() });
        self.arrays.slots[..self.nodes].iter_mut().for_each(|slot| slot.to = DEPOT);
        rules.kinds.iter_mut().for_each(|kind| kind.booked = 0);
        (self.touched, self.routes_total) = (0, Totals::default());
    }

    /// Eight numbers for each node, which last until the ledger is next used.
    pub fn scratch(&mut self) -> &mut [[i64; 8]] {
        bytemuck::cast_slice_mut(self.arrays.peaks)
    }

    #[inline(always)]
    pub fn account(&self, route: u32) -> &Account {
        &self.arrays.accounts[route as usize]
    }

    /// The index of the gap after `previous`, which is the depot or one of the route's stops.
    #[inline(always)]
    pub fn gap(&self, route: u32, previous: u32) -> usize {
        core::hint::select_unpredictable(previous == DEPOT, self.nodes + route as usize, previous as usize)
    }

    #[inline(always)]
    pub fn slot(&self, gap: usize) -> &Slot {
        &self.arrays.slots[gap]
    }

    #[inline(always)]
    pub fn peaks(&self, gap: usize) -> &Peaks {
        &self.arrays.peaks[gap]
    }

    /// The routes that this iteration has changed.
    pub fn touched(&self) -> &[u32] {
        &self.arrays.touched[..self.touched]
    }

    #[inline]
    fn touch(&mut self, route: u32) {
        let account = &mut self.arrays.accounts[route as usize];
        if account.is_touched == 0 {
            (account.is_touched, account.kind_before) = (1, account.kind);
            self.arrays.touched[self.touched] = route;
            self.touched += 1;
        }
    }

    #[inline]
    pub fn mark_stale(&mut self, route: u32) {
        self.touch(route);
        self.arrays.accounts[route as usize].is_stale = 1;
    }

    pub fn is_stale(&self, route: u32) -> bool {
        self.account(route).is_stale != 0
    }

    /// Makes the changes of this iteration final.
    pub fn keep(&mut self) {
        for &route in &self.arrays.touched[..core::mem::take(&mut self.touched)] {
            self.arrays.accounts[route as usize].is_touched = 0;
        }
    }

    /// Follows a tour whose changes have been undone.
    pub fn undo(&mut self, rules: &mut Rules<'_>, costs: impl ArcCosts, tour: &mut Tour<'_>) {
        for index in 0..self.touched {
            let route = self.arrays.touched[index];
            self.book(rules, tour, route, self.account(route).kind_before);
            self.refresh(rules, costs, tour, route);
        }
        self.keep();
    }

    /// Gives the route a vehicle, whether or not one is free. Its value must be worked out again.
    #[inline]
    pub fn book(&mut self, rules: &mut Rules<'_>, tour: &mut Tour<'_>, route: u32, kind: u32) {
        self.touch(route);
        let old = core::mem::replace(&mut self.arrays.accounts[route as usize].kind, kind);
        if let Some(old) = rules.kinds.get_mut(old as usize) {
            old.booked -= 1;
            self.routes_total.overload -= MEAN_DEMAND * i64::from(!old.is_free());
        }
        if let Some(new) = rules.kinds.get_mut(kind as usize) {
            self.routes_total.overload += MEAN_DEMAND * i64::from(!new.is_free());
            new.booked += 1;
            tour.set_vehicle(route, kind);
        }
    }

    /// Prices the route's usage with its vehicle.
    #[inline]
    pub fn revalue(&mut self, rules: &Rules<'_>, tour: &mut Tour<'_>, route: u32) {
        let account = &mut self.arrays.accounts[route as usize];
        let value = rules
            .kinds
            .get(account.kind as usize)
            .map_or_else(Totals::default, |kind| rules.judge(kind, &account.usage));
        self.routes_total = self.routes_total + value - core::mem::replace(&mut account.value, value);
        tour.set_troubled(route, !value.is_feasible());
    }

    /// Works out all about a route that has a vehicle or is empty.
    pub fn refresh(&mut self, rules: &mut Rules<'_>, costs: impl ArcCosts, tour: &mut Tour<'_>, route: u32) {
        let mut usage = Usage::zeroed();
        if tour.route(route).customers == 0 {
            self.book(rules, tour, route, UNBOOKED);
        } else {
            let (kind, head) = (rules.kind(self.account(route).kind), self.gap(route, DEPOT));
            let (slots, mut stop) = (&mut *self.arrays.slots, tour.route(route).first);
            (slots[head].leg, slots[head].to, slots[head].before) =
                (rules.leg(costs, kind.start, stop), stop, kind.leaving);
            usage.add_leg(slots[head].leg);
            while stop != DEPOT {
                let (slot, next) = (&mut slots[stop as usize], tour.stop(stop).next);
                if next == DEPOT {
                    (slot.leg, slot.to) = (rules.leg(costs, stop, kind.end), kind.end);
                } else if slot.to != next {
                    (slot.leg, slot.to) = (rules.leg(costs, stop, next), next);
                }
                usage.add_leg(slot.leg);
                usage.add_visit(rules.visit(stop));
                stop = next;
            }
            if rules.minds_time {
                let last = tour.route(route).last;
                slots[last as usize].after = kind.returning;
                self.spread_forwards(rules, tour, route, DEPOT);
                self.spread_backwards(rules, tour, route, last);
                let slot = self.slot(head);
                usage.set_times(&slot.before.then(slot.leg.time, &slot.after));
            }
            if rules.has_pickups {
                usage.load = self.find_peaks(rules, tour, route, usage.load);
            }
            self.effort += 2 * tour.route(route).customers as usize;
        }
        let account = &mut self.arrays.accounts[route as usize];
        (account.usage, account.is_stale) = (usage, 0);
        self.revalue(rules, tour, route);
    }

    /// Follows the insertion of a stop into a route that keeps its class, and now has this usage.
    #[inline]
    pub fn insert(
        &mut self,
        rules: &Rules<'_>,
        tour: &mut Tour<'_>,
        stop: u32,
        [into, out_of]: [Leg; 2],
        usage: &Usage,
    ) {
        let (route, previous) = (tour.stop(stop).route, tour.stop(stop).previous);
        let gap = self.gap(route, previous);
        let slots = &mut *self.arrays.slots;
        slots[stop as usize] = Slot { leg: out_of, ..slots[gap] };
        (slots[gap].leg, slots[gap].to) = (into, stop);
        if rules.minds_time {
            self.spread_forwards(rules, tour, route, previous);
            self.spread_backwards(rules, tour, route, stop);
            self.effort += tour.route(route).customers as usize;
        }
        if rules.has_pickups {
            let at_start = self.peaks(self.gap(route, DEPOT)).before;
            let delivery = rules.visit(stop).delivery;
            self.find_peaks(
                rules,
                tour,
                route,
                core::array::from_fn(|load| at_start[load] + i64::from(delivery[load])),
            );
            self.effort += tour.route(route).customers as usize;
        }
        self.arrays.accounts[route as usize].usage = *usage;
        self.revalue(rules, tour, route);
    }

    /// Works out `before` for the gaps that follow the one after `previous`.
    #[inline(always)]
    fn spread_forwards(&mut self, rules: &Rules<'_>, tour: &Tour<'_>, route: u32, previous: u32) {
        let known = self.slot(self.gap(route, previous));
        let (mut before, mut time) = (known.before, known.leg.time);
        let mut stop = if previous == DEPOT { tour.route(route).first } else { tour.stop(previous).next };
        while stop != DEPOT {
            let slot = &mut self.arrays.slots[stop as usize];
            before = before.then(time, &rules.visit(stop).span);
            (slot.before, time, stop) = (before, slot.leg.time, tour.stop(stop).next);
        }
    }

    /// Works out `after` for the gaps that come before the one after `stop`.
    #[inline(always)]
    fn spread_backwards(&mut self, rules: &Rules<'_>, tour: &Tour<'_>, route: u32, mut stop: u32) {
        let mut after = self.slot(stop as usize).after;
        while stop != DEPOT {
            after = rules.visit(stop).span.then(self.slot(stop as usize).leg.time, &after);
            stop = tour.stop(stop).previous;
            let gap = self.gap(route, stop);
            self.arrays.slots[gap].after = after;
        }
    }

    /// Works out the route's peaks from the load that it leaves with. Returns the highest.
    fn find_peaks(&mut self, rules: &Rules<'_>, tour: &Tour<'_>, route: u32, mut aboard: Load) -> Load {
        let higher = |a: Load, b: Load| core::array::from_fn(|load| a[load].max(b[load]));
        let (head, mut peak) = (self.gap(route, DEPOT), aboard);
        self.arrays.peaks[head] = Peaks { before: aboard, after: aboard };
        for stop in tour.customers_of(route) {
            let visit = rules.visit(stop);
            aboard = core::array::from_fn(|load| {
                aboard[load] + i64::from(visit.pickup[load]) - i64::from(visit.delivery[load])
            });
            peak = higher(peak, aboard);
            self.arrays.peaks[stop as usize] = Peaks { before: peak, after: aboard };
        }
        let mut stop = tour.route(route).last;
        while stop != DEPOT {
            stop = tour.stop(stop).previous;
            let gap = self.gap(route, stop);
            aboard = higher(aboard, self.arrays.peaks[gap].after);
            self.arrays.peaks[gap].after = aboard;
        }
        peak
    }
}
