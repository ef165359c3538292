//! Scales a day's real numbers to the core's integers. As for the paper's problem, it errs on the safe side:
//! routes that keep the scaled limits keep the real ones. Costs only guide the search, so they are rounded to
//! the nearest.

use std::sync::Arc;

use anyhow::{Result, ensure};
use gls_core::{Day, LOAD_KINDS, Metric, Stop, Vehicle, Window};

use super::fixed_point::{
    MOST_TABULATED_NODES, PREFERRED_ARC_COST, WholeCosts, arc_error, is_exact, longest_road, points,
};
use super::{Costs, DayRules, Description, Formula, Rounding, Scale, Travel, VehicleKind};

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
    pub vehicles: Vec<Vehicle>,
    pub is_partial: bool,
    /// Whether no load was rounded up.
    pub has_exact_loads: bool,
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
    /// The day, and the scale of its costs.
    pub fn new(
        description: &Description,
        rules: &DayRules,
        warnings: &mut Vec<String>,
    ) -> Result<(Self, Scale)> {
        let warnings_before = warnings.len();
        let mut scales = Scales::of(description, rules, warnings)?;
        let (distances, distance_margin) = distances(description, scales.distance);
        let travel = travel(rules, &scales);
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
            depots: rules.depots,
            stops: (0..rules.stops.len()).map(|node| scales.stop(rules, node)).collect(),
            vehicles: rules.fleet.iter().map(|kind| scales.vehicle(rules, kind)).collect(),
            is_partial: rules.is_partial,
            has_exact_loads: warnings.len() == warnings_before,
        };
        day.day()?;
        Ok((day, scales.cost))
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
    fn of(description: &Description, rules: &DayRules, warnings: &mut Vec<String>) -> Result<Self> {
        let (stops, fleet, nodes) = (&rules.stops, &rules.fleet, rules.stops.len() as f64);
        let longest =
            longest_road(description) + f64::from(u8::from(description.rounding == Rounding::Nearest));
        let slowest = match &rules.travel {
            Travel::AsDistance => longest,
            Travel::Speed(speed) => longest / speed,
            Travel::Matrix(times) => times.longest(),
        };
        let windows = || stops.iter().map(|stop| stop.window).chain(fleet.iter().map(|kind| kind.shift));
        let services = || stops.iter().map(|stop| stop.service_time);
        let horizon = largest(windows().map(|[open, _]| open))
            + services().sum::<f64>()
            + 2.0 * (nodes + 1.0) * slowest;
        let first_departure =
            |kind: &VehicleKind| kind.shift[0].max(kind.start.map_or(0.0, |depot| stops[depot].window[0]));
        let origin = fleet
            .iter()
            .map(first_departure)
            .chain(windows().map(|[_, close]| close))
            .fold(f64::INFINITY, f64::min)
            .floor();
        let moments =
            || windows().flatten().filter(|&time| time <= horizon).map(|time| (time - origin).max(0.0));
        let latest = largest(moments().chain(services())).max(slowest);

        let needed_for_distance = match &description.costs {
            _ if let Some(scale) = description.rounding.scale() => scale,
            Costs::Matrix(matrix) => matrix.scale(),
            Costs::Formula(_) => Scale::FINEST,
        };
        // With all stops in one place, the finest scale would leave no room for costs.
        let finest_for =
            |arc: f64| if arc > 0.0 { Scale::fitting(arc, PREFERRED_ARC_COST) } else { Scale::ONE };
        let preferred = finest_for(longest).max(description.rounding.scale().unwrap_or(Scale::ONE));
        let mut distance = needed_for_distance.min(preferred).min(Scale::fitting(longest, LARGEST));
        let needed_for_time = Scale::keeping(
            windows().flatten().filter(|&time| time <= horizon).chain(services()),
        )
        .max(match &rules.travel {
            Travel::AsDistance => distance,
            Travel::Speed(_) => finest_for(slowest).max(Scale::ONE),
            Travel::Matrix(times) => times.scale(),
        });
        let time = needed_for_time.min(Scale::fitting(latest, LARGEST));
        ensure!(
            time == needed_for_time || time.times(slowest) >= 1000.0 || slowest == 0.0,
            "the times would overflow: they reach {}, and the longest drive takes only {slowest:.3}. Count them from the start of \
             the day",
            latest + origin
        );
        if rules.travel == Travel::AsDistance && description.rounding == Rounding::None {
            distance = distance.min(time);
        }

        let amounts =
            |load: usize| stops.iter().flat_map(move |stop| [stop.delivery[load], stop.pickup[load]]);
        let total_loads = std::array::from_fn(|load| amounts(load).sum::<f64>());
        let loads = std::array::from_fn(|load| {
            let binding =
                fleet.iter().map(|kind| kind.capacity[load]).filter(|&capacity| capacity < total_loads[load]);
            let scale = Scale::keeping(amounts(load))
                .min(Scale::fitting(largest(binding.chain(amounts(load))), LARGEST));
            if !amounts(load).all(|amount| scale.keeps(amount)) {
                warnings.push(format!(
                    "the demands have so many digits that the search rounds them up to multiples of {}, and may miss a route that \
                     fits only just",
                    scale.to_real(1)
                ));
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
        let prizes = || stops.iter().filter_map(|stop| stop.prize);
        let share = |kind: &VehicleKind| {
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
        ensure!(
            largest(rates()) == 0.0 || cost.times(largest(rates())) >= 0.5,
            "the costs would overflow: the prizes and fixed costs are too large beside the costs of driving"
        );
        scales.cost = cost;
        Ok(scales)
    }

    /// What a whole unit of distance costs, one of travel time, and one of duration.
    fn rates(&self, kind: &VehicleKind) -> [f64; 3] {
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

    fn stop(&self, rules: &DayRules, node: usize) -> Stop {
        let (real, mut stop) = (&rules.stops[node], Stop::new());
        let whole = |loads: [f64; LOAD_KINDS]| {
            std::array::from_fn(|load| self.loads[load].snap(loads[load]).ceil() as u32)
        };
        (stop.delivery, stop.pickup, stop.skills) = (whole(real.delivery), whole(real.pickup), real.skills);
        stop.window = self.window(real.window);
        if node >= rules.depots {
            stop.service_time =
                (self.time.snap(real.service_time).ceil() as u32).saturating_add(self.time_margin);
        }
        stop.prize = real.prize.map(|prize| self.cost.times(prize).round() as u64);
        stop
    }

    fn vehicle(&self, rules: &DayRules, kind: &VehicleKind) -> Vehicle {
        let limit = |scale: Scale, limit: f64, margin: u64| {
            limit.is_finite().then(|| (scale.snap(limit) as u64).saturating_sub(margin))
        };
        let mut vehicle = Vehicle::new();
        (vehicle.count, vehicle.max_stops, vehicle.skills) = (kind.count, kind.max_stops, kind.skills);
        (vehicle.start, vehicle.end) =
            (kind.start.map(|depot| depot as u32), kind.end.map(|depot| depot as u32));
        vehicle.capacity = std::array::from_fn(|load| {
            (kind.capacity[load] < self.total_loads[load])
                .then(|| self.loads[load].snap(kind.capacity[load]) as u32)
        });
        vehicle.shift = self.window(kind.shift);
        vehicle.max_duration = limit(self.time, kind.max_duration, self.time_margin.into());
        vehicle.max_distance = limit(
            self.distance,
            kind.max_distance,
            u64::from(self.distance_margin) * rules.stops.len() as u64,
        );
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
fn distances(description: &Description, scale: Scale) -> (WholeCosts, u32) {
    let (nodes, exact) = (description.nodes(), is_exact(description, scale));
    match description.costs {
        Costs::Formula(formula) if exact => (points(description, formula, scale, true), 0),
        Costs::Formula(Formula::Euclidean) if description.rounding == Rounding::None => {
            match points(description, Formula::Euclidean, scale, false) {
                WholeCosts::Points(points, _) => (WholeCosts::Points(points, Metric::Ceiling), 0),
                matrix => (matrix, 0),
            }
        }
        Costs::Formula(formula) if nodes > MOST_TABULATED_NODES => {
            (points(description, formula, scale, false), arc_error(description, scale, false))
        }
        Costs::Matrix(ref matrix) if let Some(shared) = matrix.shared_at(scale) => {
            (WholeCosts::Matrix(shared), 0)
        }
        _ => {
            let entry = |cell: usize| rounded_up(scale, description.cost(cell / nodes, cell % nodes));
            (WholeCosts::Matrix(Vec::from_iter((0..nodes * nodes).map(entry)).into()), 0)
        }
    }
}

fn travel(rules: &DayRules, scales: &Scales) -> WholeTravel {
    let speed = match &rules.travel {
        Travel::Matrix(times) => {
            let scaled = || Vec::from_iter(times.iter().map(|time| rounded_up(scales.time, time))).into();
            return WholeTravel::Matrix(times.shared_at(scales.time).unwrap_or_else(scaled));
        }
        Travel::AsDistance if scales.time == scales.distance => return WholeTravel::AsDistance,
        Travel::AsDistance => 1.0,
        Travel::Speed(speed) => *speed,
    };
    let pace = scales.time.times(scales.distance.to_real(1) / speed);
    let precision = Scale::fitting(pace.max(1.0), LARGEST).max(Scale::ONE);
    WholeTravel::Speed { distance: precision.factor() as u32, time: precision.snap(pace).ceil() as u32 }
}
