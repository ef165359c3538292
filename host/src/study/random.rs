//! Random numbers that are the same on every platform.

use rand_core::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;

/// A seed that depends on both numbers.
#[inline]
pub fn mix(seed: u64, salt: u64) -> u64 {
    let scramble = |number| SplitMix64::seed_from_u64(number).next_u64();
    scramble(scramble(seed) ^ salt)
}

pub struct Random(SplitMix64);

impl Random {
    #[inline]
    pub fn new(seed: u64) -> Self {
        Self(SplitMix64::seed_from_u64(seed))
    }

    /// One of `0..len`.
    #[inline]
    pub fn index(&mut self, len: usize) -> usize {
        ((u128::from(self.0.next_u64()) * len as u128) >> 64) as usize
    }

    /// One of `low..=high`.
    pub fn between(&mut self, low: u32, high: u32) -> u32 {
        low + self.index((high - low) as usize + 1) as u32
    }

    /// At least 0 and below 1.
    pub fn fraction(&mut self) -> f64 {
        (self.0.next_u64() >> 11) as f64 / (1u64 << 53) as f64
    }
}
