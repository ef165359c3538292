//! Loading routes, and giving them their homes. None of this can be undone.

use bytemuck::Zeroable;

use super::{Arrays, Facts, NO_KIND, NO_ROUTE, Route, Routes};
use crate::problem::day::Travel;
use crate::solver::search::plan::{Draft, Plan, Word};
use crate::solver::search::prices::Totals;
use crate::solver::timed::pool::{self, NODE, PLACE};
use crate::solver::timed::ways::Ways;

impl Routes<'_> {
    /// Takes every stop out.
    pub fn clear(&mut self, Facts { rules, problem }: Facts<'_>) {
        let ways = Ways::of(rules, problem);
        self.pool.arrange(|column| match column {
            pool::NODE | pool::DISTANCE => true,
            pool::TIME => !matches!(rules.travel, Travel::AsDistance),
            pool::MISSING => rules.lacks_roads,
            PLACE..pool::READY => column - PLACE < ways.axes(),
            pool::READY | pool::DUE => rules.minds_time,
            pool::LAST_LEAVING | pool::FIRST_ARRIVAL => rules.minds_duration,
            _ => rules.has_pickups && (column - pool::PEAK_BEFORE) % crate::LOAD_KINDS < rules.load_kinds,
        });
        let Arrays { routes, spare, order, route_of, words, free, .. } = &mut self.arrays;
        for (number, route) in (0_u32..).zip(routes.iter_mut()) {
            *route = Route { kind: NO_KIND, rank: number.wrapping_sub(1), ..Route::zeroed() };
        }
        (1..).zip(order.iter_mut()).for_each(|(route, slot)| *slot = route);
        spare.fill(f32::NEG_INFINITY);
        route_of.fill(NO_ROUTE);
        words.fill(Word::LEFT_OUT);
        free.iter_mut().zip(&*rules.kinds).for_each(|(free, kind)| *free = kind.count.into());
        (self.ways, self.totals, self.in_use, self.homes_end) = (ways, Totals::default(), 0, 0);
        self.set_desk();
    }

    /// Adds a route of stops that are in none, even if no such vehicle is left. `set_desk` must follow the last one.
    pub fn push(
        &mut self,
        facts: Facts<'_>,
        kind: u32,
        stops: impl Iterator<Item = u32>,
        is_locked: impl Fn(u32) -> bool,
    ) {
        let (route, start, mut len, mut locked) = (self.arrays.order[self.in_use], self.homes_end, 0, 0);
        for stop in stops {
            (len, locked) = (len + 1, locked + u32::from(is_locked(stop)));
            self.pool.set(NODE, start + len as usize, stop);
        }
        if len > 0 {
            self.arrays.routes[route as usize] = Route { len, locked, ..self[route] };
            self.book(route, kind);
            self.lay_out(facts, route);
            self.write_words(route);
            self.in_use += 1;
        }
    }

    /// Gives a route a home at the end of the others, where its stops are already, and works out the rest.
    fn lay_out(&mut self, facts: Facts<'_>, route: u32) {
        self.find_home(route);
        let (positions, kind) = (self[route].positions(), facts.rules.kind(self[route].kind));
        self.put(facts, positions.start, kind.start);
        self.put(facts, positions.end - 1, kind.end);
        for position in self[route].stops() {
            let stop = self.pool.get(NODE, position);
            self.put(facts, position, stop);
            self.arrays.route_of[stop as usize] = route;
        }
        (positions.start..positions.end - 1).for_each(|position| self.link(facts, position));
        self.survey(facts.rules, route);
    }

    pub(super) fn find_home(&mut self, route: u32) {
        let route = &mut self.arrays.routes[route as usize];
        (route.start, route.room) = (self.homes_end as u32, route.len + 2 + route.len / 4);
        self.homes_end += route.room as usize;
    }

    /// Leaves a quarter of the free positions to routes that outgrow their homes. The rest holds any one route.
    pub fn set_desk(&mut self) {
        self.desk = self.homes_end + (self.pool.len() - self.homes_end) / 4;
        (self.desk_end, self.touched, self.opened, self.totals_before) = (self.desk, 0, 0, self.totals);
    }

    /// Lays all routes out afresh, without the homes that they have left behind.
    pub(super) fn repack(&mut self, facts: Facts<'_>) {
        self.homes_end = 0;
        self.arrays.routes.iter_mut().for_each(|route| (route.start, route.room) = (0, 0));
        for rank in 0..self.in_use {
            let route = self.arrays.order[rank];
            for (position, stop) in
                (self.homes_end + 1..).zip(Plan(self.arrays.words).route(self[route].first))
            {
                self.pool.set(NODE, position, stop);
            }
            self.lay_out(facts, route);
        }
    }

    pub(super) fn write_words(&mut self, route: u32) {
        let route = &mut self.arrays.routes[route as usize];
        let stops = self.pool.nodes(route.stops());
        Draft(self.arrays.words).write(route.kind, stops);
        route.first = stops.first().copied().unwrap_or(0);
    }
}
