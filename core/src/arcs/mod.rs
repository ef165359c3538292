//! Generator arcs: which there are, in which order, and which of them touch a customer.

mod build;
mod closest;
mod copies;
mod neighbors;
mod select;
mod tree;

use core::ops::Range;

use bytemuck::{Pod, Zeroable};
pub(crate) use closest::Closest;
pub(crate) use copies::Copies;
pub(crate) use neighbors::Neighbors;

use crate::memory::{Arena, Need, lent_slices};
use crate::variant::MAX_LEVELS;
use crate::{Error, Scheme, Sparsification, Variant};

/// An arc's tail and head. Sixteen bits each are enough for any list that a scan can get through.
pub(crate) type Ends = [u16; 2];

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct DepotArc {
    pub customer: u16,
    into_depot: u16,
    /// How many of the stored customer arcs come before it.
    pub rank: u32,
}

impl DepotArc {
    pub fn is_into_depot(self) -> bool {
        self.into_depot != 0
    }
}

/// A customer as the tail or as the head of arcs.
#[inline]
pub(crate) fn arc_end(customer: u32, is_head: bool) -> usize {
    2 * customer as usize + usize::from(is_head)
}

/// The most that a variant's lists can hold.
#[derive(Clone, Copy)]
pub(crate) struct Sizes {
    pub customers: usize,
    pub customer_arcs: usize,
    pub depot_arcs: usize,
    /// 0 where the neighbours are all that is needed.
    pub levels: usize,
    nearest: usize,
    /// Whether to store the cost of each customer arc.
    with_costs: bool,
}

const fn smaller(a: u64, b: u64) -> u64 {
    if a < b { a } else { b }
}

impl Sizes {
    pub const fn of(customers: usize, variant: &Variant, with_costs: bool) -> Self {
        let (sparsification, n) = (&variant.sparsification, customers as u64);
        let queue = matches!(variant.scheme, Scheme::Queue);
        let top = sparsification.levels() - 1;
        let (nearest, arcs) = match sparsification.nearest {
            Some(k) => (k.get() as usize, if queue { 0 } else { n.saturating_mul(k.get() as u64) }),
            None => (0, sparsification.customer_share(top, n.saturating_mul(n.saturating_sub(1)))),
        };
        Self {
            customers,
            customer_arcs: smaller(arcs, usize::MAX as u64 / 4) as usize,
            depot_arcs: if queue { 0 } else { sparsification.depot_share(top, n.saturating_mul(2)) as usize },
            levels: match (queue, nearest) {
                (false, _) => top + 1,
                (true, 0) => 1,
                (true, _) => 0,
            },
            nearest,
            with_costs: with_costs && (!queue || nearest > 0),
        }
    }

    pub fn check(self) -> Result<(), Error> {
        // The second limit keeps the positions in `incident` within 32 bits.
        let limit = if self.customer_arcs > i32::MAX as usize { 46_000 } else { usize::from(u16::MAX) };
        if self.levels > 0 && self.customers > limit {
            return Err(Error::TooManyCustomers { customers: self.customers, limit });
        }
        Ok(())
    }

    pub const fn arc_ends(self) -> usize {
        2 * (self.customers + 1)
    }

    const fn costs(self) -> usize {
        match (self.with_costs, self.levels) {
            (false, _) => 0,
            (true, 0) => self.customers.saturating_mul(self.nearest),
            (true, _) => self.customer_arcs,
        }
    }

    const fn scratch(self) -> usize {
        let (sorting_depot_arcs, incident) = (2 * self.depot_arcs, 2 * self.customer_arcs);
        if incident > sorting_depot_arcs { incident } else { sorting_depot_arcs }
    }
}

