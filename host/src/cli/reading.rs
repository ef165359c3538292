//! The flags that say how to read an instance.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use gls_plan::files::parse_number;
use gls_plan::messages::Unsettled;
use gls_plan::{DecimalMark, Dimension, Encoding, Meaning, ReadOptions, Rounding, SheetOptions};

pub const SHEETS: &str = "Spreadsheets";

#[derive(Debug, clap::Args)]
pub struct ReadArgs {
    /// Whether each arc's cost is rounded [default: nearest, but none for EXACT_2D, a matrix, x/y in a
    /// spreadsheet, and files with time windows or fleets]
    #[arg(long, value_enum, ignore_case = true, help_heading = "Input")]
    rounding: Option<RoundingChoice>,
    /// What one vehicle can carry; it replaces a file's own. For several loads, repeat it as in --capacity kg=900
    #[arg(long, value_name = "Q", value_parser = parse_capacity, help_heading = "Input")]
    capacity: Vec<(Option<String>, f64)>,
    /// The name or id of a spreadsheet's depot; may be repeated [default: the marked rows, or the first]
    #[arg(long, value_name = "STOP", help_heading = SHEETS)]
    depot: Vec<String>,
    /// Road costs between a spreadsheet's stops: a table, or the reply of OSRM, openrouteservice, Valhalla,
    /// GraphHopper or Google
    #[arg(long, value_name = "FILE", help_heading = SHEETS)]
    matrix: Option<PathBuf>,
    /// The sheet of a workbook that holds the stops [default: the only one that looks so]
    #[arg(long, value_name = "NAME", help_heading = SHEETS)]
    sheet: Option<String>,
    /// What a column means, such as load=Gewicht, close=ETA or ignore=Amount; may be repeated
    #[arg(long, value_name = "MEANING=HEADING", value_parser = parse_column, help_heading = SHEETS)]
    column: Vec<(Meaning, String)>,
    /// The unit of a column or a matrix, such as service=min, distances=km or durations=s; may be repeated
    #[arg(long, value_name = "WHAT=UNIT", value_parser = parse_unit, help_heading = SHEETS)]
    unit: Vec<(String, String)>,
    /// The mark before a fraction, where 1.200 could be read both ways [default: as the other cells show]
    #[arg(long, value_name = "point|comma", value_parser = parse_mark, help_heading = SHEETS)]
    decimal: Option<DecimalMark>,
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
    /// As the study reads. `solve` and `check` add to this.
    pub fn options(&self) -> Result<ReadOptions> {
        let rounding = self.rounding.map(|choice| match choice {
            RoundingChoice::Nearest => Rounding::Nearest,
            RoundingChoice::None => Rounding::None,
            RoundingChoice::Dimacs => Rounding::Dimacs,
        });
        let named = |(load, capacity): &(Option<String>, f64)| Some((load.clone()?, *capacity));
        let sheet = SheetOptions {
            sheet: self.sheet.clone(),
            depots: self.depot.clone(),
            capacities: self.capacity.iter().filter_map(named).collect(),
            columns: self.column.clone(),
            units: self.unit.clone(),
            decimal_mark: self.decimal,
        };
        let mut bare = self.capacity.iter().filter(|(load, _)| load.is_none()).map(|&(_, capacity)| capacity);
        let capacity = bare.next();
        ensure!(bare.next().is_none(), gls_plan::Error::from(Unsettled::CapacityTwice));
        let (matrix, encoding) = (self.matrix.clone(), self.encoding);
        Ok(ReadOptions {
            rounding,
            capacity,
            matrix,
            encoding,
            sheet,
            keeps_markers: true,
            ..ReadOptions::default()
        })
    }
}

fn parse_capacity(text: &str) -> Result<(Option<String>, f64), &'static str> {
    let (load, amount) =
        text.rsplit_once('=').map_or((None, text), |(load, amount)| (Some(load.to_owned()), amount));
    let capacity = parse_number(amount).filter(|&capacity| capacity > 0.0);
    Ok((
        load,
        capacity.ok_or("expected a number above 0, such as 100 or 7.5, or one for a load, such as kg=900")?,
    ))
}

fn parse_column(text: &str) -> Result<(Meaning, String)> {
    let (meaning, heading) =
        text.split_once('=').context("expected a meaning and a heading, such as load=Gewicht")?;
    Ok((meaning.parse()?, heading.to_owned()))
}

fn parse_unit(text: &str) -> Result<(String, String), &'static str> {
    let (what, unit) = text.rsplit_once('=').ok_or("expected a heading and a unit, such as service=min")?;
    let unit = Some(unit.trim()).filter(|unit| Dimension::is_any_unit(unit));
    Ok((
        what.to_owned(),
        unit.ok_or("expected one of the units s, min, h, m, km, mi, g, kg, t, lb, l and m3")?.to_owned(),
    ))
}

fn parse_mark(text: &str) -> Result<DecimalMark, &'static str> {
    match &text.to_lowercase()[..] {
        "point" | "dot" | "." => Ok(DecimalMark::Point),
        "comma" | "," => Ok(DecimalMark::Comma),
        _ => Err("expected point or comma"),
    }
}

fn parse_encoding(text: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(text.as_bytes())
        .ok_or("expected a name such as utf-8, windows-1252 or shift_jis")
}
