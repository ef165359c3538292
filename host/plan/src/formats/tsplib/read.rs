//! What the headers and sections of an instance mean.

use super::layout::{Entry, Layout, constraint};
use super::nodes::{self, Ids};
use super::{FORMULAS, day, matrix};
use crate::formats::error::{Parsed, quote, refuse};
use crate::formats::number::{self, Quantity};
use crate::formats::{Draft, ReadOptions};
use crate::instance::{Costs, Description, Formula, MAX_CUSTOMERS, MAX_MATRIX_CUSTOMERS, Rounding};

pub fn read(text: &str, options: &ReadOptions) -> Parsed<Draft> {
    let layout = Layout::of(text)?;
    let mut warnings = Vec::from_iter(
        layout.ignored_line.map(|line| format!("line {line} comes after EOF and was ignored")),
    );
    let is_typed_as_day = check_type(&layout)?;
    let count = node_count(&layout)?;
    let demand_section = layout.get("DEMAND_SECTION").or(layout.get("LINEHAUL_SECTION"));
    let Some(numbered) = demand_section.or(layout.get("TIME_WINDOW_SECTION")) else {
        refuse!(None, "there is no DEMAND_SECTION: is the file cut short?");
    };
    let ids = Ids::of(numbered, count);
    let formula = formula(&layout, &mut warnings)?;
    let coordinates = coordinates(&layout, ids, formula)?;
    let depots = layout.get("DEPOT_SECTION").map_or(Ok(vec![0]), |section| ids.depots(section))?;
    let has_several_loads = layout.get("CAPACITY").is_some_and(day::has_several_numbers);
    let is_day = is_typed_as_day || layout.has_keyword_of_a_day() || depots.len() > 1 || has_several_loads;
    let (vehicles, max_length) = (vehicles(&layout)?, max_length(&layout, &mut warnings)?);
    let service_time = quantity(&layout, "SERVICE_TIME", Quantity::ServiceTime)?.unwrap_or(0.0);
    let (mut day, mut demands, mut capacity) = (None, vec![0.0; count], f64::INFINITY);
    if is_day {
        let headers = day::Headers { vehicles, max_length, service_time, capacity: options.capacity };
        day = Some(day::read(&layout, ids, &depots, headers, &mut warnings)?);
    } else {
        let rows = ids.table(numbered, "a node id and one demand", [Quantity::Demand])?;
        capacity = match (options.capacity, quantity(&layout, "CAPACITY", Quantity::Capacity)) {
            (Some(capacity), _) => capacity,
            (None, Ok(None)) => refuse!(None, "there is no CAPACITY: add that line, or pass --capacity"),
            (None, capacity) => capacity?.unwrap_or_default(),
        };
        check_demands(&rows, ids, depots[0], if options.is_partial { f64::INFINITY } else { capacity })?;
        demands = rows.iter().map(|&(_, [demand])| demand).collect();
    }
    let costs = match (layout.get("EDGE_WEIGHT_SECTION"), formula) {
        (Some(section), _) => {
            Costs::Matrix(matrix::read(section, layout.get("EDGE_WEIGHT_FORMAT"), count)?.into())
        }
        (None, None) => refuse!(None, "EDGE_WEIGHT_TYPE is EXPLICIT, but there is no EDGE_WEIGHT_SECTION"),
        (None, _) if coordinates.is_empty() => {
            refuse!(None, "there is no NODE_COORD_SECTION or EDGE_WEIGHT_SECTION")
        }
        (None, Some(formula)) => Costs::Formula(formula),
    };
    // Where the depot is not first, customer numbers differ from node ids, so results show both.
    let named = if depots.iter().copied().eq(0..depots.len()) { 0 } else { count };
    let description = Description {
        rounding: rounding(&layout, is_day)?,
        coordinates,
        vehicles,
        max_length,
        service_time,
        stop_names: (0..named).map(|node| format!("node {}", node + ids.first)).collect(),
        day,
        ..Description::new(costs, demands, capacity)
    };
    let name = layout
        .get("NAME")
        .map(|entry| entry.text.trim_matches('"').to_owned())
        .filter(|name| !name.is_empty());
    Ok(Draft::new(name, description, depots, warnings))
}

fn quantity(layout: &Layout, keyword: &str, quantity: Quantity) -> Parsed<Option<f64>> {
    layout.get(keyword).map(|entry| quantity.read(entry.value(), entry.line)).transpose()
}

/// Returns whether the type goes beyond the paper's problem.
fn check_type(layout: &Layout) -> Parsed<bool> {
    let Some(entry) = layout.get("TYPE") else { return Ok(false) };
    let name = entry.symbol();
    if ["CVRP", "ACVRP", "DCVRP", "ADCVRP", "VRP"].contains(&name.as_str()) {
        return Ok(false);
    }
    if let Some((_, sections)) = day::TYPES.iter().find(|(known, _)| *known == name) {
        let missing = sections.iter().find(|section| layout.get(section).is_none());
        return missing.map_or(Ok(true), |section| {
            refuse!(entry.line, "TYPE is {name}, but there is no {section}: is the file cut short?")
        });
    }
    let reason =
        constraint(&name).map(|constraint| format!(": {constraint} are not supported")).unwrap_or_default();
    let known = day::TYPES.map(|(name, _)| name).join(", ");
    refuse!(entry.line, "expected TYPE CVRP, ACVRP, DCVRP or one of {known}, found {}{reason}", quote(&name))
}

