//! Chooses the curious nodes and whom they watch, and says how they are doing.

use twinveil_engine::Scenario;
use twinveil_engine::insider::{InsiderView, Pin, blind_recovery};
use twinveil_engine::likeness::Likeness;

use crate::text::{self, short_name};
use crate::town::{self, Search};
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
    let in_town = run.timeline.experiment().map().is_some();
    let [curious, honest] = if in_town { ["neighbour", "person"] } else { ["node"; 2] };
    let (who, s) = match settings.insider.nodes[..] {
        [] => return String::new(),
        [member] => (format!("Curious {curious} {}", short_name(&settings.network, member)), "s"),
        ref members => (format!("The {} curious {curious}s", members.len()), ""),
    };
    let target = [honest, " ", &short_name(&settings.network, insider.target)].concat();
    let finding = match (insider.audit, insider.pin) {
        _ if !insider.hears_target => format!("hear{s} nothing from {target}"),
        _ if simulation.iteration() == 0 => return String::new(),
        (Some(audit), _) => {
            let Some(accuracy) = audit.accuracy() else { return String::new() };
            format!("call{s} {} % of {target}'s coin tosses", text::fixed(100.0 * accuracy, 0))
        }
        (None, Some(pin)) => search(&pin, &target, s),
        (None, None) if in_town => return String::new(),
        (None, None) => reading(&insider, &target, s),
    };
    format!(" {who} {finding}.")
}

/// How near her pin comes. `s` ends a verb whose subject is one node.
fn search(pin: &Pin, target: &str, s: &str) -> String {
    let [miss, blind] = [pin.recent_miss, pin.recent_blind_miss].map(town::metres);
    match Search::of(pin.recent_miss, pin.recent_blind_miss) {
        Search::Found => format!("can tell where {target} is standing, to about {miss}"),
        Search::Narrowed => format!("narrow{s} {target}'s place down from {blind} to {miss}"),
        Search::Blind => format!("find{s} {target} no better than by knowing the home address"),
    }
}

/// How much of the record she has. A planted picture stays the same, so she also pools her guesses.
fn reading(insider: &InsiderView<'_>, target: &str, s: &str) -> String {
    let blind = blind_recovery(insider.record.len());
    let (recovery, pooled) = (insider.recent_recovery, insider.patient.map(|it| it.cosine.abs()));
    // One pooled image is a single draw, and scatters far more than a mean does.
    let pooled = pooled.filter(|&it| it > 3.0 * blind && Likeness::of(it) > Likeness::of(recovery));
    let (verb, how_much) = match Likeness::of(pooled.unwrap_or(recovery)) {
        _ if pooled.is_none() && recovery < blind + CHANCE => ("get", " no more than a guess at"),
        Likeness::Secret => ("read", ""),
        Likeness::Much => ("get", " much of"),
        Likeness::Part => ("get", " part of"),
        _ => ("get", " only a trace of"),
    };
    let how = if pooled.is_some() { ", by pooling many guesses" } else { "" };
    format!("{verb}{s}{how_much} {target}'s record{how}")
}
