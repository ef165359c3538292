use crate::read::tests::{assert_warns, read, warnings, with_matrix, with_places};
use crate::{Costs, Formula, Instance, Problem, Violation, check, format_cost};

fn with_demands(demands: &[f64], capacity: f64) -> Instance {
    let problem = Problem::new(Costs::Formula(Formula::Euclidean), vec![[0.0; 2]; demands.len()]);
    Instance::new("", problem.with_demands(demands.iter().copied(), capacity).unwrap()).unwrap()
}

fn search_cost(problem: &gls_core::Problem, route: &[u32]) -> u64 {
    [&[0], route, &[0]].concat().array_windows().map(|&[from, to]| u64::from(problem.cost(from, to))).sum()
}

#[test]
fn decimal_demands_are_scaled_exactly() {
    let instance = with_demands(&[0.0, 0.1, 0.2, 0.07], 0.3);
    assert_eq!((instance.plain().demands(), instance.plain().capacity()), (&[0, 10, 20, 7][..], 30));
    assert!(check(&instance, &[vec![1, 2], vec![3]]).is_feasible());
    assert_eq!(
        check(&instance, &[vec![1, 2, 3]]).summary(),
        "route 1 carries 0.37, above the capacity of 0.3"
    );
}

#[test]
fn an_unlimited_capacity_becomes_the_total_demand() {
    for capacity in [4e9, 1e30, f64::INFINITY] {
        let instance = with_demands(&[0.0, 1.5, 2.0], capacity);
        assert_eq!((instance.plain().demands(), instance.plain().capacity()), (&[0, 15, 20][..], 35));
    }
}

#[test]
fn demands_with_too_many_digits_are_rounded_up() {
    let instance = with_demands(&[0.0, 5e9 + 1.0, 5e9, 1e10], 1e10);
    let problem = instance.plain();
    assert!(problem.demands()[1] + problem.demands()[2] > problem.capacity());
    assert_eq!(problem.demands()[3], problem.capacity());
    assert_warns(&instance, "rounds them up to multiples of 10");
    assert!(!check(&instance, &[vec![1, 2], vec![3]]).is_feasible());
}

#[test]
fn a_capacity_below_the_finest_scale_still_binds() {
    let instance = with_demands(&[0.0, 1e-30, 1e-30], 1e-30);
    assert_eq!((instance.plain().demands(), instance.plain().capacity()), (&[0, 1, 1][..], 1));
}

#[test]
fn unrounded_costs_get_the_finest_scale_that_keeps_arcs_small() {
    for (far, factor) in [("0.6 0.8", 1e7), ("600 800", 1e4), ("6e8 8e8", 1.0)] {
        let instance = read(with_places("EDGE_WEIGHT_TYPE EXACT_2D", &["0 0", far])).unwrap();
        assert_eq!(instance.cost_scale().factor(), factor);
        assert_eq!(f64::from(instance.plain().cost(0, 1)), instance.problem().distance(0, 1) * factor);
    }
}

#[test]
fn a_matrix_is_scaled_no_more_than_its_decimals_need() {
    let scaled = |numbers| {
        let instance = read(with_matrix("", 2, numbers)).unwrap();
        [instance.plain().cost(0, 1), instance.plain().cost(1, 0)]
    };
    assert_eq!(scaled("0 4000000000 3999999999 0"), [4_000_000_000, 3_999_999_999]);
    assert_eq!(scaled("0 1.1 2.35 0"), [110, 235]);
    assert_eq!(scaled("0 999999 2.125 0"), [999_999_000, 2125]);
}

#[test]
fn costs_beyond_32_bits_are_searched_coarsely_and_reported_exactly() {
    let instance = read(with_places("EDGE_WEIGHT_TYPE EUC_2D", &["0 0", "123456789012 0"])).unwrap();
    assert_warns(&instance, "in steps of 100");
    assert_eq!(instance.plain().cost(0, 1), 1_234_567_890);
    assert_eq!(check(&instance, &[vec![1]]).cost, 246_913_578_024.0);
}

