//! The headers and sections that PyVRP adds: windows, service times, pickups, prizes, depots and vehicles.

use gls_core::LOAD_KINDS;

use super::layout::{Entry, Layout};
use super::nodes::Ids;
use crate::messages::{
    Result, Unsettled, VrplibError, ensure, expected, quote, refuse, too_many, unsupported,
};
use crate::problem::{Job, Loads, MAX_CUSTOMERS, Problem, Vehicle};
use crate::read::Quantity;
use crate::read::number;

/// The values of `TYPE` for a day, each with the sections that it promises.
pub const TYPES: [(&str, &[&str]); 13] = [
    ("VRPTW", &["TIME_WINDOW_SECTION"]),
    ("CVRPTW", &["TIME_WINDOW_SECTION"]),
    ("HFVRP", &[]),
    ("HVRP", &[]),
    ("HFVRPTW", &["TIME_WINDOW_SECTION"]),
    ("MDVRP", &["DEPOT_SECTION"]),
    ("MDCVRP", &["DEPOT_SECTION"]),
    ("MDVRPTW", &["TIME_WINDOW_SECTION", "DEPOT_SECTION"]),
    ("PCVRP", &["PRIZE_SECTION"]),
    ("PCVRPTW", &["TIME_WINDOW_SECTION", "PRIZE_SECTION"]),
    ("SDVRPTW", &["TIME_WINDOW_SECTION", "VEHICLES_ALLOWED_CLIENTS_SECTION"]),
    ("VRPSPD", &["BACKHAUL_SECTION"]),
    ("OVRP", &[]),
];

type Field = fn(&mut Vehicle) -> &mut f64;

/// The sections that give each vehicle a number. The header of the same name gives it to all.
const VEHICLE_NUMBERS: [(&str, Quantity, Field); 4] = [
    ("VEHICLES_FIXED_COST_SECTION", Quantity::Price, |kind| &mut kind.fixed_cost),
    ("VEHICLES_UNIT_DISTANCE_COST_SECTION", Quantity::Price, |kind| &mut kind.cost_per_distance),
    ("VEHICLES_MAX_DURATION_SECTION", Quantity::Length, |kind| &mut kind.max_duration),
    ("VEHICLES_MAX_DISTANCE_SECTION", Quantity::Length, |kind| &mut kind.max_distance),
];

pub fn has_several_numbers(header: Entry) -> bool {
    let mut words = header.value().split_whitespace();
    words.clone().count() > 1
        && words.all(|word| number::parse(word).is_some() && !(word.len() == 3 && word.starts_with('0')))
}

/// Reads rows of loads, all of which must have as many numbers as the first.
#[derive(Default)]
struct LoadReader {
    kinds: Option<usize>,
}

impl LoadReader {
    fn read(&mut self, words: &[&str], quantity: Quantity, line: usize) -> Result<Loads> {
        let kinds = *self.kinds.get_or_insert(words.len());
        if !(1..=LOAD_KINDS).contains(&words.len()) {
            refuse!(line, expected(format!("from 1 to {LOAD_KINDS} kinds of load"), words.len()));
        } else if words.len() != kinds {
            refuse!(line, expected(format!("{kinds} kinds of load, as in the first demand"), words.len()));
        }
        let mut loads = [0.0; LOAD_KINDS];
        for (load, word) in loads.iter_mut().zip(words) {
            // One kind of vehicle may have no room for one kind of load.
            *load = if number::parse(word) == Some(0.0) { 0.0 } else { quantity.read(word, line)? };
        }
        Ok(loads)
    }
}

pub fn refuse_both(layout: &Layout, one: &'static str, other: &'static str) -> Result<()> {
    match (layout.get(one), layout.get(other)) {
        (Some(first), Some(second)) => {
            refuse!(second.line, VrplibError::Contradiction { other, one, line: first.line })
        }
        _ => Ok(()),
    }
}

