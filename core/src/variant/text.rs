//! Variants as text, in both directions.

use core::fmt::{self, Display, Formatter};
use core::str::FromStr;

use arrayvec::ArrayVec;

use super::sparsification::{BILLION, MAX_LEVELS};
use super::{Operator, Operators, Rule, Scheme, Sparsification, Variant};

/// Which part of a variant's text is wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ParseVariantError {
    /// There are not four parts.
    #[error("expected OPERATORS:RULE:SCHEME:STRENGTH, such as all:fi:composite:medium")]
    Form,
    /// The first part.
    #[error(
        "unknown operator: expected `all`, or some of 2, 2*, rel, ex, strel, stex and stexi joined by `/`"
    )]
    Operators,
    /// The second part.
    #[error("unknown rule: expected fi, K-fi, r-K-fi, K-si or bi, with a whole K of at least 1")]
    Rule,
    /// The third part.
    #[error("unknown scheme: expected composite, vnd or queue")]
    Scheme,
    /// The fourth part.
    #[error(
        "unknown strength: expected strong, medium, weak, knn-K with K from 1 to 255, or up to 16 different \
         factors in (0, 1] such as 0.01/0.1, each optionally followed by +depot"
    )]
    Sparsification,
    /// What follows `+depot-` in the fourth part.
    #[error(
        "unknown factors for depot arcs: expected one factor from 0 to 1, or one for each factor of the strength, \
         as in strong+depot-0.3 or strong+depot-0.1/0.3/1. They do not go with knn-K or queue"
    )]
    DepotFactors,
}

const SCHEMES: [(&str, Scheme); 3] =
    [("composite", Scheme::Composite), ("vnd", Scheme::Vnd), ("queue", Scheme::Queue)];
const STRENGTHS: [(&str, Sparsification); 3] =
    [("strong", Sparsification::STRONG), ("medium", Sparsification::MEDIUM), ("weak", Sparsification::WEAK)];
const ALL_DEPOT_ARCS: &str = "+depot";
const DEPOT_FACTORS: &str = "+depot-";
const DECIMALS: usize = 9;

impl FromStr for Variant {
    type Err = ParseVariantError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let mut parts = text.split(':');
        let [Some(operators), Some(rule), Some(scheme), Some(strength), None] =
            [(); 5].map(|()| parts.next())
        else {
            return Err(ParseVariantError::Form);
        };
        let (strength, depot) =
            strength.split_once(DEPOT_FACTORS).map_or((strength, None), |(own, depot)| (own, Some(depot)));
        let mut variant = Self::new(
            parse_operators(operators).ok_or(ParseVariantError::Operators)?,
            parse_rule(rule).ok_or(ParseVariantError::Rule)?,
            look_up(&SCHEMES, scheme).ok_or(ParseVariantError::Scheme)?,
            parse_sparsification(strength).ok_or(ParseVariantError::Sparsification)?,
        );
        if let Some(depot) = depot {
            let is_free = variant.scheme != Scheme::Queue && !variant.sparsification.all_depot_arcs;
            let factors = parse_factors(depot).filter(|_| is_free);
            let with_depot =
                factors.and_then(|factors| variant.sparsification.with_depot_billionths(&factors));
            variant.sparsification = with_depot.ok_or(ParseVariantError::DepotFactors)?;
        }
        Ok(variant)
    }
}

fn look_up<T: Copy>(table: &[(&str, T)], text: &str) -> Option<T> {
    table.iter().find(|(name, _)| *name == text).map(|&(_, value)| value)
}

fn parse_operators(text: &str) -> Option<Operators> {
    if text == "all" {
        return Some(Operators::ALL);
    }
    let mut named = text.split('/').map(|name| Operator::IN_ORDER.into_iter().find(|o| o.name() == name));
    let first = Operators::only(named.next()??);
    named.try_fold(first, |set, operator| Some(set.and(operator?)))
}

