//! A picture of the routes.

use std::fmt::{self, Formatter};

use super::map::{colors_around_depot, corners, projected};
use crate::check::Plan;
use crate::messages::{excerpt, format_cost, tidy};

/// The longer side of the map.
const MAP_SIZE: f64 = 860.0;
const NARROWEST_PAGE: f64 = 640.0;
const MARGIN: f64 = 40.0;
const HEADING_HEIGHT: f64 = 56.0;
const KEY_WIDTH: f64 = 280.0;
const KEY_ROW_HEIGHT: f64 = 20.0;
const LABEL_SIZE: f64 = 12.0;
/// Beyond these, a key and labels would hide more than they tell.
const MOST_ROUTES_IN_KEY: usize = 30;
const MOST_LABELS: usize = 120;
pub fn write(plan: Plan) -> String {
    let picture = Picture::new(plan);
    fmt::from_fn(|out| picture.draw(out)).to_string()
}

fn escaped(text: &str, most_characters: usize) -> String {
    excerpt(text, most_characters).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

struct Picture<'a> {
    plan: Plan<'a>,
    /// The routes that have stops, each with its index in the plan.
    routes: Vec<(usize, &'a [u32])>,
    /// Each node's place on the page.
    places: Vec<[f64; 2]>,
    /// Each route's colour.
    colors: Vec<&'static str>,
    width: f64,
    map_bottom: f64,
    /// The radius of a stop, smaller where there are many.
    dot: f64,
}

impl<'a> Picture<'a> {
    fn new(plan: Plan<'a>) -> Self {
        let places = projected(plan.instance.problem());
        let [low, high] = corners(places.iter().copied());
        let zoom = MAP_SIZE / (high[0] - low[0]).max(high[1] - low[1]).max(1e-100);
        let [map_width, map_height] = [0, 1].map(|axis| (high[axis] - low[axis]) * zoom);
        let width = (map_width + 2.0 * MARGIN).max(NARROWEST_PAGE).ceil();
        let origin = [(width - map_width) / 2.0, HEADING_HEIGHT + MARGIN];
        let on_page = |place: &[f64; 2]| [0, 1].map(|axis| origin[axis] + (place[axis] - low[axis]) * zoom);
        let places: Vec<_> = places.iter().map(on_page).collect();
        let routes = Vec::from_iter(plan.driven());
        Self {
            plan,
            colors: colors_around_depot(&routes, &places),
            routes,
            dot: (55.0 / (places.len() as f64).sqrt()).clamp(0.6, 4.5),
            places,
            width,
            map_bottom: origin[1] + map_height + MARGIN,
        }
    }

    fn draw(&self, out: &mut Formatter) -> fmt::Result {
        let (Plan { instance, verdict, .. }, routes) = (self.plan, &self.routes);
        let problem = instance.problem();
        let key_columns = ((self.width - MARGIN) / KEY_WIDTH) as usize;
        let key_rows =
            if routes.len() <= MOST_ROUTES_IN_KEY { routes.len().div_ceil(key_columns) } else { 0 };
        let (width, height) = (self.width, (self.map_bottom + (key_rows + 1) as f64 * KEY_ROW_HEIGHT).ceil());
        let name = escaped(&instance.name, 50);
        writeln!(
            out,
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="{LABEL_SIZE}" fill="#222" stroke-linejoin="round">
<title>Routes for {name}</title>
<rect width="100%" height="100%" fill="#fff"/>
<text x="{MARGIN}" y="34" font-size="20" font-weight="bold">{name}</text>
<text x="{MARGIN}" y="56" font-size="13" fill="#555">Cost {} ({}) · Routes {} · Stops {}</text>"##,
            format_cost(verdict.cost),
            problem.rounding_in_words(),
            routes.len(),
            instance.customers(),
        )?;
        (0..routes.len()).try_for_each(|route| self.draw_depot_legs(out, route))?;
        (0..routes.len()).try_for_each(|route| self.draw_route(out, route))?;
        for unserved in &verdict.unserved {
            let ([x, y], name) =
                (self.places[unserved.stop as usize], escaped(&instance.label(unserved.stop as usize), 200));
            writeln!(
                out,
                r##"<circle cx="{x:.1}" cy="{y:.1}" r="{:.1}" fill="#fff" stroke="#888"><title>{name}: left out</title></circle>"##,
                self.dot
            )?;
        }
        for depot in &self.places[..problem.depots.len()] {
            let [x, y] = depot.map(|middle| middle - 7.0);
            writeln!(
                out,
                r##"<rect x="{x:.1}" y="{y:.1}" width="14" height="14" stroke="#fff" stroke-width="2"/>"##
            )?;
        }
        self.draw_labels(out)?;
        for route in (0..routes.len()).filter(|_| key_rows > 0) {
            let x = MARGIN + (route / key_rows) as f64 * KEY_WIDTH;
            let y = self.map_bottom + (route % key_rows) as f64 * KEY_ROW_HEIGHT;
            writeln!(
                out,
                r#"<rect x="{x}" y="{y:.1}" width="16" height="4" fill="{}"/>"#,
                self.colors[route]
            )?;
            writeln!(out, r#"<text x="{}" y="{:.1}">{}</text>"#, x + 22.0, y + 6.0, self.caption(route))?;
        }
        writeln!(out, "</svg>")
    }

    fn caption(&self, route: usize) -> String {
        let totals = &self.plan.verdict.routes[self.routes[route].0];
        format!(
            "Route {}: cost {}, load {}",
            self.routes[route].0 + 1,
            format_cost(totals.cost),
            tidy(totals.load)
        )
    }

    fn points(&self, nodes: impl IntoIterator<Item = usize>) -> String {
        let pairs =
            nodes.into_iter().map(|node| format!("{:.1},{:.1}", self.places[node][0], self.places[node][1]));
        pairs.collect::<Vec<_>>().join(" ")
    }

    /// Faint and beneath the rest, since they all meet in one point and would bury it.
    fn draw_depot_legs(&self, out: &mut Formatter, route: usize) -> fmt::Result {
        let (index, stops) = self.routes[route];
        let (Some(&first), Some(&last)) = (stops.first(), stops.last()) else { return Ok(()) };
        let (first, last) = (first as usize, last as usize);
        let lines = match self.plan.depots_of(index) {
            [Some(start), Some(end)] if start == end => vec![vec![last, start, first]],
            [start, end] => Vec::from_iter(
                start.map(|start| vec![start, first]).into_iter().chain(end.map(|end| vec![last, end])),
            ),
        };
        lines.into_iter().try_for_each(|nodes| {
            writeln!(
                out,
                r#"<polyline points="{}" fill="none" stroke="{}" stroke-width="{:.2}" stroke-dasharray="5 3" opacity="{:.2}"/>"#,
                self.points(nodes),
                self.colors[route],
                self.dot / 3.5,
                (3.0 / (self.routes.len() as f64).sqrt()).min(0.9),
            )
        })
    }

    fn draw_route(&self, out: &mut Formatter, route: usize) -> fmt::Result {
        let color = self.colors[route];
        let stops = || self.routes[route].1.iter().map(|&customer| customer as usize);
        writeln!(out, r#"<g fill="{color}"><title>{}</title>"#, self.caption(route))?;
        let (points, width) = (self.points(stops()), (self.dot / 2.0).max(0.5));
        writeln!(
            out,
            r#"<polyline points="{points}" fill="none" stroke="{color}" stroke-width="{width:.2}"/>"#
        )?;
        for node in stops() {
            let ([x, y], name) = (self.places[node], escaped(&self.plan.instance.label(node), 200));
            writeln!(
                out,
                r#"<circle cx="{x:.1}" cy="{y:.1}" r="{:.1}"><title>{name}</title></circle>"#,
                self.dot
            )?;
        }
        self.draw_arrow(out, route)?;
        writeln!(out, "</g>")
    }

    /// Where a route's arrow stands, and its angle in degrees: on the longest arc between its customers, or
    /// on a depot leg if those are all too short.
    fn arrow(&self, route: usize) -> Option<([f64; 2], f64)> {
        if self.routes.len() > MOST_ROUTES_IN_KEY {
            return None;
        }
        let places: Vec<_> =
            self.plan.with_depots(self.routes[route].0).map(|node| self.places[node]).collect();
        let length = |[from, to]: &[[f64; 2]; 2]| (to[0] - from[0]).hypot(to[1] - from[1]);
        let longest = |places: &[[f64; 2]]| {
            places.array_windows().copied().max_by(|a, b| length(a).total_cmp(&length(b)))
        };
        let inner =
            longest(places.get(1..places.len() - 1).unwrap_or_default()).filter(|arc| length(arc) > 36.0);
        let [from, to] = inner.or(longest(&places))?;
        let middle = [0, 1].map(|axis| (from[axis] + to[axis]) / 2.0);
        Some((middle, (to[1] - from[1]).atan2(to[0] - from[0]).to_degrees()))
    }

    fn draw_arrow(&self, out: &mut Formatter, route: usize) -> fmt::Result {
        let Some(([x, y], angle)) = self.arrow(route) else { return Ok(()) };
        writeln!(
            out,
            r##"<g transform="translate({x:.1} {y:.1})"><path d="M5,-6.2L16,0L5,6.2A8,8 0 1 1 5,-6.2" transform="rotate({angle:.0})"/><text y="3.5" font-size="10" font-weight="bold" text-anchor="middle" fill="#fff">{}</text></g>"##,
            self.routes[route].0 + 1
        )
    }

    /// Names each stop on the first side where the label covers no other. A stop with no room goes without.
    fn draw_labels(&self, out: &mut Formatter) -> fmt::Result {
        let problem = self.plan.instance.problem();
        let labelled = if self.places.len() <= MOST_LABELS + 1 {
            &self.places[..]
        } else {
            &self.places[..problem.depots.len()]
        };
        let around = |[x, y]: [f64; 2], radius: f64| [x - radius, y - radius, x + radius, y + radius];
        let arrows = (0..self.routes.len()).filter_map(|route| Some(around(self.arrow(route)?.0, 8.0)));
        let mut taken: Vec<_> = labelled.iter().map(|&place| around(place, 4.0)).chain(arrows).collect();
        for (node, &[x, y]) in labelled.iter().enumerate() {
            let is_depot = node < problem.depots.len();
            let is_numbered = !is_depot && problem.stop_names.is_empty();
            let name = if is_numbered { node.to_string() } else { self.plan.instance.label(node) };
            let (width, gap) =
                (name.chars().count().min(25) as f64 * LABEL_SIZE * 0.62, if is_depot { 10.0 } else { 7.0 });
            let (level, centered) = (y - LABEL_SIZE / 2.0, x - width / 2.0);
            let sides = [
                [x + gap, level],
                [x - gap - width, level],
                [centered, y - gap - LABEL_SIZE],
                [centered, y + gap],
            ];
            let is_free = |area: &[f64; 4]| {
                let covers = |other: &[f64; 4]| {
                    (0..2).all(|axis| area[axis] < other[axis + 2] && other[axis] < area[axis + 2])
                };
                area[0] >= 0.0 && area[2] <= self.width && !taken.iter().any(covers)
            };
            let areas = sides.map(|[left, top]| [left, top, left + width, top + LABEL_SIZE]);
            let Some(side) = areas.iter().position(is_free) else { continue };
            let [left, _, right, bottom] = areas[side];
            taken.push(areas[side]);
            let (anchor, x) = [("start", left), ("end", right), ("middle", x), ("middle", x)][side];
            let (y, name) = (bottom - 2.0, escaped(&name, 24));
            // A white copy underneath keeps the label legible over lines.
            for halo in [r##" stroke="#fff" stroke-width="3""##, ""] {
                writeln!(out, r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}"{halo}>{name}</text>"#)?;
            }
        }
        Ok(())
    }
}
