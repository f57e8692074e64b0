//! Tables with a row for each measurement: its time, its node and its value.

use super::axis::{Ticks, distinct, intervals};
use super::body::each_row;
use super::grid::{Grid, sample};
use super::model::{Measurements, check_size};
use super::nodes::Nodes;
use super::stamp::{Field, Stamp};
use crate::cell;
use crate::columns::Chosen;
use crate::error::{Error, Result, count, quoted};
use crate::hints::{Hints, Role};
use crate::names::Ids;
use crate::table::Table;
use crate::titles::{self, LABELS, NODES, Vocabulary};
use std::collections::{HashMap, HashSet};
use twinveil_engine::limits;

const VALUES: Vocabulary = "value values val reading measurement wert messwert valeur valor valore";
const KEYS: Vocabulary = "id code key variable series channel location room uniqueid entityid";
/// The rows that decide whether a table is long.
const ROWS: usize = 200_000;

/// Gives the grid the roles of such a table, if it is one: `t,node,value⏎1,a,5⏎1,b,7⏎2,a,6⏎2,b,8`.
pub fn claim(table: &Table, grid: &mut Grid, chosen: &Chosen, nodes: Nodes) -> Result<bool> {
    let Some((node, time)) = find_node(table, grid, chosen, nodes) else { return Ok(false) };
    grid.times.extend(time.map(|column| (column, Field::Whole)));
    let layout = &mut grid.layout;
    layout.assign(Role::Time, time);
    layout.assign(Role::Id, [node]);
    let mut values: Vec<_> = layout.all(Role::Value).collect();
    layout.assign(Role::Ignored, values.iter().copied());
    let mut narrow = |keep: &dyn Fn(usize) -> bool| {
        if values.len() > 1 && values.iter().any(|&column| keep(column)) {
            values.retain(|&column| keep(column));
        }
    };
    narrow(&|column| chosen.role(column) == Some(Role::Value));
    narrow(&|column| titles::is(VALUES, layout.title(column)));
    narrow(&|column| !titles::mentions("flag quality qc qn status id", layout.title(column)));
    // A station's height or place is the same in each of its rows.
    narrow(&|column| {
        let mut first = HashMap::new();
        table.rows(layout.start).flatten().take(ROWS).any(|row| {
            first.entry(row.get(node).to_owned()).or_insert_with(|| row.get(column).to_owned())
                != row.get(column)
        })
    });
    match values[..] {
        [] => Err(Error::new("No column holds plain numbers.")),
        [value] => {
            layout.assign(Role::Value, [value]);
            Ok(true)
        }
        _ => Err(Error::new(format!(
            "The table has a row for each node and time, with several values: {}. Choose one (--value).",
            layout.list(values)
        ))),
    }
}

/// The column of nodes, and a column of times that the header did not show.
///
/// Nodes repeat, and each has a time at most once: the second and first in `0 a 5⏎0 b 7⏎1 a 6⏎1 b 8`.
fn find_node(
    table: &Table,
    grid: &Grid,
    chosen: &Chosen,
    nodes: Nodes,
) -> Option<(usize, Option<usize>)> {
    let (layout, body) = (&grid.layout, sample(table, grid.layout.start));
    let cells = |column| body.iter().map(move |row| row.get(column));
    let is_whole = |&column: &usize| cells(column).all(|text| cell::whole(text).is_some());
    let is_text = |&column: &usize| {
        cells(column).any(|text| !text.is_empty())
            && cells(column).all(|text| cell::number(text).is_none())
    };
    let is_titled = |column: usize| {
        titles::is(NODES, layout.title(column)) || titles::is(LABELS, layout.title(column))
    };
    let is_key = |column: usize| {
        is_titled(column)
            || titles::is(KEYS, layout.title(column))
            || titles::mentions("id code", layout.title(column))
    };
    let values: Vec<_> = layout.all(Role::Value).collect();
    let untitled_time = |node| {
        let others: Vec<_> = values.iter().copied().filter(|&column| column != node).collect();
        (grid.times.is_empty() && others.len() == 2)
            .then(|| others[0])
            .filter(|column| chosen.role(*column).is_none() && is_whole(column))
    };
    if let Some(node) = chosen.get(Role::Id) {
        return Some((node, untitled_time(node)));
    }
    if chosen.hints.nodes_in_rows.is_some()
        || nodes.named(values.iter().map(|&column| layout.title(column))) > 0
    {
        return None;
    }
    let is_free = |&column: &usize| {
        chosen.role(column).is_none() && grid.times.iter().all(|&(time, _)| time != column)
    };
    let could_name = |column: &usize| {
        is_text(column)
            || (is_whole(column)
                && (is_key(*column)
                    || (values.len() <= 3 && values.contains(column) && !grid.times.is_empty())))
    };
    let mut candidates: Vec<_> =
        (0..grid.width.min(32)).filter(is_free).filter(could_name).collect();
    candidates.retain(|column| values.iter().any(|value| value != column));
    candidates.sort_by_key(|&column| {
        (nodes.named(cells(column)) == 0, !is_titled(column), !is_key(column), !is_text(&column))
    });
    candidates.into_iter().take(3).map(|node| (node, untitled_time(node))).find(|&(node, time)| {
        let columns: Vec<_> = grid.times.iter().map(|&(column, _)| column).chain(time).collect();
        let (mut names, mut times, mut pairs, mut rows) =
            (HashMap::new(), HashMap::new(), HashSet::new(), 0);
        for row in table.rows(layout.start).flatten().take(ROWS) {
            let number = |all: &mut HashMap<String, usize>, text| {
                let next = all.len();
                *all.entry(text).or_insert(next)
            };
            let when = columns.iter().map(|&column| row.get(column)).collect::<Vec<_>>().join(" ");
            pairs.insert((number(&mut names, row.get(node).to_owned()), number(&mut times, when)));
            rows += 1;
            if names.len() > limits::NODES {
                return false;
            }
        }
        let is_sure = is_titled(node) || nodes.named(names.keys().map(String::as_str)) > 1;
        let shares_times =
            !columns.is_empty() && times.len() * 3 <= rows * 2 && pairs.len() * 10 >= rows * 9;
        // Sorted by node, the first rows of a long file may all be one node's.
        (names.len() > 1 || (is_sure && rows == ROWS))
            && names.len() * 3 <= rows * 2
            && (is_sure
                || shares_times
                    && (is_text(&node)
                        || is_key(node)
                        || pairs.len() * 4 >= names.len() * times.len() * 3))
    })
}

