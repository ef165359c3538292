//! What a campaign found, and how far to trust it, in plain words.

use gls_plan::files::printable;

use super::assessment::Assessment;
use super::choices::{Choice, RankedOption};
use super::{Clock, Report};
use crate::study::stats::{RESAMPLES, Unsolved, fewest_pairs};
use crate::study::wording::{counted, grouped, listed, percent, some_of};

/// A sample is thin below any of these.
const ENOUGH_INSTANCES: usize = 20;
const ENOUGH_STARTS: usize = 100;
const ENOUGH_SOLVED: f64 = 0.5;
/// A member of the Pareto set is steady if it stays in this share of the resamples.
const STEADY: f64 = 0.9;

impl Report<'_> {
    /// What was compared.
    pub(super) fn scope(&self) -> String {
        let all = self.overall();
        format!(
            "{} on {}, from {} each: {} descents.",
            counted(all.variants.len(), "variant"),
            counted(all.outcomes.len(), "instance"),
            all.starts_in_words(),
            grouped(self.sample.descents()),
        )
    }

    /// How it was compared.
    pub(super) fn method(&self) -> String {
        let clock = match self.options.clock {
            Clock::Work => "work, which is the same on every machine".to_owned(),
            Clock::Time => {
                format!("seconds of the {} engine", self.sample.folder.manifest().settings.engine.name())
            }
        };
        let unsolved = match self.options.unsolved {
            Unsolved::Worst => "is the largest possible difference",
            Unsolved::Drop => "is left out of their test",
        };
        format!(
            "A run succeeds within {}% of the best cost that any run found. Time is {clock}. Tests are at \
             level {}, and an instance that only one of two variants solves {unsolved}.",
            self.options.gamma, self.options.alpha,
        )
    }

    /// What an incomplete campaign lacks, and what was compared instead.
    pub fn gaps(&self) -> Vec<String> {
        let (sample, planned) = (self.sample, self.sample.folder.manifest().descents());
        if sample.descents() == planned {
            return Vec::new();
        }
        let mut gaps = vec![format!(
            "The campaign is incomplete: {} of {} descents are stored. To be fair, each instance counts only \
             with the starts that every variant has finished; instances.csv lists them. Repeat the run \
             command to finish it.",
            grouped(sample.stored),
            grouped(planned),
        )];
        let lists = [
            ("Left out, with no descent yet", &sample.absent_variants),
            ("Left out, with no start that every variant has finished", &sample.absent_instances),
            ("Damaged, and so ignored", &sample.damaged),
        ];
        let lists = lists.into_iter().filter(|(_, names)| !names.is_empty());
        gaps.extend(lists.map(|(reason, names)| format!("{reason}: {}.", printable(&some_of(names)))));
        gaps
    }
}

