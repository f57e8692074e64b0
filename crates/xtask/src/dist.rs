//! Builds the site: cargo, then Trunk, then wasm-opt.

use std::{env, fs, path::Path, process::Command};

use anyhow::{Context, Result};

use crate::{
    shell::{self, command, folder_from, run, say},
    site::{self, Site},
    toolchain::{self, Toolchain},
    tools::{self, TRUNK, WASM_BINDGEN},
    vectorise,
};

pub const FOLDER: &str = "dist";

/// LLVM has already shaped the hot loops, so the smallest level costs little speed here.
const WASM_OPT_FLAGS: [&str; 8] = [
    "-Oz",
    // Lets it fold offsets into loads. The lowest kilobyte is the far end of a 1 MB stack.
    "--low-memory-unused",
    "--enable-bulk-memory",
    "--enable-multivalue",
    "--enable-nontrapping-float-to-int",
    "--enable-reference-types",
    "--enable-sign-ext",
    "--enable-simd",
];

/// These replace the flags of `.cargo/config.toml`, so they repeat its SIMD flag. The others keep
/// opt-level 3 from bloating the engine's cold code; its hot code asks to be inlined.
const RUSTC_FLAGS: [&str; 4] = [
    "-Ctarget-feature=+simd128",
    "-Cllvm-args=-inline-threshold=0",
    "-Cllvm-args=-inlinehint-threshold=100",
    "-Cllvm-args=-unroll-runtime=false",
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Build {
    Quick,
    Release,
}

impl Build {
    pub fn profile(self) -> &'static str {
        match self {
            Self::Quick => "wasm-quick",
            Self::Release => "wasm-release",
        }
    }
}

pub fn dist(build: Build) -> Result<()> {
    let toolchain = Toolchain::find()?;
    let (trunk_dir, bindgen_dir) = (TRUNK.bin_dir()?, WASM_BINDGEN.bin_dir()?);
    let staging = toolchain::build_dir()?.join("site");

    let mut cargo = toolchain.cargo("build", build.profile())?;
    let mut trunk = Command::new(trunk_dir.join("trunk"));
    trunk.args(["build", "--offline", "--quiet", "--dist"]).arg(&staging);
    // Its cargo has nothing left to do, and would only repeat what ours has said.
    trunk.env("CARGO_TERM_QUIET", "true");
    // Trunk reads NO_COLOR as a flag and rejects its usual value, 1.
    trunk.env_remove("NO_COLOR");
    toolchain.configure(&mut trunk)?;
    shell::prepend_to_path(&mut trunk, &[bindgen_dir])?;
    if build == Build::Release {
        tools::npm_packages()?;
        trunk.arg("--release");
        let flags = release_flags(toolchain);
        for builder in [&mut cargo, &mut trunk] {
            vectorise::configure(builder.env("CARGO_ENCODED_RUSTFLAGS", &flags))?;
        }
    }

    // Trunk would build the page and the worker one after the other.
    say(&format!("Compiling the page and its worker ({})", build.profile()));
    run(&mut cargo)?;
    say("Bundling with Trunk");
    run(&mut trunk)?;

    let mut site = Site::read(&staging)?;
    if build == Build::Release {
        for (name, module) in site.modules() {
            *module = optimise(name, module)?;
        }
    }
    let folder = Path::new(FOLDER);
    if folder.exists() {
        fs::remove_dir_all(folder).context("could not empty dist/")?;
    }
    shell::write(&folder.join("twinveil.html"), site.single_file()?.as_bytes())?;
    for (path, content) in site.hashed_files() {
        shell::write(&folder.join(path), &content)?;
    }
    say("Wrote the site to dist/, and all of it as one file to dist/twinveil.html");
    Ok(())
}

/// Keeps the builder's folders out of panic messages.
fn release_flags(toolchain: Toolchain) -> String {
    let cargo_home = folder_from("CARGO_HOME").or_else(|| Some(env::home_dir()?.join(".cargo")));
    let registries =
        cargo_home.iter().flat_map(|home| home.join("registry").join("src").read_dir());
    let mut crate_folders: Vec<_> = registries.flatten().flatten().map(|it| it.path()).collect();
    crate_folders.sort();

    // Of two prefixes that match, the later wins.
    let folders = cargo_home.into_iter().chain(crate_folders).chain(toolchain.library_source());
    let remaps = folders.map(|folder| format!("--remap-path-prefix={}=", folder.display()));
    let flags: Vec<_> = remaps.chain(RUSTC_FLAGS.map(str::to_owned)).collect();
    flags.join("\x1f")
}

/// Runs wasm-opt, unless it last ran on the same input.
fn optimise(name: &str, module: &[u8]) -> Result<Vec<u8>> {
    let folder = toolchain::build_dir()?.join("wasm-opt").join(name);
    let lock = shell::read(Path::new("package-lock.json"))?;
    let result = folder.join(site::fingerprint(&(module, WASM_OPT_FLAGS, lock)));
    if !result.exists() {
        say(&format!("Optimising {name} with wasm-opt"));
        if folder.exists() {
            fs::remove_dir_all(&folder)?;
        }
        let scratch = folder.join(name);
        shell::write(&scratch, module)?;
        run(command("node", &["node_modules/binaryen/bin/wasm-opt"])
            .args(WASM_OPT_FLAGS)
            .arg(&scratch)
            .arg("--output")
            .arg(&scratch))?;
        fs::rename(scratch, &result)?;
    }
    shell::read(&result)
}