#[test]
fn a_missing_road_is_dearer_than_any_detour_and_fails_the_check() {
    for marker in ["999999999", "4294967295", "1e12", "9223372036854775807", "1e30", "inf", "null"] {
        let instance = read(with_matrix("", 3, &format!("0 1.5 900\n900 0 {marker}\n1.5 900 0"))).unwrap();
        let problem = instance.plain();
        assert_eq!(problem.cost(0, 1), 15, "{marker}");
        assert!(search_cost(&problem, &[1, 2]) > search_cost(&problem, &[2, 1]));
        let [from, to] = [1, 2].map(|stop| instance.problem().mention(stop));
        assert_eq!(check(&instance, &[vec![1, 2]]).violations, [Violation::NoRoad { route: 1, from, to }]);
        assert_eq!(check(&instance, &[vec![2, 1]]).cost, 2700.0);
    }
}

#[test]
fn large_real_costs_are_no_missing_roads() {
    let instance = read(with_matrix("", 3, "0 1 3e9\n3.1e9 0 3.2e9\n3.3e9 3.4e9 0")).unwrap();
    assert_eq!((instance.plain().cost(2, 1), instance.warnings.len()), (3_400_000_000, 0));
}

#[test]
fn scaling_lets_no_route_past_the_length_limit() {
    let fits = |instance: &Instance| {
        let problem = instance.plain();
        let rule = problem.length_limit().unwrap();
        search_cost(&problem, &[1]) + u64::from(rule.service_time) <= rule.limit
    };
    // With few nodes the costs are tabulated, and with many they are not.
    for nodes in [2, 2100] {
        let with_limit = |place, limit| {
            let mut places = vec!["0 0"; nodes];
            places[1] = place;
            read(with_places(
                &format!("EDGE_WEIGHT_TYPE EXACT_2D\nDISTANCE {limit}\nSERVICE_TIME 0.5"),
                &places,
            ))
            .unwrap()
        };
        // At the scale of a million, the nearest whole number is 50 million.
        assert!(!fits(&with_limit("50.0000004 0", "100.5")));
        assert!(fits(&with_limit("50.0000004 0", "100.50001")));
        assert_eq!(fits(&with_limit("30 40", "100.5")), nodes == 2);
    }
}

#[test]
fn large_instances_have_the_same_costs_without_a_table() {
    let places: Vec<_> =
        (0..2100).map(|node| format!("{}.{} {}.25", node % 83 - 40, node % 59, node % 331 - 165)).collect();
    let places: Vec<_> = places.iter().map(String::as_str).collect();
    for name in ["EUC_2D", "CEIL_2D", "ATT", "MAN_2D", "MAX_2D", "GEO", "GREAT_CIRCLE"] {
        for (rounding, tolerance) in [("NEAREST", 0.0), ("NONE", 1.0)] {
            let instance =
                read(with_places(&format!("EDGE_WEIGHT_TYPE {name}\nROUNDING {rounding}"), &places)).unwrap();
            let problem = instance.plain();
            for to in 0..2100 {
                let real = instance.problem().distance(7, to) * instance.cost_scale().factor();
                assert!(
                    (f64::from(problem.cost(7, to as u32)) - real).abs() <= tolerance,
                    "{name} {rounding} {to}"
                );
            }
        }
    }
}

#[test]
fn rounding_that_wrecks_an_instance_is_pointed_out() {
    let warnings = |headers, places| warnings(&read(with_places(headers, places)).unwrap());
    let unit_square = ["0.1 0.2", "0.5 0.3", "0.9 0.8"];
    let degrees = ["50.77 6.08", "50.78 6.11", "51.2 6.8"];
    for places in [&unit_square, &degrees] {
        assert!(warnings("EDGE_WEIGHT_TYPE EUC_2D", places)[0].contains("Rounding none"));
        assert_eq!(warnings("EDGE_WEIGHT_TYPE EXACT_2D", places), [""; 0]);
    }
    assert_eq!(warnings("EDGE_WEIGHT_TYPE EUC_2D", &["0.1 0.2", "50.5 3", "90 80.8"]), [""; 0]);
}

#[test]
fn costs_are_printed_with_the_digits_that_matter() {
    let cases =
        [(784.0, "784"), (555.43024, "555.43"), (828.7, "828.70"), (2.5, "2.50"), (0.012345678, "0.0123457")];
    for (cost, text) in cases {
        assert_eq!(format_cost(cost), text);
    }
}
