//! The readers on CVRPLIB's own files, in the folder that `CVRPLIB_DIR` names.

use std::fs;
use std::path::PathBuf;

use crate::support::Scratch;

fn folder(name: &str) -> PathBuf {
    let root =
        std::env::var_os("CVRPLIB_DIR").expect("set CVRPLIB_DIR to the folder with X, XXL and classic");
    PathBuf::from(root).join(name)
}

#[test]
#[ignore = "needs CVRPLIB_DIR"]
fn every_instance_loads_and_every_published_cost_is_reproduced() {
    let (scratch, mut solved) = (Scratch::new(), 0);
    let files = ["X", "XXL", "classic"].into_iter().flat_map(|name| fs::read_dir(folder(name)).unwrap());
    for instance in
        files.map(|entry| entry.unwrap().path()).filter(|path| path.extension().is_some_and(|e| e == "vrp"))
    {
        let solution = instance.with_extension("sol");
        if !solution.exists() {
            scratch.run(&["descend", instance.to_str().unwrap(), "--vehicles", "99"]).exits(0);
            continue;
        }
        let unrounded =
            ["CMT6.vrp", "Golden_1.vrp", "tai75a.vrp"].iter().any(|name| instance.ends_with(name));
        let args = ["check", instance.to_str().unwrap(), solution.to_str().unwrap()];
        let run = if unrounded {
            scratch.run(&args).exits(1).says("try --rounding none");
            scratch.run(&[&args[..], &["--rounding", "none"]].concat())
        } else {
            scratch.run(&args)
        };
        assert_eq!(run.exits(0).prints("(agrees)").stderr, "");
        solved += 1;
    }
    assert!(solved >= 100, "only {solved} solutions were found");
}

#[test]
#[ignore = "needs CVRPLIB_DIR"]
fn a_solution_by_lkh_has_the_cost_in_its_name() {
    let (instance, solution) = (folder("X/X-n573-k30.vrp"), folder("classic/X-n573-k30.50718.sol"));
    let run =
        Scratch::new().run(&["check", instance.to_str().unwrap(), solution.to_str().unwrap(), "--json"]);
    assert_eq!(run.exits(0).json()["cost"], 50718);
}

#[test]
#[ignore = "needs DAYS_DIR"]
fn every_published_plan_of_a_day_is_accepted_and_each_set_gets_a_first_plan() {
    let root = PathBuf::from(
        std::env::var_os("DAYS_DIR").expect("set DAYS_DIR to the folder with VRPTW, HFVRP and the others"),
    );
    let sets = [
        ("VRPTW", "dimacs"),
        ("HFVRP", "none"),
        ("MDVRPTW", "none"),
        ("PCVRPTW", "dimacs"),
        ("SDVRPTW", "none"),
    ];
    for (set, rounding) in sets {
        let files = fs::read_dir(root.join(set)).unwrap().map(|entry| entry.unwrap().path());
        let instances = Vec::from_iter(files.filter(|path| path.extension().is_some_and(|e| e == "vrp")));
        for instance in &instances {
            let (file, solution) = (instance.to_str().unwrap(), instance.with_extension("sol"));
            Scratch::new()
                .run(&["check", file, solution.to_str().unwrap(), "--rounding", rounding])
                .exits(0)
                .prints("(agrees");
        }
        let sample = instances.iter().min().unwrap_or_else(|| panic!("{set} has no instance"));
        Scratch::new()
            .run(&["solve", sample.to_str().unwrap(), "--iterations=0", "--rounding", rounding])
            .exits(0);
    }
}
