//! Reads the lines of a section that set its scene.

use serde_json::Value;
use twinveil_engine::scenario::{Effect, Parameter};
use twinveil_engine::signal::picture::PIXELS;
use twinveil_engine::timeline::Timeline;
use twinveil_engine::{Experiment, Overlay, ScenarioError};

use super::file::{Entry, Fault};
use super::scene::Scene;
use crate::SPEEDS;

/// Controls that are not a single setting.
const TOOLS: [&str; 9] = [
    "speed",
    "secret",
    "seed",
    "more",
    "compare",
    "timeline",
    "eavesdropper",
    "insiders",
    "records",
];
/// A link to a later part replays the earlier ones, which must not take for ever.
const LONGEST_RUN: u32 = 100_000;

/// A scene keeps whatever its section does not mention from the one before. `panels` names those
/// that the page has.
pub(super) fn read(
    line: usize,
    entries: &[&Entry<'_>],
    before: Option<&Scene>,
    panels: &[&str],
) -> Result<Scene, Fault> {
    let mut scene = before.cloned().unwrap_or_default();
    let sets = |key: &str| entries.iter().any(|entry| entry.key == key);
    scene.projected_panels.take_if(|_| sets("panels"));
    scene.projected_controls.take_if(|_| sets("controls"));
    for entry in entries {
        apply(&mut scene, entry, panels).map_err(|error| entry.fault(error))?;
    }
    if scene.settings.scenario().signal.picture.is_some() {
        scene.settings.scenario_mut().signal.length = PIXELS;
    }
    follow(&mut scene, before).map_err(|error| (line, error.to_string()))?;
    Ok(scene)
}

fn apply(scene: &mut Scene, entry: &Entry<'_>, panels: &[&str]) -> Result<(), ScenarioError> {
    let Entry { key, value, .. } = entry;
    let refuse = |wanted: &str, found: &str| {
        ScenarioError::invalid(key, format!("takes {wanted}, not \"{found}\""))
    };
    let whole = |least: u32, most: u32| {
        let number = value.parse().ok().filter(|number| (least..=most).contains(number));
        number.ok_or_else(|| refuse(&format!("a whole number from {least} to {most}"), value))
    };
    let panel = |name: &str| match panels.contains(&name) {
        true => Ok(name.to_owned()),
        false => Err(refuse(&panels.join(", "), name)),
    };
    let control = |name: &str| match TOOLS.contains(&name) {
        true => Ok(name.to_owned()),
        false => Parameter::find(name).map(|_| name.to_owned()),
    };
    let curve = |name: &str| {
        let found = Overlay::all().chain([Overlay::REFERENCE]).find(|it| it.id() == name);
        found.ok_or_else(|| refuse("reference, alone, a key rule or an algorithm", name))
    };
    let list = |check: &dyn Fn(&str) -> Result<String, ScenarioError>| {
        entry.names().map(check).collect::<Result<Vec<_>, _>>()
    };
    match (*key, key.strip_prefix("panel.")) {
        ("run", _) => scene.length = whole(0, LONGEST_RUN)?.into(),
        ("speed", _) => scene.speed = whole(1, SPEEDS[SPEEDS.len() - 1])?,
        ("panels", _) => scene.panels = list(&panel)?,
        ("controls", _) => scene.controls = list(&control)?,
        ("projector.panels", _) => scene.projected_panels = Some(list(&panel)?),
        ("projector.controls", _) => scene.projected_controls = Some(list(&control)?),
        ("compare", _) => scene.curves = entry.names().map(curve).collect::<Result<_, _>>()?,
        (_, Some(option)) => {
            let Some((name, _)) = option.split_once('.') else {
                return Err(ScenarioError::invalid(key, "must be written panel.PANEL.OPTION"));
            };
            panel(name)?;
            scene.options.set(option, Some(value.as_str()).filter(|value| !value.is_empty()));
        }
        (path, None) => scene.settings.set(path, &written_value(value))?,
    }
    Ok(())
}

/// A setting's value as written. A word such as dlms needs no quotes.
pub(super) fn written_value(written: &str) -> Value {
    serde_json::from_str(written).unwrap_or_else(|_| written.into())
}

/// Joins a scene to the end of the one before, just as a visitor's change there would be.
fn follow(scene: &mut Scene, before: Option<&Scene>) -> Result<(), ScenarioError> {
    let mut timeline = Timeline::of(before.map_or_else(Experiment::default, |b| b.script.clone()))?;
    timeline.seek(before.map_or(0, Scene::end));
    if timeline.change_experiment(scene.settings.clone())? == Effect::Restart {
        timeline.seek(0);
    }
    (scene.script, scene.start) = (timeline.script().clone(), timeline.cursor());
    Ok(())
}
