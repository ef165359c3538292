//! Decides where a sheet's distances and travel times come from, and in which units they are.

use super::Sheet;
use super::choice::Matrix;
use super::places::look_like_degrees;
use crate::messages::{
    Error, Result, SheetError, Unsettled, Warning, ensure, expected, refuse, tidy, too_many,
};
use crate::problem::{CostUnit, Costs, Formula, MAX_MATRIX_CUSTOMERS, Problem, Rounding};
use crate::read::roads::{self, Entries, Roads};
use crate::read::{Dimension, Meaning, ReadOptions, Remarks, Stops};

/// What the matrices hold for the stops. A matrix without labels may also have entries for `repeats`, the rows of
/// `all` that are no longer among `stops`.
pub fn read_roads(
    [distances, durations]: [Option<Matrix>; 2],
    stops: &Stops,
    (all, repeats): (&Stops, &[usize]),
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Roads> {
    let mut read = |matrix: Matrix, dimension: Dimension| {
        let limit = MAX_MATRIX_CUSTOMERS;
        ensure!(stops.count() <= limit + 1, in matrix.name(), too_many("customers for a matrix", limit));
        let mut read = |stops: &Stops| {
            let mut own = Remarks::default();
            let roads = match matrix {
                Matrix::Table(table) => roads::read_table(table, dimension, stops, options, &mut own),
                Matrix::Numbers(name, numbers) => roads::of_numbers(name, numbers, dimension, stops),
                Matrix::Json(text) => roads::read_json(text, dimension, stops, options, &mut own),
            }?;
            remarks.warnings.append(&mut own.warnings);
            remarks.origin.notes.append(&mut own.origin.notes);
            Ok(roads)
        };
        read(stops).or_else(|error: Error| {
            let mut roads = if repeats.is_empty() { None } else { read(all).ok() }.ok_or(error)?;
            for entries in [&mut roads.distances, &mut roads.durations].into_iter().flatten() {
                let is_kept = |stop: usize| repeats.binary_search(&stop).is_err();
                let mut cells = (0..).map(|cell| is_kept(cell / all.count()) && is_kept(cell % all.count()));
                entries.values.retain(|_| cells.next() == Some(true));
            }
            Ok::<_, Error>(roads)
        })
    };
    let mut roads =
        distances.map(|matrix| read(matrix, Dimension::Distance)).transpose()?.unwrap_or_default();
    if let Some(matrix) = durations {
        let Roads { distances, durations: Some(durations) } = read(matrix, Dimension::Time)? else {
            refuse!(in matrix.name(), expected("travel times", "only distances"));
        };
        // One bare matrix may be given for both.
        roads = Roads { distances: roads.distances.or(distances), durations: Some(durations) };
    }
    for (entries, name, dimension) in [
        (&mut roads.distances, "distances", Dimension::Distance),
        (&mut roads.durations, "durations", Dimension::Time),
    ] {
        let Some(entries) = entries else { continue };
        entries.unit = options.sheet.unit_of(name, dimension)?.or(entries.unit);
        roads::check(entries, dimension, stops, options.keeps_markers, remarks);
    }
    Ok(roads)
}

/// What the rest of the sheet asks of distances and times.
pub struct Needs {
    pub metres: bool,
    pub seconds: bool,
    /// Whether a file or a sheet of distances was given.
    pub has_matrix: bool,
}

/// A problem with only its places and distances, and the travel times, which are in seconds if those are needed.
pub fn settle(
    Roads { distances, mut durations }: Roads,
    sheet: &Sheet,
    stops: &Stops,
    needs: &Needs,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<(Problem, Option<Entries>)> {
    let name = sheet.layout.table.name();

    let (costs, unit) = match (distances, &durations) {
        (Some(distances), _) => {
            let guess = || roads::guess_distance_unit(&distances, stops, needs.metres, remarks);
            let unit = distances.unit.or_else(guess).map(CostUnit::Metres);
            remarks.origin.distances_from = Some(distances.source);
            (Costs::Matrix(distances.values.into()), unit)
        }
        (None, Some(durations)) if needs.has_matrix || stops.places.is_empty() => {
            remarks.warnings.extend(needs.has_matrix.then_some(Warning::NoDistances));
            remarks.origin.distances_from = Some(durations.source.clone());
            (Costs::Matrix(durations.values.clone().into()), durations.unit.map(CostUnit::Seconds))
        }
        (None, _) if stops.on_globe => (Costs::Formula(Formula::GreatCircle), None),
        (None, _) => {
            ensure!(!stops.places.is_empty(), in name, Unsettled::NoPlaces);
            let columns =
                [Meaning::X, Meaning::Y].map(|meaning| sheet.column(meaning).expect("there are places"));
            let units = columns.map(|column| sheet.layout.headings[column].unit(Dimension::Distance));
            ensure!(units[0] == units[1] || units.contains(&None), in name, SheetError::UnitsOfAxes);
            let metres = options.sheet.unit_of("distances", Dimension::Distance)?.or(units[0]).or(units[1]);
            if metres.is_none() && look_like_degrees(&stops.places) {
                let [x, y] = columns.map(|column| sheet.layout.mention(column));
                remarks.warn(Warning::LikeDegrees { x, y });
            }
            (Costs::Formula(Formula::Euclidean), metres.map(CostUnit::Metres))
        }
    };
    let rounding =
        if costs == Costs::Formula(Formula::GreatCircle) { Rounding::Nearest } else { Rounding::None };
    let mut problem = Problem { rounding, cost_unit: unit, ..Problem::new(costs, stops.places.clone()) };
    problem.places.on_globe = stops.on_globe;
    ensure!(problem.metres_per_unit().is_some() || !needs.metres, in name, Unsettled::UnitOfDistances);
    if let Some(durations) = durations.as_mut().filter(|_| needs.seconds) {
        let seconds = match durations.unit {
            Some(seconds) => seconds,
            None => roads::guess_time_unit(durations, &problem, stops, remarks)?,
        };
        if seconds != 1.0 {
            durations.values.iter_mut().for_each(|time| *time = tidy(*time * seconds));
        }
        durations.unit = Some(1.0);
        durations.source += &format!(", in {}", Dimension::Time.unit_name(seconds));
    }
    Ok((problem, durations))
}
