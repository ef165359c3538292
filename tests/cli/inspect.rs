//! `inspect`.

use std::fs;

use serde_json::{Value, json};

use crate::support::{Scratch, fixture};

fn with_instance() -> Scratch {
    let scratch = Scratch::new();
    fs::copy(fixture("descents/ties-n31.vrp"), scratch.path("a.vrp")).unwrap();
    scratch
}

fn cvrplib(name: &str) -> Value {
    let folder = std::env::var("CVRPLIB_DIR").expect("CVRPLIB_DIR must name the public instances");
    Scratch::new().run(&["inspect", &format!("{folder}/{name}"), "--json"]).exits(0).json()
}

#[test]
fn the_solution_beside_a_file_is_used() {
    let scratch = with_instance();
    fs::copy(fixture("descents/ties-n31.start.sol"), scratch.path("a.sol")).unwrap();
    let checked = scratch.run(&["check", "a.vrp", "a.sol", "--json"]).json();
    let json = scratch.run(&["inspect", ".", "--json"]).exits(0).json();
    let one = &json["instances"][0];
    assert_eq!((&one["solution"], one["cost"].as_f64()), (&json!("file"), checked["cost"].as_f64()));
    assert_eq!(json["mean"]["pi_customer"].as_f64().unwrap(), one["pi_customer"].as_f64().unwrap());
    scratch.run(&["inspect", "a.vrp"]).exits(0).prints("ties-n31  file");
}

#[test]
fn without_a_usable_solution_a_repeatable_search_stands_in() {
    let scratch = with_instance();
    let first = scratch.run(&["inspect", "a.vrp", "--json"]).exits(0).json();
    assert_eq!(first["instances"][0]["solution"], "solve");
    scratch.write("a.sol", "Route #1: 1 2\n");
    assert_eq!(
        scratch.run(&["inspect", "a.vrp", "--json"]).exits(0).says("a.sol").says("not visited").json(),
        first
    );
}

#[test]
fn a_missing_file_is_named() {
    with_instance().run(&["inspect", "b.vrp"]).exits(2).says("b.vrp");
}

#[test]
#[ignore = "needs CVRPLIB_DIR"]
fn the_x_set_has_its_known_measures() {
    let mean = &cvrplib("X")["mean"];
    let keys = ["pi_depot", "pi_customer", "ratio_depot", "ratio_customer", "utilization"];
    let found = keys.map(|key| format!("{:.3}", mean[key].as_f64().unwrap()));
    assert_eq!(found, ["0.871", "0.334", "0.782", "0.106", "0.974"]);
}

#[test]
fn clustered_customers_score_above_uniform_ones() {
    let scratch = Scratch::new();
    let routes: String = (1..=300).map(|customer| format!("Route #{customer}: {customer}\n")).collect();
    scratch.write("x.sol", routes);
    let [uniform, clustered] = ["random", "clustered"].map(|positions| {
        scratch
            .run(&["generate", "x", "--customers", "300", "--positions", positions, "--out", "x.vrp"])
            .exits(0);
        scratch.run(&["inspect", "x.vrp", "--json"]).exits(0).json()["mean"]["clustering"].as_f64().unwrap()
    });
    assert!(uniform < 0.3 && clustered > 0.4, "{uniform} and {clustered}");
}
