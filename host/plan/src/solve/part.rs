//! Some or all of a problem's customers as a problem of their own, laid out for the processor's caches.

use gls_core::{Footprint, Metric, Point, Problem, Solver};

use super::job::Routes;

/// Up to here a matrix stays in the caches, and beats square roots.
const MOST_CUSTOMERS_IN_A_MATRIX: usize = 2000;
/// Making the matrix pays once there is an iteration for every few entries.
const ENTRIES_PER_ITERATION: u64 = 10;

enum Costs<'a> {
    Points(Vec<Point>, Metric),
    Matrix(Vec<u32>),
    /// The whole problem's own matrix.
    Unchanged(Problem<'a>),
}

pub struct Part<'a> {
    whole: Problem<'a>,
    /// The whole problem's number of each node.
    nodes: Vec<u32>,
    /// The same as pairs (number in the whole, number here), sorted.
    numbers: Vec<(u32, u32)>,
    costs: Costs<'a>,
    demands: Vec<u32>,
    max_routes: Option<u32>,
}

impl<'a> Part<'a> {
    pub fn new(
        whole: Problem<'a>,
        mut customers: Vec<u32>,
        max_routes: Option<u32>,
        iterations: u64,
    ) -> Self {
        let count = customers.len();
        if let Some((points, _)) = whole.points() {
            order_by_place(&mut customers, points);
        }
        let nodes: Vec<u32> = [0].into_iter().chain(customers).collect();
        let matrix_pays =
            count <= MOST_CUSTOMERS_IN_A_MATRIX && count.pow(2) as u64 / ENTRIES_PER_ITERATION <= iterations;
        let costs = match whole.points() {
            Some((points, metric)) if !matrix_pays => {
                Costs::Points(nodes.iter().map(|&node| points[node as usize]).collect(), metric)
            }
            None if count == whole.customers() && nodes.is_sorted() => Costs::Unchanged(whole),
            _ => {
                let mut matrix = Vec::with_capacity(nodes.len().pow(2));
                nodes.iter().for_each(|&from| matrix.extend(nodes.iter().map(|&to| whole.cost(from, to))));
                Costs::Matrix(matrix)
            }
        };
        let mut numbers: Vec<_> = nodes.iter().copied().zip(0..).collect();
        numbers.sort_unstable();
        let demands = nodes.iter().map(|&node| whole.demands()[node as usize]).collect();
        Self { whole, nodes, numbers, costs, demands, max_routes }
    }

    pub fn problem(&self) -> Problem<'_> {
        let capacity = self.whole.capacity();
        let problem = match &self.costs {
            Costs::Points(points, metric) => Problem::from_points(points, *metric, &self.demands, capacity),
            Costs::Matrix(matrix) => Problem::from_matrix(matrix, &self.demands, capacity),
            Costs::Unchanged(problem) => Ok(*problem),
        };
        let problem = problem.expect("a part of a valid problem is valid");
        problem.with_max_routes(self.max_routes).with_length_limit(self.whole.length_limit())
    }

    pub fn memory(&self) -> Vec<u8> {
        vec![0; Solver::bytes_needed(self.nodes.len() - 1, Footprint::Full)]
    }

    pub fn number_in_whole(&self, customer: u32) -> u32 {
        self.nodes[customer as usize]
    }

    pub fn to_whole(&self, routes: &Routes) -> Routes {
        routes
            .iter()
            .map(|route| route.iter().map(|&customer| self.number_in_whole(customer)).collect())
            .collect()
    }

    /// The routes must visit customers of this part only.
    pub fn to_part(&self, routes: &[Vec<u32>]) -> Routes {
        let number =
            |&customer: &u32| self.numbers[self.numbers.partition_point(|&(node, _)| node < customer)].1;
        routes.iter().map(|route| route.iter().map(number).collect()).collect()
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
