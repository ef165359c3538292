//! The public solver of the paper's problem.

use super::route::Route;
use crate::memory::Arena;
use crate::routes::validate;
use crate::solver::plain::Plain;
use crate::solver::search::engine::{Search, Size};
use crate::solver::search::instance::Instance;
use crate::solver::search::replan::locks;
use crate::{Error, Footprint, Infeasible, Point, Problem, Status};

/// Finds good routes, and better ones the longer it runs. The [crate's first example](crate) shows its use.
///
/// It builds a first solution by savings and descends to a local optimum. Any iterations that it is given go
/// into ruin and recreate under simulated annealing, and with enough of them, into a population of solutions.
pub struct Solver<'a>(Search<'a, Plain<'a>>);

impl<'a> Solver<'a> {
    /// The memory that [`new`](Self::new) needs. It is linear in the customers.
    pub const fn bytes_needed(max_customers: usize, footprint: Footprint) -> usize {
        if max_customers > Problem::MAX_CUSTOMERS {
            return usize::MAX;
        }
        let size = Size { customers: max_customers, footprint };
        size.need().and(Plain::need(size)).bytes()
    }

    /// A solver that has done nothing yet. It copies the points and demands, and borrows a matrix. What
    /// `max_customers` leaves above the problem's own customers is room to [`add`](Self::add) more.
    #[inline(always)]
    pub fn new(
        problem: &Problem<'a>,
        max_customers: usize,
        footprint: Footprint,
        seed: u64,
        memory: &'a mut [u8],
    ) -> Result<Self, Error> {
        let size = Size { customers: max_customers, footprint };
        size.check(problem.customers())?;
        let arena = &mut Arena::new(memory, Self::bytes_needed(max_customers, footprint))?;
        let instance = Instance::new(arena, max_customers, problem);
        let model = Plain::new(arena, size, problem);
        Ok(Self(Search::new(arena, size, instance, model, seed)))
    }

    /// Starts over from these feasible routes. No result will be worse. They must leave
    /// [locked](Self::lock) stops where they are. After an error, nothing has changed.
    pub fn start_from(
        &mut self,
        routes: impl IntoIterator<Item: AsRef<[u32]>, IntoIter: Clone>,
    ) -> Result<(), Error> {
        let (routes, state) = (routes.into_iter(), &mut self.0.state);
        let problem = &state.task.instance.problem();
        validate(problem, routes.clone(), state.scratch.seen, |customer| {
            state.task.instance.is_present(customer)
        })?;
        routes.clone().try_for_each(|route| locks::locked_start_of(state, route.as_ref()).map(drop))?;
        self.0.adopt(routes.map(|route| (0, route)), |problem, plan| {
            plan.firsts().map(|first| plan.route_cost(problem, first)).sum()
        });
        Ok(())
    }

    /// Sets how many more iterations to search for. With 0, as at first, the solver stops at its first local
    /// optimum. The search cools so as to end with the last iteration: to meet a deadline, call this now and
    /// then with what the time left allows. After [`Done`](Status::Done), it begins a new search from the best.
    ///
    /// With `u64::MAX` the search has no end. It then cools again and again, so the plan is good whenever you stop.
    pub fn set_iterations(&mut self, remaining: u64) {
        self.0.set_iterations(remaining);
    }

    /// Advances by about this much effort, where a unit is what it takes to price one move and an iteration
    /// takes some 300. However the effort is sliced, the result is the same.
    pub fn step(&mut self, effort: u64) -> Status {
        self.0.step(effort)
    }

    /// Runs until the iterations are spent.
    pub fn run(&mut self) {
        while self.step(u64::MAX) == Status::Running {}
    }

    /// The iterations made so far.
    pub fn iterations(&self) -> u64 {
        self.0.state.iterations
    }

    /// The cost of the best feasible solution, once there is one.
    pub fn cost(&self) -> Option<u64> {
        self.0.state.best().map(|(cost, _)| cost as u64)
    }

    /// The routes of the best feasible solution without the depot, by ascending first customer.
    pub fn routes(&self) -> impl Iterator<Item = impl Iterator<Item = u32> + Clone> + Clone {
        self.0.plan().routes().map(|(_, stops)| stops)
    }

    /// The same routes in the same order, each with its load, its cost and an identity that it keeps. The solver
    /// remembers what it shows here, and gives later routes the identities of those that they resemble.
    pub fn plan(&mut self) -> impl Iterator<Item = Route<'_>> + Clone {
        self.0.identify_routes();
        let search = &self.0;
        let (problem, plan) = (search.state.task.problem(), search.plan());
        plan.firsts().map(move |first| Route::new(&problem, plan, first, search.identity_of(first)))
    }

    /// A proof that there is no solution. Without one, and without a [`cost`](Self::cost), none has been found
    /// so far, and more iterations may find one.
    pub fn infeasibility(&self) -> Option<Infeasible> {
        self.0.phases.infeasibility()
    }

    /// For `gls-plan` alone, and not promised.
    #[cfg(feature = "std")]
    #[doc(hidden)]
    pub fn teammate(&mut self) -> &mut (dyn crate::Teammate + 'a) {
        &mut self.0
    }
}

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
        let reservation = self.0.state.task.instance.reserve(point, 1)?;
        let outcome = self.order(reservation.customer, demand);
        outcome
            .map(|()| reservation.customer)
            .inspect_err(|_| self.0.state.task.instance.release(reservation))
    }

    /// Takes a customer out. The others keep their numbers. A locked customer must be
    /// [unlocked](Self::unlock) first.
    ///
    /// This fails with [`NoRoom`](Error::NoRoom) only under a length limit, if the way past the customer is longer
    /// than the way through it, and no other plan is found. Setting its demand to 0 always works.
    pub fn cancel(&mut self, customer: u32) -> Result<(), Error> {
        self.0.cancel(customer)
    }

    /// Brings a cancelled customer back. With a matrix this is the way to add one: give every possible site a
    /// node, and cancel those without an order before the first step.
    pub fn restore(&mut self, customer: u32, demand: u32) -> Result<(), Error> {
        self.0.state.task.instance.check_cancelled(customer)?;
        self.order(customer, demand)
    }

    /// Changes a customer's demand.
    pub fn set_demand(&mut self, customer: u32, demand: u32) -> Result<(), Error> {
        self.0.state.task.instance.demand(customer)?;
        self.order(customer, demand)
    }

    fn order(&mut self, customer: u32, demand: u32) -> Result<(), Error> {
        let capacity = self.0.state.task.instance.problem().capacity;
        if demand > capacity {
            return Err(Error::DemandAboveCapacity { customer, demand, capacity });
        }
        self.0.change(customer, Some(demand))
    }

    /// Says that the route with this [`id`](Route::id) begins with these stops, in this order: those that its
    /// vehicle has served or is driving to. Nothing will move them or go before them. Give all of them each time.
    /// The lock holds through all later searches and changes.
    ///
    /// If the search has moved the stops since you read the plan, this moves them back. Should that leave no room for
    /// the other customers, it refuses with [`NoRoom`](Error::NoRoom) and nothing has changed.
    pub fn lock(&mut self, route: u32, stops: &[u32]) -> Result<(), Error> {
        self.0.lock(route, stops, 0)
    }

    /// Frees a locked customer, and those that are locked after it. It does nothing to one that is not locked.
    pub fn unlock(&mut self, customer: u32) -> Result<(), Error> {
        self.0.unlock(customer)
    }
}
