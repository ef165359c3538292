//! The vehicles of a sheet of stops: a sheet of their own with a row for each kind, or else a capacity that the user gives.

use super::columns::{is_dash, split_unit};
use super::{Clock, Sheet, loads};
use crate::messages::{
    Result, SheetError, Unsettled, Warning, expected, names, printable, quote, refuse, too_many,
};
use crate::problem::{Loads, Vehicle};
use crate::read::meaning::LOAD_FILLERS;
use crate::read::meaning::Meaning::{self, *};
use crate::read::number;
use crate::read::stops::Load;
use crate::read::{
    Dimension, Heading, Measure, Notation, Quantity, ReadOptions, Remarks, Row, Stops, normalized,
};

/// What a vehicle's start or end says if it is at a stop.
const NO_DEPOT: [&str; 9] =
    ["none", "open", "any", "anywhere", "free", "first stop", "last stop", "no", "no return"];
const NO_LIMIT: [&str; 5] = ["any", "unlimited", "inf", "no limit", "∞"];

fn is_unlimited(cell: &str) -> bool {
    is_dash(cell) || NO_LIMIT.contains(&&normalized(cell)[..])
}

/// Columns that both sheets have and that mean nothing else are loads, whatever they are called.
pub fn match_loads(stops: &mut Sheet, fleet: &mut Sheet) {
    let may_be_load = |sheet: &Sheet, column: usize| {
        let is_amount = |cell: &str| is_unlimited(cell) || cell.starts_with(char::is_numeric);
        matches!(sheet.meanings[column], Load | Unknown | Count) && sheet.layout.cells(column).all(is_amount)
    };
    for capacity in Vec::from_iter((0..fleet.meanings.len()).filter(|&column| may_be_load(fleet, column))) {
        let heading = &fleet.layout.headings[capacity];
        let is_alike = |&column: &usize| {
            let other = &stops.layout.headings[column];
            let by_name = !heading.text.is_empty() && normalized(&other.text) == normalized(&heading.text);
            let by_words = fleet.meanings[capacity] != Count && !other.without(LOAD_FILLERS).is_empty();
            matches!(stops.meanings[column], Load | Unknown)
                && (by_name || by_words && loads::are_alike(other, heading))
        };
        if let Some(column) = (0..stops.meanings.len()).find(is_alike).filter(|_| !heading.has("count")) {
            stops.confirm_load(column);
            fleet.confirm_load(capacity);
        }
    }
}

/// "start" and "end" name depots or times.
pub fn tell_shifts_from_depots(fleet: &mut Sheet) {
    for (depot, time) in [(Start, Open), (End, Close)] {
        for column in fleet.having(depot) {
            let is_time = |cell: &str| {
                let is_clock = Measure::time_of_day(cell).is_some_and(|time| time.has_unit);
                cell.starts_with(char::is_numeric) && (is_clock || cell.contains(':'))
            };
            if fleet.layout.cells(column).any(is_time) {
                fleet.meanings[column] = time;
            }
        }
    }
}

/// Where a vehicle starts or ends.
#[derive(Clone, Copy, PartialEq)]
pub enum Terminus {
    NotGiven,
    AtStop,
    /// The index of a row of the stops.
    At(usize),
}

/// The start and the end of each kind of vehicle.
pub fn termini(fleet: &Sheet, stops: &Stops) -> Result<Vec<[Terminus; 2]>> {
    let mut known = std::collections::HashMap::new();
    let mut terminus = |row: &Row, meaning: Meaning| {
        let cells =
            [meaning, Depot].map(|meaning| fleet.column(meaning).map_or("", |column| row.cell(column)));
        let Some(name) = cells.into_iter().find(|cell| !is_dash(cell) || cell.eq_ignore_ascii_case("none"))
        else {
            return Ok(Terminus::NotGiven);
        };
        if !known.contains_key(name) {
            let found = match stops.find(name).map_err(|error| error.at(row.line))? {
                Some(stop) => Terminus::At(stop),
                None if NO_DEPOT.contains(&&normalized(name)[..]) => Terminus::AtStop,
                None if normalized(name) == "depot" => Terminus::NotGiven,
                None => refuse!(
                    row.line,
                    expected("the name or id of a depot among the stops, or \"none\"", quote(name))
                ),
            };
            known.insert(name.to_owned(), found);
        }
        Ok(known[name])
    };
    let most = gls_core::Day::MAX_VEHICLE_KINDS;
    match fleet.layout.rows.len() {
        0 => refuse!(fleet.layout.header_line, expected("vehicles below this header", "none")),
        rows if rows > most => refuse!(too_many("rows of vehicles, each of which may have a count", most)),
        _ => fleet.layout.rows.iter().map(|row| Ok([terminus(row, Start)?, terminus(row, End)?])).collect(),
    }
}

