//! `twinveil run`

mod privacy;

use std::fmt::Write;
use std::path::PathBuf;

use anyhow::Result;
use serde::Serialize;
use twinveil_engine::algorithms::KeyRule;
use twinveil_engine::analysis::{self, Budget};
use twinveil_engine::monte_carlo::{self, Aggregate, Summary};
use twinveil_engine::network::Graph;
use twinveil_engine::{Choice, Scenario, decibels};

use self::privacy::Records;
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
    /// Scale the record noise and the pair noise so that every honest node has at most this ε
    #[arg(long, value_name = "E", allow_negative_numbers = true)]
    target_epsilon: Option<f64>,
    #[command(flatten)]
    threads: Threads,
}

#[derive(Serialize)]
struct Outcome<'a> {
    #[serde(flatten)]
    summary: Summary,
    privacy_budget: Option<Budget>,
    #[serde(flatten)]
    records: &'a Records,
    notes: Vec<String>,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let scenario = arguments.experiment.scenario()?;
    let inputs = arguments.experiment.files();
    let csv = arguments.csv.as_deref().map(|path| Destination::claim(path, &inputs)).transpose()?;
    let (scenario, budget) = match arguments.target_epsilon {
        Some(epsilon) => {
            analysis::with_target_epsilon(&scenario, epsilon).map(|(s, budget)| (s, Ok(budget)))?
        }
        None => {
            let budget = analysis::record_budget(&scenario, scenario.iterations);
            (scenario, budget)
        }
    };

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
    let (budget, records) = (privacy::message_budget(&scenario), Records::new(&scenario, budget));
    let mut notes = notes(&settings, &summary);
    notes.extend(privacy::insider_notes(&summary).into_iter().chain(records.notes()));
    if arguments.json {
        return output::print_json(&Outcome {
            summary,
            privacy_budget: budget.ok(),
            records: &records,
            notes,
        });
    }
    let mut report = describe(&settings);
    add_results(&mut report, &settings, &summary);
    // Beside the records' budget, a general name would seem to contradict it.
    let label = if settings.records.clip.is_some() { "Mask's budget" } else { "Privacy budget" };
    report.row(label, budget.map_or_else(|reason| reason, privacy::describe_budget));
    privacy::add_insider(&mut report, &settings, &summary);
    records.add_to(&mut report, &settings);
    notes.iter().for_each(|note| report.note(note));
    report.print()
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
    if traffic.hint_bits > 0.0 {
        let [bits, misread] = [traffic.hint_bits, 100.0 * traffic.misread_share].map(number);
        report.row(
            "Hint",
            format!("{bits} bits per node and iteration, {misread} % of symbols misread"),
        );
    }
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
    let quantised =
        "The quantised hint is ours, not the paper's. A key with few values hides little.";
    let recorded = "The MSD is measured against the data's pooled least-squares vector.";
    let notes = [
        (parts > 1).then_some(disconnected.as_str()),
        summary.diverged.then_some(diverged),
        settings.eavesdropper_obstacle().filter(|_| !settings.taps().is_empty()),
        settings.signal.measurements.as_ref().map(|_| recorded),
        settings.profile().caveat,
        (settings.key_rule() == Some(KeyRule::V2) && settings.hint_levels.is_some())
            .then_some(quantised),
    ];
    notes.into_iter().flatten().map(str::to_owned).collect()
}

fn curves_csv(aggregate: &Aggregate) -> Result<String> {
    let mut columns = vec![
        ("msd_db", aggregate.msd_db()),
        ("band_db", aggregate.band_db()),
        ("eavesdropper_msd_db", aggregate.eavesdropper_msd_db()),
        ("similarity", aggregate.similarity()),
        ("recovery", aggregate.recovery()),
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
