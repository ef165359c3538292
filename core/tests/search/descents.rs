//! Seeded properties of the descent.

use gls_core::{Descent, Engine, Error, Metric, Point, Problem, Scheme, Status, Variant};

use crate::brute_force::{BruteForce, Strength};
use crate::cases::{Case, Costs, Dice, Routes, feasible_cost, visited};

fn any_variant(dice: &mut Dice, schemes: &[&str], may_use_nearest: bool) -> (Variant, Strength) {
    let mut operators = vec!["2", "2*", "rel", "ex", "strel", "stex", "stexi"];
    for _ in 0..dice.pick(&[0, 0, 2, 3, 4, 6]) {
        operators.remove(dice.up_to(operators.len() as u32 - 1) as usize);
    }
    let rule = dice.pick(&["fi", "2-fi", "10-fi", "r-3-fi", "r-10-fi", "1-si", "3-si", "bi"]);
    let mut strength = Strength {
        thousandths: dice
            .pick(&[&[1000][..], &[50, 100, 200], &[75, 150, 300], &[1, 2, 333, 334, 700]])
            .to_vec(),
        depot_thousandths: None,
        nearest: (may_use_nearest && dice.one_in(3)).then(|| dice.pick(&[1, 4, 8, 255])),
        all_depot_arcs: dice.one_in(5),
    };
    let factors = |thousandths: &[usize]| {
        Vec::from_iter(thousandths.iter().map(|&factor| (factor as f64 / 1000.0).to_string())).join("/")
    };
    let arcs = strength.nearest.map_or(factors(&strength.thousandths), |k| format!("knn-{k}"));
    let (scheme, mut suffix) =
        (dice.pick(schemes), if strength.all_depot_arcs { "+depot" } else { "" }.to_owned());
    if scheme != "queue" && strength.nearest.is_none() && suffix.is_empty() && dice.one_in(3) {
        let mut own =
            Vec::from_iter(strength.thousandths.iter().map(|_| dice.pick(&[0, 30, 300, 650, 1000])));
        own.sort_unstable();
        suffix = format!("+depot-{}", factors(&own));
        strength.depot_thousandths = Some(own);
    }
    let text = format!("{}:{rule}:{scheme}:{arcs}{suffix}", operators.join("/"));
    (text.parse().unwrap(), strength)
}

/// Cost, moves, work and routes. With a finite `effort`, every step must leave a feasible solution.
fn descend(
    case: &Case,
    variant: &Variant,
    engine: Engine,
    seed: u64,
    effort: u64,
) -> (u64, u64, u64, Routes) {
    let problem = case.problem();
    let mut memory = vec![seed as u8; Descent::bytes_needed(problem.customers(), variant, engine) + 7];
    let mut descent = Descent::new(&problem, variant, engine, &mut memory[seed as usize % 8..]).unwrap();
    // An abandoned descent must leave no trace in the next.
    descent.start(variant, case.start.iter().rev(), !seed).unwrap();
    descent.step(seed % 3 * 2000);
    descent.start(variant, &case.start, seed).unwrap();
    let routes = |descent: &Descent<'_>| descent.routes().map(<[u32]>::to_vec).collect();
    let mut checked_moves = None;
    loop {
        let status = descent.step(effort);
        if checked_moves.replace(descent.moves()) != Some(descent.moves()) {
            assert_eq!(feasible_cost(&problem, &routes(&descent)), Some(descent.cost()), "seed {seed}");
            assert_eq!(visited(&routes(&descent)), visited(&case.start), "seed {seed}");
        }
        if status == Status::Done {
            return (descent.cost(), descent.moves(), descent.work(), routes(&descent));
        }
    }
}

fn agree_with_brute_force(seeds: std::ops::Range<u64>, sizes: &[usize], schemes: &[&str]) -> u64 {
    let mut moves = 0;
    for seed in seeds {
        let dice = &mut Dice::new(seed);
        let customers = dice.pick(sizes);
        let case = Case::new(dice, customers);
        // Among points, the nearest go by unrounded distance, which the brute force cannot see.
        let (variant, strength) = any_variant(dice, schemes, matches!(case.costs, Costs::Matrix(_)));
        let expected = if variant.scheme == Scheme::Queue {
            let literal = descend(&case, &variant, Engine::Literal, seed, u64::MAX);
            let mut judge = BruteForce::new(case.problem(), variant, &strength, &literal.3, seed);
            assert!(!judge.can_improve(), "seed {seed}: {variant} stopped short of a local optimum");
            literal
        } else {
            let mut brute = BruteForce::new(case.problem(), variant, &strength, &case.start, seed);
            brute.descend();
            (brute.cost(), brute.moves, brute.work, brute.routes)
        };
        for engine in crate::engines() {
            let found = descend(&case, &variant, engine, seed, dice.pick(&[1, 50, u64::MAX]));
            assert_eq!(found, expected, "seed {seed}, {variant}, {engine:?}");
        }
        moves += expected.1;
    }
    moves
}

