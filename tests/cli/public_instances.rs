//! The readers and the solver on public files, in the folders that `CVRPLIB_DIR` and `DAYS_DIR` name.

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

/// For each set of days: its rounding, one instance, and how many percent above the best known a short search
/// may end there. Each bound lies above what the search reaches with many seeds, and below its first plans.
const DAYS: [(&str, &str, &str, f64); 5] = [
    ("VRPTW", "dimacs", "RC2_10_3", 15.0),
    ("HFVRP", "none", "X110-HD", 4.0),
    ("MDVRPTW", "none", "PR11A", 7.0),
    ("PCVRPTW", "dimacs", "RC1_10_1", 10.0),
    ("SDVRPTW", "none", "PR13", 4.5),
];

fn days(set: &str) -> PathBuf {
    let root =
        std::env::var_os("DAYS_DIR").expect("set DAYS_DIR to the folder with VRPTW, HFVRP and the others");
    PathBuf::from(root).join(set)
}

#[test]
#[ignore = "needs DAYS_DIR"]
fn every_published_plan_of_a_day_is_accepted_and_each_set_gets_a_first_plan() {
    for (set, rounding, ..) in DAYS {
        let files = fs::read_dir(days(set)).unwrap().map(|entry| entry.unwrap().path());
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

#[test]
#[ignore = "needs DAYS_DIR"]
fn a_short_search_ends_near_the_best_known_cost_of_a_day() {
    for (set, rounding, name, most) in DAYS {
        let [instance, best] = ["vrp", "sol"].map(|extension| days(set).join(name).with_extension(extension));
        let cost = |command: &str, more: &[&str]| {
            let args = [command, instance.to_str().unwrap(), "--rounding", rounding, "--json"];
            Scratch::new().run(&[&args, more].concat()).exits(0).json()["cost"].as_f64().unwrap()
        };
        // The sets state their costs at different scales, so the published routes are priced again.
        let best = cost("check", &[best.to_str().unwrap()]);
        let gap = 100.0 * (cost("solve", &["--iterations=20000", "--threads=1", "--seed=1"]) / best - 1.0);
        // A short search that beats the best known plan has most likely dropped a rule.
        assert!((-0.1..most).contains(&gap), "{set}/{name} ends {gap:.2}% above the best known cost");
    }
}

#[test]
#[ignore = "needs DAYS_DIR"]
fn a_fixed_cost_brings_a_day_near_the_fewest_known_vans() {
    // The fewest known is 18. Annealing alone ends with 23 or more.
    let instance = days("VRPTW").join("RC2_10_3.vrp");
    for threads in ["--threads=1", "--threads=2"] {
        let args = [
            "solve",
            instance.to_str().unwrap(),
            "--fixed-cost=20000",
            "--iterations=40000",
            "--json",
            threads,
        ];
        let vans = Scratch::new().run(&args).exits(0).json()["routes"].as_array().unwrap().len();
        assert!(vans <= 19, "{vans} vans with {threads}");
    }
}

#[test]
#[ignore = "needs CVRPLIB_DIR"]
fn a_fixed_cost_saves_a_van_that_the_shortest_plan_needs() {
    // The best known plan has 47 routes, and the load needs 46.
    let instance = folder("X/X-n148-k46.vrp");
    let args = [
        "solve",
        instance.to_str().unwrap(),
        "--fixed-cost=1000",
        "--iterations=60000",
        "--threads=1",
        "--json",
    ];
    assert_eq!(Scratch::new().run(&args).exits(0).json()["routes"].as_array().unwrap().len(), 46);
}
