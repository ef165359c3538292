//! A plan as text for a terminal.

use std::fmt::{self, Formatter};

use super::itinerary::{Itinerary, Tour};
use crate::check::Plan;

pub fn write(plan: Plan) -> String {
    let itinerary = Itinerary::new(plan);
    fmt::from_fn(|out| write_all(out, &itinerary)).to_string()
}

fn write_all(out: &mut Formatter, itinerary: &Itinerary) -> fmt::Result {
    for tour in &itinerary.tours {
        writeln!(out, "{}\n  {}", tour.title, itinerary.facts(tour).join(", "))?;
        let rows = rows(itinerary, tour);
        let widths: [usize; 4] = std::array::from_fn(|column| {
            rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0)
        });
        for [time, name, leg, loads, window] in &rows {
            let [times, names, legs, amounts] = widths;
            let gap = if times == 0 { "" } else { "  " };
            let line =
                format!("    {time:>times$}{gap}{name:names$}  {leg:>legs$}  {loads:amounts$}  {window}");
            writeln!(out, "{}", line.trim_end())?;
        }
        writeln!(out)?;
    }
    for (index, (stop, reason)) in itinerary.left_out().enumerate() {
        let heading = if index == 0 { "Left out\n" } else { "" };
        writeln!(out, "{heading}    {}: {reason}", itinerary.label(stop))?;
    }
    let totals =
        Vec::from_iter(itinerary.totals().into_iter().map(|(name, figure)| format!("{name} {figure}")));
    writeln!(out, "{}{}", if itinerary.left_out().next().is_some() { "\n" } else { "" }, totals.join(" · "))
}

/// For each node: the time, its name, the way there, what changes hands, and its window.
fn rows(itinerary: &Itinerary, tour: &Tour) -> Vec<[String; 5]> {
    let time = |time: f64| if itinerary.has_times { itinerary.time(time) } else { String::new() };
    let depot = |node: usize, at: f64, leg: String| {
        [time(at), itinerary.label(node), leg, String::new(), String::new()]
    };
    let mut rows = Vec::from_iter(tour.start.map(|node| depot(node, tour.trip.departure, String::new())));
    for (call, &leg) in tour.trip.calls.iter().zip(&tour.trip.legs) {
        let (node, rules) = (call.stop as usize, itinerary.problem.stop(call.stop as usize));
        let loads = [("deliver", &rules.delivery), ("pick up", &rules.pickup)]
            .map(|(verb, loads)| (verb, itinerary.loads(loads).join(", ")));
        let loads = loads.iter().filter(|(_, loads)| !loads.is_empty());
        let loads = Vec::from_iter(loads.map(|(verb, loads)| format!("{verb} {loads}"))).join("; ");
        rows.push([
            time(call.start),
            itinerary.label(node),
            itinerary.distance(leg),
            loads,
            itinerary.window(node),
        ]);
    }
    let last_leg = itinerary.distance(tour.trip.legs[tour.trip.calls.len()]);
    rows.extend(tour.end.map(|node| depot(node, tour.trip.finish, last_leg)));
    rows
}
