//! The ready-made choices: sets of instances, numbers of starts, and groups of variants.

use std::str::FromStr;

use anyhow::Result;
use gls_core::Variant;
use gls_plan::{Instance, Rounding};

use super::Source;
use super::sources::IFG_LIKE;
use crate::study::generate::{XOptions, ifg_like, ifg_study, x_style};

/// That of `generate`, so that its files and a preset's instances are the same.
const INSTANCE_SEED: u64 = 0;
const QUICK_SET: &str = "built-in";

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Preset {
    /// 20 starts; without files, 5 starts on 12 generated instances of 100 to 250 customers
    #[default]
    Quick,
    /// 5,000 starts; without files, the 36 IFG-like instances
    Paper,
}

impl Preset {
    pub fn starts(self, on_own_instances: bool) -> u32 {
        match self {
            // Size matters more than starts: on small instances every strength is too strong.
            Self::Quick if on_own_instances => 5,
            Self::Quick => 20,
            Self::Paper => 5_000,
        }
    }

    pub fn sources(self, rounding: Option<Rounding>) -> Result<Vec<Source>> {
        let (set, instances): (_, Result<Vec<_>, _>) = match self {
            Self::Quick => {
                let uniform =
                    [(120, 25), (160, 50), (200, 25), (250, 50)].map(|(n, l)| ifg_like(n, l, INSTANCE_SEED));
                let varied = (0..8).map(|step| x_style(100 + 15 * step, &XOptions::default(), INSTANCE_SEED));
                (QUICK_SET, uniform.into_iter().chain(varied).collect())
            }
            Self::Paper => (IFG_LIKE, ifg_study().map(|(n, l)| ifg_like(n, l, INSTANCE_SEED)).collect()),
        };
        let source = |instance: Instance| {
            Ok(Source::new(
                instance.edited(|problem| problem.rounding = rounding.unwrap_or(problem.rounding))?,
                set,
            ))
        };
        instances?.into_iter().map(source).collect()
    }
}

/// One variant, or a named group.
#[derive(Clone, Debug)]
pub struct Variants(pub Vec<Variant>);

impl FromStr for Variants {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text {
            "paper" => Ok(Self(Variant::of_paper().collect())),
            "extras" => Ok(Self(extras().collect())),
            "depots" => Ok(Self(depots().collect())),
            _ => text.parse().map(|variant| Self(vec![variant])).map_err(|error| {
                format!(
                    "{error}{}",
                    if text.contains(':') { "" } else { ", or `paper`, `extras` or `depots`" }
                )
            }),
        }
    }
}

/// What the paper did not try, each idea alone and together, with the operators and rule that it found best.
fn extras() -> impl Iterator<Item = Variant> {
    let new_arcs = ["knn-10", "knn-20", "knn-40", "knn-20+depot", "strong+depot", "medium+depot"];
    let schemes = ["composite", "vnd", "queue"];
    let on_new_arcs = new_arcs.into_iter().flat_map(move |arcs| schemes.map(|scheme| (scheme, arcs)));
    on_new_arcs.chain([("queue", "strong"), ("queue", "medium")]).map(|(scheme, arcs)| {
        format!("all:fi:{scheme}:{arcs}").parse().expect("every combination of these parts is a variant")
    })
}

/// Whether depot arcs should be thinned apart from the others: alike, or with none, 30% or all of them kept.
fn depots() -> impl Iterator<Item = Variant> {
    let arcs = ["strong", "medium"]
        .map(|strength| ["", "+depot-0", "+depot-0.3", "+depot"].map(|depot| (strength, depot)));
    let with_schemes = |arcs| ["composite", "vnd"].map(|scheme| (scheme, arcs));
    arcs.into_iter().flatten().flat_map(with_schemes).map(|(scheme, (strength, depot))| {
        format!("all:fi:{scheme}:{strength}{depot}")
            .parse()
            .expect("every combination of these parts is a variant")
    })
}
