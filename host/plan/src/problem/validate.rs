//! What a problem must be like before anything else reads it.

use gls_core::Day;

use super::{Costs, Depot, Job, MAX_VALUE, Matrix, Places, Problem, Profile, Rounding, Travel};
use crate::messages::{ProblemError, Result, Warning, ensure, expected, refuse};

/// The most customers with coordinates.
pub const MAX_CUSTOMERS: usize = gls_core::Problem::MAX_CUSTOMERS;

fn in_range(value: &f64) -> bool {
    (0.0..=MAX_VALUE).contains(value)
}

impl Problem {
    /// Fails unless the lists fit together, and each index names something.
    pub(crate) fn check_shape(&self) -> Result<()> {
        let (Places { count, coordinates, on_globe }, kinds) = (&self.places, self.vehicles.len());
        ensure!(self.profiles.len() == 1, expected("one profile", self.profiles.len()));
        ensure!(!self.depots.is_empty(), ProblemError::NoDepot);
        ensure!((1..=Day::MAX_VEHICLE_KINDS).contains(&kinds), ProblemError::Kinds { kinds });
        let has_size = |what, wanted: usize, found: usize| {
            ensure!(wanted == found, expected(format!("{wanted} {what}"), found));
            Ok(())
        };
        let check_matrix = |what, matrix: &Matrix| {
            ensure!(matrix.iter().all(|entry| entry >= 0.0), ProblemError::NegativeEntry { what });
            has_size(what, count.saturating_mul(*count), matrix.entries())
        };
        if let Costs::Matrix(matrix) = self.costs() {
            check_matrix("distances", matrix)?;
        }
        if matches!(self.costs(), Costs::Formula(_)) || *on_globe || !coordinates.is_empty() {
            has_size("places", *count, coordinates.len())?;
        }
        match self.travel() {
            Travel::Matrix(times) => check_matrix("travel times", times)?,
            Travel::Speed(speed) => ensure!((1e-9..=MAX_VALUE).contains(speed), ProblemError::Speed),
            Travel::AsDistance => {}
        }
        ensure!(coordinates.as_flattened().iter().all(|it| in_range(&it.abs())), ProblemError::Coordinate);
        let (nodes, misfit) = (self.nodes(), |list| ProblemError::Misfit { list });
        ensure!(self.stops().all(|it| it.task.place < *count), misfit("the places of the depots and jobs"));
        ensure!(self.numbers_fit_the_fleet(), misfit("the numbered vehicles"));
        let are_jobs = self.cancelled.iter().all(|&node| self.customers().contains(&(node as usize)));
        ensure!(are_jobs && self.cancelled.is_sorted_by(|a, b| a < b), misfit("the cancelled stops"));
        ensure!([0, nodes].contains(&self.stop_names.len()), misfit("the names of the stops"));
        ensure!(self.load_names.len() <= gls_core::LOAD_KINDS, misfit("the names of the loads"));
        ensure!(self.skill_names.len() <= u64::BITS as usize, misfit("the names of the skills"));
        Ok(())
    }

    /// Fails unless all loads, times and costs are in range.
    pub(crate) fn check_numbers(&self) -> Result<()> {
        let has_clock = self.has_clock;
        for (node, Job { task, delivery, pickup, prize, .. }) in self.stops().enumerate() {
            let (stop, window @ [open, close]) = (|| self.mention(node), task.window);
            for demand in delivery {
                ensure!(in_range(&demand), ProblemError::Demand { stop: stop(), demand });
            }
            let others = [task.service_time, open, prize.unwrap_or(0.0)];
            ensure!(pickup.iter().chain(&others).all(in_range) && close >= 0.0, ProblemError::OfStop(stop()));
            ensure!(open <= close, ProblemError::Window { stop: stop(), window, has_clock });
        }
        for (index, kind) in self.vehicles.iter().enumerate() {
            let (vehicle, shift @ [begins, ends]) = (self.mention_kind(index), kind.shift);
            for capacity in kind.capacity {
                ensure!(capacity >= 0.0, ProblemError::Capacity { capacity });
            }
            let costs =
                [kind.fixed_cost, kind.cost_per_distance, kind.cost_per_travel_time, kind.cost_per_duration];
            let has_limits = [kind.max_duration, kind.max_distance, ends].iter().all(|&limit| limit >= 0.0);
            let is_sound = costs.iter().all(in_range) && in_range(&begins) && has_limits;
            ensure!(is_sound, ProblemError::OfVehicle { vehicle });
            ensure!(begins <= ends, ProblemError::Shift { vehicle, shift, has_clock });
            for depot in [kind.start, kind.end].into_iter().flatten() {
                let Some(&Depot { window: [open, close], .. }) = self.depots.get(depot) else {
                    refuse!(ProblemError::NoSuchDepot { vehicle, depot, depots: self.depots.len() });
                };
                let is_open = begins.max(open) <= ends.min(close);
                ensure!(is_open, ProblemError::DepotClosed { vehicle, depot: self.mention(depot) });
            }
        }
        Ok(())
    }

    /// Marks the missing roads, and warns of them.
    pub(crate) fn settle_matrices(&mut self, warnings: &mut Vec<Warning>) {
        let Profile { distances, travel } = &mut self.profiles[0];
        if let Costs::Matrix(matrix) = distances {
            warnings.extend(matrix.settle());
            // Rounding changes nothing here, so both settings are the same problem and hash alike.
            if matches!(matrix, Matrix::Whole(_)) || matrix.iter().all(|cost| cost == cost.trunc()) {
                self.rounding = Rounding::None;
            }
        }
        if let Travel::Matrix(times) = travel {
            warnings.extend(times.settle().filter(|warning| !warnings.contains(warning)));
        }
    }

    /// Warns if rounding changes the short arcs, of which routes are made, beyond recognition.
    pub(crate) fn rounding_warning(&self) -> Option<Warning> {
        const SAMPLE: usize = 16;
        // On a grid of whole numbers, rounded costs are what the file's author meant.
        let on_grid = self.places.coordinates.as_flattened().iter().all(|value| value.fract() == 0.0);
        if self.rounding != Rounding::Nearest || (on_grid && matches!(self.costs(), Costs::Formula(_))) {
            return None;
        }
        let (mut length, mut error) = (0.0, 0.0);
        for from in (0..self.nodes()).step_by(self.nodes().div_ceil(SAMPLE)) {
            let arcs = (0..self.nodes()).map(|to| (self.distance_with(Rounding::None, from, to), to));
            let roads = arcs.filter(|&(cost, _)| cost > 0.0 && cost < MAX_VALUE);
            if let Some((cost, to)) = roads.min_by(|a, b| a.0.total_cmp(&b.0)) {
                length += cost;
                error += (self.distance(from, to) - cost).abs();
            }
        }
        (error > 0.15 * length).then(|| Warning::CoarseRounding { percent: 100.0 * error / length })
    }
}
