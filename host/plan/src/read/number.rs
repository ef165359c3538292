//! Numbers in text, and the range that each kind may have.

use crate::messages::{FileError, Result, VrplibError, ensure, expected, quote, refuse};
use crate::problem::MAX_VALUE;

/// A number with a decimal point, in plain or scientific notation. Infinity is one; NaN is not.
pub fn parse(text: &str) -> Option<f64> {
    // Word processors turn a minus into U+2212.
    let value = text.parse().ok().or_else(|| text.replace('−', "-").parse().ok());
    // Adding zero turns -0 into 0.
    value.filter(|value: &f64| !value.is_nan()).map(|value| value + 0.0)
}

/// What a number stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    Coordinate,
    Latitude,
    Longitude,
    Demand,
    Capacity,
    Cost,
    Length,
    ServiceTime,
    Opening,
    Closing,
    Price,
}

impl Quantity {
    /// Reads a number with a decimal point.
    pub fn read(self, text: &str, line: usize) -> Result<f64> {
        match parse(text) {
            None if parse(&text.replace(',', ".")).is_some() => {
                refuse!(line, FileError::DecimalComma { found: quote(text) })
            }
            value => self.accept(value, text, line),
        }
    }

    /// Checks the value, if any, that `text` was read as.
    pub fn accept(self, value: Option<f64>, text: &str, line: usize) -> Result<f64> {
        let (wanted, range) = match self {
            Self::Coordinate => ("a coordinate (a number within ±1e15)", -MAX_VALUE..=MAX_VALUE),
            Self::Latitude => ("a latitude (decimal degrees from -90 to 90)", -90.0..=90.0),
            Self::Longitude => ("a longitude (decimal degrees from -180 to 180)", -180.0..=180.0),
            Self::Demand => ("a demand (a number from 0 to 1e15)", 0.0..=MAX_VALUE),
            Self::Capacity => ("a capacity (a number above 0)", f64::MIN_POSITIVE..=f64::INFINITY),
            Self::Cost => ("a cost (a number, 0 or more)", 0.0..=f64::INFINITY),
            Self::Length => ("a route length (a number, 0 or more)", 0.0..=f64::INFINITY),
            Self::ServiceTime => ("a service time (a number from 0 to 1e15)", 0.0..=MAX_VALUE),
            Self::Opening => ("a time (a number from 0 to 1e15)", 0.0..=MAX_VALUE),
            Self::Closing => ("a time (a number, 0 or more)", 0.0..=f64::INFINITY),
            Self::Price => ("a prize or a cost (a number from 0 to 1e15)", 0.0..=MAX_VALUE),
        };
        match value {
            Some(value) if range.contains(&value) => Ok(value),
            _ if self == Self::Demand && value.is_some_and(|value| value < 0.0) => {
                refuse!(line, FileError::NegativeDemand { found: quote(text) })
            }
            _ => refuse!(line, expected(wanted, quote(text))),
        }
    }
}

/// A whole number from 0 up, which may be written as `32.0` or `3.2e1`.
pub fn whole(text: &str, what: &str, line: usize) -> Result<u64> {
    match parse(text) {
        Some(value) if value >= 0.0 && value.fract() == 0.0 => Ok(value as u64),
        _ => refuse!(line, expected(format!("{what} (a whole number)"), quote(text))),
    }
}

pub fn vehicles(text: &str, line: usize) -> Result<u32> {
    let count = whole(text, "the number of vehicles", line)?;
    ensure!(count > 0, line, VrplibError::NoVehicles);
    Ok(count.try_into().unwrap_or(u32::MAX))
}

/// Whether a matrix entry is a word for a missing road. `inf` is a number already.
pub fn means_no_road(text: &str) -> bool {
    ["null", "none", "nan", "na", "n/a", "#n/a", "-", "∞"].iter().any(|word| text.eq_ignore_ascii_case(word))
}

/// The value that this share of all does not exceed.
pub fn quantile(mut values: Vec<f64>, share: f64) -> Option<f64> {
    let index = (values.len().checked_sub(1)? as f64 * share) as usize;
    Some(*values.select_nth_unstable_by(index, f64::total_cmp).1)
}
