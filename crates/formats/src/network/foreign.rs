//! Names the files that are not read, and that could otherwise pass for an edge list.

use super::claim::{Claim, Evidence};
use super::opening;
use crate::cell;
use crate::columns::{Chosen, TableLayout};
use crate::error::{Error, Result};
use crate::rows::{self, Row};
use crate::table::Table;
use crate::titles::{self, LABELS, NODES, TRAITS};
use std::collections::HashSet;

const SAVE: &str = "Save the network as GraphML or an edge list";

pub fn refuse(text: &str) -> Result<()> {
    let mut code = text.trim_start();
    while let Some((_, rest)) = code.strip_prefix("/*").and_then(|rest| rest.split_once("*/")) {
        code = rest.trim_start();
    }
    let lines = || code.lines().filter(|line| rows::has_cells(line)).map(str::trim).take(200);
    let first = lines().next().unwrap_or("").to_ascii_lowercase();
    let starts = |line: &str, words: &[&str]| {
        cell::is_one_of(line.split([' ', '\t', '{']).next().unwrap_or(""), words)
    };
    let has =
        |starts: &[&str]| lines().any(|line| starts.iter().any(|start| line.starts_with(start)));
    let opens_dot = |line: &str| starts(line, &["graph", "digraph", "strict"]);
    let (kind, remedy) = if lines().take(20).any(opens_dot)
        && lines().any(|line| {
            line.ends_with('{') || line.contains("{ ") || (opens_dot(line) && line.contains('{'))
        })
        && code.contains('}')
        && !code.contains("{'")
    {
        ("a DOT file", "Convert it with Graphviz: gv2gml graph.dot -o graph.gml")
    } else if has(&["mpc.", "function mpc", "function [baseMVA"]) {
        (
            "a MATPOWER case",
            "Save its lines in MATLAB: writematrix(mpc.branch(:, 1:2), 'lines.csv')",
        )
    } else if has(&["p edge ", "p sp ", "p col ", "p max ", "p min ", "p tw "]) {
        ("a DIMACS file", "Keep only the two node numbers of each link's line")
    } else if first.starts_with("nodedef>") {
        ("a GDF file", "Export it from Gephi as GEXF")
    } else if starts(&first, &["dl"])
        && lines().take(8).any(|line| line.to_ascii_lowercase().contains("data:"))
    {
        ("a UCINET DL file", "Export it as a Pajek file")
    } else if starts(&first, &["graph", "flowchart"])
        && (code.contains("-->") || code.contains("---"))
    {
        ("a Mermaid chart", "Keep only the lines with arrows, without their labels")
    } else if first.starts_with(">>graph6") || first.starts_with(">>sparse6") {
        ("a graph6 file", "Convert it with networkx: write_graphml(read_graph6(...), ...)")
    } else if first == "leda.graph" {
        ("a LEDA file", SAVE)
    } else if first.starts_with("(tlp ") {
        ("a Tulip file", SAVE)
    } else if is_trivial_graph(code) {
        ("a TGF file", "Save it from yEd as GraphML")
    } else {
        return Ok(());
    };
    Err(Error::new(format!("This is {kind}, which is not read. {remedy}.")))
}

/// Nodes with their labels, a line with only `#`, then links: `1 Roof⏎2 Hall⏎#⏎1 2`.
fn is_trivial_graph(text: &str) -> bool {
    let Some((nodes, links)) = text.split_once("\n#\n") else { return false };
    let pairs = |text| {
        str::lines(text).filter(|line| rows::has_cells(line)).take(5000).map(|line| {
            let mut words = line.split_whitespace();
            (words.next(), words.next())
        })
    };
    let ids: HashSet<_> = pairs(nodes).map(|(id, _)| id).collect();
    ids.len() == pairs(nodes).count()
        && pairs(nodes).any(|(_, label)| label.is_some() && !ids.contains(&label))
        && pairs(links).next().is_some()
        && pairs(links).all(|(a, b)| ids.contains(&a) && ids.contains(&b))
}

