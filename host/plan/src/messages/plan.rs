//! What can go wrong in reading, writing or changing a plan.

use super::{Mention, Violation, first_few};

#[derive(Debug, thiserror::Error)]
pub enum PlanError {
    #[error("the plan is not feasible: {}", first_few(.0))]
    NotFeasible(Vec<Violation>),
    #[error(
        "a matrix has no roads to a new place: give it a row from the start, cancel it, and restore it later"
    )]
    NewPlaceInMatrix,
    #[error("a problem in VROOM's form cannot take new jobs")]
    NewJobInVroom,
    #[error("there is no customer {stop}: they are {} to {}", known.start, known.end - 1)]
    NoSuchCustomer { stop: u32, known: std::ops::Range<usize> },
    #[error("{0} is cancelled already")]
    CancelledAlready(Mention),
    #[error("{0} is not cancelled")]
    NotCancelled(Mention),
    #[error("{0} is locked: unlock it first")]
    Locked(Mention),
    #[error("{0} is in no route")]
    InNoRoute(Mention),
    #[error("the search lost its plan")]
    Lost,
    #[error("the problem has no vehicle {vehicle}")]
    NoSuchVehicle { vehicle: u64 },
    #[error("the problem has no job {id}")]
    NoSuchJob { id: u64 },
    #[error("a job in the plan has no id")]
    NoJobId,
    #[error("route {number} has no vehicle: their numbers run from 1 to {vehicles}")]
    NoVehicle { number: u64, vehicles: usize },
    #[error("vehicle {number} has two routes")]
    TwoRoutes { number: u64 },
    #[error("expected \"vehicles\" to have a number for each route")]
    VehiclesDiffer,
    #[error("expected one cost, found a second: does the file hold several solutions?")]
    SecondCost,
    #[error("the tour never visits the depot")]
    TourWithoutDepot,
    #[error("several stops are called {name}: keep the column {column:?}, or say which as in {example}")]
    SharedName { name: String, column: &'static str, example: String },
    #[error("a workbook has room for about a million rows: write a CSV instead")]
    TooLongForWorkbook,
    #[error("expected a name that ends in .sol, .json, .csv, .geojson, .svg, .html or .xlsx")]
    UnknownExtension,
    #[error("GeoJSON needs latitude and longitude, which the instance does not have")]
    NotOnGlobe,
    #[error("a picture needs coordinates, which the instance does not have")]
    NoCoordinates,
}
