//! Solomon's text format for time windows, which Gehring and Homberger use too.

use super::number::{self, Quantity};
use super::options::ReadOptions;
use super::text::content_lines;
use crate::messages::{Cause, Result, VrplibError, expected, quote, refuse};
use crate::origin::Origin;
use crate::problem::{Costs, Formula, Job, MAX_CUSTOMERS, Problem, Rounding, Task, Vehicle};

const COLUMNS: [Quantity; 6] = [
    Quantity::Coordinate,
    Quantity::Coordinate,
    Quantity::Demand,
    Quantity::Opening,
    Quantity::Closing,
    Quantity::ServiceTime,
];

fn begins_with(line: &str, words: &[&str]) -> bool {
    let mut found = line.split_whitespace();
    words.iter().all(|word| found.next().is_some_and(|found| found.eq_ignore_ascii_case(word)))
}

pub fn recognizes(text: &str) -> bool {
    content_lines(text, 1).take(4).any(|(_, line)| {
        let is_heading = begins_with(line, &["NUMBER", "CAPACITY"]) || line.starts_with("CUST NO.  ");
        is_heading && !line.contains([',', ';'])
    })
}

pub fn read(text: &str, options: &ReadOptions, origin: &mut Origin) -> Result<Problem> {
    let mut lines = content_lines(text, 1);
    let name = lines
        .clone()
        .next()
        .map(|(_, line)| line)
        .filter(|line| !begins_with(line, &["VEHICLE"]) && !begins_with(line, &["NUMBER"]));
    let heading = lines.find(|(_, line)| begins_with(line, &["NUMBER", "CAPACITY"])).map(|(line, _)| line);
    let Some((line, row)) = lines.next() else {
        refuse!(
            heading,
            expected("the number of vehicles and their capacity below NUMBER and CAPACITY", "nothing")
        )
    };
    let [count, capacity] = Vec::from_iter(row.split_whitespace())[..] else {
        refuse!(line, expected("the number of vehicles and their capacity", quote(row)));
    };
    let mut vehicle = Vehicle::default();
    vehicle.capacity[0] = options.capacity.map_or_else(|| Quantity::Capacity.read(capacity, line), Ok)?;
    vehicle.count = match number::whole(count, "the number of vehicles", line)? {
        0 => refuse!(line, expected("at least 1 vehicle", "0")),
        count => Some(count.try_into().unwrap_or(u32::MAX)),
    };

    let (mut coordinates, mut stops) = (Vec::new(), Vec::new());
    let mut first_number = None;
    for (line, row) in
        lines.skip_while(|(_, line)| line.get(..4).is_some_and(|start| start.eq_ignore_ascii_case("CUST")))
    {
        let words = Vec::from_iter(row.split_whitespace().take(COLUMNS.len() + 2));
        if words.len() != COLUMNS.len() + 1 {
            refuse!(
                line,
                expected(
                    "a customer's number, x, y, demand, ready time, due date and service time",
                    quote(row)
                )
            );
        }
        let found = number::whole(words[0], "a customer's number", line)?;
        let next = *first_number.get_or_insert(found.min(1)) + stops.len() as u64;
        if found != next {
            refuse!(line, expected(format!("customer {next} next"), found));
        } else if stops.len() > MAX_CUSTOMERS {
            refuse!(line, Cause::TooMany { what: "customers", limit: MAX_CUSTOMERS });
        }
        let mut values = [0.0; COLUMNS.len()];
        for ((value, quantity), word) in values.iter_mut().zip(COLUMNS).zip(&words[1..]) {
            *value = quantity.read(word, line)?;
        }
        let [x, y, demand, open, close, service_time] = values;
        if close < open {
            refuse!(line, VrplibError::Window { noun: "customer", id: found, open, close });
        } else if stops.is_empty() && demand + service_time > 0.0 {
            refuse!(line, VrplibError::FirstRowIsDepot);
        }
        coordinates.push([x, y]);
        stops.push(Job {
            task: Task { place: 0, window: [open, close], service_time },
            ..Job::delivering(demand)
        });
    }
    if stops.is_empty() {
        refuse!(VrplibError::CutShort { missing: "customer and no depot" });
    }
    origin.title = name.map(str::to_owned);
    let mut problem = Problem::new(Costs::Formula(Formula::Euclidean), coordinates);
    (problem.rounding, problem.vehicles, problem.wants_timetable) = (Rounding::None, vec![vehicle], true);
    problem.set_rows(stops, &[0]).map(|()| problem)
}
