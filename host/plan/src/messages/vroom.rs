//! What can be wrong with a problem in VROOM's form.

#[derive(Debug, thiserror::Error)]
pub enum VroomError {
    #[error("change the vehicles in the file itself")]
    OwnVehicles,
    #[error("a location is not [longitude, latitude] in degrees")]
    NotDegrees,
    #[error("expected at least one job and one vehicle")]
    Empty,
    #[error("two jobs have the id {id}")]
    SameId { id: u64 },
    #[error(
        "more than one matrix profile is not supported, and vehicles {first} and {id} differ in profile or \
         speed_factor"
    )]
    SeveralProfiles { first: u64, id: u64 },
    #[error("with custom matrices, each place needs its index")]
    NoIndex,
    #[error("without custom matrices, each place needs its coordinates")]
    NoCoordinates,
    #[error("vehicle {id} has neither a start nor an end")]
    NoEnds { id: u64 },
    #[error("times that differ by vehicle (service_per_type, setup_per_type) are not supported")]
    TimesByType,
    #[error("time_windows is empty: leave it out to allow any time")]
    NoWindows,
    #[error("beside a matrix of costs, per_hour, per_km, max_distance and max_travel_time are not supported")]
    RatesBesideCosts,
    #[error("max_travel_time is supported only with custom matrices")]
    TravelTimeNeedsMatrices,
    #[error(
        "per_km and max_distance need a matrix of distances, and are not supported together with \
         max_travel_time"
    )]
    NeedsDistances,
    #[error("with priorities, the jobs are too many or too dear to rank exactly")]
    CannotRank,
    #[error("the matrix of {name} is not square")]
    NotSquare { name: &'static str },
    #[error("a place has the index {last}, but the matrix of {name} has {rows} rows")]
    NoRow { last: usize, name: &'static str, rows: usize },
    #[error("the matrices have no durations")]
    NoDurations,
}