fn node_count(layout: &Layout) -> Parsed<usize> {
    let (line, count) = match (layout.get("DIMENSION"), layout.get("DEMAND_SECTION")) {
        (Some(entry), _) => (entry.line, number::whole(entry.value(), "the number of nodes", entry.line)?),
        (None, Some(section)) => (section.line, nodes::rows(section).count() as u64),
        (None, None) => refuse!(None, "there is no DIMENSION and no DEMAND_SECTION"),
    };
    let (limit, kind) = match layout.get("EDGE_WEIGHT_SECTION") {
        Some(_) => (MAX_MATRIX_CUSTOMERS, "a matrix"),
        None => (MAX_CUSTOMERS, "coordinates"),
    };
    match count.checked_sub(1) {
        None => refuse!(line, "expected at least one node, the depot, found none"),
        Some(customers) if customers > limit as u64 => {
            refuse!(line, "DIMENSION {count} is too large: the limit is {limit} customers with {kind}")
        }
        Some(_) => Ok(count as usize),
    }
}

/// `None` stands for `EXPLICIT`.
fn formula(layout: &Layout, warnings: &mut Vec<String>) -> Parsed<Option<Formula>> {
    if layout.get("EDGE_WEIGHT_SECTION").is_some() {
        return Ok(None);
    }
    let Some(entry) = layout.get("EDGE_WEIGHT_TYPE") else {
        warnings.push("there is no EDGE_WEIGHT_TYPE, so EUC_2D was assumed".to_owned());
        return Ok(Some(Formula::Euclidean));
    };
    let name = entry.symbol();
    match FORMULAS.iter().find(|(known, _)| *known == name) {
        Some(&(_, formula)) => Ok(Some(formula)),
        None if name == "EXPLICIT" => Ok(None),
        None => {
            let known = FORMULAS.map(|(name, _)| name).join(", ");
            refuse!(entry.line, "expected EDGE_WEIGHT_TYPE {known} or EXPLICIT, found {}", quote(&name))
        }
    }
}

fn coordinates(layout: &Layout, ids: Ids, formula: Option<Formula>) -> Parsed<Vec<[f64; 2]>> {
    let for_display = layout.get("DISPLAY_DATA_SECTION").filter(|_| formula.is_none());
    let Some(section) = layout.get("NODE_COORD_SECTION").or(for_display) else { return Ok(Vec::new()) };
    let quantities = match formula {
        Some(Formula::GreatCircle) => [Quantity::Latitude, Quantity::Longitude],
        _ => [Quantity::Coordinate; 2],
    };
    let rows = ids.table(section, "a node id and two coordinates", quantities)?;
    Ok(rows.into_iter().map(|(_, pair)| pair).collect())
}

fn check_demands(demands: &[nodes::Row<1>], ids: Ids, depot: usize, capacity: f64) -> Parsed<()> {
    for (node, &(line, [demand])) in demands.iter().enumerate() {
        let (id, customer) = (node + ids.first, node + usize::from(node < depot));
        if node == depot && demand > 0.0 {
            refuse!(
                line,
                "the depot, node {id}, has demand {demand}: make that 0, or name another in DEPOT_SECTION"
            );
        } else if demand > capacity {
            refuse!(
                line,
                "customer {customer} (node {id}) has demand {demand}, above the capacity of {capacity}"
            );
        }
    }
    Ok(())
}

fn rounding(layout: &Layout, is_day: bool) -> Parsed<Rounding> {
    if let Some(entry) = layout.get("ROUNDING") {
        return match entry.symbol().as_str() {
            "NEAREST" => Ok(Rounding::Nearest),
            "NONE" => Ok(Rounding::None),
            "DIMACS" => Ok(Rounding::Dimacs),
            other => refuse!(entry.line, "expected ROUNDING NEAREST, NONE or DIMACS, found {}", quote(other)),
        };
    }
    // LKH's SCALE asks for decimals.
    let scale =
        layout.get("SCALE").map(|entry| number::whole(entry.value(), "a scale", entry.line)).transpose()?;
    let exact = layout.get("EDGE_WEIGHT_TYPE").map(Entry::symbol).is_some_and(|name| name == "EXACT_2D");
    let is_plane = layout.get("EDGE_WEIGHT_TYPE").is_none_or(|entry| entry.symbol() == "EUC_2D");
    // Such files write EUC_2D, but none of their sets rounds to whole numbers.
    let keep_fractions =
        exact || is_day && is_plane || scale > Some(1) || layout.get("EDGE_WEIGHT_SECTION").is_some();
    Ok(if keep_fractions { Rounding::None } else { Rounding::Nearest })
}

fn vehicles(layout: &Layout) -> Parsed<Option<u32>> {
    let Some(entry) = layout.get("VEHICLES") else { return Ok(None) };
    match number::whole(entry.value(), "the number of vehicles", entry.line)? {
        0 => refuse!(entry.line, "expected at least 1 vehicle, found 0: for a free fleet, delete the line"),
        vehicles => Ok(Some(vehicles.try_into().unwrap_or(u32::MAX))),
    }
}

fn max_length(layout: &Layout, warnings: &mut Vec<String>) -> Parsed<Option<f64>> {
    let limit = quantity(layout, "DISTANCE", Quantity::Length)?;
    if limit == Some(0.0) {
        warnings.push("DISTANCE is 0, which was read as no limit on a route's length".to_owned());
    }
    Ok(limit.filter(|&limit| limit > 0.0 && limit.is_finite()))
}
