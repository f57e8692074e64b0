//! The target's record beside the insider's guess at it.

use twinveil_engine::Choice;
use twinveil_engine::insider::{Access, InsiderView, blind_recovery};
use twinveil_engine::math::vector;
use twinveil_state::text::{self, short_name};
use twinveil_state::{State, coalition};

use super::Panel;
use crate::app::Frame;
use crate::widgets::sheet::{self, Sheet};
use crate::widgets::vectors::Figure;

pub const PANEL: Panel = Panel {
    applies: coalition::exists,
    ..Panel::tab("insider", "Neighbour", "", || sheet::mount("insider", render))
};

fn render(sheet: &mut Sheet, state: &State, frame: &Frame) {
    let (simulation, palette) = (state.run.timeline.main().simulation(), &frame.palette);
    let insider = simulation.insider().filter(|_| coalition::exists(state));
    sheet.value("#insider-recovery", insider.map(|insider| insider.recent_recovery));
    if frame.retell {
        tell(sheet, state, insider.as_ref());
    }
    let Some(InsiderView { record, guess, cosine, .. }) = insider else { return };
    let stretch = vector::rms(record) / vector::rms(guess);
    let stretch = if stretch.is_finite() { stretch.copysign(cosine) } else { 0.0 };
    let guess: Vec<f64> = guess.iter().map(|entry| stretch * entry).collect();
    let contents = [
        (Some(record), palette.ink),
        (Some(&guess[..]), palette.insider),
        (simulation.intercepted(), palette.eve),
    ];
    for (canvas, (values, color)) in sheet.canvases.iter_mut().zip(contents) {
        let (true, Some(values)) = (frame.begin(canvas), values) else { continue };
        let figure = Figure { values, truth: Some(record), color };
        if state.settings().insider.picture.is_some() {
            figure.draw_picture(canvas, &mut sheet.bitmap);
        } else {
            figure.draw_bars(canvas, palette);
        }
    }
}

fn tell(sheet: &Sheet, state: &State, insider: Option<&InsiderView<'_>>) {
    let (settings, simulation) = (state.settings(), state.run.timeline.main().simulation());
    let Some(insider) = insider else { return sheet.show(&[]) };
    let route = insider.route.filter(|_| insider.hears_target).map_or("silence", Choice::id);
    let unheard = insider.neighbours.iter().filter(|it| it.access == Access::Unheard).count();
    sheet.show(&[
        ("insider", true),
        (route, true),
        ("partial", unheard > 0),
        ("noisy", settings.records.clip.is_some() && settings.records.noise > 0.0),
        ("eve", simulation.intercepted().is_some()),
        ("picture", settings.insider.picture.is_some()),
    ]);
    let blind = blind_recovery(settings.signal.length);
    for (name, level) in [("recovery", insider.recent_recovery), ("blind", blind)] {
        sheet.fact(name, &text::fixed(level, 2));
        sheet.share(name, level);
    }
    sheet.fact("target", &short_name(&settings.network, insider.target));
    sheet.fact("unheard", &text::count(unheard as u64));
    if let Some(guess) = sheet.canvases.get(1) {
        let recovery = text::fixed(insider.recent_recovery, 2);
        guess.describe(&["Her guess at the record, with a recovery of ", &recovery].concat());
    }
}