fn parse_rule(text: &str) -> Option<Rule> {
    match text.rsplit_once('-') {
        None => look_up(&[("fi", Rule::First), ("bi", Rule::Best)], text),
        Some((count, "si")) => count.parse().ok().map(Rule::KSequential),
        Some((count, "fi")) => match count.strip_prefix("r-") {
            Some(count) => count.parse().ok().map(Rule::RandomKFirst),
            None => count.parse().ok().map(Rule::KFirst),
        },
        Some(_) => None,
    }
}

fn parse_sparsification(text: &str) -> Option<Sparsification> {
    let base = text.strip_suffix(ALL_DEPOT_ARCS);
    let arcs = base.unwrap_or(text);
    let sparsification = match arcs.strip_prefix("knn-") {
        Some(k) => Sparsification::nearest(k.parse().ok()?),
        None => {
            look_up(&STRENGTHS, arcs).or_else(|| Sparsification::from_billionths(&parse_factors(arcs)?))?
        }
    };
    Some(if base.is_some() { sparsification.with_all_depot_arcs() } else { sparsification })
}

/// In ascending order.
fn parse_factors(text: &str) -> Option<ArrayVec<u32, MAX_LEVELS>> {
    let mut factors = ArrayVec::new();
    for factor in text.split(['/', ',']) {
        let factor = parse_billionths(factor)?;
        factors.try_insert(factors.partition_point(|&smaller| smaller < factor), factor).ok()?;
    }
    Some(factors)
}

fn parse_billionths(text: &str) -> Option<u32> {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    if whole.is_empty() && fraction.is_empty() {
        return None;
    }
    let padding = core::iter::repeat_n('0', DECIMALS.checked_sub(fraction.len())?);
    let mut digits = whole.chars().chain(fraction.chars()).chain(padding);
    digits.try_fold(0_u32, |value, digit| value.checked_mul(10)?.checked_add(digit.to_digit(10)?))
}

fn write_joined<T: Display>(f: &mut Formatter<'_>, items: impl Iterator<Item = T>) -> fmt::Result {
    items.enumerate().try_for_each(|(index, item)| write!(f, "{}{item}", if index == 0 { "" } else { "/" }))
}

impl Display for Variant {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}:{}", self.operators, self.rule, self.scheme, self.sparsification)
    }
}

impl Display for Operators {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if *self == Self::ALL { f.write_str("all") } else { write_joined(f, self.iter().map(Operator::name)) }
    }
}

impl Display for Rule {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::First => f.write_str("fi"),
            Self::KFirst(k) => write!(f, "{k}-fi"),
            Self::RandomKFirst(k) => write!(f, "r-{k}-fi"),
            Self::KSequential(k) => write!(f, "{k}-si"),
            Self::Best => f.write_str("bi"),
        }
    }
}

impl Display for Scheme {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(SCHEMES[*self as usize].0)
    }
}

impl Display for Sparsification {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let named = STRENGTHS.iter().find(|(_, strength)| strength.factors() == self.factors());
        match (self.nearest, named) {
            (Some(k), _) => write!(f, "knn-{k}")?,
            (None, Some((name, _))) => f.write_str(name)?,
            (None, None) => write_joined(f, self.factors().iter().copied().map(Factor))?,
        }
        let Some(depot) = self.depot_factors() else {
            return f.write_str(if self.all_depot_arcs { ALL_DEPOT_ARCS } else { "" });
        };
        let shown = if depot.first() == depot.last() { &depot[..1] } else { depot };
        f.write_str(DEPOT_FACTORS)?;
        write_joined(f, shown.iter().copied().map(Factor))
    }
}

struct Factor(u32);

impl Display for Factor {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.0.is_multiple_of(BILLION) {
            return write!(f, "{}", self.0 / BILLION);
        }
        let (mut digits, mut width) = (self.0, DECIMALS);
        while digits % 10 == 0 {
            (digits, width) = (digits / 10, width - 1);
        }
        write!(f, "0.{digits:0width$}")
    }
}