/// A refusal for a table that holds something other than a network: `2024-01-01,7⏎2024-01-02,8`.
pub fn claim<'t>(table: &'t Table, chosen: &Chosen) -> Option<Claim<'t>> {
    let opening = opening::find(table, chosen);
    let body = &table.head[opening.start..];
    let layout = TableLayout::new(table, opening.header, opening.shift, opening.start);
    let column = |column| rows::column(body, column);
    let is_value = |text: &str| cell::is_gap(text) || cell::number(text).is_some();
    let (evidence, cause) = if is_metis(table, opening.start) {
        (
            Evidence::Patterned,
            "This is a METIS file, which is not read. Remove its first line, and start each other with its node's number.",
        )
    } else if body.len() > 1
        && column(0).all(|text| cell::is_stamp(text) && text.contains(['-', '/', ':']))
        && !column(1).any(cell::is_stamp)
        && body.iter().all(|row| row.iter().skip(1).all(is_value))
    {
        (
            if opening.header.is_some() { Evidence::Patterned } else { Evidence::Likely },
            "This table has times and values, so it holds measurements and not a network.",
        )
    } else if opening.ends.is_none() && lists_nodes(body, &layout) {
        (
            Evidence::Likely,
            "This is a table of nodes, with no links or coordinates that could be found. Import the table of links, or choose the columns (--source and --target, --x and --y, or --lat and --lon).",
        )
    } else {
        return None;
    };
    Some(Claim::refusal(evidence, layout, Error::new(cause)))
}

/// Whether each row describes one node: `id,name⏎1,Roof⏎2,Hall`, `room,floor⏎1,2⏎2,1`, or with no
/// header `1,Roof⏎2,Hall⏎3,Yard`. In `node,next⏎1,2⏎2,1`, the second column has nodes too.
fn lists_nodes(body: &[Row], layout: &TableLayout) -> bool {
    let has_index = layout.titles.len() > 2 && layout.title(0).is_empty();
    let [first, second] = [0, 1].map(|column| column + usize::from(has_index));
    let column = |column| rows::column(body, column);
    let [firsts, seconds] = [first, second].map(|c| column(c).collect::<HashSet<_>>());
    let is_word = |c| column(c).all(cell::is_word);
    let is_whole = |c| column(c).all(|text| cell::whole(text).is_some());
    let is_named = |c| {
        titles::mentions("id code key bus", layout.title(c))
            || [NODES, LABELS].iter().any(|words| titles::is(words, layout.title(c)))
    };
    if body.is_empty() || firsts.len() < body.len() {
        return false;
    } else if layout.header.is_none() {
        return body.len() > 2 && is_whole(0) && is_word(1) && seconds.len() == body.len();
    }
    // A few numbers that repeat throughout are as likely to be groups as nodes.
    let are_groups = is_whole(second) && seconds.len() * 3 <= body.len();
    let are_nodes =
        !firsts.is_disjoint(&seconds) && (is_word(first) || is_whole(second)) && !are_groups;
    let is_parent = titles::mentions("parent", layout.title(second));
    titles::mentions(TRAITS, layout.title(second))
        || ((is_named(first) || is_named(second)) && !are_nodes && !is_parent)
}

/// The counts of nodes and links, then a row of neighbours for each node: `3 2⏎2⏎1 3⏎2`.
fn is_metis(table: &Table, start: usize) -> bool {
    let Some(first) = table.head.get(start).filter(|row| row.width() == 2) else { return false };
    let rows = || table.rows(start + 1).flatten();
    table.head[start..].iter().any(|row| row.width() != 2)
        && table.is_row_count(start)
        && cell::whole(first.get(1)).map(|links| 2 * links)
            == Some(rows().map(|row: Row| row.width() as i64).sum())
}
