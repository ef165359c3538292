//! Letting two ruined routes trade their tails at the places where they were cut.
//!
//! Short strings cannot carry a route's far end over to another route. This does, and leaves it to the stops that are
//! put back to make the best of it.

use super::kind::KINDS_TRIED;
use super::pool::{DUE, NODE, READY};
use super::ruin::Wound;
use super::rules::load;
use super::usage::Leg;
use super::work::Work;

/// The most that a trade may seem to add, in the costs of short arcs.
const TOLERANCE: f32 = 5.0;
/// The share of a trade's excess that is expected to outlast the iteration.
const LASTING_EXCESS: f64 = 0.5;

impl Work<'_, '_, '_> {
    /// Trades the tails unless that looks hopeless.
    #[inline]
    pub fn trade_tails(&mut self, own: Wound, mut other: Wound) -> Option<()> {
        let (rules, problem) = (self.facts.rules, self.facts.problem);
        if self.routes[own.route].len == 0 || self.routes[other.route].len == 0 {
            return Some(());
        }
        let may_turn = rules.is_reversible(problem) && self.routes[other.route].locked == 0;
        let turns = may_turn && self.annealer.random.bits() & 1 == 0;
        if !self.is_promising([own, other], turns) {
            return Some(());
        }
        if turns {
            self.routes.reverse(other.route)?;
            other.kept = self.routes[other.route].len as usize - other.kept;
        }
        self.exchange(own, other)
    }

    fn exchange(&mut self, own: Wound, other: Wound) -> Option<()> {
        self.routes.trade_tails(self.facts, [own.route, other.route], [own.kept, other.kept])?;
        [own, other].iter().for_each(|wound| self.routes.settle(self.facts.rules, wound.route));
        Some(())
    }

    /// Judges a trade by its two new drives and by the first kind of load. If it `turns`, the second route is to be
    /// reversed first.
    #[inline(always)]
    fn is_promising(&self, wounds: [Wound; 2], turns: bool) -> bool {
        let (rules, routes, pool) = (self.facts.rules, &*self.routes, &self.routes.pool);
        let cuts = wounds.map(|wound| routes[wound.route].positions().start + wound.kept);
        let (mut heads, mut tails) = (cuts, cuts.map(|cut| cut + 1));
        if turns {
            (heads[1], tails[1]) = (tails[1], heads[1]);
        }
        let join = |side: usize| {
            rules.leg(self.facts.problem, pool.get(NODE, heads[side]), pool.get(NODE, tails[1 - side]))
        };
        let (new, old) = ([join(0), join(1)], cuts.map(|cut| pool.leg(cut)));
        let added = |of: fn(&Leg) -> u32| {
            (0..2).map(|side| i64::from(of(&new[side])) - i64::from(of(&old[side]))).sum::<i64>()
        };
        let (kinds, prices) =
            (wounds.map(|wound| rules.kind(routes[wound.route].kind)), &self.annealer.prices);
        let cost = kinds[0].per_distance * added(|leg| leg.distance)
            + (kinds[0].per_travel_time + kinds[0].per_duration) * added(|leg| leg.time);
        let mut room = f64::from(TOLERANCE * self.annealer.cost_scale) - cost as f64;
        let weight = if self.mood.is_strict { f64::from(f32::MAX) } else { LASTING_EXCESS };
        if rules.has_windows {
            let time = |column, position| f32::from_bits(pool.get(column, position));
            let late =
                |head, leg: Leg, tail| (time(READY, head) + leg.time as f32 - time(DUE, tail)).max(0.0);
            let later = |side: usize| {
                late(heads[side], new[side], tails[1 - side]) - late(heads[side], old[side], tails[side])
            };
            room -= weight * prices.overrun.exactly((later(0) + later(1)) as i64);
        }
        if room < 0.0 {
            return false;
        }
        let loads = wounds.map(|wound| routes[wound.route].usage.load[0]);
        let head_load = |wound: Wound| -> i64 {
            routes.stops(wound.route)[..wound.kept]
                .iter()
                .map(|&stop| i64::from(rules.visit(stop).delivery[0]))
                .sum()
        };
        let (own_head, other_head) = (head_load(wounds[0]), head_load(wounds[1]));
        let own_load = own_head + if turns { other_head } else { loads[1] - other_head };
        let excess = (own_load - kinds[0].class_capacity)
            .max(loads[0] + loads[1] - own_load - kinds[1].class_capacity);
        room >= weight * prices.overload.exactly(load::weigh(rules, 0, excess))
    }

    /// Gives the stops after a cut a route of their own. Inserting stops one by one never does that where only several
    /// together repay the way from the depot.
    pub fn split(&mut self, wound: Wound) -> Option<()> {
        let (rules, route) = (self.facts.rules, &self.routes[wound.route]);
        if wound.kept == 0 || wound.kept == route.len as usize {
            return Some(());
        }
        let others = rules.kinds_from(self.annealer.random.bits()).take(KINDS_TRIED);
        let own = Some(route.kind).filter(|_| self.annealer.random.bits() & 1 == 0);
        let skills = route.usage.skills;
        let suits = |&kind: &u32| self.routes.left(kind) > 0 && rules.kind(kind).has_skills(skills);
        let Some(kind) = own.into_iter().chain(others).find(suits) else { return Some(()) };
        let route = self.routes.open(self.facts, kind)?;
        self.exchange(wound, Wound { route, kept: 0 })
    }
}
