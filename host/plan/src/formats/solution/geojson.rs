//! Routes for a map: a line per route and a point per stop, as in RFC 7946.

use serde_json::{Value, json};

use super::{Plan, json_number, with_depots};

pub fn write(plan @ Plan { instance, verdict, .. }: Plan) -> String {
    let description = instance.description();
    let position =
        |node| description.position_on_globe(node).map(|[latitude, longitude]| [longitude, latitude]);
    let feature = |kind: &str, coordinates: Value, properties: Value| json!({ "type": "Feature", "geometry": { "type": kind, "coordinates": coordinates }, "properties": properties });
    let mut lines = Vec::new();
    let depot = |node| {
        feature("Point", json!(position(node)), json!({ "stop": description.stop_name(node), "depot": true }))
    };
    let mut points: Vec<_> = (0..description.depots()).map(depot).collect();
    for (index, route) in plan.driven() {
        let (number, totals) = (index + 1, &verdict.routes[index]);
        let properties =
            json!({ "route": number, "cost": json_number(totals.cost), "load": json_number(totals.load) });
        let mut line: Vec<_> =
            with_depots(instance, index, route).map(|node| json!(position(node))).collect();
        // A line needs two positions, even for one stop without a depot.
        line.resize(line.len().max(2), line[0].clone());
        lines.push(feature("LineString", line.into(), properties));
        for (order, node) in (1..).zip(route.iter().map(|&customer| customer as usize)) {
            let (stop, demand) = (description.stop_name(node), json_number(description.demand(node)));
            let properties = json!({ "stop": stop, "route": number, "order": order, "demand": demand });
            points.push(feature("Point", json!(position(node)), properties));
        }
    }
    for unserved in &verdict.unserved {
        let (node, reason) = (unserved.stop as usize, unserved.reason.map(|reason| reason.to_string()));
        points.push(feature(
            "Point",
            json!(position(node)),
            json!({ "stop": description.stop_name(node), "unserved": reason }),
        ));
    }
    let features: Vec<_> = lines.iter().chain(&points).map(Value::to_string).collect();
    format!("{{\"type\":\"FeatureCollection\",\"features\":[\n{}\n]}}\n", features.join(",\n"))
}
