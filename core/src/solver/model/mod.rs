//! What a route may do and what it costs.
//!
//! The search only cuts customers out of linked routes and puts them back. It asks a [`RouteModel`] where that is
//! cheapest, and is compiled once for each model: `plain` for the paper's problem, and `timed` for a planner's day.

mod instance;
mod penalty;
mod plain;
mod timed;

pub(crate) use instance::Instance;
pub(crate) use penalty::{Penalty, Prices};
pub(crate) use plain::Plain;
pub(crate) use timed::{Rules, Timed};

use super::infeasible::Infeasible;
use super::tour::{ArcCosts, Cutter, Entry, Gap, Record, Tour};
use crate::Problem;
use crate::arcs::Neighbors;
use crate::effort::{Budget, Paused};
use crate::random::Random;

/// A customer that is in no route, and is to be put into one.
#[derive(Clone, Copy)]
pub(crate) struct Insertion<'i, C> {
    pub costs: C,
    pub tour: &'i Tour<'i>,
    pub prices: &'i Prices,
    pub customer: u32,
}

/// Where an iteration looks for a gap.
#[derive(Clone, Copy)]
pub(crate) struct Vicinity<'v> {
    pub neighbors: &'v [u32],
    /// The routes that the iteration has cut customers out of.
    pub ruined: &'v [u32],
    /// A gap that adds more than this would get the iteration rejected.
    pub allowance: f64,
    /// Random bits.
    pub luck: u32,
}

/// Two routes that might trade their tails.
pub(crate) struct Trade {
    pub routes: [u32; 2],
    /// The customer of each that stays beside the cut, or the depot.
    pub stays: [u32; 2],
    /// Whether the tails are the routes' ends, rather than their starts.
    pub forwards: bool,
    /// The demand that the first route gains.
    pub load: i64,
}

/// The sizes of things in the tour, from which temperatures and first prices are taken.
pub(crate) struct Units {
    /// The tour's length and its number of customers.
    pub distance: f32,
    pub served: usize,
    pub cost_per_distance: f32,
    /// In units of overload.
    pub mean_demand: f32,
    pub overtime_price: f32,
    /// A factor on all temperatures.
    pub heat: f32,
    /// Whether strings of customers can move as one. Narrow windows tie each to its own time.
    pub may_contract: bool,
}

/// The methods with a body are for a model that keeps data of its own. They tell it of each change to the tour.
#[allow(unused_variables, reason = "the names document the arguments")]
pub(crate) trait RouteModel {
    /// Whether the tour's own sums are the whole truth. Only then do the paper's descent, the proofs and the
    /// special repairs apply.
    const IS_PLAIN: bool;
    /// The share of iterations that begin by splitting a route in two.
    const SPLITS: f32;

    // Prices.

    /// The cheapest gap in the vicinity, or in a new route. This is the solver's inner loop.
    fn cheapest_nearby(
        &mut self,
        insertion: Insertion<'_, impl ArcCosts>,
        vicinity: Vicinity<'_>,
    ) -> Option<Gap>;

    /// The cheapest gap before or after one of these stops, or in a new route.
    fn cheapest_beside(
        &mut self,
        insertion: Insertion<'_, impl ArcCosts>,
        stops: impl Iterator<Item = u32>,
    ) -> Option<Gap>;

