//! Taking strings of stops out of neighbouring routes, and calling back stops that were left out.

use arrayvec::ArrayVec;

use super::routes::NO_ROUTE;
use super::work::Work;
use crate::solver::search::annealer::Aim;
use crate::solver::search::strings::{Cut, Cuts, LONG_ROUTE, MOST_STRINGS};

/// How many stops a ruin takes out on average. With windows a stop fits into few routes, so a ruin must reach more.
const MEAN_REMOVED: f32 = 8.0;
const MEAN_REMOVED_WITH_WINDOWS: f32 = 10.5;
/// The longest string of a short route, and that of a long one.
const LONGEST_STRINGS: [u32; 2] = [7, 10];

/// A route that has been cut, and how many of its stops lie before the cut.
#[derive(Clone, Copy)]
pub(super) struct Wound {
    pub route: u32,
    pub kept: usize,
}

pub(super) type Wounds = ArrayVec<Wound, MOST_STRINGS>;

impl Work<'_, '_, '_> {
    /// The two stops around which to ruin. They are mostly the same one.
    #[inline(always)]
    pub fn seeds(&mut self, seeds: &[u32]) -> [u32; 2] {
        let (routes, random) = (&*self.routes, &mut self.annealer.random);
        let seed = random.pick(seeds);
        // While squeezing, half of the ruins try to make room for a stop that is left out.
        if self.mood.per_failure.is_some() && random.bits() & 1 == 0 {
            return [self.left_out.any_wanted(random).unwrap_or(seed); 2];
        }
        if self.annealer.aim != Aim::Feasibility || routes.totals.is_feasible() || random.bits() & 3 == 0 {
            return [seed; 2];
        }
        // To mend a route, ruin it together with a sound one, wherever that lies.
        let seeds = [false, true].map(|is_sound| {
            let route =
                random.round(routes.in_use()).find(|&route| routes[route].value.is_feasible() == is_sound);
            route.map_or(seed, |route| random.pick(routes.stops(route)))
        });
        self.routes.effort += self.routes.in_use().len();
        seeds
    }

    /// Cuts a string from each of the first few routes that these stops are in.
    #[inline(always)]
    pub fn ruin(&mut self, seeds: [u32; 2], near: &[u32], mean_route: u32) -> Option<Wounds> {
        let Self { facts, routes, annealer, removed, .. } = self;
        let (random, mut wounds) = (&mut annealer.random, Wounds::new());
        let mean_removed = if facts.rules.has_windows { MEAN_REMOVED_WITH_WINDOWS } else { MEAN_REMOVED };
        let longest = (LONGEST_STRINGS[0] + mean_route / 16).min(LONGEST_STRINGS[1]);
        let Cuts { strings, longest } = Cuts::draw(mean_removed, longest, mean_route, random);
        let (mut strings, own) = (strings.max(1 + usize::from(seeds[0] != seeds[1])), routes.of(seeds[0]));
        // A long route with no other near it may be cut several times, since one string is too little to rework.
        let is_alone = routes[own].len >= LONG_ROUTE
            && near.iter().take(10).all(|&other| [own, NO_ROUTE].contains(&routes.of(other)));
        for &stop in seeds.iter().chain(near) {
            let route = routes.of(stop);
            let is_cut = wounds.iter().fold(false, |is_cut, wound| is_cut | (wound.route == route));
            if route == NO_ROUTE || is_cut && !(is_alone && route == own) {
                continue;
            }
            let (stops, locked) = (routes.stops(route), routes[route].locked as usize);
            // A locked stop leads to the first that is not.
            let (index, size) = (stops.iter().position(|&it| it == stop)?.max(locked), stops.len() - locked);
            if size == 0 {
                continue;
            }
            let most = longest.min(removed.remaining_capacity() as u32);
            let Cut { len, before_spared, spared } = Cut::draw(most, size as u32, random);
            let span = (len + spared) as usize;
            let (lowest, highest) =
                ((index + 1).saturating_sub(span).max(locked), index.min(stops.len() - span));
            let kept = lowest + random.below((highest - lowest + 1) as u32) as usize;
            let gap = kept + before_spared as usize;
            for string in [gap + spared as usize..kept + span, kept..gap] {
                if !string.is_empty() {
                    removed.extend(routes.stops(route)[string.clone()].iter().copied());
                    routes.remove(*facts, route, string)?;
                }
            }
            if !is_cut {
                wounds.push(Wound { route, kept });
            } else if let Some(wound) = wounds.iter_mut().find(|wound| wound.route == route) {
                wound.kept = kept;
            }
            strings -= 1;
            if strings == 0 || removed.is_full() {
                break;
            }
        }
        wounds.iter().for_each(|wound| routes.settle(facts.rules, wound.route));
        Some(wounds)
    }

    /// Takes up the first few of these stops that are left out and may come back now.
    #[inline]
    pub fn call_back(&mut self, seed: u32, near: &[u32], most: usize) {
        let end = (self.removed.len() + most).min(self.removed.capacity());
        for &stop in [seed].iter().chain(near) {
            if self.removed.len() == end {
                break;
            }
            let visit = self.facts.rules.visit(stop);
            if self.left_out.has(stop) && visit.is_servable() && (self.mood.is_strict || !visit.is_wanted()) {
                self.removed.push(stop);
                self.charges -= self.charge_for(stop);
            }
        }
    }

    /// Lets one of these stops, which is wanted and left out, take the place of a removed one with the same prize.
    /// Returns it.
    pub fn exchange_stop(&mut self, near: &[u32]) -> Option<u32> {
        let (rules, random) = (self.facts.rules, &mut self.annealer.random);
        let is_missed = |&stop: &u32| self.left_out.has(stop) && rules.visit(stop).is_wanted();
        let stop = random.round(near).find(is_missed)?;
        let is_equal = |other: u32| {
            rules.visit(other).is_wanted() && rules.visit(other).prize == rules.visit(stop).prize
        };
        let others = self.removed.iter_mut().filter(|other| is_equal(**other));
        *others.min_by_key(|_| random.bits())? = stop;
        Some(stop)
    }
}
