//! The menu of ready-made scenarios.

use twinveil_state::presets::{Preset, open, presets, running};
use twinveil_state::text::escape;

use crate::app;
use crate::browser::dom::{self, ElementExt};

pub(super) fn mount() {
    let (menu, known) = (dom::find("#presets"), presets());
    let option = |(index, preset): (usize, &Preset)| {
        format!(r#"<option value="{index}">{}</option>"#, escape(&preset.name))
    };
    let options: String = known.iter().enumerate().map(option).collect();
    menu.set_inner_html(&format!(
        r#"<option value="own" disabled>Your own settings</option>{options}"#
    ));
    dom::listen(&menu, "change", |_| {
        let index = dom::find("#presets").value().parse().unwrap_or(0);
        app::update(move |state| open(state, index));
    });
    app::add_panel(move |state, frame| {
        if frame.changed {
            let index = running(state, &known);
            menu.set_value(&index.map_or_else(|| "own".to_owned(), |index| index.to_string()));
        }
    });
}
