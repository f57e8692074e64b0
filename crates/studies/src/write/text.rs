//! Reports for a terminal. The tables are Markdown.

use crate::model::{Cell, Report, Table};

/// Everything but the picture.
pub fn report(report: &Report) -> String {
    let mut parts = vec![report.title.clone(), report.finding.clone()];
    parts.extend(report.table.iter().map(|results| table(results, 0)));
    // Each setting's line of help would make its table wider than a terminal.
    parts.extend(report.differences.iter().map(|settings| table(settings, 1)));
    parts.extend(report.notes.iter().cloned());
    parts.retain(|part| !part.is_empty());
    parts.join("\n\n") + "\n"
}

fn table(table: &Table, details_from_column: usize) -> String {
    let words = |(column, cell): (usize, &Cell)| match &cell.detail {
        Some(detail) if column >= details_from_column => {
            format!("{} ({})", cell.text, detail.replace('\n', " "))
        }
        _ => cell.text.clone(),
    };
    let rows = [&table.columns].into_iter().chain(&table.rows);
    let mut rows: Vec<Vec<String>> =
        rows.map(|row| row.iter().enumerate().map(words).collect()).collect();
    let widest = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
    let widths: Vec<usize> = (0..table.columns.len()).filter_map(widest).collect();
    rows.insert(1, widths.iter().map(|&width| "-".repeat(width)).collect());
    let line = |row: &Vec<String>| {
        let cells = row.iter().zip(&widths).map(|(text, &width)| format!("| {text:width$} "));
        cells.collect::<String>() + "|"
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}
