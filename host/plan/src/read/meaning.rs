//! What a column can mean, and the headings that say so.

use std::str::FromStr;

use super::Heading;
use crate::messages::{Error, Result, Setting, SheetError};

/// What a column of a sheet of stops or of vehicles holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    Name,
    Id,
    X,
    Y,
    Latitude,
    Longitude,
    /// Both of them in one cell.
    Position,
    /// What a stop receives, or what a vehicle carries.
    Load,
    Pickup,
    /// Says whether a row is a depot, a delivery or a pickup.
    Type,
    /// Marks the depots among the stops, or names a vehicle's depot.
    Depot,
    /// The ends of a stop's window or a vehicle's shift, and both in one cell.
    Open,
    Close,
    Window,
    Service,
    Skills,
    Prize,
    Count,
    Start,
    End,
    MaxDuration,
    MaxDistance,
    MaxStops,
    FixedCost,
    CostPerDistance,
    CostPerHour,
    CostPerDrivingHour,
    /// It has no bearing on the plan.
    Ignored,
    /// It is not used, though it may matter.
    Unknown,
    /// It asks for something that is not modelled, though a setting may say the like.
    Refused(&'static str, Option<Setting>),
}

use Meaning::*;

/// What users call them.
const NAMES: [(&str, Meaning); 30] = [
    ("name", Name),
    ("id", Id),
    ("x", X),
    ("y", Y),
    ("lat", Latitude),
    ("lon", Longitude),
    ("position", Position),
    ("load", Load),
    ("demand", Load),
    ("pickup", Pickup),
    ("type", Type),
    ("depot", Depot),
    ("open", Open),
    ("close", Close),
    ("window", Window),
    ("service", Service),
    ("skills", Skills),
    ("prize", Prize),
    ("count", Count),
    ("start", Start),
    ("end", End),
    ("shift", Window),
    ("max-duration", MaxDuration),
    ("max-distance", MaxDistance),
    ("max-stops", MaxStops),
    ("fixed-cost", FixedCost),
    ("cost-per-km", CostPerDistance),
    ("cost-per-hour", CostPerHour),
    ("cost-per-driving-hour", CostPerDrivingHour),
    ("ignore", Ignored),
];

impl FromStr for Meaning {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let name = name.trim().to_lowercase().replace(['_', ' '], "-");
        let found = NAMES.iter().find(|(known, _)| *known == name);
        found.map(|&(_, meaning)| meaning).ok_or_else(|| {
            let known = NAMES.map(|(name, _)| name).join(", ");
            SheetError::NoSuchMeaning { name, known }.into()
        })
    }
}

impl Meaning {
    pub fn name(self) -> &'static str {
        NAMES.iter().find(|&&(_, meaning)| meaning == self).map_or("ignore", |&(name, _)| name)
    }

    pub fn is_time(self) -> bool {
        matches!(self, Open | Close | Window | Service | MaxDuration)
    }

    pub fn is_place(self) -> bool {
        matches!(self, X | Y | Latitude | Longitude | Position)
    }

    fn is_of_vehicles_alone(self) -> bool {
        let limits = matches!(self, Count | Start | End | MaxDuration | MaxDistance | MaxStops);
        limits || matches!(self, FixedCost | CostPerDistance | CostPerHour | CostPerDrivingHour)
    }

    /// Whether this kind of sheet can have such a column.
    pub fn suits(self, subject: Subject) -> bool {
        match subject {
            Subject::Stops => !self.is_of_vehicles_alone(),
            Subject::Vehicles => !self.is_place() && !matches!(self, Pickup | Type | Service | Prize),
        }
    }
}

/// What the rows of a sheet are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subject {
    Stops,
    Vehicles,
}

/// A meaning, and its rank among the headings with that meaning: 0 for a sure sign.
pub type Guess = (Meaning, usize);

const LATITUDE: &str = "lat latitude breitengrad latitud latitudine 緯度 纬度";
const LONGITUDE: &str = "lon lng long longitude langengrad laengengrad longitud longitudine 経度 经度";
const NAME: &str = "name stopname customername label nom nombre naam nome bezeichnung 名前 名称";
const ID: &str = "id stopid customerid nodeid locationid";
const MONEY: &str = "price invoice cod eur usd gbp chf balance payment paid preis betrag rechnung prix";
const REMARK: &str = "note notes comment comments remark remarks instruction instructions description bemerkung \
    bemerkungen notiz hinweis";
const CONTACT: &str = "phone tel telephone mobile fax email mail contact telefon address addr street city town zip \
    postcode postal country county state url adresse strasse straße plz ort stadt company firma ref reference 住所";
