//! Decides what each column of a sheet means: by the user's word, by its heading, and by what it holds.

use std::collections::HashSet;

use super::Layout;
use super::layout::{given_meaning, guess};
use crate::messages::{Result, Unsettled, Warning, quote, refuse, some_of};
use crate::read::meaning::Meaning::{self, *};
use crate::read::meaning::{Subject, is_remark};
use crate::read::measure::split_date;
use crate::read::table::Evidence;
use crate::read::{Cell, DecimalMark, Measure, Notation, Remarks, Row, SheetOptions, normalized};

/// A sheet in which every column has its meaning.
pub struct Sheet<'a> {
    pub layout: Layout<'a>,
    pub meanings: Vec<Meaning>,
    /// Among columns of one meaning, 0 for a sure sign.
    ranks: Vec<usize>,
    is_given: Vec<bool>,
    decimal_mark: Option<DecimalMark>,
}

/// What people write in a cell that does not apply.
pub fn is_dash(cell: &str) -> bool {
    ["", "-", "–", "—", "n/a", "none"].iter().any(|word| cell.eq_ignore_ascii_case(word))
}

fn is_blank(cell: &str) -> bool {
    is_dash(cell) || ["0", "0.0", "0,0", "no", "false"].iter().any(|word| cell.eq_ignore_ascii_case(word))
}

impl<'a> Sheet<'a> {
    /// Gives each column a meaning of its own. [`Self::settle`] then weighs them against each other.
    pub fn new(layout: Layout<'a>, subject: Subject, options: &SheetOptions) -> Self {
        let (meanings, ranks) =
            layout.headings.iter().map(|heading| guess(heading, subject, options)).unzip();
        let is_given = layout
            .headings
            .iter()
            .map(|heading| given_meaning(heading, subject, options).is_some())
            .collect();
        let mut sheet = Self { layout, meanings, ranks, is_given, decimal_mark: options.decimal_mark };
        for column in 0..sheet.meanings.len() {
            if !sheet.is_given[column] {
                sheet.meanings[column] = sheet.by_content(column);
            }
        }
        sheet
    }

    fn by_content(&self, column: usize) -> Meaning {
        let (meaning, cells) = (self.meanings[column], || self.layout.cells(column));
        let has_digits = || cells().any(|cell| cell.contains(char::is_numeric));
        let is_date = |cell: &str| split_date(cell).is_some_and(|(_, rest)| rest.is_empty());
        match meaning {
            Refused(..) | Open | Close | Window | Service | Pickup | Skills | Unknown
                if cells().all(is_blank) =>
            {
                Ignored
            }
            Prize | Type | Depot | Position if cells().all(is_dash) => Ignored,
            // One date for all is the day that is planned. Several may be several days.
            Open | Close | Window | Unknown if cells().all(|cell| is_dash(cell) || is_date(cell)) => {
                if HashSet::<&str>::from_iter(cells().filter(|cell| !is_dash(cell))).len() > 1 {
                    Unknown
                } else {
                    Ignored
                }
            }
            Open | Close | Window if cells().any(|cell| cell.contains("noon")) => meaning,
            Open | Close | Window | Service | Prize | Position if !has_digits() => Unknown,
            _ => meaning,
        }
    }

    /// The columns with this meaning, the likeliest first.
    pub fn having(&self, meaning: Meaning) -> Vec<usize> {
        let mut columns =
            Vec::from_iter((0..self.meanings.len()).filter(|&column| self.meanings[column] == meaning));
        if meaning == Name || meaning == Id {
            // A plain "name" comes before "contact name".
            columns.sort_by_key(|&column| (self.ranks[column], self.layout.headings[column].words.len()));
        }
        columns
    }

    pub fn column(&self, meaning: Meaning) -> Option<usize> {
        self.meanings.iter().position(|&other| other == meaning)
    }

