//! `solve` and `check` on days: windows, fleets, depots and stops that are left out.

use serde_json::json;

use crate::support::{Scratch, fixture, words};

fn two_depots(change: impl Fn(String) -> String) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("day.vrp", change(std::fs::read_to_string(fixture("days/two-depots.vrp")).unwrap()));
    scratch
}

#[test]
fn plans_a_day_and_prints_its_timetable() {
    let scratch = two_depots(|text| text);
    let plan =
        scratch.run(&words("solve day.vrp --iterations 500 --json")).exits(0).says("left out: 1").json();
    // 60 in the west, 120 and 10 in the east, and the prize.
    assert_eq!(
        (&plan["cost"], &plan["routes"], &plan["vehicles"]),
        (&json!(197.5), &json!([[2], [3, 4]]), &json!([1, 3]))
    );
    assert_eq!(plan["unserved"], json!([{"stop": 5, "reason": "cannot be reached in its window"}]));
    assert_eq!(
        plan["timetable"][0],
        json!([{"stop": 2, "arrival": 100, "start": 100, "departure": 110, "load": [2]}])
    );
    // Leaving at 10 is the earliest that spares all waiting.
    assert_eq!(
        plan["trips"][1],
        json!({"kind": 2, "cost": 130, "distance": 120, "departure": 10, "return": 150, "load": [11]})
    );
}

#[test]
fn every_written_plan_is_read_back_with_its_vehicles() {
    let scratch = two_depots(|text| text);
    scratch
        .run(&words("solve day.vrp --iterations 500 --output a.sol --output a.json --output a.csv -o a.svg"))
        .exits(0);
    assert_eq!(scratch.read("a.sol"), "Route #1: 2\nRoute #2:\nRoute #3: 3 4\nCost 197.50\n");
    assert!(
        scratch.read("a.csv").ends_with("3,2,4,11,90,90,100\n")
            && scratch.read("a.svg").contains("5: left out")
    );
    for file in ["a.sol", "a.json", "a.csv"] {
        scratch.run(&["check", "day.vrp", file]).exits(0).prints("197.50");
        scratch.run(&["solve", "day.vrp", "--iterations=0", "--start", file]).exits(0).prints("Cost 197.50");
    }
}

#[test]
fn check_names_the_stop_the_time_and_the_excess() {
    let scratch = two_depots(|text| text);
    let broken = [
        (
            "Route #1: 2\nRoute #3: 4 3",
            "",
            "route 3 reaches customer 3 at 140, 80 after its window closes at 60",
        ),
        ("Route #1: 2\nRoute #2: 3 4", "", "route 2 carries 11 when it leaves, 6 above the capacity of 5"),
        ("Route #3: 3 4 2", "", "route 3 serves customer 2, which its vehicle may not serve"),
        ("Route #3: 3 4", "", "customer 2 is not visited"),
        ("Route #1: 2\nRoute #3: 3 4", "--max-duration 139", "route 3 lasts 140, 1 above the limit of 139"),
        (
            "Route #1: 2\nRoute #3: 3 4",
            "--max-distance 100",
            "route 3 has length 120, 20 above the limit of 100",
        ),
        ("Route #1: 2\nRoute #3: 3 4", "--max-stops 1", "route 3 has 2 stops, 1 above the limit of 1"),
        ("Route #1: 2\nRoute #3: 3 4", "--shift 0-145", "route 3 ends at 150, 5 after its shift ends at 145"),
    ];
    for (routes, flags, rule) in broken {
        scratch
            .write("a.sol", routes)
            .run(&words(&format!("check day.vrp a.sol {flags}")))
            .exits(1)
            .prints(rule);
    }
    scratch
        .write("a.sol", "Route #3: 3 4")
        .run(&words("check day.vrp a.sol --partial"))
        .exits(0)
        .prints("Left out     2");
    scratch
        .write("a.sol", "Route #4: 2")
        .run(&words("check day.vrp a.sol"))
        .exits(2)
        .says("route 4 has no vehicle");
    let heavy = two_depots(|text| text.replace("3 2\n4 0", "3 6\n4 0"));
    heavy
        .write("a.sol", "Route #1: 2")
        .run(&words("check day.vrp a.sol"))
        .exits(1)
        .prints("carries 6 after customer 2, 1 above");
}

#[test]
fn partial_serves_what_it_can_and_says_why_not_the_rest() {
    let scratch = Scratch::new();
    scratch.write("stops.csv", "name,x,y,demand\nhome,0,0,0\nnear,0,3,4\nfar,0,40,4\npiano,1,1,9\n");
    scratch.write("light.csv", "name,x,y,demand\nhome,0,0,0\nnear,0,3,4\nfar,0,40,4\n");
    scratch
        .run(&words("solve light.csv --capacity 5 --vehicles 1 --iterations 100"))
        .exits(1)
        .says("--partial");
    let run =
        scratch.run(&words("solve stops.csv --capacity 5 --vehicles 1 --iterations 100 --partial --json"));
    let plan = run.exits(0).says("(\"piano\") is left out: too heavy for every vehicle").json();
    assert_eq!(
        (&plan["cost"], &plan["unserved"][0]),
        (&json!(6), &json!({"stop": 2, "name": "far", "reason": "no room in this plan"}))
    );
    let required = two_depots(|text| text.replace("6 7.5", "6 0"));
    required
        .run(&words("solve day.vrp"))
        .exits(1)
        .says("customer 5 cannot be served: cannot be reached")
        .says("--partial");
}

