//! The sections that list nodes by their ids.

use gls_core::Day;

use super::layout::Entry;
use crate::messages::{Result, VrplibError, ensure, expected, quote, refuse, too_many};
use crate::read::Quantity;
use crate::read::number;

/// The ids of a file's nodes: from 1 as TSPLIB has it, or from 0 as scripts often write them.
#[derive(Clone, Copy)]
pub struct Ids {
    pub first: usize,
    pub count: usize,
    /// What they number, and the header that counts those.
    noun: &'static str,
    header: &'static str,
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
        Self { first: usize::from(!from_zero), count, noun: "node", header: "DIMENSION" }
    }

    pub fn of_vehicles(count: usize) -> Self {
        Self { first: 1, count, noun: "vehicle", header: "VEHICLES" }
    }

    pub fn index(self, id: &str, line: usize) -> Result<usize> {
        let (first, last) = (self.first as u64, (self.first + self.count - 1) as u64);
        let Self { noun, header, .. } = self;
        match number::whole(id, if noun == "node" { "a node id" } else { "a vehicle's number" }, line)? {
            id if (first..=last).contains(&id) => Ok((id - first) as usize),
            id => refuse!(
                line,
                expected(format!("a {noun} id from {first} to {last}, as {header} is {}", self.count), id)
            ),
        }
    }

    /// Reads a section with one row per node, in any order. `form` says what a row holds.
    pub fn table<const N: usize>(
        self,
        section: Entry,
        form: &str,
        quantities: [Quantity; N],
    ) -> Result<Vec<Row<N>>> {
        self.each_row(section, |line, row, words| {
            ensure!(words.len() == N, line, expected(format!("{form}, with spaces between"), quote(row)));
            let mut values = [0.0; N];
            for ((value, quantity), word) in values.iter_mut().zip(quantities).zip(words) {
                *value = quantity.read(word, line)?;
            }
            Ok(values)
        })
    }

    /// The same for rows of any form. `read` gets a row's line, its text, and its words after the id.
    pub fn each_row<T>(
        self,
        section: Entry,
        mut read: impl FnMut(usize, &str, &[&str]) -> Result<T>,
    ) -> Result<Vec<(usize, T)>> {
        let Self { noun, header, .. } = self;
        // Gathered before anything is sized by the count, which may be false.
        let (mut listed, mut words) = (Vec::new(), Vec::new());
        for (line, row) in rows(section) {
            words.clear();
            words.extend(row.split_whitespace());
            let values = read(line, row, words.get(1..).unwrap_or_default())?;
            listed.push((self.index(words.first().unwrap_or(&""), line)?, (line, values)));
        }
        listed.sort_by_key(|&(node, _)| node);
        if let Some([(node, (earlier, _)), (_, (line, _))]) = listed.array_windows().find(|[a, b]| a.0 == b.0)
        {
            refuse!(*line, VrplibError::ListedTwice { noun, id: node + self.first, earlier: *earlier });
        }
        if let Some(node) = (0..self.count).find(|&node| listed.get(node).is_none_or(|row| row.0 != node)) {
            let (id, count, found) = (node + self.first, self.count, listed.len());
            refuse!(section.line, VrplibError::MissingRow { noun, id, header, count, found });
        }
        Ok(listed.into_iter().map(|(_, row)| row).collect())
    }

    /// The indices of the depots in a `DEPOT_SECTION`.
    pub fn depots(self, section: Entry) -> Result<Vec<usize>> {
        let mut depots = Vec::new();
        for (line, id) in section.words().filter(|&(_, word)| number::parse(word) != Some(-1.0)) {
            let depot = self.index(id, line)?;
            ensure!(!depots.contains(&depot), line, VrplibError::DepotTwice { id: id.to_owned() });
            ensure!(depots.len() < Day::MAX_VEHICLE_KINDS, line, too_many("depots", Day::MAX_VEHICLE_KINDS));
            depots.push(depot);
        }
        if depots.is_empty() {
            refuse!(section.line, expected("the depot's node id in DEPOT_SECTION", "nothing"));
        }
        Ok(depots)
    }
}
