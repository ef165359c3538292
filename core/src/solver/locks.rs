//! Stops that a vehicle has served, or is driving to.

use super::Solver;
use super::edit::Edit;
use super::plan::Plan;
use crate::problem::DEPOT;
use crate::{Error, bits};

/// Locks. They hold through all later searches and changes.
impl Solver<'_> {
    /// Says that the route with this [`id`](super::Route::id) begins with these stops, in this order: those that its
    /// vehicle has served or is driving to. Nothing will move them or go before them. Give all of them each time.
    ///
    /// If the search has moved the stops since you read the plan, this moves them back. Should that leave no room for
    /// the other customers, it refuses with [`NoRoom`](Error::NoRoom) and nothing has changed.
    pub fn lock(&mut self, route: u32, stops: &[u32]) -> Result<(), Error> {
        self.keep_record();
        self.best_cost.ok_or(Error::NoPlan)?;
        if !self.identities.is_possible(route) {
            return Err(Error::UnknownRoute { route });
        }
        self.arrays.seen.fill(0);
        for &customer in stops {
            self.instance.order(customer).ok_or(Error::UnknownCustomer { customer })?;
            if bits::contains(self.arrays.seen, customer as usize) {
                return Err(Error::RepeatedCustomer { customer });
            }
            bits::insert(self.arrays.seen, customer as usize);
        }
        let locked = self.locked_start_of(stops)?;
        let (Some(&first), Some(&last)) = (stops.first(), stops.last()) else { return Ok(()) };
        // The stops and the identity must both be free, or else belong together.
        let clashes = |&other: &u32| {
            self.annealer.tour.is_locked(other) && (other == first) != (self.identities.of(other) == route)
        };
        if let Some(customer) = Plan(self.arrays.best).firsts().find(clashes) {
            return Err(Error::Locked { customer });
        }
        if locked < stops.len() {
            self.revise(Edit::lock(stops, locked), last, None)?;
            stops.iter().for_each(|&stop| self.identities.assign(stop, route));
        }
        Ok(())
    }

    /// Frees a locked customer, and those that are locked after it. It does nothing to one that is not locked.
    pub fn unlock(&mut self, customer: u32) -> Result<(), Error> {
        self.instance.order(customer).ok_or(Error::UnknownCustomer { customer })?;
        if !self.annealer.tour.is_locked(customer) {
            return Ok(());
        }
        self.keep_record();
        Plan(self.arrays.best).route(customer).for_each(|stop| self.annealer.tour.set_locked(stop, false));
        self.revise(Edit::Unlock, customer, None)
    }

    /// How many of a route's customers are locked, if it leaves them where they are. They must all be known.
    pub(super) fn locked_start_of(&self, route: &[u32]) -> Result<usize, Error> {
        let (tour, best) = (&self.annealer.tour, Plan(self.arrays.best));
        let (mut previous, mut locked) = (DEPOT, 0);
        for &customer in route {
            let due = if tour.is_locked(previous) { best.next(previous) } else { DEPOT };
            if tour.is_locked(due) && due != customer {
                return Err(Error::Locked { customer: due });
            }
            if tour.is_locked(customer) {
                if due != customer && !(previous == DEPOT && best.is_first(customer)) {
                    return Err(Error::Locked { customer });
                }
                locked += 1;
            }
            previous = customer;
        }
        Ok(locked)
    }
}
