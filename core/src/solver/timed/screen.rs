//! Proofs that a stop cannot be served, or that the fleet is too small.
//!
//! A stop that no vehicle can serve by the direct ways is a *suspect*. Without the triangle inequality a detour
//! can be shorter, so the proof tests it again with lower bounds on all ways there and back.

use super::kind::{KINDS_TRIED, Kind};
use super::rulebook::Rules;
use super::span::NEVER;
use super::usage::Leg;
use super::visit::{Visit, fitness};
use crate::solver::infeasible::{Infeasible, Reason};
use crate::{Metric, Problem};

/// Kinds of vehicle share their lower bounds in so many groups, which limits the work.
const GROUPS: u32 = 8;
/// The bounds are on the time out, the time back, the distance out and the distance back.
const BOUNDS: usize = 4;
/// Where each node's scratch says whether the search has reached it, and whether it is a suspect.
const DONE: usize = 4;
const SUSPECT: usize = 5;
const UNREACHED: i64 = i64::MAX;

/// A prize is precious if it pays for so many trips of the stop's own.
const PRECIOUS_TRIPS: f32 = 4.0;

/// What a trip to this stop alone comes to with one kind of vehicle: its overload, its overrun and its cost.
fn trip(rules: &Rules<'_>, problem: &Problem<'_>, kind: &Kind, stop: u32) -> [i64; 3] {
    let usage =
        rules.alone(kind, &rules.true_visits()[stop as usize], rules.depot_legs(problem, kind, stop, stop));
    let value = rules.judge(kind, &usage);
    [value.overload, value.overrun, value.cost]
}

/// Finds the vehicle that suits a trip to this stop alone, and weighs its prize against that trip. Among very many
/// kinds it tries only some, and those that suit the stops `near` it. Returns the effort.
pub(super) fn find_best_kind(rules: &mut Rules<'_>, problem: &Problem<'_>, stop: u32, near: &[u32]) -> usize {
    let (skills, has_many) = (rules.visit(stop).skills, rules.kinds.len() > KINDS_TRIED);
    let suits = |&kind: &u32| rules.kind(kind).count > 0 && rules.kind(kind).has_skills(skills);
    let hints =
        near.iter().take(if has_many { KINDS_TRIED / 2 } else { 0 }).map(|&it| rules.visit(it).best_kind);
    let some = rules.kinds_from(stop.wrapping_mul(0x9e37_79b9)).filter(suits).take(KINDS_TRIED);
    let (mut best, mut cheapest) = (([i64::MAX; 3], 0), f32::MAX);
    for kind in hints.filter(suits).chain(some) {
        let trip = trip(rules, problem, rules.kind(kind), stop);
        (best, cheapest) = (best.min((trip, kind)), cheapest.min(trip[2] as f32));
    }
    let visit = &mut rules.visits[stop as usize];
    // The cost is a bound below which no new route is tried, so it must be low if not all kinds were seen.
    (visit.best_kind, visit.cost_alone) = (best.1, if has_many { cheapest / 2.0 } else { cheapest });
    let pays_well = visit.prize as f32 > PRECIOUS_TRIPS * best.0[2] as f32;
    visit.set_precious(visit.is_optional() && (visit.is_required() || pays_well));
    8 * rules.kinds.len().min(2 * KINDS_TRIED)
}

impl Rules<'_> {
    /// Why a plan has left this stop out.
    pub fn reason_for(&self, problem: &Problem<'_>, stop: u32) -> Reason {
        let visit = &self.true_visits()[stop as usize];
        let mut trips =
            self.kinds.iter().filter(|kind| kind.count > 0).map(|kind| trip(self, problem, kind, stop));
        let mut is_worth_it =
            || visit.is_required() || trips.any(|[overload, _, cost]| overload == 0 && cost < visit.prize);
        visit.obstacle().unwrap_or_else(|| if is_worth_it() { Reason::NoRoom } else { Reason::NotWorthPrize })
    }

    /// How far a stop gets in a vehicle's tests, given its two drives.
    fn fitness(&self, kind: &Kind, visit: &Visit, legs: [Leg; 2]) -> u8 {
        if kind.count == 0 || !kind.has_skills(visit.skills) {
            return fitness::NO_SKILLS;
        }
        let usage = self.alone(kind, visit, legs);
        match self.judge(kind, &usage) {
            value if value.overload > 0 => fitness::TOO_HEAVY,
            _ if usage.missing_roads > 0 => fitness::NO_ROAD,
            value if value.overrun > 0 => fitness::OUT_OF_REACH,
            _ => fitness::SERVABLE,
        }
    }
}

