//! The Python side: its environment, the peers' adapters and the plot.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use gls_host::cli::console;
use serde::Deserialize;
use serde_json::{Value, json};
use tempfile::NamedTempFile;

use crate::bench::{Bench, target_dir};
use crate::cases::Case;
use crate::launch::HOME;
use crate::launch::{self, Finished, output_of};
use crate::timing::Routes;

pub struct Python(PathBuf);

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Reply {
    Answers(Vec<Answer>),
    Unsupported(String),
}

#[derive(Deserialize)]
pub struct Answer {
    pub routes: Option<Routes>,
    pub seconds: f64,
}

impl Python {
    /// Reports the versions of the packages that will be used, and so fails early if one is missing.
    pub fn open(bench: &Bench, packages: &[&str]) -> Result<Self> {
        let python = Self(bench.python().map_or_else(own_environment, |path| Ok(path.to_owned()))?);
        let versions = output_of(python.script("main.py").arg("versions").args(packages))?;
        let versions: BTreeMap<String, String> = serde_json::from_str(&versions)?;
        bench.report(
            versions.iter().map(|(name, version)| format!("- {name}: {version}\n")).collect::<String>(),
        )?;
        Ok(python)
    }

    /// Installs this checkout's package, unless the user has named an interpreter, which must have it.
    pub fn with_our_package(bench: &Bench) -> Result<Self> {
        if bench.python().is_none() {
            console::note("Building and installing gls-vrp");
            let install = ["-m", "pip", "install", "--force-reinstall", "--no-deps"];
            output_of(Command::new(own_environment()?).args(install).arg(Path::new(HOME).join("..")))?;
        }
        Self::open(bench, &["pyvrp", "gls-vrp"])
    }

    /// Runs `measure_package.py` on one core.
    pub fn measure<T: serde::de::DeserializeOwned>(&self, arguments: &[&str], bench: &Bench) -> Result<T> {
        launch::measure(self.script("measure_package.py").args(arguments), &bench.cores[..1], None)?.reply()
    }

    /// Runs a peer on one core. `job` holds the fields of `job.py`'s `Job` that do not describe the instance.
    pub fn run(
        &self,
        peer: &str,
        case: &Case,
        mut job: Value,
        core: usize,
        cpu_limit: Option<u64>,
    ) -> Result<Finished> {
        job["path"] = json!(case.path);
        job["rounded"] = json!(case.has_whole_costs());
        job["day_rounding"] =
            json!((!case.instance.is_plain()).then(|| case.instance.problem().rounding.name()));
        launch::measure(self.script("main.py").arg(peer).arg(json_file(&job)?.path()), &[core], cpu_limit)
    }

    pub fn plot(&self, content: &Value, svg: &Path) -> Result<()> {
        output_of(self.script("plot.py").arg(json_file(content)?.path()).arg(svg)).map(drop)
    }

    fn script(&self, name: &str) -> Command {
        let mut command = Command::new(&self.0);
        command.arg(source(name));
        command
    }
}

fn source(name: &str) -> PathBuf {
    Path::new(HOME).join("python").join(name)
}

fn json_file(content: &Value) -> Result<NamedTempFile> {
    let file = NamedTempFile::new()?;
    fs::write(&file, content.to_string())?;
    Ok(file)
}

/// Installs the pinned requirements, unless it has done so before.
fn own_environment() -> Result<PathBuf> {
    let (folder, requirements) = (target_dir()?.join("bench/venv"), source("requirements.txt"));
    let (python, installed) = (folder.join("bin/python"), folder.join("installed.txt"));
    if fs::read(&installed).ok() != Some(fs::read(&requirements)?) {
        console::note(format_args!("Installing the peers into {}", folder.display()));
        output_of(Command::new("python3").args(["-m", "venv"]).arg(&folder))
            .and_then(|_| {
                output_of(Command::new(&python).args(["-m", "pip", "install", "-r"]).arg(&requirements))
            })
            .context("cannot install the peers, which need Python 3.11 or later; or pass --python")?;
        fs::copy(requirements, installed)?;
    }
    Ok(python)
}
