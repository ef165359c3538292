//! What the moves of one iteration work with.

use arrayvec::ArrayVec;

use super::prizes::{LeftOut, Mood};
use super::related::Related;
use super::routes::{Facts, Routes};
use crate::arcs::Neighbors;
use crate::solver::search::annealer::Annealer;
use crate::solver::search::strings::MOST_REMOVED;

pub(super) struct Work<'w, 'm, 'a> {
    pub facts: Facts<'w>,
    pub neighbors: &'w Neighbors<'w>,
    /// Only a day with windows has these, and only while its routes are not contracted.
    pub related: Option<&'w Related<'w>>,
    pub routes: &'w mut Routes<'m>,
    pub left_out: &'w mut LeftOut<'m>,
    pub annealer: &'w mut Annealer<'a>,
    pub mood: Mood,
    /// The stops that are to be put back.
    pub removed: ArrayVec<u32, MOST_REMOVED>,
    /// What the iteration has been charged for leaving stops out, less what it has gained by calling them back.
    pub charges: f64,
    /// A route that must keep its vehicle.
    pub pinned: u32,
}

impl<'w> Work<'w, '_, '_> {
    /// The stops that a route could best visit next to this one.
    #[inline(always)]
    pub fn nearest(&self, stop: u32) -> &'w [u32] {
        self.related.map_or_else(|| self.neighbors.of(stop), |related| related.of(stop))
    }

    /// What the iteration has made worse so far.
    #[inline(always)]
    pub fn worsening(&self) -> f64 {
        self.annealer.prices.value(self.routes.change()) + self.charges
    }

    #[inline(always)]
    pub fn charge_for(&self, stop: u32) -> f64 {
        self.mood.charge(self.facts.rules.visit(stop), self.left_out.failures(stop))
    }

    /// Makes the iteration's changes final, and tells the record of them.
    pub fn keep(&mut self) {
        let Self { facts, routes, left_out, annealer, .. } = self;
        routes.keep(*facts, |stop, is_served| {
            annealer.record.note(stop);
            left_out.note(facts.rules, stop, is_served);
        });
    }
}
