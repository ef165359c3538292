//! How much the Pareto set owes to the choice of instances.

use rand_core::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use rayon::prelude::*;

use super::wilcoxon::{Differences, Level};
use super::{Dominance, Times, Unsolved, fewest_pairs};

/// Enough for a standard error of at most 2.3 percentage points.
pub const RESAMPLES: usize = 500;

/// For each variant, the share of resamples of the instances in which nothing dominates it.
pub fn non_dominated_shares(
    times: &Times,
    dominance: &Dominance,
    unsolved: Unsolved,
    alpha: f64,
) -> Vec<f64> {
    if times.instances().len() < fewest_pairs(alpha) {
        return vec![1.0; times.variants().len()];
    }
    let resamples = draw_resamples(times.instances().len());
    let level = Level::new(alpha);
    let share = |b: usize| {
        // The likeliest dominators go first, so that most variants are out of every resample after a few.
        let mut rivals: Vec<usize> = times.variants().filter(|&a| dominance.p_value(a, b) < 1.0).collect();
        rivals.sort_by(|&x, &y| dominance.p_value(x, b).total_cmp(&dominance.p_value(y, b)));
        let mut surviving: Vec<&[u32]> = resamples.iter().map(Vec::as_slice).collect();
        let mut differences = Differences::default();
        for a in rivals {
            if surviving.is_empty() {
                break;
            }
            differences.fill(times.differences(a, b, unsolved));
            surviving.retain(|draws| {
                !differences.weighted_ranks(|instance| draws[instance].into()).is_significant(&level)
            });
        }
        surviving.len() as f64 / RESAMPLES as f64
    };
    times.variants().into_par_iter().map(share).collect()
}

/// How often each resample draws each instance. The seed is fixed, so that a report can be repeated.
fn draw_resamples(instances: usize) -> Vec<Vec<u32>> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(0);
    let mut resamples = vec![vec![0; instances]; RESAMPLES];
    for draws in &mut resamples {
        (0..instances).for_each(|_| draws[(random.next_u64() % instances as u64) as usize] += 1);
    }
    resamples
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equals_testing_each_resample_from_scratch() {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
        let rows = [0, 1, 2, 4, 30].map(|handicap| {
            [(); 12].map(|()| match random.next_u64() % 12 {
                0 => f64::INFINITY,
                noise => (noise + handicap) as f64,
            })
        });
        let times = Times::from_rows(&rows);
        for unsolved in [Unsolved::Worst, Unsolved::Drop] {
            let mut survived = [0; 5];
            for draws in draw_resamples(12) {
                let drawn: Vec<usize> =
                    (0..12).flat_map(|i| std::iter::repeat_n(i, draws[i] as usize)).collect();
                let resample = Times::new(5, drawn.len(), |variant, place| rows[variant][drawn[place]]);
                let dominance = Dominance::new(&resample, unsolved, 0.05);
                (0..5).for_each(|b| survived[b] += usize::from(dominance.dominators(b).next().is_none()));
            }
            assert!(survived.iter().any(|count| (50..450).contains(count)), "{survived:?} tells too little");
            let shares =
                non_dominated_shares(&times, &Dominance::new(&times, unsolved, 0.05), unsolved, 0.05);
            assert_eq!(shares, survived.map(|count| count as f64 / RESAMPLES as f64));
        }
    }
}
