//! What a campaign shows: a summary, JSON, and a page with its figures and tables. `docs/reports.md`
//! describes them.
//!
//! [`Sample`] reads the folder, `Assessment` does the statistics of each instance set, and the rest presents.

mod answer;
mod assessment;
mod choices;
mod clocks;
mod figure;
mod files;
mod findings;
mod json;
mod judgement;
mod options;
mod page;
mod sample;
mod summary;
mod tables;

use assessment::Assessment;
pub use options::{Clock, Options};
pub use sample::Sample;

use crate::study::stats::grouped_by_key;

/// Displays as the summary for a terminal.
pub struct Report<'a> {
    sample: &'a Sample<'a>,
    options: Options,
    /// All instances; then, if they are of several sets, each set of two or more.
    assessments: Vec<Assessment<'a>>,
}

impl<'a> Report<'a> {
    pub fn new(sample: &'a Sample<'a>) -> Self {
        let mut sets =
            grouped_by_key(sample.outcomes.iter().map(|outcome| (outcome.entry.set.as_str(), outcome)));
        let only_set = if sets.len() == 1 { sets.pop().map(|(set, _)| set) } else { None };
        let options = sample.options;
        let assess = |set, stem, outcomes| Assessment::new(set, stem, &sample.variants, outcomes, &options);
        let mut assessments = vec![assess(only_set, "all".to_owned(), sample.outcomes.iter().collect())];
        for (set, outcomes) in sets.into_iter().filter(|(_, outcomes)| outcomes.len() > 1) {
            assessments.push(assess(Some(set), stem_of(set, &assessments), outcomes));
        }
        Self { sample, options, assessments }
    }

    fn overall(&self) -> &Assessment<'a> {
        &self.assessments[0]
    }
}

/// The set's name if it can name a folder anywhere, or else a number.
fn stem_of(set: &str, earlier: &[Assessment<'_>]) -> String {
    let plain = set.starts_with(|c: char| c.is_ascii_alphanumeric())
        && set.chars().all(|c| c.is_ascii_alphanumeric() || c == '-')
        && set.len() <= 100
        && !earlier.iter().any(|other| other.stem.eq_ignore_ascii_case(set));
    if plain { set.to_owned() } else { format!("set_{}", earlier.len()) }
}
