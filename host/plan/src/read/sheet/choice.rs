//! Decides which sheet of a workbook holds the stops, which the fleet, and which the roads.

use super::Header;
use crate::messages::{Result, SheetError, Unsettled, Warning, ensure, expected, names, quote, refuse};
use crate::problem;
use crate::read::meaning::Subject;
use crate::read::{Files, Heading, Remarks, SheetOptions, Source, Table, Text, normalized};

const STOPS: &str = "stops orders customers deliveries jobs stopps kunden auftrage";
const FLEET: &str = "fleet vehicles vehicle vans trucks fahrzeuge flotte fuhrpark vehicules";
const DISTANCES: &str = "distances distance matrix entfernungen distanzen";
const DURATIONS: &str = "durations duration times fahrzeiten";

/// Where a matrix stands.
#[derive(Clone, Copy)]
pub enum Matrix<'a> {
    Table(Table<'a>),
    Json(&'a Text),
    Numbers(&'a str, &'a problem::Matrix),
}

impl<'a> Matrix<'a> {
    pub fn name(self) -> &'a str {
        match self {
            Self::Table(table) => table.name(),
            Self::Json(text) => &text.name,
            Self::Numbers(name, _) => name,
        }
    }
}

pub struct Chosen<'a> {
    pub stops: Header<'a>,
    pub fleet: Option<Header<'a>>,
    pub distances: Option<Matrix<'a>>,
    pub durations: Option<Matrix<'a>>,
}

fn title(table: Table<'_>) -> &str {
    if let Table::Grid(grid) = table { &grid.title } else { "" }
}

fn titled<'a>(tables: &[Table<'a>], words: &str) -> Option<Table<'a>> {
    // "Time matrix" holds durations.
    let fits = |title: Heading| {
        title.has(words) && (words != DISTANCES || !title.has("time times duration durations"))
    };
    let is_durations = |title: Heading| words == DURATIONS && title.has("time") && title.has("matrix travel");
    tables
        .iter()
        .copied()
        .find(|&table| fits(Heading::new(title(table))) || is_durations(Heading::new(title(table))))
}

pub fn choose<'a>(files: &'a Files, options: &SheetOptions, remarks: &mut Remarks) -> Result<Chosen<'a>> {
    let mut tables = files.problem.tables();
    ensure!(!tables.is_empty(), in files.problem.name(), expected("stops", "a matrix"));
    let has_roads =
        files.matrix.is_some() || files.durations.is_some() || titled(&tables, DISTANCES).is_some();
    let stops = stops(&files.problem, has_roads, options)?;
    tables.retain(|table| table.name() != stops.table.name());
    let fleet = match &files.fleet {
        Some(source) => {
            let header = fleet(&source.tables(), source.tables().len() == 1, options);
            ensure!(header.is_some(), in source.name(), SheetError::NoFleetHeader);
            header
        }
        None => fleet(&tables, false, options),
    };
    let matrix = |source: &'a Option<Source>, words, title| match source {
        Some(Source::Text(text)) if text.content.trim_start().starts_with(['{', '[']) => {
            Ok(Some(Matrix::Json(text)))
        }
        Some(Source::Numbers(name, numbers)) => Ok(Some(Matrix::Numbers(name, numbers))),
        Some(source) => match (&source.tables()[..], titled(&source.tables(), words)) {
            (&[table], _) | (_, Some(table)) => Ok(Some(Matrix::Table(table))),
            _ => refuse!(in source.name(), SheetError::SeveralSheets { title }),
        },
        None => Ok(titled(&tables, words).filter(|&table| looks_like_matrix(table)).map(Matrix::Table)),
    };
    let (distances, durations) =
        (matrix(&files.matrix, DISTANCES, "distances")?, matrix(&files.durations, DURATIONS, "durations")?);

    let used = [
        fleet.as_ref().map(|fleet| fleet.table.name()),
        distances.map(Matrix::name),
        durations.map(Matrix::name),
    ];
    tables.retain(|table| !used.contains(&Some(table.name())));
    // The user may have chosen among sheets of stops.
    let may_matter = |&table: &Table| {
        let header = |subject| Header::find(table, subject, options).filter(|header| header.kinds > 1);
        let is_other_day =
            options.sheet.is_some() && header(Subject::Stops).is_some_and(|header| header.has_place);
        !is_other_day
            && (header(Subject::Stops).or(header(Subject::Vehicles)).is_some() || looks_like_matrix(table))
    };
    let (doubtful, harmless): (Vec<_>, Vec<_>) = tables.into_iter().partition(may_matter);
    remarks.warn_of(doubtful.into_iter().map(|table| quote(title(table))), Warning::UnusedSheets);
    if !harmless.is_empty() {
        remarks.note(format!("sheets not used: {}", names(harmless.into_iter().map(title))));
    }
    Ok(Chosen { stops, fleet, distances, durations })
}

fn looks_like_matrix(table: Table) -> bool {
    table.rows().last().is_some_and(|row| row.width() > 2 && row.figure(row.width() - 1).is_number)
}

fn stops<'a>(source: &'a Source, has_roads: bool, options: &SheetOptions) -> Result<Header<'a>> {
    let mut tables = source.tables();
    if let Some(wanted) = &options.sheet {
        let titles = names(tables.iter().map(|&table| title(table)));
        tables.retain(|&table| normalized(title(table)) == normalized(wanted));
        ensure!(!matches!(source, Source::Text(_)), in source.name(), Unsettled::SheetOfText);
        ensure!(!tables.is_empty(), in source.name(), Unsettled::NoSuchSheet { wanted: quote(wanted), titles });
    }
    let is_alone = tables.len() == 1;
    let others = tables.iter().filter(|&&table| {
        is_alone || [FLEET, DISTANCES, DURATIONS].iter().all(|words| titled(&[table], words).is_none())
    });
    let mut headers =
        Vec::from_iter(others.filter_map(|&table| Header::find(table, Subject::Stops, options)));
    // Beside a matrix, a list of names is enough.
    headers.retain(|header| header.kinds > 1 || has_roads);
    let has_stops_in_title = |header: &Header| Heading::new(title(header.table)).is(STOPS);
    for is_better in [|header: &Header| header.has_place, has_stops_in_title] {
        if headers.iter().any(is_better) {
            headers.retain(is_better);
        }
    }
    if headers.len() > 1 {
        let titles = names(headers.iter().map(|header| title(header.table)));
        refuse!(in source.name(), Unsettled::SeveralSheets { titles });
    }
    let or_else =
        tables[0].delimiter().map_or("", |_| "a CVRPLIB instance with DIMENSION and DEMAND_SECTION, or ");
    let no_header = || refuse!(tables[0].rows().next().map(|row| row.line), Unsettled::NoHeader { or_else });
    tables[0].locate(headers.pop().map_or_else(no_header, Ok))
}

fn fleet<'a>(tables: &[Table<'a>], is_sure: bool, options: &SheetOptions) -> Option<Header<'a>> {
    let header = |table| Header::find(table, Subject::Vehicles, options);
    let by_header = || {
        let is_telling = |header: &Header| {
            header.row.cells().any(|cell| Heading::new(cell).has("count capacity shift payload"))
        };
        let has_place =
            |table| Header::find(table, Subject::Stops, options).is_some_and(|header| header.has_place);
        let mut headers =
            tables.iter().filter(|&&table| is_sure || !has_place(table)).filter_map(|&table| header(table));
        headers.find(|header| is_sure || header.kinds > 1 && is_telling(header))
    };
    titled(tables, FLEET).and_then(header).or_else(by_header)
}
