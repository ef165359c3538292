//! The flags that say how to read an instance.

use std::path::PathBuf;

use gls_plan::files::parse_number;
use gls_plan::{Encoding, ReadOptions, Rounding};

#[derive(Debug, clap::Args)]
pub struct ReadArgs {
    /// Whether each arc's cost is rounded [default: nearest, but none for EXACT_2D, a matrix, x/y in a
    /// spreadsheet, and files with time windows or fleets]
    #[arg(long, value_enum, ignore_case = true, help_heading = "Input")]
    rounding: Option<RoundingChoice>,
    /// What one vehicle can carry. A spreadsheet needs it; it replaces a CVRPLIB file's own
    #[arg(long, value_name = "Q", value_parser = parse_capacity, help_heading = "Input")]
    capacity: Option<f64>,
    /// The name or id of a spreadsheet's depot [default: its first row]
    #[arg(long, value_name = "STOP", help_heading = "Input")]
    depot: Option<String>,
    /// Road costs between a spreadsheet's stops: a CSV table, or the reply of OSRM's table service
    #[arg(long, value_name = "FILE", help_heading = "Input")]
    pub matrix: Option<PathBuf>,
    /// The code page of text that is not Unicode, such as windows-1250 [default: guessed]
    #[arg(long, value_name = "NAME", value_parser = parse_encoding, help_heading = "Input")]
    encoding: Option<&'static Encoding>,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum RoundingChoice {
    /// Round each arc's cost to a whole number, as TSPLIB does
    Nearest,
    /// Keep the fractions
    None,
    /// Cut each arc's cost to one decimal, as the DIMACS challenge did
    Dimacs,
}

impl ReadArgs {
    pub fn options(&self) -> ReadOptions {
        let rounding = self.rounding.map(|choice| match choice {
            RoundingChoice::Nearest => Rounding::Nearest,
            RoundingChoice::None => Rounding::None,
            RoundingChoice::Dimacs => Rounding::Dimacs,
        });
        let &Self { capacity, encoding, .. } = self;
        ReadOptions {
            rounding,
            capacity,
            depot: self.depot.clone(),
            matrix: self.matrix.clone(),
            encoding,
            ..ReadOptions::default()
        }
    }
}

fn parse_capacity(text: &str) -> Result<f64, &'static str> {
    parse_number(text)
        .filter(|&capacity| capacity > 0.0)
        .ok_or("expected a number above 0, such as 100 or 7.5")
}

fn parse_encoding(text: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(text.as_bytes())
        .ok_or("expected a name such as utf-8, windows-1252 or shift_jis")
}
