//! The public solver of a planner's day.

use super::appraise::appraise;
use super::day_route::DayRoute;
use crate::memory::{Arena, lent_slices};
use crate::problem::day::check_stop;
use crate::solver::search::engine::{Search, Size};
use crate::solver::search::instance::Instance;
use crate::solver::search::replan::locks;
use crate::solver::search::state::State;
use crate::solver::timed::Timed;
use crate::{Day, Error, Footprint, Infeasible, Point, Problem, Reason, Status, Stop};

lent_slices! {
    struct Arrays(nodes: usize, kinds: usize) {
        /// For each identity, the kind of vehicle that the caller last saw with it.
        vehicles: [u16; nodes],
        /// Scratch for counting the routes of each kind.
        counts: [u32; kinds],
    }
}

/// Plans a [`Day`] by the same search as [`Solver`](crate::Solver), in lent memory and in steps of bounded effort.
///
/// ```
/// use gls_core::{Day, DaySolver, Footprint, Metric, Point, Stop, Vehicle, Window};
///
/// // One depot, and two stops that must both be served by time 50.
/// let points = [(0.0, 0.0), (0.0, 30.0), (40.0, 0.0)].map(|(x, y)| Point::new(x, y));
/// let mut early = Stop::new();
/// early.window = Window::new(0, 50);
/// let (stops, vehicles) = ([Stop::new(), early, early], [Vehicle::new()]);
/// let day = Day::from_points(&points, Metric::Euclidean, 1, &stops, &vehicles)?;
///
/// let mut memory = vec![0; DaySolver::bytes_needed(day.nodes(), vehicles.len(), Footprint::Full)];
/// let mut solver = DaySolver::new(&day, day.nodes(), Footprint::Full, 1, &mut memory)?;
/// solver.set_iterations(1000);
/// solver.run();
/// assert_eq!(solver.cost(), Some(60 + 80));
/// let arrivals: Vec<_> = solver.plan().flat_map(|route| route.timetable()).map(|call| call.arrival).collect();
/// assert_eq!(arrivals, [30, 40]);
/// # Ok::<(), gls_core::Error>(())
/// ```
///
/// Changes work as they do there. A change that is accepted leaves a feasible plan at once, and one that is
/// refused leaves all as it was. There is no descent, so give the solver some iterations to work a change in.
pub struct DaySolver<'a> {
    search: Search<'a, Timed<'a>>,
    arrays: Arrays<'a>,
    depots: u32,
}

impl<'a> DaySolver<'a> {
    /// The memory that [`new`](Self::new) needs for so many depots and stops together. It is linear in them.
    pub const fn bytes_needed(max_nodes: usize, vehicle_kinds: usize, footprint: Footprint) -> usize {
        if max_nodes > Problem::MAX_CUSTOMERS + 1 || vehicle_kinds > Day::MAX_VEHICLE_KINDS {
            return usize::MAX;
        }
        let size = Size { customers: max_nodes.saturating_sub(1), footprint };
        size.need()
            .and(Timed::need(size, vehicle_kinds))
            .and(Arrays::need(size.customers + 1, vehicle_kinds))
            .bytes()
    }

    /// A solver that has done nothing yet. It copies the points, stops and vehicles, and borrows matrices. What
    /// `max_nodes` leaves above the day's own nodes is room to [`add`](Self::add) stops.
    #[inline(always)]
    pub fn new(
        day: &Day<'a>,
        max_nodes: usize,
        footprint: Footprint,
        seed: u64,
        memory: &'a mut [u8],
    ) -> Result<Self, Error> {
        let size = Size { customers: max_nodes.saturating_sub(1), footprint };
        size.check(day.nodes() - 1)?;
        let (nodes, kinds) = (size.customers + 1, day.vehicles.len());
        let arena = &mut Arena::new(memory, Self::bytes_needed(nodes, kinds, footprint))?;
        let model = Timed::new(arena, size, day)?;
        let instance = Instance::of_day(arena, size.customers, day, model.rules.fleet_size());
        let arrays = Arrays::take(arena, nodes, kinds);
        arrays.vehicles.fill(u16::MAX);
        Ok(Self {
            search: Search::new(arena, size, instance, model, seed),
            arrays,
            depots: day.depots as u32,
        })
    }

