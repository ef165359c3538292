//! `gls-host check`.

use serde_json::json;

use crate::support::{Run, Scratch, fixture};

fn check(solution: &str, flags: &[&str]) -> Run {
    let instance = fixture("formats/limits.vrp");
    Scratch::new().write("s.sol", solution).run(&[&["check", &instance, "s.sol"], flags].concat())
}

const ROUTES: &str = "Route #1: 1\nRoute #2: 2 5\nRoute #3: 3 4\n";

#[test]
fn a_good_solution_shows_both_costs_and_the_rounding() {
    let run = check(&format!("{ROUTES}Cost 320.13"), &[]).exits(0);
    run.prints("320.13 (distances not rounded)").prints("320.13 (agrees)").prints("Feasible     yes");
}

#[test]
fn a_wrong_stated_cost_fails_and_the_other_rounding_may_explain_it() {
    let unexplained = check(&format!("{ROUTES}Cost 300"), &[]).exits(1).prints("300 (differs)");
    assert!(!unexplained.stderr.contains("--rounding"));
    let rounded = format!("{ROUTES}Cost 320");
    check(&rounded, &[]).exits(1).says("try --rounding nearest");
    check(&rounded, &["--rounding", "nearest"]).exits(0);
    let json = check(&rounded, &["--json"]).exits(1).json();
    let found =
        ["feasible", "stated_cost", "cost_matches", "matches_with_rounding"].map(|key| json[key].clone());
    assert_eq!(found, [json!(true), json!(320), json!(false), json!("nearest")]);
}

#[test]
fn every_violation_is_listed() {
    let solution = "Route #1: 1 3 4\nRoute #2: 2\nRoute #3: 2\nRoute #4: 9";
    let json = check(solution, &["--json", "--rounding", "nearest"]).exits(1).json();
    let expected = [
        "customer 2 is visited more than once: in route 2 and again in route 3",
        "route 4 visits customer 9, but the customers are 1 to 5",
        "customer 5 is not visited",
        "route 1 carries 12, above the capacity of 10",
        "route 1 has length 223.5 with its service times, above the limit of 135",
        "4 routes are more than the limit of 3 vehicles",
    ];
    assert_eq!(
        (&json["violations"], &json["feasible"], &json["cost"]),
        (&json!(expected), &json!(false), &json!(null))
    );
    let text =
        check(solution, &[]).exits(1).prints("Feasible     no").prints(expected[0]).prints(expected[5]);
    assert!(!text.stdout.contains("Left out"), "only a day leaves stops out");
}

#[test]
fn flags_replace_the_limits_of_the_file() {
    check(ROUTES, &["--vehicles", "2"]).exits(1).prints("limit of 2 vehicles");
    check(ROUTES, &["--capacity", "7.5"]).exits(1).prints("route 3 carries 8, above the capacity of 7.5");
}

#[test]
fn either_file_may_come_from_standard_input() {
    let (scratch, instance) = (Scratch::new(), fixture("formats/limits.vrp"));
    scratch.write("s.sol", ROUTES);
    let piped = |args: &[&str], input| {
        Run::from(scratch.command(args).stdin(std::fs::File::open(input).unwrap()).output().unwrap())
    };
    piped(&["check", "-", "s.sol"], scratch.path(&instance)).exits(0).prints("320.13");
    piped(&["check", &instance, "-"], scratch.path("s.sol")).exits(0).prints("320.13");
    piped(&["check", "-", "-"], scratch.path(&instance)).exits(2).says("only one of the files");
}

#[test]
fn an_unrounded_cost_may_be_off_in_its_seventh_digit() {
    let scratch = Scratch::new();
    scratch.write("stops.csv", "x,y,demand\n0,0,0\n1000,1000,1\n");
    // The way there and back is 2828.427125.
    for (stated, code) in [("2828.42689", 0), ("2828.4171", 1)] {
        scratch.write("a.sol", format!("Route #1: 1\nCost {stated}\n"));
        scratch.run(&["check", "stops.csv", "a.sol", "--capacity=1"]).exits(code);
    }
}

#[test]
fn the_encoding_applies_to_a_solution_too() {
    let scratch = Scratch::new();
    scratch
        .write("stops.csv", b"name,x,y,demand\nhome,0,0,0\n\xf8,0,3,1\n")
        .write("a.csv", b"route,order,stop\n1,1,\xf8\n");
    for encoding in ["windows-1250", "windows-1251"] {
        scratch.run(&["check", "stops.csv", "a.csv", "--capacity=1", "--encoding", encoding]).exits(0);
    }
}
