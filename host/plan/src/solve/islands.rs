//! One search of the whole problem on each thread. Where they keep populations, they swap their best.

use gls_core::{Division, Problem, Solver, Status};

use super::job::{Found, Job, in_parallel, solver_for};
use super::pace::{Limit, Pace, STEP};

/// How often the islands meet.
const MEETINGS: usize = 12;

/// Carries on the `first` search, which has reached its first local optimum, beside others like it.
pub(super) fn search<'a>(
    job: &Job<'_>,
    problem: &Problem<'a>,
    first: Solver<'a>,
    division: Division,
    memories: &'a mut [Vec<u8>],
) -> (Option<Found>, u64) {
    let start = Found::of(&first);
    let mut solvers = vec![first];
    for (island, memory) in (1..).zip(memories) {
        solvers.push(solver_for(
            problem,
            job.seed_of(island),
            memory,
            start.as_ref().map(|start| &start.routes),
        ));
    }
    let meets = solvers.len() > 1 && division == Division::Islands;
    let (mut left, searching) = (job.limit, job.limit.earlier_by(job.last_descent));
    let mut islands: Vec<_> = solvers
        .into_iter()
        .map(|mut solver| (Pace::begin(&mut solver, searching, job.stop), solver))
        .collect();
    for shares in (2..=if meets { MEETINGS } else { 1 }).rev() {
        let stretch: Limit = left.take_share(shares);
        let bests = in_parallel(&mut islands, |(pace, solver)| {
            pace.run(solver, Some(stretch), job.report);
            Found::of(solver)
        });
        // Each island hears from one other, a different one each time, so they stay unlike for a while.
        for (index, (_, solver)) in islands.iter_mut().enumerate() {
            if let Some(found) = &bests[(index + 1 + shares % (bests.len() - 1)) % bests.len()] {
                solver.team().offer(&found.routes);
            }
        }
    }
    let results = in_parallel(&mut islands, |(pace, solver)| {
        pace.run(solver, None, job.report);
        while !job.must_stop() && solver.step(STEP) == Status::Running {}
        Found::of(solver)
    });
    let iterations = islands.iter().map(|(_, solver)| solver.iterations()).sum();
    (results.into_iter().flatten().min_by_key(|found| found.cost), iterations)
}
