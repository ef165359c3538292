//! Errors that a setting causes or would settle.

use super::setting::{FrontEnd, Setting};
use super::words::Few;

#[derive(Debug, thiserror::Error)]
#[error("{}", self.worded(&()))]
pub enum Unsettled {
    OnlyForSheets,
    CapacityTwice,
    NoCapacity,
    NoCapacities { loads: Few },
    OneCapacity { loads: Few },
    NoCapacityInFile,
    OneCapacityForFile,
    NoSuchLoad { load: String, loads: Few },
    TooManyLoads { loads: Few, limit: usize },
    LoadsDiffer { of_stops: Few, of_fleet: Few },
    TwoCapacities { load: String, column: String },
    SeveralKinds { kinds: usize },
    SkillsNeedFleet { column: String },
    SheetOfText,
    NoSuchSheet { wanted: String, titles: Few },
    SeveralSheets { titles: Few },
    NoHeader { or_else: &'static str },
    NoSuchColumn { column: String, headings: Few },
    UnsuitedMeaning { column: String, meaning: &'static str },
    UnsupportedColumn { what: &'static str, instead: Option<Setting>, column: String, cell: String },

    RivalColumns { first: String, second: String, clash: String },
    HalfAPlace { pair: &'static str, missing: &'static str },
    NoPlaces,
    NoSuchDepot { wanted: String },
    FirstRowHasDemand { stop: String, demand: f64 },
    DepotOfStop { column: String, cell: String },
    DecimalMark { cell: String, small: f64, large: f64 },
    NoSpan { column: String, cell: String },
    BareTimes { column: String },
    BareDistances { column: String },
    UnitOfNothing { what: String, headings: Few },
    UnsuitedUnit { what: &'static str, unit: String },
    UnitOfDistances,
    UnitOfDurations,
    ColumnNeedsTravelTimes { column: String },
    NeedsTravelTimes(Setting),
    NeedsUnitAndSpeed(Setting),
    NeedsUnitOfTime(Setting),
    NeedsUnitOfDistance(Setting),
    NeedsBareNumber { setting: Setting, of: &'static str },
    SpeedNeedsUnit { of: &'static str },
    SpeedBesideMatrix,
    SpeedBesideLength,
    SpeedBesideFactor,
    NoMatrices,
}

impl Unsettled {
    pub fn worded(&self, front: &dyn FrontEnd) -> String {
        use Setting::*;
        let (name, means) =
            (|setting| front.name(setting), |meaning, heading| front.entry(Column, meaning, heading));
        let [capacity, columns, depot, durations, fleet] =
            [Capacity, Column, Depot, Durations, Fleet].map(name);
        let [matrix, sheet, speed, units, vehicles] = [Matrix, Sheet, Speed, Unit, Vehicles].map(name);
        let without = |column| format!("to plan without {column}, pass {}", means("ignore", column));
        let travel_times = format!("pass {speed} in km/h, or a matrix with {durations}");
        match self {
            Self::OnlyForSheets => format!(
                "{depot} and {matrix} are for spreadsheets, and so are {fleet}, {durations} and what is said \
                 about columns; this file has its own way to say such things"
            ),
            Self::CapacityTwice => format!(
                "{capacity} is given twice: name each load, as in {}",
                front.entry(Capacity, "kg", "900")
            ),
            Self::NoCapacity => {
                format!("a spreadsheet needs {capacity}, what one vehicle can carry, or {fleet}")
            }
            Self::NoCapacities { loads } => format!(
                "the loads {loads} need a capacity each: pass {fleet}, or one for each as in {}",
                front.entry(Capacity, &loads.shown[0], "100")
            ),
            Self::OneCapacity { loads } => format!(
                "the columns {loads} are {} loads, and {capacity} is one number: give each its own, as in \
                 {}, or name the one that counts with {}",
                loads.shown.len(),
                front.entry(Capacity, &loads.shown[0], "100"),
                means("load", "HEADING")
            ),
            Self::NoCapacityInFile => format!("there is no CAPACITY: add that line, or pass {capacity}"),
            Self::OneCapacityForFile => {
                format!("{capacity} is one number, but the file has several kinds of load")
            }
            Self::NoSuchLoad { load, loads } => format!("{capacity} names {load}, but the loads are {loads}"),
            Self::TooManyLoads { loads, limit } => format!(
                "the loads are {loads}, but the limit is {limit}: name those that count with {}",
                means("load", "HEADING")
            ),
            Self::LoadsDiffer { of_stops, of_fleet } => format!(
                "the stops have {of_stops} and the fleet has {of_fleet}: give a load and its capacity the \
                 same heading, or leave a column out with {}",
                means("ignore", "HEADING")
            ),
            Self::TwoCapacities { load, column } => {
                format!("two columns give the capacity for {load}: {}", without(column))
            }
            Self::SeveralKinds { kinds } => format!(
                "{vehicles} is for one kind of vehicle, and there are {kinds}: change their numbers in the \
                 file"
            ),
            Self::SkillsNeedFleet { column } => format!(
                "the column {column} asks for certain vehicles, which {fleet} must list; or, {}",
                without(column)
            ),
            Self::SheetOfText => format!("{sheet} is for workbooks, and this is a text file"),
            Self::NoSuchSheet { wanted, titles } => {
                format!("{sheet} is {wanted}, but the sheets are {titles}")
            }
            Self::SeveralSheets { titles } => {
                format!("the sheets {titles} all look like stops: choose one with {sheet}")
            }
            Self::NoHeader { or_else } => format!(
                "expected {or_else}stops under a header such as name,x,y,demand or \
                 name,latitude,longitude,demand. Name other headings as in {}",
                means("lat", "HEADING")
            ),
            Self::NoSuchColumn { column, headings } => {
                format!("{columns} names {column}, but the headings are {headings}")
            }
            Self::UnsuitedMeaning { column, meaning } => {
                format!("{columns}: the sheet that has {column} cannot have a column for {meaning}")
            }
            Self::UnsupportedColumn { what, instead, column, cell } => format!(
                "{what}{} are not supported, and the column {column} holds {cell}: {}",
                instead.map_or(String::new(), |setting| format!(" (pass {})", name(setting))),
                without(column)
            ),
            Self::RivalColumns { first, second, clash } => {
                format!("the columns {first} and {second} {clash}: {}", without(second))
            }
            Self::HalfAPlace { pair, missing } => format!(
                "expected columns for both {pair}, found only one of them: name the other with {}",
                means(missing, "HEADING")
            ),
            Self::NoPlaces => {
                format!("expected columns x and y, or latitude and longitude, or road costs from {matrix}")
            }
            Self::NoSuchDepot { wanted } => format!("{depot} is {wanted}, but no stop has that name or id"),
            Self::FirstRowHasDemand { stop, demand } => format!(
                "the first row is the depot, but {stop} has demand {demand}: name the depot with {depot}, or \
                 make this 0"
            ),
            Self::DepotOfStop { column, cell } => format!(
                "expected yes or no in the column {column}, found {cell}. Tying a stop to a depot takes \
                 skills: {}",
                without(column)
            ),
            Self::DecimalMark { cell, small, large } => format!(
                "{cell} could be {small} or {large}: pass {} or {} to say which mark stands before a \
                 fraction",
                front.value(Decimal, "point"),
                front.value(Decimal, "comma")
            ),
            Self::NoSpan { column, cell } => format!(
                "expected a span of time such as 08:00-12:00, found {cell}. If the column holds single \
                 times, say what they are: {}, or open, or service",
                means("close", column)
            ),
            Self::BareTimes { column } => format!(
                "the numbers in the column {column} could be hours, minutes or seconds: write them as 08:30, \
                 put the unit in the heading, or pass it as in {}",
                front.entry(Unit, column, "min")
            ),
            Self::BareDistances { column } => format!(
                "the column {column} needs a unit of distance: put km in its heading, or pass {}",
                front.entry(Unit, column, "km")
            ),
            Self::UnitOfNothing { what, headings } => {
                format!("{units} names {what}: expected distances, durations or one of {headings}")
            }
            Self::UnsuitedUnit { what, unit } => format!("{units}: {what} cannot be in {unit}"),
            Self::UnitOfDistances => format!(
                "a speed, a cost per km or a limit in km needs distances of a known unit: pass it as in {}",
                front.entry(Unit, "distances", "km")
            ),
            Self::UnitOfDurations => format!(
                "neither seconds, minutes nor hours give a likely speed: pass the unit as in {}",
                front.entry(Unit, "durations", "s")
            ),
            Self::ColumnNeedsTravelTimes { column } => {
                format!("the column {column} needs travel times: {travel_times}; or, {}", without(column))
            }
            Self::NeedsTravelTimes(setting) => {
                format!("{} needs travel times: {travel_times}", name(*setting))
            }
            Self::NeedsUnitAndSpeed(setting) => {
                format!("{} needs a unit, and travel times from {speed} in km/h", name(*setting))
            }
            Self::NeedsUnitOfTime(setting) => {
                format!("{} needs a unit or a clock time, such as 10m, 8h or 08:00", name(*setting))
            }
            Self::NeedsUnitOfDistance(setting) => format!("{} needs a unit, such as 200km", name(*setting)),
            Self::NeedsBareNumber { setting, of } => format!(
                "{} has a unit, but this instance's {of} have none: give a bare number in its own units",
                name(*setting)
            ),
            Self::SpeedNeedsUnit { of } => {
                format!("{speed} is in km/h, but the unit of this instance's {of} is not known")
            }
            Self::SpeedBesideMatrix => {
                format!("{speed} and a matrix of durations both give travel times: choose one")
            }
            Self::SpeedBesideLength => {
                format!("{speed} cannot go with a DISTANCE that includes service times")
            }
            Self::SpeedBesideFactor => {
                format!("speed_factor cannot go with {speed}: take it out, and change the speed instead")
            }
            Self::NoMatrices => format!(
                "there are no matrices for the vehicles' profile, and no routing service is asked: add them \
                 to the file, or pass {speed} in km/h to plan with straight lines"
            ),
        }
    }
}
