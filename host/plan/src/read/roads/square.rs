//! Roads as a square of numbers, with labels or without.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use super::Roads;
use super::cells::{Reader, Visit};
use crate::messages::{Cause, Result, expected, quote, refuse};
use crate::read::number::{self, means_no_road};
use crate::read::{Dimension, Heading, Remarks, Row, Table, is_number, normalized};

pub fn read(
    reader: &Reader,
    dimension: Dimension,
    keys: &[Vec<String>],
    remarks: &mut Remarks,
) -> Result<Roads> {
    let table = reader.table;
    let grid = Grid::of(table, keys)?;
    let stop_in_row: HashMap<_, _> = grid.rows.iter().zip(0..).collect();
    let walk = |visit: Visit| {
        for (index, row) in rows(table).enumerate() {
            let Some(&from) = stop_in_row.get(&index) else { continue };
            for (to, &column) in grid.columns.iter().enumerate() {
                visit(from, to, &row.figure(column))?;
            }
        }
        Ok(())
    };
    // A title, the corner or the sheet's tab may name the unit.
    let captions = table
        .rows()
        .take_while(|row| is_title(row))
        .chain(rows(table).take(1).filter(|_| !grid.columns.contains(&0) && !grid.rows.contains(&0)));
    let tab = if let Table::Grid(grid) = table { &grid.title[..] } else { "" };
    let mut captions = captions.map(|row| Heading::new(row.cell(0))).chain([Heading::new(tab)]);
    let entries = reader.entries(walk, captions.find_map(|caption| caption.unit(dimension)), remarks)?;
    Ok(Roads::default().with(dimension, entries))
}

/// A lone 0 is the tip of a triangle.
fn is_title(row: &Row) -> bool {
    row.width() < 2 && number::parse(row.cell(0)) != Some(0.0)
}

