//! The seven operators and sets of them.

/// A kind of move. Each makes the generator arc (i, j) a part of the solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Operator {
    /// `2`: reverse the part of a route after i up to j.
    TwoOpt,
    /// `2*`: two routes trade their tails.
    TwoOptStar,
    /// `rel`: j moves to right after i.
    Relocate,
    /// `ex`: j and the customer after i trade places.
    Exchange,
    /// `strel`: a string of up to three customers moves to right after i.
    StringRelocate,
    /// `stex`: two strings of up to three customers trade places.
    StringExchange,
    /// `stexi`: the same, and each string is reversed.
    StringExchangeInverted,
}

impl Operator {
    pub(crate) const IN_ORDER: [Self; 7] = [
        Self::TwoOpt,
        Self::TwoOptStar,
        Self::Relocate,
        Self::Exchange,
        Self::StringRelocate,
        Self::StringExchange,
        Self::StringExchangeInverted,
    ];

    /// The operator's name in a variant's text.
    pub const fn name(self) -> &'static str {
        ["2", "2*", "rel", "ex", "strel", "stex", "stexi"][self as usize]
    }
}

/// A set of [`Operator`]s that is never empty. They always run in the order of their declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Operators(u8);

impl Operators {
    /// All seven.
    pub const ALL: Self = Self(0x7f);

    /// The set of one operator.
    pub const fn only(operator: Operator) -> Self {
        Self(1 << operator as u8)
    }

    /// This set with one more operator.
    #[must_use]
    pub const fn and(self, operator: Operator) -> Self {
        Self(self.0 | 1 << operator as u8)
    }

    /// Whether the operator is in the set.
    pub const fn contains(self, operator: Operator) -> bool {
        self.0 & 1 << operator as u8 != 0
    }

    /// The operators, in the order in which they run.
    pub fn iter(self) -> impl Iterator<Item = Operator> {
        Operator::IN_ORDER.into_iter().filter(move |&operator| self.contains(operator))
    }

    /// The paper's 17 sets: the four basic operators, three or four of them with one string operator, and all.
    pub(crate) fn of_paper() -> impl Iterator<Item = Self> {
        let mixed = [0b0111, 0b1011, 0b1101, 0b1110, 0b1111]
            .into_iter()
            .flat_map(|basic| [0x10, 0x20, 0x40].map(|string| Self(basic | string)));
        [Self(0b1111)].into_iter().chain(mixed).chain([Self::ALL])
    }
}
