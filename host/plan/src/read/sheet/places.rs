//! The coordinates of a sheet's stops, and whether they make sense together.

use super::Sheet;
use super::columns::split_unit;
use crate::messages::{Result, SheetError, Warning, expected, quote, refuse};
use crate::problem::Formula;
use crate::read::number::{self, quantile};
use crate::read::{Cell, Meaning, Notation, Quantity, Remarks, Row, Stops};

/// No stop is called astray that lies within this many metres of the middle.
const NEAR: f64 = 150_000.0;
/// A stop is astray if it lies this many times as far out as three quarters of all, on the globe and on a plane.
const FAR_OUT: [f64; 2] = [12.0, 100.0];

/// One pair for each row, if there are columns for them, and whether they are latitude and longitude.
pub fn read(sheet: &Sheet, notations: &[Notation]) -> Result<(Vec<[f64; 2]>, bool)> {
    let pair = |first, second| Some([sheet.column(first)?, sheet.column(second)?]);
    let each =
        |read: &dyn Fn(&Row) -> Result<[f64; 2]>| sheet.layout.rows.iter().map(read).collect::<Result<_>>();
    if let Some(columns) = pair(Meaning::Latitude, Meaning::Longitude) {
        return Ok((each(&|row| on_globe(columns.map(|column| row.figure(column))))?, true));
    }
    if let Some(column) = sheet.column(Meaning::Position) {
        let words = sheet.layout.headings[column].without("");
        let is_reversed =
            words.iter().find(|word| word.starts_with("la") || word.starts_with("lo") || **word == "lng");
        let is_reversed = is_reversed.is_some_and(|word| !word.starts_with("la"));
        return Ok((each(&|row| position(&row.figure(column), is_reversed))?, true));
    }
    let Some([x, y]) = pair(Meaning::X, Meaning::Y) else { return Ok((Vec::new(), false)) };
    let read = |row: &Row, column: usize| {
        let cell = row.figure(column);
        let (number, unit) = split_unit(&cell);
        notations[column].read(if unit.is_empty() { &number } else { &cell }, Quantity::Coordinate)
    };
    Ok((each(&|row| Ok([read(row, x)?, read(row, y)?]))?, false))
}

fn position(cell: &Cell, is_reversed: bool) -> Result<[f64; 2]> {
    let text = cell.text.trim_matches(['(', ')', '[', ']']);
    let halves = [";", ", ", " ", ","].into_iter().find(|separator| text.matches(separator).count() == 1);
    let Some((first, second)) = halves.and_then(|separator| text.split_once(separator)) else {
        refuse!(cell.line, expected("a latitude and a longitude such as 50.77, 6.08", quote(text)));
    };
    on_globe(if is_reversed { [second, first] } else { [first, second] }.map(|half| cell.part(half)))
}

fn on_globe([north, east]: [Cell; 2]) -> Result<[f64; 2]> {
    let [latitude, longitude] = [degrees(&north.text, ['N', 'S']), degrees(&east.text, ['E', 'W'])];
    if latitude
        .zip(longitude)
        .is_some_and(|(north, east)| north.abs() > 90.0 && north.abs() <= 180.0 && east.abs() <= 90.0)
    {
        refuse!(north.line, SheetError::Swapped { found: quote(&north.text) });
    }
    Ok([
        Quantity::Latitude.accept(latitude, &north.text, north.line)?,
        Quantity::Longitude.accept(longitude, &east.text, east.line)?,
    ])
}

/// `-6.08`, `6,08°`, `6.08 W` or `6°04'48"W`. Degrees have no thousands, so any mark is a decimal one.
fn degrees(text: &str, sides: [char; 2]) -> Option<f64> {
    if let Some(plain) = number::parse(text) {
        return Some(plain);
    }
    let (text, is_negative) = (text.trim_start_matches('\''), text.contains(sides[1]));
    let text = text.strip_suffix(sides).or(text.strip_prefix(sides)).unwrap_or(text).replace(',', ".");
    let parts =
        text.split(['°', 'º', '\'', '′', '’', '"', '″', '”']).map(str::trim).filter(|part| !part.is_empty());
    let parts = parts.map(number::parse).collect::<Option<Vec<_>>>()?;
    let (&whole, rest) = parts.split_first()?;
    let is_sound = rest.len() <= 2
        && rest.iter().all(|part| (0.0..60.0).contains(part))
        && !(is_negative && whole < 0.0);
    let size = whole.abs() + rest.iter().zip([60.0, 3600.0]).map(|(part, share)| part / share).sum::<f64>();
    is_sound.then_some(if is_negative || text.trim_start().starts_with(['-', '−']) { -size } else { size })
}

/// Warns of stops that are probably not where their coordinates say.
pub fn check(stops: &Stops, remarks: &mut Remarks) {
    let places = &stops.places;
    let median = |axis: usize| quantile(places.iter().map(|place| place[axis]).collect(), 0.5);
    let (Some(first), Some(second)) = (median(0), median(1)) else { return };
    let formula = if stops.on_globe { Formula::GreatCircle } else { Formula::Euclidean };
    // The median of each axis may lie nowhere, so the middle is the stop nearest to it.
    let from_medians = |place: &&[f64; 2]| (place[0] - first).abs() + (place[1] - second).abs();
    let middle =
        *places.iter().min_by(|a, b| from_medians(a).total_cmp(&from_medians(b))).unwrap_or(&places[0]);
    let reach = Vec::from_iter(places.iter().map(|&place| formula.unrounded(middle, place)));
    let usual = quantile(reach.clone(), 0.75).unwrap_or(0.0);
    let bound = match stops.on_globe {
        true => NEAR.max(FAR_OUT[0] * usual),
        false if usual > 0.0 && places.len() > 4 => FAR_OUT[1] * usual,
        false => f64::INFINITY,
    };
    let (mut swapped, mut missing, mut astray) = (Vec::new(), Vec::new(), Vec::new());
    for (stop, &[north, east]) in places.iter().enumerate() {
        let is_far = stops.on_globe && reach[stop] > NEAR;
        let would_be_near = |place| 10.0 * formula.unrounded(middle, place) < reach[stop];
        if stops.on_globe
            && [north, east] == [0.0; 2]
            && places.iter().any(|place| place[0].hypot(place[1]) > 5.0)
        {
            missing.push(stop);
        } else if is_far && would_be_near([east, north]) {
            swapped.push(stop);
        } else if reach[stop] > bound {
            astray.push(stop);
        }
    }
    let mention = |stop: usize| stops.mention(stop);
    remarks.warn_of(missing.into_iter().map(mention), Warning::AtZero);
    remarks.warn_of(swapped.into_iter().map(mention), Warning::Swapped);
    let with_distance = |stop: usize| match stops.on_globe {
        true => format!("{} by {:.0} km", mention(stop), reach[stop] / 1000.0),
        false => mention(stop),
    };
    remarks.warn_of(astray.into_iter().map(with_distance), Warning::Astray);
    if stops.on_globe && !(-60.0..80.0).contains(&middle[0]) {
        remarks.warn(Warning::NearPole { latitude: middle[0] });
    }
}

/// Degrees huddle far from the origin, where a plane's coordinates seldom do.
pub fn look_like_degrees(places: &[[f64; 2]]) -> bool {
    let first = places[0];
    let huddled = places.iter().all(|place| {
        (0..2).all(|axis| place[axis].abs() <= 180.0 && (place[axis] - first[axis]).abs() < 10.0)
    });
    let fractional = places.as_flattened().iter().any(|value| value.fract() != 0.0);
    huddled && fractional && first[0].abs().max(first[1].abs()) > 20.0
}
