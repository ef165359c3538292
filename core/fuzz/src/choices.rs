//! The fuzzer's bytes, read as a series of choices.

use std::ops::RangeInclusive;

use arbitrary::Unstructured;
use rand_core::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;

/// Once the bytes run out, a generator that they seeded takes over, so that short inputs make varied problems.
pub struct Choices<'a> {
    bytes: Unstructured<'a>,
    afterwards: SplitMix64,
}

impl<'a> Choices<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        let mut bytes = Unstructured::new(bytes);
        let afterwards = SplitMix64::seed_from_u64(bytes.arbitrary::<u32>().unwrap().into());
        Self { bytes, afterwards }
    }

    pub fn within(&mut self, range: RangeInclusive<u64>) -> u64 {
        if self.bytes.is_empty() {
            let bytes = self.afterwards.next_u64().to_le_bytes();
            return Unstructured::new(&bytes).int_in_range(range).unwrap();
        }
        self.bytes.int_in_range(range).unwrap()
    }

    pub fn up_to(&mut self, most: u32) -> u32 {
        self.within(0..=most.into()) as u32
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.within(0..=bound as u64 - 1) as usize
    }

    pub fn one_in(&mut self, cases: usize) -> bool {
        self.below(cases) == cases - 1
    }

    pub fn among<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())]
    }

    /// The effort of a step.
    pub fn effort(&mut self) -> u64 {
        let most = self.among(&[3, 100, 3000, 100_000, u64::MAX]);
        self.within(0..=most)
    }
}
