//! Where a list of links starts: below a title, a header, units or a line of counts.

use crate::cell;
use crate::columns::Chosen;
use crate::margins::is_margin;
use crate::names::Numbered;
use crate::rows::{self, Row, SPACES};
use crate::table::Table;
use crate::titles::{self, INDEXES, LABELS, NODES, TRAITS, Vocabulary};

/// The titles of a link's two ends, alone or beside a word such as `bus` or `id`.
const ENDS: [Vocabulary; 2] = [
    "source from src node1 nodea fromnode fromnodeid fbus endnodes1 frombus bus0 von quelle \
     origen origine origem desde sorgente bron",
    "target to dst node2 nodeb tonode tonodeid tbus endnodes2 tobus bus1 nach ziel dest \
     destination destino cible destinazione hasta doel",
];
/// Titles that could as well name the two nodes of a link.
const VAGUE_ENDS: [Vocabulary; 2] = [
    "u i a s head tail start first left parent child sender tx origin source node ego de van da depart anfang debut inicio",
    "v j b t head tail end second right child parent receiver rx destination neighbour neighbor \
     alter a vers naar para arrivee ende fin",
];

#[derive(Clone, Copy)]
pub struct Opening<'t, 'a> {
    pub header: Option<&'t Row<'a>>,
    /// The place of the first link in the table's head.
    pub start: usize,
    /// The columns before the header's first title.
    pub shift: usize,
    /// The columns whose titles name them as the two ends, and whether there can be no doubt.
    pub ends: Option<([usize; 2], bool)>,
    /// What a line of counts gives as the number of nodes.
    pub nodes: Option<usize>,
}

pub fn are_ends(first: &str, second: &str) -> bool {
    titles::is(ENDS[0], first) && titles::is(ENDS[1], second)
}

/// The columns whose titles can only mean a link's ends: `source,target` or `from_bus,to_bus`.
fn titled_ends(row: &Row) -> Option<[usize; 2]> {
    let words: Vec<_> = row.iter().take(64).map(titles::words).collect();
    let keywords: Vec<_> = words.iter().map(|words| words.concat()).collect();
    let exact = |ends: Vocabulary| {
        ends.split(' ').find_map(|end| keywords.iter().position(|keyword| keyword == end))
    };
    // In “from_bus” and “to_bus”, the other words are the same, and say that these are nodes.
    let rest = |column: usize, side: usize| {
        let is_end = |word: &&String| {
            titles::is_in(ENDS[side], word) || titles::is_in(["start", "end"][side], word)
        };
        let at = words[column].iter().position(|word| is_end(&word))?;
        let rest = [&words[column][..at], &words[column][at + 1..]].concat();
        let is_node = |word: &String| {
            [NODES, LABELS, INDEXES, "id code key airport stop"]
                .iter()
                .any(|all| titles::is_in(all, word))
        };
        (!rest.is_empty() && rest.iter().all(is_node)).then_some(rest)
    };
    let paired = || {
        (0..words.len()).find_map(|source| {
            let shared = rest(source, 0)?;
            Some([
                source,
                (0..words.len()).find(|&target| rest(target, 1).as_ref() == Some(&shared))?,
            ])
        })
    };
    exact(ENDS[0]).zip(exact(ENDS[1])).map(<[usize; 2]>::from).or_else(paired)
}

/// Neighbouring titles such as `u,v` or `city1,city2`, and the stem that they share.
fn vague_ends(row: &Row) -> Option<([usize; 2], Option<String>)> {
    (1..row.width().min(4)).find_map(|column| {
        let [first, second] = [column - 1, column].map(|column| titles::keyword(row.get(column)));
        let shared = |(a, b): (char, char)| {
            first.strip_suffix(a).filter(|stem| {
                stem.starts_with(char::is_alphabetic) && second.strip_suffix(b) == Some(stem)
            })
        };
        let stem = [('1', '2'), ('a', 'b'), ('0', '1'), ('i', 'j'), ('u', 'v')]
            .into_iter()
            .find_map(shared);
        let are_known = first != second
            && [[&first, &second], [&second, &first]]
                .iter()
                .any(|[a, b]| titles::is_in(VAGUE_ENDS[0], a) && titles::is_in(VAGUE_ENDS[1], b));
        (stem.is_some() || are_known).then(|| ([column - 1, column], stem.map(str::to_owned)))
    })
}

