//! The parallel arrays, called *columns*, in which all routes lie. A route takes a stretch of positions: one for its
//! start, one for each stop, and one for its end.

use core::ops::Range;

use super::floats::{Floats, WIDEST};
use super::usage::Leg;
use crate::LOAD_KINDS;
use crate::memory::shift;
use crate::target::IS_FIRMWARE;

pub(super) const NODE: usize = 0;
/// The drive to the next position, in whole numbers.
pub(super) const DISTANCE: usize = 1;
pub(super) const TIME: usize = 2;
pub(super) const MISSING: usize = 3;
/// Three columns of coordinates. These and all later columns hold floats.
pub(super) const PLACE: usize = 4;
/// The columns from here on sum up the route before or after a position. Each belongs to one rule.
const SUMMARIES: usize = READY;
pub(super) const READY: usize = 7;
pub(super) const DUE: usize = 8;
pub(super) const LAST_LEAVING: usize = 9;
pub(super) const FIRST_ARRIVAL: usize = 10;
/// A column for each kind of load.
pub(super) const PEAK_BEFORE: usize = 11;
pub(super) const PEAK_AFTER: usize = PEAK_BEFORE + LOAD_KINDS;
pub(super) const COLUMNS: usize = PEAK_AFTER + LOAD_KINDS;

pub(super) struct Pool<'m> {
    cells: &'m mut [u32],
    /// Where each column begins. The columns that the day does not need take no room, and share that of `DISTANCE`.
    starts: [u32; COLUMNS],
    /// The length of a column. A vector may be read or written at any position of a route, so the last `WIDEST`
    /// positions are never given out.
    stride: usize,
    /// How many columns are in use, and how many of those are no summaries.
    in_use: usize,
    basic: usize,
}

impl<'m> Pool<'m> {
    pub fn new(cells: &'m mut [u32]) -> Self {
        Self { cells, starts: [0; COLUMNS], stride: 0, in_use: 0, basic: 0 }
    }

    /// Shares the cells among the columns that are needed. All routes are lost.
    pub fn arrange(&mut self, is_needed: impl Fn(usize) -> bool) {
        let needed = (0..COLUMNS).filter(|&column| is_needed(column));
        (self.in_use, self.basic) =
            (needed.clone().count(), needed.clone().filter(|&it| it < SUMMARIES).count());
        self.stride = self.cells.len() / self.in_use;
        self.starts.fill(self.stride as u32);
        needed.enumerate().for_each(|(index, column)| self.starts[column] = (index * self.stride) as u32);
    }

    /// All cells, as scratch while there are no routes.
    pub fn scratch(&mut self) -> &mut [u32] {
        self.cells
    }

    /// How many positions there are to give out.
    pub fn len(&self) -> usize {
        self.stride - WIDEST
    }

    #[inline(always)]
    pub fn has(&self, column: usize) -> bool {
        self.starts[column] != self.starts[DISTANCE]
    }

    /// A column from this position on.
    #[inline(always)]
    pub fn from(&self, column: usize, position: usize) -> &[u32] {
        &self.cells[self.starts[column] as usize + position..]
    }

    #[inline(always)]
    pub fn get(&self, column: usize, position: usize) -> u32 {
        self.cells[self.starts[column] as usize + position]
    }

    #[inline(always)]
    pub fn set(&mut self, column: usize, position: usize, value: u32) {
        self.cells[self.starts[column] as usize + position] = value;
    }

    #[inline(always)]
    pub fn nodes(&self, positions: Range<usize>) -> &[u32] {
        &self.cells[positions]
    }

    #[inline(always)]
    pub fn leg(&self, position: usize) -> Leg {
        let missing = if self.has(MISSING) { self.get(MISSING, position) } else { 0 };
        Leg { distance: self.get(DISTANCE, position), time: self.get(TIME, position), missing }
    }

    #[inline(always)]
    pub fn set_leg(&mut self, position: usize, leg: Leg) {
        self.set(MISSING, position, leg.missing);
        self.set(TIME, position, leg.time);
        // This comes last, since the other two may share its column.
        self.set(DISTANCE, position, leg.distance);
    }

