//! Under any changes the solver's plan is feasible and has its stated cost, a refused change leaves the plan,
//! and neither slicing nor the memory's contents alter the result.
#![no_main]

use gls_core::{Error, Footprint, Point, Solver, Status};
use gls_core_fuzz::{Choices, Costs, Memory, Model, Routes};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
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
    for _ in 0..choices.below(12) {
        match choices.below(8) {
            0 | 1 => pair.finish(choices),
            2 => pair.interrupt(choices),
            3 => pair.start_from(pair.model.routes(choices), choices),
            _ => pair.change(choices),
        }
    }
    pair.finish(choices);
});

#[derive(Clone, Copy, Debug)]
enum Change {
    Add(Point, u32),
    Cancel(u32),
    Restore(u32, u32),
    SetDemand(u32, u32),
}

impl Change {
    fn draw(model: &Model, choices: &mut Choices) -> Self {
        let customer = if choices.one_in(32) { u32::MAX } else { choices.up_to(model.demands.len() as u32) };
        let most = choices.among(&[model.capacity / 4, model.capacity, model.capacity + 1, u32::MAX]);
        let demand = choices.up_to(most);
        let wild = Point::new(choices.among(&[0.0, 2e9, 1e10, f64::NAN]), 0.0);
        match (choices.below(4), &model.costs) {
            (0, Costs::Points(_, grid)) if !choices.one_in(8) => Self::Add(grid.point(choices), demand),
            (0, _) => Self::Add(wild, demand),
            (1, _) => Self::Cancel(customer),
            (2, _) => Self::Restore(
                model.absent().next().filter(|_| !choices.one_in(4)).unwrap_or(customer),
                demand,
            ),
            _ => Self::SetDemand(customer, demand),
        }
    }

    /// Returns the customer's number.
    fn apply(self, solver: &mut Solver) -> Result<u32, Error> {
        match self {
            Self::Add(point, demand) => solver.add(point, demand),
            Self::Cancel(customer) => solver.cancel(customer).map(|()| customer),
            Self::Restore(customer, demand) => solver.restore(customer, demand).map(|()| customer),
            Self::SetDemand(customer, demand) => solver.set_demand(customer, demand).map(|()| customer),
        }
    }

    /// Panics if the solver should have refused it.
    fn record(self, customer: u32, model: &mut Model) {
        let index = customer as usize;
        if let Self::Add(point, _) = self {
            assert_eq!(customer, model.absent().next().unwrap_or(model.demands.len() as u32));
            let Costs::Points(points, _) = &mut model.costs else { panic!("a point was added to a matrix") };
            let nodes = points.len().max(index + 1);
            points.resize(nodes, point);
            points[index] = point;
            model.demands.resize(nodes, 0);
            model.present.resize(nodes, false);
        }
        assert!(
            customer > 0 && model.present[index] == matches!(self, Self::Cancel(_) | Self::SetDemand(..))
        );
        (model.present[index], model.demands[index]) = match self {
            Self::Cancel(_) => (false, 0),
            Self::Add(_, demand) | Self::Restore(_, demand) | Self::SetDemand(_, demand) => (true, demand),
        };
    }
}

/// Two solvers of one problem. `whole` runs without a pause, and in clean memory.
struct Pair<'a> {
    sliced: Solver<'a>,
    whole: Solver<'a>,
    model: Model,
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
    }

    fn start_from(&mut self, mut routes: Routes, choices: &mut Choices) {
        self.model.perhaps_spoil(&mut routes, choices);
        let (before, cost) = (plan(&self.sliced), self.model.cost_of(&routes));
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
        self.sliced.set_iterations(choices.within(0..=100));
        self.sliced.step(choices.effort());
        self.check(before);
        self.in_step = false;
    }

    fn finish(&mut self, choices: &mut Choices) {
        let most = if choices.one_in(50) { 3000 } else { choices.among(&[0, 10, 100]) };
        let (iterations, mut effort) = (choices.within(0..=most), choices.effort());
        self.sliced.set_iterations(iterations);
        for steps in 0.. {
            let before = self.sliced.cost();
            let status = self.sliced.step(effort);
            self.check(before);
            if status == Status::Done {
                break;
            }
            // Growing steps keep a long search from taking all the fuzzer's time.
            effort = effort.saturating_add(steps / 8);
        }
        if self.in_step {
            self.whole.set_iterations(iterations);
            self.whole.run();
            assert_eq!(plan(&self.sliced), plan(&self.whole), "{:?}", self.model);
        }
    }
}
