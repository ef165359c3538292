//! Which design to use, and how sure that is, for a reader who knows none of the report's terms.

use gls_core::{Operators, Rule, Scheme};

use super::Clock;
use super::assessment::Assessment;
use super::choices::{Choice, Ranking};
use super::sample::Runs;
use crate::study::stats::{Dominance, Times, Unsolved, fewest_pairs};
use crate::study::wording::{counted, listed, significant};

impl Assessment<'_> {
    /// A member of the Pareto set, and if possible of the other clock's too. The tests cannot tell these apart, so it
    /// is the one whose descents end lowest. That rests on every descent, and not on a few lucky ones.
    pub fn recommended(&self) -> usize {
        let flaws = |variant: usize| (!self.other.pareto.contains(variant), self.mean_gap(&[variant]));
        self.leaders().iter().copied().reduce(|a, b| if flaws(b) < flaws(a) { b } else { a }).unwrap_or(0)
    }

    /// The answer in one sentence.
    pub fn advice(&self, alpha: f64) -> String {
        let name = self.name_of(self.recommended());
        if self.variants.len() == 1 {
            format!("There is only one variant, {name}, so nothing is compared.")
        } else if self.outcomes.len() < fewest_pairs(alpha) {
            format!("These runs favour {name}, but there are too few instances to recommend it.")
        } else {
            format!("Use {name}.")
        }
    }

    /// What the recommended variant's name stands for, and what it does on these instances.
    pub fn portrait(&self) -> String {
        let (chosen, variant) = ([self.recommended()], &self.variants[self.recommended()]);
        let operators = match variant.operators {
            Operators::ALL => "all seven kinds of move".to_owned(),
            some => format!("the moves {}", listed(some.to_string().split('/'))),
        };
        let scheme = match variant.scheme {
            Scheme::Vnd => "one kind at a time",
            Scheme::Queue => "around the latest changes first",
            _ => "all together on each arc",
        };
        let rule = match variant.rule {
            Rule::First => "the first one that improves the routes".to_owned(),
            Rule::KFirst(k) => format!("the best of the first {k} that improve the routes"),
            Rule::RandomKFirst(k) => format!("the best of the first 1 to {k} that improve the routes"),
            Rule::KSequential(k) => {
                format!(
                    "the best one so far once it has found a new best {}",
                    counted(k.get() as usize, "time")
                )
            }
            _ => "the best one of all".to_owned(),
        };
        format!(
            "This design tries {operators}, {scheme}, and makes {rule}. The last part of its name says which short \
             arcs between stops it looks at. One search with it took {} ms on average, and ended {:.1}% above the \
             lowest cost that any search found.",
            significant(1e3 * self.mean_time(&chosen, Clock::Time)),
            100.0 * self.mean_gap(&chosen),
        )
    }

    /// How sure the advice is. `None` where no test can say anything.
    pub fn certainty(&self, alpha: f64) -> Option<String> {
        let (chosen, rivals) = (self.recommended(), self.variants.len() - 1);
        if rivals == 0 || self.outcomes.len() < fewest_pairs(alpha) {
            return None;
        }
        let others = self.order.iter().filter(|&&rival| rival != chosen);
        let by_both = |&rival: &usize| {
            self.main.dominance.p_value(chosen, rival).max(self.other.dominance.p_value(chosen, rival))
        };
        let mut p_values = Vec::from_iter(others.map(by_both));
        p_values.sort_by(f64::total_cmp);
        let beaten = p_values.partition_point(|&p| p < alpha);
        // Holm's correction, for this variant's tests alone.
        let firmly =
            p_values.iter().zip((1..=rivals).rev()).take_while(|&(&p, left)| p < alpha / left as f64).count();
        let sureness = match firmly {
            0 => "This is only a guess.",
            _ if firmly == rivals => "This is clear.",
            _ => "It is a good choice, but may not be the best.",
        };
        let mut text = format!(
            "{sureness} A test, by both counted work and measured seconds, finds that it reaches good routes sooner than \
             {beaten} of the {}.",
            counted(rivals, "other design")
        );
        if firmly < beaten {
            text +=
                &format!(" Among so many tests some pass by luck, and allowing for that leaves {firmly}.");
        }
        if let Some(rival) = self.other.dominance.dominators(chosen).next() {
            text += &format!(" By {} alone, {} is faster.", self.other.clock.unit(), self.name_of(rival));
        }
        Some(text)
    }

    /// Which parts of the recommended variant the duels settle, by both clocks.
    pub fn settled_parts(&self, alpha: f64) -> Option<String> {
        let chosen = self.recommended();
        let is_settled = |choice: Choice| {
            self.by_both_clocks().iter().all(|by| {
                let leader = by.ranking(choice).and_then(|ranking| ranking.leader());
                leader
                    .is_some_and(|leader| leader.variants.contains(&chosen) && leader.is_clearly_ahead(alpha))
            })
        };
        let choices = self.main.part_rankings().map(|ranking| ranking.choice);
        let (settled, open): (Vec<Choice>, Vec<Choice>) = choices.partition(|&choice| is_settled(choice));
        let named = |choices: &[Choice]| {
            let name = |choice: &Choice| {
                format!("{} “{}”", choice.title(), choice.option_of(&self.variants[chosen]))
            };
            listed(choices.iter().map(name))
        };
        Some(match (&settled[..], &open[..]) {
            ([], []) => return None,
            (_, []) => format!("To reach good routes soon, the runs clearly favour its {}.", named(&settled)),
            ([], _) => format!("For reaching good routes soon, the runs leave open its {}.", named(&open)),
            _ => format!(
                "To reach good routes soon, the runs clearly favour its {}. They leave open its {}.",
                named(&settled),
                named(&open)
            ),
        })
    }

    /// Which options make a single descent end lowest, and which make it quickest. Even a small campaign can tell.
    fn single_searches(&self, alpha: f64) -> Option<String> {
        let rankings = || self.main.part_rankings();
        // Means compare options fairly only if each was tried with all the others.
        if rankings().map(|ranking| ranking.options.len()).product::<usize>() != self.variants.len() {
            return None;
        }
        let winners = |figure: fn(&Runs) -> f64| {
            let winner = |Ranking { choice, options }: &Ranking| {
                let totals = Times::new(options.len(), self.outcomes.len(), |option, instance| {
                    let runs = &self.outcomes[instance].by_variant;
                    options[option].variants.iter().map(|&variant| figure(&runs[variant])).sum()
                });
                let tests = Dominance::new(&totals, Unsolved::Worst, alpha / 2.0);
                let best = totals
                    .variants()
                    .find(|&a| totals.variants().all(|b| a == b || tests.dominates(a, b)))?;
                Some(format!("{} “{}”", choice.title(), options[best].name))
            };
            Vec::from_iter(rankings().filter_map(winner))
        };
        let findings = [
            ("ends at the lowest cost", winners(|runs| runs.total_cost)),
            ("takes the fewest seconds", winners(|runs| runs.by(Clock::Time).elapsed())),
        ];
        let sentences = findings.iter().filter(|(_, options)| !options.is_empty());
        let sentences = sentences
            .map(|(what, options)| format!("A single search clearly {what} with the {}.", listed(options)));
        sentences.reduce(|first, second| format!("{first} {second}"))
    }

    /// The paragraphs that follow the advice.
    pub fn reasons(&self, alpha: f64) -> Vec<String> {
        [Some(self.portrait()), self.certainty(alpha), self.settled_parts(alpha), self.single_searches(alpha)]
            .into_iter()
            .flatten()
            .collect()
    }
}
