//! A VROOM problem's matrices as a day's distances and travel times.

use anyhow::{Context, Result, ensure};

use super::input::{Matrices, Square, Vehicle};
use crate::formats::ReadOptions;
use crate::instance::{CostUnit, Costs, Formula, MAX_MATRIX_CUSTOMERS, Travel, VroomPlace};
use crate::memory;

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

pub struct Ways {
    pub costs: Costs,
    pub travel: Travel,
    pub unit: Option<CostUnit>,
    pub stands_for: Distances,
    /// The file's distances, if the day's are something else.
    pub metres: Option<Vec<f64>>,
}

pub fn ways(
    matrices: Option<Matrices>,
    places: &[VroomPlace],
    vehicles: &[Vehicle],
    options: &ReadOptions,
) -> Result<Ways> {
    let factor = vehicles[0].speed_factor.unwrap_or(1.0);
    ensure!((0.01..=5.0).contains(&factor), "expected a speed_factor above 0 and up to 5, found {factor}");
    let Some(Matrices { durations, distances, costs, .. }) = matrices else {
        ensure!(
            options.day.speed.is_some(),
            "there are no matrices for the vehicles' profile, and no routing service is asked: add them to the file, or \
             pass --speed in km/h to plan with straight lines"
        );
        ensure!(
            factor == 1.0,
            "speed_factor cannot go with --speed: take it out, and change the speed instead"
        );
        let costs = Costs::Formula(Formula::GreatCircle);
        return Ok(Ways {
            costs,
            travel: Travel::AsDistance,
            unit: None,
            stands_for: Distances::Metres,
            metres: None,
        });
    };
    ensure!(
        places.len() <= MAX_MATRIX_CUSTOMERS + 1,
        "there are too many places: the limit is {MAX_MATRIX_CUSTOMERS} with a matrix"
    );
    ensure!(
        options.day.speed.is_none(),
        "--speed and the file's matrices both give travel times: leave the flag out"
    );
    let between_nodes = |square: &Square, name: &str| {
        ensure!(square.iter().all(|row| row.len() == square.len()), "the matrix of {name} is not square");
        let indices = Vec::from_iter(places.iter().filter_map(|place| place.location_index));
        let last = indices.iter().copied().max().unwrap_or(0);
        ensure!(
            last < square.len(),
            "a place has the index {last}, but the matrix of {name} has {} rows",
            square.len()
        );
        memory::ensure_free(2 * size_of::<f64>() * indices.len() * indices.len(), "the matrix")?;
        let mut values = Vec::with_capacity(indices.len() * indices.len());
        indices.iter().for_each(|&from| values.extend(indices.iter().map(|&to| f64::from(square[from][to]))));
        Ok(values)
    };
    let mut times = between_nodes(&durations.context("the matrices have no durations")?, "durations")?;
    // VROOM keeps two decimals of the factor's inverse.
    let pace = (100.0 / factor).round() / 100.0;
    times.iter_mut().for_each(|time| *time = crate::check::tidy(*time * pace));
    let metres = distances.map(|square| between_nodes(&square, "distances")).transpose()?;
    let limits_travel = vehicles.iter().any(|vehicle| vehicle.max_travel_time.is_some());
    let (values, stands_for, unit, metres) = match (costs, metres) {
        (Some(costs), metres) => (between_nodes(&costs, "costs")?, Distances::Costs, None, metres),
        (None, Some(metres)) if !limits_travel => {
            (metres, Distances::Metres, Some(CostUnit::Metres(1.0)), None)
        }
        (None, metres) => (times.clone(), Distances::TravelTimes, Some(CostUnit::Seconds(1.0)), metres),
    };
    Ok(Ways {
        costs: Costs::Matrix(values.into()),
        travel: Travel::Matrix(times.into()),
        unit,
        stands_for,
        metres,
    })
}
