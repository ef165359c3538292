//! Problems that were built around a feasible plan, and have few others.

use gls_core::{Footprint, Solver, Status};

use crate::cases::feasible_cost;
use crate::shapes::Shape;
use crate::shapes::planted::{NO_ROAD, few_roads, full_fleet};
use crate::solver::{memory_for, routes_of};

/// Less than a second gives.
const ITERATIONS: u64 = 300_000;
const SEEDS: u64 = 20;

fn finds_a_plan(shape: &Shape, footprint: Footprint, iterations: u64) -> bool {
    let (problem, mut memory) = (shape.problem(), memory_for(&shape.problem(), footprint));
    let mut solver = Solver::new(&problem, problem.customers(), footprint, 1, &mut memory).unwrap();
    let is_found = |solver: &Solver<'_>| solver.cost().is_some_and(|cost| cost < NO_ROAD.into());
    solver.set_iterations(iterations);
    while !is_found(&solver) && solver.step(10_000) == Status::Running {}
    assert!(solver.cost().is_none() || feasible_cost(&problem, &routes_of(&solver)) == solver.cost());
    is_found(&solver)
}

#[track_caller]
fn assert_nearly_all_found(iterations: u64, shape: impl Fn(u64) -> Shape) {
    let footprint = |seed| if seed % 2 == 0 { Footprint::Full } else { Footprint::Small };
    let found = (0..SEEDS).filter(|&seed| finds_a_plan(&shape(seed), footprint(seed), iterations)).count();
    assert!(100 * found as u64 >= 95 * SEEDS, "{found} of {SEEDS}");
}

#[test]
fn packs_a_fleet_in_which_three_stops_fill_each_vehicle() {
    assert_nearly_all_found(ITERATIONS, |seed| full_fleet(seed, 33, 3, 100, 100));
    assert_nearly_all_found(ITERATIONS, |seed| full_fleet(seed, 33, 3, 1000, 1000));
}

#[test]
fn packs_a_fleet_that_is_99_percent_full_without_iterations() {
    assert_nearly_all_found(0, |seed| full_fleet(seed, 10, 10, 990, 1000));
    assert_nearly_all_found(0, |seed| full_fleet(seed, 33, 3, 990, 1000));
}

#[test]
fn finds_the_way_through_a_matrix_with_few_roads() {
    for two_way in [true, false] {
        assert_nearly_all_found(ITERATIONS, |seed| few_roads(seed, 10, 10, 5, two_way));
    }
}
