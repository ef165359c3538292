//! Road costs as a CSV: a square with or without labels, or a list of `from,to,cost`.

use std::collections::{HashMap, HashSet};

use super::decimals::{Evidence, Notation, is_number};
use super::stops::Stops;
use super::table::{DELIMITERS, Row, rows};
use crate::formats::error::{Parsed, printable, quote, refuse};
use crate::formats::number::{Quantity, means_no_road};

/// The costs from each stop to each, row after row in the sheet's order.
pub fn read(text: &str, stops: &Stops) -> Parsed<Vec<f64>> {
    if stops.count() == 1 {
        return Ok(vec![0.0]);
    }
    let table = Table::of(text)?;
    let keys = key_sets(stops);
    let first = table.rows().next().filter(|row| row.width() == 3);
    let is_one_of =
        |cell: &str, words: &[&str]| words.iter().any(|word| cell.to_lowercase().starts_with(word));
    if first.is_some_and(|row| {
        is_one_of(row.cell(0), &["from", "origin", "source"])
            && is_one_of(row.cell(1), &["to", "dest", "target"])
    }) {
        return read_list(&table, &keys);
    }
    let grid = Grid::of(&table, &keys)?;
    let mut stop_in_row = HashMap::new();
    stop_in_row.extend(grid.rows.iter().enumerate().map(|(stop, &row)| (row, stop)));
    table.costs(stops.count(), |visit| {
        for (index, row) in table.rows().enumerate() {
            let Some(&from) = stop_in_row.get(&index) else { continue };
            for (to, &column) in grid.columns.iter().enumerate() {
                visit(from, to, row.cell(column), row.line)?;
            }
        }
        Ok(())
    })
}

/// The ways in which a matrix may label the stops: by id, by name, or by counting from 0 or 1.
fn key_sets(stops: &Stops) -> Vec<Vec<String>> {
    let counted = |first: usize| (first..first + stops.count()).map(|number| number.to_string()).collect();
    // Where the sheet has numbers of its own, other numbers are more likely a mistake than a count.
    let numbered = stops.ids.iter().chain(&stops.names).any(|key| is_number(key));
    let counts = [counted(0), counted(1)].into_iter().filter(|_| !numbered);
    let own =
        [&stops.ids, &stops.names].map(|keys| keys.iter().map(|key| normalized(key)).collect::<Vec<_>>());
    own.into_iter().filter(|keys| !keys.is_empty()).chain(counts).collect()
}

fn normalized(label: &str) -> String {
    printable(label).to_lowercase()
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

type Visit<'a> = &'a mut dyn FnMut(usize, usize, &str, usize) -> Parsed<()>;

struct Table<'a> {
    text: &'a str,
    delimiter: u8,
}

impl<'a> Table<'a> {
    fn of(text: &'a str) -> Parsed<Self> {
        // The last line is no title. Commas come last, because they may be decimal marks.
        let last = text.lines().rfind(|line| line.contains(|c: char| c.is_ascii_digit())).unwrap_or_default();
        let splits = |&delimiter: &u8| {
            rows(last, delimiter).any(|row| row.width() > 1 && row.cells().skip(1).any(is_number))
        };
        let delimiter = DELIMITERS.into_iter().rev().find(splits);
        match delimiter.or(DELIMITERS.into_iter().rfind(|&delimiter| last.as_bytes().contains(&delimiter))) {
            Some(delimiter) => Ok(Self { text, delimiter }),
            None => refuse!(None, "expected a table of costs with commas, semicolons or tabs between them"),
        }
    }

    /// The rows below any title.
    fn rows(&self) -> impl Iterator<Item = Row> {
        rows(self.text, self.delimiter).skip_while(|row| row.width() < 2)
    }

    /// Reads the cells that `walk` visits with their stops and line. It walks twice, since any cell may
    /// settle how the others are written, and so that a short file is refused before much is allocated.
    fn costs(&self, count: usize, walk: impl Fn(Visit) -> Parsed<()>) -> Parsed<Vec<f64>> {
        let mut evidence = Evidence::default();
        walk(&mut |from, to, cell, line| {
            if from != to && cell.is_empty() {
                refuse!(
                    line,
                    "expected a cost to each of the {count} stops, found an empty cell: write inf where there is no road"
                );
            }
            evidence.note(cell, Quantity::Cost);
            Ok(())
        })?;
        let notation = Notation {
            quantity: Quantity::Cost,
            column: evidence,
            file: evidence,
            delimiter: self.delimiter,
        };
        let mut costs = vec![f64::NAN; count * count];
        walk(&mut |from, to, cell, line| {
            let cost = match cell {
                _ if from == to => 0.0,
                _ if means_no_road(cell) => f64::INFINITY,
                _ => notation.read(cell, line)?,
            };
            let earlier = std::mem::replace(&mut costs[from * count + to], cost);
            if !earlier.is_nan() && earlier != cost {
                refuse!(line, "an earlier line gives this trip the cost {earlier}");
            }
            Ok(())
        })?;
        Ok(costs)
    }
}

/// For each stop, its row among the table's and its column.
struct Grid {
    rows: Vec<usize>,
    columns: Vec<usize>,
}

