//! Clock times, lengths of time and distances, as people write them.

use super::number;

/// An amount in seconds or metres, or a bare number in a file's own unit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Measure {
    pub value: f64,
    pub has_unit: bool,
}

const TIME_UNITS: [(&[&str], f64); 4] = [
    (&["s", "sec", "secs", "second", "seconds"], 1.0),
    (&["m", "min", "mins", "minute", "minutes"], 60.0),
    (&["h", "hr", "hrs", "hour", "hours"], 3600.0),
    (&["d", "day", "days"], 86_400.0),
];
const DISTANCE_UNITS: [(&[&str], f64); 3] = [
    (&["m", "metre", "metres", "meter", "meters"], 1.0),
    (&["km", "kilometre", "kilometres", "kilometer", "kilometers"], 1000.0),
    (&["mi", "mile", "miles"], 1609.344),
];

fn amount(text: &str) -> Option<f64> {
    number::parse(text.trim()).filter(|value| (0.0..=1e15).contains(value))
}

/// One or more numbers, each with its unit: `1h 30min`.
fn with_units(text: &str, units: &[(&[&str], f64)]) -> Option<f64> {
    let (mut rest, mut total) = (text.trim(), None);
    while !rest.is_empty() {
        let (value, tail) = rest.split_at(rest.find(char::is_alphabetic)?);
        let (unit, tail) = tail.split_at(tail.find(|c: char| !c.is_alphabetic()).unwrap_or(tail.len()));
        let (_, factor) = units.iter().find(|(names, _)| names.contains(&unit.to_lowercase().as_str()))?;
        (total, rest) = (Some(total.unwrap_or(0.0) + amount(value)? * factor), tail.trim_start());
    }
    total
}

/// `8:00` or `08:00:30` in seconds.
fn hours_and_minutes(text: &str) -> Option<f64> {
    let parts = Vec::from_iter(text.trim().split(':'));
    let part = |index: usize, most: f64| {
        let digits = parts.get(index).unwrap_or(&"00");
        let is_plain = digits.bytes().all(|byte| byte.is_ascii_digit()) && (index == 0 || digits.len() == 2);
        amount(digits).filter(|&value| is_plain && value < most)
    };
    (2..=3)
        .contains(&parts.len())
        .then_some(part(0, 10_000.0)? * 3600.0 + part(1, 60.0)? * 60.0 + part(2, 60.0)?)
}

impl Measure {
    fn or_bare(value: Option<f64>, text: &str) -> Option<Self> {
        value
            .map(|value| Self { value, has_unit: true })
            .or_else(|| Some(Self { value: amount(text)?, has_unit: false }))
    }

    /// `8h`, `90min`, `1:30` or a bare number.
    pub fn duration(text: &str) -> Option<Self> {
        Self::or_bare(with_units(text, &TIME_UNITS).or_else(|| hours_and_minutes(text)), text)
    }

    /// `200km`, `120mi` or a bare number.
    pub fn distance(text: &str) -> Option<Self> {
        Self::or_bare(with_units(text, &DISTANCE_UNITS), text)
    }

    /// `8:00`, `08:00:00`, `8am`, `5:30 PM` or a bare number.
    pub fn time_of_day(text: &str) -> Option<Self> {
        let lower = text.trim().to_lowercase().replace("a.m.", "am").replace("p.m.", "pm");
        let half = [("am", 0.0), ("pm", 43_200.0)]
            .into_iter()
            .find_map(|(mark, offset)| Some((lower.strip_suffix(mark)?, offset)));
        let Some((clock, offset)) = half else { return Self::or_bare(hours_and_minutes(text), text) };
        let time = hours_and_minutes(clock).or_else(|| hours_and_minutes(&format!("{}:00", clock.trim())))?;
        (3600.0..46_800.0).contains(&time).then_some(Self { value: time % 43_200.0 + offset, has_unit: true })
    }

    /// Two times of day with a dash or `to` between them.
    pub fn window(text: &str) -> Option<[Self; 2]> {
        let (open, close) = text.split_once(['-', '–', '—']).or_else(|| text.split_once(" to "))?;
        Some([Self::time_of_day(open)?, Self::time_of_day(close)?])
            .filter(|[open, close]| open.has_unit == close.has_unit)
    }
}
