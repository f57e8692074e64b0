//! One message in slow motion: its real vector and its formula at every stage.
//!
//! The markup is fetched when the panel is first shown, and its styles do the moving.

use twinveil_engine::math::vector;
use twinveil_state::{State, text};

use super::Panel;
use crate::app::{self, Frame};
use crate::browser::canvas::{Bitmap, Canvas};
use crate::browser::dom::{self, ElementExt};
use crate::widgets::on_demand;
use crate::widgets::vectors::Figure;

pub const PANEL: Panel = Panel::tab("message", "One message", "", mount);

pub const MARKUP: &str = "panels/message.html";
const STAGES: usize = 8;

#[derive(Default)]
struct Stages {
    /// Each stage's canvas and the line under it.
    figures: Vec<(Canvas, web_sys::Element)>,
    picture: Bitmap,
}

fn mount() {
    app::on_action("slow-motion", |state, _| {
        state.run.playing = false;
        state.run.timeline.advance();
        set_moving(true);
    });
    let (panel, mut stages) = (dom::find("#message"), Stages::default());
    app::add_panel(move |state, frame| {
        if !frame.redraw || panel.has_attribute("hidden") || !on_demand::fill(&panel, MARKUP) {
            return;
        }
        if stages.figures.is_empty() {
            stages.find();
        }
        stages.render(state, frame);
    });
}

/// Starts the walk through the stages afresh, or ends it.
pub fn set_moving(moving: bool) {
    let panel = dom::find("#message");
    panel.flag("data-moving", false);
    // An animation restarts only if a layout comes between.
    panel.get_bounding_client_rect();
    panel.flag("data-moving", moving);
}

impl Stages {
    fn find(&mut self) {
        let pairs = dom::all("#message canvas").zip(dom::all("#message figcaption"));
        for (canvas, caption) in pairs.take(STAGES) {
            self.figures.push((app::watch_canvas(canvas), caption));
        }
    }

    fn render(&mut self, state: &State, frame: &Frame) {
        let (simulation, palette) = (state.run.timeline.main().simulation(), &frame.palette);
        let (trace, secret) = (simulation.link_trace(), simulation.secret());
        let vectors: Option<[&[f64]; STAGES]> = trace.as_ref().map(|t| {
            let stages =
                [&t.before, &t.adapted, &t.keyed, &t.sent, &t.received, &t.unmasked, &t.recovered];
            std::array::from_fn(|stage| stages.get(stage).map_or(&t.combined[..], |v| &v[..]))
        });
        for (stage, (canvas, caption)) in self.figures.iter_mut().enumerate() {
            let values = vectors.map(|vectors| vectors[stage]);
            if frame.retell {
                let similarity = |values| text::fixed(vector::cosine(values, secret), 2);
                let note = values.map(|values| ["similarity ", &similarity(values)].concat());
                caption.set_text(note.as_deref().unwrap_or("no tapped message"));
            }
            let (true, Some(values)) = (frame.begin(canvas), values) else { continue };
            // Only these two stages are ever on the air.
            let color = if matches!(stage, 3 | 4) { palette.outline } else { palette.honest };
            let figure = Figure { values, truth: Some(secret), color };
            if state.settings().signal.picture.is_some() {
                figure.draw_picture(canvas, &mut self.picture);
            } else {
                figure.draw_bars(canvas, palette);
            }
        }
    }
}
