//! All that matters about time in a string of stops, after Vidal, Crainic, Gendreau and Prins (2013).

use bytemuck::{Pod, Zeroable};

use crate::Window;

/// Later than any route can end.
pub(super) const NEVER: i64 = 1 << 58;

/// A vehicle that is late is put back to the end of the window, so that one delay is counted once.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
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
    pub fn at(window: Window, service_time: u32) -> Self {
        let latest = if window.close == u32::MAX { NEVER } else { window.close.into() };
        Self { duration: service_time.into(), lateness: 0, earliest: window.open.into(), latest }
    }

    pub fn has_window(&self) -> bool {
        self.earliest > 0 || self.latest < NEVER
    }

    /// When the string is done at the earliest.
    #[inline(always)]
    pub fn end(&self) -> i64 {
        self.earliest + self.duration - self.lateness
    }

    /// This string, a drive, and then the next string.
    #[inline(always)]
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
