//! Node.js, and the packages in `package-lock.json`.

use std::{fs, path::Path};

use anyhow::{Result, bail, ensure};

use crate::shell::{self, command, output, run, say};

const OLDEST: u32 = 20;
const NPM: &str = if cfg!(windows) { "npm.cmd" } else { "npm" };

/// Checks Node.js, and makes `node_modules` match the lock file.
pub fn prepare() -> Result<()> {
    let version = output("node", &["--version"]);
    let major = version.as_ref().and_then(|text| text.get(1..)?.split('.').next()?.parse().ok());
    if major < Some(OLDEST) {
        bail!(
            "this needs Node.js {OLDEST} or later, but PATH has {}. Install it from \
             https://nodejs.org/. Only `cargo xtask serve --quick` and `dist --quick` do without.",
            version.as_deref().unwrap_or("none")
        );
    }
    let lock = shell::read(Path::new("package-lock.json"))?;
    let installed = Path::new("node_modules/.twinveil-installed-lock");
    if fs::read(installed).is_ok_and(|installed| installed == lock) {
        return Ok(());
    }
    ensure!(output(NPM, &["--version"]).is_some(), "this needs npm on PATH, beside Node.js");
    say("Installing the npm packages in package-lock.json");
    run(&mut command(NPM, &["ci", "--include=dev"]))?;
    shell::write(installed, &lock)
}