/// The header with such titles, the place of the row below it, and its two columns.
fn titled<'t, 'a>(table: &'t Table<'a>) -> Option<(&'t Row<'a>, usize, [usize; 2])> {
    table.near_top().find_map(|(header, start)| {
        let ends = titled_ends(header)?;
        // “node1 node2” is a link if other rows name such nodes, and prose can hold “from” and “to”.
        let stem = ["node", "bus"]
            .into_iter()
            .find(|stem| titles::keyword(header.get(ends[0])).starts_with(stem));
        let is_node = |text: &str| stem.is_some_and(|stem| titles::keyword(text).starts_with(stem));
        let mut others = table.head.iter().filter(|row| row.line != header.line);
        let names_nodes = stem.is_some() && others.any(|row| row.iter().take(2).all(is_node));
        // `node 1,node 2,node 3` are the titles of series.
        let titles_series = stem.is_some()
            && Numbered::of(header.iter()).is_some_and(|titles| titles.known().count() > 2);
        let is_prose =
            header.width() > table.width.max(2) && (table.separator == SPACES || start == 0);
        // Below links, such a row joins two nodes that happen to have these names.
        let is_link = start > 1
            && table.head[..start - 1].iter().any(|row| {
                row.width() == header.width()
                    && ends.iter().any(|&end| row.iter().any(|text| text == header.get(end)))
            });
        (!names_nodes && !titles_series && !is_prose && !is_link).then_some((header, start, ends))
    })
}

pub fn has_numbered_ends(row: &Row) -> bool {
    row.iter().take(2).all(|text| cell::whole(text).is_some())
}

/// The first row that has the shape of a link: the third in `My own network⏎u v⏎0 1⏎1 2`.
fn first_link(table: &Table) -> usize {
    let head = &table.head;
    let numbered = head.iter().position(has_numbered_ends).filter(|&start| {
        // Above numbered links, a row is a link too if it has a number or repeats another's node.
        let above = || head[..start].iter().filter(|row| row.width() == table.width);
        let ends: Vec<_> = above()
            .flat_map(|row| row.iter().take(2))
            .filter(|end| !cell::is_gap(end) && !titles::is_unit(end))
            .collect();
        let is_node = |end: &&str| ends.iter().filter(|other| *other == end).count() > 1;
        let has_id = |row: &Row| row.iter().take(2).any(|end| cell::whole(end).is_some());
        let is_preamble = !ends.iter().any(is_node) && !above().any(has_id);
        is_preamble && head[start..].iter().all(|row| has_numbered_ends(row) || is_margin(row))
    });
    let has_weight = |row: &Row| cell::number(row.get(2)).is_some();
    let is_weighted =
        head.last().is_some_and(has_weight) && head[head.len() / 2..].iter().all(has_weight);
    let is_link = |row: &Row| match row.width() {
        1 => false,
        2 => true,
        width => {
            has_weight(row)
                || (!is_weighted
                    && (width <= table.width
                        || table.separator != SPACES && first_row_recurs(head)))
        }
    };
    numbered.or_else(|| head.iter().position(is_link)).unwrap_or(0)
}

/// Whether a cell of the first row recurs, as a node would and a title would not: `a,b,red⏎a,c`.
fn first_row_recurs(head: &[Row]) -> bool {
    let is_named_again =
        |text: &str| head[1..].iter().any(|row| row.iter().any(|other| other == text));
    head[0].iter().any(is_named_again)
}

