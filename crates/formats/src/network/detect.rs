//! Tells the kinds of network file apart.

use super::{Format, adjacency, edge_list, positions};
use crate::cell;
use crate::error::{Error, Result};
use crate::rows::{self, Row};
use crate::table::Table;

fn first_line(text: &str) -> &str {
    text.lines().find(|line| rows::has_cells(line)).unwrap_or("").trim()
}

pub fn is_xml(text: &str) -> bool {
    first_line(text).starts_with('<')
}

/// Refuses files that could otherwise pass for an edge list with odd names.
pub fn refuse_other_formats(text: &str) -> Result<()> {
    let line = first_line(text);
    let word = line.split([' ', '\t', '[', '{']).next().unwrap_or("");
    let opens_graph = cell::is_one_of(word, &["graph", "digraph", "strict", "creator"]);
    let kind = if line.starts_with('{') || line.starts_with("[{") || line == "[" {
        "JSON"
    } else if opens_graph && text.trim_end().ends_with([']', '}']) && !text.contains("{'") {
        "GML or DOT"
    } else if cell::is_one_of(word, &["*vertices", "*network"]) {
        "a Pajek file"
    } else {
        return Ok(());
    };
    Err(Error::new(format!("This looks like {kind}. Save the network as GraphML or an edge list.")))
}

/// Whether markup, labels or a header show the file to be a network.
pub fn names_its_format(text: &str, table: &Table) -> bool {
    // Numbered times beside numbered columns match too, but go on for longer.
    let is_square = || table.rows(table.top()).count_lines() <= table.width + 1;
    is_xml(text)
        || (adjacency::has_matching_labels(table) && is_square())
        || edge_list::header(table).is_some()
        || positions::header(table).is_some()
}

pub fn format(table: &Table) -> Result<Format> {
    if adjacency::has_matching_labels(table) {
        return Ok(Format::Adjacency);
    }
    if edge_list::header(table).is_some() {
        return Ok(Format::EdgeList);
    }
    if positions::header(table).is_some() {
        return Ok(Format::Positions);
    }
    let start = numbers_start(table);
    let body = &table.head[start..];
    let is_number = |text: &str| adjacency::entry(text).is_some();
    let all = |column, test: &dyn Fn(&str) -> bool| body.iter().all(|row| test(row.get(column)));
    let has_fraction = |column| {
        all(column, &is_number) && !all(column, &|text| cell::number(text).is_none_or(is_whole))
    };
    let is_even = body.iter().filter(|row| row.width() == table.width).count() * 2 > body.len();
    let last = &body[body.len() - 1];
    if (table.width > 4 && is_even && last.iter().skip(1).all(is_number))
        || is_small_matrix(body, table.width)
    {
        return Ok(Format::Adjacency);
    }
    let labels_numbers = all(0, &cell::is_word) && all(1, &is_number) && all(2, &is_number);
    if has_fraction(0) || has_fraction(1) || (labels_numbers && are_distinct(body)) {
        return Ok(Format::Positions);
    }
    if table.width == 3 && may_be_whole_positions(body) {
        return Err(body[0].error(
            "These rows could be links with weights, or ids with x and y. \
             Add the header “source,target,weight” or “id,x,y”, or choose the format.",
        ));
    }
    Ok(Format::EdgeList)
}

fn is_whole(value: f64) -> bool {
    value.fract() == 0.0
}

/// The first row below any title and any header of words.
pub fn numbers_start(table: &Table) -> usize {
    let top = table.top();
    let has_number = |row: &Row| row.iter().any(|text| adjacency::entry(text).is_some());
    top + table.head[top..].iter().position(has_number).unwrap_or(0)
}

pub fn are_distinct(body: &[Row]) -> bool {
    body.iter().enumerate().all(|(n, row)| body[..n].iter().all(|other| other.get(0) != row.get(0)))
}

/// Tables of up to four columns are matrices only if their entries say so.
fn is_small_matrix(body: &[Row], width: usize) -> bool {
    let labels = usize::from(body.iter().all(|row| adjacency::entry(row.get(0)).is_none()));
    let entries = |row: &Row| {
        let values = row.iter().skip(labels).map(adjacency::entry).collect::<Option<Vec<_>>>();
        values.filter(|_| row.width() == width)
    };
    let Some(mut matrix) = body.iter().map(entries).collect::<Option<Vec<_>>>() else {
        return false;
    };
    let side = width - labels;
    if side > 2 && matrix.len() == side + 1 && body[0].counts_up() {
        matrix.remove(0);
    }
    let is_binary = matrix.iter().flatten().all(|&value| value == 0.0 || value == 1.0);
    if matrix.len() != side {
        return is_binary && side > 2 && matrix.len() > 1;
    }
    let is_hollow = (0..side).all(|n| matrix[n][n] == 0.0);
    let is_symmetric = (0..side).all(|a| (0..a).all(|b| matrix[a][b] == matrix[b][a]));
    let has_fractional_ids = matrix.iter().any(|row| !is_whole(row[0]));
    is_binary || is_hollow || side == 4 || (has_fractional_ids && (side == 3 || is_symmetric))
}

/// Whether the first column counts the rows while the second mostly names no row.
fn may_be_whole_positions(body: &[Row]) -> bool {
    let counts =
        |first| body.iter().zip(first..).all(|(row, n)| cell::whole(row.get(0)) == Some(n));
    let ids = 0..=body.len() as i64 + 1;
    let strays = body.iter().filter_map(|row| cell::whole(row.get(1))).filter(|x| !ids.contains(x));
    (3..100).contains(&body.len()) && (counts(0) || counts(1)) && strays.count() * 2 > body.len()
}

/// A header, and the columns that it was recognised by.
pub struct Header<'t, 'a> {
    pub row: &'t Row<'a>,
    /// Where the rows below it start in the table's head.
    pub start: usize,
    pub columns: [usize; 2],
}

pub fn column(row: &Row, titles: &[&str]) -> Option<usize> {
    let keywords: Vec<_> = row.iter().map(cell::keyword).collect();
    titles.iter().find_map(|title| keywords.iter().position(|keyword| keyword == title))
}

/// The rows near the top that have a title from each list.
pub fn headers<'t, 'a>(
    table: &'t Table<'a>,
    [first, second]: [&'static [&'static str]; 2],
) -> impl Iterator<Item = Header<'t, 'a>> {
    let rows = table.head.iter().zip(1..).take(20).chain(table.commented.iter().zip(0..));
    rows.filter_map(move |(row, start)| {
        Some(Header { row, start, columns: [column(row, first)?, column(row, second)?] })
    })
}
