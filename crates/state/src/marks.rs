//! The moments at which a run's settings or secret changed, and what to call them.

use serde_json::Value;
use twinveil_engine::Scenario;
use twinveil_engine::scenario::{Change, Control, Parameter};

use crate::text;

const NEW_SECRET: &str = "New secret";

/// Each iteration with its change, in order. The scripted new secret has none.
pub fn marks(scenario: &Scenario) -> Vec<(u64, Option<&Change>)> {
    let mut marks: Vec<_> =
        scenario.changes.iter().map(|change| (change.at, Some(change))).collect();
    if let Some(at) = scenario.signal.change_at {
        marks.insert(marks.partition_point(|mark| mark.0 < at), (at, None));
    }
    marks
}

/// What the first two settings of a mark became.
pub fn label(change: Option<&Change>) -> String {
    let Some(change) = change else { return NEW_SECRET.to_owned() };
    let parts = change.set.iter().take(2).map(|(path, value)| describe(path, value));
    parts.collect::<Vec<_>>().join(", ")
}

fn describe(path: &str, value: &Value) -> String {
    let Ok(Parameter { label, control, .. }) = Parameter::find(path) else { return String::new() };
    match (control, value) {
        _ if path == "signal.draw" => NEW_SECRET.to_owned(),
        (_, Value::Bool(on)) if path == "mask.shared" => {
            (if *on { "Seed shared" } else { "Seed not shared" }).to_owned()
        }
        (Control::Menu(choices), _) => {
            let chosen = choices.iter().find(|(id, _)| value == id);
            chosen.map_or(*label, |(_, name)| name).to_owned()
        }
        (_, Value::Bool(on)) => format!("{label} {}", if *on { "on" } else { "off" }),
        (_, Value::Number(number)) => {
            format!("{label} {}", text::short(number.as_f64().unwrap_or(0.0)))
        }
        _ => (*label).to_owned(),
    }
}
