//! The streets around the target's home, with her belief, her pin and the walker.

use twinveil_state::plane::{Area, distance};
use twinveil_state::text::short_name;
use twinveil_state::town::{self, Look};
use twinveil_state::{State, coalition};

use crate::app::{self, Frame};
use crate::browser::canvas::{Canvas, Point};
use crate::browser::dom;
use crate::browser::palette::Palette;
use crate::widgets::town::{Ground, People, with_people};

/// The length of the scale bar, as a share of the town.
const SCALE: f64 = 0.1;
/// Room for a walker at the edge of the streets in view.
const MARGIN: f64 = 16.0;
/// The pin's height, in heights of the walker.
const PIN: f64 = 1.7;

pub(super) fn mount() {
    let mut close_up: Option<CloseUp> = None;
    app::add_panel(move |state, frame| {
        if !coalition::exists(state) || Look::of(state) != Look::Town {
            return;
        }
        if close_up.is_none() && frame.changed {
            // The panel's markup is fetched when it is first shown.
            close_up = dom::all("#insider-map").next().map(Canvas::new).map(CloseUp::on);
        }
        // People keep walking between the iterations of a slow run.
        let moving = state.run.playing && !frame.calm;
        let frame = Frame { redraw: frame.redraw || moving, ..*frame };
        close_up.iter_mut().for_each(|close_up| close_up.draw(state, &frame));
    });
}

struct CloseUp {
    canvas: Canvas,
    ground: Ground,
}

impl CloseUp {
    fn on(canvas: Canvas) -> Self {
        Self { canvas, ground: Ground::default() }
    }

    fn draw(&mut self, state: &State, frame: &Frame) {
        let (simulation, palette) = (state.run.timeline.main().simulation(), &frame.palette);
        let is_due = frame.begin(&mut self.canvas);
        let (true, Some(town), Some(insider)) = (is_due, simulation.town(), simulation.insider())
        else {
            return;
        };
        let (canvas, home) = (&self.canvas, town.homes()[insider.target]);
        // A pin stands above its place, so it needs more room at the top.
        let top = PIN * figure_height(canvas) + 4.0;
        let streets = [canvas.width - 2.0 * MARGIN, canvas.height - top - MARGIN];
        let square =
            town::around(home, town.roam(), Area::at([MARGIN, top], streets.map(|it| it.max(1.0))));
        self.ground.draw(state, frame, canvas, square, canvas.area());
        draw_scale(canvas, palette, square);
        let name = ["person ", &short_name(&state.settings().network, insider.target)].concat();
        with_people(state, frame, &mut |people| {
            people.draw_glow(canvas, square);
            draw_home(canvas, palette, square.point(home));
            let (Some(place), Some(pin)) =
                (people.stroll.place(insider.target), people.stroll.pin())
            else {
                return;
            };
            draw_search(canvas, palette, people, [place, pin].map(|it| square.point(it)), &name);
            if let Some(miss) = people.stroll.to.miss().filter(|_| frame.retell) {
                let iteration = people.stroll.to.iteration;
                canvas.describe(&format!(
                    "The streets around the home of {name}. In iteration {iteration}, her pin is {} from the walker.",
                    town::metres(miss),
                ));
            }
        });
    }
}

fn figure_height(canvas: &Canvas) -> f64 {
    (canvas.height / 9.0).clamp(20.0, 32.0)
}

fn draw_search(
    canvas: &Canvas,
    palette: &Palette,
    people: &People,
    [place, pin]: [Point; 2],
    name: &str,
) {
    let height = figure_height(canvas);
    if distance(place, pin) > height / 2.0 {
        canvas.segment(place, pin);
        canvas.stroke_dashed(palette.ink, 1.5, &[4.0, 3.0]);
    }
    People::draw_pin(canvas, palette, pin, PIN * height);
    people.draw_walkers(canvas, palette, &[place], height, palette.ink);

    canvas.set_font(12, true, "center");
    let pinned = Area {
        centre: [pin[0], pin[1] - PIN * height / 2.0],
        half: [0.4 * height, PIN * height / 2.0],
    };
    let walker = Area { centre: place, half: [0.3 * height, 0.55 * height] };
    let mut taken = vec![pinned, walker];
    for (text, owner, side, color) in
        [("her pin", pinned, -1.0, palette.insider), (name, walker, 1.0, palette.ink)]
    {
        let half = [canvas.text_width(text) / 2.0 + 5.0, 9.0];
        let beside = |towards: Point| {
            let centre =
                [0, 1].map(|it| owner.centre[it] + towards[it] * (owner.half[it] + half[it] + 3.0));
            Area { centre, half }.within(canvas.area().grown(-2.0))
        };
        let spots = [[0.0, side], [1.0, 0.0], [-1.0, 0.0], [0.0, -side]].map(beside);
        let is_free = |spot: &Area| !taken.iter().any(|other| other.meets(*spot));
        let tag = spots.into_iter().find(is_free).unwrap_or(spots[0]);
        canvas.rounded(tag, 4.0);
        canvas.fill(color);
        canvas.text(text, [tag.centre[0], tag.centre[1] + 0.5], palette.surface);
        taken.push(tag);
    }
}

fn draw_home(canvas: &Canvas, palette: &Palette, [x, y]: Point) {
    let outline = [[0, -11], [11, 0], [8, 0], [8, 9], [-8, 9], [-8, 0], [-11, 0], [0, -11]];
    let outline = outline.map(|[across, down]| [x + f64::from(across), y + f64::from(down)]);
    canvas.polyline(&outline);
    canvas.fill(palette.surface);
    canvas.polyline(&outline);
    canvas.stroke(palette.ink, 1.5);
    canvas.rectangle([x - 2.5, y + 2.0], [5.0, 7.0]);
    canvas.fill(palette.ink);
    canvas.set_font(12, false, "center");
    let caption = Area { centre: [x, y + 18.0], half: [20.0, 7.0] }.within(canvas.area());
    canvas.label("home", caption.centre, palette.ink, palette.surface);
}

fn draw_scale(canvas: &Canvas, palette: &Palette, square: Area) {
    let (right, y) = (canvas.width - 10.0, canvas.height - 9.0);
    let left = right - SCALE * square.size()[0];
    canvas.polyline(&[[left, y - 4.0], [left, y], [right, y], [right, y - 4.0]]);
    canvas.stroke(palette.ink, 1.5);
    canvas.set_font(12, false, "right");
    canvas.label(&town::metres(SCALE), [right, y - 13.0], palette.ink, palette.surface);
}
