//! Numbers as spreadsheets show them. `1,234` is a little over one in Berlin and over a thousand in Boston,
//! so the other cells must tell which, or the cell is refused.

use crate::formats::error::{Parsed, quote, refuse};
use crate::formats::number::{self, Quantity};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Mark {
    Point,
    Comma,
}

impl Mark {
    fn other(self) -> Self {
        if self == Self::Point { Self::Comma } else { Self::Point }
    }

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
fn readings(cell: &str, quantity: Quantity) -> (Option<f64>, Option<f64>) {
    if matches!(quantity, Quantity::Latitude | Quantity::Longitude) {
        // Degrees have no thousands.
        let value = number::parse(&cell.trim_end_matches('°').replace(',', "."));
        return (value.filter(|_| !cell.contains(',')), value.filter(|_| !cell.contains('.')));
    }
    // The first two arms only save time, on the millions of plain numbers in a matrix.
    match (cell.parse::<f64>().ok().filter(|value| *value > 0.0), cell.split_once('.')) {
        (Some(value), None) => (Some(value), Some(value)),
        (Some(value), Some((_, fraction))) if fraction.len() != 3 => (Some(value), None),
        _ => (Mark::Point.read(cell), Mark::Comma.read(cell)),
    }
}

pub fn is_number(cell: &str) -> bool {
    readings(cell, Quantity::Cost) != (None, None)
}

/// The decimal marks that some cells prove to be in use.
#[derive(Clone, Copy, Debug, Default)]
pub struct Evidence {
    point: bool,
    comma: bool,
}

impl Evidence {
    pub fn note(&mut self, cell: &str, quantity: Quantity) {
        if cell.contains(['.', ',']) {
            let (point, comma) = readings(cell, quantity);
            self.point |= point.is_some() && comma.is_none();
            self.comma |= comma.is_some() && point.is_none();
        }
    }

    fn verdict(self) -> Option<Mark> {
        (self.point != self.comma).then_some(if self.point { Mark::Point } else { Mark::Comma })
    }
}

/// All that is known of how a column writes its numbers.
#[derive(Clone, Copy, Debug)]
pub struct Notation {
    pub quantity: Quantity,
    pub column: Evidence,
    pub file: Evidence,
    pub delimiter: u8,
}

impl Notation {
    pub fn read(self, cell: &str, line: usize) -> Parsed<f64> {
        let value = match readings(cell, self.quantity) {
            (Some(point), Some(comma)) if point != comma => match self.decide(cell) {
                Some(mark) => Some(if mark == Mark::Point { point } else { comma }),
                None => refuse!(
                    line,
                    "{} could be {} or {}: write it without a thousands separator, or with a fourth decimal",
                    quote(cell),
                    point.min(comma),
                    point.max(comma)
                ),
            },
            (point, comma) => point.or(comma),
        };
        self.quantity.accept(value, cell, line)
    }

    /// The decimal mark, for a cell with one mark and three digits after it.
    fn decide(self, cell: &str) -> Option<Mark> {
        let written = if cell.contains('.') { Mark::Point } else { Mark::Comma };
        let customary = if self.delimiter == b';' { Mark::Comma } else { Mark::Point };
        self.column.verdict().or(match self.file.verdict() {
            // The delimiter and the other columns disagree: coordinates are often pasted from elsewhere.
            Some(mark) if mark == written.other() && written == customary && self.delimiter != b'\t' => None,
            Some(mark) => Some(mark),
            None => (written == customary).then_some(written),
        })
    }
}
