//! The four design choices of a descent.

mod operators;
mod sparsification;
mod text;

use core::num::NonZeroU32;

pub use operators::{Operator, Operators};
pub(crate) use sparsification::MAX_LEVELS;
pub use sparsification::Sparsification;
pub use text::ParseVariantError;

/// The pivoting rule: when an iteration stops looking and applies the best move that it has seen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rule {
    /// `fi`: at the first improving move.
    First,
    /// `K-fi`: at the Kth improving move.
    KFirst(NonZeroU32),
    /// `r-K-fi`: at the uth, with u drawn from 1 to K for each iteration.
    RandomKFirst(NonZeroU32),
    /// `K-si`: when the best move has been set or bettered K times.
    KSequential(NonZeroU32),
    /// `bi`: at the end of the scan.
    Best,
}

/// The order in which arcs and operators are tried.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Scheme {
    /// `composite`: all operators on one arc, then the next arc.
    Composite,
    /// `vnd`: one operator on all arcs, then the next operator.
    Vnd,
    /// `queue`: all operators on the arcs of one customer near the last changes, then the next customer.
    Queue,
}

/// One design of granular local search, written `OPERATORS:RULE:SCHEME:STRENGTH`.
///
/// ```
/// let variant: gls_core::Variant = "2/2*/rel/ex/strel:3-si:vnd:strong".parse()?;
/// assert_eq!(variant.rule.to_string(), "3-si");
/// # Ok::<(), gls_core::ParseVariantError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Variant {
    /// The kinds of move.
    pub operators: Operators,
    /// When an iteration ends.
    pub rule: Rule,
    /// The order of arcs and operators.
    pub scheme: Scheme,
    /// The generator arcs.
    pub sparsification: Sparsification,
}

impl Variant {
    /// The variant with these four choices.
    pub const fn new(
        operators: Operators,
        rule: Rule,
        scheme: Scheme,
        sparsification: Sparsification,
    ) -> Self {
        Self { operators, rule, scheme, sparsification }
    }

    /// The 510 variants of the study by Schröder, Schneider, Gauthier and Gschwind (2020), in a fixed order.
    pub fn of_paper() -> impl Iterator<Item = Self> {
        const THREE: NonZeroU32 = NonZeroU32::new(3).unwrap();
        const TEN: NonZeroU32 = NonZeroU32::new(10).unwrap();
        const RULES: [Rule; 5] =
            [Rule::First, Rule::KFirst(TEN), Rule::RandomKFirst(TEN), Rule::KSequential(THREE), Rule::Best];
        const STRENGTHS: [Sparsification; 3] =
            [Sparsification::STRONG, Sparsification::MEDIUM, Sparsification::WEAK];
        Operators::of_paper().flat_map(|operators| {
            RULES.into_iter().flat_map(move |rule| {
                [Scheme::Composite, Scheme::Vnd].into_iter().flat_map(move |scheme| {
                    STRENGTHS.map(|strength| Self::new(operators, rule, scheme, strength))
                })
            })
        })
    }

    /// Whether one descent, once set up, can run both variants.
    pub fn shares_arcs_with(&self, other: &Self) -> bool {
        self.sparsification == other.sparsification
            && (self.scheme == Scheme::Queue) == (other.scheme == Scheme::Queue)
    }
}
