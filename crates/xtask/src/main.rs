//! Sets up, builds, serves and tests Twinveil. Run `cargo xtask help`.

mod bench;
mod browsers;
mod checks;
mod dist;
mod managers;
mod node;
mod serve;
mod setup;
mod shell;
mod site;
mod toolchain;
mod tools;

use std::process::ExitCode;

use anyhow::{Result, bail};
use dist::Build;
use pico_args::Arguments;

const USAGE: &str = "\
Usage: cargo xtask COMMAND

  serve [--port N] [--quick]   Build the page and serve it on this machine
  test                         Run every test, browser tests included
  test --browser [FILTER]      Run browser tests on dist/ as it is; FILTER is part of a
                               file's name or else a pattern for test names
  dist [--quick]               Write the site to dist/; --quick builds sooner and larger
  check                        Run clippy on the page's WebAssembly build
  lint                         Run rustfmt, clippy, ESLint, tsc and actionlint
  size [--no-build]            Build the site and check how much its views download
  bench [PART]                 Measure speed and memory; PART is native, workers or page
  setup [--all]                Get the tools now, not when first needed; --all adds Firefox,
                               WebKit and actionlint, without which some checks are skipped";

enum Task {
    Serve { port: Option<u16>, build: Build },
    Test,
    BrowserTest { filter: Option<String> },
    Dist(Build),
    Check,
    Lint,
    Size { build: bool },
    Bench { part: Option<String> },
    Setup { all: bool },
    Help,
}

fn main() -> ExitCode {
    match parse(Arguments::from_env()).map(run) {
        Ok(Ok(())) => ExitCode::SUCCESS,
        Ok(Err(error)) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
        Err(error) => {
            eprintln!("error: {error}\n\n{USAGE}");
            ExitCode::from(2)
        }
    }
}

fn parse(mut arguments: Arguments) -> Result<Task> {
    if arguments.contains(["-h", "--help"]) {
        return Ok(Task::Help);
    }
    let build = |arguments: &mut Arguments| {
        if arguments.contains("--quick") { Build::Quick } else { Build::Release }
    };
    let port = |text: &str| text.parse().map_err(|_| "--port takes a number from 0 to 65535");
    let task = match arguments.subcommand()?.as_deref() {
        Some("serve") => Task::Serve {
            port: arguments.opt_value_from_fn("--port", port)?,
            build: build(&mut arguments),
        },
        Some("test") if arguments.contains("--browser") => {
            Task::BrowserTest { filter: arguments.opt_free_from_str()? }
        }
        Some("test") => Task::Test,
        Some("dist") => Task::Dist(build(&mut arguments)),
        Some("check") => Task::Check,
        Some("lint") => Task::Lint,
        Some("size") => Task::Size { build: !arguments.contains("--no-build") },
        Some("bench") => Task::Bench { part: arguments.opt_free_from_fn(bench::part)? },
        Some("setup") => Task::Setup { all: arguments.contains("--all") },
        Some("help") | None => Task::Help,
        Some(other) => bail!("there is no command called `{other}`"),
    };
    if let Some(extra) = arguments.finish().first() {
        bail!("unexpected argument `{}`", extra.display());
    }
    Ok(task)
}

fn run(task: Task) -> Result<()> {
    std::env::set_current_dir(shell::workspace_root()?)?;
    match task {
        Task::Serve { port, build } => serve::serve(port, build),
        Task::Test => checks::test(),
        Task::BrowserTest { filter } => checks::browser_tests(filter.as_deref()),
        Task::Dist(build) => dist::dist(build),
        Task::Check => checks::check(),
        Task::Lint => checks::lint(),
        Task::Size { build } => checks::size(build),
        Task::Bench { part } => node::prepare().and_then(|()| bench::bench(part.as_deref())),
        Task::Setup { all } => setup::setup(all),
        Task::Help => {
            println!("{USAGE}");
            Ok(())
        }
    }
}
