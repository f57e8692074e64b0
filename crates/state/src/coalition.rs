//! Chooses the curious nodes and whom they watch, and says how they are doing.

use twinveil_engine::Scenario;
use twinveil_engine::insider::blind_recovery;
use twinveil_engine::likeness::Likeness;

use crate::text::{self, short_name};
use crate::{Notice, Run, State, Tone};

/// The recent mean of blind guesses stays within this of its level.
const CHANCE: f64 = 0.06;

pub fn exists(state: &State) -> bool {
    !state.settings().insider.nodes.is_empty()
}

/// Whether a click on a node makes it curious, rather than inspecting it.
pub fn is_being_chosen(state: &State) -> bool {
    exists(state) && state.layout.shows_control("insiders")
}

/// Brings in one insider, at the far end of Eve's tap or of the first link, or sends all away.
pub fn switch(state: &mut State) {
    let mut settings = state.settings().clone();
    let first_link = || state.run.graph.links().first().map(|link| [link.receiver, link.sender]);
    match settings.taps().first().copied().or_else(first_link) {
        _ if exists(state) => settings.insider = Default::default(),
        Some([sender, receiver]) => {
            (settings.insider.nodes, settings.insider.target) = (vec![receiver], Some(sender));
        }
        None => return refuse(state, "No node has a neighbour to listen to."),
    }
    adopt(state, settings);
}

/// Makes a node curious, or honest again. If it was the target, they watch another.
pub fn toggle(state: &mut State, node: usize) {
    let mut settings = state.settings().clone();
    // Left unnamed, the target would move as the coalition grows.
    settings.insider.target = settings.insider_target();
    let members = &mut settings.insider.nodes;
    match members.iter().position(|&member| member == node) {
        Some(place) => drop(members.remove(place)),
        None => members.insert(members.partition_point(|&member| member < node), node),
    }
    if members.is_empty() {
        settings.insider = Default::default();
    } else if settings.possible_targets().is_empty() {
        return refuse(state, "That would leave the curious nodes no honest neighbour to watch.");
    }
    adopt(state, settings);
}

pub fn watch(state: &mut State, node: usize) {
    let mut settings = state.settings().clone();
    if !settings.possible_targets().contains(&node) {
        return refuse(state, "The target must be an honest node next to a curious one.");
    }
    settings.insider.target = Some(node);
    adopt(state, settings);
}

fn adopt(state: &mut State, settings: Scenario) {
    let is_new = !exists(state);
    if state.adjust_network(settings) && is_new {
        state.layout.detail.clear();
    }
}

fn refuse(state: &mut State, cause: &str) {
    state.notice = Some(Notice::new(Tone::Error, [cause, " Nothing was changed."].concat()));
}

/// What the coalition is learning, as a sentence with a space before it, or nothing without one.
pub fn sentence(run: &Run) -> String {
    let (simulation, settings) = (run.timeline.main().simulation(), run.timeline.settings());
    let Some(insider) = simulation.insider().filter(|_| !run.timeline.is_seeking()) else {
        return String::new();
    };
    let (who, verb_ending) = match settings.insider.nodes[..] {
        [] => return String::new(),
        [member] => (["Curious node ", &short_name(&settings.network, member)].concat(), "s"),
        ref members => (format!("The {} curious nodes", members.len()), ""),
    };
    let target = short_name(&settings.network, insider.target);
    let (recovery, blind) = (insider.recent_recovery, blind_recovery(settings.signal.length));
    let (verb, how_much) =
        match (Likeness::of(recovery), insider.audit.and_then(|it| it.accuracy())) {
            _ if !insider.hears_target => {
                return format!(" {who} hear{verb_ending} nothing from node {target}.");
            }
            (_, Some(accuracy)) => {
                let share = text::fixed(100.0 * accuracy, 0);
                return format!(
                    " {who} call{verb_ending} {share} % of node {target}'s coin tosses."
                );
            }
            _ if recovery < blind + CHANCE => ("get", " no more than a guess at"),
            (Likeness::Secret, _) => ("read", ""),
            (Likeness::Much, _) => ("get", " much of"),
            (Likeness::Part, _) => ("get", " part of"),
            _ => ("get", " only a trace of"),
        };
    format!(" {who} {verb}{verb_ending}{how_much} node {target}'s record.")
}