/// Fills in the depots, the jobs and the fleet of a problem whose one kind of vehicle has its count. `capacity`
/// replaces the file's.
pub fn read(
    layout: &Layout,
    ids: Ids,
    depots: &[usize],
    capacity: Option<f64>,
    problem: &mut Problem,
) -> Result<()> {
    let loads = &mut LoadReader::default();
    let mut stops = stops(layout, ids, depots, loads)?;
    read_common(layout, capacity, loads, &mut problem.vehicles[0])?;
    if let Some(section) = layout.first_section_of_vehicles() {
        let common = problem.vehicles.remove(0);
        let count = common.count.map_or_else(|| super::nodes::rows(section).count(), |count| count as usize);
        let mut vehicles = Vehicles { layout, ids: Ids::of_vehicles(count), list: Vec::new(), common };
        vehicles.read(ids, depots, &mut stops, capacity, loads)?;
        problem.set_vehicles(vehicles.list);
    }

    problem.set_rows(stops, depots)
}

fn stops(layout: &Layout, ids: Ids, depots: &[usize], loads: &mut LoadReader) -> Result<Vec<Job>> {
    refuse_both(layout, "DEMAND_SECTION", "LINEHAUL_SECTION")?;
    refuse_both(layout, "SERVICE_TIME", "SERVICE_TIME_SECTION")?;
    let mut stops = Vec::new();
    // Sized only once a section has proved the number of nodes.
    let mut set = |node: usize, line: usize, change: &dyn Fn(&mut Job)| {
        stops.resize(ids.count, Job::default());
        change(&mut stops[node]);
        if depots.contains(&node) && !stops[node].is_bare() {
            refuse!(line, VrplibError::BusyDepot { id: node + ids.first });
        }
        Ok(())
    };
    for (keyword, is_pickup) in
        [("DEMAND_SECTION", false), ("LINEHAUL_SECTION", false), ("BACKHAUL_SECTION", true)]
    {
        let rows = layout
            .get(keyword)
            .map(|section| ids.each_row(section, |line, _, words| loads.read(words, Quantity::Demand, line)));
        for (node, (line, load)) in rows.transpose()?.into_iter().flatten().enumerate() {
            set(node, line, &|stop| *if is_pickup { &mut stop.pickup } else { &mut stop.delivery } = load)?;
        }
    }
    let column = |keyword, form, quantity| {
        layout.get(keyword).map_or(Ok(Vec::new()), |section| ids.table(section, form, [quantity]))
    };
    let times = column("SERVICE_TIME_SECTION", "a node id and a service time", Quantity::ServiceTime)?;
    for (node, (line, [time])) in times.into_iter().enumerate() {
        set(node, line, &|stop| stop.task.service_time = time)?;
    }
    // As in PyVRP, a customer without a prize is required.
    for (node, (line, [prize])) in
        column("PRIZE_SECTION", "a node id and a prize", Quantity::Price)?.into_iter().enumerate()
    {
        set(node, line, &|stop| stop.prize = (prize > 0.0).then_some(prize))?;
    }
    if let Some(section) = layout.get("TIME_WINDOW_SECTION") {
        let rows = ids.each_row(section, |line, row, words| match words {
            [open, close] => Ok([Quantity::Opening.read(open, line)?, Quantity::Closing.read(close, line)?]),
            [_, _, _, _, ..] => refuse!(line, unsupported("several windows for a stop", quote(row))),
            _ => refuse!(line, expected("a node id and when its window opens and closes", quote(row))),
        })?;
        for (node, (line, window @ [open, close])) in rows.into_iter().enumerate() {
            let id = (node + ids.first) as u64;
            ensure!(open <= close, line, VrplibError::Window { noun: "node", id, open, close });
            set(node, line, &|stop| stop.task.window = window)?;
        }
    }
    Ok(stops)
}

/// What all vehicles have unless a section says otherwise.
fn read_common(
    layout: &Layout,
    capacity: Option<f64>,
    loads: &mut LoadReader,
    kind: &mut Vehicle,
) -> Result<()> {
    refuse_both(layout, "CAPACITY", "CAPACITY_SECTION")?;
    match (capacity, layout.get("CAPACITY")) {
        (Some(_), _) if loads.kinds > Some(1) => refuse!(Unsettled::OneCapacityForFile),
        (Some(capacity), _) => kind.capacity[0] = capacity,
        (None, Some(entry)) => {
            let words = Vec::from_iter(entry.value().split_whitespace());
            kind.capacity = loads.read(&words, Quantity::Capacity, entry.line)?;
        }
        (None, None) if loads.kinds.is_some() && layout.get("CAPACITY_SECTION").is_none() => {
            refuse!(Unsettled::NoCapacityInFile)
        }
        (None, None) => {}
    }
    for (section, quantity, field) in VEHICLE_NUMBERS {
        let header = section.trim_end_matches("_SECTION");
        refuse_both(layout, header, section)?;
        if let Some(entry) = layout.get(header) {
            *field(kind) = quantity.read(entry.value(), entry.line)?;
        }
    }
    if layout.get("TYPE").is_some_and(|entry| entry.symbol() == "OVRP") {
        kind.end = None;
    }
    Ok(())
}

