//! The state that every engine and scheme works on.

use core::ops::ControlFlow;

use super::pivot::Pivot;
use crate::filter::{BLOCKED, Filter, Job, Lanes, lane_of, shapes_in};
use crate::memory::{Arena, Need, lent_slices};
use crate::moves::{Change, Generator, Move, Outcome, Restrictions, SHAPES, Shapes};
use crate::routes::Routes;
use crate::{Problem, Rule, Simd, bits, trace};

/// Jobs per batch: one for each bit of a word.
const BATCH: usize = bits::WORD_BITS;
/// Without a kernel there is nothing to gain from batches.
const SMALL_BATCH: usize = 4;

lent_slices! {
    pub(crate) struct Scratch(listed_routes: usize, with_tables: bool) {
        pub jobs: [Job; if with_tables { BATCH } else { SMALL_BATCH }],
        /// A list of routes.
        pub slots: [u32; listed_routes],
    }
}

pub(crate) struct Search<'m> {
    pub routes: Routes<'m>,
    pub filter: Filter<'m>,
    pub scratch: Scratch<'m>,
    pub pivot: Pivot,
    pub restrictions: Restrictions<'m>,
    pub moves: u64,
    pub work: u64,
}

/// What exact pricing made of a verdict.
#[derive(Clone, Copy, Default)]
pub(crate) struct Finding {
    /// The lanes that do improve, and perhaps `BLOCKED`.
    pub verdict: u32,
    pub best_gain: u32,
}

impl<'m> Search<'m> {
    /// `listed_routes` is the most routes that one depot arc stands for.
    pub const fn need(customers: usize, listed_routes: usize, with_tables: bool) -> Need {
        Routes::need(customers)
            .and(Filter::need(customers, with_tables))
            .and(Scratch::need(listed_routes, with_tables))
    }

    #[inline(never)]
    pub fn new(arena: &mut Arena<'m>, customers: usize, listed_routes: usize, simd: Option<Simd>) -> Self {
        Self {
            routes: Routes::new(arena, customers),
            filter: Filter::new(arena, customers, simd),
            scratch: Scratch::take(arena, listed_routes, simd.is_some()),
            pivot: Pivot::new(Rule::First, 0),
            restrictions: Restrictions::default(),
            moves: 0,
            work: 0,
        }
    }

    /// Begins a descent from the routes that have just been loaded.
    pub fn begin(&mut self, problem: &Problem<'_>, shapes: Shapes, rule: Rule, seed: u64) {
        self.filter.reset(problem, &self.routes, shapes);
        (self.pivot, self.moves, self.work) = (Pivot::new(rule, seed), 0, 0);
    }

    /// Ends the iteration and applies its best move, if it saw any.
    pub fn apply_best(&mut self, problem: &Problem<'_>) -> Option<Change> {
        let best = self.pivot.end_iteration()?;
        let change = best.apply(problem, &mut self.routes);
        self.filter.update(problem, &self.routes, &change);
        self.moves += 1;
        trace::applied(self.moves, best.gain, self.routes.cost());
        Some(change)
    }

    /// The effort that a change took.
    pub fn effort_of(&self, change: &Change) -> usize {
        change.routes.iter().map(|route| 64 + 2 * self.routes.route(route.slot).customers as usize).sum()
    }

    /// Prices those of `shapes` that have one of these lanes, and shows the pivoting rule the improving ones.
    #[inline]
    pub fn confirm(
        &mut self,
        problem: &Problem<'_>,
        generator: Generator,
        lanes: Lanes,
        shapes: Shapes,
    ) -> ControlFlow<(), Finding> {
        let mut finding = Finding::default();
        let Self { pivot, routes, restrictions, .. } = self;
        generator.price_compact(problem, routes, shapes_in(lanes, shapes), &mut |shape, outcome| {
            match outcome {
                Outcome::Gains(gain) => {
                    finding.verdict |= lane_of(shape);
                    finding.best_gain = finding.best_gain.max(u32::try_from(gain).unwrap_or(u32::MAX));
                    let improving = Move { generator, shape: SHAPES[shape], gain };
                    if restrictions.allow(routes, &improving) {
                        return pivot.see(improving);
                    }
                }
                Outcome::Blocked => finding.verdict |= BLOCKED,
                Outcome::Fruitless => {}
            }
            ControlFlow::Continue(())
        })?;
        ControlFlow::Continue(finding)
    }

    /// Judges and confirms the first `count` jobs in order. Breaks with how many it had got to.
    pub fn try_jobs(
        &mut self,
        problem: &Problem<'_>,
        count: usize,
        (shapes, lanes): (Shapes, Lanes),
        found: &mut Finding,
    ) -> ControlFlow<usize> {
        let filtered = self.filter.has_kernel();
        let jobs = &mut self.scratch.jobs[..count];
        let all = u64::MAX.unbounded_shr((bits::WORD_BITS - count) as u32);
        let worth_pricing =
            if filtered { self.filter.judge(problem, &self.routes, jobs).passed } else { all };
        for index in bits::ones(worth_pricing) {
            let job = self.scratch.jobs[index];
            let passed = if filtered { job.lanes & lanes } else { lanes };
            if passed != 0 {
                let finding = self
                    .confirm(problem, self.filter.generator(&job), passed, shapes)
                    .map_break(|()| index + 1)?;
                found.verdict |= finding.verdict;
                found.best_gain = found.best_gain.max(finding.best_gain);
            }
        }
        ControlFlow::Continue(())
    }
}
