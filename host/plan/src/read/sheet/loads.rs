//! The kinds of load in a sheet of stops, and which column of another sheet or flag belongs to each.

use gls_core::LOAD_KINDS;

use super::columns::{is_dash, split_unit};
use super::rows::yes_or_no;
use super::{Mark, Sheet};
use crate::messages::{Few, Result, SheetError, Unsettled, Warning, names, quote, refuse, tidy};
use crate::read::meaning::LOAD_FILLERS;
use crate::read::stops::{Load, LoadUnit};
use crate::read::{Dimension, Heading, Meaning, Notation, Quantity, Remarks};

fn unit_by(find: impl Fn(Dimension) -> Option<f64>) -> Option<LoadUnit> {
    [Dimension::Mass, Dimension::Volume].into_iter().find_map(|dimension| Some((dimension, find(dimension)?)))
}

pub fn unit_of(heading: &Heading) -> Option<LoadUnit> {
    unit_by(|dimension| heading.unit(dimension))
}

/// The words that say which load a heading is about.
fn key(heading: &Heading) -> Vec<&str> {
    let words = heading.without(LOAD_FILLERS).into_iter();
    words
        .filter(|word| !Dimension::is_any_unit(word))
        .map(|word| word.strip_suffix('s').unwrap_or(word))
        .collect()
}

fn dimension_of(heading: &Heading) -> Option<Dimension> {
    let by_word = [
        (Dimension::Mass, "weight gewicht poids peso payload nutzlast"),
        (Dimension::Volume, "volume volumen"),
    ];
    let by_word = by_word.into_iter().find(|(_, list)| heading.has(list)).map(|(dimension, _)| dimension);
    unit_of(heading).map(|(dimension, _)| dimension).or(by_word)
}

/// Whether two headings name the same load in so many words.
pub fn are_alike(first: &Heading, second: &Heading) -> bool {
    key(first) == key(second) && dimension_of(first) == dimension_of(second)
}

/// The load that a column of pickups or of capacities belongs to: the one of its name, or else the one that is a
/// weight or a volume as it is, or else the only one if nothing speaks against that.
pub fn find(loads: &[Load], heading: &Heading) -> Option<usize> {
    let only = |fits: &dyn Fn(&Heading) -> bool| {
        let mut fitting = (0..loads.len()).filter(|&load| fits(&loads[load].heading));
        fitting.next().filter(|_| fitting.next().is_none())
    };
    let says_nothing = |heading: &Heading| key(heading).is_empty() && dimension_of(heading).is_none();
    only(&|load| are_alike(load, heading))
        .or_else(|| only(&|load| dimension_of(load).is_some() && dimension_of(load) == dimension_of(heading)))
        .or_else(|| only(&|load| loads.len() == 1 && (says_nothing(load) || says_nothing(heading))))
}

/// The amounts in a column, in the given unit. Without one, the column's own becomes it.
pub fn amounts(
    sheet: &Sheet,
    column: usize,
    notation: Notation,
    unit: &mut Option<LoadUnit>,
    is_empty: fn(&str) -> bool,
    remarks: &mut Remarks,
) -> Result<Vec<Option<f64>>> {
    let layout = &sheet.layout;
    let of_column = unit_of(&layout.headings[column]);
    *unit = unit.or(of_column);
    if notation.rests_on_custom() {
        remarks.warn(Warning::ReadAsFractions { column: layout.mention(column) });
    }
    let (mut amounts, mut first_word) = (Vec::with_capacity(layout.rows.len()), None);
    for cell in layout.rows.iter().map(|row| row.figure(column)) {
        if is_empty(&cell.text) || is_dash(&cell.text) {
            amounts.push((!is_empty(&cell.text)).then_some(0.0));
            continue;
        }
        let (number, word) = split_unit(&cell);
        let own = unit_by(|dimension| dimension.unit(word)).or(of_column.filter(|_| word.is_empty()));
        let value = notation.read(&number, Quantity::Demand)?;
        *unit = unit.or(own);
        // "3 pallets" and "1 pallet" are one unit, but "3 boxes" beside them is another.
        let stem = String::from_iter(word.to_lowercase().chars().take(3));
        let is_consistent =
            word.is_empty() || own.is_none() && *first_word.get_or_insert(stem.clone()) == stem;
        amounts.push(Some(match (own, *unit) {
            (Some(own), Some(unit)) if own.0 == unit.0 => tidy(value * (own.1 / unit.1)),
            (None, unit) if is_consistent && (word.is_empty() || unit.is_none()) => value,
            _ => refuse!(
                cell.line,
                SheetError::MixedUnits { cell: quote(&cell.text), column: layout.mention(column) }
            ),
        }));
    }
    Ok(amounts)
}