lent_slices! {
    struct Arrays(sizes: Sizes) {
        /// The customer arcs of the largest factor, by (c, i, j). Each level adds one run of them.
        ends: [Ends; sizes.customer_arcs],
        /// Their costs; or where there are only neighbours, a row of costs per customer.
        costs: [u32; sizes.costs()],
        depot: [DepotArc; sizes.depot_arcs],
        /// The arcs that each level adds at each arc end. Scratch for sorting until then.
        incident: [u32; sizes.scratch()],
        /// Where those lists begin. Bucket counts for sorting until then.
        offsets: [u32; if sizes.levels > 0 { sizes.levels * sizes.arc_ends() + select::BUCKETS } else { 0 }],
        /// The number of customer arcs and of depot arcs up to and including each level.
        cuts: [[u32; 2]; if sizes.levels > 0 { MAX_LEVELS } else { 0 }],
    }
}

pub(crate) struct Arcs<'m> {
    arrays: Arrays<'m>,
    neighbors: Neighbors<'m>,
    pub sizes: Sizes,
    sparsification: Sparsification,
    for_queue: bool,
    progress: build::Progress,
}

impl<'m> Arcs<'m> {
    pub const fn need(sizes: Sizes) -> Need {
        Arrays::need(sizes).and(Neighbors::need(sizes.customers, sizes.nearest))
    }

    /// Empty lists, which `build` fills.
    #[inline(never)]
    pub fn new(arena: &mut Arena<'m>, sizes: Sizes, variant: &Variant) -> Self {
        let mut neighbors = Neighbors::new(arena, sizes.customers, sizes.nearest);
        neighbors.reset(1..=sizes.customers as u32);
        Self {
            arrays: Arrays::take(arena, sizes),
            neighbors,
            sizes,
            sparsification: variant.sparsification,
            for_queue: variant.scheme == Scheme::Queue,
            progress: build::Progress::default(),
        }
    }

    #[inline]
    pub fn ends(&self) -> &[Ends] {
        self.arrays.ends
    }

    /// Empty unless the sizes asked for them.
    #[inline]
    pub fn costs(&self) -> &[u32] {
        self.arrays.costs
    }

    #[inline]
    pub fn depot(&self) -> &[DepotArc] {
        self.arrays.depot
    }

    /// The customer arcs and the depot arcs that a level adds to those before it.
    #[inline]
    pub fn added_at(&self, level: usize) -> [Range<usize>; 2] {
        let before = level.checked_sub(1).map_or([0, 0], |level| self.arrays.cuts[level]);
        [0, 1].map(|list| before[list] as usize..self.arrays.cuts[level][list] as usize)
    }

    /// The customer arcs that a level adds at an [`arc_end`].
    #[inline]
    pub fn incident(&self, level: usize, end: usize) -> &[u32] {
        let list = level * self.sizes.arc_ends() + end;
        &self.arrays.incident[self.arrays.offsets[list] as usize..self.arrays.offsets[list + 1] as usize]
    }

    /// The heads of a customer's arcs, nearest first. Only for `knn-K` or the queue.
    #[inline]
    pub fn heads(&self, customer: u32) -> &[u32] {
        if self.sizes.nearest > 0 {
            self.neighbors.of(customer)
        } else {
            self.incident(0, arc_end(customer, false))
        }
    }

    /// The costs of the arcs to the queue's `heads`, or none if they are not stored.
    #[inline]
    pub fn costs_to_nearest(&self, customer: u32) -> &[u32] {
        let k = self.sizes.nearest;
        self.arrays.costs.get((customer as usize - 1) * k..customer as usize * k).unwrap_or_default()
    }

    /// The routes that the depot arcs of a customer are copied for.
    #[inline]
    pub fn copies(&self, customer: u32) -> Copies<'_> {
        if self.copies_everywhere() { Copies::Everywhere } else { Copies::around(self.heads(customer)) }
    }

    #[inline]
    pub fn copies_everywhere(&self) -> bool {
        self.sparsification.all_depot_arcs || self.sizes.nearest == 0 && !self.for_queue
    }
}