    /// Starts over from these feasible routes, each with its kind of vehicle. No result will be worse. They
    /// must leave [locked](Self::lock) stops where they are, with their vehicles. After an error, nothing has
    /// changed.
    pub fn start_from<R: AsRef<[u32]>>(
        &mut self,
        routes: impl IntoIterator<Item = (u32, R), IntoIter: Clone>,
    ) -> Result<(), Error> {
        let routes = routes.into_iter();
        let cost = appraise(&mut self.search.state, self.arrays.counts, routes.clone())?;
        let state = &mut self.search.state;
        for (vehicle, route) in routes.clone() {
            let route = route.as_ref();
            if locks::locked_start_of(state, route)? > 0 && state.best.plan().vehicle(route[0]) != vehicle {
                return Err(Error::Locked { customer: route[0] });
            }
        }
        self.search.adopt(routes, |_, _| cost);
        Ok(())
    }

    /// Sets how many more iterations to search for, as
    /// [`Solver::set_iterations`](crate::Solver::set_iterations) does. With 0, as at first, the solver stops at
    /// its first plan.
    pub fn set_iterations(&mut self, remaining: u64) {
        self.search.set_iterations(remaining);
    }

    /// Advances by about this much effort. However the effort is sliced, the result is the same.
    pub fn step(&mut self, effort: u64) -> Status {
        self.search.step(effort)
    }

    /// Runs until the iterations are spent.
    pub fn run(&mut self) {
        while self.step(u64::MAX) == Status::Running {}
    }

    /// The iterations made so far.
    pub fn iterations(&self) -> u64 {
        self.search.state.iterations
    }

    /// The cost of the best feasible plan, once there is one: its routes, and the prizes that it leaves out. In a
    /// [partial](Day::with_partial) plan it may rise when one more required stop is served.
    pub fn cost(&self) -> Option<u64> {
        let (cost, _) = self.search.state.best()?;
        Some((cost - self.search.state.model.rules.forfeit() * self.forfeits()) as u64)
    }

    /// How many required stops the best plan leaves out.
    fn forfeits(&self) -> i64 {
        let rules = &self.search.state.model.rules;
        let is_required = |&stop: &u32| rules.true_visits()[stop as usize].is_required();
        if rules.forfeit() > 0 { self.left_out().filter(is_required).count() as i64 } else { 0 }
    }

    /// The routes of the best feasible plan by ascending first stop: each one's kind of vehicle, and its stops
    /// without depots.
    pub fn routes(&self) -> impl Iterator<Item = (u32, impl Iterator<Item = u32> + Clone)> + Clone {
        self.search.plan().routes()
    }

