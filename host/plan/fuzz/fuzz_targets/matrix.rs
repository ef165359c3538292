//! Any form of a matrix, for three stops with a window.
#![no_main]

use gls_plan::ReadOptions;
use gls_plan_fuzz::{options, read};

const STOPS: &[u8] = b"name,lat,lon,demand,close\nD,50.77,6.08,0,\nA,50.78,6.06,1,9:00\nB,50.70,6.20,1,";

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let options = ReadOptions { capacity: Some(2.0), ..options(data) };
    read([STOPS, data, if data.len().is_multiple_of(2) { data } else { b"" }].into_iter(), &options);
});
