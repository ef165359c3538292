//! Puts the rules of a day together from the sheets and the flags.

use super::columns::{is_dash, split_unit};
use super::fleet;
use super::times;
use super::{Clock, Sheet, Terminus, loads};
use crate::messages::{Result, SheetError, Unsettled, Warning, ensure, names, quote, refuse, too_many};
use crate::problem::{Job, Problem, Task, Vehicle};
use crate::read::roads::Roads;
use crate::read::stops::Load;
use crate::read::{Heading, Meaning, Quantity, ReadOptions, Remarks, Stops};

const MOST_SKILLS: usize = 64;

/// Whether times are seconds from midnight, and not bare numbers. With `is_day`, the user has given travel times.
pub fn has_clock(
    sheets: &[&Sheet],
    roads: &Roads,
    is_day: bool,
    stops: &Stops,
    options: &ReadOptions,
) -> Result<bool> {
    let has_speed = options.day.speed.is_some();
    ensure!(!(has_speed && is_day), Unsettled::SpeedBesideMatrix);
    let first_time = sheets.iter().find_map(|sheet| {
        let is_timed = |meaning: Meaning| {
            meaning.is_time() || matches!(meaning, Meaning::CostPerHour | Meaning::CostPerDrivingHour)
        };
        Some((sheet, sheet.meanings.iter().position(|&meaning| is_timed(meaning))?))
    });
    let has_units = sheets.iter().any(|sheet| times::has_units(sheet) || fleet::pays_by_the_clock(sheet));
    let is_real = match &roads.durations {
        Some(durations) if !has_speed => {
            let is_wanted = is_day || first_time.is_some() || options.makes_a_day();
            let has_bare_times = first_time.is_some() || options.day.has_times();
            let is_known = durations.unit.is_some() || stops.on_globe && !has_bare_times;
            has_units || options.day.has_units_of_time() || is_wanted && is_known
        }
        _ => has_speed,
    };
    // Bare numbers are in the unit of the distances, as in benchmark files, but metres are no time.
    let is_in_metres = roads.distances.as_ref().map_or(stops.on_globe, |distances| distances.unit.is_some());
    if let Some((sheet, column)) = first_time
        && !is_real
        && (has_units || is_in_metres && roads.durations.is_none())
    {
        let column = sheet.layout.mention(column);
        refuse!(in sheet.layout.table.name(), Unsettled::ColumnNeedsTravelTimes { column });
    }
    Ok(is_real)
}

