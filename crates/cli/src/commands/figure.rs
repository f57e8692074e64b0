//! `twinveil figure`

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::builder::PossibleValuesParser;
use twinveil_studies::{Exhibit, Results, Settings, Study, write};

use crate::output::{self, Destination};
use crate::parallel::Threads;

#[derive(clap::Args)]
pub struct Arguments {
    /// The figure or table
    #[arg(value_parser = PossibleValuesParser::new(Exhibit::ALL.iter().map(|exhibit| exhibit.id)))]
    name: String,
    /// For figure1, figure2, alpha, beta and step: the paper's numbers, or `working` for
    /// quiet links
    /// [default: working]
    #[arg(long, value_parser = PossibleValuesParser::new(Settings::ALL.map(Settings::id)))]
    settings: Option<String>,
    #[command(flatten)]
    outputs: Outputs,
}

/// Where a study's results go.
#[derive(clap::Args)]
pub struct Outputs {
    /// Print every number as JSON
    #[arg(long)]
    json: bool,
    /// Write the picture to this file
    #[arg(long, value_name = "OUT")]
    svg: Option<PathBuf>,
    /// Write every number to this file
    #[arg(long, value_name = "OUT")]
    csv: Option<PathBuf>,
    #[command(flatten)]
    threads: Threads,
}

pub fn run(Arguments { name, settings, outputs }: &Arguments) -> Result<()> {
    let exhibit = Exhibit::find(name)?;
    anyhow::ensure!(
        settings.is_none() || exhibit.has_settings(),
        "{name} has one form only; leave out --settings"
    );
    let settings = settings.as_deref().map_or(Ok(Settings::Working), Settings::find)?;
    outputs.deliver(&exhibit.with(settings), &[])
}

impl Outputs {
    /// Runs a study and reports on it. It checks the outputs first, and overwrites no input.
    pub fn deliver(&self, study: &impl Study, inputs: &[&Path]) -> Result<()> {
        if self.svg.is_some() {
            study.svg(&Results::default())?;
            anyhow::ensure!(self.svg != self.csv, "--svg and --csv name the same file");
        }
        let claim = |path: &Option<PathBuf>| {
            path.as_deref().map(|path| Destination::claim(path, inputs)).transpose()
        };
        let (svg, csv) = (claim(&self.svg)?, claim(&self.csv)?);

        let results = compute(study, &self.threads)?;
        if let Some(svg) = svg {
            svg.write(study.svg(&results)?.as_bytes())?;
        }
        if let Some(csv) = csv {
            csv.write(study.csv(&results)?.as_bytes())?;
        }
        let full = study.full_report(&results);
        if self.json {
            return output::print_json(&full.records().to_json());
        }
        output::print(&write::text::report(full.report()))
    }
}

pub fn compute(study: &impl Study, threads: &Threads) -> Result<Results> {
    let (plan, mut results) = (study.plan(), Results::default());
    let tasks: Vec<_> = plan.tasks().collect();
    threads.in_order(
        tasks.len() as u64,
        plan.scenarios().map(|scenario| scenario.iterations).max().unwrap_or(1),
        |number| (tasks[number as usize], plan.run(tasks[number as usize])),
        |(task, curve)| {
            results.add(task, &curve?);
            Ok(())
        },
    )?;
    Ok(results)
}
