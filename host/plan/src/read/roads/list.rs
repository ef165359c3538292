//! Roads in long form: a row for each trip, with its distance, its travel time or both.

use std::collections::HashMap;

use super::Roads;
use super::cells::{Reader, Visit};
use crate::messages::{Result, SheetError, ensure, expected, quote, refuse};
use crate::read::{Cell, Dimension, Heading, Remarks, Row, Table, is_number, normalized};

const MOST_TITLE_ROWS: usize = 10;
const FROM: &str = "from origin source src von fromid originid sourceid inputid start";
const TO: &str = "to dest destination target dst nach toid destinationid targetid end";
const TIME: &str =
    "duration durations time times zeit dauer fahrzeit seconds minutes hours min mins sec secs";
const DISTANCE: &str =
    "distance distances dist length entfernung strecke km kilometres kilometers metres meters miles mi";

pub struct Columns {
    /// The rows up to this line are no trips.
    header_line: usize,
    width: usize,
    /// The pairs of columns that may name a trip's ends, such as their ids and their names.
    ends: Vec<[usize; 2]>,
    /// The columns of numbers, with what they hold and their headings.
    values: Vec<(usize, Dimension, Heading)>,
}

impl Columns {
    /// `None` if the table is no list. `dimension` is what its numbers are if it does not say.
    pub fn find(table: Table, dimension: Dimension, key_sets: &[Vec<String>]) -> Option<Self> {
        let is_key = |cell: &str| key_sets.iter().flatten().any(|key| *key == normalized(cell));
        let by_header = table.rows().take(MOST_TITLE_ROWS).find_map(|row| {
            // A square matrix may have stops called "Start" and "End".
            Self::of_header(&row, dimension).filter(|_| !row.cells().skip(1).all(is_key))
        });
        by_header.or_else(|| {
            let first = table.rows().next()?;
            let has_trips = first.width() == 3
                && is_key(first.cell(0))
                && is_key(first.cell(1))
                && is_number(first.cell(2));
            let is_long = || key_sets[0].len() > 3 && table.rows().nth(key_sets[0].len() + 1).is_some();
            let values = vec![(2, dimension, Heading::default())];
            (has_trips && is_long()).then_some(Self { header_line: 0, width: 3, ends: vec![[0, 1]], values })
        })
    }

    fn of_header(row: &Row, dimension: Dimension) -> Option<Self> {
        let headings = Vec::from_iter(row.cells().take(100).map(Heading::new));
        let with = |words: &str, others: &str| {
            let is_end = |heading: &Heading| {
                heading.has(words) && !heading.has(others) && !heading.has(TIME) && !heading.has(DISTANCE)
            };
            Vec::from_iter((0..headings.len()).filter(|&column| is_end(&headings[column])))
        };
        let ends =
            Vec::from_iter(with(FROM, TO).into_iter().zip(with(TO, FROM)).map(|(from, to)| [from, to]));
        let rest = Vec::from_iter((0..headings.len()).filter(|column| !ends.as_flattened().contains(column)));
        let says = |heading: &Heading, words| heading.has(words) || heading.has_aside(words);
        let holding = |words, dimension| {
            let column = rest.iter().copied().find(|&column| says(&headings[column], words))?;
            Some((column, dimension, headings[column].clone()))
        };
        let mut values = Vec::from_iter(
            holding(DISTANCE, Dimension::Distance).into_iter().chain(holding(TIME, Dimension::Time)),
        );
        let unnamed =
            rest.iter().copied().find(|&column| rest.len() == 1 || headings[column].has("cost costs value"));
        if let Some(column) =
            unnamed.filter(|&column| values.iter().all(|it| it.0 != column && it.1 != dimension))
        {
            values.push((column, dimension, headings[column].clone()));
        }
        (!ends.is_empty() && !values.is_empty()).then_some(Self {
            header_line: row.line,
            width: row.width(),
            ends,
            values,
        })
    }
}

/// Trips to or from other places are passed over, so one list can serve many sheets.
pub fn read(
    reader: &Reader,
    columns: &Columns,
    key_sets: &[Vec<String>],
    remarks: &mut Remarks,
) -> Result<Roads> {
    let rows = || reader.table.rows().filter(|row| row.line > columns.header_line);
    // Stops that share a name share its trips.
    let stops_by_key = |keys: &'_ [String]| {
        let mut stops = HashMap::<String, Vec<usize>>::new();
        keys.iter().zip(0..).for_each(|(key, stop)| stops.entry(key.clone()).or_default().push(stop));
        stops
    };
    let mut best: Option<((usize, usize), _, _, _)> = None;
    for (keys, ends) in key_sets.iter().flat_map(|keys| columns.ends.iter().map(move |&ends| (keys, ends))) {
        let (stops, mut is_listed) = (stops_by_key(keys), vec![false; keys.len()]);
        for row in rows() {
            let listed = ends.iter().filter_map(|&end| stops.get(&normalized(row.cell(end))));
            for same in listed.filter(|same| !is_listed[same[0]]).collect::<Vec<_>>() {
                same.iter().for_each(|&stop| is_listed[stop] = true);
            }
        }
        let missing = Vec::from_iter((0..keys.len()).filter(|&stop| !is_listed[stop]));
        let faults = (missing.len(), keys.len() - stops.len());
        if best.as_ref().is_none_or(|&(least, ..)| faults < least) {
            best = Some((faults, missing.first().copied(), stops, ends));
        }
        if faults == (0, 0) {
            break;
        }
    }
    let (_, missing, stops, ends) = best.expect("there are keys and ends");
    if let Some(stop) = missing {
        refuse!(expected(format!("trips from and to {}", reader.stops.mention(stop)), "none"));
    }
    let place = |stop: usize| reader.stops.places.get(stop);
    if let Some(same) =
        stops.values().filter(|same| same.iter().any(|&stop| place(stop) != place(same[0]))).min()
    {
        refuse!(SheetError::SharedName { name: quote(reader.stops.plain_name(same[0])) });
    }
    let mut roads = Roads::default();
    for (column, dimension, heading) in &columns.values {
        let walk = |visit: Visit| {
            for row in rows() {
                let (width, found) = (columns.width, row.width());
                ensure!(found <= width, row.line, expected(format!("{width} cells as in the header"), found));
                let [Some(from), Some(to)] = ends.map(|end| stops.get(&normalized(row.cell(end)))) else {
                    continue;
                };
                let cell = row.figure(*column);
                from.iter().try_for_each(|&from| to.iter().try_for_each(|&to| visit(from, to, &cell)))?;
            }
            let zero = Cell { text: "0".into(), is_number: true, line: 0 };
            let mut twins = stops
                .values()
                .flat_map(|same| same.iter().flat_map(move |&from| same.iter().map(move |&to| (from, to))));
            twins.try_for_each(|(from, to)| visit(from, to, &zero))
        };
        roads = roads.with(*dimension, reader.entries(walk, heading.unit(*dimension), remarks)?);
    }
    Ok(roads)
}
