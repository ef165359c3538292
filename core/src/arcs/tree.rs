//! A k-d tree that is nothing but an order of the customers.
//!
//! A range is split at its middle element, so the tree needs no links: only each split's axis is stored.

use core::ops::Range;

use super::closest::Closest;
use crate::problem::{Extent, Ruler};
use crate::random::Random;
use crate::{Metric, Point};

const LEAF: usize = 8;

pub(super) struct Tree<'t> {
    pub points: &'t [Point],
    pub order: &'t mut [u32],
    pub axis: &'t mut [u8],
}

/// Orders points as the metric's cost does before rounding, but is cheaper.
#[inline]
pub(super) fn nearness(metric: Metric, [dx, dy, dz]: [f64; 3]) -> f64 {
    match metric {
        Metric::Manhattan => dx.abs() + dy.abs(),
        Metric::Maximum => dx.abs().max(dy.abs()),
        _ => dx * dx + dy * dy + dz * dz,
    }
}

fn halves(range: &Range<usize>) -> (Range<usize>, usize, Range<usize>) {
    let middle = range.start.midpoint(range.end);
    (range.start..middle, middle, (middle + 1).min(range.end)..range.end)
}

impl Tree<'_> {
    /// How many calls of `split` build the tree.
    pub fn splits(customers: usize) -> usize {
        customers.div_ceil(LEAF).next_power_of_two() - 1
    }

    /// Makes one split, counted level by level from the root. Returns the effort.
    pub fn split(&mut self, number: usize) -> usize {
        let (mut range, path) = (0..self.order.len(), number + 1);
        for turn in (0..path.ilog2()).rev() {
            let (low, _, high) = halves(&range);
            range = if path >> turn & 1 == 0 { low } else { high };
        }
        if range.len() <= LEAF {
            return 1;
        }
        let sides = Extent::of(self.order[range.clone()].iter().map(|&c| &self.points[c as usize])).sides();
        let axis = (1..3).fold(0, |widest, axis| if sides[axis] > sides[widest] { axis } else { widest });
        let (_, middle, _) = halves(&range);
        self.axis[middle] = axis as u8;
        self.select(range.clone(), middle, axis);
        4 * range.len()
    }

    /// Quickselect. The library's is free to order equal elements differently on another platform, and
    /// takes kilobytes of flash.
    fn select(&mut self, mut range: Range<usize>, target: usize, axis: usize) {
        let key = |customer: u32| (self.points[customer as usize].0[axis], customer);
        let mut random = Random::new(target as u64);
        while range.len() > 1 {
            let last = range.end - 1;
            self.order.swap(range.start + random.below(range.len() as u32) as usize, last);
            let pivot = key(self.order[last]);
            let mut boundary = range.start;
            for index in range.start..last {
                let smaller = key(self.order[index]) < pivot;
                self.order.swap(index, boundary);
                boundary += usize::from(smaller);
            }
            self.order.swap(boundary, last);
            range = if target <= boundary { range.start..boundary } else { boundary + 1..range.end };
            if target == boundary {
                return;
            }
        }
    }

    /// Shows `see` every customer in the range that could be within the radius. Returns how many.
    pub fn within(
        &self,
        range: Range<usize>,
        from: u32,
        reach @ (ruler, radius): (&Ruler, f64),
        see: &mut dyn FnMut(u32),
    ) -> usize {
        if range.len() <= LEAF {
            return self.order[range].iter().map(|&other| see(other)).count();
        }
        let (low, middle, high) = halves(&range);
        let (splitter, axis) = (self.order[middle], usize::from(self.axis[middle]));
        let offset = self.points[from as usize].0[axis] - self.points[splitter as usize].0[axis];
        let (near, far) = if offset < 0.0 { (low, high) } else { (high, low) };
        see(splitter);
        let crosses = ruler.measure([offset, 0.0, 0.0]) <= radius + 1.0;
        1 + self.within(near, from, reach, see) + if crosses { self.within(far, from, reach, see) } else { 0 }
    }

    /// Offers `closest` every customer in the range that could be among the nearest. Returns the effort.
    pub fn search(&self, range: Range<usize>, from: u32, metric: Metric, closest: &mut Closest<'_>) -> usize {
        let origin = &self.points[from as usize];
        let offer = |closest: &mut Closest<'_>, other: u32| {
            if other != from {
                closest.offer(other, nearness(metric, origin.minus(&self.points[other as usize])));
            }
        };
        if range.len() <= LEAF {
            self.order[range.clone()].iter().for_each(|&other| offer(closest, other));
            return 2 * range.len();
        }
        let (low, middle, high) = halves(&range);
        let splitter = self.order[middle];
        let offset = origin.minus(&self.points[splitter as usize])[usize::from(self.axis[middle])];
        let (near, far) = if (offset, from) < (0.0, splitter) { (low, high) } else { (high, low) };
        let mut effort = 2 + self.search(near, from, metric, closest);
        offer(closest, splitter);
        // Ties are not followed, or many customers at one address would each visit all the others.
        if closest.would_take(nearness(metric, [offset, 0.0, 0.0])) {
            effort += self.search(far, from, metric, closest);
        }
        effort
    }
}
