//! Every variant's time to success on every instance.

use std::ops::Range;

/// How the test treats an instance that only one of two variants solves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Unsolved {
    /// It outranks every finite difference
    #[default]
    Worst,
    /// It is left out
    Drop,
}

/// Times to success, infinite where a variant never succeeded. Variants and instances are indices.
#[derive(Clone, Debug)]
pub struct Times {
    variants: usize,
    instances: usize,
    by_variant: Vec<f64>,
}

impl Times {
    /// From a function of the variant and the instance.
    pub fn new(variants: usize, instances: usize, time: impl Fn(usize, usize) -> f64) -> Self {
        let by_variant = (0..variants * instances).map(|cell| time(cell / instances, cell % instances));
        Self { variants, instances, by_variant: by_variant.collect() }
    }

    pub fn variants(&self) -> Range<usize> {
        0..self.variants
    }

    pub fn instances(&self) -> Range<usize> {
        0..self.instances
    }

    /// A variant's time on each instance.
    pub fn of(&self, variant: usize) -> &[f64] {
        &self.by_variant[variant * self.instances..][..self.instances]
    }

    /// The share of the instances on which a variant succeeded at least once.
    pub fn solved_share(&self, variant: usize) -> f64 {
        self.of(variant).iter().filter(|time| time.is_finite()).count() as f64 / self.instances as f64
    }

    /// Each variant's place among all, averaged over the instances. Equal times share their mean place.
    pub fn mean_ranks(&self) -> Vec<f64> {
        let mut sums = vec![0.0; self.variants];
        let mut order: Vec<usize> = self.variants().collect();
        for instance in self.instances() {
            let time = |variant: &usize| self.of(*variant)[instance];
            order.sort_unstable_by(|a, b| time(a).total_cmp(&time(b)));
            let mut ahead = 0;
            for tied in order.chunk_by(|a, b| time(a) == time(b)) {
                let rank = ahead as f64 + (tied.len() + 1) as f64 / 2.0;
                tied.iter().for_each(|&variant| sums[variant] += rank);
                ahead += tied.len();
            }
        }
        sums.into_iter().map(|sum| sum / self.instances as f64).collect()
    }

    /// For each instance, a's time less b's; zero for a pair that the test leaves out.
    pub(super) fn differences(&self, a: usize, b: usize, unsolved: Unsolved) -> impl Iterator<Item = f64> {
        self.of(a).iter().zip(self.of(b)).map(move |(a, b)| {
            let difference = a - b;
            let counts = difference.is_finite() || (unsolved == Unsolved::Worst && a != b);
            if counts { difference } else { 0.0 }
        })
    }
}

#[cfg(test)]
impl Times {
    pub(super) fn from_rows<const N: usize>(rows: &[[f64; N]]) -> Self {
        Self::new(rows.len(), N, |variant, instance| rows[variant][instance])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const NEVER: f64 = f64::INFINITY;

    #[test]
    fn policies_differ_only_where_one_variant_fails() {
        let times = Times::from_rows(&[[1.0, NEVER, 2.0, NEVER], [4.0, NEVER, NEVER, 3.0]]);
        let differences = |unsolved| times.differences(0, 1, unsolved).collect::<Vec<_>>();
        assert_eq!(differences(Unsolved::Worst), [-3.0, 0.0, -NEVER, NEVER]);
        assert_eq!(differences(Unsolved::Drop), [-3.0, 0.0, 0.0, 0.0]);
    }

    #[test]
    fn failures_share_the_last_places() {
        let times = Times::from_rows(&[[1.0, 5.0], [NEVER, 4.0], [NEVER, 6.0]]);
        assert_eq!(times.mean_ranks(), [1.5, 1.75, 2.75]);
        assert_eq!(times.solved_share(1), 0.5);
    }
}
