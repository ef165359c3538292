//! What all phases work on.

use super::anneal::Annealer;
use super::model::{Instance, RouteModel};
use super::tour::{Best, Plan};
use crate::arcs::Neighbors;
use crate::bits;
use crate::memory::lent_slices;

lent_slices! {
    pub(crate) struct Scratch(customers: usize) {
        pub words: [u64; customers + 1],
        pub seen: [u64; bits::words_for(customers + 1)],
        /// The customers that changes have touched, and that no sweep has worked on since.
        pub changed: [u64; bits::words_for(customers + 1)],
    }
}

/// What the search is for.
#[derive(Clone, Copy)]
pub(crate) enum Goal {
    BestPlan,
    /// Only trials on a contracted plan, before a team's common run. There is no descent.
    #[cfg(feature = "std")]
    Trials,
}

impl Goal {
    pub fn is_best_plan(self) -> bool {
        matches!(self, Self::BestPlan)
    }
}

pub(crate) struct State<'m, M> {
    pub instance: Instance<'m>,
    pub neighbors: Neighbors<'m>,
    pub annealer: Annealer<'m, M>,
    pub best: Best<'m>,
    pub scratch: Scratch<'m>,
    pub goal: Goal,
    pub iterations: u64,
}

impl<M: RouteModel> State<'_, M> {
    /// The best feasible plan so far, and its cost.
    pub fn best(&self) -> Option<(i64, Plan<'_>)> {
        self.best.or_record(&self.annealer.record)
    }

    pub fn keep_record(&mut self) {
        self.best.take(&mut self.annealer.record);
    }

    /// Makes the tour show the best plan.
    pub fn load_best(&mut self) {
        self.best.plan().load(&self.instance.problem(), &mut self.annealer.tour);
        self.follow_all();
    }

    /// Lets the model catch up with a tour that was changed directly.
    #[inline(always)]
    pub fn follow_all(&mut self) {
        // Even unused, the arguments would take flash for their bounds checks.
        if !M::IS_PLAIN {
            self.annealer.follow_all(&self.instance.problem(), self.neighbors.members());
        }
    }
}
