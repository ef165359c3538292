//! Mending a tour that has too many routes, breaks a limit, or takes missing roads.
//!
//! Annealing mends most tours, and keeps them short. When it stalls, a search that cares for nothing but the fault
//! takes a turn. Each round of turns is more patient than the last.

use super::{fleet, roads};
use crate::Problem;
use crate::arcs::Neighbors;
use crate::effort::Budget;
use crate::random::Random;
use crate::solver::anneal::schedule::PERIOD;
use crate::solver::anneal::{Annealer, Batch};
use crate::solver::model::RouteModel;
use crate::solver::tour::{NO_ROUTE, Tour};

/// The iterations without progress that end a turn of the first round, beside a share of the customers.
const PATIENCE: u32 = 2048;
/// A fault must fall below this share of the least so far to count as progress.
const PROGRESS: f32 = 0.97;
const TEMPERATURE: f32 = 0.2;
const PACE_OF_PRICES: f32 = 0.3;
/// The steps of a special search that count as an iteration.
const STEPS: u32 = 4;

/// One step of a special search. It returns the effort, or `None` if nothing is left to mend.
type Step = fn(&Problem<'_>, &mut Tour<'_>, &[u32], &mut Random) -> Option<usize>;
type Dissolve<M> = fn(&Problem<'_>, &Neighbors<'_>, &mut Annealer<'_, M>, &mut u32) -> usize;

/// The repairs that only some problems need. They are called through pointers, which are set only where the problem
/// asks for them. If the compiler can see the problem, the linker leaves the others out of the firmware.
pub(crate) struct Remedies<M> {
    dissolve: Option<Dissolve<M>>,
    pack: Option<Step>,
    roads: Option<&'static Roads>,
}

struct Roads {
    missing: fn(&Problem<'_>, &Tour<'_>, &[u32]) -> usize,
    cut: fn(&Problem<'_>, &mut Tour<'_>, u32) -> usize,
    connect: Step,
}

impl<M: RouteModel> Remedies<M> {
    #[inline(always)]
    pub fn of(problem: &Problem<'_>) -> Self {
        const ROADS: Roads = Roads { missing: roads::missing, cut: roads::cut, connect: roads::connect };
        let has_fleet_limit = problem.max_routes.is_some();
        Self {
            dissolve: if has_fleet_limit { Some(fleet::dissolve) } else { None },
            pack: if M::IS_PLAIN && has_fleet_limit { Some(fleet::pack) } else { None },
            roads: if M::IS_PLAIN && problem.lacks_roads { Some(&ROADS) } else { None },
        }
    }
}

#[derive(Clone, Copy)]
enum Turn {
    /// Emptying this route into the others, and then more of them, until the fleet limit holds.
    Dissolve(u32),
    Anneal,
    /// Cutting the routes at their missing roads, from this customer of the list on.
    Cut(u32),
    Special(Step),
    /// Leaving optional customers out of the routes that break a limit.
    Evict,
}

pub(crate) struct Repair {
    turn: Turn,
    /// The rounds that have ended.
    rounds: u32,
    /// The iterations of this turn, and their number when it last made progress.
    iterations: u32,
    progressed_at: u32,
    least_fault: f32,
}

/// What came of one piece of work.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Progress {
    Prepared,
    Iterated,
    Mended,
}

impl Repair {
    pub fn new() -> Self {
        Self {
            turn: Turn::Dissolve(NO_ROUTE),
            rounds: 0,
            iterations: 0,
            progressed_at: 0,
            least_fault: f32::MAX,
        }
    }

    /// Goes on with another tour.
    pub fn restart(&mut self) {
        self.begin(Turn::Dissolve(NO_ROUTE));
    }

    fn begin(&mut self, turn: Turn) {
        *self = Self { turn, rounds: self.rounds, ..Self::new() };
    }

    /// Whether it has had so many rounds, and has judged the tour that the last of them left.
    pub fn has_had(&self, rounds: u32) -> bool {
        self.rounds >= rounds && !self.is_between_rounds()
    }

    /// Whether the next step may start the annealer's record afresh.
    pub fn is_between_rounds(&self) -> bool {
        matches!(self.turn, Turn::Dissolve(_))
    }

    /// Whether the tour is still short, because no special search has had its turn.
    pub fn is_gentle(&self) -> bool {
        self.rounds == 0 && matches!(self.turn, Turn::Dissolve(_) | Turn::Anneal)
    }

