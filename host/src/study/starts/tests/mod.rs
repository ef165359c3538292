mod reference;

use std::collections::HashSet;

use gls_core::{LengthLimit, Metric, Point};

use super::costs::DEPOT;
use super::savings::Swaps;
use super::*;
use crate::study::generate::{Positions, XOptions, ifg_like, x_style};

/// The data of a random problem.
struct Case {
    points: Vec<Point>,
    matrix: Option<Vec<u32>>,
    demands: Vec<u32>,
    capacity: u32,
}

impl Case {
    fn on_grid(customers: usize, side: u32, random: &mut Random) -> Self {
        let mut coordinate = || f64::from(random.between(0, side));
        let points = (0..=customers).map(|_| Point::new(coordinate(), coordinate())).collect();
        let demands = (0..=customers).map(|node| if node == 0 { 0 } else { random.between(0, 9) }).collect();
        Self { points, matrix: None, demands, capacity: random.between(9, 60) }
    }

    /// With arcs that ignore the triangle inequality.
    fn with_matrix(self, longest: u32, symmetric: bool, random: &mut Random) -> Self {
        let nodes = self.demands.len();
        let mut matrix = vec![0; nodes * nodes];
        for i in 0..nodes {
            for j in 0..i {
                let there = random.between(0, longest);
                matrix[i * nodes + j] = there;
                matrix[j * nodes + i] = if symmetric { there } else { random.between(0, longest) };
            }
        }
        Self { matrix: Some(matrix), ..self }
    }

    fn problem(&self) -> Problem<'_> {
        match &self.matrix {
            Some(matrix) => Problem::from_matrix(matrix, &self.demands, self.capacity),
            None => Problem::from_points(&self.points, Metric::Euclidean, &self.demands, self.capacity),
        }
        .unwrap()
    }
}

fn assert_feasible(problem: &Problem, routes: &Routes) {
    let mut visited = routes.concat();
    visited.sort_unstable();
    assert!(visited.into_iter().eq(1..=problem.customers() as u32));
    assert!(routes.iter().all(|route| reference::feasible(problem, route)));
}

#[test]
fn heuristics_match_their_plain_versions() {
    for seed in 0..240 {
        let random = &mut Random::new(seed);
        let scale = [4, 100, 2_000_000_000][random.index(3)];
        let mut case = Case::on_grid(1 + random.index(28), scale, random);
        if seed % 3 > 0 {
            case = case.with_matrix(2 * scale, seed % 3 == 1, random);
        }
        let costs = Costs::new(case.problem());
        let farthest = costs.customers().map(|customer| costs.round_trip(customer)).max().unwrap() as u64;
        let service_time = random.between(0, 1) * (scale / 8);
        let limit = LengthLimit::new(farthest + u64::from(service_time), service_time);
        let problem = case.problem().with_length_limit((seed % 2 == 0).then_some(limit));
        let starts = Starts::new(&problem, seed).unwrap();
        for heuristic in Heuristic::ALL {
            let routes = starts.draw(heuristic, 0);
            let expected = reference::build(&problem, heuristic, mix(mix(seed, heuristic as u64), 0));
            assert_eq!(routes, expected, "{heuristic}, seed {seed}");
            assert_feasible(&problem, &routes);
        }
    }
}

#[test]
fn the_tree_and_a_full_scan_give_the_same_starts() {
    let metrics = [Metric::Euclidean, Metric::Ceiling, Metric::Att, Metric::Manhattan, Metric::Maximum];
    for seed in 0..30 {
        let random = &mut Random::new(seed);
        let mut case = Case::on_grid(1 + random.index(150), [0, 12, 1000][seed as usize % 3], random);
        let mut metric = metrics[seed as usize % 5];
        if seed >= 24 {
            case.points.fill_with(|| Point::on_globe(random.fraction() * 90.0, random.fraction() * 360.0));
            metric = [Metric::Geo, Metric::GreatCircle { radius: 20.0 }][seed as usize % 2];
        }
        let problem = Problem::from_points(&case.points, metric, &case.demands, case.capacity).unwrap();
        let [scanned, indexed] = [false, true].map(|geometric| {
            let mut costs = Costs::new(problem);
            costs.geometric = geometric;
            let savings = Savings::of_neighbors(&costs, 7).build(&costs, seed);
            assert_feasible(&problem, &savings);
            (savings, nearest_neighbor::build(&costs, &mut Random::new(seed)))
        });
        assert_eq!(scanned, indexed, "seed {seed}");
    }
}

