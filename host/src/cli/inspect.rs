//! `gls-host inspect`.

use std::path::PathBuf;

use anyhow::{Context, Result};
use gls_plan::files::{file_name, instance_files};
use indicatif::{ProgressBar, ProgressFinish};

use super::reading::ReadArgs;
use super::{console, input};
use crate::study::inspect::{Inspection, measures_json, measures_table};
use crate::study::wording::wrapped;

/// Measure how instances are laid out, and suggest a sparsification
///
/// The measures rest on a good solution: the .sol beside each file, or else that of a short search.
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  gls-host inspect instances/X
  gls-host inspect stops.csv --capacity 100 --json")]
pub struct Args {
    /// Instances, or folders of .vrp and .csv files
    #[arg(value_name = "FILE|DIR", required = true)]
    paths: Vec<PathBuf>,
    /// Print one JSON object instead of the table
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    read: ReadArgs,
}

pub fn run(args: &Args) -> Result<()> {
    let files = instance_files(&args.paths)?;
    let progress = ProgressBar::new(files.len() as u64).with_finish(ProgressFinish::AndClear);
    let mut inspections = Vec::new();
    for path in progress.wrap_iter(files.iter()) {
        let instance = progress.suspend(|| input::read_instance(path, &args.read.options()?))?;
        instance.ensure_plain()?;
        let inspection =
            Inspection::of_file(path, &instance, |warning| progress.suspend(|| console::warn(warning)));
        inspections.push(inspection.with_context(|| file_name(path))?);
    }
    if args.json {
        return console::print_json(&measures_json(&inspections));
    }
    let table = measures_table(&inspections);
    console::print(format_args!("{}\n{}", table.to_text(""), wrapped("", &table.note)))
}
