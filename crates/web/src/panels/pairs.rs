//! Pair noise cancelling on one link, beside the noise that stays.

use twinveil_engine::math::vector;
use twinveil_engine::network::{Edge, Weights};
use twinveil_state::text::{self, short_name};
use twinveil_state::{State, records};

use super::Panel;
use crate::app::Frame;
use crate::widgets::sheet::{self, Sheet};
use crate::widgets::vectors::Figure;

pub const PANEL: Panel = Panel {
    applies: is_on,
    ..Panel::tab("pairs", "Pair noise", "", || sheet::mount("pairs", render))
};

/// All four figures reach this many deviations of the larger noise, so that their sizes compare.
const REACH: f64 = 3.0;

fn is_on(state: &State) -> bool {
    let records = &state.settings().records;
    records.clip.is_some() && records.pair_noise > 0.0
}

/// A link of the target, to an honest neighbour if it has one, or else the network's first.
fn link(state: &State) -> Option<Edge> {
    let (graph, settings) = (&state.run.graph, state.settings());
    let links = settings.insider_target().map_or(graph.links(), |target| graph.incoming(target));
    let honest = links.iter().find(|link| !settings.insider.nodes.contains(&link.sender));
    honest.or(links.first()).map(|link| [link.receiver, link.sender])
}

/// The target's ε against these listeners, against its worst neighbour, and against all. Returns
/// whether there is one, and whether that neighbour would do better than these listeners.
fn tell_gain(sheet: &Sheet, state: &State) -> (bool, bool) {
    let settings = state.settings();
    let Some(budgets) = records::shown(state).filter(|_| settings.insider_target().is_some())
    else {
        return (false, false);
    };
    let named = records::guarantee(settings, &budgets.run);
    sheet.fact("named", &text::short(named.epsilon()));
    sheet.fact("surrounded", &text::short(budgets.run.epsilon_any_coalition));
    let rival = budgets.what_if.worst_neighbour.filter(|&(node, against)| {
        node < settings.network.nodes && records::is_weaker(against, named)
    });
    if let Some((node, against)) = rival {
        sheet.fact("rival", &short_name(&settings.network, node));
        sheet.fact("lone", &text::short(against.epsilon()));
    }
    (true, rival.is_some())
}

fn render(sheet: &mut Sheet, state: &State, frame: &Frame) {
    let (settings, palette) = (state.settings(), &frame.palette);
    let (simulation, link) =
        (state.run.timeline.main().simulation(), link(state).filter(|_| is_on(state)));
    if frame.retell {
        let (has_gain, has_rival) = tell_gain(sheet, state);
        sheet.show(&[
            ("gain", has_gain),
            ("lone", has_rival),
            ("link", link.is_some()),
            ("known", link.is_some_and(|[_, other]| settings.insider.nodes.contains(&other))),
            ("cancels", settings.weights() == Weights::Metropolis && !settings.profile().uses_gain),
        ]);
        for (name, node) in ["first", "second"].into_iter().zip(link.into_iter().flatten()) {
            sheet.fact(name, &short_name(&settings.network, node));
        }
    }
    let Some([first, second]) = link else { return };
    let [added, taken, own] = [
        simulation.pair_noise([first, second]),
        simulation.pair_noise([second, first]),
        simulation.own_noise(first),
    ]
    .map(Option::unwrap_or_default);
    let mut sum = added.clone();
    vector::update(&mut sum, &taken, |one, other| one + other);
    if frame.retell {
        sheet.fact("sum", &text::short(vector::peak(&sum)));
    }
    let records = &settings.records;
    let scale = REACH * records.clip.unwrap_or(1.0) * records.pair_noise.max(records.noise);
    let contents = [
        (added, palette.honest),
        (taken, palette.honest),
        (sum, palette.honest),
        (own, palette.muted),
    ];
    for (canvas, (values, color)) in sheet.canvases.iter_mut().zip(contents) {
        if frame.begin(canvas) {
            Figure { values: &values, truth: None, color }
                .draw_bars_within(canvas, palette, scale, true);
        }
    }
}
