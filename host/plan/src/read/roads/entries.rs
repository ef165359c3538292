//! The matrices that a file holds.

use crate::memory;
use crate::messages::Result;
use crate::read::Dimension;

/// An entry from each stop to each, row after row in the sheet's order; infinite where there is no road.
#[derive(Clone, Debug, Default)]
pub struct Entries {
    pub values: Vec<f64>,
    /// The metres or seconds in their unit, if the file says.
    pub unit: Option<f64>,
    /// Where they come from, for people.
    pub source: String,
}

#[derive(Debug, Default)]
pub struct Roads {
    pub distances: Option<Entries>,
    pub durations: Option<Entries>,
}

impl Roads {
    /// One matrix, with its unit if that is known.
    pub fn only(dimension: Dimension, values: Vec<f64>, unit: Option<f64>, source: &str) -> Self {
        Self::default().with(dimension, Entries { values, unit, source: source.to_owned() })
    }

    pub fn with(mut self, dimension: Dimension, entries: Entries) -> Self {
        *if dimension == Dimension::Time { &mut self.durations } else { &mut self.distances } = Some(entries);
        self
    }
}

/// A matrix whose entries are not known yet.
pub fn blank_matrix(count: usize) -> Result<Vec<f64>> {
    memory::ensure_free(size_of::<f64>() * count * count, "the matrix")?;
    Ok(vec![f64::NAN; count * count])
}
