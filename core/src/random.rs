//! Random numbers that are the same on every platform.

use rand_core::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro128PlusPlus;

#[derive(Clone)]
pub(crate) struct Random(Xoshiro128PlusPlus);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro128PlusPlus::seed_from_u64(seed))
    }

    #[inline]
    pub fn bits(&mut self) -> u32 {
        self.0.next_u32()
    }

    /// From 0 up to, but not including, 1.
    #[inline]
    pub fn unit(&mut self) -> f32 {
        (self.bits() >> 8) as f32 / (1 << 24) as f32
    }

    /// One of `0..bound`, each as likely as the next to within `bound` in 2³².
    #[inline]
    pub fn below(&mut self, bound: u32) -> u32 {
        ((u64::from(self.bits()) * u64::from(bound)) >> 32) as u32
    }

    /// One of these, of which there must be at least one.
    #[inline]
    pub fn pick(&mut self, items: &[u32]) -> u32 {
        items[self.below(items.len() as u32) as usize]
    }

    /// All items once, beginning at a random one.
    #[inline]
    pub fn round<'i>(&mut self, items: &'i [u32]) -> impl Iterator<Item = u32> + use<'i> {
        let (before, from_start) = items.split_at(self.below(items.len() as u32) as usize);
        from_start.iter().chain(before).copied()
    }
}

/// At most so many consecutive items, from a place that the random bits of `luck` choose.
#[inline]
pub(crate) fn some_of(items: &[u32], most: usize, luck: u32) -> &[u32] {
    let count = items.len().min(most);
    &items[((u64::from(luck) * (items.len() - count + 1) as u64) >> 32) as usize..][..count]
}
