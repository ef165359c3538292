//! Performance profiles, after Dolan and Moré.

use super::Times;

/// One variant's time over the fastest variant's, for each instance that it solves, ascending.
#[derive(Clone, Debug, PartialEq)]
pub struct Profile(pub Vec<f64>);

/// Each variant's profile.
pub fn profiles(times: &Times) -> Vec<Profile> {
    let fastest_on = |instance| times.variants().map(|v| times.of(v)[instance]).fold(f64::INFINITY, f64::min);
    let fastest: Vec<f64> = times.instances().map(fastest_on).collect();
    let profile = |variant| {
        let solved = times.of(variant).iter().zip(&fastest).filter(|(time, _)| time.is_finite());
        // A descent with nothing to scan takes no work, and no factor of that reaches a slower one.
        let factors = solved.map(|(time, fastest)| if time == fastest { 1.0 } else { time / fastest });
        let mut factors: Vec<f64> = factors.filter(|factor| factor.is_finite()).collect();
        factors.sort_unstable_by(f64::total_cmp);
        Profile(factors)
    };
    times.variants().map(profile).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn factors_are_relative_to_each_instances_fastest() {
        let times = Times::from_rows(&[[6.0, 1.0, f64::INFINITY, 0.0], [2.0, 5.0, 7.0, 0.0]]);
        assert_eq!(profiles(&times), [Profile(vec![1.0, 1.0, 3.0]), Profile(vec![1.0, 1.0, 1.0, 5.0])]);
    }
}
