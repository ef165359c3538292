//! An instance in its file's own units. This is the truth that costs and feasibility are reported by.

use std::borrow::Cow;

use anyhow::{Result, bail, ensure};

use super::formula::{Formula, decimal_degrees};
use super::{DayRules, MAX_VALUE, Matrix, Scale, Travel, fixed_point, format_amount, missing_roads};

/// Whether arc costs are whole numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Rounding {
    /// Round each arc's cost to a whole number, as TSPLIB does
    Nearest,
    /// Keep the fractions
    None,
    /// Cut each arc's cost to one decimal, as the DIMACS challenge did
    Dimacs,
}

impl Rounding {
    pub const ALL: [Self; 3] = [Self::Nearest, Self::None, Self::Dimacs];

    /// What `--rounding` calls it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Nearest => "nearest",
            Self::None => "none",
            Self::Dimacs => "dimacs",
        }
    }

    /// The scale at which all costs are whole.
    pub(super) fn scale(self) -> Option<Scale> {
        match self {
            Self::Nearest => Some(Scale::ONE),
            Self::None => None,
            Self::Dimacs => Some(Scale::TEN),
        }
    }
}

#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub enum Costs {
    Formula(Formula),
    Matrix(Matrix),
}

/// What a cost of 1 is.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub enum CostUnit {
    Metres(f64),
    Seconds(f64),
}

impl CostUnit {
    pub fn name(self) -> &'static str {
        match self {
            Self::Metres(1.0) => "metres",
            Self::Metres(1000.0) => "kilometres",
            Self::Metres(_) => "miles",
            Self::Seconds(1.0) => "seconds",
            Self::Seconds(60.0) => "minutes",
            Self::Seconds(3600.0) => "hours",
            Self::Seconds(_) => "days",
        }
    }
}

#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Description {
    pub costs: Costs,
    /// The unit of a matrix or a plane, if it is known.
    pub cost_unit: Option<CostUnit>,
    pub rounding: Rounding,
    /// One pair per node. With a matrix they only serve pictures, and may be missing.
    pub coordinates: Vec<[f64; 2]>,
    /// Whether the coordinates are latitude and longitude.
    pub on_globe: bool,
    pub demands: Vec<f64>,
    pub capacity: f64,
    pub vehicles: Option<u32>,
    /// The limit on a route's cost plus its service times.
    pub max_length: Option<f64>,
    pub service_time: f64,
    /// One per node, or none where the customers' numbers say it all.
    pub stop_names: Vec<String>,
    /// What goes beyond the paper's problem. With it, `demands`, `capacity`, `vehicles`, `max_length` and
    /// `service_time` are not read.
    pub day: Option<DayRules>,
}

impl Description {
    /// Rounded costs, with no coordinates, limits or names yet.
    pub fn new(costs: Costs, demands: Vec<f64>, capacity: f64) -> Self {
        Self {
            on_globe: matches!(costs, Costs::Formula(Formula::Geo | Formula::GreatCircle)),
            costs,
            cost_unit: None,
            rounding: Rounding::Nearest,
            coordinates: Vec::new(),
            demands,
            capacity,
            vehicles: None,
            max_length: None,
            service_time: 0.0,
            stop_names: Vec::new(),
            day: None,
        }
    }

    pub fn nodes(&self) -> usize {
        self.demands.len()
    }

    /// What is delivered to a node. On a day, that is of the first kind of load.
    pub fn demand(&self, node: usize) -> f64 {
        self.day.as_ref().map_or(self.demands[node], |day| day.stops[node].delivery[0])
    }

