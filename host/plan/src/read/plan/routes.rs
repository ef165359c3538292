//! Reads solutions: CVRPLIB's format, LKH's three, and VROOM's, and our JSON, CSV and workbook.

use std::path::Path;

use super::vehicles::by_vehicle;
use super::{StatedCost, stop_list, vroom};
use crate::Instance;
use crate::check::check;
use crate::messages::{Error, PlanError, Result, ensure, expected, quote, refuse};
use crate::read::text::content_lines;
use crate::read::{Source, file_name, number};

/// A solution as its file has it, feasible or not.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Solution {
    /// Customer numbers. On a day, each route is at the index of its vehicle.
    pub routes: Vec<Vec<u32>>,
    pub stated_cost: Option<StatedCost>,
}

/// Reads a solution of the instance; `-` is standard input. Whether it is feasible is for `check` to say.
pub fn read_solution(path: &Path, instance: &Instance) -> Result<Solution> {
    parse_solution(&Source::read(path, None)?, instance)
}

/// The routes of the `.sol` beside an instance's file, if there is one. Fails unless they are feasible.
pub fn read_best_known(instance_path: &Path, instance: &Instance) -> Result<Option<Vec<Vec<u32>>>> {
    let path = instance_path.with_extension("sol");
    if !path.is_file() {
        return Ok(None);
    }
    let routes = read_solution(&path, instance)?.routes;
    let verdict = check(instance, &routes);
    ensure!(verdict.is_feasible(), in file_name(&path), PlanError::NotFeasible(verdict.violations));
    Ok(Some(routes))
}

pub fn parse_solution(source: &Source, instance: &Instance) -> Result<Solution> {
    for table in source.tables().into_iter().flat_map(|table| table.readings()) {
        if let Some(routes) = table.locate(stop_list::read(table, instance))? {
            return Ok(Solution { routes, stated_cost: None });
        }
    }
    let Source::Text(text) = source else {
        refuse!(in source.name(), expected("a sheet whose first columns are route, order and stop", "none"));
    };
    text.parse(|content| {
        if content.trim_start().starts_with('{') {
            match vroom::read_routes(content, instance)? {
                Some(numbered) => Ok(Solution { routes: by_vehicle(numbered, instance)?, stated_cost: None }),
                None => read_json(content, instance),
            }
        } else if content_lines(content, 1).any(|(_, line)| after(line, "TOUR_SECTION").is_some()) {
            read_tour(content, instance)
        } else {
            read_lines(content, instance)
        }
    })
}

/// What follows a word at the start of a line, in any letter case.
fn after<'a>(line: &'a str, word: &str) -> Option<&'a str> {
    let (start, rest) = line.split_at_checked(word.len())?;
    (start.eq_ignore_ascii_case(word) && !rest.starts_with(|c: char| c.is_alphabetic() || c == '_'))
        .then(|| rest.trim_start_matches(|c: char| c.is_whitespace() || c == ':' || c == '='))
}

fn numbers(text: &str, line: usize) -> Result<Vec<u32>> {
    let words = text.split(|c: char| c.is_whitespace() || c == ',').filter(|word| !word.is_empty());
    let read = |word| match number::whole(word, "a customer number", line)?.try_into() {
        Ok(customer) => Ok(customer),
        Err(_) => {
            refuse!(line, expected("a customer number", format!("{}, which is too large", quote(word))))
        }
    };
    words.map(read).collect()
}

/// The customer number of the node with this index in the instance's file; 0 for the depot.
fn customer_at(index: u32, instance: &Instance) -> u32 {
    match (index as usize).cmp(&instance.problem().place(0)) {
        std::cmp::Ordering::Less => index + 1,
        std::cmp::Ordering::Equal => 0,
        std::cmp::Ordering::Greater => index,
    }
}

/// The same from a node id, as LKH writes them.
fn customer_with_id(id: u32, instance: &Instance, line: usize) -> Result<u32> {
    let Some(index) = id.checked_sub(1) else { refuse!(line, expected("a node id from 1 up", "0")) };
    Ok(customer_at(index, instance))
}

fn read_json(text: &str, instance: &Instance) -> Result<Solution> {
    #[derive(serde::Deserialize)]
    struct Json {
        routes: Vec<Vec<u32>>,
        cost: Option<serde_json::Number>,
        vehicles: Option<serde_json::Value>,
    }
    let Json { routes, cost, vehicles } = serde_json::from_str(text)
        .map_err(|error| Error::json("JSON whose \"routes\" are lists of customer numbers", error))?;
    let mut numbers = Vec::from_iter(1..=routes.len() as u64);
    if let Some(vehicles) = vehicles.filter(|_| !instance.is_plain()) {
        let Some(given) =
            serde_json::from_value(vehicles).ok().filter(|given: &Vec<u64>| given.len() == routes.len())
        else {
            refuse!(PlanError::VehiclesDiffer);
        };
        numbers = given;
    }
    let routes = by_vehicle(numbers.into_iter().zip(routes).collect(), instance)?;
    Ok(Solution { routes, stated_cost: cost.and_then(|cost| StatedCost::parse(&cost.to_string())) })
}

