//! The cells of a sheet that hold times of day, windows and lengths of time.

use jiff::civil::Date;

use super::Sheet;
use super::columns::{is_dash, split_unit};
use crate::messages::{
    Result, SheetError, UNIX_TIMES, Unsettled, Warning, ensure, expected, quote, refuse, unsupported,
};
use crate::problem::ALWAYS;
use crate::read::measure::split_date;
use crate::read::{Cell, Dimension, Meaning, Measure, Notation, Quantity, Remarks};

const HOUR: f64 = 3600.0;
const DAY: f64 = 24.0 * HOUR;
const ANY_TIME: [&str; 9] =
    ["any", "anytime", "any time", "all day", "always", "inf", "unlimited", "egal", "ganztägig"];

fn is_unlimited(text: &str) -> bool {
    is_dash(text) || ANY_TIME.iter().any(|word| text.eq_ignore_ascii_case(word))
}

/// Whether any time in the sheet has a unit or is read off a clock.
pub fn has_units(sheet: &Sheet) -> bool {
    let mut columns = (0..sheet.meanings.len()).filter(|&column| sheet.meanings[column].is_time());
    columns.any(|column| {
        let is_marked = |cell: &str| {
            !is_unlimited(cell)
                && cell.contains(|c: char| c.is_alphabetic() && c != 'e' || c == ':' || c == '：')
        };
        sheet.layout.headings[column].unit(Dimension::Time).is_some()
            || sheet.layout.cells(column).any(is_marked)
    })
}

/// Reads the times of all sheets alike.
pub struct Clock {
    /// Whether times are seconds from midnight. If not, they are bare numbers in the unit of the travel times.
    pub is_real: bool,
    /// The date and time zone of the first time that has one, and the date of the earliest.
    first: Option<(String, String)>,
    earliest: Option<Date>,
}

impl Clock {
    pub fn new(is_real: bool, sheets: &[&Sheet]) -> Self {
        let cells = sheets.iter().flat_map(|sheet| {
            let columns =
                [Meaning::Open, Meaning::Close, Meaning::Window].map(|meaning| sheet.column(meaning));
            columns.into_iter().flatten().flat_map(|column| sheet.layout.cells(column))
        });
        let earliest = cells.filter_map(|cell| split_date(cell)?.0.parse().ok()).min();
        Self { is_real, first: None, earliest }
    }

    /// Each row's window or shift.
    pub fn windows(
        &mut self,
        sheet: &Sheet,
        notations: &[Notation],
        remarks: &mut Remarks,
    ) -> Result<Vec<[f64; 2]>> {
        let rows = &sheet.layout.rows;
        let columns =
            [Meaning::Open, Meaning::Close].map(|end| sheet.column(Meaning::Window).or(sheet.column(end)));
        let mut ends = vec![[None; 2]; rows.len()];
        for (row, ends) in rows.iter().zip(&mut ends) {
            if let Some(column) = sheet.column(Meaning::Window) {
                *ends = self.window(sheet, column, &row.figure(column), notations[column])?;
                continue;
            }
            for (end, column) in ends.iter_mut().zip(columns) {
                let Some(column) = column else { continue };
                *end = self.moment(&row.figure(column), notations[column])?;
            }
        }
        // Both ends are in one unit, so one guess serves them.
        let bare =
            Vec::from_iter(ends.as_flattened().iter().flatten().filter(|it| !it.has_unit).map(|it| it.value));
        let mut guess = None;
        let mut windows = vec![ALWAYS; rows.len()];
        for end in 0..2 {
            let Some(column) = columns[end] else { continue };
            let heading = &sheet.layout.headings[column];
            let own = heading
                .unit(Dimension::Time)
                .filter(|_| heading.given_unit.is_some() || !heading.is("twmin windowmin"));
            for (row, window) in windows.iter_mut().enumerate() {
                let Some(Measure { value, has_unit }) = ends[row][end] else { continue };
                window[end] = match own.or(guess) {
                    _ if has_unit || value == 0.0 || !self.is_real => value,
                    Some(unit) => value * unit,
                    None => value * *guess.insert(guess_unit_of_moments(sheet, column, &bare, remarks)?),
                };
            }
        }
        for (row, [open, close]) in rows.iter().zip(&mut windows) {
            if self.is_real && *close == 0.0 {
                // Midnight ends the day, and two of them are an empty form.
                *close = if *open == 0.0 { f64::INFINITY } else { DAY };
            }
            if close < open {
                let hint = if self.is_real {
                    ": write 17:00 or 5pm for the afternoon, and 26:00 for the next night"
                } else {
                    ""
                };
                refuse!(row.line, SheetError::EndsBeforeItBegins { hint });
            }
        }
        Ok(windows)
    }

