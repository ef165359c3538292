//! The statistics of one set of instances.

use gls_core::Variant;

use super::Options;
use super::choices::{Choice, Ranking};
use super::sample::Outcome;
use crate::study::stats::{Dominance, Pareto, Times, non_dominated_shares};

pub struct Assessment<'a> {
    /// `None` for the union of several sets.
    pub set: Option<&'a str>,
    /// Names its folder and its anchor on the page.
    pub stem: String,
    pub variants: &'a [Variant],
    pub outcomes: Vec<&'a Outcome<'a>>,
    pub times: Times,
    pub dominance: Dominance,
    pub pareto: Pareto,
    pub holm: Pareto,
    /// For each variant, its share of the resamples in which nothing dominates it.
    pub bootstrap: Vec<f64>,
    pub mean_ranks: Vec<f64>,
    /// The Pareto set, steadiest first, and then the rest from the least dominated to the most.
    pub order: Vec<usize>,
    /// Of the choices that have more than one option.
    pub rankings: Vec<Ranking>,
}

impl<'a> Assessment<'a> {
    pub fn new(
        set: Option<&'a str>,
        stem: String,
        variants: &'a [Variant],
        outcomes: Vec<&'a Outcome<'a>>,
        options: &Options,
    ) -> Self {
        let times = Times::new(variants.len(), outcomes.len(), |variant, instance| {
            outcomes[instance].by_variant[variant].time_to_success()
        });
        let dominance = Dominance::new(&times, options.unsolved, options.alpha);
        let (pareto, holm) = (dominance.pareto(), dominance.with_holm_correction().pareto());
        let bootstrap = non_dominated_shares(&times, &dominance, options.unsolved, options.alpha);
        let mean_ranks = times.mean_ranks();

        let everyone: Vec<usize> = times.variants().collect();
        let mut order = everyone.clone();
        order.sort_by(|&a, &b| {
            bootstrap[b].total_cmp(&bootstrap[a]).then(mean_ranks[a].total_cmp(&mean_ranks[b]))
        });
        order.sort_by_cached_key(|&v| if pareto.contains(v) { 0 } else { dominance.dominators(v).count() });

        let rankings = (Choice::PARTS.into_iter().chain(Choice::OPERATOR_VIEWS))
            .map(|choice| Ranking::new(choice, variants, &everyone, &times, options.unsolved))
            .filter(|ranking| ranking.options.len() > 1)
            .collect();
        Self {
            set,
            stem,
            variants,
            outcomes,
            times,
            dominance,
            pareto,
            holm,
            bootstrap,
            mean_ranks,
            order,
            rankings,
        }
    }

    pub fn name_of(&self, variant: usize) -> String {
        self.variants[variant].to_string()
    }

    /// The Pareto set, steadiest first.
    pub fn leaders(&self) -> &[usize] {
        &self.order[..self.pareto.members.len()]
    }

    /// The share of the instances that these variants solve, on average.
    pub fn solved_share(&self, variants: &[usize]) -> f64 {
        variants.iter().map(|&variant| self.times.solved_share(variant)).sum::<f64>() / variants.len() as f64
    }

    /// The rankings of the parts of a variant's name.
    pub fn part_rankings(&self) -> impl Iterator<Item = &Ranking> {
        self.rankings.iter().filter(|ranking| Choice::PARTS.contains(&ranking.choice))
    }

    /// The fewest and the most starts that were used on an instance.
    pub fn starts(&self) -> (usize, usize) {
        let counts = self.outcomes.iter().map(|outcome| outcome.starts.len());
        counts.fold((usize::MAX, 0), |(fewest, most), count| (fewest.min(count), most.max(count)))
    }
}