impl Grid {
    fn of(table: &Table, keys: &[Vec<String>]) -> Parsed<Self> {
        let count = keys[0].len();
        let Some(top) = table.rows().next() else { refuse!(None, "expected a table of costs, found none") };
        let outline: Vec<_> =
            table.rows().map(|row| (row.cell(0).to_owned(), row.width(), row.line)).collect();
        let side = |skip: usize| outline.iter().map(|(label, ..)| label.as_str()).enumerate().skip(skip);
        let has_header = outline.len() > count;
        let body = &outline[usize::from(has_header)..];
        let has_side = body.iter().take(2).any(|&(_, width, _)| width > body.len());
        let width = body.len() + usize::from(has_side);
        let shape =
            format!("expected {count} rows of {count} costs, one for each stop, with or without labels");
        if !has_header && outline.len() != count {
            refuse!(None, "{shape}, found {} rows", outline.len());
        }
        // The header may lack its corner, and the last row its empty diagonal.
        let corner = has_side && top.width() == width;
        let across = locate(keys, top.cells().skip(corner.into()).enumerate()).filter(|_| has_header);
        let down = locate(keys, side(has_header.into())).filter(|_| has_side);
        if has_header && across.is_none() {
            return refuse_labels(
                top.cells().skip(corner.into()),
                keys,
                top.line,
                &format!("{shape}, found {} rows", outline.len()),
            );
        }
        if has_header && top.width() - usize::from(corner) != body.len() {
            refuse!(top.line, "expected a row for each of the header's labels, found {} rows", body.len());
        }
        if let Some(&(_, found, line)) = body.iter().find(|&&(_, found, _)| found > width) {
            refuse!(line, "expected {width} cells in each row, found {found}");
        }
        if has_side && down.is_none() {
            let found = format!("{shape}, found {} columns", outline[0].1.max(width));
            return refuse_labels(side(has_header.into()).map(|(_, label)| label), keys, body[0].2, &found);
        }
        // Without labels of their own, rows and columns follow each other's order, or else the sheet's.
        let down = down.map(|rows| rows.into_iter().map(|row| row - usize::from(has_header)).collect());
        let columns = across.or(down.clone()).unwrap_or_else(|| (0..count).collect());
        let rows = down.unwrap_or(columns.clone());
        let shifted =
            |places: Vec<usize>, by: bool| places.into_iter().map(|place| place + usize::from(by)).collect();
        Ok(Self { rows: shifted(rows, has_header), columns: shifted(columns, has_side) })
    }
}

/// Names a stop that the labels lack; or, if they seem to be no labels at all, the table's wrong shape.
fn refuse_labels<'a, T>(
    labels: impl Iterator<Item = &'a str>,
    keys: &[Vec<String>],
    line: usize,
    shape: &str,
) -> Parsed<T> {
    let labels: HashSet<_> = labels.map(normalized).collect();
    let missing =
        |keys: &'_ Vec<String>| keys.iter().filter(|key| !labels.contains(*key)).cloned().collect::<Vec<_>>();
    let fewest = keys.iter().map(missing).min_by_key(Vec::len).unwrap_or_default();
    match fewest.first() {
        None => refuse!(line, "{shape}, or labels that name each stop once"),
        Some(_) if labels.iter().all(|label| is_number(label)) && fewest.len() > 1 => {
            refuse!(line, "{shape}")
        }
        Some(key) => refuse!(line, "{shape}; if these are labels, none of them is the stop {}", quote(key)),
    }
}

/// A row per trip. Trips to or from other places are passed over, so one list can serve many sheets.
fn read_list(table: &Table, key_sets: &[Vec<String>]) -> Parsed<Vec<f64>> {
    let count = key_sets[0].len();
    let trips = |keys: &'_ [String], visit: Visit| {
        let stops: HashMap<_, _> = keys.iter().zip(0..).collect();
        for row in table.rows().skip(1) {
            if row.width() > 3 {
                refuse!(row.line, "expected three cells, from, to and cost, found {}", row.width());
            }
            if let [Some(&from), Some(&to)] = [0, 1].map(|column| stops.get(&normalized(row.cell(column)))) {
                visit(from, to, row.cell(2), row.line)?;
            }
        }
        Ok(())
    };
    let mut best = (&key_sets[0], HashSet::new());
    for keys in key_sets {
        let mut listed = HashSet::new();
        trips(keys, &mut |from, to, _, _| {
            listed.extend((from != to).then_some((from as u32, to as u32)));
            Ok(())
        })?;
        if listed.len() > best.1.len() {
            best = (keys, listed);
        }
    }
    let (keys, listed) = best;
    let mut pairs = (0..count).flat_map(|from| (0..count).map(move |to| (from, to)));
    if let Some((from, to)) =
        pairs.find(|&(from, to)| from != to && !listed.contains(&(from as u32, to as u32)))
    {
        refuse!(
            None,
            "expected a row from {} to {}, found none: write inf if there is no road",
            quote(&keys[from]),
            quote(&keys[to])
        );
    }
    table.costs(count, |visit| trips(keys, visit))
}
