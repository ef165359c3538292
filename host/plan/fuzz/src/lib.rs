//! What must hold of anything that the readers accept.

use gls_plan::{
    DayOptions, Files, Instance, Options, Plan, ReadOptions, Rounding, SolutionFormat, Source, check,
    instance_text, parse_instance, parse_solution, solve,
};

pub fn text(bytes: &[u8]) -> Option<Source> {
    Source::decode("input".to_owned(), bytes.to_vec(), None).ok()
}

/// Reads a problem with its matrix, its durations and its fleet, as far as there are any, and examines it.
pub fn read<'d>(mut files: impl Iterator<Item = &'d [u8]>, options: &ReadOptions) {
    let [Some(problem), matrix, durations, fleet] = std::array::from_fn(|_| files.next().and_then(text))
    else {
        return;
    };
    if let Ok(instance) = parse_instance(&Files { problem, matrix, durations, fleet }, options) {
        assert!(!instance.summary().is_empty());
        examine(&instance);
    }
}

/// Adds a capacity and a speed, to some inputs each.
pub fn planner_options(data: &[u8]) -> ReadOptions {
    let day = DayOptions { speed: (data.len() % 7 > 2).then_some(40.0), ..DayOptions::default() };
    ReadOptions { capacity: (data.len() % 5 > 1).then_some(40.5), day, ..options(data) }
}

/// Options that vary with the input's length, so that ordinary files serve as seeds.
pub fn options(data: &[u8]) -> ReadOptions {
    let rounding = [None, Some(Rounding::Nearest), Some(Rounding::None)][data.len() % 3];
    ReadOptions { rounding, ..ReadOptions::default() }
}

/// A partial plan always exists, and must keep the file's own numbers.
fn examine_day(instance: &Instance) {
    let partial =
        instance.edited(|problem| problem.objective.is_partial = true).expect("it was valid before");
    let solved = solve(&partial, &Options::repeatable(20)).expect("leaving all stops out is a plan");
    let written = text(&SolutionFormat::Sol.render(solved.plan(&partial), &(), &()).expect("it suits"))
        .expect("we write text");
    for format in formats(instance) {
        format.render(solved.plan(&partial), &(), &()).expect("the format suits the instance");
    }
    let routes = parse_solution(&written, &partial).expect("we read what we write").routes;
    assert_eq!(check(&partial, &routes).cost, solved.verdict.cost);
}

pub fn examine(instance: &Instance) {
    if !instance.is_plain() {
        return examine_day(instance);
    }
    let copy = text(instance_text(instance, None).as_bytes()).expect("we write text");
    let copy = parse_instance(&copy.into(), &ReadOptions { keeps_markers: true, ..ReadOptions::default() })
        .expect("we read what we write");
    assert_eq!(copy.problem().content_hash(), instance.problem().content_hash());

    // Routes filled to the search's own limits must keep the real ones.
    let mut routes: Vec<Vec<u32>> = Vec::new();
    let mut all_fit = true;
    for customer in 1..=instance.customers() as u32 {
        match routes.last_mut() {
            Some(route) if fits(instance, &[&route[..], &[customer]].concat()) => route.push(customer),
            _ => {
                all_fit &= fits(instance, &[customer]);
                routes.push(vec![customer]);
            }
        }
    }
    let mut free_fleet = instance.clone();
    free_fleet.free_the_fleet();
    let verdict = check(&free_fleet, &routes);
    assert!(!all_fit || verdict.lacks_only_roads(), "{verdict:?}");
    if verdict.is_feasible() {
        write_and_read_back(Plan { instance, routes: &routes, verdict: &verdict });
    }
}

fn fits(instance: &Instance, route: &[u32]) -> bool {
    let problem = instance.plain();
    let load: u64 = route.iter().map(|&customer| u64::from(problem.demands()[customer as usize])).sum();
    let cost: u64 =
        [&[0], route, &[0]].concat().windows(2).map(|arc| u64::from(problem.cost(arc[0], arc[1]))).sum();
    load <= problem.capacity().into()
        && problem
            .length_limit()
            .is_none_or(|rule| cost + u64::from(rule.service_time) * route.len() as u64 <= rule.limit)
}

fn write_and_read_back(plan: Plan) {
    for format in formats(plan.instance) {
        let written = format.render(plan, &(), &()).expect("the format suits the instance");
        if matches!(format, SolutionFormat::Sol | SolutionFormat::Json) {
            let written = text(&written).expect("we write text");
            let solution = parse_solution(&written, plan.instance).expect("we read what we write");
            assert_eq!(solution.routes, plan.routes);
            assert!(
                solution.stated_cost.is_some_and(|stated| stated.agrees_with(plan.verdict.cost)),
                "{written:?}"
            );
        }
    }
}

/// A workbook takes longer to write than all else together, so few instances get one.
fn formats(instance: &Instance) -> impl Iterator<Item = SolutionFormat> {
    let is_slow = |format: SolutionFormat| format == SolutionFormat::Workbook && instance.customers() != 4;
    SolutionFormat::ALL
        .into_iter()
        .filter(move |&format| !is_slow(format) && format.ensure_suits(instance).is_ok())
}
