//! `gls-host generate`.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use gls_plan::files::write_atomically;
use gls_plan::{Instance, instance_text};

use super::console;
use crate::study::generate::{XOptions, ifg_like, ifg_study, x_style};

/// Make random instances as CVRPLIB files
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  gls-host generate ifg --out ifg
  gls-host generate x --customers 500 > mine.vrp")]
pub struct Args {
    #[command(subcommand)]
    family: Family,
    /// The same seed and options give the same instance
    #[arg(long, global = true, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// A folder to write to, or for one instance a file ending in .vrp [default: standard output]
    #[arg(long, global = true, value_name = "PATH")]
    out: Option<PathBuf>,
}

#[derive(Debug, clap::Subcommand)]
enum Family {
    /// Uniform customers around a central depot, like the instances of Irnich, Funke and Grünert
    #[command(after_help = "\
Examples:
  gls-host generate ifg --out ifg                          the study's 36 instances
  gls-host generate ifg --customers 2000 --lambda 40 > one.vrp")]
    Ifg {
        /// Make one instance of this size [default: the study's 36, which need --out]
        #[arg(long, value_name = "N")]
        customers: Option<usize>,
        /// The capacity, in mean demands
        #[arg(long, value_name = "L", default_value_t = 50, requires = "customers")]
        lambda: u32,
    },
    /// Varied depots, clusters, demands and route sizes, like the X instances of Uchoa et al.
    #[command(after_help = "\
Examples:
  gls-host generate x --customers 100000 --out large.vrp
  gls-host generate x --customers 200 --depot eccentric --positions clustered --demands 1-100 --route-size 8")]
    X {
        /// The number of customers
        #[arg(long, value_name = "N")]
        customers: usize,
        #[command(flatten)]
        options: XOptions,
    },
}

pub fn run(args: &Args) -> Result<()> {
    let study = || ifg_study().map(|(customers, lambda)| ifg_like(customers, lambda, args.seed));
    let instances = match args.family {
        Family::Ifg { customers: None, .. } => study().collect::<Result<_>>()?,
        Family::Ifg { customers: Some(customers), lambda } => vec![ifg_like(customers, lambda, args.seed)?],
        Family::X { customers, ref options } => vec![x_style(customers, options, args.seed)?],
    };
    let is_file = |path: &Path| path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("vrp"));
    match (&instances[..], args.out.as_deref()) {
        (_, Some(folder)) if !is_file(folder) => write_folder(folder, &instances),
        ([instance], Some(file)) => Ok(write_atomically(file, text(instance))?),
        ([instance], None) => console::print(text(instance)),
        _ => bail!("the study's 36 instances need a folder: pass --out DIR, or --customers N for just one"),
    }
}

fn text(instance: &Instance) -> String {
    instance_text(instance, Some("made by gls-host generate"))
}

/// Prints each file's path.
fn write_folder(folder: &Path, instances: &[Instance]) -> Result<()> {
    fs::create_dir_all(folder).with_context(|| format!("cannot make the folder {}", folder.display()))?;
    for instance in instances {
        let (path, text) = (folder.join(format!("{}.vrp", instance.name)), text(instance));
        // The user did not choose this name, and other options can lead to the same one.
        match fs::read(&path) {
            Err(error) if error.kind() == ErrorKind::NotFound => write_atomically(&path, text)?,
            Ok(old) if old == text.as_bytes() => {}
            _ => bail!("{} exists with other content: choose another --seed or --out", path.display()),
        }
        console::print(format_args!("{}\n", path.display()))?;
    }
    Ok(())
}