    /// The same routes in the same order, each with its cost, its timetable and an identity that it keeps.
    pub fn plan(&mut self) -> impl Iterator<Item = DayRoute<'_>> + Clone {
        self.search.identify_routes();
        let (search, plan) = (&self.search, self.search.plan());
        for first in plan.firsts() {
            self.arrays.vehicles[search.identity_of(first).0 as usize] = plan.vehicle(first) as u16;
        }
        let (problem, rules) = (search.state.task.problem(), &search.state.model.rules);
        plan.firsts().map(move |first| DayRoute::new(problem, rules, plan, first, search.identity_of(first)))
    }

    fn left_out(&self) -> impl Iterator<Item = u32> {
        let (plan, instance) =
            (self.search.state.best().map(|(_, plan)| plan), &self.search.state.task.instance);
        instance.present().filter(move |&stop| plan.is_some_and(|plan| !plan.serves(stop)))
    }

    /// The stops that the best plan leaves out, in ascending order, each with the reason.
    pub fn unserved(&self) -> impl Iterator<Item = (u32, Reason)> {
        let (problem, rules) = (self.search.state.task.instance.problem(), &self.search.state.model.rules);
        self.left_out().map(move |stop| (stop, rules.reason_for(&problem, stop)))
    }

    /// A proof that there is no plan. Without one, and without a [`cost`](Self::cost), more iterations may find
    /// a plan.
    pub fn infeasibility(&self) -> Option<Infeasible> {
        self.search.phases.infeasibility()
    }

    /// For `gls-plan` alone, and not promised.
    #[cfg(feature = "std")]
    #[doc(hidden)]
    pub fn teammate(&mut self) -> &mut (dyn crate::Teammate + 'a) {
        &mut self.search
    }

    /// For tests alone, and not promised. Every instruction set gives the same routes.
    #[doc(hidden)]
    pub fn set_simd(&mut self, simd: crate::Simd) {
        self.search.state.model.set_simd(simd);
    }

    /// Adds a stop to a day that has no matrix. Returns its number: the lowest that is free. An optional stop
    /// is always accepted, and may be left out.
    pub fn add(&mut self, point: Point, stop: &Stop) -> Result<u32, Error> {
        if self.search.state.model.rules.has_travel_matrix() {
            return Err(Error::NoCoordinates);
        }
        self.search.leave_coarse_view();
        let reservation = self.search.state.task.instance.reserve(point, self.depots)?;
        let outcome = self.arrive(reservation.customer, stop);
        outcome
            .map(|()| reservation.customer)
            .inspect_err(|_| self.search.state.task.instance.release(reservation))
    }

    /// Takes a stop out. The others keep their numbers. A locked stop must be [unlocked](Self::unlock) first.
    ///
    /// This fails with [`NoRoom`](Error::NoRoom) only if the way past the stop is longer than the way through
    /// it, and no other plan is found.
    pub fn cancel(&mut self, stop: u32) -> Result<(), Error> {
        self.search.cancel(stop)
    }

    /// Brings a cancelled stop back at its place, with new particulars. This is also the way to change a stop,
    /// and with a matrix the way to add one.
    pub fn restore(&mut self, node: u32, stop: &Stop) -> Result<(), Error> {
        if node < self.depots {
            return Err(Error::UnknownCustomer { customer: node });
        }
        self.search.state.task.instance.check_cancelled(node)?;
        self.search.leave_coarse_view();
        self.arrive(node, stop)
    }

    fn arrive(&mut self, node: u32, stop: &Stop) -> Result<(), Error> {
        check_stop(node, stop)?;
        let state = &mut self.search.state;
        state.model.arrive(&mut state.task, node, stop)?;
        self.raise_forfeit();
        self.search.change(node, Some(stop.demand())).inspect_err(|_| {
            let state = &mut self.search.state;
            state.model.turn_away(&state.task, node);
        })
    }

    /// Serving a required stop must stay cheaper than leaving it out, however the day grows.
    fn raise_forfeit(&mut self) {
        let State { task, model, .. } = &mut self.search.state;
        let rise = model.rules.raise_forfeit(task.problem().customers());
        if rise > 0 {
            self.search.raise_cost(rise * self.forfeits());
        }
    }

    /// Says that the route with this [`id`](DayRoute::id) begins with these stops, as
    /// [`Solver::lock`](crate::Solver::lock) does. The route also keeps the kind of vehicle that
    /// [`plan`](Self::plan) last showed for it.
    pub fn lock(&mut self, route: u32, stops: &[u32]) -> Result<(), Error> {
        self.search.state.best().ok_or(Error::NoPlan)?;
        let vehicle = self.arrays.vehicles.get(route as usize).filter(|&&vehicle| vehicle < u16::MAX);
        self.search.lock(route, stops, vehicle.copied().ok_or(Error::UnknownRoute { route })?.into())
    }

    /// Frees a locked stop, and those that are locked after it. It does nothing to one that is not locked.
    pub fn unlock(&mut self, stop: u32) -> Result<(), Error> {
        self.search.unlock(stop)
    }
}
