//! The paper's measures of an instance and a good solution, and one of clustering.

use gls_core::{Problem, Sparsification};
use rayon::prelude::*;

/// Far enough out to smooth over chance, near enough to stay within a cluster.
const NEIGHBOR: usize = 10;

/// Each is `None` where it would divide by zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize)]
pub struct Measures {
    /// The share of the depot arcs that are no longer than the solution's longest.
    pub pi_depot: Option<f64>,
    pub pi_customer: Option<f64>,
    /// The solution's mean depot arc over the mean of all.
    pub ratio_depot: Option<f64>,
    pub ratio_customer: Option<f64>,
    /// The total demand over the capacity of the routes in use.
    pub utilization: Option<f64>,
    /// The coefficient of variation of the cost from a customer to its tenth nearest.
    pub clustering: Option<f64>,
}

impl Measures {
    /// Takes time quadratic in the customers, but linear memory. The routes must be feasible.
    pub fn new(problem: &Problem<'_>, routes: &[Vec<u32>]) -> Self {
        let customers = 1..problem.customers() as u32 + 1;
        let depot_arcs = |first, last| [problem.cost(0, first), problem.cost(last, 0)];
        let routes = || routes.iter().filter(|route| !route.is_empty());

        let used_depot = Used::of(routes().flat_map(|route| depot_arcs(route[0], route[route.len() - 1])));
        let mut all_depot = Arcs::default();
        for cost in customers.clone().flat_map(|customer| depot_arcs(customer, customer)) {
            all_depot.add(cost, &used_depot);
        }

        let links = routes().flat_map(|route| route.windows(2));
        let used = Used::of(links.map(|link| problem.cost(link[0], link[1])));
        let (rows, reaches): (Vec<Arcs>, Vec<Option<u32>>) =
            customers.into_par_iter().map(|from| survey(problem, from, &used)).unzip();
        let all = rows.into_iter().fold(Arcs::default(), Arcs::merged);

        let demand: f64 = problem.demands().iter().copied().map(f64::from).sum();
        Self {
            pi_depot: ratio(all_depot.covered as f64, all_depot.count as f64),
            pi_customer: ratio(all.covered as f64, all.count as f64),
            ratio_depot: used_depot
                .mean
                .and_then(|mean| ratio(mean * all_depot.count as f64, all_depot.total as f64)),
            ratio_customer: used.mean.and_then(|mean| ratio(mean * all.count as f64, all.total as f64)),
            utilization: ratio(demand, f64::from(problem.capacity()) * routes().count() as f64),
            clustering: variation(&reaches.into_iter().flatten().map(f64::from).collect::<Vec<_>>()),
        }
    }

    /// Each measure's mean over the instances that have it.
    pub fn mean(all: &[Self]) -> Self {
        let mean = |measure: fn(&Self) -> Option<f64>| {
            ratio(all.iter().filter_map(measure).sum(), all.iter().filter_map(measure).count() as f64)
        };
        Self {
            pi_depot: mean(|one| one.pi_depot),
            pi_customer: mean(|one| one.pi_customer),
            ratio_depot: mean(|one| one.ratio_depot),
            ratio_customer: mean(|one| one.ratio_customer),
            utilization: mean(|one| one.utilization),
            clustering: mean(|one| one.clustering),
        }
    }

    /// The strongest named strength that keeps the solution's customer arcs, or else the weakest; with all
    /// depot arcs if it would cut some that the solution uses.
    pub fn suggested_strength(&self) -> Sparsification {
        let (strength, largest_factor) = match self.pi_customer.unwrap_or(0.0) {
            ..=0.1 => (Sparsification::STRONG, 0.1),
            ..=0.2 => (Sparsification::MEDIUM, 0.2),
            _ => (Sparsification::WEAK, 0.3),
        };
        if self.pi_depot > Some(largest_factor) { strength.with_all_depot_arcs() } else { strength }
    }
}

/// The solution's arcs of one kind.
struct Used {
    longest: Option<u32>,
    mean: Option<f64>,
}

impl Used {
    fn of(costs: impl Iterator<Item = u32>) -> Self {
        let costs: Vec<u32> = costs.collect();
        let total = costs.iter().copied().map(f64::from).sum();
        Self { longest: costs.iter().copied().max(), mean: ratio(total, costs.len() as f64) }
    }
}

