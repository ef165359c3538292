//! `gls-host report`.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::console;
use crate::study::campaign::Folder;
use crate::study::report::{Options, Report, Sample};

/// Judge a campaign again, without searching, and write its page, figures and tables
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  gls-host report study
  gls-host report study --gamma 0.5 --unsolved drop --out strict")]
pub struct Args {
    /// The folder that `run` wrote
    dir: PathBuf,
    /// Where to write the report [default: DIR/report]
    #[arg(long, value_name = "FOLDER")]
    out: Option<PathBuf>,
    /// Print one JSON object instead of the summary
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    options: Options,
}

pub fn run(args: &Args) -> Result<()> {
    let form = if args.json { Form::Json(None) } else { Form::Text };
    show(&Folder::open(&args.dir)?, &args.options, form, args.out.as_deref())
}

pub enum Form {
    Text,
    /// With one more key, if given.
    Json(Option<(&'static str, serde_json::Value)>),
}

/// Prints the summary or its JSON, and writes the report to `out` or else into the campaign's folder.
pub fn show(folder: &Folder, options: &Options, form: Form, out: Option<&Path>) -> Result<()> {
    let sample = Sample::read(folder, options)?;
    let report = Report::new(&sample);
    report.gaps().into_iter().for_each(console::warn);
    // First, so that the results are out even if nothing can be written.
    let json = matches!(form, Form::Json(_));
    match form {
        Form::Text => console::print(&report)?,
        Form::Json(extra) => {
            let mut object = report.to_json();
            extra.into_iter().for_each(|(key, value)| object[key] = value);
            console::print_json(&object)?;
        }
    }

    let out = out.map_or_else(|| folder.path().join("report"), Path::to_owned);
    let page =
        report.write(&out).context("the report was not saved (`report --out` takes another folder)")?;
    if json { Ok(()) } else { console::print(format_args!("\nFigures and tables: {}\n", page.display())) }
}
