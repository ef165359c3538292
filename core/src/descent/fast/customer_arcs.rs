//! What the fast engine knows of each customer arc.

use core::ops::{ControlFlow, Range};

use super::{Known, Progress};
use crate::Problem;
use crate::arcs::{Arcs, Sizes, arc_end};
use crate::bits::{self, WORD_BITS};
use crate::descent::scans::Scan;
use crate::descent::search::Search;
use crate::effort::Budget;
use crate::filter::{BLOCKED, Job};
use crate::memory::lent_slices;
use crate::moves::Generator;

/// The most words of arcs that one refresh or one search for a candidate walks over.
const STRIDE: usize = 256;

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
        range: Range<usize>,
        waits: &mut [u8],
        budget: &mut Budget,
    ) -> usize {
        let (ends, costs, jobs) = (arcs.ends(), arcs.costs(), &mut *search.scratch.jobs);
        let first_word = range.start / WORD_BITS;
        let last_word = bits::words_for(range.end).min(first_word + STRIDE);
        let (mut count, mut fresh) = (0, range.end.min(last_word * WORD_BITS));
        'words: for word in first_word..last_word {
            let stale = self.stale[word] & bits::within(word, &range);
            if stale == 0 {
                continue;
            }
            self.stale[word] &= !stale;
            self.candidate[word] &= !stale;
            self.blocked[word] &= !stale;
            for one in bits::ones(stale) {
                let arc = word * WORD_BITS + one;
                let Some(job) = jobs.get_mut(count) else {
                    self.stale[word] |= stale >> one << one;
                    fresh = arc;
                    break 'words;
                };
                let [tail, head] = ends[arc];
                *job = Job::between(tail.into(), head.into(), costs.get(arc).copied().unwrap_or(0), arc);
                count += 1;
            }
        }
        for job in search.filter.judge(problem, &search.routes, &mut jobs[..count]) {
            self.record(job, waits);
        }
        budget.spend(1 + (fresh - range.start) / (4 * WORD_BITS) + count * search.filter.effort());
        fresh
    }

    #[inline]
    fn record(&mut self, job: &Job, waits: &mut [u8]) {
        let arc = job.target as usize;
        let (word, known) = (arc / WORD_BITS, Known::unpriced(job.verdict));
        let blocked = job.verdict & BLOCKED != 0;
        self.candidate[word] |= u64::from(known.lanes != 0) << (arc % WORD_BITS);
        self.blocked[word] |= u64::from(blocked) << (arc % WORD_BITS);
        waits[arc_end(job.tail, false)] |= u8::from(blocked);
        waits[arc_end(job.head, true)] |= u8::from(blocked);
        if let Some(slot) = self.known.get_mut(arc) {
            *slot = known;
        }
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
            bits::insert(self.blocked, scan.arc);
            waits[arc_end(tail, false)] = 1;
            waits[arc_end(head, true)] = 1;
        }
        ControlFlow::Continue(())
    }
}
