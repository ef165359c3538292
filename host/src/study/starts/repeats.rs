//! Telling whether a heuristic has given these routes before, and redrawing them.

use std::collections::HashSet;

use super::costs::{DEPOT, Routes};
use crate::study::random::mix;

/// A solution to start a descent from. It keeps the capacity and the length limit; the fleet is left free.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Start {
    /// By ascending first customer.
    pub routes: Vec<Vec<u32>>,
    /// Whether its heuristic gave the same routes for an earlier start, and no redraw found new ones.
    pub repeat: bool,
}

/// The draws for one start, after which a repeat is kept.
const ATTEMPTS: u8 = 20;

/// Two draws that differ in this many links show so many free choices that no two will ever be equal.
const DISTANT_LINKS: usize = 64;

fn links(routes: &Routes) -> impl Iterator<Item = (u32, u32)> {
    routes.iter().flat_map(|route| route.iter().copied().zip(route[1..].iter().copied().chain([DEPOT])))
}

/// A heuristic's first start, as each customer's successor. It spares a caller who begins at a late start
/// from building all the earlier ones.
pub struct Witness(Vec<u32>);

impl Witness {
    pub fn new(routes: &Routes) -> Self {
        let mut next = vec![DEPOT; links(routes).count() + 1];
        links(routes).for_each(|(from, to)| next[from as usize] = to);
        Self(next)
    }

    pub fn rules_out_repeat(&self, routes: &Routes) -> bool {
        links(routes).filter(|&(from, to)| self.0[from as usize] != to).count() >= DISTANT_LINKS
    }
}

/// One heuristic's starts so far.
#[derive(Default)]
pub struct Ledger {
    fingerprints: HashSet<u64>,
    /// For each start, the attempt that gave new routes, if any did.
    fresh_attempts: Vec<Option<u8>>,
}

impl Ledger {
    /// The heuristic's start number `round`, given how to draw an attempt at any of its starts.
    pub fn settle(&mut self, round: u64, draw: impl Fn(u64, u8) -> Routes) -> Start {
        while self.fresh_attempts.len() as u64 <= round {
            let next = self.fresh_attempts.len() as u64;
            let fresh = (0..ATTEMPTS).map(|attempt| (attempt, draw(next, attempt))).find(|(_, routes)| {
                self.fingerprints
                    .insert(links(routes).fold(0, |hash, (from, to)| mix(mix(hash, from.into()), to.into())))
            });
            self.fresh_attempts.push(fresh.as_ref().map(|&(attempt, _)| attempt));
            if let Some((_, routes)) = fresh.filter(|_| next == round) {
                return Start { routes, repeat: false };
            }
        }
        let fresh = self.fresh_attempts[round as usize];
        Start { routes: draw(round, fresh.unwrap_or(0)), repeat: fresh.is_none() }
    }
}
