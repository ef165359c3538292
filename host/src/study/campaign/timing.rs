//! How a descent's seconds are measured. All rows of a folder are measured in one way.

use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Timing {
    /// The time that passed. A folder of format version 1 names no timing, and has this one.
    #[default]
    Wall,
    /// The time for which the descent's thread ran, which other programs hardly change.
    Cpu,
}

impl Timing {
    /// For a new folder.
    pub(super) fn best() -> Self {
        if thread_time().is_some() { Self::Cpu } else { Self::Wall }
    }

    pub(super) fn is_wall(&self) -> bool {
        *self == Self::Wall
    }

    /// The result of some work, and its seconds. These are `None` if the system lacks this clock.
    pub(super) fn measure<T>(self, work: impl FnOnce() -> T) -> (T, Option<f64>) {
        let origin = Instant::now();
        let now = || if self.is_wall() { Some(origin.elapsed()) } else { thread_time() };
        let (began, result) = (now(), work());
        (result, now().zip(began).map(|(ended, began)| (ended - began).as_secs_f64()))
    }
}

#[cfg(unix)]
fn thread_time() -> Option<Duration> {
    rustix::time::clock_gettime(rustix::time::ClockId::ThreadCPUTime).try_into().ok()
}

/// Windows counts a thread's time in ticks that are longer than most descents.
#[cfg(not(unix))]
fn thread_time() -> Option<Duration> {
    None
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn only_wall_time_counts_a_pause() {
        let pause = Duration::from_millis(200);
        let seconds = |timing: Timing| timing.measure(|| std::thread::sleep(pause)).1.unwrap();
        assert!(seconds(Timing::Wall) >= pause.as_secs_f64());
        assert!(seconds(Timing::Cpu) < pause.as_secs_f64() / 2.0);
    }
}
