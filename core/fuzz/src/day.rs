//! Under any changes, locks and budgets the solver of a day ends, its plan keeps every rule and lock, and a
//! refused change leaves the plan as it was.

use gls_core::{DaySolver, Error, Footprint, Point, Status};

use crate::random_days::{Case, Routes, routes_of};
use crate::{Choices, Memory};

/// Panics if the solver misbehaves in the scenario that the bytes describe.
pub fn exercise_day(bytes: &[u8]) {
    let choices = &mut Choices::new(bytes);
    let (footprint, most) =
        (choices.among(&[Footprint::Small, Footprint::Full]), choices.among(&[4, 12, 12, 30, 80]));
    let stops = choices.below(most);
    let original = Case::draw(&mut |most| choices.up_to(most), stops);
    let (day, room) = (original.day(), original.stops.len() + choices.among(&[0, 3, 40]));
    let mut memory = Memory::new(choices, DaySolver::bytes_needed(room, original.vehicles.len(), footprint));
    let solver = DaySolver::new(&day, room, footprint, choices.within(0..=u64::MAX), memory.lend()).unwrap();
    let mut run = Run { solver, case: original.clone(), locked: Vec::new(), earlier: Vec::new() };
    for _ in 0..choices.below(40) {
        match choices.below(10) {
            0 | 1 => run.finish(choices),
            2 | 3 => run.interrupt(choices),
            4 => run.lock(choices),
            5 => run.unlock(choices),
            6 => run.start_from_earlier(),
            _ => run.change(choices),
        }
    }
    run.finish(choices);
}

struct Run<'a> {
    solver: DaySolver<'a>,
    case: Case,
    /// The stops that routes must begin with, and their vehicles.
    locked: Routes,
    earlier: Routes,
}

impl Run<'_> {
    fn keeps_locks(&self, routes: &Routes) -> bool {
        self.locked
            .iter()
            .all(|(kind, stops)| routes.iter().any(|route| route.0 == *kind && route.1.starts_with(stops)))
    }

    fn score(&self) -> Option<(usize, u64)> {
        let routes = routes_of(&self.solver);
        let score = self
            .solver
            .cost()
            .map(|_| self.case.score(&routes).unwrap_or_else(|| panic!("{routes:?} {:?}", self.case)));
        assert_eq!(score.map(|(_, cost)| cost), self.solver.cost(), "{routes:?} {:?}", self.case);
        assert!(self.keeps_locks(&routes), "{routes:?} moves {:?}", self.locked);
        score
    }

    fn step(&mut self, effort: u64) -> Status {
        let (before, status) = (self.score(), self.solver.step(effort));
        assert!(before.is_none() || self.score().is_some_and(|after| Some(after) <= before));
        status
    }

    fn interrupt(&mut self, choices: &mut Choices) {
        self.solver.set_iterations(choices.among(&[50, 3000, 100_000, u64::MAX]));
        self.step(choices.effort().min(200_000));
    }

    fn finish(&mut self, choices: &mut Choices) {
        let iterations = choices.among(&[0, 10, 300]);
        self.solver.set_iterations(iterations);
        let ends = (0..2000).any(|_| self.step(100_000) == Status::Done);
        assert!(ends, "{:?}", self.case);
        assert!(self.case.judge(&mut self.solver).is_some() || !self.case.is_partial, "{:?}", self.case);
    }

    fn start_from_earlier(&mut self) {
        let (earlier, before) = (std::mem::replace(&mut self.earlier, routes_of(&self.solver)), self.score());
        let score = self.case.score(&earlier).filter(|_| self.keeps_locks(&earlier));
        assert_eq!(
            self.solver.start_from(earlier.iter().map(|(kind, stops)| (*kind, stops))).is_ok(),
            score.is_some()
        );
        assert_eq!(self.score(), score.or(before));
    }

    fn change(&mut self, choices: &mut Choices) {
        let (before, had_plan) = (routes_of(&self.solver), self.score().is_some());
        let (stop, place) =
            (self.case.stop(&mut |most| choices.up_to(most)), [choices.up_to(100), choices.up_to(100)]);
        let (node, case) = (choices.up_to(self.case.stops.len() as u32), &mut self.case);
        let outcome = match choices.below(3) {
            0 => self.solver.cancel(node).map(|()| case.absent.push(node)),
            1 => {
                let node = case.absent.last().copied().unwrap_or(node);
                self.solver.restore(node, &stop).map(|()| {
                    assert_eq!(case.absent.pop(), Some(node));
                    case.stops[node as usize] = stop;
                })
            }
            _ => self.solver.add(Point::new(place[0].into(), place[1].into()), &stop).map(|node| {
                let nodes = case.stops.len().max(node as usize + 1);
                case.absent.retain(|&absent| absent != node);
                case.stops.resize(nodes, stop);
                case.places.resize(nodes, place);
                (case.stops[node as usize], case.places[node as usize]) = (stop, place);
            }),
        };
        assert!(outcome.is_ok() || routes_of(&self.solver) == before, "{outcome:?} changed the plan");
        assert_eq!(self.score().is_some(), had_plan);
    }

    /// Locks the start of a route as it was shown, perhaps after the search has moved on.
    fn lock(&mut self, choices: &mut Choices) {
        let shown: Vec<_> = self
            .solver
            .plan()
            .map(|route| (route.id(), route.vehicle(), Vec::from_iter(route.stops())))
            .collect();
        if shown.is_empty() {
            return;
        }
        let (id, kind, route) = &shown[choices.below(shown.len())];
        let (stops, is_stale) = (&route[..1 + choices.below(route.len())], choices.one_in(2));
        if is_stale {
            self.interrupt(choices);
        }
        match self.solver.lock(*id, stops) {
            Ok(()) => self.locked.push((*kind, stops.to_vec())),
            Err(error) => assert!(is_stale && matches!(error, Error::NoRoom { .. }), "{error}"),
        }
        assert!(self.score().is_some());
    }

    fn unlock(&mut self, choices: &mut Choices) {
        let all: Vec<_> = self.locked.iter().flat_map(|(_, stops)| stops.clone()).collect();
        if all.is_empty() {
            return;
        }
        let freed = choices.among(&all);
        self.solver.unlock(freed).unwrap();
        self.locked
            .iter_mut()
            .for_each(|(_, stops)| stops.truncate(stops.iter().take_while(|&&stop| stop != freed).count()));
        self.locked.retain(|(_, stops)| !stops.is_empty());
        assert!(self.score().is_some());
    }
}

#[test]
fn seeded_scenarios_pass() {
    for seed in 0..2000_u32 {
        let outcome = std::panic::catch_unwind(|| exercise_day(&seed.to_le_bytes()));
        assert!(outcome.is_ok(), "seed {seed}");
    }
}
