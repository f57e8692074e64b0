//! The menu of ready-made scenarios.

use twinveil_state::presets::{open, presets, running};
use twinveil_state::text::escape;

use crate::app;
use crate::browser::dom::{self, ElementExt};

pub(super) fn mount() {
    let (menu, known) = (dom::find("#presets"), presets());
    let mut markup = r#"<option value="own" disabled>Your own settings</option>"#.to_owned();
    let mut index = 0;
    for group in known.chunk_by(|a, b| a.question == b.question) {
        markup += &format!(r#"<optgroup label="{}">"#, escape(&group[0].question));
        for preset in group {
            markup += &format!(r#"<option value="{index}">{}</option>"#, escape(&preset.name));
            index += 1;
        }
        markup += "</optgroup>";
    }
    menu.set_inner_html(&markup);
    dom::listen(&menu, "change", |_| {
        let index = dom::find("#presets").value().parse().unwrap_or(0);
        app::update(move |state| open(state, index));
    });
    app::add_panel(move |state, frame| {
        if frame.changed {
            let index = running(state, known);
            menu.set_value(&index.map_or_else(|| "own".to_owned(), |index| index.to_string()));
        }
    });
}
