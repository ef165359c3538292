//! A workbook. Checksums would stop every change to a zip archive, so any other input is taken for the parts of one,
//! each as a form feed, a name, a line end and the content.
#![no_main]

use std::io::{Cursor, Write};
use std::panic;

use gls_plan_fuzz::{planner_options, read};
use zip::CompressionMethod;
use zip::write::{SimpleFileOptions, ZipWriter};

fn archive(parts: &[u8]) -> Option<Vec<u8>> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for part in parts.split(|&byte| byte == 0x0c).skip(1) {
        let (name, content) = part.split_at(part.iter().position(|&byte| byte == b'\n')?);
        let options = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
        zip.start_file(str::from_utf8(name).ok()?, options).ok()?;
        zip.write_all(&content[1..]).ok()?;
    }
    Some(zip.finish().ok()?.into_inner())
}

/// libFuzzer's hook aborts at any panic, also at one that the reader turns into an error.
fn allow_expected_panics() {
    let abort = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        if !gls_plan::is_panic_expected() {
            abort(info);
        }
    }));
}

libfuzzer_sys::fuzz_target!(init: allow_expected_panics(), |data: &[u8]| {
    let packed = data.starts_with(b"\x0c").then(|| archive(data)).flatten();
    read([packed.as_deref().unwrap_or(data)].into_iter(), &planner_options(data));
});