    fn window(
        &mut self,
        sheet: &Sheet,
        column: usize,
        cell: &Cell,
        notation: Notation,
    ) -> Result<[Option<Measure>; 2]> {
        let text = cell.text.to_lowercase();
        if is_unlimited(&text) {
            return Ok([None; 2]);
        }
        let dashes = text.matches(['-', '–', '—']).count() + text.matches(" to ").count();
        if dashes > 1 && split_date(&cell.text).is_none() {
            refuse!(cell.line, unsupported("several windows for a stop", quote(&cell.text)));
        }
        if let Some(ends) = Measure::window(&text).filter(|ends| ends[0].has_unit) {
            return Ok(ends.map(Some));
        }
        let after = |words: &[&str]| words.iter().find_map(|word| text.strip_prefix(word));
        let bare = after(&["from ", "von ", "between "]).unwrap_or(&text);
        let ends = match Measure::ends(if split_date(&cell.text).is_some() { &cell.text } else { bare }) {
            Some(ends) => ends,
            None if let Some(close) = after(&["before ", "until ", "by ", "bis ", "<=", "<"]) => ["", close],
            None if let Some(open) = after(&["after ", "from ", "ab ", ">=", ">"]) => [open, ""],
            None => refuse!(
                cell.line,
                Unsettled::NoSpan { column: sheet.layout.mention(column), cell: quote(&cell.text) }
            ),
        };
        Ok([self.moment(&cell.part(ends[0]), notation)?, self.moment(&cell.part(ends[1]), notation)?])
    }

    fn moment(&mut self, cell: &Cell, notation: Notation) -> Result<Option<Measure>> {
        if is_unlimited(&cell.text) {
            return Ok(None);
        }
        let (days, time) = match split_date(&cell.text) {
            Some((date, time)) => {
                let (time, zone) = time.split_at(time.find(['Z', '+', '-']).unwrap_or(time.len()));
                // Fractions of a second do not matter.
                (self.days_after_the_first(date, zone, cell)?, time.split('.').next().unwrap_or(time))
            }
            None => (0.0, &cell.text[..]),
        };
        // "8.30" is half past eight wherever a clock is meant.
        let dotted = time.split_once('.').filter(|(hours, minutes)| {
            self.is_real && !cell.is_number && hours.len() <= 2 && ["00", "15", "30", "45"].contains(minutes)
        });
        let measure = match Measure::time_of_day(&dotted.map_or(time.to_owned(), |_| time.replace('.', ":")))
        {
            Some(measure) if measure.has_unit => Measure { value: measure.value + days * DAY, ..measure },
            _ => match notation.value(cell, Quantity::Opening)? {
                Some(value) => Measure {
                    value: Quantity::Opening.accept(Some(value), time, cell.line)?,
                    has_unit: false,
                },
                None => refuse!(cell.line, expected("a time such as 08:00 or 8am", quote(&cell.text))),
            },
        };
        Ok(Some(measure))
    }

