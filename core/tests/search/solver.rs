//! Seeded properties of the anytime solver.

use gls_core::{Footprint, Infeasible, LengthLimit, Metric, Point, Problem, Solver, Status};

use crate::cases::{Case, Costs, Dice, Routes, feasible_cost, feasible_route_cost, visited};

pub const FOOTPRINTS: [Footprint; 2] = [Footprint::Small, Footprint::Full];

pub fn routes_of(solver: &Solver<'_>) -> Routes {
    solver.routes().map(Iterator::collect).collect()
}

pub fn memory_for(problem: &Problem<'_>, footprint: Footprint) -> Vec<u8> {
    vec![0; Solver::bytes_needed(problem.customers(), footprint)]
}

struct Setting {
    footprint: Footprint,
    from_start: bool,
    iterations: u64,
    effort: u64,
}

const THOROUGH: Setting =
    Setting { footprint: Footprint::Full, from_start: false, iterations: 4000, effort: u64::MAX };

/// Checks after every step that what is on offer is feasible, truly priced, and no worse than before.
fn solve(case: &Case, setting: &Setting, seed: u64) -> Result<Option<(u64, Routes)>, Infeasible> {
    let problem = case.problem();
    let mut memory = vec![seed as u8; Solver::bytes_needed(problem.customers(), setting.footprint)];
    let mut solver =
        Solver::new(&problem, problem.customers(), setting.footprint, seed, &mut memory).unwrap();
    let mut previous = None;
    if setting.from_start {
        solver.start_from(&case.start).unwrap();
        assert_eq!(solver.cost(), feasible_cost(&problem, &case.start));
    }
    solver.set_iterations(setting.iterations);
    loop {
        let status = solver.step(setting.effort);
        if solver.cost() != previous {
            assert!(solver.cost().unwrap() < previous.unwrap_or(u64::MAX), "seed {seed}");
            assert_eq!(feasible_cost(&problem, &routes_of(&solver)), solver.cost(), "seed {seed}");
            assert_eq!(visited(&routes_of(&solver)), visited(&case.start), "seed {seed}");
            previous = solver.cost();
        }
        if status == Status::Done {
            return solver
                .infeasibility()
                .map_or(Ok(solver.cost().map(|cost| (cost, routes_of(&solver)))), Err);
        }
    }
}

/// The least cost: every order of every subset as a route, then every partition into at most K of them.
fn optimum(problem: &Problem<'_>) -> Option<u64> {
    fn extend(problem: &Problem<'_>, route: &mut Vec<u32>, set: usize, best: &mut [Option<u64>]) {
        best[set] = best[set].into_iter().chain(feasible_route_cost(problem, route)).min();
        for customer in (0..problem.customers()).filter(|customer| set >> customer & 1 == 0) {
            route.push(customer as u32 + 1);
            extend(problem, route, set | 1 << customer, best);
            route.pop();
        }
    }
    let sets = 1 << problem.customers();
    let mut one_route = vec![None; sets];
    extend(problem, &mut vec![], 0, &mut one_route);
    let mut best: Vec<_> = (0..sets).map(|set| (set == 0).then_some(0)).collect();
    for _ in 0..problem.max_routes().map_or(problem.customers(), |limit| limit as usize) {
        let split = |set: usize, part: usize| Some(one_route[part]? + best[set ^ part]?);
        best = (0..sets)
            .map(|set| (0..=set).filter(|part| part & !set == 0).filter_map(|part| split(set, part)).min())
            .collect();
    }
    best[sets - 1]
}

#[test]
fn matches_an_exact_search_on_tiny_problems() {
    let (mut solved, mut proved) = (0, 0);
    for seed in 0..300 {
        let dice = &mut Dice::new(seed);
        let customers = dice.up_to(7) as usize;
        let mut case = Case::new(dice, customers);
        // Tighten the limits, often beyond what is possible.
        case.max_routes = case.max_routes.map(|limit| dice.up_to(limit));
        case.length_limit
            .iter_mut()
            .for_each(|length| length.limit -= length.limit / dice.pick(&[3, 10, u64::MAX]));
        let (expected, found) = (optimum(&case.problem()), solve(&case, &THOROUGH, seed));
        proved += u32::from(found.is_err());
        solved += u32::from(expected.is_some());
        assert_eq!(found.unwrap_or(None).map(|(cost, _)| cost), expected, "seed {seed}: {case:?}");
    }
    assert!(solved > 200 && proved > 10, "{solved} solved, {proved} proved infeasible");
}

