//! Which arcs generate moves.

use core::num::NonZeroU8;

pub(crate) const MAX_LEVELS: usize = 16;
pub(crate) const BILLION: u32 = 1_000_000_000;

/// Which arcs generate moves: growing shares of the cheapest ones, or each customer's nearest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Sparsification {
    /// Ascending, in billionths, so that shares are cut in exact arithmetic.
    factors: [u32; MAX_LEVELS],
    /// The same for depot arcs. They equal `factors` unless they were given.
    depot_factors: [u32; MAX_LEVELS],
    levels: u8,
    pub(crate) nearest: Option<NonZeroU8>,
    pub(crate) all_depot_arcs: bool,
}

impl Sparsification {
    /// `strong`: the factors 0.025, 0.05 and 0.1.
    pub const STRONG: Self = Self::doubling(25_000_000);
    /// `medium`: the factors 0.05, 0.1 and 0.2.
    pub const MEDIUM: Self = Self::doubling(50_000_000);
    /// `weak`: the factors 0.075, 0.15 and 0.3.
    pub const WEAK: Self = Self::doubling(75_000_000);

    const fn doubling(first: u32) -> Self {
        Self::from_billionths(&[first, 2 * first, 4 * first]).expect("the named factors are valid")
    }

    /// Any 1 to 16 ascending factors in (0, 1], in billionths: 50,000,000 is 0.05. `None` for other lists.
    pub const fn from_billionths(billionths: &[u32]) -> Option<Self> {
        if billionths.is_empty() || billionths.len() > MAX_LEVELS {
            return None;
        }
        let mut factors = [0; MAX_LEVELS];
        let (mut level, mut previous) = (0, 0);
        while level < billionths.len() {
            if billionths[level] <= previous || billionths[level] > BILLION {
                return None;
            }
            previous = billionths[level];
            factors[level] = previous;
            level += 1;
        }
        Some(Self {
            factors,
            depot_factors: factors,
            levels: level as u8,
            nearest: None,
            all_depot_arcs: false,
        })
    }

    /// `knn-K`: the arcs to each customer's K nearest, and depot arcs for the routes around it.
    pub const fn nearest(k: NonZeroU8) -> Self {
        let factors = [BILLION; MAX_LEVELS];
        Self { factors, depot_factors: factors, levels: 1, nearest: Some(k), all_depot_arcs: false }
    }

    /// `+depot`: the same customer arcs, but every depot arc, for every route, at every level.
    #[must_use]
    pub const fn with_all_depot_arcs(self) -> Self {
        Self { all_depot_arcs: true, depot_factors: self.factors, ..self }
    }

    /// `+depot-FACTORS`: the same customer arcs, with other factors for the depot arcs. Give one factor in
    /// [0, 1] for all levels, or one for each level that never falls. `None` for other lists, and for `knn-K`.
    ///
    /// The scheme `queue` picks its own depot arcs, so such factors are only for `composite` and `vnd`.
    pub const fn with_depot_billionths(self, billionths: &[u32]) -> Option<Self> {
        if self.nearest.is_some() || billionths.len() != 1 && billionths.len() != self.levels() {
            return None;
        }
        let mut depot_factors = [0; MAX_LEVELS];
        let (mut level, mut previous) = (0, 0);
        while level < self.levels() {
            let factor = billionths[level % billionths.len()];
            if factor < previous || factor > BILLION {
                return None;
            }
            (depot_factors[level], previous) = (factor, factor);
            level += 1;
        }
        if depot_factors[0] == BILLION {
            return Some(self.with_all_depot_arcs());
        }
        Some(Self { depot_factors, all_depot_arcs: false, ..self })
    }

    pub(crate) const fn levels(&self) -> usize {
        self.levels as usize
    }

    pub(crate) fn factors(&self) -> &[u32] {
        &self.factors[..self.levels()]
    }

    /// The depot arcs' factors, if they have their own.
    pub(crate) fn depot_factors(&self) -> Option<&[u32]> {
        Some(&self.depot_factors[..self.levels()]).filter(|&own| own != self.factors())
    }

    /// How many of `arcs` customer arcs a level keeps.
    pub(crate) const fn customer_share(&self, level: usize, arcs: u64) -> u64 {
        share(self.factors[level], arcs)
    }

    /// How many of `arcs` depot arcs a level keeps.
    pub(crate) const fn depot_share(&self, level: usize, arcs: u64) -> u64 {
        if self.all_depot_arcs { arcs } else { share(self.depot_factors[level], arcs) }
    }
}

const fn share(billionths: u32, arcs: u64) -> u64 {
    // In two parts, because the plain product can exceed 64 bits.
    let (factor, billion) = (billionths as u64, BILLION as u64);
    arcs / billion * factor + (arcs % billion * factor).div_ceil(billion)
}
