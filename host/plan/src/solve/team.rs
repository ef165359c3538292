//! A whole search in the core's numbers: a first plan, and then the threads' share of the work.

use gls_core::{Infeasible, Status};

use super::model::{Found, Model, Route, Search};
use super::part::Part;
use super::terms::{STEP, Terms, in_parallel};
use super::{population, regions};
use crate::memory;
use crate::messages::{Cause, Result};

pub struct Searched {
    /// Its routes and its unserved stops are in ascending order. Without a plan, there may be a proof that none exists.
    pub found: Result<Found, Option<Infeasible>>,
    pub iterations: u64,
}

/// What a thread's stack takes, and the most that the allocator sets aside for it.
const STACK: usize = 3 << 20;
const ARENA: usize = 64 << 20;

fn ensure_memory_for(threads: usize, bytes: usize) -> Result<()> {
    let beside = (threads - 1) * (STACK + ARENA.min(bytes));
    memory::ensure_free(bytes + beside, "searching on this many threads")
}

pub fn search(
    terms: &Terms<'_>,
    model: Model<'_>,
    cancelled: &[u32],
    start: Option<&[Route]>,
) -> Result<Searched> {
    let present = Vec::from_iter(model.customers().filter(|stop| cancelled.binary_search(stop).is_err()));
    let (&Terms { limit, threads, .. }, customers) = (terms, present.len());
    memory::ensure_free(Part::bytes_needed(&model, customers), "the search")?;
    let whole = Part::new(model, present, &model.fleet(), limit.expected_iterations());
    let model = &whole.model();
    // Without iterations there is nothing to share.
    let threads = if limit.expected_iterations() == 0 { 1 } else { threads };
    ensure_memory_for(threads, threads * model.bytes_needed())?;
    let mut memories = Vec::from_iter((0..threads).map(|_| model.memory()));
    let mut solvers: Vec<_> =
        (0..).zip(&mut memories).map(|(seat, memory)| model.solver(terms.seed_of(seat), memory)).collect();
    if let Some(start) = start {
        solvers[0].start_from(&whole.to_part(start)).map_err(Cause::BadStart)?;
    }
    in_parallel(&mut Vec::from_iter(solvers.iter_mut().enumerate()), |(seat, solver)| match seat {
        0 => terms.descend(solver),
        _ => while !terms.must_stop() && solver.teammate().get_ready(STEP) == Status::Running {},
    });
    if let Some(proof) = solvers[0].infeasibility() {
        let proof = match proof {
            Infeasible::OutOfReach { customer } => {
                Infeasible::OutOfReach { customer: whole.number_in_whole(customer) }
            }
            Infeasible::Unservable { stop, reason } => {
                Infeasible::Unservable { stop: whole.number_in_whole(stop), reason }
            }
            _ => proof,
        };
        return Ok(Searched { found: Err(Some(proof)), iterations: 0 });
    }
    let found = if terms.must_stop() { solvers[0].found() } else { improve(terms, model, &mut solvers) };
    let iterations = solvers.iter().map(Search::iterations).sum();
    Ok(Searched { found: found.map(|found| whole.to_whole(found)).ok_or(None), iterations })
}

/// Spends the iterations in the way that suits the problem. The first solver has looked for a first plan.
fn improve(terms: &Terms<'_>, model: &Model<'_>, solvers: &mut [Search<'_>]) -> Option<Found> {
    let (first, threads) = (solvers[0].found(), solvers.len());
    let Some(first) = first.filter(|_| threads > 1) else {
        solvers[1..].iter_mut().for_each(|solver| solver.teammate().start_alone());
        return population::search_apart(terms, solvers);
    };
    // A day's iterations are slower than a deadline is planned for.
    let slowness = if matches!(model, Model::Day(..)) && terms.limit.iterations.is_none() { 2 } else { 1 };
    let iterations = (terms.limit.expected_iterations() / slowness).saturating_mul(threads as u64);
    let members = solvers[0].teammate().population_size(iterations);
    let regions = regions::count(model.customers().len(), first.routes.len(), threads);
    let keeps_population = members > 1 && 2 * members >= regions;
    if !keeps_population && regions > 1 && !solvers[0].teammate().takes_missing_road() {
        let routes = regions::search(terms, model, solvers, first);
        solvers[0].start_from(&routes).expect("records are feasible");
        terms.descend(&mut solvers[0]);
        return solvers[0].found();
    }
    for solver in &mut solvers[1..] {
        solver.start_from(&first.routes).expect("the start came from a search");
    }
    if keeps_population {
        population::search(terms, solvers)
    } else {
        population::search_apart(terms, solvers)
    }
}
