//! Says what was understood of a file, so that a planner can see a misreading before the search begins.

use super::itinerary::with_name;
use crate::Instance;
use crate::messages::{format_amount, format_duration, format_time, format_window, some_of, tidy};
use crate::problem::{ALWAYS, Costs, Formula, Job, Travel, Vehicle};

const MOST_KINDS: usize = 6;
const MOST_NAMES: usize = 12;

impl Instance {
    /// Pairs of a topic and a line about it. A topic is empty if it goes on from the line before.
    pub fn summary(&self) -> Vec<(&'static str, String)> {
        let (problem, origin) = (self.problem(), &self.origin);
        let mut lines = vec![("Stops", self.stops_in_words())];
        let depot = |node: usize| match problem.depots[node].window {
            ALWAYS => self.label(node),
            window => format!("{} ({})", self.label(node), format_window(window, problem.has_clock)),
        };
        let depots = match problem.stop_names.is_empty() {
            true if problem.depots.len() == 1 => format!("node {}", problem.place(0) + 1),
            true => problem.depots.len().to_string(),
            false => some_of((0..problem.depots.len()).map(depot), MOST_NAMES).to_string(),
        };
        lines.push((if problem.depots.len() == 1 { "Depot" } else { "Depots" }, depots));
        let load = |(kind, name): (usize, String)| {
            let total = |of: fn(&Job) -> [f64; 4]| tidy(problem.jobs.iter().map(|stop| of(stop)[kind]).sum());
            let totals = [(total(|stop| stop.delivery), "deliver"), (total(|stop| stop.pickup), "pick up")];
            let totals = totals.iter().filter(|&&(total, verb)| total > 0.0 || verb == "deliver");
            let amounts = problem.jobs.iter().flat_map(|job| [job.delivery[kind], job.pickup[kind]]);
            let largest = amounts.fold(0.0, f64::max);
            let totals =
                Vec::from_iter(totals.map(|(total, verb)| format!("{} to {verb}", format_amount(*total))));
            format!("{name}: {}, up to {} at a stop", totals.join(" and "), format_amount(largest))
        };
        lines.extend(under("Loads", self.load_names().into_iter().enumerate().map(load)));
        let kinds = some_of(problem.vehicles.iter().map(|kind| self.kind_in_words(kind)), MOST_KINDS);
        let more = (kinds.more > 0).then(|| format!("and {} more kinds", kinds.more));
        lines.extend(under("Vehicles", kinds.shown.into_iter().chain(more)));
        lines.push(("Distances", self.distances_in_words()));
        let km_an_hour = |speed: f64| format_amount(speed * 3.6 * problem.metres_per_unit().unwrap_or(1.0));
        let source = origin.durations_from.as_deref().unwrap_or("a matrix");
        let travel = match problem.travel() {
            &Travel::Speed(speed) => Some(format!("at {} km/h", km_an_hour(speed))),
            Travel::Matrix(_) => Some(format!("from {source}")),
            Travel::AsDistance => problem.has_times().then(|| "equal to the distances".to_owned()),
        };
        let unit =
            if problem.has_clock { "" } else { ", in the unit of the other times, which is not named" };
        lines.extend(travel.map(|travel| ("Travel times", travel + unit)));
        let unused = some_of(&origin.unused, MOST_NAMES);
        lines.extend((!unused.is_empty()).then(|| ("Not used", unused.to_string())));
        lines.extend(under("Also", origin.notes.iter().cloned()));
        lines
    }

