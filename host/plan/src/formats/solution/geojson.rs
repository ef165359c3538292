//! Routes for a map: a line per route and a point per stop, as in RFC 7946.

use serde_json::{Value, json};

use super::{Plan, json_number, round_trip};

pub fn write(Plan { instance, routes, verdict }: Plan) -> String {
    let description = instance.description();
    let position =
        |node| description.position_on_globe(node).map(|[latitude, longitude]| [longitude, latitude]);
    let feature = |kind: &str, coordinates: Value, properties: Value| json!({ "type": "Feature", "geometry": { "type": kind, "coordinates": coordinates }, "properties": properties });
    let mut lines = Vec::new();
    let mut points = vec![feature(
        "Point",
        json!(position(0)),
        json!({ "stop": description.stop_name(0), "depot": true }),
    )];
    for ((number, route), totals) in (1..).zip(routes).zip(&verdict.routes) {
        let properties =
            json!({ "route": number, "cost": json_number(totals.cost), "load": json_number(totals.load) });
        lines.push(feature(
            "LineString",
            round_trip(route).map(|node| json!(position(node))).collect(),
            properties,
        ));
        for (order, node) in (1..).zip(route.iter().map(|&customer| customer as usize)) {
            let (stop, demand) = (description.stop_name(node), json_number(description.demands[node]));
            let properties = json!({ "stop": stop, "route": number, "order": order, "demand": demand });
            points.push(feature("Point", json!(position(node)), properties));
        }
    }
    let features: Vec<_> = lines.iter().chain(&points).map(Value::to_string).collect();
    format!("{{\"type\":\"FeatureCollection\",\"features\":[\n{}\n]}}\n", features.join(",\n"))
}
