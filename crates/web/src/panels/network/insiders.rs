//! The coalition on the network: its members, its target, whom it hears, and each node's ε.

use twinveil_engine::insider::{Access, Neighbour};
use twinveil_state::plane::Area;
use twinveil_state::town::Look;
use twinveil_state::town::seating::{NUMBERED_RADIUS, Seating};
use twinveil_state::{State, records, text};

use super::trace;
use crate::browser::canvas::Canvas;
use crate::browser::palette::Palette;

/// The colour of exposure runs from ε = 1 to 2 to this power, in equal ratios.
const DOUBLINGS: f64 = 5.0;

#[derive(Default)]
pub(super) struct Marks {
    members: Vec<bool>,
    /// The target first.
    neighbourhood: Vec<Neighbour>,
    /// Empty where there is no ε.
    epsilons: Vec<Option<f64>>,
    look: Look,
    /// Whether to write the target's ε alone.
    is_brief: bool,
}

impl Marks {
    pub fn of(state: &State, is_projected: bool) -> Self {
        let (settings, graph, look) = (state.settings(), &state.run.graph, Look::of(state));
        let epsilons = records::shown(state).map(|budgets| budgets.run.epsilon_by_node.clone());
        Self {
            members: settings.insider.membership(graph.nodes()),
            neighbourhood: settings.insider_neighbourhood(graph),
            epsilons: epsilons.unwrap_or_default(),
            look,
            is_brief: is_projected || look == Look::Town,
        }
    }

    pub fn is_member(&self, node: usize) -> bool {
        self.members.get(node) == Some(&true)
    }

    pub fn target(&self) -> Option<usize> {
        self.neighbourhood.first().map(|target| target.node)
    }

    /// Pictures and maps need their colours for themselves.
    pub fn shades_by_epsilon(&self) -> bool {
        !self.epsilons.is_empty() && self.look == Look::Numbers
    }

    /// From 0 for a safe node to 1. One that was once curious has no promise.
    pub fn exposure(&self, node: usize) -> Option<f64> {
        let epsilon = self.epsilons.get(node).filter(|_| self.shades_by_epsilon())?;
        Some((js_sys::Math::log2(epsilon.unwrap_or(f64::MAX)) / DOUBLINGS).clamp(0.0, 1.0))
    }

    /// The links on which they hear the target and its neighbours.
    pub fn draw_links(&self, canvas: &Canvas, palette: &Palette, seating: &Seating) {
        for neighbour in &self.neighbourhood {
            if let Access::HeardBy(member) = neighbour.access {
                trace(canvas, seating, [neighbour.node, member]);
            }
        }
        match self.look {
            // Broad ones would pass for her glow.
            Look::Town => canvas.stroke(palette.insider, 1.6),
            _ => canvas.stroke(palette.insider.mix(palette.surface, 0.45), 4.5),
        }
    }

    /// A solid ring marks a node that they hear, and a dotted one that they do not. The target has a cross.
    pub fn draw_rings(&self, canvas: &Canvas, palette: &Palette, seating: &Seating) {
        for neighbour in self.neighbourhood.iter().filter(|it| it.access != Access::Member) {
            let seat = seating.seats[neighbour.node];
            canvas
                .rounded(seat.face().grown(3.5), if seat.is_tile { 7.0 } else { seat.reach + 3.5 });
            let dash: &[f64] = if neighbour.access == Access::Unheard { &[2.0, 3.5] } else { &[] };
            canvas.stroke_dashed(palette.insider, 2.0, dash);
        }
        let Some(seat) = self.target().map(|target| seating.seats[target]) else { return };
        let edge = if seat.is_tile { seat.reach } else { 0.707 * seat.reach };
        for corner in [[0.0, 0.0], [0.0, 1.0], [1.0, 0.0], [1.0, 1.0]] {
            let out = |by: f64| Area::square(seat.centre, edge + by).point(corner);
            canvas.segment(out(0.7), out(7.8));
        }
        canvas.stroke(palette.insider, 3.0);
    }

    pub fn draw_epsilons(&self, canvas: &Canvas, palette: &Palette, seating: &Seating) {
        for (node, (epsilon, seat)) in self.epsilons.iter().zip(&seating.seats).enumerate() {
            let is_target = self.target() == Some(node);
            let is_shown = is_target || (!self.is_brief && seat.reach >= NUMBERED_RADIUS);
            let Some(epsilon) = epsilon.filter(|_| is_shown) else { continue };
            let ([x, y], half) = (seat.area().centre, seat.area().half[1]);
            let below = y + half + 18.0 < canvas.height;
            let at = [x.max(18.0), if below { y + half + 12.0 } else { y - half - 11.0 }];
            let digits = text::short(text::round_to(epsilon, if epsilon < 10.0 { 2 } else { 3 }));
            canvas.set_font(if is_target { 12 } else { 11 }, is_target, "center");
            canvas.label(&["ε ", &digits].concat(), at, palette.ink, palette.surface);
        }
    }
}
