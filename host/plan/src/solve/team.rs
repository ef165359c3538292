//! A whole search in the core's numbers: a first plan, and then the threads' share of the work.

use gls_core::{Division, Infeasible};

use super::job::Job;
use super::model::{Found, Model, Route};
use super::part::Part;
use super::{islands, regions};
use crate::memory::{self, OutOfMemory};

pub struct Searched {
    /// Its routes and its unserved stops are in ascending order.
    pub found: Found,
    pub iterations: u64,
}

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error("there is no feasible solution: {0}")]
    Infeasible(Infeasible),
    #[error("found no feasible solution in {iterations} iterations, though one may exist")]
    NotFound { iterations: u64 },
    #[error("the search cannot take this start")]
    BadStart(#[source] gls_core::Error),
    #[error(transparent)]
    OutOfMemory(#[from] OutOfMemory),
}

/// What a thread's stack takes, and the most that the allocator sets aside for it.
const STACK: usize = 3 << 20;
const ARENA: usize = 64 << 20;

fn ensure_memory_for(threads: usize, bytes: usize) -> Result<(), OutOfMemory> {
    let beside = (threads - 1) * (STACK + ARENA.min(bytes));
    memory::ensure_free(bytes + beside, "searching on this many threads (--threads)")
}

pub fn search(
    job: &Job<'_>,
    model: Model<'_>,
    cancelled: &[u32],
    start: Option<&[Route]>,
) -> Result<Searched, Failure> {
    let present = Vec::from_iter(model.customers().filter(|stop| cancelled.binary_search(stop).is_err()));
    let (&Job { limit, threads, .. }, customers) = (job, present.len());
    memory::ensure_free(Part::bytes_needed(&model, customers), "the search")?;
    let whole = Part::new(model, present, &model.fleet(), limit.expected_iterations());
    let model = &whole.model();
    let (mut memory, mut island_memories) = (model.memory(), Vec::new());
    let mut solver = model.solver(job.seed_of(0), &mut memory);
    if let Some(start) = start {
        solver.start_from(&whole.to_part(start)).map_err(Failure::BadStart)?;
    }
    job.descend(&mut solver);
    if let Some(proof) = solver.infeasibility() {
        return Err(Failure::Infeasible(match proof {
            Infeasible::OutOfReach { customer } => {
                Infeasible::OutOfReach { customer: whole.number_in_whole(customer) }
            }
            Infeasible::Unservable { stop, reason } => {
                Infeasible::Unservable { stop: whole.number_in_whole(stop), reason }
            }
            _ => proof,
        }));
    }
    let division = solver.division(limit.expected_iterations());
    let (found, iterations) = match solver.found() {
        found if job.must_stop() => (found, 0),
        Some(first)
            if division == Division::Regions
                && regions::count(customers, first.routes.len(), threads) > 1 =>
        {
            let size = customers / regions::count(customers, first.routes.len(), threads);
            ensure_memory_for(threads, threads * Part::bytes_needed(model, size))?;
            let (routes, iterations) = regions::search(job, model, first);
            solver.start_from(&routes).expect("regions keep their routes feasible");
            job.descend(&mut solver);
            (solver.found(), iterations)
        }
        _ => {
            ensure_memory_for(threads, (threads - 1) * model.bytes_needed())?;
            island_memories.extend((1..threads).map(|_| model.memory()));
            islands::search(job, model, solver, division, &mut island_memories)
        }
    };
    let mut found = whole.to_whole(found.ok_or(Failure::NotFound { iterations })?);
    found.routes.sort_unstable();
    found.unserved.sort_unstable_by_key(|&(stop, _)| stop);
    Ok(Searched { found, iterations })
}
