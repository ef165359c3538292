//! Random days that mix all features, and a judge that shares nothing with the search. The fuzz target uses them too.

use gls_core::{Day, DaySolver, Metric, Point, Stop, Vehicle, Window};

/// Draws a number from 0 to its argument.
pub type Dice<'d> = &'d mut dyn FnMut(u32) -> u32;
/// Each route with its kind of vehicle.
pub type Routes = Vec<(u32, Vec<u32>)>;

/// Later than any window opens.
const LATE: u64 = 1 << 20;

#[derive(Clone, Debug)]
pub struct Case {
    pub places: Vec<[u32; 2]>,
    pub points: Vec<Point>,
    /// Empty where the costs come from the points.
    pub distances: Vec<u32>,
    pub times: Vec<u32>,
    pub speed: Option<[u32; 2]>,
    pub depots: usize,
    pub stops: Vec<Stop>,
    pub vehicles: Vec<Vehicle>,
    pub is_partial: bool,
    /// Cancelled stops.
    pub absent: Vec<u32>,
    /// One bit for each feature that this day may have.
    pub features: u32,
}

/// What the judge finds of a feasible route.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Trip {
    pub cost: u64,
    pub departure: u64,
    pub duration: u64,
}

fn window(dice: Dice, least_width: u32) -> Window {
    let open = dice(300);
    Window::new(open, open + least_width + dice(300))
}

impl Case {
    /// Whether the day has this feature, and this stop or vehicle uses it.
    fn uses(&self, feature: u32, dice: Dice) -> bool {
        self.features >> feature & 1 == 1 && dice(2) > 0
    }

    pub fn draw(dice: Dice, stops: usize) -> Self {
        let (depots, features) = (1 + dice(2) as usize * dice(1) as usize, dice(0xffff));
        let (nodes, side) = (depots + stops, [100, 100, 3][dice(2) as usize]);
        let places: Vec<_> = (0..nodes).map(|_| [dice(side), dice(side)]).collect();
        let matrix = |dice: Dice| {
            let lacks_roads = dice(2) == 0;
            let entry = |cell| {
                if cell % (nodes + 1) == 0 {
                    0
                } else if lacks_roads && dice(7) == 0 {
                    Day::NO_ROAD
                } else {
                    dice(100)
                }
            };
            (0..nodes * nodes).map(entry).collect()
        };
        let mut case = Self {
            points: places.iter().map(|&[x, y]| Point::new(x.into(), y.into())).collect(),
            places,
            distances: if dice(2) == 0 { matrix(dice) } else { vec![] },
            times: if dice(3) == 0 { matrix(dice) } else { vec![] },
            speed: (dice(2) == 0).then(|| [1 + dice(4), 1 + dice(3)]),
            depots,
            stops: vec![Stop::new(); depots],
            vehicles: vec![],
            is_partial: dice(3) == 0,
            absent: vec![],
            features,
        };
        for depot in 0..depots {
            case.stops[depot].window =
                if case.uses(0, dice) { Window::new(dice(100), 600 + dice(400)) } else { Window::ALWAYS };
        }
        (0..stops).for_each(|_| case.stops.push(case.stop(dice)));
        (0..=dice(2)).for_each(|_| case.vehicles.push(case.vehicle(dice, stops as u32)));
        case
    }

    pub fn stop(&self, dice: Dice) -> Stop {
        let mut stop = Stop::new();
        for load in 0..if self.features >> 1 & 1 == 1 { 4 } else { 1 } {
            (stop.delivery[load], stop.pickup[load]) =
                (dice(10), if self.uses(2, dice) { dice(10) } else { 0 });
        }
        stop.service_time = if self.uses(3, dice) { dice(30) } else { 0 };
        stop.window = if self.uses(4, dice) { window(dice, 20) } else { Window::ALWAYS };
        stop.skills = if self.uses(5, dice) { 1 << dice(1) } else { 0 };
        stop.prize = self.uses(6, dice).then(|| [dice(150), dice(150), 1_000_000][dice(2) as usize].into());
        stop
    }

