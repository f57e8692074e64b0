//! Adjacency lists in blocks: a line for a node, then a line for each of its neighbours.

use super::builder::Named;
use super::model::Network;
use crate::cell;
use crate::error::{Result, count, quoted};
use crate::rows::{self, Row};
use crate::table::Table;
use std::collections::HashSet;
use twinveil_engine::limits;

/// `None` if the table is not in blocks.
pub fn read(table: &Table, notes: &mut Vec<String>) -> Result<Option<Network>> {
    let mut named = Named::default();
    if is_counted(table) {
        read_counted(table, &mut named)?;
    } else if is_lgl(table) {
        read_lgl(table, &mut named)?;
    } else {
        return Ok(None);
    }
    named.links.note_dropped(notes);
    Ok(Some(named.in_numeric_order(notes)))
}

/// The number of neighbours, if the row starts one of networkx's blocks.
fn degree(row: &Row) -> Option<usize> {
    row.get(1).parse().ok().filter(|_| row.width() == 2)
}

/// networkx's multiline form, in which each node says how many follow: `a 2⏎b {}⏎c {}⏎b 0⏎c 0`.
///
/// Other lists have lone nodes too, `0 1⏎1⏎2 3⏎3`, but those never start a second row.
fn is_counted(table: &Table) -> bool {
    let mut rows = table.rows(0).flatten().skip_while(|row| degree(row) == Some(0));
    let Some(said) = rows.next().as_ref().and_then(degree) else { return false };
    let lone = rows.take_while(|row| row.width() == 1).take(limits::NODES);
    let neighbours: HashSet<_> = lone.map(|row| row.get(0).to_owned()).collect();
    let has_own_block = |row: Row| degree(&row).is_some() && neighbours.contains(row.get(0));
    neighbours.len() == said && table.rows(0).flatten().any(has_own_block)
}

fn read_counted(table: &Table, named: &mut Named) -> Result<()> {
    let mut rows = table.rows(0);
    while let Some(head) = rows.next().transpose()? {
        let said = degree(&head).ok_or_else(|| {
            head.error("This line should give a node and the number of its neighbours.")
        })?;
        let node = named.ids.find_or_add(head.name(0)?)?;
        for _ in 0..said {
            let row = rows.next().transpose()?.filter(|row| row.width() == 1).ok_or_else(|| {
                let (name, said) = (quoted(head.get(0)), count(said, "neighbour"));
                head.error(format!("The adjacency list of {name} has fewer than its {said}."))
            })?;
            named.links.add(node, named.ids.find_or_add(row.name(0)?)?)?;
        }
    }
    Ok(())
}

/// The text of each comment, with its line.
fn heads<'t>(table: &Table<'t>) -> impl Iterator<Item = (&'t str, usize)> {
    table.comments().filter_map(|(text, line)| Some((rows::comment(text)?.trim(), line)))
}

/// LGL, in which each node is a comment, and a neighbour may have a weight: `# a⏎b 1⏎# b⏎c 2`.
///
/// Links may be grouped by comments too: `# 1⏎1 2⏎# 2⏎2 3`, or `# east⏎1 2⏎# west⏎3 4`.
fn is_lgl(table: &Table) -> bool {
    let heads: Vec<_> = heads(table).take(limits::NODES).collect();
    let is_neighbour = |row: &Row| {
        let head = heads[..heads.partition_point(|&(_, line)| line < row.line)].last();
        head.is_some_and(|&(node, _)| node != row.get(0))
            && !cell::has_fraction(row.get(0))
            && (row.width() == 1 || (row.width() == 2 && cell::number(row.get(1)).is_some()))
    };
    let names_head = |row: &Row| heads.iter().any(|&(node, _)| node == row.get(0));
    let could_be_link = |row: &Row| cell::whole(row.get(1)).is_some();
    heads.last().is_some_and(|&(_, line)| line > table.head[0].line)
        && heads.iter().all(|(node, _)| node.split_whitespace().count() == 1)
        && table.head.iter().all(is_neighbour)
        && (table.head.iter().any(names_head) || !table.head.iter().any(could_be_link))
}

fn read_lgl(table: &Table, named: &mut Named) -> Result<()> {
    let (mut heads, mut rows) = (heads(table).peekable(), table.rows(0).peekable());
    while let Some((name, _)) = heads.next() {
        let node = named.ids.find_or_add(cell::name(name)?)?;
        let end = heads.peek().map_or(usize::MAX, |&(_, line)| line);
        while let Some(row) = rows.next_if(|row| !row.as_ref().is_ok_and(|row| row.line > end)) {
            named.links.add(node, named.ids.find_or_add(row?.name(0)?)?)?;
        }
    }
    Ok(())
}
