//! A first line that counts the nodes or the links, and looks much like a link itself.

use super::opening::Opening;
use crate::cell;
use crate::rows::Row;
use crate::table::Table;
use std::collections::HashSet;
use twinveil_engine::limits;

/// The ways in which a list of links may start: as found, below a line of counts, or either.
///
/// | File | First line |
/// |---|---|
/// | `6 3⏎1 2 0.5⏎2 3 0.5⏎3 4 0.5` | Counts, as it has another shape than the links. |
/// | `4 4⏎0 1⏎0 2⏎1 2⏎2 3` | Counts, as it would be a self-loop. |
/// | `4 5⏎0 1⏎0 2⏎0 3⏎1 2⏎2 3` | Counts, as no link names a node 5. |
/// | `4 3⏎0 3⏎0 2⏎0 1` | Counts, as it alone would have the larger id first. |
/// | `4 3⏎3 2⏎2 1⏎1 0` | Either, so the file is refused. |
/// | `3 2⏎0 1⏎1 2` | A link, as two links match a count too easily by chance. |
pub fn openings<'t, 'a>(table: &Table, plain: Opening<'t, 'a>) -> Vec<Opening<'t, 'a>> {
    let Some((counted, ids)) = below_counts(table, plain) else { return vec![plain] };
    let (line, body) = (&table.head[plain.start], &table.head[counted.start..]);
    let links = table.count_rows(counted.start);
    let numbers = ids.iter().map(|id| id.parse().ok()).collect::<Option<Vec<usize>>>();
    let largest = numbers.and_then(|all| all.into_iter().max());

    let has_other_shape = line.width() != body[0].width() || largest.is_none();
    let rises = |row: &Row| cell::whole(row.get(0)) < cell::whole(row.get(1));
    let is_odd_link = counted.nodes == Some(links)
        || !ids.contains(&links.to_string())
        || (!rises(line) && body.iter().all(rises));
    let is_no_link = has_other_shape || (is_odd_link && links > 2);

    let names_all_nodes = counted.nodes.is_none_or(|nodes| nodes == ids.len());
    // Nodes without links are believed only if the number of links is given too.
    let has_both_counts = line.width() > 1 || counted.start > plain.start + 1;
    let may_omit_nodes = has_both_counts
        && largest.is_some_and(|id| Some(id) <= counted.nodes)
        && (has_other_shape || links > 4);
    if is_no_link && (names_all_nodes || may_omit_nodes) {
        vec![counted]
    } else if names_all_nodes && links > 2 {
        vec![plain, counted]
    } else {
        vec![plain]
    }
}

/// The opening below counts that the rows do not contradict, and the ids that those rows name.
///
/// The counts of 4 nodes and 5 links may be `4`, `5`, `4 5`, `5 4`, `4 4 5` or `4⏎5`.
fn below_counts<'t, 'a>(
    table: &Table,
    plain: Opening<'t, 'a>,
) -> Option<(Opening<'t, 'a>, HashSet<String>)> {
    let numbers = |at: usize| -> Option<Vec<usize>> {
        table.head.get(at)?.iter().map(|text| text.parse().ok()).collect()
    };
    let mut counts = numbers(plain.start).filter(|_| plain.header.is_none())?;
    let second = numbers(plain.start + 1).filter(|next| next.len() == 1 && counts.len() == 1);
    let start = plain.start + 1 + usize::from(second.is_some());
    counts.extend(second.into_iter().flatten());
    let (body, links) = (&table.head[start..], table.count_rows(start));
    let nodes = match counts[..] {
        _ if body.is_empty() || body.iter().any(|row| row.width() < 2) => return None,
        [only] if only == links => None,
        [nodes] => Some(nodes),
        [nodes, rows] | [rows, nodes] if rows == links => Some(nodes),
        [nodes, again, rows] if rows == links && nodes == again => Some(nodes),
        _ => return None,
    };
    let mut ids = HashSet::new();
    for row in table.rows(start).flatten() {
        ids.extend(row.iter().take(2).map(str::to_owned));
        if ids.len() > nodes.unwrap_or(usize::MAX).min(limits::NODES) {
            return None;
        }
    }
    Some((Opening { start, nodes, ..plain }, ids))
}
