//! The coalition on the network: its members, its target, whom it hears, and each node's ε.

use twinveil_engine::insider::{Access, Neighbour};
use twinveil_state::{State, records, text};

use crate::browser::canvas::{Canvas, Point};
use crate::browser::palette::Palette;

/// The colour of exposure runs from ε = 1 to 2 to this power, in equal ratios.
const DOUBLINGS: f64 = 5.0;
/// Among smaller nodes than this, numbers only hide the network.
const LEAST_RADIUS: f64 = 9.0;

#[derive(Default)]
pub(super) struct Marks {
    members: Vec<bool>,
    /// The target first.
    neighbourhood: Vec<Neighbour>,
    /// Empty where there is no ε.
    epsilons: Vec<Option<f64>>,
}

impl Marks {
    pub fn of(state: &State) -> Self {
        let (settings, graph) = (state.settings(), &state.run.graph);
        let epsilons = records::shown(state).map(|budgets| budgets.run.epsilon_by_node.clone());
        Self {
            members: settings.insider.membership(graph.nodes()),
            neighbourhood: settings.insider_neighbourhood(graph),
            epsilons: epsilons.unwrap_or_default(),
        }
    }

    pub fn is_member(&self, node: usize) -> bool {
        self.members.get(node) == Some(&true)
    }

    pub fn shows_epsilon(&self) -> bool {
        !self.epsilons.is_empty()
    }

    /// From 0 for a safe node to 1. One that was once curious has no promise.
    pub fn exposure(&self, node: usize) -> Option<f64> {
        let epsilon = self.epsilons.get(node)?.unwrap_or(f64::MAX);
        Some((js_sys::Math::log2(epsilon) / DOUBLINGS).clamp(0.0, 1.0))
    }

    /// The links on which they hear the target and its neighbours.
    pub fn draw_links(&self, canvas: &Canvas, palette: &Palette, points: &[Point]) {
        for neighbour in &self.neighbourhood {
            if let Access::HeardBy(member) = neighbour.access {
                canvas.segment(points[neighbour.node], points[member]);
            }
        }
        canvas.stroke(palette.insider.mix(palette.surface, 0.45), 4.5);
    }

    /// Members are diamonds. A solid ring marks a node that they hear, and a dotted one that they do not.
    pub fn draw_nodes(&self, canvas: &Canvas, palette: &Palette, points: &[Point], radius: f64) {
        let reach = 1.3 * radius + 2.0;
        for (_, &[x, y]) in points.iter().enumerate().filter(|(node, _)| self.is_member(*node)) {
            canvas.context.move_to(x - reach, y);
            for [x, y] in [[x, y - reach], [x + reach, y], [x, y + reach]] {
                canvas.context.line_to(x, y);
            }
        }
        canvas.fill(palette.insider);
        for neighbour in self.neighbourhood.iter().filter(|it| it.access != Access::Member) {
            canvas.circle(points[neighbour.node], radius + 3.5);
            let dash: &[f64] = if neighbour.access == Access::Unheard { &[2.0, 3.5] } else { &[] };
            canvas.stroke_dashed(palette.insider, 2.0, dash);
        }
        let Some(target) = self.neighbourhood.first() else { return };
        let [x, y] = points[target.node];
        for [across, down] in [[1.0, 1.0], [1.0, -1.0], [-1.0, 1.0], [-1.0, -1.0]] {
            let out =
                |by: f64| [x + across * 0.707 * (radius + by), y + down * 0.707 * (radius + by)];
            canvas.segment(out(1.0), out(11.0));
        }
        canvas.stroke(palette.insider, 3.0);
    }

    pub fn draw_epsilons(&self, canvas: &Canvas, palette: &Palette, points: &[Point], radius: f64) {
        for (node, (epsilon, &[x, y])) in self.epsilons.iter().zip(points).enumerate() {
            let is_target = self.neighbourhood.first().is_some_and(|target| target.node == node);
            if let Some(epsilon) = epsilon.filter(|_| is_target || radius >= LEAST_RADIUS) {
                let below = y + radius + 18.0 < canvas.height;
                let at = [x, if below { y + radius + 12.0 } else { y - radius - 11.0 }];
                let digits =
                    text::short(text::round_to(epsilon, if epsilon < 10.0 { 2 } else { 3 }));
                canvas.set_font(11, is_target, "center");
                canvas.label(&["ε ", &digits].concat(), at, palette.ink, palette.surface);
            }
        }
    }
}
