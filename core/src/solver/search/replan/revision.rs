//! A change to a search that has a plan.

use crate::bits;
use crate::effort::Budget;
use crate::solver::search::course::Sweep;
use crate::solver::search::edit::Edit;
use crate::solver::search::model::Model;
use crate::solver::search::plan::{Draft, Plan};
use crate::solver::search::record::Settled;
use crate::solver::search::repair::Repair;
use crate::solver::search::state::{self, State};
use crate::solver::search::sweeps::{Stage, Sweeps};
use crate::solver::search::task::SetUp;

/// The rounds of repairs that a cancellation may take. An order that is gone cannot be turned down.
const ROUNDS_TO_CANCEL: u32 = 3;

pub(in crate::solver::search) struct Revision<'r, 'm, M> {
    pub state: &'r mut State<'m, M>,
    pub sweeps: &'r mut Sweeps<'m, M>,
}

impl<M: Model> Revision<'_, '_, M> {
    /// Applies an edit to the best plan, and then to the sweep that is under way, which ends if it cannot take it.
    /// `order` is the customer's demand afterwards. Returns whether there was room for the edit.
    pub fn apply(mut self, edit: Edit<'_>, customer: u32, order: Option<u32>) -> bool {
        self.sweeps.leave_coarse_view(self.state);
        let State { task, model, scratch, best, .. } = self.state;
        // While the routes are squeezed, some customers are in none.
        let mut goes_on = self.sweeps.stage != Stage::Choose && self.sweeps.course.sweep != Sweep::Squeeze;
        if goes_on {
            state::store(model, task, &mut Draft(bytemuck::cast_slice_mut(scratch.words)));
        }
        let before = task.instance.demand(customer).ok();
        let only_joins = best.settled == Settled::Wholly && before.is_none();
        best.settled = if only_joins { Settled::ButForRouteOf(customer) } else { Settled::No };
        edit.set_locks(task, true);
        self.set_order(customer, order);
        let is_mended = self.mend(edit, order.is_none());
        let State { task, model, changed, best, .. } = self.state;
        if is_mended {
            state::store(model, task, &mut Draft(best.words));
            best.cost = Some(model.totals().cost);
            // A cancelled customer is no place to work at, so its nearest takes its place.
            let nearest = task.neighbors.of(customer).first().filter(|&&other| {
                order.is_none() && task.neighbors.is_built() && task.instance.is_present(other)
            });
            bits::insert(changed, *nearest.unwrap_or(&customer) as usize);
            goes_on &=
                self.sweeps.course.note_change(task.customers().len(), self.sweeps.schedule.remaining());
        } else {
            best.settled = Settled::No;
            edit.set_locks(task, false);
            self.set_order(customer, before);
        }
        goes_on = goes_on && self.resume(if is_mended { edit } else { Edit::Unlock });
        if goes_on && is_mended && self.sweeps.course.sweep == Sweep::Whole {
            self.sweeps.schedule.rewarm(self.state.task.customers().len(), self.state.annealer.extra_heat);
        }
        self.sweeps.stage = if goes_on { Stage::Launch } else { Stage::Choose };
        is_mended
    }

    /// Carries an edit over to the population and the sweep's own routes. Returns whether the sweep can go on.
    fn resume(&mut self, edit: Edit<'_>) -> bool {
        let population = self.sweeps.population.as_mut().filter(|population| population.is_active());
        let breeds_on = !self.state.task.customers().is_empty()
            && population.is_none_or(|population| match edit {
                Edit::Order { .. } => population.revise(edit, self.state),
                // Crossover knows nothing of locks.
                Edit::Lock(_) => false,
                Edit::Unlock => true,
            });
        let State { task, model, annealer, scratch, .. } = self.state;
        breeds_on && edit.apply(Plan(bytemuck::cast_slice(scratch.words)), task, model, &mut annealer.record)
    }

    fn set_order(&mut self, customer: u32, order: Option<u32>) {
        let task = &mut self.state.task;
        let was_present = task.instance.is_present(customer);
        task.instance.set_order(customer, order);
        match (was_present, order.is_some()) {
            _ if task.set_up != SetUp::Done => task.forget_set_up(),
            _ if !task.neighbors.is_built() => task.neighbors.reset(task.instance.present()),
            (false, true) => task.neighbors.join(&task.instance.problem(), customer),
            (true, false) => task.neighbors.leave(&task.instance.problem(), customer),
            _ => {}
        }
    }

    /// Turns the best plan into feasible working routes for the changed problem, if it can.
    fn mend(&mut self, edit: Edit<'_>, insists: bool) -> bool {
        let State { task, model, annealer, best, .. } = self.state;
        if model.refute(task).is_some() || !edit.apply(best.plan(), task, model, &mut annealer.record) {
            return false;
        }
        if model.totals().is_feasible() {
            return true;
        }
        best.settled = Settled::No;
        let (budget, mut repair, prices) = (&mut Budget::new(u64::MAX), Repair::new(), annealer.prices);
        let _ = task.neighbors.build(&task.instance.problem(), budget);
        // A remedy would spoil the plan for the sake of an order that can be turned down.
        while self.state.annealer.record.cost.is_none()
            && if insists { !repair.has_had(ROUNDS_TO_CANCEL) } else { repair.is_gentle() }
        {
            repair.step(self.state, budget);
        }
        self.state.annealer.prices = prices;
        self.state.annealer.record.cost.take().is_some()
    }
}
