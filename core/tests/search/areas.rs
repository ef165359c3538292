//! Stops in tight groups, larger than any list of neighbours.

use gls_core::{Footprint, Metric, Problem, Solver};

use crate::cases::{feasible_cost, visited};
use crate::shapes::areas::area;
use crate::solver::{FOOTPRINTS, memory_for, routes_of};

const ITERATIONS: u64 = 100_000;

/// The best cost that long searches have found on each area with seed 0.
const BEST_KNOWN: [(&str, u64); 8] = [
    ("villages", 225_943),
    ("one-van", 208_540),
    ("addresses", 217_802),
    ("groups-in-groups", 242_514),
    ("far-depot", 764_170),
    ("valley", 265_345),
    ("one-way-matrix", 233_952),
    ("road-tree-matrix", 367_528),
];

#[track_caller]
fn assert_near(solver: &Solver<'_>, best: u64, name: &str) {
    let cost = solver.cost().unwrap();
    assert!(cost * 100 <= best * 103, "{name}: {cost} is more than 3% above {best}");
}

fn solves_every_area(footprint: Footprint) {
    for (name, best) in BEST_KNOWN {
        let shape = area(name, 0);
        let (problem, mut memory) = (shape.problem(), memory_for(&shape.problem(), footprint));
        let mut solver = Solver::new(&problem, problem.customers(), footprint, 1, &mut memory).unwrap();
        solver.set_iterations(ITERATIONS);
        solver.run();
        assert_eq!(feasible_cost(&problem, &routes_of(&solver)), solver.cost(), "{name}");
        assert_eq!(visited(&routes_of(&solver)), Vec::from_iter(1..=problem.customers() as u32), "{name}");
        assert_near(&solver, best, name);
    }
}

#[test]
fn the_full_footprint_comes_near_the_best_known_plans() {
    solves_every_area(Footprint::Full);
}

#[test]
fn the_small_footprint_comes_near_the_best_known_plans() {
    solves_every_area(Footprint::Small);
}

#[test]
fn the_first_plan_joins_villages_that_one_van_can_serve() {
    let shape = area("one-van", 1);
    for shape in [shape.clone(), shape.with_matrix(|_, _, cost| cost)] {
        for footprint in FOOTPRINTS {
            let (problem, mut memory) = (shape.problem(), memory_for(&shape.problem(), footprint));
            let mut solver = Solver::new(&problem, problem.customers(), footprint, 1, &mut memory).unwrap();
            solver.run();
            assert_eq!(solver.routes().count(), 1, "{footprint:?}");
        }
    }
}

#[test]
fn orders_that_come_in_late_end_up_as_well_planned() {
    let ((name, best), early) = (BEST_KNOWN[0], 30);
    let shape = area(name, 0);
    let (points, demands) = (&shape.points[..early], &shape.demands[..early]);
    let problem = Problem::from_points(points, Metric::Euclidean, demands, shape.capacity).unwrap();
    for footprint in FOOTPRINTS {
        let mut memory = memory_for(&shape.problem(), footprint);
        let mut solver = Solver::new(&problem, shape.points.len() - 1, footprint, 1, &mut memory).unwrap();
        solver.run();
        let late = shape.points.iter().zip(&shape.demands).skip(early);
        for (&point, &demand) in late {
            solver.add(point, demand).unwrap();
        }
        solver.set_iterations(ITERATIONS);
        solver.run();
        assert_eq!(feasible_cost(&shape.problem(), &routes_of(&solver)), solver.cost());
        assert_near(&solver, best, name);
    }
}
