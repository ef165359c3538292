//! Arbitrary problems and starts, which lean towards ties, extremes and tight limits.

use gls_core::{Error, LengthLimit, Metric, Point, Problem};

use crate::{Choices, Routes};

/// How the coordinates of one problem are drawn.
#[derive(Clone, Copy, Debug)]
pub struct Grid {
    metric: Metric,
    cells: u32,
    origin: f64,
    spacing: [f64; 2],
}

impl Grid {
    fn draw(choices: &mut Choices) -> Self {
        let metric = match choices.below(12) {
            6 => Metric::Ceiling,
            7 => Metric::Att,
            8 => Metric::Manhattan,
            9 => Metric::Maximum,
            10 => Metric::Geo,
            11 => {
                Metric::GreatCircle { radius: choices.among(&[6_371_008.8, 10.0, 1e9, 0.0, -1.0, f64::NAN]) }
            }
            _ => Metric::Euclidean,
        };
        let cells = choices.among(&[255, 3, 15, 65_535]);
        let width = choices.among(&[f64::from(cells), 1000.0, 2.5, 90.0, 3e5, 2e7, 3e9, 1e-300]);
        let spacing = [1.0, choices.among(&[1.0, 1.0, 1.0, 1e-3, 0.0])].map(|y| y * width / f64::from(cells));
        Self { metric, cells, origin: choices.among(&[0.0, 0.0, -0.5 * width, 5e6, -1e15, 1e300]), spacing }
    }

    pub fn point(&self, choices: &mut Choices) -> Point {
        let [x, y] = self.spacing.map(|spacing| self.origin + spacing * f64::from(choices.up_to(self.cells)));
        match self.metric {
            Metric::Geo | Metric::GreatCircle { .. } => Point::on_globe(x, y),
            _ => Point::new(x, y),
        }
    }
}

#[derive(Clone, Debug)]
pub enum Costs {
    Points(Vec<Point>, Grid),
    Matrix(Vec<u32>),
}

/// A problem that owns its data. Customers that are not `present` must be in no route.
#[derive(Clone, Debug)]
pub struct Model {
    pub costs: Costs,
    pub demands: Vec<u32>,
    pub present: Vec<bool>,
    pub capacity: u32,
    pub max_routes: Option<u32>,
    pub length_limit: Option<LengthLimit>,
}

impl Model {
    /// A problem and routes for it, which are mostly feasible. `None` if the core refuses the problem.
    pub fn draw(choices: &mut Choices) -> Option<(Self, Routes)> {
        // The large ones fill more than one word of bits and more than one batch of the vector filter.
        let most = if choices.one_in(40) { 140 } else { choices.among(&[6, 12, 12, 30]) };
        let nodes = 1 + choices.up_to(most) as usize;
        let capacity = choices.among(&[20, 100, 3, 0, 1 << 25, Problem::MAX_CAPACITY]);
        let largest = capacity / choices.among(&[3, 1, 8, 30]);
        let mut model = Self {
            costs: if choices.one_in(3) { matrix(choices, nodes) } else { points(choices, nodes) },
            demands: (0..nodes).map(|node| if node == 0 { 0 } else { choices.up_to(largest) }).collect(),
            present: (0..nodes).map(|node| node > 0).collect(),
            capacity,
            max_routes: None,
            length_limit: None,
        };
        model.problem().ok()?;
        let routes = model.routes(choices);
        model.limit_around(&routes, choices);
        Some((model, routes))
    }

