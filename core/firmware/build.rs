//! Hands the linker its scripts when the target is the board.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=memory.x");
    if env::var("CARGO_CFG_TARGET_OS").is_ok_and(|os| os == "none") {
        println!("cargo::rustc-link-search={}", env!("CARGO_MANIFEST_DIR"));
        println!("cargo::rustc-link-arg=-Tlink.x");
        // Functions with the same code are kept once.
        println!("cargo::rustc-link-arg=--icf=all");
        if cfg!(feature = "defmt") {
            println!("cargo::rustc-link-arg=-Tdefmt.x");
        }
    }
}
