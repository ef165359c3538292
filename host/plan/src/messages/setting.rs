//! The settings that messages point to.

/// Something that the user can set, and that each front end calls by a name of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    Capacity,
    Column,
    Decimal,
    Depot,
    Durations,
    Encoding,
    Fleet,
    Matrix,
    MaxDistance,
    MaxDuration,
    Partial,
    Rounding,
    Service,
    Sheet,
    Shift,
    Speed,
    Start,
    Unit,
    Vehicles,
}

/// How a program's users write a setting. `()` uses the names of [`Setting`]'s cases.
pub trait FrontEnd {
    fn name(&self, setting: Setting) -> String;

    /// The setting with a value.
    fn value(&self, setting: Setting, value: &str) -> String {
        format!("{} {value}", self.name(setting))
    }

    /// One entry of a setting that maps keys to values. A heading comes in quotes.
    fn entry(&self, setting: Setting, key: &str, value: &str) -> String {
        self.value(setting, &format!("{key}={value}"))
    }
}

impl FrontEnd for () {
    fn name(&self, setting: Setting) -> String {
        format!("{setting:?}")
    }
}
