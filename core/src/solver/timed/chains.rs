//! The routes while the savings put them together. A chain is known by one visit that stands for all its stops, so a
//! join takes constant time to judge.

use bytemuck::{Pod, Zeroable};

use super::kind::KINDS_TRIED;
use super::rulebook::Rules;
use super::usage::Usage;
use super::visit::Visit;
use crate::Problem;
use crate::problem::DEPOT;
use crate::solver::search::plan::{Draft, Word};
use crate::solver::search::prices::Totals;
use crate::solver::search::savings::{Chains, MOST_SAVING};

/// Time spent waiting is lost to other stops, so it counts against a saving.
const WAITING_WEIGHT: f32 = 0.2;

/// It is kept at both ends of a chain. The stops in between have `DEPOT` for both ends.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Chain {
    visit: Visit,
    /// The drives between its stops.
    distance: i64,
    travel_time: i64,
    missing_roads: u32,
    pub first: u32,
    last: u32,
    /// The best kind of vehicle for it, whether or not one is free, and its value with that.
    kind: u32,
    value: Totals,
    /// The stop that follows this one.
    next: u64,
}

/// The chains, one entry for each node, and what is needed to join them.
pub(super) struct Joiner<'j, N> {
    pub rules: &'j Rules<'j>,
    pub problem: &'j Problem<'j>,
    pub chains: &'j mut [Chain],
    pub count: &'j mut usize,
    pub nearest: N,
}

impl Chain {
    pub fn stops(&self) -> u32 {
        self.visit.stops
    }

    fn value_with(&self, rules: &Rules<'_>, problem: &Problem<'_>, kind: u32) -> (Usage, Totals) {
        let kind = rules.kind(kind);
        let mut usage =
            rules.alone(kind, &self.visit, rules.depot_legs(problem, kind, self.first, self.last));
        // The visit counts its inner drives as service.
        (usage.travel_time, usage.service_time) =
            (usage.travel_time + self.travel_time, usage.service_time - self.travel_time);
        (usage.distance, usage.missing_roads) =
            (usage.distance + self.distance, usage.missing_roads + self.missing_roads);
        (usage, rules.judge(kind, &usage))
    }

    fn reversed_if(self, turns: bool) -> Self {
        if turns { Self { first: self.last, last: self.first, ..self } } else { self }
    }
}

impl<N> Joiner<'_, N> {
    /// The chain that drives on from one end to another, and what it saves.
    fn joined(&self, from: u32, to: u32) -> Option<(u64, Chain)> {
        let (rules, [one, other]) = (self.rules, [from, to].map(|stop| &self.chains[stop as usize]));
        if i64::from(one.visit.delivery[0]) + i64::from(other.visit.delivery[0])
            > rules.kind(one.kind).class_capacity.max(rules.kind(other.kind).class_capacity)
        {
            return None;
        }
        let leg = rules.leg(self.problem, from, to);
        let span = one.visit.hours.span().then(leg.time, &other.visit.hours.span());
        if span.lateness > 0 {
            return None;
        }
        let (one, other) = (one.reversed_if(one.last != from), other.reversed_if(other.first != to));
        let mut visit = one.visit.then(leg.time, &other.visit);
        // A pickup may be aboard together with a later delivery.
        if rules.has_pickups {
            visit.delivery = core::array::from_fn(|load| {
                one.visit.demand()[load].saturating_add(other.visit.demand()[load])
            });
        }
        let chain = Chain {
            visit,
            distance: one.distance + i64::from(leg.distance) + other.distance,
            travel_time: one.travel_time + i64::from(leg.time) + other.travel_time,
            missing_roads: one.missing_roads + leg.missing + other.missing_roads,
            last: other.last,
            ..one
        };
        let apart = one.value + other.value;
        let fitting = |kind: u32| {
            let (usage, value) = chain.value_with(rules, self.problem, kind);
            // A stop that no road joins to a depot gains from any join that lessens its trouble.
            let is_mending = value.overrun < apart.overrun && usage.lateness == 0;
            (value.overload == 0 && (value.overrun == 0 || is_mending)).then_some((value.cost, kind, value))
        };
        let suits = |&kind: &u32| rules.kind(kind).count > 0 && rules.kind(kind).has_skills(visit.skills);
        let own = [one.kind].into_iter().chain(Some(other.kind).filter(|&kind| kind != one.kind));
        let (cost, kind, value) = match own.filter(suits).filter_map(fitting).min_by_key(|it| it.0) {
            Some(best) => best,
            None => rules.classmates(one.kind).filter(suits).filter_map(fitting).min_by_key(|it| it.0)?,
        };
        let waiting =
            span.duration - one.visit.hours.service - i64::from(leg.time) - other.visit.hours.service;
        let lost = WAITING_WEIGHT * waiting as f32 / rules.pace() * rules.kind(kind).per_distance as f32;
        let saving = (apart.cost - cost - lost as i64).clamp(0, MOST_SAVING as i64) as u64;
        (cost <= apart.cost).then_some((saving, Chain { kind, value, ..chain }))
    }

    /// Turns the links of a chain round, and returns how many stops it has.
    fn reverse(&mut self, chain: &Chain) -> usize {
        let (mut previous, mut stop) = (DEPOT, chain.first);
        while stop != DEPOT {
            let next = core::mem::replace(&mut self.chains[stop as usize].next, previous.into());
            (previous, stop) = (stop, next as u32);
        }
        chain.stops() as usize
    }

    /// Writes a chain into the plan with the best vehicle that `is_free`, unless there is none with its skills. Returns
    /// that vehicle's kind.
    pub fn hand_over(&self, first: u32, is_free: impl Fn(u32) -> bool, draft: &mut Draft<'_>) -> Option<u32> {
        let (rules, chain) = (self.rules, &self.chains[first as usize]);
        let suits = |&kind: &u32| is_free(kind) && rules.kind(kind).has_skills(chain.visit.skills);
        let value = |&kind: &u32| {
            let (_, value) = chain.value_with(rules, self.problem, kind);
            (value.overload, value.overrun, value.cost)
        };
        let others = || {
            rules
                .kinds_from(first.wrapping_mul(0x9e37_79b9))
                .filter(suits)
                .take(16 * KINDS_TRIED)
                .min_by_key(value)
        };
        let kind = Some(chain.kind).filter(suits).or_else(others)?;
        let mut stop = first;
        while stop != DEPOT {
            let next = self.chains[stop as usize].next as u32;
            (draft.0[stop as usize], stop) = (Word::new(next, (stop == first).then_some(kind)), next);
        }
        Some(kind)
    }
}

