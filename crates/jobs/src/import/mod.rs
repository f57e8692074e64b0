//! Reads a file, and proposes the scenario that it leads to with an account of what was understood.

mod layout;
mod measurements;
mod network;
mod preview;

use std::collections::BTreeMap;
use std::error::Error;

use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use twinveil_engine::{Experiment, ScenarioError};
use twinveil_formats::{Content, Format, Pairing, Preview, decode_text, guess_content};
use twinveil_state::text;
use wasm_bindgen::JsValue;

pub const NAME: &str = "import";

/// A file's bytes as the browser holds them, so that they never enter the page's own memory.
#[derive(Serialize)]
#[serde(transparent)]
pub struct Block(#[serde(with = "serde_wasm_bindgen::preserve")] pub JsValue);

#[derive(Deserialize)]
#[serde(transparent)]
pub struct Bytes(#[serde(with = "crate::wire::bytes")] Vec<u8>);

/// All new series, end to end.
#[derive(Serialize, Deserialize)]
#[serde(transparent)]
pub struct Floats(#[serde(with = "crate::wire::floats")] pub Vec<f64>);

type Outcome = Result<(), Box<dyn Error>>;

/// The dialog's fields as typed. An empty one leaves the choice to this job.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Choices {
    kind: String,
    join: String,
    reach: String,
    nodes: String,
    /// Without it, a trial run decides.
    differences: Option<String>,
    length: String,
    scheme: String,
    step: String,
    /// For each node of the present network, whether it has measurements.
    recorded: Vec<bool>,
    #[serde(flatten)]
    layout: layout::TableChoices,
}

#[derive(Default)]
struct Proposal {
    /// Decides which choices the dialog offers.
    kind: &'static str,
    experiment: Experiment,
    /// For each node, the present node whose measurements it keeps.
    kept: Option<Vec<Option<usize>>>,
    preview: Preview,
    pairing: Pairing,
    drawing: String,
    notes: Vec<String>,
    suggested_step: String,
    /// What to say once it is applied.
    news: String,
}

/// Takes the file, the choices as JSON, and the present settings without their measurements.
///
/// A refusal is part of the reply, so that the dialog can offer the choices that may lift it.
pub fn run(
    (Bytes(bytes), choices, experiment): (Bytes, String, Experiment),
) -> Result<(String, Floats), serde_json::Error> {
    let choices: Choices = serde_json::from_str(&choices)?;
    let mut proposal = Proposal { experiment, ..Proposal::default() };
    let format = serde_json::from_value::<Format>(choices.kind.as_str().into()).ok();
    let content = match choices.kind.as_str() {
        "" if is_link(&bytes) => Content::Scenario,
        "" => guess_content(&bytes),
        "scenario" => Content::Scenario,
        "measurements" => Content::Measurements,
        _ => Content::Network,
    };
    let outcome = match content {
        Content::Scenario => propose_scenario(&bytes, &mut proposal),
        Content::Network => network::propose(&bytes, format, &choices, &mut proposal),
        Content::Measurements => measurements::propose(&bytes, &choices, &mut proposal),
    };
    let recorded =
        proposal.experiment.scenario_mut().signal.measurements.take().filter(|_| outcome.is_ok());
    let series = recorded.as_ref().map(|recorded| recorded.series());
    let new = series.map(|all| all.iter().map(|values| json!({ "new": values.len() })).collect());
    let kept = proposal.kept.map(|all| all.iter().map(|node| json!({ "kept": node })).collect());
    let reply = json!({
        "kind": proposal.kind,
        "problem": outcome.err().map(|error| layout::without_flags(&text::sentence(&error))),
        "parts": choices.layout.parts(&proposal.preview),
        "table": choices.layout.table(&proposal.preview, proposal.kind != "measurements"),
        "pairs": preview::pairs(&proposal.pairing),
        "differences": proposal.experiment.scenario().signal.differences,
        "summary": preview::summary(&proposal.drawing, &proposal.notes),
        "step": proposal.suggested_step,
        "news": proposal.news,
        "scenario": serde_json::from_str::<Value>(&proposal.experiment.to_compact_json())?,
        "series": Option::<Value>::or(new, kept),
    });
    Ok((reply.to_string(), Floats(series.unwrap_or_default().concat())))
}

fn is_link(bytes: &[u8]) -> bool {
    let text = str::from_utf8(bytes).unwrap_or_default().trim();
    text.contains("#scenario=") && !text.contains('\n')
}

fn propose_scenario(bytes: &[u8], proposal: &mut Proposal) -> Outcome {
    let text = decode_text(bytes, &mut proposal.notes)?;
    let experiment = match is_link(bytes) {
        true => Experiment::from_link(text.trim())?,
        false => Experiment::from_json(&text).map_err(|error| explained(&error, &text))?,
    };
    let scenario = experiment.scenario();
    let (network, algorithm) = (&scenario.network, &scenario.algorithm);
    let source = match (&scenario.signal.measurements, &scenario.signal.picture) {
        (Some(_), _) => "It learns from recorded measurements",
        _ if experiment.map().is_some() => "The secret is the map of a town",
        (None, Some(_)) => "The secret is a picture",
        (None, None) => "The data is simulated",
    };
    let notes = [
        format!("Read as a scenario: {}.", network::size(network)),
        format!(
            "{} at step {}.",
            twinveil_engine::Choice::label(algorithm.kind),
            text::short(algorithm.step_size)
        ),
        format!("{source}, with L = {}.", scenario.signal.length),
        format!("It has {}.", counted(scenario.changes.len(), "mid-run change")),
        "It replaces all present settings.".to_owned(),
    ];
    proposal.notes.splice(..0, notes);
    proposal.drawing = preview::network(network);
    proposal.news = "Your scenario is running.".to_owned();
    proposal.experiment = experiment;
    Ok(())
}

/// JSON that has no key of a scenario is more likely a table than a scenario with a slip in it.
fn explained(error: &ScenarioError, json: &str) -> String {
    let keys =
        |json| serde_json::from_str::<BTreeMap<String, IgnoredAny>>(json).unwrap_or_default();
    let defaults = Experiment::default().to_json();
    let (found, known) = (keys(json), keys(&defaults));
    let fault = text::sentence(error);
    if found.is_empty() || found.keys().any(|key| known.contains_key(key)) {
        return fault;
    }
    format!(
        "This JSON is neither a scenario nor a graph. {fault} Save a table of places or measurements as CSV."
    )
}

/// A field's number, which must be above 0.
fn positive(typed: &str, what: &str) -> Result<f64, String> {
    let number = typed.trim().replace(',', ".").parse().ok();
    let number = number.filter(|number: &f64| number.is_finite() && *number > 0.0);
    number.ok_or_else(|| format!("{what} must be a number above 0."))
}

fn whole(typed: &str, what: &str) -> Result<usize, String> {
    let number = typed.trim().parse().ok().filter(|&number| number > 0);
    number.ok_or_else(|| format!("{what} must be a whole number above 0."))
}

fn counted(number: usize, noun: &str) -> String {
    format!("{} {noun}{}", text::count(number as u64), if number == 1 { "" } else { "s" })
}
