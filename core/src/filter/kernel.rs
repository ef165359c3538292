//! Prices all shapes of an arc at once, from below, and tests their loads.
//!
//! With i at index p and j at index q, a tile holds the costs between the nodes p + 1 … p + 4 (across) and
//! q … q ± 3 (down). Besides (i, j) itself, a trade adds the arc in its own lane, the arc three lanes on,
//! and one arc that all trades of its tile share, which is lane 4 of the other tile.

use core::hint::select_unpredictable;

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x4, i32x16, mask32x16, u32x16};

use super::Job;
use super::lanes::{
    APART, BLOCKED, Lanes, NEAREST_AHEAD, NEAREST_BEHIND, OVERLAPS, RELOCATIONS, REVERSE, STRINGLESS, TILE,
};
use super::records::{DEAREST, Head, Tail, Window, capped};
use crate::Problem;

/// The lane whose arc joins the node after i and the node beside j.
const SHARED: usize = 4;

/// The same four values in every row.
#[inline(always)]
fn across<S: Simd>(simd: S, values: &[i32; 4]) -> i32x16<S> {
    i32x16::block_splat(i32x4::load_array_ref(simd, values))
}

/// One value in each row.
#[inline(always)]
fn down<S: Simd>(simd: S, values: &[i32; 4]) -> i32x16<S> {
    let bytes = i32x16::from_fn(simd, |lane| 0x0302_0100 + 0x0404_0404 * (lane / 4) as i32);
    across(simd, values).swizzle_dyn_within_blocks(bytes.to_bytes())
}

/// Lower bounds on the costs between two windows.
pub(super) trait Tiles: Copy {
    const SYMMETRIC: bool = true;

    /// From the nodes after i to those at j.
    fn outward<S: Simd>(self, simd: S, tail: &Window, head: &Window) -> i32x16<S>;

    /// From the nodes at j to those after i.
    #[inline(always)]
    fn inward<S: Simd>(self, simd: S, tail: &Window, head: &Window) -> i32x16<S> {
        self.outward(simd, tail, head)
    }
}

/// Straight lines in `f32`. The offset does the rounding, less the most that `f32` can be off by.
#[derive(Clone, Copy)]
pub(super) struct Plane {
    pub offset: f32,
}

impl Tiles for Plane {
    #[inline(always)]
    fn outward<S: Simd>(self, simd: S, tail: &Window, head: &Window) -> i32x16<S> {
        let dx = across(simd, &tail.x).bitcast::<f32x16<S>>() - down(simd, &head.x).bitcast::<f32x16<S>>();
        let dy = across(simd, &tail.y).bitcast::<f32x16<S>>() - down(simd, &head.y).bitcast::<f32x16<S>>();
        (dx.mul_add(dx, dy * dy).sqrt() + self.offset).to_int()
    }
}

#[derive(Clone, Copy)]
pub(super) struct Matrix<'m, const SYMMETRIC: bool>(pub &'m [u32]);

impl<const SYMMETRIC: bool> Matrix<'_, SYMMETRIC> {
    #[inline(always)]
    fn gather<S: Simd>(self, simd: S, after_i: &[i32; 4], at_j: &[i32; 4]) -> i32x16<S> {
        // Clamping an index is cheaper than a branch that checks it.
        let Some(last) = self.0.len().checked_sub(1) else { return i32x16::splat(simd, 0) };
        let indices = (across(simd, after_i) + down(simd, at_j)).bitcast::<u32x16<S>>().to_array();
        let costs = u32x16::from_fn(simd, |lane| self.0[last.min(indices[lane] as usize)]);
        costs.min(DEAREST as u32).bitcast()
    }
}

impl<const SYMMETRIC: bool> Tiles for Matrix<'_, SYMMETRIC> {
    const SYMMETRIC: bool = SYMMETRIC;

    #[inline(always)]
    fn outward<S: Simd>(self, simd: S, tail: &Window, head: &Window) -> i32x16<S> {
        self.gather(simd, &tail.x, &head.y)
    }

    #[inline(always)]
    fn inward<S: Simd>(self, simd: S, tail: &Window, head: &Window) -> i32x16<S> {
        if SYMMETRIC { self.outward(simd, tail, head) } else { self.gather(simd, &tail.y, &head.x) }
    }
}

/// Any other metric, one arc at a time.
impl Tiles for &Problem<'_> {
    #[inline(always)]
    fn outward<S: Simd>(self, simd: S, tail: &Window, head: &Window) -> i32x16<S> {
        i32x16::load_array(simd, computed(self, &tail.x, &head.y))
    }
}

#[inline(never)]
fn computed(problem: &Problem<'_>, tails: &[i32; 4], heads: &[i32; 4]) -> [i32; TILE] {
    core::array::from_fn(|lane| capped(problem.cost(tails[lane % 4] as u32, heads[lane / 4] as u32)))
}

