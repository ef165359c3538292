//! Scales the paper's problem.

use std::sync::Arc;

use gls_core::LengthLimit;

use super::distances::{self, MOST_TABULATED_NODES, PREFERRED_ARC_COST, arc_error, is_exact, points};
use super::{Scale, WholeCosts, longest_road};
use crate::memory;
use crate::messages::{ProblemError, Result, Warning, ensure, refuse};
use crate::problem::{Costs, Formula, Problem, Rounding};

/// Leaves room for a missing road to cost sixteen times the longest real one.
const ARC_COST_BESIDE_MISSING_ROADS: f64 = (1 << 28) as f64;
/// Leaves room for rounding up.
const LARGEST_ARC_COST: f64 = (gls_core::Problem::MAX_ARC_COST - 2) as f64;

#[derive(Clone, Debug)]
pub struct WholePlain {
    pub cost_scale: Scale,
    pub load_scale: Scale,
    pub costs: WholeCosts,
    pub demands: Vec<u32>,
    pub capacity: u32,
    pub length_limit: Option<LengthLimit>,
    pub max_routes: Option<u32>,
}

impl WholePlain {
    pub fn new(problem: &Problem, warnings: &mut Vec<Warning>) -> Result<Self> {
        let capacity = problem.capacity();
        ensure!(capacity > 0.0, ProblemError::Capacity { capacity });
        memory::ensure_free(64 * problem.nodes(), "preparing the problem")?;
        let demands = Vec::from_iter(problem.demands());
        if let Some((node, &demand)) = demands.iter().enumerate().find(|&(_, &demand)| demand > capacity) {
            refuse!(ProblemError::AboveCapacity { stop: problem.mention(node), demand, capacity });
        }
        let (load_scale, demands, capacity) = loads(&demands, capacity, warnings);
        let longest = longest_road(problem);
        let cost_scale = cost_scale(problem, longest);
        if cost_scale < Scale::ONE {
            warnings.push(Warning::CoarseCosts { step: cost_scale.to_real(1) });
        }
        // Only a table can round every arc up, which keeps a length limit without giving any of it away.
        let exact = is_exact(problem, cost_scale);
        let needs_care = problem.max_length().is_some() && !exact;
        let (costs, margin) = match *problem.costs() {
            Costs::Formula(formula)
                if problem.nodes() > MOST_TABULATED_NODES
                    || (formula == Formula::Euclidean && !needs_care) =>
            {
                (points(problem, formula, cost_scale, exact), arc_error(problem, cost_scale, exact))
            }
            _ => (WholeCosts::Matrix(table(problem, cost_scale, longest)?), 0),
        };
        // A route has one arc per customer and one more.
        let length_limit = problem.max_length().map(|limit| {
            LengthLimit::new(
                (cost_scale.snap(limit).min(i64::MAX as f64 / 2.0) as u64).saturating_sub(margin.into()),
                (cost_scale.snap(problem.service_time()).ceil() as u32).saturating_add(margin),
            )
        });
        let max_routes = problem.vehicles[0].count;
        let whole = Self { cost_scale, load_scale, costs, demands, capacity, length_limit, max_routes };
        whole.problem()?;
        Ok(whole)
    }

    /// The problem for the search. Building it reads all the data, so keep it.
    pub fn problem(&self) -> Result<gls_core::Problem<'_>, gls_core::Error> {
        let Self { demands, capacity, .. } = self;
        let problem = match &self.costs {
            WholeCosts::Points(at, metric) => gls_core::Problem::from_points(at, *metric, demands, *capacity),
            WholeCosts::Matrix(matrix) => gls_core::Problem::from_matrix(matrix, demands, *capacity),
        };
        Ok(problem?.with_length_limit(self.length_limit).with_max_routes(self.max_routes))
    }
}

fn loads(demands: &[f64], capacity: f64, warnings: &mut Vec<Warning>) -> (Scale, Vec<u32>, u32) {
    let bound = f64::from(gls_core::Problem::MAX_CAPACITY);
    // A capacity above the total demand never binds, so only the total has to fit, rounded up per customer.
    let room = Scale::fitting(capacity, bound)
        .max(Scale::fitting(demands.iter().sum(), bound - demands.len() as f64));
    let scale = Scale::keeping(demands.iter().copied()).min(room);
    let rounded_up = || demands.iter().map(|&demand| scale.snap(demand).ceil());
    let mut whole_capacity = scale.snap(capacity).floor().max(1.0);
    if whole_capacity > bound {
        whole_capacity = rounded_up().sum::<f64>().max(1.0);
    } else if !demands.iter().all(|&demand| scale.keeps(demand)) {
        warnings.push(Warning::CoarseLoads { step: scale.to_real(1) });
    }
    // A demand that rounding lifts above the capacity still fits, in a vehicle of its own.
    (scale, rounded_up().map(|demand| demand.min(whole_capacity) as u32).collect(), whole_capacity as u32)
}

fn cost_scale(problem: &Problem, longest: f64) -> Scale {
    // A service time must fit as an arc does, and its fractions count toward the limit.
    let service_time = problem.max_length().map_or(0.0, |_| problem.service_time());
    let rounded_up = if problem.rounding == Rounding::Nearest { longest + 1.0 } else { longest };
    let largest = rounded_up.max(service_time);
    let preferred = Scale::fitting(largest, PREFERRED_ARC_COST);
    let (needed, wanted, bound) = match (problem.costs(), problem.rounding) {
        (Costs::Formula(_), Rounding::None) => (preferred, Scale::ONE, LARGEST_ARC_COST),
        (Costs::Formula(_), Rounding::Nearest) => (Scale::ONE, Scale::ONE, LARGEST_ARC_COST),
        (Costs::Formula(_), Rounding::Dimacs) => (Scale::TEN, Scale::TEN, LARGEST_ARC_COST),
        (Costs::Matrix(matrix), rounding) => {
            let needed = Scale::of_rounding(rounding).unwrap_or_else(|| Scale::of_matrix(matrix));
            let complete = matrix.iter().all(|cost| cost.is_finite());
            // One outlier such as 999999 must not cost the other entries their decimals.
            (needed, Scale::THOUSAND, if complete { LARGEST_ARC_COST } else { ARC_COST_BESIDE_MISSING_ROADS })
        }
    };
    let needed = needed.max(Scale::keeping([service_time]));
    needed.min(preferred).max(needed.min(wanted).max(Scale::ONE)).min(Scale::fitting(largest, bound))
}

fn table(problem: &Problem, scale: Scale, longest: f64) -> Result<Arc<Vec<u32>>> {
    if let Costs::Matrix(matrix) = problem.costs()
        && let Some(shared) = distances::shared(problem, matrix, scale)
    {
        return Ok(shared);
    }
    let nodes = problem.nodes();
    // Dearer than any solution without a missing road, if that fits.
    let no_road = (2.0 * nodes as f64 * (scale.times(longest + 1.0) + 1.0)) as u32;
    let round = if problem.max_length().is_some() { f64::ceil } else { f64::round };
    distances::table(problem, matches!(problem.costs(), Costs::Formula(_)), |from, to| {
        let cost = problem.road(problem.rounding, from, to);
        if cost.is_finite() { round(scale.snap(cost)) as u32 } else { no_road }
    })
}
