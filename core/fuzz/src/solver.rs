//! Under any changes, locks and budgets the solver ends, its plan is feasible and has its stated cost, a refused
//! change leaves the plan, and neither slicing nor the memory's contents alter the result.

use gls_core::{Error, Footprint, Solver, Status};

use crate::change::Change;
use crate::{Choices, Memory, Model, Routes};

/// Panics if the solver misbehaves in the scenario that the bytes describe.
pub fn exercise_solver(bytes: &[u8]) {
    let choices = &mut Choices::new(bytes);
    let (footprint, spare) =
        (choices.among(&[Footprint::Small, Footprint::Full]), choices.among(&[3, 0, 1, 70]));
    let Some((original, start)) = Model::draw(choices) else { return };
    let (problem, seed) = (original.problem().unwrap(), choices.within(0..=u64::MAX));
    let room = problem.customers() + spare;

    let needed = Solver::bytes_needed(room, footprint);
    let (mut dirty, mut clean) = (Memory::new(choices, needed), vec![0; needed]);
    let given = choices.below(needed);
    let refusal = Solver::new(&problem, room, footprint, seed, &mut dirty.lend()[..given]).err();
    assert_eq!(refusal, Some(Error::MemoryTooSmall { needed, given }));

    let mut pair = Pair {
        sliced: Solver::new(&problem, room, footprint, seed, dirty.lend()).unwrap(),
        whole: Solver::new(&problem, room, footprint, seed, &mut clean).unwrap(),
        model: original.clone(),
        locked: Vec::new(),
        in_step: true,
    };
    let solvable = original.cost_of(&start).is_some();
    if choices.one_in(3) {
        pair.start_from(start, choices);
    }
    if !choices.one_in(8) {
        pair.finish(choices);
        assert!(!solvable || pair.sliced.infeasibility().is_none(), "a false proof for {original:?}");
    }
    let most_actions = choices.among(&[12, 12, 12, 200]);
    for _ in 0..choices.below(most_actions) {
        match choices.below(12) {
            0 | 1 => pair.finish(choices),
            2 => pair.interrupt(choices),
            3 => pair.start_from(pair.model.routes(choices), choices),
            4 => pair.put_off_the_end(choices),
            5 => pair.lock(choices),
            6 => pair.unlock(choices),
            _ => pair.change(choices),
        }
    }
    pair.finish(choices);
}

/// Two solvers of one problem. `whole` runs without a pause, and in clean memory.
struct Pair<'a> {
    sliced: Solver<'a>,
    whole: Solver<'a>,
    model: Model,
    /// The stops that routes must begin with.
    locked: Routes,
    /// Whether both have been told everything at the same point of their search.
    in_step: bool,
}

type Plan = (Option<u64>, Routes, u64);

fn plan(solver: &Solver) -> Plan {
    (solver.cost(), solver.routes().map(Vec::from_iter).collect(), solver.iterations())
}

