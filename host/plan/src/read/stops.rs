//! The names, places and loads in a sheet of stops.

use std::collections::HashMap;

use super::{Dimension, Heading, Table, normalized};
use crate::messages::{Result, SheetError, quote, refuse};

/// A unit of mass or volume, with its size.
pub type LoadUnit = (Dimension, f64);

#[derive(Clone, Debug)]
pub struct Load {
    pub heading: Heading,
    pub unit: Option<LoadUnit>,
    /// One for each stop; `None` for an empty cell.
    pub deliveries: Vec<Option<f64>>,
    pub pickups: Vec<Option<f64>>,
}

/// A sheet's stops in its own order. `ids`, `names` and `places` are empty if it lacks their columns.
#[derive(Clone)]
pub struct Stops<'a> {
    pub table: Table<'a>,
    pub lines: Vec<usize>,
    pub ids: Vec<String>,
    pub names: Vec<String>,
    pub places: Vec<[f64; 2]>,
    pub on_globe: bool,
    pub loads: Vec<Load>,
}

impl Stops<'_> {
    pub fn count(&self) -> usize {
        self.lines.len()
    }

    /// Takes out the stops with these indices, which ascend.
    pub fn remove(&mut self, stops: &[usize]) {
        remove(&mut self.lines, stops);
        remove(&mut self.ids, stops);
        remove(&mut self.names, stops);
        remove(&mut self.places, stops);
        for load in &mut self.loads {
            remove(&mut load.deliveries, stops);
            remove(&mut load.pickups, stops);
        }
    }

    fn amounts(&self, stop: usize) -> impl Iterator<Item = f64> {
        self.loads.iter().flat_map(move |load| [load.deliveries[stop], load.pickups[stop]]).flatten()
    }

    pub fn has_load(&self, stop: usize) -> bool {
        self.first_load(stop) > 0.0
    }

    pub fn first_load(&self, stop: usize) -> f64 {
        self.amounts(stop).find(|&amount| amount > 0.0).unwrap_or(0.0)
    }

    /// Whether all its cells for loads are empty.
    pub fn lacks_load(&self, stop: usize) -> bool {
        self.amounts(stop).next().is_none()
    }

    /// Its name, or else its id, or else nothing.
    pub fn plain_name(&self, stop: usize) -> &str {
        [&self.names, &self.ids]
            .into_iter()
            .find_map(|list| list.get(stop).filter(|text| !text.is_empty()))
            .map_or("", |text| text)
    }

    pub fn locate(&self, stop: usize) -> String {
        self.table.mention(self.lines[stop])
    }

    /// A stop as a message names it.
    pub fn mention(&self, stop: usize) -> String {
        match self.plain_name(stop) {
            "" => format!("the stop on {}", self.locate(stop)),
            name => format!("{} ({})", quote(name), self.locate(stop)),
        }
    }

    /// The stop with this name or id. Rows that share both name and place count as one.
    pub fn find(&self, wanted: &str) -> Result<Option<usize>> {
        let matching = |is_wanted: &dyn Fn(&String) -> bool| {
            let has = |list: &[String], stop: usize| list.get(stop).is_some_and(is_wanted);
            Vec::from_iter((0..self.count()).filter(|&stop| has(&self.ids, stop) || has(&self.names, stop)))
        };
        let mut found = matching(&|text| text == wanted.trim());
        if found.is_empty() {
            let wanted = normalized(wanted);
            found = matching(&|text| normalized(text) == wanted);
        }
        let Some(&first) = found.first() else { return Ok(None) };
        let differs =
            |&&other: &&usize| self.places.get(other) != self.places.get(first) || self.has_load(other);
        if let Some(&second) = found[1..].iter().find(differs) {
            let (name, other) = (quote(wanted), self.locate(first));
            refuse!(self.lines[second], SheetError::AmbiguousDepot { name, other });
        }
        Ok(Some(first))
    }

    /// What results call each stop: its name, with its id where the name is missing or shared.
    pub fn stop_names(&self) -> Vec<String> {
        let uses = count_uses(&self.names);
        let name = |stop: usize| match (self.plain_name(stop), self.ids.get(stop)) {
            ("", _) => format!("line {}", self.lines[stop]),
            (name, Some(id)) if !id.is_empty() && uses.get(name) > Some(&1) => format!("{name} ({id})"),
            (name, _) => name.to_owned(),
        };
        (0..self.count()).map(name).collect()
    }

    /// The names made distinct, by a column such as the address or else by the line. Empty if they already are.
    pub fn labels(&self, names: &[String], detail: impl Fn(usize) -> String) -> Vec<String> {
        let with = |names: &[String], detail: &dyn Fn(usize) -> String| {
            let uses = count_uses(names);
            let label = |(stop, name): (usize, &String)| match (uses[&name[..]] > 1).then(|| detail(stop)) {
                Some(detail) if !detail.is_empty() => format!("{name} ({detail})"),
                _ => name.clone(),
            };
            Vec::from_iter(names.iter().enumerate().map(label))
        };
        if count_uses(names).len() == names.len() {
            return Vec::new();
        }
        with(&with(names, &detail), &|stop| self.locate(stop))
    }
}

fn count_uses(names: &[String]) -> HashMap<&str, usize> {
    let mut uses = HashMap::with_capacity(names.len());
    names.iter().for_each(|name| *uses.entry(&name[..]).or_default() += 1);
    uses
}

/// Takes out the items with these indices, which ascend.
pub fn remove<T>(list: &mut Vec<T>, indices: &[usize]) {
    let mut index = 0..;
    list.retain(|_| indices.binary_search(&index.next().unwrap_or_default()).is_err());
}
