//! Paints the network.

use std::f64::consts::TAU;

use twinveil_engine::decibels;
use twinveil_engine::network::Edge;
use twinveil_engine::signal::picture::SIDE;
use twinveil_state::plane::{between, distance};
use twinveil_state::text::shortened;
use twinveil_state::{State, Target, editor};

use super::geometry::Map;
use super::insiders::Marks;
use super::names::{self, Label};
use crate::app::Frame;
use crate::browser::canvas::{Bitmap, Canvas, Point};
use crate::browser::palette::Palette;
use crate::widgets::vectors::greys;

/// A node this many dB below knowing nothing has its full colour.
const KNOWN_DB: f64 = 36.0;
/// Recorded data is far noisier, so less can be known of it.
const RECORDED_KNOWN_DB: f64 = 20.0;
/// Nodes share this many shades, so that each shade is painted once.
const SHADES: usize = 16;
const CROSSING_MS: f64 = 1500.0;
/// More moving messages than this only blur, and cost frames.
const MOST_MESSAGES: usize = 240;
/// Beyond this, links are a haze of which a sample looks the same.
const MOST_LINKS: usize = 6000;
const MOST_TAPS: usize = 64;
const EVE_RADIUS: f64 = 15.0;
/// Characters of the name shown above the node under the pointer.
const HOVERED_NAME: usize = 40;

#[derive(Default)]
pub(super) struct Painter {
    thumbnails: Bitmap,
    /// The links, which change far less often than the frames come.
    backdrop: Option<Canvas>,
    eve: Point,
    taps: Vec<Edge>,
    points: Vec<Point>,
    labels: Vec<Label>,
    marks: Marks,
    /// In crossings of a link.
    clock: f64,
}

impl Painter {
    pub fn draw(&mut self, state: &State, frame: &Frame, canvas: &Canvas) {
        let (map, palette) = (Map::new(state, [canvas.width, canvas.height]), &frame.palette);
        let points: Vec<Point> = state.run.positions.iter().map(|&at| map.place(at)).collect();
        if frame.changed || points != self.points {
            (self.points, self.marks) = (points, Marks::of(state));
            self.taps = state.settings().taps();
            self.taps.truncate(MOST_TAPS);
            self.eve = self.place_eve(canvas, map.radius);
            let hers = if self.taps.is_empty() { [0.0; 2] } else { [2.0 * EVE_RADIUS, EVE_RADIUS] };
            let hers = ([self.eve[0] + hers[1], self.eve[1]], hers);
            let network = &state.settings().network;
            self.labels = names::arrange(network, canvas, &self.points, map.radius, hers);
            let backdrop = canvas.twin(self.backdrop.take());
            self.draw_links(state, &backdrop, palette, map.radius);
            self.backdrop = Some(backdrop);
        }
        self.clock = frame.played / CROSSING_MS;

        self.backdrop.iter().for_each(|backdrop| canvas.copy(backdrop));
        if let Some(Target::Link(link)) = state.interaction.network.hover {
            self.trace(canvas, link);
            let editing = editor::tool(state).is_some();
            let color = if editing { palette.ink } else { palette.eve };
            canvas.stroke(color.mix(palette.surface, 0.4), 4.0);
        }
        if state.settings().profile().cooperates && !frame.calm {
            self.draw_messages(state, canvas, palette, map.radius);
        }
        let shades: Vec<_> = (0..self.points.len()).map(|node| self.shade(state, node)).collect();
        // A picture's square reaches further than a circle.
        let outer = map.radius * if state.settings().signal.picture.is_some() { 1.45 } else { 1.0 };
        self.marks.draw_nodes(canvas, palette, &self.points, outer);
        self.draw_nodes(state, canvas, palette, map.radius, &shades);
        if state.settings().signal.picture.is_none() {
            self.draw_names(state, canvas, palette, map.radius, &shades);
        }
        self.marks.draw_epsilons(canvas, palette, &self.points, map.radius);
        if !self.taps.is_empty() {
            draw_eve(canvas, palette, self.eve);
        }
        self.name_hovered(state, canvas, palette, map.radius);
    }

    /// By its ε where there is one, and else by how much it knows.
    fn shade(&self, state: &State, node: usize) -> Option<usize> {
        match self.marks.exposure(node) {
            _ if self.marks.is_member(node) => Some(SHADES),
            Some(exposure) => Some((exposure * SHADES as f64).round() as usize),
            None => knowledge(state, node),
        }
    }

