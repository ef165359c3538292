//! The progress bar. It shows only on a terminal.

use std::fmt::Write;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use indicatif::{HumanCount, HumanDuration, ProgressBar, ProgressFinish, ProgressState, ProgressStyle};

const TICK: Duration = Duration::from_millis(250);
/// Before this, the first descents' set-up would spoil the estimate.
const SETTLING_TIME: Duration = Duration::from_secs(1);

pub(super) struct Progress {
    bar: ProgressBar,
    descents_done: Arc<AtomicU64>,
}

impl Progress {
    /// The bar follows the descents' weights, since their times differ a hundredfold between instances.
    pub fn new(descents: u64, weight: u64) -> Self {
        let descents_done = Arc::new(AtomicU64::new(0));
        let done = Arc::clone(&descents_done);
        let style = ProgressStyle::with_template("{wide_bar} {percent:>3}%  {descents}  {left:22}")
            .expect("the template is valid")
            .with_key("descents", move |_: &ProgressState, out: &mut dyn Write| {
                _ = write!(out, "{} of {} descents", HumanCount(done.load(Relaxed)), HumanCount(descents));
            })
            .with_key("left", move |state: &ProgressState, out: &mut dyn Write| {
                // By the mean speed so far: indicatif's own estimate would swing with each start heuristic.
                let share_left = weight.saturating_sub(state.pos()) as f64 / state.pos() as f64;
                let left = Duration::try_from_secs_f64(state.elapsed().as_secs_f64() * share_left);
                if let Some(left) = left.ok().filter(|_| state.elapsed() > SETTLING_TIME) {
                    _ = write!(out, "about {} left", HumanDuration(left));
                }
            });
        let bar = ProgressBar::new(weight).with_style(style).with_finish(ProgressFinish::AndClear);
        if !bar.is_hidden() {
            bar.enable_steady_tick(TICK);
        }
        Self { bar, descents_done }
    }

    /// Counts some descents, each of this weight.
    pub fn advance(&self, descents: u64, weight: u64) {
        self.descents_done.fetch_add(descents, Relaxed);
        self.bar.inc(descents * weight);
    }

    /// Takes the bar off the terminal while something is printed.
    pub fn aside(&self, print: impl FnOnce()) {
        self.bar.suspend(print);
    }
}