    fn days_after_the_first(&mut self, date: &str, zone: &str, cell: &Cell) -> Result<f64> {
        let (first_date, first_zone) = self.first.get_or_insert_with(|| (date.to_owned(), zone.to_owned()));
        ensure!(zone == first_zone, cell.line, SheetError::OtherZone { cell: quote(&cell.text) });
        match date.parse::<Date>().ok().zip(self.earliest) {
            Some((date, earliest)) => Ok(date.duration_since(earliest).as_secs_f64() / DAY),
            None if date == first_date => Ok(0.0),
            None => refuse!(cell.line, SheetError::OtherDate { cell: quote(&cell.text) }),
        }
    }

    /// A length of time for each row, if the sheet has a column with this meaning.
    pub fn durations(
        &self,
        sheet: &Sheet,
        meaning: Meaning,
        notations: &[Notation],
        remarks: &mut Remarks,
    ) -> Result<Vec<Option<f64>>> {
        let layout = &sheet.layout;
        let Some(column) = sheet.column(meaning) else { return Ok(vec![None; layout.rows.len()]) };
        let mut measures = Vec::with_capacity(layout.rows.len());
        for cell in layout.rows.iter().map(|row| row.figure(column)) {
            let (number, word) = split_unit(&cell);
            let unit = if word.is_empty() { Some(1.0) } else { Dimension::Time.unit(word) };
            measures.push(match notations[column].value(&number, Quantity::ServiceTime)?.zip(unit) {
                _ if is_unlimited(&cell.text) => None,
                Some((value, unit)) => {
                    let value = Quantity::ServiceTime.accept(Some(value * unit), &cell.text, cell.line)?;
                    Some(Measure { value, has_unit: !word.is_empty() })
                }
                None if let Some(measure) = Measure::duration(&cell.text) => Some(measure),
                None => {
                    refuse!(cell.line, expected("a length of time such as 10 min or 0:10", quote(&cell.text)))
                }
            });
        }
        let largest =
            measures.iter().flatten().filter(|it| !it.has_unit).map(|it| it.value).fold(0.0, f64::max);
        let unit = match layout.headings[column].unit(Dimension::Time) {
            Some(unit) => unit,
            None if !self.is_real || largest == 0.0 => 1.0,
            None if meaning == Meaning::Service && (1.0..=120.0).contains(&largest) => {
                assume(sheet, column, 60.0, remarks)
            }
            None if meaning == Meaning::MaxDuration && (1.0..=24.0).contains(&largest) => {
                assume(sheet, column, HOUR, remarks)
            }
            None => return refuse_bare(sheet, column),
        };
        Ok(measures
            .iter()
            .map(|it| it.map(|it| if it.has_unit { it.value } else { it.value * unit }))
            .collect())
    }
}

/// 480 may be minutes or twenty to five, and 8.5 may be 8:30 or 8:50, but 8 and 28800 are clear enough.
fn guess_unit_of_moments(sheet: &Sheet, column: usize, bare: &[f64], remarks: &mut Remarks) -> Result<f64> {
    let all = |fits: fn(f64) -> bool| bare.iter().all(|&value| value == 0.0 || fits(value));
    if all(|value| value <= 24.0 && value.fract() == 0.0) {
        Ok(assume(sheet, column, HOUR, remarks))
    } else if all(|value| (2401.0..=2.0 * DAY).contains(&value))
        || all(|value| (UNIX_TIMES..4.0 * UNIX_TIMES).contains(&value))
    {
        Ok(assume(sheet, column, 1.0, remarks))
    } else {
        refuse_bare(sheet, column)
    }
}

fn assume(sheet: &Sheet, column: usize, unit: f64, remarks: &mut Remarks) -> f64 {
    let name = Dimension::Time.unit_name(unit);
    let word = ["seconds", "minutes", "hours"][usize::from(unit > 1.0) + usize::from(unit > 60.0)];
    let column = sheet.layout.mention(column);
    remarks.warn(Warning::ColumnUnit { column, unit: word.into(), name: name.into() });
    unit
}

fn refuse_bare<T>(sheet: &Sheet, column: usize) -> Result<T> {
    refuse!(sheet.layout.header_line, Unsettled::BareTimes { column: sheet.layout.mention(column) })
}