#[test]
fn any_slicing_gives_the_result_of_one_long_call() {
    for seed in 1000..1100 {
        let dice = &mut Dice::new(seed);
        let customers = dice.up_to(60) as usize;
        let case = Case::new(dice, customers);
        let (footprint, from_start) = (dice.pick(&FOOTPRINTS), dice.one_in(2));
        let whole =
            Setting { footprint, from_start, iterations: dice.pick(&[0, 1, 64, 500]), effort: u64::MAX };
        let expected = solve(&case, &whole, seed).unwrap();
        let sliced = Setting { effort: dice.pick(&[1, 77, 5000]), ..whole };
        assert_eq!(solve(&case, &sliced, seed), Ok(expected), "seed {seed}");
    }
}

#[test]
fn a_population_keeps_every_limit_and_slices_alike() {
    for seed in 2000..2008 {
        let dice = &mut Dice::new(seed);
        let case = Case::new(dice, 12);
        let long = Setting { iterations: 100_000, ..THOROUGH };
        let (problem, mut memory) = (case.problem(), memory_for(&case.problem(), Footprint::Full));
        let mut solver = Solver::new(&problem, 12, Footprint::Full, seed, &mut memory).unwrap();
        assert!(solver.teammate().population_size(long.iterations) > 1);
        let expected = solve(&case, &long, seed).unwrap();
        assert!(expected.is_some(), "seed {seed}");
        assert_eq!(solve(&case, &Setting { effort: 999, ..long }, seed), Ok(expected), "seed {seed}");
    }
}

/// Customers scattered so that `routes` vehicles can take them, but only when every one is exactly full.
fn perfect_packing(dice: &mut Dice, routes: u32) -> Case {
    let (mut demands, mut start) = (vec![0], vec![]);
    for _ in 0..routes {
        let (first, mut room) = (demands.len() as u32, 100);
        while room > 0 {
            demands.push((10 + dice.up_to(30)).min(room));
            room -= demands[demands.len() - 1];
        }
        start.push((first..demands.len() as u32).collect());
    }
    let points =
        demands.iter().map(|_| Point::new(dice.up_to(1000).into(), dice.up_to(1000).into())).collect();
    let costs = Costs::Points(points, Metric::Euclidean);
    Case { costs, demands, capacity: 100, max_routes: Some(routes), length_limit: None, start }
}

#[test]
fn fills_a_fleet_that_has_no_room_to_spare() {
    for seed in 0..6 {
        let case = perfect_packing(&mut Dice::new(seed), 20);
        let setting = Setting { footprint: FOOTPRINTS[seed as usize % 2], iterations: 20_000, ..THOROUGH };
        assert!(solve(&case, &setting, seed).unwrap().is_some(), "seed {seed}");
    }
}

#[test]
fn the_unit_of_cost_makes_no_difference() {
    let case = Case { max_routes: None, ..perfect_packing(&mut Dice::new(7), 15) };
    let nodes = case.demands.len() as u32;
    let cost_in = |unit: u32| {
        let problem = case.problem();
        let matrix =
            (0..nodes * nodes).map(|entry| unit * problem.cost(entry / nodes, entry % nodes)).collect();
        let scaled = Case { costs: Costs::Matrix(matrix), ..case.clone() };
        let cost =
            |seed| solve(&scaled, &Setting { iterations: 10_000, ..THOROUGH }, seed).unwrap().unwrap().0;
        (0..8).map(cost).sum::<u64>() / u64::from(unit)
    };
    let (kilometres, metres) = (cost_in(1), cost_in(1000));
    assert!(kilometres.abs_diff(metres) * 100 < metres, "{kilometres} against {metres}");
}

#[test]
fn proofs_give_their_reason_and_allow_for_detours() {
    // Customer 2 is 100 from the depot directly, but 2 by way of customer 1.
    let costs = Costs::Matrix(vec![0, 1, 100, 1, 0, 1, 1, 1, 0]);
    let case = Case {
        costs,
        demands: vec![0, 3, 3],
        capacity: 6,
        max_routes: None,
        length_limit: None,
        start: vec![vec![1, 2]],
    };
    let with = |capacity, max_routes, limit, service_time| {
        let length_limit = Some(LengthLimit::new(limit, service_time));
        solve(&Case { capacity, max_routes, length_limit, ..case.clone() }, &THOROUGH, 0)
    };
    assert_eq!(with(6, None, 3, 0), Ok(Some((3, vec![vec![1, 2]]))));
    assert_eq!(with(6, None, 2, 0), Err(Infeasible::OutOfReach { customer: 2 }));
    assert_eq!(with(5, Some(1), 999, 0), Err(Infeasible::Capacity { needed: 2, limit: 1 }));
    assert_eq!(with(6, Some(1), 999, 500), Err(Infeasible::ServiceTime { needed: 2, limit: 1 }));
    // Infeasible, but for no reason that the solver can prove.
    assert_eq!(with(5, None, 3, 0), Ok(None));
}