/// What the fleet's cells refer to.
pub struct Context<'c> {
    pub loads: &'c [Load],
    pub skills: &'c [String],
    pub depots: usize,
    /// The metres in a unit of distance, if that is known.
    pub metres: Option<f64>,
}

/// The columns that need the unit of distance.
pub fn needs_metres(fleet: &Sheet) -> bool {
    let says_unit = |column: usize| {
        let has_word = |cell: &str| !is_unlimited(cell) && cell.contains(char::is_alphabetic);
        fleet.layout.headings[column].unit(Dimension::Distance).is_some()
            || fleet.layout.cells(column).any(has_word)
    };
    [MaxDistance, CostPerDistance].into_iter().filter_map(|meaning| fleet.column(meaning)).any(says_unit)
}

/// `termini` must have the depots' own numbers by now.
pub fn read(
    fleet: &Sheet,
    termini: &[[Terminus; 2]],
    context: &Context,
    clock: &mut Clock,
    remarks: &mut Remarks,
) -> Result<Vec<Vehicle>> {
    let (layout, notations) = (&fleet.layout, fleet.notations());
    let capacities = capacities(fleet, &notations, context.loads, remarks)?;
    let shifts = clock.windows(fleet, &notations, remarks)?;
    let max_durations = clock.durations(fleet, MaxDuration, &notations, remarks)?;
    let cells = Cells { fleet, notations: &notations, context, is_real_time: clock.is_real };
    let rate_columns =
        [CostPerDistance, CostPerHour, CostPerDrivingHour].into_iter().filter_map(|it| fleet.column(it));
    let has_rates = rate_columns.clone().any(|column| !layout.cells(column).all(is_dash));
    let mut kinds = Vec::new();
    for (index, row) in layout.rows.iter().enumerate() {
        let name =
            fleet.column(Name).map(|column| printable(row.cell(column))).filter(|name| !name.is_empty());
        // A stop may ask for a vehicle by its name.
        let mut skills = fleet.list(row, Skills);
        skills.extend(name.as_deref().map(normalized));
        let rates = [
            cells.rate(row, CostPerDistance)?,
            cells.rate(row, CostPerDrivingHour)?,
            cells.rate(row, CostPerHour)?,
        ];
        if has_rates && rates == [None; 3] {
            refuse!(row.line, SheetError::NoRates);
        }
        let kind = Vehicle {
            name,
            count: cells.whole(row, Count)?,
            capacity: capacities[index],
            shift: shifts[index],
            max_duration: max_durations[index].unwrap_or(f64::INFINITY),
            max_distance: cells.max_distance(row)?.unwrap_or(f64::INFINITY),
            max_stops: cells.whole(row, MaxStops)?,
            skills: skill_bits(context.skills, &skills),
            fixed_cost: cells.amount(row, FixedCost)?.map_or(0.0, |(cost, _)| cost),
            cost_per_distance: rates[0].unwrap_or(if has_rates { 0.0 } else { 1.0 }),
            cost_per_travel_time: rates[1].unwrap_or(0.0),
            cost_per_duration: rates[2].unwrap_or(0.0),
            ..Vehicle::default()
        };
        kinds.extend(at_depots(kind, termini[index], context.depots, row.line)?);
    }
    for column in rate_columns.filter(|&column| !layout.cells(column).all(is_dash)) {
        let rows = layout.rows.iter().filter(|row| is_dash(row.cell(column)));
        remarks.warn_of(rows.map(|row| layout.table.mention(row.line)), |list| Warning::EmptyRates {
            column: layout.mention(column),
            list,
        });
    }
    let looks_single =
        |kind: &Vehicle| kind.name.as_ref().is_some_and(|name| name.ends_with(char::is_numeric));
    let lists_drivers =
        layout.headings.iter().any(|heading| heading.has("driver plate registration kennzeichen id"));
    if fleet.column(Count).is_none() && (lists_drivers || kinds.iter().any(looks_single)) {
        remarks.warn(Warning::NoCount);
    }
    if !has_rates && context.metres.is_some() && kinds.iter().any(|kind| kind.fixed_cost > 0.0) {
        let unit = Dimension::Distance.unit_name(context.metres.unwrap_or(1.0)).to_owned();
        remarks.warn(Warning::NoCostPerKm { unit });
    }
    Ok(kinds)
}

