//! `gls-host run`.

mod account;

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use anyhow::{Context, Result};
use gls_core::Variant;
use serde_json::json;

use super::console;
use super::interrupt::{INTERRUPTED, stop_flag};
use super::reading::ReadArgs;
use super::report::{Form, show};
use super::threads::threads_or_cores;
use crate::study::campaign::{
    self, Folder, MAX_STARTS, Preset, Request, Settings, Shard, Source, Survey, Variants,
};
use crate::study::engine::EngineChoice;
use crate::study::report::Options;
use account::{Account, print_estimate, warn_of_repeats};

/// Benchmark variants of granular local search against each other, and report which are best
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  gls-host run
  gls-host run instances/X --starts 100 --out study
  gls-host run instances/X --preset paper --dry-run
  gls-host run --out study --variant extras

The same command again does only what is missing. If --out names a campaign, whatever you leave out is taken \
from that campaign: its instances, variants, starts, seed, engine and rounding.")]
pub struct Args {
    /// Instances, or folders of .vrp and .csv files [default: the preset's]
    #[arg(value_name = "FILE|DIR")]
    paths: Vec<PathBuf>,
    /// The size of the campaign [default: quick]
    #[arg(long, value_enum)]
    preset: Option<Preset>,
    /// Start solutions for each instance, from the five heuristics in turn [default: the preset's]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=i64::from(MAX_STARTS)))]
    starts: Option<u32>,
    /// A variant such as all:fi:vnd:weak, `paper` for the paper's 510, `extras` for 20 with knn-K, queue
    /// and +depot, or `depots` for 16 that thin depot arcs in different ways. May be repeated [default: paper]
    #[arg(long = "variant", value_name = "SPEC")]
    variants: Vec<Variants>,
    /// How the search is carried out [default: fast]
    #[arg(long, value_enum)]
    engine: Option<EngineChoice>,
    /// Decides the starts, and the draws of r-K-fi [default: 0]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
    /// Threads to run on; results do not depend on it [default: one per core]
    #[arg(long, value_name = "T", value_parser = clap::value_parser!(u16).range(1..=4096))]
    threads: Option<u16>,
    /// The campaign's folder [default: one under campaigns/, named after the other arguments]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Do part I of N, counting from 0, and leave the report for later. All parts share one folder
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Time a small sample, estimate core-hours and disk space, and write nothing
    #[arg(long)]
    dry_run: bool,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    read: ReadArgs,
}

pub fn run(args: &Args) -> Result<()> {
    let began = Instant::now();
    let threads = threads_or_cores(args.threads);
    rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .build_global()
        .context("cannot start the threads")?;

    let request = args.request()?;
    request.require_runnable(threads)?;
    let out = args.out.clone().unwrap_or_else(|| request.default_folder());
    let shard = args.shard.unwrap_or(Shard::WHOLE);
    let scope = if args.dry_run { request.preview(&out)? } else { request.enter(&out, &console::warn)? };
    let survey = Survey::take(&scope, shard);
    for damage in &survey.damaged {
        console::warn(format_args!("{damage}; its descents count as missing"));
    }
    let (stored, missing) = (survey.stored, survey.missing());
    if args.dry_run {
        return print_estimate(args.json, &out, threads, stored, &campaign::estimate(&scope, &survey)?);
    }

    let outcome =
        stoppable(&out, |stop| campaign::execute(&scope, survey, stop, &|text| console::note(text)))?;
    let account = Account {
        folder: out.display().to_string(),
        shard: shard.to_string(),
        threads,
        descents: outcome.descents,
        // Another command may have run some of the missing ones meanwhile.
        reused_descents: stored + missing.saturating_sub(outcome.descents),
        elapsed_seconds: began.elapsed().as_secs_f64(),
        descent_seconds: outcome.descent_seconds,
        repeated_starts: &outcome.repeated_starts,
    };
    warn_of_repeats(account.repeated_starts);
    if scope.is_partial() {
        console::note(format_args!(
            "This command covers only a part of its folder's campaign. To cover all of it, run: {}",
            scope.folder.finishing_command()
        ));
    }
    match (args.json, shard == Shard::WHOLE) {
        (false, false) => console::print(account.in_words(shard)),
        (false, true) => {
            console::print(account.in_words(shard))?;
            show(&scope.folder, &Options::default(), Form::Text, None)
        }
        (true, false) => console::print_json(&json!({ "run": account })),
        (true, true) => {
            show(&scope.folder, &Options::default(), Form::Json(Some(("run", json!(account)))), None)
        }
    }
}

impl Args {
    /// What is not given comes from the campaign in `--out` if there is one, and otherwise from the preset.
    fn request(&self) -> Result<Request> {
        let folder = self.out.as_deref().filter(|out| Folder::exists(out)).map(Folder::open).transpose()?;
        let stored = folder.as_ref().map(Folder::manifest);
        let mut options = self.read.options()?;
        options.rounding = options.rounding.or(stored.and_then(|stored| stored.settings.rounding));
        let settings = Settings {
            seed: self.seed.or(stored.map(|stored| stored.settings.seed)).unwrap_or(0),
            engine: self.engine.or(stored.map(|stored| stored.settings.engine)).unwrap_or_default(),
            rounding: options.rounding,
        };
        let variants = match stored {
            _ if !self.variants.is_empty() => {
                self.variants.iter().flat_map(|Variants(group)| group).copied().collect()
            }
            Some(stored) => stored.variants.clone(),
            None => Variant::of_paper().collect(),
        };
        let (preset, continued) =
            (self.preset.unwrap_or_default(), folder.as_ref().filter(|_| self.preset.is_none()));
        let sources = match (&self.paths[..], continued) {
            ([], Some(folder)) => Source::stored_in(folder)?,
            ([], None) => preset.sources(settings.rounding)?,
            (paths, _) => Source::read_all(paths, &options, &console::warn)?,
        };
        let starts = self.starts.or(continued.map(|folder| folder.manifest().starts));
        Ok(Request {
            settings,
            sources,
            variants,
            starts: starts.unwrap_or(preset.starts(self.paths.is_empty())),
        })
    }
}

/// The first Ctrl-C or SIGTERM lets `work` store what it has. A second, or one after it, exits at once.
fn stoppable<T>(out: &Path, work: impl FnOnce(&AtomicBool) -> Result<T>) -> Result<T> {
    let stop = stop_flag();
    let result = work(&stop)?;
    if stop.swap(true, Ordering::Relaxed) {
        console::note(format_args!(
            "Interrupted. All finished descents are in {}, and the same command carries on from there.",
            out.display()
        ));
        std::process::exit(INTERRUPTED);
    }
    Ok(result)
}
