//! Finds a sheet's header, its row of units and its body.

use std::cmp::Reverse;

use crate::messages::{Result, SheetError, ensure, quote, refuse, too_many};
use crate::problem::MAX_CUSTOMERS;
use crate::read::meaning::{Guess, Subject};
use crate::read::{Dimension, Heading, Meaning, Row, SheetOptions, Table, is_number, normalized};

/// How far down a header may stand.
const MOST_TITLE_ROWS: usize = 50;
const MOST_COLUMNS: usize = 1000;

/// The row near the top of a table that names the most kinds of column.
pub struct Header<'a> {
    pub table: Table<'a>,
    pub row: Row,
    /// How many kinds of column it names.
    pub kinds: usize,
    pub has_place: bool,
}

/// The user's word on a heading, or else what the heading suggests.
pub fn guess(heading: &Heading, subject: Subject, options: &SheetOptions) -> Guess {
    given_meaning(heading, subject, options).map_or_else(|| subject.guess(heading), |meaning| (meaning, 0))
}

pub fn given_meaning(heading: &Heading, subject: Subject, options: &SheetOptions) -> Option<Meaning> {
    let mut given = options.columns.iter().filter(|(meaning, _)| meaning.suits(subject));
    given.rfind(|(_, name)| is_called(heading, name)).map(|&(meaning, _)| meaning)
}

/// A name for a column may leave out what stands in brackets.
pub fn is_called(heading: &Heading, name: &str) -> bool {
    let bare = heading.text.split(['(', '[']).next().unwrap_or_default();
    [&heading.text[..], bare].iter().any(|text| normalized(text) == normalized(name))
}

impl<'a> Header<'a> {
    pub fn find(table: Table<'a>, subject: Subject, options: &SheetOptions) -> Option<Self> {
        let candidate = |table: Table<'a>, row: Row| {
            let mut meanings = Vec::new();
            for cell in row.cells().take(MOST_COLUMNS).filter(|cell| cell.contains(char::is_alphabetic)) {
                let (meaning, _) = guess(&Heading::new(cell), subject, options);
                let is_telling =
                    !matches!(meaning, Meaning::Ignored | Meaning::Unknown | Meaning::Refused(..));
                if is_telling && !meanings.contains(&meaning) {
                    meanings.push(meaning);
                }
            }
            Self {
                table,
                row,
                kinds: meanings.len(),
                has_place: meanings.iter().any(|meaning| meaning.is_place()),
            }
        };
        let candidates = table.readings().into_iter().flat_map(|table| {
            table.rows().take(MOST_TITLE_ROWS).map(move |row| candidate(table, row.into_owned()))
        });
        // Of two rows that name one kind each, the wider is the header and the other a title.
        candidates.filter(|header| header.kinds > 0).min_by_key(|header| {
            let is_lone = header.row.width() == 1;
            (Reverse(header.has_place && header.kinds > 1), Reverse(header.kinds), is_lone, header.row.line)
        })
    }
}

/// A table whose header is known.
pub struct Layout<'a> {
    pub table: Table<'a>,
    pub header_line: usize,
    pub headings: Vec<Heading>,
    pub rows: Vec<Row>,
}

impl<'a> Layout<'a> {
    pub fn read(Header { table, row: header, .. }: Header<'a>, options: &SheetOptions) -> Result<Self> {
        ensure!(header.width() <= MOST_COLUMNS, header.line, too_many("columns", MOST_COLUMNS));
        let mut headings = Vec::from_iter(header.cells().map(Heading::new));
        // A printed list repeats its header on every page.
        let below = table.rows().filter(|row| row.line > header.line && !row.cells().eq(header.cells()));
        let (mut rows, mut units) = (Vec::<Row>::new(), None::<Row>);
        for row in below {
            if rows.is_empty() && units.is_none() && is_row_of_units(&row) {
                units = Some(row.into_owned());
            } else if units.as_ref().is_none_or(|units| !row.cells().eq(units.cells())) {
                ensure!(rows.len() <= MAX_CUSTOMERS, row.line, too_many("customers", MAX_CUSTOMERS));
                check_row(&row, header.width(), table.delimiter())?;
                rows.push(row.into_owned());
            }
        }
        for (heading, unit) in headings.iter_mut().zip(units.iter().flat_map(Row::cells)) {
            heading.aside.extend(Heading::new(unit).words);
        }
        // A sheet has room for jottings beside its table, which get a column without a heading.
        let width = rows.iter().map(Row::width).fold(headings.len(), usize::max);
        headings.resize(width.min(MOST_COLUMNS), Heading::default());
        for (name, unit) in &options.units {
            let named = headings.iter_mut().filter(|heading| is_called(heading, name));
            named.for_each(|heading| heading.given_unit = Some(unit.clone()));
        }
        Ok(Self { table, header_line: header.line, headings, rows })
    }

    pub fn cells(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.rows.iter().map(move |row| row.cell(column))
    }

    /// A column as a message names it.
    pub fn mention(&self, column: usize) -> String {
        match &self.headings[column].text[..] {
            "" => format!("number {}", column + 1),
            text => quote(text),
        }
    }
}

fn is_row_of_units(row: &Row) -> bool {
    const WORDS: &str =
        "deg degree degrees grad hh mm ss pcs pieces stk stuck stück pallets units eur usd gbp wgs";
    let is_unit = |cell: &str| {
        let heading = Heading::new(cell);
        let is_known =
            |word: &String| Dimension::is_any_unit(word) || WORDS.split(' ').any(|known| known == word);
        cell.contains(['°', '€', '$', '£']) && heading.words.len() <= 1 || heading.words.iter().any(is_known)
    };
    // A stop may be called "H" or "M", but then it has numbers.
    let has_number =
        |cell: &str| cell.replace("m3", "").replace("84", "").contains(|c: char| c.is_numeric() && c != '³');
    let is_telling = |cell: &str| cell.chars().count() > 1 || !cell.starts_with(char::is_uppercase);
    !row.cells().any(has_number)
        && row.cells().any(|cell| is_unit(cell) && is_telling(cell) && cell.len() < 16)
}

fn check_row(row: &Row, columns: usize, delimiter: Option<u8>) -> Result<()> {
    let Some(delimiter) = delimiter.map(char::from) else { return Ok(()) };
    // A quote that is never closed would swallow the rows after it. An address on two lines has commas too, but
    // hardly two bare numbers between them.
    let is_row = |line: &str| {
        let numbers = line.split(delimiter).filter(|cell| is_number(cell.trim())).count();
        line.split(delimiter).count() >= columns.clamp(2, 4) && numbers >= if columns > 3 { 2 } else { 1 }
    };
    ensure!(!row.cells().any(|cell| cell.lines().skip(1).any(is_row)), row.line, SheetError::OpenQuote);
    if row.width() > columns {
        refuse!(row.line, SheetError::ExtraCells { columns, found: row.width(), delimiter });
    }
    Ok(())
}