    fn trace(&self, canvas: &Canvas, [a, b]: Edge) {
        if let (Some(&from), Some(&to)) = (self.points.get(a), self.points.get(b)) {
            canvas.segment(from, to);
        }
    }

    fn midpoint(&self, [a, b]: Edge) -> Point {
        between(self.points[a], self.points[b], 0.5)
    }

    /// The spot near her first tap that is furthest from any node, and within the canvas.
    fn place_eve(&self, canvas: &Canvas, radius: f64) -> Point {
        let Some(&tap) = self.taps.first() else { return [0.0; 2] };
        let (centre, edge) = (self.midpoint(tap), EVE_RADIUS + 2.0);
        let spots = (0..16).map(|turn| {
            let (angle, reach) = (TAU * f64::from(turn) / 16.0, radius + 26.0);
            let x = centre[0] + reach * js_sys::Math::sin(angle);
            let y = centre[1] - reach * js_sys::Math::cos(angle);
            [x.min(canvas.width - edge).max(edge), y.min(canvas.height - edge).max(edge)]
        });
        let room = |spot: Point| {
            let gaps = self.points.iter().map(|&node| distance(node, spot) - radius);
            // Towards the rim there are fewer links to cover.
            let outwards = distance(spot, [canvas.width / 2.0, canvas.height / 2.0]);
            gaps.fold(distance(centre, spot) + 4.0, f64::min) + 0.2 * outwards
        };
        spots.fold(centre, |best, spot| if room(spot) > room(best) + 1.0 { spot } else { best })
    }

    fn draw_links(&self, state: &State, canvas: &Canvas, palette: &Palette, radius: f64) {
        canvas.clear(palette.surface);
        let links = state.run.graph.links();
        let once = links.iter().filter(|link| link.sender < link.receiver);
        for link in once.step_by(links.len() / (2 * MOST_LINKS) + 1) {
            self.trace(canvas, [link.sender, link.receiver]);
        }
        canvas.stroke(palette.line.mix(palette.outline, 0.3), (radius / 10.0).clamp(0.6, 1.6));
        state.settings().network.cut.iter().for_each(|&link| self.trace(canvas, link));
        canvas.stroke_dashed(palette.danger, 1.2, &[2.0, 5.0]);

        self.marks.draw_links(canvas, palette, &self.points);
        self.taps.iter().for_each(|&tap| self.trace(canvas, tap));
        canvas.stroke(palette.eve, 2.5);
        self.taps.iter().for_each(|&tap| canvas.segment(self.midpoint(tap), self.eve));
        canvas.stroke_dashed(palette.eve, 1.5, &[3.0, 3.0]);
        self.taps.iter().for_each(|&tap| canvas.circle(self.midpoint(tap), 4.5));
        canvas.fill(palette.eve);
    }

    fn draw_messages(&self, state: &State, canvas: &Canvas, palette: &Palette, radius: f64) {
        let (links, size) = (state.run.graph.links(), (radius / 7.0).clamp(1.2, 2.4));
        for (index, link) in links.iter().enumerate().step_by(links.len() / MOST_MESSAGES + 1) {
            // The golden ratio spreads the departures evenly.
            let share = (self.clock + 0.618 * index as f64).fract();
            canvas
                .circle(between(self.points[link.sender], self.points[link.receiver], share), size);
        }
        canvas.fill(palette.honest.mix(palette.surface, 0.25));
        // Her copy leaves the link where she has tapped it.
        let progress = 2.0 * self.clock.fract();
        for &tap in self.taps.iter().filter(|&&tap| state.run.graph.is_up(tap)) {
            let (sender, middle) = (self.points[tap[0]], self.midpoint(tap));
            let (from, to) = if progress < 1.0 { (sender, middle) } else { (middle, self.eve) };
            canvas.circle(between(from, to, progress.fract()), 3.5);
        }
        canvas.fill(palette.eve);
    }

