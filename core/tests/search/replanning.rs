//! Adding, cancelling and changing orders while the solver runs.

use gls_core::{Error, Footprint, Metric, Point, Problem, Solver};

use crate::cases::{Case, Costs, Dice, feasible_cost, visited};
use crate::solver::{FOOTPRINTS, routes_of};

#[test]
fn every_change_leaves_a_feasible_plan_or_the_old_one() {
    let (mut accepted, mut refused) = (0, 0);
    for seed in 0..120 {
        let dice = &mut Dice::new(seed);
        let customers = 1 + dice.up_to(24);
        let original = Case::new(dice, customers as usize);
        let (mut case, mut present) = (original.clone(), Vec::from_iter(1..=customers));
        let (footprint, room) = (dice.pick(&FOOTPRINTS), customers as usize + 3);
        let mut memory = vec![seed as u8; Solver::bytes_needed(room, footprint)];
        let mut solver = Solver::new(&original.problem(), room, footprint, seed, &mut memory).unwrap();
        solver.start_from(&case.start).unwrap();
        for _ in 0..25 {
            let before = (solver.cost(), routes_of(&solver));
            let mut customer = 1 + dice.up_to(case.demands.len() as u32 - 2);
            let (is_present, demand) = (present.contains(&customer), case.capacity / (1 + dice.up_to(6)));
            let cancels = is_present && dice.one_in(2);
            let outcome = match (&mut case.costs, &original.costs) {
                _ if cancels => solver.cancel(customer),
                (Costs::Points(points, _), Costs::Points(places, _)) if dice.one_in(2) => {
                    let point = dice.pick(places);
                    solver.add(point, demand).map(|number| {
                        assert_eq!(Some(number), (1..).find(|number| !present.contains(number)));
                        customer = number;
                        points.resize(points.len().max(number as usize + 1), point);
                        case.demands.resize(points.len(), 0);
                        points[number as usize] = point;
                    })
                }
                _ if is_present => solver.set_demand(customer, demand),
                _ => solver.restore(customer, demand),
            };
            if outcome.is_ok() {
                present.retain(|&other| other != customer);
                present.extend((!cancels).then_some(customer));
                present.sort_unstable();
                (case.demands[customer as usize], accepted) = (demand, accepted + 1);
            } else {
                assert_eq!((solver.cost(), routes_of(&solver)), before, "seed {seed}");
                refused += 1;
            }
            for effort in [0, dice.pick(&[0, 300, 20_000, u64::MAX])] {
                solver.set_iterations(dice.pick(&[0, 100]));
                solver.step(effort);
                assert_eq!(visited(&routes_of(&solver)), present, "seed {seed}");
                assert_eq!(
                    feasible_cost(&case.problem(), &routes_of(&solver)),
                    Some(solver.cost().unwrap()),
                    "seed {seed}"
                );
            }
        }
    }
    assert!(accepted > 2000 && refused > 50, "{accepted} accepted, {refused} refused");
}

#[test]
fn an_order_that_fits_only_after_a_reshuffle_is_taken() {
    let points = [0.0, -10.0, 10.0].map(|x| Point::new(x, 0.0));
    let problem =
        Problem::from_points(&points, Metric::Euclidean, &[0, 5, 5], 10).unwrap().with_max_routes(Some(2));
    let mut memory = vec![0; Solver::bytes_needed(4, Footprint::Small)];
    let mut solver = Solver::new(&problem, 4, Footprint::Small, 0, &mut memory).unwrap();
    solver.start_from([[1], [2]]).unwrap();
    assert_eq!(solver.add(Point::new(0.0, 7.0), 10), Ok(3));
    assert_eq!(solver.cost(), Some(54));

    assert_eq!(solver.add(Point::new(1.0, 1.0), 1), Err(Error::NoRoom { customer: 4 }));
    assert_eq!(solver.add(Point::new(f64::NAN, 1.0), 0), Err(Error::BadCoordinate { node: 4 }));
    assert_eq!(
        solver.set_demand(1, 11),
        Err(Error::DemandAboveCapacity { customer: 1, demand: 11, capacity: 10 })
    );
    assert_eq!(solver.cancel(4), Err(Error::UnknownCustomer { customer: 4 }));
    assert_eq!(solver.restore(2, 1), Err(Error::RepeatedCustomer { customer: 2 }));
    assert_eq!(solver.add(Point::new(0.0, 7.0), 0), Ok(4));
    assert_eq!(solver.add(Point::new(0.0, 7.0), 0), Err(Error::TooManyCustomers { customers: 5, limit: 4 }));
    solver.run();
    assert_eq!(solver.cost(), Some(54));
}

#[test]
fn with_a_matrix_spare_sites_are_cancelled_first_and_restored_later() {
    let problem = Problem::from_matrix(&[0, 1, 5, 1, 0, 2, 3, 9, 0], &[0, 1, 0], 2).unwrap();
    let mut memory = vec![0; Solver::bytes_needed(2, Footprint::Small)];
    let mut solver = Solver::new(&problem, 2, Footprint::Small, 0, &mut memory).unwrap();
    solver.cancel(2).unwrap();
    solver.run();
    assert_eq!(routes_of(&solver), [[1]]);
    assert_eq!(solver.add(Point::new(0.0, 0.0), 1), Err(Error::NoCoordinates));
    solver.restore(2, 1).unwrap();
    assert_eq!((solver.cost(), routes_of(&solver)), (Some(6), vec![vec![1, 2]]));
}
