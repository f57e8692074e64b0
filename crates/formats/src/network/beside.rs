//! Coordinates that a file stores beside its links, in another variable or sheet.

use super::claim::Evidence;
use super::detect;
use super::geometry::POINTS;
use super::graph::{self, Field, Node};
use super::model::{Format, Network, Options};
use crate::columns::Chosen;
use crate::hints::Hints;
use crate::names::by_name;
use crate::parts::{Array, Body, File, Part};
use crate::preview::Account;
use crate::table::Table;
use crate::{rows, titles};

/// Gives the network the positions that other parts hold for it, and returns those parts.
pub fn place<'f, 'a>(
    network: &mut Network,
    format: Format,
    file: &'f File<'a>,
    links: &Part,
    notes: &mut Vec<String>,
) -> Vec<&'f Part<'a>> {
    if network.positions.is_some() {
        return Vec::new();
    }
    // Coordinates without names follow the rows of a matrix, or nodes that are numbered in turn.
    let has_order = format == Format::Adjacency
        || rows::counts_up(network.names.iter().flatten().map(String::as_str));
    let (mut nodes, mut used) = (vec![Node::default(); network.nodes], Vec::new());
    let mut fields = Vec::new();
    let others = file.parts.iter().filter(|part| part.name != links.name);
    // In a struct, `G.coords` belongs to `G.W`, and `H.coords` does not.
    for part in others.filter(|part| part.owner().is_empty() || part.owner() == links.owner()) {
        let found = match &part.body {
            Body::Array(array) if has_order => {
                of_array(&part.name[part.owner().len()..], array, network.nodes)
            }
            Body::Array(_) => None,
            Body::Text(text) => of_sheet(text, network, has_order),
        };
        for (field, values) in found.into_iter().flatten() {
            if fields.contains(&field) {
                notes.push("The file has several sets of coordinates, so none was used.".into());
                return Vec::new();
            }
            fields.push(field);
            // A value that is no coordinate leaves its node without a place.
            nodes
                .iter_mut()
                .zip(values)
                .for_each(|(node, x)| _ = node.set(field, &format!("{x:?}")));
            used.push(part);
        }
    }
    network.positions = graph::positions(&nodes, &network.edges, false, notes).ok().flatten();
    used.dedup_by_key(|part| &part.name);
    used.retain(|_| network.positions.is_some());
    used
}

/// Some of x, y, longitude and latitude, each with a value for every node.
type Coordinates = Vec<(Field, Vec<f64>)>;

/// An array whose name says what it is: `coords` or `latlon` with a pair for each node, or `lat`.
fn of_array(name: &str, array: &Array, nodes: usize) -> Option<Coordinates> {
    let is_upright = array.rows == nodes;
    let axes = if is_upright { array.columns } else { array.rows };
    let fields = match (Field::titled(name), titles::keyword(name).as_str(), axes) {
        _ if !is_upright && array.columns != nodes => return None,
        (Some(field @ (Field::Plane(_) | Field::Globe(_))), _, 1) => vec![field],
        (.., 2 | 3) if titles::mentions(POINTS, name) => vec![Field::Plane(0), Field::Plane(1)],
        (_, "lonlat", 2) => vec![Field::Globe(0), Field::Globe(1)],
        (_, "latlon" | "latlong", 2) => vec![Field::Globe(1), Field::Globe(0)],
        _ => return None,
    };
    let value = |node, axis| if is_upright { array.get(node, axis) } else { array.get(axis, node) };
    let values = |axis| (0..nodes).map(|node| value(node, axis)).collect();
    Some(fields.into_iter().zip((0..).map(values)).collect())
}

/// A sheet whose titles show it to have positions: `id,x,y⏎roof,0,1⏎hall,2,1`.
fn of_sheet(text: &str, network: &Network, has_order: bool) -> Option<Coordinates> {
    let (table, hints, options) = (Table::new(text).ok()?, Hints::default(), Options::default());
    let (evidence, format) = detect::best(&table, &options)?;
    if evidence < Evidence::Patterned || format != Some(Format::Positions) {
        return None;
    }
    let chosen = Chosen::new(&table, &hints).ok()?;
    let (places, ..) = detect::read(&table, &chosen, &options, &mut Account::default()).ok()?;
    let rows = match (&network.names, &places.names) {
        (Some(names), Some(listed)) => by_name(names, listed),
        (None, Some(listed))
            if listed.iter().all(|id| id.parse::<usize>().is_ok_and(|id| id < network.nodes)) =>
        {
            by_name(&(0..network.nodes).map(|node| node.to_string()).collect::<Vec<_>>(), listed)
        }
        _ if has_order && places.nodes == network.nodes => (0..places.nodes).map(Some).collect(),
        _ => return None,
    };
    let drawn = places.positions.filter(|_| rows.iter().flatten().count() * 2 > network.nodes)?;
    // They are drawn with y down.
    let values = |axis: usize, sign: f64| {
        rows.iter().map(|row| row.map_or(f64::NAN, |row| sign * drawn[row][axis])).collect()
    };
    Some(vec![(Field::Plane(0), values(0, 1.0)), (Field::Plane(1), values(1, -1.0))])
}
