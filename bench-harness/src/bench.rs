//! What all benchmarks share: the instances, the programs, the cores and the folder of results.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::SystemTime;
use std::{env, panic, thread};

use anyhow::{Context, Result, ensure};
use gls_host::cli::console;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::cases::{self, Case};
use crate::launch::HOME;
use crate::{machine, os};

#[derive(clap::Args)]
#[command(next_help_heading = "Common options")]
pub struct Options {
    /// The folder of CVRPLIB's instances and best-known solutions [default: $CVRPLIB_DIR]
    #[arg(long, global = true, value_name = "DIR")]
    data: Option<PathBuf>,
    /// `ten` (every eleventh X instance by size), instance names, files, folders or .txt lists of names
    #[arg(long, global = true, value_name = "LIST", value_delimiter = ',', default_value = "ten")]
    instances: Vec<String>,
    /// The folder for the results [default: a new one under target/bench]
    #[arg(long, global = true, value_name = "DIR")]
    out: Option<PathBuf>,
    /// The cores to use; a single job takes the first [default: all, from the last]
    #[arg(long, global = true, value_name = "LIST", value_delimiter = ',')]
    cores: Vec<usize>,
    /// The binary to measure [default: $GLS_HOST, or else a fresh release build]
    #[arg(long, global = true, value_name = "FILE")]
    gls_host: Option<PathBuf>,
    /// A Python that has python/requirements.txt installed [default: one set up under target/bench]
    #[arg(long, global = true, value_name = "FILE")]
    python: Option<PathBuf>,
}

pub struct Bench {
    options: Options,
    pub out: PathBuf,
    pub cores: Vec<usize>,
}

impl Bench {
    pub fn open(options: Options) -> Result<Self> {
        let mut cores = options.cores.clone();
        if cores.is_empty() {
            // Core 0 tends to serve the interrupts.
            cores.extend(os::allowed_cores()?.into_iter().rev());
        }
        let now = SystemTime::UNIX_EPOCH.elapsed()?.as_millis();
        let out = options
            .out
            .clone()
            .map_or_else(|| target_dir().map(|dir| dir.join(format!("bench/{now}"))), Ok)?;
        fs::create_dir_all(&out).with_context(|| format!("cannot make the folder {}", out.display()))?;
        let bench = Self { options, out, cores };
        console::note(format_args!("Results go to {}", bench.out.display()));
        bench.report(machine::describe(&bench.cores))?;
        Ok(bench)
    }

    pub fn cases(&self) -> Result<Vec<Case>> {
        let data = self.options.data.clone().or_else(|| env::var_os("CVRPLIB_DIR").map(PathBuf::from));
        cases::select(data.as_deref(), &self.options.instances)
    }

    pub fn python(&self) -> Option<&Path> {
        self.options.python.as_deref()
    }

    pub fn gls_host(&self) -> Result<PathBuf> {
        if let Some(path) =
            self.options.gls_host.clone().or_else(|| env::var_os("GLS_HOST").map(PathBuf::from))
        {
            return Ok(path);
        }
        // With both packages selected, cargo reuses the dependencies that it built for the harness.
        let build = ["build", "--release", "--package=gls-host", "--package=bench-harness", "--bin=gls-host"];
        let status = Command::new(env!("CARGO")).args(build).current_dir(HOME).status()?;
        ensure!(status.success(), "cannot build gls-host");
        Ok(target_dir()?.join("release/gls-host"))
    }

    /// Runs a measurement within this process on the first core.
    pub fn pinned<T: Send>(&self, measure: impl FnOnce() -> Result<T> + Send) -> Result<T> {
        let pinned = || os::pin(&self.cores[..1]).and_then(|()| measure());
        thread::scope(|scope| scope.spawn(pinned).join()).unwrap_or_else(|cause| panic::resume_unwind(cause))
    }

    /// Prints a block of Markdown, and keeps it in `report.md`.
    pub fn report(&self, block: impl Display) -> Result<()> {
        let text = format!("{}\n\n", block.to_string().trim_end());
        self.append("report.md", &text)?;
        console::print(text)
    }

    /// Saves a raw result at once, as a line of `NAME.jsonl`.
    pub fn record(&self, name: &str, row: &impl Serialize) -> Result<()> {
        self.append(&format!("{name}.jsonl"), &(serde_json::to_string(row)? + "\n"))
    }

    fn append(&self, name: &str, text: &str) -> Result<()> {
        let path = self.out.join(name);
        let file = File::options().create(true).append(true).open(&path);
        file.and_then(|mut file| file.write_all(text.as_bytes()))
            .with_context(|| format!("cannot write {}", path.display()))
    }
}

/// The rows that [`Bench::record`] saved in an earlier run's folder.
pub fn recorded<T: DeserializeOwned>(folder: &Path, name: &str) -> Result<Vec<T>> {
    let path = folder.join(format!("{name}.jsonl"));
    let read =
        || Ok(fs::read_to_string(&path)?.lines().map(serde_json::from_str).collect::<Result<_, _>>()?);
    read().map_err(|error: anyhow::Error| error.context(format!("cannot read {}", path.display())))
}

pub fn progress(message: impl Display) {
    if io::stderr().is_terminal() {
        console::note(message);
    }
}

pub fn target_dir() -> Result<PathBuf> {
    Ok(env::current_exe()?.ancestors().nth(2).context("the harness is not in a target folder")?.to_owned())
}
