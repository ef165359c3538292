//! `savings`. The list is sorted once. A start never shuffles it: it works out where the swaps would take the
//! few entries that can still merge two routes.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::costs::{Costs, DEPOT, Routes};
use super::shortlist::CHOICES;
use super::vantage_tree::VantageTree;
use crate::study::random::{Random, mix};

/// A larger problem lists only near pairs, so that its memory stays linear.
const MAX_CUSTOMERS_WITH_ALL_PAIRS: usize = 3_000;
const NEIGHBORS: usize = 100;

/// The pairs (i, j) with a saving that is not negative, by descending saving, then ascending i and j.
pub struct Savings(Vec<(u32, u32)>);

impl Savings {
    pub fn new(costs: &Costs) -> Self {
        if costs.customers().len() > MAX_CUSTOMERS_WITH_ALL_PAIRS {
            return Self::of_neighbors(costs, NEIGHBORS);
        }
        let symmetric = costs.problem.is_symmetric();
        let pairs = costs.customers().flat_map(|i| {
            let first = if symmetric { i + 1 } else { 1 };
            (first..costs.customers().end).filter(move |&j| j != i).map(move |j| (i, j))
        });
        Self::of(costs, pairs)
    }

    /// Pairs each customer with its nearest only.
    pub fn of_neighbors(costs: &Costs, count: usize) -> Self {
        let tree = costs.geometric.then(|| VantageTree::new(costs));
        let symmetric = costs.problem.is_symmetric();
        let pairs = costs.customers().flat_map(|i| {
            let nearest =
                tree.as_ref().map_or_else(|| costs.nearest(i, count), |tree| tree.nearest(i, count));
            nearest.into_iter().map(move |(_, j)| if symmetric && j < i { (j, i) } else { (i, j) })
        });
        Self::of(costs, pairs)
    }

    fn of(costs: &Costs, pairs: impl Iterator<Item = (u32, u32)>) -> Self {
        // Saving, i and j in one number, which sorts faster than a tuple.
        let entry = |(i, j)| {
            let saving = u64::try_from(saving(costs, i, j)).ok()?;
            Some(u128::from(!saving) << 64 | u128::from(i) << 32 | u128::from(j))
        };
        let mut list: Vec<u128> = pairs.filter_map(entry).collect();
        list.sort_unstable();
        list.dedup();
        Self(list.iter().map(|&entry| ((entry >> 32) as u32, entry as u32)).collect())
    }

    pub fn build(&self, costs: &Costs, seed: u64) -> Routes {
        let swaps = Swaps { seed, len: self.0.len() };
        let mut chains = Chains::new(costs);
        let mut waiting = BinaryHeap::new();
        for (position, &(i, j)) in self.0.iter().enumerate() {
            if !chains.may_join(i, j) {
                continue;
            }
            // No entry rises by more than five places, so none from here on comes before these.
            while let Some(&Reverse((place, i, j))) = waiting.peek()
                && place + CHOICES < position
            {
                waiting.pop();
                chains.try_join(i, j);
            }
            waiting.push(Reverse((swaps.final_position(position), i, j)));
        }
        while let Some(Reverse((_, i, j))) = waiting.pop() {
            chains.try_join(i, j);
        }
        chains.into_routes()
    }
}

fn saving(costs: &Costs, i: u32, j: u32) -> i64 {
    costs.arc(i, DEPOT) + costs.arc(DEPOT, j) - costs.arc(i, j)
}

/// The walk down the list. Each position has random numbers of its own, so any can be looked up.
pub struct Swaps {
    pub seed: u64,
    pub len: usize,
}

impl Swaps {
    /// Where the walk sends the entry that it finds at this position.
    pub fn partner(&self, position: usize) -> usize {
        let mut random = Random::new(mix(self.seed, position as u64));
        let later = CHOICES.min(self.len - 1 - position);
        if later > 0 && random.index(10) < 3 { position + 1 + random.index(later) } else { position }
    }

    fn final_position(&self, mut position: usize) -> usize {
        let mut walked = position.saturating_sub(CHOICES);
        loop {
            let partner = self.partner(walked);
            if partner == position {
                return walked;
            }
            if walked == position {
                position = partner;
            }
            walked += 1;
        }
    }
}

/// What an end of a route knows of it.
#[derive(Clone, Copy)]
struct End {
    other: u32,
    is_first: bool,
    customers: usize,
    cost: i64,
}

/// Routes as chains without a direction, so that turning one round takes no time.
struct Chains<'a> {
    costs: &'a Costs<'a>,
    /// The exclusive or of each customer's two neighbours.
    links: Vec<u32>,
    /// At an end its route's load, and within a route `INSIDE`.
    loads: Vec<u32>,
    ends: Vec<End>,
}

/// Above any capacity.
const INSIDE: u32 = u32::MAX;

impl<'a> Chains<'a> {
    fn new(costs: &'a Costs<'a>) -> Self {
        let alone = |node| End { other: node, is_first: true, customers: 1, cost: costs.round_trip(node) };
        let ends = (0..costs.nodes() as u32).map(alone).collect();
        Self { costs, links: vec![DEPOT; costs.nodes()], loads: costs.problem.demands().to_vec(), ends }
    }

    /// Once false, this stays false.
    #[inline]
    fn may_join(&self, i: u32, j: u32) -> bool {
        let load = u64::from(self.loads[i as usize]) + u64::from(self.loads[j as usize]);
        load <= self.costs.problem.capacity().into()
    }

    fn try_join(&mut self, i: u32, j: u32) {
        let (front, back) = (self.ends[i as usize], self.ends[j as usize]);
        let as_they_run = (front.other == i || !front.is_first) && back.is_first;
        if !self.may_join(i, j) || front.other == j || !(as_they_run || self.costs.problem.is_symmetric()) {
            return;
        }
        let customers = front.customers + back.customers;
        let cost = front.cost + back.cost - saving(self.costs, i, j);
        if cost > self.costs.cost_limit(customers) {
            return;
        }
        let load = self.loads[i as usize] + self.loads[j as usize];
        for (end, neighbor) in [(i, j), (j, i)] {
            self.links[end as usize] ^= neighbor;
            self.loads[end as usize] = INSIDE;
        }
        for (end, other, is_first) in [(front.other, back.other, true), (back.other, front.other, false)] {
            self.ends[end as usize] = End { other, is_first, customers, cost };
            self.loads[end as usize] = load;
        }
    }

    fn into_routes(self) -> Routes {
        let is_first = |&c: &u32| self.loads[c as usize] != INSIDE && self.ends[c as usize].is_first;
        let follow = |first| {
            let step = |&(before, at): &(u32, u32)| Some((at, self.links[at as usize] ^ before));
            let nodes = std::iter::successors(Some((DEPOT, first)), step).map(|(_, at)| at);
            nodes.take_while(|&node| node != DEPOT).collect()
        };
        self.costs.customers().filter(is_first).map(follow).collect()
    }
}
