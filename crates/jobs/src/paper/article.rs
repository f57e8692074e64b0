//! The view's markup.

use twinveil_studies::model::Report;
use twinveil_studies::{Exhibit, Lab, Plan, Results, Settings, Study, words, write};

const TEXT: &str = include_str!("article.html");

/// Fills each `{{figure}}` of the text with that study, and each `{{switch name}}` with a switch.
pub fn markup(width: f64) -> String {
    let (blanks, plans): (Vec<_>, Vec<_>) = Exhibit::ALL.iter().flat_map(blanks).unzip();
    let repeats = Plan::repeats(&plans);
    let mut parts = TEXT.split("{{");
    let mut filled = parts.next().unwrap_or_default().to_owned();
    for (name, rest) in parts.filter_map(|part| part.split_once("}}")) {
        filled.extend(name.strip_prefix("switch ").map(switch));
        let named = blanks.iter().zip(&repeats).filter(|(blank, _)| blank.exhibit.id == name);
        filled.extend(named.map(|(blank, repeats)| study(blank, repeats, width)));
        filled += rest;
    }
    filled
}

/// A study before its first run.
struct Blank {
    exhibit: Exhibit,
    settings: Settings,
    report: Report,
}

/// One for each of its settings.
fn blanks(&exhibit: &Exhibit) -> impl Iterator<Item = (Blank, Plan)> {
    let offered =
        move |&settings: &Settings| exhibit.has_settings() || settings == Settings::Working;
    Settings::ALL.into_iter().filter(offered).map(move |settings| {
        let nothing = Results::default();
        let lab = Lab::new(&nothing);
        let report = exhibit.with(settings).examine(&lab);
        (Blank { exhibit, settings, report }, lab.into_plan())
    })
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

/// `data-repeats` has a word for each run: its number from [`Plan::repeats`], or a dash.
fn study(
    Blank { exhibit, settings, report }: &Blank,
    repeats: &[Option<usize>],
    width: f64,
) -> String {
    let word = |repeat: &Option<usize>| repeat.map_or("-".to_owned(), |number| number.to_string());
    let (id, runs) = (exhibit.id, repeats.len());
    let repeats = repeats.iter().map(word).collect::<Vec<_>>().join(" ");
    let (results, notes) = (write::html::results(report, width), write::html::notes(report));
    let formats = if exhibit.has_picture() { &["SVG", "PNG", "CSV"][..] } else { &["CSV"] };
    let export = |format| {
        format!(
            r#"<button type="button" class="quiet" data-action="study-export" data-format="{format}" aria-label="Export {format}" disabled>{format}</button>"#
        )
    };
    let exports: String = formats.iter().map(export).collect();
    let (name, settings) = (&report.title, settings.id());
    let file = if exhibit.has_settings() { format!("{id}-{settings}") } else { id.to_owned() };
    format!(
        r#"<div class="study" role="group" aria-label="{name}" id="study-{file}" data-figure="{id}" data-settings="{settings}" data-repeats="{repeats}" data-state="waiting">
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
            let copies = article.matches(&format!("data-figure=\"{id}\"")).count();
            assert_eq!(copies, if figure.has_settings() { 2 } else { 1 }, "{id}");
        }
    }
}
