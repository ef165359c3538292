//! A planner's spreadsheet of stops, with road costs beside it or not.

mod columns;
mod decimals;
mod matrix;
mod osrm;
mod stops;
pub(super) mod table;

use std::collections::HashMap;

use anyhow::{Context, Result, ensure};

use super::error::{Parsed, quote, refuse};
use super::{Draft, ReadOptions, Text};
use crate::instance::{Costs, Description, Formula, MAX_MATRIX_CUSTOMERS, Rounding};
use stops::Stops;

pub fn read(text: &Text, matrix: Option<&Text>, options: &ReadOptions) -> Result<Draft> {
    let mut warnings = Vec::from_iter(text.guessed_encoding.map(|encoding| {
        format!(
            "the text is not valid Unicode and was read as {}: if names look wrong, pass --encoding",
            encoding.name()
        )
    }));
    let stops = text.parse(|content| Stops::read(content, &mut warnings))?;
    let capacity = options.capacity.with_context(|| {
        format!("{}: a spreadsheet needs --capacity, what one vehicle can carry", text.name)
    })?;
    let labels = stops.labels();
    let depot = text.parse(|_| find_depot(&stops, options.depot.as_deref()))?;
    let demands = text.parse(|_| {
        demands(
            &stops,
            &labels,
            depot,
            if options.is_partial { f64::INFINITY } else { capacity },
            &mut warnings,
        )
    })?;
    warnings.extend(shared_label(&stops, &labels));
    let (costs, rounding) = match matrix {
        Some(matrix) => (Costs::Matrix(road_costs(matrix, &stops, &mut warnings)?), Rounding::None),
        None if stops.on_globe => (Costs::Formula(Formula::GreatCircle), Rounding::Nearest),
        None => {
            let missing = "expected columns x and y, or latitude and longitude, or road costs from --matrix";
            ensure!(!stops.places.is_empty(), "{}: {missing}", text.name);
            warnings.extend(degrees_as_plane(&stops.places));
            (Costs::Formula(Formula::Euclidean), Rounding::None)
        }
    };
    let named = !stops.names.is_empty() || !stops.ids.is_empty() || depot.index > 0;
    let description = Description {
        rounding,
        coordinates: stops.places,
        on_globe: stops.on_globe,
        stop_names: if named { labels } else { Vec::new() },
        ..Description::new(costs, demands, capacity)
    };
    Ok(Draft { name: None, description, depots: vec![depot.index], warnings })
}

fn road_costs(text: &Text, stops: &Stops, warnings: &mut Vec<String>) -> Result<Vec<f64>> {
    ensure!(
        stops.count() <= MAX_MATRIX_CUSTOMERS + 1,
        "{}: {} stops are too many: the limit is {MAX_MATRIX_CUSTOMERS} customers with a matrix",
        text.name,
        stops.count()
    );
    if text.content.trim_start().starts_with('{') {
        text.parse(|content| osrm::read(content, stops, warnings))
    } else {
        text.parse(|content| matrix::read(content, stops))
    }
}

#[derive(Clone, Copy)]
struct Depot {
    index: usize,
    /// Whether the planner chose it, rather than its being the first row.
    chosen: bool,
}

fn find_depot(stops: &Stops, wanted: Option<&str>) -> Parsed<Depot> {
    let Some(wanted) = wanted.map(str::trim) else {
        return Ok(Depot { index: stops.marked_depot.unwrap_or(0), chosen: stops.marked_depot.is_some() });
    };
    let matching = |is_wanted: &dyn Fn(&String) -> bool| -> Vec<usize> {
        let has = |list: &[String], stop: usize| list.get(stop).is_some_and(is_wanted);
        (0..stops.count()).filter(|&stop| has(&stops.ids, stop) || has(&stops.names, stop)).collect()
    };
    let mut found = matching(&|text| text == wanted);
    if found.is_empty() {
        found = matching(&|text| text.to_lowercase() == wanted.to_lowercase());
    }
    match found[..] {
        [index] => Ok(Depot { index, chosen: true }),
        [] => refuse!(None, "--depot is {}, but no stop has that name or id", quote(wanted)),
        [first, second, ..] => refuse!(
            stops.lines[second],
            "--depot {} fits this stop and the one on line {}: give them different names",
            quote(wanted),
            stops.lines[first]
        ),
    }
}

fn demands(
    stops: &Stops,
    labels: &[String],
    depot: Depot,
    capacity: f64,
    warnings: &mut Vec<String>,
) -> Parsed<Vec<f64>> {
    let mut demands = Vec::with_capacity(stops.count());
    for (stop, (&demand, &line)) in stops.demands.iter().zip(&stops.lines).enumerate() {
        let (label, is_depot) = (|| quote(&labels[stop]), stop == depot.index);
        match demand {
            Some(demand) if is_depot && demand > 0.0 && !depot.chosen => refuse!(
                line,
                "the first row is the depot, but {} has demand {demand}: name the depot with --depot, or make this 0",
                label()
            ),
            Some(demand) if is_depot && demand > 0.0 => {
                warnings
                    .push(format!("{} is the depot, so its demand of {demand} needs no vehicle", label()));
            }
            None if !is_depot => {
                refuse!(line, "expected a demand for {}, found nothing: write 0 if it has none", label())
            }
            Some(demand) if demand > capacity => {
                refuse!(line, "{} has demand {demand}, above the capacity of {capacity}", label())
            }
            Some(0.0) if !is_depot && labels[stop].to_lowercase().starts_with("depot") => {
                warnings.push(format!(
                    "{} on line {line} is visited like a customer: there is only one depot, {}",
                    label(),
                    quote(&labels[depot.index])
                ))
            }
            _ => {}
        }
        demands.push(demand.filter(|_| !is_depot).unwrap_or(0.0));
    }
    Ok(demands)
}

/// Two orders for one customer are ordinary, but so is a row pasted twice.
fn shared_label(stops: &Stops, labels: &[String]) -> Option<String> {
    let mut lines = HashMap::new();
    labels.iter().zip(&stops.lines).find_map(|(label, line)| {
        let earlier = lines.insert(label, line)?;
        Some(format!(
            "lines {earlier} and {line} are both called {}: each row is a stop of its own",
            quote(label)
        ))
    })
}

/// Degrees huddle far from the origin, where a plane's coordinates seldom do.
fn degrees_as_plane(places: &[[f64; 2]]) -> Option<String> {
    let first = places[0];
    let huddled = places.iter().all(|place| {
        (0..2).all(|axis| place[axis].abs() <= 180.0 && (place[axis] - first[axis]).abs() < 2.0)
    });
    let fractional = places.as_flattened().iter().any(|value| value.fract() != 0.0);
    (huddled && fractional && first[0].abs().max(first[1].abs()) > 20.0).then(|| {
        "x and y look like degrees: if they are, call the columns longitude and latitude to get true distances".to_owned()
    })
}
