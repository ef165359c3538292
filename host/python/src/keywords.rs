//! The package's words for `gls-plan`'s messages.

use gls_host::flags::Flags;
use gls_plan::{FrontEnd, Setting};

/// Calls each setting by its keyword, which has the name of the command's flag.
pub struct Keywords;

pub fn keyword_of(flag: &str) -> String {
    flag.trim_start_matches('-').replace('-', "_") + "="
}

/// A number or a heading in quotes stays as it is, and anything else becomes a string.
fn literal(text: &str) -> String {
    if text.starts_with('"') || text.parse::<u32>().is_ok() { text.to_owned() } else { format!("{text:?}") }
}

impl FrontEnd for Keywords {
    fn name(&self, setting: Setting) -> String {
        keyword_of(&Flags.name(setting)) + if setting == Setting::Partial { "True" } else { "" }
    }

    fn value(&self, setting: Setting, value: &str) -> String {
        self.name(setting) + &literal(value)
    }

    fn entry(&self, setting: Setting, key: &str, value: &str) -> String {
        format!("{}{{{}: {}}}", self.name(setting), literal(key), literal(value))
    }
}
