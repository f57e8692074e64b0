//! The browsers that the tests drive. `tests/support/installed.js` finds them.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};

use crate::{
    managers::apt_install,
    node,
    shell::{command, folder_from, output, run, say},
    tools::GECKODRIVER,
};

/// Makes sure that the browser tests will find a Chromium that starts.
pub fn chromium() -> Result<()> {
    node::prepare()?;
    // A path that the user chose is theirs to fix, and the tests say what is wrong with it.
    if folder_from("TWINVEIL_CHROMIUM").is_some() || start_chromium().is_ok() {
        return Ok(());
    }
    say(
        "No working Chromium found (a snap will not do), so downloading the one that Playwright pins",
    );
    let download = ["node_modules/playwright-core/cli.js", "install", "--no-shell", "chromium"];
    // The download succeeds even where the browser lacks its system libraries.
    run(&mut command("node", &download))
        .and_then(|()| start_chromium())
        .or_else(|error| {
            say(&format!("That did not work ({error:#}), so trying the system's packages"));
            apt_install(&["chromium", "fonts-dejavu-core"], &[]).and_then(|()| start_chromium())
        })
        .context("browser tests need Chromium, Chrome or Edge, on PATH or in TWINVEIL_CHROMIUM")
}

fn start_chromium() -> Result<()> {
    let start = "import('./tests/support/chromium.js').then((it) => it.launchChromium()).then((it) => it.close())";
    output("node", &["--eval", start]).map(drop).context("Chromium does not start")
}

/// Installs a browser that `installed.js` knows by `name`, from these Debian packages.
pub fn install(name: &str, packages: &[&str]) -> Result<()> {
    if !is_installed(name) {
        apt_install(packages, &["--no-install-recommends"])
            .with_context(|| format!("could not install {name}"))?;
        ensure!(is_installed(name), "{name} is still missing, or is a snap");
    }
    Ok(())
}

/// The folders that put an installed Firefox's driver on PATH. Without them its tests are skipped.
pub fn firefox_driver() -> Vec<PathBuf> {
    let folders = is_installed("firefox").then(|| GECKODRIVER.get());
    let said = |error: &_| eprintln!("warning: {error:#}");
    folders.and_then(|folders| folders.inspect_err(said).ok()).unwrap_or_default()
}

fn is_installed(name: &str) -> bool {
    let lookup = format!(
        "import('./tests/support/installed.js').then(({{ find }}) => process.exit(+!find.{name}()))"
    );
    output("node", &["--eval", &lookup]).is_some()
}
