//! Following and ending a search from another thread.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::sync::{Arc, OnceLock};
use std::time::Instant;

/// A handle on one search, which any thread may use while that runs.
#[derive(Debug, Default)]
pub struct Watch {
    is_finishing: Arc<AtomicBool>,
    is_cancelled: AtomicBool,
    /// When the first plan was found, and the bits of the lowest cost. They order as the cost does, since it is never
    /// negative.
    best: OnceLock<(Instant, AtomicU64)>,
}

impl Watch {
    /// A watch that also [finishes](Self::finish) the search once this flag is set, as a signal handler can do.
    pub fn new(is_finishing: Arc<AtomicBool>) -> Self {
        Self { is_finishing, ..Self::default() }
    }

    /// The lowest cost so far, in the problem's units.
    pub fn cost(&self) -> Option<f64> {
        self.best.get().map(|(_, bits)| f64::from_bits(bits.load(Relaxed)))
    }

    pub fn first_plan_at(&self) -> Option<Instant> {
        self.best.get().map(|&(time, _)| time)
    }

    /// Ends the search as soon as it has a plan.
    pub fn finish(&self) {
        self.is_finishing.store(true, Relaxed);
    }

    pub fn is_finishing(&self) -> bool {
        self.is_finishing.load(Relaxed)
    }

    /// Ends the search now. It gives its best plan, or fails as cancelled if it has none yet.
    pub fn cancel(&self) {
        self.is_cancelled.store(true, Relaxed);
        self.finish();
    }

    pub(super) fn is_cancelled(&self) -> bool {
        self.is_cancelled.load(Relaxed)
    }

    pub(super) fn note(&self, cost: f64) {
        let (_, lowest) = self.best.get_or_init(|| (Instant::now(), cost.to_bits().into()));
        lowest.fetch_min(cost.to_bits(), Relaxed);
    }
}
