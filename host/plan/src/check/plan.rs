//! Routes, and what was found about them.

use gls_core::Reason;

use crate::Instance;
use crate::messages::{Violation, first_few};
use crate::problem::Loads;

/// Routes with their instance and what `check` found. All formats but JSON need them to be feasible.
#[derive(Clone, Copy, Debug)]
pub struct Plan<'a> {
    pub instance: &'a Instance,
    pub routes: &'a [Vec<u32>],
    pub verdict: &'a Verdict,
}

impl<'a> Plan<'a> {
    /// The routes that have stops, each with its index.
    pub fn driven(self) -> impl Iterator<Item = (usize, &'a [u32])> + Clone {
        self.routes.iter().map(Vec::as_slice).enumerate().filter(|(_, route)| !route.is_empty())
    }

    /// The depots at which the route with this index begins and ends, where it has them.
    pub fn depots_of(self, index: usize) -> [Option<usize>; 2] {
        let problem = self.instance.problem();
        let kind = problem.kind_of(index).map(|kind| &problem.vehicles[kind]);
        kind.map_or([Some(0); 2], |kind| [kind.start, kind.end])
    }

    /// The nodes of the route with this index, with its depots.
    pub fn with_depots(self, index: usize) -> impl Iterator<Item = usize> {
        let [start, end] = self.depots_of(index);
        start.into_iter().chain(self.routes[index].iter().map(|&customer| customer as usize)).chain(end)
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Verdict {
    /// In the file's units; infinite if a route takes a missing road or names an unknown customer.
    pub cost: f64,
    pub routes: Vec<RouteTotals>,
    /// Routes count from 1 in them, in the order given.
    pub violations: Vec<Violation>,
    /// The stops of a day that are in no route.
    pub unserved: Vec<Unserved>,
}

impl Verdict {
    /// The verdict on no routes at all.
    pub fn no_plan() -> Self {
        Self { cost: f64::INFINITY, violations: vec![Violation::NoPlan], ..Self::default() }
    }

    pub fn is_feasible(&self) -> bool {
        self.violations.is_empty()
    }

    /// The first few violations, on one line.
    pub fn summary(&self) -> String {
        first_few(&self.violations)
    }

    /// Whether all that is wrong, if anything, is that routes take missing roads.
    pub fn lacks_only_roads(&self) -> bool {
        self.violations.iter().all(|violation| matches!(violation, Violation::NoRoad { .. }))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Unserved {
    pub stop: u32,
    /// Only the solver knows it.
    pub reason: Option<Reason>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct RouteTotals {
    pub cost: f64,
    pub load: f64,
    /// On a day, for a route that can be driven.
    pub trip: Option<Trip>,
}

/// A vehicle's day.
#[derive(Clone, Debug, PartialEq)]
pub struct Trip {
    /// Its index in the fleet.
    pub kind: usize,
    pub distance: f64,
    pub travel_time: f64,
    /// The earliest departure that gives the shortest duration, and the return that follows from it.
    pub departure: f64,
    pub finish: f64,
    /// What is aboard when it leaves.
    pub load: Loads,
    pub calls: Vec<Call>,
    /// The distance to each stop, and then that to the end.
    pub legs: Vec<f64>,
}

/// A vehicle's time at one stop.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Call {
    pub stop: u32,
    pub arrival: f64,
    pub start: f64,
    pub departure: f64,
    /// What is aboard afterwards.
    pub load: Loads,
}
