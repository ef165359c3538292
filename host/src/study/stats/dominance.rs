//! Which variant dominates which, and the Pareto set.

use rayon::prelude::*;

use super::wilcoxon::Differences;
use super::{Times, Unsolved};

/// The test's verdict on every ordered pair of variants.
#[derive(Clone, Debug)]
pub struct Dominance {
    variants: usize,
    p_values: Vec<f64>,
    /// A p-value below this one is significant.
    level: f64,
}

/// The variants that nothing dominates.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pareto {
    /// Ascending.
    pub members: Vec<usize>,
    /// Empty unless every variant is dominated. The members are then these strongly connected groups,
    /// which nothing outside dominates.
    pub cycles: Vec<Vec<usize>>,
}

impl Pareto {
    pub fn contains(&self, variant: usize) -> bool {
        self.members.binary_search(&variant).is_ok()
    }

    pub fn count_among(&self, variants: &[usize]) -> usize {
        variants.iter().filter(|&&variant| self.contains(variant)).count()
    }
}

impl Dominance {
    pub fn new(times: &Times, unsolved: Unsolved, alpha: f64) -> Self {
        let test_earlier = |differences: &mut Differences, a| -> Vec<[f64; 2]> {
            let both_ways = |b| {
                differences.fill(times.differences(a, b, unsolved));
                let ranks = differences.ranks();
                [ranks.p_value(), ranks.mirrored().p_value()]
            };
            (0..a).map(both_ways).collect()
        };
        let rows: Vec<_> =
            times.variants().into_par_iter().map_init(Differences::default, test_earlier).collect();
        let variants = rows.len();
        let mut p_values = vec![1.0; variants * variants];
        for (a, row) in rows.into_iter().enumerate() {
            for (b, both_ways) in row.into_iter().enumerate() {
                [p_values[a * variants + b], p_values[b * variants + a]] = both_ways;
            }
        }
        Self { variants, p_values, level: alpha }
    }

    /// The same tests, with the level holding for all of them together by Holm's step-down method.
    pub fn with_holm_correction(&self) -> Self {
        let mut candidates: Vec<f64> = self.p_values.iter().copied().filter(|&p| p < self.level).collect();
        candidates.sort_unstable_by(f64::total_cmp);
        let level_after = |passed: usize| self.level / (self.tests() - passed).max(1) as f64;
        let passed =
            candidates.iter().enumerate().take_while(|&(passed, &p)| p < level_after(passed)).count();
        Self { level: level_after(passed), ..self.clone() }
    }

    /// The number of ordered pairs.
    pub fn tests(&self) -> usize {
        self.variants * self.variants.saturating_sub(1)
    }

    /// The p-value for "a is faster than b".
    pub fn p_value(&self, a: usize, b: usize) -> f64 {
        self.p_values[a * self.variants + b]
    }

    pub fn dominates(&self, a: usize, b: usize) -> bool {
        self.p_value(a, b) < self.level
    }

    pub fn dominators(&self, b: usize) -> impl Iterator<Item = usize> {
        (0..self.variants).filter(move |&a| self.dominates(a, b))
    }

    pub fn pareto(&self) -> Pareto {
        self.pareto_among(&Vec::from_iter(0..self.variants))
    }

    /// The Pareto set if only these variants, given in ascending order, competed.
    pub fn pareto_among(&self, field: &[usize]) -> Pareto {
        let undominated = |&b: &usize| !field.iter().any(|&a| self.dominates(a, b));
        let mut members: Vec<usize> = field.iter().copied().filter(undominated).collect();
        let mut cycles = Vec::new();
        if members.is_empty() {
            cycles = self.top_cycles(field);
            members = cycles.concat();
            members.sort_unstable();
        }
        Pareto { members, cycles }
    }

    fn top_cycles(&self, field: &[usize]) -> Vec<Vec<usize>> {
        let places = 0..field.len();
        // Warshall's closure: above[b][a] says that a chain of dominations leads from a to b.
        let direct = |&b: &usize| field.iter().map(|&a| self.dominates(a, b)).collect();
        let mut above: Vec<Vec<bool>> = field.iter().map(direct).collect();
        for via in places.clone() {
            let above_via = above[via].clone();
            for row in above.iter_mut().filter(|row| row[via]) {
                row.iter_mut().zip(&above_via).for_each(|(is_above, also)| *is_above |= also);
            }
        }
        // A top group is all that lies above any one of its members; its first member stands for it.
        let group_led_by = |b: usize| {
            let group: Vec<usize> = places.clone().filter(|&a| above[b][a]).collect();
            let leads = group.first() == Some(&b) && group.iter().all(|&a| above[a][b]);
            leads.then(|| group.into_iter().map(|place| field[place]).collect())
        };
        places.clone().filter_map(group_led_by).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const NEVER: f64 = f64::INFINITY;

    fn with_p_values(variants: usize, entries: &[(usize, usize, f64)]) -> Dominance {
        let mut p_values = vec![1.0; variants * variants];
        entries.iter().for_each(|&(a, b, p)| p_values[a * variants + b] = p);
        Dominance { variants, p_values, level: 0.05 }
    }

    #[test]
    fn five_wins_dominate_and_four_do_not() {
        let times = Times::from_rows(&[[2.0; 5], [1.0; 5], [1.0, 3.0, 3.0, 3.0, 3.0]]);
        let dominance = Dominance::new(&times, Unsolved::Worst, 0.05);
        assert_eq!([dominance.p_value(1, 0), dominance.p_value(1, 2)], [1.0 / 32.0, 1.0 / 16.0]);
        assert_eq!(dominance.pareto(), Pareto { members: vec![1, 2], cycles: vec![] });
        assert_eq!(dominance.pareto_among(&[0, 2]).members, [0, 2]);
    }

    #[test]
    fn dropping_keeps_a_variant_that_solves_nothing() {
        let times = Times::from_rows(&[[1.0; 6], [NEVER; 6]]);
        assert_eq!(Dominance::new(&times, Unsolved::Worst, 0.05).pareto().members, [0]);
        assert_eq!(Dominance::new(&times, Unsolved::Drop, 0.05).pareto().members, [0, 1]);
    }

    #[test]
    fn a_dominated_variant_still_dominates() {
        assert_eq!(with_p_values(3, &[(0, 1, 0.01), (1, 2, 0.01)]).pareto().members, [0]);
    }

    #[test]
    fn cycles_fall_back_to_the_groups_that_nothing_outside_dominates() {
        let rings =
            [[0, 4, 8], [1, 2, 3], [5, 6, 7]].into_iter().flat_map(|[a, b, c]| [(a, b), (b, c), (c, a)]);
        let entries: Vec<_> = rings.chain([(6, 2), (8, 9)]).map(|(a, b)| (a, b, 0.01)).collect();
        let cycles = vec![vec![0, 4, 8], vec![5, 6, 7]];
        assert_eq!(with_p_values(10, &entries).pareto(), Pareto { members: vec![0, 4, 5, 6, 7, 8], cycles });
    }

    #[test]
    fn holm_steps_down_and_stops_at_the_first_failure() {
        // Six tests: the levels are 0.05 / 6, / 5, / 4 and / 3. The last p-value is below its own.
        let entries = [(0, 1, 0.008), (0, 2, 0.009), (1, 2, 0.013), (2, 0, 0.014)];
        let holm = with_p_values(3, &entries).with_holm_correction();
        assert_eq!(entries.map(|(a, b, _)| holm.dominates(a, b)), [true, true, false, false]);
    }
}
