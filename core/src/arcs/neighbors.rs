//! Each customer's nearest customers, nearest first.

use super::closest::Closest;
use super::tree::{Tree, nearness};
use crate::Problem;
use crate::effort::{Budget, Paused};
use crate::memory::{Arena, Need, lent_slices, shift};
use crate::problem::{Costs, Ruler};

lent_slices! {
    struct Arrays(customers: usize, k: usize) {
        rows: [u32; (customers + 1).saturating_mul(k)],
        /// The customers that count, in the tree's order once that is built.
        members: [u32; if k > 0 { customers } else { 0 }],
        axis: [u8; if k > 0 { customers } else { 0 }],
        nearness: [f64; k],
    }
}

pub(crate) struct Neighbors<'m> {
    arrays: Arrays<'m>,
    k: usize,
    member_count: usize,
    /// Splits of the tree first, then rows.
    next_task: usize,
    is_built: bool,
}

impl<'m> Neighbors<'m> {
    pub const fn need(customers: usize, k: usize) -> Need {
        Arrays::need(customers, k)
    }

    pub fn new(arena: &mut Arena<'m>, customers: usize, k: usize) -> Self {
        Self { arrays: Arrays::take(arena, customers, k), k, member_count: 0, next_task: 0, is_built: false }
    }

    /// Names the customers that the next `build` is to connect.
    pub fn reset(&mut self, members: impl Iterator<Item = u32>) {
        self.member_count = self.arrays.members.iter_mut().zip(members).map(|(slot, c)| *slot = c).count();
        (self.next_task, self.is_built) = (0, false);
    }

    pub fn is_built(&self) -> bool {
        self.is_built
    }

    pub fn members(&self) -> &[u32] {
        &self.arrays.members[..self.member_count]
    }

    #[inline]
    pub fn row_len(&self) -> usize {
        self.k.min(self.member_count.saturating_sub(1))
    }

    #[inline]
    pub fn of(&self, customer: u32) -> &[u32] {
        &self.arrays.rows[customer as usize * self.k..][..self.row_len()]
    }

    pub fn build(&mut self, problem: &Problem<'_>, budget: &mut Budget) -> Result<(), Paused> {
        if self.is_built {
            return Ok(());
        }
        let (count, k, len, mut next) = (self.member_count, self.k, self.row_len(), self.next_task);
        let progress = if let Costs::Points(points, Ruler { metric, .. }) = problem.costs {
            let Arrays { rows, members, axis, nearness } = &mut self.arrays;
            let mut tree = Tree { points, order: &mut members[..count], axis };
            let splits = Tree::splits(count);
            budget.each(&mut next, splits + count, |task| match task.checked_sub(splits) {
                None => tree.split(task),
                Some(member) => {
                    let customer = tree.order[member];
                    let customers = &mut rows[customer as usize * k..][..len];
                    let mut closest = Closest::new(customers, &mut nearness[..len]);
                    tree.search(0..count, customer, metric, &mut closest) + len * len / 4
                }
            })
        } else {
            budget.each(&mut next, count, |member| self.fill_row(problem, self.arrays.members[member]))
        };
        (self.next_task, self.is_built) = (next, progress.is_ok());
        progress
    }

    /// Shows `see` every member that costs at most `radius` to reach, and perhaps others. Returns how many.
    /// With points it must come after `build`, and before any member joins or leaves.
    pub fn within(
        &mut self,
        problem: &Problem<'_>,
        from: u32,
        radius: f64,
        see: &mut dyn FnMut(u32),
    ) -> usize {
        let (Arrays { members, axis, .. }, count) = (&mut self.arrays, self.member_count);
        let Costs::Points(points, ruler) = problem.costs else {
            return members[..count].iter().map(|&member| see(member)).count();
        };
        Tree { points, order: members, axis }.within(0..count, from, (&ruler, radius), see)
    }

    /// Connects one more customer, after `build`.
    pub fn join(&mut self, problem: &Problem<'_>, customer: u32) {
        let old_len = self.row_len();
        self.arrays.members[self.member_count] = customer;
        self.member_count += 1;
        let len = self.row_len();
        for &other in &self.arrays.members[..self.member_count - 1] {
            let row = &mut self.arrays.rows[other as usize * self.k..][..len];
            let nearness = nearness_of(problem, other, customer);
            let farther = row[..old_len]
                .iter()
                .rev()
                .take_while(|&&listed| nearness < nearness_of(problem, other, listed));
            let rank = old_len - farther.count();
            if rank < len {
                shift(row, rank..len - 1, rank + 1);
                row[rank] = customer;
            }
        }
        self.fill_row(problem, customer);
    }

    /// Takes a customer out of all rows, after `build`.
    pub fn leave(&mut self, problem: &Problem<'_>, customer: u32) {
        let old_len = self.row_len();
        let index = self.members().iter().position(|&member| member == customer).expect("it is a member");
        shift(self.arrays.members, index + 1..self.member_count, index);
        self.member_count -= 1;
        for index in 0..self.member_count {
            let other = self.arrays.members[index];
            if self.arrays.rows[other as usize * self.k..][..old_len].contains(&customer) {
                self.fill_row(problem, other);
            }
        }
    }

    /// Compares the customer with all the others. Returns the effort.
    fn fill_row(&mut self, problem: &Problem<'_>, customer: u32) -> usize {
        let len = self.row_len();
        let Arrays { rows, members, nearness, .. } = &mut self.arrays;
        let customers = &mut rows[customer as usize * self.k..][..len];
        let mut closest = Closest::new(customers, &mut nearness[..len]);
        for &other in members[..self.member_count].iter().filter(|&&other| other != customer) {
            closest.offer(other, nearness_of(problem, customer, other));
        }
        self.member_count + len * len / 4
    }
}

#[inline]
fn nearness_of(problem: &Problem<'_>, from: u32, to: u32) -> f64 {
    match problem.costs {
        Costs::Points(points, ruler) => {
            nearness(ruler.metric, points[from as usize].minus(&points[to as usize]))
        }
        Costs::Matrix(_) => f64::from(problem.cost(from, to)),
    }
}
