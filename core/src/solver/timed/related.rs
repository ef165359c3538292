//! Each stop's nearest in space and time: those that a route could well visit just before or after it.

use super::rulebook::Rules;
use super::usage::Leg;
use crate::Problem;
use crate::arcs::{Closest, Neighbors};
use crate::memory::{Arena, Need, lent_slices};
use crate::problem::DEPOT;

/// Unavoidable waiting counts this much, and unavoidable lateness in full.
const WAITING_WEIGHT: f32 = 0.2;
/// Among many stops, the search for one row widens until it has seen so many times the row's length.
const WIDEST_SEARCH: usize = 16;

lent_slices! {
    pub(super) struct Arrays(nodes: usize, len: usize) {
        /// A row has the depot where it lacks a stop, and may name stops that have been cancelled.
        rows: [u32; nodes * len],
        nearness: [f64; len],
    }
}

pub(super) struct Related<'m>(Arrays<'m>);

/// The distance between two stops, plus the waiting and the lateness that they cause each other, turned into distance.
fn remoteness(rules: &Rules<'_>, problem: &Problem<'_>, one: u32, other: u32) -> f64 {
    let driving = |from: u32, to: u32, leg: Leg| {
        let (first, second) = (&rules.visit(from).hours, &rules.visit(to).hours);
        let offset = first.service + i64::from(leg.time);
        let (wait, late) =
            ((second.open - offset - first.close).max(0), (first.open + offset - second.close).max(0));
        leg.distance as f32 + (WAITING_WEIGHT * wait as f32 + late as f32) / rules.pace()
    };
    let there = rules.leg(problem, one, other);
    let back =
        if problem.symmetric && !rules.has_travel_matrix() { there } else { rules.leg(problem, other, one) };
    driving(one, other, there).min(driving(other, one, back)).into()
}

impl<'m> Related<'m> {
    pub const fn need(nodes: usize, len: usize) -> Need {
        Arrays::need(nodes, len)
    }

    pub fn new(arena: &mut Arena<'m>, nodes: usize, len: usize) -> Self {
        Self(Arrays::take(arena, nodes, len))
    }

    #[inline(always)]
    pub fn of(&self, stop: u32) -> &[u32] {
        &self.0.rows[stop as usize * self.0.nearness.len()..][..self.0.nearness.len()]
    }

    /// Fills a stop's row, before any stop has joined or left the neighbours. Returns the effort.
    pub fn fill(
        &mut self,
        rules: &Rules<'_>,
        problem: &Problem<'_>,
        neighbors: &mut Neighbors<'_>,
        stop: u32,
    ) -> usize {
        let (len, members) = (self.0.nearness.len(), neighbors.members().len());
        let mut radius =
            neighbors.of(stop).last().map_or(0.0, |&other| 2.0 * f64::from(problem.cost(stop, other)));
        let mut effort = 0;
        loop {
            let row = &mut self.0.rows[stop as usize * len..][..len];
            row.fill(DEPOT);
            let (mut closest, mut offered) = (Closest::new(row, self.0.nearness), 0);
            let seen = neighbors.within(problem, stop, radius, &mut |other| {
                // Thousands of stops may share one address.
                if other != stop && (offered < 4 * WIDEST_SEARCH * len || problem.points().is_none()) {
                    closest.offer(other, remoteness(rules, problem, stop, other));
                    offered += 1;
                }
            });
            effort += seen / 8 + 2 * offered;
            if !closest.would_take(radius) || seen >= members.min(WIDEST_SEARCH * len) {
                return effort;
            }
            radius = 2.0 * radius + 1.0;
        }
    }

    /// Takes a stop out of the members' rows.
    pub fn leave(&mut self, members: &[u32], stop: u32) {
        let len = self.0.nearness.len();
        for &member in members {
            let row = &mut self.0.rows[member as usize * len..][..len];
            row.iter_mut().filter(|listed| **listed == stop).for_each(|listed| *listed = DEPOT);
        }
    }

    /// Fills the row of a stop that arrives, and enters it in the rows of the stops that are nearest to it.
    pub fn join(&mut self, rules: &Rules<'_>, problem: &Problem<'_>, members: &[u32], stop: u32) {
        let len = self.0.nearness.len();
        let row = &mut self.0.rows[stop as usize * len..][..len];
        row.fill(DEPOT);
        let mut closest = Closest::new(row, self.0.nearness);
        for &other in members.iter().filter(|&&other| other != stop) {
            closest.offer(other, remoteness(rules, problem, stop, other));
        }
        for rank in 0..len {
            let (other, nearness) = (self.of(stop)[rank], self.0.nearness[rank]);
            let row = &mut self.0.rows[other as usize * len..][..len];
            if other != DEPOT && !row.contains(&stop) {
                let is_farther =
                    |&listed: &u32| listed == DEPOT || nearness < remoteness(rules, problem, other, listed);
                let place = row.iter().position(is_farther).unwrap_or(len);
                row[place..].iter_mut().fold(stop, |moved, entry| core::mem::replace(entry, moved));
            }
        }
    }
}
