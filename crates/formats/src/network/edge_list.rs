//! One link on each line: two node ids, then anything else.

use super::Network;
use super::builder::{Ids, Links};
use super::detect::{self, Header};
use crate::cell;
use crate::error::{Error, Result, count, quoted};
use crate::rows::{self, Row, SPACES};
use crate::table::Table;

const SOURCES: &[&str] =
    &["source", "from", "src", "node1", "nodea", "fromnode", "fromnodeid", "fbus", "endnodes1"];
const TARGETS: &[&str] =
    &["target", "to", "dst", "node2", "nodeb", "tonode", "tonodeid", "tbus", "endnodes2"];

/// Titles that could as well name the two nodes of a link.
const VAGUE_TITLES: &[[&str; 2]] = &[
    ["u", "v"],
    ["i", "j"],
    ["a", "b"],
    ["head", "tail"],
    ["tail", "head"],
    ["start", "end"],
    ["first", "second"],
    ["left", "right"],
    ["parent", "child"],
    ["sender", "receiver"],
    ["origin", "destination"],
    ["source", "destination"],
    ["node", "neighbour"],
    ["node", "neighbor"],
    ["ego", "alter"],
];

pub fn header<'t, 'a>(table: &'t Table<'a>) -> Option<Header<'t, 'a>> {
    detect::headers(table, [SOURCES, TARGETS]).find(|header| {
        // “node1 node2” is a link if other rows name such nodes, and prose can hold “from” and “to”.
        let is_node = |text: &str| cell::keyword(text).starts_with("node");
        let mut others = table.head.iter().filter(|row| row.line != header.row.line);
        let names_nodes = is_node(header.row.get(header.columns[0]))
            && others.any(|row| row.iter().take(2).all(is_node));
        let is_prose = header.row.width() > table.width.max(2)
            && (table.separator == SPACES || header.start == 0);
        !names_nodes && !is_prose
    })
}

fn has_numbered_ends(row: &Row) -> bool {
    row.iter().take(2).all(|text| cell::whole(text).is_some())
}

/// Where the links start, in a file with no known header.
fn first_link(table: &Table) -> usize {
    let head = &table.head;
    let numbered = head.iter().position(has_numbered_ends).filter(|&start| {
        // Above numbered links, a row is a link too if it has a number or repeats another's node.
        let above = || head[..start].iter().filter(|row| row.width() == table.width);
        let ends: Vec<_> = above().flat_map(|row| row.iter().take(2)).collect();
        let is_node = |end: &&str| ends.iter().filter(|other| *other == end).count() > 1;
        let has_id = |row: &Row| row.iter().take(2).any(|end| cell::whole(end).is_some());
        let is_preamble = !ends.iter().any(is_node) && !above().any(has_id);
        is_preamble && head[start..].iter().all(has_numbered_ends)
    });
    let has_weight = |row: &Row| cell::number(row.get(2)).is_some();
    let is_weighted = head.last().is_some_and(has_weight);
    let is_link = |row: &Row| match row.width() {
        1 => false,
        2 => true,
        width => has_weight(row) || (!is_weighted && width <= table.width),
    };
    let named = || {
        let start = head.iter().position(is_link)?;
        Some(start + usize::from(is_vague_header(table, start)))
    };
    numbered.or_else(named).unwrap_or(0)
}

/// Whether a row such as `u,v` or `city1,city2` is unlike every link below it.
fn is_vague_header(table: &Table, start: usize) -> bool {
    let titles = [0, 1].map(|column| cell::keyword(table.head[start].get(column)));
    let [first, second] = titles.each_ref().map(String::as_str);
    let shared_stem = |(a, b): (char, char)| {
        first
            .strip_suffix(a)
            .filter(|stem| !stem.is_empty() && second.strip_suffix(b) == Some(stem))
    };
    let stem = [('1', '2'), ('a', 'b')].into_iter().find_map(shared_stem);
    let is_alike = |end: &str| {
        let end = cell::keyword(end);
        titles.contains(&end)
            || stem.is_some_and(|stem| end.starts_with(stem))
            || (first.len() <= 2 && end.len() <= first.len())
    };
    (stem.is_some() || VAGUE_TITLES.contains(&[first, second]))
        && start + 1 < table.head.len()
        && table.rows(start + 1).flatten().all(|row| !row.iter().take(2).any(is_alike))
}

