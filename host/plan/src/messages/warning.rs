//! What may be wrong with the input, and may change the plan.

use super::setting::with_remedies;
use super::{Few, FrontEnd, Setting};

with_remedies! {
    #[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
    Warning, |front| {
        use Setting::*;
        let means = |meaning, heading| front.entry(Column, meaning, heading);
        let unit_of = |what, unit| front.entry(Unit, what, unit);
    }
    CoarseRounding { percent: f64 } =>
        "rounding to whole numbers changes the distances between neighbours by {percent:.0}%: pass {}, or if \
         these are degrees, use a CSV with latitude and longitude columns", front.value(Rounding, "none");
    CoarseCosts { step: f64 } => "the costs are so large that the search compares them in steps of {step}";
    CoarseLoads { step: f64 } =>
        "the demands have so many digits that the search rounds them up to multiples of {step}, and may miss \
         a route that fits only just";
    MissingRoads { count: usize, marker: Option<f64> } =>
        "the matrix has no road{} for {count} of its entries",
        marker.map_or(String::new(), |it| format!(" (a cost of {it:e} or more)"));
    MarkerKept { marker: f64, count: usize } =>
        "the matrix has {marker} for {count} of its entries, which counts as a cost: write inf for no road";
    MarkerRead { marker: f64 } => "{marker} in the matrix is read as no road";
    AllAtFirstDepot { depots: usize } =>
        "there are {depots} depots but no VEHICLES_DEPOT_SECTION, so all vehicles are at the first, as in \
         PyVRP";
    AfterEnd { line: usize } => "line {line} comes after EOF and was ignored";
    AssumedEuclidean => "there is no EDGE_WEIGHT_TYPE, so EUC_2D was assumed";
    NoLengthLimit => "DISTANCE is 0, which was read as no limit on a route's length";
    EstimatedRoads(list: Few) =>
        "OSRM found no road and estimated a straight line (fallback_speed_cells) for the trips {list}";
    Snapped(list: Few) =>
        "to reach a road, the service moved {list}: does its map cover the stops, and were they sent as \
         longitude, latitude?";
    Misplaced(list: Few) => "the matrix misplaces {list}: was it made for these stops, in this order?";
    SmallNegative { what: String, list: Few } =>
        "{what} has a small negative value {list}, which is read as 0";
    MinusOne { what: String } => "{what} has entries of -1, which are read as no road";
    HalfZeros { what: String } =>
        "half of {what} is zeros, so each trip is taken to be as long as the way back";
    OnlyZeros { what: String, list: Few } =>
        "{what} has only zeros from or to {list}, so those trips cost nothing: are they missing?";
    FreeTrips { what: String, list: Few } =>
        "{what} has 0 for trips between different places: {list}. Write inf where there is no road";
    Contradicted { what: String, list: Few } =>
        "{what} contradicts the coordinates of {list}: was it made for these stops, in this order?";
    Detour { detour: String } =>
        "the matrix's distances are {detour} times the straight lines: if its unit is wrong, pass the right \
         one as in {}", unit_of("distances", "km");
    DistanceUnit { name: String } =>
        "the matrix has no unit, and is read as {name}: say km or mi as in {}", unit_of("distances", name);
    TimeUnit =>
        "the matrix of durations has no unit, and is read as seconds: say which as in {}",
        unit_of("durations", "min");
    UnusedSheets(list: Few) =>
        "sheets not used: {list}. All stops and depots belong on one sheet, which {} names. Others count if \
         they are called fleet, distances or durations", front.name(Sheet);
    UnusedColumns { what: String, list: Few } =>
        "columns not used{what}: {list}. If one matters, say what it means with {}; the meaning \"ignore\" \
         ends this warning", means("MEANING", "HEADING");
    TimeInRemark { column: String, list: Few } =>
        "the column {column} names a time on {list}, which the plan does not keep to";
    MergedCells(list: Few) =>
        "merged cells count for their first row alone: {list}. Unmerge them, and fill each row";
    EmptyRates { column: String, list: Few } =>
        "the fleet's column {column} is empty on {list}, which counts as 0";
    NoCount =>
        "the fleet has no column called count, so each row stands for any number of vehicles: add one with 1 \
         in each row if they are single vehicles";
    NoCostPerKm { unit: String } =>
        "the fleet has fixed costs but no cost per km, so each {unit} driven costs 1: add a column \"cost \
         per km\"";
    SpareCapacities { list: Few } => "the fleet has capacities for {list}, but the stops have no such load";
    UnlimitedLoads { list: Few } => "the fleet has no column for {list}, so vehicles carry any amount of it";
    ReadAsFractions { column: String } =>
        "numbers such as 1.200 in the column {column} are read as fractions: if they are thousands, say \
         which mark stands before a fraction with {}", front.name(Decimal);
    GuessedEncoding { what: String, encoding: String } =>
        "{what} is not valid Unicode and was read as {encoding}: if names look wrong, pass {}",
        front.name(Encoding);
    RepeatedRows(list: Few) => "{list} cell for cell, and is planned as a stop of its own";
    AtZero(list: Few) =>
        "latitude and longitude are 0, which is in the Atlantic, for {list}: is the place missing?";
    Swapped(list: Few) => "latitude and longitude seem to be swapped for {list}";
    Astray(list: Few) => "far from all other stops: {list}. Check the coordinates";
    NearPole { latitude: f64 } =>
        "the stops lie near a pole, at latitude {latitude}: are latitude and longitude swapped?";
    TakenForTotal(list: Few) => "taken for a total, not a stop: {list}";
    UnknownTypes { list: Few, column: String } =>
        "rows with {list} in the column {column} are planned as deliveries: write depot or pickup for those \
         that are not, or pass {}", means("ignore", column);
    DepotByName(list: Few) =>
        "taken for a depot by its name: {list}. If that is wrong, name the depot with {}", front.name(Depot);
    MayBeDepot(list: Few) =>
        "visited like a customer, though it may be a depot: {list}. Name every depot with {} if it is one",
        front.name(Depot);
    NoDemands =>
        "there is no column of demands, so each stop counts as 1: if there is one, name it with {}",
        means("load", "HEADING");
    UnmetSkills(list: Few) => "stops ask for {list}, which no vehicle has";
    DepotService(list: Few) =>
        "a depot has no service time, so that of {list} is not used: begin the shift later instead";
    PrizeOfZero(list: Few) =>
        "a prize of 0 lets the plan leave out {list} for nothing: empty the cell to make a stop required";
    NoLoad(list: Few) => "there is no load for {list}: write 0 if that is so";
    ColumnUnit { column: String, unit: String, name: String } =>
        "the column {column} has no unit, and is read as {unit}: put the unit in its heading, or pass {}",
        unit_of(column, name);
    NoDistances => "the matrix has no distances, so costs are its travel times";
    LikeDegrees { x: String, y: String } =>
        "x and y look like degrees: if they are, pass {} and {} to get true distances",
        means("lon", x), means("lat", y);
    UnusedKeys(list: Few) => "keys not used: {list}";
    UnusedSteps(list: Few) =>
        "the steps of vehicle {list} are not used: pass a plan to begin from with {}", front.name(Start);
    SharedSetup(list: Few) =>
        "the search allows for the setup of job {list} even right after a task at the same place, so a plan \
         that needs that time is missed";
    DepotDemand { stop: String, demand: f64 } =>
        "{stop} is a depot, so its demand of {demand} needs no vehicle";
}
