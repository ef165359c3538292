//! Puts the rules of a day together from the sheets and the flags.

use anyhow::{Result, bail, ensure};

use super::columns::{Sheet, is_dash, split_unit};
use super::fleet::{self, Terminus};
use super::loads::Load;
use super::meaning::Meaning;
use super::stops::Stops;
use super::times::{self, Clock};
use crate::formats::ReadOptions;
use crate::formats::error::{Parsed, quote, refuse};
use crate::formats::number::Quantity;
use crate::formats::remarks::{Remarks, names};
use crate::formats::roads::Roads;
use crate::formats::table::Heading;
use crate::instance::{DayRules, Description, StopRules, VehicleKind};

const MOST_SKILLS: usize = 64;

/// How time comes into the problem.
pub struct Timing {
    /// Whether times are seconds from midnight, and not bare numbers.
    pub is_real: bool,
    /// Whether the user asks for a timetable by giving travel times.
    pub is_day: bool,
}

impl Timing {
    pub fn of(
        sheets: &[&Sheet],
        roads: &Roads,
        is_day: bool,
        stops: &Stops,
        options: &ReadOptions,
    ) -> Result<Self> {
        let has_speed = options.day.speed.is_some();
        ensure!(
            !(has_speed && is_day),
            "--speed and a matrix of durations both give travel times: choose one"
        );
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
        let is_in_metres =
            roads.distances.as_ref().map_or(stops.on_globe, |distances| distances.unit.is_some());
        if let Some((sheet, column)) = first_time
            && !is_real
            && (has_units || is_in_metres && roads.durations.is_none())
        {
            bail!(
                "{}: the column {} needs travel times: pass --speed in km/h, or a matrix with --durations; or, {}",
                sheet.layout.table.name(),
                sheet.layout.mention(column),
                sheet.advice_to_ignore(column)
            );
        }
        Ok(Self { is_real, is_day })
    }
}

