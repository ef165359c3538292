//! What each sweep of a search is for, and how long it may take.

use super::schedule::{ENDLESS, Run};
use crate::random::Random;

/// Groups of stops matter if the ways between them take this share of the distance. Evenly spread stops stay far below.
const NOTABLE: f32 = 0.025;
/// Trials on contracted routes then get this many times that share of the iterations, up to a limit.
const GROUPS_WEIGHT: f32 = 5.0;
const MOST_FOR_GROUPS: f32 = 0.6;
/// Without groups, trials still help a plan to change its shape. They get this share of a search that has at least
/// so many iterations per customer, up to a limit per customer.
const TRIALS_SHARE: f32 = 0.1;
const TRIALS_FROM: f32 = 100.0;
const MOST_FOR_TRIALS: f32 = 300.0;
/// Squeezing gets at most this share of the iterations, at this temperature.
const SQUEEZE_SHARE: f32 = 0.4;
const SQUEEZE_TEMPERATURE: f32 = 0.2;
/// A trial is a coarse sweep and a refining one. It takes so many iterations per customer, and this share of them is
/// coarse.
const TRIAL: f32 = 16.0;
const COARSE_SHARE: f32 = 0.6;
/// The iterations per customer of the first stretch of an endless search.
const FIRST_STRETCH: f32 = 30.0;
/// A plan that has had this many times the iterations of a new search is only patched, and not annealed as a whole.
const MATURE: f32 = 4.0;
/// The iterations of a patch. More are added for large problems, where loading the plan takes long.
const PATCH: f32 = 1500.0;
/// A change undoes the work on about this many customers.
const WEAR: f32 = 2.0;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Sweep {
    /// Tries to do without some vehicles, or to serve customers that are left out.
    Squeeze,
    /// Anneals contracted routes, whose strings have about this many customers.
    Coarse { string_len: u32 },
    /// Anneals briefly after a coarse sweep, to mend the places where its strings meet.
    Refine,
    /// Anneals everywhere, in one run or with a population.
    Whole,
    /// Anneals around one customer, and leaves the rest of a good plan alone.
    Patch { centre: u32 },
}

/// What a team does to a plan before it shares one annealing run.
#[derive(Clone, Copy, PartialEq)]
#[cfg_attr(not(feature = "std"), expect(dead_code, reason = "only a team prepares"))]
pub enum Preparation {
    /// Doing without some vehicles, or serving customers that are left out. It ends early when it sees no more to gain.
    Squeezing,
    /// Trying other shapes for the routes on a contracted plan.
    Trials,
}

pub(crate) struct Course {
    pub sweep: Sweep,
    /// The share of the iterations that goes into the order of groups.
    groups_share: f32,
    may_contract: bool,
    may_squeeze: bool,
    /// The iterations that the plan has had, and those of them that went into trials and into squeezing. Each change
    /// lowers all three.
    maturity: f32,
    regrouped: f32,
    squeezed: f32,
    /// The iterations since the last change.
    quiet: f32,
    /// The iterations that the current trial or squeeze was granted.
    granted: f32,
}

/// A sweep's run, and the most iterations that it may take.
pub(crate) struct Leg {
    pub run: Run,
    pub most: u64,
}

impl Leg {
    fn new(hot: f32, cold: f32, iterations: f32) -> Self {
        Self { run: Run { from: 0.0, to: 1.0, hot, cold }, most: u64::from(iterations as u32) + 1 }
    }
}

/// What the next sweep has to go by.
pub(crate) struct Outlook {
    pub customers: usize,
    pub routes: usize,
    pub remaining: u64,
    /// Where a patch is needed most.
    pub centre: u32,
}

impl Course {
    pub fn new() -> Self {
        Self {
            sweep: Sweep::Whole,
            groups_share: 0.0,
            may_contract: false,
            may_squeeze: false,
            maturity: 0.0,
            regrouped: 0.0,
            squeezed: 0.0,
            quiet: 0.0,
            granted: 0.0,
        }
    }

    /// Takes note of the share of its distance that the plan drives between groups, which is `None` if it cannot be
    /// contracted.
    pub fn size_up(&mut self, share: Option<f32>, may_squeeze: bool) {
        (self.may_contract, self.may_squeeze) = (share.is_some(), may_squeeze);
        let notable = share.filter(|&share| share > NOTABLE);
        self.groups_share = notable.map_or(0.0, |share| (GROUPS_WEIGHT * share).min(MOST_FOR_GROUPS));
    }

    /// The share of a search of so many iterations that goes into trials on contracted routes.
    pub fn share_for_trials(&self, iterations: f32, customers: f32) -> f32 {
        let per_customer = iterations / customers;
        let pays = self.may_contract && per_customer >= TRIALS_FROM;
        let share = if pays { TRIALS_SHARE.min(MOST_FOR_TRIALS / per_customer) } else { 0.0 };
        self.groups_share.max(share)
    }

