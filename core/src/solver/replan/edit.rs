//! Carrying a change to the orders or the locks over to a stored solution.

use crate::Problem;
use crate::problem::DEPOT;
use crate::solver::anneal::Annealer;
use crate::solver::model::{Prices, RouteModel};
use crate::solver::tour::{NO_ROUTE, Plan, Tour};

/// A route with this kind of vehicle is to begin with these stops. So many of them are locked already.
#[derive(Clone, Copy)]
pub(crate) struct Lock<'l> {
    pub stops: &'l [u32],
    pub locked: usize,
    pub vehicle: u32,
}

#[derive(Clone, Copy)]
pub(crate) enum Edit<'e> {
    /// The customer has come, gone, or changed its demand, as the problem already shows.
    Order {
        customer: u32,
        is_present: bool,
    },
    Lock {
        lock: Lock<'e>,
        place: fn(&Problem<'_>, &mut Tour<'_>, Lock<'_>) -> bool,
    },
    /// The locks are already as they should be.
    Unlock,
}

impl<'e> Edit<'e> {
    /// The function travels with the edit, so that a program that locks nothing links none of it.
    pub fn lock(lock: Lock<'e>) -> Self {
        Self::Lock { lock, place: place_lock }
    }

    /// Leaves the changed plan in the tour, where it may break limits. Returns whether the tour is complete.
    pub fn apply(
        self,
        problem: &Problem<'_>,
        customers: &[u32],
        plan: Plan<'_>,
        annealer: &mut Annealer<'_, impl RouteModel>,
    ) -> bool {
        self.release(&mut annealer.tour);
        plan.load(problem, &mut annealer.tour);
        let (mut is_complete, mut homeless) = (true, None);
        match self {
            Self::Order { customer, is_present } => {
                homeless = take_out(problem, &mut annealer.tour, customer, is_present).then_some(customer)
            }
            Self::Lock { lock, place } => is_complete = place(problem, &mut annealer.tour, lock),
            Self::Unlock => {}
        }
        let prices = core::mem::replace(&mut annealer.prices, Prices::PROHIBITIVE);
        annealer.follow_all(problem, customers);
        is_complete &= homeless.is_none_or(|customer| annealer.insert(problem, customer, customers));
        annealer.prices = prices;
        is_complete
    }

    /// Takes back the locks that `apply` has set.
    pub fn release(self, tour: &mut Tour<'_>) {
        if let Self::Lock { lock: Lock { stops, locked, .. }, .. } = self {
            stops[locked..].iter().for_each(|&stop| tour.set_locked(stop, false));
        }
    }
}

/// Takes out a customer that is gone or overloads its route. Returns whether it needs a place.
fn take_out(problem: &Problem<'_>, tour: &mut Tour<'_>, customer: u32, is_present: bool) -> bool {
    let route = tour.stop(customer).route;
    if route != NO_ROUTE {
        if is_present && (tour.route(route).room >= 0 || tour.is_locked(customer)) {
            return false;
        }
        tour.remove(problem, customer);
    }
    is_present
}

fn place_lock(problem: &Problem<'_>, tour: &mut Tour<'_>, Lock { stops, locked, vehicle }: Lock<'_>) -> bool {
    let is_free = |&route: &u32| !tour.has_locks(route);
    let own =
        Some(tour.stop(stops[0]).route).filter(|route| *route != NO_ROUTE && (locked > 0 || is_free(route)));
    let new = tour.can_open_route().then(|| tour.empty_route());
    let Some(route) = own.or(new).or_else(|| tour.routes_in_use().iter().copied().find(is_free)) else {
        return false;
    };
    let mut previous = stops[..locked].last().copied().unwrap_or(DEPOT);
    for &stop in &stops[locked..] {
        if (tour.stop(stop).route, tour.stop(stop).previous) != (route, previous) {
            if tour.stop(stop).route != NO_ROUTE {
                tour.remove(problem, stop);
            }
            tour.insert_after(problem, route, previous, stop);
        }
        tour.set_locked(stop, true);
        previous = stop;
    }
    tour.set_vehicle(route, vehicle);
    tour.fasten(route);
    true
}
