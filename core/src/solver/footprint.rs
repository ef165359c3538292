//! The choice between memory and quality.

/// How much memory a [`Solver`](crate::Solver) may spend on quality. Results depend on this, never on the platform. A
/// [`DaySolver`](crate::DaySolver) takes about 700 bytes per stop with the first, and 1,050 with the second.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Footprint {
    /// For firmware: about 260 bytes per customer.
    Small,
    /// Longer lists of neighbours, vector tables and a population: about 1,100 bytes per customer.
    Full,
}

impl Footprint {
    pub(crate) const fn is_full(self) -> bool {
        matches!(self, Self::Full)
    }

    pub(crate) const fn neighbors(self) -> usize {
        if self.is_full() { 32 } else { 10 }
    }
}
