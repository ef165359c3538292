use std::collections::HashSet;

use gls_plan::Instance;

use super::*;

fn distinct_places(instance: &Instance) -> usize {
    let places = instance.problem().places.coordinates.iter().map(|place| place.map(f64::to_bits));
    places.collect::<HashSet<_>>().len()
}

fn demand_range(demands: impl Iterator<Item = f64>) -> (f64, f64) {
    demands.fold((f64::MAX, 0.0), |(low, high), demand| (low.min(demand), high.max(demand)))
}

fn thousand(options: XOptions) -> Instance {
    x_style(1_000, &options, 1).unwrap()
}

#[test]
fn the_study_has_36_instances_as_described() {
    assert_eq!(ifg_study().collect::<HashSet<_>>().len(), 36);
    for (customers, lambda) in ifg_study() {
        let instance = ifg_like(customers, lambda, 0).unwrap();
        let problem = instance.problem();
        assert_eq!(distinct_places(&instance), customers + 1);
        assert_eq!(problem.places.coordinates[0], [500.0, 500.0]);
        assert_eq!(problem.capacity(), f64::from(20 * lambda));
        assert_eq!(demand_range(problem.demands().skip(1)), (10.0, 30.0));
    }
}

#[test]
fn each_demand_type_fills_its_range_and_the_route_size_sets_the_capacity() {
    use Demands::*;
    let ranges = [(1.0, 1.0), (1.0, 10.0), (5.0, 10.0), (1.0, 100.0), (50.0, 100.0)];
    for (kind, range) in [Unit, SmallVaried, SmallAlike, LargeVaried, LargeAlike].into_iter().zip(ranges) {
        let instance =
            thousand(XOptions { demands: Some(kind), route_size: Some(7.5), ..XOptions::default() });
        let demands = Vec::from_iter(instance.problem().demands().skip(1));
        assert_eq!(demand_range(demands.iter().copied()), range);
        assert_eq!(instance.problem().capacity(), (7.5 * demands.iter().sum::<f64>() / 1_000.0).ceil());
    }
}

#[test]
fn quadrant_demands_follow_the_place() {
    let instance = thousand(XOptions { demands: Some(Demands::Quadrant), ..XOptions::default() });
    let problem = instance.problem();
    for ([x, y], demand) in problem.positions().zip(problem.demands()).skip(1) {
        assert_eq!(demand > 50.0, (x < 500.0) == (y < 500.0));
    }
}

#[test]
fn many_small_demands_come_with_a_few_large_that_still_fit() {
    let options =
        XOptions { demands: Some(Demands::ManySmall), route_size: Some(1.0), ..XOptions::default() };
    let instance = thousand(options);
    let (small, large): (Vec<f64>, _) = instance.problem().demands().skip(1).partition(|&q| q <= 10.0);
    assert!((700..=950).contains(&small.len()));
    let (lightest, heaviest) = demand_range(large.into_iter());
    assert!(lightest >= 50.0 && heaviest == instance.problem().capacity());
}

#[test]
fn clusters_leave_more_of_the_grid_empty() {
    let cells = [Positions::Clustered, Positions::RandomClustered, Positions::Random].map(|positions| {
        let instance = thousand(XOptions { positions: Some(positions), ..XOptions::default() });
        assert_eq!(distinct_places(&instance), 1_001);
        let cells = instance.problem().places.coordinates.iter().map(|place| place.map(|c| c as u32 / 50));
        cells.collect::<HashSet<_>>().len()
    });
    assert!(cells[0] + 30 < cells[1] && cells[1] + 20 < cells[2], "{cells:?}");
}

#[test]
fn the_grid_grows_with_the_customers() {
    let options =
        XOptions { depot: Some(Depot::Central), positions: Some(Positions::Random), ..XOptions::default() };
    let instance = x_style(100_000, &options, 0).unwrap();
    assert_eq!(instance.problem().places.coordinates[0], [5_000.0, 5_000.0]);
    assert_eq!(distinct_places(&instance), 100_001);
}

#[test]
fn the_smallest_sizes_work_with_every_choice() {
    for seed in 0..100 {
        let customers = 1 + seed as usize % 4;
        assert_eq!(distinct_places(&x_style(customers, &XOptions::default(), seed).unwrap()), customers + 1);
    }
}
