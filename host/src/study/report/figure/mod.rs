//! Figures as SVG.

mod bars;
mod palette;
mod profiles;
mod shapes;

pub use shapes::Figure;
use shapes::clipped;

use super::assessment::Assessment;

/// The figures of one instance set.
pub struct Figures {
    /// The paper's five.
    pub profiles: Vec<Figure>,
    /// None for a single variant.
    pub choices: Option<Figure>,
}

impl Figures {
    pub fn new(assessment: &Assessment<'_>) -> Self {
        let subject = clipped(&assessment.title(), 16);
        Self {
            profiles: profiles::figures(assessment, &subject),
            choices: bars::figure(assessment, &subject),
        }
    }
}
