//! A table of measurements in place of the simulated data, with settings that suit it.

use twinveil_engine::algorithms::Algorithm;
use twinveil_engine::math::vector;
use twinveil_engine::signal::measurements::{Autoregression, Measurements};
use twinveil_engine::{Scenario, decibels, monte_carlo};
use twinveil_formats::{Measurements as Table, Network, read_measurements};
use twinveil_state::outcome::LEARNED_DB;
use twinveil_state::text;

use super::{Choices, Outcome, Proposal, counted, network, positive, preview, whole};

/// The plot is this many passes over the data wide, within these bounds on iterations.
const PASSES: usize = 5;
const ITERATIONS: [usize; 2] = [800, 10_000];
/// A trial run is made if it sends no more numbers than this.
const TRIAL_NUMBERS: f64 = 2e7;
const ENTRIES_SHOWN: usize = 6;

type Series = Vec<Vec<f64>>;

pub fn propose(bytes: &[u8], choices: &Choices, proposal: &mut Proposal) -> Outcome {
    proposal.kind = "measurements";
    let scenario = &mut proposal.scenario;
    let (series, mut notes) = assign(read_measurements(bytes)?, choices, scenario)?;
    notes[0] = notes[0].replacen("Read", "Read as measurements:", 1);
    proposal.notes = notes;
    let differences = !choices.differences.is_empty();
    proposal.drawing = preview::series(&series, differences, &scenario.network);

    scenario.signal = Scenario::default().signal;
    let signal = &mut scenario.signal;
    (signal.length, signal.differences) = (whole(&choices.length, "L")?, differences);
    let gaps = signal.measurements.insert(Measurements::new(series)).gaps();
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
    proposal.notes.extend(trial(scenario, decibels(vector::energy(&fit.solution))));
    proposal.news = "The network is learning from your measurements.".to_owned();
    Ok(())
}

/// Gives the columns to the present nodes. A generated network that they do not fit is made anew.
fn assign(
    table: Table,
    choices: &Choices,
    scenario: &mut Scenario,
) -> Result<(Series, Vec<String>), String> {
    let (columns, present) = (table.columns.len(), &scenario.network);
    let titles = table.titles.clone();
    let generated = present.edges.is_none();
    let has_untitled_times = titles.is_none() && table.columns[0].is_sorted_by(|a, b| a < b);
    let fits = columns == present.nodes || (has_untitled_times && columns == present.nodes + 1);
    let starts_anew = match choices.nodes.as_str() {
        "" => generated && !fits,
        choice => choice == "new",
    };
    if !starts_anew {
        let matched = table
            .match_nodes(present.nodes, present.names.as_deref())
            .map_err(|error| format!("{error} Or give the columns to a new network."))?;
        // Titles become names, so that a network imported later can find its measurements.
        if generated && matched.in_order && columns == present.nodes && titles.is_some() {
            scenario.network.names = titles;
        }
        return Ok((matched.series, matched.notes));
    }
    let reset = Network { nodes: columns, names: titles, ..Network::default() }.put_into(scenario);
    scenario.network.edges = None;
    let Table { columns: series, mut notes, .. } = table;
    notes.push(format!(
        "Made a random network with a node for each column: {}. Import your own to replace it.",
        network::size(&scenario.network)
    ));
    notes.extend(reset);
    Ok((series, notes))
}

fn describe(fit: &Autoregression, gaps: usize) -> [String; 2] {
    let shown = fit.solution.iter().take(ENTRIES_SHOWN).map(|&entry| text::fixed(entry, 4));
    let more = (fit.solution.len() > ENTRIES_SHOWN).then(|| "…".to_owned());
    let skipped = match gaps {
        0 => "There are no gaps".to_owned(),
        _ => format!("It skips {} for {}", counted(fit.skipped, "sample"), counted(gaps, "gap")),
    };
    [
        format!("One pass takes {}. {skipped}.", counted(fit.rows, "iteration")),
        format!(
            "The reference vector is the pooled least-squares solution: {}.",
            shown.chain(more).collect::<Vec<_>>().join(", ")
        ),
    ]
}

/// How these settings do, unless finding out would keep the visitor waiting.
fn trial(scenario: &Scenario, knowing_nothing_db: f64) -> Option<String> {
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
        Some(level) if level > knowing_nothing_db - LEARNED_DB && !scenario.signal.differences => {
            format!(
                "ends at only {}. Values that drift are easier to learn from differences",
                text::db(level)
            )
        }
        Some(level) => format!("ends at {}", text::db(level)),
        None => "diverges. Try a smaller step, or plain DLMS".to_owned(),
    };
    Some(format!("A trial run of {} {outcome}.", counted(iterations as usize, "iteration")))
}
