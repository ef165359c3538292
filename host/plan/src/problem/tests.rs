use std::sync::Arc;

use crate::read::tests::{read, with_matrix};
use crate::*;

/// The depot is at place 2. Place 0 has a morning and an evening task, and the task at place 1 lies between them.
fn two_tasks_at_one_place(distances: Costs) -> Problem {
    let job = |place, window| Job { task: Task { place, window, service_time: 1.0 }, ..Job::delivering(1.0) };
    Problem {
        depots: vec![Depot { place: 2, window: ALWAYS }],
        jobs: vec![job(0, [0.0, 10.0]), job(0, [50.0, 60.0]), job(1, [20.0, 30.0])],
        vehicles: vec![Vehicle { count: Some(1), ..Vehicle::default() }],
        ..Problem::new(distances, vec![[0.0, 3.0], [4.0, 3.0], [0.0, 0.0]])
    }
}

#[test]
fn two_tasks_may_share_a_place() {
    let roads = [0, 4, 3, 4, 0, 5, 3, 5, 0];
    let matrices = [Matrix::Whole(Arc::new(roads.into())), Vec::from(roads.map(f64::from)).into()];
    for distances in matrices.map(Costs::Matrix).into_iter().chain([Costs::Formula(Formula::Euclidean)]) {
        let day = Instance::new("", two_tasks_at_one_place(distances)).unwrap();
        let solved = solve(&day, &Options::repeatable(100)).unwrap();
        assert_eq!((&solved.routes[..], solved.verdict.cost), (&[vec![1, 3, 2]][..], 3.0 + 4.0 + 4.0 + 3.0));
        for format in SolutionFormat::ALL.into_iter().filter(|&format| format != SolutionFormat::GeoJson) {
            assert!(!format.render(solved.plan(&day), &(), &()).unwrap().is_empty());
        }

        // Without windows, one visit serves both.
        let plain =
            day.edited(|problem| problem.jobs.iter_mut().for_each(|job| job.task.window = ALWAYS)).unwrap();
        assert!(plain.is_plain());
        assert_eq!(solve(&plain, &Options::repeatable(100)).unwrap().verdict.cost, 3.0 + 4.0 + 5.0);
        let copy = read(instance_text(&plain, None)).unwrap();
        assert_eq!(copy.problem().content_hash(), plain.problem().content_hash());
    }
}

#[test]
fn a_marker_is_a_missing_road_even_in_a_matrix_that_two_problems_share() {
    let roads = Matrix::from(vec![0.0, 4.0, 3.0, 1e12, 0.0, 5.0, 3.0, 5.0, 0.0]);
    let instance = Instance::new("", two_tasks_at_one_place(Costs::Matrix(roads.clone()))).unwrap();
    assert_eq!(instance.warnings, [Warning::MissingRoads { count: 1, marker: Some(1e12) }]);
    assert_eq!((instance.problem().distance(3, 1), roads.get(3)), (f64::INFINITY, 1e12));
}

#[test]
fn the_rule_that_makes_a_day_is_named() {
    let plain = Instance::from_points("", vec![[0.0; 2]; 3], vec![0, 1, 1], 2).unwrap();
    let rule = |edit: fn(&mut Problem)| plain.edited(edit).unwrap().problem().beyond_the_paper();
    assert_eq!(rule(|problem| problem.jobs[1].skills = 1), Some("skills"));
    assert_eq!(rule(|problem| problem.jobs[1].delivery[1] = 1.0), Some("several kinds of load"));
    assert_eq!(rule(|problem| problem.jobs[1].task.service_time = 1.0), Some("service times"));
    assert_eq!(rule(|problem| problem.limit_length(Some(9.0), 1.0)), None);
}

#[test]
fn a_problem_without_jobs_has_nothing_to_deliver() {
    let summary = Instance::from_points("", vec![[0.0; 2]], vec![0], 2).unwrap().summary();
    assert_eq!(summary[2], ("Loads", "load: 0 to deliver, up to 0 at a stop".to_owned()));
}

#[test]
fn a_problem_comes_back_from_json_as_it_was() {
    let fixture =
        |name: &str| std::fs::read(format!("{}/../../fixtures/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let mut contents =
        Vec::from(["days/two-depots.vrp", "formats/vroom.json", "formats/limits.vrp"].map(fixture));
    contents.push(with_matrix("", 2, "0 inf 1.5 0").into());
    for content in contents {
        let instance = read(content).unwrap();
        let json = serde_json::to_string(instance.problem()).unwrap();
        assert_eq!(serde_json::from_str::<Problem>(&json).unwrap(), *instance.problem(), "{json}");
    }
}

#[test]
fn a_problem_whose_parts_do_not_fit_is_refused() {
    let refusal = |edit: fn(&mut Problem)| {
        let mut problem = two_tasks_at_one_place(Costs::Formula(Formula::Euclidean));
        edit(&mut problem);
        Instance::new("", problem).unwrap_err().to_string()
    };
    assert!(refusal(|problem| problem.jobs[0].task.place = 3).contains("the places of the depots and jobs"));
    assert!(refusal(|problem| problem.cancelled = vec![0]).contains("the cancelled stops"));
    assert!(refusal(|problem| problem.skill_names = vec![String::new(); 65]).contains("names of the skills"));
    assert!(refusal(|problem| problem.numbered_vehicles = vec![1]).contains("the numbered vehicles"));
    let second_kind_has_no_number = |problem: &mut Problem| {
        problem.vehicles.push(Vehicle { count: Some(1), ..Vehicle::default() });
        problem.numbered_vehicles = vec![0];
    };
    assert!(refusal(second_kind_has_no_number).contains("the numbered vehicles"));
    assert_eq!(refusal(|problem| problem.profiles.clear()), "expected one profile, found 0");
    assert_eq!(refusal(|problem| problem.places.count = 4), "expected 4 places, found 3");
    assert_eq!(refusal(|problem| problem.depots.clear()), "there is no depot");
}
