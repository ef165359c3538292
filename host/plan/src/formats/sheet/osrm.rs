//! The reply of OSRM's table service.

use serde::Deserialize;

use super::stops::Stops;
use crate::formats::error::{InputError, Parsed, quote, refuse};
use crate::instance::Formula;

/// How much farther from a stop, in metres, its waypoint may lie than OSRM says it moved it.
const SLACK: f64 = 500.0;

#[derive(Deserialize)]
struct Reply {
    code: Option<String>,
    message: Option<String>,
    distances: Option<Vec<Vec<Option<f64>>>>,
    durations: Option<Vec<Vec<Option<f64>>>>,
    #[serde(default)]
    sources: Vec<Waypoint>,
}

#[derive(Deserialize)]
struct Waypoint {
    /// Longitude and latitude.
    location: Option<[f64; 2]>,
    #[serde(default)]
    distance: f64,
}

/// Distances if the reply has them, or else durations. Its order is the sheet's, and `null` is no road.
pub fn read(text: &str, stops: &Stops, warnings: &mut Vec<String>) -> Parsed<Vec<f64>> {
    let reply: Reply = serde_json::from_str(text).map_err(|error| {
        InputError::new(error.line(), format!("expected the reply of OSRM's table service: {error}"))
    })?;
    if let Some(code) = reply.code.filter(|code| code != "Ok") {
        refuse!(
            None,
            "OSRM answered {} instead of a table: {}",
            quote(&code),
            quote(&reply.message.unwrap_or_default())
        );
    }
    let table = match (reply.distances, reply.durations) {
        (Some(distances), None) => distances,
        (Some(distances), Some(_)) => {
            warnings.push(
                "the matrix has distances and durations: costs are its distances, in metres".to_owned(),
            );
            distances
        }
        (None, Some(durations)) => {
            warnings.push("the matrix has no distances: costs are its durations, in seconds".to_owned());
            durations
        }
        (None, None) => {
            refuse!(None, "expected the reply of OSRM's table service, with \"distances\" or \"durations\"")
        }
    };
    let count = stops.count();
    if let Some(found) =
        [table.len()].into_iter().chain(table.iter().map(Vec::len)).find(|&found| found != count)
    {
        refuse!(
            None,
            "expected {count} rows and columns, one for each stop in the sheet's order, found {found}"
        );
    }
    let costs: Vec<_> = table.into_iter().flatten().map(|cost| cost.unwrap_or(f64::INFINITY)).collect();
    if let Some(cell) = (0..costs.len()).find(|&cell| costs[cell] < 0.0 && cell / count != cell % count) {
        let (row, column) = (cell / count + 1, cell % count + 1);
        refuse!(None, "expected a cost of 0 or more in row {row}, column {column}, found {}", costs[cell]);
    }
    warnings.extend(misplaced(&reply.sources, stops));
    Ok(costs)
}

/// A table for the same stops in another order would give wrong routes without a sign.
fn misplaced(sources: &[Waypoint], stops: &Stops) -> Option<String> {
    let pairs = sources.iter().zip(&stops.places).zip(&stops.lines);
    pairs.filter(|_| stops.on_globe).find_map(|((source, &place), line)| {
        let [longitude, latitude] = source.location?;
        let apart = Formula::GreatCircle.unrounded(place, [latitude, longitude]);
        (apart > source.distance + SLACK).then(|| {
            format!("the matrix puts the stop on line {line} {apart:.0} m away: was it made for these stops, in this order?")
        })
    })
}
