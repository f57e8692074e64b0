//! Which two columns hold a link's ends, where no title says so.

use super::claim::Evidence;
use super::opening::Opening;
use crate::cell;
use crate::rows::{self, Row};
use crate::table::Table;
use crate::titles::{self, INDEXES, TRAITS, Vocabulary};
use std::collections::{HashMap, HashSet};
use twinveil_engine::limits;

pub const WEIGHTS: Vocabulary = "weight weights w wt value strength connected linked adjacent \
    adjacency adj exists status inservice count similarity correlation corr gewicht poids peso \
    wert valeur valor starke intensite fuerza forza";
const MEASURES: Vocabulary = "cost length distance dist km capacity delay time lange";
const LINK_IDS: Vocabulary = "id edge link line branch arc kante leitung ligne linea";

/// What the rows look like as links between two columns.
struct Links {
    rows: usize,
    loops: usize,
    repeats: usize,
    /// Whether some node is in both columns.
    overlap: bool,
    is_connected: bool,
    /// Whether every cell could name a node, and both columns have numbers or neither has.
    are_ids: bool,
}

impl Links {
    fn between(table: &Table, start: usize, columns: [usize; 2]) -> Self {
        let (mut nodes, mut pairs) = (HashMap::new(), HashSet::new());
        let (mut parents, mut sides) = (Vec::new(), Vec::<[bool; 2]>::new());
        let (mut rows, mut loops, mut joins, mut are_ids, mut mixed) = (0, 0, 0, true, 0);
        let body = table
            .rows(start)
            .flatten()
            .filter(|row| columns.iter().all(|&c| !row.get(c).is_empty()));
        for row in body.take(2 * limits::EDGES) {
            let cells = columns.map(|column| row.get(column));
            are_ids &= !cells.iter().any(|text| cell::has_fraction(text));
            mixed +=
                usize::from(cell::number(cells[0]).is_some() != cell::number(cells[1]).is_some());
            let ends = [0, 1].map(|side| {
                let id = cell::whole(cells[side])
                    .map_or_else(|| cells[side].to_owned(), |id| id.to_string());
                let node = *nodes.entry(id).or_insert(parents.len());
                if node == parents.len() {
                    parents.push(node);
                    sides.push([false; 2]);
                }
                sides[node][side] = true;
                node
            });
            let [a, b] = ends.map(|node| root(&mut parents, node));
            parents[a] = b;
            (rows, loops, joins) =
                (rows + 1, loops + usize::from(ends[0] == ends[1]), joins + usize::from(a != b));
            pairs.insert(ends);
        }
        let (overlap, is_connected) = (sides.contains(&[true; 2]), joins + 1 == nodes.len());
        Self {
            rows,
            loops,
            repeats: rows - pairs.len(),
            overlap,
            is_connected,
            are_ids: are_ids && mixed * 2 <= rows,
        }
    }

    /// Whether nothing about them is odd for a network.
    fn are_sound(&self) -> bool {
        self.are_ids && self.overlap && self.loops == 0 && self.repeats * 10 <= self.rows
    }
}

fn root(parents: &mut [usize], mut node: usize) -> usize {
    while parents[node] != node {
        parents[node] = parents[parents[node]];
        node = parents[node];
    }
    node
}

