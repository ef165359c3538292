//! Changes to the orders and the locks of a problem that is being solved.

mod edit;
mod identities;
pub(crate) mod locks;
mod route;

pub(crate) use edit::{Edit, Lock};
pub(crate) use identities::Identities;
pub use route::Route;

use super::anneal::course::Sweep;
use super::build::{Remedies, Repair};
use super::evolve::Population;
use super::model::RouteModel;
use super::proof::Proofs;
use super::state::State;
use super::sweeps::{Stage, Sweeps};
use super::tour::{Plan, Settled, plan};
use crate::bits;
use crate::effort::Budget;

/// The rounds of repairs that a cancellation may take. An order that is gone cannot be turned down.
const ROUNDS_TO_CANCEL: u32 = 3;

/// A change to a search that has a plan.
pub(crate) struct Revision<'r, 'm, M> {
    pub state: &'r mut State<'m, M>,
    pub sweeps: &'r mut Sweeps<'m, M>,
    pub remedies: &'r Remedies<M>,
    pub proofs: &'r Proofs,
}

impl<M: RouteModel> Revision<'_, '_, M> {
    /// Applies an edit to the best plan, and then to the sweep that is under way, which ends if it cannot take it.
    /// `order` is the customer's demand afterwards. Returns whether there was room for the edit.
    pub fn apply(mut self, edit: Edit<'_>, customer: u32, order: Option<u32>) -> bool {
        self.sweeps.leave_coarse_view(self.state);
        let State { instance, annealer, scratch, best, .. } = self.state;
        let mut goes_on = self.sweeps.stage != Stage::Choose;
        if goes_on {
            plan::store(&annealer.tour, bytemuck::cast_slice_mut(scratch.words));
        }
        let before = instance.order(customer);
        let only_joins = best.settled == Settled::Wholly && before.is_none();
        best.settled = if only_joins { Settled::ButForRouteOf(customer) } else { Settled::No };
        self.set_order(customer, order);
        let is_mended = self.mend(edit, order.is_none());
        let State { instance, neighbors, annealer, scratch, best, .. } = self.state;
        if is_mended {
            plan::store(&annealer.tour, best.words);
            best.cost = Some(annealer.tour.totals.cost);
            // What a cancelled customer leaves behind lies around its nearest.
            let nearest = (neighbors.of(customer).first())
                .filter(|&&other| order.is_none() && neighbors.is_built() && instance.is_present(other));
            bits::insert(scratch.changed, *nearest.unwrap_or(&customer) as usize);
            goes_on &=
                self.sweeps.course.note_change(neighbors.members().len(), self.sweeps.schedule.remaining());
        } else {
            best.settled = Settled::No;
            edit.release(&mut annealer.tour);
            self.set_order(customer, before);
        }
        goes_on = goes_on && self.resume(if is_mended { edit } else { Edit::Unlock });
        let State { neighbors, annealer, .. } = self.state;
        if let (Edit::Lock { lock, .. }, true) = (edit, is_mended) {
            lock.stops.iter().for_each(|&stop| annealer.tour.set_locked(stop, true));
        }
        if goes_on && is_mended && self.sweeps.course.sweep == Sweep::Whole {
            self.sweeps.schedule.rewarm(neighbors.members().len(), annealer.extra_heat);
        }
        self.sweeps.stage = if goes_on { Stage::Launch } else { Stage::Choose };
        is_mended
    }

    /// Carries an edit over to the population and the search's own tour. Returns whether the sweep can go on.
    fn resume(&mut self, edit: Edit<'_>) -> bool {
        let State { instance, neighbors, annealer, scratch, best, .. } = self.state;
        let (problem, customers) = (&instance.problem(), neighbors.members());
        let population =
            self.sweeps.population.as_mut().filter(|population| population.evolution.is_active());
        !customers.is_empty()
            && population.is_none_or(|Population { evolution, revise, .. }| match edit {
                Edit::Order { .. } => revise(evolution, problem, best, annealer, &|plan, annealer| {
                    edit.apply(problem, customers, plan, annealer)
                }),
                // Crossover knows nothing of locks.
                Edit::Lock { .. } => false,
                Edit::Unlock => true,
            })
            && edit.apply(problem, customers, Plan(bytemuck::cast_slice(scratch.words)), annealer)
    }

    fn set_order(&mut self, customer: u32, order: Option<u32>) {
        let State { instance, neighbors, annealer, .. } = self.state;
        let was_present = instance.is_present(customer);
        instance.set_order(customer, order);
        match (was_present, order.is_some()) {
            _ if !neighbors.is_built() || !annealer.model.is_set_up() => {
                neighbors.reset(instance.present());
                annealer.model.forget_set_up();
            }
            (false, true) => neighbors.join(&instance.problem(), customer),
            (true, false) => neighbors.leave(&instance.problem(), customer),
            _ => {}
        }
    }

    /// Turns the best plan into a feasible tour of the changed problem, if it can.
    fn mend(&mut self, edit: Edit<'_>, insists: bool) -> bool {
        let State { instance, neighbors, annealer, best, .. } = self.state;
        let (problem, customers) = (&instance.problem(), neighbors.members());
        if self.proofs.fleet_too_small(problem, customers).is_some()
            || !edit.apply(problem, customers, best.plan(), annealer)
        {
            return false;
        }
        if annealer.tour.totals.is_feasible() {
            return true;
        }
        best.settled = Settled::No;
        let (budget, mut repair, prices) = (&mut Budget::new(u64::MAX), Repair::new(), annealer.prices);
        let _ = neighbors.build(problem, budget);
        // The special repairs would spoil the plan for the sake of an order that can be turned down.
        while annealer.record.cost.is_none()
            && if insists { !repair.has_had(ROUNDS_TO_CANCEL) } else { repair.is_gentle() }
        {
            repair.step(problem, neighbors, annealer, self.remedies, budget);
        }
        annealer.prices = prices;
        annealer.record.cost.take().is_some()
    }
}
