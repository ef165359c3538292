//! The flags and JSON keys that programs rely on. Add to these lists, and never take from them.

use std::fs;

use crate::support::{Scratch, fixture, words};

const INPUT: &str = "rounding capacity depot matrix encoding sheet column unit decimal";
const DAY: &str = "shift max-duration max-distance max-stops service fixed-cost open speed";
const SOLUTION: &str = "instance cost feasible rounding routes";
const REPORT: &str = "pareto pareto_holm cycles sets/X/pareto sets/X/pareto_holm sets/X/cycles \
    time_to_success/X-n31/all:fi:vnd:weak starts/X-n31 complete warnings recommended sets/X/recommended timing \
    options/clock options/gamma options/alpha options/unsolved";
const RUN: &str = "run/folder run/shard run/threads run/descents run/reused_descents run/elapsed_seconds \
    run/descent_seconds run/repeated_starts";
const ESTIMATE: &str = "folder reused_descents estimate/descents estimate/sampled_descents \
    estimate/core_hours estimate/files estimate/disk_bytes";
const MEASURES: &str =
    "pi_depot pi_customer ratio_depot ratio_customer utilization clustering suggested_strength";

#[test]
fn every_flag_is_still_there() {
    let commands = [
        ("solve", [INPUT, "vehicles time-limit iterations start threads seed output json"]),
        ("solve", [DAY, "partial fleet durations format bom"]),
        ("check", [DAY, "partial fleet durations"]),
        ("descend", [INPUT, "vehicles start variant engine seed output json"]),
        ("check", [INPUT, "vehicles json"]),
        ("run", [INPUT, "preset starts variant engine seed threads out shard dry-run json"]),
        ("inspect", [INPUT, "json"]),
        ("report", ["out json", "clock gamma alpha unsolved"]),
        ("generate ifg", ["seed out", "customers lambda"]),
        ("generate x", ["seed out", "customers depot positions demands route-size"]),
    ];
    for (command, flags) in commands {
        let help = Scratch::new().run(&words(&format!("{command} --help"))).exits(0).stdout;
        let listed: Vec<_> =
            help.lines().filter_map(|line| line.get(6..)?.strip_prefix("--")?.split(' ').next()).collect();
        for flag in flags.into_iter().flat_map(words) {
            assert!(listed.contains(&flag), "{command} has lost --{flag}");
        }
    }
}

#[test]
fn every_json_key_is_still_there() {
    let scratch = Scratch::new();
    let instance = fs::read_to_string(fixture("descents/ties-n31.vrp")).unwrap();
    scratch.write("a.vrp", instance.replace("ties-n31", "X-n31"));
    scratch.write("stops.csv", fs::read(fixture("formats/stops.csv")).unwrap());
    let measures = ["mean", "sets/X", "instances/0"]
        .map(|group| words(MEASURES).iter().map(|key| format!("{group}/{key} ")).collect::<String>())
        .concat();
    let facts =
        "instances/0/name instances/0/set instances/0/customers instances/0/solution instances/0/cost";
    let commands = [
        ("descend a.vrp --output a.sol", 0, [SOLUTION, "variant moves work seconds"]),
        ("solve stops.csv --capacity 40 --iterations 0", 0, [SOLUTION, "stops iterations seconds"]),
        ("solve stops.csv --capacity 40 --vehicles 1", 1, [SOLUTION, "reason"]),
        ("check a.vrp a.sol", 0, [SOLUTION, "violations stated_cost cost_matches matches_with_rounding"]),
        ("inspect a.vrp", 0, [&measures, facts]),
        ("run a.vrp --starts 1 --variant all:fi:vnd:weak --dry-run", 0, [ESTIMATE, ""]),
        ("run a.vrp --starts 1 --variant all:fi:vnd:weak --out study", 0, [REPORT, RUN]),
        ("report study", 0, [REPORT, ""]),
    ];
    for (line, code, keys) in commands {
        let json = scratch.run(&words(&format!("{line} --json"))).exits(code).json();
        for key in keys.into_iter().flat_map(words) {
            assert!(json.pointer(&format!("/{key}")).is_some(), "`{line}` has lost the key {key}: {json}");
        }
    }
}
