//! What iterations work with besides the routes: the temperature, the prices, random numbers and the record.

use super::prices::{Penalty, Prices, Totals};
use super::record::Record;
use super::task::Task;
use crate::random::Random;

/// What an overload of one mean demand costs at first, as a multiple of the plan's cost per customer.
const FIRST_OVERLOAD_PRICE: f32 = 4.0;
/// While no plan is known, the temperature is at least this share of the price of a unit of overload.
const DESPERATE_HEAT: f64 = 0.1;

/// What the iterations are for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Aim {
    LowCost,
    /// Keeping all limits comes before cost.
    Feasibility,
    /// The routes are contracted, so that whole groups of customers can move.
    Regrouping,
    /// Doing without some vehicles, or serving customers that are left out. The model goes back to `LowCost` when it
    /// sees no more to gain.
    Squeezing,
}

/// The sizes of things in the working routes, and the model's advice on how to anneal them.
pub(crate) struct Units {
    pub distance: f32,
    pub served: usize,
    pub routes: usize,
    pub cost_per_distance: f32,
    /// In units of overload.
    pub mean_demand: f32,
    /// What a unit of overrun should cost at first.
    pub overrun_price: f32,
    /// The share of iterations that should end within each limit.
    pub feasible_share: f32,
    /// A factor on all temperatures, and a further one on the first of each run.
    pub heat: f32,
    pub first_heat: f32,
    /// Whether strings of customers can move as one, and whether they may be turned round.
    pub may_contract: bool,
    pub is_reversible: bool,
    /// Whether squeezing could gain anything.
    pub may_squeeze: bool,
    /// How many cold iterations should follow a first plan.
    pub quench: u32,
}

pub(crate) struct Annealer<'m> {
    pub record: Record<'m>,
    pub random: Random,
    pub prices: Prices,
    pub aim: Aim,
    /// It is a multiple of `cost_scale`, so that the unit of cost makes no difference.
    pub temperature: f32,
    /// The length of a typical short arc, and what that costs.
    pub scale: f32,
    pub cost_scale: f32,
    /// A factor on the first temperature of a run. Long routes need more heat to change their shape.
    pub extra_heat: f32,
    feasible_share: f32,
}

impl<'m> Annealer<'m> {
    pub fn new(record: Record<'m>, seed: u64) -> Self {
        Self {
            record,
            random: Random::new(seed),
            prices: Prices { overload: Penalty::new(1.0), overrun: Penalty::new(1.0) },
            aim: Aim::LowCost,
            temperature: 0.0,
            scale: 1.0,
            cost_scale: 1.0,
            extra_heat: 1.0,
            feasible_share: 1.0,
        }
    }

    /// Sets the scale of temperatures and the first prices.
    pub fn calibrate(&mut self, task: &Task<'_>, units: &Units) {
        let (problem, mut near, mut counted) = (task.problem(), 0, 0);
        for &customer in task.customers() {
            // Customers at one address, and missing roads, say nothing about the scale.
            let costs = task.neighbors.of(customer).iter().map(|&other| problem.cost(customer, other));
            let telling = costs.filter(|&cost| cost > 0 && cost < 1 << 30 && !problem.is_missing_road(cost));
            if let Some(cost) = telling.take(3).last() {
                (near, counted) = (near + u64::from(cost), counted + 1);
            }
        }
        let per_customer = units.distance / units.served.max(1) as f32;
        let near = if counted > 0 { near as f32 / counted as f32 } else { per_customer / 4.0 };
        let per_customer = per_customer.min(100.0 * near);
        // Long ways to the depot make moves dearer than the nearest customers suggest, so the scale blends both.
        self.scale = libm::sqrtf(near * (per_customer / 2.5).max(near / 10.0)).max(0.5);
        self.cost_scale = self.scale * units.cost_per_distance * units.heat;
        self.extra_heat =
            units.first_heat * (units.served as f32 / units.routes.max(1) as f32 / 22.0).clamp(1.0, 4.0);
        self.feasible_share = units.feasible_share;
        let per_demand =
            FIRST_OVERLOAD_PRICE * per_customer.max(1.0) * units.cost_per_distance / units.mean_demand;
        let [overload, overrun] = [per_demand, units.overrun_price].map(|price| price.min(1e10).into());
        self.prices = Prices { overload: Penalty::new(overload), overrun: Penalty::new(overrun) };
    }

    /// Moves the prices after a period of iterations.
    pub fn adapt_prices(&mut self, pace: f32) {
        self.prices.overload.adapt(self.feasible_share, pace);
        self.prices.overrun.adapt(self.feasible_share, pace);
    }

    /// Draws how much worse the next iteration may leave routes with these totals, and still be accepted.
    #[inline(always)]
    pub fn tolerance(&mut self, totals: Totals) -> f64 {
        let mut temperature = f64::from(self.temperature * self.cost_scale);
        if self.aim == Aim::Feasibility && totals.overload > 0 {
            temperature = temperature.max(DESPERATE_HEAT * self.prices.overload.exactly(1));
        }
        -temperature * f64::from(libm::logf(1.0 - self.random.unit()))
    }
}

/// The share of `customers` that 500 of them make up. Among many customers an excess lasts long before an iteration
/// comes by, and no record is set meanwhile. So the models allow fewer excesses the smaller this is.
pub(crate) fn smallness(customers: usize) -> f32 {
    500.0 / customers.max(500) as f32
}
