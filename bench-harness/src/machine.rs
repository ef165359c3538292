//! The hardware and the versions that figures were measured with.

use std::process::Command;
use std::{env, fs};

use gls_core::Simd;

use crate::launch::{HOME, output_of};

pub fn describe(cores: &[usize]) -> String {
    let read = |path: &str| fs::read_to_string(path).unwrap_or_default();
    let field = |path: &str, key: &str| {
        let value = |line: &str| Some(line.strip_prefix(key)?.split_once(':')?.1.trim().to_owned());
        read(path).lines().find_map(value)
    };
    let says = |program: &str, arguments: &[&str]| {
        output_of(Command::new(program).args(arguments).current_dir(HOME)).ok()
    };
    let siblings = read(&format!("/sys/devices/system/cpu/cpu{}/topology/thread_siblings_list", cores[0]));
    let gigabytes =
        |total: String| Some(format!("{:.0} GB", total.split(' ').next()?.parse::<f64>().ok()? / 1e6));
    let build =
        if cfg!(debug_assertions) { "a debug build, whose times mean nothing" } else { "release build" };
    let facts = [
        ("CPU", field("/proc/cpuinfo", "model name")),
        ("Cores used", Some(format!("{cores:?}; hardware threads of the first: {}", siblings.trim()))),
        ("SIMD", Some(Simd::available().map(|simd| simd.name()).collect::<Vec<_>>().join(", "))),
        ("Memory", field("/proc/meminfo", "MemTotal").and_then(gigabytes)),
        ("System", says("uname", &["-srm"])),
        ("Load over the last minute", read("/proc/loadavg").split(' ').next().map(str::to_owned)),
        ("Compiler", says("rustc", &["--version"])),
        ("Flags", Some(format!("{build}, RUSTFLAGS={:?}", option_env!("RUSTFLAGS").unwrap_or_default()))),
        ("gls", Some(env!("CARGO_PKG_VERSION").to_owned())),
        ("Commit", says("git", &["describe", "--always", "--dirty"])),
        (
            "Command",
            Some(format!("cargo bench-harness {}", env::args().skip(1).collect::<Vec<_>>().join(" "))),
        ),
    ];
    facts.map(|(name, value)| format!("- {name}: {}\n", value.as_deref().unwrap_or("unknown"))).concat()
}
