//! A table of measurements in place of the simulated data, with settings that suit it.

use twinveil_engine::algorithms::Algorithm;
use twinveil_engine::scenario::NetworkSettings;
use twinveil_engine::signal::measurements::{Autoregression, Measurements};
use twinveil_engine::{Scenario, monte_carlo};
use twinveil_formats::{Matched, Measurements as Table, Network, read_measurements};

use super::{Choices, Outcome, Proposal, counted, network, positive, preview, whole};
use crate::text;

/// The plot is this many passes over the data wide, within these bounds on iterations.
const PASSES: usize = 5;
const ITERATIONS: [usize; 2] = [800, 10_000];
/// A trial run is made if it sends no more numbers than this.
const TRIAL_NUMBERS: f64 = 2e7;
const ENTRIES_SHOWN: usize = 6;

pub fn propose(bytes: &[u8], choices: &Choices, proposal: &mut Proposal) -> Outcome {
    proposal.kind = "measurements";
    let scenario = &mut proposal.scenario;
    let Matched { series, gaps, mut notes } = assign(read_measurements(bytes)?, choices, scenario)?;
    notes[0] = notes[0].replacen("Read", "Read as measurements:", 1);
    proposal.notes = notes;
    let differences = !choices.differences.is_empty();
    proposal.drawing = preview::series(&series, differences, &scenario.network);

    scenario.signal = Scenario::default().signal;
    let signal = &mut scenario.signal;
    (signal.length, signal.differences) = (whole(&choices.length, "L")?, differences);
    signal.measurements = Some(Measurements::new(series));
    if choices.scheme != "present" {
        (scenario.algorithm.kind, scenario.mask.enabled) = (Algorithm::Dlms, false);
        (scenario.link_noise_var, scenario.mask.clip) = (0.0, None);
    }
    scenario.validate()?;
    let fit = scenario.signal.autoregression()?.ok_or("The table holds no measurements.")?;
    proposal.suggested_step = text::short(fit.suggested_step);
    let step = match choices.step.trim() {
        "" => fit.suggested_step,
        typed => positive(typed, "The step")?,
    };
    scenario.algorithm.step_size = text::round_to(step / scenario.typical_gain(), 3);
    scenario.iterations = (PASSES * fit.rows).clamp(ITERATIONS[0], ITERATIONS[1]) as u64;
    scenario.validate()?;

    proposal.notes.extend(describe(&fit, gaps));
    proposal.notes.extend(trial(scenario));
    proposal.news = "The network is learning from your measurements.".to_owned();
    Ok(())
}

/// Gives the columns to the present nodes. A generated network that they do not fit is made anew.
fn assign(
    table: Table,
    choices: &Choices,
    scenario: &mut Scenario,
) -> Result<Matched, Box<dyn std::error::Error>> {
    let (columns, present) = (table.columns.len(), &scenario.network);
    let is_generated = present.edges.is_none();
    let starts_anew = match choices.nodes.as_str() {
        "" => is_generated && columns != present.nodes,
        choice => choice == "new",
    };
    if !starts_anew {
        let names_nodes = choices.nodes.is_empty() && is_generated && present.names.is_none();
        let titles = table.titles.clone().filter(|_| names_nodes);
        let matched = table.match_nodes(present.nodes, present.names.as_deref())?;
        // The names let a network that is imported later find its measurements.
        if matched.notes.iter().any(|note| note.contains("in order")) && titles.is_some() {
            scenario.network.names = titles;
        }
        return Ok(matched);
    }
    let generated = NetworkSettings { nodes: columns, ..Scenario::default().network };
    let reset = Network::default().put_into(scenario);
    scenario.network = NetworkSettings {
        names: table.titles.clone(),
        weights: scenario.network.weights,
        ..generated
    };
    let mut matched = Table { titles: None, ..table }.match_nodes(columns, None)?;
    matched.notes.retain(|note| !note.starts_with("Matched"));
    matched.notes.push(format!(
        "Made a random network with a node for each column: {}. Import your own to replace it.",
        network::size(&scenario.network)
    ));
    matched.notes.extend(reset);
    Ok(matched)
}

fn describe(fit: &Autoregression, gaps: usize) -> [String; 2] {
    let shown = fit.solution.iter().take(ENTRIES_SHOWN).map(|&entry| text::fixed(entry, 4));
    let more = (fit.solution.len() > ENTRIES_SHOWN).then(|| "…".to_owned());
    [
        format!(
            "One pass takes {}. It skips {} for {}.",
            counted(fit.rows, "iteration"),
            counted(fit.skipped, "sample"),
            counted(gaps, "gap")
        ),
        format!(
            "The reference vector is the pooled least-squares solution: {}.",
            shown.chain(more).collect::<Vec<_>>().join(", ")
        ),
    ]
}

/// How these settings do, unless finding out would keep the visitor waiting.
fn trial(scenario: &Scenario) -> Option<String> {
    let (network, iterations) = (&scenario.network, scenario.iterations);
    let vectors = network.nodes + 2 * network.edge_list().len();
    let rounds = match scenario.algorithm.kind {
        Algorithm::PpDlms => scenario.algorithm.consensus.rounds,
        _ => 1,
    };
    let numbers = vectors as f64 * (scenario.signal.length.max(8) * rounds) as f64;
    if numbers * iterations as f64 > TRIAL_NUMBERS {
        return None;
    }
    let summary = monte_carlo::run_all(&Scenario { runs: 1, ..scenario.clone() }).ok()?.summary();
    let outcome = match summary.steady_state_msd_db {
        Some(level) => format!("ends at {}", text::db(level)),
        None => "diverges. Try a smaller step, or plain DLMS".to_owned(),
    };
    Some(format!("A trial run of {} {outcome}.", counted(iterations as usize, "iteration")))
}
