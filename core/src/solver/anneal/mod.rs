//! Ruin and recreate under simulated annealing: where the solver spends its time.

pub(crate) mod course;
mod recreate;
mod ruin;
pub(crate) mod schedule;
pub(crate) mod strings;
mod tails;
pub(crate) mod window;

use ruin::Ruin;
use tails::Terms;

use super::model::{Insertion, Penalty, Prices, RouteModel, Vicinity};
use super::tour::{
    ArcCosts, Cutter, Entry, Fastest, Journal, LONGEST_WALK, NO_ROUTE, Plan, Record, Route, Tour,
};
use crate::Problem;
use crate::arcs::Neighbors;
use crate::effort::Budget;
use crate::memory::{Arena, Need};
use crate::random::Random;

/// The effort of an iteration, per change that it makes to the tour.
const EFFORT_PER_CHANGE: usize = 16;

/// What one mean demand too much costs at first, in costs per customer.
const FIRST_OVERLOAD_PRICE: f32 = 4.0;
/// Until a solution is feasible, the temperature is at least this share of the price of a unit of overload.
const DESPERATE_HEAT: f64 = 0.1;
/// The share of iterations that look for a trade of tails, and the most that it may add, in scales.
const TAIL_TRADES: f32 = 0.5;
const TAIL_TOLERANCE: f64 = 8.0;

/// Some iterations at one temperature.
#[derive(Clone, Copy)]
pub(crate) struct Batch<'b> {
    /// The customers that they may begin at.
    pub seeds: &'b [u32],
    pub iterations: u32,
    /// How many customers the tour is for.
    pub customers: usize,
}

pub(crate) struct Annealer<'m, M> {
    pub model: M,
    pub tour: Tour<'m>,
    pub record: Record<'m>,
    pub random: Random,
    pub prices: Prices,
    journal: Journal<'m>,
    /// A typical short arc, and what it costs. Temperatures are multiples of that, so the unit of cost makes no
    /// difference.
    pub scale: f32,
    cost_scale: f32,
    /// A factor on the first temperature of a run: long routes need more heat to change their shape.
    pub extra_heat: f32,
    pub temperature: f32,
    /// The share of iterations that begin by splitting a route in two.
    pub splits: f32,
    /// Whether no feasible solution is known, so that finding one comes before cost.
    pub desperate: bool,
}

impl<'m, M: RouteModel> Annealer<'m, M> {
    pub const fn need(customers: usize, journal: usize) -> Need {
        Tour::need(customers, !M::IS_PLAIN).and(Record::need(customers)).slice::<Entry>(journal)
    }

    pub fn new(arena: &mut Arena<'m>, customers: usize, journal: usize, seed: u64, model: M) -> Self {
        Self {
            model,
            tour: Tour::new(arena, customers, !M::IS_PLAIN),
            record: Record::new(arena, customers),
            random: Random::new(seed),
            prices: Prices { overload: Penalty::new(1.0), overtime: Penalty::new(1.0) },
            journal: Journal::new(arena.take(journal)),
            scale: 1.0,
            cost_scale: 1.0,
            extra_heat: 1.0,
            temperature: 0.0,
            splits: 0.0,
            desperate: false,
        }
    }

    /// Takes the scale and the first prices from the problem and the tour.
    pub fn calibrate(&mut self, problem: &Problem<'_>, neighbors: &Neighbors<'_>) {
        let customers = neighbors.members();
        let (units, mut near, mut counted) = (self.model.units(&self.tour, customers), 0, 0);
        for &customer in customers {
            // Customers at one address, and missing roads, say nothing about the scale.
            let costs = neighbors.of(customer).iter().map(|&other| problem.cost(customer, other));
            if let Some(cost) = costs
                .filter(|&cost| cost > 0 && cost < 1 << 30 && !problem.is_missing_road(cost))
                .take(3)
                .last()
            {
                (near, counted) = (near + u64::from(cost), counted + 1);
            }
        }
        let per_customer = units.distance / units.served.max(1) as f32;
        let near = if counted > 0 { near as f32 / counted as f32 } else { per_customer / 4.0 };
        let per_customer = per_customer.min(100.0 * near);
        // Between the two: long ways to the depot make moves dearer than the nearest customers suggest.
        self.scale = libm::sqrtf(near * (per_customer / 2.5).max(near / 10.0)).max(0.5);
        self.cost_scale = self.scale * units.cost_per_distance * units.heat;
        self.extra_heat =
            (units.served as f32 / self.tour.routes_in_use().len().max(1) as f32 / 22.0).clamp(1.0, 4.0);
        let per_demand =
            FIRST_OVERLOAD_PRICE * per_customer.max(1.0) * units.cost_per_distance / units.mean_demand;
        let overtime = Penalty::new(units.overtime_price.min(1e10).into());
        self.prices = Prices { overload: Penalty::new(per_demand.min(1e10).into()), overtime };
    }

