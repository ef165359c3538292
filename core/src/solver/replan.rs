//! Changes to a problem that is being solved.

use super::Solver;
use super::course::Sweep;
use super::edit::Edit;
use super::phases::{Phase, Purpose, Settled};
use super::plan::{self, Plan};
use super::repair::Repair;
use crate::effort::Budget;
use crate::{Error, Point, bits};

/// The rounds of repairs that a cancellation may take. An order that is gone cannot be turned down.
const ROUNDS_TO_CANCEL: u32 = 3;

/// Re-planning. After a change that is accepted the plan is feasible at once, and stepping until
/// [`Done`](crate::Status::Done) makes it locally optimal and spends any iterations that are left. A change
/// that is refused leaves the problem and the plan as they were. While there is no plan yet, a change only
/// edits the problem.
///
/// A search that is under way carries on where it was. A short search after a long one works first around the
/// changes, and keeps the rest of the plan.
impl Solver<'_> {
    /// Adds a customer to a problem with coordinates. Returns its number: the lowest that is free, which may
    /// be that of a cancelled customer.
    pub fn add(&mut self, point: Point, demand: u32) -> Result<u32, Error> {
        let reservation = self.instance.reserve(point)?;
        let outcome = self.change(reservation.customer, Some(demand));
        outcome.map(|()| reservation.customer).inspect_err(|_| self.instance.release(reservation))
    }

    /// Takes a customer out. The others keep their numbers. A locked customer must be
    /// [unlocked](Self::unlock) first.
    ///
    /// This fails with [`NoRoom`](Error::NoRoom) only under a length limit, if the way past the customer is longer
    /// than the way through it, and no other plan is found. Setting its demand to 0 always works.
    pub fn cancel(&mut self, customer: u32) -> Result<(), Error> {
        self.instance.order(customer).ok_or(Error::UnknownCustomer { customer })?;
        if self.annealer.tour.is_locked(customer) {
            return Err(Error::Locked { customer });
        }
        self.change(customer, None).inspect(|()| self.identities.forget(customer))
    }

    /// Brings a cancelled customer back. With a matrix this is the way to add one: give every possible site a
    /// node, and cancel those without an order before the first step.
    pub fn restore(&mut self, customer: u32, demand: u32) -> Result<(), Error> {
        match (self.instance.is_known(customer), self.instance.is_present(customer)) {
            (false, _) => Err(Error::UnknownCustomer { customer }),
            (true, true) => Err(Error::RepeatedCustomer { customer }),
            (true, false) => self.change(customer, Some(demand)),
        }
    }

    /// Changes a customer's demand.
    pub fn set_demand(&mut self, customer: u32, demand: u32) -> Result<(), Error> {
        self.instance.order(customer).ok_or(Error::UnknownCustomer { customer })?;
        self.change(customer, Some(demand))
    }

    fn change(&mut self, customer: u32, order: Option<u32>) -> Result<(), Error> {
        let capacity = self.instance.problem().capacity;
        if let Some(demand) = order.filter(|&demand| demand > capacity) {
            return Err(Error::DemandAboveCapacity { customer, demand, capacity });
        }
        self.keep_record();
        if self.best_cost.is_none() {
            self.instance.set_order(customer, order);
            self.phase = Phase::Begin;
            return Ok(());
        }
        self.revise(Edit::Order { customer, is_present: order.is_some() }, customer, order)
    }

    /// Applies an edit to the best plan, and then to the search that is under way. `customer` is the one to blame.
    pub(super) fn revise(&mut self, edit: Edit<'_>, customer: u32, order: Option<u32>) -> Result<(), Error> {
        self.leave_coarse_view();
        let is_searching = matches!(self.phase, Phase::Launch | Phase::Warm | Phase::Anneal);
        if is_searching {
            plan::store(&self.annealer.tour, bytemuck::cast_slice_mut(self.arrays.scratch));
        }
        let before = self.instance.order(customer);
        let order = if matches!(edit, Edit::Order { .. }) { order } else { before };
        self.set_order(customer, order);
        let only_joins = self.settled == Settled::Wholly && before.is_none();
        self.settled = if only_joins { Settled::ButForRouteOf(customer) } else { Settled::No };
        let is_mended = self.mend(edit, order.is_none());
        let mut goes_on = is_searching;
        if is_mended {
            plan::store(&self.annealer.tour, self.arrays.best);
            self.best_cost = Some(self.annealer.tour.totals.cost);
            // What a cancelled customer leaves behind lies around its nearest.
            let nearest = self.neighbors.of(customer).first().filter(|&&other| {
                order.is_none() && self.neighbors.is_built() && self.instance.is_present(other)
            });
            bits::insert(self.arrays.changed, *nearest.unwrap_or(&customer) as usize);
            goes_on &= self.course.note_change(self.neighbors.members().len(), self.schedule.remaining());
        } else {
            self.settled = Settled::No;
            self.set_order(customer, before);
            edit.release(&mut self.annealer.tour);
        }
        let locks_more = is_mended && matches!(edit, Edit::Lock { .. });
        goes_on = goes_on && self.resume(if is_mended { edit } else { Edit::Unlock });
        if let (Edit::Lock { stops, .. }, true) = (edit, locks_more) {
            stops.iter().for_each(|&stop| self.annealer.tour.set_locked(stop, true));
        }
        self.phase = if goes_on {
            if is_mended && self.course.sweep == Sweep::Whole {
                self.schedule.rewarm(self.neighbors.members().len(), self.annealer.extra_heat);
            }
            Phase::Launch
        } else if self.instance.problem().lacks_roads {
            self.repair = Repair::new();
            Phase::Inspect(Purpose::FirstPlan)
        } else {
            Phase::Ready
        };
        if is_mended { Ok(()) } else { Err(Error::NoRoom { customer }) }
    }

    /// Carries an edit over to the population and the search's own tour. Returns whether the sweep can go on.
    fn resume(&mut self, edit: Edit<'_>) -> bool {
        let Self { instance, neighbors, annealer, evolution, arrays, .. } = self;
        let (problem, customers) = (&instance.problem(), neighbors.members());
        let best = Plan(arrays.best);
        !customers.is_empty()
            && evolution.as_mut().zip(self.linked.population).is_none_or(|(evolution, calls)| {
                (calls.revise)(evolution, problem, customers, edit, best, annealer)
            })
            && edit.apply(problem, customers, Plan(bytemuck::cast_slice(arrays.scratch)), annealer)
    }

    fn set_order(&mut self, customer: u32, order: Option<u32>) {
        let was_present = self.instance.is_present(customer);
        self.instance.set_order(customer, order);
        match (was_present, order.is_some()) {
            _ if !self.neighbors.is_built() => self.neighbors.reset(self.instance.present()),
            (false, true) => self.neighbors.join(&self.instance.problem(), customer),
            (true, false) => self.neighbors.leave(&self.instance.problem(), customer),
            _ => {}
        }
    }

    /// Turns the best plan into a feasible tour of the changed problem, if it can.
    fn mend(&mut self, edit: Edit<'_>, insists: bool) -> bool {
        let Self { instance, neighbors, annealer, .. } = self;
        let (problem, customers) = (&instance.problem(), neighbors.members());
        if self.linked.fleet_too_small(problem, customers).is_some()
            || !edit.apply(problem, customers, Plan(self.arrays.best), annealer)
        {
            return false;
        }
        if annealer.tour.totals.is_feasible() {
            return true;
        }
        self.settled = Settled::No;
        let (budget, mut repair, prices) = (&mut Budget::new(u64::MAX), Repair::new(), annealer.prices);
        let _ = neighbors.build(problem, budget);
        // The special repairs would spoil the plan for the sake of an order that can be turned down.
        while annealer.record.cost.is_none()
            && if insists { !repair.has_had(ROUNDS_TO_CANCEL) } else { repair.is_gentle() }
        {
            repair.step(problem, neighbors, annealer, &self.linked, budget);
        }
        annealer.prices = prices;
        annealer.record.cost.take().is_some()
    }
}
