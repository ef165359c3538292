//! `EDGE_WEIGHT_SECTION`: one stream of numbers, in any of TSPLIB's nine layouts.

use super::layout::Entry;
use crate::messages::{Result, expected, quote, refuse};
use crate::read::Quantity;
use crate::read::number;

#[derive(Clone, Copy, PartialEq)]
enum Part {
    Full,
    Lower,
    Upper,
}

/// Each layout as rows, and whether it holds the diagonal. A triangle is symmetric, so its columns are the
/// other triangle's rows.
const LAYOUTS: [(&str, Part, bool); 9] = [
    ("FULL_MATRIX", Part::Full, true),
    ("LOWER_ROW", Part::Lower, false),
    ("UPPER_ROW", Part::Upper, false),
    ("LOWER_DIAG_ROW", Part::Lower, true),
    ("UPPER_DIAG_ROW", Part::Upper, true),
    ("LOWER_COL", Part::Upper, false),
    ("UPPER_COL", Part::Lower, false),
    ("LOWER_DIAG_COL", Part::Upper, true),
    ("UPPER_DIAG_COL", Part::Lower, true),
];

/// The full matrix, row after row. `format` is the `EDGE_WEIGHT_FORMAT` header.
pub fn read(section: Entry, format: Option<Entry>, nodes: usize) -> Result<Vec<f64>> {
    let name = format.map_or("FULL_MATRIX".to_owned(), Entry::symbol);
    let Some(&(_, part, diagonal)) = LAYOUTS.iter().find(|(known, ..)| *known == name) else {
        let known = LAYOUTS.map(|(name, ..)| name).join(", ");
        refuse!(format.map(|entry| entry.line), expected(format!("one of {known}"), quote(&name)));
    };
    let columns = |row: usize| match part {
        Part::Full => 0..nodes,
        Part::Lower => 0..row + usize::from(diagonal),
        Part::Upper => row + usize::from(!diagonal)..nodes,
    };
    // Counted first, so that the memory taken is bounded by the file's size, not by what it claims.
    let needed: usize = (0..nodes).map(|row| columns(row).len()).sum();
    let found = section.words().count();
    let end_mark = found == needed + 1 && section.words().last().is_some_and(|(_, word)| word == "-1");
    if found != needed && !end_mark {
        let hint = if format.is_none() { " (there is no EDGE_WEIGHT_FORMAT to say otherwise)" } else { "" };
        refuse!(section.line, expected(format!("{needed} numbers for {nodes} nodes as {name}{hint}"), found));
    }
    let mut matrix = vec![0.0; nodes * nodes];
    let cells = (0..nodes).flat_map(|row| columns(row).map(move |column| (row, column)));
    for ((row, column), (line, word)) in cells.zip(section.words()).filter(|((row, column), _)| row != column)
    {
        let cost = match Quantity::Cost.read(word, line) {
            Err(_) if number::means_no_road(word) => f64::INFINITY,
            cost => cost?,
        };
        matrix[row * nodes + column] = cost;
        if part != Part::Full {
            matrix[column * nodes + row] = cost;
        }
    }
    Ok(matrix)
}
