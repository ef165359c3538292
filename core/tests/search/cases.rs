//! Small random problems, each a function of its seed.

use gls_core::{LengthLimit, Metric, Point, Problem};
use rand_core::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

pub type Routes = Vec<Vec<u32>>;

pub struct Dice(Xoshiro256PlusPlus);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    pub fn up_to(&mut self, most: u32) -> u32 {
        (self.0.next_u64() % (u64::from(most) + 1)) as u32
    }

    pub fn one_in(&mut self, chances: u32) -> bool {
        self.up_to(chances - 1) == 0
    }

    pub fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.up_to(options.len() as u32 - 1) as usize]
    }
}

#[derive(Clone, Debug)]
pub enum Costs {
    Points(Vec<Point>, Metric),
    Matrix(Vec<u32>),
}

#[derive(Clone, Debug)]
pub struct Case {
    pub costs: Costs,
    pub demands: Vec<u32>,
    pub capacity: u32,
    pub max_routes: Option<u32>,
    pub length_limit: Option<LengthLimit>,
    /// Feasible, and close to both limits.
    pub start: Routes,
}

fn costs(dice: &mut Dice, nodes: usize) -> Costs {
    if dice.one_in(2) {
        let most = dice.pick(&[3, 100, 100, 1 << 27, 1 << 29, u32::MAX]);
        let (symmetric, closed_roads) = (dice.one_in(2), dice.one_in(4));
        let mut matrix = vec![0; nodes * nodes];
        for (i, j) in (0..nodes).flat_map(|i| (0..i).map(move |j| (i, j))) {
            let mut cost = || if closed_roads && dice.one_in(6) { u32::MAX } else { dice.up_to(most) };
            matrix[i * nodes + j] = cost();
            matrix[j * nodes + i] = if symmetric { matrix[i * nodes + j] } else { cost() };
        }
        return Costs::Matrix(matrix);
    }
    if dice.one_in(8) {
        let mut degrees = |most: u32| f64::from(dice.up_to(2 * most)) - f64::from(most);
        let points = (0..nodes).map(|_| Point::on_globe(degrees(90), degrees(180))).collect();
        return Costs::Points(points, dice.pick(&[Metric::Geo, Metric::GreatCircle { radius: 6_371_008.8 }]));
    }
    // Few distinct places make for ties, and a wide unit far from the origin tests the filter's rounding.
    let (places, origin) = (dice.pick(&[3, 12, 1000]), dice.pick(&[0.0, -1e12]));
    let unit = dice.pick(&[1.0, 1.0, 0.37, 9e7 / f64::from(places), 2e9 / f64::from(places)]);
    let mut coordinate = || origin + unit * f64::from(dice.up_to(places)) + f64::from(dice.up_to(1));
    let points = (0..nodes).map(|_| Point::new(coordinate(), coordinate())).collect();
    let rare = [Metric::Ceiling, Metric::Ceiling, Metric::Att, Metric::Manhattan, Metric::Maximum];
    Costs::Points(points, if dice.one_in(3) { dice.pick(&rare) } else { Metric::Euclidean })
}

impl Case {
    pub fn new(dice: &mut Dice, customers: usize) -> Self {
        let capacity = dice.pick(&[0, 10, 30, 30, 100, 1000, Problem::MAX_CAPACITY]);
        let most = capacity / dice.pick(&[1, 2, 4, 4, 10, 40]);
        let demands = (0..=customers).map(|node| if node == 0 { 0 } else { dice.up_to(most) }).collect();
        let costs = costs(dice, customers + 1);
        let mut case = Self { costs, demands, capacity, max_routes: None, length_limit: None, start: vec![] };
        let mut unrouted: Vec<u32> = (1..=customers as u32).collect();
        let eagerness = dice.pick(&[1, 4, 30, 30]);
        while !unrouted.is_empty() {
            let customer = unrouted.swap_remove(dice.up_to(unrouted.len() as u32 - 1) as usize);
            let room = case.start.last().map(|route| u64::from(capacity) - case.load(route));
            match case.start.last_mut() {
                Some(route)
                    if room >= Some(case.demands[customer as usize].into()) && !dice.one_in(eagerness) =>
                {
                    route.push(customer);
                }
                _ => case.start.push(vec![customer]),
            }
        }
        if dice.one_in(3) {
            case.max_routes = Some(case.start.len() as u32 + dice.up_to(1));
        }
        if dice.one_in(3) {
            let service_time = dice.pick(&[0, 1, 50, u32::MAX]);
            let problem = case.problem();
            let length =
                |route: &Vec<u32>| route_cost(&problem, route) + u64::from(service_time) * route.len() as u64;
            let limit = case.start.iter().map(length).max().unwrap_or(0);
            case.length_limit = Some(LengthLimit::new(limit, service_time));
        }
        case
    }

    fn load(&self, route: &[u32]) -> u64 {
        route.iter().map(|&customer| u64::from(self.demands[customer as usize])).sum()
    }

    pub fn problem(&self) -> Problem<'_> {
        let problem = match &self.costs {
            Costs::Points(points, metric) => {
                Problem::from_points(points, *metric, &self.demands, self.capacity)
            }
            Costs::Matrix(matrix) => Problem::from_matrix(matrix, &self.demands, self.capacity),
        };
        problem.unwrap().with_max_routes(self.max_routes).with_length_limit(self.length_limit)
    }
}

pub fn route_cost(problem: &Problem<'_>, route: &[u32]) -> u64 {
    let stops = || route.iter().copied();
    [0].into_iter()
        .chain(stops())
        .zip(stops().chain([0]))
        .map(|(from, to)| u64::from(problem.cost(from, to)))
        .sum()
}

/// The route's cost from scratch, or `None` if it breaks a limit.
pub fn feasible_route_cost(problem: &Problem<'_>, route: &[u32]) -> Option<u64> {
    let load: u64 = route.iter().map(|&customer| u64::from(problem.demands()[customer as usize])).sum();
    let cost = route_cost(problem, route);
    let short_enough =
        |limit: LengthLimit| cost + u64::from(limit.service_time) * route.len() as u64 <= limit.limit;
    (load <= problem.capacity().into() && problem.length_limit().is_none_or(short_enough)).then_some(cost)
}

/// The cost from scratch, or `None` if a limit is broken.
pub fn feasible_cost(problem: &Problem<'_>, routes: &Routes) -> Option<u64> {
    let in_use = routes.iter().filter(|route| !route.is_empty()).count() as u32;
    problem.max_routes().is_none_or(|limit| in_use <= limit).then_some(())?;
    routes.iter().map(|route| feasible_route_cost(problem, route)).sum()
}

pub fn visited(routes: &Routes) -> Vec<u32> {
    let mut customers = routes.concat();
    customers.sort_unstable();
    customers
}
