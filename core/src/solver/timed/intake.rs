//! Taking a day's stops and vehicles into the rules, with the bounds that rule out an overflow.

use bytemuck::Zeroable;

use super::kind::Kind;
use super::rulebook::{MEAN_DEMAND, Rules};
use super::span::{Hours, NEVER};
use super::usage::Leg;
use super::visit::Visit;
use crate::memory::{Arena, Need, lent_slices};
use crate::problem::Costs;
use crate::problem::day::Travel;
use crate::{Day, Error, LOAD_KINDS, Problem, Stop};

lent_slices! {
    struct Arrays(nodes: usize, kinds: usize) {
        visits: [Visit; nodes],
        originals: [Visit; nodes],
        kinds: [Kind; kinds],
    }
}

impl<'m> Rules<'m> {
    pub const fn need(nodes: usize, kinds: usize) -> Need {
        Arrays::need(nodes, kinds)
    }

    pub fn new(arena: &mut Arena<'m>, nodes: usize, day: &Day<'m>) -> Result<Self, Error> {
        let Arrays { visits, originals, kinds } = Arrays::take(arena, nodes, day.vehicles.len());
        visits.fill(Visit::zeroed());
        for (index, vehicle) in day.vehicles.iter().enumerate() {
            let mut kind =
                Kind { class: index as u16, next_in_class: index as u16, ..Kind::of(vehicle, day.stops) };
            if let Some(first) = kinds[..index].iter_mut().find(|other| other.has_class_of(&kind)) {
                (kind.class, kind.next_in_class) = (first.class, first.next_in_class);
                first.next_in_class = index as u16;
            }
            kinds[index] = kind;
            let first = &mut kinds[usize::from(kind.class)];
            first.class_capacity = first.class_capacity.max(kind.capacity[0]);
        }
        (0..kinds.len())
            .for_each(|it| kinds[it].class_capacity = kinds[usize::from(kinds[it].class)].class_capacity);
        let stops = &day.stops[day.depots..];
        let weight = |kind: usize| {
            let total: u64 =
                stops.iter().map(|stop| u64::from(stop.delivery[kind].max(stop.pickup[kind]))).sum();
            MEAN_DEMAND as f32 / (total as f32 / stops.len().max(1) as f32).max(1.0)
        };
        let mut rules = Self {
            minds_time: false,
            minds_duration: kinds.iter().any(|kind| kind.max_duration < NEVER || kind.per_duration > 0),
            limits_distance: kinds.iter().any(|kind| kind.max_distance < NEVER),
            has_round_trips: kinds.iter().all(|kind| kind.start == kind.end),
            has_scarce_kinds: kinds.iter().any(|kind| (kind.count as usize) < stops.len()),
            origin: 0,
            visits,
            originals,
            is_coarse: false,
            kinds,
            travel: day.travel,
            nodes: day.nodes(),
            longest: Leg { distance: day.longest_road, time: day.slowest_road, missing: 1 },
            forfeit: None,
            dearest_stop: 0,
            load_weights: core::array::from_fn(weight),
            load_kinds: 0,
            has_windows: false,
            lacks_roads: day.map.lacks_roads
                || matches!(day.travel, Travel::Matrix(times) if times.contains(&Day::NO_ROAD)),
            has_pickups: false,
            has_optional_stops: false,
        };
        for index in 0..rules.kinds.len() {
            let Kind { leaving, returning, .. } = rules.kinds[index];
            [leaving, returning].iter().for_each(|hours| rules.mind(hours));
        }
        // Trying each kind for each stop takes long, so one kind with the highest of all rates comes first.
        let dearest = rules.kinds.iter().fold(Kind::zeroed(), |most, kind| Kind {
            fixed_cost: most.fixed_cost.max(kind.fixed_cost),
            per_distance: most.per_distance.max(kind.per_distance),
            per_travel_time: most.per_travel_time.max(kind.per_travel_time),
            per_duration: most.per_duration.max(kind.per_duration),
            returning: Hours { open: most.returning.open.max(kind.returning.open), ..most.returning },
            ..most
        });
        let mut dearest_plan = 1;
        for stop in stops {
            let share = rules
                .dearest_share(&[dearest], stop, rules.longest)
                .or_else(|_| rules.dearest_share(rules.kinds, stop, rules.longest))?;
            (dearest_plan, rules.dearest_stop) = (dearest_plan + share, rules.dearest_stop.max(share));
        }
        rules.forfeit = day.is_partial.then(|| rules.forfeit_above(dearest_plan));
        (day.depots as u32..).zip(stops).for_each(|(node, stop)| rules.enter(node, stop));
        Ok(rules)
    }

