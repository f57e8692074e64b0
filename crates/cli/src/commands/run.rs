//! `twinveil run`

use std::fmt::Write;
use std::path::PathBuf;

use anyhow::Result;
use serde::Serialize;
use twinveil_engine::analysis::{self, Budget};
use twinveil_engine::monte_carlo::{self, Aggregate, Summary};
use twinveil_engine::network::Graph;
use twinveil_engine::{Choice, Scenario, decibels};

use crate::experiment::Experiment;
use crate::output::{self, Destination, Report, count, number};
use crate::parallel::Threads;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    experiment: Experiment,
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Write the learning curves to this file
    #[arg(long, value_name = "OUT")]
    csv: Option<PathBuf>,
    #[command(flatten)]
    threads: Threads,
}

#[derive(Serialize)]
struct Outcome {
    #[serde(flatten)]
    summary: Summary,
    privacy_budget: Option<Budget>,
    notes: Vec<String>,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let scenario = arguments.experiment.scenario()?;
    let inputs = arguments.experiment.files();
    let csv = arguments.csv.as_deref().map(|path| Destination::claim(path, &inputs)).transpose()?;

    let mut aggregate = Aggregate::default();
    arguments.threads.in_order(
        scenario.runs,
        scenario.iterations,
        |index| monte_carlo::run(&scenario, index),
        |curve| {
            aggregate.add(&curve?);
            Ok(())
        },
    )?;
    if let Some(csv) = csv {
        csv.write(curves_csv(&aggregate)?.as_bytes())?;
    }

    let (summary, settings) = (aggregate.summary(), scenario.settings_at(scenario.iterations - 1)?);
    let (budget, notes) = (budget_of_run(&scenario), notes(&settings, &summary));
    if arguments.json {
        return output::print_json(&Outcome { summary, privacy_budget: budget.ok(), notes });
    }
    let mut report = describe(&settings);
    add_results(&mut report, &settings, &summary);
    report.row("Privacy budget", budget.map_or_else(|reason| reason, describe_budget));
    notes.iter().for_each(|note| report.note(note));
    report.print()
}

/// One figure covers the run only if every message spends the same.
fn budget_of_run(scenario: &Scenario) -> Result<Budget, String> {
    let of = |settings: &Scenario| analysis::budget(settings, scenario.iterations);
    let mut settings = scenario.settings_at(0).map_err(|error| error.to_string())?;
    let first = of(&settings);
    for change in scenario.changes.iter().filter(|c| (1..scenario.iterations).contains(&c.at)) {
        change.apply(&mut settings).map_err(|error| error.to_string())?;
        if of(&settings) != first {
            return Err("No single ε: the protection changes in the middle of the run.".to_owned());
        }
    }
    first.map_err(|reason| reason.to_string())
}

fn describe_budget(budget: Budget) -> String {
    let [each, all, delta] = [budget.per_message, budget.over_run, budget.delta].map(number);
    format!("ε = {each} per message and {all} over the run, at δ = {delta} (messages only)")
}

fn describe(settings: &Scenario) -> Report {
    let mut report = Report::default();
    let key = settings.key_rule().map(|rule| format!(" ({})", rule.label())).unwrap_or_default();
    let (kind, step) = (settings.algorithm.kind.label(), number(settings.algorithm.step_size));
    report.row("Algorithm", format!("{kind}{key}, step {step}"));
    let graph = Graph::new(&settings.network, settings.weights());
    let nodes = count(graph.active_nodes() as u64, "node");
    let links = count(graph.links().len() as u64 / 2, "link");
    report.row("Network", format!("{nodes}, {links}, L = {}", settings.signal.length));
    let iterations = count(settings.iterations, "iteration");
    report.row("Runs", format!("{} of {iterations}, seed {}", settings.runs, settings.seed));
    report
}

fn add_results(report: &mut Report, settings: &Scenario, summary: &Summary) {
    if let Some(db) = summary.steady_state_msd_db {
        report.row("Steady-state MSD", format!("{db:.2} dB"));
    }
    if let Some(at) = summary.diverged_at {
        let (lost, runs) = (summary.diverged_runs, count(summary.runs, "run"));
        report.row("Diverged", format!("{lost} of {runs}, the first at iteration {at}"));
    }
    let eve = summary.eavesdropper;
    if let Some((db, similarity)) = eve.steady_state_msd_db.zip(eve.similarity) {
        let strategy = settings.eavesdropper.strategy.id();
        report.row("Eavesdropper", format!("{db:.2} dB, similarity {similarity:.3} ({strategy})"));
    }
    let traffic = summary.traffic;
    let [messages, side, data] =
        [traffic.messages, traffic.side_channel, traffic.shared_data].map(number);
    let parts = format!("{messages} in messages, {side} side channel, {data} shared data");
    report.row("Traffic", format!("numbers per node and iteration: {parts}"));
    if traffic.transmit_power > 0.0 && !summary.diverged {
        let [sent, signal] = [traffic.transmit_power, traffic.signal_power].map(decibels);
        report
            .row("Transmit power", format!("{sent:.1} dB per entry, {signal:.1} dB before noise"));
    }
    if settings.wrap_width().is_some() || summary.wrap_arounds > 0 {
        report.row("Wrap-arounds", summary.wrap_arounds.to_string());
    }
}

fn notes(settings: &Scenario, summary: &Summary) -> Vec<String> {
    let parts = Graph::new(&settings.network, settings.weights()).parts();
    let disconnected = format!("The network is disconnected: its {parts} parts learn separately.");
    let diverged = "A smaller step or a cleaner side channel may keep the run from diverging.";
    let recorded = "The MSD is measured against the data's pooled least-squares vector.";
    let notes = [
        (parts > 1).then_some(disconnected.as_str()),
        summary.diverged.then_some(diverged),
        settings.eavesdropper_obstacle().filter(|_| !settings.taps().is_empty()),
        settings.signal.measurements.as_ref().map(|_| recorded),
        settings.profile().caveat,
    ];
    notes.into_iter().flatten().map(str::to_owned).collect()
}

fn curves_csv(aggregate: &Aggregate) -> Result<String> {
    let mut columns = vec![
        ("msd_db", aggregate.msd_db()),
        ("band_db", aggregate.band_db()),
        ("eavesdropper_msd_db", aggregate.eavesdropper_msd_db()),
        ("similarity", aggregate.similarity()),
    ];
    let iterations = columns[0].1.len();
    columns.retain(|(_, values)| values.len() == iterations);
    let mut text = "iteration".to_owned();
    columns.iter().try_for_each(|(name, _)| write!(text, ",{name}"))?;
    for iteration in 0..iterations {
        write!(text, "\n{iteration}")?;
        columns.iter().try_for_each(|(_, values)| write!(text, ",{}", values[iteration]))?;
    }
    Ok(text + "\n")
}
