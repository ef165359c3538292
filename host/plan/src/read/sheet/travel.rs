//! Decides where a sheet's distances and travel times come from, and in which units they are.

use super::choice::Matrix;
use super::columns::Sheet;
use super::places::look_like_degrees;
use crate::messages::{Cause, Error, Result, SheetError, Unsettled, Warning, ensure, expected, refuse, tidy};
use crate::problem::{CostUnit, Costs, Formula, MAX_MATRIX_CUSTOMERS, Rounding};
use crate::read::meaning::Meaning;
use crate::read::measure::Dimension;
use crate::read::options::ReadOptions;
use crate::read::remarks::Remarks;
use crate::read::roads::{self, Entries, Roads};
use crate::read::stops::{Stops, remove};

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
        ensure!(stops.count() <= MAX_MATRIX_CUSTOMERS + 1, in matrix.name(), Cause::TooMany { what: "customers for a matrix", limit: MAX_MATRIX_CUSTOMERS });
        let mut read = |stops: &Stops| {
            let mut own = Remarks::default();
            let roads = match matrix {
                Matrix::Table(table) => roads::read_table(table, dimension, stops, options, &mut own),
                Matrix::Numbers(name, numbers) => roads::of_numbers(name, numbers, dimension, stops),
                Matrix::Json(text) => roads::read_json(text, dimension, stops, options, &mut own),
            }?;
            remarks.warnings.append(&mut own.warnings);
            remarks.notes.append(&mut own.notes);
            Ok(roads)
        };
        read(stops).or_else(|error: Error| {
            let mut roads = if repeats.is_empty() { None } else { read(all).ok() }.ok_or(error)?;
            for entries in [&mut roads.distances, &mut roads.durations].into_iter().flatten() {
                let is_gone = |cell: &usize| {
                    [cell / all.count(), cell % all.count()]
                        .iter()
                        .any(|it| repeats.binary_search(it).is_ok())
                };
                let gone = Vec::from_iter((0..entries.values.len()).filter(is_gone));
                remove(&mut entries.values, &gone);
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

pub struct Ways {
    pub costs: Costs,
    pub rounding: Rounding,
    pub unit: Option<CostUnit>,
    pub distances_from: Option<String>,
    /// In seconds, if those are needed.
    pub durations: Option<Entries>,
}

pub fn settle(
    Roads { distances, mut durations }: Roads,
    sheet: &Sheet,
    stops: &Stops,
    needs: &Needs,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Ways> {
    let name = sheet.layout.table.name();
    let own_time_unit = durations.as_ref().and_then(|durations| durations.unit);
    let (costs, rounding, unit, distances_from) = match (distances, &durations) {
        (Some(distances), _) => {
            let metres = distances
                .unit
                .or_else(|| roads::guess_distance_unit(&distances, stops, needs.metres, remarks));
            (
                Costs::Matrix(distances.values.into()),
                Rounding::None,
                metres.map(CostUnit::Metres),
                Some(distances.source),
            )
        }
        (None, Some(durations)) if needs.has_matrix || stops.places.is_empty() => {
            if needs.has_matrix {
                remarks.warn(Warning::NoDistances);
            }
            let costs = Costs::Matrix(durations.values.clone().into());
            (costs, Rounding::None, own_time_unit.map(CostUnit::Seconds), Some(durations.source.clone()))
        }
        (None, _) if stops.on_globe => (Costs::Formula(Formula::GreatCircle), Rounding::Nearest, None, None),
        (None, _) => {
            ensure!(!stops.places.is_empty(), in name, Unsettled::NoPlaces);
            let columns =
                [Meaning::X, Meaning::Y].map(|meaning| sheet.column(meaning).expect("there are places"));
            let units = columns.map(|column| sheet.layout.headings[column].unit(Dimension::Distance));
            ensure!(units[0] == units[1] || units.contains(&None), in name, SheetError::UnitsOfAxes);
            let metres = options.sheet.unit_of("distances", Dimension::Distance)?.or(units[0]).or(units[1]);
            if metres.is_none() && look_like_degrees(&stops.places) {
                remarks.warn(Warning::LikeDegrees {
                    x: sheet.layout.mention(columns[0]),
                    y: sheet.layout.mention(columns[1]),
                });
            }
            (Costs::Formula(Formula::Euclidean), Rounding::None, metres.map(CostUnit::Metres), None)
        }
    };
    let knows_metres =
        costs == Costs::Formula(Formula::GreatCircle) || matches!(unit, Some(CostUnit::Metres(_)));
    ensure!(knows_metres || !needs.metres, in name, Unsettled::UnitOfDistances);
    if let Some(durations) = durations.as_mut().filter(|_| needs.seconds) {
        let seconds = match durations.unit {
            Some(seconds) => seconds,
            None => roads::guess_time_unit(durations, &costs, unit, stops, remarks)?,
        };
        durations
            .values
            .iter_mut()
            .for_each(|time| *time = if seconds == 1.0 { *time } else { tidy(*time * seconds) });
        durations.unit = Some(1.0);
        durations.source += &format!(", in {}", Dimension::Time.unit_name(seconds));
    }
    Ok(Ways { costs, rounding, unit, distances_from, durations })
}