    /// The most that a stop can add to the cost of any routes with these kinds of vehicle. Fails if the sum of those could overflow.
    fn dearest_share(&self, kinds: &[Kind], stop: &Stop, longest: Leg) -> Result<i64, Error> {
        let (distance, time) = (2 * u64::from(longest.distance), 2 * u64::from(longest.time));
        let mut dearest = 0;
        for kind in kinds {
            let waits = u64::from(stop.window.open) + kind.returning.open as u64;
            let terms = [
                (kind.per_distance, distance),
                (kind.per_travel_time, time),
                (kind.per_duration, time + waits + u64::from(stop.service_time)),
            ];
            let add = |sum: u64, (rate, amount): (i64, u64)| {
                sum.saturating_add((rate as u64).saturating_mul(amount))
            };
            dearest = terms.into_iter().fold(kind.fixed_cost as u64, add).max(dearest);
        }
        let dearest = dearest.saturating_add(stop.prize.unwrap_or(0));
        if dearest.saturating_mul(self.visits.len() as u64) <= 1 << 60 {
            Ok(dearest as i64)
        } else {
            Err(Error::Overflow)
        }
    }

    /// Makes room in the bounds for a stop that arrives on this map.
    pub fn admit(&mut self, problem: &Problem<'_>, node: u32, stop: &Stop) -> Result<(), Error> {
        let mut longest = self.longest;
        if matches!(problem.costs, Costs::Points(..)) {
            longest.distance =
                Some(problem.cost_bound).filter(|&bound| bound < Day::NO_ROAD).ok_or(Error::CostTooLarge)?;
            longest.time = self.travel.slowest(longest.distance, longest.time)?;
        }
        let share = self.dearest_share(self.kinds, stop, longest)?;
        // On a larger map the earlier stops get dearer too, but by no more than this one's share.
        let growth = if longest.distance > self.longest.distance { share } else { 0 };
        (self.longest, self.dearest_stop) = (longest, share.max(self.dearest_stop.saturating_add(growth)));
        self.enter(node, stop);
        Ok(())
    }

    fn forfeit_above(&self, dearest_plan: i64) -> i64 {
        dearest_plan.saturating_mul(2).min((1 << 61) / self.visits.len() as i64)
    }

    /// Keeps the forfeit above the cost of any plan for so many stops. Returns by how much it rose.
    pub fn raise_forfeit(&mut self, stops: usize) -> i64 {
        let dearest_plan = self.dearest_stop.saturating_mul(stops as i64);
        let Some(old) = self.forfeit.filter(|&old| old <= dearest_plan) else { return 0 };
        let new = self.forfeit_above(dearest_plan);
        self.forfeit = Some(new);
        self.visits.iter_mut().filter(|visit| visit.is_required()).for_each(|visit| visit.prize = new);
        new - old
    }

    /// Takes note of the hours of a stop or a vehicle.
    fn mind(&mut self, hours: &Hours) {
        let moment = if hours.open > 0 { hours.open } else { hours.close };
        if hours.has_window() && (self.origin == 0 || moment < self.origin) {
            self.origin = moment.max(1);
        }
        self.minds_time |= self.minds_duration || hours.has_window();
    }

    fn enter(&mut self, node: u32, stop: &Stop) {
        let visit = Visit::of(stop, self.forfeit);
        self.has_windows |= visit.hours.has_window();
        self.mind(&visit.hours);
        self.has_pickups |= stop.pickup != [0; LOAD_KINDS];
        self.has_optional_stops |= visit.is_optional();
        let in_use = (0..LOAD_KINDS).rposition(|kind| stop.delivery[kind] | stop.pickup[kind] > 0);
        self.load_kinds = self.load_kinds.max(in_use.map_or(0, |last| last + 1));
        self.visits[node as usize] = visit;
    }
}
