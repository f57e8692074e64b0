//! The one bar in which the page reports an error, a failed run or a piece of news.

use twinveil_state::text::escape;
use twinveil_state::{Notice, Tone, secret, verdict};

use crate::app::{add_panel, on_action};
use crate::browser::dom::{self, ElementExt};

fn markup(notice: &Notice) -> String {
    let dismiss = (notice.tone != Tone::Failure).then_some(&("dismiss", "Dismiss"));
    let mut markup = format!("<p>{}</p>", escape(&notice.text));
    for (action, label) in notice.offers.iter().chain(dismiss) {
        markup += &format!(r#"<button type="button" data-action="{action}">{label}</button>"#);
    }
    markup
}

pub(super) fn mount() {
    on_action("dismiss", |state, _| state.notice = None);
    on_action("undo", |state, _| state.undo());
    on_action("redo", |state, _| state.redo());
    on_action("way-out", |state, _| secret::take_way_out(state));
    on_action("take-back", |state, _| verdict::take_back(state));
    on_action("one-bit", |state, _| verdict::use_one_bit_hint(state));
    on_action("working-settings", |state, _| verdict::use_working_settings(state));

    let (bar, mut shown) = (dom::find("#alert"), None);
    add_panel(move |state, frame| {
        if !frame.retell {
            return;
        }
        let notice = verdict::most_urgent(state);
        if notice == shown {
            return;
        }
        let tone = notice.as_ref().map(|notice| notice.tone);
        bar.flag("hidden", tone.is_none());
        bar.flag("data-replaces-sentence", tone == Some(Tone::Failure));
        bar.set(
            "role",
            if tone.is_none_or(|tone| tone == Tone::News) { "status" } else { "alert" },
        );
        bar.set_inner_html(&notice.as_ref().map(markup).unwrap_or_default());
        shown = notice;
    });
}