    fn vehicle(&self, dice: Dice, stops: u32) -> Vehicle {
        let mut vehicle = Vehicle::new();
        vehicle.count = self.uses(7, dice).then(|| dice(2 + stops / 3));
        vehicle.capacity = [(); 4].map(|()| (dice(3) > 0).then(|| 9 + dice(25)));
        [vehicle.start, vehicle.end] =
            [(); 2].map(|()| (!self.uses(8, dice) || dice(1) == 0).then(|| dice(self.depots as u32 - 1)));
        vehicle.shift = if self.uses(9, dice) { window(dice, 300) } else { Window::ALWAYS };
        vehicle.max_duration = self.uses(10, dice).then(|| (200 + dice(300)).into());
        vehicle.max_distance = self.uses(11, dice).then(|| (150 + dice(200)).into());
        vehicle.max_stops = self.uses(12, dice).then(|| 1 + dice(4));
        vehicle.skills = (dice(3) | dice(3)).into();
        vehicle.fixed_cost = if self.uses(13, dice) { dice(100).into() } else { 0 };
        vehicle.cost_per_distance = if self.uses(14, dice) { dice(3) } else { 1 };
        [vehicle.cost_per_travel_time, vehicle.cost_per_duration] =
            [(); 2].map(|()| if self.uses(15, dice) { dice(2) } else { 0 });
        vehicle
    }

