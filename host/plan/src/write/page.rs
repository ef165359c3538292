//! A plan as one web page that needs no network: a map, a timeline, and a sheet for each driver.

use askama::Template;

use super::itinerary::{Itinerary, Tour, count};
use super::map::{Frame, colors_around_depot, projected};
use crate::check::Plan;
use crate::messages::{FrontEnd, Result, excerpt, format_amount};
use crate::problem::{Costs, Loads};

/// The sizes of the two kinds of map, in units that are about a pixel.
const OVERVIEW: [f64; 2] = [720.0, 520.0];
const SKETCH: [f64; 2] = [720.0, 260.0];
/// Beyond this many stops, the overview shows their numbers only for a chosen route.
const MOST_NUMBERED: usize = 60;
/// The pixels that a table has on a printed page, on A4 and on Letter.
const PAPER: [f64; 2] = [700.0, 870.0];
/// Smaller print would be hard to read, so a longer route takes a second page.
const SMALLEST_PRINT: f64 = 0.6;

#[derive(Template)]
#[template(path = "plan.html")]
struct Page<'p> {
    name: &'p str,
    totals: Vec<(&'static str, String)>,
    /// What the planner should know about how the plan came about.
    basis: String,
    warnings: Vec<String>,
    map: Option<Map>,
    is_crowded: bool,
    itinerary: &'p Itinerary<'p>,
    ticks: Vec<(f64, String)>,
    routes: Vec<Route>,
    left_out: Vec<Stop>,
}

struct Map {
    size: [f64; 2],
    /// The length of the scale bar on the map, and in the world.
    bar: (f64, String),
    /// The world's length for one unit of the map, and whether that is in metres.
    resolution: f64,
    is_in_metres: bool,
    lines: Vec<Line>,
    pins: Vec<Pin>,
    depots: Vec<Pin>,
}

impl Map {
    /// How far down the scale bar stands.
    fn bar_height(&self) -> f64 {
        self.size[1] - 10.0
    }
}

struct Line {
    route: usize,
    color: &'static str,
    between_stops: String,
    to_depots: String,
}

struct Pin {
    node: usize,
    /// 0 for none.
    route: usize,
    order: usize,
    color: &'static str,
    at: [f64; 2],
    name: String,
}

struct Route {
    number: usize,
    title: String,
    color: &'static str,
    facts: Vec<String>,
    /// Where it begins on the timeline and how long it is, in percent.
    span: [f64; 2],
    sketch: Option<Map>,
    /// `None` if it fits on a page as it is. Otherwise each stop gets one line, shrunk by this factor.
    print_zoom: Option<f64>,
    stops: Vec<Stop>,
}

/// A row of a table. A depot has no order.
#[derive(Default)]
struct Stop {
    node: usize,
    order: usize,
    name: String,
    details: Vec<(String, String)>,
    time: String,
    /// What else there is to say about its time, or why it is left out.
    remark: String,
    window: String,
    leg: String,
    delivery: String,
    pickup: String,
    aboard: String,
    /// Its waiting and its service on the timeline.
    wait: [f64; 2],
    stay: [f64; 2],
}

impl Stop {
    fn waits(&self) -> bool {
        self.wait[1] > 0.0
    }
}

struct Builder<'b> {
    itinerary: &'b Itinerary<'b>,
    places: Vec<[f64; 2]>,
    colors: Vec<&'static str>,
    /// The ends of the timeline, which is in distance if there are no times.
    axis: [f64; 2],
}

pub fn write(plan: Plan, front: &dyn FrontEnd) -> Result<String> {
    let (instance, itinerary) = (plan.instance, &Itinerary::new(plan));
    let places = projected(instance.problem());
    let (axis, ticks) = timeline(itinerary);
    let colors = colors_around_depot(&Vec::from_iter(plan.driven()), &places);
    let builder = Builder { itinerary, places, colors, axis };
    let all = Vec::from_iter(0..itinerary.tours.len());
    let left_out = itinerary.left_out().map(|(node, remark)| Stop { remark, ..builder.stop(node) });
    let basis =
        instance.summary().into_iter().filter(|(topic, _)| ["Distances", "Travel times"].contains(topic));
    let page = Page {
        name: &instance.name,
        totals: itinerary.totals(),
        basis: basis.map(|(topic, text)| format!("{topic}: {text}. ")).collect(),
        warnings: instance.warnings.iter().map(|warning| warning.worded(front)).collect(),
        map: builder.map(&all, OVERVIEW),
        is_crowded: instance.customers() > MOST_NUMBERED,
        itinerary,
        ticks,
        routes: all.iter().map(|&index| builder.route(index)).collect(),
        left_out: left_out.collect(),
    };
    Ok(page.render()?)
}

/// The largest of 1, 2 and 5 times a power of ten that is within the bound.
fn round_step(bound: f64) -> f64 {
    let power = 10_f64.powf(bound.max(1e-300).log10().floor());
    [5.0, 2.0, 1.0].into_iter().map(|step| step * power).find(|&step| step <= bound).unwrap_or(power)
}