    /// The nodes and the travel times at these positions, and a summary there to write to.
    #[inline(always)]
    pub fn summary(&mut self, column: usize, positions: Range<usize>) -> (&[u32], &[u32], &mut [u32]) {
        let (basic, summary) = self.cells.split_at_mut(self.starts[column] as usize);
        let times = &basic[self.starts[TIME] as usize..][positions.clone()];
        (&basic[positions.clone()], times, &mut summary[positions])
    }

    /// Copies positions to a place that does not overlap them or lies before them. It may overwrite up to `WIDEST`
    /// further positions.
    #[inline(always)]
    pub fn copy(&mut self, from: Range<usize>, to: usize, with_summaries: bool) {
        let columns = if with_summaries { self.in_use } else { self.basic };
        if IS_FIRMWARE {
            return self.copy_exactly(from, to, columns);
        }
        for offset in (0..from.len()).step_by(WIDEST) {
            self.copy_vector(from.start + offset, to + offset, columns);
        }
    }

    /// Moves positions one place on. It may overwrite up to `WIDEST` further positions.
    #[inline(always)]
    pub fn make_way(&mut self, moved: Range<usize>) {
        if IS_FIRMWARE {
            return self.copy_exactly(moved.clone(), moved.start + 1, self.in_use);
        }
        for vector in (0..moved.len().div_ceil(WIDEST)).rev() {
            let from = moved.start + vector * WIDEST;
            self.copy_vector(from, from + 1, self.in_use);
        }
    }

    /// Copies positions, and overwrites nothing else.
    pub fn copy_home(&mut self, from: Range<usize>, to: usize) {
        self.copy_exactly(from, to, self.in_use);
    }

    #[inline(always)]
    fn copy_vector(&mut self, mut from: usize, mut to: usize, columns: usize) {
        for _ in 0..columns {
            let vector: [u32; WIDEST] =
                self.cells[from..from + WIDEST].try_into().expect("the sizes are equal");
            self.cells[to..to + WIDEST].copy_from_slice(&vector);
            (from, to) = (from + self.stride, to + self.stride);
        }
    }

    fn copy_exactly(&mut self, from: Range<usize>, to: usize, columns: usize) {
        self.cells.chunks_mut(self.stride).take(columns).for_each(|column| shift(column, from.clone(), to));
    }

    /// Turns the stops between two positions round. The drives must be the same in both directions.
    pub fn reverse(&mut self, start: usize, end: usize) {
        for column in 0..SUMMARIES {
            if column == DISTANCE || self.has(column) {
                let first = if (DISTANCE..PLACE).contains(&column) { start } else { start + 1 };
                self.cells[self.starts[column] as usize..][first..end].reverse();
            }
        }
    }
}

/// A vector of gaps in one route. A gap lies between a position and the next.
#[derive(Clone, Copy)]
pub(super) struct Gaps<'g, F> {
    pub pool: &'g Pool<'g>,
    pub position: usize,
    pub floats: F,
}

impl<F: Floats> Gaps<'_, F> {
    /// A column of floats at the positions before the gaps.
    #[inline(always)]
    pub fn before(&self, column: usize) -> F {
        self.floats.read(self.pool.from(column, self.position))
    }

    #[inline(always)]
    pub fn after(&self, column: usize) -> F {
        self.floats.read(self.pool.from(column, self.position + 1))
    }

    /// A column of the drives across the gaps.
    #[inline(always)]
    pub fn across(&self, column: usize) -> F {
        self.floats.convert(self.pool.from(column, self.position))
    }

    /// The detours with these ways to a stop and from it. An open end of the route is no way from anywhere.
    #[inline(always)]
    pub fn detour(&self, [into, out_of]: [F; 2], column: usize, open_ends: Option<[u32; 2]>) -> Detour<F> {
        let across = self.across(column);
        match open_ends {
            Some([start, end]) => {
                Detour { into: into.zeroed_in(start), out_of: out_of.zeroed_in(end), across }
            }
            None => Detour { into, out_of, across },
        }
    }
}

/// A distance or a time: that to a stop from the start of each gap, that from the stop to its end, and that across it.
#[derive(Clone, Copy)]
pub(super) struct Detour<F> {
    pub into: F,
    pub out_of: F,
    pub across: F,
}

impl<F: Floats> Detour<F> {
    #[inline(always)]
    pub fn added(&self) -> F {
        self.into + self.out_of - self.across
    }
}
