//! Which vehicle drives which route.

use std::collections::HashMap;

use super::{Problem, Vehicle};

impl Problem {
    /// Takes the fleet from a list of single vehicles, which keep their numbers. Those that are alike become one kind.
    pub fn set_vehicles(&mut self, single: Vec<Vehicle>) {
        let mut known = HashMap::new();
        (self.vehicles, self.numbered_vehicles) = (Vec::new(), Vec::new());
        for vehicle in single {
            let kind = *known.entry(format!("{vehicle:?}")).or_insert(self.vehicles.len());
            self.vehicles
                .extend((kind == self.vehicles.len()).then_some(Vehicle { count: Some(0), ..vehicle }));
            self.vehicles[kind].count = self.vehicles[kind].count.map(|count| count + 1);
            self.numbered_vehicles.push(kind);
        }
    }

    /// The kind of the vehicle with this index. After the numbered vehicles, the kinds without a count take turns.
    pub fn kind_of(&self, vehicle: usize) -> Option<usize> {
        if self.vehicles.len() == 1 {
            return Some(0);
        }
        let Some(turn) = vehicle.checked_sub(self.numbered_vehicles.len()) else {
            return Some(self.numbered_vehicles[vehicle]);
        };
        let mut unlimited = (0..self.vehicles.len()).filter(|&kind| self.vehicles[kind].count.is_none());
        let turn = turn.checked_rem(unlimited.clone().count())?;
        unlimited.nth(turn)
    }

    /// Puts each route, which comes with its kind, at the index of a vehicle of that kind. The others stay empty. Where
    /// there are several kinds, each must have vehicles enough.
    pub fn assign(&self, mut routes: Vec<(usize, Vec<u32>)>) -> Vec<Vec<u32>> {
        let mut waiting = vec![Vec::new(); self.vehicles.len()];
        let mut left = routes.len();
        routes.drain(..).rev().for_each(|(kind, route)| waiting[kind].push(route));
        let mut assigned = Vec::new();
        while let Some(kind) = self.kind_of(assigned.len()).filter(|_| left > 0) {
            left -= usize::from(!waiting[kind].is_empty());
            assigned.push(waiting[kind].pop().unwrap_or_default());
        }
        assigned
    }

    pub(crate) fn number_vehicles(&mut self) {
        if self.numbered_vehicles.is_empty() && self.vehicles.len() > 1 {
            for (index, kind) in self.vehicles.iter().enumerate() {
                let count = self.usable(kind);
                self.numbered_vehicles.extend(std::iter::repeat_n(index, count));
            }
        }
    }

    /// Whether each number is of a known kind, and each vehicle that a plan may use has a number.
    pub(super) fn numbers_fit_the_fleet(&self) -> bool {
        let mut numbers = vec![0; self.vehicles.len()];
        for &kind in &self.numbered_vehicles {
            let Some(count) = numbers.get_mut(kind) else { return false };
            *count += 1;
        }
        let has_enough = |(kind, numbers): (&Vehicle, usize)| numbers >= self.usable(kind);
        self.numbered_vehicles.is_empty() || self.vehicles.iter().zip(numbers).all(has_enough)
    }

    /// How many vehicles of a kind need a number. No plan has more routes than there are nodes.
    fn usable(&self, kind: &Vehicle) -> usize {
        (kind.count.unwrap_or(0) as usize).min(self.nodes())
    }

    /// A kind of vehicle as a message names it.
    pub fn mention_kind(&self, kind: usize) -> String {
        match (&self.vehicles[kind].name, self.numbered_vehicles.iter().position(|&other| other == kind)) {
            (Some(name), _) => format!("vehicle {name:?}"),
            _ if self.vehicles.len() == 1 => "the vehicle".to_owned(),
            (None, first) => format!("vehicle {}", first.unwrap_or(kind) + 1),
        }
    }
}
