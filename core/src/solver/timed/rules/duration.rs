//! A route's duration, which may be limited or have a price. The vehicle leaves as late as pays, so only the waiting
//! counts that remains then. Each position keeps in `LAST_LEAVING` when such a vehicle leaves it, and in
//! `FIRST_ARRIVAL` the earliest time at which it may arrive without more waiting further on.

use core::ops::Range;

use super::windows::{Clock, Slot};
use crate::solver::timed::floats::Floats;
use crate::solver::timed::kind::Kind;
use crate::solver::timed::pool::{Detour, FIRST_ARRIVAL, Gaps, LAST_LEAVING, Pool};
use crate::solver::timed::rulebook::Rules;
use crate::solver::timed::span::Hours;
use crate::solver::timed::usage::Usage;

pub const CLOCK: Clock = Clock { leaving: LAST_LEAVING, arriving: FIRST_ARRIVAL };

/// By how much the route is too long. Lateness is an overrun already, and is not counted again.
#[inline(always)]
fn excess(kind: &Kind, usage: &Usage) -> i64 {
    usage.duration() - usage.lateness - kind.max_duration
}

#[inline(always)]
pub fn overrun(kind: &Kind, usage: &Usage) -> i64 {
    excess(kind, usage).max(0)
}

/// Works out both summaries of a route, and returns its waiting.
#[inline(always)]
pub fn survey(rules: &Rules<'_>, kind: &Kind, pool: &mut Pool<'_>, route: Range<usize>) -> i64 {
    let wait = |arrival: i64, hours: &Hours| (hours.open - arrival).max(0);
    CLOCK.survey(rules, pool, route, [kind.leaving.close, kind.returning.open], &kind.returning, wait)
}

#[inline(always)]
pub fn added_waiting<F: Floats>(slot: &Slot, gaps: Gaps<'_, F>, time: Detour<F>) -> F {
    let (leaving, first) = (gaps.before(LAST_LEAVING), gaps.after(FIRST_ARRIVAL));
    let arrival = leaving + time.into;
    (gaps.floats.all(slot.open) - arrival).above_zero()
        + (first - (slot.leaving(arrival) + time.out_of)).above_zero()
        - (first - (leaving + time.across)).above_zero()
}

/// What so much more duration and lateness add to the overrun, beyond that lateness itself.
#[inline(always)]
pub fn added_overrun<F: Floats>(kind: &Kind, usage: &Usage, duration: F, lateness: F) -> F {
    let excess = excess(kind, usage) as f32;
    (duration - lateness + excess).above_zero() - excess.above_zero()
}
