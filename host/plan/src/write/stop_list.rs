//! Routes as a CSV with one row per stop, which a planner can edit and have checked.

use crate::check::Plan;
use crate::messages::{Result, format_time, text_cell, tidy};
use crate::origin::Value;

pub const HEADER: [&str; 4] = ["route", "order", "stop", "load"];
const TIMES: [&str; 3] = ["arrival", "start", "departure"];
/// Tells stops of one name apart.
pub const LABEL: &str = "which stop";

/// `load` is the demand served up to and including the stop. On a day `route` is the vehicle's number, and the times
/// follow if there are any. The planner's own columns come last.
pub fn write(plan @ Plan { instance, verdict, .. }: Plan) -> Result<Vec<u8>> {
    let (problem, origin) = (instance.problem(), &instance.origin);
    let is_timed = !instance.is_plain() && problem.has_times();
    let mut header =
        Vec::from_iter(HEADER.into_iter().chain(TIMES.into_iter().filter(|_| is_timed)).map(str::to_owned));
    header.extend((!origin.labels.is_empty()).then(|| LABEL.to_owned()));
    for column in &origin.own_columns {
        header.push(own_heading(&column.heading, header.iter().map(String::as_str)));
    }
    let mut table = csv::Writer::from_writer(Vec::new());
    table.write_record(header.into_iter().map(text_cell))?;
    for (index, route) in plan.driven() {
        let mut load = 0.0;
        for (order, node) in (1_usize..).zip(route.iter().map(|&customer| customer as usize)) {
            load = tidy(load + problem.stop(node).delivery[0]);
            let stop = text_cell(problem.stop_name(node));
            let mut row = vec![(index + 1).to_string(), order.to_string(), stop, load.to_string()];
            if let Some(trip) = verdict.routes[index].trip.as_ref().filter(|_| is_timed) {
                let call = &trip.calls[order - 1];
                let times = [call.arrival, call.start, call.departure];
                row.extend(times.map(|time| format_time(time, problem.has_clock)));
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
    Ok(table.into_inner().map_err(csv::IntoInnerError::into_error)?)
}

/// The heading of a planner's own column, changed if it is among those before it. Programs find columns by name.
pub fn own_heading<'h>(heading: &str, before: impl Iterator<Item = &'h str> + Clone) -> String {
    let mut heading = heading.to_owned();
    while before.clone().any(|other| other.eq_ignore_ascii_case(&heading)) {
        heading += " (sheet)";
    }
    heading
}
