//! Links the release build of the command statically, on Linux with glibc.
//!
//! Loading libc, libm and libgcc takes longer than all the rest of a small request. Rust's own switch,
//! `crt-static`, cannot be set for one binary from a manifest, so linker scripts stand in for those libraries.
//! The library, and programs that depend on it, are linked as usual.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

/// The shared libraries that Rust asks for, and the archives that take their place.
const STAND_INS: [(&str, &str); 3] = [
    ("libc.so", "GROUP(-l:libc.a -l:libgcc_eh.a -l:libgcc.a)"),
    ("libm.so", "INPUT(-l:libm.a)"),
    ("libgcc_s.so", "INPUT(-l:libgcc_eh.a)"),
];

/// It needs what the command does: libm, threads and unwinding.
const PROBE: &str = "fn main() {
    let logarithm = (std::env::args().count() as f64).ln();
    assert!(std::thread::spawn(move || assert!(logarithm > 0.0)).join().is_err());
}";

fn variable(name: &str) -> String {
    env::var(name).unwrap_or_default()
}

/// Whoever sets `crt-static` either way has chosen, and the probe cannot run on another target.
fn is_wanted() -> bool {
    env::var_os("CARGO_FEATURE_CLI").is_some()
        && variable("PROFILE") == "release"
        && variable("TARGET").ends_with("-linux-gnu")
        && variable("TARGET") == variable("HOST")
        && !variable("CARGO_ENCODED_RUSTFLAGS").contains("crt-static")
}

/// Whether a program that is linked with these arguments runs. Some systems lack the archives.
fn works(folder: &Path, arguments: &[String]) -> io::Result<bool> {
    let (source, program) = (folder.join("probe.rs"), folder.join("probe"));
    fs::write(&source, PROBE)?;
    let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or_else(|| OsString::from("rustc")));
    rustc.arg(&source).arg("-o").arg(&program);
    rustc.args(variable("CARGO_ENCODED_RUSTFLAGS").split('\x1f').filter(|flag| !flag.is_empty()));
    rustc.args(env::var("RUSTC_LINKER").map(|linker| format!("-Clinker={linker}")));
    rustc.args(arguments.iter().map(|argument| format!("-Clink-arg={argument}")));
    Ok(rustc.output()?.status.success() && Command::new(program).output()?.status.success())
}

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    if is_wanted() {
        let folder = PathBuf::from(variable("OUT_DIR"));
        STAND_INS.iter().try_for_each(|(name, script)| fs::write(folder.join(name), script))?;
        let arguments = [format!("-L{}", folder.display()), "-static-pie".to_owned()];
        if works(&folder, &arguments).unwrap_or(false) {
            arguments.iter().for_each(|argument| println!("cargo::rustc-link-arg-bins={argument}"));
        }
    }
    Ok(())
}
