//! What the report's tables hold.

use super::Clock;
use super::assessment::Assessment;
use super::choices::{Choice, Ranking};
use crate::study::starts::Heuristic;
use crate::study::stats::{RESAMPLES, Unsolved};
use crate::study::table::{Cell, Table};

const SCORES: [&str; 6] = ["variant", "solved", "mean gap", "mean ms", "mean rank", "bootstrap"];

impl Assessment<'_> {
    pub fn pareto_table(&self) -> Table {
        let mut table = Table::new("pareto", "Pareto set", &SCORES);
        table.note = format!(
            "Solved: the share of instances with a success. Mean gap: how far above the target a descent ends. Mean \
             ms: the milliseconds that a descent takes. Mean rank: the place by time to success among all variants, \
             averaged over the instances. Bootstrap: the share of {RESAMPLES} random draws of the instances in which \
             nothing dominates the variant."
        );
        table.rows = self.leaders().iter().map(|&variant| self.scores(variant)).collect();
        if !self.main.pareto.cycles.is_empty() {
            table.headings.push("group".to_owned());
            for (row, variant) in table.rows.iter_mut().zip(self.leaders()) {
                let group = self.main.pareto.cycles.iter().position(|cycle| cycle.contains(variant));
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
            ..Table::new("pareto-holm", "Pareto set after Holm's correction", &SCORES)
        }
    }

    fn scores(&self, variant: usize) -> Vec<Cell> {
        vec![
            Cell::Code(self.name_of(variant)),
            Cell::Share(self.main.times.solved_share(variant)),
            Cell::Gap(self.mean_gap(&[variant])),
            Cell::Measured(1e3 * self.mean_time(&[variant], Clock::Time)),
            Cell::Decimal(self.main.mean_ranks[variant], 1),
            Cell::Share(self.bootstrap[variant]),
        ]
    }

    pub fn variants_table(&self) -> Table {
        let row = |&variant: &usize| {
            let p_value = |rival: usize| self.main.dominance.p_value(rival, variant);
            let key = |rival: usize| (p_value(rival), self.main.mean_ranks[rival]);
            let strongest =
                self.main.dominance.dominators(variant).reduce(|a, b| if key(b) < key(a) { b } else { a });
            let mut row = self.scores(variant);
            row.extend([
                Cell::Flag(self.main.pareto.contains(variant)),
                Cell::Flag(self.holm.contains(variant)),
                Cell::count(self.main.dominance.dominators(variant).count()),
                Cell::or_missing(strongest.map(|rival| Cell::Code(self.name_of(rival)))),
                Cell::or_missing(strongest.map(p_value).map(Cell::PValue)),
                Cell::Count(self.mean_time(&[variant], Clock::Work).round() as u64),
                Cell::Decimal(self.other.mean_ranks[variant], 1),
                Cell::Flag(self.other.pareto.contains(variant)),
            ]);
            row
        };
        let [rank, pareto] = ["rank", "Pareto"].map(|what| format!("{what} by {}", self.other.clock.unit()));
        let more = ["Pareto", "Holm", "dominators", "dominated by", "p-value", "mean work", &rank, &pareto];
        let headings = [&SCORES[..], &more].concat();
        Table {
            note: "Pareto and Holm: whether it is in the Pareto set, without and with the correction. Dominated \
                   by: the one of its dominators with the smallest p-value. That is the chance of so large a lead by \
                   luck alone, without correction. The last two columns are by the other clock."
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
            "mean gap",
            "mean ms",
            "mean rank",
        ];
        let mut table = Table::new("choices", "Effect of each design choice", &headings);
        table.note = "p vs next: the chance of so large a lead on the next row by luck alone, by a two-sided test. \
                      Among worst: how many of its variants are in the last tenth by mean rank, or tied with it. \
                      Operator count and relocation group the operator sets in other ways, and depot arcs the strengths."
            .to_owned();
        let mut ranks = self.main.mean_ranks.clone();
        ranks.sort_unstable_by(|a, b| b.total_cmp(a));
        let worst_tenth = ranks[(ranks.len() - 1) / 10];
        for ranking in &self.main.rankings {
            table.rows.extend(ranking.options.iter().map(|option| {
                let ranks = || option.variants.iter().map(|&variant| self.main.mean_ranks[variant]);
                vec![
                    Cell::Text(ranking.choice.title().to_owned()),
                    Cell::Code(option.name.clone()),
                    Cell::or_missing(option.won.map(Cell::Share)),
                    Cell::or_missing(option.p_against_next.map(Cell::PValue)),
                    Cell::count(option.variants.len()),
                    Cell::count(self.main.pareto.count_among(&option.variants)),
                    Cell::count(ranks().filter(|&rank| rank >= worst_tenth).count()),
                    Cell::Share(self.solved_share(&option.variants)),
                    Cell::Gap(self.mean_gap(&option.variants)),
                    Cell::Measured(1e3 * self.mean_time(&option.variants, Clock::Time)),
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
        let mut strengths =
            Choice::Strength.options(self.variants, &Vec::from_iter(self.main.times.variants()));
        strengths.retain(|(_, field)| field.len() > 1);
        if strengths.len() < 2 {
            return table;
        }
        table.headings.extend(strengths.iter().map(|(strength, _)| format!("{strength} won")));
        table.headings.extend(strengths.iter().map(|(strength, _)| format!("{strength} Pareto")));
        let paretos: Vec<_> =
            strengths.iter().map(|(_, field)| self.main.dominance.pareto_among(field)).collect();
        for overall in self.main.part_rankings().filter(|ranking| ranking.choice != Choice::Strength) {
            let within =
                |field| Ranking::new(overall.choice, self.variants, field, &self.main.times, unsolved);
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
            note: "A heuristic is a way to build starts. Targets set: the instances whose best cost a descent from this heuristic reached."
                .to_owned(),
            rows: Heuristic::ALL.map(row).into(),
            ..Table::new("heuristics", "Where the successes started", &headings)
        }
    }

    pub fn instances_table(&self) -> Table {
        let headings = [
            "instance",
            "customers",
            "starts",
            "starts used",
            "target",
            "best known",
            "target gap",
            "successes",
            "solved by",
            "fastest",
        ];
        let mut table = Table::new("instances", "Instances", &headings);
        table.note =
            "Starts used: those that every variant has finished, counted from 0. Target: the best cost \
                      that they led to. Best known: the cost of the solution that lay beside the instance. Target \
                      gap: how far the target lies above that. Solved by: the share of variants with a success."
                .to_owned();
        for (instance, outcome) in self.outcomes.iter().enumerate() {
            let time = |variant: usize| self.main.times.of(variant)[instance];
            let fastest = self.main.times.variants().min_by(|&a, &b| time(a).total_cmp(&time(b)));
            let solvers = self.main.times.variants().filter(|&variant| time(variant).is_finite()).count();
            let cost = |cost| Cell::Decimal(cost, if outcome.entry.cost_scale == 1.0 { 0 } else { 2 });
            table.rows.push(vec![
                Cell::Text(outcome.entry.name.clone()),
                Cell::count(outcome.entry.customers),
                Cell::count(outcome.starts.len()),
                Cell::Text(in_runs(&outcome.starts)),
                cost(outcome.real_target()),
                Cell::or_missing(outcome.best_known.map(cost)),
                Cell::or_missing(outcome.target_gap().map(Cell::Gap)),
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
        let names: Vec<String> = self.main.times.variants().map(|variant| self.name_of(variant)).collect();
        for outcome in &self.outcomes {
            table.rows.extend(names.iter().zip(&outcome.by_variant).map(|(name, runs)| {
                let runs = runs.by(self.main.clock);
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
