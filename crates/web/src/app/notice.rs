//! The one bar in which the page reports an error, a failed run or a piece of news.

use super::{add_panel, on_action};
use crate::browser::dom::{self, ElementExt};
use crate::explore::outcome;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    Error,
    /// The run has diverged or is getting nowhere. It lasts as long as that does.
    Failure,
    News,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Notice {
    pub tone: Tone,
    pub text: String,
    /// Buttons, each an action's name and a label.
    pub offers: Vec<(&'static str, &'static str)>,
}

impl Notice {
    pub fn new(tone: Tone, text: String) -> Self {
        Self { tone, text, offers: Vec::new() }
    }

    pub fn undoable(text: &str) -> Self {
        Self { offers: vec![("undo", "Undo")], ..Self::new(Tone::News, text.to_owned()) }
    }

    fn markup(&self) -> String {
        let dismiss = (self.tone != Tone::Failure).then_some(&("dismiss", "Dismiss"));
        let mut markup = format!("<p>{}</p>", dom::escape(&self.text));
        for (action, label) in self.offers.iter().chain(dismiss) {
            markup += &format!(r#"<button type="button" data-action="{action}">{label}</button>"#);
        }
        markup
    }
}

pub(super) fn mount() {
    on_action("dismiss", |state, _| state.notice = None);
    on_action("undo", |state, _| state.undo());
    on_action("redo", |state, _| state.redo());

    let (bar, mut shown) = (dom::find("#alert"), None);
    add_panel(move |state, frame| {
        if !frame.retell {
            return;
        }
        let error = state.notice.clone().filter(|notice| notice.tone == Tone::Error);
        let notice = error.or_else(|| outcome::failure(state)).or_else(|| state.notice.clone());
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
        bar.set_inner_html(&notice.as_ref().map(Notice::markup).unwrap_or_default());
        shown = notice;
    });
}