    /// Leaves at most one column for each meaning that cannot have more, and refuses what is not modelled.
    pub fn settle(&mut self, subject: Subject) -> Result<()> {
        for column in 0..self.meanings.len() {
            let meaning = self.meanings[column];
            if self.is_given[column] && !matches!(meaning, Ignored | Skills) {
                self.demote(meaning, Ignored, |sheet, other| !sheet.is_given[other]);
            }
        }
        self.settle_places()?;
        if subject == Subject::Stops {
            self.settle_loads();
        }
        for meaning in [Name, Id] {
            self.having(meaning).into_iter().skip(1).for_each(|column| self.meanings[column] = Ignored);
        }
        // People put what they call a row first, under whatever heading.
        let is_nameless = self.column(Name).or(self.column(Id)).is_none();
        if is_nameless
            && matches!(self.meanings[0], Unknown | Ignored)
            && !self.is_given[0]
            && !self.layout.headings[0].text.is_empty()
        {
            self.meanings[0] = Name;
        }
        for (column, &meaning) in self.meanings.iter().enumerate() {
            if let Refused(what, instead) = meaning {
                let row = self.layout.rows.iter().find(|row| !is_blank(row.cell(column)));
                let (cell, column) =
                    (quote(row.map_or("", |row| row.cell(column))), self.layout.mention(column));
                refuse!(
                    row.map(|row| row.line),
                    Unsettled::UnsupportedColumn { what, instead, column, cell }
                );
            }
            let may_repeat = matches!(meaning, Load | Pickup | Type | Skills | Ignored | Unknown);
            if let Some(first) = self.column(meaning).filter(|&first| first < column && !may_repeat) {
                self.refuse_rivals(first, column)?;
            }
        }
        if let (Some(window), Some(end)) = (self.column(Window), self.column(Open).or(self.column(Close))) {
            self.refuse_rivals(window, end)?;
        }
        Ok(())
    }

    fn refuse_rivals(&self, first: usize, second: usize) -> Result<()> {
        let meaning = self.meanings[first];
        let clash = match meaning {
            Open | Close | Window => "both limit the time, and several windows are not supported".to_owned(),
            _ if meaning.is_place() => "are the same coordinate, and a stop has only one place".to_owned(),
            _ => format!("could both be the column for {}", meaning.name()),
        };
        let [first, second] = [first, second].map(|column| self.layout.mention(column));
        refuse!(self.layout.header_line, Unsettled::RivalColumns { first, second, clash })
    }

    fn demote(&mut self, meaning: Meaning, to: Meaning, is_chosen: impl Fn(&Self, usize) -> bool) {
        let chosen =
            Vec::from_iter(self.having(meaning).into_iter().filter(|&column| is_chosen(self, column)));
        chosen.into_iter().for_each(|column| self.meanings[column] = to);
    }

    /// One way of saying where a stop is remains.
    fn settle_places(&mut self) -> Result<()> {
        let ways: [&[Meaning]; 3] = [&[Latitude, Longitude], &[X, Y], &[Position]];
        let has = |meaning: &Meaning| self.column(*meaning).is_some();
        let is_given = |meaning: &Meaning| self.column(*meaning).is_some_and(|column| self.is_given[column]);
        let given = ways.into_iter().find(|way| way.iter().any(is_given));
        let Some(chosen) = given.or_else(|| ways.into_iter().find(|way| way.iter().any(has))) else {
            return Ok(());
        };
        if let [first, second] = chosen
            && !chosen.iter().all(has)
        {
            let (pair, missing) = (
                if *first == X { "x and y" } else { "latitude and longitude" },
                if has(first) { second } else { first },
            );
            refuse!(self.layout.header_line, Unsettled::HalfAPlace { pair, missing: missing.name() });
        }
        for &other in ways.into_iter().filter(|&way| way != chosen).flatten() {
            self.demote(other, Ignored, |_, _| true);
        }
        Ok(())
    }

    /// Beside a sure load, a column such as "amount" may as well be money, and one without numbers is none.
    fn settle_loads(&mut self) {
        let has_numbers = |sheet: &Self, column| {
            sheet
                .layout
                .cells(column)
                .any(|cell| !is_blank(cell) && cell.starts_with(|c: char| !c.is_alphabetic()))
        };
        let best = self
            .having(Load)
            .into_iter()
            .min_by_key(|&column| (!has_numbers(self, column), self.ranks[column]));
        let Some(best) = best else { return };
        let is_other = |sheet: &Self, column: usize| column != best && !sheet.is_given[column];
        let is_empty = |sheet: &Self, column| sheet.layout.cells(column).all(is_blank);
        self.demote(Load, Ignored, |sheet, column| is_other(sheet, column) && is_empty(sheet, column));
        self.demote(Load, Unknown, |sheet, column| {
            is_other(sheet, column) && (sheet.ranks[column] > 0 || !has_numbers(sheet, column))
        });
    }

    /// Makes a column a load, because the other sheet has one like it.
    pub fn confirm_load(&mut self, column: usize) {
        (self.meanings[column], self.ranks[column]) = (Load, 0);
    }