/// Tests a stop that joins the `others`. Returns whether the set-up must be done again, because it is a suspect or may
/// open a way to others that were out of reach.
pub(super) fn needs_new_proofs(
    rules: &mut Rules<'_>,
    problem: &Problem<'_>,
    others: &[u32],
    stop: u32,
) -> bool {
    find_best_kind(rules, problem, stop, &[]);
    let is_suspect = test_directly(rules, problem, stop, slack(rules, problem, others));
    is_suspect
        || others
            .iter()
            .any(|&it| matches!(rules.visit(it).fitness, fitness::NO_ROAD | fitness::OUT_OF_REACH))
}

/// Eight numbers of scratch for each node.
fn labels(originals: &mut [Visit]) -> &mut [[i64; 8]] {
    bytemuck::cast_slice_mut(originals).as_chunks_mut().0
}

/// What rounding can save on a detour past all stops.
pub(super) fn slack(rules: &Rules<'_>, problem: &Problem<'_>, stops: &[u32]) -> Leg {
    let rounds_up = matches!(problem.points(), Some((_, Metric::Ceiling | Metric::Att | Metric::Geo)));
    let distance = if rounds_up { 0 } else { stops.len() as u32 + 1 };
    // A stop on the way saves time by rounding only if its service is quicker than that saving.
    let quick = stops
        .iter()
        .filter(|&&stop| rules.visit(stop).hours.service < 2 * i64::from(rules.time_for(1)))
        .count() as u32;
    let time = if rounds_up || quick == 0 { 0 } else { rules.time_for(1).saturating_mul(quick + 1) };
    Leg { distance, time, missing: 0 }
}

/// Tests a stop by the direct ways less the slack. Returns whether it is a suspect that shortest ways must judge.
pub(super) fn test_directly(rules: &mut Rules<'_>, problem: &Problem<'_>, stop: u32, slack: Leg) -> bool {
    let needs_ways = rules.has_short_cuts(problem);
    let shorter = |leg: Leg| match needs_ways {
        true => leg,
        false => Leg {
            distance: leg.distance.saturating_sub(slack.distance),
            time: leg.time.saturating_sub(slack.time),
            ..leg
        },
    };
    let mut best = fitness::NO_SKILLS;
    for kind in [rules.kind(rules.visit(stop).best_kind)].into_iter().chain(&*rules.kinds) {
        best = best.max(rules.fitness(
            kind,
            rules.visit(stop),
            rules.depot_legs(problem, kind, stop, stop).map(shorter),
        ));
        if best == fitness::SERVABLE {
            break;
        }
    }
    let is_suspect = needs_ways && matches!(best, fitness::NO_ROAD | fitness::OUT_OF_REACH);
    rules.visits[stop as usize].fitness = if is_suspect { fitness::SERVABLE } else { best };
    is_suspect
}

pub(super) fn set_suspect(rules: &mut Rules<'_>, stop: u32, is_suspect: bool) {
    labels(rules.originals)[stop as usize][SUSPECT] = if is_suspect { fitness::NO_ROAD.into() } else { 0 };
}

/// Dijkstra's search for each bound of each group, one stop at a time.
#[derive(Default)]
pub(super) struct Ways {
    group: u32,
    bound: usize,
    is_under_way: bool,
}

impl Ways {
    /// Does one piece of work. Returns its effort, or `None` once all suspects are judged.
    pub fn step(&mut self, rules: &mut Rules<'_>, problem: &Problem<'_>, stops: &[u32]) -> Option<usize> {
        let scratch = core::mem::take(&mut rules.originals);
        let effort = self.step_with(rules, problem, stops, labels(scratch));
        rules.originals = scratch;
        effort
    }

