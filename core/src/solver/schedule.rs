//! How hot the search is, and when one annealing run gives way to the next.
//!
//! Everything is laid out in *progress*, from 0 to 1 over the iterations asked for. A caller with a deadline
//! can so keep correcting how many iterations are left, and the search still ends cold.

/// Iterations between two updates of the temperature and the prices.
pub(super) const PERIOD: u32 = 64;

/// The first temperature of a run with 1,000 iterations per customer, and the last of any whole run.
const HOT: f32 = 1.5;
const COLD: f32 = 0.045;

/// `powf` would take another kilobyte of flash.
fn power(base: f32, exponent: f32) -> f32 {
    libm::expf(exponent * libm::logf(base))
}

/// One annealing run. Temperatures are multiples of the problem's scale.
#[derive(Clone, Copy, Default)]
pub(super) struct Run {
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
        let (share, hot) = (((progress - self.from) / (self.to - self.from)).min(1.0), self.hot * extra_heat);
        hot * power(self.cold / hot, share as f32)
    }
}

#[derive(Default)]
pub(super) struct Schedule {
    pub run: Run,
    pub progress: f64,
    pub remaining: u64,
    /// Iterations of the current period that are done.
    pub in_period: u32,
}

impl Schedule {
    /// The progress after this many more iterations.
    pub fn after(&self, iterations: u64) -> f64 {
        let share = iterations as f64 / self.remaining.max(1) as f64;
        (self.progress + (1.0 - self.progress) * share).min(1.0)
    }

    /// By what share prices may change in a period: slowly, yet enough to matter within a short run.
    pub fn pace_of_prices(&self) -> f32 {
        let run = ((self.run.to.min(1.0) - self.run.from.max(0.0)) / (1.0 - self.progress)
            * self.remaining as f64) as f32;
        if run > 0.0 { (15.0 * PERIOD as f32 / run).clamp(0.005, 0.3) } else { 0.0 }
    }

    /// Books iterations. Progress moves by whole periods, so that slicing a step changes nothing.
    pub fn advance(&mut self, iterations: u32) -> bool {
        self.remaining -= u64::from(iterations);
        self.in_period += iterations;
        let ended = self.in_period == PERIOD || self.remaining == 0;
        if ended {
            let share = f64::from(self.in_period) / (self.remaining as f64 + f64::from(self.in_period));
            self.progress =
                if self.remaining == 0 { 1.0 } else { self.progress + (1.0 - self.progress) * share };
            self.in_period = 0;
        }
        ended
    }
}
