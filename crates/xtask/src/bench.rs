//! Builds what the benchmark measures, then hands over to `bench/run.js`.

use std::{env, path::PathBuf};

use anyhow::{Context, Result};

use crate::{
    browsers,
    dist::{self, Build},
    shell::{self, command, output, run, say},
};

const NUMPY: &str = "2.4.6";

pub fn part(name: &str) -> Result<String, &'static str> {
    let known = ["native", "workers", "page"].contains(&name);
    known.then(|| name.to_owned()).ok_or("the parts are native, workers and page")
}

pub fn bench(part: Option<&str>) -> Result<()> {
    let python = python_with_numpy()?;
    say("Building the command line and the native benchmark");
    run(command("cargo", &["build", "--release"]).args([
        "-p",
        "twinveil",
        "-p",
        "twinveil-bench",
    ]))?;
    if part != Some("native") {
        dist::dist(Build::Release)?;
        browsers::chromium()?;
    }
    say("Measuring; leave the machine idle");
    let programs = shell::target_dir()?.join("release");
    run(command("node", &["bench/run.js"]).arg(programs).arg(python).args(part))
}

/// The Python of a virtual environment in the tool cache, which is made first if need be.
fn python_with_numpy() -> Result<PathBuf> {
    let folder = shell::cache_dir()?.join(format!("numpy-{NUMPY}"));
    let python = folder.join(if cfg!(windows) { "Scripts" } else { "bin" }).join("python");
    let python = python.with_extension(env::consts::EXE_EXTENSION);
    let program = python.to_string_lossy().into_owned();
    if output(&program, &["-c", "import numpy"]).is_none() {
        let is_recent = "import sys, ensurepip; sys.exit(sys.version_info < (3, 11))";
        let system = ["python3", "python", "py"]
            .into_iter()
            .find(|name| output(name, &["-c", is_recent]).is_some())
            .context("the baseline needs Python 3.11 or later on PATH, with its venv module")?;
        say(&format!("Installing NumPy {NUMPY} into {}", folder.display()));
        run(command(system, &["-m", "venv", "--clear"]).arg(&folder))?;
        run(&mut command(&program, &["-m", "pip", "install", "-q", &format!("numpy=={NUMPY}")]))?;
    }
    Ok(python)
}
