//! Scales real costs and demands to the core's integers. Wherever that is inexact it errs on the safe side:
//! routes that keep the scaled limits keep the real ones.

use std::f64::consts::PI;
use std::sync::Arc;

use gls_core::{LengthLimit, Metric, Point, Problem};

use super::formula::{EARTH_RADIUS, GEO_RADIUS, geo_radians};
use super::scale::Scale;
use super::{Costs, Description, Formula, Rounding};

/// The search's vector filter is sharpest on arcs below this cost.
pub(super) const PREFERRED_ARC_COST: f64 = (1 << 26) as f64;
/// Leaves room for a missing road to cost sixteen times the longest real one.
const ARC_COST_BESIDE_MISSING_ROADS: f64 = (1 << 28) as f64;
/// Leaves room for rounding up.
const LARGEST_ARC_COST: f64 = (Problem::MAX_ARC_COST - 2) as f64;
/// Up to this size, looking a cost up beats working it out by any formula but the Euclidean.
pub(super) const MOST_TABULATED_NODES: usize = 2001;

#[derive(Clone, Debug)]
pub enum WholeCosts {
    Points(Vec<Point>, Metric),
    Matrix(Arc<Vec<u32>>),
}

#[derive(Clone, Debug)]
pub struct FixedPoint {
    pub cost_scale: Scale,
    pub load_scale: Scale,
    costs: WholeCosts,
    demands: Vec<u32>,
    capacity: u32,
    length_limit: Option<LengthLimit>,
}

impl FixedPoint {
    pub fn new(description: &Description, warnings: &mut Vec<String>) -> Self {
        let (load_scale, demands, capacity) = loads(&description.demands, description.capacity, warnings);
        let longest = longest_road(description);
        let cost_scale = cost_scale(description, longest);
        if cost_scale < Scale::ONE {
            warnings.push(format!(
                "the costs are so large that the search compares them in steps of {}",
                cost_scale.to_real(1)
            ));
        }
        // Only a table can round every arc up, which keeps a length limit without giving any of it away.
        let exact = is_exact(description, cost_scale);
        let needs_care = description.max_length.is_some() && !exact;
        let (costs, margin) = match description.costs {
            Costs::Formula(formula)
                if description.nodes() > MOST_TABULATED_NODES
                    || (formula == Formula::Euclidean && !needs_care) =>
            {
                (points(description, formula, cost_scale, exact), arc_error(description, cost_scale, exact))
            }
            _ => (table(description, cost_scale, longest), 0),
        };
        // A route has one arc per customer and one more.
        let length_limit = description.max_length.map(|limit| {
            LengthLimit::new(
                (cost_scale.snap(limit).min(i64::MAX as f64 / 2.0) as u64).saturating_sub(margin.into()),
                (cost_scale.snap(description.service_time).ceil() as u32).saturating_add(margin),
            )
        });
        Self { cost_scale, load_scale, costs, demands, capacity, length_limit }
    }

    pub fn problem(&self) -> Result<Problem<'_>, gls_core::Error> {
        let problem = match &self.costs {
            WholeCosts::Points(points, metric) => {
                Problem::from_points(points, *metric, &self.demands, self.capacity)
            }
            WholeCosts::Matrix(matrix) => Problem::from_matrix(matrix, &self.demands, self.capacity),
        };
        Ok(problem?.with_length_limit(self.length_limit))
    }
}

fn loads(demands: &[f64], capacity: f64, warnings: &mut Vec<String>) -> (Scale, Vec<u32>, u32) {
    let bound = f64::from(Problem::MAX_CAPACITY);
    // A capacity above the total demand never binds, so only the total has to fit, rounded up per customer.
    let room = Scale::fitting(capacity, bound)
        .max(Scale::fitting(demands.iter().sum(), bound - demands.len() as f64));
    let scale = Scale::keeping(demands.iter().copied()).min(room);
    let rounded_up = || demands.iter().map(|&demand| scale.snap(demand).ceil());
    let mut whole_capacity = scale.snap(capacity).floor().max(1.0);
    if whole_capacity > bound {
        whole_capacity = rounded_up().sum::<f64>().max(1.0);
    } else if !demands.iter().all(|&demand| scale.keeps(demand)) {
        warnings.push(format!(
            "the demands have so many digits that the search rounds them up to multiples of {}, and may miss \
             a route that fits only just",
            scale.to_real(1)
        ));
    }
    // A demand that rounding lifts above the capacity still fits, in a vehicle of its own.
    (scale, rounded_up().map(|demand| demand.min(whole_capacity) as u32).collect(), whole_capacity as u32)
}

