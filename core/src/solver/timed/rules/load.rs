//! Capacities. With deliveries alone a route is fullest at its start. With pickups, each position keeps the most that
//! is aboard up to it in `PEAK_BEFORE`, and the most from there on in `PEAK_AFTER`.

use core::ops::Range;

use crate::LOAD_KINDS;
use crate::solver::timed::floats::Floats;
use crate::solver::timed::kind::Kind;
use crate::solver::timed::pool::{Gaps, PEAK_AFTER, PEAK_BEFORE, Pool};
use crate::solver::timed::rulebook::Rules;
use crate::solver::timed::usage::{Load, Usage};
use crate::solver::timed::visit::Visit;

/// No one excess counts more than this, so that their sum cannot overflow.
const MOST_EXCESS: i64 = 1 << 38;

/// An excess of one kind of load, in units of overload.
#[inline(always)]
pub fn weigh(rules: &Rules<'_>, load: usize, excess: i64) -> i64 {
    if excess > 0 { ((excess as f32 * rules.load_weights[load]) as i64 + 1).min(MOST_EXCESS) } else { 0 }
}

#[inline(always)]
pub fn overload(rules: &Rules<'_>, kind: &Kind, usage: &Usage) -> i64 {
    let excess = |load: usize| weigh(rules, load, usage.load[load] - kind.capacity[load]);
    (0..rules.load_kinds.min(LOAD_KINDS)).map(excess).sum()
}

/// Whether the stop fits wherever in the route it goes.
#[inline(always)]
pub fn surely_fits(kind: &Kind, usage: &Usage, demand: &[u32; LOAD_KINDS]) -> bool {
    (0..LOAD_KINDS)
        .fold(true, |fits, load| fits & (usage.load[load] + i64::from(demand[load]) <= kind.capacity[load]))
}

/// What a stop adds to the overload of a route without pickups.
#[inline(always)]
pub fn added_at_start(rules: &Rules<'_>, kind: &Kind, usage: &Usage, demand: &[u32; LOAD_KINDS]) -> f32 {
    let added = |load: usize| {
        let demand = i64::from(demand[load]);
        (usage.load[load] + demand - kind.capacity[load]).clamp(0, demand) as f32 * rules.load_weights[load]
    };
    (0..rules.load_kinds.min(LOAD_KINDS)).map(added).sum()
}

/// Works out the peaks of the route from its start to its last stop. Returns the highest.
pub fn find_peaks(rules: &Rules<'_>, pool: &mut Pool<'_>, positions: Range<usize>) -> Load {
    let mut highest = Load::default();
    for (load, highest) in highest.iter_mut().enumerate().take(rules.load_kinds) {
        let change = |&stop: &u32| {
            let visit = rules.visit(stop);
            i64::from(visit.pickup[load]) - i64::from(visit.delivery[load])
        };
        let (nodes, _, peaks) = pool.summary(PEAK_BEFORE + load, positions.clone());
        let mut aboard: i64 =
            nodes[1..].iter().map(|&stop| i64::from(rules.visit(stop).delivery[load])).sum();
        for (peak, change) in peaks.iter_mut().zip([0].into_iter().chain(nodes[1..].iter().map(change))) {
            aboard += change;
            *highest = aboard.max(*highest);
            *peak = (*highest as f32).to_bits();
        }
        let ((nodes, _, peaks), mut most) = (pool.summary(PEAK_AFTER + load, positions.clone()), 0);
        for (peak, change) in peaks.iter_mut().rev().zip(nodes[1..].iter().rev().map(change).chain([0])) {
            most = aboard.max(most);
            (*peak, aboard) = ((most as f32).to_bits(), aboard - change);
        }
    }
    highest
}

/// What a stop adds to the overload of a route with pickups.
#[inline(always)]
pub fn added_overload<F: Floats>(
    rules: &Rules<'_>,
    kind: &Kind,
    usage: &Usage,
    visit: &Visit,
    gaps: Gaps<'_, F>,
) -> F {
    let mut added = gaps.floats.all(0.0);
    for load in 0..rules.load_kinds.min(LOAD_KINDS) {
        let before = gaps.before(PEAK_BEFORE + load) + visit.delivery[load] as f32;
        let peak = before.larger(gaps.before(PEAK_AFTER + load) + visit.pickup[load] as f32);
        let allowed = kind.capacity[load].max(usage.load[load]) as f32;
        added = added + (peak - allowed).above_zero() * rules.load_weights[load];
    }
    added
}
