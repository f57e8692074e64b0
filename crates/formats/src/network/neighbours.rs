//! Adjacency lists: on each line a node, then all its neighbours.

use super::builder::Named;
use super::claim::{Claim, Evidence};
use super::model::{Format, Network};
use super::opening;
use crate::cell;
use crate::columns::{Chosen, TableLayout};
use crate::error::Result;
use crate::hints::Role;
use crate::margins::{self, Found};
use crate::rows::{self, Row, SPACES};
use crate::table::Table;
use crate::titles::{self, NODES, Vocabulary};
use std::collections::HashSet;
use twinveil_engine::limits;

const LISTS: Vocabulary = "neighbours neighbors targets adjacent adjacency adjacencylist links \
    connections connectedto linkedto nachbarn voisins vecinos vicini buren";
const ONE_OF_MANY: Vocabulary = "neighbour neighbor nachbar voisin vecino";

/// Lists under a title such as `node,neighbours`, or else ones that their shape gives away.
pub fn claim<'t>(table: &'t Table, chosen: &'t Chosen) -> Option<Claim<'t>> {
    let is_list = |row: &Row| {
        let is_numbered = |column| titles::mentions(ONE_OF_MANY, row.get(column));
        (row.width() == 2 && titles::is(LISTS, row.get(1))) || (is_numbered(1) && is_numbered(2))
    };
    let is_link = |start: usize| {
        table.head[..start].iter().any(|row| opening::are_ends(row.get(0), row.get(1)))
    };
    let titled = table.near_top().find(|(row, start)| {
        is_list(row) && !is_link(*start) && (*start <= 3 || titles::is(NODES, row.get(0)))
    });
    let (header, start) = match (chosen.hints.header, titled) {
        (Some(false), _) => (None, 0),
        (_, Some((row, start))) => (Some(row), start),
        (Some(true), _) => (table.head.first(), 1),
        _ => (None, first_list(table)),
    };
    let evidence = match header {
        _ if chosen.hints.adjacency_list => Evidence::Titled,
        Some(_) if titled.is_some() => Evidence::Titled,
        _ => evidence(table, start)?,
    };
    let mut layout = TableLayout::new(table, header, 0, start);
    let mut used =
        (0..layout.roles.len()).filter(|&column| chosen.role(column) != Some(Role::Ignored));
    let source = chosen.get(Role::Source).or(used.next()).unwrap_or(0);
    layout.assign(Role::Target, used.filter(|&column| column > source));
    layout.assign(Role::Source, [source]);
    let label = "an adjacency list";
    let claim = Claim::new(evidence, Format::EdgeList, layout, move |layout, notes| {
        read(table, layout, source, notes)
    });
    Some(Claim { label, description: [label.into(), "--format adjacency-list".into()], ..claim })
}

fn is_margin(row: &Row) -> bool {
    (row.width() == 1 && margins::is_remark(row)) || margins::is_summary(row)
}

/// The first row below a title of words, `My net⏎0 1 2⏎1 2`, or a count of the rows, `2⏎0 1⏎1 0`.
fn first_list(table: &Table) -> usize {
    let is_numbered = |row: &Row| row.iter().all(|text| cell::whole(text).is_some());
    let is_named_later =
        |text: &str| table.head[1..].iter().any(|row| row.iter().any(|other| other == text));
    let is_prose =
        |row: &Row| row.width() == 1 && row.get(0).contains(' ') && !is_named_later(row.get(0));
    let start = match table.head.iter().position(is_numbered) {
        Some(start)
            if start < 4
                && table.head[start..].iter().all(is_numbered)
                && !table.head[..start].iter().any(Row::has_number) =>
        {
            start
        }
        _ => usize::from(table.head.len() > 1 && is_prose(&table.head[0])),
    };
    let (first, rest) = (&table.head[start], &table.head[start + 1..]);
    let is_count = first.width() == 1
        && table.is_row_count(start)
        && rest.first().is_some_and(|row| matches!(row.get(0), "0" | "1"));
    start + usize::from(is_count)
}

