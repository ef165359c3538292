//! A VROOM problem's matrices as places and a profile.

use super::input::{Matrices, Square, Vehicle};
use crate::memory;
use crate::messages::{Result, Unsettled, VroomError, ensure, expected, tidy};
use crate::problem::{CostUnit, Costs, Formula, Problem, Rounding, Travel};
use crate::read::ReadOptions;

/// A place's index in the matrices, and its longitude and latitude.
pub type Site = (Option<usize>, Option<[f64; 2]>);

/// What the day's distances are. It has one matrix beside the travel times, where VROOM has two.
#[derive(Clone, Copy, PartialEq)]
pub enum Distances {
    Metres,
    TravelTimes,
    Costs,
}

impl Distances {
    pub fn key(self) -> &'static str {
        match self {
            Self::Metres => "distances",
            Self::TravelTimes => "durations",
            Self::Costs => "costs",
        }
    }
}

/// A problem with only its places and the ways between them. With it comes what its distances are, and the file's own
/// if they are something else.
pub fn ways(
    matrices: Option<Matrices>,
    places: &[Site],
    vehicles: &[Vehicle],
    options: &ReadOptions,
) -> Result<(Problem, Distances, Option<Vec<f64>>)> {
    let coordinates = places.iter().map(|(_, location)| location.map(|[east, north]| [north, east]));
    let coordinates: Vec<_> = coordinates.collect::<Option<_>>().unwrap_or_default();
    // Beside matrices, locations are only passed through, and need not be degrees.
    let on_globe = !coordinates.is_empty()
        && coordinates.iter().all(|place| place[0].abs() <= 90.0 && place[1].abs() <= 180.0);
    let factor = vehicles[0].speed_factor.unwrap_or(1.0);
    ensure!((0.01..=5.0).contains(&factor), expected("a speed_factor above 0 and up to 5", factor));
    let Some(Matrices { durations, distances, costs, .. }) = matrices else {
        ensure!(options.day.speed.is_some(), Unsettled::NoMatrices);
        ensure!(factor == 1.0, Unsettled::SpeedBesideFactor);
        ensure!(on_globe, VroomError::NotDegrees);
        let problem = Problem::new(Costs::Formula(Formula::GreatCircle), coordinates);
        return Ok((problem, Distances::Metres, None));
    };
    ensure!(options.day.speed.is_none(), Unsettled::SpeedBesideMatrix);
    let between_places = |square: &Square, name: &'static str| {
        ensure!(square.iter().all(|row| row.len() == square.len()), VroomError::NotSquare { name });
        let indices = Vec::from_iter(places.iter().filter_map(|&(index, _)| index));
        let last = indices.iter().copied().max().unwrap_or(0);
        ensure!(last < square.len(), VroomError::NoRow { last, name, rows: square.len() });
        memory::ensure_free(size_of::<f64>() * indices.len() * indices.len(), "the matrix")?;
        let mut values = Vec::with_capacity(indices.len() * indices.len());
        indices.iter().for_each(|&from| values.extend(indices.iter().map(|&to| f64::from(square[from][to]))));
        Ok(values)
    };
    let mut times = between_places(&durations.ok_or(VroomError::NoDurations)?, "durations")?;
    // VROOM keeps two decimals of the factor's inverse.
    let pace = (100.0 / factor).round() / 100.0;
    times.iter_mut().for_each(|time| *time = tidy(*time * pace));
    let metres = distances.map(|square| between_places(&square, "distances")).transpose()?;
    let limits_travel = vehicles.iter().any(|vehicle| vehicle.max_travel_time.is_some());
    let (values, stands_for, unit, metres) = match (costs, metres) {
        (Some(costs), metres) => (between_places(&costs, "costs")?, Distances::Costs, None, metres),
        (None, Some(metres)) if !limits_travel => {
            (metres, Distances::Metres, Some(CostUnit::Metres(1.0)), None)
        }
        (None, metres) => (times.clone(), Distances::TravelTimes, Some(CostUnit::Seconds(1.0)), metres),
    };
    let mut problem = Problem::new(Costs::Matrix(values.into()), coordinates);
    (problem.rounding, problem.cost_unit) = (Rounding::None, unit);
    (problem.profiles[0].travel, problem.places.on_globe) = (Travel::Matrix(times.into()), on_globe);
    Ok((problem, stands_for, metres))
}
