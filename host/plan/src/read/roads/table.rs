//! Roads from a table of any shape.

use super::{Roads, cells, list, square};
use crate::memory;
use crate::messages::{Result, SheetError, ensure};
use crate::problem::Matrix;
use crate::read::table::DELIMITERS;
use crate::read::{Dimension, ReadOptions, Remarks, Stops, Table, is_number, normalized};

/// `dimension` is what the numbers are if the table does not say.
pub fn read_table(
    table: Table,
    dimension: Dimension,
    stops: &Stops,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Roads> {
    let (table, keys) = (with_delimiter(table), key_sets(stops));
    let reader = cells::Reader { table, stops, decimal_mark: options.sheet.decimal_mark };
    table.locate(match list::Columns::find(table, dimension, &keys) {
        // A lone depot needs no roads.
        _ if stops.count() == 1 => Ok(Roads::only(dimension, vec![0.0], Some(1.0), table.name())),
        Some(columns) => list::read(&reader, &columns, &keys, remarks),
        None => square::read(&reader, dimension, &keys, remarks),
    })
}

pub fn of_numbers(name: &str, numbers: &Matrix, dimension: Dimension, stops: &Stops) -> Result<Roads> {
    let (count, found) = (stops.count(), numbers.entries().isqrt());
    ensure!(found == count, in name, SheetError::OtherSize { count, found });
    memory::ensure_free(size_of::<f64>() * count * count, "the matrix")?;
    Ok(Roads::only(dimension, numbers.iter().collect(), None, name))
}

fn with_delimiter(table: Table) -> Table {
    let Table::Delimited(text, _) = table else { return table };
    // The last lines are no title. Commas come last, because they may be decimal marks.
    let mut numeric = text.content.lines().rev().filter(|line| line.contains(char::is_numeric));
    let last = numeric.next().unwrap_or_default();
    let splits = |&delimiter: &u8| {
        last.split(char::from(delimiter)).skip(1).any(|cell| is_number(cell.trim_matches([' ', '"'])))
    };
    let occurring = || DELIMITERS.into_iter().rfind(|delimiter| last.as_bytes().contains(delimiter));
    Table::Delimited(text, DELIMITERS.into_iter().rfind(splits).or_else(occurring).unwrap_or(b' '))
}

/// The ways in which a matrix may label the stops: by id, by name, or by counting from 0 or 1.
fn key_sets(stops: &Stops) -> Vec<Vec<String>> {
    let counted = |first: usize| (first..first + stops.count()).map(|number| number.to_string()).collect();
    // Where the sheet has numbers of its own, other numbers are more likely a mistake than a count.
    let numbered = stops.ids.iter().chain(&stops.names).any(|key| is_number(key));
    let counts = [counted(0), counted(1)].into_iter().filter(|_| !numbered);
    let own = [&stops.ids, &stops.names].map(|keys| Vec::from_iter(keys.iter().map(|key| normalized(key))));
    own.into_iter().filter(|keys| !keys.is_empty()).chain(counts).collect()
}
