//! Splits a request over processes that never talk to each other.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::fmt;
use std::str::FromStr;

use super::{Scope, Unit};
use crate::study::random::mix;

const MAX_SHARDS: u32 = 1_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    index: u32,
    count: u32,
}

impl Shard {
    pub const WHOLE: Self = Self { index: 0, count: 1 };

    /// This shard's units. The split looks at the request alone, never at what is done, so a shard that
    /// starts late or again gets the same ones.
    pub(super) fn units<'a>(self, scope: &'a Scope) -> impl Iterator<Item = Unit> + 'a {
        let mut takes = self.dealer();
        scope.units().filter(move |unit| takes(scope.descents_in(unit) * scope.weight(unit.instance)))
    }

    /// Deals each load to the shard that has least, and tells whether that is this one. So every stretch of
    /// units is split evenly, and with it whatever an extension adds.
    fn dealer(self) -> impl FnMut(u64) -> bool {
        let mut totals: BinaryHeap<_> = (0..self.count).map(|shard| Reverse((0_u64, 0, shard))).collect();
        move |load| {
            let Some(mut least) = totals.peek_mut() else { return false };
            let Reverse((total, tie_break, shard)) = &mut *least;
            *total = total.saturating_add(load);
            // Or else, of five shards, one would get all the starts from savings, which are the quickest.
            *tie_break = mix(*total, (*shard).into());
            *shard == self.index
        }
    }
}

impl FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.split_once('/').map(|(index, count)| (index.parse(), count.parse())) {
            Some((Ok(index), Ok(count @ 1..=MAX_SHARDS))) if index < count => Ok(Self { index, count }),
            _ => Err(format!("expected I/N, such as 0/4, with I from 0 to N-1 and N from 1 to {MAX_SHARDS}")),
        }
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}/{}", self.index, self.count)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_load_goes_to_one_shard_and_totals_are_even() {
        let mut dealers: Vec<_> = (0..7).map(|index| Shard { index, count: 7 }.dealer()).collect();
        let mut totals = [0; 7];
        for load in (0..1_000).map(|step| 1 + mix(step, 0) % 50) {
            let takers: Vec<_> = (0..7).filter(|&shard| dealers[shard](load)).collect();
            assert_eq!(takers.len(), 1);
            totals[takers[0]] += load;
            assert!(totals.iter().max().unwrap() - totals.iter().min().unwrap() <= 50);
        }
    }

    #[test]
    fn a_shard_gets_starts_from_every_heuristic() {
        let mut takes = Shard { index: 2, count: 5 }.dealer();
        let mut per_heuristic = [0; 5];
        (0..500).filter(|_| takes(1)).for_each(|start| per_heuristic[start % 5] += 1);
        assert!(per_heuristic.iter().all(|&count| count >= 10), "{per_heuristic:?}");
    }
}
