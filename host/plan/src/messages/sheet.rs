//! What can be wrong with a sheet of stops, vehicles or roads, and can be mended only there.

use super::Few;

#[derive(Debug, thiserror::Error)]
pub enum SheetError {
    #[error("expected the reply of a routing service, with \"distances\", \"durations\" or \"times\"")]
    NoMatrixInReply,
    #[error("expected {count} rows and columns, one for each stop in the sheet's order, found {found}")]
    OtherSize { count: usize, found: usize },
    #[error("expected the trips between {count} stops, found {trips} between {found}")]
    OtherTrips { count: usize, trips: usize, found: usize },
    #[error("expected a trip from {from} to {to}, found none")]
    NoTrip { from: String, to: String },
    #[error("a column cannot mean {name:?}: expected one of {known}")]
    NoSuchMeaning { name: String, known: String },
    #[error("an earlier line gives this trip the cost {earlier}")]
    TripTwice { earlier: f64 },
    #[error("expected a cost from {from} to {to}, found none: write inf where there is no road")]
    NoCost { from: String, to: String },
    #[error("several stops at different places are called {name}: give them ids")]
    SharedName { name: String },
    #[error("the service answered {answer} instead of a matrix")]
    ServiceFailed { answer: String },
    #[error("there are several sheets: call the matrix's sheet {title:?}")]
    SeveralSheets { title: &'static str },
    #[error("expected vehicles under a header such as name,count,capacity")]
    NoFleetHeader,
    #[error("this vehicle has no cost for distance or time, though others have: write 0 if it is free")]
    NoRates,
    #[error("there are {depots} depots: say in a column called start where these vehicles stand")]
    NoHome { depots: usize },
    #[error("a quote opens on this line, and takes in the rows after it: close or delete it")]
    OpenQuote,
    #[error(
        "expected {columns} cells as in the header, found {found}: put quotes around a name or number \
         with {delimiter:?} in it"
    )]
    ExtraCells { columns: usize, found: usize, delimiter: char },
    #[error("{cell} is in another unit than the rest of this load: give the column {column} one unit")]
    MixedUnits { cell: String, column: String },
    #[error(
        "it is not clear which load the column {column} picks up: give each of {loads} one such column, with \
         its name in the heading"
    )]
    UnclearPickup { column: String, loads: Few },
    #[error("expected a latitude, found {found}: are latitude and longitude swapped?")]
    Swapped { found: String },
    #[error(
        "this row is {kind}, but has one amount: give it a column for the delivery and one for the pickup"
    )]
    OneAmount { kind: String },
    #[error("expected a demand for {name}, found nothing: write 0 if it has none")]
    NoDemand { name: String },
    #[error("{name} has demand {demand}, above the capacity of {capacity}")]
    AboveCapacity { name: String, demand: f64, capacity: f64 },
    #[error("the depot {name} fits this stop and the one on {other}: give them different names")]
    AmbiguousDepot { name: String, other: String },
    #[error("this span of time ends before it begins{hint}")]
    EndsBeforeItBegins { hint: &'static str },
    #[error("{cell} is in another time zone than the times before it")]
    OtherZone { cell: String },
    #[error(
        "{cell} is on another date than the times before it: write dates as 2026-03-31, or plan each day \
         apart"
    )]
    OtherDate { cell: String },
    #[error("x and y are in different units")]
    UnitsOfAxes,
}