    fn step_with(
        &mut self,
        rules: &mut Rules<'_>,
        problem: &Problem<'_>,
        stops: &[u32],
        labels: &mut [[i64; 8]],
    ) -> Option<usize> {
        if self.group == GROUPS {
            for &stop in stops.iter().filter(|&&stop| labels[stop as usize][SUSPECT] > 0) {
                rules.visits[stop as usize].fitness = labels[stop as usize][SUSPECT] as u8;
            }
            return None;
        }
        let (rules, group, bound) = (&*rules, self.group, self.bound);
        let kinds = || rules.kinds.iter().filter(move |kind| u32::from(kind.class) % GROUPS == group);
        let (is_out, is_time) = (bound % 2 == 0, bound < 2);
        let length = |near: u32, far: u32| {
            let leg = if is_out { rules.leg(problem, near, far) } else { rules.leg(problem, far, near) };
            (leg.missing == 0).then_some(i64::from(if is_time { leg.time } else { leg.distance }))
        };
        if kinds().next().is_none() {
            self.group += 1;
        } else if bound == BOUNDS {
            for &stop in stops {
                let label = &mut labels[stop as usize];
                let clamped = |bound: usize| label[bound].min(u32::MAX.into()) as u32;
                let legs = [0, 1].map(|way| Leg {
                    time: clamped(way),
                    distance: clamped(2 + way),
                    missing: (label[way] == UNREACHED).into(),
                });
                if label[SUSPECT] > 0 {
                    label[SUSPECT] = kinds().fold(label[SUSPECT], |best, kind| {
                        best.max(rules.fitness(kind, rules.visit(stop), legs).into())
                    });
                }
            }
            (self.group, self.bound) = (group + 1, 0);
        } else if !is_time && kinds().all(|kind| kind.max_distance == NEVER) {
            stops.iter().for_each(|&stop| labels[stop as usize][bound] = 0);
            self.bound += 1;
        } else if !core::mem::replace(&mut self.is_under_way, true) {
            for &stop in stops {
                let direct = |kind: &Kind| length(if is_out { kind.start } else { kind.end }, stop);
                (labels[stop as usize][bound], labels[stop as usize][DONE]) =
                    (kinds().filter_map(direct).min().unwrap_or(UNREACHED), 0);
            }
        } else {
            let open =
                stops.iter().map(|&stop| (labels[stop as usize], stop)).filter(|(label, _)| label[DONE] == 0);
            let Some((so_far, via)) =
                open.map(|(label, stop)| (label[bound], stop)).min().filter(|&(label, _)| label < UNREACHED)
            else {
                (self.bound, self.is_under_way) = (bound + 1, false);
                return Some(stops.len());
            };
            labels[via as usize][DONE] = 1;
            let so_far = so_far + if is_time { rules.visit(via).hours.service } else { 0 };
            for &stop in stops {
                let label = &mut labels[stop as usize][bound];
                *label = length(via, stop).map_or(*label, |length| (so_far + length).min(*label));
            }
            return Some(stops.len());
        }
        Some(1 + stops.len() * kinds().count())
    }
}

/// A proof that the stops which may not be left out cannot all be served.
pub(super) fn verdict(rules: &Rules<'_>, stops: &[u32]) -> Option<Infeasible> {
    let required =
        || stops.iter().map(|&stop| (stop, rules.visit(stop))).filter(|(_, visit)| !visit.is_optional());
    let limit = rules.fleet_size();
    let unservable =
        required().find_map(|(stop, visit)| Some(Infeasible::Unservable { stop, reason: visit.obstacle()? }));
    if unservable.is_some() && limit != Some(0) {
        return unservable;
    }
    // The fleet must hold all deliveries when it leaves, all pickups when it returns, and all stops.
    let limit = limit?;
    let shortfall = |amount: i64, room: &dyn Fn(&Kind) -> i64| {
        let all = rules
            .kinds
            .iter()
            .fold(0_i64, |all, kind| all.saturating_add(room(kind).saturating_mul(kind.count.into())));
        let largest = rules.kinds.iter().map(room).max().unwrap_or(1).max(1);
        (amount > all).then(|| ((amount - all) as u64).div_ceil(largest as u64).min(u32::MAX.into()) as u32)
    };
    let by_load = (0..rules.load_kinds).filter_map(|load| {
        let total =
            |of: fn(&Visit) -> &[u32]| required().map(|(_, visit)| i64::from(of(visit)[load])).sum::<i64>();
        shortfall(total(|visit| &visit.delivery).max(total(|visit| &visit.pickup)), &|kind| {
            kind.capacity[load]
        })
    });
    let more = by_load.chain(shortfall(required().count() as i64, &|kind| kind.max_stops)).max()?;
    Some(Infeasible::Capacity { needed: limit.saturating_add(more), limit })
}