pub fn read(table: &Table, notes: &mut Vec<String>) -> Result<Network> {
    let header = header(table);
    let (start, columns) =
        header.as_ref().map_or_else(|| (first_link(table), [0, 1]), |h| (h.start, h.columns));
    table.note_skipped(start, header.as_ref().map(|header| header.row), notes);

    if header.is_none() {
        refuse_adjacency_list(&table.head[start..])?;
    }

    let (mut ids, mut links) = (Ids::default(), Links::default());
    let (mut alone, mut has_extras) = (0, false);
    for row in table.rows(start) {
        let row = row?;
        if header.is_none() {
            check_shape(&row, table)?;
        }
        let [source, target] = columns.map(|column| row.name(column));
        let (source, target) = (source?, target?);
        if source.is_empty() {
            return Err(row.error("The link's first node is missing."));
        }
        let at_row = |error: Error| error.at(row.line);
        if target.is_empty() && row.written == 1 && cell::whole(&source).is_none() {
            return Err(row.error(format!("A link needs two nodes, not {}.", quoted(&source))));
        }
        if target.is_empty() {
            ids.find_or_add(source).map_err(at_row)?;
            alone += 1;
        } else {
            let [source, target] = [source, target].map(|id| ids.find_in_any_case_or_add(id));
            links.add(source.map_err(at_row)?, target.map_err(at_row)?).map_err(at_row)?;
        }
        has_extras |= row.width() > 2;
    }
    if header.is_none() && alone > 0 && links.is_empty() {
        return Err(table.head[start].error("No line holds the two nodes of a link."));
    }
    if let Some((other, node)) = &ids.respelled {
        notes.push(format!(
            "Names that differ only in letter case, such as {} and {}, are one node. \
             To keep them apart, first list each in a row of its own.",
            quoted(&ids.list[*node]),
            quoted(other)
        ));
    }
    links.note_dropped(notes);
    if has_extras {
        notes.push("Weights and other columns are not used.".into());
    }
    if alone > 0 {
        notes.push(format!("Read {} with one id as a node, not a link.", count(alone, "line")));
    }
    let starts_with_nodes = table.head.get(start).is_some_and(|row| row.get(columns[1]).is_empty());
    if alone == ids.list.len() && starts_with_nodes {
        return Ok(links.into_network(alone, Some(ids.list)));
    }
    in_numeric_order(ids.list, links, notes)
}

/// networkx's adjacency list ends in lone nodes, and its third cell is a neighbour, not a weight.
fn refuse_adjacency_list(rows: &[Row]) -> Result<()> {
    let has_lone_node = rows.iter().any(|row| row.written == 1);
    match rows.iter().find(|row| has_lone_node && cell::whole(row.get(2)).is_some()) {
        Some(row) => Err(row.error(
            "The third number could be a weight or a second neighbour. \
             Give one link on each line, or add the header “source target weight”.",
        )),
        None => Ok(()),
    }
}

/// The text with quotes around nodes such as `(0, 1)`, which networkx writes bare for a grid.
pub fn with_tuples_quoted(text: &str) -> Option<String> {
    let first = text.lines().find(|line| rows::has_cells(line))?;
    let quote = |line| rows::without_extras(line).replace('(', "\"(").replace(')', ")\"") + "\n";
    (first.starts_with('(') && first.contains(") (")).then(|| text.lines().map(quote).collect())
}

/// Refuses rows that are more than one link, or whose names cannot be told apart.
fn check_shape(row: &Row, table: &Table) -> Result<()> {
    if row.width() > 3 && row.width() != table.width {
        return Err(row.error(format!(
            "This row has {} cells, while most have {}. \
             Give one link on each line, or a square matrix.",
            row.width(),
            table.width
        )));
    }
    if table.separator == SPACES && cell::is_word(row.get(2)) && !has_numbered_ends(row) {
        return Err(row.error(
            "It is unclear which words name the two nodes. \
             Put names with spaces in quotes, or separate them with a comma.",
        ));
    }
    Ok(())
}

/// Orders the nodes by id if every id is a number, so that the order of the lines does not matter.
fn in_numeric_order(ids: Vec<String>, links: Links, notes: &mut Vec<String>) -> Result<Network> {
    let nodes = ids.len();
    let Some(numbers) = ids.iter().map(|id| id.parse().ok()).collect::<Option<Vec<i64>>>() else {
        return Ok(links.into_network(nodes, Some(ids)));
    };
    let mut order: Vec<usize> = (0..nodes).collect();
    order.sort_by_key(|&node| numbers[node]);
    let mut place = vec![0; nodes];
    order.iter().enumerate().for_each(|(new, &old)| place[old] = new);
    if let (Some(first), Some(last)) = (numbers.iter().min(), numbers.iter().max()) {
        let has_holes = last.abs_diff(*first) >= nodes as u64;
        let holes = if has_holes { "; numbers that no line uses are not nodes" } else { "" };
        notes.push(format!("Node ids run from {first} to {last}{holes}."));
    }
    let mut sorted = Links::default();
    for [a, b] in links.into_network(nodes, None).edges {
        sorted.add(place[a], place[b])?;
    }
    Ok(sorted.into_network(nodes, Some(order.iter().map(|&old| ids[old].clone()).collect())))
}
