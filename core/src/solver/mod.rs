//! The anytime solver.

mod anneal;
mod costs;
mod course;
mod crossover;
mod edit;
mod evolution;
mod fleet;
mod identities;
mod instance;
mod journal;
mod linked;
mod locks;
mod penalty;
mod phases;
mod plan;
mod polish;
mod proof;
mod record;
mod recreate;
mod repair;
mod replan;
mod roads;
mod route;
mod ruin;
mod runs;
mod savings;
mod schedule;
mod strings;
mod tails;
#[cfg(feature = "unstable")]
mod teamwork;
mod tour;

use anneal::Annealer;
use course::Course;
use evolution::Evolution;
use identities::Identities;
use instance::Instance;
use linked::Linked;
use phases::{Phase, Settled};
use plan::Plan;
use polish::Polish;
pub use proof::Infeasible;
use repair::Repair;
pub use route::Route;
use schedule::{Run, Schedule};

use crate::arcs::Neighbors;
use crate::effort::Budget;
use crate::memory::{Arena, Need, lent_slices};
use crate::routes::validate;
use crate::{Error, Problem, Status, bits};

/// How much memory a [`Solver`] may spend on quality. Results depend on this, never on the platform.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Footprint {
    /// For firmware: about 260 bytes per customer.
    Small,
    /// Longer lists of neighbours, vector tables and a population: about 1,100 bytes per customer.
    Full,
}

impl Footprint {
    const fn is_full(self) -> bool {
        matches!(self, Self::Full)
    }

    const fn neighbors(self) -> usize {
        if self.is_full() { 32 } else { 10 }
    }

    const fn journal(self) -> usize {
        if self.is_full() { 512 } else { 64 }
    }
}

lent_slices! {
    struct Arrays(customers: usize) {
        best: [u32; customers + 1],
        scratch: [u64; customers + 1],
        seen: [u64; bits::words_for(customers + 1)],
        /// The customers that changes have touched, and that no sweep has worked on since.
        changed: [u64; bits::words_for(customers + 1)],
    }
}

/// Finds good routes, and better ones the longer it runs. The [crate's first example](crate) shows its use.
///
/// It builds a first solution by savings and descends to a local optimum. Any iterations that it is given go
/// into ruin and recreate under simulated annealing, and with enough of them, into a population of solutions.
pub struct Solver<'a> {
    instance: Instance<'a>,
    neighbors: Neighbors<'a>,
    polish: Polish<'a>,
    annealer: Annealer<'a>,
    evolution: Option<Evolution<'a>>,
    linked: Linked,
    identities: Identities<'a>,
    arrays: Arrays<'a>,
    /// The cost of `arrays.best`. The annealer's record may be better still.
    best_cost: Option<i64>,
    settled: Settled,
    phase: Phase,
    repair: Repair,
    course: Course,
    schedule: Schedule,
    /// Whether the annealer's scale and prices suit the tour of this sweep.
    is_calibrated: bool,
    /// The iterations before the current sweep.
    sweep_began: u64,
    /// Set if the search is one stretch of a longer run: it then hands on where it ends, without a descent.
    slice: Option<Run>,
    iterations: u64,
}

impl<'a> Solver<'a> {
    /// The memory that [`new`](Self::new) needs. It is linear in the customers.
    pub const fn bytes_needed(max_customers: usize, footprint: Footprint) -> usize {
        if max_customers > Problem::MAX_CUSTOMERS {
            return usize::MAX;
        }
        Instance::need(max_customers)
            .and(Neighbors::need(max_customers, footprint.neighbors()))
            .and(Polish::need(max_customers, footprint.is_full()))
            .and(Annealer::need(max_customers, footprint.journal()))
            .and(if footprint.is_full() { Evolution::need(max_customers) } else { Need::NOTHING })
            .and(Identities::need(max_customers))
            .and(Arrays::need(max_customers))
            .bytes()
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
        for (customers, limit) in
            [(problem.customers(), max_customers), (max_customers, Problem::MAX_CUSTOMERS)]
        {
            if customers > limit {
                return Err(Error::TooManyCustomers { customers, limit });
            }
        }
        let arena = &mut Arena::new(memory, Self::bytes_needed(max_customers, footprint))?;
        Ok(Self {
            instance: Instance::new(arena, max_customers, problem),
            neighbors: Neighbors::new(arena, max_customers, footprint.neighbors()),
            polish: Polish::new(arena, max_customers, footprint.is_full()),
            annealer: Annealer::new(arena, max_customers, footprint.journal(), seed),
            evolution: footprint.is_full().then(|| Evolution::new(arena, max_customers)),
            linked: Linked::of(problem, footprint),
            identities: Identities::new(arena, max_customers),
            arrays: Arrays::take(arena, max_customers),
            best_cost: None,
            settled: Settled::No,
            phase: Phase::Begin,
            repair: Repair::new(),
            course: Course::new(),
            schedule: Schedule::default(),
            is_calibrated: false,
            sweep_began: 0,
            slice: None,
            iterations: 0,
        })
    }