    /// Does one piece of work. Feasible tours go into the annealer's record.
    pub fn step<M: RouteModel>(
        &mut self,
        problem: &Problem<'_>,
        neighbors: &Neighbors<'_>,
        annealer: &mut Annealer<'_, M>,
        remedies: &Remedies<M>,
        budget: &mut Budget,
    ) -> Progress {
        let customers = neighbors.members();
        let has_too_many_routes = annealer.tour.routes_in_use().len() > annealer.tour.max_routes;
        match (&mut self.turn, remedies.dissolve.filter(|_| has_too_many_routes), remedies.roads) {
            (Turn::Dissolve(route), Some(dissolve), _) => {
                budget.spend(dissolve(problem, neighbors, annealer, route));
                Progress::Prepared
            }
            (Turn::Dissolve(_), ..) => {
                budget.spend(8 * customers.len());
                annealer.follow_all(problem, customers);
                annealer.calibrate(problem, neighbors);
                annealer.restart_record();
                (annealer.desperate, annealer.splits, annealer.temperature) = (true, 0.0, TEMPERATURE);
                self.turn = Turn::Anneal;
                let is_sound = annealer.tour.totals.is_feasible()
                    && missing_roads(problem, customers, annealer, remedies, budget) == 0;
                if is_sound { Progress::Mended } else { Progress::Prepared }
            }
            (&mut Turn::Cut(next), _, Some(roads)) => {
                self.turn = customers.get(next as usize).map_or(Turn::Special(roads.connect), |&customer| {
                    budget.spend((roads.cut)(problem, &mut annealer.tour, customer));
                    Turn::Cut(next + 1)
                });
                Progress::Prepared
            }
            (Turn::Evict, ..) if !M::IS_PLAIN => {
                if !annealer.model.evict(problem, &mut annealer.tour, &annealer.prices) {
                    self.end_round();
                }
                budget.spend(1 + annealer.model.take_effort());
                Progress::Prepared
            }
            (&mut Turn::Special(step), ..) => {
                for _ in 0..STEPS {
                    let Some(effort) = step(problem, &mut annealer.tour, customers, &mut annealer.random)
                    else {
                        self.end_round();
                        return Progress::Iterated;
                    };
                    budget.spend(effort);
                }
                self.review(problem, customers, annealer, remedies, budget)
            }
            _ => {
                annealer.iterate(
                    problem,
                    neighbors,
                    Batch { seeds: customers, iterations: 1, customers: customers.len() },
                    budget,
                );
                self.review(problem, customers, annealer, remedies, budget)
            }
        }
    }

    fn end_round(&mut self) {
        self.rounds = self.rounds.saturating_add(1);
        self.restart();
    }

    /// Counts an iteration, and ends the turn if it has stalled.
    fn review<M: RouteModel>(
        &mut self,
        problem: &Problem<'_>,
        customers: &[u32],
        annealer: &mut Annealer<'_, M>,
        remedies: &Remedies<M>,
        budget: &mut Budget,
    ) -> Progress {
        let (totals, anneals) = (annealer.tour.totals, matches!(self.turn, Turn::Anneal));
        self.iterations += 1;
        if anneals && self.iterations.is_multiple_of(PERIOD) {
            annealer.adapt_prices(customers.len(), PACE_OF_PRICES);
        }
        // Counting the missing roads takes a pass over the customers, so it is done only now and then.
        if remedies.roads.is_some() && !self.iterations.is_multiple_of(PERIOD + customers.len() as u32 / 16) {
            return Progress::Iterated;
        }
        let missing = missing_roads(problem, customers, annealer, remedies, budget);
        if anneals && totals.is_feasible() && missing == 0 {
            return Progress::Mended;
        }
        let fault = if missing > 0 { missing as i64 } else { totals.overload + totals.overtime } as f32;
        if fault < PROGRESS * self.least_fault {
            (self.least_fault, self.progressed_at) = (fault, self.iterations);
        }
        let doublings = if anneals { self.rounds.min(3) } else { 2 * self.rounds.min(5) };
        if self.iterations - self.progressed_at > (PATIENCE + customers.len() as u32 / 4) << doublings {
            match (remedies.roads, remedies.pack) {
                (Some(_), _) if anneals && (missing > 0 || self.rounds % 2 == 1) => self.begin(Turn::Cut(0)),
                (_, Some(pack)) if anneals && totals.overtime == 0 => self.begin(Turn::Special(pack)),
                _ if !M::IS_PLAIN => self.begin(Turn::Evict),
                _ => self.end_round(),
            }
        }
        Progress::Iterated
    }
}

fn missing_roads<M>(
    problem: &Problem<'_>,
    customers: &[u32],
    annealer: &Annealer<'_, M>,
    remedies: &Remedies<M>,
    budget: &mut Budget,
) -> usize {
    remedies.roads.map_or(0, |roads| {
        budget.spend(customers.len());
        (roads.missing)(problem, &annealer.tour, customers)
    })
}
