//! Skills, and the most stops. Neither depends on where in a route a stop goes, and both count as overload.

use crate::solver::timed::kind::Kind;
use crate::solver::timed::rulebook::MEAN_DEMAND;
use crate::solver::timed::usage::Usage;
use crate::solver::timed::visit::Visit;

const PER_LACKING_SKILL: i64 = 8 * MEAN_DEMAND;

#[inline(always)]
pub fn overload(kind: &Kind, usage: &Usage) -> i64 {
    let lacking = usage.skills & !kind.skills;
    let for_skills = if lacking == 0 { 0 } else { PER_LACKING_SKILL * i64::from(lacking.count_ones()) };
    for_skills + MEAN_DEMAND * (i64::from(usage.stops) - kind.max_stops).max(0)
}

#[inline(always)]
pub fn added_overload(kind: &Kind, usage: &Usage, visit: &Visit) -> f32 {
    if allow(kind, usage, visit) {
        return 0.0;
    }
    let with_it = Usage { skills: usage.skills | visit.skills, stops: usage.stops + visit.stops, ..*usage };
    (overload(kind, &with_it) - overload(kind, usage)) as f32
}

#[inline(always)]
pub fn allow(kind: &Kind, usage: &Usage, visit: &Visit) -> bool {
    kind.has_skills(visit.skills) & (i64::from(usage.stops + visit.stops) <= kind.max_stops)
}
