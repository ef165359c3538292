//! Errors that a setting causes or would settle.

use super::setting::with_remedies;
use super::{Few, FrontEnd, Setting};

with_remedies! {
    #[derive(Debug)]
    Unsettled, |front| {
        use Setting::*;
        let name = |setting| front.name(setting);
        let [capacity, columns, depot, durations, fleet] = [Capacity, Column, Depot, Durations, Fleet].map(name);
        let [matrix, sheet, speed, units, vehicles] = [Matrix, Sheet, Speed, Unit, Vehicles].map(name);
        let means = |meaning, heading| front.entry(Column, meaning, heading);
        let without = |column| format!("to plan without {column}, pass {}", means("ignore", column));
        let travel_times = format!("pass {speed} in km/h, or a matrix with {durations}");
    }
    OnlyForSheets =>
        "{depot} and {matrix} are for spreadsheets, and so are {fleet}, {durations} and what is said about \
         columns; this file has its own way to say such things";
    CapacityTwice =>
        "{capacity} is given twice: name each load, as in {}", front.entry(Capacity, "kg", "900");
    NoCapacity => "a spreadsheet needs {capacity}, what one vehicle can carry, or {fleet}";
    NoCapacities { loads: Few } =>
        "the loads {loads} need a capacity each: pass {fleet}, or one for each as in {}",
        front.entry(Capacity, &loads.shown[0], "100");
    OneCapacity { loads: Few } =>
        "the columns {loads} are {} loads, and {capacity} is one number: give each its own, as in {}, or \
         name the one that counts with {}",
        loads.shown.len(), front.entry(Capacity, &loads.shown[0], "100"), means("load", "HEADING");
    NoCapacityInFile => "there is no CAPACITY: add that line, or pass {capacity}";
    OneCapacityForFile => "{capacity} is one number, but the file has several kinds of load";
    NoSuchLoad { load: String, loads: Few } => "{capacity} names {load}, but the loads are {loads}";
    TooManyLoads { loads: Few, limit: usize } =>
        "the loads are {loads}, but the limit is {limit}: name those that count with {}",
        means("load", "HEADING");
    LoadsDiffer { of_stops: Few, of_fleet: Few } =>
        "the stops have {of_stops} and the fleet has {of_fleet}: give a load and its capacity the same \
         heading, or leave a column out with {}", means("ignore", "HEADING");
    TwoCapacities { load: String, column: String } =>
        "two columns give the capacity for {load}: {}", without(column);
    SeveralKinds { kinds: usize } =>
        "{vehicles} is for one kind of vehicle, and there are {kinds}: change their numbers in the file";
    SkillsNeedFleet { column: String } =>
        "the column {column} asks for certain vehicles, which {fleet} must list; or, {}", without(column);
    SheetOfText => "{sheet} is for workbooks, and this is a text file";
    NoSuchSheet { wanted: String, titles: Few } => "{sheet} is {wanted}, but the sheets are {titles}";
    SeveralSheets { titles: Few } => "the sheets {titles} all look like stops: choose one with {sheet}";
    NoHeader { or_else: &'static str } =>
        "expected {or_else}stops under a header such as name,x,y,demand or name,latitude,longitude,demand. \
         Name other headings as in {}", means("lat", "HEADING");
    NoSuchColumn { column: String, headings: Few } =>
        "{columns} names {column}, but the headings are {headings}";
    UnsuitedMeaning { column: String, meaning: &'static str } =>
        "{columns}: the sheet that has {column} cannot have a column for {meaning}";
    UnsupportedColumn { what: &'static str, instead: Option<Setting>, column: String, cell: String } =>
        "{what}{} are not supported, and the column {column} holds {cell}: {}",
        instead.map_or(String::new(), |it| format!(" (pass {})", name(it))), without(column);
    RivalColumns { first: String, second: String, clash: String } =>
        "the columns {first} and {second} {clash}: {}", without(second);
    HalfAPlace { pair: &'static str, missing: &'static str } =>
        "expected columns for both {pair}, found only one of them: name the other with {}",
        means(missing, "HEADING");
    NoPlaces => "expected columns x and y, or latitude and longitude, or road costs from {matrix}";
    NoSuchDepot { wanted: String } => "{depot} is {wanted}, but no stop has that name or id";
    FirstRowHasDemand { stop: String, demand: f64 } =>
        "the first row is the depot, but {stop} has demand {demand}: name the depot with {depot}, or make \
         this 0";
    DepotOfStop { column: String, cell: String } =>
        "expected yes or no in the column {column}, found {cell}. Tying a stop to a depot takes skills: {}",
        without(column);
    DecimalMark { cell: String, small: f64, large: f64 } =>
        "{cell} could be {small} or {large}: pass {} or {} to say which mark stands before a fraction",
        front.value(Decimal, "point"), front.value(Decimal, "comma");
    NoSpan { column: String, cell: String } =>
        "expected a span of time such as 08:00-12:00, found {cell}. If the column holds single times, say \
         what they are: {}, or open, or service", means("close", column);
    BareTimes { column: String } =>
        "the numbers in the column {column} could be hours, minutes or seconds: write them as 08:30, put the \
         unit in the heading, or pass it as in {}", front.entry(Unit, column, "min");
    BareDistances { column: String } =>
        "the column {column} needs a unit of distance: put km in its heading, or pass {}",
        front.entry(Unit, column, "km");
    UnitOfNothing { what: String, headings: Few } =>
        "{units} names {what}: expected distances, durations or one of {headings}";
    UnsuitedUnit { what: &'static str, unit: String } => "{units}: {what} cannot be in {unit}";
    UnitOfDistances =>
        "a speed, a cost per km or a limit in km needs distances of a known unit: pass it as in {}",
        front.entry(Unit, "distances", "km");
    UnitOfDurations =>
        "neither seconds, minutes nor hours give a likely speed: pass the unit as in {}",
        front.entry(Unit, "durations", "s");
    ColumnNeedsTravelTimes { column: String } =>
        "the column {column} needs travel times: {travel_times}; or, {}", without(column);
    NeedsTravelTimes(setting: Setting) => "{} needs travel times: {travel_times}", name(*setting);
    NeedsUnitAndSpeed(setting: Setting) =>
        "{} needs a unit, and travel times from {speed} in km/h", name(*setting);
    NeedsUnitOfTime(setting: Setting) =>
        "{} needs a unit or a clock time, such as 10m, 8h or 08:00", name(*setting);
    NeedsUnitOfDistance(setting: Setting) => "{} needs a unit, such as 200km", name(*setting);
    NeedsBareNumber { setting: Setting, of: &'static str } =>
        "{} has a unit, but this instance's {of} have none: give a bare number in its own units",
        name(*setting);
    SpeedNeedsUnit { of: &'static str } =>
        "{speed} is in km/h, but the unit of this instance's {of} is not known";
    SpeedBesideMatrix => "{speed} and a matrix of durations both give travel times: choose one";
    SpeedBesideLength => "{speed} cannot go with a DISTANCE that includes service times";
    SpeedBesideFactor => "speed_factor cannot go with {speed}: take it out, and change the speed instead";
    NoMatrices =>
        "there are no matrices for the vehicles' profile, and no routing service is asked: add them to the \
         file, or pass {speed} in km/h to plan with straight lines";
}
