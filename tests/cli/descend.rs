//! `gls-host descend`.

use std::fs;

use serde_json::json;

use crate::support::{Scratch, fixture};

#[test]
fn both_engines_give_the_recorded_descents() {
    let table = fs::read_to_string(fixture("descents/expected.tsv")).unwrap();
    for row in table.lines().skip(1).step_by(150) {
        let [name, variant, expected @ ..] = &row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let [instance, start] =
            ["vrp", "start.sol"].map(|extension| fixture(&format!("descents/{name}.{extension}")));
        for engine in ["fast", "literal"] {
            let args =
                ["descend", &instance, "--start", &start, "--variant", variant, "--engine", engine, "--json"];
            let json = Scratch::new().run(&args).exits(0).json();
            assert_eq!(["cost", "moves", "work"].map(|key| json[key].to_string()), expected, "{row}");
            assert!(json["seconds"].is_f64());
        }
    }
}

#[test]
fn every_heuristic_leads_to_a_solution_that_passes_the_check() {
    let (scratch, instance) = (Scratch::new(), fixture("descents/short-n81.vrp"));
    for start in ["nearest-neighbor", "nearest-insertion", "random-insertion", "best-insertion", "savings"] {
        let run = scratch.run(&["descend", &instance, "--start", start, "--rounding", "none"]).exits(0);
        scratch.write("s.sol", run.says("not rounded").stdout);
        scratch.run(&["check", &instance, "s.sol", "--rounding", "none"]).exits(0).prints("(agrees)");
    }
}

#[test]
fn the_seed_fixes_the_result() {
    let instance = fixture("descents/short-n81.vrp");
    let routes = |seed| {
        Scratch::new()
            .run(&["descend", &instance, "--start", "random-insertion", "--seed", seed])
            .exits(0)
            .stdout
    };
    assert_eq!(routes("5"), routes("5"));
    assert_ne!(routes("5"), routes("6"));
}

#[test]
fn bad_input_exits_with_2_and_names_the_cause() {
    let (scratch, instance) = (Scratch::new(), fixture("formats/limits.vrp"));
    let text = fs::read_to_string(&instance).unwrap();
    scratch
        .write("typo.vrp", text.replace("2 30 40", "2 3O 40"))
        .write("heavy.vrp", text.replace("4 6\n", "4 60\n"));
    scratch.write("short.sol", "Route #1: 1\nRoute #2: 2 5\nRoute #3: 3");
    let cases: [(&[&str], &str); 8] = [
        (&["absent.vrp"], "cannot read absent.vrp"),
        (&["."], "it is a folder"),
        (&["typo.vrp"], "typo.vrp, line 11: expected a coordinate"),
        (&["heavy.vrp"], "customer 3 (node 4) has demand 60"),
        (&[&instance, "--variant", "all:xi:vnd:weak"], "unknown rule"),
        (&[&instance, "--start", "saving"], "choose from nearest-neighbor"),
        (&[&instance, "--start", "absent.sol"], "cannot read absent.sol"),
        (
            &[&instance, "--start", "short.sol"],
            "short.sol is not a feasible start: customer 4 is not visited",
        ),
    ];
    for (args, expected) in cases {
        assert_eq!(scratch.run(&[&["descend"], args].concat()).exits(2).says(expected).stdout, "");
    }
}

#[test]
fn limits_that_no_start_keeps_exit_with_1() {
    let (scratch, instance) = (Scratch::new(), fixture("formats/limits.vrp"));
    assert_eq!(
        scratch.run(&["descend", &instance, "--json"]).exits(0).json()["routes"].as_array().unwrap().len(),
        3
    );
    let run = scratch.run(&["descend", &instance, "--vehicles", "2", "--json", "--output", "s.sol"]);
    assert_eq!(run.exits(1).says("gls-host solve").says("with --start").json()["feasible"], false);
    assert!(!scratch.path("s.sol").exists());
    scratch.write("far.vrp", fs::read_to_string(instance).unwrap().replace(": 135", ": 100"));
    scratch.run(&["descend", "far.vrp"]).exits(1).says("customer 1 alone");
}

#[test]
fn a_missing_road_is_left_or_else_reported() {
    let (scratch, instance) = (Scratch::new(), fixture("formats/one-way.vrp"));
    scratch.write("s.sol", "Route #1: 2 1 3");
    let args = ["descend", &instance, "--start", "s.sol", "--variant", "all:bi:vnd:1", "--json"];
    let json = scratch.run(&args).exits(0).json();
    assert_eq!((&json["cost"], &json["routes"]), (&json!(50), &json!([[1, 2, 3]])));

    scratch.write("stops.csv", "name,demand\nYard,0\nIsland,1").write("roads.csv", "0,inf\n5,0");
    let run = scratch.run(&["descend", "stops.csv", "--capacity", "1", "--matrix", "roads.csv"]).exits(1);
    assert_eq!(
        run.says("from the depot to customer 1 (\"Island\"), where the matrix has no road").stdout,
        ""
    );
}

#[test]
fn a_depot_alone_costs_nothing() {
    let scratch = Scratch::new();
    scratch.write("stops.csv", "name,x,y,demand\nYard,1,2,0");
    let run =
        scratch.run(&["descend", "stops.csv", "--capacity", "1", "--output", "s.sol", "--output", "s.svg"]);
    assert_eq!(run.exits(0).stdout, "Cost 0\n");
    scratch.run(&["check", "stops.csv", "s.sol", "--capacity", "1"]).exits(0);
}

#[test]
fn a_variant_that_needs_absurd_memory_is_refused() {
    let rows: String =
        (0..50_000).map(|stop| format!("{},{},{}\n", stop % 300, stop / 300, stop.min(1))).collect();
    let scratch = Scratch::new();
    scratch.write("stops.csv", format!("x,y,demand\n{rows}"));
    let run = scratch.run(&["descend", "stops.csv", "--capacity", "9", "--variant", "all:fi:vnd:1"]);
    run.exits(2).says("GiB of memory").says("queue:knn-20");
}
