//! The tapped link: the secret, the message, what the neighbour recovers and what Eve does.

use twinveil_engine::math::vector;
use twinveil_engine::scenario::Parameter;
use twinveil_engine::snapshot::LinkTrace;
use twinveil_engine::timeline::WIRE_MESSAGES;
use twinveil_engine::{Simulation, decibels};
use twinveil_state::text::{self, link_name, power_level};
use twinveil_state::town::Look;
use twinveil_state::{State, taps};

use super::Panel;
use crate::app::{self, Frame};
use crate::browser::canvas::{Bitmap, Canvas};
use crate::browser::dom::{self, ElementExt};
use crate::widgets::controls;
use crate::widgets::town::{Pulse, Tiles};
use crate::widgets::vectors::Figure;

pub const PANEL: Panel = Panel::tab("tap", "Tapped link", MARKUP, mount);

const MARKUP: &str = r#"
<div class="room"><div class="figures">
  <figure><h3 id="tap-secret-title"></h3><div class="drawing"><canvas id="tap-secret" role="img" aria-label="The secret"></canvas></div><figcaption id="tap-secret-note" class="aside"></figcaption></figure>
  <figure><h3>On the wire</h3><div class="drawing"><canvas id="tap-wire" role="img" aria-label="The intercepted message"></canvas></div><figcaption class="aside"><span id="tap-wire-cover"></span><span id="tap-wire-note"></span></figcaption></figure>
  <figure><h3 class="honest">Neighbour gets</h3><div class="drawing"><canvas id="tap-neighbour" role="img" aria-label="What the neighbour recovers"></canvas></div><figcaption id="tap-neighbour-note" class="aside"></figcaption></figure>
  <figure><h3 class="eve">Eve gets <small class="aside extra">now</small></h3><div class="drawing"><canvas id="tap-eve" role="img" aria-label="What Eve recovers"></canvas></div>
    <figcaption><span class="if-silent aside">no message</span><span class="unless-silent"><span class="aside"><span id="eavesdropper-msd" class="readout"></span>,
</span><span class="term" tabindex="0" data-help="How closely her estimate points along the secret: 1 is the secret, and 0 is unrelated. This is after the latest message. It scatters widely, so the sentence gives the recent mean.">similarity</span> <span id="eavesdropper-similarity" class="readout"></span></span></figcaption></figure>
</div></div>
<div class="strip aside"><span>Heard<br />so far</span><div class="drawing"><canvas id="tap-history" role="img" aria-label="The latest intercepted messages, one column each"></canvas></div></div>
<div id="tap-foot">
  <footer id="eve-tools" data-tool="eavesdropper"></footer>
  <div id="tap-remarks" class="aside"><p id="tap-caption"></p><button type="button" id="tap-numbers" data-action="tap-numbers"></button></div>
</div>"#;

pub const EVE_TOOLS: [&str; 3] =
    ["eavesdropper.strategy", "eavesdropper.knows_mask", "eavesdropper.knows_key"];
/// The history is too low to show more of a message's entries.
const HISTORY_ROWS: usize = 32;

struct TapPanel {
    /// The secret, the wire, the neighbour and Eve.
    figures: [Canvas; 4],
    history: Canvas,
    tile: Tiles,
    pulse: Pulse,
    strip: Bitmap,
}

fn mount() {
    let tools = EVE_TOOLS.iter().filter_map(|path| Parameter::find(path).ok());
    let tools: String = tools.map(|parameter| controls::tool(parameter, "eve")).collect();
    dom::find("#eve-tools").set_inner_html(&tools);
    app::on_action("tap-numbers", |state, _| {
        let wanted = (!shows_numbers(state)).then_some("1");
        state.layout.options.set("tap.numbers", wanted);
    });
    let mut panel = TapPanel {
        figures: ["#tap-secret", "#tap-wire", "#tap-neighbour", "#tap-eve"].map(app::canvas),
        history: app::canvas("#tap-history"),
        tile: Tiles::default(),
        pulse: Pulse::default(),
        strip: Bitmap::default(),
    };
    app::add_panel(move |state, frame| {
        if frame.redraw {
            panel.render(state, frame);
        }
    });
}

/// Whether the vectors behind the maps or pictures have been asked for.
fn shows_numbers(state: &State) -> bool {
    state.layout.options.is_on("tap.numbers")
}

fn arrange(state: &State, look: Look) {
    let (in_town, button) = (look == Look::Town, dom::find("#tap-numbers"));
    dom::find("#tap").set("data-look", look.id());
    dom::find("#tap-secret-title").set_text(if in_town { "The true map" } else { "The secret" });
    dom::find("#tap .room > div")
        .set("class", if look == Look::Numbers { "figures" } else { "gallery" });
    button.flag("hidden", !in_town && (look == Look::Numbers || !shows_numbers(state)));
    button.set_text(match shows_numbers(state) {
        false => "Show the numbers",
        true if in_town => "Show the maps",
        true => "Show the pictures",
    });
}

impl TapPanel {
    fn render(&mut self, state: &State, frame: &Frame) {
        let (simulation, palette) = (state.run.timeline.main().simulation(), &frame.palette);
        let look = Look::of(state);
        if frame.changed {
            arrange(state, look);
        }
        if !self.pulse.is_due(state, frame) {
            return;
        }
        let trace = simulation.link_trace();
        if frame.retell || look == Look::Town {
            self.tell(state, simulation, trace.as_ref());
        }
        let secret = Some(simulation.secret());
        let as_image = look != Look::Numbers && !shows_numbers(state);
        let contents = [
            (secret, palette.ink, as_image),
            // What crosses a link is a list of numbers, and no map until it has been decoded.
            (
                trace.as_ref().map(|it| &it.intercepted[..]),
                palette.outline,
                as_image && look == Look::Picture,
            ),
            (trace.as_ref().map(|it| &it.recovered[..]), palette.honest, as_image),
            (simulation.eavesdropper_estimate(), palette.eve, as_image),
        ];
        for (canvas, (values, color, as_image)) in self.figures.iter_mut().zip(contents) {
            let (true, Some(values)) = (frame.begin(canvas), values) else { continue };
            if as_image {
                self.tile.show(state, palette, values, canvas, canvas.area());
            } else {
                Figure { values, truth: secret, color }.draw_bars(canvas, palette);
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
        let mut pixels = (0..rows).flat_map(|entry| {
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
        let title = match settings.taps().as_slice() {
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
        let cover = trace.map_or("no message", |_| taps::cover(settings));
        dom::find("#tap").flag("data-silent", simulation.eavesdropper_estimate().is_none());
        dom::find("#tap-wire-cover").set_text(cover);
        dom::find("#tap-caption").set_text(taps::caption(state));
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
