//! What the report's tables hold.

use super::assessment::Assessment;
use super::choices::{Choice, Ranking};
use crate::study::starts::Heuristic;
use crate::study::stats::{RESAMPLES, Unsolved};
use crate::study::table::{Cell, Table};

impl Assessment<'_> {
    pub fn pareto_table(&self) -> Table {
        let mut table = Table::new("pareto", "Pareto set", &["variant", "solved", "mean rank", "bootstrap"]);
        table.note = format!(
            "Solved: the share of instances with a success. Mean rank: the place by time to success among all \
             variants, averaged over the instances. Bootstrap: the share of {RESAMPLES} resamples of the \
             instances in which nothing dominates the variant."
        );
        table.rows = self.leaders().iter().map(|&variant| self.scores(variant)).collect();
        if !self.pareto.cycles.is_empty() {
            table.headings.push("group".to_owned());
            for (row, variant) in table.rows.iter_mut().zip(self.leaders()) {
                let group = self.pareto.cycles.iter().position(|cycle| cycle.contains(variant));
                row.push(Cell::or_missing(group.map(|group| Cell::count(group + 1))));
            }
        }
        table
    }

    pub fn holm_table(&self) -> Table {
        let members = self.order.iter().filter(|&&variant| self.holm.contains(variant));
        Table {
            note: "The level holds for all tests together, so far fewer variants count as dominated."
                .to_owned(),
            rows: members.map(|&variant| self.scores(variant)).collect(),
            ..Table::new(
                "pareto-holm",
                "Pareto set after Holm's correction",
                &["variant", "solved", "mean rank", "bootstrap"],
            )
        }
    }

    fn scores(&self, variant: usize) -> Vec<Cell> {
        vec![
            Cell::Code(self.name_of(variant)),
            Cell::Share(self.times.solved_share(variant)),
            Cell::Decimal(self.mean_ranks[variant], 1),
            Cell::Share(self.bootstrap[variant]),
        ]
    }

    pub fn variants_table(&self) -> Table {
        let row = |&variant: &usize| {
            let p_value = |rival: usize| self.dominance.p_value(rival, variant);
            let key = |rival: usize| (p_value(rival), self.mean_ranks[rival]);
            let strongest =
                self.dominance.dominators(variant).reduce(|a, b| if key(b) < key(a) { b } else { a });
            let mut row = self.scores(variant);
            row.extend([
                Cell::Flag(self.pareto.contains(variant)),
                Cell::Flag(self.holm.contains(variant)),
                Cell::count(self.dominance.dominators(variant).count()),
                Cell::or_missing(strongest.map(|rival| Cell::Code(self.name_of(rival)))),
                Cell::or_missing(strongest.map(p_value).map(Cell::PValue)),
            ]);
            row
        };
        let headings = [
            "variant",
            "solved",
            "mean rank",
            "bootstrap",
            "Pareto",
            "Holm",
            "dominators",
            "dominated by",
            "p-value",
        ];
        Table {
            note: "Pareto and Holm: whether it is in the Pareto set, without and with the correction. Dominated \
                   by: the one of its dominators with the smallest p-value, which is given uncorrected."
                .to_owned(),
            rows: self.order.iter().map(row).collect(),
            ..Table::new("variants", "All variants", &headings)
        }
    }

    pub fn choices_table(&self) -> Table {
        let headings = [
            "choice",
            "option",
            "duels won",
            "p vs next",
            "variants",
            "in Pareto",
            "among worst",
            "solved",
            "mean rank",
        ];
        let mut table = Table::new("choices", "Effect of each design choice", &headings);
        table.note = "A duel is one instance and two variants that differ only in this choice; the shorter time \
                      to success wins, and draws do not count. p vs next: a two-sided test of the lead on the \
                      next best option. Among worst: in the last tenth by mean rank, or tied with it. Operator \
                      count and relocation regroup the operator sets."
            .to_owned();
        let mut ranks = self.mean_ranks.clone();
        ranks.sort_unstable_by(|a, b| b.total_cmp(a));
        let worst_tenth = ranks[(ranks.len() - 1) / 10];
        for ranking in &self.rankings {
            table.rows.extend(ranking.options.iter().map(|option| {
                let ranks = || option.variants.iter().map(|&variant| self.mean_ranks[variant]);
                vec![
                    Cell::Text(ranking.choice.title().to_owned()),
                    Cell::Code(option.name.clone()),
                    Cell::or_missing(option.won.map(Cell::Share)),
                    Cell::or_missing(option.p_against_next.map(Cell::PValue)),
                    Cell::count(option.variants.len()),
                    Cell::count(self.pareto.count_among(&option.variants)),
                    Cell::count(ranks().filter(|&rank| rank >= worst_tenth).count()),
                    Cell::Share(self.solved_share(&option.variants)),
                    Cell::Decimal(ranks().sum::<f64>() / option.variants.len() as f64, 1),
                ]
            }));
        }
        table
    }

    pub fn by_strength_table(&self, unsolved: Unsolved) -> Table {
        let mut table =
            Table::new("by-strength", "The other choices at each strength", &["choice", "option"]);
        table.note =
            "Only variants of one strength compete here: the share of duels won among them, and the \
                      count in their own Pareto set."
                .to_owned();
        let mut strengths = Choice::Strength.options(self.variants, &Vec::from_iter(self.times.variants()));
        strengths.retain(|(_, field)| field.len() > 1);
        if strengths.len() < 2 {
            return table;
        }
        table.headings.extend(strengths.iter().map(|(strength, _)| format!("{strength} won")));
        table.headings.extend(strengths.iter().map(|(strength, _)| format!("{strength} Pareto")));
        let paretos: Vec<_> = strengths.iter().map(|(_, field)| self.dominance.pareto_among(field)).collect();
        for overall in self.part_rankings().filter(|ranking| ranking.choice != Choice::Strength) {
            let within = |field| Ranking::new(overall.choice, self.variants, field, &self.times, unsolved);
            let rankings: Vec<Ranking> = strengths.iter().map(|(_, field)| within(field)).collect();
            for option in &overall.options {
                let won =
                    |ranking: &Ranking| ranking.options.iter().find(|same| same.name == option.name)?.won;
                let mut row =
                    vec![Cell::Text(overall.choice.title().to_owned()), Cell::Code(option.name.clone())];
                row.extend(rankings.iter().map(|ranking| Cell::or_missing(won(ranking).map(Cell::Share))));
                row.extend(paretos.iter().map(|pareto| Cell::count(pareto.count_among(&option.variants))));
                table.rows.push(row);
            }
        }
        table
    }

    pub fn heuristics_table(&self) -> Table {
        let all_successes: u64 = self.outcomes.iter().map(|outcome| outcome.successes()).sum();
        let row = |heuristic: Heuristic| {
            let yields = || self.outcomes.iter().map(|outcome| &outcome.by_heuristic[heuristic as usize]);
            let successes: u64 = yields().map(|one| one.successes).sum();
            vec![
                Cell::Code(heuristic.to_string()),
                Cell::Count(yields().map(|one| one.descents).sum()),
                Cell::Count(successes),
                Cell::Share(successes as f64 / all_successes as f64),
                Cell::count(yields().filter(|one| one.successes > 0).count()),
                Cell::count(yields().filter(|one| one.reached_target).count()),
            ]
        };
        let headings =
            ["heuristic", "descents", "successes", "of all successes", "instances solved", "targets set"];
        Table {
            note: "Targets set: the instances whose best cost a descent from this heuristic reached."
                .to_owned(),
            rows: Heuristic::ALL.map(row).into(),
            ..Table::new("heuristics", "Where the successes started", &headings)
        }
    }

    pub fn instances_table(&self) -> Table {
        let headings =
            ["instance", "customers", "starts", "starts used", "target", "successes", "solved by", "fastest"];
        let mut table = Table::new("instances", "Instances", &headings);
        table.note =
            "Starts used: those that every variant has finished, counted from 0. Target: the best cost \
                      that they led to. Solved by: the share of variants with a success."
                .to_owned();
        for (instance, outcome) in self.outcomes.iter().enumerate() {
            let time = |variant: usize| self.times.of(variant)[instance];
            let fastest = self.times.variants().min_by(|&a, &b| time(a).total_cmp(&time(b)));
            let solvers = self.times.variants().filter(|&variant| time(variant).is_finite()).count();
            let scale = outcome.entry.cost_scale;
            table.rows.push(vec![
                Cell::Text(outcome.entry.name.clone()),
                Cell::count(outcome.entry.customers),
                Cell::count(outcome.starts.len()),
                Cell::Text(in_runs(&outcome.starts)),
                Cell::Decimal(outcome.target as f64 / scale, if scale == 1.0 { 0 } else { 2 }),
                Cell::Count(outcome.successes()),
                Cell::Share(solvers as f64 / self.variants.len() as f64),
                Cell::or_missing(fastest.map(|variant| Cell::Code(self.name_of(variant)))),
            ]);
        }
        table
    }

    pub fn times_table(&self) -> Table {
        let headings = ["instance", "variant", "successes", "time to success", "total time"];
        let mut table = Table::new("times", "Times to success", &headings);
        let names: Vec<String> = self.times.variants().map(|variant| self.name_of(variant)).collect();
        for outcome in &self.outcomes {
            table.rows.extend(names.iter().zip(&outcome.by_variant).map(|(name, runs)| {
                vec![
                    Cell::Text(outcome.entry.name.clone()),
                    Cell::Code(name.clone()),
                    Cell::Count(runs.count()),
                    Cell::Decimal(runs.time_to_success(), 0),
                    Cell::Decimal(runs.elapsed(), 0),
                ]
            }));
        }
        table
    }
}

/// Ascending numbers as `0 to 4, 7, 9 to 12`. A hyphen would make a date of them in a spreadsheet.
fn in_runs(numbers: &[u32]) -> String {
    let runs = numbers.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
        [first, .., last] => format!("{first} to {last}"),
        _ => run[0].to_string(),
    });
    runs.collect::<Vec<_>>().join(", ")
}