    /// Starts over from these feasible routes. No result will be worse. They must leave
    /// [locked](Self::lock) stops where they are. After an error, nothing has changed.
    pub fn start_from(
        &mut self,
        routes: impl IntoIterator<Item: AsRef<[u32]>, IntoIter: Clone>,
    ) -> Result<(), Error> {
        let (routes, instance) = (routes.into_iter(), &self.instance);
        validate(&instance.problem(), routes.clone(), self.arrays.seen, |customer| {
            instance.is_present(customer)
        })?;
        routes.clone().try_for_each(|route| self.locked_start_of(route.as_ref()).map(drop))?;
        self.adopt(routes);
        Ok(())
    }

    /// Sets how many more iterations to search for. With 0, as at first, the solver stops at its first local
    /// optimum. The search cools so as to end with the last iteration: to meet a deadline, call this now and
    /// then with what the time left allows. After [`Done`](Status::Done), it begins a new search from the best.
    ///
    /// With `u64::MAX` the search has no end. It then cools again and again, so the plan is good whenever you stop.
    pub fn set_iterations(&mut self, remaining: u64) {
        self.schedule.set_remaining(remaining);
    }

    /// Advances by about this much effort, where a unit is what it takes to price one move and an iteration
    /// takes some 300. However the effort is sliced, the result is the same.
    pub fn step(&mut self, effort: u64) -> Status {
        Status::of(self.advance(&mut Budget::new(effort)))
    }

    /// Runs until the iterations are spent.
    pub fn run(&mut self) {
        while self.step(u64::MAX) == Status::Running {}
    }

    /// The iterations made so far.
    pub fn iterations(&self) -> u64 {
        self.iterations
    }

    fn best(&self) -> Option<(i64, Plan<'_>)> {
        better(self.best_cost, self.arrays.best, &self.annealer.record)
    }

    /// The cost of the best feasible solution, once there is one.
    pub fn cost(&self) -> Option<u64> {
        self.best().map(|(cost, _)| cost as u64)
    }

    /// The routes of the best feasible solution without the depot, by ascending first customer.
    pub fn routes(&self) -> impl Iterator<Item = impl Iterator<Item = u32> + Clone> + Clone {
        let plan = self.best().map_or(Plan(&[]), |(_, plan)| plan);
        plan.firsts().map(move |first| plan.route(first))
    }

    /// The same routes in the same order, each with its load, its cost and an identity that it keeps. The solver
    /// remembers what it shows here, and gives later routes the identities of those that they resemble.
    pub fn plan(&mut self) -> impl Iterator<Item = Route<'_>> + Clone {
        let Self { instance, annealer, identities, arrays, .. } = self;
        let plan = better(self.best_cost, arrays.best, &annealer.record).map_or(Plan(&[]), |(_, plan)| plan);
        identities.renew(plan, annealer.tour.locks());
        let (problem, identities, tour) = (instance.problem(), &*identities, &annealer.tour);
        plan.firsts().map(move |first| {
            let locked = plan.route(first).take_while(|&stop| tour.is_locked(stop)).count();
            Route::new(&problem, plan, first, identities.of(first), locked)
        })
    }

    /// A proof that there is no solution. Without one, and without a [`cost`](Self::cost), none has been found
    /// so far, and more iterations may find one.
    pub fn infeasibility(&self) -> Option<Infeasible> {
        if let Phase::Infeasible(proof) = self.phase { Some(proof) } else { None }
    }
}

fn better<'p>(
    best_cost: Option<i64>,
    best: &'p [u32],
    record: &'p record::Record<'_>,
) -> Option<(i64, Plan<'p>)> {
    match (best_cost, record.cost) {
        (best, Some(cost)) if best.is_none_or(|best| cost < best) => Some((cost, record.plan())),
        _ => best_cost.map(|cost| (cost, Plan(best))),
    }
}
