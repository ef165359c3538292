//! The design choices, and how the options of each fared.

use gls_core::{Operator, Variant};

use crate::study::stats::{Times, Unsolved, grouped_by_key, standings};

/// A way to sort variants into options.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Choice {
    Operators,
    Rule,
    Scheme,
    Strength,
    /// The number of operators.
    OperatorCount,
    /// Whether `rel` or `strel` is among the operators.
    Relocation,
    /// How depot arcs are thinned, whatever the strength.
    DepotArcs,
}

impl Choice {
    /// The four parts of a variant's name.
    pub const PARTS: [Self; 4] = [Self::Operators, Self::Rule, Self::Scheme, Self::Strength];
    /// Other groupings: those of the paper's first two claims, and of its question about depot arcs.
    pub const VIEWS: [Self; 3] = [Self::OperatorCount, Self::Relocation, Self::DepotArcs];

    pub fn key(self) -> &'static str {
        ["operators", "rule", "scheme", "strength", "operator_count", "relocation", "depot_arcs"]
            [self as usize]
    }

    pub fn title(self) -> &'static str {
        ["operator set", "pivoting rule", "scheme", "strength", "operator count", "relocation", "depot arcs"]
            [self as usize]
    }

    pub fn option_of(self, variant: &Variant) -> String {
        let relocates = [Operator::Relocate, Operator::StringRelocate].map(|o| variant.operators.contains(o));
        match self {
            Self::Operators => variant.operators.to_string(),
            Self::Rule => variant.rule.to_string(),
            Self::Scheme => variant.scheme.to_string(),
            Self::Strength => variant.sparsification.to_string(),
            Self::OperatorCount => variant.operators.iter().count().to_string(),
            Self::Relocation => if relocates.contains(&true) { "rel or strel" } else { "neither" }.to_owned(),
            Self::DepotArcs => {
                let strength = Self::Strength.option_of(variant);
                strength.find('+').map_or("like the others", |at| &strength[at..]).to_owned()
            }
        }
    }

    /// Each option that occurs in `field`, with its variants, in the order of their first appearance.
    pub fn options(self, variants: &[Variant], field: &[usize]) -> Vec<(String, Vec<usize>)> {
        grouped_by_key(field.iter().map(|&variant| (self.option_of(&variants[variant]), variant)))
    }

    /// The parts of the variant's name, with this choice blanked out.
    fn all_else(self, variant: &Variant) -> [String; 4] {
        let mut parts = Self::PARTS.map(|part| part.option_of(variant));
        match self {
            Self::Operators | Self::OperatorCount | Self::Relocation => parts[0].clear(),
            Self::Rule | Self::Scheme | Self::Strength => parts[self as usize].clear(),
            Self::DepotArcs => parts[3].truncate(parts[3].find('+').unwrap_or(usize::MAX)),
        }
        parts
    }
}

/// The options of one choice, best first.
#[derive(Clone, Debug)]
pub struct Ranking {
    pub choice: Choice,
    pub options: Vec<RankedOption>,
}

#[derive(Clone, Debug)]
pub struct RankedOption {
    pub name: String,
    pub variants: Vec<usize>,
    /// The share of duels won.
    pub won: Option<f64>,
    pub p_against_next: Option<f64>,
}

impl Ranking {
    /// Among the variants at the positions `field`.
    pub fn new(
        choice: Choice,
        variants: &[Variant],
        field: &[usize],
        times: &Times,
        unsolved: Unsolved,
    ) -> Self {
        let options = choice.options(variants, field);
        let entrant = |variant: usize, option| (variant, option, choice.all_else(&variants[variant]));
        let entrants: Vec<_> = (options.iter().enumerate())
            .flat_map(|(option, (_, members))| members.iter().map(move |&variant| entrant(variant, option)))
            .collect();
        let ranked = standings(times, unsolved, &entrants).into_iter().map(|standing| {
            let (name, variants) = options[standing.option].clone();
            RankedOption { name, variants, won: standing.won, p_against_next: standing.p_against_next }
        });
        Self { choice, options: ranked.collect() }
    }

    /// The first option, if it won more duels than it lost.
    pub fn leader(&self) -> Option<&RankedOption> {
        self.options.first().filter(|option| option.won.is_some_and(|won| won > 0.5))
    }
}

impl RankedOption {
    pub fn is_clearly_ahead(&self, alpha: f64) -> bool {
        self.p_against_next.is_some_and(|p| p < alpha)
    }
}
