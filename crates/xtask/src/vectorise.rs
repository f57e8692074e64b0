//! Keeps the engine's loops vectorised in the release build.
//!
//! With fat LTO, loops are vectorised at the final link, and only if the binary's own opt-level is
//! 2 or more. Cargo gives a package's binaries the opt-level of its library, which has to be "z".
//! So xtask stands in for rustc and raises the level of the binaries alone. Functions from "z"
//! crates carry their own mark, and stay small.

use std::{
    env,
    process::{Command, ExitCode},
};

use anyhow::Result;

const STANDING_IN: &str = "TWINVEIL_XTASK_AS_RUSTC";

/// Makes any cargo that `command` starts call this program in place of rustc.
pub fn configure(command: &mut Command) -> Result<()> {
    command.env("RUSTC_WORKSPACE_WRAPPER", env::current_exe()?).env(STANDING_IN, "1");
    Ok(())
}

/// Runs rustc, if that is what this program was started for.
pub fn stand_in_for_rustc() -> Option<ExitCode> {
    env::var_os(STANDING_IN)?;
    let mut arguments = env::args_os().skip(1);
    let status = Command::new(arguments.next()?)
        .args(arguments)
        .args(env::var_os("CARGO_BIN_NAME").map(|_| "-Copt-level=3"))
        .status()
        .inspect_err(|error| eprintln!("error: could not start rustc: {error}"));
    let succeeded = status.is_ok_and(|status| status.success());
    Some(if succeeded { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
