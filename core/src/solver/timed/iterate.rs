//! Ruin and recreate on array routes: where a day's solver spends its time.

use arrayvec::ArrayVec;

use super::prizes::Mood;
use super::routes::NO_ROUTE;
use super::squeeze::Squeeze;
use super::work::Work;
use crate::effort::Budget;
use crate::solver::search::annealer::Aim;
use crate::solver::search::model::Batch;
use crate::solver::search::strings::MOST_REMOVED;

/// The effort for each stop that is put back, beside that of its routes.
const EFFORT_PER_STOP: usize = 16;
/// The shares of iterations that split a route in two, and that look for a trade of tails.
const SPLITS: f32 = 0.03;
const TAIL_TRADES: f32 = 0.9;
/// The share of iterations that force another vehicle on a route, and of those that refit ruined routes at once.
const FORCED_VEHICLES: f32 = 0.1;
const EARLY_REFITS: f32 = 0.5;
/// No single stop pays for closing a route. So this share of iterations leaves out a whole route of stops with
/// ordinary prizes, once the temperature is below this.
const DROPPED_ROUTES: f32 = 0.002;
const COOL: f32 = 0.15;
/// The share of ruins that spread over the stops which are near in time too, and not only in space.
const RELATED_RUINS: f32 = 0.6;
/// Where a detour can be a short cut, some stops fit only together. So this share of iterations places stops whatever
/// they break, and is judged only at its end.
const DARING: f32 = 0.05;
/// Where the fleet is too small, half of the iterations may break limits, or fewer if there are more stops than this:
/// a large day needs its time to serve more of them. This share of those iterations exchanges a stop for one that is
/// left out.
const FEW_STOPS: usize = 50;
const EXCHANGES: f32 = 0.3;
/// What squeezing charges for each failure to place a stop, in the costs of short arcs.
const PER_FAILURE: f32 = 1.5;

