//! `gls-host solve`.

use std::path::Path;

use serde_json::Value;

use crate::support::{Scratch, fixture};

/// Five customers on a line that leads away from the depot, with demand 4 each.
fn line(headers: &str) -> String {
    format!(
        "DIMENSION: 6\nEDGE_WEIGHT_TYPE: EUC_2D\n{headers}\nNODE_COORD_SECTION\n1 0 0\n2 10 0\n3 20 0\n4 30 0\n\
         5 40 0\n6 50 0\nDEMAND_SECTION\n1 0\n2 4\n3 4\n4 4\n5 4\n6 4\n"
    )
}

/// Solves, and has `check` confirm the routes and their cost.
fn solve(scratch: &Scratch, file: &str, flags: &str) -> Value {
    let args: Vec<_> =
        ["solve", file, "--json", "--output", "found.sol"].into_iter().chain(flags.split(' ')).collect();
    let found = scratch.run(&args).exits(0).json();
    let rounding = args.iter().filter(|arg| arg.starts_with("--rounding="));
    let check: Vec<_> = ["check", file, "found.sol", "--json"].into_iter().chain(rounding.copied()).collect();
    assert_eq!(scratch.run(&check).exits(0).json()["cost"], found["cost"]);
    assert_eq!(found["feasible"], true);
    found
}

fn cost(found: &Value) -> f64 {
    found["cost"].as_f64().unwrap()
}

#[test]
fn prints_the_optimum_of_a_small_instance() {
    let scratch = Scratch::new();
    scratch.write("line.vrp", line("CAPACITY: 8"));
    scratch
        .run(&["solve", "line.vrp", "--time-limit", "50ms"])
        .exits(0)
        .prints("Route #3")
        .prints("Cost 180");
}

#[test]
fn iterations_seed_and_threads_fix_the_result() {
    let scratch = Scratch::new();
    let generated = scratch.run(&["generate", "x", "--customers", "300"]).exits(0);
    scratch.write("regions.vrp", generated.stdout);
    let population = fixture("descents/ties-n31.vrp");
    for (file, iterations) in [("regions.vrp", 12_000), (population.as_str(), 200_000)] {
        let flags = format!("--iterations {iterations} --threads 3");
        let (first, second) = (solve(&scratch, file, &flags), solve(&scratch, file, &flags));
        assert_eq!(first["routes"], second["routes"]);
        assert_eq!(first["iterations"], 3 * iterations);
    }
    let with = |flags| solve(&scratch, "regions.vrp", flags);
    assert_ne!(
        with("--iterations 20000 --threads 1")["routes"],
        with("--iterations 20000 --threads 1 --seed 2")["routes"]
    );
    assert!(cost(&with("--iterations 20000 --threads 2")) < cost(&with("--iterations 0")));
}

#[test]
fn the_iterations_of_all_threads_add_up() {
    let scratch = Scratch::new();
    scratch.write("x.vrp", scratch.run(&["generate", "x", "--customers", "2000"]).exits(0).stdout);
    let found = |flags| cost(&solve(&scratch, "x.vrp", flags));
    // Four separate searches would end about where one does.
    assert!(found("--iterations 10000 --threads 4") < found("--iterations 20000 --threads 1"));
}

#[test]
fn a_region_that_stays_overloaded_does_not_waste_the_work_of_the_others() {
    let scratch = Scratch::new();
    let generate = "generate x --customers 2000 --seed 1 --demands 1-10 --depot eccentric --out x.vrp";
    scratch.run(&Vec::from_iter(generate.split(' '))).exits(0);
    let found = |flags| cost(&solve(&scratch, "x.vrp", flags));
    assert!(found("--iterations 30000 --threads 24") < found("--iterations 30000 --threads 1"));
}

#[test]
fn more_threads_than_regions_or_members_do_no_harm() {
    let (scratch, file) = (Scratch::new(), fixture("descents/short-n81.vrp"));
    let first_plan = cost(&solve(&scratch, &file, "--iterations 0"));
    for iterations in [1, 300, 3000] {
        assert!(
            cost(&solve(&scratch, &file, &format!("--iterations {iterations} --threads 40"))) <= first_plan
        );
    }
}

#[test]
fn never_returns_worse_than_its_start() {
    let (scratch, file) = (Scratch::new(), fixture("descents/long-n151.vrp"));
    let good = solve(&scratch, &file, "--iterations 30000 --threads 1 --output good.sol");
    assert!(cost(&solve(&scratch, &file, "--iterations 100 --threads 1")) > cost(&good));
    assert!(cost(&solve(&scratch, &file, "--iterations 100 --start good.sol")) <= cost(&good));
    scratch.write("bad.sol", "Route #1: 1 2\n");
    scratch.run(&["solve", &file, "--start", "bad.sol"]).exits(2).says("bad.sol is not a feasible start");
}

#[test]
fn keeps_the_fleet_limit_across_regions() {
    let scratch = Scratch::new();
    scratch.write("x.vrp", scratch.run(&["generate", "x", "--customers", "400"]).exits(0).stdout);
    let routes = |flags: &str| solve(&scratch, "x.vrp", flags)["routes"].as_array().unwrap().len();
    let limit = routes("--iterations 0");
    assert!(routes(&format!("--iterations 5000 --threads 2 --vehicles {limit}")) <= limit);
}