pub fn read_all(
    sheet: &Sheet,
    notations: &[Notation],
    marks: &[Mark],
    remarks: &mut Remarks,
) -> Result<Vec<Load>> {
    let layout = &sheet.layout;
    let empty = |column: usize| {
        let [deliveries, pickups] = [(); 2].map(|()| vec![None; layout.rows.len()]);
        Load { heading: layout.headings[column].clone(), unit: None, deliveries, pickups }
    };
    let mut loads = Vec::new();
    for column in sheet.having(Meaning::Load) {
        let mut load = empty(column);
        load.deliveries = amounts(sheet, column, notations[column], &mut load.unit, str::is_empty, remarks)?;
        loads.push(load);
    }
    let (delivered, mut is_pickup) =
        (loads.len(), Vec::from_iter(marks.iter().map(|&mark| mark == Mark::Pickup)));
    let mut has_pickups = vec![false; delivered];
    for column in sheet.having(Meaning::Pickup) {
        let heading = &layout.headings[column];
        let answers = layout.cells(column).map(yes_or_no).collect::<Option<Vec<_>>>();
        let has_words = layout.cells(column).any(|cell| cell.contains(char::is_alphabetic));
        if let Some(answers) = answers.filter(|_| has_words || heading.has("is")) {
            is_pickup.iter_mut().zip(answers).for_each(|(is_pickup, answer)| *is_pickup |= answer);
            continue;
        }
        let index = match find(&loads[..delivered], heading) {
            Some(index) if !std::mem::replace(&mut has_pickups[index], true) => index,
            None if delivered == 0 || !key(heading).is_empty() || dimension_of(heading).is_some() => {
                loads.push(empty(column));
                loads.len() - 1
            }
            _ => {
                let (column, loads) = (layout.mention(column), headings(&loads));
                refuse!(layout.header_line, SheetError::UnclearPickup { column, loads })
            }
        };
        let load = &mut loads[index];
        load.pickups = amounts(sheet, column, notations[column], &mut load.unit, str::is_empty, remarks)?;
    }
    if loads.len() > LOAD_KINDS {
        refuse!(layout.header_line, Unsettled::TooManyLoads { loads: headings(&loads), limit: LOAD_KINDS });
    }
    for load in &mut loads {
        // A row that fills the column of pickups has said what it collects.
        let collected = (0..is_pickup.len()).filter(|&stop| is_pickup[stop]);
        for stop in Vec::from_iter(collected.filter(|&stop| load.pickups[stop].unwrap_or(0.0) == 0.0)) {
            load.pickups[stop] = load.deliveries[stop].take().or(load.pickups[stop]);
        }
    }
    Ok(loads)
}

pub fn headings(loads: &[Load]) -> Few {
    names(loads.iter().map(|load| &load.heading.text[..]))
}

/// What people call a load: its heading, with the unit if that is not in it.
pub fn name(load: &Load) -> String {
    let text = &load.heading.text;
    match load.unit {
        Some((dimension, size)) if unit_of(&Heading::new(text)) != load.unit => {
            format!("{text} ({})", dimension.unit_name(size))
        }
        _ => text.clone(),
    }
}
