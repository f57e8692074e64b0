//! Tables with a row for each node and a column for each time.

use super::axis::Ticks;
use super::body::each_row;
use super::grid::{Grid, sample};
use super::model::{Measurements, check_size};
use super::nodes::Nodes;
use super::stamp::Stamp;
use crate::cell;
use crate::columns::Chosen;
use crate::error::{Error, Result};
use crate::hints::{Hints, Role};
use crate::names::Numbered;
use crate::rows;
use crate::table::Table;
use crate::titles::{self, LABELS, NODES};
use twinveil_engine::limits;

pub const NOTE: &str = "Took each row as a node, and each column as a time.";

/// The time that a title gives, also as `t3` or `day 3`.
fn stamp(title: &str) -> Option<Stamp> {
    Stamp::of(title).or_else(|| {
        Stamp::of(title.trim_start_matches(|c: char| c.is_alphabetic() || " _=".contains(c)))
    })
}

/// Gives the grid the roles of such a table, if it is one.
pub fn claim(table: &Table, grid: &mut Grid, chosen: &Chosen, nodes: Nodes) -> Result<bool> {
    let (layout, body) = (&grid.layout, sample(table, grid.layout.start));
    let cells = |column| body.iter().map(move |row| row.get(column));
    let is_free = |column: usize| chosen.role(column).is_none();
    let is_titled = |&column: &usize| {
        titles::is(NODES, layout.title(column)) || titles::is(LABELS, layout.title(column))
    };
    let has_words = |&column: &usize| {
        cells(column).all(cell::is_word)
            && !grid.times.iter().any(|&(time, _)| {
                time == column && cells(column).all(|text| Stamp::of(text).is_some())
            })
    };
    let leading = || {
        (0..grid.width.min(4))
            .filter(|&column| is_free(column) && rows::are_distinct(cells(column)))
    };
    let named =
        leading().find(|&column| nodes.named(cells(column)) * 2 > body.len().min(nodes.count));
    let values: Vec<_> = layout.all(Role::Value).collect();
    let titled_with = |test: &dyn Fn(Stamp) -> bool| {
        values.iter().filter(|&&column| stamp(layout.title(column)).is_some_and(test)).count() * 2
            > values.len()
    };
    let (has_moments, is_numbered) =
        (titled_with(&|stamp| stamp.is_moment()), titled_with(&|_| true));
    let has_own_times =
        grid.times.iter().any(|&(column, _)| cells(column).all(|text| Stamp::of(text).is_some()));
    let id =
        chosen.get(Role::Id).or(named).or(leading().find(is_titled)).or(leading().find(has_words));
    let (rows, titles) =
        (table.count_rows(layout.start), values.iter().map(|&column| layout.title(column)));
    let is_flat = values.len() > rows && values.len() != nodes.count;
    // `roof,1.5,2` for a node roof, `node 3,1.5,2`, `station,2020,2021⏎71,1.5,2`, or `p,1.5,2,3⏎q,7,6,8`
    let lists_nodes = |id: usize| {
        named.is_some()
            || chosen.role(id).is_some()
            || Numbered::of(cells(id)).is_some_and(|labels| labels.say_nodes())
            || (is_titled(&id) && (is_numbered || is_flat))
            || (is_flat && (is_numbered || layout.header.is_none()))
    };
    let counter = layout.all(Role::Time).next().filter(|_| !has_own_times);
    let index = counter.or(Some(0).filter(|_| is_numbered && stamp(layout.title(0)).is_none()));
    let is_turned = match (chosen.hints.nodes_in_rows, id) {
        (Some(choice), _) => choice,
        _ if has_own_times || values.len() < 2 => false,
        // `room,2024-03-01,2024-03-02`, or more columns than a network can have nodes
        _ if has_moments || (layout.header.is_none() && values.len() > limits::NODES + 1) => true,
        _ if nodes.named(titles.clone()) > 0 => false,
        (_, Some(id)) if !rows::are_distinct(cells(id)) => false,
        (_, Some(id)) if lists_nodes(id) => true,
        (_, Some(_)) if layout.header.is_none() => {
            fitting_side(rows == nodes.count, values.len() == nodes.count, nodes)? == Some(true)
        }
        _ => {
            let labels = id.or(index).and_then(|column| Numbered::of(cells(column)));
            Numbered::of(titles)
                .map_or(Ok(false), |titles| are_times(&titles, labels, rows, nodes))?
        }
    };
    if !is_turned {
        return Ok(false);
    }
    let id = id.or(index);
    let is_time = |&column: &usize| {
        Some(column) != id
            && (!is_free(column) || !is_numbered || stamp(layout.title(column)).is_some())
    };
    let times: Vec<_> = values.into_iter().filter(is_time).collect();
    grid.times.clear();
    grid.layout.roles.fill(Role::Ignored);
    grid.layout.assign(Role::Value, times);
    grid.layout.assign(Role::Id, id);
    Ok(true)
}

/// Whether numbered titles are times, where the rows have numbers too or no labels at all.
///
/// `,0,1,2⏎0,1.5,2,3⏎1,7,6,8` has times in its titles for two nodes, and nodes for three.
fn are_times(
    titles: &Numbered,
    labels: Option<Numbered>,
    rows: usize,
    nodes: Nodes,
) -> Result<bool> {
    let mean_nodes = |labels: &Numbered| labels.say_nodes() || nodes.are_picked_by(labels);
    if mean_nodes(titles) || !titles.known().is_sorted() || nodes.count == 0 {
        return Ok(false);
    }
    let columns = titles.known().count();
    let rows_fit = rows == nodes.count
        || labels.filter(Numbered::are_distinct).is_some_and(|labels| mean_nodes(&labels));
    match fitting_side(rows_fit, columns == nodes.count, nodes)? {
        None if columns > rows && titles.are_a_count() => Err(doubt()),
        side => Ok(side.unwrap_or(false)),
    }
}

/// Whether the rows suit the network and the columns do not, or the reverse. `None` if neither do.
pub fn fitting_side(rows_fit: bool, columns_fit: bool, nodes: Nodes) -> Result<Option<bool>> {
    if rows_fit && columns_fit && nodes.count > 2 {
        return Err(doubt());
    }
    Ok((rows_fit || columns_fit).then_some(!columns_fit))
}

fn doubt() -> Error {
    Error::new(
        "Each node could have a row of this table, or a column. Say which (--nodes-in rows, or --nodes-in columns).",
    )
}

pub fn read(table: &Table, grid: &Grid, hints: &Hints) -> Result<Measurements> {
    let layout = &grid.layout;
    let (kept, id): (Vec<_>, _) = (layout.all(Role::Value).collect(), layout.get(Role::Id));
    check_size(kept.len(), table.count_rows(layout.start))?;
    let mut notes = vec![NOTE.to_owned()];
    let (mut titles, mut columns) = (Vec::new(), Vec::new());
    each_row(table, grid, hints, &mut notes, |row, values| {
        titles.extend(id.map(|id| row.name(id)).transpose()?);
        columns
            .push(kept.iter().map(|&column| values.read(row, column)).collect::<Result<Vec<_>>>()?);
        Ok(())
    })?;
    let stamps = kept.iter().map(|&column| stamp(layout.title(column))).collect::<Option<Vec<_>>>();
    if let Some(ticks) = stamps.and_then(Ticks::of) {
        ticks.arrange(&mut columns, &mut notes)?;
    }
    Ok(Measurements { titles: id.map(|_| titles), columns, notes })
}
