//! The longest distance, and roads that are missing. Both count as overrun, in units of time.

use crate::solver::timed::floats::Floats;
use crate::solver::timed::kind::Kind;
use crate::solver::timed::rulebook::Rules;
use crate::solver::timed::usage::Usage;

fn per_missing_road(rules: &Rules<'_>) -> i64 {
    1 + i64::from(rules.longest.time)
}

#[inline(always)]
pub fn overrun(rules: &Rules<'_>, kind: &Kind, usage: &Usage) -> i64 {
    let too_far = usage.distance - kind.max_distance;
    let overrun = if too_far > 0 { (too_far as f32 * rules.pace()) as i64 + 1 } else { 0 };
    overrun + i64::from(usage.missing_roads) * per_missing_road(rules)
}

/// What so much more distance, and so many more missing roads, add to the overrun.
#[inline(always)]
pub fn added_overrun<F: Floats>(rules: &Rules<'_>, kind: &Kind, usage: &Usage, distance: F, missing: F) -> F {
    let too_far = (usage.distance - kind.max_distance) as f32;
    ((distance + too_far).above_zero() - too_far.above_zero()) * rules.pace()
        + missing * per_missing_road(rules) as f32
}
