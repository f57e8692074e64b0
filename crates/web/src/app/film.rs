//! Shows a film on the stage one frame at a time, at a recorder's pace instead of the clock's.

use twinveil_engine::ScenarioError;
use twinveil_state::State;
use twinveil_state::film::Film;
use wasm_bindgen::prelude::*;

use super::frame;
use crate::browser::canvas::FIXED_RATIO;
use crate::browser::dom;

/// Pixels for each CSS pixel of a printed canvas.
const PRINT_RATIO: f64 = 2.0;

/// Changes the state, and gives a projector for printing what is then on the stage. The frame loop
/// waits from now until a projector ends its film.
pub fn projector_after(change: &dyn Fn(&mut State)) -> Result<JsValue, ScenarioError> {
    let mut projected = Ok(JsValue::UNDEFINED);
    frame::suspend(&mut |state| {
        change(state);
        projected = Film::of(state).map(|film| project(film, PRINT_RATIO));
    });
    projected.inspect_err(|_| frame::resume())
}

/// The `Projector` of `www/export/export.d.ts`.
pub fn projector(film: Film) -> JsValue {
    project(film, 1.0)
}

fn project(film: Film, pixel_ratio: f64) -> JsValue {
    // Text that is due stays due until a whole frame has shown it.
    let (mut film, mut is_due) = (Some(film), false);
    let show = move |share: f64, now: f64, retell: bool| {
        let mut is_whole = false;
        film.take_if(|_| share < 0.0);
        FIXED_RATIO.set(film.as_ref().map(|_| pixel_ratio));
        let Some(film) = &mut film else {
            frame::resume();
            return false;
        };
        frame::suspend(&mut |state| {
            film.show(state, share, &dom::now, &mut |state, progress| {
                is_due |= retell || progress.changed;
                is_whole = !progress.busy && frame::draw_film(state, now, is_due);
            });
        });
        is_due &= !is_whole;
        is_whole
    };
    Closure::<dyn FnMut(f64, f64, bool) -> bool>::new(show).into_js_value()
}
