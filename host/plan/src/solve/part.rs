//! Some or all of a problem's customers as a problem of their own, laid out for the processor's caches.

use std::sync::Arc;

use gls_core::{Metric, Point};

use super::model::{Found, Model, Route};
use crate::scale::{WholeCosts, WholeDay, WholePlain, WholeTravel};

/// Up to here a matrix stays in the caches, and beats square roots.
const MOST_CUSTOMERS_IN_A_MATRIX: usize = 2000;
/// Making the matrix pays once there is an iteration for every few entries.
const ENTRIES_PER_ITERATION: u64 = 10;
/// Its numbers, its data, and a few copies of its routes.
const BYTES_PER_CUSTOMER: usize = 250;

enum Data<'a> {
    /// All customers in their own order, with the whole problem's own matrix.
    Unchanged(Model<'a>),
    Plain(WholePlain),
    Day(WholeDay),
}

pub struct Part<'a> {
    /// The whole problem's number of each node.
    nodes: Vec<u32>,
    /// The same as pairs (number in the whole, number here), sorted.
    numbers: Vec<(u32, u32)>,
    data: Data<'a>,
}

fn tabulate(nodes: &[u32], entry: impl Fn(u32, u32) -> u32) -> Arc<Vec<u32>> {
    let mut matrix = Vec::with_capacity(nodes.len().pow(2));
    nodes.iter().for_each(|&from| matrix.extend(nodes.iter().map(|&to| entry(from, to))));
    matrix.into()
}

impl<'a> Part<'a> {
    /// The memory for a part with so many customers, its routes and its solver, at most.
    pub fn bytes_needed(whole: &Model<'_>, customers: usize) -> usize {
        let (all, is_day) = (whole.customers().len(), matches!(whole, Model::Day(..)));
        let has_matrix = match whole {
            Model::Plain(problem, _) => problem.points().is_none(),
            Model::Day(_, day) => {
                matches!(day.distances, WholeCosts::Matrix(_)) || matches!(day.travel, WholeTravel::Matrix(_))
            }
        };
        let copies_matrix =
            if has_matrix { is_day || customers < all } else { customers <= MOST_CUSTOMERS_IN_A_MATRIX };
        let matrices = usize::from(copies_matrix) * (1 + usize::from(is_day && has_matrix));
        (whole.bytes_needed() / all.max(1) + BYTES_PER_CUSTOMER) * customers
            + matrices * size_of::<u32>() * customers.pow(2)
    }

    /// `fleet` has the number of vehicles of each kind.
    pub fn new(whole: Model<'a>, mut customers: Vec<u32>, fleet: &[Option<u32>], iterations: u64) -> Self {
        let count = customers.len();
        let points = match whole {
            Model::Plain(problem, _) => problem.points(),
            Model::Day(_, WholeDay { distances: WholeCosts::Points(points, metric), .. }) => {
                Some((&points[..], *metric))
            }
            Model::Day(..) => None,
        };
        let is_day = matches!(whole, Model::Day(..));
        // A day's solver works out sixteen straight lines sooner than it looks them up.
        let is_plane = matches!(points, Some((_, Metric::Euclidean | Metric::Floor | Metric::Ceiling)));
        let matrix_pays = !(is_day && is_plane)
            && count <= MOST_CUSTOMERS_IN_A_MATRIX
            && count.pow(2) as u64 / ENTRIES_PER_ITERATION <= iterations;
        if let Some((points, _)) = points {
            order_by_place(&mut customers, points);
        }
        let nodes: Vec<u32> = (0..whole.customers().start).chain(customers).collect();
        let costs = || match points {
            Some((points, metric)) if !matrix_pays => {
                WholeCosts::Points(nodes.iter().map(|&node| points[node as usize]).collect(), metric)
            }
            _ => WholeCosts::Matrix(tabulate(&nodes, |from, to| whole.distance(from, to))),
        };
        let data = match whole {
            _ if points.is_none()
                && count == whole.customers().len()
                && nodes.is_sorted()
                && fleet == whole.fleet() =>
            {
                Data::Unchanged(whole)
            }
            Model::Plain(_, data) => {
                let demands = nodes.iter().map(|&node| data.demands[node as usize]).collect();
                Data::Plain(WholePlain { costs: costs(), demands, max_routes: fleet[0], ..*data })
            }
            Model::Day(day, data) => {
                let travel = match &data.travel {
                    WholeTravel::Matrix(times) => WholeTravel::Matrix(tabulate(&nodes, |from, to| {
                        times[from as usize * day.nodes() + to as usize]
                    })),
                    other => other.clone(),
                };
                let mut vehicles = data.vehicles.clone();
                vehicles.iter_mut().zip(fleet).for_each(|(vehicle, &count)| vehicle.count = count);
                let stops = nodes.iter().map(|&node| data.stops[node as usize]).collect();
                Data::Day(WholeDay { distances: costs(), travel, stops, vehicles, ..*data })
            }
        };
        let mut numbers: Vec<_> = nodes.iter().copied().zip(0..).collect();
        numbers.sort_unstable();
        Self { nodes, numbers, data }
    }

    pub fn model(&self) -> Model<'_> {
        match &self.data {
            Data::Unchanged(model) => *model,
            Data::Day(day) => Model::of_day(day),
            Data::Plain(plain) => Model::of_plain(plain),
        }
    }

    pub fn number_in_whole(&self, customer: u32) -> u32 {
        self.nodes[customer as usize]
    }

    pub fn to_whole(&self, mut found: Found) -> Found {
        let served = found.routes.iter_mut().flat_map(|route| &mut route.stops);
        served
            .chain(found.unserved.iter_mut().map(|(stop, _)| stop))
            .for_each(|stop| *stop = self.number_in_whole(*stop));
        found.routes.sort_unstable();
        found.unserved.sort_unstable_by_key(|&(stop, _)| stop);
        found
    }

    /// A customer that is not in this part gets a number that none has.
    pub fn to_part(&self, routes: &[Route]) -> Vec<Route> {
        let number = |customer: &u32| {
            self.numbers
                .binary_search_by_key(customer, |&(node, _)| node)
                .map_or(u32::MAX, |index| self.numbers[index].1)
        };
        routes
            .iter()
            .map(|route| Route { stops: route.stops.iter().map(number).collect(), kind: route.kind })
            .collect()
    }
}

/// Halves along the widest axis again and again, so that customers near in number are near in space.
fn order_by_place(customers: &mut [u32], points: &[Point]) {
    if customers.len() <= 4 {
        return customers.sort_unstable();
    }
    let along = |customer: u32, axis: usize| points[customer as usize].coordinates()[axis];
    let width = |axis| {
        let values = customers.iter().map(|&customer| along(customer, axis));
        values.clone().fold(f64::MIN, f64::max) - values.fold(f64::MAX, f64::min)
    };
    let (axis, _) =
        (0..3).map(|axis| (axis, width(axis))).max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default();
    let middle = customers.len() / 2;
    customers
        .select_nth_unstable_by(middle, |&a, &b| along(a, axis).total_cmp(&along(b, axis)).then(a.cmp(&b)));
    let (low, high) = customers.split_at_mut(middle);
    order_by_place(low, points);
    order_by_place(high, points);
}
