//! The sections that list nodes by their ids.

use super::layout::Entry;
use crate::formats::error::{Parsed, quote, refuse};
use crate::formats::number::{self, Quantity};

/// The ids of a file's nodes: from 1 as TSPLIB has it, or from 0 as scripts often write them.
#[derive(Clone, Copy)]
pub struct Ids {
    pub first: usize,
    pub count: usize,
}

/// A node's values and the line that they stand on.
pub type Row<const N: usize> = (usize, [f64; N]);

/// A section's rows, without the `-1` that may end it.
pub fn rows<'a>(section: Entry<'a>) -> impl Iterator<Item = (usize, &'a str)> {
    section.rows().filter(|&(_, row)| row != "-1")
}

impl Ids {
    pub fn of(demands: Entry, count: usize) -> Self {
        let from_zero =
            rows(demands).any(|(_, row)| row.split_whitespace().next().and_then(number::parse) == Some(0.0));
        Self { first: usize::from(!from_zero), count }
    }

    fn index(self, id: &str, line: usize) -> Parsed<usize> {
        let (first, last) = (self.first as u64, (self.first + self.count - 1) as u64);
        match number::whole(id, "a node id", line)? {
            id if (first..=last).contains(&id) => Ok((id - first) as usize),
            id => refuse!(
                line,
                "expected a node id from {first} to {last}, as DIMENSION is {}, found {id}",
                self.count
            ),
        }
    }

    /// Reads a section with one row per node, in any order. `form` says what a row holds.
    pub fn table<const N: usize>(
        self,
        section: Entry,
        form: &str,
        quantities: [Quantity; N],
    ) -> Parsed<Vec<Row<N>>> {
        // Gathered before anything is sized by DIMENSION, which may be false.
        let mut listed = Vec::new();
        for (line, row) in rows(section) {
            let words: Vec<_> = row.split_whitespace().take(N + 2).collect();
            if words.len() != N + 1 {
                refuse!(line, "expected {form}, with spaces between, found {}", quote(row));
            }
            let (node, mut values) = (self.index(words[0], line)?, [0.0; N]);
            for ((value, quantity), word) in values.iter_mut().zip(quantities).zip(&words[1..]) {
                *value = quantity.read(word, line)?;
            }
            listed.push((node, (line, values)));
        }
        listed.sort_by_key(|&(node, _)| node);
        if let Some([(node, (earlier, _)), (_, (line, _))]) = listed.array_windows().find(|[a, b]| a.0 == b.0)
        {
            refuse!(*line, "node {} was already listed on line {earlier}", node + self.first);
        }
        if let Some(node) = (0..self.count).find(|&node| listed.get(node).is_none_or(|row| row.0 != node)) {
            let (id, count, found) = (node + self.first, self.count, listed.len());
            refuse!(
                section.line,
                "node {id} is missing: DIMENSION is {count}, but this section has {found} rows"
            );
        }
        Ok(listed.into_iter().map(|(_, row)| row).collect())
    }

    /// The index of the one depot in a `DEPOT_SECTION`.
    pub fn depot(self, section: Entry) -> Parsed<usize> {
        let mut ids = section.words().filter(|&(_, word)| number::parse(word) != Some(-1.0));
        match (ids.next(), ids.next()) {
            (Some((line, id)), None) => self.index(id, line),
            (None, _) => {
                refuse!(section.line, "expected the depot's node id in DEPOT_SECTION, found nothing")
            }
            (_, Some((line, id))) => {
                refuse!(
                    line,
                    "several depots are not supported: expected -1 after the first, found {}",
                    quote(id)
                )
            }
        }
    }
}
