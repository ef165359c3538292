//! What a route may do and what it costs.
//!
//! The search only cuts customers out of linked routes and puts them back. It asks a [`RouteModel`] where that is
//! cheapest, and is compiled once for each model.

mod instance;
mod penalty;
mod plain;

pub(crate) use instance::Instance;
pub(crate) use penalty::{Penalty, Prices};
pub(crate) use plain::Plain;

use super::tour::{ArcCosts, Gap, Tour};
use crate::Problem;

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

pub(crate) trait RouteModel {
    /// The cheapest gap in the vicinity, or in a new route. This is the solver's inner loop.
    fn cheapest_nearby(&self, insertion: Insertion<'_, impl ArcCosts>, vicinity: Vicinity<'_>)
    -> Option<Gap>;

    /// The cheapest gap before or after one of these stops, or in a new route.
    fn cheapest_beside(
        &self,
        insertion: Insertion<'_, impl ArcCosts>,
        stops: impl Iterator<Item = u32>,
    ) -> Option<Gap>;

    /// Whether a route costs the same and keeps the same limits when it is driven backwards.
    fn is_reversible(&self, problem: &Problem<'_>) -> bool;

    /// What it saves to drive on from one route's end to another's, if that breaks no limit and saves anything.
    fn saving(&self, problem: &Problem<'_>, tour: &Tour<'_>, from: u32, to: u32) -> Option<u64>;
}