/// The rows below any title.
fn rows(table: Table<'_>) -> impl Iterator<Item = Cow<'_, Row>> {
    table.rows().skip_while(|row| is_title(row))
}

/// Where each stop stands among the labels, if some set of keys finds each of them in a place of its own.
fn locate<'a>(
    key_sets: &[Vec<String>],
    labels: impl Iterator<Item = (usize, &'a str)>,
) -> Option<Vec<usize>> {
    let mut places = HashMap::<_, Vec<_>>::new();
    labels.for_each(|(place, label)| places.entry(normalized(label)).or_default().push(place));
    key_sets.iter().find_map(|keys| {
        // Stops that share a name are matched in their order.
        let mut left: HashMap<_, _> = places.iter().map(|(label, places)| (label, places.iter())).collect();
        let found: Vec<_> =
            keys.iter().map(|key| left.get_mut(key)?.next().copied()).collect::<Option<_>>()?;
        keys.iter().all(|key| left[key].len() == 0).then_some(found)
    })
}

/// For each stop, its row among the table's and its column.
struct Grid {
    rows: Vec<usize>,
    columns: Vec<usize>,
}

impl Grid {
    fn of(table: Table, keys: &[Vec<String>]) -> Result<Self> {
        let count = keys[0].len();
        let Some(top) = rows(table).next() else { refuse!(expected("a table of costs", "none")) };
        let outline: Vec<_> =
            rows(table).map(|row| (row.cell(0).to_owned(), row.width(), row.line)).collect();
        let has_header = outline.len() > count;
        let body = &outline[has_header.into()..];
        let side = || (has_header.into()..).zip(body.iter().map(|(label, ..)| label.as_str()));
        let across = || top.cells().enumerate();
        // The first row tells, since the last may end in an empty diagonal, unless the rows grow as in a triangle.
        let grows = body.len() > 2 && body.windows(2).all(|pair| pair[0].1 < pair[1].1);
        let width = if grows { body[body.len() - 1].1 } else { body[0].1 };
        let shape = || {
            let costs = format!("{count} rows of {count} costs, one for each stop, with or without labels");
            expected(costs, format!("{} rows of {width} cells", outline.len()))
        };
        if let Some(&(_, found, line)) = body.iter().find(|&&(_, found, _)| found > width.max(top.width())) {
            refuse!(line, expected(format!("{width} cells as on line {}", body[0].2), found));
        }
        if !has_header && is_labelled(table, &top, keys) {
            return refuse_missing(across().skip(1), keys, top.line);
        }
        let rows = locate(keys, side());
        if !has_header {
            // Columns without labels are in the order of the rows.
            return match rows {
                _ if outline.len() < count || width > count + 1 => refuse!(shape()),
                _ if width <= count => Ok(Self { rows: (0..count).collect(), columns: (0..count).collect() }),
                Some(rows) => Ok(Self { columns: rows.iter().map(|row| row + 1).collect(), rows }),
                None => refuse_labels(side(), keys, top.line, shape()),
            };
        }
        let Some(columns) = locate(keys, across().skip(1)).or_else(|| locate(keys, across())) else {
            return refuse_labels(across(), keys, top.line, shape());
        };
        let shifted = |places: &[usize]| places.iter().map(|place| place + 1).collect();
        match rows {
            _ if [top.width(), width, body.len()] == [count; 3] => {
                Ok(Self { rows: shifted(&columns), columns })
            }
            // R leaves the header's corner out.
            Some(rows) if width == top.width() + 1 => Ok(Self { rows, columns: shifted(&columns) }),
            Some(rows) if width <= top.width() && !columns.contains(&0) => Ok(Self { rows, columns }),
            Some(_) => refuse!(top.line, shape()),
            None => refuse_labels(side(), keys, body[0].2, shape()),
        }
    }
}

/// Whether a table with a row for each stop has labels even so, and thus lacks a stop. Labels that are numbers could
/// pass for costs, but then the corner differs from the rest of the diagonal, or the first stop lies impossibly near.
fn is_labelled(table: Table, top: &Row, key_sets: &[Vec<String>]) -> bool {
    let labels = Vec::from_iter(top.cells().skip(1).map(normalized));
    let is_mirrored = rows(table).skip(1).map(|row| normalized(row.cell(0))).eq(labels.iter().cloned());
    let distinct = HashSet::<_>::from_iter(&labels);
    let are_keys = distinct.len() == labels.len()
        && key_sets.iter().any(|keys| distinct.is_subset(&keys.iter().collect()));
    let Some(second) = rows(table).nth(1).filter(|_| is_mirrored && are_keys) else { return false };
    let value = |row: &Row, column| number::parse(row.cell(column)).filter(|value| value.is_finite());
    let is_too_near = |column| {
        let detour = value(top, 1).zip(value(top, column)).map(|(first, other)| first + other);
        detour.zip(value(&second, column)).is_some_and(|(detour, direct)| direct > 5.0 * detour)
    };
    is_number(top.cell(0)) != is_number(second.cell(1))
        || !labels.iter().all(|label| is_number(label))
        || (2..top.width()).any(is_too_near)
}

fn refuse_missing<'a, T>(
    labels: impl Iterator<Item = (usize, &'a str)>,
    key_sets: &[Vec<String>],
    line: usize,
) -> Result<T> {
    let labels: HashSet<_> = labels.map(|(_, label)| normalized(label)).collect();
    let missing =
        key_sets.iter().map(|keys| keys.iter().filter(|&key| !labels.contains(key)).collect::<Vec<_>>());
    let Some(key) = missing.min_by_key(Vec::len).and_then(|keys| keys.first().copied()) else {
        refuse!(
            line,
            expected("labels that name each stop once", "a name that several stops or labels share")
        );
    };
    refuse!(line, expected("each stop among the matrix's labels", format!("no {}", quote(key))))
}

/// Names a stop that the labels lack; or, if they seem to be no labels at all, the table's wrong shape.
fn refuse_labels<'a, T>(
    labels: impl Iterator<Item = (usize, &'a str)>,
    key_sets: &[Vec<String>],
    line: usize,
    shape: Cause,
) -> Result<T> {
    let labels = Vec::from_iter(labels);
    if labels.iter().all(|(_, label)| is_number(label) || means_no_road(label)) {
        refuse!(line, shape);
    }
    refuse_missing(labels.into_iter(), key_sets, line)
}
