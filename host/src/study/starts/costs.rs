//! A problem as the heuristics read it.

use std::ops::Range;

use gls_core::Problem;

pub type Routes = Vec<Vec<u32>>;

pub const DEPOT: u32 = 0;

/// Up to here the table takes at most 16 MB.
const MAX_TABULATED_CUSTOMERS: usize = 2_000;
/// Up to here, scanning all customers is quick enough.
const MAX_SCANNED_CUSTOMERS: usize = 15_000;

pub struct Costs<'a> {
    pub problem: Problem<'a>,
    /// Whether to search by a tree, which needs the triangle inequality that coordinates keep.
    pub geometric: bool,
    /// Every start reads most arcs, so those of a small problem are priced once. Empty for a large one.
    table: Vec<u32>,
}

impl<'a> Costs<'a> {
    pub fn new(problem: Problem<'a>) -> Self {
        let mut table = Vec::new();
        if problem.customers() <= MAX_TABULATED_CUSTOMERS {
            let nodes = 0..problem.customers() as u32 + 1;
            table.reserve_exact(nodes.len() * nodes.len());
            for from in nodes.clone() {
                table.extend(nodes.clone().map(|to| problem.cost(from, to)));
            }
        }
        let geometric = problem.points().is_some() && problem.customers() > MAX_SCANNED_CUSTOMERS;
        Self { problem, geometric, table }
    }

    pub fn nodes(&self) -> usize {
        self.problem.customers() + 1
    }

    pub fn customers(&self) -> Range<u32> {
        1..self.nodes() as u32
    }

    #[inline]
    pub fn arc(&self, from: u32, to: u32) -> i64 {
        match self.table.get(from as usize * self.nodes() + to as usize) {
            Some(&cost) => cost.into(),
            None => self.problem.cost(from, to).into(),
        }
    }

    /// The same as `arc`, for loops that hold `to` fixed: it reads along a row where symmetry allows.
    #[inline]
    pub fn arc_into(&self, from: u32, to: u32) -> i64 {
        if self.problem.is_symmetric() { self.arc(to, from) } else { self.arc(from, to) }
    }

    /// The `count` nearest other customers as (cost, customer), the farthest of them last.
    pub fn nearest(&self, from: u32, count: usize) -> Vec<(i64, u32)> {
        let mut others: Vec<_> = self.customers().map(|to| (self.arc(from, to), to)).collect();
        others.swap_remove(from as usize - 1);
        if let Some(last) = count.min(others.len()).checked_sub(1) {
            others.select_nth_unstable(last);
        }
        others.truncate(count);
        others
    }

    pub fn round_trip(&self, customer: u32) -> i64 {
        self.arc(DEPOT, customer) + self.arc(customer, DEPOT)
    }

    #[inline]
    pub fn demand(&self, customer: u32) -> u32 {
        self.problem.demands()[customer as usize]
    }

    /// The most that a route with this many customers may cost.
    #[inline]
    pub fn cost_limit(&self, customers: usize) -> i64 {
        // No route comes near this, and it leaves room to subtract a negative cost.
        const UNLIMITED: u64 = 1 << 62;
        self.problem.length_limit().map_or(UNLIMITED as i64, |length| {
            length.limit.min(UNLIMITED) as i64 - i64::from(length.service_time) * customers as i64
        })
    }
}
