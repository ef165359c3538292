//! The solver's own copy of the problem, in which customers come and go.

use crate::memory::{Arena, Need, lent_slices};
use crate::problem::{Costs, cost_bound};
use crate::{Day, Error, Point, Problem, bits};

lent_slices! {
    struct Arrays(customers: usize) {
        points: [Point; customers + 1],
        demands: [u32; customers + 1],
        present: [u64; bits::words_for(customers + 1)],
    }
}

pub(crate) struct Instance<'a> {
    arrays: Arrays<'a>,
    /// The caller's problem, for its limits and its matrix. Its points and demands are no longer read.
    original: Problem<'a>,
    /// The numbers given out so far, the depot's and those of cancelled customers included.
    nodes: usize,
}

impl<'a> Instance<'a> {
    pub const fn need(customers: usize) -> Need {
        Arrays::need(customers)
    }

    pub fn new(arena: &mut Arena<'a>, customers: usize, problem: &Problem<'a>) -> Self {
        let (arrays, nodes) = (Arrays::take(arena, customers), problem.demands.len());
        arrays.demands[..nodes].copy_from_slice(problem.demands);
        if let Costs::Points(points, _) = problem.costs {
            arrays.points[..nodes].copy_from_slice(points);
        }
        arrays.present.fill(0);
        (1..nodes).for_each(|customer| bits::insert(arrays.present, customer));
        Self { arrays, original: *problem, nodes }
    }

    /// The distances of a day. A stop's demand is its first load, which only guides the search. Missing roads are for the
    /// day's own rules to judge.
    pub fn of_day(arena: &mut Arena<'a>, customers: usize, day: &Day<'a>, max_routes: Option<u32>) -> Self {
        let (arrays, nodes) = (Arrays::take(arena, customers), day.nodes());
        if let Costs::Points(points, _) = day.map.costs {
            arrays.points[..nodes].copy_from_slice(points);
        }
        arrays.present.fill(0);
        let capacity =
            day.vehicles.iter().map(|vehicle| vehicle.capacity[0].unwrap_or(u32::MAX)).max().unwrap_or(0);
        let mut instance =
            Self { arrays, original: Problem { capacity, max_routes, lacks_roads: false, ..day.map }, nodes };
        for (node, stop) in day.stops.iter().enumerate() {
            instance.set_order(node as u32, (node >= day.depots).then(|| stop.demand()));
        }
        instance
    }

    pub fn problem(&self) -> Problem<'_> {
        let costs = match self.original.costs {
            Costs::Points(_, ruler) => Costs::Points(&self.arrays.points[..self.nodes], ruler),
            matrix => matrix,
        };
        Problem { costs, demands: &self.arrays.demands[..self.nodes], ..self.original }
    }

    pub fn nodes(&self) -> usize {
        self.nodes
    }

    fn is_known(&self, customer: u32) -> bool {
        (1..self.nodes).contains(&(customer as usize))
    }

    #[inline]
    pub fn is_present(&self, customer: u32) -> bool {
        self.is_known(customer) && bits::contains(self.arrays.present, customer as usize)
    }

    pub fn check_cancelled(&self, customer: u32) -> Result<(), Error> {
        match (self.is_known(customer), self.is_present(customer)) {
            (false, _) => Err(Error::UnknownCustomer { customer }),
            (true, true) => Err(Error::RepeatedCustomer { customer }),
            (true, false) => Ok(()),
        }
    }

    pub fn present(&self) -> impl Iterator<Item = u32> {
        bits::members(self.arrays.present).map(|customer| customer as u32)
    }

    /// The demand of a customer that is present.
    pub fn demand(&self, customer: u32) -> Result<u32, Error> {
        let demand = self.is_present(customer).then(|| self.arrays.demands[customer as usize]);
        demand.ok_or(Error::UnknownCustomer { customer })
    }

    /// Adds these customers to the set `seen`. Fails if one is unknown or was there already.
    pub fn tick_off(&self, customers: &[u32], seen: &mut [u64]) -> Result<(), Error> {
        for &customer in customers {
            self.demand(customer)?;
            if bits::contains(seen, customer as usize) {
                return Err(Error::RepeatedCustomer { customer });
            }
            bits::insert(seen, customer as usize);
        }
        Ok(())
    }

    pub fn set_order(&mut self, customer: u32, demand: Option<u32>) {
        bits::assign(self.arrays.present, customer as usize, demand.is_some());
        self.arrays.demands[customer as usize] = demand.unwrap_or(0);
    }

    /// Gives the lowest free number to an absent customer at this point. `release` takes that back.
    pub fn reserve(&mut self, point: Point, first_customer: u32) -> Result<Reservation, Error> {
        let Costs::Points(_, ruler) = self.original.costs else { return Err(Error::NoCoordinates) };
        let limit = self.arrays.points.len() - 1;
        let free = (first_customer..=limit as u32).find(|&customer| !self.is_present(customer));
        let customer = free.ok_or(Error::TooManyCustomers { customers: limit + 1, limit })?;
        let point = core::mem::replace(&mut self.arrays.points[customer as usize], point);
        let reservation = Reservation { customer, point, nodes: self.nodes };
        self.nodes = self.nodes.max(customer as usize + 1);
        self.set_order(customer, None);
        match cost_bound(&self.arrays.points[..self.nodes], &ruler) {
            Ok(bound) => self.original.cost_bound = self.original.cost_bound.max(bound),
            Err(error) => {
                self.release(reservation);
                return Err(error);
            }
        }
        Ok(reservation)
    }

    pub fn release(&mut self, Reservation { customer, point, nodes }: Reservation) {
        (self.arrays.points[customer as usize], self.nodes) = (point, nodes);
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Reservation {
    pub customer: u32,
    point: Point,
    nodes: usize,
}
