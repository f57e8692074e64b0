//! Finds a Rust compiler that can build WebAssembly. The user's own is never replaced.

use std::{
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Context, Result};

use crate::{
    managers,
    shell::{self, command, output, run, say},
};

pub const TARGET: &str = "wasm32-unknown-unknown";

/// The version of conda-forge's Rust that stands in when the user's cannot get the target.
const SPARE_VERSION: &str = "1.96.0";

pub struct Toolchain {
    /// Empty for the compiler on PATH.
    folder: PathBuf,
}

impl Toolchain {
    /// Whichever is ready, so that everyday builds need no network.
    pub fn find() -> Result<Self> {
        Self::own().or_else(Self::spare).map_or_else(Self::install, Ok)
    }

    /// Prefers the user's compiler, even when the spare one is ready.
    pub fn install() -> Result<Self> {
        if let Some(own) = Self::own() {
            return Ok(own);
        }
        say(&format!("Adding the {TARGET} target with rustup"));
        let added = run(&mut command("rustup", &["target", "add", TARGET]));
        if let Some(own) = added.ok().and_then(|()| Self::own()) {
            return Ok(own);
        }
        say("rustup could not add it, so the page needs a second Rust, kept in the tool cache");
        Self::install_spare().with_context(|| {
            format!(
                "your Rust lacks the {TARGET} target, and was left as it is. Either\n  \
                 - run `rustup target add {TARGET}` when you are online, or\n  \
                 - install that target from wherever your Rust came from, or\n  \
                 - install micromamba or conda, and try again.\n\
                 No second Rust could be fetched"
            )
        })
    }

    fn install_spare() -> Result<Self> {
        let home = spare_home()?;
        let _lock = shell::lock(&home)?;
        if Self::spare().is_none() {
            let packages = ["rust".to_owned(), format!("rust-std-{TARGET}")];
            managers::conda_create(&home, &packages.map(|name| format!("{name}={SPARE_VERSION}")))?;
        }
        Self::spare().with_context(|| format!("the Rust in {} does not run", home.display()))
    }

    fn own() -> Option<Self> {
        Self::with_target(PathBuf::new())
    }

    fn spare() -> Option<Self> {
        managers::program_folders(&spare_home().ok()?).into_iter().find_map(Self::with_target)
    }

    fn with_target(folder: PathBuf) -> Option<Self> {
        let library =
            output(folder.join("rustc"), &["--print", "target-libdir", "--target", TARGET])?;
        Path::new(&library).is_dir().then_some(Self { folder })
    }

    pub fn is_own(&self) -> bool {
        self.folder.as_os_str().is_empty()
    }

    /// A cargo command for the web crate as WebAssembly.
    pub fn cargo(&self, subcommand: &str, profile: &str) -> Result<Command> {
        let mut cargo = Command::new(self.folder.join("cargo"));
        cargo.args([subcommand, "--package", "twinveil-web", "--target", TARGET]);
        self.configure(cargo.args(["--profile", profile]))?;
        Ok(cargo)
    }

    /// Makes `command`, and any cargo that it starts, use this compiler.
    pub fn configure(&self, command: &mut Command) -> Result<()> {
        // In a folder of their own, WebAssembly builds never invalidate or wait for native ones.
        command.env("CARGO_TARGET_DIR", build_dir()?);
        if !self.is_own() {
            shell::prepend_to_path(command, std::slice::from_ref(&self.folder))?;
            command.env("CARGO", self.folder.join("cargo")).env("RUSTC", self.folder.join("rustc"));
        }
        Ok(())
    }

    /// The folder of the standard library's source, if it is installed.
    pub fn library_source(&self) -> Option<PathBuf> {
        let sysroot = output(self.folder.join("rustc"), &["--print", "sysroot"])?;
        Some(Path::new(&sysroot).join("lib").join("rustlib").join("src").join("rust"))
    }
}

pub fn build_dir() -> Result<PathBuf> {
    Ok(shell::target_dir()?.join("wasm"))
}

fn spare_home() -> Result<PathBuf> {
    Ok(shell::cache_dir()?.join(format!("rust-{SPARE_VERSION}")))
}
