//! What a curious neighbour gets: her guess at the target's record, or in the town, at its place.

mod close_up;

use twinveil_engine::Choice;
use twinveil_engine::algorithms::KeyRule;
use twinveil_engine::insider::{Access, InsiderView, Pin, Route, blind_recovery};
use twinveil_engine::math::vector;
use twinveil_state::text::{self, short_name};
use twinveil_state::town::{self, Look, Search};
use twinveil_state::{State, coalition};

use super::Panel;
use crate::app::Frame;
use crate::browser::dom::{self, ElementExt};
use crate::widgets::sheet::{self, Sheet};
use crate::widgets::vectors::Figure;

pub const PANEL: Panel =
    Panel { applies: coalition::exists, ..Panel::tab("insider", "Neighbour", "", mount) };

fn mount() {
    sheet::mount("insider", render);
    close_up::mount();
}

fn render(sheet: &mut Sheet, state: &State, frame: &Frame) {
    let (simulation, palette) = (state.run.timeline.main().simulation(), &frame.palette);
    let insider = simulation.insider().filter(|_| coalition::exists(state));
    let (pin, patient) = (insider.and_then(|it| it.pin), insider.and_then(|it| it.patient));
    sheet.value("#insider-recovery", insider.map(|insider| insider.recent_recovery));
    sheet.value("#insider-patient-recovery", patient.map(|patient| patient.cosine.abs()));
    sheet.value("#insider-miss", pin.map(|pin| pin.recent_miss));
    sheet.value("#insider-blind-miss", pin.map(|pin| pin.recent_blind_miss));
    if frame.retell {
        match &insider {
            Some(insider) => tell(sheet, state, insider),
            None => sheet.show(&[]),
        }
    }
    let Some(InsiderView { record, guess, route, .. }) = insider else { return };
    let guess =
        if route == Some(Route::SharedData) { guess.to_vec() } else { fitted(guess, record) };
    let pooled = patient.map_or_else(Vec::new, |patient| fitted(patient.pooled, record));
    let contents = [(record, palette.ink), (&guess, palette.insider), (&pooled, palette.insider)];
    for (canvas, (values, color)) in sheet.canvases.iter_mut().zip(contents) {
        if !frame.begin(canvas) || values.is_empty() {
            continue;
        }
        let figure = Figure { values, truth: Some(record), color };
        if state.settings().insider.picture.is_some() {
            figure.draw_picture(canvas, &mut sheet.bitmap);
        } else {
            figure.draw_bars(canvas, palette);
        }
    }
}

/// Flipped and stretched to the record's sign and size, which her guess does not give.
fn fitted(guess: &[f64], record: &[f64]) -> Vec<f64> {
    let stretch = vector::rms(record) / vector::rms(guess);
    let stretch =
        if stretch.is_finite() { stretch.copysign(vector::dot(guess, record)) } else { 0.0 };
    guess.iter().map(|entry| stretch * entry).collect()
}

fn tell(sheet: &Sheet, state: &State, insider: &InsiderView<'_>) {
    let (settings, on_map) = (state.settings(), Look::of(state) == Look::Town);
    let route = insider.route.filter(|_| insider.hears_target).map_or("silence", Choice::id);
    let unheard = insider.neighbours.iter().filter(|it| it.access == Access::Unheard).count();
    let search = insider.pin.map(|pin| Search::of(pin.recent_miss, pin.recent_blind_miss));
    let (has_picture, is_audit) = (settings.insider.picture.is_some(), insider.audit.is_some());
    sheet.show(&[
        ("insider", true),
        (route, true),
        ("partial", unheard > 0),
        ("noisy", settings.records.clip.is_some() && settings.records.noise > 0.0),
        ("symbols", settings.key_rule() == Some(KeyRule::V2) && settings.hint_levels.is_some()),
        ("exact", settings.shares_data()),
        ("picture", has_picture),
        ("audit", is_audit),
        ("map", on_map),
        ("hunt", on_map && !is_audit),
        ("found", search == Some(Search::Found)),
        ("narrowed", search == Some(Search::Narrowed)),
        ("blind", search == Some(Search::Blind)),
    ]);
    dom::find("#insider-figures").set("class", if has_picture { "gallery" } else { "figures" });
    sheet.fact("target", &short_name(&settings.network, insider.target));
    sheet.fact("unheard", &text::count(unheard as u64));
    tell_misses(sheet, insider.pin);
    let blind = blind_recovery(settings.signal.length);
    let pooled = insider.patient.map_or(0.0, |patient| patient.cosine.abs());
    for (name, level) in
        [("recovery", insider.recent_recovery), ("pooled", pooled), ("blind", blind)]
    {
        sheet.fact(name, &text::fixed(level, 2));
        sheet.share(name, level);
    }
    sheet.fact("guesses", &text::count(insider.patient.map_or(0, |patient| patient.guesses)));
    let guesses =
        [("Her guess at the record", insider.recent_recovery), ("Her guesses pooled", pooled)];
    for (canvas, (what, level)) in sheet.canvases.iter().skip(1).zip(guesses) {
        canvas.describe(&[what, ", with a recovery of ", &text::fixed(level, 2)].concat());
    }
}

fn tell_misses(sheet: &Sheet, pin: Option<Pin>) {
    let [miss, blind] = pin.map_or([f64::NAN; 2], |pin| [pin.recent_miss, pin.recent_blind_miss]);
    // The blind miss stands short of the end, since hers can be the larger.
    let longest = (1.2 * blind).max(miss).max(f64::MIN_POSITIVE);
    for (name, level) in [("miss", miss), ("blind-miss", blind)] {
        sheet.fact(name, &town::metres(level));
        sheet.share(name, (level / longest).max(0.0));
    }
}
