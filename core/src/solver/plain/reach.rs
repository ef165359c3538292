//! The proof that a customer is out of reach under the length limit.

use crate::arcs::Neighbors;
use crate::effort::{Budget, Paused};
use crate::problem::{Costs, DEPOT};
use crate::solver::infeasible::Infeasible;
use crate::{LengthLimit, Problem, bits};

/// Up to this many customers, all pairs of points are compared.
const FEW_CUSTOMERS: usize = 500;
/// The search gives up after so many arcs for each customer, or with a matrix for each entry.
const ARCS_PER_CUSTOMER: u64 = 1000;
const ARCS_PER_ENTRY: u64 = 32;

/// The search for a customer that is out of reach. Without the triangle inequality a detour can be shorter than
/// the direct way, so a proof needs lower bounds on all ways from the depot and back. Any labels that no arc can
/// lower are such bounds, and this finds them as Bellman and Ford do.
///
/// Between points only rounding makes a detour shorter, by less than a unit per arc. If the labels begin a little
/// below the direct ways, only short arcs can lower them, and the search takes linear time.
#[derive(Default)]
pub(crate) struct Reach {
    /// The share of the direct way by which the labels begin below it, once they are set.
    discount: Option<f32>,
    /// 0 for the ways from the depot, and 1 for the ways back.
    way: usize,
    next: usize,
    /// Whether a label has fallen in this pass over the customers.
    lowered: bool,
    arcs_left: u64,
}

/// A pair of labels for each node, and a bit for each whose arcs must be tried.
pub(crate) struct Labels<'l> {
    pub ways: &'l mut [[u32; 2]],
    pub pending: &'l mut [u64],
}

impl Labels<'_> {
    /// The customer with the longest round trip, and that trip.
    fn farthest(&self, customers: &[u32]) -> (u32, u64) {
        customers.iter().fold((DEPOT, 0), |farthest, &customer| {
            let [out, back] = self.ways[customer as usize].map(u64::from);
            if out + back >= farthest.1 { (customer, out + back) } else { farthest }
        })
    }

    fn reset(&mut self, problem: &Problem<'_>, customers: &[u32], discount: f32) {
        for &customer in customers {
            let direct = [problem.cost(DEPOT, customer), problem.cost(customer, DEPOT)];
            self.ways[customer as usize] = direct.map(|cost| discounted(cost, discount));
        }
        self.pending.fill(u64::MAX);
    }
}

fn discounted(cost: u32, discount: f32) -> u32 {
    (f64::from(cost) * (1.0 - f64::from(discount))) as u32
}

impl Reach {
    pub fn advance(
        &mut self,
        problem: &Problem<'_>,
        neighbors: &mut Neighbors<'_>,
        mut labels: Labels<'_>,
        budget: &mut Budget,
    ) -> Result<Option<Infeasible>, Paused> {
        let Some(LengthLimit { limit, service_time }) = problem.length_limit else { return Ok(None) };
        let (count, has_points) = (neighbors.members().len(), matches!(problem.costs, Costs::Points(..)));
        let proof = |(customer, trip): (u32, u64)| {
            (count > 0 && trip + u64::from(service_time) > limit)
                .then_some(Infeasible::OutOfReach { customer })
        };
        let discount = if let Some(discount) = self.discount {
            discount
        } else {
            budget.spend(4 * count);
            labels.reset(problem, neighbors.members(), 0.0);
            let farthest @ (_, trip) = labels.farthest(neighbors.members());
            // Rounding saves less than a unit for each stop on a detour, so any service time outweighs it.
            if proof(farthest).is_none()
                || has_points && (service_time > 0 || trip - limit > count as u64 + 2)
            {
                return Ok(proof(farthest));
            }
            let is_large = has_points && count > FEW_CUSTOMERS;
            let discount = if is_large { 0.75 * (trip - limit) as f32 / trip as f32 } else { 0.0 };
            labels.reset(problem, neighbors.members(), discount);
            self.arcs_left =
                count as u64 * if is_large { ARCS_PER_CUSTOMER } else { ARCS_PER_ENTRY * count as u64 };
            *self.discount.insert(discount)
        };
        while self.way < if problem.symmetric { 1 } else { 2 } {
            budget.check()?;
            let (via, way) = (neighbors.members()[self.next], self.way);
            let mut arcs = 1;
            if bits::contains(labels.pending, via as usize) {
                bits::assign(labels.pending, via as usize, false);
                let so_far = labels.ways[via as usize][way].saturating_add(service_time);
                // No label is above its first value, and those grow more slowly than the cost of an arc.
                let lead = discounted(problem.cost(DEPOT, via), discount).saturating_sub(so_far);
                let radius = f64::from((lead as f32 + 3.0) / discount);
                arcs += neighbors.within(problem, via, radius, &mut |customer| {
                    let (from, to) = if way == 0 { (via, customer) } else { (customer, via) };
                    let (label, ways) =
                        (so_far.saturating_add(problem.cost(from, to)), &mut labels.ways[customer as usize]);
                    if label < ways[way] {
                        (ways[way], ways[way | usize::from(problem.symmetric)], self.lowered) =
                            (label, label, true);
                        bits::insert(labels.pending, customer as usize);
                    }
                });
            }
            budget.spend(arcs);
            let Some(arcs_left) = self.arcs_left.checked_sub(arcs as u64) else { return Ok(None) };
            (self.arcs_left, self.next) = (arcs_left, (self.next + 1) % count);
            if self.next == 0 && !core::mem::take(&mut self.lowered) {
                self.way += 1;
                labels.pending.fill(u64::MAX);
            }
        }
        budget.spend(count);
        Ok(proof(labels.farthest(neighbors.members())))
    }
}
