//! The view's markup.

use twinveil_studies::{Figure, Results, Settings, Study, words, write};

const TEXT: &str = include_str!("article.html");

/// Fills each `{{figure}}` of the text with that study, and each `{{switch name}}` with a switch.
pub fn markup(width: f64) -> String {
    let mut parts = TEXT.split("{{");
    let mut filled = parts.next().unwrap_or_default().to_owned();
    for (name, rest) in parts.filter_map(|part| part.split_once("}}")) {
        match Figure::ALL.into_iter().find(|(_, id)| *id == name) {
            Some((figure, id)) if figure.has_settings() => {
                filled.extend(Settings::ALL.map(|settings| study(figure, id, settings, width)));
            }
            Some((figure, id)) => filled += &study(figure, id, Settings::Working, width),
            None => filled += &switch(name.trim_start_matches("switch ")),
        }
        filled += rest;
    }
    filled
}

/// The stylesheet shows the studies of whichever settings are checked.
fn switch(name: &str) -> String {
    let options = Settings::ALL.map(|settings| {
        let (id, label) = (settings.id(), words::capitalised(settings.name()));
        let checked = if settings == Settings::Working { " checked" } else { "" };
        format!(r#"<label><input type="radio" name="settings of {name}" value="{id}"{checked}>{label}</label>"#)
    });
    let options = options.concat();
    format!(
        r#"<div class="segmented" role="radiogroup" aria-label="Settings of {name}">{options}</div>"#
    )
}

fn study(figure: Figure, id: &str, settings: Settings, width: f64) -> String {
    let study = figure.with(settings);
    let (report, runs) = (study.report(&Results::default()), study.plan().tasks().count());
    let (results, notes) = (write::html::results(&report, width), write::html::notes(&report));
    let formats = if figure.has_picture() { &["SVG", "PNG", "CSV"][..] } else { &["CSV"] };
    let export = |format| {
        format!(
            r#"<button type="button" class="quiet" data-action="study-export" data-format="{format}" aria-label="Export {format}" disabled>{format}</button>"#
        )
    };
    let exports: String = formats.iter().map(export).collect();
    let (name, settings) = (&report.title, settings.id());
    let file = if figure.has_settings() { format!("{id}-{settings}") } else { id.to_owned() };
    format!(
        r#"<div class="study" role="group" aria-label="{name}" id="study-{file}" data-figure="{id}" data-settings="{settings}" data-runs="{runs}" data-state="waiting">
<div class="study-bar"><progress max="{runs}" value="0" aria-label="Runs finished"></progress><span class="study-count">0 of {runs} runs</span><button type="button" class="quiet study-control" data-action="study-control">Run</button><span class="study-exports">{exports}</span></div>
<p class="study-problem"></p><div class="study-results">{results}</div><div class="study-notes">{notes}</div></div>"#
    )
}

#[cfg(test)]
mod tests {
    use super::{Figure, markup};

    #[test]
    fn the_article_holds_every_study() {
        let article = markup(800.0);
        assert!(!article.contains("{{"));
        for (figure, id) in Figure::ALL {
            let copies = article.matches(&format!("data-figure=\"{id}\"")).count();
            assert_eq!(copies, if figure.has_settings() { 2 } else { 1 }, "{id}");
        }
    }
}
