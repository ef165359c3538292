//! Time windows. Each position keeps in `READY` the earliest time at which the vehicle can leave it, and in `DUE` the
//! latest at which it may arrive without more lateness further on. As in a `Span`, a vehicle that is late is put back
//! to the end of the window.

use core::ops::Range;

use crate::solver::timed::floats::Floats;
use crate::solver::timed::kind::Kind;
use crate::solver::timed::pool::{DUE, Detour, Gaps, Pool, READY};
use crate::solver::timed::rulebook::Rules;
use crate::solver::timed::span::Hours;

/// A stop's hours as the columns count time.
#[derive(Clone, Copy)]
pub struct Slot {
    pub open: f32,
    close: f32,
    pub service: f32,
}

impl Slot {
    #[inline(always)]
    pub fn of(rules: &Rules<'_>, hours: &Hours) -> Self {
        Self {
            open: rules.moment(hours.open),
            close: rules.moment(hours.close),
            service: hours.service as f32,
        }
    }

    /// When a vehicle that arrives at this time leaves again.
    #[inline(always)]
    pub(super) fn leaving<F: Floats>(&self, arrival: F) -> F {
        arrival.at_least(self.open).at_most(self.close) + self.service
    }

    /// Those of a route's gaps in which neither the stop nor a later one must be late by `slack`. The route must be on
    /// time, so that both summaries rise along it.
    #[inline(always)]
    pub fn in_reach<F: Floats>(
        &self,
        pool: &Pool<'_>,
        gaps: Range<usize>,
        slack: f32,
        floats: F,
    ) -> Range<usize> {
        let (mut too_early, mut early_enough) = (0, 0);
        for position in gaps.clone().step_by(F::WIDTH) {
            let (lanes, vector) =
                ((1 << (gaps.end - position).min(F::WIDTH)) - 1, Gaps { pool, position, floats });
            too_early +=
                (vector.after(DUE).lanes_below(self.open + self.service - slack) & lanes).count_ones();
            early_enough += ((vector.before(READY) - self.close).lanes_below(slack) & lanes).count_ones();
        }
        gaps.start + too_early as usize..gaps.start + early_enough as usize
    }

    #[inline(always)]
    pub fn added_lateness<F: Floats>(&self, gaps: Gaps<'_, F>, time: Detour<F>) -> F {
        let (ready, due) = (gaps.before(READY), gaps.after(DUE));
        let arrival = ready + time.into;
        (arrival - self.close).above_zero() + (self.leaving(arrival) + time.out_of - due).above_zero()
            - (ready + time.across - due).above_zero()
    }
}

/// A pair of summaries, of times of leaving and of times of arriving.
#[derive(Clone, Copy)]
pub struct Clock {
    pub leaving: usize,
    pub arriving: usize,
}

pub const CLOCK: Clock = Clock { leaving: READY, arriving: DUE };

/// Works out both summaries of a route, and returns its lateness.
#[inline(always)]
pub fn survey(rules: &Rules<'_>, kind: &Kind, pool: &mut Pool<'_>, route: Range<usize>) -> i64 {
    let late = |arrival: i64, hours: &Hours| (arrival - hours.close).max(0);
    CLOCK.survey(rules, pool, route, [kind.leaving.open, kind.returning.close], &kind.returning, late)
}

impl Clock {
    /// Works out the summaries for a vehicle that leaves and returns at these times. Returns the sum of `measure` over
    /// its arrivals.
    #[inline(always)]
    pub fn survey(
        self,
        rules: &Rules<'_>,
        pool: &mut Pool<'_>,
        route: Range<usize>,
        [mut leaving, mut arriving]: [i64; 2],
        end: &Hours,
        measure: impl Fn(i64, &Hours) -> i64,
    ) -> i64 {
        let (stops, mut sum) = (route.start + 1..route.end - 1, 0);
        let mut drive = pool.leg(route.start).time;
        pool.set(self.leaving, route.start, rules.moment(leaving).to_bits());
        pool.set(self.arriving, stops.end, rules.moment(arriving).to_bits());
        let (nodes, times, cells) = pool.summary(self.leaving, stops.clone());
        for ((&stop, &onward), cell) in nodes.iter().zip(times).zip(cells) {
            let (hours, arrival) = (&rules.visit(stop).hours, leaving + i64::from(drive));
            (sum, leaving, drive) =
                (sum + measure(arrival, hours), hours.nearest(arrival) + hours.service, onward);
            *cell = rules.moment(leaving).to_bits();
        }
        let (nodes, times, cells) = pool.summary(self.arriving, stops);
        for ((&stop, &onward), cell) in nodes.iter().zip(times).zip(cells).rev() {
            let hours = &rules.visit(stop).hours;
            arriving = hours.nearest(arriving - (i64::from(onward) + hours.service));
            *cell = rules.moment(arriving).to_bits();
        }
        sum + measure(leaving + i64::from(drive), end)
    }

    /// Brings the summaries up to date after an insertion at this position. A change spreads only until a window
    /// absorbs it.
    #[inline(always)]
    pub fn follow_insertion(
        self,
        rules: &Rules<'_>,
        pool: &mut Pool<'_>,
        route: Range<usize>,
        position: usize,
    ) {
        let time_at = |column, position| f32::from_bits(pool.get(column, position)) as i64 + rules.origin;
        let (mut leaving, mut arriving) =
            (time_at(self.leaving, position - 1), time_at(self.arriving, position + 1));
        let mut drive = pool.leg(position - 1).time;
        // The new position holds what was there before, which must not pass for an unchanged time.
        [self.leaving, self.arriving].into_iter().for_each(|column| pool.set(column, position, u32::MAX));
        let is_unchanged = |cell: &mut u32, time| {
            let bits = rules.moment(time).to_bits();
            core::mem::replace(cell, bits) == bits
        };
        let (nodes, times, cells) = pool.summary(self.leaving, position..route.end - 1);
        for ((&stop, &onward), cell) in nodes.iter().zip(times).zip(cells) {
            let hours = &rules.visit(stop).hours;
            (leaving, drive) = (hours.nearest(leaving + i64::from(drive)) + hours.service, onward);
            if is_unchanged(cell, leaving) {
                break;
            }
        }
        let (nodes, times, cells) = pool.summary(self.arriving, route.start + 1..position + 1);
        for ((&stop, &onward), cell) in nodes.iter().zip(times).zip(cells).rev() {
            let hours = &rules.visit(stop).hours;
            arriving = hours.nearest(arriving - (i64::from(onward) + hours.service));
            if is_unchanged(cell, arriving) {
                break;
            }
        }
    }
}
