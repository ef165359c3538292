//! A sheet of stops and, after a form feed, its matrix.
#![no_main]

use gls_plan::{ReadOptions, parse_instance};
use gls_plan_fuzz::{examine, options, text};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut files = data.splitn(2, |&byte| byte == 0x0c).map(text);
    let (Some(sheet), matrix) = (files.next().flatten(), files.next().flatten()) else { return };
    let depot = data.len().is_multiple_of(5).then(|| "Bakery".to_owned());
    let options = ReadOptions { capacity: Some(40.5), depot, ..options(data) };
    if let Ok(instance) = parse_instance(&sheet, matrix.as_ref(), &options) {
        examine(&instance);
    }
});
