//! Clock times, lengths of time and distances, as people write them.

use super::number;

/// An amount in seconds or metres, or a bare number in a file's own unit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Measure {
    pub value: f64,
    pub has_unit: bool,
}

const NOON: f64 = 43_200.0;

/// What a unit measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dimension {
    Time,
    Distance,
    Mass,
    Volume,
}

/// The names of each unit, and what it is in seconds, metres, kilograms or litres.
const UNITS: [(Dimension, &str, f64); 13] = [
    (Dimension::Time, "s sec secs second seconds sek sekunden 秒", 1.0),
    (Dimension::Time, "min m mins minute minutes minuten minutos 分", 60.0),
    (Dimension::Time, "h hr hrs hour hours std stunde stunden heure heures horas", 3600.0),
    (Dimension::Time, "d day days", 86_400.0),
    (Dimension::Distance, "m metre metres meter meters", 1.0),
    (Dimension::Distance, "km kms kilometre kilometres kilometer kilometers", 1000.0),
    (Dimension::Distance, "mi mile miles", 1609.344),
    (Dimension::Mass, "kg kgs kilo kilos kilogram kilograms kilogramm", 1.0),
    (Dimension::Mass, "g gram grams", 0.001),
    (Dimension::Mass, "t tonne tonnes tonnen", 1000.0),
    (Dimension::Mass, "lb lbs pounds", 0.453_592_37),
    (Dimension::Volume, "l ltr litre litres liter liters", 1.0),
    (Dimension::Volume, "m3 m³ cbm", 1000.0),
];

impl Dimension {
    /// The size of the unit with this name.
    pub fn unit(self, name: &str) -> Option<f64> {
        let is_named = |names: &str| names.split(' ').any(|known| known.eq_ignore_ascii_case(name));
        UNITS.iter().find(|&&(dimension, names, _)| dimension == self && is_named(names)).map(|unit| unit.2)
    }

    /// The short name of the unit of this size.
    pub fn unit_name(self, size: f64) -> &'static str {
        let unit = UNITS.iter().find(|unit| (unit.0, unit.2) == (self, size));
        unit.and_then(|(_, names, _)| names.split(' ').next()).unwrap_or("?")
    }

    pub fn is_any_unit(name: &str) -> bool {
        UNITS.iter().any(|(dimension, ..)| dimension.unit(name).is_some())
    }
}

fn amount(text: &str) -> Option<f64> {
    number::parse(text.trim()).filter(|value| (0.0..=1e15).contains(value))
}

/// One or more numbers, each with its unit: `1h 30min`.
fn with_units(text: &str, dimension: Dimension) -> Option<f64> {
    let (mut rest, mut total) = (text.trim().trim_end_matches('.'), None);
    while !rest.is_empty() {
        let (value, tail) = rest.split_at(rest.find(char::is_alphabetic)?);
        let (unit, tail) = tail.split_at(tail.find(|c: char| !c.is_alphabetic()).unwrap_or(tail.len()));
        (total, rest) =
            (Some(total.unwrap_or(0.0) + amount(value)? * dimension.unit(unit)?), tail.trim_start());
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

    /// `8h`, `90min`, `1:30`, `1h30` or a bare number.
    pub fn duration(text: &str) -> Option<Self> {
        Self::or_bare(
            with_units(text, Dimension::Time).or_else(|| hours_and_minutes(&text.replace('h', ":"))),
            text,
        )
    }

    /// `200km`, `120mi` or a bare number.
    pub fn distance(text: &str) -> Option<Self> {
        Self::or_bare(with_units(text, Dimension::Distance), text)
    }

    /// `8:00`, `08:00:00`, `8am`, `5:30 PM`, `8h30`, `8.30 Uhr`, `noon` or a bare number.
    pub fn time_of_day(text: &str) -> Option<Self> {
        let lower = text.trim().to_lowercase().replace("a.m.", "am").replace("p.m.", "pm");
        let marks = [("am", Some(0.0)), ("pm", Some(NOON)), ("uhr", None), ("hrs", None), ("h", None)];
        let marked = marks.into_iter().find_map(|(mark, half)| Some((lower.strip_suffix(mark)?, half)));
        let value = match marked {
            None if lower == "noon" => NOON,
            None if lower == "midnight" => 2.0 * NOON,
            None => return Self::or_bare(hours_and_minutes(&lower.replace('h', ":")), text),
            Some((clock, half)) => {
                let clock = clock.trim().replace('.', ":");
                let time = hours_and_minutes(&clock).or_else(|| hours_and_minutes(&format!("{clock}:00")))?;
                let hours = if half.is_some() { 1.0..13.0 } else { 0.0..48.0 };
                hours.contains(&(time / 3600.0)).then(|| half.map_or(time, |half| time % NOON + half))?
            }
        };
        Some(Self { value, has_unit: true })
    }

    /// The two ends of a span of time, which have a dash or a word such as `to` between them.
    pub fn ends(text: &str) -> Option<[&str; 2]> {
        let text = text.trim().trim_start_matches(['[', '(']).trim_end_matches([']', ')']);
        let separators =
            [" to ", " TO ", " bis ", " until ", " and ", " à ", " - ", "–", "—", "−", "~", "..", "-"];
        separators.into_iter().find_map(|separator| text.split_once(separator)).map(|ends| ends.into())
    }

    /// Two times of day. The second one's `pm` or `h` also counts for the first, as in `1-3pm`.
    pub fn window(text: &str) -> Option<[Self; 2]> {
        let [first, second] = Self::ends(text)?;
        let (mut open, close) = (Self::time_of_day(first)?, Self::time_of_day(second)?);
        if second.contains(char::is_alphabetic) && !first.contains(char::is_alphabetic) {
            open = if open.has_unit { open } else { Self::time_of_day(&format!("{first}h"))? };
            if second.contains(['p', 'P']) && open.value + NOON <= close.value {
                open.value += NOON;
            }
        }
        Some([open, close]).filter(|[open, close]| open.has_unit == close.has_unit)
    }
}

/// A date at the start of a text, and the rest.
pub fn split_date(text: &str) -> Option<(&str, &str)> {
    let end = text.find([' ', 'T']).unwrap_or(text.len());
    let is_date = |separator: char| {
        let parts = Vec::from_iter(text[..end].split(separator));
        let is_digits =
            |part: &&str| (1..=4).contains(&part.len()) && part.bytes().all(|byte| byte.is_ascii_digit());
        parts.len() == 3
            && parts.iter().all(is_digits)
            && (separator == '/' || parts[0].len().max(parts[2].len()) == 4)
    };
    ['-', '/', '.']
        .into_iter()
        .any(is_date)
        .then(|| (&text[..end], text[end..].trim_start_matches([' ', 'T'])))
}
