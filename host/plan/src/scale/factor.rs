//! The factor between real numbers and the whole ones of the search.

use crate::problem::{Matrix, Rounding};

const MOST_DECIMALS: i32 = 18;

/// A power of ten that real values are multiplied by.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Scale {
    decimals: i32,
}

impl Scale {
    pub(super) const ONE: Self = Self { decimals: 0 };
    pub(super) const FINEST: Self = Self { decimals: MOST_DECIMALS };
    pub(super) const TEN: Self = Self { decimals: 1 };
    pub(super) const THOUSAND: Self = Self { decimals: 3 };

    /// The scale at which all distances are whole.
    pub(super) fn of_rounding(rounding: Rounding) -> Option<Self> {
        match rounding {
            Rounding::Nearest => Some(Self::ONE),
            Rounding::None => None,
            Rounding::Dimacs => Some(Self::TEN),
        }
    }

    /// The coarsest scale at which all roads are whole.
    pub(super) fn of_matrix(matrix: &Matrix) -> Self {
        if let Matrix::Whole(_) = matrix {
            Self::ONE
        } else {
            Self::keeping(matrix.iter().filter(|it| it.is_finite()))
        }
    }

    /// Whole units of the search per unit of the file.
    pub fn factor(self) -> f64 {
        self.times(1.0)
    }

    /// A value of the search in the file's units.
    pub fn to_real(self, value: u64) -> f64 {
        Self { decimals: -self.decimals }.times(value as f64)
    }

    pub(super) fn times(self, value: f64) -> f64 {
        let power = 10_u64.pow(self.decimals.unsigned_abs()) as f64;
        if self.decimals < 0 { value / power } else { value * power }
    }

    /// The scaled value, made whole if only the binary form of a decimal fraction keeps it from being so.
    pub(super) fn snap(self, value: f64) -> f64 {
        let scaled = self.times(value);
        let is_noise = value.fract() != 0.0 && (scaled - scaled.round()).abs() <= scaled * 1e-14;
        if is_noise { scaled.round() } else { scaled }
    }

    /// Whether the scaled value is whole.
    pub fn keeps(self, value: f64) -> bool {
        self.snap(value).fract() == 0.0
    }

    /// The finest scale that keeps `largest` within `bound`.
    pub(super) fn fitting(largest: f64, bound: f64) -> Self {
        let mut scales = (-MOST_DECIMALS..=MOST_DECIMALS).rev().map(|decimals| Self { decimals });
        scales.find(|scale| scale.times(largest) <= bound).unwrap_or(Self { decimals: -MOST_DECIMALS })
    }

    /// The coarsest scale from 1 up that makes all the values whole, or else the finest there is.
    pub(super) fn keeping(values: impl IntoIterator<Item = f64>) -> Self {
        let mut scale = Self::ONE;
        for value in values {
            while scale.decimals < MOST_DECIMALS && !scale.keeps(value) {
                scale.decimals += 1;
            }
        }
        scale
    }
}
