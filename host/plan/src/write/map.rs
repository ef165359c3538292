//! What the picture and the page share: places on a flat map, and the routes' colours.

use crate::problem::Problem;

pub const METRES_PER_DEGREE: f64 = 111_195.0;
/// From the colour-blind-safe schemes of Okabe and Ito and of Paul Tol, without those too pale for a line.
const COLORS: [&str; 9] =
    ["#0072b2", "#d55e00", "#009e73", "#882255", "#e69f00", "#332288", "#cc79a7", "#999933", "#56b4e9"];

/// Coordinates with north up and, on the globe, true proportions around the depot.
pub fn projected(problem: &Problem) -> Vec<[f64; 2]> {
    let Some([depot_latitude, depot_longitude]) = problem.position_on_globe(0) else {
        return problem.positions().map(|[x, y]| [x, -y]).collect();
    };
    let narrowing = depot_latitude.to_radians().cos().max(0.05);
    let places = (0..problem.nodes()).filter_map(|node| problem.position_on_globe(node));
    // Measured from the depot, so that the date line does not tear the map.
    let east = |longitude: f64| (longitude - depot_longitude + 180.0).rem_euclid(360.0) - 180.0;
    places.map(|[latitude, longitude]| [east(longitude) * narrowing, -latitude]).collect()
}

/// Deals the colours in the order of the routes' bearings, so that neighbours differ.
pub fn colors_around_depot(routes: &[(usize, &[u32])], places: &[[f64; 2]]) -> Vec<&'static str> {
    let bearing = |(_, route): &(usize, &[u32])| {
        let [x, y] = [0, 1].map(|axis| {
            route
                .iter()
                .filter(|_| !places.is_empty())
                .map(|&node| places[node as usize][axis] - places[0][axis])
                .sum::<f64>()
        });
        y.atan2(x)
    };
    let mut around: Vec<_> = routes.iter().map(bearing).enumerate().collect();
    around.sort_by(|a, b| a.1.total_cmp(&b.1));
    let mut colors = vec![""; routes.len()];
    for (&(route, _), color) in around.iter().zip(COLORS.into_iter().cycle()) {
        colors[route] = color;
    }
    colors
}

/// Fits places into the middle of a box.
pub struct Frame {
    pub zoom: f64,
    middle: [f64; 2],
    size: [f64; 2],
}

impl Frame {
    pub fn around(places: impl Iterator<Item = [f64; 2]> + Clone, size: [f64; 2], margin: f64) -> Self {
        let [low, high] = corners(places);
        let fits = [0, 1].map(|axis| (size[axis] - 2.0 * margin) / (high[axis] - low[axis]));
        let zoom = Some(fits[0].min(fits[1])).filter(|zoom| zoom.is_finite()).unwrap_or(size[1]);
        Self { zoom, middle: [0, 1].map(|axis| low[axis].midpoint(high[axis])), size }
    }

    pub fn place(&self, place: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|axis| self.size[axis] / 2.0 + (place[axis] - self.middle[axis]) * self.zoom)
    }
}

/// The lowest and the highest corner of the box around some places.
pub fn corners(places: impl Iterator<Item = [f64; 2]> + Clone) -> [[f64; 2]; 2] {
    [f64::min, f64::max]
        .map(|pick| [0, 1].map(|axis| places.clone().map(|place| place[axis]).reduce(pick).unwrap_or(0.0)))
}
