//! What may be wrong with the input, and may change the plan.

use super::setting::{FrontEnd, Setting};
use super::words::Few;

#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize, thiserror::Error)]
pub enum Warning {
    #[error("rounding to whole numbers changes the distances between neighbours by {percent:.0}%")]
    CoarseRounding { percent: f64 },
    #[error("the costs are so large that the search compares them in steps of {step}")]
    CoarseCosts { step: f64 },
    #[error(
        "the demands have so many digits that the search rounds them up to multiples of {step}, and may miss a route that fits only just"
    )]
    CoarseLoads { step: f64 },
    #[error("the matrix has no road{} for {count} of its entries", marker.map_or(String::new(), |it| format!(" (a cost of {it:e} or more)")))]
    MissingRoads { count: usize, marker: Option<f64> },
    #[error(
        "the matrix has {marker} for {count} of its entries, which counts as a cost: write inf for no road"
    )]
    MarkerKept { marker: f64, count: usize },
    #[error("{marker} in the matrix is read as no road")]
    MarkerRead { marker: f64 },
    #[error(
        "there are {depots} depots but no VEHICLES_DEPOT_SECTION, so all vehicles are at the first, as in \
         PyVRP"
    )]
    AllAtFirstDepot { depots: usize },
    #[error("line {line} comes after EOF and was ignored")]
    AfterEnd { line: usize },
    #[error("there is no EDGE_WEIGHT_TYPE, so EUC_2D was assumed")]
    AssumedEuclidean,
    #[error("DISTANCE is 0, which was read as no limit on a route's length")]
    NoLengthLimit,
    #[error("OSRM found no road and estimated a straight line (fallback_speed_cells) for the trips {0}")]
    EstimatedRoads(Few),
    #[error(
        "to reach a road, the service moved {0}: does its map cover the stops, and were they sent as \
         longitude, latitude?"
    )]
    Snapped(Few),
    #[error("the matrix misplaces {0}: was it made for these stops, in this order?")]
    Misplaced(Few),
    #[error("{what} has a small negative value {list}, which is read as 0")]
    SmallNegative { what: String, list: Few },
    #[error("{what} has entries of -1, which are read as no road")]
    MinusOne { what: String },
    #[error("half of {what} is zeros, so each trip is taken to be as long as the way back")]
    HalfZeros { what: String },
    #[error("{what} has only zeros from or to {list}, so those trips cost nothing: are they missing?")]
    OnlyZeros { what: String, list: Few },
    #[error("{what} has 0 for trips between different places: {list}. Write inf where there is no road")]
    FreeTrips { what: String, list: Few },
    #[error("{what} contradicts the coordinates of {list}: was it made for these stops, in this order?")]
    Contradicted { what: String, list: Few },
    #[error("the matrix's distances are {detour} times the straight lines")]
    Detour { detour: String },
    #[error("the matrix has no unit, and is read as {name}")]
    DistanceUnit { name: String },
    #[error("the matrix of durations has no unit, and is read as seconds")]
    TimeUnit,
    #[error("sheets not used: {0}")]
    UnusedSheets(Few),
    #[error("columns not used{what}: {list}")]
    UnusedColumns { what: String, list: Few },
    #[error("the column {column} names a time on {list}, which the plan does not keep to")]
    TimeInRemark { column: String, list: Few },
    #[error("merged cells count for their first row alone: {0}. Unmerge them, and fill each row")]
    MergedCells(Few),
    #[error("the fleet's column {column} is empty on {list}, which counts as 0")]
    EmptyRates { column: String, list: Few },
    #[error(
        "the fleet has no column called count, so each row stands for any number of vehicles: add one with 1 \
         in each row if they are single vehicles"
    )]
    NoCount,
    #[error(
        "the fleet has fixed costs but no cost per km, so each {unit} driven costs 1: add a column \"cost \
         per km\""
    )]
    NoCostPerKm { unit: String },
    #[error("the fleet has capacities for {list}, but the stops have no such load")]
    SpareCapacities { list: Few },
    #[error("the fleet has no column for {list}, so vehicles carry any amount of it")]
    UnlimitedLoads { list: Few },
    #[error("numbers such as 1.200 in the column {column} are read as fractions")]
    ReadAsFractions { column: String },
    #[error("{what} is not valid Unicode and was read as {encoding}")]
    GuessedEncoding { what: String, encoding: String },
    #[error("{0} cell for cell, and is planned as a stop of its own")]
    RepeatedRows(Few),
    #[error("latitude and longitude are 0, which is in the Atlantic, for {0}: is the place missing?")]
    AtZero(Few),
    #[error("latitude and longitude seem to be swapped for {0}")]
    Swapped(Few),
    #[error("far from all other stops: {0}. Check the coordinates")]
    Astray(Few),
    #[error("the stops lie near a pole, at latitude {latitude}: are latitude and longitude swapped?")]
    NearPole { latitude: f64 },
    #[error("taken for a total, not a stop: {0}")]
    TakenForTotal(Few),
    #[error(
        "rows with {list} in the column {column} are planned as deliveries: write depot or pickup for those \
         that are not"
    )]
    UnknownTypes { list: Few, column: String },
    #[error("taken for a depot by its name: {0}")]
    DepotByName(Few),
    #[error("visited like a customer, though it may be a depot: {0}")]
    MayBeDepot(Few),
    #[error("there is no column of demands, so each stop counts as 1")]
    NoDemands,
    #[error("stops ask for {0}, which no vehicle has")]
    UnmetSkills(Few),
    #[error("a depot has no service time, so that of {0} is not used: begin the shift later instead")]
    DepotService(Few),
    #[error("a prize of 0 lets the plan leave out {0} for nothing: empty the cell to make a stop required")]
    PrizeOfZero(Few),
    #[error("there is no load for {0}: write 0 if that is so")]
    NoLoad(Few),
    #[error("the column {column} has no unit, and is read as {unit}")]
    ColumnUnit { column: String, unit: String, name: String },
    #[error("the matrix has no distances, so costs are its travel times")]
    NoDistances,
    #[error("x and y look like degrees")]
    LikeDegrees { x: String, y: String },
    #[error("keys not used: {0}")]
    UnusedKeys(Few),
    #[error("the steps of vehicle {0} are not used")]
    UnusedSteps(Few),
    #[error(
        "the search allows for the setup of job {0} even right after a task at the same place, so a plan \
         that needs that time is missed"
    )]
    SharedSetup(Few),
    #[error("{stop} is a depot, so its demand of {demand} needs no vehicle")]
    DepotDemand { stop: String, demand: f64 },
}

