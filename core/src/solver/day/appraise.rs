//! Checking and pricing routes that the caller gives.

use super::DaySolver;
use crate::solver::state::State;
use crate::{Error, bits};

impl DaySolver<'_> {
    /// What the search is charged for these routes, if they are feasible.
    pub(in crate::solver) fn appraise<R: AsRef<[u32]>>(
        &mut self,
        routes: impl Iterator<Item = (u32, R)>,
    ) -> Result<i64, Error> {
        let State { instance, annealer, scratch, .. } = &mut self.search.state;
        let (problem, rules, mut cost) = (&instance.problem(), &annealer.model.rules, 0);
        scratch.seen.fill(0);
        self.arrays.counts.fill(0);
        for (route, (vehicle, stops)) in
            (1..).zip(routes).filter(|(_, (_, stops))| !stops.as_ref().is_empty())
        {
            for &customer in stops.as_ref() {
                instance.order(customer).ok_or(Error::UnknownCustomer { customer })?;
                if bits::contains(scratch.seen, customer as usize) {
                    return Err(Error::RepeatedCustomer { customer });
                }
                bits::insert(scratch.seen, customer as usize);
            }
            let count = self
                .arrays
                .counts
                .get_mut(vehicle as usize)
                .filter(|count| **count < rules.kind(vehicle).count);
            *count.ok_or(Error::NoVehicle { route, vehicle })? += 1;
            let (usage, _) = rules.walk_past(
                rules.true_visits(),
                problem,
                rules.kind(vehicle),
                stops.as_ref().iter().copied(),
            );
            let value = rules.judge(rules.kind(vehicle), &usage);
            if !value.is_feasible() {
                return Err(Error::RouteInfeasible { route });
            }
            cost += value.cost;
        }
        for customer in instance.present().filter(|&stop| !bits::contains(scratch.seen, stop as usize)) {
            let visit = &rules.true_visits()[customer as usize];
            if annealer.tour.is_locked(customer) {
                return Err(Error::Locked { customer });
            } else if !visit.is_optional() {
                return Err(Error::MissingCustomer { customer });
            }
            cost += visit.prize;
        }
        Ok(cost)
    }
}
