//! What can be wrong with a problem, wherever it came from.

use gls_core::Day;

use super::{Mention, format_time};

#[derive(Debug, thiserror::Error)]
pub enum ProblemError {
    #[error("there is no depot")]
    NoDepot,
    #[error("the depot has demand {demand}, but must have none")]
    DepotHasDemand { demand: f64 },
    #[error("{0} may have a window, but no load, service time, skill or prize")]
    DepotHasJob(Mention),
    #[error("there are {kinds} kinds of vehicle, but there must be from 1 to {}", Day::MAX_VEHICLE_KINDS)]
    Kinds { kinds: usize },
    #[error("{list} do not fit the rest of the problem")]
    Misfit { list: &'static str },
    #[error("one of the {what} is negative or no number")]
    NegativeEntry { what: &'static str },
    #[error("the speed must be above 0")]
    Speed,
    #[error("a coordinate is not between -1e15 and 1e15")]
    Coordinate,
    #[error("{stop} has demand {demand}, which is not between 0 and 1e15")]
    Demand { stop: Mention, demand: f64 },
    #[error("the capacity must be above 0, but is {capacity}")]
    Capacity { capacity: f64 },
    #[error("{stop} has demand {demand}, above the capacity of {capacity}")]
    AboveCapacity { stop: Mention, demand: f64, capacity: f64 },
    #[error("{0} has a number that is not between 0 and 1e15")]
    OfStop(Mention),
    #[error("{vehicle} has a number that is not between 0 and 1e15")]
    OfVehicle { vehicle: String },
    #[error(
        "the window of {stop} closes at {}, before it opens at {}",
        format_time(window[1], *has_clock),
        format_time(window[0], *has_clock)
    )]
    Window { stop: Mention, window: [f64; 2], has_clock: bool },
    #[error(
        "the shift of {vehicle} ends at {}, before it begins at {}",
        format_time(shift[1], *has_clock),
        format_time(shift[0], *has_clock)
    )]
    Shift { vehicle: String, shift: [f64; 2], has_clock: bool },
    #[error("{vehicle} is at depot {}, but there are only {depots}", depot + 1)]
    NoSuchDepot { vehicle: String, depot: usize, depots: usize },
    #[error("{depot} is closed during the whole shift of {vehicle}")]
    DepotClosed { vehicle: String, depot: Mention },
    #[error(
        "the times would overflow: they reach {latest}, and the longest drive takes only {slowest:.3}. Count them from the start of the day"
    )]
    TimesOverflow { latest: f64, slowest: f64 },
    #[error("the costs would overflow: the prizes and fixed costs are too large beside the costs of driving")]
    CostsOverflow,
    #[error("{feature} are not part of the paper's problem: only `solve` and `check` take them")]
    NotPlain { feature: &'static str },
}
