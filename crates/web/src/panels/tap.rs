//! The tapped link: the secret, the message, what the neighbour recovers and what Eve does.

use twinveil_engine::math::vector;
use twinveil_engine::scenario::Parameter;
use twinveil_engine::snapshot::LinkTrace;
use twinveil_engine::timeline::WIRE_MESSAGES;
use twinveil_engine::{Simulation, decibels};
use twinveil_state::State;
use twinveil_state::text::{self, link_name, power_level};

use super::Panel;
use crate::app::{self, Frame};
use crate::browser::canvas::{Bitmap, Canvas};
use crate::browser::dom::{self, ElementExt};
use crate::widgets::controls;
use crate::widgets::vectors::Figure;

pub const PANEL: Panel = Panel::tab("tap", "Tapped link", MARKUP, mount);

const MARKUP: &str = r#"
<div class="figures">
  <figure><h3>The secret</h3><div class="drawing"><canvas id="tap-secret" role="img" aria-label="The secret"></canvas></div><figcaption id="tap-secret-note"></figcaption></figure>
  <figure><h3>On the wire</h3><div class="drawing"><canvas id="tap-wire" role="img" aria-label="The intercepted message"></canvas></div><figcaption id="tap-wire-note"></figcaption></figure>
  <figure><h3 class="honest">Neighbour gets</h3><div class="drawing"><canvas id="tap-neighbour" role="img" aria-label="What the neighbour recovers"></canvas></div><figcaption id="tap-neighbour-note"></figcaption></figure>
  <figure><h3 class="eve">Eve gets <small>now</small></h3><div class="drawing"><canvas id="tap-eve" role="img" aria-label="What Eve recovers"></canvas></div>
    <figcaption><span id="eavesdropper-msd" class="readout"></span>,
      <span class="term" tabindex="0" data-help="How closely her estimate points along the secret: 1 is the secret, and 0 is unrelated. This is after the latest message. It scatters widely, so the sentence gives the recent mean.">similarity</span> <span id="eavesdropper-similarity" class="readout"></span></figcaption></figure>
</div>
<div class="strip"><span>Heard<br />so far</span><div class="drawing"><canvas id="tap-history" role="img" aria-label="The latest intercepted messages, one column each"></canvas></div></div>
<footer id="eve-tools" data-tool="eavesdropper"></footer>"#;

pub const EVE_TOOLS: [&str; 3] =
    ["eavesdropper.strategy", "eavesdropper.knows_mask", "eavesdropper.knows_key"];
/// The history is too low to show more of a message's entries.
const HISTORY_ROWS: usize = 32;

struct TapPanel {
    /// The secret, the wire, the neighbour and Eve.
    figures: [Canvas; 4],
    history: Canvas,
    picture: Bitmap,
    strip: Bitmap,
}

fn mount() {
    let tools = EVE_TOOLS.iter().filter_map(|path| Parameter::find(path).ok());
    let tools: String = tools.map(|parameter| controls::tool(parameter, "eve")).collect();
    dom::find("#eve-tools").set_inner_html(&tools);
    let mut panel = TapPanel {
        figures: ["#tap-secret", "#tap-wire", "#tap-neighbour", "#tap-eve"].map(app::canvas),
        history: app::canvas("#tap-history"),
        picture: Bitmap::default(),
        strip: Bitmap::default(),
    };
    app::add_panel(move |state, frame| {
        if frame.redraw {
            panel.render(state, frame);
        }
    });
}

