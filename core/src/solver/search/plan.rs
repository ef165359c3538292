//! A stored solution: one word for each node.

use bytemuck::{Pod, Zeroable};

use crate::Problem;
use crate::problem::DEPOT;

const VEHICLE_SHIFT: u32 = 20;
const NEXT: u32 = (1 << VEHICLE_SHIFT) - 1;
const SERVED: u32 = 1 << 30;
const FIRST: u32 = 1 << 31;

/// A customer's place in a plan: the node that follows it, and for the first of a route also the kind of vehicle.
#[derive(Clone, Copy, PartialEq, Pod, Zeroable)]
#[repr(transparent)]
pub(crate) struct Word(u32);

impl Word {
    pub const LEFT_OUT: Self = Self(0);

    /// `vehicle` is given for the first customer of a route alone.
    #[inline]
    pub fn new(next: u32, vehicle: Option<u32>) -> Self {
        Self(next | SERVED | vehicle.map_or(0, |vehicle| FIRST | vehicle << VEHICLE_SHIFT))
    }

    #[inline]
    pub fn next(self) -> u32 {
        self.0 & NEXT
    }

    #[inline]
    pub fn is_served(self) -> bool {
        self.0 & SERVED != 0
    }

    /// The kind of vehicle, if a route begins here.
    #[inline]
    pub fn vehicle(self) -> Option<u32> {
        (self.0 & FIRST != 0).then_some((self.0 & !(FIRST | SERVED)) >> VEHICLE_SHIFT)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Plan<'p>(pub &'p [Word]);

impl<'p> Plan<'p> {
    #[inline]
    pub fn next(self, customer: u32) -> u32 {
        self.0[customer as usize].next()
    }

    pub fn serves(self, customer: u32) -> bool {
        self.0[customer as usize].is_served()
    }

    /// The kind of vehicle of the route that begins here.
    pub fn vehicle(self, first: u32) -> u32 {
        self.0[first as usize].vehicle().unwrap_or(0)
    }

    pub fn is_first(self, customer: u32) -> bool {
        self.0[customer as usize].vehicle().is_some()
    }

    pub fn firsts(self) -> impl Iterator<Item = u32> + Clone + 'p {
        (0..).zip(self.0).filter(|(_, word)| word.vehicle().is_some()).map(|(customer, _)| customer)
    }

    /// The customers from this one to the end of its route.
    pub fn route(self, first: u32) -> impl Iterator<Item = u32> + Clone + 'p {
        core::iter::successors(Some(first), move |&customer| {
            Some(self.next(customer)).filter(|&next| next != DEPOT)
        })
    }

    /// Each route's kind of vehicle and its customers, by ascending first customer.
    pub fn routes(self) -> impl Iterator<Item = (u32, impl Iterator<Item = u32> + Clone)> + Clone + 'p {
        self.firsts().map(move |first| (self.vehicle(first), self.route(first)))
    }

    /// The first customer of the route that serves this one. It takes a pass over the plan.
    pub fn first_of(self, customer: u32) -> Option<u32> {
        self.firsts().find(|&first| self.route(first).any(|stop| stop == customer))
    }

    /// The arcs of a route, from the depot and back.
    pub fn arcs(self, first: u32) -> impl Iterator<Item = (u32, u32)> + 'p {
        [(DEPOT, first)].into_iter().chain(self.route(first).map(move |stop| (stop, self.next(stop))))
    }

    pub fn route_cost(self, problem: &Problem<'_>, first: u32) -> i64 {
        self.arcs(first).map(|(from, to)| i64::from(problem.cost(from, to))).sum()
    }

    /// How many links between customers this has that the other lacks, in either direction.
    pub fn distance(self, other: Self) -> usize {
        let lacks = |from, to| to != DEPOT && other.next(from) != to && other.next(to) != from;
        (1..other.0.len() as u32).filter(|&customer| lacks(customer, self.next(customer))).count()
    }
}

/// A plan that is being written or edited.
pub(crate) struct Draft<'d>(pub &'d mut [Word]);

impl Draft<'_> {
    pub fn plan(&self) -> Plan<'_> {
        Plan(self.0)
    }

    /// Overwrites the plan with the words of so many nodes.
    pub fn fill(&mut self, nodes: usize, word_of: impl Fn(u32) -> Word) {
        self.0.fill(Word::LEFT_OUT);
        (1..).zip(self.0.iter_mut().take(nodes).skip(1)).for_each(|(node, word)| *word = word_of(node));
    }

    /// Overwrites the plan with these routes, each with its kind of vehicle.
    pub fn store(&mut self, routes: impl Iterator<Item = (u32, impl AsRef<[u32]>)>) {
        self.0.fill(Word::LEFT_OUT);
        routes.for_each(|(vehicle, route)| self.write(vehicle, route.as_ref()));
    }

    /// Writes the words of one route's customers.
    #[inline]
    pub fn write(&mut self, vehicle: u32, route: &[u32]) {
        let mut vehicle = Some(vehicle);
        for (index, &customer) in route.iter().enumerate() {
            self.0[customer as usize] = Word::new(*route.get(index + 1).unwrap_or(&DEPOT), vehicle.take());
        }
    }

    pub fn set_next(&mut self, customer: u32, next: u32) {
        self.0[customer as usize] = Word::new(next, self.0[customer as usize].vehicle());
    }

    /// Makes a customer the first of its route, or with `None` no longer the first.
    pub fn set_vehicle(&mut self, customer: u32, vehicle: Option<u32>) {
        self.0[customer as usize] = Word::new(self.0[customer as usize].next(), vehicle);
    }

    /// Takes a customer out of its route, if it is in one. It takes a pass over the plan.
    pub fn remove(&mut self, customer: u32) {
        let word = core::mem::replace(&mut self.0[customer as usize], Word::LEFT_OUT);
        if let Some(previous) = self.0.iter().position(|other| other.next() == customer) {
            self.set_next(previous as u32, word.next());
        } else if word.next() != DEPOT {
            self.set_vehicle(word.next(), word.vehicle());
        }
    }
}
