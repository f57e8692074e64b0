//! Gets every tool at once.

use std::env;

use anyhow::Result;

use crate::{
    browsers,
    shell::say,
    toolchain::Toolchain,
    tools::{ACTIONLINT, GECKODRIVER, TRUNK, WASM_BINDGEN},
};

/// `all` adds what the tests and lints would otherwise skip.
pub fn setup(all: bool) -> Result<()> {
    browsers::chromium()?;
    let toolchain = Toolchain::install()?;
    if all {
        extras()?;
    }
    let folders = [TRUNK.get()?, WASM_BINDGEN.get()?].concat();
    say("Everything is set up. `cargo xtask serve` shows the page.");
    if toolchain.is_own() && !folders.is_empty() {
        let path = env::join_paths(folders)?;
        eprintln!("For plain `trunk serve`, add this to PATH: {}", path.display());
    }
    Ok(())
}

/// Not every system can install these. That is an error only where no check may be skipped.
fn extras() -> Result<()> {
    let is_strict = env::var_os("TWINVEIL_ALL_ENGINES").is_some();
    let warn = |error, loss| eprintln!("warning: {error:#}\nGoing on without it: {loss}.");
    if let Err(error) = browsers::install("shell", &["chromium-headless-shell"]) {
        warn(error, "the browser tests will be slower");
    }
    let firefox = browsers::install("firefox", &["firefox-esr"]);
    let wanted = [
        firefox.and_then(|()| GECKODRIVER.get().map(drop)),
        browsers::install("webkit", &["webkit2gtk-driver", "xvfb"]),
        ACTIONLINT.get().map(drop),
    ];
    for error in wanted.into_iter().filter_map(Result::err) {
        if is_strict {
            return Err(error);
        }
        warn(error, "its checks will be skipped until you install it yourself");
    }
    Ok(())
}
