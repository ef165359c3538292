//! Taking a day's stops and vehicles into the rules, with the bounds that rule out an overflow.

use bytemuck::Zeroable;

use super::records::{Kind, Leg, Visit};
use super::rules::{MEAN_DEMAND, Rules};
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
                Kind { class: index as u32, next_in_class: index as u32, ..Kind::of(vehicle, day.stops) };
            if let Some(first) = kinds[..index].iter_mut().find(|other| other.has_class_of(&kind)) {
                (kind.class, kind.next_in_class) = (first.class, first.next_in_class);
                first.next_in_class = index as u32;
            }
            kinds[index] = kind;
        }
        let stops = &day.stops[day.depots..];
        let weight = |kind: usize| {
            let total: u64 =
                stops.iter().map(|stop| u64::from(stop.delivery[kind].max(stop.pickup[kind]))).sum();
            MEAN_DEMAND as f32 / (total as f32 / stops.len().max(1) as f32).max(1.0)
        };
        let mut rules = Self {
            minds_time: kinds.iter().any(Kind::minds_time),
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
        let pace = if rules.has_travel_matrix() { 0.0 } else { rules.pace() };
        rules.kinds.iter_mut().for_each(|kind| {
            kind.rate = kind.per_distance as f64 + f64::from(pace * kind.per_travel_time as f32)
        });
        let mut dearest_plan = 1;
        for stop in stops {
            let share = rules.dearest_share(stop, rules.longest)?;
            (dearest_plan, rules.dearest_stop) = (dearest_plan + share, rules.dearest_stop.max(share));
        }
        rules.forfeit = day.is_partial.then(|| rules.forfeit_above(dearest_plan));
        (day.depots as u32..).zip(stops).for_each(|(node, stop)| rules.enter(node, stop));
        Ok(rules)
    }

    /// The most that a stop can add to the cost of a tour, feasible or not. Fails if the sum of those could overflow.
    fn dearest_share(&self, stop: &Stop, longest: Leg) -> Result<i64, Error> {
        let (distance, time) = (2 * u64::from(longest.distance), 2 * u64::from(longest.time));
        let mut dearest = 0;
        for kind in &*self.kinds {
            let waits = u64::from(stop.window.open) + kind.returning.earliest as u64;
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
        let share = self.dearest_share(stop, longest)?;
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

    fn enter(&mut self, node: u32, stop: &Stop) {
        let visit = Visit::of(stop, self.forfeit);
        self.has_windows |= visit.span.has_window();
        self.minds_time |= self.has_windows;
        self.has_pickups |= stop.pickup != [0; LOAD_KINDS];
        self.has_optional_stops |= visit.is_optional();
        let in_use = (0..LOAD_KINDS).rposition(|kind| stop.delivery[kind] | stop.pickup[kind] > 0);
        self.load_kinds = self.load_kinds.max(in_use.map_or(0, |last| last + 1));
        self.visits[node as usize] = visit;
    }
}
