//! What a dispatcher's program needs: loads, costs, lasting identities and locked stops.

use gls_core::{Error, Footprint, LengthLimit, Metric, Point, Problem, Solver};

use crate::cases::{Case, Dice, feasible_cost, route_cost};
use crate::solver::{FOOTPRINTS, memory_for, routes_of};

/// Two customers to the east and two to the west. A vehicle can take three.
fn east_and_west(work: impl FnOnce(&mut Solver<'_>)) {
    let points = [0.0, 10.0, 20.0, -10.0, -20.0].map(|x| Point::new(x, 0.0));
    let problem = Problem::from_points(&points, Metric::Euclidean, &[0, 3, 3, 3, 3], 9).unwrap();
    let mut memory = vec![0; Solver::bytes_needed(5, Footprint::Small)];
    work(&mut Solver::new(&problem, 5, Footprint::Small, 0, &mut memory).unwrap());
}

fn route_with(solver: &mut Solver<'_>, id: u32) -> Vec<u32> {
    solver.plan().find(|route| route.id() == id).unwrap().stops().collect()
}

#[test]
fn a_route_keeps_its_identity_when_its_first_stop_goes() {
    east_and_west(|solver| {
        solver.start_from([[1, 2], [3, 4]]).unwrap();
        let summary = |solver: &mut Solver<'_>| {
            let mut routes =
                Vec::from_iter(solver.plan().map(|route| (route.id(), route.load(), route.cost())));
            routes.sort_unstable();
            routes
        };
        assert_eq!(summary(solver), [(1, 6, 40), (2, 6, 40)]);
        solver.cancel(1).unwrap();
        solver.set_demand(2, 4).unwrap();
        // The new customer takes number 1, so the western route is now listed first.
        assert_eq!(solver.add(Point::new(-30.0, 0.0), 3), Ok(1));
        solver.set_iterations(500);
        solver.run();
        assert_eq!(summary(solver), [(1, 4, 40), (2, 9, 60)]);
    });
}

#[test]
fn locked_stops_stay_although_a_better_plan_would_move_them() {
    east_and_west(|solver| {
        assert_eq!(solver.lock(1, &[1]), Err(Error::NoPlan));
        solver.run();
        assert_eq!(solver.cost(), Some(80));
        solver.lock(1, &[2, 4]).unwrap();
        solver.set_iterations(2000);
        solver.run();
        assert_eq!((solver.cost(), route_with(solver, 1)), (Some(100), vec![2, 4, 3]));

        assert_eq!(solver.cancel(4), Err(Error::Locked { customer: 4 }));
        assert_eq!(solver.lock(2, &[4]), Err(Error::Locked { customer: 4 }));
        assert_eq!(solver.lock(1, &[2, 3]), Err(Error::Locked { customer: 4 }));
        assert_eq!(solver.lock(0, &[1]), Err(Error::UnknownRoute { route: 0 }));
        assert_eq!(solver.lock(1, &[2, 4, 3, 1]), Err(Error::NoRoom { customer: 1 }));
        assert_eq!(solver.start_from([[1, 2], [3, 4]]), Err(Error::Locked { customer: 2 }));

        solver.unlock(2).unwrap();
        solver.set_iterations(2000);
        solver.run();
        assert_eq!(solver.cost(), Some(80));
    });
}

#[test]
fn vehicles_that_drive_on_keep_their_stops_and_identities() {
    for seed in 0..60 {
        let dice = &mut Dice::new(seed);
        let case = Case::new(dice, 30);
        let (problem, footprint) = (case.problem(), dice.pick(&FOOTPRINTS));
        let mut memory = memory_for(&problem, footprint);
        let mut solver = Solver::new(&problem, 30, footprint, seed, &mut memory).unwrap();
        solver.start_from(&case.start).unwrap();
        let mut served = std::collections::BTreeMap::new();
        for _ in 0..12 {
            let routes = Vec::from_iter(solver.plan().map(|route| (route.id(), route.locked())));
            let (id, locked) = dice.pick(&routes);
            let stops = Vec::from_iter(route_with(&mut solver, id).into_iter().take(locked + 2));
            solver.lock(id, &stops).unwrap();
            served.insert(id, stops);
            solver.set_iterations(300);
            solver.step(dice.pick(&[3000, u64::MAX]));

            assert_eq!(feasible_cost(&problem, &routes_of(&solver)), solver.cost(), "seed {seed}");
            for (&id, stops) in &served {
                assert!(route_with(&mut solver, id).starts_with(stops), "seed {seed}");
            }
            for route in solver.plan() {
                assert_eq!(route.cost(), route_cost(&problem, &Vec::from_iter(route.stops())));
                assert_eq!(route.locked(), served.get(&route.id()).map_or(0, Vec::len));
            }
        }
    }
}

#[test]
fn a_point_of_the_wrong_kind_is_refused() {
    let (flat, round) = (Point::new(1.0, 0.0), Point::on_globe(0.0, 0.0));
    let globe = Metric::GreatCircle { radius: 6_371_008.8 };
    for (points, metric) in
        [([flat, round], Metric::Euclidean), ([round, flat], globe), ([round, flat], Metric::Geo)]
    {
        let refusal = Problem::from_points(&points, metric, &[0, 1], 1).err();
        assert_eq!(refusal, Some(Error::WrongKindOfPoint { node: 1 }));
    }
    east_and_west(|solver| assert_eq!(solver.add(round, 1), Err(Error::WrongKindOfPoint { node: 5 })));
}

#[test]
fn a_cancellation_is_refused_only_if_no_plan_does_without_the_customer() {
    // The way out to customer 2 is short only from customer 1 or customer 3.
    let matrix = [0, 1, 9, 1, 1, 0, 1, 9, 1, 9, 0, 9, 1, 9, 1, 0];
    let problem = Problem::from_matrix(&matrix, &[0, 1, 1, 1], 2).unwrap();
    let problem = problem.with_length_limit(Some(LengthLimit::new(3, 0)));
    let mut memory = memory_for(&problem, Footprint::Small);
    let mut solver = Solver::new(&problem, 3, Footprint::Small, 0, &mut memory).unwrap();
    solver.start_from([vec![1, 2], vec![3]]).unwrap();
    solver.cancel(1).unwrap();
    assert_eq!(routes_of(&solver), [[3, 2]]);
    assert_eq!(solver.cancel(3), Err(Error::NoRoom { customer: 3 }));
    assert_eq!(solver.set_demand(3, 0), Ok(()));
}
