use serde_json::{Value, json};

use super::*;
use crate::{Options, SolutionFormat, solve};

/// Job 2 is near and job 3 is far, and the van has room for either.
fn problem() -> Value {
    json!({
        "vehicles": [{ "id": 7, "start_index": 0, "end_index": 0, "capacity": [4] }],
        "jobs": [{ "id": 2, "location_index": 1, "delivery": [3] }, { "id": 3, "location_index": 2, "amount": [2] }],
        "matrix": [[0, 10, 500], [10, 0, 500], [500, 500, 0]],
    })
}

fn changed(changes: &[(&str, &str, Value)]) -> Result<Instance> {
    let mut problem = problem();
    for (object, key, value) in changes {
        problem.pointer_mut(object).unwrap()[key] = value.clone();
    }
    read(problem.to_string())
}

fn plan(instance: &Instance) -> Value {
    let solved = solve(instance, &Options::repeatable(200)).unwrap();
    serde_json::from_slice(&SolutionFormat::Vroom.render(solved.plan(instance), &(), &()).unwrap()).unwrap()
}

#[test]
fn priorities_count_before_jobs_and_jobs_before_cost() {
    let outcome = |changes: &[(&str, &str, Value)]| {
        let summary = &plan(&quiet(changed(changes)))["summary"];
        ["priority", "unassigned", "cost"].map(|key| summary[key].as_u64().unwrap())
    };
    assert_eq!(outcome(&[]), [0, 1, 20]);
    assert_eq!(outcome(&[("/vehicles/0", "capacity", json!([5]))]), [0, 0, 1010]);
    assert_eq!(outcome(&[("/jobs/1", "priority", json!(1))]), [1, 1, 1000]);
    assert_eq!(
        outcome(&[("/jobs/1", "priority", json!(1)), ("/vehicles/0", "max_travel_time", json!(999))]),
        [0, 1, 20]
    );
}

#[test]
fn a_setup_is_saved_between_jobs_at_one_place() {
    let changes = [
        ("/vehicles/0", "capacity", json!([5])),
        ("/jobs/1", "location_index", json!(1)),
        ("/jobs/0", "setup", json!(60)),
        ("/jobs/1", "setup", json!(60)),
    ];
    let instance = changed(&changes).unwrap();
    assert_warns(&instance, "the setup of job 2 and 3");
    let route = &plan(&instance)["routes"][0];
    assert_eq!([&route["vehicle"], &route["setup"], &route["steps"][3]["arrival"]], [7, 60, 80]);
}

#[test]
fn what_is_not_modelled_is_refused_by_name() {
    let second =
        json!([problem()["vehicles"][0], { "id": 8, "profile": "bike", "start_index": 0, "capacity": [4] }]);
    let cases = [
        ("", "shipments", json!([{}]), "shipments"),
        ("", "vehicles", second, "more than one matrix profile"),
        ("", "matrix", json!([[0, 1], [1, 0]]), "the index 2, but the matrix of durations has 2 rows"),
        ("", "matrix", Value::Null, "needs its coordinates"),
        ("/vehicles/0", "breaks", json!([{ "id": 1 }]), "breaks are not supported"),
        ("/vehicles/0", "costs", json!({ "per_km": 5 }), "need a matrix of distances"),
        ("/vehicles/0", "costs", json!({ "per_task_hour": 5 }), "per_task_hour"),
        ("/jobs/0", "time_windows", json!([[0, 9], [20, 30]]), "job 2: several windows"),
        ("/jobs/0", "delivery", json!([1, 1]), "job 2: expected 1 amounts"),
        ("/jobs/0", "id", json!(3), "two jobs have the id 3"),
        ("/jobs/0", "priority", json!(101), "from 0 to 100"),
    ];
    cases.into_iter().for_each(|(object, key, value, expected)| {
        assert_refused(changed(&[(object, key, value)]), expected)
    });
    assert_warns(
        &changed(&[("/jobs/0", "time_window", json!([0, 9]))]).unwrap(),
        "keys not used: \"time_window\"",
    );
}

#[test]
fn coordinates_alone_need_a_speed() {
    let problem = json!({ "vehicles": [{ "id": 1, "start": [7.0, 51.0] }], "jobs": [{ "id": 1, "location": [7.0, 51.1] }] });
    assert_refused(read(problem.to_string()), "pass Speed");
    let day = crate::DayOptions { speed: Some(36.0), ..Default::default() };
    let plan = plan(&quiet(read_with(problem.to_string(), &ReadOptions { day, ..ReadOptions::default() })));
    assert_eq!([&plan["summary"]["distance"], &plan["summary"]["cost"]], [11_120, 1112]);
    assert_eq!(plan["routes"][0]["steps"][2]["location"], json!([7.0, 51.1]));
}
