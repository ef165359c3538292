//! Reads a table with a row for each stop, as a plan's CSV and workbook have it.

use std::collections::HashMap;

use super::vehicles::by_vehicle;
use crate::Instance;
use crate::messages::{PlanError, Result, expected, quote, refuse, text_cell};
use crate::read::{Table, normalized, number};
use crate::write::{HEADER, LABEL};

/// `None` if the table is no such list. Loads and times are not read, since they follow from the stops.
pub fn read(table: Table, instance: &Instance) -> Result<Option<Vec<Vec<u32>>>> {
    let mut rows = table.rows();
    let header =
        rows.next().filter(|row| (0..3).all(|column| row.cell(column).eq_ignore_ascii_case(HEADER[column])));
    let Some(header) = header else { return Ok(None) };
    let problem = instance.problem();
    let key = |name: &str| text_cell(name.to_owned());
    let mut customers = HashMap::<_, Vec<u32>>::new();
    for node in problem.customers() {
        let mut names = vec![key(&problem.stop_name(node)), key(&instance.label(node))];
        // A name that was typed again may differ in case or accents.
        names.extend([format!("\0{}", normalized(&names[0]))]);
        names.dedup();
        names.into_iter().for_each(|name| customers.entry(name).or_default().push(node as u32));
    }
    let find = |name: &str| {
        customers.get(&key(name)).or_else(|| customers.get(&format!("\0{}", normalized(&key(name)))))
    };
    let labels = header.cells().position(|heading| heading == LABEL);
    let mut visits = Vec::new();
    for row in rows {
        let route = number::whole(&row.figure(0).text, "a route's number", row.line)?;
        let order = number::whole(&row.figure(1).text, "a stop's place in its route", row.line)?;
        let Some(called) = find(row.cell(2)) else {
            refuse!(row.line, expected("a customer of the instance", quote(row.cell(2))));
        };
        let labelled = labels
            .and_then(|column| find(row.cell(column)))
            .filter(|it| called.binary_search(&it[0]).is_ok());
        let [customer] = labelled.unwrap_or(called)[..] else {
            let (name, example) = (quote(row.cell(2)), quote(&instance.label(called[0] as usize)));
            refuse!(row.line, PlanError::SharedName { name, column: LABEL, example });
        };
        visits.push((route, order, customer));
    }
    visits.sort_by_key(|&(route, order, _)| (route, order));
    let routes = visits.chunk_by(|a, b| a.0 == b.0);
    let numbered = routes.map(|route| (route[0].0, route.iter().map(|&(.., customer)| customer).collect()));
    by_vehicle(numbered.collect(), instance).map(Some)
}