/// A kind that names no depot stands at each, if there are any number of it.
fn at_depots(kind: Vehicle, [start, end]: [Terminus; 2], depots: usize, line: usize) -> Result<Vec<Vehicle>> {
    let named =
        [start, end].into_iter().find_map(|it| if let Terminus::At(depot) = it { Some(depot) } else { None });
    let needs_home = named.is_none() && [start, end].contains(&Terminus::NotGiven);
    if needs_home && depots > 1 && kind.count.is_some() {
        refuse!(line, SheetError::NoHome { depots });
    }
    let homes = if needs_home { 0..depots } else { named.unwrap_or(0)..named.unwrap_or(0) + 1 };
    let at = |home: usize| {
        let [start, end] = [start, end].map(|terminus| match terminus {
            Terminus::NotGiven => Some(home),
            Terminus::AtStop => None,
            Terminus::At(depot) => Some(depot),
        });
        Vehicle { start, end, ..kind.clone() }
    };
    Ok(homes.map(at).collect())
}

fn capacities(
    fleet: &Sheet,
    notations: &[Notation],
    loads: &[Load],
    remarks: &mut Remarks,
) -> Result<Vec<Loads>> {
    let layout = &fleet.layout;
    let mut capacities = vec![Vehicle::default().capacity; layout.rows.len()];
    let (mut is_limited, mut spare) = (vec![false; loads.len()], Vec::new());
    for column in fleet.having(Load) {
        let Some(load) = loads::find(loads, &layout.headings[column]) else {
            spare.push(column);
            continue;
        };
        if std::mem::replace(&mut is_limited[load], true) {
            let (load, column) = (quote(&loads[load].heading.text), layout.mention(column));
            refuse!(layout.header_line, Unsettled::TwoCapacities { load, column });
        }
        let unit = &mut loads[load].unit.clone();
        let amounts = loads::amounts(fleet, column, notations[column], unit, is_unlimited, remarks)?;
        capacities
            .iter_mut()
            .zip(amounts)
            .for_each(|(all, amount)| all[load] = amount.unwrap_or(f64::INFINITY));
    }
    let has_amounts =
        |load: &Load| load.deliveries.iter().chain(&load.pickups).flatten().any(|&amount| amount > 0.0);
    let unlimited =
        loads.iter().zip(is_limited).filter(|&(load, is_limited)| !is_limited && has_amounts(load));
    let unlimited = names(unlimited.map(|(load, _)| &load.heading.text[..]));
    let spare = names(spare.into_iter().map(|column| &layout.headings[column].text[..]));
    match (unlimited.is_empty(), spare.is_empty()) {
        (true, true) => {}
        (true, _) => remarks.warn(Warning::SpareCapacities { list: spare }),
        (_, true) => remarks.warn(Warning::UnlimitedLoads { list: unlimited }),
        _ => refuse!(layout.header_line, Unsettled::LoadsDiffer { of_stops: unlimited, of_fleet: spare }),
    }
    Ok(capacities)
}

struct Cells<'c> {
    fleet: &'c Sheet<'c>,
    notations: &'c [Notation],
    context: &'c Context<'c>,
    is_real_time: bool,
}