#[inline(always)]
fn bits<S: Simd>(first: mask32x16<S>, second: mask32x16<S>) -> Lanes {
    (first.to_bitmask() | second.to_bitmask() << TILE) as Lanes
}

#[inline(always)]
fn gaining<S: Simd, T: Tiles>(simd: S, tiles: T, tail: &Tail, head: &Head, cost: i32) -> Lanes {
    let first_column = i32x16::from_fn(simd, |lane| (lane % 4) as i32).simd_eq(0);
    let stringless = i32x16::from_fn(simd, |lane| lane as i32).simd_eq(STRINGLESS as i32);
    let ahead_out = tiles.outward(simd, &tail.window, &head.ahead);
    let ahead_in = if T::SYMMETRIC { ahead_out } else { tiles.inward(simd, &tail.window, &head.ahead) };
    let behind = tiles.inward(simd, &tail.window, &head.behind);
    let (shared_ahead, shared_behind) =
        (i32x16::splat(simd, behind[SHARED]), i32x16::splat(simd, ahead_out[SHARED]));

    let added_ahead = stringless.select(shared_ahead, ahead_in)
        + first_column.select(down(simd, &head.bridge), ahead_out.rotate_elements_left::<3>() + shared_ahead);
    let added_behind =
        stringless.select(shared_behind, behind + behind.rotate_elements_left::<3>() + shared_behind);
    let saved = across(simd, &tail.window.saving) - cost;
    let saved_inverted = if T::SYMMETRIC { saved } else { across(simd, &tail.inverted_saving) - cost };
    bits(
        added_ahead.simd_lt(saved + down(simd, &head.ahead.saving)),
        added_behind.simd_lt(saved_inverted + down(simd, &head.behind.saving)),
    )
}

#[inline(always)]
fn fitting<S: Simd>(simd: S, tail: &Tail, head: &Head) -> Lanes {
    // A shift of load fits if it lies in −(j's slack) ..= i's slack: one unsigned comparison.
    let span = tail.site.slack as u32 + head.site.slack as u32;
    let from_a = across(simd, &tail.window.load) - head.site.slack;
    let ahead = (down(simd, &head.ahead.load) - from_a).bitcast::<u32x16<S>>().simd_le(span);
    let behind = (down(simd, &head.behind.load) - from_a).bitcast::<u32x16<S>>().simd_le(span);
    let tails_clash = (head.site.rest - tail.site.rest).wrapping_add(head.site.slack) as u32 > span;
    bits(ahead, behind) ^ Lanes::from(tails_clash) << STRINGLESS
}

/// Moves the jobs that may improve or are blocked to the front, in order and with their verdicts, and counts
/// them. It never drops a lane that improves.
#[inline(always)]
pub(super) fn judge<S: Simd, T: Tiles>(
    simd: S,
    tiles: T,
    (tails, heads): (&[Tail], &[Head]),
    enabled: Lanes,
    jobs: &mut [Job],
) -> usize {
    // What an asymmetric reversal costs depends on the whole way from i to j, which no record holds.
    let unknown = if T::SYMMETRIC { 0 } else { REVERSE };
    // Three short loops, not one long one: the first then has no dependence from job to job, and most jobs
    // gain nothing and never reach the last.
    for job in jobs.iter_mut() {
        let (tail, head) = (&tails[job.tail as usize], &heads[job.head as usize]);
        job.verdict = gaining(simd, tiles, tail, head, capped(job.cost));
    }
    let mut passed = 0;
    for index in 0..jobs.len() {
        let job = jobs[index];
        let (tail, head) = (&tails[job.tail as usize].site, &heads[job.head as usize].site);
        let distance = (head.index - tail.index).clamp(NEAREST_BEHIND, NEAREST_AHEAD) - NEAREST_BEHIND;
        let overlap = OVERLAPS[select_unpredictable(tail.route == head.route, distance as usize, APART)];
        let plain = (job.verdict | unknown) & overlap.plain;
        // All ones if a relocation or the reversal gains. The compiler would make a branch of a comparison.
        let any = (((plain & (RELOCATIONS | REVERSE)) as i32).wrapping_neg() >> 31) as Lanes;
        let verdict = (plain | overlap.touching & any) & enabled;
        jobs[passed] = Job { verdict, ..job };
        passed += usize::from(verdict != 0);
    }
    for job in &mut jobs[..passed] {
        let (tail, head) = (&tails[job.tail as usize], &heads[job.head as usize]);
        let fits =
            select_unpredictable(tail.site.route == head.site.route, Lanes::MAX, fitting(simd, tail, head));
        job.verdict = job.verdict & fits | if job.verdict & (!fits | unknown) != 0 { BLOCKED } else { 0 };
    }
    passed
}
