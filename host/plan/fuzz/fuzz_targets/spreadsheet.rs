//! A sheet of stops and, each after a form feed, its matrix, its durations and its fleet.
#![no_main]

use gls_plan_fuzz::{planner_options, read};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut options = planner_options(data);
    options.sheet.depots.extend(data.len().is_multiple_of(11).then(|| "Bakery".to_owned()));
    read(data.split(|&byte| byte == 0x0c), &options);
});