    fn stops_in_words(&self) -> String {
        let (problem, stops) = (self.problem(), &self.problem().jobs);
        let mut parts = vec![stops.len().to_string()];
        let range = |values: Vec<f64>| {
            Some([values.iter().copied().reduce(f64::min)?, values.iter().copied().reduce(f64::max)?])
        };
        let windows =
            Vec::from_iter(stops.iter().map(|stop| stop.task.window).filter(|&window| window != ALWAYS));
        if let Some(hours) =
            range(windows.as_flattened().iter().copied().filter(|time| time.is_normal()).collect())
        {
            let [first, last] = hours.map(|time| format_time(time, problem.has_clock));
            parts.push(format!("{} with a window, between {first} and {last}", windows.len()));
        }
        match range(stops.iter().map(|stop| stop.task.service_time).collect())
            .map(|times| (times[1], times.map(|time| format_duration(time, problem.has_clock))))
        {
            None | Some((0.0, _)) => {}
            Some((_, [least, most])) if least == most => parts.push(format!("service takes {most}")),
            Some((_, [least, most])) => parts.push(format!("service takes {least} to {most}")),
        }
        let counted = |has: fn(&Job) -> bool, what: &str| {
            Some(stops.iter().filter(|stop| has(stop)).count())
                .filter(|&count| count > 0)
                .map(|count| format!("{count} {what}"))
        };
        parts.extend(counted(|stop| stop.skills != 0, "for certain vehicles"));
        parts.extend(
            counted(|stop| stop.prize.is_some(), "optional").filter(|_| !problem.objective.prizes_only_rank),
        );
        parts.join("; ")
    }

    fn kind_in_words(&self, kind: &Vehicle) -> String {
        let (problem, load_names) = (self.problem(), self.load_names());
        let count = kind.count.map_or("any number".to_owned(), |count| count.to_string());
        let mut parts = vec![kind.name.as_ref().map_or(count.clone(), |name| format!("{name}: {count}"))];
        let capacities = load_names.iter().zip(kind.capacity).filter(|(_, capacity)| capacity.is_finite());
        let capacities = Vec::from_iter(
            capacities.map(|(name, capacity)| with_name(&format_amount(capacity), name, load_names.len())),
        );
        parts.extend((!capacities.is_empty()).then(|| format!("each for {}", capacities.join(" and "))));
        parts.extend(match [kind.start, kind.end].map(|depot| depot.map(|depot| self.label(depot))) {
            [Some(start), Some(end)] if start == end => {
                (problem.depots.len() > 1).then(|| format!("at {start}"))
            }
            [start, end] => Some(format!(
                "from {} to {}",
                start.unwrap_or("the first stop".into()),
                end.unwrap_or("the last stop".into())
            )),
        });
        parts.extend((kind.shift != ALWAYS).then(|| format_window(kind.shift, problem.has_clock)));
        parts.extend(kind.limits_in_words(
            |time| format_duration(time, problem.has_clock),
            |way| problem.format_distance(way),
        ));
        let skills = problem.skill_names.iter().zip(0..).filter(|&(_, bit)| kind.skills >> bit & 1 == 1);
        parts.extend(skills.map(|(skill, _)| skill.clone()).take(MOST_KINDS));
        let (per_distance, distance) = problem
            .metres_per_unit()
            .map_or((1.0, " a unit of distance"), |metres| (1000.0 / metres, " a km"));
        let (per_time, time) = if problem.has_clock {
            (3600.0, [" an hour", " an hour of driving"])
        } else {
            (1.0, [" a unit of time", " a unit of driving time"])
        };
        let costs = [
            (kind.fixed_cost, ""),
            (kind.cost_per_distance * per_distance, distance),
            (kind.cost_per_duration * per_time, time[0]),
            (kind.cost_per_travel_time * per_time, time[1]),
        ];
        let terms = costs.into_iter().filter(|it| it.0 > 0.0).map(|(cost, unit)| format_amount(cost) + unit);
        let sum = terms.reduce(|sum, term| format!("{sum} + {term}")).unwrap_or("nothing".to_owned());
        parts.extend(kind.has_costs().then(|| format!("costs {sum}")));
        parts.join(", ")
    }

    fn distances_in_words(&self) -> String {
        let problem = self.problem();
        match (problem.costs(), &self.origin.distances_from) {
            (Costs::Matrix(_), source) => {
                let unit = problem.cost_unit.map_or("a unit that is not named", |unit| unit.name());
                format!("from {}, in {unit}", source.as_deref().unwrap_or("a matrix"))
            }
            (Costs::Formula(Formula::GreatCircle), _) => {
                "straight lines between latitudes and longitudes, not roads".to_owned()
            }
            _ => format!(
                "from the coordinates{}",
                problem.cost_unit.map_or(String::new(), |unit| format!(", in {}", unit.name()))
            ),
        }
    }
}

fn under(topic: &str, lines: impl Iterator<Item = String>) -> impl Iterator<Item = (&str, String)> {
    lines.enumerate().map(move |(index, line)| (if index == 0 { topic } else { "" }, line))
}
