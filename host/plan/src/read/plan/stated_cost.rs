//! The cost that a solution's file states.

use crate::Instance;
use crate::check::check_with;
use crate::problem::Rounding;
use crate::read::number;

/// Many published costs were summed in single precision, or printed with six digits, and are off by up to this share.
const SINGLE_PRECISION: f64 = 1.5e-6;
/// The published solutions of days state their cost times one of these.
const FACTORS_OF_DAYS: [f64; 3] = [10.0, 1000.0, 0.01];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct StatedCost {
    pub value: f64,
    /// How many decimals were written.
    pub decimals: usize,
    /// LKH multiplies each arc by a power of ten, its `SCALE`, and rounds it.
    is_from_lkh: bool,
}

impl StatedCost {
    pub(super) fn parse(text: &str) -> Option<Self> {
        let value = number::parse(text).filter(|value| value.is_finite())?;
        let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let written = digits.split_once('.').map_or(0, |(_, fraction)| fraction.len()) as i64;
        let decimals = written.saturating_sub(exponent.parse().ok()?).clamp(0, 17) as usize;
        Some(Self { value, decimals, is_from_lkh: false })
    }

    pub(super) fn parse_from_lkh(text: &str) -> Option<Self> {
        Some(Self { is_from_lkh: true, ..Self::parse(text)? })
    }

    /// Whether this is `cost`, rounded to as many decimals as were written. A whole number is taken at its
    /// word, or a cost from rounded distances could pass for one from unrounded ones.
    pub fn agrees_with(self, cost: f64) -> bool {
        let decimals = if self.value.fract() == 0.0 { self.decimals.max(2) } else { self.decimals };
        let noise = if cost.fract() == 0.0 { 0.0 } else { cost * 1e-12 };
        cost.is_finite() && (self.value - cost).abs() <= 0.5 * 0.1_f64.powi(decimals as i32) + noise
    }

    /// What the routes' cost under this rounding must be multiplied by to give the stated one: 1, or perhaps a
    /// factor that LKH or published solutions of days use. `None` if they disagree.
    pub fn factor(self, instance: &Instance, rounding: Rounding, routes: &[Vec<u32>]) -> Option<f64> {
        let cost = check_with(instance, rounding, routes).cost;
        let is_real = rounding == Rounding::None && cost.fract() != 0.0;
        if self.agrees_with(cost) || is_real && (self.value - cost).abs() <= SINGLE_PRECISION * self.value {
            return Some(1.0);
        }
        let arcs = routes.iter().filter(|route| !route.is_empty()).map(|route| route.len() + 1).sum::<usize>()
            as f64;
        // Rounding each arc leaves errors that mostly cancel.
        let halves = 0.5 * arcs.min(4.0 * arcs.sqrt());
        if self.is_from_lkh && rounding == Rounding::None {
            return (1..=6)
                .map(|power| 10_f64.powi(power))
                .find(|scale| (self.value - scale * cost).abs() <= halves);
        }
        let problem = Some(instance.problem()).filter(|_| !instance.is_plain())?;
        let dearest = problem.vehicles.iter().map(|kind| kind.cost_per_distance).fold(0.0, f64::max);
        // PyVRP's "exact" costs come from arcs rounded to three decimals.
        let drift = if rounding == Rounding::None { 0.001 * dearest * halves } else { 0.0 };
        FACTORS_OF_DAYS
            .into_iter()
            .find(|&factor| self.agrees_with(factor * cost) || (self.value / factor - cost).abs() <= drift)
    }

    /// Another rounding than the instance's under which the routes have this cost.
    pub fn rounding_that_explains(self, instance: &Instance, routes: &[Vec<u32>]) -> Option<Rounding> {
        let mut others = Rounding::ALL.into_iter().filter(|&other| other != instance.problem().rounding);
        others.find(|&other| self.factor(instance, other, routes).is_some())
    }
}
