//! A planner's sheet of stops, with a fleet and road costs beside it or not.
//!
//! `choice` picks the sheets, `layout` finds their headers, `columns` and `rows` decide what everything means, and
//! the other modules read the cells. Whatever could change the plan is used, or named in a warning, or refused.

mod choice;
mod columns;
mod fleet;
mod layout;
mod loads;
mod places;
mod rows;
mod rules;
mod times;
mod travel;

use columns::Sheet;
use fleet::Terminus;
use layout::{Header, Layout, is_called};
use rows::Mark;
use times::Clock;

use super::meaning::Subject;
use super::stops;
use super::{Files, Heading, Meaning, ReadOptions, Remarks, Source, Stops};
use crate::memory;
use crate::messages::{Result, Unsettled, Warning, ensure, expected, printable, quote, refuse, some_of};
use crate::origin::OwnColumn;
use crate::problem::{MAX_CUSTOMERS, Problem, Travel, depots_first};

/// The memory that reading a sheet takes, for each of its bytes and each of its rows.
const MEMORY: [usize; 2] = [8, 650];

pub fn read(files: &Files, options: &ReadOptions, remarks: &mut Remarks) -> Result<Problem> {
    warn_of_guessed_encodings(files, remarks);
    let chosen = choice::choose(files, &options.sheet, remarks)?;
    let (mut sheet, fleet) = open(chosen.stops, chosen.fleet, options, remarks)?;
    let table = sheet.layout.table;

    let marks = table.locate(rows::marks(&sheet, remarks))?;
    let mut stops = table.locate(read_stops(&sheet, &marks, remarks))?;
    let mut termini = match &fleet {
        Some(fleet) => fleet.layout.table.locate(fleet::termini(fleet, &stops))?,
        None => Vec::new(),
    };
    let of_fleet = termini
        .as_flattened()
        .iter()
        .filter_map(|&it| if let Terminus::At(stop) = it { Some(stop) } else { None });
    let found = rows::find_depots(&stops, &marks, &options.sheet.depots, &Vec::from_iter(of_fleet), remarks);
    let rows::Depots { rows: mut depots, repeats } = table.locate(found)?;
    for terminus in termini.as_flattened_mut() {
        if let Terminus::At(stop) = terminus {
            *stop = depots.partition_point(|&depot| depot < *stop);
        }
    }
    let with_repeats = (!repeats.is_empty()).then(|| stops.clone());
    stops.remove(&repeats);
    stops::remove(&mut sheet.layout.rows, &repeats);
    depots.iter_mut().for_each(|depot| *depot -= repeats.partition_point(|&repeat| repeat < *depot));
    places::check(&stops, remarks);

    let (matrices, all) = ([chosen.distances, chosen.durations], with_repeats.as_ref().unwrap_or(&stops));
    let roads = travel::read_roads(matrices, &stops, (all, &repeats), options, remarks)?;
    let sheets = Vec::from_iter([&sheet].into_iter().chain(&fleet));
    let has_clock = rules::has_clock(&sheets, &roads, chosen.durations.is_some(), &stops, options)?;
    let needs = travel::Needs {
        metres: options.day.needs_metres() || fleet.as_ref().is_some_and(fleet::needs_metres),
        seconds: has_clock,
        has_matrix: chosen.distances.is_some(),
    };
    let (mut problem, durations) = travel::settle(roads, &sheet, &stops, &needs, options, remarks)?;

    let mut clock = Clock::new(has_clock, &sheets);
    let vehicles = fleet.as_ref().map(|fleet| (fleet, &termini[..]));
    problem.wants_timetable = fleet.is_some() || options.makes_a_day();
    rules::read(&sheet, &mut stops, &depots, vehicles, &mut problem, &mut clock, options, remarks)?;
    problem.wants_timetable |= chosen.durations.is_some();
    if let Some(durations) = durations.filter(|_| problem.wants_timetable && options.day.speed.is_none()) {
        problem.has_clock = durations.unit == Some(1.0);
        problem.profiles[0].travel = Travel::Matrix(durations.values.into());
        remarks.origin.durations_from = Some(durations.source);
    }
    problem.has_clock |= has_clock && problem.wants_timetable;
    if !stops.names.is_empty() || !stops.ids.is_empty() || depots != [0] {
        problem.stop_names = stops.stop_names();
    }
    let mut own = own_columns(&sheet, fleet.as_ref(), remarks);
    let mut labels = labels(&sheet, &stops, &problem.stop_names, &own, remarks);
    depots_first(&mut problem.stop_names, &depots);
    depots_first(&mut labels, &depots);
    depots_first(&mut stops.lines, &depots);
    own.iter_mut().for_each(|column| depots_first(&mut column.values, &depots));
    (remarks.origin.labels, remarks.origin.lines, remarks.origin.own_columns) = (labels, stops.lines, own);
    Ok(problem)
}

fn read_stops<'a>(sheet: &Sheet<'a>, marks: &[Mark], remarks: &mut Remarks) -> Result<Stops<'a>> {
    let (layout, notations) = (&sheet.layout, sheet.notations());
    ensure!(!layout.rows.is_empty(), layout.header_line, expected("stops below this header", "none"));
    let texts =
        |meaning| sheet.column(meaning).into_iter().flat_map(|column| layout.cells(column).map(printable));
    let (places, on_globe) = places::read(sheet, &notations)?;
    Ok(Stops {
        table: layout.table,
        lines: layout.rows.iter().map(|row| row.line).collect(),
        ids: texts(Meaning::Id).collect(),
        names: texts(Meaning::Name).collect(),
        places,
        on_globe,
        loads: loads::read_all(sheet, &notations, marks, remarks)?,
    })
}

