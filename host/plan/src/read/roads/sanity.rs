//! Finds what is wrong with a matrix that could be read: markers, empty halves, and contradictions with the places.

use super::Entries;
use crate::messages::{Warning, format_amount};
use crate::problem::{Formula, missing_roads};
use crate::read::number::quantile;
use crate::read::{Dimension, Remarks, Stops};

/// What is usual is judged by about this many trips of each stop.
const SAMPLE: usize = 24;
/// A stop is judged by its trips to this many stops that the matrix puts nearest.
const NEAREST: usize = 3;
/// How far below the usual a trip must be to count as too short.
const SHORTER: f64 = 0.6;
/// Stops this many metres apart cannot share a place on the road.
const APART: f64 = 300.0;

fn straight(stops: &Stops, from: usize, to: usize) -> f64 {
    let formula = if stops.on_globe { Formula::GreatCircle } else { Formula::Euclidean };
    formula.unrounded(stops.places[from], stops.places[to])
}

/// Some trips, as their straight distance and their entry.
fn sample(values: &[f64], stops: &Stops) -> impl Iterator<Item = (f64, f64)> {
    let count = stops.places.len();
    let steps = move || (0..count.saturating_sub(1)).step_by((count / SAMPLE).max(1));
    let other = move |from: usize, step: usize| (from + 1 + (from + step) % (count - 1)) % count;
    let pairs = (0..count).flat_map(move |from| steps().map(move |step| (from, other(from, step))));
    let trips =
        Vec::from_iter(pairs.map(|(from, to)| (straight(stops, from, to), values[from * count + to])));
    trips.into_iter().filter(|&(straight, entry)| straight > 0.0 && entry > 0.0 && entry.is_finite())
}

/// Mends what has only one plausible reading, and warns. With `keeps_markers`, large markers stay costs.
pub fn check(
    entries: &mut Entries,
    dimension: Dimension,
    stops: &Stops,
    keeps_markers: bool,
    remarks: &mut Remarks,
) {
    let (count, values) = (stops.count(), &mut entries.values);
    let what = if dimension == Dimension::Time { "the matrix of durations" } else { "the matrix" };
    let trip =
        |cell: usize| format!("from {} to {}", stops.mention(cell / count), stops.mention(cell % count));
    values.iter_mut().step_by(count + 1).for_each(|value| *value = 0.0);

    let below_zero =
        Vec::from_iter((0..values.len()).filter(|&cell| -1.0 < values[cell] && values[cell] < 0.0));
    remarks.warn_of(below_zero.iter().copied().map(trip), |list| Warning::SmallNegative {
        what: what.to_owned(),
        list,
    });
    if values.contains(&-1.0) {
        remarks.warn(Warning::MinusOne { what: what.to_owned() });
    }
    values.iter_mut().for_each(|value| *value = if *value == -1.0 { f64::INFINITY } else { value.max(0.0) });
    remarks.warnings.extend(missing_roads::mark_familiar(values, 9999.0, keeps_markers));

    if mirror_half_of_zeros(values, count) {
        remarks.warn(Warning::HalfZeros { what: what.to_owned() });
    }
    let are_apart = |from: usize, to: usize| {
        (!stops.places.is_empty())
            .then(|| straight(stops, from, to) > if stops.on_globe { APART } else { 0.0 })
    };
    let is_all_zero = |stop: usize| {
        let others = || (0..count).filter(move |&other| other != stop);
        let is_zero = [
            others().all(|to| values[stop * count + to] == 0.0),
            others().all(|from| values[from * count + stop] == 0.0),
        ];
        is_zero.contains(&true) && others().any(|other| are_apart(stop, other).unwrap_or(count > 2))
    };
    let is_free = Vec::from_iter((0..count).map(is_all_zero));
    remarks.warn_of((0..count).filter(|&stop| is_free[stop]).map(|stop| stops.mention(stop)), |list| {
        Warning::OnlyZeros { what: what.to_owned(), list }
    });
    let is_free_trip = |&cell: &usize| {
        let (from, to) = (cell / count, cell % count);
        let is_named = || is_free[from] || is_free[to] || below_zero.binary_search(&cell).is_ok();
        values[cell] == 0.0 && !is_named() && stops.on_globe && are_apart(from, to) == Some(true)
    };
    // Whole kilometres or minutes round short trips to 0.
    let is_coarse =
        values.iter().all(|value| value.fract() == 0.0 || value.is_infinite()) && values.contains(&1.0);
    remarks.warn_of((0..values.len()).filter(|_| !is_coarse).filter(is_free_trip).map(trip), |list| {
        Warning::FreeTrips { what: what.to_owned(), list }
    });
    remarks.warn_of(contradicted(values, stops).into_iter().map(|stop| stops.mention(stop)), |list| {
        Warning::Contradicted { what: what.to_owned(), list }
    });
    let metres = entries.unit.filter(|_| dimension == Dimension::Distance);
    if let Some(detour) = metres.and_then(|metres| Some(metres * usual_ratio(entries, stops)?))
        && !(SHORTER..50.0).contains(&detour)
    {
        let detour = format_amount(detour);
        remarks.warn(Warning::Detour { detour });
    }
}

