//! What `run` says of its own work, done or estimated.

use std::collections::BTreeMap;
use std::path::Path;
use std::time::Duration;

use anyhow::Result;
use indicatif::{DecimalBytes, HumanCount, HumanDuration};
use serde::Serialize;
use serde_json::json;

use crate::cli::console;
use crate::study::campaign::{Estimate, Shard};
use crate::study::wording::counted;

/// What this command did, as opposed to what the folder holds.
#[derive(Serialize)]
pub struct Account<'a> {
    pub folder: String,
    pub shard: String,
    pub threads: usize,
    pub descents: u64,
    pub reused_descents: u64,
    pub elapsed_seconds: f64,
    pub descent_seconds: f64,
    pub repeated_starts: &'a BTreeMap<String, u64>,
}

pub fn warn_of_repeats(repeats: &BTreeMap<String, u64>) {
    const NAMED: usize = 3;
    if repeats.is_empty() {
        return;
    }
    let mut list: Vec<_> =
        repeats.iter().take(NAMED).map(|(name, count)| format!("{count} on {name}")).collect();
    if repeats.len() > NAMED {
        list.push(format!("more on {} others", repeats.len() - NAMED));
    }
    console::warn(format_args!(
        "repeats of earlier starts were kept where a heuristic found too few different ones: {}",
        list.join(", ")
    ));
}

impl Account<'_> {
    pub fn in_words(&self, shard: Shard) -> String {
        let Self { folder, threads, elapsed_seconds, descent_seconds, .. } = self;
        let (new, reused) = (HumanCount(self.descents), HumanCount(self.reused_descents));
        let threads = counted(*threads, "thread");
        let ran = format!(
            "Ran {new} descents in {elapsed_seconds:.1} s on {threads}; they sum to {descent_seconds:.1} s."
        );
        let text = match (self.descents, self.reused_descents) {
            (_, 0) => format!("{ran} They are stored in {folder}."),
            (0, _) => format!("Nothing to run: {folder} has all {reused} descents."),
            _ => format!("{ran} {folder} had the other {reused}."),
        };
        match shard {
            Shard::WHOLE => format!("{text}\n\n"),
            _ => format!("{text}\nShard {shard} is done. When all are, run: gls-host report {folder}\n"),
        }
    }
}

pub fn print_estimate(
    json: bool,
    out: &Path,
    threads: usize,
    reused_descents: u64,
    estimate: &Estimate,
) -> Result<()> {
    if json {
        let folder = out.display().to_string();
        return console::print_json(
            &json!({ "estimate": estimate, "folder": folder, "reused_descents": reused_descents }),
        );
    }
    let hours = estimate.core_hours;
    let decimals = (2.0 - hours.log10().floor()).clamp(0.0, 5.0) as usize;
    let wait = Duration::try_from_secs_f64(hours * 3600.0 / threads as f64).unwrap_or(Duration::MAX);
    console::print(format_args!(
        "Descents  {} to run, {} already in {}\n\
         Time      about {hours:.decimals$} core-hours, or {} with --threads {threads}\n\
         Disk      about {} in {} files\n\
         The time is estimated from {} descents on this machine. Nothing was written.\n",
        HumanCount(estimate.descents),
        HumanCount(reused_descents),
        out.display(),
        HumanDuration(wait),
        DecimalBytes(estimate.disk_bytes),
        HumanCount(estimate.files),
        HumanCount(estimate.sampled_descents),
    ))
}
