//! The colour of each option, which is the same in every figure.

use gls_core::Variant;

use super::shapes::Pen;
use crate::study::report::choices::Choice;

/// First Okabe and Ito's colours, which stay apart under the common kinds of colour blindness, without their pale
/// yellow. Only the operator sets need the rest. Black and grey are kept for curves that stand for no option.
const COLORS: [&str; 17] = [
    "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#56b4e9", "#e69f00", "#332288", "#882255", "#999933",
    "#44aa99", "#aa4499", "#8c510a", "#117733", "#ee6677", "#7570b3", "#b2182b", "#66a61e",
];
/// The colours that can be told apart without the help of dashes.
pub(super) const DISTINCT: usize = 6;
const DASHES: [&str; 3] = ["none", "7 3", "2 2"];

/// The options of one choice. The paper's come first, so that theirs are the same in every report too.
pub(super) struct Palette(Vec<String>);

impl Palette {
    pub fn new(choice: Choice, variants: &[Variant]) -> Self {
        let mut paper = Vec::from_iter(Variant::of_paper());
        // The larger operator sets are those that figures show most.
        paper.sort_by_key(|variant| std::cmp::Reverse(variant.operators.iter().count()));
        let mut options = Vec::new();
        for option in paper.iter().chain(variants).map(|variant| choice.option_of(variant)) {
            if !options.contains(&option) {
                options.push(option);
            }
        }
        Self(options)
    }

    pub fn pen(&self, option: &str, width: f64) -> Pen {
        let place = self.0.iter().position(|known| known == option).unwrap_or(0);
        Pen {
            dashes: DASHES[place / DISTINCT % DASHES.len()],
            ..Pen::solid(COLORS[place % COLORS.len()], width)
        }
    }
}