impl Work<'_, '_, '_> {
    /// Runs a batch of iterations. Returns how many the budget allowed.
    pub fn run(&mut self, batch: Batch<'_>, squeeze: &mut Squeeze, budget: &mut Budget) -> u32 {
        for done in 0..batch.iterations {
            if budget.check().is_err() {
                return done;
            }
            if self.annealer.aim == Aim::Squeezing {
                self.squeeze_on(squeeze, batch.customers);
            }
            let mut called_back = ArrayVec::new();
            let tolerance = self.annealer.tolerance(self.routes.totals);
            let may_open = self.left_out.wanted == 0
                || self.annealer.aim != Aim::Squeezing
                || self.routes.in_use().len() < squeeze.most_routes;
            let is_done = self.rework(batch, (tolerance, may_open), &mut called_back).is_some();
            if is_done && !self.routes.is_unchanged() && self.is_acceptable(tolerance) {
                self.accept();
            } else {
                self.routes.undo(self.facts.rules, &called_back);
            }
            if self.mood.per_failure.is_some() {
                for stop in called_back.into_iter().chain(self.removed.iter().copied()) {
                    if self.left_out.has(stop) {
                        self.left_out.count_failure(stop);
                    }
                }
            }
            if !self.mood.is_strict {
                self.annealer.prices.observe(self.routes.totals);
            }
            budget.spend(
                EFFORT_PER_STOP * self.removed.len().max(1) + core::mem::take(&mut self.routes.effort),
            );
        }
        batch.iterations
    }

    /// Ruins the routes and puts the stops back. It gives up once they are worse by more than the tolerance.
    #[inline(always)]
    fn rework(
        &mut self,
        batch: Batch<'_>,
        (tolerance, may_open): (f64, bool),
        called_back: &mut ArrayVec<u32, MOST_REMOVED>,
    ) -> Option<()> {
        let (rules, problem) = (self.facts.rules, self.facts.problem);
        self.set_mood(batch.customers);
        let mut seeds = self.seeds(batch.seeds);
        let (route, random) = (self.routes.of(seeds[0]), &mut self.annealer.random);
        let (luck, is_related) = (random.unit(), random.unit() < RELATED_RUINS);
        let is_daring = rules.has_short_cuts(problem) && random.unit() < DARING;
        let near = if is_related { self.nearest(seeds[0]) } else { self.neighbors.of(seeds[0]) };
        let has_choice = rules.kinds.len() > 1 && route != NO_ROUTE;
        if has_choice && luck < FORCED_VEHICLES {
            let partner = self.force_vehicle(route, near)?;
            if partner != route {
                seeds[1] = self.annealer.random.pick(self.routes.stops(partner));
            }
        } else if rules.has_optional_stops && luck > 1.0 - DROPPED_ROUTES && self.may_drop(route) {
            self.charges = self.routes.stops(route).iter().map(|&stop| self.charge_for(stop)).sum();
            self.drop_route(route);
        }

        let wounds = self.ruin(seeds, near, (batch.customers / self.routes.in_use().len().max(1)) as u32)?;
        match (&wounds[..], self.annealer.random.unit()) {
            (&[own, ..], luck) if luck < SPLITS && may_open => self.split(own)?,
            (&[own, other, ..], luck) if luck > 1.0 - TAIL_TRADES => self.trade_tails(own, other)?,
            _ => {}
        }
        if has_choice && luck > 1.0 - EARLY_REFITS {
            wounds.iter().for_each(|wound| self.refit(wound.route));
        }
        if rules.has_optional_stops && !rules.is_coarse || self.mood.is_strict {
            let cut = self.removed.len();
            let most = if is_daring {
                2 + self.annealer.random.below(3) as usize
            } else {
                self.mood.most_called_back()
            };
            self.call_back(seeds[0], near, most);
            called_back.extend(self.removed[cut..].iter().copied());
            if self.left_out.wanted > 0 && !self.mood.is_strict && self.annealer.random.unit() < EXCHANGES {
                called_back.extend(self.exchange_stop(near));
            }
        }
        self.recreate((!is_daring).then_some(tolerance), may_open)
    }

    #[inline(always)]
    fn set_mood(&mut self, stops: usize) {
        let annealer = &mut *self.annealer;
        let squeezes = annealer.aim == Aim::Squeezing || self.left_out.needed > 0;
        let is_short = self.left_out.wanted > 0 && self.routes.totals.is_feasible();
        let is_strict = is_short
            && (squeezes || annealer.random.below(2 * stops.max(FEW_STOPS) as u32) >= FEW_STOPS as u32);
        let per_failure = (is_strict && squeezes).then_some(PER_FAILURE * annealer.cost_scale);
        let temperature = if annealer.aim == Aim::Feasibility { 0.0 } else { annealer.temperature };
        let mood = if self.facts.rules.has_optional_stops {
            Mood::draw(temperature, &mut annealer.random)
        } else {
            Mood::SOBER
        };
        (self.mood, self.charges, self.pinned) = (mood, 0.0, NO_ROUTE);
        (self.mood.is_strict, self.mood.per_failure) = (is_strict, per_failure);
        self.mood.is_desperate = annealer.aim == Aim::Feasibility;
        self.removed.clear();
    }

    fn may_drop(&self, route: u32) -> bool {
        let is_cool = self.annealer.aim == Aim::LowCost && self.annealer.temperature < COOL;
        let is_cheap = |&stop: &u32| !self.facts.rules.visit(stop).is_wanted();
        is_cool
            && route != NO_ROUTE
            && self.routes[route].locked == 0
            && self.routes.stops(route).iter().all(is_cheap)
    }

    /// Judges a finished iteration by its exact totals.
    #[inline]
    fn is_acceptable(&mut self, tolerance: f64) -> bool {
        if self.worsening() > tolerance {
            return false;
        }
        if self.facts.rules.minds_time {
            for index in 0..self.routes.touched().len() {
                self.routes.survey(self.facts.rules, self.routes.touched()[index]);
            }
        }
        self.worsening() <= tolerance && (!self.mood.is_strict || self.routes.totals.is_feasible())
    }

    fn accept(&mut self) {
        if self.facts.rules.kinds.len() > 1 {
            for index in 0..self.routes.touched().len() {
                let route = self.routes.touched()[index];
                self.refit(route);
                if self.facts.rules.has_scarce_kinds {
                    self.swap_vehicle(route);
                }
            }
        }
        self.keep();
        let (totals, plan) = (self.left_out.added_to(self.routes.totals), self.routes.plan());
        self.routes.effort += self.annealer.record.offer(totals, |stop| plan.0[stop as usize]);
    }
}
