//! The solver of a day against brute force, and on days whose answer is plain to see.

use gls_core::{
    Day, DaySolver, Error, Footprint, Infeasible, Metric, Point, Reason, Simd, Status, Stop, Vehicle, Window,
};

use crate::random_days::{Case, routes_of};
use crate::shapes::Draw;
use crate::shapes::areas::area;
use crate::solver::FOOTPRINTS;

fn with_solver<T>(
    day: &Day<'_>,
    kinds: usize,
    footprint: Footprint,
    work: impl FnOnce(&mut DaySolver<'_>) -> T,
) -> T {
    let room = day.nodes() + 1;
    let mut memory = vec![0xa5; DaySolver::bytes_needed(room, kinds, footprint)];
    work(&mut DaySolver::new(day, room, footprint, 1, &mut memory).unwrap())
}

fn search(solver: &mut DaySolver<'_>, iterations: u64) {
    solver.set_iterations(iterations);
    solver.run();
}

fn random_case(seed: u64, stops: usize) -> Case {
    let draw = &mut Draw::new(seed);
    Case::draw(&mut |most| draw.between(0, most), stops)
}

/// For each set of stops, the cheapest route through them with this kind of vehicle.
fn cheapest_routes(case: &Case, kind: u32, route: &mut Vec<u32>, costs: &mut [Option<u64>]) {
    for stop in case.present() {
        if !route.contains(&stop) {
            route.push(stop);
            let set = route.iter().map(|&stop| 1 << (stop as usize - case.depots)).sum::<usize>();
            costs[set] = costs[set].into_iter().chain(case.trip(kind, route).map(|trip| trip.cost)).min();
            cheapest_routes(case, kind, route, costs);
            route.pop();
        }
    }
}

/// The best score, and the set of stops that any one route can serve.
fn optimum(case: &Case) -> (Option<(usize, u64)>, usize) {
    let stops = case.present().count();
    let (mut plans, mut servable) = (vec![None; 1 << stops], 0);
    plans[0] = Some(0);
    for (kind, vehicle) in (0..).zip(&case.vehicles) {
        let mut routes = vec![None; 1 << stops];
        cheapest_routes(case, kind, &mut vec![], &mut routes);
        for _ in 0..vehicle.count.unwrap_or(u32::MAX).min(stops as u32) {
            for set in (0..1 << stops).rev() {
                let parts = (1..=set).filter(|part| part & !set == 0);
                plans[set] =
                    parts.filter_map(|part| Some(routes[part]? + plans[set ^ part]?)).chain(plans[set]).min();
                servable |= if routes[set].is_some() { set } else { 0 };
            }
        }
    }
    let score = |set: usize| {
        let (required, prizes) =
            case.forfeits(case.present().filter(|&stop| set >> (stop as usize - case.depots) & 1 == 0))?;
        Some((required, plans[set]? + prizes))
    };
    ((0..1 << stops).filter_map(score).min(), servable)
}

#[test]
fn tiny_days_end_at_the_optimum_and_no_proof_is_false() {
    let (mut solvable, mut missed) = (0, vec![]);
    for seed in 0..600 {
        let case = random_case(seed, seed as usize % 6);
        let (best, servable) = optimum(&case);
        with_solver(&case.day(), case.vehicles.len(), FOOTPRINTS[seed as usize / 6 % 2], |solver| {
            search(solver, 1500);
            let found = case.judge(solver);
            assert!(best.is_none() || solver.infeasibility().is_none(), "a false proof for seed {seed}");
            for (stop, reason) in solver
                .unserved()
                .filter(|(_, reason)| !matches!(reason, Reason::NoRoom | Reason::NotWorthPrize))
            {
                assert_eq!(
                    servable >> (stop as usize - case.depots) & 1,
                    0,
                    "seed {seed}: {stop} is said to be {reason:?}"
                );
            }
            assert_eq!(found.is_some(), best.is_some(), "a plan was missed for seed {seed}");
            assert!(found.is_some() || !case.is_partial, "seed {seed}");
            assert_eq!(found.map(|it| it.0), best.map(|it| it.0), "too few stops are served for seed {seed}");
            solvable += usize::from(best.is_some());
            missed.extend((found != best).then_some((seed, found, best)));
        });
    }
    assert!(solvable > 400 && missed.len() * 50 <= solvable, "of {solvable}, missed {missed:?}");
}

#[test]
fn slicing_a_search_changes_nothing() {
    for seed in 0..40 {
        let (case, footprint) = (random_case(seed, 30), FOOTPRINTS[seed as usize % 2]);
        let [whole, sliced] = [u64::MAX, 37].map(|effort| {
            with_solver(&case.day(), case.vehicles.len(), footprint, |solver| {
                solver.set_iterations(500);
                while solver.step(effort) == Status::Running {}
                (case.judge(solver), routes_of(solver))
            })
        });
        assert_eq!(whole, sliced, "seed {seed}");
    }
}

#[test]
fn every_instruction_set_gives_the_same_routes() {
    // With so many stops, some routes take more than one vector.
    for seed in 0..40 {
        let case = Case { is_partial: true, ..random_case(seed, 60) };
        let routes_with = |simd| {
            with_solver(&case.day(), case.vehicles.len(), Footprint::Full, |solver| {
                solver.set_simd(simd);
                search(solver, 200);
                routes_of(solver)
            })
        };
        let scalar = routes_with(Simd::SCALAR);
        Simd::available().skip(1).for_each(|simd| assert_eq!(routes_with(simd), scalar, "{seed} {simd:?}"));
    }
}

#[test]
fn a_dear_van_is_saved_where_windows_make_that_hard() {
    for seed in 0..4 {
        // The windows lie around the times of six routes that cross the map at random.
        let (draw, mut points, mut stops) = (&mut Draw::new(seed), vec![[50.0, 50.0]], vec![Stop::new()]);
        for _ in 0..6 {
            let (mut from, mut time) = (points[0], 0);
            for _ in 0..25 {
                let (to, mut stop) = ([(); 2].map(|()| f64::from(draw.between(0, 100))), Stop::new());
                time += f64::hypot(to[0] - from[0], to[1] - from[1]).round() as u32;
                (stop.window, stop.service_time) = (Window::new(time.saturating_sub(200), time + 200), 40);
                (from, time) = (to, time + stop.service_time);
                points.push(to);
                stops.push(stop);
            }
        }
        let (points, mut van) =
            (Vec::from_iter(points.iter().map(|&[x, y]| Point::new(x, y))), [Vehicle::new()]);
        van[0].fixed_cost = 10_000;
        let day = Day::from_points(&points, Metric::Euclidean, 1, &stops, &van).unwrap();
        with_solver(&day, 1, Footprint::Full, |solver| {
            search(solver, 10_000);
            // Annealing alone ends with five or six.
            assert!(solver.routes().count() <= 4, "seed {seed}");
        });
    }
}

#[test]
fn stops_that_fit_only_together_are_served_in_a_partial_plan() {
    // The roads form one ring, so a van can serve all stops or none.
    let ring = Vec::from_iter((0..16).map(|cell| match (cell / 4, cell % 4) {
        (from, to) if from == to => 0,
        (from, to) if (from + 1) % 4 == to => 10,
        _ => Day::NO_ROAD,
    }));
    let (stops, van) = ([Stop::new(); 4], [Vehicle::new()]);
    let day = Day::from_matrix(&ring, 1, &stops, &van).unwrap().with_partial(true);
    with_solver(&day, 1, Footprint::Small, |solver| {
        search(solver, 500);
        assert_eq!(routes_of(solver), [(0, vec![1, 2, 3])]);
    });
}

#[test]
fn a_population_keeps_every_rule() {
    for seed in 100..108 {
        let case = Case { is_partial: true, ..random_case(seed, 14) };
        with_solver(&case.day(), case.vehicles.len(), Footprint::Full, |solver| {
            assert!(solver.teammate().population_size(40_000) > 1);
            search(solver, 40_000);
            assert!(case.judge(solver).is_some());
        });
    }
}

#[test]
fn villages_are_ordered_as_well_as_in_a_plain_problem() {
    let (shape, best_known) = (area("villages", 0), 225_943);
    let stop = |&demand: &u32| {
        let mut stop = Stop::new();
        stop.delivery[0] = demand;
        stop
    };
    let (stops, mut van) = (Vec::from_iter(shape.demands.iter().map(stop)), [Vehicle::new()]);
    (van[0].capacity[0], van[0].shift) = (Some(shape.capacity), Window::new(0, 1_000_000));
    let day = Day::from_points(&shape.points, Metric::Euclidean, 1, &stops, &van).unwrap();
    let cost = with_solver(&day, 1, Footprint::Full, |solver| {
        search(solver, 40_000);
        solver.cost().unwrap()
    });
    assert!(cost * 100 <= best_known * 103, "{cost}");
}

#[test]
fn each_stop_that_is_left_out_has_its_reason() {
    // All roads take 10, but none leads to the third stop.
    let entry = |cell: usize| {
        if cell.is_multiple_of(9) {
            0
        } else if cell % 8 == 3 {
            Day::NO_ROAD
        } else {
            10
        }
    };
    let (matrix, mut stops, mut van) =
        (Vec::from_iter((0..64).map(entry)), [Stop::new(); 8], [Vehicle::new()]);
    (van[0].count, van[0].capacity[2]) = (Some(1), Some(5));
    (stops[1].skills, stops[2].pickup[2], stops[4].window, stops[5].prize) =
        (4, 6, Window::new(0, 9), Some(9));
    (stops[6].delivery[2], stops[7].delivery[2], stops[7].prize) = (3, 3, Some(1000));
    let day = Day::from_matrix(&matrix, 1, &stops, &van).unwrap();
    with_solver(&day, 1, Footprint::Small, |solver| {
        solver.run();
        assert_eq!(
            solver.infeasibility(),
            Some(Infeasible::Unservable { stop: 1, reason: Reason::NoSkills })
        );
    });
    with_solver(&day.with_partial(true), 1, Footprint::Small, |solver| {
        search(solver, 500);
        use Reason::*;
        let expected =
            [(1, NoSkills), (2, TooHeavy), (3, NoRoad), (4, OutOfReach), (5, NotWorthPrize), (7, NoRoom)];
        assert_eq!(
            (Vec::from_iter(solver.unserved()), solver.cost()),
            (expected.to_vec(), Some(20 + 9 + 1000))
        );
    });
}

#[test]
fn a_stop_that_only_a_detour_reaches_in_time_is_served() {
    let (matrix, mut stops, van) = ([0, 1, 50, 1, 0, 1, 1, 50, 0], [Stop::new(); 3], [Vehicle::new()]);
    stops[2].window = Window::new(0, 2);
    with_solver(&Day::from_matrix(&matrix, 1, &stops, &van).unwrap(), 1, Footprint::Small, |solver| {
        solver.run();
        assert_eq!(routes_of(solver), [(0, vec![1, 2])]);
    });
}

#[test]
fn a_partial_day_serves_a_required_stop_that_comes_later_and_lies_far_out() {
    let (points, van) = ([Point::new(0.0, 0.0), Point::new(1.0, 0.0)], [Vehicle::new()]);
    for nodes in [1, 2] {
        let stops = [Stop::new(); 2];
        let day = Day::from_points(&points[..nodes], Metric::Euclidean, 1, &stops[..nodes], &van).unwrap();
        with_solver(&day.with_partial(true), 1, Footprint::Small, |solver| {
            search(solver, 100);
            solver.add(Point::new(5000.0, 0.0), &Stop::new()).unwrap();
            search(solver, 1000);
            assert_eq!((solver.unserved().count(), solver.cost()), (0, Some(10_000)));
        });
    }
}

#[test]
fn bad_days_are_refused_with_their_cause() {
    let points = [Point::new(0.0, 0.0), Point::new(3e9, 0.0)];
    let refusal = |change: fn(&mut [Stop; 2], &mut Vehicle)| {
        let (mut stops, mut van) = ([Stop::new(); 2], [Vehicle::new()]);
        change(&mut stops, &mut van[0]);
        let mut memory = vec![0; DaySolver::bytes_needed(2, 1, Footprint::Small)];
        let day = Day::from_points(&points, Metric::Euclidean, 1, &stops, &van);
        day.and_then(|day| {
            DaySolver::new(&day, 2, Footprint::Small, 0, &mut memory)
                .map(|_| day.with_speed(1, 2).unwrap_err())
        })
        .map_or_else(Ok, Err)
    };
    assert_eq!(
        refusal(|stops, _| stops[1].window = Window::new(5, 4)),
        Ok(Error::EmptyWindow { node: 1, open: 5, close: 4 })
    );
    assert_eq!(refusal(|stops, _| stops[0].service_time = 1), Ok(Error::DepotHasOrder { node: 0 }));
    assert_eq!(refusal(|_, van| van.end = Some(1)), Ok(Error::UnknownDepot { vehicle: 0, depot: 1 }));
    assert_eq!(
        refusal(|stops, van| (stops[0].window.close, van.shift.open) = (4, 5)),
        Ok(Error::EmptyShift { vehicle: 0 })
    );
    assert_eq!(refusal(|_, van| van.cost_per_distance = u32::MAX), Ok(Error::Overflow));
    // The day itself is sound, but at half the speed its one road would take too long to count.
    assert_eq!(refusal(|_, _| ()), Err(Error::Overflow));
}
