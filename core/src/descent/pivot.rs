//! The pivoting rule at work within one iteration.

use core::ops::ControlFlow;

use crate::Rule;
use crate::moves::Move;
use crate::random::Random;

pub(crate) struct Pivot {
    rule: Rule,
    random: Random,
    best: Option<Move>,
    /// The best move's gain, or 0.
    gain: i64,
    missing: u64,
    /// Whether a move counts even if it does not better the best.
    all_count: bool,
}

impl Pivot {
    pub fn new(rule: Rule, seed: u64) -> Self {
        let all_count = matches!(rule, Rule::First | Rule::KFirst(_) | Rule::RandomKFirst(_));
        let mut pivot = Self { rule, random: Random::new(seed), best: None, gain: 0, missing: 0, all_count };
        pivot.end_iteration();
        pivot
    }

    /// Hands over the best move, and is ready for the next iteration.
    pub fn end_iteration(&mut self) -> Option<Move> {
        self.gain = 0;
        self.missing = match self.rule {
            Rule::First => 1,
            Rule::KFirst(k) | Rule::KSequential(k) => k.get().into(),
            Rule::RandomKFirst(k) => 1 + u64::from(self.random.below(k.get())),
            Rule::Best => u64::MAX,
        };
        self.best.take()
    }

    pub fn has_move(&self) -> bool {
        self.best.is_some()
    }

    /// How many more moves must count before the rule is met.
    pub fn missing(&self) -> u64 {
        self.missing
    }

    /// Takes note of an improving move, and breaks once the rule is met.
    #[inline]
    pub fn see(&mut self, improving: Move) -> ControlFlow<()> {
        let better = improving.gain > self.gain;
        if better {
            (self.gain, self.best) = (improving.gain, Some(improving));
        }
        self.missing -= u64::from(better || self.all_count);
        if self.missing == 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    /// Moves that gain this much or less make no difference. Below `u32::MAX`, which stands for "unknown".
    #[inline]
    pub fn indifference(&self) -> u32 {
        if self.all_count { 0 } else { self.gain.min(i64::from(u32::MAX - 1)) as u32 }
    }
}
