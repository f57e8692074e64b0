//! The row of tabs over the detail panels.

use web_sys::Element;

use crate::app;
use crate::browser::dom::{self, ElementExt};
use crate::panels::{self, Panel};

pub(super) fn mount() {
    let (mut tabs, mut bodies) = (String::new(), String::new());
    for Panel { name, label, tab, .. } in panels::ALL {
        let Some(markup) = tab else { continue };
        tabs += &format!(
            r#"<button type="button" data-action="detail" data-detail="{name}" id="{name}-title">{label}</button>"#
        );
        bodies += &format!(
            r#"<div class="detail" data-detail-panel="{name}" id="{name}" hidden>{markup}</div>"#
        );
    }
    dom::find("#detail-tabs").set_inner_html(&tabs);
    dom::find("#details").insert_adjacent_html("beforeend", &bodies).ok();
    app::on_action("detail", |state, tab| state.layout.detail = tab.attribute("data-detail"));
}

/// Call after whatever shows and hides the tabs.
pub(super) fn follow_choice() {
    let (row, mut centred) = (dom::find("#detail-tabs"), None);
    dom::listen(&row, "scroll", |_| mark_hidden_ends(&dom::find("#detail-tabs")));
    app::add_panel(move |_, frame| {
        if !frame.changed || frame.is_film {
            return;
        }
        let chosen = dom::within(&row, "[aria-pressed=true]").next();
        let choice = chosen.map(|tab| (tab, row.client_width()));
        // In the middle, the chosen tab also brings its neighbours into view.
        if let Some((tab, _)) = choice.as_ref().filter(|_| choice != centred) {
            row.scroll_by_with_x_and_y(middle(tab) - middle(&row), 0.0);
        }
        centred = choice;
        mark_hidden_ends(&row);
    });
}

fn middle(element: &Element) -> f64 {
    let bounds = element.get_bounding_client_rect();
    bounds.left() + bounds.width() / 2.0
}

fn mark_hidden_ends(row: &Element) {
    let before = row.scroll_left();
    row.flag("data-more-before", before > 1);
    row.flag("data-more-after", row.scroll_width() - row.client_width() - before > 1);
}
