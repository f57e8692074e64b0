//! Ready-made scenarios, listed in `www/presets.json` under the questions that they answer.

use std::sync::LazyLock;

use serde_json::Value;
use twinveil_engine::Experiment;

use crate::run::USUAL_SPEED;
use crate::{Notice, State};

const LIST: &str = include_str!("../../../www/presets.json");

pub struct Preset {
    pub question: String,
    pub name: String,
    /// What happens there, and why.
    pub note: String,
    pub experiment: Experiment,
    /// Iterations a second, where the usual speed would keep the visitor waiting.
    speed: Option<u32>,
    /// The tab that shows its point, if that is not the first.
    tab: String,
    /// The listener whose choice on the simple stage leads here, if any.
    pub(crate) opens_for: String,
}

pub fn presets() -> &'static [Preset] {
    static PRESETS: LazyLock<Vec<Preset>> = LazyLock::new(|| {
        let groups: Value = serde_json::from_str(LIST).unwrap_or_default();
        let mut presets = Vec::new();
        for group in groups.as_array().into_iter().flatten() {
            let items = group["presets"].as_array().into_iter().flatten();
            presets.extend(items.filter_map(|item| read(group, item)));
        }
        presets
    });
    &PRESETS
}

fn read(group: &Value, item: &Value) -> Option<Preset> {
    let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
    Some(Preset {
        question: text(&group["question"]),
        name: text(&item["name"]),
        note: text(&item["note"]),
        experiment: Experiment::from_value(&item["scenario"]).ok()?,
        speed: item["speed"].as_u64().map(|speed| speed as u32),
        tab: text(&item["tab"]),
        opens_for: text(&item["opens_for"]),
    })
}

/// The place in the list of the preset that is running unchanged.
pub fn running(state: &State, presets: &[Preset]) -> Option<usize> {
    presets.iter().position(|preset| preset.experiment == *state.experiment())
}

/// Opens the preset after or before the running one, as a clicker asks.
pub fn open_neighbour(state: &mut State, forwards: bool) {
    let step = if forwards { 1 } else { -1 };
    let running = running(state, presets());
    if let Some(index) = running.map_or(Some(0), |index| index.checked_add_signed(step)) {
        open(state, index);
    }
}

pub fn open(state: &mut State, index: usize) {
    let all = presets();
    let Some(preset) = all.get(index) else { return };
    let before = running(state, all).map(|index| &all[index]);
    // What one preset or record noise chose does not carry over, but the visitor's own choice does.
    let was_hurried =
        before.is_some_and(|it| it.speed.is_some()) || state.settings().records.clip.is_some();
    if state.replace(preset.experiment.clone()) {
        state.run.playing = true;
        let usual = if was_hurried { USUAL_SPEED } else { state.run.speed };
        state.run.speed = preset.speed.unwrap_or(usual);
        if !preset.tab.is_empty() || before.is_some_and(|before| !before.tab.is_empty()) {
            state.layout.detail.clone_from(&preset.tab);
        }
        state.notice = Some(Notice::undoable(&preset.note));
    }
}
