//! How vehicles get from place to place.

use super::{Formula, Matrix};

/// Whether arc costs are whole numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Rounding {
    /// Round each arc's cost to a whole number, as TSPLIB does
    #[default]
    Nearest,
    /// Keep the fractions
    None,
    /// Cut each arc's cost to one decimal, as the DIMACS challenge did
    Dimacs,
}

impl Rounding {
    pub const ALL: [Self; 3] = [Self::Nearest, Self::None, Self::Dimacs];

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|rounding| rounding.name() == name)
    }

    /// What users call it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Nearest => "nearest",
            Self::None => "none",
            Self::Dimacs => "dimacs",
        }
    }
}

#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub enum Costs {
    Formula(Formula),
    Matrix(Matrix),
}

/// What a cost of 1 is.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub enum CostUnit {
    Metres(f64),
    Seconds(f64),
}

impl CostUnit {
    pub fn name(self) -> &'static str {
        match self {
            Self::Metres(1.0) => "metres",
            Self::Metres(1000.0) => "kilometres",
            Self::Metres(_) => "miles",
            Self::Seconds(1.0) => "seconds",
            Self::Seconds(60.0) => "minutes",
            Self::Seconds(3600.0) => "hours",
            Self::Seconds(_) => "days",
        }
    }
}

/// Where travel times come from.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub enum Travel {
    #[default]
    AsDistance,
    /// Units of distance in a unit of time.
    Speed(f64),
    Matrix(Matrix),
}

/// The ways between the places. A matrix's diagonal has the way between two tasks at one place.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Profile {
    pub distances: Costs,
    pub travel: Travel,
}
