//! The dialog in which a picture is chosen, drawn, typed or read from an image file.

use std::cell::{Cell, RefCell};

use twinveil_engine::signal::picture::{BUILT_IN, PIXELS, Picture, SIDE};
use twinveil_state::State;
use twinveil_state::pictures::{self, Role};
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Event, HtmlImageElement, HtmlInputElement, PointerEvent, Url};

use crate::app;
use crate::browser::canvas::{self, Bitmap, Canvas};
use crate::browser::dom::{self, ElementExt};
use crate::browser::palette::Color;
use crate::widgets::vectors::Figure;

struct Draft {
    brightness: [f64; PIXELS],
    /// The brightness being painted, and the last place painted, in pixels.
    stroke: Option<(f64, [f64; 2])>,
}

thread_local! {
    static ROLE: Cell<Role> = const { Cell::new(Role::Secret) };
    static DRAFT: RefCell<Draft> = const { RefCell::new(Draft { brightness: [0.0; PIXELS], stroke: None }) };
}

pub fn mount() {
    app::on_action("picture", |state, _| choose(state, Role::Secret));
    app::on_action("plant", |state, _| choose(state, Role::Record));
    app::on_action("start-picture", |_, button| {
        start_from(Picture::parse(&button.value()).as_ref())
    });
    app::on_action("use-picture", |state, _| {
        use_picture(
            state,
            Some(DRAFT.with_borrow(|draft| Picture::from_brightness(&draft.brightness))),
        );
    });
    app::on_action("drop-picture", |state, _| use_picture(state, None));

    let names = BUILT_IN.iter().map(|(name, _)| *name).chain(["blank"]);
    let button = |name| {
        format!(
            r#"<button type="button" data-action="start-picture" value="{name}">{name}</button>"#
        )
    };
    dom::find("#picture-choices").set_inner_html(&names.map(button).collect::<String>());
    dom::listen(&dom::find("#picture-letter"), "input", |_| take_letter());
    dom::listen(&dom::find("#picture-file"), "change", |_| {
        wasm_bindgen_futures::spawn_local(take_file())
    });
    let (mut pad, mut bitmap) = (app::canvas("#picture-pad"), Bitmap::default());
    for name in ["pointerdown", "pointermove"] {
        dom::listen(&pad.element, name, paint);
    }
    app::add_panel(move |state, frame| {
        if frame.changed {
            let pictured = state.settings().signal.picture.is_some();
            let label =
                if pictured { "Change the picture…" } else { "Make the secret a picture" };
            dom::find("#picture-button span").set_text(label);
        }
        if frame.begin(&mut pad) {
            let values =
                DRAFT.with_borrow(|draft| Picture::from_brightness(&draft.brightness).values());
            Figure { values: &values, truth: None, color: frame.palette.ink }
                .draw_picture(&pad, &mut bitmap);
        }
    });
}

fn use_picture(state: &mut State, picture: Option<Picture>) {
    dom::find("#picture").close_dialog();
    pictures::set(state, ROLE.get(), picture);
}

/// The first press takes a built-in picture at once, and later ones open the dialog.
fn choose(state: &mut State, role: Role) {
    ROLE.set(role);
    let (current, first, title) = match role {
        Role::Secret => (&state.settings().signal.picture, "heart", "Choose the secret picture"),
        Role::Record => (&state.settings().insider.picture, "smile", "Choose the target's record"),
    };
    let Some(picture) = current else { return use_picture(state, Picture::parse(first)) };
    start_from(Some(picture));
    dom::find("#picture-title").set_text(title);
    dom::find("#picture").open_dialog();
}

fn start_from(picture: Option<&Picture>) {
    set_draft(picture.map_or([0.0; PIXELS], |picture| picture.values().map(|x| (x + 1.0) / 2.0)));
}

fn set_draft(brightness: [f64; PIXELS]) {
    DRAFT.with_borrow_mut(|draft| draft.brightness = brightness);
    dom::find("#picture-problem").set_problem("");
    app::refresh();
}

