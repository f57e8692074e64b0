//! The view's markup.

use twinveil_studies::{Exhibit, Results, Settings, Study, words, write};

use super::plans;

const TEXT: &str = include_str!("article.html");
const METHOD: &str = include_str!("../../../../www/panels/method.html");

/// Fills each `{{figure}}` of the text with that study, each `{{switch name}}` with a switch, and
/// `{{method}}` with the diagram.
pub fn markup(width: f64) -> String {
    let mut parts = TEXT.split("{{");
    let mut filled = parts.next().unwrap_or_default().to_owned();
    for (name, rest) in parts.filter_map(|part| part.split_once("}}")) {
        filled.extend(name.strip_prefix("switch ").map(switch));
        filled.extend((name == "method").then_some(METHOD));
        if let Ok(exhibit) = Exhibit::find(name) {
            filled.extend(plans::offered(exhibit).map(|settings| card(exhibit, settings, width)));
        }
        filled += rest;
    }
    filled
}

/// The stylesheet shows the studies of whichever settings are checked.
fn switch(name: &str) -> String {
    let options = Settings::ALL.map(|settings| {
        let (id, label) = (settings.id(), words::capitalised(settings.label()));
        let checked = if settings == Settings::Working { " checked" } else { "" };
        format!(r#"<label><input type="radio" name="settings of {name}" value="{id}"{checked}>{label}</label>"#)
    });
    let options = options.concat();
    format!(
        r#"<div class="segmented" role="radiogroup" aria-label="Settings of {name}">{options}</div>"#
    )
}

/// A study before its first run. A picture is one slide in Present; the text cuts a table into some.
fn card(exhibit: Exhibit, settings: Settings, width: f64) -> String {
    let (id, nothing) = (exhibit.id, Results::default());
    let full = exhibit.with(settings).full_report(&nothing);
    let runs = plans::of(exhibit, settings).tasks().count();
    let (results, notes) = (full.html(width), write::html::notes(full.report()));
    let slide = if exhibit.has_picture() { " data-slide" } else { "" };
    let formats = if exhibit.has_picture() { &["SVG", "PNG", "CSV"][..] } else { &["CSV"] };
    let export = |format| {
        format!(
            r#"<button type="button" class="quiet" data-action="study-export" data-format="{format}" aria-label="Export {format}" disabled>{format}</button>"#
        )
    };
    let exports: String = formats.iter().map(export).collect();
    let (name, settings) = (&full.report().title, settings.id());
    let file = if exhibit.has_settings() { format!("{id}-{settings}") } else { id.to_owned() };
    format!(
        r#"<div class="study" role="group" aria-label="{name}" id="study-{file}" data-figure="{id}" data-settings="{settings}" data-state="waiting"{slide}>
<div class="study-bar"><progress max="{runs}" value="0" aria-label="Runs finished"></progress><span class="study-count">0 of {runs} runs</span><button type="button" class="quiet study-control" data-action="study-control">Run</button><span class="study-exports">{exports}</span></div>
<p class="study-problem"></p><div class="study-results">{results}</div><div class="study-notes">{notes}</div></div>"#
    )
}

#[cfg(test)]
mod tests {
    use super::{Exhibit, markup};

    #[test]
    fn the_article_holds_every_study() {
        let article = markup(800.0);
        assert!(!article.contains("{{"));
        for figure @ Exhibit { id, .. } in Exhibit::ALL {
            let copies = article.matches(&format!("data-figure=\"{id}\" data-settings")).count();
            assert_eq!(copies, if figure.has_settings() { 2 } else { 1 }, "{id}");
        }
    }
}
