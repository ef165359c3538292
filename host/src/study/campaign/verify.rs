//! The check that every descent's result passes. It shares no state with the search, and unlike
//! `gls_plan::check` it works in the search's own integers and takes under 1% of a descent's time.

use anyhow::{Result, ensure};
use gls_core::Problem;

#[derive(Default)]
pub(super) struct Verifier {
    visited: Vec<bool>,
}

impl Verifier {
    /// The cost of the routes, if they are feasible with a free fleet.
    pub fn cost<'r>(&mut self, problem: &Problem, routes: impl Iterator<Item = &'r [u32]>) -> Result<u64> {
        self.visited.clear();
        self.visited.resize(problem.customers() + 1, false);
        self.visited[0] = true;
        let (mut total, mut visits) = (0, 0);
        for route in routes {
            let (mut cost, mut load, mut previous) = (0, 0, 0);
            for &customer in route {
                let fresh = self.visited.get(customer as usize) == Some(&false);
                ensure!(fresh, "customer {customer} is unknown or visited twice");
                self.visited[customer as usize] = true;
                load += u64::from(problem.demands()[customer as usize]);
                cost += u64::from(problem.cost(previous, customer));
                previous = customer;
            }
            cost += u64::from(problem.cost(previous, 0));
            ensure!(load <= problem.capacity().into(), "the route that ends at {previous} is overloaded");
            if let Some(limit) = problem.length_limit() {
                let length = cost + u64::from(limit.service_time) * route.len() as u64;
                ensure!(length <= limit.limit, "the route that ends at {previous} is too long");
            }
            total += cost;
            visits += route.len();
        }
        ensure!(visits == problem.customers(), "a customer is not visited");
        Ok(total)
    }
}

#[cfg(test)]
mod tests {
    use gls_core::LengthLimit;

    use super::*;

    #[test]
    fn each_broken_rule_is_caught() {
        let matrix = [0, 1, 2, 3, 4, 0, 5, 6, 7, 8, 0, 9, 10, 11, 12, 0];
        let problem = Problem::from_matrix(&matrix, &[0, 1, 1, 1], 2).unwrap();
        let problem = problem.with_length_limit(Some(LengthLimit::new(16, 1)));
        let verify = |routes: &[&[u32]]| {
            Verifier::default().cost(&problem, routes.iter().copied()).map_err(|error| error.to_string())
        };
        assert_eq!(verify(&[&[1, 2], &[3]]), Ok(13 + 13));
        let broken: [(&[&[u32]], _); 6] = [
            (&[&[1, 2]], "not visited"),
            (&[&[1, 2], &[2]], "twice"),
            (&[&[1, 2], &[4]], "unknown"),
            (&[&[1, 2], &[0]], "unknown"),
            (&[&[1, 2, 3]], "overloaded"),
            (&[&[1, 3], &[2]], "too long"),
        ];
        for (routes, fault) in broken {
            assert!(verify(routes).unwrap_err().contains(fault), "{routes:?}");
        }
    }
}