    pub fn share_for_squeezing(&self) -> f32 {
        if self.may_squeeze { SQUEEZE_SHARE } else { 0.0 }
    }

    /// Books the iterations of a sweep that has ended.
    pub fn book(&mut self, iterations: u64) {
        let iterations = iterations as f32;
        if self.sweep == Sweep::Squeeze {
            // A squeeze that gave up early would give up again.
            self.squeezed += self.granted.max(iterations);
            return;
        }
        (self.maturity, self.quiet) = (self.maturity + iterations, self.quiet + iterations);
        if matches!(self.sweep, Sweep::Coarse { .. } | Sweep::Refine) {
            self.regrouped += iterations;
        }
    }

    /// Takes note of a change to the orders. Returns whether the current sweep is still worth finishing.
    pub fn note_change(&mut self, customers: usize, remaining: u64) -> bool {
        let kept = 1.0 - WEAR / (customers as f32 + WEAR);
        (self.maturity, self.regrouped, self.quiet) = (self.maturity * kept, self.regrouped * kept, 0.0);
        self.squeezed *= kept;
        // An endless search should show the change's benefit soon, but a whole sweep shows nothing until it has cooled.
        remaining < ENDLESS || self.sweep != Sweep::Whole || self.maturity == self.regrouped
    }

    /// Chooses a sweep that only prepares the plan for a team's common run.
    pub fn prepare(&mut self, preparation: Preparation, outlook: &Outlook, random: &mut Random) -> Leg {
        match preparation {
            Preparation::Squeezing => self.squeeze(1.0, outlook.remaining as f32, u64::MAX),
            Preparation::Trials => self.trial(outlook, outlook.remaining as f32, random),
        }
    }

    /// A sweep that ends after its share of so many iterations. Going by the share keeps it short even if the caller's
    /// first estimate of the iterations was far too high.
    fn squeeze(&mut self, share: f32, stretch: f32, most: u64) -> Leg {
        (self.sweep, self.granted) = (Sweep::Squeeze, share * stretch);
        Leg {
            run: Run { from: 0.0, to: share.into(), hot: SQUEEZE_TEMPERATURE, cold: SQUEEZE_TEMPERATURE },
            most,
        }
    }

    /// The coarse sweep that begins a trial of at most so many iterations.
    fn trial(&mut self, outlook: &Outlook, most: f32, random: &mut Random) -> Leg {
        self.granted = most.min(TRIAL * outlook.customers as f32);
        // Each route must keep a few strings to trade, and the plan enough of them to put its groups in any order.
        let longest =
            (outlook.customers / outlook.routes.max(1) / 3).min((outlook.customers / 25).max(24)) as u32;
        let shortest = longest.min(8);
        self.sweep = Sweep::Coarse { string_len: (shortest + random.below(longest - shortest + 1)).max(2) };
        Leg::new(4.0, 0.1, COARSE_SHARE * self.granted)
    }

    /// The sweep that follows a coarse one.
    pub fn refine(&mut self) -> Leg {
        self.sweep = Sweep::Refine;
        Leg::new(0.3, 0.03, (1.0 - COARSE_SHARE) * self.granted)
    }

    /// Chooses a sweep that begins with the best plan.
    pub fn next(&mut self, outlook: &Outlook, random: &mut Random) -> Leg {
        let (customers, remaining) = (outlook.customers as f32, outlook.remaining as f32);
        let annealed = self.maturity - self.regrouped;
        // Without an end in sight, each stretch is as long as all before it. Whenever the caller stops, much of the
        // work has then gone into a search that has cooled.
        let next_stretch = annealed.min(self.quiet).max(FIRST_STRETCH * customers);
        let is_endless = outlook.remaining >= ENDLESS && remaining > 32.0 * next_stretch;
        let stretch = if is_endless { next_stretch } else { remaining };
        let most = if is_endless { stretch as u64 } else { u64::MAX };

        let for_squeezing = self.share_for_squeezing() * (self.maturity + stretch) - self.squeezed;
        if for_squeezing >= self.squeezed.max(customers) && MATURE * stretch >= annealed {
            return self.squeeze(self.share_for_squeezing(), stretch, most);
        }
        let share = self.share_for_trials(annealed + stretch, customers);
        let in_view =
            if is_endless { (annealed + stretch) / (1.0 - share) } else { self.maturity + remaining };
        let for_trials = (share * in_view - self.regrouped).min(remaining);
        // A first plan gains even from a short trial. A better one would only be spoilt by it.
        if outlook.routes > 0 && for_trials >= customers * if self.maturity > 0.0 { TRIAL } else { 1.0 } {
            return self.trial(outlook, for_trials, random);
        }
        if MATURE * stretch >= annealed {
            self.sweep = Sweep::Whole;
            return Leg { run: Run::whole(0.0, 1.0, stretch / customers), most };
        }
        self.sweep = Sweep::Patch { centre: outlook.centre };
        Leg::new(0.8, 0.04, PATCH + customers / 2.0)
    }
}
