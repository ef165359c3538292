//! What is to be solved. No iteration changes any of it.

use super::instance::Instance;
use crate::arcs::Neighbors;
use crate::memory::lent_slices;
use crate::{Problem, bits};

/// How far the model's set-up has come.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum SetUp {
    Due,
    UnderWay,
    Done,
}

pub(crate) struct Task<'m> {
    pub instance: Instance<'m>,
    pub neighbors: Neighbors<'m>,
    /// A bit for each customer that must stay at the start of its route.
    pub locked: &'m mut [u64],
    pub set_up: SetUp,
}

impl Task<'_> {
    pub fn problem(&self) -> Problem<'_> {
        self.instance.problem()
    }

    /// The customers that the search works on. While the routes are contracted, these are only some of them.
    pub fn customers(&self) -> &[u32] {
        self.neighbors.members()
    }

    pub fn is_locked(&self, customer: u32) -> bool {
        bits::contains(self.locked, customer as usize)
    }

    pub fn set_locked(&mut self, customer: u32, is_locked: bool) {
        bits::assign(self.locked, customer as usize, is_locked);
    }

    /// Makes the next step build the lists of neighbours and set the model up again.
    pub fn forget_set_up(&mut self) {
        self.neighbors.reset(self.instance.present());
        self.set_up = SetUp::Due;
    }
}

lent_slices! {
    pub(crate) struct Scratch(customers: usize) {
        pub words: [u64; customers + 1],
        pub seen: [u64; bits::words_for(customers + 1)],
    }
}