impl<'n, N: Fn(u32) -> &'n [u32]> Chains for Joiner<'n, N> {
    fn open(&mut self, stop: u32) -> usize {
        let (visit, mut chain) = (*self.rules.visit(stop), Chain::zeroed());
        if visit.is_servable() {
            chain = Chain { visit, first: stop, last: stop, kind: visit.best_kind, ..chain };
            chain.value = chain.value_with(self.rules, self.problem, chain.kind).1;
            *self.count += 1;
        }
        self.chains[stop as usize] = chain;
        8
    }

    fn best_join(&self, from: u32, others: &[u32]) -> Option<(u64, u32)> {
        let (own, is_reversible) = (&self.chains[from as usize], self.rules.is_reversible(self.problem));
        if own.last != from && !(is_reversible && own.first == from) {
            return None;
        }
        let may_follow = |&&stop: &&u32| {
            let other = &self.chains[stop as usize];
            stop != DEPOT
                && other.first != own.first
                && (other.first == stop || is_reversible && other.last == stop)
        };
        others.iter().filter(may_follow).filter_map(|&other| Some((self.joined(from, other)?.0, other))).max()
    }

    fn join(&mut self, from: u32, to: u32) -> usize {
        let (_, mut chain) = self.joined(from, to).expect("it was the best join");
        let ([one, other], mut effort) = ([from, to].map(|stop| self.chains[stop as usize]), 16);
        // Where just one chain faces the wrong way, the shorter one is turned round.
        let (one_turns, other_turns) = (one.last != from, other.first != to);
        let runs_backwards = if one.stops() > other.stops() { one_turns } else { other_turns };
        for (part, turns) in [(one, one_turns), (other, other_turns)] {
            if turns != runs_backwards {
                effort += self.reverse(&part);
            }
        }
        chain = chain.reversed_if(runs_backwards);
        let (from, to) = if runs_backwards { (to, from) } else { (from, to) };
        self.chains[from as usize].next = to.into();
        for stop in [from, to] {
            (self.chains[stop as usize].first, self.chains[stop as usize].last) = (DEPOT, DEPOT);
        }
        for end in [chain.first, chain.last] {
            self.chains[end as usize] = Chain { next: self.chains[end as usize].next, ..chain };
        }
        *self.count -= 1;
        effort
    }

    fn count(&self) -> usize {
        *self.count
    }

    fn open_ends(&self) -> impl Fn(u32) -> bool {
        |stop| self.chains[stop as usize].first != DEPOT
    }

    fn nearest(&self, stop: u32) -> &[u32] {
        (self.nearest)(stop)
    }
}
