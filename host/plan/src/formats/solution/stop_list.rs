//! Routes as a CSV with one row per stop, which a planner can edit and have checked.

use std::collections::HashMap;

use anyhow::Result;

use super::Plan;
use super::vehicles::by_vehicle;
use crate::check::tidy;
use crate::formats::error::{Parsed, quote, refuse};
use crate::formats::sheet::table::{DELIMITERS, rows};
use crate::formats::{number, text_cell};
use crate::instance::Instance;

const HEADER: [&str; 4] = ["route", "order", "stop", "load"];
const TIMES: [&str; 3] = ["arrival", "start", "departure"];

/// `load` is the demand served up to and including the stop. On a day the times follow, and `route` is the
/// vehicle's number.
pub fn write(plan @ Plan { instance, verdict, .. }: Plan) -> Result<String> {
    let description = instance.description();
    let mut table = csv::Writer::from_writer(Vec::new());
    table.write_record(HEADER.iter().chain(description.day.iter().flat_map(|_| &TIMES)))?;
    for (index, route) in plan.driven() {
        let mut load = 0.0;
        for (order, &customer) in (1_usize..).zip(route) {
            load = tidy(load + description.demand(customer as usize));
            let stop = text_cell(description.stop_name(customer as usize));
            let mut row = vec![(index + 1).to_string(), order.to_string(), stop, load.to_string()];
            if let Some((day, trip)) = description.day.as_ref().zip(verdict.routes[index].trip.as_ref()) {
                let call = &trip.calls[order - 1];
                row.extend([call.arrival, call.start, call.departure].map(|time| day.format_time(time)));
            }
            table.write_record(row)?;
        }
    }
    Ok(String::from_utf8(table.into_inner()?)?)
}

/// `None` if the text is no such list. Loads are not read, since they follow from the stops.
pub fn read(text: &str, instance: &Instance) -> Parsed<Option<Vec<Vec<u32>>>> {
    let has_header = |&delimiter: &u8| {
        let first = rows(text, delimiter).next();
        first.is_some_and(|row| (0..3).all(|column| row.cell(column).eq_ignore_ascii_case(HEADER[column])))
    };
    let Some(delimiter) = DELIMITERS.into_iter().find(has_header) else { return Ok(None) };
    // `None` marks a name that several customers share.
    let mut customers = HashMap::new();
    for customer in instance.description().depots()..instance.description().nodes() {
        let name = text_cell(instance.description().stop_name(customer));
        customers.entry(name).and_modify(|known| *known = None).or_insert(Some(customer as u32));
    }
    let mut visits = Vec::new();
    for row in rows(text, delimiter).skip(1) {
        let route = number::whole(row.cell(0), "a route's number", row.line)?;
        let order = number::whole(row.cell(1), "a stop's place in its route", row.line)?;
        match customers.get(&text_cell(row.cell(2).to_owned())) {
            Some(&Some(customer)) => visits.push((route, order, customer)),
            Some(None) => refuse!(
                row.line,
                "several stops are called {}: use the .sol or .json file",
                quote(row.cell(2))
            ),
            None => refuse!(row.line, "expected a customer of the instance, found {}", quote(row.cell(2))),
        }
    }
    visits.sort_by_key(|&(route, order, _)| (route, order));
    let routes = visits.chunk_by(|a, b| a.0 == b.0);
    let numbered = routes.map(|route| (route[0].0, route.iter().map(|&(.., customer)| customer).collect()));
    by_vehicle(numbered.collect(), instance).map(Some)
}