    /// How each column writes its numbers.
    pub fn notations(&self) -> Vec<Notation> {
        let delimiter = self.layout.table.delimiter();
        let mut all = Notation { given: self.decimal_mark, delimiter, ..Notation::default() };
        let mut own = vec![Evidence::default(); self.meanings.len()];
        for (column, &meaning) in self.meanings.iter().enumerate() {
            let is_amount = matches!(meaning, Load | Pickup | Service | Prize | MaxDuration | MaxDistance);
            let is_cost = matches!(meaning, FixedCost | CostPerDistance | CostPerHour | CostPerDrivingHour);
            for cell in self.layout.rows.iter().map(|row| row.figure(column)) {
                let (number, _) = split_unit(&cell);
                match meaning {
                    Latitude | Longitude => all.places.note_degrees(&cell),
                    X | Y => [&mut all.places, &mut own[column]].into_iter().for_each(|it| it.note(&number)),
                    _ if is_amount || is_cost => {
                        [&mut all.amounts, &mut own[column]].into_iter().for_each(|it| it.note(&number))
                    }
                    _ => break,
                }
            }
        }
        own.into_iter().map(|column| Notation { column, ..all }).collect()
    }

    /// Warns of whatever is not used and could matter, and gives the columns that are not used.
    pub fn unused(&self, what: &str, remarks: &mut Remarks) -> Vec<usize> {
        let list = some_of(self.having(Unknown).into_iter().map(|column| self.layout.mention(column)), 20);
        remarks
            .warnings
            .extend((!list.is_empty()).then(|| Warning::UnusedColumns { what: what.into(), list }));
        let holds_time = |row: &Row, column| {
            let mut words = row.cell(column).split(|c: char| !c.is_alphanumeric() && c != ':');
            words.any(|word| {
                word.contains(char::is_numeric)
                    && Measure::time_of_day(word).is_some_and(|time| time.has_unit)
            })
        };
        for column in self.having(Ignored) {
            if is_remark(&self.layout.headings[column]) && !self.is_given[column] {
                let rows = self.layout.rows.iter().filter(|row| holds_time(row, column));
                remarks.warn_of(rows.map(|row| self.layout.table.mention(row.line)), |list| {
                    Warning::TimeInRemark { column: self.layout.mention(column), list }
                });
            }
        }
        let is_used =
            |column: usize| self.meanings.get(column).is_some_and(|it| !matches!(it, Ignored | Unknown));
        let Layout { table, header_line, .. } = self.layout;
        let merged = table.merged().iter().filter(|&&(line, column)| line > header_line && is_used(column));
        let merged = merged.map(|&(line, column)| format!("{} in row {line}", self.layout.mention(column)));
        remarks.warn_of(merged, Warning::MergedCells);
        let holds_something = |&column: &usize| self.layout.cells(column).any(|cell| !cell.is_empty());
        (0..self.meanings.len()).filter(|&column| !is_used(column)).filter(holds_something).collect()
    }

    /// The items of a cell that lists several, such as skills.
    pub fn list(&self, row: &Row, meaning: Meaning) -> Vec<String> {
        let cells =
            self.having(meaning).into_iter().map(|column| row.cell(column)).filter(|cell| !is_blank(cell));
        let items = cells.flat_map(|cell| cell.split([',', ';', '|', '+', '/', '&', '\n', '、', '，']));
        items.map(|item| normalized(item.trim_matches(['.', ' ']))).filter(|item| !item.is_empty()).collect()
    }
}

/// A number without its currency sign, and the unit that follows it: `12` and `kg`.
pub fn split_unit<'c>(cell: &'c Cell) -> (Cell<'c>, &'c str) {
    let text = cell.text.trim_matches(['€', '$', '£', '¥', ' ']);
    let is_unit_at = |&(start, c): &(usize, char)| {
        let is_exponent = matches!(c, 'e' | 'E')
            && text[start + 1..].starts_with(|c: char| c.is_numeric() || c == '+' || c == '-');
        c.is_alphabetic() && start > 0 && !is_exponent
    };
    let start = text.char_indices().find(is_unit_at).map(|(start, _)| start);
    let (number, unit) =
        text.split_at(start.filter(|_| !text.starts_with(char::is_alphabetic)).unwrap_or(text.len()));
    (cell.part(number), unit.trim_end_matches('.'))
}
