//! What only the operating system can do. Elsewhere than on Linux the harness builds, but refuses to measure.

pub use imp::*;

#[cfg(target_os = "linux")]
mod imp {
    use std::time::Duration;

    use anyhow::{Context, Result};
    use nix::sched::{CpuSet, sched_getaffinity, sched_setaffinity};
    use nix::sys::resource::{Resource, UsageWho, getrusage, setrlimit};
    use nix::sys::time::TimeValLike;
    use nix::time::ClockId;
    use nix::unistd::Pid;

    const THIS_THREAD: Pid = Pid::from_raw(0);

    pub fn allowed_cores() -> Result<Vec<usize>> {
        let set = sched_getaffinity(THIS_THREAD)?;
        Ok((0..CpuSet::count()).filter(|&core| set.is_set(core) == Ok(true)).collect())
    }

    /// Confines this thread, and whatever it starts, to these cores.
    pub fn pin(cores: &[usize]) -> Result<()> {
        let mut set = CpuSet::new();
        cores.iter().try_for_each(|&core| set.set(core))?;
        sched_setaffinity(THIS_THREAD, &set).with_context(|| format!("cannot run on cores {cores:?}"))
    }

    pub fn thread_seconds() -> Result<f64> {
        Ok(Duration::from(ClockId::CLOCK_THREAD_CPUTIME_ID.now()?).as_secs_f64())
    }

    pub fn process_seconds() -> Result<f64> {
        Ok(Duration::from(ClockId::CLOCK_PROCESS_CPUTIME_ID.now()?).as_secs_f64())
    }

    /// Ends any process started from now on once it has computed for so long.
    pub fn limit_cpu(seconds: u64) -> Result<()> {
        Ok(setrlimit(Resource::RLIMIT_CPU, seconds, seconds)?)
    }

    /// The CPU seconds of all finished descendants, and the peak bytes of the largest.
    pub fn usage_of_children() -> Result<(f64, u64)> {
        let usage = getrusage(UsageWho::RUSAGE_CHILDREN)?;
        let microseconds = (usage.user_time() + usage.system_time()).num_microseconds();
        Ok((microseconds as f64 / 1e6, usage.max_rss() as u64 * 1024))
    }
}

#[cfg(not(target_os = "linux"))]
mod imp {
    use anyhow::{Result, bail};

    fn refuse<T>() -> Result<T> {
        bail!("the benchmarks pin processes to cores and read their peak memory, which needs Linux")
    }

    pub fn allowed_cores() -> Result<Vec<usize>> {
        refuse()
    }

    pub fn pin(_: &[usize]) -> Result<()> {
        refuse()
    }

    pub fn thread_seconds() -> Result<f64> {
        refuse()
    }

    pub fn process_seconds() -> Result<f64> {
        refuse()
    }

    pub fn limit_cpu(_: u64) -> Result<()> {
        refuse()
    }

    pub fn usage_of_children() -> Result<(f64, u64)> {
        refuse()
    }
}
