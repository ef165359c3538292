//! Nearest customers without looking at all of them: Yianilos's vantage-point tree. It needs only costs, and
//! is exact for those that come from coordinates, whatever the metric.

use super::costs::Costs;

/// How far rounded costs can stray from the triangle inequality.
const ROUNDING: i64 = 2;

/// The root of a subtree, which fills the slice from here on: first its inner half, then its outer half.
#[derive(Clone, Copy, Default)]
struct Node {
    customer: u32,
    present: bool,
    /// No customer of the inner half is farther from this one, and none of the outer half is nearer.
    radius: i64,
    /// The lowest number that is present in the subtree, or `NOBODY`. It settles ties without a search.
    lowest: u32,
}

const NOBODY: u32 = u32::MAX;

pub struct VantageTree<'a> {
    costs: &'a Costs<'a>,
    nodes: Vec<Node>,
    slots: Vec<usize>,
}

/// The length of the inner half of a subtree of this size.
fn inner_len(size: usize) -> usize {
    (size - 1) / 2
}

impl<'a> VantageTree<'a> {
    pub fn new(costs: &'a Costs<'a>) -> Self {
        let node = |customer| Node { customer, present: true, ..Node::default() };
        let mut nodes: Vec<Node> = costs.customers().map(node).collect();
        arrange(costs, &mut nodes);
        let mut slots = vec![0; costs.nodes()];
        nodes.iter().enumerate().for_each(|(slot, node)| slots[node.customer as usize] = slot);
        Self { costs, nodes, slots }
    }

    pub fn remove(&mut self, customer: u32) {
        remove(&mut self.nodes, self.slots[customer as usize]);
    }

    /// The `count` nearest other customers that are left, as (cost, customer) in ascending order.
    pub fn nearest(&self, from: u32, count: usize) -> Vec<(i64, u32)> {
        let mut search = Search { costs: self.costs, from, count, found: Vec::with_capacity(count + 1) };
        search.visit(&self.nodes, 0);
        search.found
    }
}

fn arrange(costs: &Costs, subtree: &mut [Node]) {
    let inner_len = inner_len(subtree.len().max(1));
    // What is farthest from the parent lies at the rim, and from there a circle splits best.
    let Some(rim) = (0..subtree.len()).max_by_key(|&slot| subtree[slot].radius) else { return };
    subtree.swap(0, rim);
    let (root, rest) = subtree.split_at_mut(1);
    if !rest.is_empty() {
        rest.iter_mut().for_each(|node| node.radius = costs.arc(root[0].customer, node.customer));
        let (_, median, _) = rest.select_nth_unstable_by_key(inner_len, |node| (node.radius, node.customer));
        root[0].radius = median.radius;
        let (inner, outer) = rest.split_at_mut(inner_len);
        arrange(costs, inner);
        arrange(costs, outer);
    }
    update_lowest(subtree);
}

fn remove(subtree: &mut [Node], slot: usize) {
    let outer = 1 + inner_len(subtree.len());
    match slot {
        0 => subtree[0].present = false,
        _ if slot < outer => remove(&mut subtree[1..outer], slot - 1),
        _ => remove(&mut subtree[outer..], slot - outer),
    }
    update_lowest(subtree);
}

fn update_lowest(subtree: &mut [Node]) {
    let own = if subtree[0].present { subtree[0].customer } else { NOBODY };
    let halves = [1, 1 + inner_len(subtree.len())].into_iter().filter_map(|slot| subtree.get(slot));
    subtree[0].lowest = halves.fold(own, |lowest, half| lowest.min(half.lowest));
}

struct Search<'a> {
    costs: &'a Costs<'a>,
    from: u32,
    count: usize,
    found: Vec<(i64, u32)>,
}

impl Search<'_> {
    fn wants(&self, candidate: (i64, u32)) -> bool {
        self.found.get(self.count - 1).is_none_or(|&bar| candidate < bar)
    }

    /// Searches a subtree in which nothing costs less than `floor`.
    fn visit(&mut self, subtree: &[Node], floor: i64) {
        let Some((root, rest)) = subtree.split_first() else { return };
        if root.lowest == NOBODY || !self.wants((floor, root.lowest)) {
            return;
        }
        let cost = self.costs.arc(self.from, root.customer);
        let candidate = (cost, root.customer);
        if root.present && root.customer != self.from && self.wants(candidate) {
            self.found.insert(self.found.partition_point(|&found| found < candidate), candidate);
            self.found.truncate(self.count);
        }
        let (inner, outer) = rest.split_at(inner_len(subtree.len()));
        let (near, far) = if cost <= root.radius { (inner, outer) } else { (outer, inner) };
        self.visit(near, floor);
        self.visit(far, floor.max((cost - root.radius).abs() - ROUNDING));
    }
}
