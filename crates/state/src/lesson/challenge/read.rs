//! Reads the lines that a `[challenge]` has beyond any other section's, and each `[goal]`.

use twinveil_engine::scenario::Parameter;

use super::condition::Condition;
use super::outcome::Quantity;
use super::{Challenge, Goal};
use crate::lesson::file::{Entry, Fault, Section};
use crate::lesson::scene::Scene;
use crate::lesson::{prose, staging};

pub const KEYS: [&str; 3] = ["role", "hint", "won"];

/// Controls that set more than their name says.
const SETTINGS_OF: [(&str, &[&str]); 2] = [
    ("insiders", &["insider.nodes", "insider.target"]),
    ("algorithm.kind", &["algorithm.kind", "algorithm.step_size"]),
];

pub fn challenge(line: usize, entries: &[&Entry<'_>], scene: &Scene) -> Result<Challenge, Fault> {
    let (start, length) = (scene.settings.clone(), scene.length);
    let mut challenge = Challenge { start, length, ..Challenge::default() };
    for entry in entries {
        let markup = || prose::of_settings(&entry.value, &scene.settings);
        match entry.key {
            "role" => challenge.role = markup().map_err(|cause| entry.fault(cause))?,
            "hint" => challenge.hint = markup().map_err(|cause| entry.fault(cause))?,
            _ => challenge.won = told_later(entry)?,
        }
    }
    for control in &scene.controls {
        match (SETTINGS_OF.iter().find(|(name, _)| name == control), Parameter::find(control)) {
            (Some((_, paths)), _) => challenge.offered.extend(*paths),
            (_, Ok(parameter)) => challenge.offered.push(parameter.path),
            _ => {
                return Err((
                    line,
                    format!("a challenge offers settings or insiders, not {control}"),
                ));
            }
        }
    }
    if length == 0 {
        return Err((line, "a challenge needs a run of 1 or more to judge".to_owned()));
    }
    Ok(challenge)
}

pub fn add_goal(challenge: &mut Challenge, section: &Section<'_>) -> Result<(), Fault> {
    let (mut label, mut need, mut against, mut reasons) = (None, None, Vec::new(), Vec::new());
    let mut last_reason = None;
    for entry in &section.entries {
        let read = |written: &str| Condition::read(written).map_err(|cause| entry.fault(cause));
        match (entry.key, entry.key.strip_prefix("else if ")) {
            ("text", _) => {
                let markup = prose::of_settings(&entry.value, &challenge.start);
                label = Some(markup.map_err(|cause| entry.fault(cause))?);
            }
            ("need", _) if need.is_some() => return Err(entry.fault("a goal has only one need")),
            ("need", _) => need = Some(read(&entry.value)?),
            ("else", _) => last_reason = Some((Vec::new(), told_later(entry)?)),
            (_, Some(conditions)) => {
                let conditions = conditions.split(" and ").map(read).collect::<Result<_, _>>()?;
                reasons.push((conditions, told_later(entry)?));
            }
            (path, None) => {
                let value = staging::written_value(&entry.value);
                challenge.start.clone().set(path, &value).map_err(|error| entry.fault(error))?;
                against.push((path.to_owned(), value));
            }
        }
    }
    let (Some(label), Some(need), Some(last_reason)) = (label, need, last_reason) else {
        return Err((section.line, "a goal needs the lines text, need and else".to_owned()));
    };
    reasons.push(last_reason);
    let goal = Goal { label, need, against, reasons };
    goal.applied_to(&challenge.start).map_err(|error| (section.line, error.to_string()))?;
    challenge.goals.push(goal);
    Ok(())
}

/// Checks words whose `{quantities}` only a run can fill in.
fn told_later(entry: &Entry<'_>) -> Result<String, Fault> {
    let known = |name: &str| Quantity::named(name).map(|_| String::new());
    prose::markup(&entry.value, &known).map_err(|cause| entry.fault(cause))?;
    Ok(entry.value.clone())
}