/// What speaks for lists of neighbours, and not for links with a weight or a remark.
///
/// | Table | Evidence |
/// |---|---|
/// | `1 2 3⏎2 1⏎3 1` | Patterned: each link is given from both ends. |
/// | `0 1 2⏎1 2⏎2` | Patterned: the rows differ in length, and each node has one. |
/// | `p;q;r⏎q;r⏎r;s` | Likely: the third cell names a known node. |
/// | `0 1 2⏎1 3⏎2 3` | Possible: the 2 could as well be a weight. |
/// | `0 1 3⏎0 2 1` | None: a node starts two rows. |
fn evidence(table: &Table, start: usize) -> Option<Evidence> {
    let is_data = |row: &Row| !is_margin(row);
    let could_be_list = |row: &Row| {
        rows::are_distinct(row.iter())
            && !row.iter().any(|text| text.is_empty() || cell::has_fraction(text))
    };
    let sample = || table.head[start..].iter().filter(|row| is_data(row));
    if !sample().all(could_be_list) || !rows::are_distinct(sample().map(|row| row.get(0))) {
        return None;
    }
    let (mut lists, mut cells) = (Vec::new(), 0);
    for row in table.rows(start).flatten().filter(is_data).take(limits::NODES + 1) {
        cells += row.width();
        if cells > 3 * limits::EDGES || !could_be_list(&row) {
            return None;
        }
        lists.push(row);
    }
    let heads: HashSet<_> = rows::column(&lists, 0).collect();
    let extras = || lists.iter().flat_map(|row| row.iter().skip(2));
    let is_number = |text: &str| cell::number(text).is_some();
    let is_numbered = heads.iter().all(|head| is_number(head));
    if heads.len() < lists.len()
        || (extras().next().is_none() && (is_numbered || lists.iter().all(|row| row.width() == 2)))
        || extras().any(|text| is_number(text) != is_numbered && !heads.contains(text))
    {
        return None;
    }
    let pairs: HashSet<_> =
        lists.iter().flat_map(|row| row.iter().skip(1).map(|other| (row.get(0), other))).collect();
    pairs.iter().next()?;
    let is_closed = pairs.iter().all(|(_, other)| heads.contains(other));
    let widths: HashSet<_> = lists.iter().map(Row::width).collect();
    let (is_ragged, widest) = (widths.len() > 1, widths.iter().copied().max().unwrap_or(0));
    if pairs.iter().all(|&(a, b)| pairs.contains(&(b, a))) || (is_closed && is_ragged) {
        return Some(Evidence::Patterned);
    } else if !is_ragged {
        return (is_closed && (widest > 3 || !is_numbered)).then_some(Evidence::Likely);
    }
    extras().next()?;
    let known: HashSet<_> = lists.iter().flat_map(|row| row.iter().take(2)).collect();
    let names_known = extras().any(|text| known.contains(text));
    if is_numbered {
        let ids: HashSet<_> = lists.iter().flat_map(Row::iter).filter_map(cell::whole).collect();
        let is_dense = ids.iter().max()? - ids.iter().min()? < ids.len() as i64;
        let is_varied = widest > 3 || widths.contains(&1);
        return if is_varied {
            Some(Evidence::Likely)
        } else {
            (is_dense || extras().all(|text| known.contains(text))).then_some(Evidence::Possible)
        };
    }
    // Remarks repeat or have spaces, and with spaces between cells a name may just have two words.
    let have_spaces = known.iter().any(|name| name.contains(' '));
    let is_alike = |text: &str| have_spaces || !text.contains(' ');
    let are_names =
        table.separator != SPACES && extras().all(is_alike) && rows::are_distinct(extras());
    let are_known = names_known && (table.separator != SPACES || widths.len() > 2);
    let is_linked = pairs.iter().any(|(_, other)| heads.contains(other));
    (is_linked && (are_known || are_names)).then_some(Evidence::Likely)
}

fn read(
    table: &Table,
    layout: &TableLayout,
    source: usize,
    notes: &mut Vec<String>,
) -> Result<Network> {
    let mut named = Named::default();
    // Below a title such as “neighbours”, one cell may hold them all.
    let is_packed = layout.header.is_some() && layout.titles.len() == 2;
    let splits_at_spaces =
        !rows::column(&table.head[layout.start..], source).any(|name| name.contains(' '));
    let separates =
        |c: char| is_packed && (",;|[]{}".contains(c) || (c == ' ' && splits_at_spaces));
    margins::each_row(table, layout.start, notes, |row, _| {
        let node = row.name(source)?;
        if is_margin(row) && named.ids.find(&node).is_none() && !named.links.is_empty() {
            return Ok(Found::Footer(row.error("This row is not a node and its neighbours.")));
        } else if node.is_empty() {
            return Err(row.error("The row's node is missing."));
        }
        let node = named.ids.find_in_any_case_or_add(node)?;
        let cells = row.iter().enumerate().filter(|&(column, _)| {
            layout.roles.get(column).is_none_or(|&role| role == Role::Target)
        });
        for name in cells.flat_map(|(_, text)| text.split(separates)) {
            let name = if is_packed { name.trim().trim_matches('\'') } else { name };
            if !name.is_empty() && name != "-" {
                named.links.add(node, named.ids.find_in_any_case_or_add(cell::name(name)?)?)?;
            }
        }
        Ok(Found::Data)
    })?;
    notes.push("Took each row as a node and its neighbours. For one link in each row, choose the edge list (--format edge-list).".into());
    named.note_merged(notes);
    Ok(named.in_numeric_order(notes))
}
