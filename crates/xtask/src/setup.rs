//! Gets every tool at once.

use std::env;

use anyhow::Result;

use crate::{
    browsers,
    shell::say,
    toolchain::Toolchain,
    tools::{ACTIONLINT, TRUNK, WASM_BINDGEN},
};

/// `all` adds what the tests and lints would otherwise skip.
pub fn setup(all: bool) -> Result<()> {
    browsers::chromium()?;
    let toolchain = Toolchain::install()?;
    if all {
        browsers::other_engines()?;
        browsers::headless_shell();
        ACTIONLINT.get()?;
    }
    let folders = [TRUNK.get()?, WASM_BINDGEN.get()?].concat();
    say("Everything is set up. `cargo xtask serve` shows the page.");
    if toolchain.is_own() && !folders.is_empty() {
        let path = env::join_paths(folders)?;
        eprintln!("For plain `trunk serve`, add this to PATH: {}", path.display());
    }
    Ok(())
}
