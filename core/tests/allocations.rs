//! Nothing is allocated from set-up to result, even with the `std` feature.

mod scattered;

use std::hint::black_box;

use gls_core::{
    Day, DaySolver, Descent, Engine, Footprint, Metric, Point, Simd, Solver, Status, Stop, Variant, Vehicle,
    Window,
};
use scattered::{Scattered, one_route_each};

const CUSTOMERS: u32 = 60;

fn allocations(work: impl FnOnce()) -> u64 {
    allocation_counter::measure(work).count_total
}

#[test]
fn the_counter_counts() {
    assert_eq!(allocations(|| drop(black_box(Box::new(1)))), 1);
}

#[test]
fn a_descent_allocates_nothing() {
    let (instance, mut memory) = (Scattered::new(CUSTOMERS), vec![0; 1 << 20]);
    let work = || {
        for problem in instance.problems() {
            for text in ["all:fi:composite:strong", "all:r-10-fi:vnd:knn-5+depot", "all:bi:queue:knn-10"] {
                let variant: Variant = text.parse().unwrap();
                for engine in
                    [Engine::Literal, Engine::Lean].into_iter().chain(Simd::available().map(Engine::Fast))
                {
                    let mut descent = Descent::new(&problem, &variant, engine, &mut memory).unwrap();
                    while descent.set_up(500) == Status::Running {}
                    descent.start(&variant, one_route_each(&problem), 0).unwrap();
                    while descent.step(500) == Status::Running {}
                    assert!(descent.moves() > 0);
                    assert_eq!(descent.routes().flatten().count(), problem.customers());
                }
            }
        }
    };
    assert_eq!(allocations(work), 0);
}

#[test]
fn a_solver_allocates_nothing() {
    let (instance, mut memory) = (Scattered::new(CUSTOMERS), vec![0; 1 << 22]);
    let work = || {
        for (problem, has_points) in instance.problems().into_iter().zip([true, false]) {
            for (footprint, warm) in
                [(Footprint::Small, false), (Footprint::Full, false), (Footprint::Full, true)]
            {
                let mut solver =
                    Solver::new(&problem, problem.customers() + 1, footprint, 0, &mut memory).unwrap();
                if warm {
                    solver.start_from(one_route_each(&problem)).unwrap();
                }
                solver.set_iterations(5000);
                while solver.step(500) == Status::Running {}
                solver.cancel(1).unwrap();
                solver.restore(1, 30).unwrap();
                solver.set_demand(2, 90).unwrap();
                assert_eq!(solver.add(Point::new(1.0, 2.0), 5).is_ok(), has_points);
                let (route, first) =
                    solver.plan().map(|route| (route.id(), route.stops().next())).next().unwrap();
                solver.lock(route, first.as_slice()).unwrap();
                solver.run();
                solver.unlock(first.unwrap()).unwrap();
                assert!(solver.cost().is_some());
                assert_eq!(solver.routes().flatten().count(), problem.customers() + usize::from(has_points));
            }
        }
    };
    assert_eq!(allocations(work), 0);
}

#[test]
fn the_solver_of_a_day_allocates_nothing() {
    let points =
        Vec::from_iter((0..60).map(|node| Point::new(f64::from(node * 37 % 101), f64::from(node * 53 % 89))));
    let (mut stops, mut vans, mut memory) = ([Stop::new(); 60], [Vehicle::new(); 2], vec![0; 1 << 20]);
    for (node, stop) in (0..).zip(&mut stops).skip(1) {
        (stop.pickup[1], stop.window, stop.prize) = (1, Window::new(5 * node, 5 * node + 200), Some(90));
    }
    (vans[0].capacity[1], vans[1].fixed_cost) = (Some(8), 50);
    let work = || {
        let day = Day::from_points(&points, Metric::Euclidean, 1, &stops, &vans).unwrap();
        let mut solver = DaySolver::new(&day, 61, Footprint::Full, 0, &mut memory).unwrap();
        solver.set_iterations(2000);
        while solver.step(500) == Status::Running {}
        solver.cancel(1).unwrap();
        solver.add(Point::new(1.0, 2.0), &stops[1]).unwrap();
        assert_eq!(solver.plan().flat_map(|route| route.timetable()).count() + solver.unserved().count(), 59);
    };
    assert_eq!(allocations(work), 0);
}
