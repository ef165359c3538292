//! The core's solver with a clock and threads around it.

mod islands;
mod pace;
mod part;
mod regions;
mod verdict;

use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use gls_core::{Division, Footprint, Infeasible, Problem, Solver, Status};
pub use pace::Limit;
use pace::STEP;
use part::Part;
pub use verdict::explain;

pub type Routes = Vec<Vec<u32>>;

/// The time that the solver's last descent takes, per customer.
const LAST_DESCENT: Duration = Duration::from_micros(2);

pub struct Options<'o> {
    pub limit: Limit,
    pub threads: usize,
    pub seed: u64,
    /// Routes that visit each customer once.
    pub start: Option<&'o Routes>,
    /// Ends the search as soon as there is a solution.
    pub stop: &'o AtomicBool,
    /// Is shown costs of feasible solutions, from any thread.
    pub report: &'o (dyn Fn(u64) + Sync),
}

impl Options<'_> {
    /// One thread and a fixed number of iterations: the same result every time.
    pub fn repeatable(iterations: u64) -> Self {
        static NEVER: AtomicBool = AtomicBool::new(false);
        let limit = Limit { deadline: None, iterations: Some(iterations) };
        Self { limit, threads: 1, seed: 1, start: None, stop: &NEVER, report: &|_| () }
    }
}

#[derive(Debug)]
pub struct Solved {
    /// By ascending first customer.
    pub routes: Routes,
    /// Of all threads together.
    pub iterations: u64,
    pub first_solution_at: Instant,
}

#[derive(Debug, thiserror::Error)]
pub enum Unsolved {
    #[error("there is no feasible solution: {0}")]
    Infeasible(Infeasible),
    #[error("found no feasible solution in {iterations} iterations, though one may exist")]
    NotFound { iterations: u64 },
    #[error("the search cannot take this start")]
    BadStart(#[source] gls_core::Error),
}

/// A feasible solution.
#[derive(Clone)]
struct Found {
    cost: u64,
    routes: Routes,
}

impl Found {
    fn of(solver: &Solver<'_>) -> Option<Self> {
        solver.cost().map(|cost| Self { cost, routes: solver.routes().map(Iterator::collect).collect() })
    }
}

/// The options, as the searches need them.
struct Job<'j> {
    limit: Limit,
    last_descent: Duration,
    threads: usize,
    seed: u64,
    stop: &'j AtomicBool,
    report: &'j (dyn Fn(u64) + Sync),
}

impl Job<'_> {
    fn must_stop(&self) -> bool {
        self.stop.load(Ordering::Relaxed) || self.limit.has_passed()
    }

    fn seed_of(&self, search: u64) -> u64 {
        xxhash_rust::xxh64::xxh64(&search.to_le_bytes(), self.seed)
    }

    /// Runs to the next local optimum, or if the time is up, to the first solution. Returns when that came.
    fn descend(&self, solver: &mut Solver<'_>) -> Option<Instant> {
        let mut found_at = None;
        while !(solver.cost().is_some() && self.must_stop()) && solver.step(STEP) == Status::Running {
            found_at = found_at
                .or_else(|| solver.cost().inspect(|&cost| (self.report)(cost)).map(|_| Instant::now()));
        }
        found_at.or_else(|| solver.cost().map(|_| Instant::now()))
    }
}

/// The start, if any, must be feasible.
fn solver_for<'a>(
    problem: &Problem<'a>,
    seed: u64,
    memory: &'a mut [u8],
    start: Option<&Routes>,
) -> Solver<'a> {
    let mut solver = Solver::new(problem, problem.customers(), Footprint::Full, seed, memory)
        .expect("the memory was sized for it");
    if let Some(routes) = start {
        solver.start_from(routes).expect("the start came from a search");
    }
    solver
}

/// Works on the first item on this thread, and on each of the others on a thread of its own.
fn in_parallel<T: Send, R: Send>(items: &mut [T], work: impl Fn(&mut T) -> R + Sync) -> Vec<R> {
    let Some((first, others)) = items.split_first_mut() else { return Vec::new() };
    thread::scope(|scope| {
        let others: Vec<_> = others.iter_mut().map(|item| scope.spawn(|| work(item))).collect();
        let others = others
            .into_iter()
            .map(|other| other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        [work(first)].into_iter().chain(others).collect()
    })
}

pub fn solve(problem: &Problem<'_>, options: &Options<'_>) -> Result<Solved, Unsolved> {
    let &Options { limit, threads, seed, start, stop, report } = options;
    let customers = problem.customers();
    let job = Job { limit, last_descent: LAST_DESCENT * customers as u32, threads, seed, stop, report };
    let whole = Part::new(
        *problem,
        (1..=customers as u32).collect(),
        problem.max_routes(),
        limit.expected_iterations(),
    );
    let (problem, mut memory) = (&whole.problem(), whole.memory());
    let mut solver = solver_for(problem, job.seed_of(0), &mut memory, None);
    if let Some(start) = start {
        solver.start_from(whole.to_part(start)).map_err(Unsolved::BadStart)?;
    }
    let first_solution_at = job.descend(&mut solver);
    match solver.infeasibility() {
        Some(Infeasible::OutOfReach { customer }) => {
            return Err(Unsolved::Infeasible(Infeasible::OutOfReach {
                customer: whole.number_in_whole(customer),
            }));
        }
        Some(proof) => return Err(Unsolved::Infeasible(proof)),
        None => {}
    }
    let division = solver.team().division(limit.expected_iterations());
    let (found, iterations) = match Found::of(&solver) {
        found if job.must_stop() => (found, 0),
        Some(first)
            if division == Division::Regions
                && regions::count(customers, first.routes.len(), threads) > 1 =>
        {
            let (found, iterations) = regions::search(&job, problem, first);
            solver.start_from(&found.routes).expect("regions keep their routes feasible");
            job.descend(&mut solver);
            (Found::of(&solver), iterations)
        }
        _ => islands::search(
            &job,
            problem,
            solver,
            division,
            &mut Vec::from_iter((1..threads).map(|_| whole.memory())),
        ),
    };
    let mut routes = whole.to_whole(&found.ok_or(Unsolved::NotFound { iterations })?.routes);
    routes.sort_unstable();
    Ok(Solved { routes, iterations, first_solution_at: first_solution_at.unwrap_or_else(Instant::now) })
}