    pub fn problem(&self) -> Result<Problem<'_>, Error> {
        let problem = match &self.costs {
            Costs::Points(points, grid) => {
                Problem::from_points(points, grid.metric, &self.demands, self.capacity)
            }
            Costs::Matrix(matrix) => Problem::from_matrix(matrix, &self.demands, self.capacity),
        };
        Ok(problem?.with_max_routes(self.max_routes).with_length_limit(self.length_limit))
    }

    pub fn customers(&self) -> impl Iterator<Item = u32> {
        (0..).zip(&self.present).filter_map(|(customer, &present)| present.then_some(customer))
    }

    /// The cancelled customers.
    pub fn absent(&self) -> impl Iterator<Item = u32> {
        (0..).zip(&self.present).skip(1).filter_map(|(customer, &present)| (!present).then_some(customer))
    }

    /// The customers in any order, cut into routes that fit their vehicles.
    pub fn routes(&self, choices: &mut Choices) -> Routes {
        let mut left: Vec<u32> = self.customers().collect();
        let stops = choices.among(&[200, 200, 5, 1]);
        let (mut routes, mut load) = (vec![Vec::new()], 0);
        while !left.is_empty() {
            let customer = left.swap_remove(choices.below(left.len()));
            let demand = self.demands[customer as usize];
            if load + demand > self.capacity || routes.last().unwrap().len() == stops {
                routes.push(Vec::new());
                load = 0;
            }
            routes.last_mut().unwrap().push(customer);
            load += demand;
        }
        routes
    }

    /// Perhaps sets limits that these routes just meet, or just miss.
    fn limit_around(&mut self, routes: &Routes, choices: &mut Choices) {
        if choices.one_in(3) {
            let slack = choices.among(&[0, 0, 0, 1, 2, -1, i32::MIN, i32::MAX]);
            self.max_routes = Some((routes.len() as u32).saturating_add_signed(slack));
        }
        if choices.one_in(3) {
            let service_time = choices.among(&[0, 1, 50, u32::MAX]);
            let problem = self.problem().unwrap();
            let length = |route: &Vec<u32>| length(&problem, route, service_time);
            let longest = routes.iter().map(length).max().unwrap();
            let limit = choices.among(&[longest, longest, longest + longest / 8, longest * 2 / 3, u64::MAX]);
            self.length_limit = Some(LengthLimit::new(limit, service_time));
        }
    }

    /// Sometimes drops, adds or replaces a stop, or joins two routes.
    pub fn perhaps_spoil(&self, routes: &mut Routes, choices: &mut Choices) {
        if !choices.one_in(12) {
            return;
        }
        let any_node = choices.up_to(self.demands.len() as u32);
        let (route, stray) = (choices.below(routes.len()), choices.among(&[any_node, u32::MAX]));
        match choices.below(3) {
            0 => drop(routes[route].pop()),
            1 => routes[route].push(stray),
            _ => {
                let joined = std::mem::take(&mut routes[route]);
                routes[0].extend(joined);
            }
        }
    }
}

fn points(choices: &mut Choices, nodes: usize) -> Costs {
    let grid = Grid::draw(choices);
    let mut points: Vec<Point> = (0..nodes).map(|_| grid.point(choices)).collect();
    if choices.one_in(16) {
        points[choices.below(nodes)] = Point::new(f64::from_bits(choices.within(0..=u64::MAX)), 0.0);
    }
    Costs::Points(points, grid)
}

fn matrix(choices: &mut Choices, nodes: usize) -> Costs {
    let (symmetric, spread) = (choices.one_in(2), choices.among(&[255, 2, 65_535, u32::MAX]));
    let floor = choices.among(&[0, 0, 1 << 24, 1 << 31, u32::MAX]).min(u32::MAX - spread);
    let closed_roads = choices.one_in(4);
    let mut matrix = vec![0; nodes * nodes];
    for (from, to) in (0..nodes).flat_map(|from| (0..from).map(move |to| (from, to))) {
        let mut cost =
            || if closed_roads && choices.one_in(8) { u32::MAX } else { floor + choices.up_to(spread) };
        let there = cost();
        (matrix[from * nodes + to], matrix[to * nodes + from]) =
            (there, if symmetric { there } else { cost() });
    }
    Costs::Matrix(matrix)
}

pub fn length(problem: &Problem, route: &[u32], service_time: u32) -> u64 {
    let stops = || [0].iter().chain(route).chain(&[0]);
    let driving: u64 =
        stops().zip(stops().skip(1)).map(|(&from, &to)| u64::from(problem.cost(from, to))).sum();
    driving + route.len() as u64 * u64::from(service_time)
}
