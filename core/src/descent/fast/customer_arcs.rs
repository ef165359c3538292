//! What the fast engine knows of each customer arc.

use core::ops::{ControlFlow, Range};

use super::{Known, Progress};
use crate::Problem;
use crate::arcs::{Arcs, Sizes, arc_end};
use crate::bits::{self, WORD_BITS};
use crate::descent::scan::Scan;
use crate::descent::search::Search;
use crate::effort::Budget;
use crate::filter::{BLOCKED, Job};
use crate::memory::lent_slices;
use crate::moves::Generator;

/// How many stale arcs are taken from a word without a branch. No batch is smaller.
const AT_A_TIME: usize = 4;

lent_slices! {
    pub(super) struct CustomerArcs(sizes: Sizes, remember: bool) {
        pub stale: [u64; bits::words_for(sizes.customer_arcs)],
        /// These two hold for the arcs that are not stale.
        candidate: [u64; bits::words_for(sizes.customer_arcs)],
        pub blocked: [u64; bits::words_for(sizes.customer_arcs)],
        known: [Known; if remember { sizes.customer_arcs } else { 0 }],
    }
}

impl CustomerArcs<'_> {
    /// Judges about a batch of stale arcs from the start of the range. Returns how far that got.
    pub fn refresh(
        &mut self,
        problem: &Problem<'_>,
        arcs: &Arcs<'_>,
        search: &mut Search<'_>,
        (range, batch): (Range<usize>, usize),
        waits: &mut [u8],
        budget: &mut Budget,
    ) -> usize {
        let (ends, costs, batch) = (arcs.ends(), arcs.costs(), batch.min(search.scratch.jobs.len()));
        let jobs = &mut search.scratch.jobs[..batch];
        let (count, fresh) = self.take_stale(range.clone(), jobs);
        for job in &mut jobs[..count] {
            let arc = job.target as usize;
            let [tail, head] = ends[arc];
            *job = Job::between(tail.into(), head.into(), costs.get(arc).copied().unwrap_or(0), arc);
        }
        let verdicts = search.filter.judge(problem, &search.routes, &mut jobs[..count]);
        for job in bits::ones(verdicts.blocked).map(|index| &jobs[index]) {
            self.block(job.target as usize, [job.tail, job.head], waits);
        }
        for job in bits::ones(verdicts.passed).map(|index| &jobs[index]) {
            bits::insert(self.candidate, job.target as usize);
            if let Some(known) = self.known.get_mut(job.target as usize) {
                *known = Known::unpriced(job.lanes);
            }
        }
        budget.spend(1 + (fresh - range.start) / (4 * WORD_BITS) + count * search.filter.effort());
        fresh
    }

    /// Makes the range's first stale arcs the targets of jobs. Returns their number, and how far that got.
    #[inline]
    fn take_stale(&mut self, range: Range<usize>, jobs: &mut [Job]) -> (usize, usize) {
        let first_word = range.start / WORD_BITS;
        let last_word = bits::words_for(range.end).min(first_word + WORD_BITS);
        let mut count = 0;
        for word in
            bits::ones(bits::occupied(&self.stale[first_word..last_word])).map(|word| first_word + word)
        {
            let stale = self.stale[word] & bits::within(word, &range);
            let mut left = stale;
            // A fixed number at a time, as how many a word holds cannot be predicted.
            while let Some(room) = jobs.get_mut(count..count + AT_A_TIME) {
                for job in room {
                    job.target = (word * WORD_BITS) as u32 + left.trailing_zeros();
                    count += usize::from(left != 0);
                    left &= left.wrapping_sub(1);
                }
                if left == 0 {
                    break;
                }
            }
            for set in [&mut *self.stale, self.candidate, self.blocked] {
                set[word] &= !(stale ^ left);
            }
            if left != 0 {
                return (count, word * WORD_BITS + left.trailing_zeros() as usize);
            }
        }
        (count, range.end.min(last_word * WORD_BITS))
    }

    #[inline]
    fn block(&mut self, arc: usize, [tail, head]: [u32; 2], waits: &mut [u8]) {
        bits::insert(self.blocked, arc);
        waits[arc_end(tail, false)] = 1;
        waits[arc_end(head, true)] = 1;
    }

    /// The next arc that the scan must price, or else the end of the fresh ones.
    #[inline]
    pub fn next_candidate(
        &self,
        scan: &Scan,
        progress: &mut Progress,
        indifference: u32,
        budget: &mut Budget,
    ) -> usize {
        let range = scan.arc..progress.fresh;
        if range.is_empty() {
            return scan.arc;
        }
        for word in range.start / WORD_BITS..bits::words_for(range.end) {
            if self.candidate[word] == 0 {
                continue;
            }
            for one in bits::ones(self.candidate[word] & bits::within(word, &range)) {
                let arc = word * WORD_BITS + one;
                let known = self.known.get(arc).copied().unwrap_or(Known::unpriced(u32::MAX));
                progress.seen |= known.lanes;
                if known.matters(scan.lanes, indifference) {
                    budget.spend((arc - range.start) / (4 * WORD_BITS));
                    return arc;
                }
            }
        }
        budget.spend(range.len() / (4 * WORD_BITS));
        range.end
    }

    /// Prices the scan's next arc.
    pub fn confirm(
        &mut self,
        problem: &Problem<'_>,
        arcs: &Arcs<'_>,
        search: &mut Search<'_>,
        scan: &Scan,
        waits: &mut [u8],
        budget: &mut Budget,
    ) -> ControlFlow<()> {
        let [tail, head] = arcs.ends()[scan.arc].map(u32::from);
        let generator = Generator::Between { tail, head };
        let (known, verdict) = match self.known.get(scan.arc) {
            Some(&known) => (known, 0),
            None => {
                let verdict = search.filter.exact(problem, &search.routes, generator);
                (Known::unpriced(verdict), verdict)
            }
        };
        budget.spend(8 + search.filter.effort());
        let finding = search.confirm(problem, generator, known.lanes & scan.lanes, scan.shapes)?;
        let known = known.priced(scan.lanes, finding);
        bits::assign(self.candidate, scan.arc, known.lanes != 0);
        if let Some(slot) = self.known.get_mut(scan.arc) {
            *slot = known;
        }
        if (verdict | finding.verdict) & BLOCKED != 0 {
            self.block(scan.arc, [tail, head], waits);
        }
        ControlFlow::Continue(())
    }
}
