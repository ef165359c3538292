//! How hot the search is, and when one annealing run gives way to the next.
//!
//! A search is a series of *sweeps*. A sweep is one annealing run, or the many runs of a population. It is laid out
//! in *progress*, from 0 to 1 over its iterations. A caller with a deadline can so keep correcting how many
//! iterations are left, and the sweep still ends cold.

/// Iterations between two updates of the temperature and the prices.
pub(crate) const PERIOD: u32 = 64;
/// From here on, a caller is not expected to wait for the last iteration.
pub(crate) const ENDLESS: u64 = 1 << 30;
/// If a caller keeps adding iterations, the progress nears 1 but never gets there. So a sweep ends here already.
const LAST_PROGRESS: f64 = 0.9999;

/// The first temperature of a run with 1,000 iterations per customer, and the last of any whole run.
const HOT: f32 = 1.5;
const COLD: f32 = 0.045;
/// A change warms a cold run to this share of a new run's temperature, if it has so many iterations per customer left.
const REWARMED: f32 = 0.3;
const FEWEST_TO_REWARM: f32 = 5.0;

/// By what share prices may change in one period of a run with so many iterations. A short run must adapt faster.
pub(crate) fn pace_of_prices(run: f32) -> f32 {
    if run > 0.0 { (15.0 * PERIOD as f32 / run).clamp(0.005, 0.3) } else { 0.0 }
}

/// One annealing run. Temperatures are multiples of the problem's scale.
#[derive(Clone, Copy, Default)]
pub(crate) struct Run {
    pub from: f64,
    pub to: f64,
    pub hot: f32,
    pub cold: f32,
}

impl Run {
    /// A run from a poor solution. The more iterations it has for each customer, the hotter it can afford to begin.
    pub fn whole(from: f64, to: f64, iterations_per_customer: f32) -> Self {
        let hot = HOT * libm::sqrtf(libm::sqrtf(iterations_per_customer.clamp(1.0, 3000.0) / 1000.0));
        Self { from, to, hot, cold: COLD }
    }

    /// It falls geometrically from `hot`, times `extra_heat`, to `cold`.
    pub fn temperature(&self, progress: f64, extra_heat: f32) -> f32 {
        let (share, hot) = (((progress - self.from) / (self.to - self.from)).min(1.0), self.hot * extra_heat);
        hot * libm::expf(libm::logf(self.cold / hot) * share as f32)
    }
}

#[derive(Default)]
pub(crate) struct Schedule {
    pub run: Run,
    pub progress: f64,
    /// The iterations that the caller still wants.
    remaining: u64,
    /// The most of them that the sweep may still take.
    allowed: u64,
    /// Iterations of the current period that are done.
    pub in_period: u32,
}

impl Schedule {
    pub fn remaining(&self) -> u64 {
        self.remaining
    }

    pub fn set_remaining(&mut self, remaining: u64) {
        // If the search becomes endless, the current sweep keeps its length. Otherwise it would never cool.
        if remaining >= ENDLESS && remaining / 4 > self.remaining {
            self.allowed = self.horizon();
        }
        self.remaining = remaining;
    }

    /// The iterations until the sweep ends.
    pub fn horizon(&self) -> u64 {
        self.remaining.min(self.allowed)
    }

    pub fn begin_sweep(&mut self, most_iterations: u64) {
        (self.allowed, self.progress, self.in_period) = (most_iterations, 0.0, 0);
    }

    pub fn end_sweep(&mut self) {
        self.allowed = 0;
    }

    pub fn sweep_has_ended(&self) -> bool {
        self.horizon() == 0 || self.progress >= LAST_PROGRESS
    }

    pub fn run_has_ended(&self) -> bool {
        self.sweep_has_ended() || self.progress >= self.run.to
    }

    /// Warms a cold run a little, so that it can work a change in and still has time to cool again.
    pub fn rewarm(&mut self, customers: usize, extra_heat: f32) {
        let iterations = self.iterations_in(self.run.to - self.progress);
        let mut warmer = Run::whole(self.progress, self.run.to, iterations / customers as f32);
        warmer.hot *= REWARMED;
        if iterations > FEWEST_TO_REWARM * customers as f32
            && warmer.hot * extra_heat > self.run.temperature(self.progress, extra_heat)
        {
            self.run = warmer;
        }
    }

    /// The iterations that this much progress takes.
    pub fn iterations_in(&self, progress: f64) -> f32 {
        (progress / (1.0 - self.progress)) as f32 * self.horizon() as f32
    }

    /// The progress after this many more iterations.
    pub fn after(&self, iterations: u64) -> f64 {
        let share = iterations as f64 / self.horizon().max(1) as f64;
        (self.progress + (1.0 - self.progress) * share).min(1.0)
    }

    pub fn pace_of_prices(&self) -> f32 {
        pace_of_prices(self.iterations_in(self.run.to.min(1.0) - self.run.from))
    }

    /// Counts iterations, and returns whether a period has ended. Progress moves only then, so that it makes no
    /// difference where the steps pause.
    pub fn advance(&mut self, iterations: u32) -> bool {
        self.remaining -= u64::from(iterations);
        self.allowed -= u64::from(iterations);
        self.in_period += iterations;
        let ended = self.in_period == PERIOD || self.horizon() == 0;
        if ended {
            let share = f64::from(self.in_period as f32 / (self.horizon() as f32 + self.in_period as f32));
            self.progress =
                if self.horizon() == 0 { 1.0 } else { self.progress + (1.0 - self.progress) * share };
            self.in_period = 0;
        }
        ended
    }
}
