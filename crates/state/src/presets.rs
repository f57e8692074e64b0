//! Ready-made scenarios, listed in `www/presets.json`.

use serde_json::Value;
use twinveil_engine::Experiment;

use crate::run::USUAL_SPEED;
use crate::{Notice, State};

const LIST: &str = include_str!("../../../www/presets.json");

pub struct Preset {
    pub name: String,
    /// What happens there, and why.
    note: String,
    scenario: Experiment,
    /// Iterations a second, where the usual speed would keep the visitor waiting.
    speed: Option<u32>,
    /// The tab that shows its point, if that is not the first.
    tab: String,
}

pub fn presets() -> Vec<Preset> {
    let list: Value = serde_json::from_str(LIST).unwrap_or_default();
    let read = |item: &Value| {
        Some(Preset {
            name: item["name"].as_str()?.to_owned(),
            note: item["note"].as_str()?.to_owned(),
            scenario: Experiment::from_value(&item["scenario"]).ok()?,
            speed: item["speed"].as_u64().map(|speed| speed as u32),
            tab: item["tab"].as_str().unwrap_or_default().to_owned(),
        })
    };
    list.as_array().into_iter().flatten().filter_map(read).collect()
}

/// The place in the list of the preset that is running unchanged.
pub fn running(state: &State, presets: &[Preset]) -> Option<usize> {
    presets.iter().position(|preset| preset.scenario == *state.experiment())
}

/// Opens the preset after or before the running one, as a clicker asks.
pub fn open_neighbour(state: &mut State, forwards: bool) {
    let step = if forwards { 1 } else { -1 };
    let running = running(state, &presets());
    if let Some(index) = running.map_or(Some(0), |index| index.checked_add_signed(step)) {
        open(state, index);
    }
}

pub fn open(state: &mut State, index: usize) {
    let all = presets();
    let Some(preset) = all.get(index) else { return };
    let before = running(state, &all).map(|index| &all[index]);
    if state.replace(preset.scenario.clone()) {
        state.run.playing = true;
        // What one preset chose does not carry over to the next, but the visitor's own choice does.
        let usual = before.and_then(|before| before.speed).map(|_| USUAL_SPEED);
        state.run.speed = preset.speed.or(usual).unwrap_or(state.run.speed);
        if !preset.tab.is_empty() || before.is_some_and(|before| !before.tab.is_empty()) {
            state.layout.detail.clone_from(&preset.tab);
        }
        state.notice = Some(Notice::undoable(&preset.note));
    }
}

#[cfg(test)]
mod tests {
    use twinveil_engine::{Scenario, monte_carlo};

    use super::*;

    #[test]
    fn each_preset_does_what_its_name_says() {
        let list: Vec<Value> = serde_json::from_str(LIST).unwrap();
        assert_eq!(presets().len(), list.len());
        // The start of each name, the network's MSD (none if it diverges) and Eve's similarity.
        let expected = [
            ("Default", Some(-26.0..-22.0), 0.1..0.35),
            ("No privacy", Some(-26.0..-22.0), 0.99..1.01),
            ("Classic noise", Some(8.0..14.0), 0.3..0.8),
            ("One secret leaks", Some(-26.0..-22.0), 0.95..1.0),
            ("A patient Eve", Some(-26.0..-22.0), 0.95..1.0),
            ("Eve skips", Some(-26.0..-22.0), 0.99..1.01),
            ("Picture: Eve sees static", Some(-20.0..-14.0), 0.0..0.1),
            ("Picture: it surfaces", Some(-20.0..-14.0), 0.6..1.0),
            ("Sealed", Some(-24.0..-18.0), -0.15..0.15),
            ("Neighbour: she reads", Some(-26.0..-22.0), 0.1..0.35),
            ("Neighbour: a picture", Some(-30.0..-5.0), -0.1..0.1),
            ("Private records: ε = 8", Some(-19.0..-16.0), -0.1..0.1),
            ("Private records: pair noise", Some(-19.0..-16.0), -0.1..0.1),
            ("Private records: an audit", Some(-15.0..-5.0), -0.1..0.1),
            ("Sealed and private", Some(-19.0..-14.0), -0.15..0.15),
            ("Paper's numbers: the oracle", Some(-21.0..-18.0), 0.0..0.6),
            ("Paper's numbers: Version 1", None, 0.0..0.0),
            ("Paper's numbers: Version 2", Some(30.0..120.0), -1.0..1.0),
            ("Paper's numbers: one bit", Some(-21.0..-19.0), 0.0..0.6),
            ("The gain as printed", Some(30.0..50.0), -0.3..0.3),
            ("Outliers", Some(-35.0..-25.0), 0.99..1.01),
            ("200 nodes", Some(-30.0..-20.0), 0.1..0.35),
        ];
        assert_eq!(expected.len(), list.len());
        for (preset, (name, msd, similarity)) in presets().into_iter().zip(expected) {
            assert!(preset.name.starts_with(name), "{}", preset.name);
            let scenario = Scenario { runs: 1, ..preset.scenario.scenario().clone() };
            let found = monte_carlo::run_all(&scenario).unwrap().summary();
            let Some(msd) = msd else {
                assert!(found.diverged, "{name}: {found:?}");
                continue;
            };
            assert!(msd.contains(&found.steady_state_msd_db.unwrap()), "{name}: {found:?}");
            assert!(
                similarity.contains(&found.eavesdropper.similarity.unwrap()),
                "{name}: {found:?}"
            );
        }
    }
}