    /// Moves the prices after a period of iterations.
    pub fn adapt_prices(&mut self, customers: usize, pace: f32) {
        self.prices.adapt(schedule::PERIOD, customers, pace, M::IS_PLAIN);
    }

    /// Makes the tour show a stored plan. Those of the customers that it lacks are left out.
    pub fn load(&mut self, problem: &Problem<'_>, plan: Plan<'_>, customers: &[u32]) {
        plan.load(problem, &mut self.tour);
        self.follow_all(problem, customers);
    }

    /// Lets the model catch up with a tour that was changed directly.
    pub fn follow_all(&mut self, problem: &Problem<'_>, customers: &[u32]) {
        self.model.follow_all(problem, &mut self.tour, &self.prices, customers);
    }

    /// Begins a run from the tour, which is its first record if it is feasible.
    #[inline(always)]
    pub fn restart_record(&mut self) {
        self.model.choose_regime(&self.tour);
        self.record.restart(&self.tour);
    }

    /// Runs a batch of iterations. Returns how many the budget allowed.
    pub fn iterate(
        &mut self,
        problem: &Problem<'_>,
        neighbors: &Neighbors<'_>,
        batch: Batch<'_>,
        budget: &mut Budget,
    ) -> u32 {
        let reversible = self.model.is_reversible(problem);
        match Fastest::of(problem) {
            Fastest::Symmetric(costs) => self.iterate_with(costs, reversible, neighbors, batch, budget),
            Fastest::Asymmetric(costs) => self.iterate_with(costs, reversible, neighbors, batch, budget),
            Fastest::Plane(costs) => self.iterate_with(costs, reversible, neighbors, batch, budget),
            Fastest::General => self.iterate_with(problem, reversible, neighbors, batch, budget),
        }
    }