impl TapPanel {
    fn render(&mut self, state: &State, frame: &Frame) {
        let (simulation, palette) = (state.run.timeline.main().simulation(), &frame.palette);
        let trace = simulation.link_trace();
        if frame.retell {
            self.tell(state, simulation, trace.as_ref());
        }
        let secret = Some(simulation.secret());
        let contents = [
            (secret, palette.ink),
            (trace.as_ref().map(|trace| trace.intercepted.as_slice()), palette.outline),
            (trace.as_ref().map(|trace| trace.recovered.as_slice()), palette.honest),
            (simulation.eavesdropper_estimate(), palette.eve),
        ];
        for (canvas, (values, color)) in self.figures.iter_mut().zip(contents) {
            let (true, Some(values)) = (frame.begin(canvas), values) else { continue };
            let figure = Figure { values, truth: secret, color };
            if state.settings().signal.picture.is_some() {
                figure.draw_picture(canvas, &mut self.picture);
            } else {
                figure.draw_bars(canvas, palette);
            }
        }
        if frame.begin(&mut self.history) {
            self.draw_history(state, frame);
        }
    }

    /// Time runs to the right. An entry that holds its value draws a stripe; noise draws static.
    fn draw_history(&mut self, state: &State, frame: &Frame) {
        let (wire, palette) = (state.run.timeline.wire(), &frame.palette);
        let rows = wire.front().map_or(0, Vec::len).min(HISTORY_ROWS);
        if rows == 0 {
            return;
        }
        let gains: Vec<f64> = wire.iter().map(|message| 0.3 / vector::rms(message)).collect();
        // A picture's first rows are its border, so the strip takes entries from the middle.
        let first = (wire[0].len() - rows) / 2;
        let mut pixels = (first..first + rows).flat_map(|entry| {
            let shares =
                wire.iter().zip(&gains).map(move |(message, gain)| 0.5 + gain * message[entry]);
            shares.map(|share| palette.surface.mix(palette.muted, share))
        });
        self.strip.paint(wire.len(), &mut pixels);
        let (canvas, columns) = (&self.history, wire.len() as f64);
        let width = canvas.width * columns / WIRE_MESSAGES as f64;
        let source = [0.0, 0.0, columns, rows as f64];
        canvas.blit(&self.strip, source, [canvas.width - width, 0.0], [width, canvas.height]);
    }

    fn tell(&self, state: &State, simulation: &Simulation, trace: Option<&LinkTrace>) {
        let (settings, secret) = (state.settings(), simulation.secret());
        let taps = settings.taps();
        let title = match taps.as_slice() {
            [] => "No link is tapped".to_owned(),
            [tap] => format!("Eve taps {}", link_name(&settings.network, *tap)),
            [tap, more @ ..] => {
                format!("Eve taps {} and {} more", link_name(&settings.network, *tap), more.len())
            }
        };
        dom::find("#tap-title").set_text(&title);

        let what = match settings.signal.measurements {
            Some(_) => "pooled least squares".to_owned(),
            None => format!("{} numbers", secret.len()),
        };
        let silence = || "no message".to_owned();
        let power = |trace: &LinkTrace| vector::energy(&trace.sent) / secret.len() as f64;
        let wire =
            trace.map_or_else(silence, |trace| format!("power {}", power_level(power(trace))));
        let neighbour = trace.map_or_else(silence, |trace| closeness(&trace.recovered, secret));
        let eve = simulation.eavesdropper_estimate().map_or_else(silence, |x| closeness(x, secret));
        for (name, note) in [("secret", &what), ("wire", &wire), ("neighbour", &neighbour)] {
            dom::find(&format!("#tap-{name}-note")).set_text(note);
        }
        self.figures[1].describe(&format!("The intercepted message: {wire}"));
        self.figures[2].describe(&format!("What the neighbour recovers: {neighbour}"));
        self.figures[3].describe(&format!("What Eve recovers: {eve}"));
        dom::find("#eve-tools select").set(
            "data-help",
            settings
                .eavesdropper_obstacle()
                .unwrap_or(settings.eavesdropper.strategy.profile().summary),
        );
    }
}

fn closeness(estimate: &[f64], secret: &[f64]) -> String {
    let level = text::db(decibels(vector::squared_distance(estimate, secret)));
    format!("{level},\nsimilarity {}", text::fixed(vector::cosine(estimate, secret), 2))
}
