//! Inspections, and their means by set, as a table and as JSON.

use gls_plan::files::json_number;
use serde_json::{Value, json};

use super::{Inspection, Measures};
use crate::study::stats::grouped_by_key;
use crate::study::table::{Cell, Table};

/// The means come last, where a terminal leaves them in view.
pub fn measures_table(inspections: &[Inspection]) -> Table {
    let headings = [
        "instance",
        "solution",
        "pi depot",
        "pi customer",
        "ratio depot",
        "ratio customer",
        "utilization",
        "clustering",
        "suggested strength",
    ];
    let mut table = Table::new("measures", "Measures of the instances", &headings);
    table.note = "Solution: file is the .sol beside the instance, solve a short search, campaign the best that \
                  a campaign found. Pi: the share of all arcs that are no longer than the solution's longest. \
                  Ratio: the solution's mean arc over the mean of all. Utilization: demand over the capacity of \
                  the routes. Clustering: about 0.2 for uniformly placed customers, and higher the more their \
                  density varies."
        .to_owned();
    let row = |name: String, source: Cell, measures: &Measures| {
        let Measures { pi_depot, pi_customer, ratio_depot, ratio_customer, utilization, clustering } =
            *measures;
        let values = [pi_depot, pi_customer, ratio_depot, ratio_customer, utilization, clustering];
        let values = values.map(|value| Cell::or_missing(value.map(|value| Cell::Decimal(value, 3))));
        let suggestion = Cell::Code(measures.suggested_strength().to_string());
        [Cell::Text(name), source].into_iter().chain(values).chain([suggestion]).collect()
    };
    for one in inspections {
        table.rows.push(row(one.name.clone(), Cell::Text(one.source.name().to_owned()), &one.measures));
    }
    let sets = by_set(inspections);
    for (set, members) in sets.iter().filter(|(_, members)| members.len() > 1) {
        table.rows.push(row(format!("mean of {set}"), Cell::Missing, &Measures::mean(members)));
    }
    if sets.len() > 1 {
        table.rows.push(row("mean of all".to_owned(), Cell::Missing, &mean_of_all(inspections)));
    }
    table
}

pub fn measures_json(inspections: &[Inspection]) -> Value {
    let with_suggestion = |measures: Measures| {
        let mut object = json!(measures);
        object["suggested_strength"] = measures.suggested_strength().to_string().into();
        object
    };
    let instances = inspections.iter().map(|one| {
        let mut object = with_suggestion(one.measures);
        object["name"] = one.name.as_str().into();
        object["set"] = one.set.as_str().into();
        object["customers"] = one.customers.into();
        object["solution"] = one.source.name().into();
        object["cost"] = json_number(one.cost).into();
        object
    });
    let sets = by_set(inspections)
        .into_iter()
        .map(|(set, members)| (set, with_suggestion(Measures::mean(&members))));
    json!({
        "mean": with_suggestion(mean_of_all(inspections)),
        "sets": sets.collect::<Value>(),
        "instances": instances.collect::<Value>(),
    })
}

fn mean_of_all(inspections: &[Inspection]) -> Measures {
    Measures::mean(&Vec::from_iter(inspections.iter().map(|one| one.measures)))
}

fn by_set(inspections: &[Inspection]) -> Vec<(&str, Vec<Measures>)> {
    grouped_by_key(inspections.iter().map(|one| (one.set.as_str(), one.measures)))
}
