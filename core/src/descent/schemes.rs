//! The paper's two schemes: which scan comes next, and when an iteration ends.

use super::fast::Tracker;
use super::literal;
use super::scan::Scan;
use super::search::Search;
use crate::arcs::Arcs;
use crate::effort::{Budget, Paused};
use crate::filter::{Lanes, lanes_of};
use crate::moves::Shapes;
use crate::target::{apply, outlined_in_firmware};
use crate::{Operators, Problem, Scheme, Variant, trace};

pub(super) struct Scans<'m> {
    /// `None` for the literal engine.
    tracker: Option<Tracker<'m>>,
    /// The shapes of each scan of a level.
    passes: arrayvec::ArrayVec<(Shapes, Lanes), 7>,
    pass: usize,
    scan: Scan,
}

impl<'m> Scans<'m> {
    pub fn new(tracker: Option<Tracker<'m>>) -> Self {
        let scan = Scan { level: 0, shapes: Shapes(0), lanes: 0, arc: 0, depot_arc: 0, visits: 0 };
        Self { tracker, passes: arrayvec::ArrayVec::new(), pass: 0, scan }
    }

    pub fn begin(&mut self, variant: &Variant) {
        self.passes.clear();
        let mut add = |operators| {
            let shapes = Shapes::of(operators);
            self.passes.push((shapes, lanes_of(shapes)));
        };
        match variant.scheme {
            Scheme::Vnd => variant.operators.iter().map(Operators::only).for_each(add),
            _ => add(variant.operators),
        }
        if let Some(tracker) = &mut self.tracker {
            tracker.forget_all();
        }
        self.go_to(0, 0);
    }

    fn go_to(&mut self, level: usize, pass: usize) {
        trace::level(self.scan.level, level);
        let (shapes, lanes) = self.passes[pass];
        (self.pass, self.scan) = (pass, Scan { level, shapes, lanes, arc: 0, depot_arc: 0, visits: 0 });
    }

    /// Runs to the end of the descent.
    #[apply(outlined_in_firmware)]
    pub fn advance(
        &mut self,
        problem: &Problem<'_>,
        arcs: &Arcs<'_>,
        search: &mut Search<'_>,
        budget: &mut Budget,
    ) -> Result<(), Paused> {
        loop {
            match &mut self.tracker {
                Some(tracker) => tracker.scan(problem, arcs, search, &mut self.scan, budget)?,
                None => literal::scan(problem, arcs, search, &mut self.scan, budget)?,
            }
            search.work += self.scan.visits * self.scan.shapes.len() as u64;
            if search.pivot.has_move()
                && let Some(change) = search.apply_best(problem)
            {
                budget.spend(search.effort_of(&change));
                if let Some(tracker) = &mut self.tracker {
                    tracker.note(problem, search, &change);
                }
                self.go_to(0, 0);
            } else if self.pass + 1 < self.passes.len() {
                self.go_to(self.scan.level, self.pass + 1);
            } else if self.scan.level + 1 < arcs.sizes.levels {
                self.go_to(self.scan.level + 1, 0);
            } else {
                return Ok(());
            }
        }
    }
}
