//! Finds a sheet's header, and what its columns mean.

use super::table::{DELIMITERS, Row, rows};
use crate::formats::error::{Parsed, quote, refuse};

/// How far down a header may stand.
const MOST_TITLE_ROWS: usize = 50;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Role {
    Name,
    Id,
    X,
    Y,
    Latitude,
    Longitude,
    Demand,
    /// Marks the depot's row.
    DepotMark,
    Unsupported(&'static str),
    Unknown,
}

/// Words that give a heading its role wherever they stand in it. The first role that fits counts, so that
/// "pickup quantity" is no demand and "customer id" no name.
const WORDS: [(Role, &str); 13] = [
    (Role::Unsupported("service times"), "service servicetime duration dwell unloading"),
    (
        Role::Unsupported("time windows"),
        "time times window windows timewindow tw twstart twend ready readytime due duedate earliest latest open opens \
         opening close closes closing deadline start end starttime endtime until zeitfenster",
    ),
    (Role::Unsupported("pickups"), "pickup pickups pick backhaul collect collection returns abholung"),
    (Role::Unsupported("priorities and optional stops"), "priority prize optional penalty"),
    (Role::Unsupported("rules for which vehicle serves a stop"), "skill skills vehicle vehicles"),
    (Role::Unsupported("capacities by stop (pass --capacity)"), "capacity"),
    (Role::Latitude, "lat latitude breitengrad breite latitud"),
    (Role::Longitude, "lon lng long longitude längengrad laengengrad longitud"),
    (Role::X, "x xcoord xcoordinate coordx easting"),
    (Role::Y, "y ycoord ycoordinate coordy northing"),
    (Role::Id, "id stopid customerid nodeid locationid"),
    (Role::Name, "name stopname customername label nom nombre naam bezeichnung"),
    (
        Role::Demand,
        "demand demands quantity qty load weight volume units pallets parcels packages boxes crates bedarf nachfrage \
         menge gewicht demande quantité poids demanda cantidad",
    ),
];

/// Whole headings, which count only where no column has one of [`WORDS`] for the role. Of several, the
/// earliest here is taken.
const HEADINGS: [(Role, &str); 4] = [
    (
        Role::Id,
        "no nr number stopno stopnumber custno customerno customernumber code ref reference node index",
    ),
    (Role::Name, "stop customer client location site place store shop kunde title address"),
    (Role::Demand, "amount delivery deliveries size ordersize orders kg q"),
    (Role::DepotMark, "depot isdepot type kind role stoptype"),
];

/// The lower-case words of a heading, without a unit in brackets: `readyTime (h)` gives `ready`, `time`.
fn words(heading: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut after_lower = false;
    for c in heading.chars().take(100).take_while(|c| !matches!(c, '(' | '[')) {
        if after_lower && c.is_uppercase() {
            spaced.push(' ');
        }
        after_lower = c.is_lowercase();
        spaced.extend(c.to_lowercase());
    }
    spaced.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

/// A heading's role, and its rank among headings of that role: 0 for a sure sign.
fn role(heading: &str) -> (Role, usize) {
    let words = words(heading);
    let whole = words.concat();
    let by_word =
        WORDS.iter().find(|(_, list)| list.split(' ').any(|known| words.iter().any(|word| word == known)));
    let by_heading = || {
        HEADINGS
            .iter()
            .find_map(|&(role, list)| Some((role, 1 + list.split(' ').position(|known| known == whole)?)))
    };
    by_word.map(|&(role, _)| (role, 0)).or_else(by_heading).unwrap_or((Role::Unknown, 0))
}

/// The header and the delimiter: the row near the top that names the most kinds of column.
pub fn find_header(text: &str) -> Parsed<(Row, u8)> {
    let kinds = |row: &Row| {
        let roles: Vec<_> = row.cells().map(|heading| role(heading).0).collect();
        let wanted = [Role::Name, Role::Id, Role::X, Role::Y, Role::Latitude, Role::Longitude, Role::Demand];
        wanted.iter().filter(|role| roles.contains(role)).count()
    };
    let candidates = DELIMITERS
        .into_iter()
        .flat_map(|delimiter| rows(text, delimiter).take(MOST_TITLE_ROWS).map(move |row| (row, delimiter)));
    match candidates.min_by_key(|(row, _)| (std::cmp::Reverse(kinds(row)), row.line)) {
        Some((row, delimiter)) if kinds(&row) >= 2 => Ok((row, delimiter)),
        _ => {
            if let Some(line) =
                text.lines().take(MOST_TITLE_ROWS).position(|line| line.contains("READY TIME"))
            {
                refuse!(line + 1, "time windows are not supported, and this is a file in Solomon's format");
            }
            refuse!(
                rows(text, b',').next().map(|row| row.line),
                "expected a CVRPLIB instance with DIMENSION and DEMAND_SECTION, or a CSV of stops with a header such \
                 as name,x,y,demand or name,latitude,longitude,demand"
            )
        }
    }
}

#[derive(Debug)]
pub struct Columns {
    pub name: Option<usize>,
    pub id: Option<usize>,
    /// x and y, or latitude and longitude.
    pub place: Option<[usize; 2]>,
    pub on_globe: bool,
    pub demand: usize,
    pub depot_mark: Option<usize>,
    /// Columns for constraints that we do not model, which must be empty.
    pub unsupported: Vec<(usize, &'static str)>,
    pub unused: Vec<usize>,
}

impl Columns {
    pub fn of(header: &Row) -> Parsed<Self> {
        let roles: Vec<_> = header.cells().map(role).collect();
        let having = |wanted: Role| {
            let mut columns: Vec<_> = (0..roles.len()).filter(|&column| roles[column].0 == wanted).collect();
            // A plain "name" comes before "contact name".
            columns.sort_by_key(|&column| (roles[column].1, words(header.cell(column)).len()));
            columns
        };
        let only = |wanted: Role, problem: &str| match having(wanted)[..] {
            [first, second, ..] if roles[first].1 > 0 || roles[second].1 == 0 => {
                let [first, second] = [first, second].map(|column| quote(header.cell(column)));
                refuse!(
                    header.line,
                    "the columns {first} and {second} {problem}: delete or rename one of them"
                )
            }
            ref columns => Ok(columns.first().copied()),
        };
        let pair = |first: Role, second: Role, names: &str| {
            let problem = "are the same coordinate, and a stop has only one place";
            match (only(first, problem)?, only(second, problem)?) {
                (Some(first), Some(second)) => Ok(Some([first, second])),
                (None, None) => Ok(None),
                _ => refuse!(header.line, "expected columns for both {names}, found only one of them"),
            }
        };
        let globe = pair(Role::Latitude, Role::Longitude, "latitude and longitude")?;
        let place = if globe.is_some() { globe } else { pair(Role::X, Role::Y, "x and y")? };
        let Some(demand) = only(Role::Demand, "are both demands, and several capacities are not supported")?
        else {
            refuse!(header.line, "expected a column called demand, quantity, load or weight, found none");
        };
        let [name, id, depot_mark] =
            [Role::Name, Role::Id, Role::DepotMark].map(|role| having(role).first().copied());
        // People put what they call a stop first, under whatever heading.
        let name =
            name.or((id.is_none() && roles[0].0 == Role::Unknown && !header.cell(0).is_empty()).then_some(0));
        let used =
            [name, id, depot_mark, Some(demand), place.map(|place| place[0]), place.map(|place| place[1])];
        let (mut unsupported, mut unused) = (Vec::new(), Vec::new());
        for (column, (role, _)) in roles.iter().enumerate() {
            match role {
                Role::Unsupported(constraint) => unsupported.push((column, *constraint)),
                _ if used.contains(&Some(column)) || header.cell(column).is_empty() => {}
                _ => unused.push(column),
            }
        }
        Ok(Self { name, id, place, on_globe: globe.is_some(), demand, depot_mark, unsupported, unused })
    }

    /// How many cells a row needs to hold a stop.
    pub fn reach(&self) -> usize {
        self.place.into_iter().flatten().fold(self.demand.max(1), usize::max) + 1
    }
}