/// The rules, with the nodes in the sheet's order. `fleet` comes with each row's start and end.
#[expect(clippy::too_many_arguments, reason = "this is where all the parts meet")]
pub fn read(
    sheet: &Sheet,
    stops: &mut Stops,
    depots: &[usize],
    fleet: Option<(&Sheet, &[[Terminus; 2]])>,
    description: &Description,
    clock: &mut Clock,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<DayRules> {
    let table = sheet.layout.table;
    let has_capacity =
        options.capacity.is_some() || fleet.is_some_and(|(fleet, _)| fleet.column(Meaning::Load).is_some());
    if stops.loads.is_empty() && has_capacity {
        remarks.warn("there is no column of demands, so each stop counts as 1: if there is one, name it with --column load=HEADING");
        let (deliveries, pickups) = (vec![Some(1.0); stops.count()], vec![None; stops.count()]);
        stops.loads.push(Load { heading: Heading::new("load"), unit: None, deliveries, pickups });
    }
    let (rules, skill_names) = table.locate(stop_rules(sheet, stops, depots, clock, remarks))?;
    let given = table.locate(fleet::given_capacities(&stops.loads, options))?;
    let mut kinds = if let Some((fleet, termini)) = fleet {
        let metres = description.metres_per_unit();
        let context =
            fleet::Context { loads: &stops.loads, skills: &skill_names, depots: depots.len(), metres };
        fleet.layout.table.locate(fleet::read(fleet, termini, &context, clock, remarks))?
    } else {
        if let Some(column) = sheet.column(Meaning::Skills).filter(|_| !skill_names.is_empty()) {
            let (name, column, advice) =
                (table.name(), sheet.layout.mention(column), sheet.advice_to_ignore(column));
            bail!(
                "{name}: the column {column} asks for certain vehicles, which --fleet must list; or, {advice}"
            );
        }
        let missing = Vec::from_iter(
            stops
                .loads
                .iter()
                .zip(&given)
                .filter(|(_, given)| given.is_none())
                .map(|(load, _)| &load.heading.text[..]),
        );
        match missing[..] {
            [] => {}
            _ if stops.loads.len() == 1 => bail!(
                "{}: a spreadsheet needs --capacity, what one vehicle can carry, or --fleet",
                table.name()
            ),
            [first, ..] => bail!(
                "{}: the loads {} need a capacity each: pass --fleet, or flags such as --capacity {}=100",
                table.name(),
                names(missing.iter().copied()),
                quote(first)
            ),
        }
        (0..depots.len())
            .map(|depot| VehicleKind { start: Some(depot), end: Some(depot), ..VehicleKind::default() })
            .collect()
    };
    for (load, capacity) in given.into_iter().enumerate() {
        kinds.iter_mut().for_each(|kind| kind.capacity[load] = capacity.unwrap_or(kind.capacity[load]));
    }
    let unmet =
        skill_names.iter().zip(0..).filter(|&(_, bit)| kinds.iter().all(|kind| kind.skills & 1 << bit == 0));
    remarks.warn_of(unmet.map(|(skill, _)| quote(skill)), |list| {
        format!("stops ask for {list}, which no vehicle has")
    });
    let load_names = stops.loads.iter().map(Load::name).collect();
    let day = DayRules {
        depots: depots.len(),
        stops: rules,
        fleet: kinds,
        load_names,
        skill_names,
        ..DayRules::default()
    };
    let is_plain = fleet.is_none() && day.is_plain() && !options.makes_a_day();
    table.locate(check_demands(stops, depots, is_plain.then_some(day.fleet[0].capacity[0]), remarks))?;
    Ok(day)
}

fn stop_rules(
    sheet: &Sheet,
    stops: &Stops,
    depots: &[usize],
    clock: &mut Clock,
    remarks: &mut Remarks,
) -> Parsed<(Vec<StopRules>, Vec<String>)> {
    let notations = sheet.notations();
    let windows = clock.windows(sheet, &notations, remarks)?;
    let service_times = clock.durations(sheet, Meaning::Service, &notations, remarks)?;
    let (mut rules, mut known_skills, mut busy_depots) =
        (Vec::with_capacity(stops.count()), Vec::new(), Vec::new());
    let (has_skills, prizes) = (sheet.column(Meaning::Skills).is_some(), sheet.column(Meaning::Prize));
    for (stop, row) in sheet.layout.rows.iter().enumerate() {
        let mut rule = StopRules { window: windows[stop], ..StopRules::default() };
        if depots.binary_search(&stop).is_ok() {
            busy_depots.extend(service_times[stop].filter(|&time| time > 0.0).map(|_| stops.mention(stop)));
            rules.push(rule);
            continue;
        }
        for (kind, load) in stops.loads.iter().enumerate() {
            (rule.delivery[kind], rule.pickup[kind]) =
                (load.deliveries[stop].unwrap_or(0.0), load.pickups[stop].unwrap_or(0.0));
        }
        rule.service_time = service_times[stop].unwrap_or(0.0);
        if let Some(column) = prizes.filter(|&column| !is_dash(row.cell(column))) {
            rule.prize = Some(notations[column].read(&split_unit(&row.figure(column)).0, Quantity::Price)?);
        }
        let skills = if has_skills { sheet.list(row, Meaning::Skills) } else { Vec::new() };
        for skill in &skills {
            if !known_skills.contains(skill) {
                known_skills.push(skill.clone());
            }
            if known_skills.len() > MOST_SKILLS {
                refuse!(row.line, "the stops ask for more than the limit of {MOST_SKILLS} different skills");
            }
        }
        rule.skills = super::skill_bits(&known_skills, &skills);
        rules.push(rule);
    }
    remarks.warn_of(busy_depots, |list| {
        format!("a depot has no service time, so that of {list} is not used: begin the shift later instead")
    });
    let worthless = (0..rules.len()).filter(|&stop| rules[stop].prize == Some(0.0));
    remarks.warn_of(worthless.map(|stop| stops.mention(stop)), |list| {
        format!(
            "a prize of 0 lets the plan leave out {list} for nothing: empty the cell to make a stop required"
        )
    });
    Ok((rules, known_skills))
}

/// `capacity` is that of a plain problem, in which every stop has a demand that fits.
fn check_demands(
    stops: &Stops,
    depots: &[usize],
    capacity: Option<f64>,
    remarks: &mut Remarks,
) -> Parsed<()> {
    let customers = || (0..stops.count()).filter(|stop| depots.binary_search(stop).is_err());
    let mut without = customers().filter(|&stop| !stops.loads.is_empty() && stops.lacks_load(stop));
    let Some(capacity) = capacity else {
        remarks.warn_of(without.map(|stop| stops.mention(stop)), |list| {
            format!("there is no load for {list}: write 0 if that is so")
        });
        return Ok(());
    };
    if let Some(stop) = without.next() {
        let name = quote(&stops.stop_names()[stop]);
        refuse!(stops.lines[stop], "expected a demand for {name}, found nothing: write 0 if it has none");
    }
    if let Some(stop) = customers().find(|&stop| stops.first_load(stop) > capacity) {
        let (name, demand) = (quote(&stops.stop_names()[stop]), stops.first_load(stop));
        refuse!(stops.lines[stop], "{name} has demand {demand}, above the capacity of {capacity}");
    }
    Ok(())
}
