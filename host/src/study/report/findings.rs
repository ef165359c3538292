//! What a campaign found, and how far to trust it, in plain words.

use gls_plan::files::printable;

use super::assessment::Assessment;
use super::{Options, Report};
use crate::study::campaign::Timing;
use crate::study::stats::{RESAMPLES, Unsolved, fewest_pairs};
use crate::study::wording::{counted, grouped, percent, some_of};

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

    /// How it was compared. Each entry explains a term, and uses only those before it.
    pub(super) fn terms(&self) -> [(&'static str, String); 6] {
        let (manifest, Options { clock, gamma, alpha, unsolved }) =
            (self.sample.folder.manifest(), self.options);
        let engine = manifest.settings.engine.name();
        let seconds = match manifest.timing {
            Timing::Cpu => format!("the CPU time of the {engine} engine"),
            Timing::Wall => format!("the wall time of the {engine} engine, which a busy machine distorts"),
        };
        let unsolved = match unsolved {
            Unsolved::Worst => "counts as the largest possible difference",
            Unsolved::Drop => "is left out of their test",
        };
        [
            (
                "Variant",
                "One design of the search. Its name gives an option for each of four choices: the operator set (the \
                 kinds of move), the pivoting rule (which improving move to make), the scheme (the order of trying \
                 them) and the strength (how few arcs to look at)."
                    .to_owned(),
            ),
            (
                "Descent",
                "One search by one variant on one instance, which is a routing problem. It begins with a start, a \
                 quickly built solution, and improves it until no move helps. All variants get the same starts."
                    .to_owned(),
            ),
            (
                "Success",
                format!(
                    "An instance's target is the lowest cost that any descent reached. A descent succeeds if it ends \
                     within {gamma}% of that. A variant solves the instance if any of its descents succeeds."
                ),
            ),
            (
                "Clocks",
                format!(
                    "Work counts the moves that the paper's search would try, and is the same on every machine. \
                     Seconds are {seconds}. Time means {} here, unless both are shown. A variant's time to \
                     success is the time of its descents up to its last success, divided by its successes.",
                    clock.unit()
                ),
            ),
            (
                "Pareto set",
                format!(
                    "The variants that no other dominates. One dominates another if a one-sided Wilcoxon signed-rank \
                     test over the instances finds its times to success shorter, at the level {alpha}. An instance \
                     that only one of the two solves {unsolved}."
                ),
            ),
            (
                "Duel",
                "One instance, and two variants that differ in one choice alone. The shorter time to success wins, \
                 and draws do not count."
                    .to_owned(),
            ),
        ]
    }

    /// What an incomplete campaign lacks, and what was compared instead.
    pub fn gaps(&self) -> Vec<String> {
        let (sample, planned) = (self.sample, self.sample.folder.manifest().descents());
        if sample.descents() == planned {
            return Vec::new();
        }
        let mut gaps = vec![format!(
            "The campaign is incomplete: {} of {} descents are stored. To be fair, each instance counts only \
             with the starts that every variant has finished; instances.csv lists them. To finish it, run: {}",
            grouped(sample.stored),
            grouped(planned),
            sample.folder.finishing_command(),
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
            "There is only one variant, so it is the Pareto set.".to_owned()
        } else if !self.main.pareto.cycles.is_empty() {
            format!(
                "Every variant is dominated, because dominance runs in a circle. In place of the Pareto set \
                 stand {leaders} variants, in {} that nothing outside dominates.",
                counted(self.main.pareto.cycles.len(), "strongly connected group")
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

    /// How good the targets are, if any instance has a best-known cost.
    pub fn targets_in_words(&self) -> Option<String> {
        let gaps = Vec::from_iter(self.outcomes.iter().filter_map(|outcome| outcome.target_gap()));
        let worst = gaps.iter().copied().reduce(f64::max)?;
        Some(format!(
            "On the {} with a best-known solution, the target lies {:.2}% above its cost on average, and {:.2}% at \
             worst.",
            counted(gaps.len(), "instance"),
            100.0 * gaps.iter().sum::<f64>() / gaps.len() as f64,
            100.0 * worst,
        ))
    }

    /// What the bootstrap and Holm's correction say, where a test can say anything.
    pub fn steadiness(&self, alpha: f64) -> Option<String> {
        let tests = self.main.dominance.tests();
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
            "The bootstrap repeats the tests on {RESAMPLES} random draws of the instances. Of the Pareto set, {} \
             in it in at least {} of them. Holm's correction allows for having made {} tests at once. With it, {holm}.",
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
            self.leaders().iter().filter(|&&variant| self.main.times.solved_share(variant) == 0.0).count();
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
                 out of it by bad luck. Duels rest on the same successes. Mean gaps and times use every descent, \
                 and are the firmest.",
                shortfalls.join(", ")
            )
        })
    }
}
