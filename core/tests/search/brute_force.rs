//! The search as its definition reads: each move is carried out on a copy and priced from scratch.

use gls_core::{Operator, Problem, Rule, Scheme, Variant};
use rand_core::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro128PlusPlus;

use crate::cases::{Routes, feasible_cost};

/// The strength, as the test chose it before writing it into the variant.
#[derive(Clone, Debug)]
pub struct Strength {
    /// Ascending. Ignored with `nearest`.
    pub thousandths: Vec<usize>,
    /// One for each of those, if the depot arcs have their own.
    pub depot_thousandths: Option<Vec<usize>>,
    pub nearest: Option<usize>,
    pub all_depot_arcs: bool,
}

#[derive(Clone, Copy)]
enum Shape {
    Reverse,
    Tails,
    Trade(usize, usize, bool),
}

fn shapes(operator: Operator) -> Vec<Shape> {
    let pairs = (1..=3).flat_map(|a| (1..=3).map(move |b| (a, b))).skip(1);
    match operator.name() {
        "2" => vec![Shape::Reverse],
        "2*" => vec![Shape::Tails],
        "rel" => vec![Shape::Trade(0, 1, false)],
        "ex" => vec![Shape::Trade(1, 1, false)],
        "strel" => (1..=3).map(|b| Shape::Trade(0, b, false)).collect(),
        name => pairs.map(|(a, b)| Shape::Trade(a, b, name == "stexi")).collect(),
    }
}

fn find(routes: &Routes, customer: u32) -> (usize, usize) {
    let within =
        |(index, route): (usize, &Vec<u32>)| Some((index, route.iter().position(|&c| c == customer)?));
    routes.iter().enumerate().find_map(within).unwrap()
}

/// The routes after the move that puts `j` behind the first `kept` customers of route `r`.
fn carry_out(routes: &Routes, (r, kept): (usize, usize), j: u32, shape: Shape) -> Option<Routes> {
    let (s, at) = find(routes, j);
    let mut result = routes.clone();
    match shape {
        Shape::Reverse if r == s && kept <= at => result[r][kept..=at].reverse(),
        Shape::Tails if r != s => {
            result[r] = [&routes[r][..kept], &routes[s][at..]].concat();
            result[s] = [&routes[s][..at], &routes[r][kept..]].concat();
        }
        Shape::Trade(a, b, inverted) => {
            let from = if inverted { (at + 1).checked_sub(b)? } else { at };
            let (mut string_a, mut string_b) =
                (routes[r].get(kept..kept + a)?.to_vec(), routes[s].get(from..from + b)?.to_vec());
            let i_and_a = &routes[r][kept.saturating_sub(1)..kept + a];
            if string_b.iter().any(|customer| i_and_a.contains(customer)) {
                return None;
            }
            if inverted {
                string_a.reverse();
                string_b.reverse();
            }
            let mut splices = [(r, kept..kept + a, string_b), (s, from..from + b, string_a)];
            splices.sort_by_key(|(_, range, _)| std::cmp::Reverse((range.start, range.end)));
            for (route, range, string) in splices {
                result[route].splice(range, string);
            }
        }
        _ => return None,
    }
    Some(result)
}

fn mirrored(routes: &Routes) -> Routes {
    routes.iter().map(|route| route.iter().rev().copied().collect()).collect()
}

pub struct BruteForce<'p> {
    problem: Problem<'p>,
    variant: Variant,
    strength: Strength,
    random: Xoshiro128PlusPlus,
    pub routes: Routes,
    pub moves: u64,
    pub work: u64,
}

impl<'p> BruteForce<'p> {
    pub fn new(
        problem: Problem<'p>,
        variant: Variant,
        strength: &Strength,
        start: &Routes,
        seed: u64,
    ) -> Self {
        let random = Xoshiro128PlusPlus::seed_from_u64(seed);
        let mut routes = start.clone();
        routes.sort();
        Self { problem, variant, strength: strength.clone(), random, routes, moves: 0, work: 0 }
    }

    pub fn cost(&self) -> u64 {
        feasible_cost(&self.problem, &self.routes).unwrap()
    }

    fn nearest(&self, customer: u32, k: usize) -> Vec<u32> {
        let mut others: Vec<_> =
            (1..=self.problem.customers() as u32).filter(|&other| other != customer).collect();
        others.sort_by_key(|&other| self.problem.cost(customer, other));
        others.truncate(k);
        others
    }

