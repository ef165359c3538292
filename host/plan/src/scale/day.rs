//! Scales a day. Its costs only guide the search, so they are rounded to the nearest.

use std::sync::Arc;

use gls_core::{Day, LOAD_KINDS, Metric, Stop, Window};

use super::distances::{
    MOST_TABULATED_NODES, PREFERRED_ARC_COST, arc_error, is_exact, points, shared, table,
};
use super::{Scale, WholeCosts, longest_road};
use crate::memory;
use crate::messages::{ProblemError, Result, Warning, ensure};
use crate::problem::{Costs, Formula, Problem, Rounding, Travel, Vehicle};

/// Leaves room for rounding up, and for the number that means "never" or "no road".
const LARGEST: f64 = (u32::MAX - 4) as f64;
/// The search is at its best if no stop adds more than this to a route's cost.
const PREFERRED_SHARE: f64 = (1_u64 << 37) as f64;
const LARGEST_PLAN: f64 = (1_u64 << 57) as f64;

#[derive(Clone, Debug)]
pub enum WholeTravel {
    AsDistance,
    Speed { distance: u32, time: u32 },
    Matrix(Arc<Vec<u32>>),
}

/// A day that owns its data.
#[derive(Clone, Debug)]
pub struct WholeDay {
    pub distances: WholeCosts,
    pub travel: WholeTravel,
    pub depots: usize,
    pub stops: Vec<Stop>,
    pub vehicles: Vec<gls_core::Vehicle>,
    pub is_partial: bool,
    /// Whether no load was rounded up.
    pub has_exact_loads: bool,
    pub cost_scale: Scale,
}

/// From real distances, times, loads and costs to whole ones.
struct Scales {
    distance: Scale,
    time: Scale,
    /// Whole times count from here.
    origin: f64,
    /// No route can end later, so a window that closes after this never binds.
    horizon: f64,
    /// By how much an arc's whole distance may fall short of the real one, and its time.
    distance_margin: u32,
    time_margin: u32,
    loads: [Scale; LOAD_KINDS],
    total_loads: [f64; LOAD_KINDS],
    cost: Scale,
}

impl WholeDay {
    pub fn new(problem: &Problem, warnings: &mut Vec<Warning>) -> Result<Self> {
        memory::ensure_free(150 * problem.nodes(), "preparing the problem")?;
        let warnings_before = warnings.len();
        let mut scales = Scales::of(problem, warnings)?;
        let (distances, distance_margin) = distances(problem, scales.distance)?;
        let travel = travel(problem, &scales)?;
        scales.distance_margin = distance_margin;
        scales.time_margin = match travel {
            WholeTravel::AsDistance => distance_margin,
            WholeTravel::Speed { distance, time } => {
                (u64::from(distance_margin) * u64::from(time)).div_ceil(distance.into()) as u32
            }
            WholeTravel::Matrix(_) => 0,
        };
        let day = Self {
            distances,
            travel,
            depots: problem.depots.len(),
            stops: (0..problem.nodes()).map(|node| scales.stop(problem, node)).collect(),
            vehicles: problem.vehicles.iter().map(|kind| scales.vehicle(problem, kind)).collect(),
            is_partial: problem.objective.is_partial,
            has_exact_loads: warnings.len() == warnings_before,
            cost_scale: scales.cost,
        };
        day.day()?;
        Ok(day)
    }

    /// The day for the search. Building it reads all the data, so keep it.
    pub fn day(&self) -> Result<Day<'_>, gls_core::Error> {
        let Self { depots, stops, vehicles, .. } = self;
        let day = match &self.distances {
            WholeCosts::Points(points, metric) => Day::from_points(points, *metric, *depots, stops, vehicles),
            WholeCosts::Matrix(matrix) => Day::from_matrix(matrix, *depots, stops, vehicles),
        }?;
        match &self.travel {
            WholeTravel::AsDistance => Ok(day),
            &WholeTravel::Speed { distance, time } => day.with_speed(distance, time),
            WholeTravel::Matrix(times) => day.with_travel_times(times),
        }
        .map(|day| day.with_partial(self.is_partial))
    }
}

fn largest(values: impl Iterator<Item = f64>) -> f64 {
    values.filter(|value| value.is_finite()).fold(0.0, f64::max)
}

