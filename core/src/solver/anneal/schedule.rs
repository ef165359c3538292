//! How hot the search is, and when one annealing run gives way to the next.
//!
//! A search is a series of *sweeps*. A sweep is one annealing run, or the many runs of a population. It is laid out
//! in *progress*, from 0 to 1 over its iterations. A caller with a deadline can so keep correcting how many
//! iterations are left, and the sweep still ends cold.

/// Iterations between two updates of the temperature and the prices.
pub(crate) const PERIOD: u32 = 64;
/// From here on, a caller is not expected to wait for the last iteration.
pub(crate) const ENDLESS: u64 = 1 << 30;
/// A caller who keeps putting the end off brings the progress ever nearer to 1, so a sweep ends here.
const LAST_PROGRESS: f64 = 0.9999;

/// The first temperature of a run with 1,000 iterations per customer, and the last of any whole run.
const HOT: f32 = 1.5;
const COLD: f32 = 0.045;
/// After a change a run has at least this share of a new run's heat, if it has so many iterations per customer left.
const REWARMED: f32 = 0.3;
const FEWEST_TO_REWARM: f32 = 5.0;

/// `powf` would take another kilobyte of flash.
fn power(base: f32, exponent: f32) -> f32 {
    libm::expf(exponent * libm::logf(base))
}

/// In single precision, which a microcontroller has in hardware. A double division takes a kilobyte of flash.
fn ratio(part: f64, whole: f64) -> f32 {
    part as f32 / whole as f32
}

/// By what share prices may change in a period: slowly, yet enough to matter within a run of so many iterations.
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
    /// A run from a poor solution. The more iterations per customer, the more heat it can work off.
    pub fn whole(from: f64, to: f64, iterations_per_customer: f32) -> Self {
        let hot = HOT * power(iterations_per_customer.clamp(1.0, 3000.0) / 1000.0, 0.25);
        Self { from, to, hot, cold: COLD }
    }

    /// It falls geometrically from `hot`, times `extra_heat`, to `cold`.
    pub fn temperature(&self, progress: f64, extra_heat: f32) -> f32 {
        let (share, hot) = (ratio(progress - self.from, self.to - self.from).min(1.0), self.hot * extra_heat);
        hot * power(self.cold / hot, share)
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
        // A sweep that was to end with the search would now never cool, so it keeps its length.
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

    pub fn sweep_has_ended(&self) -> bool {
        self.horizon() == 0 || self.progress >= LAST_PROGRESS
    }

    pub fn run_has_ended(&self) -> bool {
        self.sweep_has_ended() || self.progress >= self.run.to
    }

    /// Gives a run that has grown cold the little heat that it needs to work a change in, and has time to work off.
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
        ratio(progress, 1.0 - self.progress) * self.horizon() as f32
    }

    /// The progress after this many more iterations.
    pub fn after(&self, iterations: u64) -> f64 {
        let share = iterations as f64 / self.horizon().max(1) as f64;
        (self.progress + (1.0 - self.progress) * share).min(1.0)
    }

    pub fn pace_of_prices(&self) -> f32 {
        pace_of_prices(self.iterations_in(self.run.to.min(1.0) - self.run.from))
    }

    /// Books iterations. Progress moves by whole periods, so that slicing a step changes nothing.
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
