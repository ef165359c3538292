//! The statistics of one set of instances.

use gls_core::Variant;

use super::judgement::Judgement;
use super::sample::{Outcome, Runs};
use super::{Clock, Options};
use crate::study::stats::{Pareto, non_dominated_shares};

pub struct Assessment<'a> {
    /// `None` for the union of several sets.
    pub set: Option<&'a str>,
    /// Names its folder and its anchor on the page.
    pub stem: String,
    pub variants: &'a [Variant],
    pub outcomes: Vec<&'a Outcome<'a>>,
    /// By the clock that was asked for. All that follows `other` is by this one.
    pub main: Judgement,
    pub other: Judgement,
    pub holm: Pareto,
    /// For each variant, its share of the resamples in which nothing dominates it.
    pub bootstrap: Vec<f64>,
    /// The Pareto set, steadiest first, and then the rest from the least dominated to the most.
    pub order: Vec<usize>,
}

impl<'a> Assessment<'a> {
    pub fn new(
        set: Option<&'a str>,
        stem: String,
        variants: &'a [Variant],
        outcomes: Vec<&'a Outcome<'a>>,
        options: &Options,
    ) -> Self {
        let [main, other] = [options.clock, options.clock.other()]
            .map(|clock| Judgement::new(clock, variants, &outcomes, options));
        let Judgement { times, dominance, pareto, mean_ranks, .. } = &main;
        let holm = dominance.with_holm_correction().pareto();
        let bootstrap = non_dominated_shares(times, dominance, options.unsolved, options.alpha);
        let mut order = Vec::from_iter(times.variants());
        order.sort_by(|&a, &b| {
            bootstrap[b].total_cmp(&bootstrap[a]).then(mean_ranks[a].total_cmp(&mean_ranks[b]))
        });
        order.sort_by_cached_key(|&v| if pareto.contains(v) { 0 } else { dominance.dominators(v).count() });
        Self { set, stem, variants, outcomes, main, other, holm, bootstrap, order }
    }

    /// By work, and by seconds.
    pub fn by_both_clocks(&self) -> [&Judgement; 2] {
        if self.main.clock == Clock::Work { [&self.main, &self.other] } else { [&self.other, &self.main] }
    }

    /// The mean over the instances of a figure of these variants' descents.
    fn mean_of(&self, variants: &[usize], figure: impl Fn(&Outcome<'_>, &Runs) -> f64) -> f64 {
        let sum_on = |outcome: &&Outcome<'_>| -> f64 {
            variants.iter().map(|&variant| figure(outcome, &outcome.by_variant[variant])).sum()
        };
        self.outcomes.iter().map(sum_on).sum::<f64>() / (self.outcomes.len() * variants.len()) as f64
    }

    /// How far above the target one of their descents ends on average, as a share of the target.
    pub fn mean_gap(&self, variants: &[usize]) -> f64 {
        self.mean_of(variants, |outcome, runs| {
            (runs.total_cost / outcome.starts.len() as f64 - outcome.target as f64)
                / outcome.target.max(1) as f64
        })
    }

    /// How long one of their descents takes on average.
    pub fn mean_time(&self, variants: &[usize], clock: Clock) -> f64 {
        self.mean_of(variants, |outcome, runs| runs.by(clock).elapsed() / outcome.starts.len() as f64)
    }

    pub fn name_of(&self, variant: usize) -> String {
        self.variants[variant].to_string()
    }

    /// The Pareto set, steadiest first.
    pub fn leaders(&self) -> &[usize] {
        &self.order[..self.main.pareto.members.len()]
    }

    /// The share of the instances that these variants solve, on average.
    pub fn solved_share(&self, variants: &[usize]) -> f64 {
        variants.iter().map(|&variant| self.main.times.solved_share(variant)).sum::<f64>()
            / variants.len() as f64
    }

    /// The fewest and the most starts that were used on an instance.
    pub fn starts(&self) -> (usize, usize) {
        let counts = self.outcomes.iter().map(|outcome| outcome.starts.len());
        counts.fold((usize::MAX, 0), |(fewest, most), count| (fewest.min(count), most.max(count)))
    }
}