    #[inline(never)]
    fn iterate_with(
        &mut self,
        costs: impl ArcCosts,
        reversible: bool,
        neighbors: &Neighbors<'_>,
        Batch { seeds, iterations, customers }: Batch<'_>,
        budget: &mut Budget,
    ) -> u32 {
        let Self { model, tour, record, random, prices, journal, .. } = self;
        let mut ruin = Ruin::default();
        for done in 0..iterations {
            if budget.check().is_err() {
                return done;
            }
            let mut temperature = f64::from(self.temperature * self.cost_scale);
            let mut seed = seeds[random.below(seeds.len() as u32) as usize];
            let mut far_seed = None;
            if self.desperate && !tour.totals.is_feasible() {
                temperature =
                    temperature.max(DESPERATE_HEAT * prices.overload.exactly(tour.totals.overload.min(1)));
                if random.bits() & 3 != 0 {
                    let mut any_in = |wanted: &dyn Fn(&Route) -> bool| {
                        tour.any_route(random, wanted).map(|route| tour.any_customer(route, random))
                    };
                    let troubled = any_in(&|route| route.room < 0 || route.spare_length < 0);
                    far_seed = any_in(&|route| route.room > 0 && route.spare_length > 0);
                    seed = troubled.unwrap_or(seed);
                    budget.spend(tour.routes_in_use().len() + LONGEST_WALK as usize / 4);
                }
            }
            let limit = prices.value(tour.totals) - temperature * f64::from(libm::logf(1.0 - random.unit()));
            let mean_route = (customers / tour.routes_in_use().len().max(1)) as u32;
            far_seed = model
                .shake(
                    Cutter { costs, tour, journal, random },
                    seed,
                    (!self.desperate).then_some(self.temperature),
                )
                .or(far_seed);
            let (luck, in_space) = (random.unit(), neighbors.of(seed));
            let near = model.nearest(seed, in_space);
            let has_tail = M::IS_PLAIN || tour.stop(seed).route != NO_ROUTE;
            if has_tail && luck >= 1.0 - self.splits && tour.can_open_route() {
                budget.spend(tails::split(Cutter { costs, tour, journal, random }, seed) / 2);
            } else if has_tail && luck < TAIL_TRADES {
                let terms =
                    Terms { model, prices, tolerance: TAIL_TOLERANCE * f64::from(self.scale), reversible };
                budget.spend(tails::trade(Cutter { costs, tour, journal, random }, seed, near, terms) / 2);
            }
            let near = if model.ruins_related(random) { near } else { in_space };
            ruin.around(
                Cutter { costs, tour, journal, random },
                [seed, far_seed.unwrap_or(seed)],
                near,
                mean_route,
            );
            if model.most_called_back() > 0 {
                let cut = ruin.removed.len();
                ruin.add_left_out(tour, seed, near, model.most_called_back().min(journal.room() - cut));
                let mut places = 0..;
                ruin.removed
                    .retain(|&mut customer| places.next() < Some(cut) || model.call_back(customer, false));
            }
            model.follow_ruin(costs, tour, prices, journal.entries());
            let ranks = model.ranks(random);
            recreate::order(costs, tour, &mut ruin.removed, ranks, random);
            let mut margin = limit - model.biased(prices.value(tour.totals));
            let mut accepted = M::IS_PLAIN || margin >= 0.0 || !ruin.removed.is_empty();
            for &customer in &ruin.removed {
                let (neighbors, luck) = (neighbors.of(customer), random.bits());
                let vicinity = Vicinity { neighbors, ruined: &ruin.routes, allowance: margin, luck };
                accepted = match model.cheapest_nearby(Insertion { costs, tour, prices, customer }, vicinity)
                {
                    Some(gap) => {
                        journal.insert(tour, customer, gap);
                        model.follow_insertion(costs, tour, customer);
                        true
                    }
                    None => model.leave_out(tour, customer),
                };
                // Inserting hardly ever lowers the value, so an iteration that is over the limit is lost.
                margin = limit - model.biased(prices.value(tour.totals));
                accepted &= margin >= 0.0;
                if !accepted {
                    break;
                }
            }
            budget.spend(EFFORT_PER_CHANGE * journal.entries().len().max(1));
            if accepted && (tour.totals.is_feasible() || !model.forbids_excess()) {
                model.accept(Cutter { costs, tour, journal, random }, prices, record);
                record.note(journal.entries());
                budget.spend(record.offer(tour));
                journal.keep();
            } else {
                journal.undo(tour);
                model.reject(costs, tour);
            }
            budget.spend(model.take_effort());
            prices.overload.observe(tour.totals.overload);
            prices.overtime.observe(tour.totals.overtime);
        }
        iterations
    }

    /// Puts a customer that is in no route where it adds least, beside one of these or at a route's end.
    /// Returns whether it was placed, or may stay out.
    pub fn insert(&mut self, problem: &Problem<'_>, customer: u32, beside: &[u32]) -> bool {
        self.insert_outside(problem, customer, beside, NO_ROUTE)
    }

    /// The same, but never into this route.
    pub fn insert_outside(
        &mut self,
        problem: &Problem<'_>,
        customer: u32,
        beside: &[u32],
        route: u32,
    ) -> bool {
        let Self { model, tour, prices, .. } = self;
        model.call_back(customer, true);
        let ends = tour.routes_in_use().iter().map(|&route| tour.route(route));
        let stops = beside.iter().copied().chain(ends.flat_map(|route| [route.first, route.last]));
        let insertion = Insertion { costs: problem, tour, prices, customer };
        let gap = model.cheapest_beside(insertion, stops.filter(|&stop| tour.stop(stop).route != route));
        let is_settled = match gap {
            Some(gap) => {
                tour.insert(customer, &gap);
                model.follow_insertion(problem, tour, customer);
                true
            }
            None => model.leave_out(tour, customer),
        };
        model.commit(tour);
        is_settled
    }
}