/// The instance's arcs of one kind.
#[derive(Clone, Copy, Default)]
struct Arcs {
    count: u64,
    total: u128,
    /// No longer than the solution's longest.
    covered: u64,
}

impl Arcs {
    fn add(&mut self, cost: u32, used: &Used) {
        self.count += 1;
        self.total += u128::from(cost);
        self.covered += u64::from(Some(cost) <= used.longest);
    }

    fn merged(self, other: Self) -> Self {
        Self {
            count: self.count + other.count,
            total: self.total + other.total,
            covered: self.covered + other.covered,
        }
    }
}

/// A customer's arcs to those that fit in a vehicle with it, and the cost to its tenth nearest of all.
fn survey(problem: &Problem<'_>, from: u32, used: &Used) -> (Arcs, Option<u32>) {
    let room = problem.capacity() - problem.demands()[from as usize];
    let mut arcs = Arcs::default();
    let mut nearest = [u32::MAX; NEIGHBOR];
    for (to, &demand) in (0..).zip(problem.demands()).skip(1).filter(|&(to, _)| to != from) {
        let cost = problem.cost(from, to);
        if demand <= room {
            arcs.add(cost, used);
        }
        if cost < nearest[NEIGHBOR - 1] {
            nearest[NEIGHBOR - 1] = cost;
            nearest.sort_unstable();
        }
    }
    (arcs, (problem.customers() > NEIGHBOR).then_some(nearest[NEIGHBOR - 1]))
}

/// The standard deviation over the mean.
fn variation(values: &[f64]) -> Option<f64> {
    let mean = ratio(values.iter().sum(), values.len() as f64)?;
    let variance = values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / values.len() as f64;
    ratio(variance.sqrt(), mean)
}

fn ratio(numerator: f64, denominator: f64) -> Option<f64> {
    (denominator > 0.0).then(|| numerator / denominator)
}

#[cfg(test)]
mod tests {
    use gls_core::{Metric, Point};

    use super::*;

    fn on_a_line(places: impl Iterator<Item = u32>, demands: &[u32], routes: &[Vec<u32>]) -> Measures {
        let points: Vec<Point> = places.map(|x| Point::new(x.into(), 0.0)).collect();
        Measures::new(&Problem::from_points(&points, Metric::Euclidean, demands, 10).unwrap(), routes)
    }

    #[test]
    fn a_small_case_worked_out() {
        // Customers 2 and 4 do not fit together, which leaves arcs of 1, 3, 7, 2 and 4 each way.
        let routes = [vec![1, 2], vec![], vec![3, 4]];
        let measures = on_a_line([0, 1, 2, 4, 8].into_iter(), &[0, 1, 6, 2, 6], &routes);
        let expected = Measures {
            pi_depot: Some(1.0),
            pi_customer: Some(0.8),
            ratio_depot: Some(1.0),
            ratio_customer: Some(2.5 * 5.0 / 17.0),
            utilization: Some(0.75),
            clustering: None,
        };
        assert_eq!(measures, expected);
        assert_eq!(measures.suggested_strength().to_string(), "weak+depot");
    }

    #[test]
    fn arcs_count_in_their_own_direction() {
        let matrix = [0, 1, 9, 9, 0, 2, 1, 6, 0];
        let measures = Measures::new(&Problem::from_matrix(&matrix, &[0, 1, 1], 2).unwrap(), &[vec![1, 2]]);
        assert_eq!([measures.pi_depot, measures.ratio_depot], [Some(0.5), Some(0.2)]);
        assert_eq!([measures.pi_customer, measures.ratio_customer], [Some(0.5), Some(0.5)]);
    }

    #[test]
    fn uneven_density_counts_as_clustering() {
        let clustering = |place: fn(u32) -> u32| {
            on_a_line((0..101).map(place), &[0; 101], &[(1..101).collect()]).clustering.unwrap()
        };
        assert!(clustering(|node| 100 * node) < 0.2);
        assert!(clustering(|node| if node < 50 { node } else { 100 * node }) > 0.9);
    }

    #[test]
    fn without_customers_nothing_is_defined_and_means_skip_it() {
        let nothing = on_a_line([0].into_iter(), &[0], &[]);
        assert_eq!(nothing, Measures::default());
        let some = Measures { pi_depot: Some(0.05), pi_customer: Some(0.15), ..nothing };
        assert_eq!(Measures::mean(&[nothing, some]), some);
        assert_eq!(some.suggested_strength().to_string(), "medium");
    }
}
