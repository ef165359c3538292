//! Work beside seconds, and where the two disagree.

use super::Clock;
use super::assessment::Assessment;
use super::choices::{RankedOption, Ranking};
use crate::study::table::{Cell, Table};
use crate::study::wording::counted;

/// Work is said to flatter an option once a unit of it takes this many times as long as with another.
const FLATTERING: f64 = 1.5;

impl Assessment<'_> {
    /// The seconds that a unit of work takes with these variants, relative to the mean variant. Means are
    /// geometric. `None` if no instance took all variants both work and time.
    fn price_of_work(&self, variants: &[usize]) -> Option<f64> {
        let logs = self.outcomes.iter().map(|outcome| {
            let log_of = |&variant: &usize| {
                let runs = &outcome.by_variant[variant];
                (runs.by(Clock::Time).elapsed() / runs.by(Clock::Work).elapsed()).ln()
            };
            let mean_of =
                |variants: &[usize]| variants.iter().map(log_of).sum::<f64>() / variants.len() as f64;
            mean_of(variants) - mean_of(&self.order)
        });
        let logs = Vec::from_iter(logs.filter(|log| log.is_finite()));
        (!logs.is_empty()).then(|| (logs.iter().sum::<f64>() / logs.len() as f64).exp())
    }

    pub fn clocks_table(&self) -> Table {
        let headings = [
            "choice",
            "option",
            "won by work",
            "won by seconds",
            "Pareto by work",
            "Pareto by seconds",
            "price of work",
        ];
        let mut table = Table::new("clocks", "Work and seconds side by side", &headings);
        table.note = "Won: the option's share of duels won. Pareto: how many of its variants are in the Pareto set. \
                      Price of work: the seconds that a unit of work takes with it, where the mean variant has 1. \
                      The higher that is, the more work flatters the option."
            .to_owned();
        let clocks = self.by_both_clocks();
        for Ranking { choice, options } in &self.main.rankings {
            table.rows.extend(options.iter().map(|option| {
                let won = clocks.map(|by| by.option(*choice, option.variants[0]).and_then(|same| same.won));
                let mut row = vec![Cell::Text(choice.title().to_owned()), Cell::Code(option.name.clone())];
                row.extend(won.map(|won| Cell::or_missing(won.map(Cell::Share))));
                row.extend(clocks.map(|by| Cell::count(by.pareto.count_among(&option.variants))));
                row.push(Cell::or_missing(
                    self.price_of_work(&option.variants).map(|price| Cell::Decimal(price, 2)),
                ));
                row
            }));
        }
        table
    }

    /// Whether the clocks agree, in sentences. There are none for a single variant.
    pub fn clock_findings(&self) -> Vec<String> {
        if self.variants.len() == 1 {
            return Vec::new();
        }
        let [work, seconds] = self.by_both_clocks();
        let mut findings = Vec::new();
        for (by_work, by_seconds) in work.part_rankings().zip(seconds.part_rankings()) {
            if let (Some(first), Some(other)) = (by_work.leader(), by_seconds.leader())
                && first.name != other.name
            {
                findings.push(format!(
                    "The clocks disagree on the {}: “{}” leads by work, and “{}” by seconds.",
                    by_work.choice.title(),
                    first.name,
                    other.name
                ));
            }
        }
        if findings.is_empty() && work.part_rankings().any(|ranking| ranking.leader().is_some()) {
            findings.push("No choice has one leading option by work and another by seconds.".to_owned());
        }
        findings.extend(work.part_rankings().filter_map(|ranking| self.flattery(ranking)));
        findings.push(format!(
            "The Pareto set has {} by work and {} by seconds, with {} in both.",
            counted(work.pareto.members.len(), "variant"),
            seconds.pareto.members.len(),
            seconds.pareto.count_among(&work.pareto.members)
        ));
        findings
    }

    fn flattery(&self, ranking: &Ranking) -> Option<String> {
        let priced =
            |option: &'_ RankedOption| Some((self.price_of_work(&option.variants)?, option.name.clone()));
        let mut prices: Vec<_> = ranking.options.iter().map(priced).collect::<Option<_>>()?;
        prices.sort_by(|a, b| a.0.total_cmp(&b.0));
        let ((lowest, cheapest), (highest, dearest)) = (prices.first()?, prices.last()?);
        (highest / lowest >= FLATTERING).then(|| {
            format!(
                "Work flatters the {} “{dearest}”: a unit of work takes {:.1} times as long with it as with “{cheapest}”.",
                ranking.choice.title(),
                highest / lowest
            )
        })
    }
}