#[test]
fn savings_among_all_neighbors_are_the_full_list() {
    let random = &mut Random::new(3);
    for symmetric in [false, true] {
        let case = Case::on_grid(40, 1, random).with_matrix(50, symmetric, random);
        let costs = Costs::new(case.problem());
        assert_eq!(
            Savings::of_neighbors(&costs, 100).build(&costs, 1),
            Savings::new(&costs).build(&costs, 1)
        );
    }
}

#[test]
fn three_in_ten_savings_swap_with_one_of_the_next_five() {
    let swaps = Swaps { seed: 1, len: 100_000 };
    let mut counts = [0usize; 6];
    (0..swaps.len).for_each(|position| counts[swaps.partner(position) - position] += 1);
    assert!(counts[0].abs_diff(70_000) < 600, "{counts:?}");
    assert!(counts[1..].iter().all(|count| count.abs_diff(6_000) < 300), "{counts:?}");
}

#[test]
fn a_start_is_a_repeat_exactly_if_marked_and_ignores_the_order_of_asking() {
    for customers in [3, 12, 90] {
        let case = Case::on_grid(customers, 100, &mut Random::new(1));
        let [forwards, backwards] = [(); 2].map(|()| Starts::new(&case.problem(), 7).unwrap());
        let starts: Vec<Start> = (0..100).map(|start| forwards.get(start)).collect();
        assert!((0..100).rev().all(|start| backwards.get(start) == starts[start as usize]));
        let mut seen = HashSet::new();
        for (number, start) in (0..).zip(&starts) {
            assert_eq!(start.repeat, !seen.insert((Heuristic::of_start(number), &start.routes)));
        }
        let repeats = starts.iter().filter(|start| start.repeat).count();
        assert!(if customers == 3 { repeats > 50 } else { repeats < 20 }, "{repeats} of {customers}");
    }
}

#[test]
fn a_late_start_of_a_large_problem_needs_no_earlier_one() {
    let case = Case::on_grid(200, 1000, &mut Random::new(2));
    let starts = Starts::new(&case.problem(), 0).unwrap();
    for start in 0..4 {
        assert_feasible(&case.problem(), &starts.get(5_000_000_000_000 + start).routes);
    }
}

/// Stored campaigns are resumed and merged across machines and versions, so a seed's meaning must not drift.
#[test]
fn generated_instances_and_their_starts_never_change() {
    let clustered = XOptions { positions: Some(Positions::Clustered), ..XOptions::default() };
    let digests = [ifg_like(60, 5, 1), x_style(60, &clustered, 1)].map(|instance| {
        let instance = instance.unwrap();
        let starts = Starts::new(&instance.plain(), 1).unwrap();
        let stops = (0..15).flat_map(|start| starts.get(start).routes.join(&DEPOT));
        stops.fold(instance.problem().content_hash(), |digest, stop| mix(digest, stop.into()))
    });
    assert_eq!(digests, [17_547_030_838_345_140_335, 8_495_789_862_049_398_778]);
}

#[test]
fn no_customers_give_no_routes() {
    let case = Case::on_grid(0, 10, &mut Random::new(0));
    let starts = Starts::new(&case.problem(), 0).unwrap();
    assert!((0..10).all(|start| starts.get(start) == Start { routes: Vec::new(), repeat: start >= 5 }));
}

#[test]
fn a_customer_beyond_the_length_limit_is_named() {
    let points = [0.0, 4.0, 5.0].map(|x| Point::new(x, 0.0));
    let problem = Problem::from_points(&points, Metric::Euclidean, &[0, 1, 1], 2).unwrap();
    let problem = problem.with_length_limit(Some(LengthLimit::new(10, 1)));
    assert_eq!(Starts::new(&problem, 0).err(), Some(TooFar { customer: 2 }));
}

#[test]
fn names_parse_back() {
    assert!(Heuristic::ALL.iter().all(|heuristic| heuristic.name().parse() == Ok(*heuristic)));
    assert!("sweep".parse::<Heuristic>().unwrap_err().to_string().contains("best-insertion, savings"));
}
