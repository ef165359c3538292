//! Changes to a problem that is being solved.

use super::penalty::Penalty;
use super::phases::{Phase, Settled};
use super::plan::{self, Plan};
use super::recreate::Prices;
use super::schedule::PERIOD;
use super::{Solver, proof};
use crate::effort::Budget;
use crate::{Error, Point};

/// How long to look for a way to fit a change in, if the customer does not simply fit somewhere.
const REPAIR_PERIODS: u32 = 32;

/// Re-planning. After a change that is accepted the plan is feasible at once, and stepping until
/// [`Done`](crate::Status::Done) makes it locally optimal and spends any iterations that are left. A change
/// that is refused leaves the problem and the plan as they were. While there is no plan yet, a change only
/// edits the problem.
impl Solver<'_> {
    /// Adds a customer to a problem with coordinates. Returns its number: the lowest that is free, which may
    /// be that of a cancelled customer.
    pub fn add(&mut self, point: Point, demand: u32) -> Result<u32, Error> {
        let reservation = self.instance.reserve(point)?;
        let outcome = self.change(reservation.customer, Some(demand));
        outcome.map(|()| reservation.customer).inspect_err(|_| self.instance.release(reservation))
    }

    /// Takes a customer out. The others keep their numbers.
    pub fn cancel(&mut self, customer: u32) -> Result<(), Error> {
        self.instance.order(customer).ok_or(Error::UnknownCustomer { customer })?;
        self.change(customer, None)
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
        let before = self.instance.order(customer);
        if self.best_cost.is_none() {
            self.instance.set_order(customer, order);
            self.phase = Phase::Begin;
            return Ok(());
        }
        if !self.has_neighbors() {
            self.neighbors.reset(self.instance.present());
            let _ = self.neighbors.build(&self.instance.problem(), &mut Budget::new(u64::MAX));
        }
        self.phase = Phase::Ready;
        self.set_order(customer, order);
        let only_joins = self.settled == Settled::Wholly && before.is_none();
        self.settled = if only_joins { Settled::ButForRouteOf(customer) } else { Settled::No };
        if self.mend(customer, before.is_some(), order.is_some()) {
            plan::store(&self.annealer.tour, self.arrays.best);
            self.best_cost = Some(self.annealer.tour.totals.cost);
            return Ok(());
        }
        self.settled = Settled::No;
        self.set_order(customer, before);
        Err(Error::NoRoom { customer })
    }

    fn set_order(&mut self, customer: u32, order: Option<u32>) {
        let was_present = self.instance.is_present(customer);
        self.instance.set_order(customer, order);
        match (was_present, order.is_some()) {
            (false, true) => self.neighbors.join(&self.instance.problem(), customer),
            (true, false) => self.neighbors.leave(&self.instance.problem(), customer),
            _ => {}
        }
    }

    /// Turns the best plan into a feasible tour of the changed problem, if it can.
    fn mend(&mut self, customer: u32, was_present: bool, is_present: bool) -> bool {
        let Self { instance, neighbors, annealer, .. } = self;
        let (problem, customers) = (&instance.problem(), neighbors.members());
        if proof::fleet_too_small(problem, customers).is_some() {
            return false;
        }
        Plan(self.arrays.best).load(problem, &mut annealer.tour);
        if was_present && is_present && annealer.tour.totals.is_feasible() {
            return true;
        }
        if was_present {
            annealer.tour.remove(problem, customer);
        }
        annealer.prices = Prices { overload: Penalty::PROHIBITIVE, overtime: Penalty::PROHIBITIVE };
        if is_present && !annealer.insert(problem, customer, customers) {
            return false;
        }
        if !annealer.tour.totals.is_feasible() {
            self.settled = Settled::No;
            annealer.calibrate(problem, neighbors);
            annealer.record.restart(&annealer.tour);
            (annealer.desperate, annealer.temperature) = (true, 0.2);
            for iteration in 1..=REPAIR_PERIODS * PERIOD {
                annealer.iterate(problem, neighbors, customers, 1, &mut Budget::new(u64::MAX));
                if annealer.record.cost.take().is_some() {
                    break;
                }
                if iteration % PERIOD == 0 {
                    annealer.prices.adapt(PERIOD, customers.len(), 1.0);
                }
            }
        }
        annealer.tour.totals.is_feasible()
    }
}
