//! Linker settings for the shared library.

use std::env::var;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let setting = |name| var(name).unwrap_or_default();
    // For the tests that compile C.
    println!("cargo::rustc-env=MREP_TARGET={}", setting("TARGET"));
    if ["linux", "freebsd"].contains(&setting("CARGO_CFG_TARGET_OS").as_str()) {
        // Rust's runtime registers destructors with the host's threads. They run when such a thread
        // ends, so the code must stay mapped after `dlclose`.
        println!("cargo::rustc-cdylib-link-arg=-Wl,-z,nodelete");
    }
}
