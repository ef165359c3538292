//! Which runs succeed, and the time that a success takes.

/// The highest cost z with 100 · (z − target) ≤ gamma · target.
pub fn highest_successful_cost(target: u64, gamma: f64) -> u64 {
    // In whole billionths of a percent, because 0.57 · 10,000 falls short of 5,700 in floating point.
    let slack = ((gamma * 1e9).round() as u128).saturating_mul(target.into()) / 100_000_000_000;
    target.saturating_add(slack.try_into().unwrap_or(u64::MAX))
}

/// One variant's runs on one instance, fed in the order of their starts.
#[derive(Clone, Copy, Debug, Default)]
pub struct Successes {
    count: u64,
    elapsed: f64,
    elapsed_at_last: f64,
}

impl Successes {
    pub fn record(&mut self, time: f64, succeeded: bool) {
        self.elapsed += time;
        if succeeded {
            self.count += 1;
            self.elapsed_at_last = self.elapsed;
        }
    }

    pub fn count(&self) -> u64 {
        self.count
    }

    /// The time of all runs.
    pub fn elapsed(&self) -> f64 {
        self.elapsed
    }

    /// The time up to the last success, divided by the number of successes; infinite with none.
    pub fn time_to_success(&self) -> f64 {
        if self.count == 0 { f64::INFINITY } else { self.elapsed_at_last / self.count as f64 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_threshold_itself_succeeds() {
        assert_eq!(highest_successful_cost(1000, 1.0), 1010);
        assert_eq!(highest_successful_cost(1099, 1.0), 1109);
        assert_eq!(highest_successful_cost(10_000, 0.57), 10_057);
        assert_eq!(highest_successful_cost(1000, 0.0), 1000);
        assert_eq!(highest_successful_cost(u64::MAX / 2, 1e300), u64::MAX);
    }

    #[test]
    fn runs_after_the_last_success_do_not_count() {
        let mut successes = Successes::default();
        successes.record(3.0, false);
        assert_eq!(successes.time_to_success(), f64::INFINITY);
        for (time, succeeded) in [(4.0, true), (5.0, false), (6.0, true), (100.0, false)] {
            successes.record(time, succeeded);
        }
        assert_eq!(successes.time_to_success(), 9.0);
    }
}
