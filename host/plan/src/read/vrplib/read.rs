//! What the headers and sections of an instance mean.

use super::layout::{Entry, Layout, constraint};
use super::nodes::{self, Ids};
use super::{day, matrix};
use crate::messages::{Result, Unsettled, VrplibError, Warning, ensure, expected, quote, refuse};
use crate::problem::missing_roads::{SMALLEST_MARKER, mark_familiar};
use crate::problem::{Costs, Formula, Job, MAX_CUSTOMERS, MAX_MATRIX_CUSTOMERS, Problem, Rounding};
use crate::read::number;
use crate::read::{Quantity, ReadOptions, Remarks};

pub fn read(text: &str, options: &ReadOptions, remarks: &mut Remarks) -> Result<Problem> {
    let (layout, Remarks { warnings, origin }) = (Layout::of(text)?, remarks);
    warnings.extend(layout.ignored_line.map(|line| Warning::AfterEnd { line }));
    let is_typed_as_day = check_type(&layout)?;
    let count = node_count(&layout)?;
    let demand_section = layout.get("DEMAND_SECTION").or(layout.get("LINEHAUL_SECTION"));
    let Some(numbered) = demand_section.or(layout.get("TIME_WINDOW_SECTION")) else {
        refuse!(VrplibError::CutShort { missing: "DEMAND_SECTION" });
    };
    let ids = Ids::of(numbered, count);
    let formula = formula(&layout, warnings)?;
    let coordinates = coordinates(&layout, ids, formula)?;
    let depots = layout.get("DEPOT_SECTION").map_or(Ok(vec![0]), |section| ids.depots(section))?;
    let has_several_loads = layout.get("CAPACITY").is_some_and(day::has_several_numbers);
    let is_day = is_typed_as_day || layout.has_keyword_of_a_day() || depots.len() > 1 || has_several_loads;
    let vehicles =
        layout.get("VEHICLES").map(|entry| number::vehicles(entry.value(), entry.line)).transpose()?;
    let max_length = quantity(&layout, "DISTANCE", Quantity::Length)?;
    warnings.extend((max_length == Some(0.0)).then_some(Warning::NoLengthLimit));
    let max_length = max_length.filter(|&limit| limit > 0.0 && limit.is_finite());
    let service_time = quantity(&layout, "SERVICE_TIME", Quantity::ServiceTime)?.unwrap_or(0.0);
    let mut problem = Problem::new(Costs::Formula(Formula::Euclidean), coordinates);
    (problem.vehicles[0].count, problem.wants_timetable) = (vehicles, is_day);
    if is_day {
        day::read(&layout, ids, &depots, options.capacity, &mut problem)?;
        let is_homeless = depots.len() > 1 && layout.get("VEHICLES_DEPOT_SECTION").is_none();
        warnings.extend(is_homeless.then_some(Warning::AllAtFirstDepot { depots: depots.len() }));
    } else {
        let rows = ids.table(numbered, "a node id and one demand", [Quantity::Demand])?;
        let capacity = match options.capacity {
            Some(capacity) => capacity,
            None => quantity(&layout, "CAPACITY", Quantity::Capacity)?.ok_or(Unsettled::NoCapacityInFile)?,
        };
        check_demands(&rows, ids, depots[0], if options.is_partial { f64::INFINITY } else { capacity })?;
        problem.vehicles[0].capacity[0] = capacity;
        problem.set_rows(rows.into_iter().map(|(_, [demand])| Job::delivering(demand)).collect(), &depots)?;
    }
    for limit in
        ["VEHICLES_MAX_DURATION", "VEHICLES_MAX_DISTANCE"].into_iter().filter(|_| max_length.is_some())
    {
        day::refuse_both(&layout, limit, "DISTANCE")?;
    }
    problem.limit_length(max_length, service_time);
    problem.profiles[0].distances = match (layout.get("EDGE_WEIGHT_SECTION"), formula) {
        (Some(section), _) => {
            let mut matrix = matrix::read(section, layout.get("EDGE_WEIGHT_FORMAT"), count)?;
            warnings.extend(mark_familiar(&mut matrix, SMALLEST_MARKER, options.keeps_markers));
            Costs::Matrix(matrix.into())
        }
        (None, None) => refuse!(VrplibError::NoMatrix),
        (None, _) if problem.places.count == 0 => {
            refuse!(VrplibError::CutShort { missing: "NODE_COORD_SECTION or EDGE_WEIGHT_SECTION" })
        }
        (None, Some(formula)) => Costs::Formula(formula),
    };
    (problem.places.count, problem.places.on_globe) = (count, formula.is_some_and(Formula::is_on_globe));
    problem.rounding = rounding(&layout, is_day)?;
    // Where the depot is not first, customer numbers differ from node ids, so results show both.
    if !depots.iter().copied().eq(0..depots.len()) {
        problem.stop_names =
            problem.stops().map(|stop| format!("node {}", stop.task.place + ids.first)).collect();
    }
    let name = layout.get("NAME").map(|entry| entry.text.trim_matches('"').to_owned());
    origin.title = name.filter(|name| !name.is_empty());
    Ok(problem)
}

