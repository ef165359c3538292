//! Doing without a vehicle, after the fleet minimisation of Christiaens and Vanden Berghe (2020).
//!
//! Annealing hardly ever empties a route, because nothing is saved until its last stop has gone. So squeezing takes a
//! whole route out, and anneals on without it. Each time that a stop finds no place, leaving it out gets dearer. The
//! hard stops thus push easier ones out, until all fit.

use super::placement::Tariff;
use super::routes::{Facts, Routes};
use super::work::Work;
use crate::solver::search::annealer::Aim;

/// The struggle for the last stops leaves the routes long. They get so many iterations for each stop to recover, and
/// to show that the vehicle was worth saving.
const RECOVERY: usize = 20;

#[derive(Clone, Copy)]
pub(super) struct Squeeze {
    pub most_routes: usize,
    /// The iterations since all stops were served again.
    recovered: usize,
}

impl Squeeze {
    pub const NEW: Self = Self { most_routes: usize::MAX, recovered: 0 };
}

/// The route that squeezing should take out next, if doing without one is possible and could pay.
pub(super) fn spare_route(Facts { rules, .. }: Facts<'_>, routes: &Routes<'_>) -> Option<u32> {
    let kind = |route: u32| rules.kind(routes[route].kind);
    let spare = |&route: &u32| kind(route).capacity[0].min(u32::MAX.into()) - routes[route].usage.load[0];
    let all_spare: i64 = routes.in_use().iter().map(spare).sum();
    let can_go = |&route: &u32| {
        let has_room = rules.has_pickups || all_spare - spare(&route) >= routes[route].usage.load[0];
        kind(route).fixed_cost > 0 && routes[route].locked == 0 && has_room && routes.in_use().len() > 1
    };
    routes.in_use().iter().copied().filter(can_go).min_by_key(|&route| routes[route].len)
}

impl Work<'_, '_, '_> {
    /// Takes the next route out once doing without the last has paid, or ends the squeeze.
    pub fn squeeze_on(&mut self, squeeze: &mut Squeeze, stops: usize) {
        if self.left_out.wanted > 0 {
            return;
        }
        let totals = self.left_out.added_to(self.routes.totals);
        let has_paid =
            totals.is_feasible() && self.annealer.record.cost.is_none_or(|cost| totals.cost <= cost);
        squeeze.recovered += 1;
        if !has_paid && squeeze.recovered < RECOVERY * stops {
            return;
        }
        match has_paid.then(|| spare_route(self.facts, self.routes)).flatten() {
            Some(route) => {
                self.routes.effort += 4 * self.routes.in_use().len();
                self.drop_route(route);
                self.keep();
                self.left_out.forget_failures();
                *squeeze = Squeeze { most_routes: self.routes.in_use().len(), recovered: 0 };
            }
            None => self.annealer.aim = Aim::LowCost,
        }
    }

    /// Leaves all stops of a route out, as the first change of an iteration.
    pub fn drop_route(&mut self, route: u32) {
        let stops = 0..self.routes[route].len as usize;
        self.routes.remove(self.facts, route, stops).expect("the first change finds room");
        self.routes.settle(self.facts.rules, route);
    }

    /// Leaves out one stop of a route that breaks a limit. A required stop goes last, and only if it `insists`. Returns
    /// whether one went.
    pub fn evict_any(&mut self, insists: bool) -> bool {
        let count = if self.routes.totals.is_feasible() { 0 } else { self.routes.in_use().len() };
        self.routes.effort += count;
        (0..count).any(|rank| {
            let route = self.routes.in_use()[rank];
            !self.routes[route].value.is_feasible() && self.evict(route, insists)
        })
    }

    /// Chooses the stop that mends most of the route's excess for its prize.
    fn evict(&mut self, route: u32, insists: bool) -> bool {
        /// Each try takes a walk along the route, so a long route gets only so many.
        const MOST_TRIED: usize = 64;
        let (Facts { rules, problem }, header, stops) =
            (self.facts, self.routes[route], self.routes.stops(route));
        let (kind, tariff) = (rules.kind(header.kind), Tariff::of(&self.annealer.prices));
        let (unlocked, is_optional) =
            (header.locked as usize..stops.len(), |index: usize| rules.visit(stops[index]).is_optional());
        let takes_any = insists && !unlocked.clone().any(is_optional);
        let candidates = unlocked.filter(|&index| takes_any || is_optional(index));
        let stride = candidates.clone().count().div_ceil(MOST_TRIED).max(1);
        let mut best = (f32::NEG_INFINITY, None);
        for index in candidates.step_by(stride) {
            let rest = stops[..index].iter().chain(&stops[index + 1..]).copied();
            let value = rules.judge(kind, &rules.walk(rules.visits, problem, kind, rest).0);
            let merit = tariff.value(header.value - value) / (1 + rules.visit(stops[index]).prize) as f32;
            best = if merit > best.0 { (merit, Some(index)) } else { best };
        }
        self.routes.effort += stops.len() * stops.len().min(MOST_TRIED);
        let Some(index) = best.1 else { return false };
        self.routes.remove(self.facts, route, index..index + 1).expect("the first change finds room");
        self.routes.settle(rules, route);
        self.keep();
        true
    }
}
