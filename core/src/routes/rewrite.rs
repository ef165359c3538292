//! Replacing routes by new ones made from their pieces.

use core::ops::Range;

use arrayvec::ArrayVec;

use super::{EMPTY_ROUTE, FIRST_FREE, MARGIN, Path, Place, Route, Routes};
use crate::memory::shift;
use crate::problem::DEPOT;
use crate::target::{apply, outlined_in_firmware};
use crate::{Problem, bits};

/// A run of customers in an old route. It may be empty.
#[derive(Clone, Copy)]
pub(crate) struct Piece {
    pub(super) start: u32,
    pub(super) len: u32,
    pub reversed: bool,
    /// Whether to report where the piece lands.
    pub moved: bool,
}

impl Piece {
    pub fn len(self) -> u32 {
        self.len
    }

    pub fn reversed_if(self, reversed: bool) -> Self {
        Self { reversed, ..self }
    }

    pub fn moved_if(self, moved: bool) -> Self {
        Self { moved, ..self }
    }
}

/// The route that is to take a slot's place.
pub(crate) struct Draft {
    pub slot: u32,
    pub pieces: ArrayVec<Piece, 5>,
}

/// A route after a move. It may have become empty.
pub(crate) struct Rewritten {
    pub slot: u32,
    /// The indices at which the moved pieces now lie, in order. Every new link touches or is inside one.
    pub moved: ArrayVec<Range<u32>, 2>,
    pub lighter: bool,
}

/// A route that is being written at the free end.
pub(super) struct Writer {
    slot: u32,
    start: usize,
    previous: u32,
    load: u32,
    path: Path,
}

impl Routes<'_> {
    /// Closes the gaps, if need be, so that these routes can be rewritten. Earlier [`Piece`]s are void.
    pub fn make_room(&mut self, slots: [u32; 2]) {
        let customers = |slot| self.route(slot).customers as usize;
        let both = customers(slots[0]) + if slots[0] == slots[1] { 0 } else { customers(slots[1]) };
        if self.top + both + 4 + MARGIN > self.arrays.node.len() {
            self.compact();
        }
    }

    fn compact(&mut self) {
        let arrays = &mut self.arrays;
        let (mut from, mut to) = (FIRST_FREE, FIRST_FREE);
        while from < self.top {
            let customers = arrays.node[from + 1..].iter().take_while(|&&node| node != DEPOT).count();
            let run = from..from + customers + 2;
            let route = &mut arrays.route[arrays.place[arrays.node[from + 1] as usize].route as usize];
            if route.start as usize == from {
                route.start = to as u32;
                for array in [&mut *arrays.node, arrays.load, arrays.link] {
                    shift(array, run.clone(), to);
                }
                to += run.len();
            }
            from = run.end;
        }
        self.top = to;
    }

    #[apply(outlined_in_firmware)]
    pub fn rewrite(&mut self, problem: &Problem<'_>, drafts: &[Draft]) -> ArrayVec<Rewritten, 2> {
        self.version += 1;
        let could_open = self.can_open_route();
        for draft in drafts {
            self.retire(draft.slot);
        }
        let mut rewritten = ArrayVec::new();
        for draft in drafts {
            rewritten.push(self.write(problem, draft));
        }
        if could_open != self.can_open_route() {
            self.arrays.route[EMPTY_ROUTE as usize].changed = self.version;
        }
        rewritten
    }

    fn retire(&mut self, slot: u32) {
        if let &[first, ..] = self.customers(slot) {
            let last = self.customers(slot)[self.route(slot).customers as usize - 1];
            bits::assign(self.arrays.firsts, first as usize, false);
            bits::assign(self.arrays.lasts, last as usize, false);
            self.cost -= self.route(slot).cost;
            self.in_use -= 1;
        }
    }

    fn write(&mut self, problem: &Problem<'_>, draft: &Draft) -> Rewritten {
        let mut moved = ArrayVec::new();
        if draft.pieces.iter().all(|piece| piece.len == 0) {
            self.arrays.route[draft.slot as usize] =
                Route { cost: 0, start: self.vacant, customers: 0, load: 0, changed: self.version };
            self.vacant = draft.slot;
            return Rewritten { slot: draft.slot, moved, lighter: false };
        }
        let old_load = self.route(draft.slot).load;
        let mut writer = self.begin_route(draft.slot);
        for piece in &draft.pieces {
            if piece.moved {
                let index = (self.top - writer.start) as u32;
                moved.push(index..index + piece.len);
            }
            let (start, len) = (piece.start as usize, piece.len as usize);
            for offset in 0..len {
                let position = if piece.reversed { start + len - 1 - offset } else { start + offset };
                let known_link = match (offset, piece.reversed) {
                    (0, _) => None,
                    (_, false) => Some(self.arrays.link[position - 1]),
                    (_, true) => problem.symmetric.then(|| self.arrays.link[position]),
                };
                self.append(problem, &mut writer, self.arrays.node[position], known_link);
            }
        }
        let (slot, lighter) = (writer.slot, writer.load < old_load);
        self.end_route(problem, writer);
        Rewritten { slot, moved, lighter }
    }

    pub(super) fn begin_route(&mut self, slot: u32) -> Writer {
        let slot = if slot == EMPTY_ROUTE { self.claim_slot() } else { slot };
        let start = self.top;
        self.arrays.node[start] = DEPOT;
        self.arrays.load[start] = 0;
        self.top += 1;
        Writer { slot, start, previous: DEPOT, load: 0, path: Path { forward: 0, backward: 0 } }
    }

    fn claim_slot(&mut self) -> u32 {
        let slot = self.vacant;
        if slot == EMPTY_ROUTE {
            self.slots += 1;
            return self.slots - 1;
        }
        self.vacant = self.route(slot).start;
        slot
    }

    #[inline]
    pub(super) fn append(
        &mut self,
        problem: &Problem<'_>,
        writer: &mut Writer,
        customer: u32,
        link: Option<u32>,
    ) {
        let link = link.unwrap_or_else(|| problem.cost(writer.previous, customer));
        let back_link = if problem.symmetric { link } else { problem.cost(customer, writer.previous) };
        writer.path.forward += i64::from(link);
        writer.path.backward += i64::from(back_link);
        writer.load += problem.demands[customer as usize];
        writer.previous = customer;
        let arrays = &mut self.arrays;
        arrays.link[self.top - 1] = link;
        arrays.node[self.top] = customer;
        arrays.load[self.top] = writer.load;
        arrays.place[customer as usize] =
            Place { route: writer.slot, index: (self.top - writer.start) as u32 };
        arrays.path[customer as usize] = writer.path;
        self.top += 1;
    }

    pub(super) fn end_route(&mut self, problem: &Problem<'_>, writer: Writer) {
        let home = problem.cost(writer.previous, DEPOT);
        let cost = writer.path.forward + i64::from(home);
        let arrays = &mut self.arrays;
        arrays.link[self.top - 1] = home;
        arrays.node[self.top] = DEPOT;
        arrays.route[writer.slot as usize] = Route {
            cost,
            start: writer.start as u32,
            customers: (self.top - writer.start - 1) as u32,
            load: writer.load,
            changed: self.version,
        };
        bits::insert(arrays.firsts, arrays.node[writer.start + 1] as usize);
        bits::insert(arrays.lasts, writer.previous as usize);
        self.top += 1;
        self.in_use += 1;
        self.cost += cost;
    }
}
