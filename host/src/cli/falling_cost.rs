//! The line that shows `solve`'s cost falling. It appears only on a terminal.

use std::fmt::Write;
use std::sync::Arc;
use std::time::Duration;

use gls_plan::{Watch, format_cost};
use indicatif::{ProgressBar, ProgressFinish, ProgressState, ProgressStyle};

const TICK: Duration = Duration::from_millis(100);

pub struct FallingCost {
    line: ProgressBar,
    best_known: Option<f64>,
}

impl FallingCost {
    /// `best_known` is asked only if the line shows.
    pub fn new(watch: Arc<Watch>, budget: String, best_known: impl FnOnce() -> Option<f64>) -> Self {
        let line = ProgressBar::new_spinner().with_prefix(budget).with_finish(ProgressFinish::AndClear);
        if line.is_hidden() {
            return Self { line, best_known: None };
        }
        let best_known = best_known();
        let cost = move |_: &ProgressState, out: &mut dyn Write| {
            _ = out.write_str(
                &watch
                    .cost()
                    .map_or("no feasible solution yet".to_owned(), |cost| describe(cost, best_known)),
            );
        };
        let style = ProgressStyle::with_template("{spinner} {elapsed} of {prefix}  {cost}");
        line.set_style(style.expect("the template is valid").with_key("cost", cost));
        line.enable_steady_tick(TICK);
        Self { line, best_known }
    }

    /// Clears the line, and returns what it would say of the final cost.
    pub fn finish(self, cost: f64) -> Option<String> {
        (!self.line.is_hidden()).then(|| describe(cost, self.best_known))
    }
}

fn describe(cost: f64, best_known: Option<f64>) -> String {
    let gap = |best: f64| {
        format!(", gap {:.2}% to the best known {}", 100.0 * (cost / best - 1.0), format_cost(best))
    };
    format!(
        "cost {}{}",
        format_cost(cost),
        best_known.filter(|&best| best > 0.0).map(gap).unwrap_or_default()
    )
}
