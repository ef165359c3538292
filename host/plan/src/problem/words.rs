//! A problem's nodes, distances and times as people read them.

use super::{CostUnit, Costs, Formula, Problem, Rounding};
use crate::messages::{Mention, format_amount};

impl Problem {
    /// A node's own name, or else its number.
    pub fn stop_name(&self, node: usize) -> String {
        self.stop_names.get(node).cloned().unwrap_or_else(|| node.to_string())
    }

    pub fn mention(&self, node: usize) -> Mention {
        Mention { node, name: self.stop_names.get(node).cloned(), depots: self.depots.len() }
    }

    /// What the arcs measure, as a heading.
    pub fn distance_name(&self) -> &'static str {
        if matches!(self.cost_unit, Some(CostUnit::Seconds(_))) { "Driving" } else { "Distance" }
    }

    /// A sum of arcs as people read it, with its unit if that is known.
    pub fn format_distance(&self, distance: f64) -> String {
        match (self.metres_per_unit(), self.cost_unit) {
            (_, Some(unit @ CostUnit::Metres(_))) if unit.name() == "miles" => format!("{distance:.1} mi"),
            (Some(metres), _) => format!("{:.1} km", distance * metres / 1000.0),
            (_, Some(CostUnit::Seconds(seconds))) => format!("{:.0} min", distance * seconds / 60.0),
            _ if distance >= 1.0 => format_amount((distance * 100.0).round() / 100.0),
            _ => format_amount(distance),
        }
    }

    /// `nearest`, `up`, `dimacs` or `none`.
    pub fn rounding_name(&self) -> &'static str {
        match (self.costs(), self.rounding) {
            (_, Rounding::None | Rounding::Dimacs) => self.rounding.name(),
            (Costs::Formula(Formula::Ceiling | Formula::Att | Formula::Geo), _) => "up",
            _ => "nearest",
        }
    }

    /// How arc costs come about, in a few words.
    pub fn rounding_in_words(&self) -> &'static str {
        match (self.costs(), self.rounding) {
            (_, Rounding::Dimacs) => "distances cut to one decimal",
            (Costs::Matrix(_) | Costs::Formula(Formula::GreatCircle), Rounding::None) if self.has_costs() => {
                "the vehicles' costs, from distances that are not rounded"
            }
            (Costs::Formula(Formula::GreatCircle), _) if self.has_costs() => {
                "the vehicles' costs, from distances in whole metres"
            }
            (Costs::Matrix(_), Rounding::None) => "the matrix's costs, not rounded",
            (Costs::Matrix(_), Rounding::Nearest) => {
                "the matrix's costs, rounded to the nearest whole number"
            }
            (Costs::Formula(Formula::GreatCircle), Rounding::None) => "great-circle metres, not rounded",
            (Costs::Formula(Formula::GreatCircle), _) => "great-circle metres, rounded to the nearest metre",
            (_, Rounding::None) => "distances not rounded",
            _ if self.rounding_name() == "up" => "distances rounded up",
            _ => "distances rounded to the nearest whole number",
        }
    }
}
