//! The price of exceeding a limit. It adapts so that the search keeps crossing the border of feasibility.

use crate::solver::tour::Totals;
use crate::target::{apply, inlined_on_hosts};

const FRACTION_BITS: u32 = 24;
/// The most that the inner loop charges for one excess: more than any detour, with room for a stop's number.
const DEAREST: u64 = 1 << 38;

#[derive(Clone, Copy)]
pub(crate) struct Penalty {
    per_unit: f64,
    /// `per_unit` in fixed point, for the inner loop.
    fixed: u64,
    /// The excess from which that charges `DEAREST`.
    most_units: i64,
    least_per_unit: f32,
    /// Iterations since the last adjustment that ended within the limit.
    within: u32,
}

impl Penalty {
    pub const PROHIBITIVE: Self = Self::new((DEAREST / 16) as f64);

    pub const fn new(per_unit: f64) -> Self {
        let fixed = (per_unit * (1 << FRACTION_BITS) as f64) as u64 + 1;
        let most_units = ((DEAREST << FRACTION_BITS) / fixed) as i64;
        Self { per_unit, fixed, most_units, least_per_unit: per_unit as f32 / 100.0, within: 0 }
    }

    /// Rounded up, so that no excess is free.
    #[inline(always)]
    pub fn of(&self, excess: i64) -> i64 {
        -((excess.min(self.most_units) * -(self.fixed as i64)) >> FRACTION_BITS)
    }

    #[apply(inlined_on_hosts)]
    pub fn exactly(&self, excess: i64) -> f64 {
        self.per_unit * excess as f64
    }

    /// The largest excess that costs no more than this.
    #[inline(always)]
    pub fn excess_worth(&self, value: f64) -> i64 {
        i64::from((value as f32 / self.per_unit as f32) as u32)
    }

    #[inline]
    pub fn observe(&mut self, excess: i64) {
        self.within += u32::from(excess == 0);
    }

    /// Moves the price so that the `wanted` share of iterations will end within the limit.
    pub fn adapt(&mut self, iterations: u32, wanted: f32, pace: f32) {
        let factor = 1.0 + pace * (wanted - self.within as f32 / iterations as f32);
        let per_unit =
            (self.per_unit as f32 * factor).max(self.least_per_unit).min(Self::PROHIBITIVE.per_unit as f32);
        *self = Self { least_per_unit: self.least_per_unit, ..Self::new(per_unit.into()) };
    }
}

/// The prices of the two kinds of excess.
#[derive(Clone, Copy)]
pub(crate) struct Prices {
    pub overload: Penalty,
    pub overtime: Penalty,
}

impl Prices {
    pub const PROHIBITIVE: Self = Self { overload: Penalty::PROHIBITIVE, overtime: Penalty::PROHIBITIVE };

    #[apply(inlined_on_hosts)]
    pub fn value(&self, totals: Totals) -> f64 {
        totals.cost as f64 + self.overload.exactly(totals.overload) + self.overtime.exactly(totals.overtime)
    }

    pub fn are_prohibitive(&self) -> bool {
        self.overload.per_unit.min(self.overtime.per_unit) >= Penalty::PROHIBITIVE.per_unit
    }

    /// A day gains more from time spent beyond its limits than a plain problem does.
    #[inline(always)]
    pub fn adapt(&mut self, iterations: u32, customers: usize, pace: f32, is_plain: bool) {
        // Among many customers an excess lasts long before an iteration comes by, and no record is set meanwhile.
        let smallness = 500.0 / customers.max(500) as f32;
        let wanted = 1.0 - 0.2 * if is_plain { smallness * smallness } else { libm::sqrtf(smallness) };
        self.overload.adapt(iterations, wanted, pace);
        self.overtime.adapt(iterations, wanted, pace);
    }
}