/// The usual entry for a straight metre.
pub fn usual_ratio(entries: &Entries, stops: &Stops) -> Option<f64> {
    let ratios = sample(&entries.values, stops).map(|(straight, entry)| entry / straight);
    quantile(ratios.collect(), 0.5).filter(|_| stops.on_globe)
}

/// Some tools fill only the half above or below the diagonal.
fn mirror_half_of_zeros(values: &mut [f64], count: usize) -> bool {
    let above = || {
        (0..count)
            .flat_map(|row| (row + 1..count).map(move |column| [row * count + column, column * count + row]))
    };
    let is_zero = [0, 1].map(|half| above().all(|pair| values[pair[half]] == 0.0));
    let is_half = count > 2 && is_zero[0] != is_zero[1];
    for [upper, lower] in above().filter(|_| is_half) {
        let value = values[upper] + values[lower];
        (values[upper], values[lower]) = (value, value);
    }
    is_half
}

/// The stops whose nearest neighbours in the matrix lie far from them on the map, the worst first. Roads can be far
/// longer than the straight line, so only trips that are too short prove anything.
fn contradicted(values: &[f64], stops: &Stops) -> Vec<usize> {
    let (count, mut trips) = (stops.places.len(), Vec::from_iter(sample(values, stops)));
    trips.sort_by(|a, b| a.0.total_cmp(&b.0));
    let Some(low_ratio) = quantile(trips.iter().map(|(straight, entry)| entry / straight).collect(), 0.25)
    else {
        return Vec::new();
    };
    let shortfall = |from: usize, to: usize| {
        let (straight, entry) = (straight(stops, from, to), values[from * count + to]);
        // A motorway is quick for its length, but not quicker than trips that are far shorter.
        let shorter = &trips[..trips.partition_point(|trip| trip.0 <= SHORTER * straight)];
        let low_entry = quantile(shorter.iter().rev().take(24).map(|trip| trip.1).collect(), 0.5)?;
        let is_far = !stops.on_globe || straight > 2.0 * APART;
        (is_far && entry < low_entry && entry < SHORTER * low_ratio * straight).then(|| straight / entry)
    };
    let mut faults = Vec::new();
    for (from, row) in values.chunks(count).enumerate() {
        let mut nearest = Vec::from_iter((0..count).filter(|&to| row[to] > 0.0));
        if nearest.len() > NEAREST {
            nearest.select_nth_unstable_by(NEAREST, |&a, &b| row[a].total_cmp(&row[b]).then(a.cmp(&b)));
        }
        let shortfalls =
            Vec::from_iter(nearest.into_iter().take(NEAREST).filter_map(|to| shortfall(from, to)));
        faults.extend((shortfalls.len() > 1).then(|| (from, shortfalls.iter().sum::<f64>())));
    }
    faults.sort_by(|a, b| b.1.total_cmp(&a.1));
    faults.into_iter().map(|(stop, _)| stop).collect()
}
