//! The command line. Each command's file parses, calls the library and prints.

mod check;
pub mod console;
mod day;
mod descend;
mod exit;
mod falling_cost;
mod generate;
mod input;
mod inspect;
mod interrupt;
mod output;
mod reading;
mod report;
mod run;
mod solve;
mod threads;

use std::ffi::OsString;

use anyhow::Result;
use clap::{CommandFactory, Parser, Subcommand};

pub use input::read_options;
pub use threads::threads_or_cores;

/// Solve vehicle routing problems, and benchmark designs of granular local search
#[derive(Parser)]
#[command(
    name = "gls-host",
    version,
    max_term_width = 110,
    after_help = "\
Examples:
  gls-host run
  gls-host solve stops.csv --capacity 100 --output routes.svg
  gls-host check X-n101-k25.vrp X-n101-k25.sol

Exit codes: 0 done; 1 no feasible solution, or a failed check; 2 bad input or usage."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Solve(solve::Args),
    Run(run::Args),
    Descend(descend::Args),
    Check(check::Args),
    Generate(generate::Args),
    Report(report::Args),
    Inspect(inspect::Args),
    /// Print a script that completes commands and flags in your shell
    #[command(
        after_help = "Example:\n  gls-host completions bash > ~/.local/share/bash-completion/completions/gls-host"
    )]
    Completions {
        /// The shell to write the script for
        shell: clap_complete::Shell,
    },
}

/// Carries out a command line, which begins with the program's name, and gives the exit code.
pub fn main(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let began = std::time::Instant::now();
    exit::explain_panics();
    exit::code_of(match Cli::parse_from(arguments).command {
        Command::Solve(args) => solve::run(&args, began),
        Command::Descend(args) => descend::run(&args),
        Command::Run(args) => run::run(&args),
        Command::Check(args) => check::run(&args),
        Command::Generate(args) => generate::run(&args),
        Command::Inspect(args) => inspect::run(&args),
        Command::Report(args) => report::run(&args),
        Command::Completions { shell } => print_completions(shell),
    })
}

fn print_completions(shell: clap_complete::Shell) -> Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "gls-host", &mut script);
    // For bash, clap_complete spells the hyphen of our name in two ways, and then completes no command's flags.
    console::print(String::from_utf8(script)?.replace("gls__subcmd__host", "gls__host"))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A line of help as a shell would pass it on: without its remark, redirection and quotes.
    fn arguments(example: &str) -> impl Iterator<Item = &str> {
        let line = example.split("  ").next().unwrap();
        line.split(' ').take_while(|&word| word != ">").map(|word| word.trim_matches('\''))
    }

    fn check_examples(command: &clap::Command, name: &str) {
        let help = command.get_after_help().map(ToString::to_string).unwrap_or_default();
        let examples: Vec<_> = help.lines().filter_map(|line| line.strip_prefix("  ")).collect();
        assert!(!examples.is_empty(), "{name} has no example");
        for example in examples {
            assert!(example.starts_with(name), "{example} is no example of {name}");
            if let Err(error) = Cli::try_parse_from(arguments(example)) {
                panic!("{example}: {error}");
            }
        }
        for inner in command.get_subcommands() {
            check_examples(inner, &format!("{name} {}", inner.get_name()));
        }
    }

    #[test]
    fn every_command_has_examples_that_it_accepts() {
        check_examples(&Cli::command(), "gls-host");
    }
}