impl Scales {
    fn of(problem: &Problem, warnings: &mut Vec<Warning>) -> Result<Self> {
        let (fleet, nodes) = (&problem.vehicles, problem.nodes() as f64);
        let longest = longest_road(problem) + f64::from(u8::from(problem.rounding == Rounding::Nearest));
        let slowest = match problem.travel() {
            Travel::AsDistance => longest,
            Travel::Speed(speed) => longest / speed,
            Travel::Matrix(times) => times.longest(),
        };
        let windows =
            || problem.stops().map(|stop| stop.task.window).chain(fleet.iter().map(|kind| kind.shift));
        let services = || problem.stops().map(|stop| stop.task.service_time);
        let horizon = largest(windows().map(|[open, _]| open))
            + services().sum::<f64>()
            + 2.0 * (nodes + 1.0) * slowest;
        let first_departure = |kind: &Vehicle| {
            kind.shift[0].max(kind.start.map_or(0.0, |depot| problem.depots[depot].window[0]))
        };
        let origin = fleet
            .iter()
            .map(first_departure)
            .chain(windows().map(|[_, close]| close))
            .fold(f64::INFINITY, f64::min)
            .floor();
        let moments =
            || windows().flatten().filter(|&time| time <= horizon).map(|time| (time - origin).max(0.0));
        let latest = largest(moments().chain(services())).max(slowest);

        let needed_for_distance = match problem.costs() {
            _ if let Some(scale) = Scale::of_rounding(problem.rounding) => scale,
            Costs::Matrix(matrix) => Scale::of_matrix(matrix),
            Costs::Formula(_) => Scale::FINEST,
        };
        // With all stops in one place, the finest scale would leave no room for costs.
        let finest_for =
            |arc: f64| if arc > 0.0 { Scale::fitting(arc, PREFERRED_ARC_COST) } else { Scale::ONE };
        let preferred = finest_for(longest).max(Scale::of_rounding(problem.rounding).unwrap_or(Scale::ONE));
        let mut distance = needed_for_distance.min(preferred).min(Scale::fitting(longest, LARGEST));
        let needed_for_time = Scale::keeping(
            windows().flatten().filter(|&time| time <= horizon).chain(services()),
        )
        .max(match problem.travel() {
            Travel::AsDistance => distance,
            Travel::Speed(_) => finest_for(slowest).max(Scale::ONE),
            Travel::Matrix(times) => Scale::of_matrix(times),
        });
        let time = needed_for_time.min(Scale::fitting(latest, LARGEST));
        ensure!(
            time == needed_for_time || time.times(slowest) >= 1000.0 || slowest == 0.0,
            ProblemError::TimesOverflow { latest: latest + origin, slowest }
        );
        if *problem.travel() == Travel::AsDistance && problem.rounding == Rounding::None {
            distance = distance.min(time);
        }

        let amounts =
            |load: usize| problem.stops().flat_map(move |stop| [stop.delivery[load], stop.pickup[load]]);
        let total_loads = std::array::from_fn(|load| amounts(load).sum::<f64>());
        let loads = std::array::from_fn(|load| {
            let binding =
                fleet.iter().map(|kind| kind.capacity[load]).filter(|&capacity| capacity < total_loads[load]);
            let scale = Scale::keeping(amounts(load))
                .min(Scale::fitting(largest(binding.chain(amounts(load))), LARGEST));
            if !amounts(load).all(|amount| scale.keeps(amount)) {
                warnings.push(Warning::CoarseLoads { step: scale.to_real(1) });
            }
            scale
        });

        let mut scales = Self {
            distance,
            time,
            origin,
            horizon,
            distance_margin: 0,
            time_margin: 0,
            loads,
            total_loads,
            cost: Scale::ONE,
        };
        let rates = || fleet.iter().flat_map(|kind| scales.rates(kind));
        let prizes = || problem.stops().filter_map(|stop| stop.prize);
        let share = |kind: &Vehicle| {
            let rate_of_time = kind.cost_per_travel_time + kind.cost_per_duration;
            kind.fixed_cost
                + 2.0 * (kind.cost_per_distance * longest + rate_of_time * slowest)
                + 3.0 * kind.cost_per_duration * latest
        };
        let share = largest(fleet.iter().map(share));
        let exact = Scale::keeping(rates().chain(prizes()).chain(fleet.iter().map(|kind| kind.fixed_cost)));
        let sharp = Scale::fitting(share, PREFERRED_SHARE).max(Scale::fitting(largest(rates()), 1000.0));
        let room = Scale::fitting((share + largest(prizes())) * nodes, LARGEST_PLAN)
            .min(Scale::fitting(largest(rates()), LARGEST));
        let cost = exact.min(sharp).min(room);
        ensure!(largest(rates()) == 0.0 || cost.times(largest(rates())) >= 0.5, ProblemError::CostsOverflow);
        scales.cost = cost;
        Ok(scales)
    }

    /// What a whole unit of distance costs, one of travel time, and one of duration.
    fn rates(&self, kind: &Vehicle) -> [f64; 3] {
        let (distance, time) = (self.distance.to_real(1), self.time.to_real(1));
        [kind.cost_per_distance * distance, kind.cost_per_travel_time * time, kind.cost_per_duration * time]
    }

