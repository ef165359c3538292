//! Roads as JSON: a bare array, or the reply of OSRM, openrouteservice, Valhalla, GraphHopper or Google.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value as Json;
use serde_json::value::RawValue;

use super::cells::complete;
use super::entries::blank_matrix;
use super::{Entries, Roads, read_table};
use crate::memory;
use crate::messages::{Error, Result, SheetError, Warning, expected, quote, refuse};
use crate::origin::Value;
use crate::problem::{Formula, unlimited};
use crate::read::{Dimension, Grid, ReadOptions, Remarks, Stops, Table, Text};

/// How far a service may move a stop onto a road, in metres, before that is worth a warning.
const LONGEST_SNAP: f64 = 1000.0;
/// How much farther from a stop its waypoint may lie than the service says it moved it.
const SLACK: f64 = 500.0;
/// The memory that parsing takes for each value in the JSON.
const MEMORY_PER_VALUE: usize = 24;

/// A number, or `null` for no road.
#[derive(Clone, Copy, Deserialize)]
struct Entry(#[serde(deserialize_with = "unlimited::number")] f64);

type Square = Vec<Vec<Entry>>;

/// The keys of all the services. Each fills its own.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Reply {
    distances: Option<Square>,
    #[serde(alias = "times")]
    durations: Option<Square>,
    code: Json,
    status: Json,
    error: Json,
    #[serde(alias = "error_message")]
    message: Json,
    sources: Json,
    destinations: Json,
    /// OSRM.
    fallback_speed_cells: Option<Vec<[usize; 2]>>,
    /// openrouteservice.
    metadata: Json,
    /// Valhalla.
    sources_to_targets: Option<Box<RawValue>>,
    units: Option<String>,
    /// GraphHopper, whose batch service wraps the reply.
    info: Json,
    solution: Option<Box<Reply>>,
    /// Google's Distance Matrix API.
    rows: Option<Vec<GoogleRow>>,
}

#[derive(Deserialize)]
struct ValhallaTrip {
    distance: Option<f64>,
    time: Option<f64>,
    from_index: usize,
    to_index: usize,
}

#[derive(Deserialize)]
struct GoogleRow {
    elements: Vec<GoogleElement>,
}

#[derive(Deserialize)]
struct GoogleElement {
    distance: Option<GoogleValue>,
    duration: Option<GoogleValue>,
    duration_in_traffic: Option<GoogleValue>,
}

#[derive(Deserialize)]
struct GoogleValue {
    value: f64,
}

/// An element of Google's Routes API, which leaves out whatever is 0.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct GoogleRoute {
    origin_index: usize,
    destination_index: usize,
    distance_meters: Option<f64>,
    duration: Option<String>,
    condition: Option<String>,
    status: Json,
    error: Json,
}

fn parse<T: DeserializeOwned>(text: &str) -> Result<T> {
    serde_json::from_str(text)
        .map_err(|error| Error::json("a matrix, or the reply of a routing service", error))
}

/// `dimension` is what the numbers of a bare array are.
pub fn read(
    text: &Text,
    dimension: Dimension,
    stops: &Stops,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Roads> {
    let values = text.content.bytes().filter(|&byte| byte == b',').count();
    memory::ensure_free(MEMORY_PER_VALUE * values + text.content.len(), "reading the matrix")?;
    let opening = String::from_iter(text.content.chars().filter(|c| !c.is_whitespace()).take(2));
    let is_google = || {
        ["\"originIndex\"", "\"destinationIndex\"", "\"error\""].iter().any(|key| text.content.contains(key))
    };
    let mut reader = Reader { name: &text.name, stops, remarks };
    match &opening[..] {
        "[{" if is_google() => text.parse(|content| reader.google_routes(parse(content)?)),
        "[{" => {
            memory::ensure_free(10 * MEMORY_PER_VALUE * values, "reading the matrix")?;
            let grid = text.parse(|content| Ok(records(&text.name, parse(content)?)))?;
            read_table(Table::Grid(&grid), dimension, stops, options, remarks)
        }
        _ if opening.starts_with('[') => text
            .parse(|content| Ok(Roads::only(dimension, reader.flatten(parse(content)?)?, None, &text.name))),
        _ => text.parse(|content| reader.reply(parse(content)?)),
    }
}

/// A list of objects such as `{"from": "A", "to": "B", "km": 3}` is a table in long form.
fn records(name: &str, records: Vec<BTreeMap<String, Json>>) -> Grid {
    let keys = Vec::from_iter(records.iter().take(1).flat_map(|first| first.keys().take(100).cloned()));
    let value = |json: Option<&Json>| match json {
        Some(Json::String(text)) => Value::Text(text.clone()),
        Some(json) => json.as_f64().map_or_else(|| Value::Text(json.to_string()), Value::Number),
        None => Value::Text(String::new()),
    };
    let rows = records.iter().map(|record| keys.iter().map(|key| value(record.get(key))).collect());
    Grid::new(name, [keys.iter().cloned().map(Value::Text).collect()].into_iter().chain(rows))
}

struct Reader<'r> {
    name: &'r str,
    stops: &'r Stops<'r>,
    remarks: &'r mut Remarks,
}

