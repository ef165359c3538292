//! `gls-host run`.

mod format;
mod input;
mod resume;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use gls_host::study::campaign::Folder;
use serde_json::Value;

use crate::support::{Run, Scratch, fixture, words};

/// Three arc lists, and a rule that draws random numbers.
const VARIANTS: &str =
    "--variant all:fi:vnd:weak --variant 2/rel:r-10-fi:composite:strong --variant all:bi:queue:knn-5";

/// Holds `a.vrp` and `b.vrp`.
fn scratch() -> Scratch {
    let scratch = Scratch::new();
    for (name, source) in [("a.vrp", "descents/ties-n31.vrp"), ("b.vrp", "descents/short-n81.vrp")] {
        scratch.write(name, fs::read(fixture(source)).unwrap());
    }
    scratch
}

fn run(scratch: &Scratch, arguments: &str) -> Run {
    scratch.run(&words(&format!("run {arguments}")))
}

#[track_caller]
fn run_json(scratch: &Scratch, arguments: &str) -> Value {
    run(scratch, &format!("{arguments} --json")).exits(0).json()
}

/// Cost, moves and work by instance, variant and start.
fn results(path: &Path) -> BTreeMap<(String, String, u32), [u64; 3]> {
    let folder = Folder::open(path).unwrap();
    let mut results = BTreeMap::new();
    for (index, entry) in folder.manifest().instances.iter().enumerate() {
        for row in folder.rows(index).flat_map(Result::unwrap) {
            let variant = folder.manifest().variants[row.variant as usize].to_string();
            let old =
                results.insert((entry.name.clone(), variant, row.start), [row.cost, row.moves, row.work]);
            assert_eq!(old, None, "{row:?} is stored twice");
        }
    }
    results
}

/// All that lies in the instances' folders under `descents`.
fn unit_files(path: &Path) -> Vec<PathBuf> {
    let inside = |path: PathBuf| fs::read_dir(path).into_iter().flatten().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> = inside(path.join("descents")).flat_map(inside).collect();
    files.sort();
    files
}

#[track_caller]
fn assert_same_campaign(scratch: &Scratch, folder: &str, other: &str) {
    assert_eq!(results(&scratch.path(folder)), results(&scratch.path(other)));
    let [found, expected] =
        [folder, other].map(|out| scratch.run(&["report", out, "--json"]).exits(0).json());
    let pareto = |report: &Value| {
        let mut names: Vec<_> = report["pareto"].as_array().unwrap().iter().map(Value::to_string).collect();
        names.sort();
        names
    };
    assert_eq!(pareto(&found), pareto(&expected));
    assert_eq!(found["time_to_success"], expected["time_to_success"]);
    for entry in &Folder::open(&scratch.path(folder)).unwrap().manifest().instances {
        let [found, expected] =
            [folder, other].map(|out| scratch.read(&format!("{out}/best/{}.sol", entry.stem)));
        assert_eq!(found, expected);
    }
}

#[test]
fn without_files_all_510_variants_run_on_the_built_in_set() {
    let scratch = Scratch::new();
    let json = run_json(&scratch, &format!("--starts 1 {VARIANTS}"));
    let instances = json["time_to_success"].as_object().unwrap().len();
    assert!(instances >= 10);
    assert_eq!(json["run"]["descents"], instances * 3);
    // The whole of it is too slow without optimisation. CI runs it as one of the README's commands.
    assert_eq!(run_json(&scratch, "--dry-run")["estimate"]["descents"], instances * 510 * 5);
    assert!(json["run"]["descent_seconds"].as_f64().unwrap() > 0.0);
    assert!(!json["pareto"].as_array().unwrap().is_empty());
}

#[test]
fn results_depend_on_the_seed_alone() {
    let scratch = scratch();
    for (out, arguments) in [
        ("one", "a.vrp b.vrp --threads 1"),
        ("many", "b.vrp a.vrp --threads 5"),
        ("literal", "a.vrp b.vrp --engine literal"),
        ("other", "a.vrp b.vrp --seed 99"),
    ] {
        run(&scratch, &format!("{arguments} {VARIANTS} --starts 7 --out {out}")).exits(0);
    }
    assert_eq!(results(&scratch.path("one")).len(), 2 * 3 * 7);
    assert_same_campaign(&scratch, "one", "many");
    assert_same_campaign(&scratch, "one", "literal");
    assert_ne!(results(&scratch.path("one")), results(&scratch.path("other")));
}

#[test]
fn the_best_solution_is_kept_and_restored() {
    let scratch = scratch();
    let arguments = "b.vrp --variant extras --starts 5 --out out";
    run(&scratch, arguments).exits(0);
    let lowest = results(&scratch.path("out")).values().map(|[cost, ..]| *cost).min().unwrap();
    let best = scratch.read("out/best/short-n81.sol");
    assert!(best.ends_with(&format!("Cost {lowest}\n")), "{best}");
    scratch.run(&["check", "b.vrp", "out/best/short-n81.sol"]).exits(0);

    scratch.write("out/best/short-n81.sol", "Route #1: 1\n");
    run(&scratch, arguments).exits(0).prints("Nothing to run");
    assert_eq!(scratch.read("out/best/short-n81.sol"), best);
}

#[test]
fn each_request_has_a_default_folder_of_its_own() {
    let scratch = scratch();
    let requests = [
        "a.vrp --starts 2",
        "a.vrp --starts 1",
        "b.vrp --starts 1",
        "a.vrp --starts 1 --seed 9",
        "a.vrp --starts 1 --rounding none",
        "a.vrp --starts 1 --engine literal",
        "a.vrp --starts 1 --variant 2:fi:vnd:weak",
    ];
    for request in requests {
        assert_eq!(run_json(&scratch, &format!("{request} {VARIANTS}"))["run"]["reused_descents"], 0);
    }
    assert_eq!(run_json(&scratch, &format!("{} {VARIANTS} --threads 1", requests[0]))["run"]["descents"], 0);
    assert_eq!(fs::read_dir(scratch.path("campaigns")).unwrap().count(), requests.len());
}

#[test]
fn a_dry_run_estimates_what_is_missing_and_writes_nothing() {
    let scratch = scratch();
    let arguments = "a.vrp b.vrp --starts 4 --out out";
    run(&scratch, &format!("{arguments} --dry-run")).exits(0).prints("core-hours");
    let estimate = &run_json(&scratch, &format!("{arguments} --dry-run"))["estimate"];
    assert!(!scratch.path("out").exists());

    run(&scratch, arguments).exits(0);
    let files = unit_files(&scratch.path("out"));
    let bytes: u64 = files.iter().map(|file| file.metadata().unwrap().len()).sum();
    assert_eq!((&estimate["descents"], &estimate["files"]), (&(2 * 510 * 4).into(), &files.len().into()));
    assert!(
        (0.7..1.4).contains(&(estimate["disk_bytes"].as_f64().unwrap() / bytes as f64)),
        "{estimate} {bytes}"
    );
    assert!(estimate["core_hours"].as_f64().unwrap() > 0.0);
    assert_eq!(run_json(&scratch, "--out out --starts 5 --dry-run")["estimate"]["descents"], 2 * 510);
}
