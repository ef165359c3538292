//! How an instance's descents are divided into units. The division never changes once it is in the
//! manifest, so each descent has exactly one file that can hold it, whoever computes it and whenever.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::study::engine::EngineChoice;

/// Bounds the memory of a unit under way.
const MAX_ROWS: u64 = 1 << 14;
/// A descent's time grows about as the square of the customers. This much keeps a unit of the fast
/// engine under a minute on one core.
const SQUARED_CUSTOMERS_PER_UNIT: u64 = 1_500_000_000;
/// Units begin narrow and widen, so that even a few starts spread evenly over shards.
const UNITS_PER_DOUBLING: u32 = 8;

/// The division of variants that joined an instance at the same time.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Band {
    /// Positions in the manifest's list.
    pub variants: Range<u32>,
    pub variants_per_unit: u32,
    /// The widest that a unit gets.
    pub starts_per_unit: u32,
}

/// The descents that one file can hold.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unit {
    /// A position in the manifest's list, like `variants`.
    pub instance: usize,
    pub variants: Range<u32>,
    pub starts: Range<u32>,
}

impl Band {
    pub(super) fn new(variants: Range<u32>, customers: usize, engine: EngineChoice) -> Self {
        let customers = customers.max(1) as u64;
        let slowdown = match engine {
            EngineChoice::Fast => 1,
            EngineChoice::Literal => 2 + customers / 25,
        };
        let rows = (SQUARED_CUSTOMERS_PER_UNIT / customers.pow(2) / slowdown).clamp(1, MAX_ROWS) as u32;
        let count = variants.end - variants.start;
        let variants_per_unit = count.div_ceil(count.div_ceil(rows));
        Self { variants, variants_per_unit, starts_per_unit: 1 << (rows / variants_per_unit).ilog2() }
    }

    /// The units that hold any of the first `starts` starts. Each variant meets its starts in order.
    pub(super) fn units(&self, instance: usize, starts: u32) -> impl Iterator<Item = Unit> + '_ {
        self.variants.clone().step_by(self.variants_per_unit as usize).flat_map(move |first| {
            let variants = first..self.variants.end.min(first.saturating_add(self.variants_per_unit));
            std::iter::successors(Some(self.starts_from(0)), |last| Some(self.starts_from(last.end)))
                .take_while(move |range| range.start < starts)
                .map(move |starts| Unit { instance, variants: variants.clone(), starts })
        })
    }

    fn starts_from(&self, first: u32) -> Range<u32> {
        let width = 1 << (first / UNITS_PER_DOUBLING).max(1).ilog2();
        first..first + self.starts_per_unit.min(width)
    }
}

impl Unit {
    pub(super) fn file_name(&self) -> String {
        format!("v{:04}-s{:06}.parquet", self.variants.start, self.starts.start)
    }

    pub(super) fn holds(&self, variant: u32, start: u32) -> bool {
        self.variants.contains(&variant) && self.starts.contains(&start)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_descent_lies_in_exactly_one_unit() {
        for customers in [0, 100, 1_000, 5_000, 100_000] {
            let units: Vec<_> = Band::new(3..40, customers, EngineChoice::Literal).units(0, 70).collect();
            for (variant, start) in (3..40).flat_map(|variant| (0..70).map(move |start| (variant, start))) {
                assert_eq!(units.iter().filter(|unit| unit.holds(variant, start)).count(), 1);
            }
        }
    }

    #[test]
    fn more_starts_only_add_units() {
        let band = Band::new(0..510, 200, EngineChoice::Fast);
        assert!(band.units(0, 37).zip(band.units(0, 5_000)).all(|(few, many)| few == many));
    }

    #[test]
    fn units_are_neither_countless_nor_long() {
        let files = |variants, customers| {
            Band::new(0..variants, customers, EngineChoice::Fast).units(0, 5_000).count()
        };
        assert!(files(510, 1_000) <= 2_510 && files(510, 100) < 200 && files(1, 1_000) < 100);
        let huge = Band::new(0..510, 30_000, EngineChoice::Fast);
        assert_eq!((huge.variants_per_unit, huge.starts_per_unit), (1, 1));
    }
}
