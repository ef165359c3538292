//! One population, kept by all threads. Each founds and breeds its share of the members, and at meetings they bring
//! each other up to date.

use gls_core::Status;

use super::model::{Found, Search};
use super::pace::Pace;
use super::terms::{STEP, Terms, in_parallel};

/// A meeting costs about as much as 100 iterations, and a child takes some thousands.
const ITERATIONS_BETWEEN_MEETINGS: u64 = 5000;
const MOST_MEETINGS: u64 = 500;

pub(super) fn search(terms: &Terms<'_>, solvers: &mut [Search<'_>]) -> Option<Found> {
    let seats = solvers.len();
    solvers.iter_mut().enumerate().for_each(|(seat, solver)| solver.teammate().take_seat(seat, seats));
    let meetings = (terms.limit.expected_iterations() / ITERATIONS_BETWEEN_MEETINGS).clamp(4, MOST_MEETINGS);
    search_with(terms, solvers, meetings as usize)
}

/// Each thread searches on its own, and the best counts.
pub(super) fn search_apart(terms: &Terms<'_>, solvers: &mut [Search<'_>]) -> Option<Found> {
    search_with(terms, solvers, 0)
}

fn search_with(terms: &Terms<'_>, solvers: &mut [Search<'_>], meetings: usize) -> Option<Found> {
    let (mut left, searching) = (terms.limit, terms.limit.earlier_by(terms.last_descent));
    let mut team: Vec<_> =
        solvers.iter_mut().map(|solver| (Pace::begin(solver, searching, terms), solver)).collect();
    for shares in (2..meetings + 2).rev().take_while(|_| !terms.must_stop()) {
        let stretch = left.take_share(shares);
        in_parallel(&mut team, |(pace, solver)| pace.run(solver, Some(stretch)));
        meet(&mut Vec::from_iter(team.iter_mut().map(|(_, solver)| &mut **solver)));
    }
    let results = in_parallel(&mut team, |(pace, solver)| {
        pace.run(solver, None);
        while !terms.must_stop() && solver.step(STEP) == Status::Running {}
        solver.found()
    });
    results.into_iter().flatten().min_by_key(|found| found.score)
}

/// Gives every solver the cheapest version of each member.
fn meet(solvers: &mut [&mut Search<'_>]) {
    let size = solvers.iter_mut().map(|solver| solver.teammate().members().end).max().unwrap_or(0);
    for number in 0..size {
        let versions = solvers.iter_mut().filter_map(|solver| solver.teammate().member(number));
        if let Some((cost, words)) = versions.min_by_key(|&(cost, _)| cost) {
            let words = words.to_vec();
            solvers.iter_mut().for_each(|solver| solver.teammate().adopt_member(number, cost, &words));
        }
    }
}
