//! The engines that the command line and a campaign's manifest can name.

use gls_core::Engine;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum EngineChoice {
    /// Skips what cannot improve; same results
    #[default]
    Fast,
    /// Scans exactly as the paper does
    Literal,
}

impl EngineChoice {
    pub fn engine(self) -> Engine {
        match self {
            Self::Fast => Engine::default(),
            Self::Literal => Engine::Literal,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Fast => "fast",
            Self::Literal => "literal",
        }
    }
}
