//! The nodes: dots shaded by what they know, or tiles that show it. In the town a tile is a house.

use twinveil_engine::decibels;
use twinveil_state::plane::Area;
use twinveil_state::town::Look;
use twinveil_state::town::seating::{HEADER, Seat, Seating};
use twinveil_state::{State, Target};

use super::insiders::Marks;
use super::names::{self, Label};
use super::trace;
use crate::browser::canvas::Canvas;
use crate::browser::palette::{Color, Palette};
use crate::widgets::town::{Tiles, draw_eye};

/// A node this many dB below knowing nothing has its full colour.
const KNOWN_DB: f64 = 36.0;
/// Recorded data is far noisier, so less can be known of it.
const RECORDED_KNOWN_DB: f64 = 20.0;
/// Dots share this many shades, so that each shade is painted once.
const SHADES: usize = 16;

pub(super) struct Nodes<'a> {
    state: &'a State,
    canvas: &'a Canvas,
    palette: &'a Palette,
    seating: &'a Seating,
    marks: &'a Marks,
    look: Look,
    /// Of each node: up to [`SHADES`], or `None` for one that does clearly worse than nothing.
    shades: Vec<Option<usize>>,
}

impl<'a> Nodes<'a> {
    pub fn new(
        state: &'a State,
        canvas: &'a Canvas,
        palette: &'a Palette,
        seating: &'a Seating,
        marks: &'a Marks,
    ) -> Self {
        let look = Look::of(state);
        let shade = |(node, seat): (usize, &Seat)| match marks.exposure(node) {
            _ if marks.is_member(node) || seat.is_tile || look == Look::Town => Some(SHADES),
            Some(exposure) => Some((exposure * SHADES as f64).round() as usize),
            None => knowledge(state, node),
        };
        let shades = seating.seats.iter().enumerate().map(shade).collect();
        Self { state, canvas, palette, seating, marks, look, shades }
    }

    pub fn draw_bodies(&self, tiles: &mut Tiles) {
        let (all, named) = (0..self.seating.seats.len(), &self.seating.named);
        self.draw_dots(&all.filter(|node| !named.contains(node)).collect::<Vec<_>>());
        self.draw_dots(named);
        self.draw_tiles(tiles);
        let dropped = &self.state.settings().network.dropped;
        dropped.iter().for_each(|&node| self.outline(node, 0.0));
        self.canvas.stroke_dashed(self.palette.outline, 1.5, &[3.0, 3.0]);
    }

    /// Roofs, tabs and labels, which a passing walker must not hide.
    pub fn draw_names(&self, labels: &[Label]) {
        let tiles = self.live_tiles();
        for color in self.role_colors() {
            for &(node, seat) in tiles.iter().filter(|(node, _)| self.role_color(*node) == color) {
                let label = labels.iter().find(|label| label.node == node && label.inside);
                self.trace_header(seat, label);
            }
            self.canvas.fill(color);
        }
        self.draw_choice();
        self.draw_labels(labels);
    }

    /// Puts the target's number back on top, in case her pin or the walker stands on it.
    pub fn repeat_target(&self, labels: &[Label]) {
        let is_targets = |label: &&Label| Some(label.node) == self.marks.target() && label.inside;
        let Some(label) = labels.iter().find(is_targets) else { return };
        self.canvas.set_font(label.font, true, "center");
        self.canvas.label(&label.text, label.area.centre, self.palette.surface, self.palette.ink);
    }

    fn outline(&self, node: usize, gap: f64) {
        match self.seating.seats.get(node) {
            Some(seat) if seat.is_tile => self.canvas.rounded(seat.area().grown(gap), 4.0 + gap),
            Some(seat) => self.canvas.circle(seat.centre, seat.reach + gap),
            None => {}
        }
    }

    fn draw_dots(&self, nodes: &[usize]) {
        let (canvas, palette, seats) = (self.canvas, self.palette, &self.seating.seats);
        let is_dot = |node: &usize| !seats[*node].is_tile && self.state.run.graph.is_active(*node);
        let (members, honest): (Vec<usize>, _) =
            nodes.iter().copied().filter(is_dot).partition(|&node| self.marks.is_member(node));
        // Pale dots would be lost among the links.
        let ignorant = palette.ignorant.mix(palette.outline, (6.0 - self.seating.radius) / 5.0);
        let full = if self.marks.shades_by_epsilon() { palette.danger } else { palette.honest };
        for shade in (0..=SHADES).map(Some).chain([None]).filter(|it| self.shades.contains(it)) {
            let shaded = honest.iter().filter(|&&node| self.shades[node] == shade);
            shaded.for_each(|&node| self.outline(node, 0.0));
            let share = |shade: usize| ignorant.mix(full, shade as f64 / SHADES as f64);
            canvas.fill(shade.map_or(palette.danger, share));
        }
        for Seat { centre: [x, y], reach, .. } in members.into_iter().map(|node| seats[node]) {
            let reach = 1.3 * reach + 2.0;
            canvas.polyline(&[[x - reach, y], [x, y - reach], [x + reach, y], [x, y + reach]]);
        }
        canvas.fill(palette.insider);
    }