const TIME: &str = "time times zeit uhrzeit heure hora";
const WINDOW: &str = "window windows timewindow tw slot timeslot zeitfenster lieferfenster creneau horario hours \
    offnungszeiten lieferzeit";
const OPEN: &str = "open opens opening ready readytime earliest start starts starttime twstart from after begin von ab \
    fruhestens beginn debut desde";
const CLOSE: &str = "close closes closing due duedate latest deadline end ends endtime twend until till to before by bis \
    spatestens ende fin hasta";
const SERVICE: &str = "service servicetime duration dwell unloading unload handling standzeit servicezeit entladezeit \
    dauer duree";
const PICKUP: &str =
    "pickup pickups pick backhaul collect collection collections returns abholung retoure retouren";
const SKILLS: &str = "skill skills fahigkeiten competences";
const BREAK: &str = "break breaks lunch pause pausen";
const LOAD: &str = "demand demands quantity qty load weight volume units pallet pallets parcels packages boxes crates \
    cartons colli bedarf nachfrage menge gewicht volumen paletten pakete kisten demande quantite poids demanda \
    cantidad peso kg kgs lb lbs tonnes m3 cbm litres liters 数量 重量 需要";
const MOST: &str = "max maximum longest most limit maximal maximale";
const DISTANCE: &str = "km kms kilometre kilometer mi mile miles metre meter distance";
const HOUR: &str = "hour hourly h hr min minute second duration time stunde";

/// Words of a load's heading that do not say which load it is.
pub const LOAD_FILLERS: &str = "demand demands load delivery deliveries deliver drop pickup pickups pick up backhaul \
    collect collection collections returns abholung retoure retouren capacity cap kapazitat payload nutzlast max \
    maximum limit qty quantity amount total number no of in vehicle per";

impl Subject {
    /// What the heading alone suggests. The first rule that fits counts, so that "pickup quantity" is no delivery,
    /// "customer id" no name and "amount due" no deadline.
    pub fn guess(self, heading: &Heading) -> Guess {
        match self {
            Self::Stops => {
                place(heading).or_else(|| rule_of_stop(heading)).unwrap_or_else(|| fact_of_stop(heading))
            }
            Self::Vehicles => of_vehicle(heading),
        }
    }
}

fn place(heading: &Heading) -> Option<Guess> {
    let says = |list| heading.has(list) || heading.has_aside(list);
    let meaning = match (says(LATITUDE), says(LONGITUDE)) {
        (false, false) if heading.is("coordinates coords gps latlon latlng latlong lonlat koordinaten") => {
            return Some((Position, 1));
        }
        (false, false) => return None,
        _ if heading.has(NAME) || heading.has(REMARK) || heading.has(TIME) => return None,
        _ if heading.has(PICKUP) => Refused("shipments from one stop to another", None),
        (true, true) => Position,
        (true, false) => Latitude,
        (false, true) => Longitude,
    };
    Some((meaning, 0))
}

fn rule_of_stop(heading: &Heading) -> Option<Guess> {
    let has = |list| heading.has(list);
    let is_bound =
        |word| heading.words.len() == 2 && heading.words[1] == word && (has("tw window") || has(TIME));
    let is_about_time = has(TIME) || has(WINDOW);
    let has_company = is_about_time
        || heading.words.len() == 1
        || has("deliver delivery arrive arrival available not open due ready");
    // Little words such as "to" also stand in "ship to", so they need company.
    let is_about = |list| has(list) && (has_company || !has("from to by after before ab"));
    Some((
        match () {
            _ if has("prize prizes penalty") || heading.is("skipcost dropcost") => Prize,
            _ if has(MONEY) || heading.has_aside(MONEY) || has("due") && has("amount total sum") => Ignored,
            _ if has(REMARK) => Ignored,
            _ if has(PICKUP) && has("address location from") && !is_about_time => {
                Refused("shipments from one stop to another", None)
            }
            _ if has(BREAK) && (is_about_time || heading.is(BREAK) || has(SERVICE)) => {
                Refused("breaks", None)
            }
            _ if has("release") && is_about_time => Refused("release times", None),
            _ if has(SKILLS) || heading.is("vehicle vehicles vehicletype fahrzeug") => Skills,
            _ if has("capacity") => Refused("capacities by stop", Some(Setting::Fleet)),
            _ if has("type kind role typ") && heading.words.len() <= 2 => Type,
            _ if heading
                .is("art category action activity task operation pickupdelivery deliverypickup pd") =>
            {
                Type
            }
            _ if is_bound("min") && !has(TIME) || heading.is("notbefore") => Open,
            _ if is_bound("max") || heading.is("notafter") => Close,
            _ if is_about(OPEN) && is_about(CLOSE) && !has("to by from") => Window,
            _ if heading.is("fromto openinghours openhours openingtimes vonbis") => Window,
            _ if is_about(OPEN) && !(has("to until till bis") && heading.words.len() > 1) => Open,
            _ if is_about(CLOSE) => Close,
            _ if has(WINDOW) && !has(SERVICE) || has("window windows") => Window,
            _ if has(SERVICE) || has(TIME) && has("stop visit site") => Service,
            _ if has(TIME) => Window,
            _ if has(PICKUP) => Pickup,
            _ => return None,
        },
        0,
    ))
}