/// Whether a row is unlike the rows below it.
///
/// `one,other,km⏎a,b,1` has a word above numbers, `u,v⏎roof,hall` has known titles, and
/// `Eins,Zwei⏎p,q⏎q,r⏎r,s` has capitals. In `u v⏎v w`, the titles recur as nodes.
fn is_header(table: &Table, at: usize) -> bool {
    let (row, below) = (&table.head[at], &table.head[at + 1..]);
    if below.is_empty() {
        return false;
    }
    let is_number = |text| cell::number(text).is_some();
    let heads_numbers = |(column, title)| {
        column > 1 && cell::is_word(title) && rows::column(below, column).all(is_number)
    };
    if (row.get(0).is_empty() && row.width() > 2)
        || table.has_row_names(row, at + 1)
        || (!row.has_number() && row.iter().enumerate().any(heads_numbers))
    {
        return true;
    }
    let keywords: Vec<_> = row.iter().take(3).map(titles::keyword).collect();
    let vague = vague_ends(row);
    let is_known = |title| {
        [NODES, LABELS, INDEXES, "id code key"].iter().any(|words| titles::is(words, title))
    };
    let has_known_title = row.iter().take(2).any(is_known) || titles::is(TRAITS, row.get(1));
    let ends = || below.iter().flat_map(|row| row.iter().take(2));
    // pandas numbers the columns of named links, and a title has no digit where every name has one.
    let has_digit = |text: &str| text.contains(|c: char| c.is_ascii_digit());
    let is_capital = |text: &str| text.starts_with(char::is_uppercase);
    let differs = |test: &dyn Fn(&str) -> bool, titles_pass| {
        row.iter().take(2).all(|text| test(text) == titles_pass)
            && ends().all(|end| test(end) != titles_pass)
    };
    let stands_out = below.len() > 2
        && ((row.counts_up() && ends().all(cell::is_word))
            || differs(&has_digit, false)
            || (differs(&is_capital, true) && row.get(0).chars().count() > 1));
    if vague.is_none() && !has_known_title && !stands_out {
        return false;
    }
    let stem = vague.and_then(|(_, stem)| stem);
    let is_alike = |end: &str| {
        let end = titles::keyword(end);
        let is_short = |text: &str| text.len() <= 2 && text.starts_with(char::is_alphabetic);
        keywords.iter().take(2).any(|keyword| *keyword == end)
            || stem.as_ref().is_some_and(|stem| end.starts_with(stem))
            || (!has_known_title
                && is_short(&keywords[0])
                && is_short(&end)
                && end.len() <= keywords[0].len())
    };
    table.rows(at + 1).flatten().all(|row| !row.iter().take(2).any(is_alike))
}

/// Whether the row below a header gives units: `from,to,length⏎-,-,km⏎1,2,5`.
fn is_units(table: &Table, at: usize) -> bool {
    let (Some(row), Some(below)) = (table.head.get(at), table.head.get(at + 1..)) else {
        return false;
    };
    let is_blank =
        |text: &str| cell::is_gap(text) || titles::is_unit(text) || titles::is("id text", text);
    let heads_numbers = |(column, text)| {
        cell::is_word(text) && rows::column(below, column).all(|text| cell::number(text).is_some())
    };
    let is_named_again = |text: &str| {
        !text.is_empty() && below.iter().any(|row| row.iter().any(|other| other == text))
    };
    !below.is_empty()
        && !row.has_number()
        && row.width() > 1
        && !row.iter().any(is_named_again)
        && (row.iter().enumerate().any(heads_numbers)
            && (row.width() > 2 || row.iter().all(is_blank))
            || row.iter().all(|text| text.starts_with(['(', '[']) || cell::is_gap(text)))
}

pub fn find<'t, 'a>(table: &'t Table<'a>, chosen: &Chosen) -> Opening<'t, 'a> {
    let known = titled(table).filter(|_| chosen.hints.header != Some(false));
    let first = first_link(table);
    let at = |at: usize| (Some(&table.head[at]), at + 1);
    let (header, start) = match (known, chosen.header, chosen.hints.header) {
        (Some((header, start, _)), ..) => (Some(header), start),
        (.., Some(false)) => (None, table.top()),
        (_, Some(header), _) => at(header),
        (.., Some(true)) => at(table.top()),
        _ if is_header(table, first) => at(first),
        _ => {
            let fits = |row: &&Row| {
                row.width() > 1
                    && row.width().abs_diff(table.width) <= usize::from(row.width() < table.width)
                    && !row.has_number()
            };
            let mut above = table.head[..first].iter().rev().take(2).filter(fits);
            let is_units =
                |row: &&Row| row.iter().all(|text| cell::is_gap(text) || titles::is_unit(text));
            (above.clone().find(|row| !is_units(row)).or(above.next()), first)
        }
    };
    let shift = usize::from(header.is_some_and(|row| table.has_row_names(row, start)));
    let ends =
        known.map(|(.., ends)| (ends, true)).or_else(|| Some((vague_ends(header?)?.0, false)));
    let ends = ends.map(|(ends, is_sure)| (ends.map(|column| column + shift), is_sure));
    let start = start + usize::from(header.is_some() && is_units(table, start));
    Opening { header, start, shift, ends, nodes: None }
}
