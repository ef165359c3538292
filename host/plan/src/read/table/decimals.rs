//! Numbers as spreadsheets show them. `1,234` is a little over one in Berlin and over a thousand in Boston,
//! so the other cells must tell which, or the cell is refused.

use super::Cell;
use crate::messages::{Result, Unsettled, quote, refuse};
use crate::read::Quantity;
use crate::read::number;

/// What stands before the fraction of a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalMark {
    Point,
    Comma,
}

impl DecimalMark {
    /// The cell's value if this is its decimal mark.
    fn read(self, cell: &str) -> Option<f64> {
        let [decimal, thousands] = if self == Self::Point { ['.', ','] } else { [',', '.'] };
        let is_separator = |c: char| c == thousands || c.is_whitespace() || matches!(c, '\'' | '’');
        if !cell.contains(is_separator) {
            return if self == Self::Point {
                number::parse(cell)
            } else {
                number::parse(&cell.replace(',', "."))
            };
        }
        let (whole, fraction) = cell.split_once(decimal).unwrap_or((cell, ""));
        let mut groups = whole.trim_start_matches(['-', '−', '+']).split(is_separator);
        let digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
        let leads =
            groups.next().is_some_and(|first| (1..=3).contains(&first.len()) && !first.starts_with('0'));
        let grouped = leads && groups.all(|group| group.len() == 3 && digits(group));
        grouped.then(|| number::parse(&format!("{}.{fraction}", whole.replace(is_separator, ""))))?
    }
}

/// The cell's value with a decimal point, and with a decimal comma.
fn readings(cell: &str) -> (Option<f64>, Option<f64>) {
    // Spreadsheets mark a number that is kept as text with an apostrophe.
    let cell = cell.strip_prefix('\'').unwrap_or(cell);
    // The first two arms only save time, on the millions of plain numbers in a matrix.
    match (cell.parse::<f64>().ok().filter(|value| *value > 0.0), cell.split_once('.')) {
        (Some(value), None) => (Some(value), Some(value)),
        (Some(value), Some((_, fraction))) if fraction.len() != 3 => (Some(value), None),
        _ => (DecimalMark::Point.read(cell), DecimalMark::Comma.read(cell)),
    }
}

pub fn is_number(cell: &str) -> bool {
    readings(cell) != (None, None)
}

/// What some cells show about how they write numbers.
#[derive(Clone, Copy, Debug, Default)]
pub struct Evidence {
    point: bool,
    comma: bool,
    /// The largest number that is written without a fraction.
    largest_whole: f64,
    /// Whether a cell that could be read both ways ends in another digit than 0.
    has_ragged_doubt: bool,
    has_doubt: bool,
}

impl Evidence {
    pub fn note(&mut self, cell: &Cell) {
        if cell.is_number || !cell.text.contains(['.', ',']) {
            self.largest_whole = self.largest_whole.max(cell.text.parse::<u32>().map_or(0.0, f64::from));
            return;
        }
        match readings(&cell.text) {
            (Some(_), None) => self.point = true,
            (None, Some(_)) => self.comma = true,
            (Some(point), Some(comma)) if point != comma => {
                self.has_doubt = true;
                self.has_ragged_doubt |= !cell.text.ends_with('0');
            }
            _ => {}
        }
    }

    /// Degrees have no thousands, so any mark in them is a decimal one.
    pub fn note_degrees(&mut self, cell: &Cell) {
        self.point |= !cell.is_number && cell.text.contains('.');
        self.comma |= !cell.is_number && cell.text.contains(',') && !cell.text.contains('.');
    }

    fn verdict(self) -> Option<DecimalMark> {
        (self.point != self.comma).then_some(if self.point { DecimalMark::Point } else { DecimalMark::Comma })
    }
}

/// All that is known of how a column writes its numbers.
#[derive(Clone, Copy, Debug, Default)]
pub struct Notation {
    /// What the user says.
    pub given: Option<DecimalMark>,
    pub column: Evidence,
    /// All columns but those of coordinates, which are often pasted from elsewhere and so count for less.
    pub amounts: Evidence,
    pub places: Evidence,
    /// A workbook has none.
    pub delimiter: Option<u8>,
}

impl Notation {
    pub fn read(self, cell: &Cell, quantity: Quantity) -> Result<f64> {
        quantity.accept(self.value(cell, quantity)?, &cell.text, cell.line)
    }

    /// `None` if the cell is no number.
    pub fn value(self, cell: &Cell, quantity: Quantity) -> Result<Option<f64>> {
        let text = &cell.text;
        if cell.is_number {
            return Ok(number::parse(text));
        }
        let (point, comma) = readings(text);
        let Some((point, comma)) = point.zip(comma).filter(|(point, comma)| point != comma) else {
            return Ok(point.or(comma));
        };
        let (small, large) = if point.abs() < comma.abs() { (point, comma) } else { (comma, point) };
        match self.decide(text, small, quantity) {
            Some(DecimalMark::Point) => Ok(Some(point)),
            Some(DecimalMark::Comma) => Ok(Some(comma)),
            None => refuse!(cell.line, Unsettled::DecimalMark { cell: quote(text), small, large }),
        }
    }

    /// The decimal mark, for a cell with one mark and three digits after it.
    fn decide(self, cell: &str, as_fraction: f64, quantity: Quantity) -> Option<DecimalMark> {
        if let Some(mark) = self.given.or(self.column.verdict()) {
            return Some(mark);
        }
        let written = if cell.contains('.') { DecimalMark::Point } else { DecimalMark::Comma };
        let elsewhere = self.amounts.verdict().or(self.places.verdict());
        let customary = match self.delimiter {
            Some(b';') => Some(DecimalMark::Comma),
            Some(b'\t') => elsewhere.or(Some(DecimalMark::Point)),
            Some(_) => Some(DecimalMark::Point),
            None => elsewhere,
        };
        let is_coordinate = quantity == Quantity::Coordinate;
        let is_proven = self.amounts.verdict().is_some() || is_coordinate || written == DecimalMark::Comma;
        let mark = match elsewhere {
            Some(mark) if Some(mark) == customary || mark == written && is_proven => mark,
            Some(_) => return None,
            None => customary.filter(|&mark| mark == written)?,
        };
        // No program writes 1.200 for a fraction beside a plain 8, and 1.234 is out of place beside 800.
        let Evidence { largest_whole, has_ragged_doubt, .. } = self.column;
        let is_odd = !has_ragged_doubt && largest_whole > 0.0 || largest_whole >= 50.0 * as_fraction.abs();
        (mark != written || is_coordinate || !is_odd).then_some(mark)
    }

    /// Whether the column has cells such as `1.200` and no others that show what they mean.
    pub fn rests_on_custom(self) -> bool {
        let Evidence { has_doubt, has_ragged_doubt, largest_whole, .. } = self.column;
        self.given.or(self.column.verdict()).is_none()
            && has_doubt
            && !has_ragged_doubt
            && largest_whole == 0.0
    }
}
