//! The arguments that make up a scenario: a file, and what to put into it.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use serde_json::Value;
use twinveil_engine::signal::measurements::Measurements;
use twinveil_engine::{Experiment, Scenario};

use crate::input::{self, STANDARD_INPUT};
use crate::network_file::FileOptions;
use crate::output::{self, count, number};

#[derive(clap::Args)]
pub struct ExperimentOptions {
    /// A scenario file, or - for standard input. With the options below, it may be left out
    #[arg(required_unless_present_any = ["set", "network", "measurements"])]
    file: Option<PathBuf>,
    /// Change one setting, as in algorithm.key=v1. May be repeated
    #[arg(long, value_name = "KEY=VALUE", value_parser = setting)]
    set: Vec<(String, Value)>,
    /// Use the network in this file
    #[arg(long, value_name = "FILE")]
    network: Option<PathBuf>,
    /// Learn from this table, with a column for each node and a row for each time
    #[arg(long, value_name = "FILE")]
    measurements: Option<PathBuf>,
    /// Learn from the changes between the measurements
    #[arg(long, requires = "measurements")]
    differences: bool,
    #[command(flatten)]
    file_options: FileOptions,
}

/// The value is JSON, or else a bare word.
fn setting(text: &str) -> Result<(String, Value)> {
    let (key, value) = text.split_once('=').context("it must look like algorithm.step_size=0.1")?;
    Ok((key.trim().to_owned(), serde_json::from_str(value).unwrap_or_else(|_| value.trim().into())))
}

impl ExperimentOptions {
    pub fn files(&self) -> Vec<&Path> {
        [&self.file, &self.network, &self.measurements]
            .into_iter()
            .flatten()
            .map(|p| &**p)
            .collect()
    }

    pub fn experiment(&self) -> Result<Experiment> {
        let piped = self.files().iter().filter(|&&path| path == STANDARD_INPUT).count();
        ensure!(piped <= 1, "only one file can come from standard input");
        self.file_options.check(self.network.is_some(), self.measurements.is_some())?;
        let mut experiment =
            self.file.as_deref().map_or(Ok(Experiment::default()), input::experiment)?;
        if let Some(path) = &self.network {
            let mut import = self.file_options.network(path, self.measurements.is_some())?;
            import.notes.extend(import.network.put_into(experiment.scenario_mut()));
            output::tell(&input::name(path), &import.notes);
        }
        for (key, value) in &self.set {
            experiment.set(key, value).context("--set")?;
        }
        if let Some(path) = &self.measurements {
            // Matching allocates for each node, and --set has not been checked yet.
            experiment.scenario_mut().signal.measurements = None;
            experiment.validate()?;
            ensure!(
                experiment.map().is_none(),
                "--measurements cannot be used with a map: in a town, the data comes from where \
                 people walk. Leave out --measurements, or add --set signal.map.side=null"
            );
            experiment.scenario_mut().signal.differences |= self.differences;
            add_measurements(experiment.scenario_mut(), path, &self.file_options)?;
        }
        experiment.validate()?;
        Ok(experiment)
    }
}

fn add_measurements(scenario: &mut Scenario, path: &Path, options: &FileOptions) -> Result<()> {
    let mut matched = options.measurements(path, &scenario.network)?;
    scenario.signal.measurements = Some(Measurements::new(matched.series));
    if let Some(fit) = scenario.signal.autoregression()? {
        let shown = fit.solution.iter().take(8).map(|entry| format!("{entry:.4}"));
        let vector: Vec<_> =
            shown.chain((fit.solution.len() > 8).then(|| "…".to_owned())).collect();
        let (pass, skipped) = (fit.rows as u64, fit.skipped as u64);
        let (pass, skipped) = (count(pass, "iteration"), count(skipped, "sample"));
        let step = number(fit.suggested_step / scenario.typical_gain());
        matched.notes.extend([
            format!("One pass takes {pass}, and skips {skipped} for gaps."),
            format!("The pooled least-squares vector is {}.", vector.join(", ")),
            format!("A step of {step} should suit this data and algorithm."),
        ]);
    }
    output::tell(&input::name(path), &matched.notes);
    Ok(())
}
