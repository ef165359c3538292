//! Runs a process on given cores, and measures it from outside. A fresh copy of the harness stands between,
//! because Linux starts a child's peak memory at its parent's.

use std::env;
use std::ffi::OsString;
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use gls_host::cli::console;
use serde::{Deserialize, Serialize};

use crate::os;

/// The harness's own folder in the repository.
pub const HOME: &str = env!("CARGO_MANIFEST_DIR");

#[derive(clap::Args)]
pub struct Args {
    #[arg(long)]
    on: Vec<usize>,
    #[arg(long)]
    cpu_limit: Option<u64>,
    #[arg(last = true, required = true)]
    command: Vec<OsString>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Usage {
    pub wall_seconds: f64,
    pub cpu_seconds: f64,
    pub peak_mb: f64,
}

#[derive(Serialize, Deserialize)]
pub struct Finished {
    pub usage: Usage,
    /// The exit status and standard error of a process that did not succeed.
    failure: Option<String>,
    stdout: String,
}

impl Finished {
    /// The last line of standard output, as JSON.
    pub fn reply<T: serde::de::DeserializeOwned>(&self) -> Result<T> {
        ensure!(self.failure.is_none(), "{}", self.failure.as_deref().unwrap_or_default());
        serde_json::from_str(self.stdout.lines().last().unwrap_or_default()).context("unreadable reply")
    }
}

pub fn measure(command: &Command, cores: &[usize], cpu_limit: Option<u64>) -> Result<Finished> {
    let mut launcher = Command::new(env::current_exe()?);
    launcher.arg("launch").args(cores.iter().map(|core| format!("--on={core}")));
    launcher.args(cpu_limit.map(|seconds| format!("--cpu-limit={seconds}")));
    launcher.arg("--").arg(command.get_program()).args(command.get_args());
    Ok(serde_json::from_str(&output_of(&mut launcher)?)?)
}

/// The standard output of a helper that is not measured.
pub fn output_of(command: &mut Command) -> Result<String> {
    let output =
        command.output().with_context(|| format!("cannot run {}", command.get_program().display()))?;
    ensure!(
        output.status.success(),
        "{command:?} failed: {}",
        String::from_utf8_lossy(&output.stderr).trim()
    );
    Ok(String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

/// The side of the copy that stands between.
pub fn run(args: &Args) -> Result<()> {
    os::pin(&args.on)?;
    args.cpu_limit.map(os::limit_cpu).transpose()?;
    let (program, arguments) = args.command.split_first().context("no command")?;
    let began = Instant::now();
    let output = Command::new(program).args(arguments).output();
    let wall_seconds = began.elapsed().as_secs_f64();
    let output = output.with_context(|| format!("cannot run {}", program.display()))?;
    let (cpu_seconds, peak_bytes) = os::usage_of_children()?;
    let failure = || format!("{}: {}", output.status, String::from_utf8_lossy(&output.stderr).trim());
    console::print_json(&Finished {
        usage: Usage { wall_seconds, cpu_seconds, peak_mb: peak_bytes as f64 / 1e6 },
        failure: (!output.status.success()).then(failure),
        stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
    })
}
