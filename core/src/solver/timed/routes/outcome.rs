//! The end of an iteration: its changes are either forgotten or kept.

use super::{Arrays, Facts, NO_ROUTE, Route, Routes};
use crate::solver::search::plan::Word;
use crate::solver::search::prices::Totals;
use crate::solver::timed::rulebook::Rules;

impl Routes<'_> {
    /// Forgets this iteration's changes. The stops that it has `called_back` are left out again.
    pub fn undo(&mut self, rules: &Rules<'_>, called_back: &[u32]) {
        called_back.iter().for_each(|&stop| self.arrays.route_of[stop as usize] = NO_ROUTE);
        for index in 0..self.touched {
            let (route, saved) = (self.arrays.touched[index], self.arrays.saved[index]);
            self.book(route, saved.kind);
            self.arrays.routes[route as usize] = saved;
            self.pool
                .nodes(saved.stops())
                .iter()
                .for_each(|&stop| self.arrays.route_of[stop as usize] = route);
            self.mark(rules, route);
        }
        (self.desk_end, self.touched, self.opened, self.totals) = (self.desk, 0, 0, self.totals_before);
    }

    /// Makes this iteration's changes final. All touched routes must have been surveyed since their last insertion.
    /// `note` is told of each stop that may have moved, and whether it is served.
    pub fn keep(&mut self, facts: Facts<'_>, mut note: impl FnMut(u32, bool)) {
        let mut has_homes = true;
        for index in 0..self.touched {
            let (route, saved) = (self.arrays.touched[index], self.arrays.saved[index]);
            debug_assert!(self.is_true(facts, route));
            for &stop in self.pool.nodes(saved.stops()) {
                if self.arrays.route_of[stop as usize] == NO_ROUTE {
                    self.arrays.words[stop as usize] = Word::LEFT_OUT;
                    note(stop, false);
                }
            }
            self.write_words(route);
            self.stops(route).iter().for_each(|&stop| note(stop, true));
            let (header, rank) = (&mut self.arrays.routes[route as usize], self.in_use);
            let positions = header.positions();
            (header.start, header.room, header.is_touched) = (saved.start, saved.room, 0);
            match (saved.len, header.len) {
                (0, 1..) => self.rank_at(route, rank),
                (1.., 0) => self.rank_at(route, rank - 1),
                _ => {}
            }
            self.mark(facts.rules, route);
            self.in_use = rank + usize::from(self[route].len > 0) - usize::from(saved.len > 0);
            if positions.start >= self.desk && self[route].len > 0 {
                if positions.len() > saved.room as usize {
                    self.find_home(route);
                }
                has_homes &= self.homes_end <= self.desk;
                if has_homes {
                    self.pool.copy_home(positions, self[route].start as usize);
                }
            }
        }
        (self.desk_end, self.touched, self.opened, self.totals_before) = (self.desk, 0, 0, self.totals);
        if !has_homes {
            self.repack(facts);
            self.set_desk();
        }
    }

    fn rank_at(&mut self, route: u32, rank: usize) {
        let Arrays { routes, order, .. } = &mut self.arrays;
        let (old_rank, other) = (routes[route as usize].rank, order[rank]);
        (order[old_rank as usize], routes[other as usize].rank) = (other, old_rank);
        (order[rank], routes[route as usize].rank) = (route, rank as u32);
    }

    /// Whether a route's usage and value are what a walk along it gives.
    fn is_true(&self, Facts { rules, problem }: Facts<'_>, route: u32) -> bool {
        let Route { usage, value, kind, len, .. } = self[route];
        rules.kinds.get(kind as usize).map_or(len == 0 && value == Totals::default(), |kind| {
            let (walked, _) = rules.walk(rules.visits, problem, kind, self.stops(route).iter().copied());
            (walked, rules.judge(kind, &walked)) == (usage, value)
        })
    }
}
