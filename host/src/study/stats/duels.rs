//! How the options of one design choice rank when all else is equal.
//!
//! A duel is one instance and two variants that differ in that choice alone. Unlike an average over each
//! option's variants, duels give an option no credit for being tried only in good company.

use super::wilcoxon::Differences;
use super::{Times, Unsolved};

/// How one option fared.
#[derive(Clone, Debug, PartialEq)]
pub struct Standing {
    pub option: usize,
    /// The share that it won of its duels that had a winner, if there were any.
    pub won: Option<f64>,
    /// The two-sided p-value, over the instances, of its lead on the next option in their own duels.
    pub p_against_next: Option<f64>,
}

/// The options, best first. `entrants` holds each variant's index, its option, and whatever else two
/// variants must have in common to meet.
pub fn standings<K: PartialEq>(
    times: &Times,
    unsolved: Unsolved,
    entrants: &[(usize, usize, K)],
) -> Vec<Standing> {
    let options = entrants.iter().map(|&(_, option, _)| option + 1).max().unwrap_or(0);
    // How often one option beat another on each instance; empty if they never met.
    let mut wins = vec![vec![Vec::<f64>::new(); options]; options];
    for (a, winner, common) in entrants {
        for (b, loser, _) in entrants.iter().filter(|(_, option, other)| option != winner && other == common)
        {
            let counts = &mut wins[*winner][*loser];
            counts.resize(times.instances().len(), 0.0);
            let differences = times.differences(*a, *b, unsolved);
            counts.iter_mut().zip(differences).for_each(|(count, lead)| *count += f64::from(lead < 0.0));
        }
    }
    let standing = |option: usize| {
        let won: f64 = wins[option].iter().flatten().sum();
        let lost: f64 = wins.iter().flat_map(|against| &against[option]).sum();
        Standing { option, won: (won + lost > 0.0).then(|| won / (won + lost)), p_against_next: None }
    };
    let mut standings: Vec<Standing> = (0..options).map(standing).collect();
    standings.sort_by(|a, b| b.won.unwrap_or(-1.0).total_cmp(&a.won.unwrap_or(-1.0)));
    let mut differences = Differences::default();
    for place in 1..options {
        let (ahead, next) = (standings[place - 1].option, standings[place].option);
        if !wins[ahead][next].is_empty() {
            differences.fill(wins[next][ahead].iter().zip(&wins[ahead][next]).map(|(lost, won)| lost - won));
            standings[place - 1].p_against_next = Some((2.0 * differences.ranks().p_value()).min(1.0));
        }
    }
    standings
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_option_gains_nothing_from_good_company() {
        // Option 1 has the better mean time only because it was not tried in the slow group.
        let times = Times::from_rows(&[[1.0; 6], [2.0; 6], [100.0; 6], [0.5; 6]]);
        let entrants = [(0, 0, "fast"), (1, 1, "fast"), (2, 0, "slow"), (3, 2, "alone")];
        let expected = [(0, Some(1.0), Some(1.0 / 32.0)), (1, Some(0.0), None), (2, None, None)]
            .map(|(option, won, p_against_next)| Standing { option, won, p_against_next });
        assert_eq!(standings(&times, Unsolved::Worst, &entrants), expected);
    }
}
