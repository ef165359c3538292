//! Works out the unit of a matrix that names none, by comparing it with distances on the globe.

use super::Entries;
use super::sanity::usual_ratio;
use crate::messages::{Result, Unsettled, Warning, refuse};
use crate::problem::{Costs, Problem};
use crate::read::number::quantile;
use crate::read::{Dimension, Remarks, Stops};

/// Roads are this many times as long as the straight line. Rounding can make them a little shorter.
const DETOURS: std::ops::Range<f64> = 0.98..4.0;
/// In km/h. The range spans a factor of 60, so only one of seconds, minutes and hours can fit.
const SPEEDS: std::ops::Range<f64> = 2.5..150.0;
const MILE: f64 = 1609.344;

/// The metres in the matrix's unit. Unless `is_needed`, the matrix may as well hold minutes or money, and only
/// metres are told from those.
pub fn guess_distance_unit(
    entries: &Entries,
    stops: &Stops,
    is_needed: bool,
    remarks: &mut Remarks,
) -> Option<f64> {
    let ratio = usual_ratio(entries, stops)?;
    let candidates = if is_needed { &[1.0, 1000.0, MILE][..] } else { &[1.0] };
    let metres = *candidates.iter().find(|&metres| DETOURS.contains(&(ratio * metres)))?;
    let (name, could_be_miles) = (Dimension::Distance.unit_name(metres), ratio * MILE < 1.9);
    if is_needed && metres > 1.0 && could_be_miles && !(0.999..1.001).contains(&(ratio * metres)) {
        remarks.warn(Warning::DistanceUnit { name: name.to_owned() });
    } else {
        remarks.note(format!("the matrix names no unit, but the coordinates show that it is in {name}"));
    }
    Some(metres)
}

/// The seconds in the unit of a matrix of durations.
pub fn guess_time_unit(
    durations: &Entries,
    problem: &Problem,
    stops: &Stops,
    remarks: &mut Remarks,
) -> Result<f64> {
    let by_roads = || {
        let (Costs::Matrix(distances), Some(metres)) = (problem.costs(), problem.metres_per_unit()) else {
            return None;
        };
        let trips = distances.iter().zip(&durations.values).step_by(distances.entries() / 10_000 + 1);
        quantile(
            trips.map(|(distance, time)| time / (distance * metres)).filter(|it| it.is_normal()).collect(),
            0.5,
        )
    };
    let Some(pace) = usual_ratio(durations, stops).or_else(by_roads) else {
        remarks.warn(Warning::TimeUnit);
        return Ok(1.0);
    };
    let Some(seconds) =
        [1.0, 60.0, 3600.0].into_iter().find(|seconds| SPEEDS.contains(&(3.6 / (pace * seconds))))
    else {
        refuse!(in &durations.source, Unsettled::UnitOfDurations);
    };
    remarks.note(format!(
        "the durations name no unit, but only in {} do they give a likely speed, {:.0} km/h",
        Dimension::Time.unit_name(seconds),
        3.6 / (pace * seconds)
    ));
    Ok(seconds)
}
