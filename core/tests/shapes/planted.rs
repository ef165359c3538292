//! Problems that are built around a feasible plan, and have few others.

use super::{Draw, Shape};

/// The cost of a road that is not there.
pub const NO_ROAD: u32 = 1_000_000_000;

fn scattered(draw: &mut Draw, demands: Vec<u32>, capacity: u32) -> Shape {
    let places: Vec<_> = demands.iter().map(|_| draw.within([0.0; 2], 500.0)).collect();
    Shape::new(&places, demands, capacity)
}

/// A fleet in which each vehicle carries `stops` orders of like size that add up to `load`.
pub fn full_fleet(seed: u64, vehicles: u32, stops: u32, load: u32, capacity: u32) -> Shape {
    let (draw, mut demands) = (&mut Draw::new(seed), vec![]);
    let (least, most) = (load / (stops + 1) + 1, load / (stops - 1) - 1);
    let (least, most) = if stops == 3 { (least, most) } else { (load / stops / 3, 5 * load / stops / 3) };
    while demands.len() < (vehicles * stops) as usize {
        let mut orders: Vec<_> = (1..stops).map(|_| draw.between(least, most)).collect();
        let last = load.saturating_sub(orders.iter().sum());
        if (least..=most).contains(&last) {
            orders.push(last);
            demands.extend(orders);
        }
    }
    draw.shuffle(&mut demands);
    demands.insert(0, 0);
    Shape { max_routes: Some(vehicles), ..scattered(draw, demands, capacity) }
}

/// A matrix with the roads of a random plan, and of the others this many in a hundred. The plan's fullest
/// vehicle is full.
pub fn few_roads(seed: u64, vehicles: u32, stops: u32, percent: u32, two_way: bool) -> Shape {
    let (draw, nodes) = (&mut Draw::new(seed), (vehicles * stops) as usize + 1);
    let demands: Vec<_> = (0..nodes).map(|node| if node == 0 { 0 } else { draw.between(1, 20) }).collect();
    let mut roads: Vec<_> = (0..nodes * nodes).map(|_| draw.between(1, 100) <= percent).collect();
    let road = |from: usize, to: usize| {
        if two_way { from.min(to) * nodes + from.max(to) } else { from * nodes + to }
    };
    let (mut order, mut capacity) = (Vec::from_iter(1..nodes), 0);
    draw.shuffle(&mut order);
    for route in order.chunks(stops as usize) {
        [&[0], route, &[0]].concat().windows(2).for_each(|arc| roads[road(arc[0], arc[1])] = true);
        capacity = capacity.max(route.iter().map(|&stop| demands[stop]).sum());
    }
    scattered(draw, demands, capacity)
        .with_matrix(|from, to, cost| if roads[road(from, to)] { cost } else { NO_ROAD })
}
