//! The Wilcoxon signed-rank test. Ranks are doubled throughout, so that mean ranks are whole numbers.

use std::sync::OnceLock;

/// Up to this many non-zero differences, p-values are exact.
const EXACT_LIMIT: usize = 50;

/// The fewest pairs with which a one-sided test can give a p-value below `alpha`.
pub fn fewest_pairs(alpha: f64) -> usize {
    (-alpha.log2()).floor() as usize + 1
}

#[derive(Clone, Copy)]
struct Difference {
    size: f64,
    pair: u32,
    positive: bool,
    tied_with_next: bool,
}

/// Non-zero paired differences by ascending size. One value can be refilled to save allocations.
#[derive(Default)]
pub(super) struct Differences(Vec<Difference>);

impl Differences {
    pub fn fill(&mut self, differences: impl Iterator<Item = f64>) {
        self.0.clear();
        self.0.extend((0..).zip(differences).filter(|&(_, value)| value != 0.0).map(|(pair, value)| {
            Difference { size: value.abs(), pair, positive: value > 0.0, tied_with_next: false }
        }));
        // Positive floats sort like their bits, and those compare faster.
        self.0.sort_unstable_by_key(|difference| difference.size.to_bits());
        for next in 1..self.0.len() {
            self.0[next - 1].tied_with_next = self.0[next - 1].size == self.0[next].size;
        }
    }

    pub fn ranks(&self) -> Ranks {
        self.weighted_ranks(|_| 1)
    }

    /// The ranks if each pair had been observed `weight(pair)` times.
    pub fn weighted_ranks(&self, weight: impl Fn(usize) -> u64) -> Ranks {
        let mut ranks = Ranks { pairs: 0, positive_sum: 0, squares: 0, group_ends: 1 };
        let (mut tied, mut positive) = (0, 0);
        for difference in &self.0 {
            let weight = weight(difference.pair as usize);
            tied += weight;
            positive += weight * u64::from(difference.positive);
            if !difference.tied_with_next {
                let rank = 2 * ranks.pairs + tied + 1;
                ranks.positive_sum += positive * rank;
                ranks.squares += tied * rank * rank;
                ranks.pairs += tied;
                ranks.group_ends |= 1_u64.wrapping_shl(ranks.pairs as u32);
                (tied, positive) = (0, 0);
            }
        }
        ranks
    }
}

/// All that the test needs to know of a sample.
#[derive(Clone, Copy)]
pub(super) struct Ranks {
    pairs: u64,
    positive_sum: u64,
    squares: u64,
    /// Bit k says that a group of ties ends after k pairs. Only meaningful up to [`EXACT_LIMIT`].
    group_ends: u64,
}

impl Ranks {
    /// The ranks of the negated differences.
    pub fn mirrored(self) -> Self {
        Self { positive_sum: self.pairs * (self.pairs + 1) - self.positive_sum, ..self }
    }

    /// The one-sided p-value for "the differences tend to be negative"; 1 if there are none.
    pub fn p_value(self) -> f64 {
        let pairs = self.pairs as usize;
        if pairs > EXACT_LIMIT {
            let z = self.shortfall() / (self.squares as f64).sqrt();
            return libm::erfc(z * std::f64::consts::FRAC_1_SQRT_2) / 2.0;
        }
        self.sign_patterns_up_to_sum() as f64 / (1_u64 << pairs) as f64
    }

    /// Whether `p_value() < alpha`, mostly decided without computing it.
    pub fn is_significant(self, level: &Level) -> bool {
        let shortfall = self.shortfall();
        let signed_square = shortfall * shortfall.abs();
        if signed_square <= level.never_below * self.squares as f64 {
            return false;
        }
        signed_square > level.always_above * self.squares as f64 || self.p_value() < level.alpha
    }

    /// The negative differences' ranks less the positive ones'. By chance it has the variance `squares`.
    fn shortfall(self) -> f64 {
        (self.pairs * (self.pairs + 1)) as f64 - 2.0 * self.positive_sum as f64
    }

    /// How many of the 2^pairs ways to sign these ranks give at most this positive sum.
    fn sign_patterns_up_to_sum(self) -> u64 {
        // Nearly always the only ties are the infinite differences at the top, so those cases are kept.
        const SIDE: usize = EXACT_LIMIT + 1;
        static CUMULATIVE: [[OnceLock<Vec<u64>>; SIDE]; SIDE] =
            [const { [const { OnceLock::new() }; SIDE] }; SIDE];

        let (pairs, sum) = (self.pairs as usize, self.positive_sum as usize);
        let leading_ends = self.group_ends.trailing_ones();
        if (self.group_ends >> leading_ends).count_ones() > 1 {
            return self.patterns_by_sum(sum).iter().sum();
        }
        CUMULATIVE[pairs][leading_ends as usize - 1].get_or_init(|| {
            let mut counts = self.patterns_by_sum(pairs * (pairs + 1));
            (1..counts.len()).for_each(|sum| counts[sum] += counts[sum - 1]);
            counts
        })[sum]
    }

