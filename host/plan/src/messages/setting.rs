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

/// Declares an enum whose messages may name settings, which a `#[error]` attribute cannot do without a front end.
/// Each case comes with the arguments of `format!`, and these may use what the block before them defines.
macro_rules! with_remedies {
    (
        #[$derive:meta] $name:ident, |$front:ident| { $($block:tt)* }
        $($case:ident $(($only:ident: $kind:ty))? $({ $($field:ident: $type:ty),+ })? => $($text:expr),+;)+
    ) => {
        #[$derive]
        #[derive(thiserror::Error)]
        #[error("{}", self.worded(&()))]
        pub enum $name {
            $($case $(($kind))? $({ $($field: $type),+ })?,)+
        }

        impl $name {
            /// The message for the user of this front end.
            pub fn worded(&self, $front: &dyn FrontEnd) -> String {
                $($block)*
                match self {
                    $(Self::$case $(($only))? $({ $($field),+ })? => format!($($text),+),)+
                }
            }
        }
    };
}
pub(super) use with_remedies;