/// The vehicles of a file that lists them one by one.
struct Vehicles<'v> {
    layout: &'v Layout<'v>,
    ids: Ids,
    common: Vehicle,
    list: Vec<Vehicle>,
}

impl Vehicles<'_> {
    /// Applies each row of the section, if that is there, to its vehicle.
    fn apply<T>(
        &mut self,
        keyword: &str,
        mut read: impl FnMut(usize, &str, &[&str]) -> Result<T>,
        set: impl Fn(&mut Vehicle, T),
    ) -> Result<()> {
        let Some(section) = self.layout.get(keyword) else { return Ok(()) };
        if !(1..=MAX_CUSTOMERS).contains(&self.ids.count) {
            refuse!(section.line, expected(format!("from 1 to {MAX_CUSTOMERS} vehicles"), self.ids.count));
        }
        let rows = self.ids.each_row(section, &mut read)?;
        self.list.resize(self.ids.count, self.common.clone());
        self.list.iter_mut().zip(rows).for_each(|(vehicle, (_, value))| set(vehicle, value));
        Ok(())
    }

    fn read(
        &mut self,
        nodes: Ids,
        depots: &[usize],
        stops: &mut [Job],
        given: Option<f64>,
        loads: &mut LoadReader,
    ) -> Result<()> {
        let only = |line: usize, row: &str, words: &[&str]| match words {
            [word] => Ok((*word).to_owned()),
            _ => refuse!(line, expected("a vehicle's number and one value", quote(row))),
        };
        let set_capacity = |vehicle: &mut Vehicle, capacity| {
            vehicle.capacity = if given.is_some() { vehicle.capacity } else { capacity }
        };
        self.apply(
            "CAPACITY_SECTION",
            |line, _, words| loads.read(words, Quantity::Capacity, line),
            set_capacity,
        )?;
        for (section, quantity, field) in VEHICLE_NUMBERS {
            self.apply(
                section,
                |line, row, words| quantity.read(&only(line, row, words)?, line),
                |vehicle, value| *field(vehicle) = value,
            )?;
        }
        let depot = |line, row: &str, words: &[&str]| {
            let node = nodes.index(&only(line, row, words)?, line)?;
            let Some(depot) = depots.iter().position(|&depot| depot == node) else {
                refuse!(line, VrplibError::NotADepot { id: node + nodes.first });
            };
            Ok(depot)
        };
        self.apply("VEHICLES_DEPOT_SECTION", depot, |vehicle, depot| {
            (vehicle.start, vehicle.end) = (Some(depot), vehicle.end.and(Some(depot)))
        })?;

        // Each list of allowed customers stands for one skill: its vehicles lack it, and the customers that it
        // leaves out need it.
        let mut lists: Vec<Vec<usize>> = Vec::new();
        let list = |line, _: &str, words: &[&str]| {
            let mut allowed = words.iter().map(|id| nodes.index(id, line)).collect::<Result<Vec<_>>>()?;
            allowed.sort_unstable();
            let skill = lists.iter().position(|known| *known == allowed).unwrap_or(lists.len());
            if skill == u64::BITS as usize {
                refuse!(line, too_many("different lists of allowed customers", skill));
            } else if skill == lists.len() {
                let barred = (0..nodes.count)
                    .filter(|node| allowed.binary_search(node).is_err() && !depots.contains(node));
                barred.for_each(|node| stops[node].skills |= 1 << skill);
                lists.push(allowed);
            }
            Ok(skill)
        };
        self.apply("VEHICLES_ALLOWED_CLIENTS_SECTION", list, |vehicle, skill| vehicle.skills = !(1 << skill))
    }
}
