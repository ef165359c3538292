//! A problem in VROOM's form.
#![no_main]

use gls_plan::ReadOptions;
use gls_plan_fuzz::{planner_options, read};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    read([data].into_iter(), &ReadOptions { capacity: None, ..planner_options(data) });
});