#[test]
fn flags_make_a_day_of_a_sheet() {
    let scratch = Scratch::new();
    // The stops lie 11,120 m to either side of the depot, which takes 20 minutes.
    scratch.write("stops.csv", "name,lat,lon,demand\nhome,50,6,0\nnorth,50.1,6,1\nsouth,49.9,6,1\n");
    let solve = |flags: &str| {
        scratch.run(&words(&format!("solve stops.csv --capacity 9 --iterations 200 --json {flags}")))
    };
    let routes = |flags: &str| {
        solve(&format!("--speed 33.36 --fixed-cost 100 {flags}")).exits(0).json()["routes"]
            .as_array()
            .unwrap()
            .len()
    };
    assert_eq!(
        ["", "--max-stops 1", "--max-distance 40km", "--max-duration 79min", "--max-duration 1:21"]
            .map(routes),
        [1, 2, 2, 2, 1]
    );
    assert_eq!(["--shift 8am-9:30am", "--shift 08:00-09:30 --service 10m"].map(routes), [1, 2]);
    assert_eq!(solve("--open").exits(0).json()["cost"], 2 * 11_120);
    assert_eq!(
        solve("--speed 33.36 --shift 08:00-17:00").exits(0).json()["timetable"][0][0]["arrival"],
        8 * 3600 + 1200
    );
    solve("--shift 08:00-17:00").exits(2).says("--speed");
    solve("--speed 40 --service 10").exits(2).says("--service needs a unit");
    solve("--max-distance 200").exits(2).says("needs a unit");
    solve("--speed 40 --shift 17:00-08:00").exits(2).says("ends at 08:00, before it begins at 17:00");
}

#[test]
fn reads_solomons_format_with_either_rounding() {
    let (scratch, file) = (Scratch::new(), fixture("days/solomon.txt"));
    // Four diagonals and one straight way.
    scratch.run(&["solve", &file, "--iterations=200"]).exits(0).prints("Cost 76.5685");
    scratch
        .run(&["solve", &file, "--iterations=200", "--rounding=dimacs", "--output=a.sol"])
        .exits(0)
        .prints("Cost 76.40");
    scratch.run(&["check", &file, "a.sol"]).exits(0).says("--rounding dimacs");
    scratch.run(&["check", &file, "a.sol", "--rounding=none"]).exits(1).says("try --rounding dimacs");
}

#[test]
fn bad_days_and_what_is_not_modelled_are_refused_by_name() {
    let refused = [
        ("3 100 120", "3 120 100", "the window of node 3 closes at 100, before it opens at 120"),
        ("3 2\nVEHICLES_FIXED", "3 4\nVEHICLES_FIXED", "at node 4, which DEPOT_SECTION does not list"),
        ("3 100 120", "3 1e14 2e14", "the times would overflow"),
        ("3 100 120", "3 100 120 200 220", "several windows for a stop are not supported"),
        ("3 20\n", "", "vehicle 3 is missing"),
        ("3 4\n", "3 4 1\n", "expected 1 kinds of load"),
        ("EOF", "RELEASE_TIME_SECTION\n1 0", "release times are not supported"),
        ("EOF", "VEHICLES_RELOAD_DEPOT_SECTION\n1 1", "reloads on the way are not supported"),
        ("EOF", "MUTUALLY_EXCLUSIVE_GROUP_SECTION\n1 3 4", "groups of customers are not supported"),
        ("EOF", "PICKUP_AND_DELIVERY_SECTION\n1 0", "shipments from one stop to another are not supported"),
        ("MDVRPTW", "VRPB", "backhauls that must come after all deliveries are not supported"),
    ];
    for (from, to, message) in refused {
        two_depots(|text| text.replacen(from, to, 1))
            .run(&words("solve day.vrp --iterations 0"))
            .exits(2)
            .says(message);
    }
    for command in ["descend", "run", "inspect"] {
        two_depots(|text| text)
            .run(&[command, "day.vrp"])
            .exits(2)
            .says("several depots are not part of the paper's problem");
    }
}

#[test]
fn threads_share_a_day_and_the_seed_fixes_the_result() {
    let scratch = Scratch::new();
    scratch.run(&words("generate x --customers 240 --out x.vrp")).exits(0);
    let solve = || {
        scratch
            .run(&words(
                "solve x.vrp --max-stops 8 --vehicles 27 --partial --threads 2 --iterations 3000 --json",
            ))
            .exits(0)
            .json()
    };
    let (first, second) = (solve(), solve());
    assert_eq!((&first["routes"], &first["iterations"]), (&second["routes"], &json!(6000)));
    assert!(first["unserved"].as_array().unwrap().len() >= 24);
}
