//! All rules together, in whole numbers. This alone decides what a route costs and whether it is feasible.

use super::{distance, duration, load, skills};
use crate::Problem;
use crate::solver::search::prices::Totals;
use crate::solver::timed::kind::Kind;
use crate::solver::timed::rulebook::Rules;
use crate::solver::timed::span::Span;
use crate::solver::timed::usage::{Leg, Load, Usage};
use crate::solver::timed::visit::Visit;
use crate::target::{apply, inlined_on_hosts};

impl Rules<'_> {
    #[apply(inlined_on_hosts)]
    pub fn judge(&self, kind: &Kind, usage: &Usage) -> Totals {
        Totals {
            cost: kind.cost_of(usage),
            overload: load::overload(self, kind, usage) + skills::overload(kind, usage),
            overrun: usage.lateness + duration::overrun(kind, usage) + distance::overrun(self, kind, usage),
        }
    }

    /// What a route past these visits asks of the vehicle, and its times from leaving to returning.
    pub fn walk(
        &self,
        visits: &[Visit],
        problem: &Problem<'_>,
        kind: &Kind,
        stops: impl Iterator<Item = u32>,
    ) -> (Usage, Span) {
        let (mut usage, mut span, mut from) = (Usage::default(), kind.leaving.span(), kind.start);
        // By how much the load has changed since the start, and the most that it has risen.
        let (mut change, mut rise) = (Load::default(), Load::default());
        for stop in stops {
            let (leg, visit) = (self.leg(problem, from, stop), &visits[stop as usize]);
            usage.add_leg(leg);
            usage.add_visit(visit);
            (span, from) = (span.then(leg.time, &visit.hours.span()), stop);
            for load in 0..self.load_kinds {
                change[load] += i64::from(visit.pickup[load]) - i64::from(visit.delivery[load]);
                rise[load] = rise[load].max(change[load]);
            }
        }
        usage.load = core::array::from_fn(|load| usage.load[load] + rise[load]);
        self.finish(kind, usage, span, self.leg(problem, from, kind.end))
    }

    /// What a route with only this visit asks, given its two drives.
    pub fn alone(&self, kind: &Kind, visit: &Visit, [out, back]: [Leg; 2]) -> Usage {
        let mut usage = Usage::default();
        usage.add_leg(out);
        usage.add_visit(visit);
        usage.load = visit.demand().map(i64::from);
        self.finish(kind, usage, kind.leaving.span().then(out.time, &visit.hours.span()), back).0
    }

    /// Adds the drive back, and takes the lateness and the waiting from the times.
    #[inline]
    fn finish(&self, kind: &Kind, mut usage: Usage, span: Span, back: Leg) -> (Usage, Span) {
        let span = span.then(back.time, &kind.returning.span());
        usage.add_leg(back);
        usage.lateness = span.lateness;
        if self.minds_duration {
            usage.waiting = span.duration - usage.duration();
        }
        (usage, span)
    }
}