/// Each pair of columns that could be the ends, with the evidence for it.
///
/// | Table | Ends | Why |
/// |---|---|---|
/// | `km,from,to` | 2, 3 | The titles say so. |
/// | `,a,b⏎0,p,q` | 2, 3 | An index has no title. |
/// | `p pp q⏎p pp r⏎q pp r` | 1, 3 | A kind of link stands between them. |
/// | `e1,p,q⏎e2,p,r⏎e3,q,r` | 2, 3 | Only these share nodes. |
/// | `1 1 2⏎2 1 3⏎3 2 3` | 2, 3 | The first counts rows, and would make a self-loop. |
/// | `0 1 3⏎0 2 1⏎1 2 2` | 1, 2 | The first repeats, so it is no id. |
/// | `0,1,2⏎1,2,3⏎2,3,4⏎3,4,1⏎4,1,3` | Either | Both pairs make a sound network. |
pub fn candidates(table: &Table, opening: &Opening) -> Vec<(Evidence, [usize; 2])> {
    let body = &table.head[opening.start..];
    let links = |columns| Links::between(table, opening.start, columns);
    let column = |column| rows::column(body, column);
    let title = |column: usize| {
        opening.header.zip(column.checked_sub(opening.shift)).map_or("", |(row, c)| row.get(c))
    };
    let is_short = opening.header.is_some_and(|row| row.written + 1 == table.width);
    let has_fractions =
        |ends: [usize; 2]| ends.iter().any(|&end| column(end).any(cell::has_fraction));
    match opening.ends {
        Some((ends, true)) if !is_short || opening.shift > 0 => {
            // A table of stations may say from when and to when each one worked.
            let are_dates = ends.iter().all(|&end| {
                column(end).any(|text| cell::is_stamp(text) && text.contains(['-', '/']))
            });
            return vec![(
                if are_dates && ends[0] > 0 { Evidence::Possible } else { Evidence::Titled },
                ends,
            )];
        }
        Some((ends, false))
            if !has_fractions(ends) && (ends[0] > 0 || !is_short && table.width < 3) =>
        {
            let found = links(ends);
            if found.are_ids && found.overlap {
                return vec![(
                    if found.are_sound() { Evidence::Patterned } else { Evidence::Likely },
                    ends,
                )];
            }
        }
        _ => {}
    }
    let (floor, first) = match opening.ends {
        Some((ends, true)) => (Evidence::Titled, ends),
        _ => (Evidence::Possible, [0, 1]),
    };
    if table.width < 3 || body.iter().filter(|row| row.width() > 2).count() * 5 < body.len() * 4 {
        return vec![(floor, first)];
    }
    let (likely, second) = (floor.max(Evidence::Likely), first.map(|column| column + 1));
    let is_weight =
        !is_short && [WEIGHTS, MEASURES].iter().any(|words| titles::is(words, title(2)));
    let is_index = opening.header.is_some()
        && !is_short
        && (title(0).is_empty() || title(0) == "#" || titles::is(INDEXES, title(0)));
    if (is_index || opening.shift > 0) && !is_weight && !has_fractions(second) {
        return vec![(likely, second)];
    }
    let is_wide = table.width > 3;
    let may_lead = rows::are_distinct(column(0)) || column(0).all(is_moment);
    // Cytoscape puts the kind of link between its ends.
    let has_verb = body.len() > 1
        && column(1).all(cell::is_word)
        && column(1).collect::<HashSet<_>>().len() * 2 <= body.len();
    if !is_wide && !has_verb && (!may_lead || is_weight || body.len() < 3) {
        return vec![(floor, first)];
    }
    let leading = links(first);
    if has_verb && !leading.overlap && links([0, 2]).are_sound() {
        return vec![(likely, [0, 2])];
    }
    let plain = (if is_wide && leading.are_sound() { likely } else { floor }, first);
    if !may_lead || is_weight || body.len() < 3 {
        return vec![plain];
    }
    let later = links(second);
    let names_links = !is_short
        && titles::mentions(LINK_IDS, title(0))
        && opening.ends.is_none_or(|(ends, _)| ends[0] > 0)
        && !titles::mentions("parent", title(1));
    let is_odd = leading.loops > 0 || !leading.are_ids;
    let is_plausible = later.are_ids
        && (later.overlap || (names_links && later.is_connected))
        && later.loops * 10 <= later.rows;
    if is_plausible
        && (names_links
            || (is_odd && rows::counts_up(column(0)) && leading.loops > later.loops)
            || column(0).all(is_moment))
    {
        return vec![(likely, second)];
    }
    if !later.are_sound() || !(later.is_connected || column(1).all(cell::is_word)) {
        return vec![plain];
    }
    if is_odd || (!leading.overlap && !leading.is_connected) {
        vec![(likely, second)]
    } else if !rows::counts_up(column(0)) || is_weighted_path(body) {
        vec![plain]
    } else if is_short {
        vec![(likely, second)]
    } else {
        vec![(likely, first), (likely, second)]
    }
}

/// Whether two columns that no title calls ends could give each node and its group:
/// `id,name,wing⏎0,roof,north⏎1,hall,north`, or `id,floor,zone⏎1,2,1⏎2,1,1`.
pub fn could_be_groups(table: &Table, opening: &Opening, ends: [usize; 2]) -> bool {
    let Some(header) = opening.header.filter(|_| opening.ends.is_none()) else { return false };
    let title = |column: usize| header.get(column.saturating_sub(opening.shift));
    let is_distinct =
        |column| rows::are_distinct(rows::column(&table.head[opening.start..], column));
    ends.iter().any(|&end| titles::mentions(TRAITS, title(end)))
        || (ends.into_iter().any(is_distinct)
            && !Links::between(table, opening.start, ends).overlap)
}

/// A date, a time of day, or seconds since 1970.
fn is_moment(text: &str) -> bool {
    (cell::is_stamp(text) && text.contains(['-', '/', ':']))
        || cell::whole(text).is_some_and(|n| n > 500_000_000)
}

/// Whether the rows form a path whose third number goes its own way: `0 1 2⏎1 2 4⏎2 3 1⏎3 0 2`.
fn is_weighted_path(body: &[Row]) -> bool {
    let rows = &body[..body.len() - 1];
    let steps = |from| {
        let is_next = |row: &&Row| {
            cell::whole(row.get(from)).map(|n| n + 1) == cell::whole(row.get(from + 1))
        };
        rows.iter().filter(is_next).count()
    };
    steps(0) == rows.len()
        && (steps(1) * 2 <= rows.len() || rows.len() < 4 && steps(1) < rows.len())
}
