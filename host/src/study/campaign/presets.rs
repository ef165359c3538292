//! The ready-made choices: sets of instances, numbers of starts, and groups of variants.

use std::str::FromStr;

use anyhow::Result;
use gls_core::Variant;
use gls_plan::{Description, Instance, Rounding};

use super::Source;
use super::sources::IFG_LIKE;
use crate::study::generate::{XOptions, ifg_like, ifg_study, x_style};

/// That of `generate`, so that its files and a preset's instances are the same.
const INSTANCE_SEED: u64 = 0;
const QUICK_SET: &str = "built-in";

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Preset {
    /// 20 starts; without files, 12 small generated instances
    #[default]
    Quick,
    /// 5,000 starts; without files, the 36 IFG-like instances
    Paper,
}

impl Preset {
    pub fn starts(self) -> u32 {
        match self {
            Self::Quick => 20,
            Self::Paper => 5_000,
        }
    }

    pub fn sources(self, rounding: Option<Rounding>) -> Result<Vec<Source>> {
        let (set, instances): (_, Result<Vec<_>, _>) = match self {
            Self::Quick => {
                let uniform = [(50, 10), (60, 25), (70, 10)].map(|(n, l)| ifg_like(n, l, INSTANCE_SEED));
                let varied = (0..9).map(|step| x_style(46 + 3 * step, &XOptions::default(), INSTANCE_SEED));
                (QUICK_SET, uniform.into_iter().chain(varied).collect())
            }
            Self::Paper => (IFG_LIKE, ifg_study().map(|(n, l)| ifg_like(n, l, INSTANCE_SEED)).collect()),
        };
        let source = |instance: Instance| {
            let description = instance.description().clone();
            let rounding = rounding.unwrap_or(description.rounding);
            Ok(Source::new(Instance::new(instance.name, Description { rounding, ..description }, &[0])?, set))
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
            _ => text.parse().map(|variant| Self(vec![variant])).map_err(|error| {
                format!("{error}{}", if text.contains(':') { "" } else { ", or `paper` or `extras`" })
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