/// Gives the problem its depots, jobs and vehicles. `fleet` comes with each row's start and end.
#[expect(clippy::too_many_arguments, reason = "this is where all the parts meet")]
pub fn read(
    sheet: &Sheet,
    stops: &mut Stops,
    depots: &[usize],
    fleet: Option<(&Sheet, &[[Terminus; 2]])>,
    problem: &mut Problem,
    clock: &mut Clock,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<()> {
    let table = sheet.layout.table;
    let has_capacity =
        options.capacity.is_some() || fleet.is_some_and(|(fleet, _)| fleet.column(Meaning::Load).is_some());
    if stops.loads.is_empty() && has_capacity {
        remarks.warn(Warning::NoDemands);
        let (deliveries, pickups) = (vec![Some(1.0); stops.count()], vec![None; stops.count()]);
        stops.loads.push(Load { heading: Heading::new("load"), unit: None, deliveries, pickups });
    }
    let (rules, skill_names) = table.locate(stop_rules(sheet, stops, depots, clock, remarks))?;
    let given = table.locate(fleet::given_capacities(&stops.loads, options))?;
    let mut kinds = if let Some((fleet, termini)) = fleet {
        let metres = problem.metres_per_unit();
        let context =
            fleet::Context { loads: &stops.loads, skills: &skill_names, depots: depots.len(), metres };
        fleet.layout.table.locate(fleet::read(fleet, termini, &context, clock, remarks))?
    } else {
        if let Some(column) = sheet.column(Meaning::Skills).filter(|_| !skill_names.is_empty()) {
            refuse!(in table.name(), Unsettled::SkillsNeedFleet { column: sheet.layout.mention(column) });
        }
        let missing = stops.loads.iter().zip(&given).filter(|(_, given)| given.is_none());
        let loads = names(missing.map(|(load, _)| &load.heading.text[..]));
        let cause =
            |loads| if given.len() == 1 { Unsettled::NoCapacity } else { Unsettled::NoCapacities { loads } };
        ensure!(loads.is_empty(), in table.name(), cause(loads));
        (0..depots.len())
            .map(|depot| Vehicle { start: Some(depot), end: Some(depot), ..Vehicle::default() })
            .collect()
    };
    for (load, capacity) in given.into_iter().enumerate() {
        kinds.iter_mut().for_each(|kind| kind.capacity[load] = capacity.unwrap_or(kind.capacity[load]));
    }
    let unmet =
        skill_names.iter().zip(0..).filter(|&(_, bit)| kinds.iter().all(|kind| kind.skills & 1 << bit == 0));
    remarks.warn_of(unmet.map(|(skill, _)| quote(skill)), Warning::UnmetSkills);
    problem.load_names = stops.loads.iter().map(loads::name).collect();
    (problem.vehicles, problem.skill_names) = (kinds, skill_names);
    problem.set_rows(rules, depots)?;
    // A sheet's service times always ask for a timetable, even if they are all alike.
    problem.wants_timetable |= problem.has_times() || problem.beyond_the_paper().is_some();
    let capacity = (!problem.wants_timetable).then(|| problem.capacity());
    table.locate(check_demands(stops, depots, capacity, remarks))
}

fn stop_rules(
    sheet: &Sheet,
    stops: &Stops,
    depots: &[usize],
    clock: &mut Clock,
    remarks: &mut Remarks,
) -> Result<(Vec<Job>, Vec<String>)> {
    let notations = sheet.notations();
    let windows = clock.windows(sheet, &notations, remarks)?;
    let service_times = clock.durations(sheet, Meaning::Service, &notations, remarks)?;
    let (mut rules, mut known_skills, mut busy_depots) =
        (Vec::with_capacity(stops.count()), Vec::new(), Vec::new());
    let (has_skills, prizes) = (sheet.column(Meaning::Skills).is_some(), sheet.column(Meaning::Prize));
    for (stop, row) in sheet.layout.rows.iter().enumerate() {
        let mut rule = Job { task: Task { window: windows[stop], ..Task::default() }, ..Job::default() };
        if depots.binary_search(&stop).is_ok() {
            busy_depots.extend(service_times[stop].filter(|&time| time > 0.0).map(|_| stops.mention(stop)));
            rules.push(rule);
            continue;
        }
        for (kind, load) in stops.loads.iter().enumerate() {
            (rule.delivery[kind], rule.pickup[kind]) =
                (load.deliveries[stop].unwrap_or(0.0), load.pickups[stop].unwrap_or(0.0));
        }
        rule.task.service_time = service_times[stop].unwrap_or(0.0);
        if let Some(column) = prizes.filter(|&column| !is_dash(row.cell(column))) {
            rule.prize = Some(notations[column].read(&split_unit(&row.figure(column)).0, Quantity::Price)?);
        }
        let skills = if has_skills { sheet.list(row, Meaning::Skills) } else { Vec::new() };
        for skill in &skills {
            if !known_skills.contains(skill) {
                known_skills.push(skill.clone());
            }
            ensure!(known_skills.len() <= MOST_SKILLS, row.line, too_many("different skills", MOST_SKILLS));
        }
        rule.skills = fleet::skill_bits(&known_skills, &skills);
        rules.push(rule);
    }
    remarks.warn_of(busy_depots, Warning::DepotService);
    let worthless = (0..rules.len()).filter(|&stop| rules[stop].prize == Some(0.0));
    remarks.warn_of(worthless.map(|stop| stops.mention(stop)), Warning::PrizeOfZero);
    Ok((rules, known_skills))
}

/// `capacity` is that of a plain problem, in which every stop has a demand that fits.
fn check_demands(
    stops: &Stops,
    depots: &[usize],
    capacity: Option<f64>,
    remarks: &mut Remarks,
) -> Result<()> {
    let customers = || (0..stops.count()).filter(|stop| depots.binary_search(stop).is_err());
    let mut without = customers().filter(|&stop| !stops.loads.is_empty() && stops.lacks_load(stop));
    let Some(capacity) = capacity else {
        remarks.warn_of(without.map(|stop| stops.mention(stop)), Warning::NoLoad);
        return Ok(());
    };
    if let Some(stop) = without.next() {
        let name = quote(&stops.stop_names()[stop]);
        refuse!(stops.lines[stop], SheetError::NoDemand { name });
    }
    if let Some(stop) = customers().find(|&stop| stops.first_load(stop) > capacity) {
        let (name, demand) = (quote(&stops.stop_names()[stop]), stops.first_load(stop));
        refuse!(stops.lines[stop], SheetError::AboveCapacity { name, demand, capacity });
    }
    Ok(())
}
