//! Distances and travel times as the core takes them: points with a metric, or a table.

use std::f64::consts::PI;
use std::sync::Arc;

use gls_core::{Metric, Point};

use super::Scale;
use crate::memory;
use crate::messages::Result;
use crate::problem::{Costs, EARTH_RADIUS, Formula, GEO_RADIUS, Matrix, Problem, Rounding, geo_radians};

/// The search's vector filter is sharpest on arcs below this cost.
pub(super) const PREFERRED_ARC_COST: f64 = (1 << 26) as f64;
/// Up to this size, looking a cost up beats working it out by any formula but the Euclidean.
pub(super) const MOST_TABULATED_NODES: usize = 2001;

#[derive(Clone, Debug)]
pub enum WholeCosts {
    Points(Vec<Point>, Metric),
    Matrix(Arc<Vec<u32>>),
}

/// No road costs more, before rounding.
pub fn longest_road(problem: &Problem) -> f64 {
    match problem.costs() {
        Costs::Matrix(matrix) => matrix.longest(),
        Costs::Formula(formula @ (Formula::Geo | Formula::GreatCircle)) => {
            let depot = problem.places.coordinates[problem.place(0)];
            let farthest =
                problem.positions().map(|place| formula.unrounded(depot, place)).fold(0.0, f64::max);
            // The core bounds costs by a box around the points, whose diagonal may be 2√3 radii, and a
            // chord's arc is at most π/2 times as long.
            farthest * 3_f64.sqrt() * PI
        }
        Costs::Formula(formula) => {
            let corner = |pick: fn(f64, f64) -> f64| {
                [0, 1].map(|axis| {
                    problem.places.coordinates.iter().map(|place| place[axis]).reduce(pick).unwrap_or(0.0)
                })
            };
            formula.unrounded(corner(f64::min), corner(f64::max))
        }
    }
}

pub(super) fn points(problem: &Problem, formula: Formula, scale: Scale, exact: bool) -> WholeCosts {
    let metric = match formula {
        Formula::Euclidean if exact && problem.rounding == Rounding::Dimacs => Metric::Floor,
        Formula::Euclidean => Metric::Euclidean,
        Formula::Ceiling => Metric::Ceiling,
        Formula::Att => Metric::Att,
        Formula::Manhattan => Metric::Manhattan,
        Formula::Maximum => Metric::Maximum,
        Formula::Geo if exact => Metric::Geo,
        Formula::Geo => Metric::GreatCircle { radius: scale.times(GEO_RADIUS) },
        Formula::GreatCircle => Metric::GreatCircle { radius: scale.times(EARTH_RADIUS) },
    };
    // Measured from the depot, far-off coordinates keep their digits when scaled.
    let origin = if exact { [0.0; 2] } else { problem.places.coordinates[problem.place(0)] };
    let point = |[x, y]: [f64; 2]| match formula {
        Formula::Geo => Point::on_globe(geo_radians(x).to_degrees(), geo_radians(y).to_degrees()),
        Formula::GreatCircle => Point::on_globe(x, y),
        _ => Point::new(scale.times(x - origin[0]), scale.times(y - origin[1])),
    };
    WholeCosts::Points(problem.positions().map(point).collect(), metric)
}

/// Whether [`points`] at this scale give exactly the real costs.
pub(super) fn is_exact(problem: &Problem, scale: Scale) -> bool {
    let has_metric =
        problem.rounding == Rounding::Nearest || *problem.costs() == Costs::Formula(Formula::Euclidean);
    has_metric && Scale::of_rounding(problem.rounding) == Some(scale)
}

/// By how many units an arc between [`points`] may fall short of its real cost.
pub(super) fn arc_error(problem: &Problem, scale: Scale, exact: bool) -> u32 {
    match problem.rounding {
        _ if exact => 0,
        Rounding::None | Rounding::Dimacs => 1,
        Rounding::Nearest => scale.factor().ceil() as u32 + 1,
    }
}

/// The matrix's own entries, if they serve the search as they are. That takes one node at each place, in order.
pub(super) fn shared(problem: &Problem, matrix: &Matrix, scale: Scale) -> Option<Arc<Vec<u32>>> {
    let (Matrix::Whole(entries), Scale::ONE) = (matrix, scale) else { return None };
    problem.stops().map(|stop| stop.task.place).eq(0..problem.places.count).then(|| Arc::clone(entries))
}

/// An entry from each node to each, which `between` gives for their places.
pub(super) fn table(
    problem: &Problem,
    is_symmetric: bool,
    between: impl Fn(usize, usize) -> u32,
) -> Result<Arc<Vec<u32>>> {
    let (nodes, places) = (problem.nodes(), Vec::from_iter(problem.stops().map(|stop| stop.task.place)));
    memory::ensure_free(size_of::<u32>() * nodes * nodes, "preparing the problem")?;
    let mut table = vec![0; nodes * nodes];
    for (from, &start) in places.iter().enumerate() {
        for (to, &end) in places.iter().enumerate().filter(|&(to, _)| to != from) {
            table[from * nodes + to] =
                if is_symmetric && to < from { table[to * nodes + from] } else { between(start, end) };
        }
    }
    Ok(table.into())
}
