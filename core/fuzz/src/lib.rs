//! Inputs drawn from the fuzzer's bytes, a judge of routes, and the solver's scenarios, which also run as a test.

mod change;
mod choices;
mod day;
mod judge;
mod model;
#[path = "../../tests/search/random_days.rs"]
mod random_days;
mod solver;

pub use choices::Choices;
pub use day::exercise_day;
pub use model::{Costs, Model};
pub use solver::exercise_solver;

/// Customer numbers, route by route.
pub type Routes = Vec<Vec<u32>>;

/// Memory that is neither clean nor aligned.
pub struct Memory {
    bytes: Vec<u8>,
    offset: usize,
}

impl Memory {
    pub fn new(choices: &mut Choices, len: usize) -> Self {
        let offset = choices.below(64);
        let pattern = [(); 8].map(|()| choices.among(&[0, 0xff, 1, 0x7f, 0xa5]));
        let mut bytes = pattern.repeat((offset + len).div_ceil(8));
        bytes.truncate(offset + len);
        Self { bytes, offset }
    }

    pub fn lend(&mut self) -> &mut [u8] {
        &mut self.bytes[self.offset..]
    }
}