    /// Its rules, or those of the day that a plain problem is. The depots must be the first nodes by now.
    pub fn as_day(&self) -> Cow<'_, DayRules> {
        self.day.as_ref().map_or_else(|| Cow::Owned(DayRules::of(self, 0)), Cow::Borrowed)
    }

    /// The metres in a unit of distance, if that is known.
    pub fn metres_per_unit(&self) -> Option<f64> {
        match (&self.costs, self.cost_unit) {
            (Costs::Formula(Formula::GreatCircle), _) => Some(1.0),
            (Costs::Formula(Formula::Geo), _) => Some(1000.0),
            (_, Some(CostUnit::Metres(metres))) => Some(metres),
            _ => None,
        }
    }

    /// The same for x and y, which a matrix's unit says nothing about.
    pub fn metres_on_the_plane(&self) -> Option<f64> {
        self.metres_per_unit().filter(|_| matches!(self.costs, Costs::Formula(_)))
    }

    /// No road is longer.
    pub fn longest_road(&self) -> f64 {
        fixed_point::longest_road(self)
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

    /// Enough for the copy in whole numbers.
    pub(super) fn memory_for_scaling(&self) -> usize {
        let nodes = self.nodes();
        let is_tabulated = match self.costs {
            Costs::Matrix(ref matrix) => matches!(matrix, Matrix::Real(_)),
            Costs::Formula(formula) => {
                nodes <= fixed_point::MOST_TABULATED_NODES
                    && (formula != Formula::Euclidean || self.max_length.is_some())
            }
        };
        let has_times =
            self.day.as_ref().is_some_and(|day| matches!(day.travel, Travel::Matrix(Matrix::Real(_))));
        (usize::from(is_tabulated) + usize::from(has_times)) * size_of::<u32>() * nodes * nodes + 150 * nodes
    }

    pub fn cancelled(&self) -> &[u32] {
        self.day.as_ref().map_or(&[], |day| &day.cancelled)
    }

    /// They are the first nodes.
    pub fn depots(&self) -> usize {
        self.day.as_ref().map_or(1, |day| day.depots)
    }

    /// The time that an arc takes under the given rounding of distances; infinite if there is no road.
    pub fn travel_time(&self, rounding: Rounding, from: usize, to: usize) -> f64 {
        match self.day.as_ref().map(|day| &day.travel) {
            Some(Travel::Matrix(times)) => times.get(from * self.nodes() + to),
            Some(Travel::Speed(speed)) => self.cost_with(rounding, from, to) / speed,
            _ => self.cost_with(rounding, from, to),
        }
    }

    /// The cost of an arc, which on a day is its distance; infinite if there is no road.
    pub fn cost(&self, from: usize, to: usize) -> f64 {
        self.cost_with(self.rounding, from, to)
    }

    /// What the arc would cost under the given rounding.
    pub fn cost_with(&self, rounding: Rounding, from: usize, to: usize) -> f64 {
        if from == to {
            return 0.0;
        }
        let (cost, formula) = match &self.costs {
            Costs::Matrix(matrix) => (matrix.get(from * self.nodes() + to), Formula::Euclidean),
            Costs::Formula(formula) => {
                (formula.unrounded(self.coordinates[from], self.coordinates[to]), *formula)
            }
        };
        match rounding {
            Rounding::Nearest => formula.round(cost),
            Rounding::None => cost,
            // A whole number of tenths may come out a hair too small.
            Rounding::Dimacs => (10.0 * cost + 1e-7).floor() / 10.0,
        }
    }

    /// A cost as people write it: whole, or with two decimals, or with six digits if it is small.
    pub fn format_cost(&self, cost: f64) -> String {
        if cost.fract() == 0.0 || cost.is_infinite() {
            return format!("{cost:.0}");
        }
        let decimals = if cost >= 100.0 { 2 } else { (5.0 - cost.log10().floor()).min(15.0) as usize };
        let text = format!("{cost:.decimals$}");
        let shortest = text.len() - (decimals - 2);
        text[..text.trim_end_matches('0').len().max(shortest)].to_owned()
    }

    /// `nearest`, `up`, `dimacs` or `none`.
    pub fn rounding_name(&self) -> &'static str {
        match (&self.costs, self.rounding) {
            (_, Rounding::None | Rounding::Dimacs) => self.rounding.name(),
            (Costs::Formula(Formula::Ceiling | Formula::Att | Formula::Geo), _) => "up",
            _ => "nearest",
        }
    }

    /// How arc costs come about, in a few words.
    pub fn rounding_in_words(&self) -> &'static str {
        let is_priced = self.day.as_ref().is_some_and(DayRules::has_costs);
        match (&self.costs, self.rounding) {
            (_, Rounding::Dimacs) => "distances cut to one decimal",
            (Costs::Matrix(_) | Costs::Formula(Formula::GreatCircle), Rounding::None) if is_priced => {
                "the vehicles' costs, from distances that are not rounded"
            }
            (Costs::Formula(Formula::GreatCircle), _) if is_priced => {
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

    /// A node's latitude and longitude in decimal degrees, if it has any.
    pub fn position_on_globe(&self, node: usize) -> Option<[f64; 2]> {
        let position = *self.coordinates.get(node).filter(|_| self.on_globe)?;
        Some(if self.costs == Costs::Formula(Formula::Geo) {
            position.map(decimal_degrees)
        } else {
            position
        })
    }

    /// A node's own name, or else its number.
    pub fn stop_name(&self, node: usize) -> String {
        self.stop_names.get(node).cloned().unwrap_or_else(|| node.to_string())
    }

    /// A node as a message names it: `the depot`, `customer 3` or `customer 3 ("Mill")`.
    pub fn mention(&self, node: usize) -> String {
        match self.stop_names.get(node) {
            _ if node == 0 && self.depots() == 1 => "the depot".to_owned(),
            Some(name) if node < self.depots() => format!("depot {name:?}"),
            None if node < self.depots() => format!("depot {node}"),
            Some(name) => format!("customer {node} ({name:?})"),
            None => format!("customer {node}"),
        }
    }

    pub(super) fn check_sizes(&self) -> Result<()> {
        let nodes = self.nodes();
        let (expected, found) = match &self.costs {
            Costs::Matrix(matrix) => (nodes * nodes, matrix.entries()),
            Costs::Formula(_) => (nodes, self.coordinates.len()),
        };
        ensure!(expected == found, gls_core::Error::SizeMismatch { expected, found });
        let in_range = self.coordinates.as_flattened().iter().all(|value| value.abs() <= MAX_VALUE);
        ensure!(
            [0, nodes].contains(&self.coordinates.len()),
            "expected {nodes} places, found {}",
            self.coordinates.len()
        );
        ensure!(in_range, "a coordinate is not between -{MAX_VALUE:e} and {MAX_VALUE:e}");
        Ok(())
    }

    pub(super) fn check_demands(&self) -> Result<()> {
        ensure!(self.capacity > 0.0, "the capacity must be above 0, but is {}", self.capacity);
        if let Some(node) = self.demands.iter().position(|demand| !(0.0..=MAX_VALUE).contains(demand)) {
            bail!(
                "{} has demand {}, which is not between 0 and {MAX_VALUE:e}",
                self.mention(node),
                self.demands[node]
            );
        }
        ensure!(self.demands[0] == 0.0, "the depot has demand {}, but must have none", self.demands[0]);
        if let Some(node) = self.demands.iter().position(|&demand| demand > self.capacity) {
            let (customer, demand) = (self.mention(node), self.demands[node]);
            bail!("{customer} has demand {demand}, above the capacity of {}", self.capacity);
        }
        Ok(())
    }

    /// Makes a node the first, and keeps the others in order.
    pub(super) fn move_to_front(&mut self, node: usize) {
        fn rotate<T>(list: &mut [T], node: usize) {
            if let Some(front) = list.get_mut(..=node) {
                front.rotate_right(1);
            }
        }
        let nodes = self.nodes();
        rotate(&mut self.demands, node);
        rotate(&mut self.coordinates, node);
        rotate(&mut self.stop_names, node);
        if let Costs::Matrix(matrix) = &mut self.costs {
            matrix.move_to_front(node, nodes);
        }
        if let Some(day) = &mut self.day {
            rotate(&mut day.stops, node);
            if let Travel::Matrix(times) = &mut day.travel {
                times.move_to_front(node, nodes);
            }
        }
    }

    /// Zeroes the diagonal and marks the missing roads. Returns a warning if there are any.
    pub(super) fn settle_matrix(&mut self) -> Option<String> {
        let nodes = self.nodes();
        let Costs::Matrix(matrix) = &mut self.costs else { return None };
        let warning = matrix.untidy().and_then(|entries| missing_roads::settle(entries, nodes));
        // Rounding changes nothing here, so both settings are the same problem and hash alike.
        if matches!(matrix, Matrix::Whole(_)) || matrix.iter().all(|cost| cost == cost.trunc()) {
            self.rounding = Rounding::None;
        }
        warning
    }

    /// Warns if rounding changes the short arcs, of which routes are made, beyond recognition.
    pub(super) fn rounding_warning(&self) -> Option<String> {
        const SAMPLE: usize = 16;
        // On a grid of whole numbers, rounded costs are what the file's author meant.
        let on_grid = self.coordinates.as_flattened().iter().all(|value| value.fract() == 0.0);
        if self.rounding != Rounding::Nearest || (on_grid && matches!(self.costs, Costs::Formula(_))) {
            return None;
        }
        let (mut length, mut error) = (0.0, 0.0);
        for from in (0..self.nodes()).step_by(self.nodes().div_ceil(SAMPLE)) {
            let arcs = (0..self.nodes()).map(|to| (self.cost_with(Rounding::None, from, to), to));
            let roads = arcs.filter(|&(cost, _)| cost > 0.0 && cost < MAX_VALUE);
            if let Some((cost, to)) = roads.min_by(|a, b| a.0.total_cmp(&b.0)) {
                length += cost;
                error += (self.cost(from, to) - cost).abs();
            }
        }
        (error > 0.15 * length).then(|| {
            format!(
                "rounding to whole numbers changes the distances between neighbours by {:.0}%: pass \
                 --rounding none, or if these are degrees, use a CSV with latitude and longitude columns",
                100.0 * error / length
            )
        })
    }
}