    fn live_tiles(&self) -> Vec<(usize, Seat)> {
        let seats = self.seating.seats.iter().copied().enumerate();
        seats.filter(|(node, seat)| seat.is_tile && self.state.run.graph.is_active(*node)).collect()
    }

    fn draw_tiles(&self, tiles: &mut Tiles) {
        let (canvas, palette, seats) = (self.canvas, self.palette, self.live_tiles());
        let Some((_, first)) = seats.first() else { return };
        let estimates = self.state.run.timeline.main().simulation().estimates();
        let guesses: Vec<_> = seats.iter().map(|(node, _)| estimates.row(*node)).collect();
        tiles.paint(self.state, palette, &guesses, 2.0 * first.reach);

        // A margin of bare ground sets each tile off from the map and the links beneath it.
        seats.iter().for_each(|(_, seat)| canvas.rounded(seat.face().grown(1.5), 5.0));
        canvas.fill(palette.surface);
        for (index, (_, seat)) in seats.iter().enumerate() {
            tiles.draw(canvas, index, seat.face().grown(-1.5));
        }
        for color in self.role_colors() {
            let alike = seats.iter().filter(|(node, _)| self.role_color(*node) == color);
            alike.for_each(|(_, seat)| canvas.rounded(seat.face().grown(-1.0), 3.0));
            canvas.stroke(color, 2.0);
        }
    }

    fn role_colors(&self) -> [Color; 3] {
        [self.palette.honest, self.palette.insider, self.palette.ink]
    }

    fn role_color(&self, node: usize) -> Color {
        match self.marks.target() {
            _ if self.marks.is_member(node) => self.palette.insider,
            Some(target) if target == node => self.palette.ink,
            _ => self.palette.honest,
        }
    }

    /// A house has a roof. A picture has a tab, if it has a label to put there.
    fn trace_header(&self, seat: Seat, label: Option<&Label>) {
        let ([x, y], reach) = (seat.centre, seat.reach);
        let (eaves, ridge) = (y - reach + 2.0, y - reach - HEADER);
        if self.look == Look::Town {
            let (wide, narrow) = (reach + 2.4, (reach - 9.0).max(0.6 * reach));
            let roof =
                [[x - wide, eaves], [x - narrow, ridge], [x + narrow, ridge], [x + wide, eaves]];
            self.canvas.polyline(&roof);
            self.canvas
                .rectangle([x + 0.7 * narrow + 2.0, ridge - 2.0], [0.2 * reach, HEADER / 2.0]);
        } else if let Some(label) = label {
            let width = (label.area.size()[0] + 11.0).min(2.0 * reach);
            self.canvas.rounded(Area::at([x - width / 2.0, ridge], [width, HEADER + 2.0]), 4.0);
            self.canvas.rectangle([x - width / 2.0, eaves - 5.0], [width, 5.0]);
        }
    }

    /// What the pointer, the keys and the editor have picked out.
    fn draw_choice(&self) {
        let (canvas, interaction) = (self.canvas, &self.state.interaction);
        let hovered = match interaction.network.hover {
            Some(Target::Node(node)) => Some(node),
            _ => None,
        };
        hovered.into_iter().chain(interaction.selected).for_each(|node| self.outline(node, 4.5));
        canvas.stroke(self.palette.ink, 1.5);
        if let Some(from) = interaction.editor.from {
            self.outline(from, 4.5);
            hovered.inspect(|&to| trace(canvas, self.seating, [from, to]));
            canvas.stroke_dashed(self.palette.honest, 2.5, &[5.0, 3.0]);
        }
    }

    fn draw_labels(&self, labels: &[Label]) {
        let (canvas, palette, mut font) = (self.canvas, self.palette, 0);
        for label in labels {
            if std::mem::replace(&mut font, label.font) != label.font {
                canvas.set_font(font, true, "center");
            }
            let (node, [x, y]) = (label.node, label.area.centre);
            let is_deep = self.state.run.graph.is_active(node)
                && self.shades[node].is_none_or(|shade| shade > SHADES / 2);
            if label.has_eye {
                let left = x - label.area.half[0] + names::EYE / 2.0 - 1.0;
                draw_eye(
                    canvas,
                    [left, y - 0.5],
                    names::EYE / 2.0 - 1.0,
                    palette.surface,
                    palette.insider,
                );
            }
            let at = [x + if label.has_eye { names::EYE / 2.0 } else { 0.0 }, y];
            if label.inside {
                canvas.text(&label.text, at, if is_deep { palette.surface } else { palette.ink });
            } else {
                canvas.label(&label.text, at, palette.muted, palette.surface);
            }
        }
    }
}

/// From 0 for knowing nothing to [`SHADES`], or `None` for doing clearly worse than nothing.
fn knowledge(state: &State, node: usize) -> Option<usize> {
    let simulation = state.run.timeline.main().simulation();
    let ratio = simulation.node_deviation(node) / simulation.reading().baseline;
    let is_recorded = state.settings().signal.measurements.is_some();
    let known = if is_recorded { RECORDED_KNOWN_DB } else { KNOWN_DB };
    (ratio < 4.0).then(|| ((-decibels(ratio) / known * SHADES as f64) as usize).min(SHADES))
}