impl Assessment<'_> {
    pub fn title(&self) -> String {
        self.set.map_or("All instances".to_owned(), printable)
    }

    /// `25 starts`, or `10 to 25 starts`.
    pub fn starts_in_words(&self) -> String {
        match self.starts() {
            (fewest, most) if fewest == most => counted(most, "start"),
            (fewest, most) => format!("{} to {}", grouped(fewest as u64), counted(most, "start")),
        }
    }

    /// The result in one sentence.
    pub fn finding(&self) -> String {
        let (leaders, variants) = (self.leaders().len(), self.variants.len());
        if variants == 1 {
            "There is only one variant, so nothing is compared.".to_owned()
        } else if !self.pareto.cycles.is_empty() {
            format!(
                "Every variant is dominated, because dominance runs in a circle. In place of the Pareto set \
                 stand {leaders} variants, in {} that nothing outside dominates.",
                counted(self.pareto.cycles.len(), "strongly connected group")
            )
        } else if leaders == variants {
            format!("No variant is significantly faster than another: all {variants} are in the Pareto set.")
        } else {
            let verb = if leaders == 1 { "forms" } else { "form" };
            format!(
                "{leaders} of the {variants} variants {verb} the Pareto set: no other variant reaches a good \
                 solution significantly faster."
            )
        }
    }

    pub fn solved_in_words(&self) -> String {
        let (everyone, leaders) = (self.solved_share(&self.order), self.solved_share(self.leaders()));
        let mut text = format!("On average a variant solves {} of the instances", percent(everyone));
        if self.leaders().len() < self.order.len() {
            text += &format!(", and a member of the Pareto set {}", percent(leaders));
        }
        text + "."
    }

    /// Which option leads in each choice, if any does.
    pub fn leading_options(&self, alpha: f64) -> Option<String> {
        let leaders: Vec<_> =
            self.part_rankings().filter_map(|ranking| Some((ranking.choice, ranking.leader()?))).collect();
        let named =
            |(choice, leader): &(Choice, &RankedOption)| format!("{} “{}”", choice.title(), leader.name);
        let clear = leaders.iter().filter(|(_, leader)| leader.is_clearly_ahead(alpha));
        let clear: Vec<String> = clear.map(|(choice, _)| format!("the {}", choice.title())).collect();
        let certainty = match clear.len() {
            0 => "No lead on the runner-up is significant".to_owned(),
            count if count == leaders.len() => "Each lead on the runner-up is significant".to_owned(),
            _ => format!("The lead on the runner-up is significant only for {}", listed(&clear)),
        };
        let names: Vec<String> = leaders.iter().map(named).collect();
        (!names.is_empty())
            .then(|| format!("The best options, with all else equal: {}. {certainty}.", listed(&names)))
    }

    /// The variant to take if it must be one.
    pub fn favorite(&self) -> Option<String> {
        let first = self.order[0];
        (self.order.len() > 1).then(|| {
            format!(
                "First among them is {}, which solves {} of the instances.",
                self.name_of(first),
                percent(self.times.solved_share(first))
            )
        })
    }

    /// What the bootstrap and Holm's correction say, where a test can say anything.
    pub fn steadiness(&self, alpha: f64) -> Option<String> {
        let tests = self.dominance.tests();
        if tests == 0 || self.outcomes.len() < fewest_pairs(alpha) {
            return None;
        }
        let steady = self.leaders().iter().filter(|&&variant| self.bootstrap[variant] >= STEADY).count();
        let needed = fewest_pairs(alpha / tests as f64);
        let holm = if self.outcomes.len() < needed {
            format!("no variant can be dominated with fewer than {needed} instances")
        } else {
            format!("the Pareto set has {}", counted(self.holm.members.len(), "variant"))
        };
        Some(format!(
            "Of the Pareto set, {} non-dominated in at least {} of {RESAMPLES} bootstrap resamples of the \
             instances. After Holm's correction for {} tests, {holm}.",
            match steady {
                0 => "none stays".to_owned(),
                1 => "1 stays".to_owned(),
                _ => format!("{steady} stay"),
            },
            percent(STEADY),
            grouped(tests as u64),
        ))
    }

    /// Reasons to doubt the result.
    pub fn warnings(&self, alpha: f64) -> Vec<String> {
        let mut warnings = Vec::from_iter(self.thinness(alpha));
        let hopeless =
            self.leaders().iter().filter(|&&variant| self.times.solved_share(variant) == 0.0).count();
        if hopeless > 0 {
            warnings
                .push(format!("The Pareto set includes {} without a success.", counted(hopeless, "variant")));
        }
        let repeating = self.outcomes.iter().filter(|outcome| outcome.repeats_starts);
        let repeating: Vec<String> = repeating.map(|outcome| printable(&outcome.entry.name)).collect();
        if !repeating.is_empty() {
            let names = some_of(&repeating);
            warnings.push(format!(
                "Some starts are repeats, as a heuristic found too few different ones: {names}."
            ));
        }
        warnings
    }

    fn thinness(&self, alpha: f64) -> Option<String> {
        let (instances, needed) = (self.outcomes.len(), fewest_pairs(alpha));
        if self.variants.len() == 1 {
            return None;
        }
        if instances < needed {
            return Some(format!(
                "The sample is too thin for any verdict: a test at level {alpha} needs at least {needed} \
                 instances, and it has {instances}. The order of the variants only describes these runs."
            ));
        }
        let solved = self.solved_share(&self.order);
        let shortfalls = [
            (instances < ENOUGH_INSTANCES).then(|| format!("only {}", counted(instances, "instance"))),
            (self.starts().0 < ENOUGH_STARTS).then(|| format!("only {}", self.starts_in_words())),
            (solved < ENOUGH_SOLVED).then(|| format!("only {} solved on average", percent(solved))),
        ];
        let shortfalls: Vec<String> = shortfalls.into_iter().flatten().collect();
        (!shortfalls.is_empty()).then(|| {
            format!(
                "The sample is thin ({}); the paper took 5,000 starts on sets of 36 and 100 instances. A \
                 variant may be in the Pareto set just because the test cannot tell it from better ones, or \
                 out of it by bad luck. The ranking of the options pools many runs, and is firmer.",
                shortfalls.join(", ")
            )
        })
    }
}
