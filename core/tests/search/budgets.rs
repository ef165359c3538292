//! The search ends, charges its work, and makes good use of a budget that has no end.

use gls_core::{Footprint, Infeasible, LengthLimit, Solver, Status};

use crate::shapes::{Draw, Shape};
use crate::solver::{FOOTPRINTS, memory_for};

/// Customers spread evenly, who fill about this many vehicles.
fn scattered(seed: u64, customers: u32, vehicles: u32) -> Shape {
    let draw = &mut Draw::new(seed);
    let places: Vec<_> = (0..=customers).map(|_| draw.within([0.0; 2], 50_000.0)).collect();
    let demands: Vec<_> =
        (0..=customers).map(|node| if node == 0 { 0 } else { draw.between(1, 20) }).collect();
    let capacity = demands.iter().sum::<u32>() / vehicles + 20;
    Shape::new(&places, demands, capacity)
}

fn with_solver<T>(
    shape: &Shape,
    footprint: Footprint,
    seed: u64,
    work: impl FnOnce(&mut Solver<'_>) -> T,
) -> T {
    let (problem, mut memory) = (shape.problem(), memory_for(&shape.problem(), footprint));
    work(&mut Solver::new(&problem, problem.customers(), footprint, seed, &mut memory).unwrap())
}

fn steps_until_done(solver: &mut Solver<'_>, effort: u64) -> usize {
    (1..1_000_000).find(|_| solver.step(effort) == Status::Done).expect("the search ends")
}

#[test]
fn a_search_whose_end_was_put_off_many_times_still_ends() {
    for (footprint, customers) in
        FOOTPRINTS.into_iter().flat_map(|footprint| [(footprint, 6), (footprint, 60)])
    {
        with_solver(&scattered(0, customers, 2), footprint, 0, |solver| {
            for _ in 0..3000 {
                solver.set_iterations(1000);
                solver.step(10_000);
            }
            let before = solver.iterations();
            assert!(steps_until_done(solver, 10_000) < 200);
            assert!(solver.iterations() - before <= 1000);
        });
    }
}

#[test]
fn a_first_plan_takes_little_more_effort_on_one_route_than_on_many() {
    let effort = |vehicles| {
        with_solver(&scattered(0, 10_000, vehicles), Footprint::Full, 0, |solver| {
            steps_until_done(solver, 1000)
        })
    };
    let (one, many) = (effort(1), effort(100));
    assert!(one <= 3 * many, "{one} steps against {many}");
}

#[test]
fn proving_a_customer_out_of_reach_takes_linear_effort() {
    let effort = |customers| {
        let shape = scattered(0, customers, 50);
        let farthest = (1..=customers).map(|customer| shape.problem().cost(0, customer)).max().unwrap();
        // So little too short that rounding could make up for it on a detour.
        let limit = 2 * u64::from(farthest) - u64::from(customers) / 2;
        let shape = Shape { length_limit: Some(LengthLimit::new(limit, 0)), ..shape };
        with_solver(&shape, Footprint::Full, 0, |solver| {
            let steps = steps_until_done(solver, 1000);
            assert!(matches!(solver.infeasibility(), Some(Infeasible::OutOfReach { .. })));
            steps
        })
    };
    let (small, large) = (effort(2000), effort(8000));
    assert!(large <= 6 * small, "{large} steps against {small}");
}

fn search_until(solver: &mut Solver<'_>, iterations: u64) {
    while solver.iterations() < iterations {
        assert_eq!(solver.step(10_000), Status::Running);
    }
}

fn total_over_seeds(search: impl Fn(&mut Solver<'_>, &Shape)) -> u64 {
    let cost = |seed| {
        let shape = scattered(seed, 300, 20);
        with_solver(&shape, Footprint::Full, seed, |solver| {
            search(solver, &shape);
            solver.cost().unwrap()
        })
    };
    (0..3).map(cost).sum()
}

fn planned(iterations: u64) -> u64 {
    total_over_seeds(|solver, _| {
        solver.set_iterations(iterations);
        solver.run();
    })
}

#[test]
fn an_endless_search_is_nearly_as_good_as_a_planned_one() {
    let endless = total_over_seeds(|solver, _| {
        solver.set_iterations(u64::MAX);
        search_until(solver, 500_000);
    });
    let planned = planned(500_000);
    assert!(endless * 1000 <= planned * 1005, "{endless} against {planned}");
}

#[test]
fn a_stream_of_changes_keeps_most_of_the_gain() {
    let (changes, between) = (50, 2000);
    let disturbed = total_over_seeds(|solver, shape| {
        solver.set_iterations((changes + 1) * between);
        for change in 1..=changes {
            search_until(solver, change * between);
            // The order comes back as it was, so that the costs can be compared.
            let customer = 5 * change as u32;
            solver.cancel(customer).unwrap();
            solver.restore(customer, shape.demands[customer as usize]).unwrap();
        }
        solver.run();
    });
    let (first, undisturbed) = (planned(0), planned((changes + 1) * between));
    assert!(4 * (first - disturbed) >= 3 * (first - undisturbed), "{first}, {disturbed}, {undisturbed}");
}
