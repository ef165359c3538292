//! Putting the removed stops back: in which order, and which routes each of them tries.

use super::floats::Floats;
use super::kind::KINDS_TRIED;
use super::placement::{Placement, Tariff};
use super::routes::NO_ROUTE;
use super::work::Work;
use crate::bits;
use crate::problem::DEPOT;
use crate::random::some_of;
use crate::solver::search::annealer::Aim;
use crate::solver::search::strings;

/// The share of iterations whose stops go back in an order of their windows.
const WINDOW_ORDERS: f32 = 0.25;
/// A stop tries the ruined routes and those of so many of its nearest. Now and then, and whenever room is scarce, it
/// tries so many others.
const NEAREST_ASKED: usize = 16;
const OTHER_ROUTES: usize = 2;
const SLOTS: usize = u64::BITS as usize;

impl Work<'_, '_, '_> {
    /// Gives up once the routes are worse by more than the tolerance. Without one, any excess is allowed at its price.
    #[inline(always)]
    pub fn recreate(&mut self, tolerance: Option<f64>, may_open: bool) -> Option<()> {
        self.sort();
        let tariff = if tolerance.is_some() { self.tariff() } else { Tariff::of(&self.annealer.prices) };
        // The margins keep rounding from ruling out a change that costs nothing.
        let tolerance = tolerance.unwrap_or(f64::INFINITY) + 1e-3;
        for index in 0..self.removed.len() {
            let stop = self.removed[index];
            let worth = self.mood.worth(self.facts.rules.visit(stop), self.left_out.failures(stop));
            let ceiling = worth.min(tolerance - self.worsening() + 0.5) as f32;
            if !self.place_nearby(stop, (tariff, ceiling.at_most(Tariff::FORBIDDING / 1024.0)), may_open)? {
                self.charges += self.charge_for(stop);
            }
            // Inserting hardly ever makes the routes better, so an iteration that is over the limit is lost.
            if self.worsening() > tolerance {
                return None;
            }
        }
        Some(())
    }

    /// The stops go back in a random order, or in one of their loads, their distances, their windows or their prizes.
    #[inline(always)]
    fn sort(&mut self) {
        let (rules, problem, random) = (self.facts.rules, self.facts.problem, &mut self.annealer.random);
        let order = if self.mood.is_strict && self.mood.per_failure.is_none() && random.bits() & 1 == 0 {
            14
        } else if rules.has_windows && random.unit() < WINDOW_ORDERS {
            11 + random.below(3)
        } else {
            random.below(11)
        };
        let rank = |stop| {
            let (visit, clamped) = (rules.visit(stop), |time: i64| time.clamp(0, u32::MAX.into()) as u32);
            match order {
                0..4 => 0,
                4..8 => !visit.demand()[0],
                8..10 => !rules.leg(problem, DEPOT, stop).distance,
                10 => rules.leg(problem, DEPOT, stop).distance,
                11 => clamped(visit.hours.close - visit.hours.open),
                12 => clamped(visit.hours.open),
                13 => !clamped(visit.hours.close),
                _ => !(visit.prize as f32).to_bits(),
            }
        };
        strings::sort(&mut self.removed, rank, random);
    }

    /// Puts a stop into the cheapest gap of the routes near it, or into a new route. Returns whether one was below the
    /// ceiling.
    #[inline(always)]
    fn place_nearby(&mut self, stop: u32, (tariff, ceiling): (Tariff, f32), may_open: bool) -> Option<bool> {
        let (rules, luck) = (self.facts.rules, self.annealer.random.bits());
        // Each route has a slot, so that it is tried once. Among many routes two may share one, and the later wins.
        let (routes, mut slots, mut taken) = (&*self.routes, [NO_ROUTE; SLOTS], 0_u64);
        let mut consider = |route: u32| {
            let slot = route.wrapping_add((route / SLOTS as u32).wrapping_mul(luck)) as usize % SLOTS;
            (slots[slot], taken) = (route, taken | 1 << slot);
        };
        let is_scarce = self.mood.is_strict || self.annealer.aim == Aim::Feasibility;
        let others = if is_scarce || luck.is_multiple_of(16) { OTHER_ROUTES } else { 0 };
        some_of(routes.in_use(), others, luck).iter().for_each(|&route| consider(route));
        self.nearest(stop).iter().take(NEAREST_ASKED).rev().for_each(|&other| consider(routes.of(other)));
        routes.touched().iter().for_each(|&route| consider(route));

        // A route is worth a look if the overload alone would cost less than the ceiling.
        let affordable = ceiling.above_zero() / (tariff.overload * rules.load_weights[0]);
        let demand = if rules.has_pickups { 0.0 } else { rules.visit(stop).delivery[0] as f32 };
        let (needed, mut count) = (if demand > affordable { demand - affordable } else { f32::MIN }, 0);
        for slot in bits::ones(taken) {
            let route = slots[slot % SLOTS];
            slots[count % SLOTS] = route;
            count += usize::from(routes.spare(route) >= needed);
        }

        let mut placement = Placement::new(self.facts, routes, stop, (tariff, ceiling), self.pinned);
        placement.try_routes(&slots[..count]);
        if may_open {
            placement.try_new_route(KINDS_TRIED, luck);
        }
        let Placement { best, effort, .. } = placement;
        self.routes.effort += effort;
        let Some(offer) = best else { return Some(false) };
        offer.accept(self.facts, self.routes, stop).map(|()| true)
    }
}
