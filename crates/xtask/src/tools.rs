//! The pinned tools, installed when first needed.

use std::{
    env, fs,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, ensure};

use crate::{
    shell::{self, command, folder_from, output, run, say},
    toolchain::{self, Toolchain},
};

const OLDEST_NODE: u32 = 20;

/// A program that cargo builds into the user's cache.
pub struct CargoTool {
    package: &'static str,
    version: &'static str,
    binary: &'static str,
    locked: bool,
}

pub const TRUNK: CargoTool =
    CargoTool { package: "trunk", version: "0.21.14", binary: "trunk", locked: true };

/// Must match the `wasm-bindgen` crate exactly. Its own lock file does not resolve everywhere.
pub const WASM_BINDGEN: CargoTool = CargoTool {
    package: "wasm-bindgen-cli",
    version: "0.2.130",
    binary: "wasm-bindgen",
    locked: false,
};

impl CargoTool {
    /// The folder that holds the program, which is installed first if need be.
    pub fn bin_dir(&self) -> Result<PathBuf> {
        let Self { package, version, binary, locked } = *self;
        let root = cache_dir()?.join(format!("{package}-{version}"));
        let bin = root.join("bin");
        if !bin.join(binary).with_extension(env::consts::EXE_EXTENSION).is_file() {
            say(&format!("Building {binary} {version} into {} (once; minutes)", root.display()));
            // Unoptimised, these tools build several times sooner and still run in seconds.
            run(command("cargo", &["install", "--debug", package, "--version", version])
                .args(["--bin", binary])
                .args(locked.then_some("--locked"))
                .arg("--root")
                .arg(&root))?;
        }
        Ok(bin)
    }
}

pub fn cache_dir() -> Result<PathBuf> {
    let user_cache = || match env::consts::OS {
        "windows" => folder_from("LOCALAPPDATA"),
        "macos" => Some(env::home_dir()?.join("Library/Caches")),
        _ => folder_from("XDG_CACHE_HOME").or_else(|| Some(env::home_dir()?.join(".cache"))),
    };
    folder_from("TWINVEIL_CACHE")
        .or_else(|| Some(user_cache()?.join("twinveil")))
        .context("there is no user cache folder; set TWINVEIL_CACHE to a folder for the tools")
}

/// Makes `node_modules` match the lock file.
pub fn npm_packages() -> Result<()> {
    let lock = shell::read(Path::new("package-lock.json"))?;
    let installed = Path::new("node_modules/.twinveil-installed-lock");
    if fs::read(installed).is_ok_and(|installed| installed == lock) {
        return Ok(());
    }
    let major = output("node", &["--print", "parseInt(process.versions.node).toString()"]);
    ensure!(
        major.and_then(|major| major.parse().ok()) >= Some(OLDEST_NODE),
        "Node.js {OLDEST_NODE} or later must be on PATH"
    );
    say("Installing the npm packages in package-lock.json");
    let npm = if cfg!(windows) { "npm.cmd" } else { "npm" };
    run(&mut command(npm, &["ci", "--include=dev"]))?;
    shell::write(installed, &lock)
}

/// Makes sure that the browser tests will find a Chromium.
pub fn chromium() -> Result<()> {
    npm_packages()?;
    let lookup = "import('./tests/support/chromium.js').then((found) => found.chromiumPath())";
    // A path that the user chose is theirs to fix, and the tests say what is wrong with it.
    if folder_from("TWINVEIL_CHROMIUM").is_some() || output("node", &["--eval", lookup]).is_some() {
        return Ok(());
    }
    say("No Chromium found, so downloading the one that Playwright pins");
    let download = ["node_modules/playwright-core/cli.js", "install", "--no-shell", "chromium"];
    run(&mut command("node", &download))
        .or_else(|_| toolchain::apt_install(&["chromium", "fonts-dejavu-core"]))
        .context("browser tests need Chromium, Chrome or Edge, on PATH or in TWINVEIL_CHROMIUM")
}

pub fn setup() -> Result<()> {
    let toolchain = Toolchain::install()?;
    let folders = env::join_paths([TRUNK.bin_dir()?, WASM_BINDGEN.bin_dir()?])?;
    chromium()?;
    say("Everything is set up. `cargo xtask serve` shows the page.");
    if toolchain == Toolchain::Own {
        eprintln!("For plain `trunk serve`, add this to PATH: {}", folders.display());
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::WASM_BINDGEN;

    #[test]
    fn the_wasm_bindgen_tool_matches_the_locked_crate() {
        let lock = include_str!("../../../Cargo.lock").replace('\r', "");
        let entry = format!("name = \"wasm-bindgen\"\nversion = \"{}\"", WASM_BINDGEN.version);
        assert!(lock.contains(&entry));
    }
}
