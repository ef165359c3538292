//! Carrying a change to the orders or the locks over to a stored solution.

use crate::Problem;
use crate::problem::DEPOT;
use crate::solver::anneal::Annealer;
use crate::solver::model::{Prices, RouteModel};
use crate::solver::tour::{NO_ROUTE, Plan, Tour};

#[derive(Clone, Copy)]
pub(crate) enum Edit<'e> {
    /// The customer has come, gone, or changed its demand, as the problem already shows.
    Order { customer: u32, is_present: bool },
    /// A route is to begin with these customers. The first few of them are locked already.
    Lock { stops: &'e [u32], locked: usize, place: fn(&Problem<'_>, &mut Tour<'_>, &[u32], usize) -> bool },
    /// The locks are already as they should be.
    Unlock,
}

impl<'e> Edit<'e> {
    /// The function travels with the edit, so that a program that locks nothing links none of it.
    pub fn lock(stops: &'e [u32], locked: usize) -> Self {
        Self::Lock { stops, locked, place: lock }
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
        match self {
            Self::Order { customer, is_present } => place(problem, customers, annealer, customer, is_present),
            Self::Lock { stops, locked, place } => place(problem, &mut annealer.tour, stops, locked),
            Self::Unlock => true,
        }
    }

    /// Takes back the locks that `apply` has set.
    pub fn release(self, tour: &mut Tour<'_>) {
        if let Self::Lock { stops, locked, .. } = self {
            stops[locked..].iter().for_each(|&stop| tour.set_locked(stop, false));
        }
    }
}

fn place(
    problem: &Problem<'_>,
    customers: &[u32],
    annealer: &mut Annealer<'_, impl RouteModel>,
    customer: u32,
    is_present: bool,
) -> bool {
    let tour = &mut annealer.tour;
    let route = tour.stop(customer).route;
    if route != NO_ROUTE {
        if is_present && (tour.route(route).room >= 0 || tour.is_locked(customer)) {
            return true;
        }
        tour.remove(problem, customer);
    }
    let prices = core::mem::replace(&mut annealer.prices, Prices::PROHIBITIVE);
    let is_complete = !is_present || annealer.insert(problem, customer, customers);
    annealer.prices = prices;
    is_complete
}

fn lock(problem: &Problem<'_>, tour: &mut Tour<'_>, stops: &[u32], locked: usize) -> bool {
    let is_free = |&route: &u32| !tour.is_locked(tour.route(route).first);
    let own = Some(tour.stop(stops[0]).route).filter(|route| locked > 0 || is_free(route));
    let new = tour.can_open_route().then(|| tour.empty_route());
    let Some(route) = own.or(new).or_else(|| tour.routes_in_use().iter().copied().find(is_free)) else {
        return false;
    };
    let mut previous = stops[..locked].last().copied().unwrap_or(DEPOT);
    for &stop in &stops[locked..] {
        if (tour.stop(stop).route, tour.stop(stop).previous) != (route, previous) {
            tour.remove(problem, stop);
            tour.insert_after(problem, route, previous, stop);
        }
        tour.set_locked(stop, true);
        previous = stop;
    }
    tour.fasten(route);
    true
}