/// A stroke paints white if it starts on a dark pixel, and black otherwise.
fn paint(event: Event) {
    let event: &PointerEvent = event.unchecked_ref();
    let (at, size) = canvas::locate(&dom::find("#picture-pad"), event);
    let at = [0, 1].map(|axis| (at[axis] / size[axis] * SIDE as f64).clamp(0.0, SIDE as f64 - 0.5));
    let index = |[x, y]: [f64; 2]| y as usize * SIDE + x as usize;
    DRAFT.with_borrow_mut(|draft| {
        if event.type_() == "pointerdown" {
            draft.stroke = Some((1.0 - draft.brightness[index(at)].round(), at));
        }
        let Some((ink, from)) = draft.stroke.take().filter(|_| event.buttons() & 1 == 1) else {
            return;
        };
        for step in 0..=2 * SIDE {
            let share = step as f64 / (2 * SIDE) as f64;
            draft.brightness
                [index([0, 1].map(|axis| from[axis] + share * (at[axis] - from[axis])))] = ink;
        }
        draft.stroke = Some((ink, at));
    });
    app::touch(|_| {});
}

fn take_letter() {
    let field = dom::find("#picture-letter");
    let Some(letter) = field.value().chars().rfind(|c| !c.is_whitespace()) else { return };
    field.set_value(&letter.to_string());
    sample(Color([0; 3]), &|canvas| {
        canvas.set_font(18, true, "center");
        canvas.text(
            &letter.to_string(),
            [canvas.width / 2.0, canvas.height / 2.0 + 1.0],
            Color([255; 3]),
        );
    });
}

async fn take_file() {
    let input: HtmlInputElement = dom::find("#picture-file").unchecked_into();
    let Some(file) = input.files().and_then(|files| files.get(0)) else { return };
    let address = Url::create_object_url_with_blob(&file).unwrap_or_default();
    let image: HtmlImageElement = dom::create("img").unchecked_into();
    image.set_src(&address);
    if JsFuture::from(image.decode()).await.is_ok() {
        // The middle square of the image, on white where it is transparent.
        let [width, height] =
            [image.natural_width(), image.natural_height()].map(|x| f64::from(x.max(1)));
        sample(Color([255; 3]), &|canvas| {
            let scale = canvas.width / width.min(height);
            let (width, height) = (width * scale, height * scale);
            let (x, y) = ((canvas.width - width) / 2.0, (canvas.height - height) / 2.0);
            canvas
                .context
                .draw_image_with_html_image_element_and_dw_and_dh(&image, x, y, width, height)
                .ok();
        });
    } else {
        let problem =
            format!("{} is not an image that this browser can read. Try PNG or JPEG.", file.name());
        dom::find("#picture-problem").set_problem(&problem);
    }
    Url::revoke_object_url(&address).ok();
    input.set_value("");
}

/// Draws at a finer grain, then averages down to the picture's pixels, at full contrast.
fn sample(ground: Color, draw: &dyn Fn(&Canvas)) {
    const GRAIN: usize = 16;
    let fine = SIDE * GRAIN;
    let mut canvas = Canvas::new(dom::create("canvas"));
    canvas.element.set_width(fine as u32);
    canvas.element.set_height(fine as u32);
    (canvas.width, canvas.height, canvas.density) = (SIDE as f64, SIDE as f64, GRAIN as f64);
    canvas.clear(ground);
    draw(&canvas);
    let Ok(image) = canvas.context.get_image_data(0.0, 0.0, fine as f64, fine as f64) else {
        return;
    };
    let mut sums = [0.0; PIXELS];
    for (index, &[red, green, blue, _]) in image.data().as_chunks().0.iter().enumerate() {
        let luma = 0.3 * f64::from(red) + 0.59 * f64::from(green) + 0.11 * f64::from(blue);
        sums[index / fine / GRAIN * SIDE + index % fine / GRAIN] += luma;
    }
    let (least, most) = sums.iter().fold((f64::MAX, 0.0), |(a, b), &x| (x.min(a), x.max(b)));
    set_draft(sums.map(|sum| (sum - least) / (most - least).max(1.0)));
}
