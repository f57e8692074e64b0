//! Chooses the links that Eve taps, and says what happens on the first.

use twinveil_engine::Scenario;
use twinveil_engine::eavesdropper::Strategy;
use twinveil_engine::likeness::Likeness;
use twinveil_engine::network::Edge;

use crate::State;
use crate::outcome::Levels;
use crate::town::Look;

/// On the plot, a curve within this many dB of "knowing nothing" seems to lie on it.
const NEAR_NOTHING_DB: f64 = 3.0;

/// Adds the tap that a control names as `[sender,receiver]`, or removes it if it is there.
pub fn toggle_tap(state: &mut State, link: &str) {
    let ends = link.split(|c: char| !c.is_ascii_digit()).filter_map(|end| end.parse().ok());
    if let Ok(link) = ends.collect::<Vec<usize>>().try_into() {
        tap(state, link, true);
    }
}

/// Moves the tap to a link. With `several`, it adds that tap or removes it.
pub fn tap(state: &mut State, link: Edge, several: bool) {
    let mut taps = if several { state.settings().taps() } else { Vec::new() };
    match taps.iter().position(|&tap| tap == link) {
        Some(index) => drop(taps.remove(index)),
        None => taps.push(link),
    }
    state.edit(|settings| settings.eavesdropper.taps = Some(taps));
}

pub fn select_next(state: &mut State, forwards: bool) {
    let nodes = state.settings().network.nodes;
    let step = if forwards { 1 } else { nodes - 1 };
    state.interaction.selected =
        Some(state.interaction.selected.map_or(0, |node| (node + step) % nodes));
}

pub fn tap_next(state: &mut State) {
    let Some(node) = state.interaction.selected.filter(|&node| node < state.run.graph.nodes())
    else {
        return;
    };
    let links: Vec<Edge> =
        state.run.graph.incoming(node).iter().map(|link| [node, link.sender]).collect();
    let taps = state.settings().taps();
    let next = links.iter().position(|link| taps.contains(link)).map_or(0, |index| index + 1);
    if let Some(&link) = links.get(next).or(links.first()) {
        tap(state, link, false);
    }
}

/// What hides a message, in a few words.
pub fn cover(settings: &Scenario) -> &'static str {
    let profile = settings.profile();
    match (profile.keyed, settings.is_masked() || profile.has_own_noise()) {
        (true, true) => "keyed and masked",
        (true, false) => "keyed, no mask",
        (false, true) => "masked",
        (false, false) => "in the clear",
    }
}

/// One line on why Eve's picture or map looks as it does.
pub fn caption(state: &State) -> &'static str {
    let (settings, timeline) = (state.settings(), &state.run.timeline);
    if !settings.profile().cooperates {
        return "The nodes send nothing, so there is nothing to overhear.";
    }
    let Some(&tap) = settings.taps().first() else { return "Click a link to let Eve tap it." };
    if !state.run.graph.is_up(tap) {
        return "Nothing crosses this link.";
    }
    let (levels, eve) = (Levels::of(timeline, timeline.main()), &settings.eavesdropper);
    let [msd, similarity] = levels.eavesdropper.unwrap_or_default();
    let sees_shape = Likeness::of(similarity) >= Likeness::Much;
    let is_drowned = settings.is_masked() && settings.mask.shared && !eve.knows_mask && !sees_shape;
    match (eve.strategy, Look::of(state)) {
        _ if sees_shape && msd > levels.baseline - NEAR_NOTHING_DB => {
            "Her error is about that of knowing nothing, or worse, yet the shape shows through."
        }
        (Strategy::Read, Look::Town) if is_drowned => {
            "The neighbour can take the noise off. Eve cannot, so each message gives her a new wrong map."
        }
        (Strategy::Read, _) if is_drowned => {
            "The neighbour can take the noise off. Eve cannot, so each message is new static to her."
        }
        _ => settings.eavesdropper_obstacle().unwrap_or(eve.strategy.profile().summary),
    }
}
