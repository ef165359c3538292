//! `generate`.

use crate::support::Scratch;

#[test]
fn the_study_goes_to_a_folder_and_matches_single_instances() {
    let scratch = Scratch::new();
    scratch.run(&["generate", "ifg"]).exits(2).says("--out DIR");
    assert_eq!(scratch.run(&["generate", "ifg", "--out", "set"]).exits(0).stdout.lines().count(), 36);
    let single = scratch.run(&["generate", "ifg", "--customers", "300", "--lambda", "75"]).exits(0);
    assert_eq!(single.prints("CAPACITY : 1500").stdout, scratch.read("set/IFG-like-n301-l75-s0.vrp"));
}

#[test]
fn an_instance_depends_on_its_seed_and_reads_back() {
    let scratch = Scratch::new();
    let with_seed =
        |seed| scratch.run(&["generate", "x", "--customers", "2", "--seed", seed]).exits(0).stdout;
    scratch.run(&["generate", "x", "--customers", "2", "--seed", "4", "--out", "two.vrp"]).exits(0);
    assert_eq!(with_seed("4"), scratch.read("two.vrp"));
    assert_ne!(with_seed("4").split_once('\n').unwrap().1, with_seed("5").split_once('\n').unwrap().1);
    scratch.write("two.sol", "Route #1: 1\nRoute #2: 2\n").run(&["check", "two.vrp", "two.sol"]).exits(0);
}

#[test]
fn a_different_instance_of_the_same_name_is_not_overwritten() {
    let scratch = Scratch::new();
    let with_depot = |depot| {
        scratch.run(&[
            "generate",
            "x",
            "--customers",
            "9",
            "--demands",
            "unit",
            "--out",
            ".",
            "--depot",
            depot,
        ])
    };
    with_depot("central").exits(0);
    with_depot("central").exits(0);
    with_depot("eccentric").exits(2).says("exists with other content");
}

#[test]
fn values_out_of_range_are_named() {
    let scratch = Scratch::new();
    scratch.run(&["generate", "x", "--customers", "0"]).exits(2).says("number of customers");
    scratch.run(&["generate", "x", "--customers", "5", "--route-size", "NaN"]).exits(2).says("route size");
    scratch.run(&["generate", "ifg", "--customers", "5", "--lambda", "1"]).exits(2).says("lambda");
}