    /// Whether a route costs the same and keeps the same limits when it is driven backwards.
    fn is_reversible(&self, problem: &Problem<'_>) -> bool;

    /// What it saves to drive on from one route's end to another's, if that breaks no limit and saves anything.
    fn saving(&self, problem: &Problem<'_>, tour: &Tour<'_>, from: u32, to: u32) -> Option<u64>;

    /// What the limits that a trade breaks count against it, as a distance.
    fn trade_penalty(&self, costs: impl ArcCosts, tour: &Tour<'_>, prices: &Prices, trade: &Trade) -> f64;

    fn units(&self, tour: &Tour<'_>, customers: &[u32]) -> Units;

    // Set-up, which follows that of the neighbours.

    fn is_set_up(&self) -> bool {
        true
    }

    fn set_up(
        &mut self,
        problem: &Problem<'_>,
        neighbors: &mut Neighbors<'_>,
        budget: &mut Budget,
    ) -> Result<Option<Infeasible>, Paused> {
        Ok(None)
    }

    fn forget_set_up(&mut self) {}

    fn is_servable(&self, customer: u32) -> bool {
        true
    }

    /// The customers that a route could best visit next to this one.
    fn nearest<'n>(&'n self, customer: u32, in_space: &'n [u32]) -> &'n [u32] {
        in_space
    }

    /// How many vehicles there are of each kind, if the tour's limit on routes does not say it all.
    #[cfg(feature = "std")]
    fn vehicle_counts(&mut self) -> impl Iterator<Item = &mut u32> {
        core::iter::empty()
    }

    /// What the totals charge for leaving this customer out, if it is a required one.
    #[cfg(feature = "std")]
    fn forfeit_of(&self, customer: u32) -> i64 {
        0
    }

    // Changes outside an iteration.

    /// Takes in a tour that has been changed in any way. Those of the customers that are in no route are left out.
    fn follow_all(&mut self, problem: &Problem<'_>, tour: &mut Tour<'_>, prices: &Prices, customers: &[u32]) {
    }

    /// Takes in a change to one route. A draft takes the best vehicle, even if none of that kind is left.
    fn follow_route(&mut self, problem: &Problem<'_>, tour: &mut Tour<'_>, route: u32, is_draft: bool) {}

    /// Makes an insertion final.
    fn commit(&mut self, tour: &mut Tour<'_>) {}

    /// Leaves out one optional customer of a route that breaks a limit. Returns whether there was one.
    fn evict(&mut self, problem: &Problem<'_>, tour: &mut Tour<'_>, prices: &Prices) -> bool {
        false
    }

    /// Says that the tour is about to be contracted, or has been expanded.
    fn set_coarse(&mut self, is_coarse: bool) {}

    /// Lets a customer stand for the string that it is in.
    fn absorb(&mut self, problem: &Problem<'_>, middle: u32, string: impl Iterator<Item = u32>) {}

    // One iteration, in this order.

    /// Decides from the tour whether iterations may break limits.
    fn choose_regime(&mut self, tour: &Tour<'_>) {}

    /// Perhaps makes a move of the model's own. Returns a second customer around which to ruin. A repair has no
    /// temperature.
    fn shake(
        &mut self,
        cutter: Cutter<'_, '_, impl ArcCosts>,
        seed: u32,
        temperature: Option<f32>,
    ) -> Option<u32> {
        None
    }

    /// Whether the ruin spreads over the `nearest`, rather than by distance alone.
    fn ruins_related(&self, random: &mut Random) -> bool {
        false
    }

    /// How many left-out customers the ruin may take up.
    fn most_called_back(&self) -> usize {
        0
    }

    /// Takes up a customer that was left out, if the model wants that or it `is_forced`.
    fn call_back(&mut self, customer: u32, is_forced: bool) -> bool {
        true
    }

    fn follow_ruin(&mut self, costs: impl ArcCosts, tour: &mut Tour<'_>, prices: &Prices, changes: &[Entry]) {
    }

    /// Perhaps an order of the model's own in which to put the customers back, lowest first.
    fn ranks<'r>(&'r self, random: &mut Random) -> Option<impl Fn(u32) -> u32 + use<'r, Self>> {
        None::<fn(u32) -> u32>
    }

    /// The customer has been put into the gap that the model last returned.
    fn follow_insertion(&mut self, costs: impl ArcCosts, tour: &mut Tour<'_>, customer: u32) {}

    /// The customer stays in no route. Returns whether it may.
    fn leave_out(&mut self, tour: &mut Tour<'_>, customer: u32) -> bool {
        false
    }

    /// The value by which the iteration is judged, given that of the tour.
    #[inline(always)]
    fn biased(&self, value: f64) -> f64 {
        value
    }

    fn forbids_excess(&self) -> bool {
        false
    }

    fn accept(&mut self, cutter: Cutter<'_, '_, impl ArcCosts>, prices: &Prices, record: &mut Record<'_>) {}

    /// The journal has undone the iteration.
    fn reject(&mut self, costs: impl ArcCosts, tour: &mut Tour<'_>) {}

    /// The model's own work since it was last asked.
    fn take_effort(&mut self) -> usize {
        0
    }
}
