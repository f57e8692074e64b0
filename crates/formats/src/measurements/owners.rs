//! Decides which node each series belongs to.
//!
//! The number in a title such as `sensor_4` is either a node's own number or a place: the fourth
//! node. Both readings are tried. If they disagree and neither is clearly better, the user chooses.

use super::nodes::{Nodes, paired};
use crate::cell;
use crate::error::{Error, Result, count, listed};
use crate::hints::Hints;
use crate::names::{Numbered, Owners, by_name};

#[derive(Clone, Copy, PartialEq)]
pub enum Basis {
    Name,
    OwnNumber,
    /// Titles count the nodes, from 0 or from 1.
    Place(i64),
    /// The first series goes to the first node, and so on.
    Order,
}

pub fn find(
    titles: Option<&[String]>,
    columns: usize,
    nodes: Nodes,
    hints: &Hints,
) -> Result<(Owners, Basis)> {
    let in_order = || {
        let owners = nodes.in_order().into_iter().map(Some).collect();
        (columns == nodes.count && columns > 0).then_some((owners, Basis::Order))
    };
    let unpaired = || unpaired(titles, columns, nodes);
    let Some(titles) = titles else { return in_order().ok_or_else(unpaired) };
    let named = nodes.names.map(|names| (by_name(titles, names), Basis::Name));
    let named = named.filter(|(owners, _)| paired(owners) > 0);
    let has_named_word = named
        .iter()
        .flat_map(|(owners, _)| owners)
        .zip(titles)
        .any(|(owner, title)| owner.is_some() && cell::is_word(title));
    let numbered = Numbered::of(titles.iter().map(String::as_str));
    let Some(numbered) = numbered.filter(|_| !has_named_word || hints.in_order == Some(true))
    else {
        let found = match hints.in_order {
            Some(true) => in_order(),
            Some(false) => named,
            None => named.or_else(in_order),
        };
        return found.ok_or_else(unpaired);
    };

    let own = named.unwrap_or_else(|| (nodes.by_number(&numbered), Basis::OwnNumber));
    let places = by_place(&numbered, nodes);
    let are_places = match hints.in_order {
        Some(choice) => choice,
        None => are_places(&numbered, nodes, &own.0, &places.0).ok_or_else(|| doubt(titles))?,
    };
    let (owners, basis) = match are_places {
        false => own,
        true if is_complete(&places.0, &numbered, nodes) => places,
        // Numbers that are neither the nodes' own nor places say nothing: `773869,767541`.
        true => in_order().unwrap_or(places),
    };
    // A table that is read sideways has a counted time above each column: `0,1,2,…,79`.
    let may_be_times = numbered.are_a_count() && !numbered.say_nodes();
    let is_settled = hints.in_order.or(hints.nodes_in_rows).is_some();
    match paired(&owners) {
        0 => Err(unpaired()),
        used if used * 2 < columns && may_be_times && !is_settled && !skips(&owners) => {
            Err(Error::new(format!(
                "Only {used} of the {columns} series would find a node, so the table may lie the \
                 other way. Say whether each node has a row or a column (--nodes-in)."
            )))
        }
        _ => Ok((owners, basis)),
    }
}

/// Counts from 0 if a title has that number, and from 1 otherwise.
fn by_place(titles: &Numbered, nodes: Nodes) -> (Owners, Basis) {
    let (first, order) = (i64::from(titles.known().all(|number| number != 0)), nodes.in_order());
    let owner =
        |number: &Option<i64>| order.get(usize::try_from((*number)? - first).ok()?).copied();
    (titles.numbers.iter().map(owner).collect(), Basis::Place(first))
}

/// Whether every numbered title has a node, or every node a title.
fn is_complete(owners: &Owners, titles: &Numbered, nodes: Nodes) -> bool {
    paired(owners) == titles.known().count().min(nodes.count)
}

/// Whether the nodes pick their series from among the others, as nodes 3, 17 and 40 would.
fn skips(owners: &Owners) -> bool {
    owners.chunk_by(|a, b| a.is_some() == b.is_some()).filter(|run| run[0].is_some()).count() > 1
}

/// Whether the titles count places, and do not give the nodes' own numbers. `None` if in doubt.
fn are_places(titles: &Numbered, nodes: Nodes, own: &Owners, places: &Owners) -> Option<bool> {
    let numberings = nodes.numberings();
    let Some(numbers) = numberings.first().filter(|_| paired(own) > 0) else {
        // Titles `V1,V2,V3` for nodes 71, 72, 75, or for roof, hall, yard.
        return Some(paired(own) == 0);
    };
    // A matrix gives its nodes no numbers, and its author may count them from 1.
    let are_given = nodes.names.is_some();
    let is_shifted = numbers.are_a_count() && (paired(places) == nodes.count || !are_given);
    let is_pandas = titles.stem.is_empty() && titles.known().eq(0..nodes.count as i64);
    let mean_nodes = (titles.stem.is_empty() || titles.say_nodes())
        && titles.known().min() == numbers.known().min();
    match [own, places].map(|owners| is_complete(owners, titles, nodes)) {
        _ if own == places => Some(false),
        // Titles `1,2,4,5` for nodes 1, 2, 4, 5.
        [true, false] => Some(false),
        // Titles `0,1,2,3` for nodes 1, 2, 3, 4.
        [false, true] if is_shifted => Some(true),
        // Titles `0,1,2,3` count nodes 1, 2, 4, 5, and are in doubt for nodes 0, 1, 2, 4.
        [false, true] if is_pandas => (!mean_nodes).then_some(true),
        // For nodes 1, 2, 4, 5, `node 1` to `node 4` are their own, and `V1` to `V4` are in doubt.
        [false, true] => mean_nodes.then_some(false),
        // Titles `1,2` are the own numbers of nodes 1, 2, 4, and in doubt for a 3 × 3 matrix.
        _ => are_given.then_some(false),
    }
}

fn doubt(titles: &[String]) -> Error {
    Error::new(format!(
        "The titles {} could give the nodes' own numbers, or count the nodes in order. \
         Say how to pair them (--pair-by title, or --pair-by order).",
        listed(titles)
    ))
}

fn unpaired(titles: Option<&[String]>, columns: usize, nodes: Nodes) -> Error {
    let titles = titles.map_or_else(
        || "there is no header".into(),
        |titles| format!("no title ({}) names a node", listed(titles)),
    );
    Error::new(format!(
        "The table has {} for {}, and {titles}. Title each column with its node's id, \
         or say how the table is laid out (--nodes-in, --node, --ignore).",
        count(columns, "column"),
        count(nodes.count, "node")
    ))
}
