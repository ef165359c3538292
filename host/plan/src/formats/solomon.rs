//! Solomon's text format for time windows, which Gehring and Homberger use too.

use super::error::{Parsed, quote, refuse};
use super::number::{self, Quantity};
use super::text::content_lines;
use super::{Draft, ReadOptions};
use crate::instance::{
    Costs, DayRules, Description, Formula, MAX_CUSTOMERS, Rounding, StopRules, VehicleKind,
};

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

pub fn read(text: &str, options: &ReadOptions) -> Parsed<Draft> {
    let mut lines = content_lines(text, 1);
    let name = lines
        .clone()
        .next()
        .map(|(_, line)| line)
        .filter(|line| !begins_with(line, &["VEHICLE"]) && !begins_with(line, &["NUMBER"]));
    let heading = lines.find(|(_, line)| begins_with(line, &["NUMBER", "CAPACITY"])).map(|(line, _)| line);
    let Some((line, row)) = lines.next() else {
        refuse!(heading, "expected the number of vehicles and their capacity below NUMBER and CAPACITY")
    };
    let [count, capacity] = Vec::from_iter(row.split_whitespace())[..] else {
        refuse!(line, "expected the number of vehicles and their capacity, found {}", quote(row));
    };
    let mut vehicle = VehicleKind::default();
    vehicle.capacity[0] = options.capacity.map_or_else(|| Quantity::Capacity.read(capacity, line), Ok)?;
    vehicle.count = match number::whole(count, "the number of vehicles", line)? {
        0 => refuse!(line, "expected at least 1 vehicle, found 0"),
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
                "expected a customer's number, x, y, demand, ready time, due date and service time, found {}",
                quote(row)
            );
        }
        let found = number::whole(words[0], "a customer's number", line)?;
        let expected = *first_number.get_or_insert(found.min(1)) + stops.len() as u64;
        if found != expected {
            refuse!(line, "expected customer {expected} next, found {found}");
        } else if stops.len() > MAX_CUSTOMERS {
            refuse!(line, "there are more customers than the limit of {MAX_CUSTOMERS}");
        }
        let mut values = [0.0; COLUMNS.len()];
        for ((value, quantity), word) in values.iter_mut().zip(COLUMNS).zip(&words[1..]) {
            *value = quantity.read(word, line)?;
        }
        let [x, y, demand, open, close, service_time] = values;
        if close < open {
            refuse!(line, "the window of customer {found} closes at {close}, before it opens at {open}");
        } else if stops.is_empty() && demand + service_time > 0.0 {
            refuse!(line, "the first row is the depot, so its demand and service time must be 0");
        }
        coordinates.push([x, y]);
        stops.push(StopRules {
            delivery: [demand, 0.0, 0.0, 0.0],
            service_time,
            window: [open, close],
            ..StopRules::default()
        });
    }
    if stops.is_empty() {
        refuse!(None, "there are no customers and no depot: is the file cut short?");
    }
    let bare = Description::new(Costs::Formula(Formula::Euclidean), vec![0.0; stops.len()], f64::INFINITY);
    let day = Some(DayRules { depots: 1, stops, fleet: vec![vehicle], ..DayRules::default() });
    let description = Description { rounding: Rounding::None, coordinates, day, ..bare };
    Ok(Draft::new(name.map(str::to_owned), description, vec![0], Vec::new()))
}
