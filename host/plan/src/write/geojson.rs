//! Routes for a map: a line per route and a point per stop, as in RFC 7946.

use serde_json::{Value, json};

use super::json_number;
use crate::check::Plan;

pub fn write(plan @ Plan { instance, verdict, .. }: Plan) -> String {
    let problem = instance.problem();
    let position = |node| problem.position_on_globe(node).map(|[latitude, longitude]| [longitude, latitude]);
    let feature = |kind: &str, coordinates: Value, properties: Value| json!({ "type": "Feature", "geometry": { "type": kind, "coordinates": coordinates }, "properties": properties });
    let mut lines = Vec::new();
    let depot = |node| {
        feature("Point", json!(position(node)), json!({ "stop": problem.stop_name(node), "depot": true }))
    };
    let mut points: Vec<_> = (0..problem.depots.len()).map(depot).collect();
    for (index, route) in plan.driven() {
        let (number, totals) = (index + 1, &verdict.routes[index]);
        let properties =
            json!({ "route": number, "cost": json_number(totals.cost), "load": json_number(totals.load) });
        let mut line = Vec::from_iter(plan.with_depots(index).filter_map(position));
        // A line needs two positions, even for one stop without a depot.
        line.resize(line.len().max(2), line[0]);
        lines.push(match &cut_at_antimeridian(&line)[..] {
            [whole] => feature("LineString", json!(whole), properties),
            pieces => feature("MultiLineString", json!(pieces), properties),
        });
        for (order, node) in (1..).zip(route.iter().map(|&customer| customer as usize)) {
            let (stop, demand) = (problem.stop_name(node), json_number(problem.stop(node).delivery[0]));
            let properties = json!({ "stop": stop, "route": number, "order": order, "demand": demand });
            points.push(feature("Point", json!(position(node)), properties));
        }
    }
    for unserved in &verdict.unserved {
        let (node, reason) = (unserved.stop as usize, unserved.reason.map(|reason| reason.to_string()));
        points.push(feature(
            "Point",
            json!(position(node)),
            json!({ "stop": problem.stop_name(node), "unserved": reason }),
        ));
    }
    let features: Vec<_> = lines.iter().chain(&points).map(Value::to_string).collect();
    format!("{{\"type\":\"FeatureCollection\",\"features\":[\n{}\n]}}\n", features.join(",\n"))
}

/// A line that crosses 180° would be drawn the long way round the globe, so section 3.1.9 asks for it to be cut there.
fn cut_at_antimeridian(line: &[[f64; 2]]) -> Vec<Vec<[f64; 2]>> {
    let mut pieces = vec![vec![line[0]]];
    for &[from, to] in line.array_windows() {
        if (to[0] - from[0]).abs() > 180.0 {
            let edge = 180_f64.copysign(from[0]);
            let across = to[0] + 2.0 * edge - from[0];
            let share = if across == 0.0 { 0.0 } else { (edge - from[0]) / across };
            let latitude = from[1] + share * (to[1] - from[1]);
            pieces.last_mut().expect("there is a first piece").push([edge, latitude]);
            pieces.push(vec![[-edge, latitude]]);
        }
        pieces.last_mut().expect("there is a first piece").push(to);
    }
    pieces
}