    /// For each positive sum up to `limit`, how many ways to sign these ranks give it.
    fn patterns_by_sum(self, limit: usize) -> Vec<u64> {
        let (mut counts, mut previous) = (vec![0; limit + 1], vec![0; limit + 1]);
        counts[0] = 1;
        let (mut begin, mut reach) = (0, 0);
        for end in (1..=self.pairs as usize).filter(|end| self.group_ends >> end & 1 == 1) {
            let rank = begin + end + 1;
            if rank > limit {
                break;
            }
            for _ in begin..end {
                reach = limit.min(reach + rank);
                previous[..=reach - rank].copy_from_slice(&counts[..=reach - rank]);
                counts[rank..=reach].iter_mut().zip(&previous).for_each(|(count, more)| *count += more);
            }
            begin = end;
        }
        counts
    }
}

/// A significance level, with bounds on z·|z| outside which the verdict is known for any ranks.
pub(super) struct Level {
    alpha: f64,
    never_below: f64,
    always_above: f64,
}

impl Level {
    pub fn new(alpha: f64) -> Self {
        // By the inequalities of Paley and Zygmund and of Hoeffding, (1 − z²)² / 6 ≤ p ≤ exp(−z² / 2) for
        // z in [0, 1], and the second for larger z too. Both also hold for the normal distribution.
        let never_below = if alpha <= 0.5 { (1.0 - (6.0 * alpha).sqrt()).max(0.0) } else { f64::MIN };
        Self { alpha, never_below, always_above: -2.0 * alpha.ln() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ranks_of(values: &[f64]) -> Ranks {
        let mut differences = Differences::default();
        differences.fill(values.iter().copied());
        differences.ranks()
    }

    /// Each recorded case's kind, its p-values for "less" and "greater", and its differences.
    fn recorded() -> impl Iterator<Item = (&'static str, [f64; 2], Vec<f64>)> {
        include_str!("../../../../fixtures/wilcoxon/scipy.tsv").lines().skip(1).map(|line| {
            let (kind, numbers) = line.split_once('\t').unwrap();
            let numbers: Vec<f64> = numbers.split_whitespace().map(|text| text.parse().unwrap()).collect();
            (kind, [numbers[0], numbers[1]], numbers[2..].to_vec())
        })
    }

    #[test]
    fn agrees_with_scipy() {
        assert!(recorded().count() > 50);
        for (kind, expected, values) in recorded() {
            let ranks = ranks_of(&values);
            for (found, expected) in [ranks.p_value(), ranks.mirrored().p_value()].into_iter().zip(expected) {
                assert!((found / expected - 1.0).abs() < 1e-10, "{kind} {values:?}: {found}, not {expected}");
            }
        }
    }

    #[test]
    fn shortcuts_never_change_the_verdict() {
        for (_, _, values) in recorded() {
            for length in 0..=values.len() {
                let ranks = ranks_of(&values[..length]);
                for alpha in [1e-6, 0.01, 0.05, 0.125, 0.3, 0.5, 0.9] {
                    for ranks in [ranks, ranks.mirrored()] {
                        assert_eq!(ranks.is_significant(&Level::new(alpha)), ranks.p_value() < alpha);
                    }
                }
            }
        }
    }

    #[test]
    fn weights_act_like_repeats() {
        let mut differences = Differences::default();
        differences.fill([-3.0, 0.0, 1.0, -1.0, 7.0, -2.0].into_iter());
        let weighted = differences.weighted_ranks(|pair| [3, 2, 1, 2, 0, 1][pair]);
        assert_eq!(weighted.p_value(), ranks_of(&[-3.0, -3.0, -3.0, 1.0, -1.0, -1.0, -2.0]).p_value());
    }

    #[test]
    fn fifty_equal_differences_make_a_sign_test() {
        let mut values = [f64::NEG_INFINITY; 50];
        values[0] = f64::INFINITY;
        assert_eq!(ranks_of(&values).p_value(), 51.0 / 2_f64.powi(50));
    }

    #[test]
    fn too_few_pairs_prove_nothing() {
        assert_eq!(ranks_of(&[0.0, 0.0]).p_value(), 1.0);
        assert_eq!([0.05, 0.0625, 0.01].map(fewest_pairs), [5, 5, 7]);
    }
}
