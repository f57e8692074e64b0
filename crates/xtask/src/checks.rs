//! Tests, lints and the size check.

use std::{env, path::Path, thread};

use anyhow::{Result, ensure};

use crate::{
    browsers,
    dist::{self, Build},
    node,
    shell::{self, command, output, run, say},
    toolchain::Toolchain,
    tools::ACTIONLINT,
};

const DENY_WARNINGS: [&str; 3] = ["--", "--deny", "warnings"];

/// The browser tests that run in Firefox and WebKit.
const OTHER_ENGINES: &str = "engines.test.js";

pub fn test() -> Result<()> {
    // Whatever is missing is reported before the long builds.
    browsers::chromium()?;
    Toolchain::find()?;
    // This also builds the command line, which the browser tests compare the page with.
    say("Running the Rust tests");
    run(&mut command("cargo", &["test", "--workspace"]))?;
    dist::dist(Build::Release)?;
    browser_tests(None)
}

pub fn browser_tests(filter: Option<&str>) -> Result<()> {
    require_site()?;
    browsers::chromium()?;
    let mut files = Vec::new();
    for entry in Path::new("tests").read_dir()? {
        files.push(entry?.file_name().display().to_string());
    }
    files.retain(|name| name.ends_with(".test.js"));
    files.sort();

    let mut node = command("node", &["--test", "--test-reporter=spec"]);
    // Node.js would run one file at a time on two processors. Before 20.10 it has no such option.
    let concurrency = format!("--test-concurrency={}", thread::available_parallelism()?);
    if output("node", &[&concurrency, "--version"]).is_some() {
        node.arg(concurrency);
    }
    match filter {
        Some(filter) if files.iter().any(|name| name.contains(filter)) => {
            files.retain(|name| name.contains(filter));
        }
        Some(pattern) => {
            node.arg(format!("--test-name-pattern={pattern}"));
        }
        None => {}
    }
    if files.iter().any(|name| name == OTHER_ENGINES) {
        shell::prepend_to_path(&mut node, &browsers::firefox_driver())?;
    }
    if env::var_os("TWINVEIL_BIN").is_none() {
        let binary = shell::target_dir()?.join("debug").join("twinveil");
        node.env("TWINVEIL_BIN", binary.with_extension(env::consts::EXE_EXTENSION));
    }
    say("Running the browser tests");
    run(node.args(files.iter().map(|name| format!("tests/{name}"))))
}

pub fn check() -> Result<()> {
    run(&mut Toolchain::find()?.cargo("clippy", Build::Quick.profile())?)
}

/// Runs every linter even after one fails, so that one run shows everything.
pub fn lint() -> Result<()> {
    node::prepare()?;
    for (subcommand, component) in [("fmt", "rustfmt"), ("clippy", "clippy")] {
        if output("cargo", &[subcommand, "--version"]).is_none() {
            say(&format!("Adding {component} with rustup"));
            run(&mut command("rustup", &["component", "add", component]))?;
        }
    }
    let mut native = command("cargo", &["clippy", "--workspace", "--all-targets", "--keep-going"]);
    native.args(DENY_WARNINGS);
    // In this profile, `test` has already compiled the macros and build scripts.
    let mut wasm = Toolchain::find()?.cargo("clippy", Build::Release.profile())?;
    wasm.args(DENY_WARNINGS);
    let mut linters = vec![
        ("rustfmt", command("cargo", &["fmt", "--all", "--check"])),
        ("clippy", native),
        ("clippy for WebAssembly", wasm),
        ("ESLint", command("node", &["node_modules/eslint/bin/eslint.js", "--max-warnings=0"])),
        ("tsc", command("node", &["node_modules/typescript/bin/tsc"])),
    ];
    match ACTIONLINT.find() {
        Some(_) => linters.push(("actionlint", ACTIONLINT.command()?)),
        None => say("Skipping actionlint, which `cargo xtask setup --all` installs"),
    }
    let mut failed = Vec::new();
    for (name, mut linter) in linters {
        say(&format!("Running {name}"));
        if let Err(error) = run(&mut linter) {
            eprintln!("{error:#}");
            failed.push(name);
        }
    }
    ensure!(failed.is_empty(), "these found problems: {}", failed.join(", "));
    Ok(())
}

pub fn size(build: bool) -> Result<()> {
    browsers::chromium()?;
    if build {
        dist::dist(Build::Release)?;
    }
    require_site()?;
    say("Measuring what the first view and the Paper view download");
    run(&mut command("node", &["tests/support/size.js"]))
}

fn require_site() -> Result<()> {
    ensure!(
        Path::new(dist::FOLDER).join("index.html").exists(),
        "there is no site yet; run `cargo xtask dist` first"
    );
    Ok(())
}