    fn arc_lists(&self) -> Vec<Vec<(u32, u32)>> {
        let (problem, nodes) = (&self.problem, 0..=self.problem.customers() as u32);
        let demand = |node: u32| problem.demands()[node as usize];
        let mut all: Vec<_> = nodes.clone().flat_map(|i| nodes.clone().map(move |j| (i, j))).collect();
        all.retain(|&(i, j)| i != j && demand(i) + demand(j) <= problem.capacity());
        all.sort_by_key(|&(i, j)| (problem.cost(i, j), i, j));
        let at_depot = |&(i, j): &(u32, u32)| i == 0 || j == 0;
        if let Some(k) = self.strength.nearest {
            all.retain(|arc| at_depot(arc) || self.nearest(arc.0, k).contains(&arc.1));
            return vec![all];
        }
        let (depot, customer): (Vec<_>, Vec<_>) = all.iter().copied().partition(at_depot);
        let cut = |(level, &thousandths): (usize, &usize)| {
            let share =
                |list: &[_], thousandths: usize| list[..(thousandths * list.len()).div_ceil(1000)].to_vec();
            let every_depot_arc = self.strength.all_depot_arcs || self.variant.scheme == Scheme::Queue;
            let own = self.strength.depot_thousandths.as_ref().map_or(thousandths, |own| own[level]);
            let depot = share(&depot, if every_depot_arc { 1000 } else { own });
            let kept = [share(&customer, thousandths), depot].concat();
            all.iter().copied().filter(|arc| kept.contains(arc)).collect()
        };
        self.strength.thousandths.iter().enumerate().map(cut).collect()
    }

    /// The routes that a depot arc is copied for. The one past the last is empty.
    fn copies(&self, view: &Routes, customer: u32, into_depot: bool, list: &[(u32, u32)]) -> Vec<usize> {
        let mut copies: Vec<_> = (0..self.routes.len()).collect();
        copies.sort_by_key(|&route| view[route][0]);
        let heads = match self.strength.nearest {
            _ if self.strength.all_depot_arcs => None,
            Some(k) => Some(self.nearest(customer, k)),
            None if self.variant.scheme == Scheme::Queue => {
                Some(list.iter().filter(|arc| arc.0 == customer && arc.1 != 0).map(|arc| arc.1).collect())
            }
            None => None,
        };
        let mut may_open = self.problem.max_routes().is_none_or(|limit| self.routes.len() < limit as usize);
        if let Some(heads) = heads {
            let places = heads.into_iter().take(10).map(|near| find(view, near));
            copies = places.filter(|&(_, index)| index == 0).map(|(route, _)| route).collect();
            may_open &= !into_depot;
        }
        copies.extend(may_open.then_some(self.routes.len()));
        copies
    }

    /// The best result of one scan, which ends early when `counts` has been true `wanted` times.
    fn scan(&mut self, list: &[(u32, u32)], shapes: &[Shape], mut wanted: u64) -> Option<Routes> {
        let forwards: Routes = self.routes.iter().cloned().chain([vec![]]).collect();
        let (backwards, current) = (mirrored(&forwards), self.cost());
        let (mut best, mut best_cost) = (None, current);
        for &(i, j) in list {
            let (view, head) = if j == 0 { (&backwards, i) } else { (&forwards, j) };
            let anchors = if i == 0 || j == 0 {
                self.copies(view, head, j == 0, list).into_iter().map(|route| (route, 0)).collect()
            } else {
                let (route, index) = find(view, i);
                vec![(route, index + 1)]
            };
            for anchor in anchors {
                self.work += shapes.len() as u64;
                for result in shapes.iter().filter_map(|&shape| carry_out(view, anchor, head, shape)) {
                    let result = if j == 0 { mirrored(&result) } else { result };
                    let Some(cost) = feasible_cost(&self.problem, &result).filter(|&cost| cost < current)
                    else {
                        continue;
                    };
                    wanted -=
                        u64::from(cost < best_cost || !matches!(self.variant.rule, Rule::KSequential(_)));
                    if cost < best_cost {
                        (best, best_cost) = (Some(result), cost);
                    }
                    if wanted == 0 {
                        return best;
                    }
                }
            }
        }
        best
    }

    /// Whether any move on the largest list improves.
    pub fn can_improve(&mut self) -> bool {
        let shapes: Vec<_> = self.variant.operators.iter().flat_map(shapes).collect();
        self.scan(self.arc_lists().last().unwrap(), &shapes, 1).is_some()
    }

    pub fn descend(&mut self) {
        let by_operator: Vec<_> = self.variant.operators.iter().map(shapes).collect();
        let passes =
            if self.variant.scheme == Scheme::Vnd { by_operator } else { vec![by_operator.concat()] };
        let lists = self.arc_lists();
        loop {
            let wanted = match self.variant.rule {
                Rule::First => 1,
                Rule::KFirst(k) | Rule::KSequential(k) => k.get().into(),
                Rule::RandomKFirst(k) => 1 + ((u64::from(self.random.next_u32()) * u64::from(k.get())) >> 32),
                _ => u64::MAX,
            };
            let mut scans = lists.iter().flat_map(|list| passes.iter().map(move |shapes| (list, shapes)));
            let Some(mut routes) = scans.find_map(|(list, shapes)| self.scan(list, shapes, wanted)) else {
                return;
            };
            routes.retain(|route| !route.is_empty());
            routes.sort();
            (self.routes, self.moves) = (routes, self.moves + 1);
        }
    }
}
