//! Builds the site: cargo, then Trunk, then the minifier and wasm-opt.

use std::{env, fs, panic, path::Path, thread};

use anyhow::{Context, Result};

use crate::{
    node,
    shell::{self, command, folder_from, run, say},
    site::{self, Address, Site},
    toolchain::{self, Toolchain},
    tools::{TRUNK, WASM_BINDGEN},
};

pub const FOLDER: &str = "dist";

/// LLVM has already shaped the hot loops, so the smallest level costs little speed here.
const WASM_OPT_FLAGS: [&str; 9] = [
    "-Oz",
    // Similar functions then stand side by side, and gzip to 2 % less.
    "--reorder-functions-by-name",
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
    let address = env::var("TWINVEIL_URL").ok().filter(|text| !text.is_empty());
    let address = address.as_deref().map(Address::parse).transpose().context("TWINVEIL_URL")?;
    if build == Build::Release {
        node::prepare()?;
    }
    let toolchain = Toolchain::find()?;
    let staging = toolchain::build_dir()?.join("site");

    let mut cargo = toolchain.cargo("build", build.profile())?;
    let mut trunk = TRUNK.command()?;
    trunk.args(["build", "--offline", "--quiet", "--dist"]).arg(&staging);
    // Its cargo has nothing left to do, and would only repeat what ours has said.
    trunk.env("CARGO_TERM_QUIET", "true");
    // Trunk reads NO_COLOR as a flag and rejects its usual value, 1.
    trunk.env_remove("NO_COLOR");
    toolchain.configure(&mut trunk)?;
    if build == Build::Release {
        trunk.arg("--release");
        let flags = release_flags(&toolchain);
        for builder in [&mut cargo, &mut trunk] {
            builder.env("CARGO_ENCODED_RUSTFLAGS", &flags);
        }
    }

    // Trunk would build the page and its workers one after the other.
    say(&format!("Compiling the page and its workers ({})", build.profile()));
    thread::scope(|scope| {
        // On a first run, each of these builds uses the cores that the other leaves idle.
        let bindgen = scope.spawn(|| WASM_BINDGEN.get());
        run(&mut cargo)?;
        shell::prepend_to_path(&mut trunk, &finish(bindgen)?)
    })?;
    say("Bundling with Trunk");
    run(&mut trunk)?;

    if build == Build::Release {
        say("Minifying the scripts, styles and markup");
        run(command("node", &["crates/xtask/minify.js"]).arg(&staging))?;
    }
    let mut site = Site::read(&staging)?;
    if build == Build::Release {
        thread::scope(|scope| {
            let start = |(name, module)| scope.spawn(move || optimise(name, module));
            let jobs: Vec<_> = site.modules().map(start).collect();
            jobs.into_iter().try_for_each(finish)
        })?;
    }
    let folder = Path::new(FOLDER);
    if folder.exists() {
        fs::remove_dir_all(folder).context("could not empty dist/")?;
    }
    shell::write(&folder.join("twinveil.html"), site.single_file()?.as_bytes())?;
    if let Some(address) = &address {
        site.place_at(address)?;
    }
    for (path, content) in site.hashed_files() {
        shell::write(&folder.join(path), &content)?;
    }
    say("Wrote the site to dist/, and all of it as one file to dist/twinveil.html");
    Ok(())
}

fn finish<T>(job: thread::ScopedJoinHandle<T>) -> T {
    job.join().unwrap_or_else(|cause| panic::resume_unwind(cause))
}

/// Keeps the builder's folders out of panic messages.
fn release_flags(toolchain: &Toolchain) -> String {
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
fn optimise(name: &str, module: &mut Vec<u8>) -> Result<()> {
    let folder = toolchain::build_dir()?.join("wasm-opt").join(name);
    let lock = shell::read(Path::new("package-lock.json"))?;
    let result = folder.join(site::fingerprint(&(&module, WASM_OPT_FLAGS, lock)));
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
    *module = shell::read(&result)?;
    Ok(())
}
