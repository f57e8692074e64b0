//! The package managers that the user may have. None of them is required.

use std::{
    fs,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, ensure};

use crate::shell::{command, output, run, say};

/// Makes `folder` a fresh environment of these conda-forge packages. No other is touched.
pub fn conda_create(folder: &Path, packages: &[String]) -> Result<()> {
    let manager = ["micromamba", "mamba", "conda", "conda.bat"]
        .into_iter()
        .find(|name| output(name, &["--version"]).is_some())
        .context("there is no micromamba, mamba or conda on PATH")?;
    say(&format!("Fetching {} with {manager} into {}", packages.join(" and "), folder.display()));
    // They refuse a folder that an interrupted attempt has left.
    if folder.exists() {
        fs::remove_dir_all(folder)?;
    }
    run(command(manager, &["create", "--yes", "--quiet"])
        .args(["--override-channels", "--channel", "conda-forge", "--prefix"])
        .arg(folder)
        .args(packages))
}

/// Where cargo or conda puts the programs that it installs into `folder`.
pub fn program_folders(folder: &Path) -> Vec<PathBuf> {
    let on_windows = cfg!(windows).then(|| folder.join("Library").join("bin"));
    [folder.join("bin")].into_iter().chain(on_windows).collect()
}

/// Downloads the binary that a crate's own makers have published into `folder`.
pub fn binstall(folder: &Path, package: &str, version: &str) -> Result<()> {
    output("cargo-binstall", &["-V"]).context("there is no cargo-binstall on PATH")?;
    say(&format!("Fetching {package} {version} with cargo-binstall into {}", folder.display()));
    run(command("cargo-binstall", &["--no-confirm", "--force", "--disable-telemetry"])
        .args(["--strategies", "crate-meta-data", &format!("{package}@{version}"), "--root"])
        .arg(folder))
}

/// Installs whichever of these Debian packages are missing, or says how to. It removes none.
pub fn apt_install(packages: &[&str], options: &[&str]) -> Result<()> {
    ensure!(output("apt-get", &["--version"]).is_some(), "this system has no apt-get");
    let status = |name| output("dpkg-query", &["-W", "-f=${db:Status-Status}", name]);
    let mut missing = packages.to_vec();
    missing.retain(|name| status(name).as_deref() != Some("installed"));
    if missing.is_empty() {
        return Ok(());
    }
    let list = missing.join(" ");
    let is_root = output("id", &["-u"]).as_deref() == Some("0");
    if is_root {
        run(&mut command("apt-get", &["update"]))?;
    }
    // Ubuntu, for one, has no firefox-esr.
    let is_offered =
        |name: &&str| output("apt-cache", &["show", name]).is_some_and(|it| !it.is_empty());
    ensure!(missing.iter().all(is_offered), "as of its last update, apt does not offer {list}");
    ensure!(
        is_root,
        "installing packages needs root. Run this line, then try again:\n\n    \
         sudo apt-get update && sudo apt-get install -y {list}\n"
    );
    say(&format!("Installing {list} with apt-get"));
    run(command("apt-get", &["install", "--yes", "--no-remove"])
        .args(options)
        .args(missing)
        .env("DEBIAN_FRONTEND", "noninteractive"))
}
