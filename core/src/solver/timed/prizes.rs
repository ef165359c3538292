//! The stops that are left out.
//!
//! An ordinary prize is one more offer for a stop. A *wanted* stop is a required one, or one whose prize would pay for
//! any excess. While all wanted stops are served, none may be left out, and routes may break limits at a price. Once one
//! is left out, some iterations are *strict*: they allow no excess, and instead trade stops for each other.

use super::rulebook::{MEAN_DEMAND, Rules};
use super::visit::Visit;
use crate::bits;
use crate::memory::{Arena, Need, lent_slices};
use crate::random::Random;
use crate::solver::search::plan::Plan;
use crate::solver::search::prices::Totals;

lent_slices! {
    struct Arrays(nodes: usize) {
        /// The stops that are left out, and those of them that are wanted.
        absent: [u64; bits::words_for(nodes)],
        wanted: [u64; bits::words_for(nodes)],
        /// How often squeezing has failed to place each stop.
        failures: [u32; nodes],
    }
}

pub(super) struct LeftOut<'m> {
    arrays: Arrays<'m>,
    prizes: i64,
    /// How many of them are wanted, and how many may not be left out at all.
    pub wanted: u32,
    pub needed: u32,
}

impl<'m> LeftOut<'m> {
    pub const fn need(nodes: usize) -> Need {
        Arrays::need(nodes)
    }

    pub fn new(arena: &mut Arena<'m>, nodes: usize) -> Self {
        let arrays = Arrays::take(arena, nodes);
        arrays.failures.fill(0);
        Self { arrays, prizes: 0, wanted: 0, needed: 0 }
    }

    /// Counts those of these stops that are in no route.
    pub fn recount(&mut self, rules: &Rules<'_>, plan: Plan<'_>, stops: &[u32]) {
        self.arrays.absent.fill(0);
        self.arrays.wanted.fill(0);
        (self.prizes, self.wanted, self.needed) = (0, 0, 0);
        stops.iter().for_each(|&stop| self.note(rules, stop, plan.serves(stop)));
    }

    /// The totals of some routes together with these stops. One that may not be left out counts as an overload.
    #[inline]
    pub fn added_to(&self, routes: Totals) -> Totals {
        routes + Totals { cost: self.prizes, overload: MEAN_DEMAND * i64::from(self.needed), overrun: 0 }
    }

    #[inline]
    pub fn has(&self, stop: u32) -> bool {
        bits::contains(self.arrays.absent, stop as usize)
    }

    /// Takes note of whether a stop is served now.
    #[inline]
    pub fn note(&mut self, rules: &Rules<'_>, stop: u32, is_served: bool) {
        if self.has(stop) == is_served {
            let (visit, sign) = (rules.visit(stop), if is_served { -1 } else { 1 });
            bits::assign(self.arrays.absent, stop as usize, !is_served);
            bits::assign(self.arrays.wanted, stop as usize, !is_served && visit.is_wanted());
            self.prizes += i64::from(sign) * visit.prize;
            self.wanted = self.wanted.wrapping_add_signed(sign * i32::from(visit.is_wanted()));
            self.needed = self.needed.wrapping_add_signed(sign * i32::from(!visit.is_optional()));
        }
    }

    /// One of the wanted stops that are left out, if there is any.
    pub fn any_wanted(&self, random: &mut Random) -> Option<u32> {
        let (words, start) = (&*self.arrays.wanted, random.below(self.arrays.wanted.len() as u32) as usize);
        let index = (start..words.len()).chain(0..start).find(|&index| words[index] != 0)?;
        let bit = bits::ones(words[index]).nth(random.below(words[index].count_ones()) as usize)?;
        Some((index * bits::WORD_BITS + bit) as u32)
    }

    pub fn failures(&self, stop: u32) -> u32 {
        self.arrays.failures[stop as usize]
    }

    pub fn count_failure(&mut self, stop: u32) {
        self.arrays.failures[stop as usize] = self.failures(stop).saturating_add(1);
    }

    pub fn forget_failures(&mut self) {
        self.arrays.failures.fill(0);
    }
}

/// No single stop pays for opening a route. So this share of iterations overrates the prizes while it places the
/// stops, by up to this factor.
const INFLATED: f32 = 0.05;
const MOST_INFLATION: f32 = 20.0;
/// A hot route is longer than it will be, and may not seem to pay. So above this temperature the prizes are overrated,
/// by this share for each degree.
const FAIR: f32 = 0.1;
const GENEROSITY: f32 = 0.45;
/// How many left-out stops a ruin takes up, with true prizes and with inflated ones.
const CALLED_BACK: usize = 6;
const CALLED_BACK_INFLATED: usize = 20;

/// What one iteration makes of leaving stops out.
#[derive(Clone, Copy)]
pub(super) struct Mood {
    pub is_strict: bool,
    /// There is no plan yet, so prizes must give way to the stops that may not be left out.
    pub is_desperate: bool,
    /// Factors on the prizes: the first when the iteration is judged, and both while it places stops.
    generosity: f32,
    inflation: f32,
    /// While squeezing, what a wanted stop is worth for each time that it could not be placed.
    pub per_failure: Option<f32>,
}

impl Mood {
    pub const SOBER: Self =
        Self { is_strict: false, is_desperate: false, generosity: 1.0, inflation: 1.0, per_failure: None };

    /// The mood of an iteration at this temperature on a day with prizes.
    pub fn draw(temperature: f32, random: &mut Random) -> Self {
        let inflates = random.unit() < INFLATED;
        let inflation = if inflates { 1.0 + MOST_INFLATION * random.unit() * random.unit() } else { 1.0 };
        Self { generosity: 1.0 + GENEROSITY * (temperature - FAIR).max(0.0), inflation, ..Self::SOBER }
    }

    pub fn most_called_back(&self) -> usize {
        if self.inflation > 1.0 { CALLED_BACK_INFLATED } else { CALLED_BACK }
    }

    /// What the iteration is charged for leaving a stop out.
    #[inline]
    pub fn charge(&self, visit: &Visit, failures: u32) -> f64 {
        match self.per_failure {
            _ if visit.is_wanted() && !self.is_strict => f64::INFINITY,
            Some(price) if self.is_desperate && visit.is_optional() && !visit.is_required() => {
                f64::from(price).min(visit.prize as f64)
            }
            Some(price) if visit.is_wanted() => f64::from(price) * (1.0 + f64::from(failures)),
            _ if !visit.is_optional() => f64::INFINITY,
            _ if visit.is_precious() => visit.prize as f64,
            _ => visit.prize as f64 * f64::from(self.generosity),
        }
    }

    /// The most that an offer may add before it seems better to leave the stop out.
    #[inline]
    pub fn worth(&self, visit: &Visit, failures: u32) -> f64 {
        self.charge(visit, failures) * f64::from(self.inflation)
    }
}