impl Warning {
    /// The warning for the user of this front end, with the remedy if a setting is one.
    pub fn worded(&self, front: &dyn FrontEnd) -> String {
        use Setting::*;
        let (name, unit) = (|setting| front.name(setting), |of, unit| front.entry(Unit, of, unit));
        let means = |meaning, heading| front.entry(Column, meaning, heading);
        let remedy = match self {
            Self::CoarseRounding { .. } => format!(
                ": pass {}, or if these are degrees, use a CSV with latitude and longitude columns",
                front.value(Rounding, "none")
            ),
            Self::GuessedEncoding { .. } => format!(": if names look wrong, pass {}", name(Encoding)),
            Self::Detour { .. } => {
                format!(": if its unit is wrong, pass the right one as in {}", unit("distances", "km"))
            }
            Self::DistanceUnit { name } => format!(": say km or mi as in {}", unit("distances", name)),
            Self::TimeUnit => format!(": say which as in {}", unit("durations", "min")),
            Self::ColumnUnit { column, name, .. } => {
                format!(": put the unit in its heading, or pass {}", unit(column, name))
            }
            Self::UnusedSheets(_) => format!(
                ". All stops and depots belong on one sheet, which {} names. Others count if they are called fleet, distances or durations",
                name(Sheet)
            ),
            Self::UnusedColumns { .. } => format!(
                ". If one matters, say what it means with {}; the meaning \"ignore\" ends this warning",
                means("MEANING", "HEADING")
            ),
            Self::ReadAsFractions { .. } => format!(
                ": if they are thousands, say which mark stands before a fraction with {}",
                name(Decimal)
            ),
            Self::UnknownTypes { column, .. } => format!(", or pass {}", means("ignore", column)),
            Self::DepotByName(_) => format!(". If that is wrong, name the depot with {}", name(Depot)),
            Self::MayBeDepot(_) => format!(". Name every depot with {} if it is one", name(Depot)),
            Self::NoDemands => format!(": if there is one, name it with {}", means("load", "HEADING")),
            Self::LikeDegrees { x, y } => format!(
                ": if they are, pass {} and {} to get true distances",
                means("lon", x),
                means("lat", y)
            ),
            Self::UnusedSteps(_) => format!(": pass a plan to begin from with {}", name(Start)),
            _ => String::new(),
        };
        format!("{self}{remedy}")
    }
}
