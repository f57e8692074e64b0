//! The browsers that the tests drive. `tests/support/installed.js` finds them.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};

use crate::{
    managers::apt_install,
    node,
    shell::{command, folder_from, output, run, say},
    tools::GECKODRIVER,
};

/// Makes sure that the browser tests will find a Chromium.
pub fn chromium() -> Result<()> {
    node::prepare()?;
    // A path that the user chose is theirs to fix, and the tests say what is wrong with it.
    if folder_from("TWINVEIL_CHROMIUM").is_some() || is_installed("chromium") {
        return Ok(());
    }
    say("No Chromium found (a snap will not do), so downloading the one that Playwright pins");
    let download = ["node_modules/playwright-core/cli.js", "install", "--no-shell", "chromium"];
    run(&mut command("node", &download))
        .or_else(|_| apt_install(&["chromium", "fonts-dejavu-core"], &[]))
        .and_then(|()| require("chromium"))
        .context("browser tests need Chromium, Chrome or Edge, on PATH or in TWINVEIL_CHROMIUM")
}

/// Installs Chromium's headless shell if it can. Without it the tests are only slower.
pub fn headless_shell() {
    if !is_installed("shell") {
        let installed = apt_install(&["chromium-headless-shell"], &["--no-install-recommends"]);
        installed.unwrap_or_else(|error| eprintln!("warning: {error:#}"));
    }
}

/// Installs Firefox and WebKit, with their drivers.
pub fn other_engines() -> Result<()> {
    node::prepare()?;
    let engines: [(_, &[_]); 2] =
        [("firefox", &["firefox-esr"]), ("webkit", &["webkit2gtk-driver", "xvfb"])];
    let missing = engines.iter().filter(|(name, _)| !is_installed(name));
    let packages: Vec<_> = missing.flat_map(|(_, packages)| *packages).copied().collect();
    if !packages.is_empty() {
        apt_install(&packages, &["--no-install-recommends"])
            .with_context(|| format!("could not install {}", packages.join(", ")))?;
    }
    engines.iter().try_for_each(|(name, _)| require(name))?;
    GECKODRIVER.get().map(drop)
}

/// The folders that put an installed Firefox's driver on PATH. Without them its tests are skipped.
pub fn firefox_driver() -> Vec<PathBuf> {
    let folders = is_installed("firefox").then(|| GECKODRIVER.get());
    let said = |error: &_| eprintln!("warning: {error:#}");
    folders.and_then(|folders| folders.inspect_err(said).ok()).unwrap_or_default()
}

fn require(name: &str) -> Result<()> {
    ensure!(is_installed(name), "{name} is still missing, or is a snap");
    Ok(())
}

fn is_installed(name: &str) -> bool {
    let lookup = format!(
        "import('./tests/support/installed.js').then(({{ find }}) => process.exit(+!find.{name}()))"
    );
    output("node", &["--eval", &lookup]).is_some()
}
