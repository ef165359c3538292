//! One search of the whole problem on each thread. Where they keep populations, they swap their best.

use gls_core::{Division, Status};

use super::job::{Job, in_parallel};
use super::model::{Found, Model, Search};
use super::pace::{Limit, Pace, STEP};

/// How often the islands meet.
const MEETINGS: usize = 12;

/// Carries on the `first` search, which has reached its first local optimum, beside others like it.
pub(super) fn search<'a>(
    job: &Job<'_>,
    model: &Model<'a>,
    first: Search<'a>,
    division: Division,
    memories: &'a mut [Vec<u8>],
) -> (Option<Found>, u64) {
    let start = first.found();
    let mut solvers = vec![first];
    for (island, memory) in (1..).zip(memories) {
        let mut solver = model.solver(job.seed_of(island), memory);
        start
            .iter()
            .for_each(|start| solver.start_from(&start.routes).expect("the start came from a search"));
        solvers.push(solver);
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
            solver.found()
        });
        // Each island hears from one other, a different one each time, so they stay unlike for a while.
        for (index, (_, solver)) in islands.iter_mut().enumerate() {
            if let Some(found) = &bests[(index + 1 + shares % (bests.len() - 1)) % bests.len()] {
                solver.offer(&found.routes);
            }
        }
    }
    let results = in_parallel(&mut islands, |(pace, solver)| {
        pace.run(solver, None, job.report);
        while !job.must_stop() && solver.step(STEP) == Status::Running {}
        solver.found()
    });
    let iterations = islands.iter().map(|(_, solver)| solver.iterations()).sum();
    (results.into_iter().flatten().min_by_key(|found| found.score), iterations)
}
