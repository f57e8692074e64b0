//! Running other programs, and finding the project's folders.

use std::{
    env,
    ffi::OsStr,
    fs::{self, File},
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

use anyhow::{Context, Result, ensure};

/// Announces a step.
pub fn say(step: &str) {
    eprintln!("==> {step}");
}

pub fn command(program: impl AsRef<OsStr>, arguments: &[&str]) -> Command {
    let mut command = Command::new(program);
    command.args(arguments);
    command
}

/// Runs a command in view of the user, and fails if it does.
pub fn run(command: &mut Command) -> Result<()> {
    let program = command.get_program().display().to_string();
    let status = command
        .status()
        .with_context(|| format!("could not start `{program}`; is it installed and on PATH?"))?;
    let arguments: Vec<_> = command.get_args().map(|word| word.to_string_lossy()).collect();
    ensure!(status.success(), "`{program} {}` failed ({status})", arguments.join(" "));
    Ok(())
}

/// What a command prints, if it exists and succeeds.
pub fn output(program: impl AsRef<OsStr>, arguments: &[&str]) -> Option<String> {
    let output = command(program, arguments).stderr(Stdio::null()).output().ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

/// Makes `command` look in `folders` first for the programs that it starts.
pub fn prepend_to_path(command: &mut Command, folders: &[PathBuf]) -> Result<()> {
    let set = command.get_envs().find_map(|(name, value)| value.filter(|_| name == "PATH"));
    let path = set.map(ToOwned::to_owned).or_else(|| env::var_os("PATH")).unwrap_or_default();
    command.env("PATH", env::join_paths(folders.iter().cloned().chain(env::split_paths(&path)))?);
    Ok(())
}

/// A folder named by an environment variable. An empty value counts as unset.
pub fn folder_from(variable: &str) -> Option<PathBuf> {
    std::path::absolute(env::var_os(variable)?).ok()
}

/// Read at run time, so that a copied or moved build folder still works.
pub fn workspace_root() -> Result<PathBuf> {
    let package = folder_from("CARGO_MANIFEST_DIR").context("run this as `cargo xtask`")?;
    Ok(package.ancestors().nth(2).context("xtask is not in a workspace")?.to_owned())
}

/// Cargo's build folder, wherever it is configured to be: this program is in its `debug` folder.
pub fn target_dir() -> Result<PathBuf> {
    let program = env::current_exe()?;
    Ok(program.ancestors().nth(2).context("xtask is not in a build folder")?.to_owned())
}

/// Where the tools are kept, for every checkout.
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

/// Waits until no other xtask is filling `folder`, and keeps them out while the result lives.
pub fn lock(folder: &Path) -> Result<File> {
    let path = folder.with_added_extension("lock");
    let opened =
        path.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| File::create(&path));
    let file = opened.with_context(|| format!("could not write {}", path.display()))?;
    // Some network drives have no locks, and one run at a time needs none.
    file.lock().ok();
    Ok(file)
}

pub fn read(path: &Path) -> Result<Vec<u8>> {
    fs::read(path).with_context(|| format!("could not read {}", path.display()))
}

/// Writes a file, and any folder that it needs.
pub fn write(path: &Path, content: &[u8]) -> Result<()> {
    path.parent()
        .map_or(Ok(()), fs::create_dir_all)
        .and_then(|()| fs::write(path, content))
        .with_context(|| format!("could not write {}", path.display()))
}
