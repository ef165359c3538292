//! Judging a batch of arcs from their records: which shapes gain, exist and fit.

use core::hint::select_unpredictable;

use super::lanes::{APART, INVERTED, Lanes, NEAREST_AHEAD, NEAREST_BEHIND, OVERLAPS, RELOCATIONS, REVERSE};
use super::records::{Head, Tail};
use super::tiles::{Tiles, capped};
use super::{Job, Verdicts};
use crate::bits;

/// Looks at one arc as if its ends lay in two routes. Lanes that stand for no shape may come out either way.
pub(super) trait Kernel: Copy {
    /// All lanes that gain, and perhaps more. Those of `stexi` may be left out unless `INVERTED`.
    fn gaining<T: Tiles, const INVERTED: bool>(self, tiles: T, tail: &Tail, head: &Head, cost: i32) -> Lanes;

    /// Those of these lanes that keep both routes within capacity, and perhaps others.
    fn fitting(self, tail: &Tail, head: &Head, lanes: Lanes) -> Lanes;
}

/// Returns the jobs in which some lane gains.
#[inline(always)]
fn price<K: Kernel, T: Tiles, const INVERTED: bool>(
    kernel: K,
    tiles: T,
    (tails, heads): (&[Tail], &[Head]),
    wanted: Lanes,
    jobs: &mut [Job],
) -> u64 {
    let mut hopeful = 0;
    for job in jobs.iter_mut().rev() {
        let (tail, head) = (&tails[job.tail as usize], &heads[job.head as usize]);
        job.lanes = kernel.gaining::<T, INVERTED>(tiles, tail, head, capped(job.cost));
        let reversible = !T::SYMMETRIC && tail.site.route == head.site.route;
        hopeful = 2 * hopeful + u64::from((job.lanes & wanted != 0) | reversible);
    }
    hopeful
}

/// It never drops a lane that improves.
#[inline(always)]
pub(super) fn judge<K: Kernel, T: Tiles>(
    kernel: K,
    tiles: T,
    records @ (tails, heads): (&[Tail], &[Head]),
    enabled: Lanes,
    jobs: &mut [Job],
) -> Verdicts {
    // A move whose strings touch is priced as the relocation or the reversal that it equals.
    let wanted = enabled | RELOCATIONS | REVERSE;
    // Two loops without a branch: which jobs gain cannot be predicted, and most never reach the second.
    let hopeful = if enabled & INVERTED != 0 {
        price::<K, T, true>(kernel, tiles, records, wanted, jobs)
    } else {
        price::<K, T, false>(kernel, tiles, records, wanted, jobs)
    };
    let mut verdicts = Verdicts::default();
    for index in bits::ones(hopeful) {
        let job = &mut jobs[index];
        let (tail, head) = (&tails[job.tail as usize], &heads[job.head as usize]);
        let one_route = tail.site.route == head.site.route;
        let distance = head.site.index - tail.site.index + 1;
        // The distance, clamped to the table. The compiler would make branches of `clamp`.
        let near = (distance - NEAREST_BEHIND) as u32;
        let far = (NEAREST_AHEAD - NEAREST_BEHIND) as u32 & !(distance >> 31) as u32;
        let entry = select_unpredictable(near <= (NEAREST_AHEAD - NEAREST_BEHIND) as u32, near, far);
        let overlap = OVERLAPS[select_unpredictable(one_route, entry as usize, APART)];
        let plain = job.lanes & overlap.plain;
        // All ones if a relocation or the reversal gains. The compiler would make a branch of a comparison.
        let any = (((plain & (RELOCATIONS | REVERSE)) + i32::MAX as u32) as i32 >> 31) as Lanes;
        let gains = (plain | overlap.touching & any) & enabled;
        let fits = select_unpredictable(one_route, Lanes::MAX, kernel.fitting(tail, head, gains));
        job.lanes = gains & fits;
        verdicts.passed |= u64::from(job.lanes != 0) << index;
        // The price of an asymmetric reversal depends on the whole way from i to j.
        let unsettled = if T::SYMMETRIC { 0 } else { overlap.plain & REVERSE | overlap.touching & INVERTED };
        verdicts.blocked |= u64::from((gains & !fits | unsettled & enabled) != 0) << index;
    }
    verdicts
}
