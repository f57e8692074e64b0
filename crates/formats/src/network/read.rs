//! Takes a file to the reader that it is for.

use super::claim::Evidence;
use super::model::{Format, Network, NetworkImport, Options};
use super::{adjacency, arrows, beside, blocks, detect, foreign, graph, opening, plain};
use crate::columns::Chosen;
use crate::error::{Error, Result, check_limit, count};
use crate::hints::Hints;
use crate::parts::{self, Array, Body, Part};
use crate::preview::{Account, Reading};
use crate::rows;
use crate::table::Table;
use twinveil_engine::limits;

/// An array with more columns and more rows than this can only be a matrix.
const TABLE_COLUMNS: usize = 32;

/// A network, its format, and the format's name inside a sentence.
type Found = (Network, Format, &'static str);

/// Reads a network in any format that `docs/formats.md` lists.
///
/// The network has at least one node and is within the engine's limits. It may be disconnected.
pub fn read_network(bytes: &[u8], options: &Options) -> std::result::Result<NetworkImport, Error> {
    read_network_with(bytes, options, &Hints::default()).result
}

/// As [`read_network`], with the user's word on the layout, and with a preview of it.
pub fn read_network_with(bytes: &[u8], options: &Options, hints: &Hints) -> Reading<NetworkImport> {
    let mut account = Account::default();
    let result = read(bytes, options, hints, &mut account).map(|(network, format, label)| {
        let (nodes, links) = (count(network.nodes, "node"), count(network.edges.len(), "link"));
        account.notes.insert(0, format!("Read as {label}: {nodes} and {links}."));
        NetworkImport { network, format, notes: account.notes }
    });
    Reading { result, preview: account.preview }
}

fn read(bytes: &[u8], options: &Options, hints: &Hints, account: &mut Account) -> Result<Found> {
    let file = parts::open(bytes, &mut account.notes)?;
    let has_choice = file.parts.len() > 1 && hints.part.is_none();
    let read = |body: &Body, account: &mut Account| {
        let found = match body {
            Body::Array(array) => read_array(array, options, hints, account),
            Body::Text(text) => read_text(text, options, hints, account),
        }?;
        match &found {
            (network, ..) if network.nodes == 0 => Err(Error::new("The file holds no nodes.")),
            // A matrix of degrees has only its diagonal, and gives way to the matrix beside it.
            (network, Format::Adjacency, _) if has_choice && network.edges.is_empty() => {
                Err(Error::new("It has no links."))
            }
            _ => Ok(found),
        }
    };
    let ((mut network, format, label), part) =
        file.read(hints, account, |part| rank(part, options), read, |a, b| a.0 == b.0)?;
    let placing = beside::place(&mut network, format, &file, part, &mut account.notes);
    file.note_used(&[vec![part], placing].concat(), &mut account.notes);
    Ok((network, format, label))
}

/// Among sheets and variables, those with links come first: `from,to` before `id,x,y` before prose.
fn rank(part: &Part, options: &Options) -> (u8, bool) {
    let rank = match &part.body {
        Body::Array(array) => {
            let wants_matrix = options.format.is_none_or(|format| format == Format::Adjacency);
            u8::from((array.rows == array.columns) == wants_matrix)
                + u8::from(array.rows.min(array.columns) > 1)
        }
        Body::Text(text) => {
            match Table::new(text).ok().and_then(|table| detect::best(&table, options)) {
                None | Some((_, None)) => 0,
                Some((_, Some(Format::Positions))) => 1,
                Some((evidence, _)) => {
                    1 + u8::from(evidence >= Evidence::Patterned)
                        + u8::from(evidence >= Evidence::Titled)
                }
            }
        }
    };
    (rank, !part.is_nested())
}

fn read_array(
    array: &Array,
    options: &Options,
    hints: &Hints,
    account: &mut Account,
) -> Result<Found> {
    let (rows, columns) = (array.rows, array.columns);
    // Sources may fill one row and targets the next, as in PyTorch Geometric.
    let is_turned = (2..=3).contains(&rows) && columns > 3;
    let is_matrix = match options.format {
        Some(format) => format == Format::Adjacency,
        None if !hints.columns.is_empty() || hints.adjacency_list => false,
        None => {
            array.listed().is_some()
                || (columns > 3 && rows == columns)
                || (columns > TABLE_COLUMNS && !is_turned)
        }
    };
    if is_matrix {
        array.show(&mut account.preview);
        let network = adjacency::from_array(array, hints, &mut account.notes)?;
        return Ok((network, Format::Adjacency, Format::Adjacency.label()));
    }
    // A narrow array may be any kind of table, so it is read as its text would be.
    check_limit(if is_turned { columns } else { rows }, 2 * limits::EDGES, "rows")?;
    check_limit(if is_turned { rows } else { columns }, TABLE_COLUMNS, "columns")?;
    if is_turned {
        account.notes.push(format!("Took the array's {rows} rows as columns."));
    }
    read_text(&array.to_text(is_turned), options, hints, account)
}

fn read_text(text: &str, options: &Options, hints: &Hints, account: &mut Account) -> Result<Found> {
    // A first node such as “<hub>” only looks like markup, as a chosen format shows.
    let may_be_graph = options.format.is_none_or(|format| format == Format::Graphml)
        || !text.trim_start().starts_with('<')
        || text.contains("</");
    if let Some((label, read)) = graph::reader(text).filter(|_| may_be_graph) {
        if options.format.is_some_and(|format| format != Format::Graphml) {
            return Err(Error::new(format!(
                "This is {label}, not a table. Leave the format open."
            )));
        } else if !hints.columns.is_empty() {
            account.notes.push("The file is not a table, so it has no columns to choose.".into());
        }
        return Ok((read(text, &mut account.notes)?, Format::Graphml, label));
    }
    foreign::refuse(text)?;
    if options.format == Some(Format::Graphml) {
        return Err(Error::new("This is not GraphML, GEXF, GML, Pajek or node-link JSON."));
    }
    let mut hints = hints.clone();
    let mut text = plain::rewritten(text);
    if let Some((rows, are_lists)) = arrows::as_rows(&text) {
        text = rows.into();
        hints.adjacency_list |= are_lists;
    }
    let table = Table::new(&text)?;
    if (options.format.is_none() && hints.columns.is_empty() || hints.adjacency_list)
        && let Some(network) = blocks::read(&table, &mut account.notes)?
    {
        return Ok((network, Format::EdgeList, "an adjacency list in blocks"));
    }
    let may_turn = hints.columns.is_empty()
        && !hints.adjacency_list
        && options.format.is_none_or(|format| format == Format::EdgeList);
    if let Some(turned) = plain::links_turned(&table, opening::are_ends).filter(|_| may_turn) {
        account.notes.push("Took the rows as columns: sources, then targets.".into());
        let (table, options) =
            (Table::new(&turned)?, Options { format: Some(Format::EdgeList), ..*options });
        return detect::read(&table, &Chosen::new(&table, &hints)?, &options, account);
    }
    detect::read(&table, &Chosen::new(&table, &hints)?, options, account)
}

/// Whether markup, labels or a header show the text to be a network.
pub fn names_its_format(text: &str) -> bool {
    graph::reader(text).is_some()
        || foreign::refuse(text).is_err()
        || arrows::as_rows(text).is_some()
        || Table::new(text).is_ok_and(|table| has_evidence(&table, Evidence::Titled))
}

/// Whether the values in a table fall into the pattern of a network.
pub fn has_its_pattern(table: &Table) -> bool {
    table.width <= rows::COLUMNS && has_evidence(table, Evidence::Patterned)
}

fn has_evidence(table: &Table, least: Evidence) -> bool {
    detect::best(table, &Options::default())
        .is_some_and(|(evidence, format)| evidence >= least && format.is_some())
}

pub fn is_graph_in_json(text: &str) -> bool {
    text.len() <= limits::FILE_BYTES && graph::has_graph_keys(text)
}
