//! What all phases work on.

use super::annealer::Annealer;
use super::course::Preparation;
use super::model::Model;
use super::plan::{Draft, Plan};
use super::record::Best;
use super::task::{Scratch, Task};

pub(crate) struct State<'m, M> {
    pub task: Task<'m>,
    pub model: M,
    pub annealer: Annealer<'m>,
    pub best: Best<'m>,
    pub scratch: Scratch<'m>,
    /// A bit for each customer that a change has touched, and that no sweep has worked on since.
    pub changed: &'m mut [u64],
    /// Whether the search only prepares a plan for a team's common run, by squeezing it or by trials on contracted
    /// routes.
    pub preparation: Option<Preparation>,
    pub iterations: u64,
}

impl<M: Model> State<'_, M> {
    /// The best feasible plan so far, and its cost.
    pub fn best(&self) -> Option<(i64, Plan<'_>)> {
        self.best.or_record(&self.annealer.record)
    }

    pub fn keep_record(&mut self) {
        self.best.take(&mut self.annealer.record);
    }

    /// Makes the best plan the working routes.
    pub fn load_best(&mut self) {
        load(&mut self.model, &self.task, self.best.plan());
    }

    pub fn calibrate(&mut self) {
        self.annealer.calibrate(&self.task, &self.model.units(&self.task));
    }

    /// Begins a run from the working routes, which are its first record if they are feasible.
    pub fn restart_record(&mut self) {
        self.annealer.record.open(self.task.instance.nodes());
        self.annealer.record.offer(self.model.totals(), |customer| self.model.word(customer));
    }
}

/// Makes a stored plan the working routes.
pub(super) fn load(model: &mut impl Model, task: &Task<'_>, plan: Plan<'_>) {
    model.load(task, plan.routes(), task.customers());
}

/// Stores the working routes.
pub(super) fn store(model: &impl Model, task: &Task<'_>, draft: &mut Draft<'_>) {
    draft.fill(task.instance.nodes(), |customer| model.word(customer));
}
