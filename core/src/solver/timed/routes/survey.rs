//! Working out what a route asks of its vehicle, and what that costs.

use super::{NO_KIND, Route, Routes};
use crate::solver::search::prices::Totals;
use crate::solver::timed::kind::Kind;
use crate::solver::timed::pool;
use crate::solver::timed::rulebook::Rules;
use crate::solver::timed::rules::{duration, load, windows};
use crate::solver::timed::usage::Usage;
use crate::target::{apply, inlined_on_hosts};

impl Routes<'_> {
    /// Works out a route's summaries and its exact usage.
    pub fn survey(&mut self, rules: &Rules<'_>, route: u32) {
        let (positions, mut usage) = (self[route].positions(), Usage::default());
        if let Some(kind) = rules.kinds.get(self[route].kind as usize) {
            let (pool, drives) = (&mut self.pool, positions.start..positions.end - 1);
            let sum = |column| {
                pool.from(column, drives.start)[..drives.len()].iter().map(|&it| i64::from(it)).sum()
            };
            usage.distance = sum(pool::DISTANCE);
            usage.travel_time = if pool.has(pool::TIME) { sum(pool::TIME) } else { usage.distance };
            usage.missing_roads = if rules.lacks_roads { sum(pool::MISSING) as u32 } else { 0 };
            pool.nodes(drives.start + 1..drives.end)
                .iter()
                .for_each(|&stop| usage.add_visit(rules.visit(stop)));
            if rules.minds_time {
                usage.lateness = windows::survey(rules, kind, pool, positions.clone());
            }
            if rules.minds_duration {
                usage.waiting = duration::survey(rules, kind, pool, positions.clone());
            }
            if rules.has_pickups {
                usage.load = load::find_peaks(rules, pool, drives);
            }
        }
        self.effort += positions.len();
        self.arrays.routes[route as usize].usage = usage;
        self.revalue(rules, route);
    }

    /// Surveys a route that has lost stops. If it has none left, it gives up its vehicle.
    #[inline]
    pub fn settle(&mut self, rules: &Rules<'_>, route: u32) {
        if self[route].len == 0 {
            self.book(route, NO_KIND);
        }
        self.survey(rules, route);
    }

    /// Prices a route's usage with its vehicle.
    #[apply(inlined_on_hosts)]
    pub(super) fn revalue(&mut self, rules: &Rules<'_>, route: u32) {
        let header = &mut self.arrays.routes[route as usize];
        let value = rules
            .kinds
            .get(header.kind as usize)
            .map_or_else(Totals::default, |kind| rules.judge(kind, &header.usage));
        self.totals = self.totals + value - core::mem::replace(&mut header.value, value);
        self.mark(rules, route);
    }

    #[inline(always)]
    pub(super) fn mark(&mut self, rules: &Rules<'_>, route: u32) {
        let Route { kind, usage, is_touched, .. } = &self[route];
        let capacity = |kind: &Kind| if *is_touched == 0 { kind.capacity[0] } else { kind.class_capacity };
        let spare = rules.kinds.get(*kind as usize).map(|kind| (capacity(kind) - usage.load[0]) as f32);
        self.arrays.spare[route as usize] = spare.unwrap_or(f32::NEG_INFINITY);
    }
}