fn fact_of_stop(heading: &Heading) -> Guess {
    let by_word = [
        (X, "x xcoord xcoordinate coordx easting"),
        (Y, "y ycoord ycoordinate coordy northing"),
        (Id, ID),
        (Name, NAME),
        (Load, LOAD),
    ];
    // These count only where no column has a word for the meaning, and then the earliest does.
    let by_heading = [
        (Id, "no nr number stopno stopnumber custno customerno customernumber code ref reference node index"),
        (Name, "stop customer client location site place store shop kunde title address"),
        (Load, "amount delivery deliveries size ordersize orders q"),
        (Depot, "depot isdepot"),
    ];
    let sure = by_word.into_iter().find(|(_, list)| heading.has(list)).map(|(meaning, _)| (meaning, 0));
    let likely =
        || by_heading.into_iter().find_map(|(meaning, list)| Some((meaning, 1 + heading.rank_in(list)?)));
    let by_unit = || heading.has_aside("kg lb lbs t m3 pallets").then_some((Load, 0));
    sure.or_else(by_unit).or_else(likely).unwrap_or((if is_harmless(heading) { Ignored } else { Unknown }, 0))
}

fn is_harmless(heading: &Heading) -> bool {
    heading.has(CONTACT)
        || heading.has("no nr number code") && heading.has("order account customer tracking house")
}

/// Whether the column holds free text, in which people also write rules.
pub fn is_remark(heading: &Heading) -> bool {
    heading.has(REMARK)
}

fn of_vehicle(heading: &Heading) -> Guess {
    let has = |list| heading.has(list);
    let says = |list| has(list) || heading.has_aside(list);
    let is_cost = has("cost costs rate price wage kosten per eur usd gbp") && !has(MOST) || has("hourly");
    let meaning = match () {
        _ if has(REMARK) || has("plate registration kennzeichen phone tel email colour color") => Ignored,
        _ if has(BREAK) => Refused("breaks", None),
        _ if has("reload reloads trips") => Refused("reloading and several trips", None),
        _ if has("speed profile geschwindigkeit") => Refused("speeds by vehicle", Some(Setting::Speed)),
        _ if says(LATITUDE) || says(LONGITUDE) || has("x y") => {
            Refused("coordinates in the fleet (list the depot among the stops, and name it here)", None)
        }
        _ if has("fixed fix fixkosten") || is_cost && says("day daily use vehicle route") => FixedCost,
        _ if is_cost && says(DISTANCE) => CostPerDistance,
        _ if is_cost && says(HOUR) && has("driving drive travel") => CostPerDrivingHour,
        _ if is_cost && says(HOUR) => CostPerHour,
        _ if is_cost => Unknown,
        _ if has(MOST) && has("driving drive travel") && !says(DISTANCE) => {
            Refused("limits on driving time", None)
        }
        _ if has(MOST) && has("stops jobs tasks visits orders drops customers stopps") => MaxStops,
        _ if has(MOST) && says(DISTANCE) || heading.is("range reichweite") => MaxDistance,
        _ if has(MOST) && (says(HOUR) || has("hours shift dauer")) || has("duration") => MaxDuration,
        _ if has(SKILLS) || heading.is("equipment features") => Skills,
        _ if has("count anzahl")
            || heading.is("vehicles number available qty quantity numberofvehicles numvehicles") =>
        {
            Count
        }
        _ if has("start origin from") && has("depot location place warehouse") => Start,
        _ if has("end finish return destination to") && has("depot location place warehouse") => End,
        _ if has("depot base home warehouse lager") => Depot,
        _ if heading.is("start from") => Start,
        _ if heading.is("end to finish return") => End,
        _ if has(OPEN) || has("departure") => Open,
        _ if has(CLOSE) || has("return finish") => Close,
        _ if has(WINDOW) || has("shift schicht arbeitszeit") => Window,
        _ if has(LOAD) || has("capacity cap payload kapazitat nutzlast") || heading.has_aside(LOAD) => Load,
        _ if has(NAME) => Name,
        _ if let Some(rank) =
            heading.rank_in("vehicle van truck fahrzeug vehicleid id vehicletype type kind driver") =>
        {
            return (Name, 1 + rank);
        }
        _ => Unknown,
    };
    (meaning, 0)
}