/// `Route #1: 4 2` with customer numbers, or LKH's `1 5 3 1 (#2) Cost: 17` with node ids. Other lines that
/// begin with a word are remarks.
fn read_lines(text: &str, instance: &Instance) -> Result<Solution> {
    let mut solution = Solution::default();
    let (mut by_id, mut labels) = (false, Vec::new());
    for (line, content) in content_lines(text, 1) {
        if let Some(rest) = after(content, "route") {
            let Some(customers) = without_label(rest) else {
                refuse!(line, expected("a route such as \"Route #1: 4 2 7\"", quote(content)));
            };
            solution.routes.push(numbers(customers, line)?);
            labels.push(
                rest[..rest.len() - customers.len()].trim_matches(|c: char| !c.is_ascii_digit()).parse().ok(),
            );
        } else if let Some(cost) =
            ["cost", "total cost", "total distance"].iter().find_map(|word| after(content, word))
        {
            ensure!(solution.stated_cost.is_none(), line, PlanError::SecondCost);
            solution.stated_cost = StatedCost::parse(cost);
            if solution.stated_cost.is_none() {
                refuse!(line, expected("the cost, a number with a decimal point", quote(cost)));
            }
        } else if let Some((_, cost)) = content.split_once(", Cost: ") {
            // LKH writes the penalty, an underscore and the cost.
            solution.stated_cost = cost.rsplit('_').next().and_then(StatedCost::parse_from_lkh);
        } else if let Some((ids, _)) = content.split_once("(#") {
            let customers = numbers(ids, line)?.into_iter().map(|id| customer_with_id(id, instance, line));
            solution.routes.push(customers.collect::<Result<_>>()?);
            by_id = true;
        } else if content.starts_with(|c: char| c.is_ascii_digit()) {
            refuse!(line, expected("a route such as \"Route #1: 4 2 7\"", quote(content)));
        }
    }
    if solution.routes.is_empty()
        && (instance.customers() > 0 && instance.is_plain() || solution.stated_cost.is_none())
    {
        refuse!(expected("routes such as \"Route #1: 4 2 7\"", "none"));
    }
    // Other tools write node id minus 1 wherever the depot is. A lone 0 gives that away: it is node 1.
    if !by_id && solution.routes.iter().flatten().filter(|&&number| number == 0).count() == 1 {
        solution.routes.iter_mut().flatten().for_each(|number| *number = customer_at(*number, instance));
    }
    for route in &mut solution.routes {
        route.pop_if(|last| *last == 0);
        if route.first() == Some(&0) {
            route.remove(0);
        }
    }
    let numbers = labels
        .into_iter()
        .collect::<Option<Vec<u64>>>()
        .filter(|_| !by_id)
        .unwrap_or_else(|| (1..=solution.routes.len() as u64).collect());
    solution.routes = by_vehicle(numbers.into_iter().zip(solution.routes).collect(), instance)?;
    Ok(solution)
}

/// What follows `#1:`, `1 :` or `#1`. With neither mark, a label could not be told from a customer.
fn without_label(route: &str) -> Option<&str> {
    match route.split_once(':') {
        Some((_, customers)) => Some(customers),
        None => Some(route.strip_prefix('#')?.trim_start().trim_start_matches(|c: char| c.is_ascii_digit())),
    }
}

/// A TSPLIB tour from LKH: one cycle of node ids, in which ids beyond the instance's are copies of the depot.
fn read_tour(text: &str, instance: &Instance) -> Result<Solution> {
    let (mut stated_cost, mut cycle, mut in_tour) = (None, Vec::new(), false);
    for (line, content) in content_lines(text, 1) {
        let ids = after(content, "TOUR_SECTION");
        in_tour = (in_tour || ids.is_some()) && after(content, "EOF").is_none();
        if in_tour {
            for id in numbers(ids.unwrap_or(content).trim_end_matches("-1"), line)? {
                let customer = customer_with_id(id, instance, line)?;
                cycle.push(if customer as usize >= instance.problem().nodes() { 0 } else { customer });
            }
        } else if let Some(length) = after(content, "COMMENT").and_then(|comment| after(comment, "Length")) {
            stated_cost = StatedCost::parse_from_lkh(length);
        }
    }
    let Some(depot) = cycle.iter().position(|&stop| stop == 0) else {
        refuse!(PlanError::TourWithoutDepot);
    };
    cycle.rotate_left(depot);
    let routes =
        cycle.split(|&stop| stop == 0).filter(|route| !route.is_empty()).map(<[u32]>::to_vec).collect();
    Ok(Solution { routes, stated_cost })
}
