//! Ordinary files that are easy to misread. `fixtures/inputs/expected.tsv` has the right outcome of each.

use std::fs;
use std::process::Command;

use crate::support::{Run, Scratch, fixture, words};

#[test]
fn every_input_has_its_outcome() {
    let table = fs::read_to_string(fixture("inputs/expected.tsv")).unwrap();
    let cases = Vec::from_iter(table.lines().skip(1).map(|line| Vec::from_iter(line.split('\t'))));
    assert_eq!(cases.len(), 36);
    for case in cases {
        let mut args = words(case[1]);
        let budget =
            if ["villages", "day"].contains(&case[0]) { "--iterations=60000" } else { "--iterations=2000" };
        args.extend([budget, "--threads=1", "--json"].into_iter().filter(|_| case[1].starts_with("solve")));
        let output =
            Scratch::new().command(&args).current_dir(fixture(&format!("inputs/{}", case[0]))).output();
        let run = Run::from(output.unwrap()).says(case.get(3).unwrap_or(&""));
        let (outcome, figure) = case[2].split_once(' ').unwrap_or((case[2], "0"));
        let figure: f64 = figure.parse().unwrap();
        let run = run.exits(if outcome == "exit" { figure as i32 } else { 0 });
        let cost = || run.json()["cost"].as_f64().unwrap();
        let routes = || run.json()["routes"].as_array().unwrap().clone();
        let holds = match outcome {
            "exit" => true,
            "warning" => run.stderr.contains("warning:"),
            "cost" => (cost() / figure - 1.0).abs() < 1e-4,
            "quietly" => (cost() / figure - 1.0).abs() < 1e-4 && !run.stderr.contains("warning:"),
            "at-most" => cost() <= figure,
            "routes" => routes().len() == figure as usize,
            "stops" => {
                routes().iter().map(|route| route.as_array().unwrap().len()).sum::<usize>() == figure as usize
            }
            _ => panic!("{outcome} is no outcome"),
        };
        assert!(holds, "{case:?}: {run:#?}");
    }
}

#[test]
fn solve_first_says_what_it_understood() {
    let [stops, fleet] = ["stops", "fleet"].map(|name| fixture(&format!("tuesday/{name}.csv")));
    let run =
        Scratch::new().run(&["solve", &stops, "--fleet", &fleet, "--speed=40", "--iterations=0"]).exits(0);
    let expected = "\
Stops        20; 14 with a window, between 08:00 and 12:00; service takes 10 min to 20 min; 3 for certain vehicles
Depot        Main depot
Loads        kg: 2880 to deliver and 550 to pick up, up to 240 at a stop
Vehicles     Van: 3, each for 900 kg, 07:30–14:00, costs 40 + 0.45 a km + 24 an hour
             Cooled van: 1, each for 700 kg, 07:30–14:00, cooling, costs 55 + 0.6 a km + 24 an hour
Distances    straight lines between latitudes and longitudes, not roads
Travel times at 40 km/h
Not used     \"address\" and \"notes\"
";
    assert!(run.stderr.starts_with(expected), "{}", run.stderr);
}

#[test]
fn the_advice_in_a_message_can_be_followed() {
    let scratch = Scratch::new();
    scratch.write("a.csv", "Name;Lat;Lon;kg;pallets;Due\nYard;50.7;6.0;;;\nMill;50.8;6.1;1.200;2;600");
    let mut args = words("solve a.csv --iterations=0 --json");
    let steps = [
        ("--decimal comma", "--decimal=comma"),
        ("pass --speed", "--speed=40"),
        ("--unit \"Due\"=min", "--unit=Due=min"),
        ("--capacity \"kg\"=100", "--capacity=kg=2000"),
        ("\"pallets\" need a capacity", "--column=ignore=pallets"),
    ];
    for (advice, flag) in steps {
        scratch.run(&args).exits(2).says(advice);
        args.push(flag);
    }
    assert_eq!(scratch.run(&args).exits(0).json()["trips"][0]["load"], serde_json::json!([1200]));
}

#[test]
fn a_warning_and_a_failed_search_name_the_flag_that_helps() {
    let scratch = Scratch::new();
    scratch.write("a.csv", "name,x,y,kg,floor\nYard,0,0,0,0\nMill,3,4,3,5\nInn,4,3,3,1");
    let run = scratch.run(&words("solve a.csv --capacity 4 --vehicles 1 --iterations 0")).exits(1);
    run.says("say what it means with --column MEANING=HEADING").says("With --partial, as many stops");
}

#[test]
#[cfg(target_os = "linux")]
fn too_little_memory_is_an_error_that_names_the_need() {
    let scratch = Scratch::new();
    let rows = (1..150_000).map(|stop| format!("s{stop},{},{},1\n", stop % 997, stop % 1009));
    scratch.write("a.csv", format!("name,x,y,kg\ndepot,0,0,0\n{}", String::from_iter(rows)));
    let script = "ulimit -v 100000; exec \"$0\" solve a.csv --capacity 20 --iterations 0";
    let mut shell = Command::new("bash");
    shell.args(["-c", script, env!("CARGO_BIN_EXE_gls-host")]).current_dir(scratch.path(""));
    Run::from(shell.output().unwrap())
        .exits(2)
        .says("there is not enough memory: reading the sheet needs about");
}