fn warn_of_guessed_encodings(files: &Files, remarks: &mut Remarks) {
    for source in files.all() {
        if let Source::Text(text) = source
            && let Some(encoding) = text.guessed_encoding
        {
            let what = if source.name() == files.problem.name() { "the text" } else { &text.name };
            remarks.warn(Warning::GuessedEncoding { what: what.into(), encoding: encoding.name().into() });
        }
    }
}

/// The sheets of stops and of vehicles, with the meaning of every column settled.
fn open<'a>(
    stops: Header<'a>,
    fleet: Option<Header<'a>>,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<(Sheet<'a>, Option<Sheet<'a>>)> {
    let open = |header: Header<'a>, subject| {
        let (table, (bytes, rows)) = (header.table, header.table.size());
        memory::ensure_free(MEMORY[0] * bytes + MEMORY[1] * rows.min(MAX_CUSTOMERS), "reading the sheet")?;
        table
            .locate(Layout::read(header, &options.sheet))
            .map(|layout| Sheet::new(layout, subject, &options.sheet))
    };
    let (mut stops, mut fleet) =
        (open(stops, Subject::Stops)?, fleet.map(|it| open(it, Subject::Vehicles)).transpose()?);
    let sheets =
        || [(&stops, Subject::Stops)].into_iter().chain(fleet.iter().map(|fleet| (fleet, Subject::Vehicles)));
    let has =
        |sheet: &Sheet, name: &str| sheet.layout.headings.iter().any(|heading| is_called(heading, name));
    let is_known = |name: &str| sheets().any(|(sheet, _)| has(sheet, name));
    let headings =
        || some_of(sheets().flat_map(|(sheet, _)| &sheet.layout.headings).map(|it| quote(&it.text)), 30);
    for (meaning, name) in &options.sheet.columns {
        ensure!(is_known(name), Unsettled::NoSuchColumn { column: quote(name), headings: headings() });
        if !sheets().any(|(sheet, subject)| has(sheet, name) && meaning.suits(subject)) {
            refuse!(Unsettled::UnsuitedMeaning { column: quote(name), meaning: meaning.name() });
        }
    }
    for (name, _) in &options.sheet.units {
        let is_known = ["distances", "durations"].contains(&&name[..]) || is_known(name);
        ensure!(is_known, Unsettled::UnitOfNothing { what: quote(name), headings: headings() });
    }
    if let Some(fleet) = &mut fleet {
        fleet::match_loads(&mut stops, fleet);
        fleet::tell_shifts_from_depots(fleet);
        let table = fleet.layout.table;
        table.locate(fleet.settle(Subject::Vehicles))?;
        fleet.layout.rows.retain(|row| !rows::is_called_total(row));
    }
    stops.layout.table.locate(stops.settle(Subject::Stops))?;
    rows::drop_totals(&mut stops, remarks);
    Ok((stops, fleet))
}

/// The planner's own columns. It notes all those that are not used.
fn own_columns(sheet: &Sheet, fleet: Option<&Sheet>, remarks: &mut Remarks) -> Vec<OwnColumn> {
    let mut own = sheet.unused("", remarks);
    let mut unused = Vec::from_iter(own.iter().map(|&column| sheet.layout.mention(column)));
    if let Some(fleet) = fleet {
        let columns = fleet.unused(" in the fleet", remarks).into_iter();
        unused.extend(columns.map(|column| format!("{} of the fleet", fleet.layout.mention(column))));
    }
    own.extend(sheet.column(Meaning::Id).filter(|_| sheet.column(Meaning::Name).is_some()));
    own.sort_unstable();
    let own_column = |column: usize| OwnColumn {
        heading: Some(sheet.layout.headings[column].text.clone())
            .filter(|text| !text.is_empty())
            .unwrap_or_else(|| format!("column {}", column + 1)),
        values: sheet.layout.rows.iter().map(|row| row.value(column)).collect(),
    };
    remarks.origin.unused = unused;
    own.into_iter().map(own_column).collect()
}

/// Two orders for one customer are ordinary, but so is a row pasted twice.
fn labels(
    sheet: &Sheet,
    stops: &Stops,
    names: &[String],
    own: &[OwnColumn],
    remarks: &mut Remarks,
) -> Vec<String> {
    let address =
        own.iter().find(|column| Heading::new(&column.heading).has("address street adresse strasse straße"));
    let labels =
        stops.labels(names, |stop| address.map(|it| printable(&it.values[stop].text())).unwrap_or_default());
    let mut first_with = std::collections::HashMap::new();
    let rows = sheet.layout.rows.iter().enumerate().filter(|_| !labels.is_empty());
    let twins =
        rows.filter_map(|(stop, row)| Some((first_with.insert(Vec::from_iter(row.cells()), stop)?, stop)));
    let twins =
        twins.map(|(first, second)| format!("{} repeats {}", stops.mention(second), stops.locate(first)));
    remarks.warn_of(twins, Warning::RepeatedRows);
    labels
}
