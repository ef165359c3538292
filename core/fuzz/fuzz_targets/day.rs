#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| gls_core_fuzz::exercise_day(bytes));
