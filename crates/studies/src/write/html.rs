//! Reports as fragments of the Paper view. `www/styles/paper.css` styles them.

use super::{escape, href, svg};
use crate::model::{Annex, Cell, Report, Table, Tone};

/// The part that changes as runs finish, for a column `width` pixels wide.
pub fn results(report: &Report, width: f64) -> String {
    results_with(report, &Annex::default(), width)
}

pub(crate) fn results_with(report: &Report, annex: &Annex, width: f64) -> String {
    let picture = svg::inline_with(report, annex, width).unwrap_or_default();
    let table = report.table.as_ref().map(table).unwrap_or_default();
    let (title, finding) = (escape(&report.title), escape(&report.finding));
    format!(r#"<h3>{title}</h3>{picture}<p class="study-finding">{finding}</p>{table}"#)
}

/// The part that no result changes.
pub fn notes(report: &Report) -> String {
    let notes: String =
        report.notes.iter().map(|note| format!("<p>{}</p>", escape(note))).collect();
    let differences = report.differences.as_ref().map(|differences| {
        let summary = "What differs between the two settings";
        format!("<details><summary>{summary}</summary>{}</details>", table(differences))
    });
    notes + &differences.unwrap_or_default()
}

/// On a phone the table scrolls sideways, so its frame takes the keyboard's focus.
fn table(table: &Table) -> String {
    let heading = |cell| format!(r#"<th scope="col">{}</th>"#, contents(cell, &[]));
    let head: String = table.columns.iter().map(heading).collect();
    let row = |(number, cells): (usize, &Vec<Cell>)| {
        let above = &table.rows[..number];
        let cells = cells.iter().zip(&table.columns).enumerate();
        let cells = cells.map(|(index, (cell, column))| {
            body_cell(&contents(cell, above), cell, column, index == 0)
        });
        format!("<tr>{}</tr>", cells.collect::<String>())
    };
    let (name, body) =
        (escape(&table.name), table.rows.iter().enumerate().map(row).collect::<String>());
    format!(
        r#"<div class="study-table" role="group" aria-label="{name}" tabindex="0"><table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>"#
    )
}

fn body_cell(contents: &str, cell: &Cell, column: &Cell, is_heading: bool) -> String {
    if is_heading {
        return format!(r#"<th scope="row">{contents}</th>"#);
    }
    let (tone, column) = (tone(cell), escape(&column.text));
    format!(r#"<td data-tone="{tone}" data-column="{column}">{contents}</td>"#)
}

pub(super) fn tone(cell: &Cell) -> &'static str {
    match cell.tone {
        Some(Tone::Good) => "good",
        Some(Tone::Mixed) => "mixed",
        Some(Tone::Bad) => "bad",
        Some(Tone::Muted) => "muted",
        None => "plain",
    }
}

fn contents(cell: &Cell, rows_above: &[Vec<Cell>]) -> String {
    let earlier = rows_above.iter().flatten().filter_map(|cell| cell.pen);
    let swatch = cell.pen.map(|pen| svg::swatch(pen, earlier)).unwrap_or_default();
    let detail = cell.detail.as_ref().map(|detail| format!(" <small>{}</small>", escape(detail)));
    let words =
        format!("{swatch}<span>{}</span>{}", escape(&cell.text), detail.unwrap_or_default());
    match cell.scenario.clone().and_then(|scenario| href(&scenario.into())) {
        Some(href) => format!(r#"<a href="{href}" title="Open in Explore">{words}</a>"#),
        None => words,
    }
}
