//! The line that shows `solve`'s cost falling. It appears only on a terminal.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use gls_plan::Instance;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

const TICK: Duration = Duration::from_millis(100);

pub struct FallingCost<'a> {
    line: ProgressBar,
    instance: &'a Instance,
    best_known: Option<f64>,
    /// The bits of a cost, which order as the cost does because it is never negative.
    lowest: AtomicU64,
}

impl<'a> FallingCost<'a> {
    /// `best_known` is asked only if the line shows.
    pub fn new(instance: &'a Instance, budget: String, best_known: impl FnOnce() -> Option<f64>) -> Self {
        let style = ProgressStyle::with_template("{spinner} {elapsed} of {prefix}  {wide_msg}")
            .expect("the template is valid");
        let line = ProgressBar::new_spinner()
            .with_style(style)
            .with_prefix(budget)
            .with_finish(ProgressFinish::AndClear);
        line.set_message("no feasible solution yet");
        let shows = !line.is_hidden();
        if shows {
            line.enable_steady_tick(TICK);
        }
        Self {
            line,
            instance,
            best_known: shows.then(best_known).flatten(),
            lowest: AtomicU64::new(u64::MAX),
        }
    }

    pub fn show(&self, cost: f64) {
        let cost = cost.to_bits();
        if cost < self.lowest.load(Relaxed) && !self.line.is_hidden() {
            let lowest = self.lowest.fetch_min(cost, Relaxed).min(cost);
            self.line.set_message(self.describe(f64::from_bits(lowest)));
        }
    }

    /// Clears the line, and returns what it would say of the final cost.
    pub fn finish(self, cost: impl FnOnce() -> f64) -> Option<String> {
        (!self.line.is_hidden()).then(|| self.describe(cost()))
    }

    fn describe(&self, cost: f64) -> String {
        let format = |cost| self.instance.description().format_cost(cost);
        let gap = |best: f64| {
            format!(", gap {:.2}% to the best known {}", 100.0 * (cost / best - 1.0), format(best))
        };
        format!(
            "cost {}{}",
            format(cost),
            self.best_known.filter(|&best| best > 0.0).map(gap).unwrap_or_default()
        )
    }
}
