//! An instance file with no further options.
#![no_main]

use gls_host::formats::parse_instance;
use gls_host_fuzz::{examine, options, text};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Some(Ok(instance)) = text(data).map(|text| parse_instance(&text, None, &options(data))) {
        examine(&instance);
    }
});
