//! A number for the way from each place to each, row after row.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::missing_roads::{self, SMALLEST_MARKER};
use super::unlimited;
use crate::memory;
use crate::messages::{Result, Warning, ensure, too_many};

/// The most customers with a matrix, which takes 12 bytes an entry.
pub const MAX_MATRIX_CUSTOMERS: usize = 15_000;

/// Cloning it copies nothing.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Matrix {
    /// Infinite where there is no road.
    Real(#[serde(deserialize_with = "unlimited::list")] Arc<Vec<f64>>),
    /// Whole numbers below any marker, with zeros on the diagonal. The search reads these very entries, where real ones
    /// need a table of its own beside them.
    Whole(Arc<Vec<u32>>),
}

impl From<Vec<f64>> for Matrix {
    fn from(entries: Vec<f64>) -> Self {
        Self::Real(entries.into())
    }
}

impl Matrix {
    pub fn entries(&self) -> usize {
        match self {
            Self::Real(entries) => entries.len(),
            Self::Whole(entries) => entries.len(),
        }
    }

    pub fn get(&self, cell: usize) -> f64 {
        match self {
            Self::Real(entries) => entries[cell],
            Self::Whole(entries) => entries[cell].into(),
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = f64> + Clone {
        let (real, whole): (&[f64], &[u32]) = match self {
            Self::Real(entries) => (entries, &[]),
            Self::Whole(entries) => (&[], entries),
        };
        real.iter().copied().chain(whole.iter().map(|&entry| entry.into()))
    }

    /// The largest entry that is a road.
    pub fn longest(&self) -> f64 {
        self.iter().filter(|entry| entry.is_finite()).fold(0.0, f64::max)
    }

    /// Makes the markers of missing roads infinite. Whole entries hold none.
    pub(crate) fn settle(&mut self) -> Option<Warning> {
        if let Self::Real(entries) = self { missing_roads::settle(entries) } else { None }
    }

    /// An empty matrix with room for so many places, to be [filled](Self::extend).
    pub fn with_room(places: usize) -> Result<Self> {
        let limit = MAX_MATRIX_CUSTOMERS;
        ensure!(places <= limit + 1, too_many("customers for a matrix", limit));
        memory::ensure_free(size_of::<u32>() * places * places, "the matrix")?;
        Ok(Self::Whole(Vec::with_capacity(places * places).into()))
    }

    /// Appends entries, whose diagonal must be 0. It stays whole as long as they are.
    pub fn extend(&mut self, more: &[f64]) -> Result<()> {
        let is_whole = |&entry: &f64| f64::from(entry as u32) == entry && entry < SMALLEST_MARKER;
        match self {
            Self::Real(entries) => Arc::make_mut(entries).extend(more),
            Self::Whole(entries) if more.iter().all(is_whole) => {
                Arc::make_mut(entries).extend(more.iter().map(|&entry| entry as u32));
            }
            Self::Whole(entries) => {
                memory::ensure_free(size_of::<f64>() * entries.capacity(), "the matrix")?;
                let mut real = Vec::with_capacity(entries.capacity());
                real.extend(self.iter().chain(more.iter().copied()));
                *self = real.into();
            }
        }
        Ok(())
    }
}
