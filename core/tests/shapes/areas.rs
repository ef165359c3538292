//! Delivery areas: stops in tight groups, in metres.

use gls_core::LengthLimit;

use super::{Draw, Place, Shape};

const DEPOT: Place = [0.0, 0.0];

pub const NAMES: [&str; 16] = [
    "villages",
    "one-van",
    "addresses",
    "groups-in-groups",
    "far-depot",
    "valley",
    "long-street",
    "town-and-farms",
    "small-groups",
    "vans-per-village",
    "short-shifts",
    "county",
    "one-way-matrix",
    "road-tree-matrix",
    "large-towns",
    "crowded-addresses",
];

/// One of [`NAMES`]. Each seed gives another area of that kind.
pub fn area(name: &str, seed: u64) -> Shape {
    let draw = &mut Draw::new(seed << 8 | NAMES.iter().position(|&known| known == name).unwrap() as u64);
    let mut villages = |count, size, spread| {
        let centres = scatter(draw, DEPOT, 20_000.0, count);
        groups(draw, &centres, size, spread)
    };
    let (stops, vans) = match name {
        "villages" | "short-shifts" | "one-way-matrix" => (villages(12, 45, 250.0), 3.7),
        "one-van" => (villages(14, 50, 300.0), 0.9),
        "addresses" => (villages(18, 35, 0.0), 4.8),
        "small-groups" => (villages(45, 12, 60.0), 5.6),
        "vans-per-village" => (villages(8, 60, 200.0), 12.7),
        "large-towns" => (villages(7, 160, 200.0), 2.8),
        "crowded-addresses" => (villages(9, 110, 0.0), 6.8),
        "county" => (villages(36, 50, 150.0), 9.5),
        "road-tree-matrix" => return road_tree(draw),
        "groups-in-groups" => {
            let towns = scatter(draw, DEPOT, 30_000.0, 4);
            let districts = groups(draw, &towns, 4, 1500.0);
            (groups(draw, &districts, 40, 80.0), 4.6)
        }
        "far-depot" => {
            let centres = scatter(draw, [60_000.0, 0.0], 10_000.0, 10);
            (groups(draw, &centres, 50, 200.0), 5.9)
        }
        "valley" => {
            let bend = |step| draw.within([3500.0 * f64::from(step), 0.0], 1200.0);
            let centres: Vec<_> = (1..=12).map(bend).collect();
            (groups(draw, &centres, 45, 120.0), 4.4)
        }
        "long-street" => {
            let house = |number| draw.within([60.0 * f64::from(number), 0.0], 30.0);
            ((-150..350).map(house).collect(), 4.5)
        }
        _ => {
            let mut stops = scatter(draw, DEPOT, 15_000.0, 40);
            for size in [200, 90, 60, 40, 40, 25, 15, 8] {
                let centre = draw.within(DEPOT, 15_000.0);
                stops.extend(groups(draw, &[centre], size, 25.0 * (size as f64).sqrt()));
            }
            (stops, 4.7)
        }
    };
    let shape = with_orders(draw, stops, vans);
    match name {
        "short-shifts" => Shape { length_limit: Some(LengthLimit::new(90_000, 250)), ..shape },
        "one-way-matrix" => shape.with_matrix(|_, _, cost| cost + draw.between(0, cost.min(3000) / 3)),
        _ => shape,
    }
}

fn scatter(draw: &mut Draw, centre: Place, reach: f64, count: usize) -> Vec<Place> {
    (0..count).map(|_| draw.within(centre, reach)).collect()
}

fn groups(draw: &mut Draw, centres: &[Place], size: usize, spread: f64) -> Vec<Place> {
    (0..centres.len() * size).map(|stop| draw.around(centres[stop / size], spread)).collect()
}

/// The stops in no order, with demands that fill this many vans.
fn with_orders(draw: &mut Draw, mut stops: Vec<Place>, vans: f64) -> Shape {
    draw.shuffle(&mut stops);
    stops.insert(0, DEPOT);
    let demands: Vec<_> =
        (0..stops.len()).map(|node| if node == 0 { 0 } else { draw.between(1, 5) }).collect();
    let capacity = (f64::from(demands.iter().sum::<u32>()) / vans) as u32;
    Shape::new(&stops, demands, capacity)
}

/// Villages that only a tree of roads joins, so that the way to one leads through others.
fn road_tree(draw: &mut Draw) -> Shape {
    let centres = [vec![DEPOT], scatter(draw, DEPOT, 20_000.0, 12)].concat();
    let distance =
        |a: Place, b: Place| ((a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1])).sqrt();
    let nearest = |place, among: usize| {
        (0..among)
            .min_by(|&a, &b| distance(place, centres[a]).total_cmp(&distance(place, centres[b])))
            .unwrap()
    };
    let places = [vec![DEPOT], groups(draw, &centres[1..], 45, 200.0)].concat();
    let village = |node: usize| node.div_ceil(45);
    with_orders(draw, places[1..].to_vec(), 4.6).with_matrix(|from, to, _| {
        let (mut here, mut there) = (village(from), village(to));
        if here == there {
            return distance(places[from], places[to]) as u32;
        }
        let mut length = distance(places[from], centres[here]) + distance(places[to], centres[there]);
        while here != there {
            let (later, earlier) = (here.max(there), here.min(there));
            (here, there) = (nearest(centres[later], later), earlier);
            length += distance(centres[later], centres[here]);
        }
        length as u32
    })
}