    pub fn day(&self) -> Day<'_> {
        let day = if self.distances.is_empty() {
            Day::from_points(&self.points, Metric::Euclidean, self.depots, &self.stops, &self.vehicles)
        } else {
            Day::from_matrix(&self.distances, self.depots, &self.stops, &self.vehicles)
        };
        let day = day.and_then(|day| match self.speed {
            _ if !self.times.is_empty() => day.with_travel_times(&self.times),
            Some([distance, time]) => day.with_speed(distance, time),
            None => Ok(day),
        });
        day.unwrap().with_partial(self.is_partial)
    }

    pub fn present(&self) -> impl Iterator<Item = u32> {
        (self.depots as u32..self.stops.len() as u32).filter(|stop| !self.absent.contains(stop))
    }

    /// The distance and the time, unless there is no road.
    fn road(&self, from: Option<u32>, to: Option<u32>) -> Option<[u64; 2]> {
        let Some((from, to)) = from.zip(to).map(|(from, to)| (from as usize, to as usize)) else {
            return Some([0, 0]);
        };
        let ([x, y], [u, v], cell) =
            (self.places[from].map(f64::from), self.places[to].map(f64::from), from * self.stops.len() + to);
        let distance = self.distances.get(cell).copied().unwrap_or((x - u).hypot(y - v).round() as u32);
        let by_speed =
            || self.speed.map_or(distance, |[way, time]| distance.saturating_mul(time).div_ceil(way));
        let time = self.times.get(cell).copied().unwrap_or_else(by_speed);
        (distance != Day::NO_ROAD && time != Day::NO_ROAD).then_some([distance.into(), time.into()])
    }

    /// When a vehicle that leaves at this time is back, if it keeps all windows.
    fn return_time(
        &self,
        vehicle: &Vehicle,
        stops: &[u32],
        roads: &[[u64; 2]],
        mut time: u64,
    ) -> Option<u64> {
        let at_depot = |depot: Option<u32>| {
            [vehicle.shift, depot.map_or(Window::ALWAYS, |depot| self.stops[depot as usize].window)]
        };
        let wait_for = |time: u64, windows: &[Window]| {
            let start = windows.iter().fold(time, |time, window| time.max(window.open.into()));
            windows.iter().all(|window| start <= window.close.into()).then_some(start)
        };
        wait_for(time, &at_depot(vehicle.start))?;
        for (&stop, [_, drive]) in stops.iter().zip(roads) {
            let stop = &self.stops[stop as usize];
            time = wait_for(time + drive, &[stop.window])? + u64::from(stop.service_time);
        }
        wait_for(time + roads[stops.len()][1], &at_depot(vehicle.end))
    }

    pub fn trip(&self, kind: u32, stops: &[u32]) -> Option<Trip> {
        let vehicle = &self.vehicles[kind as usize];
        let nodes: Vec<_> =
            [vehicle.start].into_iter().chain(stops.iter().copied().map(Some)).chain([vehicle.end]).collect();
        let roads = nodes.windows(2).map(|arc| self.road(arc[0], arc[1])).collect::<Option<Vec<_>>>()?;
        let [distance, travel_time] = [0, 1].map(|which| roads.iter().map(|road| road[which]).sum::<u64>());
        let sum = |stops: &[u32], of: &dyn Fn(&Stop) -> u32| {
            stops.iter().map(|&stop| of(&self.stops[stop as usize])).sum::<u32>()
        };
        let fits = |load: usize| {
            let aboard = |done| {
                sum(&stops[..done], &|stop| stop.pickup[load])
                    + sum(&stops[done..], &|stop| stop.delivery[load])
            };
            vehicle.capacity[load]
                .is_none_or(|capacity| (0..=stops.len()).all(|done| aboard(done) <= capacity))
        };
        let is_allowed = (0..4).all(fits)
            && stops.iter().all(|&stop| self.stops[stop as usize].skills & !vehicle.skills == 0)
            && vehicle.max_stops.is_none_or(|most| stops.len() <= most as usize)
            && vehicle.max_distance.is_none_or(|most| distance <= most);
        // Leaving later never lengthens a trip, so both ends of the best departures can be found by halving.
        let first_where = |mut low: u64, mut high: u64, holds: &dyn Fn(u64) -> bool| {
            while low < high {
                if holds(low.midpoint(high)) {
                    high = low.midpoint(high)
                } else {
                    low = low.midpoint(high) + 1
                }
            }
            low
        };
        let duration =
            |departure| self.return_time(vehicle, stops, &roads, departure).map(|back| back - departure);
        let earliest = vehicle
            .shift
            .open
            .max(vehicle.start.map_or(0, |depot| self.stops[depot as usize].window.open))
            .into();
        is_allowed.then(|| duration(earliest))??;
        let latest = first_where(earliest, LATE, &|departure| duration(departure).is_none()) - 1;
        let shortest =
            duration(latest).filter(|&shortest| vehicle.max_duration.is_none_or(|most| shortest <= most))?;
        let rates = [vehicle.cost_per_distance, vehicle.cost_per_travel_time, vehicle.cost_per_duration]
            .map(u64::from);
        Some(Trip {
            cost: vehicle.fixed_cost + rates[0] * distance + rates[1] * travel_time + rates[2] * shortest,
            departure: first_where(earliest, latest, &|departure| duration(departure) == Some(shortest)),
            duration: shortest,
        })
    }

    /// The required stops among these, and the prizes of the others. `None` if the day does not allow leaving
    /// them out.
    pub fn forfeits(&self, left_out: impl Iterator<Item = u32>) -> Option<(usize, u64)> {
        let prizes: Vec<_> = left_out.map(|stop| self.stops[stop as usize].prize).collect();
        let required = prizes.iter().filter(|prize| prize.is_none()).count();
        (required == 0 || self.is_partial).then(|| (required, prizes.into_iter().flatten().sum()))
    }

    /// How many required stops feasible routes leave out, and what they cost.
    pub fn score(&self, routes: &Routes) -> Option<(usize, u64)> {
        let mut served: Vec<_> = routes.iter().flat_map(|(_, stops)| stops.iter().copied()).collect();
        served.sort_unstable();
        let has_vehicles = (0..).zip(&self.vehicles).all(|(kind, vehicle)| {
            vehicle
                .count
                .is_none_or(|count| routes.iter().filter(|route| route.0 == kind).count() <= count as usize)
        });
        let is_served = |stop: &u32| served.binary_search(stop).is_ok();
        (has_vehicles && self.present().filter(is_served).eq(served.iter().copied())).then_some(())?;
        let (required, prizes) = self.forfeits(self.present().filter(|stop| !is_served(stop)))?;
        let costs = routes.iter().map(|(kind, stops)| self.trip(*kind, stops).map(|trip| trip.cost));
        Some((required, prizes + costs.sum::<Option<u64>>()?))
    }

    /// Panics unless the solver's plan is feasible and all that it says of it is true. Returns its score.
    pub fn judge(&self, solver: &mut DaySolver<'_>) -> Option<(usize, u64)> {
        let (routes, unserved) = (routes_of(solver), Vec::from_iter(solver.unserved().map(|(stop, _)| stop)));
        let Some(cost) = solver.cost() else {
            assert!(routes.is_empty() && unserved.is_empty());
            return None;
        };
        let score = self.score(&routes).unwrap_or_else(|| panic!("{routes:?} is not feasible for {self:?}"));
        assert_eq!((cost, solver.infeasibility()), (score.1, None), "{routes:?} {self:?}");
        assert!(
            self.present().filter(|stop| !routes.iter().any(|route| route.1.contains(stop))).eq(unserved)
        );
        for (route, (kind, stops)) in solver.plan().zip(&routes) {
            let trip = Trip { cost: route.cost(), departure: route.departure(), duration: route.duration() };
            assert_eq!(Some(trip), self.trip(*kind, stops), "{route:?} {self:?}");
            for call in route.timetable() {
                let stop = &self.stops[call.stop as usize];
                assert!(
                    call.start == call.arrival.max(stop.window.open.into())
                        && call.start <= stop.window.close.into()
                );
            }
        }
        Some(score)
    }
}

pub fn routes_of(solver: &DaySolver<'_>) -> Routes {
    solver.routes().map(|(kind, stops)| (kind, stops.collect())).collect()
}