/// No road costs more, before rounding.
pub(super) fn longest_road(description: &Description) -> f64 {
    match &description.costs {
        Costs::Matrix(matrix) => matrix.longest(),
        Costs::Formula(formula @ (Formula::Geo | Formula::GreatCircle)) => {
            let places = &description.coordinates;
            let farthest =
                places.iter().map(|&place| formula.unrounded(places[0], place)).fold(0.0, f64::max);
            // The core bounds costs by a box around the points, whose diagonal may be 2√3 radii, and a
            // chord's arc is at most π/2 times as long.
            farthest * 3_f64.sqrt() * PI
        }
        Costs::Formula(formula) => {
            let corner = |pick: fn(f64, f64) -> f64| {
                [0, 1].map(|axis| {
                    description.coordinates.iter().map(|place| place[axis]).reduce(pick).unwrap_or(0.0)
                })
            };
            formula.unrounded(corner(f64::min), corner(f64::max))
        }
    }
}

fn cost_scale(description: &Description, longest: f64) -> Scale {
    // A service time must fit as an arc does, and its fractions count toward the limit.
    let service_time = description.max_length.map_or(0.0, |_| description.service_time);
    let rounded_up = if description.rounding == Rounding::Nearest { longest + 1.0 } else { longest };
    let largest = rounded_up.max(service_time);
    let preferred = Scale::fitting(largest, PREFERRED_ARC_COST);
    let (needed, wanted, bound) = match (&description.costs, description.rounding) {
        (Costs::Formula(_), Rounding::None) => (preferred, Scale::ONE, LARGEST_ARC_COST),
        (Costs::Formula(_), Rounding::Nearest) => (Scale::ONE, Scale::ONE, LARGEST_ARC_COST),
        (Costs::Formula(_), Rounding::Dimacs) => (Scale::TEN, Scale::TEN, LARGEST_ARC_COST),
        (Costs::Matrix(matrix), rounding) => {
            let needed = rounding.scale().unwrap_or_else(|| matrix.scale());
            let complete = matrix.iter().all(|cost| cost.is_finite());
            // One outlier such as 999999 must not cost the other entries their decimals.
            (needed, Scale::THOUSAND, if complete { LARGEST_ARC_COST } else { ARC_COST_BESIDE_MISSING_ROADS })
        }
    };
    let needed = needed.max(Scale::keeping([service_time]));
    needed.min(preferred).max(needed.min(wanted).max(Scale::ONE)).min(Scale::fitting(largest, bound))
}

fn table(description: &Description, scale: Scale, longest: f64) -> WholeCosts {
    if let Costs::Matrix(matrix) = &description.costs
        && let Some(shared) = matrix.shared_at(scale)
    {
        return WholeCosts::Matrix(shared);
    }
    let nodes = description.nodes();
    // Dearer than any solution without a missing road, if that fits.
    let no_road = (2.0 * nodes as f64 * (scale.times(longest + 1.0) + 1.0)) as u32;
    let round = if description.max_length.is_some() { f64::ceil } else { f64::round };
    let mut matrix = Vec::with_capacity(nodes * nodes);
    for from in 0..nodes {
        for to in 0..nodes {
            let whole = if to < from && matches!(description.costs, Costs::Formula(_)) {
                matrix[to * nodes + from]
            } else {
                let cost = description.cost(from, to);
                if cost.is_finite() { round(scale.snap(cost)) as u32 } else { no_road }
            };
            matrix.push(whole);
        }
    }
    WholeCosts::Matrix(matrix.into())
}

pub(super) fn points(description: &Description, formula: Formula, scale: Scale, exact: bool) -> WholeCosts {
    let metric = match formula {
        Formula::Euclidean if exact && description.rounding == Rounding::Dimacs => Metric::Floor,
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
    let origin = if exact { [0.0; 2] } else { description.coordinates[0] };
    let point = |&[x, y]: &[f64; 2]| match formula {
        Formula::Geo => Point::on_globe(geo_radians(x).to_degrees(), geo_radians(y).to_degrees()),
        Formula::GreatCircle => Point::on_globe(x, y),
        _ => Point::new(scale.times(x - origin[0]), scale.times(y - origin[1])),
    };
    WholeCosts::Points(description.coordinates.iter().map(point).collect(), metric)
}

/// Whether [`points`] at this scale give exactly the real costs.
pub(super) fn is_exact(description: &Description, scale: Scale) -> bool {
    let has_metric =
        description.rounding == Rounding::Nearest || description.costs == Costs::Formula(Formula::Euclidean);
    has_metric && description.rounding.scale() == Some(scale)
}

/// By how many units an arc between [`points`] may fall short of its real cost.
pub(super) fn arc_error(description: &Description, scale: Scale, exact: bool) -> u32 {
    match description.rounding {
        _ if exact => 0,
        Rounding::None | Rounding::Dimacs => 1,
        Rounding::Nearest => scale.factor().ceil() as u32 + 1,
    }
}
