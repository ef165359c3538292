//! One number, or a vector of sixteen. Pricing is written once for both, and uses only operations that round alike
//! on every processor.

use core::ops::{Add, Mul, Sub};

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, mask32x16, u32x16};

/// The most lanes that a vector has.
pub(super) const WIDEST: usize = 16;

/// Runs the body with `$floats` bound to the widest floats of an instruction set, compiled for that set.
macro_rules! with_floats {
    ($level:expr, $floats:ident => $body:expr) => {
        if crate::target::IS_FIRMWARE || matches!($level.0, fearless_simd::Level::Fallback(_)) {
            let $floats = 0.0_f32;
            $body
        } else {
            crate::filter::with_simd!($level, simd => {
                let $floats = <fearless_simd::f32x16<_> as fearless_simd::SimdBase<_>>::splat(simd, 0.0);
                $body
            })
        }
    };
}
pub(super) use with_floats;

/// A method that makes a new value still takes `self`, which stands for the instruction set. A `u32` of lanes has a bit
/// for each.
pub(super) trait Floats:
    Copy
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Add<f32, Output = Self>
    + Sub<f32, Output = Self>
    + Mul<f32, Output = Self>
{
    const WIDTH: usize;

    fn all(self, value: f32) -> Self;
    /// The first cells, taken as the bits of floats.
    fn read(self, cells: &[u32]) -> Self;
    /// The first cells, taken as whole numbers.
    fn convert(self, cells: &[u32]) -> Self;
    fn at_least(self, bound: f32) -> Self;
    fn at_most(self, bound: f32) -> Self;
    fn larger(self, other: Self) -> Self;
    fn root(self) -> Self;
    fn rounded_down(self) -> Self;
    fn lanes_below(self, bound: f32) -> u32;
    fn zeroed_in(self, lanes: u32) -> Self;
    /// The numbers of the lanes, from 0.
    fn lanes(self) -> Self;
    /// `yes` where this is below the bound, and `no` elsewhere.
    fn if_below(self, bound: Self, yes: Self, no: Self) -> Self;
    fn least(self) -> f32;

    #[inline(always)]
    fn above_zero(self) -> Self {
        self.at_least(0.0)
    }
}

impl Floats for f32 {
    const WIDTH: usize = 1;

    fn all(self, value: f32) -> Self {
        value
    }

    fn read(self, cells: &[u32]) -> Self {
        Self::from_bits(cells[0])
    }

    fn convert(self, cells: &[u32]) -> Self {
        cells[0] as Self
    }

    fn at_least(self, bound: f32) -> Self {
        if self > bound { self } else { bound }
    }

    fn at_most(self, bound: f32) -> Self {
        if self < bound { self } else { bound }
    }

    fn larger(self, other: Self) -> Self {
        self.at_least(other)
    }

    fn root(self) -> Self {
        libm::sqrtf(self)
    }

    fn rounded_down(self) -> Self {
        libm::floorf(self)
    }

    fn lanes_below(self, bound: f32) -> u32 {
        (self < bound).into()
    }

    fn zeroed_in(self, lanes: u32) -> Self {
        if lanes & 1 == 1 { 0.0 } else { self }
    }

    fn lanes(self) -> Self {
        0.0
    }

    fn if_below(self, bound: Self, yes: Self, no: Self) -> Self {
        if self < bound { yes } else { no }
    }

    fn least(self) -> f32 {
        self
    }
}

impl<S: Simd> Floats for f32x16<S> {
    const WIDTH: usize = WIDEST;

    #[inline(always)]
    fn all(self, value: f32) -> Self {
        Self::splat(self.simd, value)
    }

    #[inline(always)]
    fn read(self, cells: &[u32]) -> Self {
        u32x16::from_slice(self.simd, &cells[..WIDEST]).bitcast()
    }

    #[inline(always)]
    fn convert(self, cells: &[u32]) -> Self {
        u32x16::from_slice(self.simd, &cells[..WIDEST]).to_float()
    }

    #[inline(always)]
    fn at_least(self, bound: f32) -> Self {
        self.max(bound)
    }

    #[inline(always)]
    fn at_most(self, bound: f32) -> Self {
        self.min(bound)
    }

    #[inline(always)]
    fn larger(self, other: Self) -> Self {
        self.max(other)
    }

    #[inline(always)]
    fn root(self) -> Self {
        self.sqrt()
    }

    #[inline(always)]
    fn rounded_down(self) -> Self {
        self.floor()
    }

    #[inline(always)]
    fn lanes_below(self, bound: f32) -> u32 {
        self.simd_lt(bound).to_bitmask() as u32
    }

    #[inline(always)]
    fn zeroed_in(self, lanes: u32) -> Self {
        mask32x16::from_bitmask(self.simd, lanes.into()).select(Floats::all(self, 0.0), self)
    }

    #[inline(always)]
    fn lanes(self) -> Self {
        Self::from_fn(self.simd, |lane| lane as f32)
    }

    #[inline(always)]
    fn if_below(self, bound: Self, yes: Self, no: Self) -> Self {
        self.simd_lt(bound).select(yes, no)
    }

    #[inline(always)]
    fn least(self) -> f32 {
        self.reduce_min()
    }
}
