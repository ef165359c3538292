//! The rules that routes can break.

use std::ops::Range;

use super::{Few, Mention, format_amount, format_duration, format_time, some_of, tidy};

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Violation {
    #[error("there is no plan")]
    NoPlan,
    #[error("route {route} visits customer {stop}, but the customers are {} to {}", known.start, known.end - 1)]
    UnknownCustomer { route: usize, stop: u32, known: Range<usize> },
    #[error("{stop} is visited more than once: in route {first} and again in route {route}")]
    VisitedAgain { route: usize, stop: Mention, first: usize },
    #[error("route {route} visits {stop}, which is cancelled")]
    Cancelled { route: usize, stop: Mention },
    #[error("{0} is not visited")]
    NotVisited(Mention),
    #[error("{used} routes are more than the limit of {limit} vehicles")]
    TooManyRoutes { used: u32, limit: u32 },
    #[error("route {route} has no vehicle: there are only {vehicles}")]
    NoVehicle { route: usize, vehicles: usize },
    #[error("route {route} goes from {from} to {to}, where the matrix has no road")]
    NoRoad { route: usize, from: Mention, to: Mention },
    #[error("route {route} carries {}, above the capacity of {capacity}", tidy(*load))]
    AboveCapacity { route: usize, load: f64, capacity: f64 },
    #[error(
        "route {route} has length {}{}, above the limit of {limit}",
        tidy(*length),
        if *has_service { " with its service times" } else { "" }
    )]
    AboveLength { route: usize, length: f64, limit: f64, has_service: bool },
    #[error(
        "route {route} carries {}{} {}, {} above the capacity of {capacity}",
        tidy(*load),
        name.as_ref().map_or(String::new(), |name| format!(" {name}")),
        after.as_ref().map_or("when it leaves".to_owned(), |stop| format!("after {stop}")),
        format_amount(load - capacity)
    )]
    Overload { route: usize, load: f64, capacity: f64, name: Option<String>, after: Option<Mention> },
    #[error("route {route} serves {stop}, {}", lacking(skill))]
    LacksSkill { route: usize, stop: Mention, skill: Option<String> },
    #[error("route {route} reaches {stop} at {}", delay(*start, "its window closes", *close, *has_clock))]
    Late { route: usize, stop: Mention, start: f64, close: f64, has_clock: bool },
    #[error("route {route} ends at {}", delay(*finish, &last_event(depot), *close, *has_clock))]
    EndsLate { route: usize, depot: Option<Mention>, finish: f64, close: f64, has_clock: bool },
    #[error("route {route} lasts {}", excess(*duration, *limit, |time| format_duration(time, *has_clock)))]
    LastsTooLong { route: usize, duration: f64, limit: f64, has_clock: bool },
    #[error("route {route} has length {}", excess(*distance, *limit, format_amount))]
    DrivesTooFar { route: usize, distance: f64, limit: f64 },
    #[error("route {route} has {stops} stops, {} above the limit of {limit}", stops - *limit as usize)]
    TooManyStops { route: usize, stops: usize, limit: u32 },
}

fn lacking(skill: &Option<String>) -> String {
    let named = |skill| format!("but its vehicle lacks the skill {skill:?}");
    skill.as_ref().map_or("which its vehicle may not serve".to_owned(), named)
}

fn last_event(depot: &Option<Mention>) -> String {
    depot.as_ref().map_or("its shift ends".to_owned(), |depot| format!("{depot} closes"))
}

fn delay(time: f64, event: &str, limit: f64, has_clock: bool) -> String {
    let (delay, moment) = (format_duration(time - limit, has_clock), |time| format_time(time, has_clock));
    format!("{}, {delay} after {event} at {}", moment(time), moment(limit))
}

fn excess(value: f64, limit: f64, write: impl Fn(f64) -> String) -> String {
    format!("{}, {} above the limit of {}", write(value), write(value - limit), write(limit))
}

/// The first few, on one line.
pub(crate) fn first_few(violations: &[Violation]) -> String {
    let Few { shown, more } = some_of(violations, 3);
    shown.join("; ") + &if more == 0 { String::new() } else { format!("; and {more} more") }
}
