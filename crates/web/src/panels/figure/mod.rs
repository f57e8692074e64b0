//! The Paper view's figures and tables, and its diagram of the method, as panels for any step.

mod method;

pub use method::METHOD;
use twinveil_state::Layout;

use super::Panel;
use crate::app;
use crate::browser::dom;
use crate::widgets::study::slide::{self, Slide, Subject};

const MARKUP: &str = r#"<div class="slide"></div>"#;

pub const FIGURE: Panel =
    Panel { applies: |_| false, ..Panel::tab("figure", "Figure", MARKUP, mount) };

fn subject(layout: &Layout) -> Subject {
    let option = |name: &str| layout.option("figure", name).map(str::to_owned);
    Subject::new(layout.option("figure", "name").unwrap_or("figure1"), &option)
}

/// Starts computing the figure that a later screen will show, if it names one.
pub fn prepare(layout: &Layout) {
    if layout.option("figure", "name").is_some() {
        subject(layout).study().prepare();
    }
}

fn mount() {
    slide::mount();
    let (panel, root) = (dom::find("#figure"), dom::find("#figure .slide"));
    let mut slide = Slide::default();
    app::add_panel(move |state, frame| {
        if !frame.changed {
            return;
        }
        if panel.has_attribute("hidden") || root.client_width() == 0 {
            slide.clear();
        } else {
            slide.show(&root, subject(&state.layout));
        }
    });
}
