//! Bounded steps: how much a call may do before it returns.

/// Whether a search has more to do. There will never be a third case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// The effort ran out. The next call carries on exactly where this one stopped.
    Running,
    /// Nothing is left to do.
    Done,
}

/// The effort ran out. Whoever returns this has saved its place.
pub(crate) struct Paused;

impl Status {
    pub(crate) fn of(progress: Result<(), Paused>) -> Self {
        if progress.is_ok() { Self::Done } else { Self::Running }
    }
}

/// The effort left in this call. A unit is about what it takes to price one move.
pub(crate) struct Budget(i64);

impl Budget {
    pub fn new(effort: u64) -> Self {
        Self(i64::try_from(effort).unwrap_or(i64::MAX))
    }

    #[inline]
    pub fn spend(&mut self, effort: usize) {
        self.0 -= effort as i64;
    }

    #[inline]
    pub fn check(&self) -> Result<(), Paused> {
        if self.0 > 0 { Ok(()) } else { Err(Paused) }
    }

    /// A loop over `0..len` that can pause. `visit` returns its effort; `next` is 0 again at the end.
    #[inline]
    pub fn each(
        &mut self,
        next: &mut usize,
        len: usize,
        mut visit: impl FnMut(usize) -> usize,
    ) -> Result<(), Paused> {
        while *next < len {
            self.check()?;
            self.spend(visit(*next));
            *next += 1;
        }
        *next = 0;
        Ok(())
    }
}
