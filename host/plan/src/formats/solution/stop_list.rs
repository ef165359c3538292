//! Routes as a CSV with one row per stop, which a planner can edit and have checked.

use std::collections::HashMap;

use anyhow::Result;

use super::Plan;
use super::vehicles::by_vehicle;
use crate::check::tidy;
use crate::formats::error::{Parsed, quote, refuse};
use crate::formats::table::{Table, normalized};
use crate::formats::{number, text_cell};
use crate::instance::{Instance, Value};

const HEADER: [&str; 4] = ["route", "order", "stop", "load"];
const TIMES: [&str; 3] = ["arrival", "start", "departure"];
/// Tells stops of one name apart.
const LABEL: &str = "which stop";

/// `load` is the demand served up to and including the stop. On a day `route` is the vehicle's number, and the times
/// follow if there are any. The planner's own columns come last.
pub fn write(plan @ Plan { instance, verdict, .. }: Plan) -> Result<String> {
    let (description, origin) = (instance.description(), &instance.origin);
    let timed = description.day.as_ref().filter(|day| day.has_times());
    let mut header =
        Vec::from_iter(HEADER.into_iter().chain(timed.into_iter().flat_map(|_| TIMES)).map(str::to_owned));
    header.extend((!origin.labels.is_empty()).then(|| LABEL.to_owned()));
    for column in &origin.own_columns {
        header.push(own_heading(&column.heading, header.iter().map(String::as_str)));
    }
    let mut table = csv::Writer::from_writer(Vec::new());
    table.write_record(header.into_iter().map(text_cell))?;
    for (index, route) in plan.driven() {
        let mut load = 0.0;
        for (order, node) in (1_usize..).zip(route.iter().map(|&customer| customer as usize)) {
            load = tidy(load + description.demand(node));
            let stop = text_cell(description.stop_name(node));
            let mut row = vec![(index + 1).to_string(), order.to_string(), stop, load.to_string()];
            if let Some((day, trip)) = timed.zip(verdict.routes[index].trip.as_ref()) {
                let call = &trip.calls[order - 1];
                row.extend([call.arrival, call.start, call.departure].map(|time| day.format_time(time)));
            }
            row.extend(origin.labels.get(node).cloned().map(text_cell));
            row.extend(origin.own_columns.iter().map(|column| match &column.values[node] {
                // A negative number is no formula.
                Value::Text(text) if !text.starts_with('-') || !text.parse().is_ok_and(f64::is_finite) => {
                    text_cell(text.clone())
                }
                value => value.text().into_owned(),
            }));
            table.write_record(row)?;
        }
    }
    Ok(String::from_utf8(table.into_inner()?)?)
}

/// The heading of a planner's own column, changed if it is among those before it. Programs find columns by name.
pub fn own_heading<'h>(heading: &str, before: impl Iterator<Item = &'h str> + Clone) -> String {
    let mut heading = heading.to_owned();
    while before.clone().any(|other| other.eq_ignore_ascii_case(&heading)) {
        heading += " (sheet)";
    }
    heading
}

/// `None` if the table is no such list. Loads and times are not read, since they follow from the stops.
pub fn read(table: Table, instance: &Instance) -> Parsed<Option<Vec<Vec<u32>>>> {
    let mut rows = table.rows();
    let header =
        rows.next().filter(|row| (0..3).all(|column| row.cell(column).eq_ignore_ascii_case(HEADER[column])));
    let Some(header) = header else { return Ok(None) };
    let description = instance.description();
    let key = |name: &str| text_cell(name.to_owned());
    let mut customers = HashMap::<_, Vec<u32>>::new();
    for node in description.depots()..description.nodes() {
        let mut names = vec![key(&description.stop_name(node)), key(&instance.label(node))];
        // A name that was typed again may differ in case or accents.
        names.extend([format!("\0{}", normalized(&names[0]))]);
        names.dedup();
        names.into_iter().for_each(|name| customers.entry(name).or_default().push(node as u32));
    }
    let find = |name: &str| {
        customers.get(&key(name)).or_else(|| customers.get(&format!("\0{}", normalized(&key(name)))))
    };
    let labels = header.cells().position(|heading| heading == LABEL);
    let mut visits = Vec::new();
    for row in rows {
        let route = number::whole(&row.figure(0).text, "a route's number", row.line)?;
        let order = number::whole(&row.figure(1).text, "a stop's place in its route", row.line)?;
        let Some(called) = find(row.cell(2)) else {
            refuse!(row.line, "expected a customer of the instance, found {}", quote(row.cell(2)));
        };
        let labelled = labels
            .and_then(|column| find(row.cell(column)))
            .filter(|it| called.binary_search(&it[0]).is_ok());
        let [customer] = labelled.unwrap_or(called)[..] else {
            refuse!(
                row.line,
                "several stops are called {}: keep the column {LABEL:?}, or say which as in {}",
                quote(row.cell(2)),
                quote(&instance.label(called[0] as usize))
            );
        };
        visits.push((route, order, customer));
    }
    visits.sort_by_key(|&(route, order, _)| (route, order));
    let routes = visits.chunk_by(|a, b| a.0 == b.0);
    let numbered = routes.map(|route| (route[0].0, route.iter().map(|&(.., customer)| customer).collect()));
    by_vehicle(numbered.collect(), instance).map(Some)
}
