//! The programs that builds and tests run: from PATH, else ready built, else compiled.

use std::{
    env,
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Context, Result, bail};

use crate::{
    managers,
    shell::{self, command, output, run, say},
};

pub struct Tool {
    program: &'static str,
    /// Its name on crates.io and conda-forge.
    package: &'static str,
    version: &'static str,
    /// Whether the first version, which is installed, will do in place of the second.
    accepts: fn(Version, Version) -> bool,
    on_conda_forge: bool,
    /// Without one, it is no Rust program.
    recipe: Option<Recipe>,
}

type Version = [u32; 3];

/// How `cargo install` builds a tool, as the last resort.
struct Recipe {
    arguments: &'static [&'static str],
    c_flags: &'static str,
    /// On two cores.
    takes: &'static str,
}

pub const TRUNK: Tool = Tool {
    program: "trunk",
    package: "trunk",
    version: "0.21.14",
    // As in Trunk.toml.
    accepts: |found, pinned| found[..2] == pinned[..2] && found >= pinned,
    on_conda_forge: true,
    recipe: Some(Recipe {
        // The default features only serve downloads, which we turn off.
        arguments: &["trunk@0.21.14", "--no-default-features"],
        // Without it, libdeflate-sys 1.23.1 asks for a target feature that GCC 16 has dropped.
        c_flags: "-D__EVEX512__",
        takes: "about 4 minutes",
    }),
};

pub const WASM_BINDGEN: Tool = Tool {
    program: "wasm-bindgen",
    package: "wasm-bindgen-cli",
    version: "0.2.130",
    // It reads only what the same version of the crate has written.
    accepts: |found, pinned| found == pinned,
    on_conda_forge: false,
    recipe: Some(Recipe {
        arguments: &["--path", "crates/xtask/bindgen", "--quiet"],
        c_flags: "",
        takes: "about a minute",
    }),
};

pub const GECKODRIVER: Tool = Tool {
    program: "geckodriver",
    package: "geckodriver",
    version: "0.37.1",
    accepts: |found, _| found >= [0, 35, 0],
    on_conda_forge: true,
    recipe: Some(Recipe {
        arguments: &["geckodriver@0.37.1"],
        c_flags: "",
        takes: "about 2 minutes",
    }),
};

pub const ACTIONLINT: Tool = Tool {
    program: "actionlint",
    package: "actionlint",
    version: "1.7.12",
    accepts: |found, pinned| found >= pinned,
    on_conda_forge: true,
    recipe: None,
};

impl Tool {
    /// The folders to put first on PATH, if a suitable version is there already or in the cache.
    pub fn find(&self) -> Option<Vec<PathBuf>> {
        if self.suits(Path::new(self.program)) {
            return Some(Vec::new());
        }
        let mut folders = managers::program_folders(&self.home().ok()?).into_iter();
        Some(vec![folders.find(|folder| self.suits(&folder.join(self.program)))?])
    }

    /// As [`Self::find`], but installs the tool into the cache if need be.
    pub fn get(&self) -> Result<Vec<PathBuf>> {
        let Self { program, package, version, .. } = *self;
        if let Some(found) = self.find() {
            return Ok(found);
        }
        let home = self.home()?;
        let _lock = shell::lock(&home)?;
        let routes: [(bool, &dyn Fn() -> Result<()>); 3] = [
            // Another run may have installed it while this one waited.
            (true, &|| Ok(())),
            (self.on_conda_forge, &|| {
                managers::conda_create(&home, &[format!("{package}={version}")])
            }),
            (self.recipe.is_some(), &|| managers::binstall(&home, package, version)),
        ];
        for (_, route) in routes.into_iter().filter(|(open, _)| *open) {
            // A manager that is there and fails has said why itself.
            if let Some(found) = route().ok().and_then(|()| self.find()) {
                return Ok(found);
            }
        }
        self.compile(&home)
            .with_context(|| format!("could not get {program}; {}", self.advice()))?;
        self.find().with_context(|| format!("the {program} in {} does not run", home.display()))
    }

    /// A command that runs this tool.
    pub fn command(&self) -> Result<Command> {
        let mut tool = Command::new(self.program);
        shell::prepend_to_path(&mut tool, &self.get()?)?;
        Ok(tool)
    }

    fn compile(&self, home: &Path) -> Result<()> {
        let Some(Recipe { arguments, c_flags, takes }) = self.recipe else {
            bail!("no package manager here offers it");
        };
        say(&format!(
            "Compiling {} into {}, once. That takes {takes} on two cores.\n    \
             To avoid it, press Ctrl+C and {}.",
            self.program,
            home.display(),
            self.advice()
        ));
        let own_flags = env::var("CFLAGS").unwrap_or_default();
        // Unoptimised, these tools build several times sooner and still run in seconds.
        run(command("cargo", &["install", "--locked", "--force", "--debug"])
            .args(arguments)
            .args(["--config", "profile.dev.debug=false", "--root"])
            .arg(home)
            .env("CFLAGS", format!("{own_flags} {c_flags}").trim()))
    }

    fn advice(&self) -> String {
        let managers = match (self.on_conda_forge, self.recipe.is_some()) {
            (true, true) => "micromamba, conda or cargo-binstall",
            (true, false) => "micromamba or conda",
            (false, _) => "cargo-binstall",
        };
        format!("put {} {} on PATH, or install {managers}", self.program, self.version)
    }

    fn home(&self) -> Result<PathBuf> {
        Ok(shell::cache_dir()?.join(format!("{}-{}", self.package, self.version)))
    }

    fn suits(&self, program: &Path) -> bool {
        let found = output(program, &["--version"]).and_then(|text| version_in(&text));
        found.zip(version_in(self.version)).is_some_and(|(found, ours)| (self.accepts)(found, ours))
    }
}

/// The first word of the form 1.2.3 or v1.2.3.
fn version_in(text: &str) -> Option<Version> {
    text.split_whitespace().find_map(|word| {
        let numbers = word.trim_start_matches('v').split('.').map(|part| part.parse().ok());
        numbers.collect::<Option<Vec<_>>>()?.try_into().ok()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_wasm_bindgen_tool_matches_the_locked_crates() {
        let version = WASM_BINDGEN.version;
        let lock = include_str!("../../../Cargo.lock").replace('\r', "");
        for name in ["wasm-bindgen", "wasm-bindgen-cli-support", "twinveil-bindgen"] {
            assert!(
                lock.contains(&format!("name = \"{name}\"\nversion = \"{version}\"")),
                "{name}"
            );
        }
    }

    #[test]
    fn a_tool_is_compiled_at_the_version_that_is_fetched() {
        for Tool { package, version, recipe, .. } in [TRUNK, GECKODRIVER] {
            assert_eq!(recipe.unwrap().arguments[0], format!("{package}@{version}"));
        }
    }

    #[test]
    fn versions_are_read_from_what_the_tools_print() {
        assert_eq!(version_in("geckodriver 0.37.1 (a1b2 2026-01-01)"), Some([0, 37, 1]));
        assert_eq!(version_in("v1.7.12\nbuilt with go1.26.1"), Some([1, 7, 12]));
        assert_eq!(version_in("trunk 0.22.0-beta.1"), None);
    }
}
