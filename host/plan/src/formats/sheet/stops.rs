//! The rows of a sheet of stops.

use std::collections::HashMap;

use super::columns::{Columns, find_header};
use super::decimals::{Evidence, Notation};
use super::table::{Row, rows};
use crate::check::tidy;
use crate::formats::error::{Parsed, quote, refuse};
use crate::formats::number::Quantity;
use crate::formats::printable;
use crate::instance::MAX_CUSTOMERS;

/// A sheet's stops in its own order. `ids`, `names` and `places` are empty if it lacks their columns.
#[derive(Debug)]
pub struct Stops {
    pub lines: Vec<usize>,
    pub ids: Vec<String>,
    pub names: Vec<String>,
    pub places: Vec<[f64; 2]>,
    pub on_globe: bool,
    /// `None` for an empty cell.
    pub demands: Vec<Option<f64>>,
    /// The stop that a column marks as the depot.
    pub marked_depot: Option<usize>,
}

impl Stops {
    pub fn read(text: &str, warnings: &mut Vec<String>) -> Parsed<Self> {
        let (header, delimiter) = find_header(text)?;
        let columns = Columns::of(&header)?;
        if !columns.unused.is_empty() {
            let headings: Vec<_> =
                columns.unused.iter().take(20).map(|&column| quote(header.cell(column))).collect();
            warnings.push(format!("columns not used: {}", headings.join(", ")));
        }
        let body = || {
            let below = rows(text, delimiter).filter(|row| row.line > header.line);
            below.filter(|row| !row.cells().eq(header.cells()))
        };
        let quantities = if columns.on_globe {
            [Quantity::Latitude, Quantity::Longitude]
        } else {
            [Quantity::Coordinate; 2]
        };
        let mut numeric = vec![(columns.demand, Quantity::Demand)];
        numeric.extend(columns.place.into_iter().flatten().zip(quantities));

        let (mut file, mut by_column) = (Evidence::default(), [Evidence::default(); 3]);
        for (customers, row) in body().enumerate() {
            if customers > MAX_CUSTOMERS {
                refuse!(row.line, "there are too many stops: the limit is {MAX_CUSTOMERS} customers");
            }
            check_row(&row, &header, &columns, delimiter)?;
            for (&(column, quantity), evidence) in numeric.iter().zip(&mut by_column) {
                evidence.note(row.cell(column), quantity);
                file.note(row.cell(column), quantity);
            }
        }

        let read = |row: &Row, index: usize| {
            let (column, quantity) = numeric[index];
            Notation { quantity, column: by_column[index], file, delimiter }.read(row.cell(column), row.line)
        };
        let (lines, ids, names, places, demands) = Default::default();
        let mut stops =
            Self { lines, ids, names, places, on_globe: columns.on_globe, demands, marked_depot: None };
        for row in body() {
            if stops.is_total(&row, &columns, || read(&row, 0).ok()) {
                warnings.push(format!("line {} is a total, not a stop", row.line));
                continue;
            }
            if columns.depot_mark.is_some_and(|column| marks_depot(header.cell(column), row.cell(column)))
                && let Some(first) = stops.marked_depot.replace(stops.lines.len())
            {
                refuse!(
                    row.line,
                    "several depots are not supported, and line {} is one too",
                    stops.lines[first]
                );
            }
            stops.lines.push(row.line);
            stops.ids.extend(columns.id.map(|column| printable(row.cell(column))));
            stops.names.extend(columns.name.map(|column| printable(row.cell(column))));
            if columns.place.is_some() {
                stops.places.push([read(&row, 1)?, read(&row, 2)?]);
            }
            stops.demands.push((!row.cell(columns.demand).is_empty()).then(|| read(&row, 0)).transpose()?);
        }
        if stops.lines.is_empty() {
            refuse!(header.line, "expected stops below this header, found none");
        }
        Ok(stops)
    }

    pub fn count(&self) -> usize {
        self.lines.len()
    }

    /// What results call each stop: its name, with its id where the name is missing or shared.
    pub fn labels(&self) -> Vec<String> {
        let mut uses = HashMap::<&str, usize>::new();
        self.names.iter().for_each(|name| *uses.entry(name).or_default() += 1);
        let label = |stop: usize| {
            let [name, id] =
                [&self.names, &self.ids].map(|list| list.get(stop).filter(|text| !text.is_empty()));
            match (name, id) {
                (Some(name), Some(id)) if uses[name.as_str()] > 1 => format!("{name} ({id})"),
                (Some(text), _) | (None, Some(text)) => text.clone(),
                (None, None) => format!("line {}", self.lines[stop]),
            }
        };
        (0..self.count()).map(label).collect()
    }

    /// Whether the row sums up those so far. The word alone is not enough: a stop may be called Total.
    fn is_total(&self, row: &Row, columns: &Columns, demand: impl Fn() -> Option<f64>) -> bool {
        const WORDS: [&str; 6] = ["total", "totals", "grand total", "sum", "summe", "gesamt"];
        let has_word = row
            .cells()
            .any(|cell| WORDS.iter().any(|word| cell.trim_end_matches(':').eq_ignore_ascii_case(word)));
        let has_no_place =
            || columns.place.is_some_and(|place| place.iter().all(|&column| row.cell(column).is_empty()));
        let sum = || tidy(self.demands.iter().flatten().sum());
        has_word && (has_no_place() || (self.count() > 2 && demand().map(tidy) == Some(sum())))
    }
}

fn is_blank(cell: &str) -> bool {
    ["", "0", "0.0", "0,0", "-", "no", "false"].iter().any(|word| cell.eq_ignore_ascii_case(word))
}

fn marks_depot(heading: &str, cell: &str) -> bool {
    if heading.to_lowercase().contains("depot") {
        !is_blank(cell)
    } else {
        cell.eq_ignore_ascii_case("depot")
    }
}

fn check_row(row: &Row, header: &Row, columns: &Columns, delimiter: u8) -> Parsed<()> {
    let (expected, found) = (header.width(), row.width());
    // A quote that is never closed would silently swallow the rows after it.
    let is_row = |line: &str| line.split(char::from(delimiter)).count() >= columns.reach();
    if row.cells().any(|cell| cell.lines().skip(1).any(is_row)) {
        refuse!(row.line, "a quote opens on this line, and takes in the rows after it: close or delete it");
    }
    if found > expected {
        refuse!(
            row.line,
            "expected {expected} cells as in the header, found {found}: put quotes around a name or number with {:?} in it",
            char::from(delimiter)
        );
    }
    if let Some(&(column, constraint)) =
        columns.unsupported.iter().find(|&&(column, _)| !is_blank(row.cell(column)))
    {
        refuse!(
            row.line,
            "{constraint} are not supported, and the column {} holds {}: to plan without it, delete or rename the column",
            quote(header.cell(column)),
            quote(row.cell(column))
        );
    }
    Ok(())
}
