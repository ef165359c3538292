//! How the variants compare by one clock.

use gls_core::Variant;

use super::choices::{Choice, RankedOption, Ranking};
use super::sample::Outcome;
use super::{Clock, Options};
use crate::study::stats::{Dominance, Pareto, Times};

pub struct Judgement {
    pub clock: Clock,
    pub times: Times,
    pub dominance: Dominance,
    pub pareto: Pareto,
    pub mean_ranks: Vec<f64>,
    /// Of the choices that have more than one option.
    pub rankings: Vec<Ranking>,
}

impl Judgement {
    pub fn new(clock: Clock, variants: &[Variant], outcomes: &[&Outcome<'_>], options: &Options) -> Self {
        let times = Times::new(variants.len(), outcomes.len(), |variant, instance| {
            outcomes[instance].by_variant[variant].by(clock).time_to_success()
        });
        let dominance = Dominance::new(&times, options.unsolved, options.alpha);
        let everyone = Vec::from_iter(times.variants());
        let rankings = (Choice::PARTS.into_iter().chain(Choice::VIEWS))
            .map(|choice| Ranking::new(choice, variants, &everyone, &times, options.unsolved))
            .filter(|ranking| ranking.options.len() > 1)
            .collect();
        Self { clock, pareto: dominance.pareto(), mean_ranks: times.mean_ranks(), times, dominance, rankings }
    }

    /// The rankings of the parts of a variant's name.
    pub fn part_rankings(&self) -> impl Iterator<Item = &Ranking> {
        self.rankings.iter().filter(|ranking| Choice::PARTS.contains(&ranking.choice))
    }

    pub fn ranking(&self, choice: Choice) -> Option<&Ranking> {
        self.rankings.iter().find(|ranking| ranking.choice == choice)
    }

    /// The variant's option of this choice.
    pub fn option(&self, choice: Choice, variant: usize) -> Option<&RankedOption> {
        self.ranking(choice)?.options.iter().find(|option| option.variants.contains(&variant))
    }
}