/// The ends of the timeline, and its marks with their place in percent.
fn timeline(itinerary: &Itinerary) -> ([f64; 2], Vec<(f64, String)>) {
    let ends = |tour: &Tour| {
        if itinerary.has_times { [tour.trip.departure, tour.trip.finish] } else { [0.0, tour.trip.distance] }
    };
    let first = itinerary.tours.iter().map(|tour| ends(tour)[0]).reduce(f64::min).unwrap_or(0.0);
    let last = itinerary.tours.iter().map(|tour| ends(tour)[1]).fold(first, f64::max);
    let length = if last > first { last - first } else { 1.0 };
    let step = match [5.0, 10.0, 15.0, 30.0, 60.0, 120.0, 240.0, 360.0, 720.0]
        .into_iter()
        .find(|minutes| minutes * 60.0 * 6.0 >= length)
    {
        Some(minutes) if itinerary.problem.has_clock => minutes * 60.0,
        _ if itinerary.problem.has_clock => 86_400.0 * round_step(length / 86_400.0 / 2.0).max(1.0),
        _ => round_step(length / 2.5),
    };
    let start = (first / step).floor() * step;
    let steps = ((last - start) / step).ceil().max(1.0);
    let label = |at: f64| {
        if itinerary.has_times { itinerary.time(at) } else { itinerary.distance(at).replace(".0 ", " ") }
    };
    let ticks =
        (0..=steps as usize).map(|tick| (100.0 * tick as f64 / steps, label(start + tick as f64 * step)));
    ([start, start + steps * step], ticks.collect())
}

/// A browser cannot measure a page before it prints, so this estimates the table's height from its text.
fn print_zoom(stops: &[Stop], height: f64) -> Option<f64> {
    let width = |text: &str| 6.6 * text.chars().count() as f64 + 10.0;
    let details =
        |stop: &Stop| stop.details.iter().map(|(heading, text)| width(heading) + width(text)).sum::<f64>();
    let roomy = |stop: &Stop| {
        let lines = 1
            + stop.details.len().min((details(stop) / 160.0).ceil() as usize)
            + (details(stop) / 500.0) as usize;
        9.0 + 17.0 * lines.max(2).max(stop.aboard.lines().count()) as f64
    };
    let widest = |of: fn(&Stop) -> &String| stops.iter().map(|stop| width(of(stop))).fold(0.0, f64::max);
    let columns: [fn(&Stop) -> &String; 7] = [
        |it| &it.time,
        |it| &it.remark,
        |it| &it.window,
        |it| &it.leg,
        |it| &it.delivery,
        |it| &it.pickup,
        |it| &it.aboard,
    ];
    let fixed = 30.0 + columns.into_iter().map(widest).sum::<f64>();
    let fits = |zoom: &f64| {
        let lines =
            |stop: &Stop| ((width(&stop.name) + details(stop)) / (PAPER[0] / zoom - fixed).max(80.0)).ceil();
        zoom * stops.iter().map(|stop| 3.0 + 16.5 * lines(stop)).sum::<f64>() <= height
    };
    let mut zooms = (0..).map(|step| 1.0 - 0.025 * f64::from(step)).take_while(|&zoom| zoom > SMALLEST_PRINT);
    (stops.iter().map(roomy).sum::<f64>() > height).then(|| zooms.find(fits).unwrap_or(SMALLEST_PRINT))
}

