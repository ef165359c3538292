//! How a campaign is judged. None of it needs a new search.

use crate::study::stats::Unsolved;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Clock {
    /// The effort of the literal search, the same on every machine
    #[default]
    Work,
    /// Measured seconds
    Time,
}

impl Clock {
    pub(super) fn other(self) -> Self {
        if self == Self::Work { Self::Time } else { Self::Work }
    }

    /// What it counts, as a report says it.
    pub(super) fn unit(self) -> &'static str {
        if self == Self::Work { "work" } else { "seconds" }
    }
}

#[derive(Clone, Copy, Debug, clap::Args, serde::Serialize)]
#[command(next_help_heading = "Assessment")]
#[group(id = "assessment")]
pub struct Options {
    /// What counts as a descent's time. The report also shows where the other clock disagrees
    #[arg(long, value_enum, default_value_t)]
    pub clock: Clock,
    /// A descent succeeds within this many percent of the lowest cost that any descent reached
    #[arg(long, value_name = "G", default_value_t = Self::default().gamma, value_parser = parse_gamma)]
    #[arg(allow_negative_numbers = true)]
    pub gamma: f64,
    /// The significance level of each test
    #[arg(long, value_name = "A", default_value_t = Self::default().alpha, value_parser = parse_alpha)]
    #[arg(allow_negative_numbers = true)]
    pub alpha: f64,
    /// How to treat an instance that only one of two variants solves
    #[arg(long, value_enum, default_value_t)]
    pub unsolved: Unsolved,
}

impl Default for Options {
    fn default() -> Self {
        Self { clock: Clock::Work, gamma: 1.0, alpha: 0.05, unsolved: Unsolved::Worst }
    }
}

fn parse_gamma(text: &str) -> Result<f64, &'static str> {
    let gamma = text.parse().ok().filter(|gamma| (0.0..f64::INFINITY).contains(gamma));
    gamma.ok_or("expected a percentage of 0 or more, such as 1 or 0.5")
}

fn parse_alpha(text: &str) -> Result<f64, &'static str> {
    let alpha = text.parse().ok().filter(|alpha| (f64::MIN_POSITIVE..1.0).contains(alpha));
    alpha.ok_or("expected a number above 0 and below 1, such as 0.05")
}
