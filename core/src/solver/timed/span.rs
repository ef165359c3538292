//! All that matters about time in a string of stops, after Vidal, Crainic, Gendreau and Prins (2013).

use bytemuck::{Pod, Zeroable};

use crate::Window;

/// Later than any route can end.
pub(super) const NEVER: i64 = 1 << 58;

/// A vehicle that is late is put back to the end of the window, so that one delay is counted once.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Span {
    /// The least time from beginning to end, waiting included.
    pub duration: i64,
    /// The least time by which the vehicle must be put back in all.
    pub lateness: i64,
    /// The range of beginnings that give both of those.
    pub earliest: i64,
    pub latest: i64,
}

impl Span {
    /// This string, a drive, and then the next string.
    #[inline]
    pub fn then(&self, travel_time: u32, next: &Self) -> Self {
        let driven = self.duration + i64::from(travel_time);
        let offset = driven - self.lateness;
        let wait = (next.earliest - offset - self.latest).max(0);
        let late = (self.earliest + offset - next.latest).max(0);
        Self {
            duration: driven + wait + next.duration,
            lateness: self.lateness + late + next.lateness,
            earliest: (next.earliest - offset).max(self.earliest) - wait,
            latest: (next.latest - offset).min(self.latest) + late,
        }
    }
}

/// When a service may begin, and how long it takes.
#[derive(Clone, Copy, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Hours {
    pub open: i64,
    pub close: i64,
    pub service: i64,
}

impl Hours {
    pub fn new(window: Window, service_time: u32) -> Self {
        let close = if window.close == u32::MAX { NEVER } else { window.close.into() };
        Self { open: window.open.into(), close, service: service_time.into() }
    }

    /// The hours of a whole string of stops, apart from any lateness within it.
    pub fn of(span: Span) -> Self {
        Self { open: span.earliest, close: span.latest, service: span.duration - span.lateness }
    }

    #[inline]
    pub fn span(&self) -> Span {
        Span { duration: self.service, lateness: 0, earliest: self.open, latest: self.close }
    }

    pub fn has_window(&self) -> bool {
        self.open > 0 || self.close < NEVER / 2
    }

    /// The moment of the window that is nearest to this one.
    #[inline(always)]
    pub fn nearest(&self, time: i64) -> i64 {
        time.max(self.open).min(self.close)
    }
}