#[test]
fn scans_equal_the_brute_force_search() {
    assert!(agree_with_brute_force(0..400, &[3, 5, 8, 11, 14], &["composite", "vnd"]) > 1000);
}

#[test]
fn the_queue_ends_in_a_local_optimum() {
    assert!(agree_with_brute_force(1000..1300, &[3, 8, 14, 24], &["queue"]) > 1000);
}

#[test]
fn no_one_or_two_customers() {
    assert!(agree_with_brute_force(2000..2300, &[0, 1, 2], &["composite", "vnd", "queue"]) > 10);
}

#[test]
fn engines_agree_on_problems_too_large_for_brute_force() {
    for seed in 3000..3200 {
        let dice = &mut Dice::new(seed);
        let customers = 20 + dice.up_to(50) as usize;
        let case = Case::new(dice, customers);
        let (variant, _) = any_variant(dice, &["composite", "vnd", "queue"], true);
        let expected = descend(&case, &variant, Engine::Literal, seed, u64::MAX);
        for engine in crate::engines().skip(1) {
            let found = descend(&case, &variant, engine, seed, dice.pick(&[7, 300, u64::MAX]));
            assert_eq!(found, expected, "seed {seed}, {variant}, {engine:?}");
        }
    }
}

#[test]
fn the_tree_finds_the_same_neighbours_as_a_matrix() {
    let dice = &mut Dice::new(1);
    let mut coordinate = || f64::from(dice.up_to(1 << 30));
    let points: Vec<_> = (0..300).map(|_| Point::new(coordinate(), coordinate())).collect();
    for metric in [Metric::Euclidean, Metric::Manhattan] {
        let demands = (0..300).map(|node| u32::from(node > 0)).collect();
        let (costs, start) = (Costs::Points(points.clone(), metric), (1..300).map(|c| vec![c]).collect());
        let case = Case { costs, demands, capacity: 9, max_routes: None, length_limit: None, start };
        let matrix = (0..300 * 300).map({
            let problem = case.problem();
            move |entry| problem.cost(entry / 300, entry % 300)
        });
        let as_matrix = Case { costs: Costs::Matrix(matrix.collect()), ..case.clone() };
        let variant = "all:fi:queue:knn-12".parse().unwrap();
        let [left, right] =
            [&case, &as_matrix].map(|case| descend(case, &variant, Engine::default(), 0, u64::MAX));
        assert_eq!(left, right);
    }
}

#[test]
fn bad_starts_are_refused_and_change_nothing() {
    let points = [0.0, 10.0, 20.0, 30.0].map(|x| Point::new(x, 0.0));
    let limit = gls_core::LengthLimit::new(62, 2);
    let problem = Problem::from_points(&points, Metric::Euclidean, &[0, 2, 2, 2], 4).unwrap();
    let problem = problem.with_max_routes(Some(2)).with_length_limit(Some(limit));
    let variant: Variant = "all:fi:vnd:weak".parse().unwrap();
    let needed = Descent::bytes_needed(3, &variant, Engine::Lean);
    let mut memory = vec![0; needed];
    let short = Descent::new(&problem, &variant, Engine::Lean, &mut memory[1..]).err();
    assert_eq!(short, Some(Error::MemoryTooSmall { needed, given: needed - 1 }));

    let mut descent = Descent::new(&problem, &variant, Engine::Lean, &mut memory).unwrap();
    let good: &[&[u32]] = &[&[1, 2], &[], &[3]];
    descent.start(&variant, good, 0).unwrap();
    let bad: [(&[&[u32]], _); 7] = [
        (&[&[1, 2], &[4]], Error::UnknownCustomer { customer: 4 }),
        (&[&[1, 2], &[0, 3]], Error::UnknownCustomer { customer: 0 }),
        (&[&[1, 2], &[2]], Error::RepeatedCustomer { customer: 2 }),
        (&[&[1, 2]], Error::MissingCustomer { customer: 3 }),
        (&[&[1, 2, 3]], Error::RouteOverloaded { route: 1, load: 6, capacity: 4 }),
        (&[&[1], &[2, 3]], Error::RouteTooLong { route: 2, length: 64, limit: 62 }),
        (&[&[1], &[2], &[3]], Error::TooManyRoutes { routes: 3, limit: 2 }),
    ];
    for (routes, error) in bad {
        assert_eq!(descent.start(&variant, routes, 0), Err(error));
        assert_eq!(descent.routes().collect::<Vec<_>>(), [&[1, 2][..], &[3]]);
    }
    assert_eq!(descent.start(&"all:fi:vnd:strong".parse().unwrap(), good, 0), Err(Error::OtherArcs));
}
