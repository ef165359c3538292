//! The flags that give all vehicles and stops the rules of a day.

use gls_plan::files::parse_number;
use gls_plan::{DayOptions, Measure};

const HEADING: &str = "Vehicles and stops";

#[derive(Debug, clap::Args)]
pub struct DayArgs {
    /// Vehicles leave and return within these hours, such as 08:00-17:00
    #[arg(long, value_name = "FROM-TO", value_parser = parse_shift, help_heading = HEADING)]
    shift: Option<[Measure; 2]>,
    /// The longest time from leaving to returning, such as 8h
    #[arg(long, value_name = "TIME", value_parser = parse_duration, help_heading = HEADING)]
    max_duration: Option<Measure>,
    /// The longest way that a vehicle may drive, such as 200km
    #[arg(long, value_name = "DISTANCE", value_parser = parse_distance, help_heading = HEADING)]
    max_distance: Option<Measure>,
    /// The most stops on a route
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..), help_heading = HEADING)]
    max_stops: Option<u32>,
    /// How long a vehicle stays at each stop, such as 10m
    #[arg(long, value_name = "TIME", value_parser = parse_duration, help_heading = HEADING)]
    service: Option<Measure>,
    /// What each vehicle costs if it is used at all, in the unit of the other costs
    #[arg(long, value_name = "C", value_parser = parse_cost, help_heading = HEADING)]
    fixed_cost: Option<f64>,
    /// Routes end at their last stop
    #[arg(long, help_heading = HEADING)]
    open: bool,
    /// The vehicles' speed in km/h, which gives the travel times
    #[arg(long, value_name = "KM/H", value_parser = parse_speed, help_heading = HEADING)]
    speed: Option<f64>,
    /// If not all stops can be served, serve as many as possible
    #[arg(long, help_heading = HEADING)]
    pub partial: bool,
}

impl DayArgs {
    pub fn options(&self) -> DayOptions {
        let &Self { shift, max_duration, max_distance, max_stops, service, fixed_cost, open, speed, .. } =
            self;
        DayOptions { shift, max_duration, max_distance, max_stops, service, fixed_cost, is_open: open, speed }
    }
}

fn parse_shift(text: &str) -> Result<[Measure; 2], &'static str> {
    Measure::window(text)
        .ok_or("expected two times such as 08:00-17:00, or two numbers in the instance's own unit")
}

fn parse_duration(text: &str) -> Result<Measure, &'static str> {
    Measure::duration(text)
        .ok_or("expected a time such as 10m or 7.5h, or a number in the instance's own unit")
}

fn parse_distance(text: &str) -> Result<Measure, &'static str> {
    Measure::distance(text)
        .ok_or("expected a distance such as 200km or 120mi, or a number in the instance's own unit")
}

fn parse_cost(text: &str) -> Result<f64, &'static str> {
    parse_number(text).filter(|cost| (0.0..=1e15).contains(cost)).ok_or("expected a number from 0 to 1e15")
}

fn parse_speed(text: &str) -> Result<f64, &'static str> {
    parse_number(text.trim_end_matches("km/h").trim())
        .filter(|speed| (0.01..=1e5).contains(speed))
        .ok_or("expected a speed in km/h, such as 40")
}
