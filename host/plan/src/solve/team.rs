//! A whole search in the core's numbers: a first plan, and then the threads' share of the work.

use std::time::Instant;

use gls_core::{Division, Infeasible, Problem};

use super::job::{Found, Job, Routes, solver_for};
use super::part::Part;
use super::{islands, regions};

pub struct Searched {
    /// By ascending first customer.
    pub routes: Routes,
    pub iterations: u64,
    pub first_solution_at: Instant,
}

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error("there is no feasible solution: {0}")]
    Infeasible(Infeasible),
    #[error("found no feasible solution in {iterations} iterations, though one may exist")]
    NotFound { iterations: u64 },
    #[error("the search cannot take this start")]
    BadStart(#[source] gls_core::Error),
}

pub fn search(job: &Job<'_>, problem: &Problem<'_>, start: Option<&Routes>) -> Result<Searched, Failure> {
    let (&Job { limit, threads, .. }, customers) = (job, problem.customers());
    let whole = Part::new(
        *problem,
        (1..=customers as u32).collect(),
        problem.max_routes(),
        limit.expected_iterations(),
    );
    let (problem, mut memory) = (&whole.problem(), whole.memory());
    let mut solver = solver_for(problem, job.seed_of(0), &mut memory, None);
    if let Some(start) = start {
        solver.start_from(whole.to_part(start)).map_err(Failure::BadStart)?;
    }
    let first_solution_at = job.descend(&mut solver);
    match solver.infeasibility() {
        Some(Infeasible::OutOfReach { customer }) => {
            return Err(Failure::Infeasible(Infeasible::OutOfReach {
                customer: whole.number_in_whole(customer),
            }));
        }
        Some(proof) => return Err(Failure::Infeasible(proof)),
        None => {}
    }
    let division = solver.team().division(limit.expected_iterations());
    let (found, iterations) = match Found::of(&solver) {
        found if job.must_stop() => (found, 0),
        Some(first)
            if division == Division::Regions
                && regions::count(customers, first.routes.len(), threads) > 1 =>
        {
            let (found, iterations) = regions::search(job, problem, first);
            solver.start_from(&found.routes).expect("regions keep their routes feasible");
            job.descend(&mut solver);
            (Found::of(&solver), iterations)
        }
        _ => islands::search(
            job,
            problem,
            solver,
            division,
            &mut Vec::from_iter((1..threads).map(|_| whole.memory())),
        ),
    };
    let mut routes = whole.to_whole(&found.ok_or(Failure::NotFound { iterations })?.routes);
    routes.sort_unstable();
    Ok(Searched { routes, iterations, first_solution_at: first_solution_at.unwrap_or_else(Instant::now) })
}