impl Builder<'_> {
    /// A line for each kind.
    fn loads(&self, loads: &Loads) -> String {
        self.itinerary.loads(loads).join(",\n")
    }

    fn span(&self, from: f64, to: f64) -> [f64; 2] {
        [from - self.axis[0], to - from].map(|length| 100.0 * length / (self.axis[1] - self.axis[0]))
    }

    fn stop(&self, node: usize) -> Stop {
        let (itinerary, rules) = (self.itinerary, self.itinerary.problem.stop(node));
        Stop {
            node,
            name: itinerary.label(node),
            details: itinerary
                .details(node)
                .map(|(heading, text)| (heading.to_owned(), text.into_owned()))
                .collect(),
            window: itinerary.window(node),
            delivery: self.loads(&rules.delivery),
            pickup: self.loads(&rules.pickup),
            ..Stop::default()
        }
    }

    fn route(&self, index: usize) -> Route {
        let (itinerary, tour) = (self.itinerary, &self.itinerary.tours[index]);
        let trip = &tour.trip;
        let aboard = |load| Some(self.loads(load)).filter(|it| !it.is_empty()).unwrap_or("empty".to_owned());
        let depot = |node, time, remark: &str| Stop {
            time: itinerary.time(time),
            remark: remark.to_owned(),
            ..self.stop(node)
        };
        let mut stops = Vec::from_iter(
            tour.start
                .map(|node| Stop { aboard: aboard(&trip.load), ..depot(node, trip.departure, "leave") }),
        );
        let mut driven = 0.0;
        for ((call, &leg), order) in trip.calls.iter().zip(&tour.trip.legs).zip(1..) {
            driven += leg;
            let [arrival, start, departure] =
                if itinerary.has_times { [call.arrival, call.start, call.departure] } else { [driven; 3] };
            let is_long =
                |from: f64, to: f64| itinerary.has_times && itinerary.time(from) != itinerary.time(to);
            let mut remarks = Vec::from_iter(
                is_long(arrival, start).then(|| format!("there at {}", itinerary.time(arrival))),
            );
            remarks.extend(is_long(start, departure).then(|| format!("leave {}", itinerary.time(departure))));
            stops.push(Stop {
                order,
                time: itinerary.time(start),
                remark: remarks.join(", "),
                leg: itinerary.distance(leg),
                aboard: aboard(&call.load),
                wait: self.span(arrival, start),
                stay: self.span(start, departure),
                ..self.stop(call.stop as usize)
            });
        }
        let last_leg = itinerary.distance(tour.trip.legs[trip.calls.len()]);
        stops.extend(tour.end.map(|node| Stop { leg: last_leg, ..depot(node, trip.finish, "arrive") }));
        // The map gives way before the print gets too small.
        let beside_map = print_zoom(&stops, PAPER[1] - SKETCH[1]);
        let has_room = beside_map != Some(SMALLEST_PRINT);
        let print_zoom = if has_room { beside_map } else { print_zoom(&stops, PAPER[1]) };
        Route {
            number: tour.number,
            title: tour.title.clone(),
            color: self.colors[index],
            facts: itinerary.facts(tour),
            span: if itinerary.has_times {
                self.span(trip.departure, trip.finish)
            } else {
                self.span(0.0, trip.distance)
            },
            sketch: self.map(&[index], SKETCH).filter(|_| has_room),
            print_zoom,
            stops,
        }
    }

    /// The overview also shows the depots and stops that no route has.
    fn map(&self, indices: &[usize], size: [f64; 2]) -> Option<Map> {
        let (itinerary, problem) = (self.itinerary, self.itinerary.problem);
        let tours = || indices.iter().map(|&index| (&itinerary.tours[index], self.colors[index]));
        let mut nodes = match size {
            _ if self.places.is_empty() => return None,
            OVERVIEW => Vec::from_iter(0..self.places.len()),
            _ => Vec::from_iter(tours().flat_map(|(tour, _)| itinerary.plan.with_depots(tour.number - 1))),
        };
        let frame = Frame::around(nodes.iter().map(|&node| self.places[node]), size, 30.0);
        let at = |node: usize| frame.place(self.places[node]);
        let path = |nodes: &mut dyn Iterator<Item = usize>| {
            String::from_iter(
                nodes
                    .map(at)
                    .zip(0..)
                    .map(|([x, y], index)| format!("{}{x:.2} {y:.2}", if index == 0 { 'M' } else { 'L' })),
            )
        };
        let pin = |node, route, order, color| Pin {
            node,
            route,
            order,
            color,
            at: at(node),
            name: excerpt(&itinerary.label(node), 28),
        };
        let (mut lines, mut pins) = (Vec::new(), Vec::new());
        for (tour, color) in tours() {
            let stops = Vec::from_iter(tour.trip.calls.iter().map(|call| call.stop as usize));
            let ends = [(tour.start, stops[0]), (tour.end, stops[stops.len() - 1])];
            let to_depots =
                ends.into_iter().filter_map(|(depot, stop)| Some(path(&mut [depot?, stop].into_iter())));
            // A route with one stop would draw the same dashes twice.
            let to_depots =
                to_depots.take(if stops.len() == 1 && tour.start == tour.end { 1 } else { 2 }).collect();
            lines.push(Line {
                route: tour.number,
                color,
                between_stops: path(&mut stops.iter().copied()),
                to_depots,
            });
            pins.extend(stops.iter().zip(1..).map(|(&node, order)| pin(node, tour.number, order, color)));
        }
        pins.extend(
            itinerary.left_out().filter(|_| size == OVERVIEW).map(|(node, _)| pin(node, 0, 0, "#fff")),
        );
        nodes.retain(|&node| node < problem.depots.len());
        nodes.dedup();
        // A matrix's unit says nothing about x and y.
        let on_the_plane = problem.metres_per_unit().filter(|_| matches!(problem.costs(), Costs::Formula(_)));
        let metres = if problem.places.on_globe { Some(super::map::METRES_PER_DEGREE) } else { on_the_plane };
        let resolution = metres.unwrap_or(1.0) / frame.zoom;
        let length = round_step(140.0 * resolution);
        let label = match metres {
            Some(_) if length >= 1000.0 => format!("{} km", length / 1000.0),
            Some(_) => format!("{} m", format_amount(length)),
            None => format_amount(length),
        };
        let depots = nodes.into_iter().map(|node| pin(node, 0, 0, "")).collect();
        Some(Map {
            size,
            bar: (length / resolution, label),
            resolution,
            is_in_metres: metres.is_some(),
            lines,
            pins,
            depots,
        })
    }
}
