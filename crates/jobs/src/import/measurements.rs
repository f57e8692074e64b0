//! A table of measurements in place of the simulated data, with settings that suit it.

use std::collections::HashMap;
use std::error::Error;
use std::sync::Arc;

use twinveil_engine::algorithms::Algorithm;
use twinveil_engine::math::vector;
use twinveil_engine::signal::measurements::{Autoregression, Measurements};
use twinveil_engine::{Scenario, decibels, monte_carlo};
use twinveil_formats::{Measurements as Table, Network, Pairing, read_measurements_with};
use twinveil_state::outcome::LEARNED_DB;
use twinveil_state::text;

use super::{Choices, Outcome, Proposal, counted, network, positive, preview, whole};

/// The plot is this many passes over the data wide, within these bounds on iterations.
const PASSES: usize = 5;
const ITERATIONS: [usize; 2] = [800, 10_000];
/// A trial run is made if it sends no more numbers than this.
const TRIAL_NUMBERS: f64 = 2e7;
/// The sample that decides on differences is small enough for any table.
const SAMPLE_NODES: usize = 32;
const SAMPLE_ROWS: usize = 1000;
const SAMPLE_LENGTH: usize = 16;
const ENTRIES_SHOWN: usize = 6;

type Series = Vec<Vec<f64>>;

pub fn propose(bytes: &[u8], choices: &Choices, proposal: &mut Proposal) -> Outcome {
    proposal.kind = "measurements";
    let had_town = proposal.experiment.map().is_some();
    // Recorded series bring their own regressors, so they cannot be measured in a town.
    proposal.experiment = proposal.experiment.scenario().clone().into();
    let (scenario, hints) = (proposal.experiment.scenario_mut(), choices.layout.hints(false));
    let reading = read_measurements_with(
        bytes,
        &hints,
        scenario.network.nodes,
        scenario.network.names.as_deref(),
    );
    proposal.preview = reading.preview;
    let Assigned { series, mut notes, pairing } = assign(reading.result?, choices, scenario)?;
    notes[0] = notes[0].replacen("Read", "Read as measurements:", 1);
    if had_town {
        let note =
            "Recorded series cannot go with a town, so Apply ends the town. Undo brings it back.";
        notes.insert(1, note.to_owned());
    }
    (proposal.notes, proposal.pairing) = (notes, pairing);

    scenario.signal = Scenario::default().signal;
    scenario.signal.length = whole(&choices.length, "L")?;
    let gaps = scenario.signal.measurements.insert(Measurements::new(series)).gaps();
    scenario.mend_insider();
    if choices.scheme != "present" {
        (scenario.algorithm.kind, scenario.mask.enabled) = (Algorithm::Dlms, false);
        (scenario.link_noise_var, scenario.mask.clip) = (0.0, None);
    }
    let differences = match &choices.differences {
        Some(ticked) => !ticked.is_empty(),
        None => needs_differences(scenario),
    };
    scenario.signal.differences = differences;
    let series = scenario.signal.measurements.as_ref().map_or(&[][..], Measurements::series);
    proposal.drawing = preview::series(series, differences, &scenario.network);
    if differences && choices.differences.is_none() {
        proposal.notes.push(
            "A trial run learned little from the values themselves, so their differences are used."
                .to_owned(),
        );
    }
    let fit = tune(scenario, &choices.step)?;
    proposal.suggested_step = text::short(fit.suggested_step);
    proposal.notes.extend(describe(&fit, gaps));
    proposal.notes.extend(trial(scenario, knowing_nothing_db(&fit)));
    let place = if had_town { ", in place of the town" } else { "" };
    proposal.news = format!("The network is learning from your measurements{place}.");
    Ok(())
}

/// Sets the step, as typed or else as suggested, and the length of the run.
fn tune(scenario: &mut Scenario, typed: &str) -> Result<Arc<Autoregression>, Box<dyn Error>> {
    scenario.validate()?;
    let fit = scenario.signal.autoregression()?.ok_or("The table holds no measurements.")?;
    let step = match typed.trim() {
        "" => fit.suggested_step,
        typed => positive(typed, "The step")?,
    };
    scenario.algorithm.step_size = text::round_to(step / scenario.typical_gain(), 3);
    scenario.iterations = (PASSES * fit.rows).clamp(ITERATIONS[0], ITERATIONS[1]) as u64;
    scenario.validate()?;
    Ok(fit)
}

fn knowing_nothing_db(fit: &Autoregression) -> f64 {
    decibels(vector::energy(&fit.solution))
}

/// Whether plain DLMS, on a sample of the series, learns only from their differences.
fn needs_differences(scenario: &Scenario) -> bool {
    let all = scenario.signal.measurements.iter().flat_map(Measurements::series);
    let start = |values: &Vec<f64>| values[..values.len().min(SAMPLE_ROWS)].to_vec();
    let series: Series =
        all.filter(|values| !values.is_empty()).take(SAMPLE_NODES).map(start).collect();
    let mut sample = Scenario { link_noise_var: 0.0, runs: 1, ..Scenario::default() };
    (sample.algorithm.kind, sample.mask.enabled) = (Algorithm::Dlms, false);
    (sample.network.nodes, sample.signal.length) =
        (series.len(), scenario.signal.length.min(SAMPLE_LENGTH));
    sample.signal.measurements = Some(Measurements::new(series));
    let mut learned_db = |differences| {
        sample.signal.differences = differences;
        let fit = tune(&mut sample, "").ok()?;
        Some(
            knowing_nothing_db(&fit)
                - monte_carlo::run_all(&sample).ok()?.summary().steady_state_msd_db?,
        )
    };
    learned_db(false).is_some_and(|db| db < LEARNED_DB)
        && learned_db(true).is_some_and(|db| db >= LEARNED_DB)
}

struct Assigned {
    series: Series,
    notes: Vec<String>,
    pairing: Pairing,
}

/// Gives the columns to the present nodes. A generated network that they do not fit is made anew.
fn assign(table: Table, choices: &Choices, scenario: &mut Scenario) -> Result<Assigned, String> {
    let (columns, present) = (table.columns.len(), &scenario.network);
    let titles = table.titles.clone();
    let generated = present.edges.is_none();
    let starts_anew = match choices.nodes.as_str() {
        "" => generated && columns != present.nodes,
        choice => choice == "new",
    };
    if !starts_anew {
        let (matched, pairing) = table
            .pair(&choices.layout.hints(false), present.nodes, present.names.as_deref())
            .map_err(|error| format!("{error} Or give the columns to a new network."))?;
        // Titles become names, so that a network imported later can find its measurements.
        if generated && matched.in_order && titles.is_some() {
            let titles = pairing.pairs().iter().map(|[title, node]| (node, title.clone()));
            let mut titles: HashMap<_, _> = titles.collect();
            let name =
                |node| titles.remove(&present.name(node)).unwrap_or_else(|| present.name(node));
            scenario.network.names = Some((0..present.nodes).map(name).collect());
        }
        return Ok(Assigned { series: matched.series, notes: matched.notes, pairing });
    }
    let reset = Network { nodes: columns, names: titles, ..Network::default() }.put_into(scenario);
    scenario.network.edges = None;
    let Table { columns: series, mut notes, .. } = table;
    notes.push(format!(
        "Made a random network with a node for each column: {}. Import your own to replace it.",
        network::size(&scenario.network)
    ));
    notes.extend(reset);
    Ok(Assigned { series, notes, pairing: Pairing::default() })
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
