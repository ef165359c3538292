//! What a move would gain, in constant time.

use super::{Ends, Shape};
use crate::{LengthLimit, Problem};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    /// The move is feasible and lowers the cost by this much.
    Gains(i64),
    /// It does not improve, and will not until a link near the arc's ends changes.
    Fruitless,
    /// It does not improve, but might after a change anywhere in its routes.
    Blocked,
}

impl Outcome {
    #[inline]
    fn of(change: i64) -> Self {
        if change < 0 { Self::Gains(-change) } else { Self::Fruitless }
    }
}

fn keeps(limit: LengthLimit, cost: i64, customers: usize) -> bool {
    limit.length(cost, customers) <= limit.limit
}

impl<const MIRROR: bool> Ends<'_, MIRROR> {
    #[inline(always)]
    pub(super) fn price(self, problem: &Problem<'_>, shape: Shape) -> Outcome {
        match shape {
            Shape::Reverse => self.price_reversal(problem),
            Shape::Tails => self.price_tails(problem),
            Shape::Trade { a, b, inverted } => self.price_trade(problem, a.into(), b.into(), inverted),
        }
    }

    #[inline(always)]
    fn price_reversal(self, problem: &Problem<'_>) -> Outcome {
        let Self { tail: route, p, q, .. } = self;
        if !self.in_one_route() || q <= p + 1 {
            return Outcome::Fruitless;
        }
        let cost = |from, to| self.tail.cost_between(problem, route.node(from), route.node(to));
        let change = cost(p, q) + cost(p + 1, q + 1) - route.link(p) - route.link(q);
        if problem.symmetric {
            return Outcome::of(change);
        }
        match Outcome::of(change + route.reversal_cost(p + 1, q)) {
            Outcome::Fruitless => Outcome::Blocked,
            gain => gain,
        }
    }

    #[inline(always)]
    fn price_tails(self, problem: &Problem<'_>) -> Outcome {
        let Self { tail, p, head, q } = self;
        if self.in_one_route() {
            return Outcome::Fruitless;
        }
        let (through_i, before_j) = (tail.load_through(p), head.load_through(q - 1));
        let heavier = (through_i + head.load() - before_j).max(before_j + tail.load() - through_i);
        if heavier > i64::from(problem.capacity) {
            return Outcome::Blocked;
        }
        let cost = |from, to| self.tail.cost_between(problem, from, to);
        let (joining, crossing) =
            (cost(tail.node(p), head.node(q)), cost(head.node(q - 1), tail.node(p + 1)));
        let change = joining + crossing - tail.link(p) - head.link(q - 1);
        if let Some(limit) = problem.length_limit.filter(|_| change < 0) {
            let first = tail.cost_through(p) + joining + head.cost() - head.cost_through(q);
            let second = tail.cost() + head.cost() + change - first;
            if !keeps(limit, first, p + head.len() + 1 - q) || !keeps(limit, second, q - 1 + tail.len() - p) {
                return Outcome::Blocked;
            }
        }
        Outcome::of(change)
    }

    #[inline(always)]
    fn price_trade(self, problem: &Problem<'_>, a: usize, b: usize, inverted: bool) -> Outcome {
        let Self { tail, p, head, q } = self;
        if p + a > tail.len() || if inverted { q < b } else { q + b - 1 > head.len() } {
            return Outcome::Fruitless;
        }
        // A lies after index p, and B after index r.
        let r = self.before_b(b, inverted);
        if self.in_one_route() {
            if r == p + a {
                return self.price_touching(problem, a, b, inverted);
            }
            if r < p + a && r + b >= p {
                return Outcome::Fruitless;
            }
        } else {
            let shifted = head.load_after(r, b) - tail.load_after(p, a);
            if (tail.load() + shifted).max(head.load() - shifted) > i64::from(problem.capacity) {
                return Outcome::Blocked;
            }
        }
        let cost = |from, to| self.tail.cost_between(problem, from, to);
        let ordered = |first, last| if inverted { (last, first) } else { (first, last) };
        let (b_enters, b_leaves) = ordered(head.node(r + 1), head.node(r + b));
        let (before_b, after_b) = (head.node(r), head.node(r + b + 1));
        let mut in_tail = cost(tail.node(p), b_enters) + cost(b_leaves, tail.node(p + a + 1)) - tail.link(p);
        let mut in_head = -head.link(r) - head.link(r + b);
        if a == 0 {
            in_head += cost(before_b, after_b);
        } else {
            let (a_enters, a_leaves) = ordered(tail.node(p + 1), tail.node(p + a));
            in_tail -= tail.link(p + a);
            in_head += cost(before_b, a_enters) + cost(a_leaves, after_b);
        }
        let mut change = in_tail + in_head;
        if inverted && !problem.symmetric {
            change += tail.reversal_cost(p + 1, p + a) + head.reversal_cost(r + 1, r + b);
        }
        // A gain within one route only shortens it.
        if let Some(limit) = problem.length_limit.filter(|_| change < 0 && !self.in_one_route()) {
            let inside_a = if a == 0 { 0 } else { tail.inner_cost(p + 1, p + a, false) };
            let first = tail.cost() + in_tail + head.inner_cost(r + 1, r + b, inverted) - inside_a;
            let second = tail.cost() + head.cost() + change - first;
            if !keeps(limit, first, tail.len() + b - a) || !keeps(limit, second, head.len() + a - b) {
                return Outcome::Blocked;
            }
        }
        Outcome::of(change)
    }

    /// B directly follows A, so they share a link.
    fn price_touching(self, problem: &Problem<'_>, a: usize, b: usize, inverted: bool) -> Outcome {
        let Self { tail: route, p, .. } = self;
        if inverted {
            return self.price_reversal(problem);
        }
        if a == 0 {
            return Outcome::Fruitless;
        }
        let cost = |from, to| self.tail.cost_between(problem, route.node(from), route.node(to));
        let (last_a, last_b) = (p + a, p + a + b);
        let added = cost(p, last_a + 1) + cost(last_b, p + 1) + cost(last_a, last_b + 1);
        Outcome::of(added - route.link(p) - route.link(last_a) - route.link(last_b))
    }
}