fn quantity(layout: &Layout, keyword: &str, quantity: Quantity) -> Result<Option<f64>> {
    layout.get(keyword).map(|entry| quantity.read(entry.value(), entry.line)).transpose()
}

/// Returns whether the type goes beyond the paper's problem.
fn check_type(layout: &Layout) -> Result<bool> {
    let Some(entry) = layout.get("TYPE") else { return Ok(false) };
    let name = entry.symbol();
    if ["CVRP", "ACVRP", "DCVRP", "ADCVRP", "VRP"].contains(&name.as_str()) {
        return Ok(false);
    }
    if let Some((_, sections)) = day::TYPES.iter().find(|(known, _)| *known == name) {
        let missing = sections.iter().find(|section| layout.get(section).is_none());
        return missing.map_or(Ok(true), |section| {
            refuse!(entry.line, VrplibError::TypeNeeds { name: name.clone(), section })
        });
    }
    let reason =
        constraint(&name).map(|constraint| format!(": {constraint} are not supported")).unwrap_or_default();
    let known = day::TYPES.map(|(name, _)| name).join(", ");
    refuse!(
        entry.line,
        expected(format!("TYPE CVRP, ACVRP, DCVRP or one of {known}"), format!("{}{reason}", quote(&name)))
    )
}

fn node_count(layout: &Layout) -> Result<usize> {
    let (line, count) = match (layout.get("DIMENSION"), layout.get("DEMAND_SECTION")) {
        (Some(entry), _) => (entry.line, number::whole(entry.value(), "the number of nodes", entry.line)?),
        (None, Some(section)) => (section.line, nodes::rows(section).count() as u64),
        (None, None) => refuse!(VrplibError::CutShort { missing: "DIMENSION and no DEMAND_SECTION" }),
    };
    let (limit, kind) = match layout.get("EDGE_WEIGHT_SECTION") {
        Some(_) => (MAX_MATRIX_CUSTOMERS, "a matrix"),
        None => (MAX_CUSTOMERS, "coordinates"),
    };
    match count.checked_sub(1) {
        None => refuse!(line, expected("at least one node, the depot", "none")),
        Some(customers) if customers > limit as u64 => {
            refuse!(line, VrplibError::TooLarge { count, limit, kind })
        }
        Some(_) => Ok(count as usize),
    }
}

/// `None` stands for `EXPLICIT`.
fn formula(layout: &Layout, warnings: &mut Vec<Warning>) -> Result<Option<Formula>> {
    if layout.get("EDGE_WEIGHT_SECTION").is_some() {
        return Ok(None);
    }
    let Some(entry) = layout.get("EDGE_WEIGHT_TYPE") else {
        warnings.push(Warning::AssumedEuclidean);
        return Ok(Some(Formula::Euclidean));
    };
    let name = entry.symbol();
    match Formula::NAMES.iter().find(|(known, _)| *known == name) {
        Some(&(_, formula)) => Ok(Some(formula)),
        None if name == "EXPLICIT" => Ok(None),
        None => {
            let known = Formula::NAMES.map(|(name, _)| name).join(", ");
            refuse!(entry.line, expected(format!("EDGE_WEIGHT_TYPE {known} or EXPLICIT"), quote(&name)))
        }
    }
}

fn coordinates(layout: &Layout, ids: Ids, formula: Option<Formula>) -> Result<Vec<[f64; 2]>> {
    let for_display = layout.get("DISPLAY_DATA_SECTION").filter(|_| formula.is_none());
    let Some(section) = layout.get("NODE_COORD_SECTION").or(for_display) else { return Ok(Vec::new()) };
    let quantities = match formula {
        Some(Formula::GreatCircle) => [Quantity::Latitude, Quantity::Longitude],
        _ => [Quantity::Coordinate; 2],
    };
    let rows = ids.table(section, "a node id and two coordinates", quantities)?;
    Ok(rows.into_iter().map(|(_, pair)| pair).collect())
}

fn check_demands(demands: &[nodes::Row<1>], ids: Ids, depot: usize, capacity: f64) -> Result<()> {
    for (node, &(line, [demand])) in demands.iter().enumerate() {
        let (id, customer) = (node + ids.first, node + usize::from(node < depot));
        ensure!(node != depot || demand == 0.0, line, VrplibError::DepotHasDemand { id, demand });
        ensure!(demand <= capacity, line, VrplibError::AboveCapacity { customer, id, demand, capacity });
    }
    Ok(())
}

fn rounding(layout: &Layout, is_day: bool) -> Result<Rounding> {
    if let Some(entry) = layout.get("ROUNDING") {
        let known = Rounding::named(&entry.symbol().to_lowercase());
        let unknown = || expected("ROUNDING NEAREST, NONE or DIMACS", quote(&entry.symbol()));
        return known.map_or_else(|| refuse!(entry.line, unknown()), Ok);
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
