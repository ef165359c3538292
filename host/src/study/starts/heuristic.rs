//! The names of the start heuristics, and the order in which they take turns.

use std::fmt;
use std::str::FromStr;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Heuristic {
    NearestNeighbor,
    NearestInsertion,
    RandomInsertion,
    BestInsertion,
    Savings,
}

impl Heuristic {
    pub const ALL: [Self; 5] = [
        Self::NearestNeighbor,
        Self::NearestInsertion,
        Self::RandomInsertion,
        Self::BestInsertion,
        Self::Savings,
    ];

    /// The heuristics take turns, so that any prefix of the starts is a fair sample.
    pub fn of_start(start: u64) -> Self {
        Self::ALL[(start % Self::ALL.len() as u64) as usize]
    }

    /// The number of the first start that comes from this heuristic.
    pub fn first_start(self) -> u64 {
        self.start(0)
    }

    /// The number of the start that this heuristic makes in a round of all five.
    pub fn start(self, round: u64) -> u64 {
        round * Self::ALL.len() as u64 + self as u64
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::NearestNeighbor => "nearest-neighbor",
            Self::NearestInsertion => "nearest-insertion",
            Self::RandomInsertion => "random-insertion",
            Self::BestInsertion => "best-insertion",
            Self::Savings => "savings",
        }
    }
}

impl fmt::Display for Heuristic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown start heuristic `{0}`: choose from {names}", names = Heuristic::ALL.map(Heuristic::name).join(", "))]
pub struct UnknownHeuristic(String);

impl FromStr for Heuristic {
    type Err = UnknownHeuristic;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let name = text.replace("neighbour", "neighbor");
        Self::ALL
            .into_iter()
            .find(|known| known.name() == name)
            .ok_or_else(|| UnknownHeuristic(text.to_owned()))
    }
}
