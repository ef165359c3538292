//! A planner's day: windows, kinds of vehicle, several depots, pickups, skills and prizes.
//!
//! The tour's own sums mean nothing here. The model follows each change in a ledger, and writes its totals into
//! the tour.

mod fleet;
mod hooks;
mod intake;
mod joins;
mod ledger;
mod placement;
mod prizes;
mod records;
mod related;
mod rules;
mod screen;
mod set_up;
mod span;
mod units;

use ledger::Ledger;
use placement::Offer;
use prizes::LeftOut;
use records::fitness;
use related::Related;
pub(crate) use rules::Rules;
use set_up::SetUp;

use crate::memory::{Arena, Need};
use crate::solver::model::RouteModel;
use crate::solver::tour::{NO_ROUTE, Tour};
use crate::{Day, Error, Problem, Stop, bits};

pub(crate) struct Timed<'m> {
    pub rules: Rules<'m>,
    ledger: Ledger<'m>,
    related: Related<'m>,
    set_up: SetUp,
    has_related: bool,
    is_strict: bool,
    /// Whether a route may be driven backwards as far as the fleet goes, and whether some kind of vehicle can
    /// run out.
    has_round_trips: bool,
    has_scarce_kinds: bool,
    /// The stops of the day as it is now. Rows of related stops may name others.
    members: &'m mut [u64],
    left_out: LeftOut,
    /// The rest belongs to the current iteration: who was left out before it, and the last offer.
    left_out_before: LeftOut,
    offer: Offer,
    /// A route that must keep its vehicle, and a factor on the prizes.
    pinned: u32,
    inflation: f32,
    /// The share by which the heat overrates all prizes.
    generosity: f32,
    /// Whether ruined routes take smaller vehicles at once, or only when the iteration is accepted.
    refits_early: bool,
}

impl<'m> Timed<'m> {
    pub const fn need(nodes: usize, kinds: usize, related: usize) -> Need {
        Rules::need(nodes, kinds)
            .and(Ledger::need(nodes))
            .and(Related::need(nodes, related))
            .slice::<u64>(bits::words_for(nodes))
    }

    #[inline(always)]
    pub fn new(arena: &mut Arena<'m>, nodes: usize, day: &Day<'m>, related: usize) -> Result<Self, Error> {
        let rules = Rules::new(arena, nodes, day)?;
        let is_scarce = |kind: &records::Kind| (kind.count as usize) < day.nodes() - day.depots;
        Ok(Self {
            has_round_trips: rules.kinds.iter().all(|kind| kind.start == kind.end)
                && !rules.has_travel_matrix(),
            has_scarce_kinds: rules.kinds.iter().any(is_scarce),
            rules,
            ledger: Ledger::new(arena, nodes),
            related: Related::new(arena, nodes, related),
            set_up: SetUp::Begin,
            has_related: false,
            is_strict: false,
            members: arena.take(bits::words_for(nodes)),
            left_out: LeftOut::default(),
            left_out_before: LeftOut::default(),
            offer: Offer::none(),
            pinned: NO_ROUTE,
            inflation: 1.0,
            generosity: 0.0,
            refits_early: false,
        })
    }

    /// Takes in a stop that is about to join the `others`. The tour must not be contracted.
    pub fn arrive(
        &mut self,
        problem: &Problem<'_>,
        others: &[u32],
        node: u32,
        stop: &Stop,
    ) -> Result<(), Error> {
        self.rules.admit(problem, node, stop)?;
        let slack = screen::slack(&self.rules, problem, others);
        let is_suspect = screen::test_directly(&mut self.rules, problem, node, slack);
        // A way through the new stop may reach others that were out of reach.
        let is_cut_off = |&other: &u32| {
            matches!(self.rules.visit(other).fitness, fitness::NO_ROAD | fitness::OUT_OF_REACH)
        };
        if is_suspect || others.iter().any(is_cut_off) {
            self.forget_set_up();
        }
        self.rules.weigh_prize(problem, node);
        if self.has_related {
            self.related.join(&self.rules, problem, others, node);
        }
        Ok(())
    }

    /// Takes back `arrive`, since the stop's number may cease to exist.
    pub fn turn_away(&mut self, others: &[u32], node: u32) {
        if self.has_related {
            self.related.leave(others, node);
        }
    }

    #[inline]
    fn publish(&self, tour: &mut Tour<'_>) {
        tour.totals = self.ledger.routes_total;
        tour.totals.cost += self.left_out.prizes;
    }
}
