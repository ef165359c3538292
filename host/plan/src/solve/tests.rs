use std::{iter, thread};

use crate::*;

fn instance() -> Instance {
    let places = (0..200).map(|node| [node * node % 97, node * 37 % 89].map(f64::from)).collect();
    Instance::from_points("", places, (0..200).map(|node| node.min(1)).collect(), 10).unwrap()
}

/// This many iterations would take years.
fn endless(threads: usize, watch: &Watch) -> Options<'_> {
    Options { threads, watch: Some(watch), ..Options::repeatable(1 << 50) }
}

#[test]
fn another_thread_sees_the_cost_and_ends_the_search_with_its_best_plan() {
    let (plain, day) =
        (instance(), instance().edited(|problem| problem.vehicles[0].max_stops = Some(7)).unwrap());
    for (instance, threads) in [(&plain, 1), (&plain, 2), (&day, 1), (&day, 2)] {
        let watch = Watch::default();
        thread::scope(|scope| {
            let search = scope.spawn(|| solve(instance, &endless(threads, &watch)));
            let mut costs =
                iter::repeat_with(|| watch.cost()).take_while(|_| !search.is_finished()).flatten();
            let first = costs.next().unwrap();
            let seen = costs.find(|&cost| cost < first).unwrap();
            watch.cancel();
            assert!(search.join().unwrap().unwrap().verdict.cost <= seen);
        });
    }
}

#[test]
fn a_search_without_a_plan_fails_if_cancelled_and_goes_on_if_asked_to_finish() {
    let watch = Watch::default();
    watch.finish();
    assert!(solve(&instance(), &endless(1, &watch)).unwrap().verdict.is_feasible());
    watch.cancel();
    assert!(matches!(*solve(&instance(), &endless(1, &watch)).unwrap_err().cause, Cause::Cancelled));
}