    fn window(&self, [open, close]: [f64; 2]) -> Window {
        let whole = |time: f64| self.time.snap(time) - self.time.snap(self.origin);
        let open = whole(open).ceil().max(0.0) as u32;
        let close = if close > self.horizon {
            u32::MAX
        } else {
            (whole(close).floor() as u32).saturating_sub(self.time_margin)
        };
        // A window that is narrower than a unit has no safe side. `check` has the last word.
        Window::new(open.min(close), close)
    }

    fn stop(&self, problem: &Problem, node: usize) -> Stop {
        let (real, mut stop) = (problem.stop(node), Stop::new());
        let whole = |loads: [f64; LOAD_KINDS]| {
            std::array::from_fn(|load| self.loads[load].snap(loads[load]).ceil() as u32)
        };
        (stop.delivery, stop.pickup, stop.skills) = (whole(real.delivery), whole(real.pickup), real.skills);
        stop.window = self.window(real.task.window);
        if node >= problem.depots.len() {
            stop.service_time =
                (self.time.snap(real.task.service_time).ceil() as u32).saturating_add(self.time_margin);
        }
        stop.prize = real.prize.map(|prize| self.cost.times(prize).round() as u64);
        stop
    }

    fn vehicle(&self, problem: &Problem, kind: &Vehicle) -> gls_core::Vehicle {
        let limit = |scale: Scale, limit: f64, margin: u64| {
            limit.is_finite().then(|| (scale.snap(limit) as u64).saturating_sub(margin))
        };
        let mut vehicle = gls_core::Vehicle::new();
        (vehicle.count, vehicle.max_stops, vehicle.skills) = (kind.count, kind.max_stops, kind.skills);
        (vehicle.start, vehicle.end) =
            (kind.start.map(|depot| depot as u32), kind.end.map(|depot| depot as u32));
        vehicle.capacity = std::array::from_fn(|load| {
            (kind.capacity[load] < self.total_loads[load])
                .then(|| self.loads[load].snap(kind.capacity[load]) as u32)
        });
        vehicle.shift = self.window(kind.shift);
        vehicle.max_duration = limit(self.time, kind.max_duration, self.time_margin.into());
        vehicle.max_distance =
            limit(self.distance, kind.max_distance, u64::from(self.distance_margin) * problem.nodes() as u64);
        vehicle.fixed_cost = self.cost.times(kind.fixed_cost).round() as u64;
        [vehicle.cost_per_distance, vehicle.cost_per_travel_time, vehicle.cost_per_duration] =
            self.rates(kind).map(|rate| self.cost.times(rate).round() as u32);
        vehicle
    }
}

fn rounded_up(scale: Scale, value: f64) -> u32 {
    if value.is_finite() { scale.snap(value).ceil() as u32 } else { Day::NO_ROAD }
}

/// The distances, and by how much one of them may fall short.
fn distances(problem: &Problem, scale: Scale) -> Result<(WholeCosts, u32)> {
    let (nodes, exact) = (problem.nodes(), is_exact(problem, scale));
    Ok(match *problem.costs() {
        Costs::Formula(formula) if exact => (points(problem, formula, scale, true), 0),
        Costs::Formula(Formula::Euclidean) if problem.rounding == Rounding::None => {
            match points(problem, Formula::Euclidean, scale, false) {
                WholeCosts::Points(points, _) => (WholeCosts::Points(points, Metric::Ceiling), 0),
                matrix => (matrix, 0),
            }
        }
        Costs::Formula(formula) if nodes > MOST_TABULATED_NODES => {
            (points(problem, formula, scale, false), arc_error(problem, scale, false))
        }
        Costs::Matrix(ref matrix) if let Some(shared) = shared(problem, matrix, scale) => {
            (WholeCosts::Matrix(shared), 0)
        }
        _ => {
            let entry = |from, to| rounded_up(scale, problem.road(problem.rounding, from, to));
            (WholeCosts::Matrix(table(problem, false, entry)?), 0)
        }
    })
}

fn travel(problem: &Problem, scales: &Scales) -> Result<WholeTravel> {
    let speed = match problem.travel() {
        Travel::Matrix(times) => {
            let entry = |from, to| rounded_up(scales.time, times.get(from * problem.places.count + to));
            return shared(problem, times, scales.time)
                .map_or_else(|| table(problem, false, entry), Ok)
                .map(WholeTravel::Matrix);
        }
        Travel::AsDistance if scales.time == scales.distance => return Ok(WholeTravel::AsDistance),
        Travel::AsDistance => 1.0,
        Travel::Speed(speed) => *speed,
    };
    let pace = scales.time.times(scales.distance.to_real(1) / speed);
    let precision = Scale::fitting(pace.max(1.0), LARGEST).max(Scale::ONE);
    Ok(WholeTravel::Speed { distance: precision.factor() as u32, time: precision.snap(pace).ceil() as u32 })
}
