//! A report for a projector: one picture or one short table. `www/styles/paper.css` styles it.

use super::cut::{self, Cut, Emphasis};
use super::{escape, html, svg};
use crate::StudyError;
use crate::model::{Annex, Body, Cell, Report, Table, Tone};

/// A picture is laid out for `size`, in units of which its type takes 13.
pub(crate) fn markup(
    report: &Report,
    annex: &Annex,
    cut: &Cut,
    size: [f64; 2],
) -> Result<String, StudyError> {
    let emphases = match (&report.body, &report.table) {
        (Body::Records(_), Some(whole)) => return table(whole, cut),
        (_, Some(whole)) if !cut.columns.is_empty() => return table(whole, cut),
        _ if !cut.columns.is_empty() => {
            let (name, known) = (cut.columns.clone(), "the figures that have a table".to_owned());
            return Err(StudyError::Unknown { kind: "column", name, known });
        }
        (Body::Chart(chart), _) => {
            let names = chart.series.iter().map(|series| annex.label(series).to_owned());
            cut.emphases("curve", &names.collect::<Vec<_>>())?
        }
        (Body::HeatMap(map), _) => {
            cut.emphases("row", &map.rows.iter().map(|row| row.0.clone()).collect::<Vec<_>>())?
        }
        (Body::Records(_), None) => Vec::new(),
    };
    svg::slide(report, annex, &emphases, size).ok_or(StudyError::NoPicture)
}

fn table(table: &Table, cut: &Cut) -> Result<String, StudyError> {
    let in_full = |cell: &Cell| match &cell.detail {
        Some(detail) => format!("{} {detail}", cell.text),
        None => cell.text.clone(),
    };
    let names: Vec<_> = table.columns.iter().skip(1).map(in_full).collect();
    let mut columns = cut::pick("column", &cut.columns, &names)?;
    if columns.is_empty() {
        columns.extend(0..names.len());
    }
    let names: Vec<_> = table.rows.iter().map(|row| row[0].text.clone()).collect();
    let emphases = cut.emphases("row", &names)?;

    let heading = |cell| format!(r#"<th scope="col">{}</th>"#, words(cell, true));
    let head: String = columns.iter().map(|column| heading(&table.columns[column + 1])).collect();
    let row = |(cells, emphasis): (&Vec<Cell>, Emphasis)| {
        let entry = |column: &usize| {
            // Small print is left out, except where it says why there is nothing else.
            let cell = &cells[column + 1];
            let words = words(cell, cell.tone == Some(Tone::Muted));
            format!(r#"<td data-tone="{}">{words}</td>"#, html::tone(cell))
        };
        let (name, entries) = (words(&cells[0], false), columns.iter().map(entry));
        let (emphasis, entries) = (emphasis.id(), entries.collect::<String>());
        format!(r#"<tr data-emphasis="{emphasis}"><th scope="row">{name}</th>{entries}</tr>"#)
    };
    let rows = table.rows.iter().zip(emphases).filter(|(_, each)| *each != Emphasis::Hidden);
    let (name, corner) = (escape(&table.name), heading(&table.columns[0]));
    let rows: Vec<String> = rows.map(row).collect();
    let (count, body) = (rows.len(), rows.concat());
    Ok(format!(
        r#"<div class="slide-table" role="group" aria-label="{name}" tabindex="0"><table style="--rows:{count}"><thead><tr>{corner}{head}</tr></thead><tbody>{body}</tbody></table></div>"#
    ))
}

fn words(cell: &Cell, with_detail: bool) -> String {
    let detail = cell.detail.as_ref().filter(|_| with_detail);
    let detail = detail.map(|detail| format!(" <small>{}</small>", escape(detail)));
    format!("<span>{}</span>{}", escape(&cell.text), detail.unwrap_or_default())
}