impl Cells<'_> {
    /// The number in a cell, and the heading or the word that may hold its unit.
    fn amount(&self, row: &Row, meaning: Meaning) -> Result<Option<(f64, Heading)>> {
        let is_empty = if meaning == MaxDistance { is_unlimited } else { is_dash };
        let Some(column) = self.fleet.column(meaning).filter(|&column| !is_empty(row.cell(column))) else {
            return Ok(None);
        };
        let cell = row.figure(column);
        let (number, word) = split_unit(&cell);
        let quantity = if meaning == MaxDistance { Quantity::Length } else { Quantity::Price };
        let mut heading = self.fleet.layout.headings[column].clone();
        if meaning == MaxDistance && !word.is_empty() {
            heading.given_unit = Some(word.to_owned());
        }
        Ok(Some((self.notations[column].read(&number, quantity)?, heading)))
    }

    fn whole(&self, row: &Row, meaning: Meaning) -> Result<Option<u32>> {
        let Some(cell) = self.fleet.column(meaning).map(|column| row.figure(column)) else { return Ok(None) };
        let what = if meaning == Count { "a number of vehicles" } else { "a number of stops" };
        let whole =
            (!is_unlimited(&cell.text)).then(|| number::whole(&cell.text, what, row.line)).transpose()?;
        Ok(whole.map(|whole| u32::try_from(whole).unwrap_or(u32::MAX)))
    }

    /// How many of the instance's units of distance are in the heading's.
    fn distance_unit(&self, heading: &Heading, line: usize) -> Result<f64> {
        match (heading.unit(Dimension::Distance), self.context.metres) {
            (Some(unit), Some(metres)) => Ok(unit / metres),
            (None, None) if heading.given_unit.is_none() => Ok(1.0),
            _ => refuse!(line, Unsettled::BareDistances { column: quote(&heading.text) }),
        }
    }

    fn max_distance(&self, row: &Row) -> Result<Option<f64>> {
        let amount = self.amount(row, MaxDistance)?;
        amount.map(|(limit, heading)| Ok(limit * self.distance_unit(&heading, row.line)?)).transpose()
    }

    /// A cost for one of the instance's units of distance or time.
    fn rate(&self, row: &Row, meaning: Meaning) -> Result<Option<f64>> {
        let Some((rate, heading)) = self.amount(row, meaning)? else { return Ok(None) };
        Ok(Some(match meaning {
            CostPerDistance => rate / self.distance_unit(&heading, row.line)?,
            _ if self.is_real_time => rate / heading.unit(Dimension::Time).unwrap_or(3600.0),
            _ => rate,
        }))
    }
}

/// Whether the fleet pays by the hour or the minute, and so needs real travel times.
pub fn pays_by_the_clock(fleet: &Sheet) -> bool {
    let columns = [CostPerHour, CostPerDrivingHour].into_iter().filter_map(|meaning| fleet.column(meaning));
    columns.into_iter().any(|column| {
        let heading = &fleet.layout.headings[column];
        !heading.has("time duration") || heading.unit(Dimension::Time).is_some()
    })
}

/// The capacity that the user gives for each load, if any.
pub fn given_capacities(loads: &[Load], options: &ReadOptions) -> Result<Vec<Option<f64>>> {
    let mut capacities = vec![None; loads.len()];
    let all = || loads::headings(loads);
    match options.capacity {
        Some(_) if loads.len() > 1 => refuse!(Unsettled::OneCapacity { loads: all() }),
        capacity => capacities.fill(capacity),
    }
    for (name, capacity) in &options.sheet.capacities {
        let by_heading = loads.iter().position(|load| super::layout::is_called(&load.heading, name));
        let Some(load) = by_heading.or_else(|| loads::find(loads, &Heading::new(name))) else {
            refuse!(Unsettled::NoSuchLoad { load: quote(name), loads: all() });
        };
        let ratio = loads::unit_of(&Heading::new(name))
            .zip(loads[load].unit)
            .map_or(1.0, |(given, own)| given.1 / own.1);
        capacities[load] = Some(capacity * ratio);
    }
    Ok(capacities)
}

/// One bit for each of the names that is among the known skills.
pub fn skill_bits(known: &[String], names: &[String]) -> u64 {
    known.iter().zip(0..).filter(|(skill, _)| names.contains(skill)).fold(0, |bits, (_, bit)| bits | 1 << bit)
}
