//! The command's words for `gls-plan`'s messages.

use gls_plan::{FrontEnd, Setting};

/// Calls each setting by its flag.
pub struct Flags;

impl FrontEnd for Flags {
    fn name(&self, setting: Setting) -> String {
        let flag = match setting {
            Setting::Capacity => "--capacity",
            Setting::Column => "--column",
            Setting::Decimal => "--decimal",
            Setting::Depot => "--depot",
            Setting::Durations => "--durations",
            Setting::Encoding => "--encoding",
            Setting::Fleet => "--fleet",
            Setting::Matrix => "--matrix",
            Setting::MaxDistance => "--max-distance",
            Setting::MaxDuration => "--max-duration",
            Setting::Partial => "--partial",
            Setting::Rounding => "--rounding",
            Setting::Service => "--service",
            Setting::Sheet => "--sheet",
            Setting::Shift => "--shift",
            Setting::Speed => "--speed",
            Setting::Start => "--start",
            Setting::Unit => "--unit",
            Setting::Vehicles => "--vehicles",
        };
        flag.to_owned()
    }
}

/// An error with all its causes, for the user of this front end.
pub fn worded(error: &anyhow::Error, front: &dyn FrontEnd) -> String {
    let parts = error.chain().map(|part| match part.downcast_ref::<gls_plan::Error>() {
        Some(own) => own.worded(front),
        None => part.to_string(),
    });
    Vec::from_iter(parts).join(": ")
}
