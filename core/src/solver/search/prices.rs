//! The prices of exceeding a limit. They adapt so that the search keeps crossing the border of feasibility.

use bytemuck::{Pod, Zeroable};

use crate::target::{apply, inlined_on_hosts};

const FRACTION_BITS: u32 = 24;
/// The most that `Penalty::of` charges. It is more than any detour, and leaves room in a word for a stop's number.
const DEAREST: u64 = 1 << 38;

/// What some routes cost, and by how much they exceed their limits in all.
#[derive(Clone, Copy, Default, PartialEq, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Totals {
    pub cost: i64,
    /// How much too much they carry.
    pub overload: i64,
    /// How much too late or too long they are.
    pub overrun: i64,
}

impl Totals {
    pub fn is_feasible(self) -> bool {
        self.overload == 0 && self.overrun == 0
    }
}

impl core::ops::Add for Totals {
    type Output = Self;

    #[inline]
    fn add(self, Self { cost, overload, overrun }: Self) -> Self {
        Self { cost: self.cost + cost, overload: self.overload + overload, overrun: self.overrun + overrun }
    }
}

impl core::ops::Sub for Totals {
    type Output = Self;

    #[inline]
    fn sub(self, Self { cost, overload, overrun }: Self) -> Self {
        Self { cost: self.cost - cost, overload: self.overload - overload, overrun: self.overrun - overrun }
    }
}

/// The price of one kind of excess.
#[derive(Clone, Copy)]
pub(crate) struct Penalty {
    per_unit: f64,
    /// `per_unit` in fixed point, for an inner loop that works in integers.
    fixed: u64,
    /// The excess at which `of` reaches `DEAREST`.
    most_units: i64,
    least_per_unit: f32,
    /// The iterations since the last adjustment, and those of them that ended within the limit.
    seen: u32,
    within: u32,
}

impl Penalty {
    pub const PROHIBITIVE: Self = Self::new((DEAREST / 16) as f64);

    pub const fn new(per_unit: f64) -> Self {
        let fixed = (per_unit * (1 << FRACTION_BITS) as f64) as u64 + 1;
        let most_units = ((DEAREST << FRACTION_BITS) / fixed) as i64;
        Self { per_unit, fixed, most_units, least_per_unit: per_unit as f32 / 100.0, seen: 0, within: 0 }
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
    fn observe(&mut self, excess: i64) {
        (self.seen, self.within) = (self.seen + 1, self.within + u32::from(excess == 0));
    }

    /// Moves the price so that the `wanted` share of iterations will end within the limit.
    pub fn adapt(&mut self, wanted: f32, pace: f32) {
        if self.seen > 0 {
            let factor = 1.0 + pace * (wanted - self.within as f32 / self.seen as f32);
            let most = Self::PROHIBITIVE.per_unit as f32;
            let per_unit = (self.per_unit as f32 * factor).max(self.least_per_unit).min(most);
            *self = Self { least_per_unit: self.least_per_unit, ..Self::new(per_unit.into()) };
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Prices {
    pub overload: Penalty,
    pub overrun: Penalty,
}

impl Prices {
    pub const PROHIBITIVE: Self = Self { overload: Penalty::PROHIBITIVE, overrun: Penalty::PROHIBITIVE };

    /// The cost with the penalties. This is what annealing lowers.
    #[apply(inlined_on_hosts)]
    pub fn value(&self, totals: Totals) -> f64 {
        totals.cost as f64 + self.overload.exactly(totals.overload) + self.overrun.exactly(totals.overrun)
    }

    pub fn are_prohibitive(&self) -> bool {
        self.overload.per_unit.min(self.overrun.per_unit) >= Penalty::PROHIBITIVE.per_unit
    }

    /// Takes note of how an iteration has ended.
    #[inline]
    pub fn observe(&mut self, totals: Totals) {
        self.overload.observe(totals.overload);
        self.overrun.observe(totals.overrun);
    }
}
