//! The heuristics word for word, pricing every route from scratch.

use gls_core::Problem;

use crate::study::random::Random;
use crate::study::starts::savings::Swaps;
use crate::study::starts::{Heuristic, Routes};

pub fn build(problem: &Problem, heuristic: Heuristic, seed: u64) -> Routes {
    let random = &mut Random::new(seed);
    let mut routes = match heuristic {
        Heuristic::NearestNeighbor => nearest_neighbor(problem, random),
        Heuristic::Savings => savings(problem, seed),
        _ => insertion(problem, heuristic, random),
    };
    routes.sort();
    routes
}

fn cost(problem: &Problem, route: &[u32]) -> i64 {
    [&[0], route, &[0]].concat().windows(2).map(|arc| i64::from(problem.cost(arc[0], arc[1]))).sum()
}

pub fn feasible(problem: &Problem, route: &[u32]) -> bool {
    let load: u64 = route.iter().map(|&customer| u64::from(problem.demands()[customer as usize])).sum();
    load <= problem.capacity().into()
        && problem.length_limit().is_none_or(|length| {
            cost(problem, route) as u64 + u64::from(length.service_time) * route.len() as u64 <= length.limit
        })
}

fn customers(problem: &Problem) -> Vec<u32> {
    (1..=problem.customers() as u32).collect()
}

fn one_of_five<T: Ord>(candidates: impl IntoIterator<Item = T>, random: &mut Random) -> T {
    let mut candidates: Vec<T> = candidates.into_iter().collect();
    candidates.sort();
    candidates.remove(random.index(candidates.len().min(5)))
}

fn nearest_neighbor(problem: &Problem, random: &mut Random) -> Routes {
    let mut unrouted = customers(problem).split_off(1);
    let (mut routes, mut open) = (Vec::new(), vec![1]);
    while !unrouted.is_empty() {
        let last = open[open.len() - 1];
        let (_, next) = one_of_five(unrouted.iter().map(|&c| (problem.cost(last, c), c)), random);
        unrouted.retain(|&customer| customer != next);
        let longer = [&open[..], &[next]].concat();
        if feasible(problem, &longer)
            && cost(problem, &longer) - cost(problem, &open) <= cost(problem, &[next])
        {
            open = longer;
        } else {
            routes.push(std::mem::replace(&mut open, vec![next]));
        }
    }
    routes.push(open);
    routes
}

fn insertion(problem: &Problem, heuristic: Heuristic, random: &mut Random) -> Routes {
    let mut unrouted = customers(problem);
    let mut routes = Routes::new();
    while !unrouted.is_empty() {
        let set = next_set(problem, heuristic, &routes.concat(), &unrouted, random);
        routes.push(Vec::new());
        let mut list = Vec::new();
        for customer in set {
            for (index, route) in routes.iter().enumerate() {
                let nodes = [&[0], &route[..], &[0]].concat();
                for at in 0..=route.len() {
                    let longer = [&route[..at], &[customer], &route[at..]].concat();
                    if feasible(problem, &longer) {
                        let rise = cost(problem, &longer) - cost(problem, route);
                        list.push((rise, customer, nodes[at], nodes[at + 1], index, longer));
                    }
                }
            }
        }
        let (_, customer, _, _, index, longer) = one_of_five(list, random);
        routes[index] = longer;
        routes.retain(|route| !route.is_empty());
        unrouted.swap_remove(unrouted.iter().position(|&c| c == customer).unwrap());
    }
    routes
}

fn next_set(
    problem: &Problem,
    heuristic: Heuristic,
    routed: &[u32],
    unrouted: &[u32],
    random: &mut Random,
) -> Vec<u32> {
    match (heuristic, routed.is_empty()) {
        (Heuristic::RandomInsertion, _) => vec![unrouted[random.index(unrouted.len())]],
        (Heuristic::NearestInsertion, true) => vec![1],
        (Heuristic::NearestInsertion, false) => {
            let distance = |c| routed.iter().map(|&r| problem.cost(r, c)).min();
            vec![one_of_five(unrouted.iter().map(|&c| (distance(c), c)), random).1]
        }
        (_, true) => vec![*unrouted.iter().min_by_key(|&&c| (problem.cost(0, c), c)).unwrap()],
        (_, false) => {
            let nearest_fifth = |&from: &u32| {
                let mut others = customers(problem);
                others.retain(|&c| c != from);
                others.sort_by_key(|&c| problem.cost(from, c));
                others.truncate((others.len() * 20).div_ceil(100));
                others
            };
            let near: Vec<u32> = routed.iter().flat_map(nearest_fifth).collect();
            let set: Vec<u32> = unrouted.iter().copied().filter(|c| near.contains(c)).collect();
            if set.is_empty() { unrouted.to_vec() } else { set }
        }
    }
}

fn savings(problem: &Problem, seed: u64) -> Routes {
    let arc = |from, to| i64::from(problem.cost(from, to));
    let mut list = Vec::new();
    for i in customers(problem) {
        for j in customers(problem) {
            let saving = arc(i, 0) + arc(0, j) - arc(i, j);
            if saving >= 0 && (i < j || i > j && !problem.is_symmetric()) {
                list.push((-saving, i, j));
            }
        }
    }
    list.sort();
    let swaps = Swaps { seed, len: list.len() };
    (0..list.len()).for_each(|position| list.swap(position, swaps.partner(position)));
    let mut routes: Routes = customers(problem).into_iter().map(|customer| vec![customer]).collect();
    for (_, i, j) in list {
        let [a, b] = [i, j].map(|c| routes.iter().position(|route| route.contains(&c)).unwrap());
        let (mut front, mut back) = (routes[a].clone(), routes[b].clone());
        if problem.is_symmetric() && front[0] == i {
            front.reverse();
        }
        if problem.is_symmetric() && back[0] != j {
            back.reverse();
        }
        let joined = [&front[..], &back[..]].concat();
        if a != b && front.last() == Some(&i) && back[0] == j && feasible(problem, &joined) {
            routes[a] = joined;
            routes.remove(b);
        }
    }
    routes
}
