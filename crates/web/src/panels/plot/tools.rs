//! The controls around the plot: overlays, the pin, the axis and the timeline.

use twinveil_engine::{Overlay, Variant};
use twinveil_state::State;
use twinveil_state::text::escape;

use super::curves::overlay_style;
use crate::app;
use crate::browser::dom::{self, ElementExt};
use crate::widgets::help;

pub(super) fn mount() {
    app::on_action("compare", |state, _| state.interaction.comparing ^= true);
    app::on_action("whole-run", |state, _| state.interaction.whole_run ^= true);
    app::on_action("pin", |state, _| {
        let run = &mut state.run;
        run.pinned = run.pinned.is_none().then(|| run.timeline.main().history().clone());
    });
    app::on_action("overlay", |state, checkbox| {
        let id = checkbox.value();
        let shown = |known: &Overlay| state.run.overlays().contains(known) != (known.id() == id);
        let result = state.run.set_overlays(Overlay::all().filter(shown).collect());
        state.report(result);
    });
    dom::listen(&dom::document(), "pointerdown", |event| {
        let open = !dom::find("#compare").has_attribute("hidden");
        if open && dom::closest(&event, "#compare, #compare-button").is_none() {
            app::update(|state| state.interaction.comparing = false);
        }
    });

    let timeline = dom::find("#timeline");
    dom::listen(&timeline, "input", |_| {
        let iteration = js_sys::parse_float(&dom::find("#timeline").value()) as u64;
        app::update(move |state| {
            state.run.playing = false;
            state.run.timeline.seek(iteration);
        });
    });
    app::add_panel(move |state, frame| {
        if frame.changed {
            show_buttons(state);
        }
        if frame.retell {
            timeline.set("max", &state.run.timeline.end().to_string());
            timeline.set_value(&state.run.timeline.cursor().to_string());
        }
    });
}

fn show_buttons(state: &State) {
    let (menu, open) = (dom::find("#compare"), state.interaction.comparing);
    if open && menu.first_element_child().is_none() {
        menu.set_inner_html(&menu_markup());
    }
    menu.flag("hidden", !open);
    dom::find("#compare-button").set_state("aria-expanded", open);
    dom::find("#pin").set_state("aria-pressed", state.run.pinned.is_some());
    dom::find("#whole-run").set_state("aria-pressed", state.interaction.whole_run);
    for (checkbox, overlay) in dom::all("#compare input").zip(Overlay::all()) {
        checkbox.set_checked(state.run.timeline.track(overlay).is_some());
        let is_fixed = overlay == Overlay::ALONE && state.run.has_price();
        help::disable(&checkbox, is_fixed.then_some("A price is always shown beside going alone."));
    }
}

fn menu_markup() -> String {
    let choice = |overlay: Overlay| {
        let (id, label, color) = (overlay.id(), overlay.label(), overlay_style(overlay).0 + 1);
        let profile = match Variant::overlays().find(|&variant| overlay == variant) {
            Some(Variant::Algorithm(kind)) => Some(kind.profile()),
            _ => None,
        };
        let caveat = profile.and_then(|profile| profile.caveat);
        let star = caveat.map_or("", |_| " *");
        let hint = caveat.map(|caveat| format!(r#" data-help="{}""#, escape(caveat)));
        let hint = hint.unwrap_or_default();
        format!(
            r#"<label{hint}><input type="checkbox" data-action="overlay" value="{id}" style="accent-color:var(--overlay-{color})">{label}{star}</label>"#
        )
    };
    format!(
        "<p class=help>Each runs on the same data at the same effective step, except that going alone takes the step that suits it.</p><div>{}</div>\
         <p class=help>* Ours, or our reading of a paper whose full text we lacked. Choose it under \
         More… to see which parameters are ours.</p>",
        Overlay::all().map(choice).collect::<String>()
    )
}