#[test]
fn a_proof_and_a_failed_search_are_different_answers() {
    let scratch = Scratch::new();
    let fails = |headers| {
        scratch
            .write("line.vrp", line(headers))
            .run(&["solve", "line.vrp", "--iterations=500", "--json"])
            .exits(1)
    };
    let proof =
        fails("CAPACITY: 8\nVEHICLES: 2").says("provably infeasible: the demands need at least 3 vehicles");
    assert_eq!(proof.json()["feasible"], false);
    fails("CAPACITY: 8\nDISTANCE: 90").says("provably infeasible: no route through customer 5");
    fails("CAPACITY: 99\nDISTANCE: 120\nSERVICE_TIME: 10\nVEHICLES: 1").says("though one may exist");
}

#[test]
fn joins_villages_that_one_van_can_serve() {
    for (name, capacity, at_most) in
        [("stops", "500", 50_500.0), ("realistic", "250", 134_000.0), ("ten-addresses", "200", 114_300.0)]
    {
        let file = fixture(&format!("inputs/villages/{name}.csv"));
        for threads in ["1", "2"] {
            let args = [
                "solve",
                &file,
                "--capacity",
                capacity,
                "--iterations=60000",
                "--threads",
                threads,
                "--json",
            ];
            let found = cost(&Scratch::new().run(&args).exits(0).json());
            assert!(found <= at_most, "{name} on {threads} threads: {found}");
        }
    }
}

#[test]
fn names_a_stop_that_seems_too_far_when_there_is_no_proof() {
    // By way of customer 1 the far customer is within reach, but no vehicle can carry both orders.
    let file = "DIMENSION: 3\nCAPACITY: 5\nDISTANCE: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\n\
        EDGE_WEIGHT_SECTION\n0 1 9\n1 0 1\n1 1 0\nDEMAND_SECTION\n1 0\n2 3\n3 3\n";
    Scratch::new()
        .write("far.vrp", file)
        .run(&["solve", "far.vrp", "--iterations=500"])
        .exits(1)
        .says("though one may exist: the direct way to customer 2 and back is above the length limit");
}

#[test]
fn says_that_the_first_solution_came_late_only_if_it_did() {
    let file = fixture("descents/short-n81.vrp");
    let solve = |limits: &[&str]| Scratch::new().run(&[&["solve", &file], limits].concat()).exits(0);
    solve(&["--time-limit=0"]).prints("Cost").says("longer than the time limit");
    solve(&["--time-limit=0s", "--iterations=9"]).says("longer than the time limit");
    assert!(!solve(&["--time-limit=1h", "--iterations=9"]).stderr.contains("warning"));
}

#[test]
fn refuses_a_time_that_is_none() {
    for time in ["soon", "-1", "nan", "1e300", "5years"] {
        let flag = format!("--time-limit={time}");
        Scratch::new()
            .run(&["solve", &fixture("descents/ties-n31.vrp"), &flag])
            .exits(2)
            .says("--time-limit");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_signal_delivers_the_best_so_far() {
    use std::process::{Command, Stdio};

    // `nohup`, and a script's `&`, start a command with some signals ignored.
    for (signal, setup) in [("-INT", ":"), ("-TERM", ":"), ("-TERM", "trap '' HUP INT")] {
        let (scratch, file) = (Scratch::new(), fixture("descents/long-n151.vrp"));
        let script =
            format!(r#"{setup}; exec "$0" solve "$1" --time-limit 1h --threads 2 --output best.sol"#);
        let mut command = Command::new("sh");
        command.args(["-c", &script, env!("CARGO_BIN_EXE_gls-host"), &file]).current_dir(scratch.path(""));
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        // The handlers are set before the search starts its second thread.
        while std::fs::read_dir(format!("/proc/{}/task", child.id())).unwrap().count() < 2 {
            assert!(child.try_wait().unwrap().is_none());
            std::thread::yield_now();
        }
        assert!(
            Command::new("sh")
                .args(["-c", &format!("kill {signal} {}", child.id())])
                .status()
                .unwrap()
                .success()
        );
        crate::support::Run::from(child.wait_with_output().unwrap())
            .exits(0)
            .prints("Cost")
            .says("Interrupted");
        scratch.run(&["check", &file, "best.sol"]).exits(0);
    }
}

#[test]
#[ignore = "needs the public instances in CVRPLIB_DIR"]
fn reaches_the_listed_costs_of_classic_instances() {
    let folder = std::env::var("CVRPLIB_DIR").expect("CVRPLIB_DIR names the public instances");
    let classic = [
        ("A-n32-k5", "nearest", 784.0),
        ("E-n13-k4", "nearest", 247.0),
        ("F-n72-k4", "nearest", 237.0),
        ("CMT6", "none", 555.43),
    ];
    for (name, rounding, listed) in classic {
        let file = Path::new(&folder).join(format!("classic/{name}.vrp"));
        let flags = format!("--iterations 100000 --threads 2 --rounding={rounding}");
        let found = cost(&solve(&Scratch::new(), file.to_str().unwrap(), &flags));
        assert!((found - listed).abs() < 0.005, "{name}: {found}");
    }
}
