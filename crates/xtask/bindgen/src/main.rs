//! Stands in for the `wasm-bindgen` command where there is no ready-built one.
//!
//! That command is a thin shell over the library used here, but its package also compiles a test
//! runner, a web server and TLS. Our own `Cargo.lock` pins this one.

use anyhow::{Context, Result, bail};
use wasm_bindgen_cli_support::Bindgen;

const VERSION: &str = env!("CARGO_PKG_VERSION");

fn main() -> Result<()> {
    let mut bindgen = Bindgen::new();
    // The command's defaults, where the library's differ.
    bindgen.typescript(true).omit_default_module_path(false);
    let mut out_dir = None;
    for argument in std::env::args().skip(1) {
        match argument.split_once('=').unwrap_or((&argument, "")) {
            ("--version", "") => {
                println!("wasm-bindgen {VERSION}");
                return Ok(());
            }
            ("--target", "no-modules") => _ = bindgen.no_modules(true)?,
            ("--no-typescript", "") => _ = bindgen.typescript(false),
            ("--out-name", name) => _ = bindgen.out_name(name),
            ("--out-dir", folder) => out_dir = Some(folder.to_owned()),
            _ if argument.starts_with('-') => {
                bail!("`{argument}` needs the whole wasm-bindgen-cli {VERSION} on PATH")
            }
            _ => _ = bindgen.input_path(&argument),
        }
    }
    bindgen.generate(out_dir.context("--out-dir=FOLDER is missing")?)
}
