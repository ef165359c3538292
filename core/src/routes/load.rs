//! Checking a caller's routes and taking them in.

use super::{EMPTY_ROUTE, FIRST_FREE, MARGIN, Route, Routes};
use crate::problem::DEPOT;
use crate::{Error, Problem, bits};

/// Checks that the routes are a feasible solution. `seen` is scratch with a bit for each node, and
/// `expected` says which customers must be visited.
pub(crate) fn validate(
    problem: &Problem<'_>,
    routes: impl Iterator<Item: AsRef<[u32]>>,
    seen: &mut [u64],
    expected: impl Fn(u32) -> bool,
) -> Result<(), Error> {
    seen.fill(0);
    let customers = 1..=problem.customers() as u32;
    let mut in_use = 0;
    for (route, stops) in (1..=u32::MAX).zip(routes) {
        let stops = stops.as_ref();
        let (mut load, mut cost, mut previous) = (0, 0, DEPOT);
        for &customer in stops {
            if !customers.contains(&customer) || !expected(customer) {
                return Err(Error::UnknownCustomer { customer });
            }
            if bits::contains(seen, customer as usize) {
                return Err(Error::RepeatedCustomer { customer });
            }
            bits::insert(seen, customer as usize);
            load += u64::from(problem.demands[customer as usize]);
            if problem.length_limit.is_some() {
                cost += i64::from(problem.cost(previous, customer));
            }
            previous = customer;
        }
        if load > u64::from(problem.capacity) {
            return Err(Error::RouteOverloaded { route, load, capacity: problem.capacity });
        }
        if let Some(limit) = problem.length_limit {
            let length = limit.length(cost + i64::from(problem.cost(previous, DEPOT)), stops.len());
            if length > limit.limit {
                return Err(Error::RouteTooLong { route, length, limit: limit.limit });
            }
        }
        in_use += u32::from(!stops.is_empty());
    }
    if let Some(customer) = customers.into_iter().find(|&c| expected(c) && !bits::contains(seen, c as usize))
    {
        return Err(Error::MissingCustomer { customer });
    }
    match problem.max_routes {
        Some(limit) if in_use > limit => Err(Error::TooManyRoutes { routes: in_use, limit }),
        _ => Ok(()),
    }
}

impl Routes<'_> {
    /// Drops all routes.
    pub fn clear(&mut self) {
        let arrays = &mut self.arrays;
        for array in [&mut *arrays.node, arrays.load, arrays.link] {
            array.fill(0);
        }
        arrays.route[EMPTY_ROUTE as usize] =
            Route { cost: 0, start: MARGIN as u32, customers: 0, load: 0, changed: 1 };
        arrays.firsts.fill(0);
        arrays.lasts.fill(0);
        (self.top, self.slots, self.vacant, self.in_use, self.cost, self.version) =
            (FIRST_FREE, 1, EMPTY_ROUTE, 0, 0, 1);
    }

    /// Adds a feasible route of customers that are in no other.
    pub fn push(&mut self, problem: &Problem<'_>, customers: impl IntoIterator<Item = u32>) {
        let mut customers = customers.into_iter().peekable();
        self.max_routes = problem.max_routes.unwrap_or(u32::MAX);
        if customers.peek().is_some() {
            let mut writer = self.begin_route(EMPTY_ROUTE);
            for customer in customers {
                self.append(problem, &mut writer, customer, None);
            }
            self.end_route(problem, writer);
        }
    }
}
