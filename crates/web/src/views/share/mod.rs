//! The Share dialog: a link, the code to embed it, and a QR code.

mod export;

use twinveil_jobs::qr;
use twinveil_state::text::escape;
use twinveil_state::{Fit, State, View};
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{Element, HtmlInputElement};

use crate::app;
use crate::browser::dom::{self, ElementExt};
use crate::browser::workers::{self, CancelToken, Priority};
use crate::panels::{self, Panel};

/// What an embedded page starts with, of what there is to show.
const USUAL: [&str; 14] = [
    "insider",
    "epsilon",
    "pairs",
    "audit",
    "insiders",
    "records",
    "network",
    "plot",
    "tap",
    "sentence",
    "transport",
    "mask.enabled",
    "algorithm.key",
    "algorithm.step_size",
];
const CONTROLS: [(&str, &str); 11] = [
    ("transport", "Play and reset"),
    ("speed", "Speed"),
    ("mask.enabled", "Noise"),
    ("algorithm.key", "Key rule"),
    ("algorithm.step_size", "Step"),
    ("eavesdropper", "Eve"),
    ("secret", "New secret"),
    ("timeline", "Timeline"),
    ("more", "All settings"),
    ("insiders", "Who listens"),
    ("records", "Record noise"),
];
/// So many of the last controls are offered only together with the panel on record noise.
const RECORD_CONTROLS: usize = 2;

pub fn mount() {
    export::mount();
    app::on_action("share", |state, _| open(state));
    app::on_action("embed-part", |state, _| show_embed_code(state));
    app::on_action("copy", |_, button| {
        spawn_local(copy(dom::find(&format!("#{}", button.attribute("data-source")))));
    });
}

fn address(fragment: &str) -> String {
    let page = dom::window().location().href().unwrap_or_default();
    format!("{}#{fragment}", page.split('#').next().unwrap_or_default())
}

fn open(state: &State) {
    let (fragment, fit) = state.fragment(&state.options);
    let link = address(&fragment);
    let note = match fit {
        Fit::Nothing => "This scenario is too large for a link. Save it as a file, and send that.",
        Fit::SettingsOnly => {
            "This run has too many changes for a link, so the link holds the present settings. The \
             file holds everything."
        }
        Fit::Whole if link.starts_with("file:") => {
            "This copy runs from your disk, so the link works only on this computer."
        }
        Fit::Whole if state.view == View::Explore => {
            "The link holds the whole scenario, with its seed and every change that you made."
        }
        Fit::Whole => "The link opens this page where you are.",
    };
    dom::find("#share-note").set_text(note);
    dom::find("#share-status").set_text("");
    dom::find("#share-ways").flag("hidden", fit == Fit::Nothing);
    dom::find("#share-link").set_value(&link);
    let parts = dom::find("#share-parts");
    let applies = |panel: &&Panel| (panel.applies)(state);
    let listed = panels::ALL.iter().filter(applies).map(|panel| (panel.name, panel.label));
    let listed: Vec<_> = listed.collect();
    let has_records = listed.iter().any(|(name, _)| *name == "epsilon");
    let controls = &CONTROLS[..CONTROLS.len() - if has_records { 0 } else { RECORD_CONTROLS }];
    let panels = parts_markup("panels", "Panels in the embedded page", &listed);
    parts.set_inner_html(&(panels + &parts_markup("controls", "Controls", controls)));
    parts.flag("hidden", state.view != View::Explore);
    show_embed_code(state);
    dom::find("#share").open_dialog();
    if fit != Fit::Nothing {
        spawn_local(show_qr(link));
    }
}

/// A checkbox for each name that a link option may list.
fn parts_markup(option: &str, heading: &str, parts: &[(&str, &str)]) -> String {
    let checkbox = |(name, label): &(&str, &str)| {
        let checked = if USUAL.contains(name) { " checked" } else { "" };
        format!(
            r#"<label><input type="checkbox" data-action="embed-part" name="{option}" value="{name}"{checked}>{label}</label>"#
        )
    };
    let checkboxes: String = parts.iter().map(checkbox).collect();
    format!("<fieldset><legend>{heading}</legend>{checkboxes}</fieldset>")
}

fn show_embed_code(state: &State) {
    let mut options = state.options.clone();
    let host = dom::find("#share-host :checked").value();
    options.set("embed", Some("1"));
    if host != "page" && state.view == View::Lesson {
        options.set("present", Some("1"));
    }
    for option in ["panels", "controls"].into_iter().filter(|_| state.view == View::Explore) {
        let ticked = dom::all(&format!("#share-parts [name={option}]:checked"));
        options.set(option, Some(&ticked.map(|part| part.value()).collect::<Vec<_>>().join(",")));
    }
    let source = escape(&address(&state.fragment(&options).0)).into_owned();
    dom::find("#share-embed").set_value(&embed_code(&host, &source));
}

/// With `data-src`, a deck loads the page only when its slide comes. Quarto would copy the page into
/// a self-contained deck, and break it, without `data-external`.
fn embed_code(host: &str, source: &str) -> String {
    let (before, size, after) = match host {
        "reveal" => ("<section><iframe data-", r#"width="960" height="540""#, "</section>"),
        "quarto" => (r#"<iframe data-external="1" data-"#, r#"width="1050" height="590""#, ""),
        _ => ("<iframe ", r#"width="1100" height="620""#, ""),
    };
    format!(
        r#"{before}src="{source}" title="Twinveil" {size} style="border:0;max-width:100%"></iframe>{after}"#
    )
}

async fn show_qr(link: String) {
    let place = dom::find("#share-qr");
    place.set_text("Drawing the QR code…");
    let cancel = CancelToken::default();
    match workers::call_with::<_, String>(qr::NAME, &link, Priority::Interactive, &cancel).await {
        _ if dom::find("#share-link").value() != link => {}
        Ok(svg) => place.set_inner_html(&svg),
        Err(error) => place.set_text(&error.to_string()),
    }
}

/// Pages on plain HTTP have no clipboard, so the text is selected for copying by hand.
async fn copy(field: Element) {
    field.unchecked_ref::<HtmlInputElement>().select();
    let clipboard = dom::window().navigator().clipboard();
    let copied = !clipboard.is_undefined()
        && JsFuture::from(clipboard.write_text(&field.value())).await.is_ok();
    dom::find("#share-status").set_text(if copied {
        "Copied."
    } else {
        "Selected. Press Ctrl+C to copy."
    });
}