impl Reader<'_> {
    fn reply(&mut self, reply: Reply) -> Result<Roads> {
        if let Some(inner) = reply.solution {
            return self.reply(Reply { info: true.into(), ..*inner });
        }
        let Reply { code, status, error, message, sources, .. } = &reply;
        let has_table =
            reply.distances.is_some() || reply.durations.is_some() || reply.sources_to_targets.is_some();
        let has_table = has_table || reply.rows.as_ref().is_some_and(|rows| !rows.is_empty());
        let words = [code, status, error, &error["message"], message].map(Json::as_str);
        let words = Vec::from_iter(
            words.into_iter().flatten().filter(|word| !word.eq_ignore_ascii_case("ok")).map(quote),
        );
        if !has_table && !words.is_empty() {
            refuse!(SheetError::ServiceFailed { answer: words.join(": ") });
        }
        let metres = |name: Option<&str>, default: f64| {
            let size =
                |name| Dimension::Distance.unit(name).ok_or_else(|| expected("m, km or mi", quote(name)));
            name.map_or(Ok(default), size).map(Some)
        };
        self.check_waypoints(sources, &reply.destinations);
        let estimated = reply
            .fallback_speed_cells
            .iter()
            .flatten()
            .filter(|pair| pair[0] != pair[1] && pair[0].max(pair[1]) < self.stops.count());
        let trips = estimated
            .map(|&[from, to]| format!("from {} to {}", self.stops.mention(from), self.stops.mention(to)));
        self.remarks.warn_of(trips, Warning::EstimatedRoads);
        let (service, unit, tables) = if let Some(trips) = &reply.sources_to_targets {
            ("Valhalla", metres(reply.units.as_deref(), 1000.0)?, self.valhalla(trips.get())?)
        } else if let Some(rows) = &reply.rows {
            ("Google", Some(1.0), self.google_rows(rows)?)
        } else {
            let (service, unit) = match () {
                _ if !reply.metadata.is_null() => {
                    ("openrouteservice", metres(reply.metadata["query"]["units"].as_str(), 1.0)?)
                }
                _ if !code.is_null() => ("OSRM", Some(1.0)),
                _ if !reply.info.is_null() => ("GraphHopper", Some(1.0)),
                _ => ("JSON", reply.units.as_deref().and_then(|name| Dimension::Distance.unit(name))),
            };
            (service, unit, self.flatten_both([reply.distances, reply.durations])?)
        };
        self.roads(service, unit, tables)
    }

    fn roads(
        &self,
        service: &str,
        metres: Option<f64>,
        [distances, durations]: [Option<Vec<f64>>; 2],
    ) -> Result<Roads> {
        if distances.is_none() && durations.is_none() {
            refuse!(SheetError::NoMatrixInReply);
        }
        let entries = |values: Option<Vec<f64>>, unit| {
            Some(Entries { values: values?, unit, source: format!("{} ({service})", self.name) })
        };
        Ok(Roads { distances: entries(distances, metres), durations: entries(durations, Some(1.0)) })
    }

    fn flatten_both(&self, [distances, durations]: [Option<Square>; 2]) -> Result<[Option<Vec<f64>>; 2]> {
        let flatten = |square: Option<Square>| square.map(|square| self.flatten(square)).transpose();
        Ok([flatten(distances)?, flatten(durations)?])
    }

    fn flatten(&self, square: Square) -> Result<Vec<f64>> {
        let count = self.stops.count();
        if let Some(found) =
            [square.len()].into_iter().chain(square.iter().map(Vec::len)).find(|&found| found != count)
        {
            refuse!(SheetError::OtherSize { count, found });
        }
        let mut values = Vec::with_capacity(count * count);
        values.extend(square.into_iter().flatten().map(|entry| entry.0));
        self.refuse_negative(&values).map(|()| values)
    }

    /// Those from -1 up are rounding errors or markers, which are dealt with later.
    fn refuse_negative(&self, values: &[f64]) -> Result<()> {
        let count = self.stops.count();
        let Some(cell) = (0..values.len()).find(|&cell| values[cell] < -1.0 && cell / count != cell % count)
        else {
            return Ok(());
        };
        let (row, column) = (cell / count + 1, cell % count + 1);
        refuse!(expected(format!("a cost of 0 or more in row {row}, column {column}"), values[cell]))
    }

    /// Matrices from trips that come with their indices, as distance and travel time.
    fn gather(&mut self, trips: Vec<([usize; 2], [Option<f64>; 2])>) -> Result<[Option<Vec<f64>>; 2]> {
        let count = self.stops.count();
        let found = trips.iter().flat_map(|(ends, _)| *ends).max().map_or(0, |last| last.saturating_add(1));
        if found != count || trips.len() < count * (count - 1) / 2 {
            refuse!(SheetError::OtherTrips { count, trips: trips.len(), found });
        }
        let mut tables = [None, None];
        for (index, table) in tables.iter_mut().enumerate() {
            if trips.iter().any(|(_, values)| values[index].is_some_and(f64::is_finite)) {
                let mut values = blank_matrix(count)?;
                trips
                    .iter()
                    .for_each(|&([from, to], trip)| values[from * count + to] = trip[index].unwrap_or(0.0));
                if let Err((from, to)) = complete(&mut values, count, self.remarks) {
                    let [from, to] = [from, to].map(|stop| self.stops.mention(stop));
                    refuse!(SheetError::NoTrip { from, to });
                }
                self.refuse_negative(&values)?;
                *table = Some(values);
            }
        }
        Ok(tables)
    }

    fn valhalla(&mut self, text: &str) -> Result<[Option<Vec<f64>>; 2]> {
        if text.starts_with('{') {
            let concise: Reply = parse(text)?;
            return self.flatten_both([concise.distances, concise.durations]);
        }
        let rows = parse::<Vec<Vec<ValhallaTrip>>>(text)
            .or_else(|error| parse(text).map(|flat| vec![flat]).map_err(|_| error))?;
        let trip = |trip: ValhallaTrip| {
            (
                [trip.from_index, trip.to_index],
                [trip.distance, trip.time].map(|value| value.or(Some(f64::INFINITY))),
            )
        };
        self.gather(rows.into_iter().flatten().map(trip).collect())
    }

    /// An element whose status is not `OK` has no values.
    fn google_rows(&self, rows: &[GoogleRow]) -> Result<[Option<Vec<f64>>; 2]> {
        let square = |pick: fn(&GoogleElement) -> Option<&GoogleValue>| {
            let entry = |element| Entry(pick(element).map_or(f64::INFINITY, |it| it.value));
            let has_any = rows.iter().flat_map(|row| &row.elements).any(|element| pick(element).is_some());
            has_any.then(|| rows.iter().map(|row| row.elements.iter().map(entry).collect()).collect())
        };
        self.flatten_both([
            square(|it| it.distance.as_ref()),
            square(|it| it.duration_in_traffic.as_ref().or(it.duration.as_ref())),
        ])
    }

    fn google_routes(&mut self, routes: Vec<GoogleRoute>) -> Result<Roads> {
        let mut trips = Vec::with_capacity(routes.len());
        for route in routes {
            if let Some(message) = route.error["message"].as_str() {
                refuse!(SheetError::ServiceFailed { answer: quote(message) });
            }
            let seconds = route.duration.map(|text| {
                match text.strip_suffix('s').and_then(|it| it.parse::<f64>().ok()) {
                    Some(seconds) if seconds.is_finite() => Ok(seconds),
                    _ => refuse!(expected("a duration such as \"160s\"", quote(&text))),
                }
            });
            let values = [route.distance_meters, seconds.transpose()?];
            let ends = [route.origin_index, route.destination_index];
            let has_failed = route.status["code"].as_u64().is_some_and(|code| code != 0);
            let is_missing =
                has_failed || route.condition.map_or(values == [None; 2], |it| it != "ROUTE_EXISTS");
            trips.push((ends, if is_missing { [Some(f64::INFINITY); 2] } else { values }));
        }
        let tables = self.gather(trips)?;
        self.roads("Google", Some(1.0), tables)
    }

    /// A table for other stops, or for the same in another order, would give wrong routes without a sign.
    fn check_waypoints(&mut self, sources: &Json, destinations: &Json) {
        let stops = self.stops;
        let (mut snapped, mut misplaced) = (Vec::new(), Vec::new());
        // Older versions of Valhalla put the list in a list.
        let lists = [sources, destinations].map(|list| if list[0].is_array() { &list[0] } else { list });
        for stop in 0..stops.count() {
            let waypoints = lists.map(|list| &list[stop]);
            let snap = |point: &Json| {
                point["distance"].as_f64().or(point["snapped_distance"].as_f64()).unwrap_or(0.0)
            };
            let apart = |point: &Json| {
                let place = *stops.places.get(stop).filter(|_| stops.on_globe)?;
                let pair = if point["lat"].is_null() {
                    [&point["location"][1], &point["location"][0]]
                } else {
                    [&point["lat"], &point["lon"]]
                };
                let apart = Formula::GreatCircle.unrounded(place, [pair[0].as_f64()?, pair[1].as_f64()?]);
                (apart > snap(point) + SLACK).then_some(apart)
            };
            let describe = |metres: f64| format!("{} by {:.1} km", stops.mention(stop), metres / 1000.0);
            if snap(waypoints[0]) > LONGEST_SNAP {
                snapped.push(describe(snap(waypoints[0])));
            } else {
                misplaced.extend(waypoints.into_iter().find_map(apart).map(describe));
            }
        }
        self.remarks.warn_of(snapped, Warning::Snapped);
        self.remarks.warn_of(misplaced, Warning::Misplaced);
    }
}
