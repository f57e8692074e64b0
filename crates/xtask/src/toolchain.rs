//! Finds or installs a Rust compiler that can build WebAssembly.

use std::{
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Context, Result, ensure};

use crate::shell::{self, command, output, run, say};

pub const TARGET: &str = "wasm32-unknown-unknown";

/// Debian's compiler with its library's source. Without `lld-22`, its linker is a dangling link.
const DEBIAN_PACKAGES: [&str; 6] =
    ["rustc-web", "cargo-web", "rust-web-src", "rust-web-llvm", "rust-web-clippy", "lld-22"];
const DEBIAN_BIN: &str = "/usr/bin";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Toolchain {
    /// The user's own compiler, with the standard library for WebAssembly installed.
    Own,
    /// Debian's compiler, which builds that library from source.
    Debian,
}

impl Toolchain {
    /// Whichever is ready, so that everyday builds need no network.
    pub fn find() -> Result<Self> {
        if !own_compiler_has_target() && missing_packages(&DEBIAN_PACKAGES).is_empty() {
            return Ok(Self::Debian);
        }
        Self::install()
    }

    /// Prefers rustup's target, even when Debian's compiler is ready.
    pub fn install() -> Result<Self> {
        if own_compiler_has_target() {
            return Ok(Self::Own);
        }
        say(&format!("Adding the {TARGET} target with rustup"));
        if run(&mut command("rustup", &["target", "add", TARGET])).is_ok()
            && own_compiler_has_target()
        {
            return Ok(Self::Own);
        }
        say("rustup could not add it, so WebAssembly will be built with Debian's Rust");
        apt_install(&DEBIAN_PACKAGES).with_context(|| {
            format!("WebAssembly needs either `rustup target add {TARGET}` or Debian's Rust")
        })?;
        Ok(Self::Debian)
    }

    /// A cargo command for the web crate as WebAssembly.
    pub fn cargo(self, subcommand: &str, profile: &str) -> Result<Command> {
        let mut cargo = Command::new(self.program("cargo"));
        cargo.args([subcommand, "--package", "twinveil-web", "--target", TARGET]);
        self.configure(cargo.args(["--profile", profile]))?;
        Ok(cargo)
    }

    /// Makes `command`, and any cargo that it starts, use this compiler.
    pub fn configure(self, command: &mut Command) -> Result<()> {
        // In a folder of their own, WebAssembly builds never invalidate or wait for native ones.
        command.env("CARGO_TARGET_DIR", build_dir()?);
        if self == Self::Debian {
            shell::prepend_to_path(command, &[DEBIAN_BIN.into()])?;
            command
                .env("CARGO", self.program("cargo"))
                .env("RUSTC", self.program("rustc"))
                .env("RUSTC_BOOTSTRAP", "1")
                .env("CARGO_UNSTABLE_BUILD_STD", "std,panic_abort");
        }
        Ok(())
    }

    /// The folder of the standard library's source, if it is installed.
    pub fn library_source(self) -> Option<PathBuf> {
        let sysroot = output(self.program("rustc").to_str()?, &["--print", "sysroot"])?;
        Some(Path::new(&sysroot).join("lib").join("rustlib").join("src").join("rust"))
    }

    fn program(self, name: &str) -> PathBuf {
        match self {
            Self::Own => name.into(),
            Self::Debian => Path::new(DEBIAN_BIN).join(name),
        }
    }
}

pub fn build_dir() -> Result<PathBuf> {
    Ok(shell::target_dir()?.join("wasm"))
}

/// Installs whichever of these Debian packages are missing, or says how to.
pub fn apt_install(packages: &[&'static str]) -> Result<()> {
    let missing = missing_packages(packages);
    if missing.is_empty() {
        return Ok(());
    }
    ensure!(output("apt-get", &["--version"]).is_some(), "this system has no apt-get");
    let list = missing.join(" ");
    ensure!(
        output("id", &["-u"]).as_deref() == Some("0"),
        "installing packages needs root. Run this line, then try again:\n\n    \
         sudo apt-get update && sudo apt-get install -y {list}\n"
    );
    say(&format!("Installing {list} with apt-get"));
    run(&mut command("apt-get", &["update"]))?;
    run(command("apt-get", &["install", "-y"])
        .args(missing)
        .env("DEBIAN_FRONTEND", "noninteractive"))
}

fn missing_packages(packages: &[&'static str]) -> Vec<&'static str> {
    let status = |name| output("dpkg-query", &["-W", "-f=${db:Status-Status}", name]);
    packages.iter().copied().filter(|name| status(name).as_deref() != Some("installed")).collect()
}

fn own_compiler_has_target() -> bool {
    output("rustc", &["--print", "target-libdir", "--target", TARGET])
        .is_some_and(|folder| Path::new(&folder).is_dir())
}
