//! Road costs as a CSV: a square with or without labels, or a list of `from,to,cost`.

use std::collections::{HashMap, HashSet};

use super::decimals::{Evidence, Notation, is_number};
use super::stops::Stops;
use super::table::{DELIMITERS, Row, rows};
use crate::formats::error::{Parsed, quote, refuse};
use crate::formats::number::{Quantity, means_no_road};
use crate::formats::printable;

/// The costs from each stop to each, row after row in the sheet's order.
pub fn read(text: &str, stops: &Stops) -> Parsed<Vec<f64>> {
    if stops.count() == 1 {
        return Ok(vec![0.0]);
    }
    let table = Table::of(text);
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
    let stop_in_row: HashMap<_, _> = grid.rows.iter().zip(0..).collect();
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
    fn of(text: &'a str) -> Self {
        // The last line is no title. Commas come last, because they may be decimal marks.
        let last = text.lines().rfind(|line| line.contains(|c: char| c.is_ascii_digit())).unwrap_or_default();
        let splits = |&delimiter: &u8| {
            rows(last, delimiter).any(|row| row.width() > 1 && row.cells().skip(1).any(is_number))
        };
        let occurring = || DELIMITERS.into_iter().rfind(|delimiter| last.as_bytes().contains(delimiter));
        Self { text, delimiter: DELIMITERS.into_iter().rfind(splits).or_else(occurring).unwrap_or(b' ') }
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
        let has_header = outline.len() > count;
        let body = &outline[has_header.into()..];
        let side = || (has_header.into()..).zip(body.iter().map(|(label, ..)| label.as_str()));
        let across = || top.cells().enumerate();
        // The first row tells, since the last may end in an empty diagonal.
        let width = body[0].1;
        let shape = format!(
            "expected {count} rows of {count} costs, one for each stop, with or without labels, found {} rows of \
             {width} cells",
            outline.len()
        );
        if let Some(&(_, found, line)) = body.iter().find(|&&(_, found, _)| found > width.max(top.width())) {
            refuse!(line, "expected {width} cells as on line {}, found {found}", body[0].2);
        }
        let rows = locate(keys, side());
        if !has_header {
            // Columns without labels are in the order of the rows.
            return match rows {
                _ if outline.len() < count || width > count + 1 => refuse!(None, "{shape}"),
                _ if width <= count => Ok(Self { rows: (0..count).collect(), columns: (0..count).collect() }),
                Some(rows) => Ok(Self { columns: rows.iter().map(|row| row + 1).collect(), rows }),
                None => refuse_labels(side(), keys, top.line, &shape),
            };
        }
        let Some(columns) = locate(keys, across().skip(1)).or_else(|| locate(keys, across())) else {
            return refuse_labels(across(), keys, top.line, &shape);
        };
        let shifted = |places: &[usize]| places.iter().map(|place| place + 1).collect();
        match rows {
            _ if [top.width(), width, body.len()] == [count; 3] => {
                Ok(Self { rows: shifted(&columns), columns })
            }
            // R leaves the header's corner out.
            Some(rows) if width == top.width() + 1 => Ok(Self { rows, columns: shifted(&columns) }),
            Some(rows) if width <= top.width() && !columns.contains(&0) => Ok(Self { rows, columns }),
            Some(_) => refuse!(top.line, "{shape}"),
            None => refuse_labels(side(), keys, body[0].2, &shape),
        }
    }
}

/// Names a stop that the labels lack; or, if they seem to be no labels at all, the table's wrong shape.
fn refuse_labels<'a, T>(
    labels: impl Iterator<Item = (usize, &'a str)>,
    key_sets: &[Vec<String>],
    line: usize,
    shape: &str,
) -> Parsed<T> {
    let labels: HashSet<_> = labels.map(|(_, label)| normalized(label)).collect();
    let missing =
        key_sets.iter().map(|keys| keys.iter().filter(|&key| !labels.contains(key)).collect::<Vec<_>>());
    match missing.min_by_key(Vec::len).unwrap_or_default()[..] {
        [] => refuse!(line, "expected labels that name each stop once, found one twice"),
        _ if labels.iter().all(|label| is_number(label) || means_no_road(label)) => refuse!(line, "{shape}"),
        [key, ..] => refuse!(line, "expected each stop among the matrix's labels, found no {}", quote(key)),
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