pub fn read(table: &Table, grid: &Grid, hints: &Hints) -> Result<Measurements> {
    let layout = &grid.layout;
    let [node, value] = [Role::Id, Role::Value].map(|role| layout.get(role).unwrap_or(0));
    let [nodes, values] = [node, value].map(|column| quoted(&layout.name(column)));
    let mut notes = vec![format!(
        "Took each row as one measurement, with its node in {nodes} and its value in {values}."
    )];
    let (mut ids, mut counts) = (Ids::default(), vec![0.0; limits::NODES]);
    let (mut readings, mut stamps) = (Vec::new(), Vec::new());
    each_row(table, grid, hints, &mut notes, |row, values| {
        if row.get(node).is_empty() {
            return Err(row.error("The row's node is missing."));
        }
        let known = ids.find(row.get(node));
        let owner = known.map_or_else(|| ids.find_in_any_case_or_add(row.name(node)?), Ok)?;
        counts[owner] += 1.0;
        let counted = grid.times.is_empty().then(|| Stamp::counted(counts[owner]));
        stamps.push(counted.or_else(|| grid.stamp(row)).ok_or_else(|| {
            row.error(
                "The row's time cannot be read. Write it as 2024-03-01 10:00, or as a number.",
            )
        })?);
        readings.push((owner, values.read(row, value)?, row.line));
        Ok(())
    })?;
    let titles = ids.list;
    let owners = || readings.iter().map(|&(owner, ..)| owner);
    let mut ticks = Ticks::of_nodes(stamps, owners())
        .ok_or_else(|| Error::new("The times are not all dates of one form, or all numbers."))?;
    if distinct(&ticks.values).len() * 3 > readings.len() * 2 && titles.len() > 1 {
        align(&mut ticks.values, owners(), titles.len(), &mut notes);
    }
    let times = distinct(&ticks.values);
    let slots = ticks.slots(&times, &mut notes);
    let length = slots.last().map_or(0, |last| last + 1);
    check_size(length, titles.len())?;
    let (mut columns, mut repeats) = (vec![vec![f64::NAN; length]; titles.len()], 0);
    for (&(owner, value, line), tick) in
        readings.iter().zip(&ticks.values).filter(|((_, value, _), _)| !value.is_nan())
    {
        let place = &mut columns[owner][slots[times.partition_point(|time| time < tick)]];
        if !place.is_nan() && *place != value {
            let cause = format!(
                "{} has a second value for one time. Keep one, or choose other columns (--node, --time).",
                quoted(&titles[owner])
            );
            return Err(Error::new(cause).at(line));
        }
        repeats += usize::from(!std::mem::replace(place, value).is_nan());
    }
    if repeats > 0 {
        notes.push(format!("Merged {}.", count(repeats, "repeated row")));
    }
    Ok(Measurements { titles: Some(titles), columns, notes })
}

/// Counts the steps of nodes with clocks of their own: `10:00:01,a⏎10:00:09,b⏎10:01:01,a⏎10:01:10,b`.
fn align(
    ticks: &mut [f64],
    owners: impl Iterator<Item = usize>,
    nodes: usize,
    notes: &mut Vec<String>,
) {
    let mut rows = vec![Vec::new(); nodes];
    owners.enumerate().for_each(|(row, owner)| rows[owner].push(row));
    rows.iter_mut().for_each(|rows| rows.sort_by(|&a, &b| ticks[a].total_cmp(&ticks[b])));
    let mut lengths: Vec<_> = rows
        .iter()
        .flat_map(|rows| intervals(&rows.iter().map(|&row| ticks[row]).collect::<Vec<_>>()))
        .collect();
    lengths.sort_by(f64::total_cmp);
    let Some(&step) =
        lengths.get(lengths.len().saturating_sub(1) / 2).filter(|step| step.is_finite())
    else {
        return;
    };
    let start = ticks.iter().copied().fold(f64::MAX, f64::min);
    for rows in rows.iter().filter(|rows| !rows.is_empty()) {
        let mut last = ticks[rows[0]];
        let mut slot = ((last - start) / step + 0.05).floor();
        for &row in rows {
            slot +=
                ((ticks[row] - last) / step).round().max(f64::from(ticks[row] > last)).min(1e15);
            last = std::mem::replace(&mut ticks[row], slot);
        }
    }
    notes.push(
        "The nodes report at different moments, so their rows were lined up by their usual step."
            .into(),
    );
}
