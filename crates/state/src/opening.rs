//! What a bare address opens on: a simple stage, with one line of stakes and a choice of listener.

use twinveil_engine::Experiment;

use crate::presets::{self, Preset};
use crate::run::USUAL_SPEED;
use crate::{Notice, State, View, coalition, text};

/// Whom the run is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Listener {
    Outsider,
    Neighbour,
    /// A town in which nobody is curious.
    Nobody,
}

impl Listener {
    pub fn of(state: &State) -> Self {
        match state.experiment().map() {
            _ if coalition::exists(state) => Self::Neighbour,
            Some(_) => Self::Nobody,
            None => Self::Outsider,
        }
    }

    /// Its name in the markup, and in the preset that tells its story.
    pub fn id(self) -> &'static str {
        ["outsider", "neighbour", "nobody"][self as usize]
    }

    fn preset(self) -> Option<&'static Preset> {
        presets::presets().iter().find(|preset| preset.opens_for == self.id())
    }
}

/// As [`State::open_link`], except that an address with no option at all is the opening.
pub fn open_address(state: &mut State, fragment: &str) -> bool {
    let says_it_all = state.open_link(fragment);
    if fragment.trim_start_matches('#').is_empty() {
        let is_fresh = *state.run.timeline.script() == Experiment::default();
        state.simple = true;
        choose(state, Listener::Outsider);
        if is_fresh {
            state.forget_history();
        }
    }
    says_it_all
}

pub fn is_simple(state: &State) -> bool {
    state.simple && state.view == View::Explore
}

/// The extra controls come back with the drawer, and stay while the editor needs them.
pub fn hides_extras(state: &State) -> bool {
    is_simple(state) && !state.interaction.drawer_open && !state.interaction.editor.open
}

pub fn choose(state: &mut State, listener: Listener) {
    if let Some(preset) = listener.preset() {
        start(state, &preset.experiment);
    }
}

/// The twenty numbers of the paper's experiments.
pub fn use_numbers(state: &mut State) {
    start(state, &Experiment::default());
}

fn start(state: &mut State, experiment: &Experiment) {
    let settings = state.settings();
    let was_own = settings.network.edges.is_some() || settings.signal.measurements.is_some();
    if state.run.timeline.script() != experiment && state.replace(experiment.clone()) {
        (state.run.playing, state.run.speed) = (true, USUAL_SPEED);
        state.layout.detail.clear();
        state.notice = was_own.then(|| Notice::undoable("This has replaced your own network."));
    }
}

/// Who the nodes are, and the question that the run answers.
pub fn stakes(state: &State) -> (String, &'static str) {
    let (settings, is_town) = (state.settings(), state.experiment().map().is_some());
    let is_picture = settings.signal.picture.is_some();
    let (who, what) = match (is_town, is_picture) {
        (true, true) => ("walker", "to piece together a picture"),
        (true, false) => ("walker", "to map their town's air pollution"),
        (false, true) => ("sensor", "to learn a secret picture"),
        (false, false) => ("sensor", "to learn a secret list of numbers"),
    };
    let setting = match settings.network.nodes {
        1 => format!("One {who} tries {what}."),
        nodes => {
            let verb = if settings.profile().cooperates { "team up" } else { "each try" };
            format!("{} {who}s {verb} {what}.", text::count(nodes as u64))
        }
    };
    let question = match Listener::of(state) {
        Listener::Neighbour if is_town => "Can a neighbour tell where you are?",
        Listener::Neighbour => "Can one of them read another's data?",
        Listener::Nobody => "Can they learn all of it?",
        Listener::Outsider if settings.taps().is_empty() => "How close can they get?",
        Listener::Outsider => "Can Eve steal it by tapping a link?",
    };
    (setting, question)
}