    fn draw_nodes(
        &mut self,
        state: &State,
        canvas: &Canvas,
        palette: &Palette,
        radius: f64,
        shades: &[Option<usize>],
    ) {
        let (simulation, graph) = (state.run.timeline.main().simulation(), &state.run.graph);
        let pictured = state.settings().signal.picture.is_some();
        let outline = |node: usize, radius: f64| {
            let [x, y] = self.points[node];
            if pictured {
                canvas.rectangle([x - radius, y - radius], [2.0 * radius; 2]);
            } else {
                canvas.circle([x, y], radius);
            }
        };
        // Pale dots would be lost among the links.
        let ignorant = palette.ignorant.mix(palette.outline, (6.0 - radius) / 5.0);
        let full = if self.marks.shows_epsilon() { palette.danger } else { palette.honest };
        for shown in (0..=SHADES).map(Some).chain([None]).filter(|shade| shades.contains(shade)) {
            let is_filled = |node| graph.is_active(node) && !self.marks.is_member(node);
            for node in (0..graph.nodes()).filter(|&node| shades[node] == shown && is_filled(node))
            {
                outline(node, if pictured { radius + 2.5 } else { radius });
            }
            let share = |shade: usize| ignorant.mix(full, shade as f64 / SHADES as f64);
            canvas.fill(shown.map_or(palette.danger, share));
        }
        state.settings().network.dropped.iter().for_each(|&node| outline(node, radius));
        canvas.stroke_dashed(palette.outline, 1.5, &[3.0, 3.0]);

        let hovered = match state.interaction.network.hover {
            Some(Target::Node(node)) => Some(node),
            _ => None,
        };
        let ringed = hovered.into_iter().chain(state.interaction.selected);
        ringed.filter(|&node| node < graph.nodes()).for_each(|node| outline(node, radius + 4.5));
        canvas.stroke(palette.ink, 1.5);
        if let Some(from) = state.interaction.editor.from.filter(|&node| node < graph.nodes()) {
            outline(from, radius + 4.5);
            hovered.inspect(|&to| self.trace(canvas, [from, to]));
            canvas.stroke_dashed(palette.honest, 2.5, &[5.0, 3.0]);
        }

        if pictured {
            self.thumbnails.paint(SIDE, &mut simulation.estimates().rows().flat_map(greys));
            for (node, [x, y]) in
                self.points.iter().enumerate().filter(|(n, _)| graph.is_active(*n))
            {
                let source = [0, node * SIDE, SIDE, SIDE].map(|x| x as f64);
                canvas.blit(&self.thumbnails, source, [x - radius, y - radius], [2.0 * radius; 2]);
            }
        }
    }

    fn draw_names(
        &self,
        state: &State,
        canvas: &Canvas,
        palette: &Palette,
        radius: f64,
        shades: &[Option<usize>],
    ) {
        names::set_font(canvas, radius);
        for &Label { node, ref text, at, inside } in &self.labels {
            let deep =
                state.run.graph.is_active(node) && shades[node].is_none_or(|s| s > SHADES / 2);
            if inside {
                canvas.text(text, at, if deep { palette.surface } else { palette.ink });
            } else {
                canvas.label(text, at, palette.muted, palette.surface);
            }
        }
    }

    /// Gives the name of the node under the pointer, unless the node shows it already.
    fn name_hovered(&self, state: &State, canvas: &Canvas, palette: &Palette, radius: f64) {
        let Some(Target::Node(node)) = state.interaction.network.hover else { return };
        let name = shortened(&state.settings().network.name(node), HOVERED_NAME);
        let is_shown = self.labels.iter().any(|label| label.node == node && label.text == name);
        let Some(&[x, y]) = self.points.get(node).filter(|_| !is_shown) else { return };
        canvas.set_font(12, true, "center");
        let (half, lift) = (canvas.text_width(&name) / 2.0 + 5.0, radius + 16.0);
        let x = x.min(canvas.width - half).max(half);
        let y = if y > lift + 10.0 { y - lift } else { y + lift };
        canvas.rectangle([x - half, y - 10.0], [2.0 * half, 20.0]);
        canvas.fill(palette.ink);
        canvas.text(&name, [x, y + 0.5], palette.surface);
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

fn draw_eve(canvas: &Canvas, palette: &Palette, [x, y]: Point) {
    canvas.circle([x, y], EVE_RADIUS);
    canvas.fill(palette.eve);
    canvas.context.move_to(x - 11.0, y);
    canvas.context.quadratic_curve_to(x, y - 13.0, x + 11.0, y);
    canvas.context.quadratic_curve_to(x, y + 13.0, x - 11.0, y);
    canvas.fill(palette.surface);
    canvas.circle([x, y], 4.0);
    canvas.fill(palette.eve);
    let (align, side) = if x + 50.0 < canvas.width { ("left", 1.0) } else { ("right", -1.0) };
    canvas.set_font(13, true, align);
    canvas.label("Eve", [x + side * (EVE_RADIUS + 4.0), y], palette.eve, palette.surface);
}
