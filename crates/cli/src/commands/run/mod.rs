//! `twinveil run`

mod curves;
mod insider;
mod price;
mod privacy;

use std::path::PathBuf;

use anyhow::Result;
use serde::Serialize;
use twinveil_engine::algorithms::KeyRule;
use twinveil_engine::analysis::{self, MessageBudget};
use twinveil_engine::monte_carlo::{self, Aggregate, Summary};
use twinveil_engine::network::Graph;
use twinveil_engine::{Choice, Experiment, Overlay, Scenario, Simulation, decibels};

use self::price::Price;
use self::privacy::Records;
use crate::experiment::ExperimentOptions;
use crate::output::{self, Destination, Report, count, number};
use crate::parallel::Threads;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    options: ExperimentOptions,
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Write the learning curves to this file
    #[arg(long, value_name = "OUT")]
    csv: Option<PathBuf>,
    /// Scale the record noise and the pair noise so that every honest node has at most this ε
    /// for one record, against the named insiders
    #[arg(long, value_name = "E", allow_negative_numbers = true)]
    target_epsilon: Option<f64>,
    /// Also run with no privacy and with each node going alone, and compare the results
    #[arg(long)]
    price: bool,
    #[command(flatten)]
    threads: Threads,
}

#[derive(Serialize)]
struct Outcome<'a> {
    #[serde(flatten)]
    summary: Summary,
    privacy_budget: Option<MessageBudget>,
    #[serde(flatten)]
    records: &'a Records,
    notes: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    price: Option<Price>,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let experiment = arguments.options.experiment()?;
    let inputs = arguments.options.files();
    let csv = arguments.csv.as_deref().map(|path| Destination::claim(path, &inputs)).transpose()?;
    let (experiment, record_budget) = match arguments.target_epsilon {
        Some(epsilon) => {
            experiment.with_target_epsilon(epsilon).map(|(e, budget)| (e, Ok(budget)))?
        }
        None => {
            let scenario = experiment.scenario();
            let budget = analysis::record_budget(scenario, scenario.iterations);
            (experiment, budget)
        }
    };
    let scenario = experiment.scenario();

    let aggregate = average(&experiment, Overlay::MAIN, &arguments.threads)?;
    if let Some(csv) = csv {
        csv.write(curves::csv(&aggregate)?.as_bytes())?;
    }
    let (summary, last) = (aggregate.summary(), experiment.settings_at(scenario.iterations - 1)?);
    let price = arguments.price.then(|| Price::new(&experiment, &summary, &arguments.threads));
    let (price, settings) = (price.transpose()?, last.scenario());
    let budget = analysis::message_budget(scenario, scenario.iterations);
    let records = Records::new(scenario, record_budget);

    let mut notes = notes(&last, &summary);
    notes.extend(insider::notes(scenario, &summary).into_iter().chain(records.notes(&last)));
    if arguments.json {
        // A clip on the messages is set only to get their ε. The report has a row for the reason.
        notes.extend(settings.mask.clip.and(budget.as_ref().err()).map(ToString::to_string));
        let privacy_budget = budget.ok();
        return output::print_json(&Outcome {
            summary,
            privacy_budget,
            records: &records,
            notes,
            price,
        });
    }
    let mut report = describe(&last);
    add_results(&mut report, settings, &summary);
    price.inspect(|price| price.add_to(&mut report));
    // Beside the records' budget, a general name would seem to contradict it.
    let label = if settings.records.clip.is_some() { "Mask's budget" } else { "Privacy budget" };
    report.row(label, budget.map_or_else(|reason| reason.to_string(), privacy::describe_budget));
    insider::add_to(&mut report, settings, &summary);
    records.add_to(&mut report, settings);
    notes.iter().for_each(|note| report.note(note));
    report.print()
}

/// All the runs of an experiment, under its own scheme or another.
fn average(experiment: &Experiment, overlay: Overlay, threads: &Threads) -> Result<Aggregate> {
    let (&Scenario { runs, iterations, .. }, mut aggregate) =
        (experiment.scenario(), Aggregate::default());
    threads.in_order(
        runs,
        iterations,
        |index| {
            Simulation::of_overlay(experiment, overlay, index)
                .map(|run| monte_carlo::play(run, iterations))
        },
        |curve| {
            aggregate.add(&curve?);
            Ok(())
        },
    )?;
    Ok(aggregate)
}

fn describe(experiment: &Experiment) -> Report {
    let (settings, mut report) = (experiment.scenario(), Report::default());
    let key = settings.key_rule().map(|rule| format!(" ({})", rule.label())).unwrap_or_default();
    let (kind, step) = (settings.algorithm.kind.label(), number(settings.algorithm.step_size));
    report.row("Algorithm", format!("{kind}{key}, step {step}"));
    let graph = Graph::new(&settings.network, settings.weights());
    let nodes = count(graph.active_nodes() as u64, "node");
    let links = count(graph.links().len() as u64 / 2, "link");
    report.row("Network", format!("{nodes}, {links}, L = {}", settings.signal.length));
    if let Some(map) = experiment.map() {
        let (side, roam) = (map.side(), number(map.roam()));
        report.row(
            "Town",
            format!("a map of {side} × {side} bumps; people roam {roam} of its width"),
        );
    }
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

fn notes(experiment: &Experiment, summary: &Summary) -> Vec<String> {
    let settings = experiment.scenario();
    let parts = Graph::new(&settings.network, settings.weights()).parts();
    let disconnected = format!("The network is disconnected: its {parts} parts learn separately.");
    let diverged = "A smaller step or a cleaner side channel may keep the run from diverging.";
    let quantised = "The quantised hint is ours, not the paper's. A key with few values hides little, \
         and the symbols still track the size of each entry of a record.";
    let town = "The town is ours, not the paper's, and simulated. Homes are public.";
    let hard_key = "In a town most entries of a gradient are near zero, which makes the key harder to \
                    rebuild. A cleaner side channel or a quantised hint helps.";
    let rebuilds_key = settings.key_rule().is_some_and(|rule| rule != KeyRule::Oracle);
    let recorded = "The MSD is measured against the data's pooled least-squares vector.";
    let notes = [
        (parts > 1).then_some(disconnected.as_str()),
        summary.diverged.then_some(diverged),
        settings.eavesdropper_obstacle().filter(|_| !settings.taps().is_empty()),
        settings.signal.measurements.as_ref().map(|_| recorded),
        experiment.map().map(|_| town),
        experiment.map().filter(|_| rebuilds_key).map(|_| hard_key),
        settings.profile().caveat,
        (settings.key_rule() == Some(KeyRule::V2) && settings.hint_levels.is_some())
            .then_some(quantised),
    ];
    notes.into_iter().flatten().map(str::to_owned).collect()
}
