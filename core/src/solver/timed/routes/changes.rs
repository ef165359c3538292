//! The changes that an iteration can make, and undo.
//!
//! One that returns `None` has found no room, and the iteration must be undone. The first change of an iteration always
//! finds room.

use core::ops::Range;

use super::{Facts, NO_ROUTE, Routes};
use crate::solver::timed::floats::WIDEST;
use crate::solver::timed::pool::{Detour, Gaps, NODE, PLACE};
use crate::solver::timed::rules::windows::{self, Slot};
use crate::solver::timed::rules::{duration, load};
use crate::target::{apply, inlined_on_hosts};

/// A copy on the desk has room for so many more stops than were asked for.
const GROWTH: usize = 4;

impl Routes<'_> {
    #[inline(always)]
    fn touch(&mut self, route: u32) -> Option<()> {
        let header = &mut self.arrays.routes[route as usize];
        if header.is_touched == 0 {
            *self.arrays.saved.get_mut(self.touched)? = *header;
            (self.arrays.touched[self.touched], header.is_touched) = (route, 1);
            self.touched += 1;
        }
        Some(())
    }

    /// Makes sure that the route is on the desk with room for so many more stops.
    #[apply(inlined_on_hosts)]
    fn take_to_desk(&mut self, route: u32, more: usize, with_summaries: bool) -> Option<()> {
        self.touch(route)?;
        let (header, start) = (&mut self.arrays.routes[route as usize], self.desk_end);
        let positions = header.positions();
        if positions.start < self.desk || positions.len() + more > header.room as usize {
            let room = positions.len() + more + GROWTH;
            if start + room > self.pool.len() {
                return None;
            }
            (header.start, header.room, self.desk_end) = (start as u32, room as u32, start + room + WIDEST);
            self.pool.copy(positions, start, with_summaries);
        }
        Some(())
    }

    #[inline(always)]
    pub(super) fn put(&mut self, facts: Facts<'_>, position: usize, node: u32) {
        self.pool.set(NODE, position, node);
        let place = self.ways.place(facts.problem, node);
        (0..self.ways.axes()).for_each(|axis| self.pool.set(PLACE + axis, position, place[axis].to_bits()));
    }

    /// Works out the drive from this position to the next.
    #[inline]
    pub(super) fn link(&mut self, Facts { rules, problem }: Facts<'_>, position: usize) {
        let leg = rules.leg(problem, self.pool.get(NODE, position), self.pool.get(NODE, position + 1));
        self.pool.set_leg(position, leg);
    }

    #[inline]
    pub(super) fn book(&mut self, route: u32, kind: u32) {
        let old = core::mem::replace(&mut self.arrays.routes[route as usize].kind, kind);
        for (kind, change) in [(old, 1), (kind, -1)] {
            self.arrays.free.get_mut(kind as usize).into_iter().for_each(|free| *free += change);
        }
    }

    /// Opens a route without stops. It must get some, and be surveyed.
    pub fn open(&mut self, facts: Facts<'_>, kind: u32) -> Option<u32> {
        let route = *self.arrays.order.get(self.in_use + self.opened)?;
        self.take_to_desk(route, 1, false)?;
        self.opened += 1;
        self.book(route, kind);
        self.set_ends(facts, route);
        Some(route)
    }

    fn set_ends(&mut self, facts: Facts<'_>, route: u32) {
        let (positions, kind) = (self[route].positions(), facts.rules.kind(self[route].kind));
        self.put(facts, positions.start, kind.start);
        self.put(facts, positions.end - 1, kind.end);
        self.link(facts, positions.start);
        self.link(facts, positions.end - 2);
    }

    /// Gives a route with stops another vehicle, even if none of that kind is left.
    pub fn set_kind(&mut self, facts: Facts<'_>, route: u32, kind: u32) -> Option<()> {
        let rules = facts.rules;
        if rules.kind(kind).class == rules.kind(self[route].kind).class {
            self.touch(route)?;
            self.book(route, kind);
            self.revalue(rules, route);
        } else {
            self.take_to_desk(route, 0, false)?;
            self.book(route, kind);
            self.set_ends(facts, route);
            self.survey(rules, route);
        }
        Some(())
    }

    /// Takes out the stops with these indices. The route must then be surveyed.
    #[inline(always)]
    pub fn remove(&mut self, facts: Facts<'_>, route: u32, stops: Range<usize>) -> Option<()> {
        self.take_to_desk(route, 0, false)?;
        let positions = self[route].positions();
        let gone = positions.start + 1 + stops.start..positions.start + 1 + stops.end;
        self.pool.nodes(gone.clone()).iter().for_each(|&stop| self.arrays.route_of[stop as usize] = NO_ROUTE);
        self.pool.copy(gone.end..positions.end, gone.start, false);
        self.arrays.routes[route as usize].len -= stops.len() as u32;
        self.link(facts, gone.start - 1);
        Some(())
    }

    /// Turns a route round. It must then be surveyed.
    pub fn reverse(&mut self, route: u32) -> Option<()> {
        self.take_to_desk(route, 0, false)?;
        let positions = self[route].positions();
        self.pool.reverse(positions.start, positions.end - 1);
        Some(())
    }

    /// Lets two routes keep so many of their first stops, and exchange the rest. Both must then be surveyed.
    pub fn trade_tails(&mut self, facts: Facts<'_>, routes: [u32; 2], kept: [usize; 2]) -> Option<()> {
        let lens = [0, 1].map(|side| self[routes[side]].len as usize - kept[side]);
        self.take_to_desk(routes[0], lens[1].saturating_sub(lens[0]), false)?;
        self.take_to_desk(routes[1], lens[0].saturating_sub(lens[1]), false)?;
        let (cuts, spare) = ([0, 1].map(|side| self[routes[side]].stops().start + kept[side]), self.desk_end);
        if spare + lens[0] > self.pool.len() {
            return None;
        }
        self.pool.copy(cuts[0]..cuts[0] + lens[0], spare, false);
        self.pool.copy(cuts[1]..cuts[1] + lens[1], cuts[0], false);
        self.pool.copy(spare..spare + lens[0], cuts[1], false);
        for (side, route) in routes.into_iter().enumerate() {
            let gained = cuts[side]..cuts[side] + lens[1 - side];
            self.arrays.routes[route as usize].len = (kept[side] + gained.len()) as u32;
            self.pool
                .nodes(gained.clone())
                .iter()
                .for_each(|&stop| self.arrays.route_of[stop as usize] = route);
            self.put(facts, gained.end, facts.rules.kind(self[route].kind).end);
            self.link(facts, gained.start - 1);
            self.link(facts, gained.end - 1);
        }
        Some(())
    }

    /// Puts a stop after so many of the route's stops, and gives the route a vehicle of its class. The lateness and the
    /// waiting are then estimates until the next survey.
    #[apply(inlined_on_hosts)]
    pub fn insert(&mut self, facts: Facts<'_>, route: u32, gap: usize, stop: u32, kind: u32) -> Option<()> {
        let (Facts { rules, problem }, visit) = (facts, facts.rules.visit(stop));
        self.take_to_desk(route, 1, true)?;
        if kind != self[route].kind {
            self.book(route, kind);
        }
        let (pool, header) = (&mut self.pool, &mut self.arrays.routes[route as usize]);
        let (usage, before) = (&mut header.usage, header.start as usize + gap);
        let into = rules.leg(problem, pool.get(NODE, before), stop);
        let (out_of, across) = (rules.leg(problem, stop, pool.get(NODE, before + 1)), pool.leg(before));
        usage.add_leg(into);
        usage.add_leg(out_of);
        usage.drop_leg(across);
        usage.add_visit(visit);
        if rules.minds_time {
            let (slot, gaps) = (Slot::of(rules, &visit.hours), Gaps { pool, position: before, floats: 0.0 });
            let time =
                Detour { into: into.time as f32, out_of: out_of.time as f32, across: across.time as f32 };
            usage.lateness = (usage.lateness + slot.added_lateness(gaps, time) as i64).max(0);
            if rules.minds_duration {
                usage.waiting = (usage.waiting + duration::added_waiting(&slot, gaps, time) as i64).max(0);
            }
        }
        pool.make_way(before + 1..header.positions().end);
        pool.set_leg(before, into);
        pool.set_leg(before + 1, out_of);
        header.len += 1;
        let positions = header.positions();
        self.put(facts, before + 1, stop);
        self.arrays.route_of[stop as usize] = route;
        if rules.minds_time {
            windows::CLOCK.follow_insertion(rules, &mut self.pool, positions.clone(), before + 1);
        }
        if rules.minds_duration {
            duration::CLOCK.follow_insertion(rules, &mut self.pool, positions.clone(), before + 1);
        }
        if rules.has_pickups {
            self.arrays.routes[route as usize].usage.load =
                load::find_peaks(rules, &mut self.pool, positions.start..positions.end - 1);
            self.effort += positions.len();
        }
        self.effort += positions.len() / 4;
        self.revalue(rules, route);
        Some(())
    }
}