impl Pair<'_> {
    /// Judges the plan, and that it costs no more than `bound`.
    fn check(&self, bound: Option<u64>) {
        let (cost, routes, _) = plan(&self.sliced);
        match cost {
            Some(cost) => assert_eq!(self.model.cost_of(&routes), Some(cost), "{routes:?} {:?}", self.model),
            None => assert!(routes.is_empty()),
        }
        assert!(bound.is_none_or(|bound| cost.is_some_and(|cost| cost <= bound)), "{cost:?} after {bound:?}");
        assert!(cost.is_none() || self.sliced.infeasibility().is_none());
        assert!(self.keeps_locks(&routes), "{routes:?} moves {:?}", self.locked);
    }

    fn keeps_locks(&self, routes: &Routes) -> bool {
        self.locked.iter().all(|stops| routes.iter().any(|route| route.starts_with(stops)))
    }

    /// Locks the start of a route as it was shown, perhaps after the search has moved on.
    fn lock(&mut self, choices: &mut Choices) {
        let shown: Vec<(u32, Vec<u32>)> =
            self.sliced.plan().map(|route| (route.id(), route.stops().collect())).collect();
        if self.in_step {
            self.whole.plan().for_each(drop);
        }
        if shown.is_empty() {
            return;
        }
        let (id, route) = &shown[choices.below(shown.len())];
        let stops = &route[..1 + choices.below(route.len())];
        let is_stale = choices.one_in(2);
        if is_stale {
            self.interrupt(choices);
        }
        let (before, outcome) = (plan(&self.sliced), self.sliced.lock(*id, stops));
        if self.in_step {
            assert_eq!(self.whole.lock(*id, stops), outcome);
        }
        if outcome.is_err() {
            assert!(is_stale && matches!(outcome, Err(Error::NoRoom { .. })), "{outcome:?}");
            return assert_eq!(plan(&self.sliced), before);
        }
        self.locked.push(stops.to_vec());
        self.check(Some(u64::MAX));
    }

    fn unlock(&mut self, choices: &mut Choices) {
        let all = self.locked.concat();
        if all.is_empty() {
            return;
        }
        let customer = choices.among(&all);
        self.sliced.unlock(customer).unwrap();
        if self.in_step {
            self.whole.unlock(customer).unwrap();
        }
        for stops in &mut self.locked {
            stops.truncate(stops.iter().take_while(|&&stop| stop != customer).count());
        }
        self.locked.retain(|stops| !stops.is_empty());
        self.check(Some(u64::MAX));
    }

    fn start_from(&mut self, mut routes: Routes, choices: &mut Choices) {
        self.model.perhaps_spoil(&mut routes, choices);
        let (before, cost) =
            (plan(&self.sliced), self.model.cost_of(&routes).filter(|_| self.keeps_locks(&routes)));
        assert_eq!(self.sliced.start_from(&routes).is_ok(), cost.is_some());
        if cost.is_none() {
            return assert_eq!(plan(&self.sliced), before);
        }
        self.check(cost);
        if self.in_step {
            self.whole.start_from(&routes).unwrap();
        }
    }

    fn change(&mut self, choices: &mut Choices) {
        let (change, before) = (Change::draw(&self.model, choices), plan(&self.sliced));
        let outcome = change.apply(&mut self.sliced);
        // Looking for room in vain draws random numbers, so both must do it. Other refusals leave no trace.
        if self.in_step && matches!(outcome, Ok(_) | Err(Error::NoRoom { .. })) {
            assert_eq!(change.apply(&mut self.whole), outcome);
        }
        let Ok(customer) = outcome else {
            return assert_eq!(plan(&self.sliced), before, "{change:?} was refused");
        };
        change.record(customer, &mut self.model);
        self.check(before.0.map(|_| u64::MAX));
    }

    /// Stops anywhere, so that the next change finds the search in the middle of something.
    fn interrupt(&mut self, choices: &mut Choices) {
        let before = self.sliced.cost();
        let few = choices.within(0..=100);
        self.sliced.set_iterations(choices.among(&[few, few, 1 << 20, 1 << 40, u64::MAX]));
        self.sliced.step(choices.effort().min(200_000));
        self.check(before);
        self.in_step = false;
    }

    /// Renews the budget before each step, as a caller with a deadline does, and then lets it run out.
    fn put_off_the_end(&mut self, choices: &mut Choices) {
        let (before, iterations) = (self.sliced.cost(), choices.among(&[1, 30, 1000]));
        let most_steps = if choices.one_in(20) { 3000 } else { 30 };
        let effort = choices.effort().min(10_000);
        for _ in 0..choices.below(most_steps) {
            self.sliced.set_iterations(iterations);
            self.sliced.step(effort);
        }
        self.check(before);
        self.in_step = false;
        self.sliced.set_iterations(iterations);
        self.step_until_done(iterations, effort);
    }

    fn step_until_done(&mut self, iterations: u64, mut effort: u64) {
        // The first plan and the repairs take iterations of their own. A search that never ends exceeds any bound.
        let nodes = self.model.demands.len() as u64;
        let most_effort = 10_000 * (iterations + 10_000 + 100 * nodes);
        let (began, mut spent) = (self.sliced.iterations(), 0_u64);
        for steps in 0.. {
            let before = self.sliced.cost();
            let status = self.sliced.step(effort);
            self.check(before);
            assert!(self.sliced.iterations() - began <= iterations);
            if status == Status::Done {
                break;
            }
            spent = spent.saturating_add(effort);
            assert!(spent <= most_effort, "no end after {steps} steps: {:?}", self.model);
            // Growing steps keep a long search from taking all the fuzzer's time.
            effort = effort.saturating_add(steps / 8);
        }
    }

    fn finish(&mut self, choices: &mut Choices) {
        let most = if choices.one_in(50) { 3000 } else { choices.among(&[0, 10, 100]) };
        let iterations = choices.within(0..=most);
        self.sliced.set_iterations(iterations);
        self.step_until_done(iterations, choices.effort().min(1 << 26));
        if self.in_step {
            self.whole.set_iterations(iterations);
            self.whole.run();
            assert_eq!(plan(&self.sliced), plan(&self.whole), "{:?}", self.model);
        }
    }
}

#[test]
fn seeded_scenarios_pass() {
    for seed in 0..3000_u32 {
        let outcome = std::panic::catch_unwind(|| exercise_solver(&seed.to_le_bytes()));
        assert!(outcome.is_ok(), "seed {seed}");
    }
}
