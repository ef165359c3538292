//! Solomon's text format for time windows, which Gehring and Homberger use too.

use super::number;
use super::text::content_lines;
use super::{Quantity, ReadOptions, Remarks};
use crate::messages::{Result, VrplibError, ensure, expected, quote, refuse, too_many};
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

pub fn read(text: &str, options: &ReadOptions, remarks: &mut Remarks) -> Result<Problem> {
    let mut lines = content_lines(text, 1);
    let name = lines
        .clone()
        .next()
        .map(|(_, line)| line)
        .filter(|line| !begins_with(line, &["VEHICLE"]) && !begins_with(line, &["NUMBER"]));
    let heading = lines.find(|(_, line)| begins_with(line, &["NUMBER", "CAPACITY"])).map(|(line, _)| line);
    let (line, row) = lines.next().or(heading.map(|line| (line, ""))).unwrap_or((1, ""));
    let [count, capacity] = Vec::from_iter(row.split_whitespace())[..] else {
        refuse!(line, expected("the number of vehicles and their capacity", quote(row)));
    };
    let mut vehicle = Vehicle::default();
    vehicle.capacity[0] = options.capacity.map_or_else(|| Quantity::Capacity.read(capacity, line), Ok)?;
    vehicle.count = Some(number::vehicles(count, line)?);

    let (mut coordinates, mut stops) = (Vec::new(), Vec::new());
    let mut first_number = None;
    for (line, row) in
        lines.skip_while(|(_, line)| line.get(..4).is_some_and(|start| start.eq_ignore_ascii_case("CUST")))
    {
        let words = Vec::from_iter(row.split_whitespace().take(COLUMNS.len() + 2));
        if words.len() != COLUMNS.len() + 1 {
            let form = "a customer's number, x, y, demand, ready time, due date and service time";
            refuse!(line, expected(form, quote(row)));
        }
        let found = number::whole(words[0], "a customer's number", line)?;
        let next = *first_number.get_or_insert(found.min(1)) + stops.len() as u64;
        ensure!(found == next, line, expected(format!("customer {next} next"), found));
        ensure!(stops.len() <= MAX_CUSTOMERS, line, too_many("customers", MAX_CUSTOMERS));
        let mut values = [0.0; COLUMNS.len()];
        for ((value, quantity), word) in values.iter_mut().zip(COLUMNS).zip(&words[1..]) {
            *value = quantity.read(word, line)?;
        }
        let [x, y, demand, open, close, service_time] = values;
        ensure!(open <= close, line, VrplibError::Window { noun: "customer", id: found, open, close });
        ensure!(!stops.is_empty() || demand + service_time == 0.0, line, VrplibError::FirstRowIsDepot);
        coordinates.push([x, y]);
        let task = Task { place: 0, window: [open, close], service_time };
        stops.push(Job { task, ..Job::delivering(demand) });
    }
    ensure!(!stops.is_empty(), VrplibError::CutShort { missing: "customer and no depot" });
    remarks.origin.title = name.map(str::to_owned);
    let mut problem = Problem::new(Costs::Formula(Formula::Euclidean), coordinates);
    (problem.rounding, problem.vehicles, problem.wants_timetable) = (Rounding::None, vec![vehicle], true);
    problem.set_rows(stops, &[0]).map(|()| problem)
}
